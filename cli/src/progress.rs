//! A line on the terminal that shows a long solve to be alive.
//!
//! A thread draws it, because the solver may be silent for long. Unless standard error is a terminal there is
//! no thread and no line. The line is wiped before anything else is written.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::thread;
use std::time::{Duration, Instant};

use entente_core::Observer;
use indicatif::{ProgressBar, ProgressStyle};

/// Shorter work shows nothing.
const DELAY: Duration = Duration::from_millis(1500);
const TICK: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub struct Progress(Option<Arc<Mutex<Line>>>);

#[derive(Default)]
struct Line {
    task: String,
    /// None while there is no work.
    busy_since: Option<Instant>,
    /// Conflicts and final checks.
    counts: Option<(u64, u64)>,
    /// Present while the line is on the screen.
    spinner: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        if !io::stderr().is_terminal() {
            return Self::hidden();
        }
        let line = Arc::default();
        let watched = Arc::downgrade(&line);
        Self(thread::Builder::new().spawn(move || keep_drawing(&watched)).ok().map(|_| line))
    }

    pub fn hidden() -> Self {
        Self(None)
    }

    /// Names the work from here on. The clock goes on if it is running.
    pub fn begin(&self, task: String) {
        if let Some(mut line) = self.line() {
            (line.task, line.counts) = (task, None);
            line.busy_since.get_or_insert_with(Instant::now);
        }
    }

    pub fn end(&self) {
        if let Some(mut line) = self.line() {
            line.busy_since = None;
            line.wipe();
        }
    }

    /// A writer that wipes the line first, or a reader whose waiting does not count as work.
    pub fn around<S>(&self, stream: S) -> Considerate<S> {
        Considerate { stream, progress: self.clone() }
    }

    fn line(&self) -> Option<MutexGuard<'_, Line>> {
        self.0.as_ref()?.lock().ok()
    }
}

impl Observer for Progress {
    fn wants_events(&self) -> bool {
        false
    }

    fn progress(&mut self, conflicts: u64, final_checks: u64) {
        if let Some(mut line) = self.line() {
            line.counts = Some((conflicts, final_checks));
        }
    }
}

fn keep_drawing(line: &Weak<Mutex<Line>>) {
    while let Some(line) = line.upgrade() {
        if let Ok(mut line) = line.lock() {
            line.draw();
        }
        thread::sleep(TICK);
    }
}

impl Line {
    fn draw(&mut self) {
        let Some(elapsed) = self.busy_since.map(|since| since.elapsed()).filter(|&time| time >= DELAY) else {
            return;
        };
        let counts = self.counts.map_or(String::new(), |(conflicts, final_checks)| {
            format!(": {conflicts} conflicts, {final_checks} final checks")
        });
        let spinner = self.spinner.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        spinner.set_message(format!("{} s  {}{counts}", elapsed.as_secs(), self.task));
        spinner.tick();
    }

    fn wipe(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

pub struct Considerate<S> {
    stream: S,
    progress: Progress,
}

impl<W: Write> Write for Considerate<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // The lock is held to the end, so that the line cannot return in the middle of a reply.
        let mut line = self.progress.line();
        if let Some(line) = &mut line {
            line.wipe();
        }
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<R: Read> Read for Considerate<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.progress.end();
        let count = self.stream.read(buffer)?;
        if let Some(mut line) = self.progress.line() {
            line.busy_since = Some(Instant::now());
        }
        Ok(count)
    }
}
