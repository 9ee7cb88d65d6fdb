//! The cactus plot of a race, as SVG: each solver's solved files, sorted by time.
//!
//! A curve that is lower and reaches further right is better. Time is logarithmic, so that easy and hard
//! files both show, and each point names its file in a tooltip.

use std::fmt::{self, Display, Formatter};

use super::Results;
use crate::solver::Outcome;

/// The edges of the area in which the curves lie.
const LEFT: f64 = 80.0;
const RIGHT: f64 = 770.0;
const TOP: f64 = 60.0;
const BOTTOM: f64 = 420.0;

const WIDTH: f64 = RIGHT + 30.0;
const HEIGHT: f64 = BOTTOM + 60.0;

/// The bottom of the time axis, in seconds. Faster runs are drawn on it.
const FLOOR: f64 = 0.001;

/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// A plot, which displays as an SVG document.
pub struct Cactus<'a> {
    /// What to draw.
    pub results: &'a Results,
    /// The heading.
    pub title: &'a str,
}

impl Display for Cactus<'_> {
    fn fmt(&self, svg: &mut Formatter) -> fmt::Result {
        write!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" "#)?;
        writeln!(svg, r#"viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">"#)?;
        // A background of its own keeps the plot legible on a dark page.
        writeln!(svg, r#"<rect width="{WIDTH}" height="{HEIGHT}" rx="8" fill="white"/>"#)?;
        text(svg, (LEFT, 34.0), r#"font-size="17" font-weight="bold""#, self.title)?;
        self.time_axis(svg)?;
        self.file_axis(svg)?;
        // The first solver is drawn last, on top of the others.
        (0..self.results.solvers.len()).rev().try_for_each(|solver| self.curve(svg, solver))?;
        self.legend(svg)?;
        writeln!(svg, "</svg>")
    }
}

impl Cactus<'_> {
    fn x(&self, files: usize) -> f64 {
        LEFT + (RIGHT - LEFT) * files as f64 / self.results.entries.len().max(1) as f64
    }

    fn y(&self, seconds: f64) -> f64 {
        let ceiling = self.results.limit.max(10.0 * FLOOR);
        BOTTOM - (BOTTOM - TOP) * (seconds.clamp(FLOOR, ceiling) / FLOOR).log(ceiling / FLOOR)
    }

    /// The times and names of the files that `solver` solved, fastest first.
    fn solved(&self, solver: usize) -> Vec<(f64, &str)> {
        let entries =
            self.results.entries.iter().filter(|entry| entry.runs[solver].outcome == Outcome::Solved);
        let mut solved: Vec<_> = entries.map(|entry| (entry.runs[solver].seconds, &*entry.file)).collect();
        solved.sort_by(|a, b| a.0.total_cmp(&b.0));
        solved
    }

    fn time_axis(&self, svg: &mut Formatter) -> fmt::Result {
        let decades = std::iter::successors(Some(FLOOR), |seconds| Some(seconds * 10.0));
        for seconds in decades.take_while(|&seconds| seconds <= self.results.limit) {
            let y = self.y(seconds);
            let label =
                if seconds < 1.0 { format!("{:.0} ms", seconds * 1e3) } else { format!("{seconds} s") };
            line(svg, (LEFT, y), (RIGHT, y), "#e1e4e8", 1)?;
            text(svg, (LEFT - 8.0, y + 4.0), r#"text-anchor="end""#, &label)?;
        }
        let turned = r#"text-anchor="middle" transform="rotate(-90)""#;
        text(svg, (-(TOP + BOTTOM) / 2.0, 20.0), turned, "Time for one file")
    }

    fn file_axis(&self, svg: &mut Formatter) -> fmt::Result {
        let (files, centred) = (self.results.entries.len(), r#"text-anchor="middle""#);
        let mut round_steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
        let step = round_steps.find(|step| files <= 10 * step).unwrap_or(1);
        for count in (0..=files).step_by(step) {
            let x = self.x(count);
            line(svg, (x, TOP), (x, BOTTOM), "#f0f2f4", 1)?;
            text(svg, (x, BOTTOM + 20.0), centred, &count.to_string())?;
        }
        line(svg, (LEFT, BOTTOM), (RIGHT, BOTTOM), "#57606a", 1)?;
        let label = format!("Files solved, of {files}, with a limit of {} s", self.results.limit);
        text(svg, ((LEFT + RIGHT) / 2.0, BOTTOM + 44.0), centred, &label)
    }

    fn curve(&self, svg: &mut Formatter, solver: usize) -> fmt::Result {
        let (solved, colour) = (self.solved(solver), colour(solver));
        let place = |rank: usize| (self.x(rank + 1), self.y(solved[rank].0));
        write!(svg, r#"<polyline fill="none" stroke="{colour}" stroke-width="2" points=""#)?;
        (0..solved.len()).map(place).try_for_each(|(x, y)| write!(svg, "{x:.1},{y:.1} "))?;
        writeln!(svg, r#""/>"#)?;
        for (rank, (seconds, file)) in solved.iter().enumerate() {
            let (x, y) = place(rank);
            write!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="1.8" fill="{colour}">"#)?;
            writeln!(svg, "<title>{}: {seconds:.3} s</title></circle>", escape(file))?;
        }
        Ok(())
    }

    /// In the upper left corner, which rising curves leave free.
    fn legend(&self, svg: &mut Formatter) -> fmt::Result {
        for (solver, name) in self.results.solvers.iter().enumerate() {
            let y = TOP + 22.0 * (solver + 1) as f64;
            line(svg, (LEFT + 16.0, y), (LEFT + 42.0, y), colour(solver), 3)?;
            text(svg, (LEFT + 50.0, y + 4.0), "", &format!("{name}: {} solved", self.solved(solver).len()))?;
        }
        Ok(())
    }
}

fn colour(solver: usize) -> &'static str {
    COLOURS[solver % COLOURS.len()]
}

fn line(svg: &mut Formatter, from: (f64, f64), to: (f64, f64), colour: &str, width: u8) -> fmt::Result {
    write!(svg, r#"<line x1="{:.1}" y1="{:.1}" x2="{:.1}" y2="{:.1}" "#, from.0, from.1, to.0, to.1)?;
    writeln!(svg, r#"stroke="{colour}" stroke-width="{width}"/>"#)
}

fn text(svg: &mut Formatter, (x, y): (f64, f64), attributes: &str, content: &str) -> fmt::Result {
    writeln!(svg, r##"<text x="{x:.1}" y="{y:.1}" fill="#24292f" {attributes}>{}</text>"##, escape(content))
}

/// Text for the content of an element. XML has no way to write most control characters.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, "\u{fffd}")
}
