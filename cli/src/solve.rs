//! One run of a script or a dialogue, with the reports that its flags ask for.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use entente_core::{Channels, Ending, Event, Observer, RunError, Solver};

use crate::arguments::{Arguments, Format, ProfileTarget};
use crate::exit::{self, FAILURE, Failure, SOLVER_FAULT, SUCCESS, Status};
use crate::method::Methods;
use crate::page::PageFile;
use crate::profile::{self, ProfilePage, Recorder};
use crate::progress::Progress;
use crate::summary::Summary;
use crate::trace::Printer;
use crate::{allocator, input, tables, text, trace};

pub fn run(arguments: &Arguments, start: Instant) -> Result<Status, Failure> {
    arguments.require_one_script()?;
    let options = arguments.options()?;
    if arguments.list_options {
        return exit::after_writing(io::stdout().write_all(tables::options(&options).as_bytes()));
    }
    // The system takes the memory back faster than the solver could free it piece by piece.
    let mut solver = ManuallyDrop::new(Solver::with_options(options));
    solver.set_deadline(arguments.run_time_limit().and_then(|limit| start.checked_add(limit)));
    // If no handler can be installed, Ctrl-C ends this process as it does any other.
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGINT,
        Arc::<AtomicBool>::from(solver.interrupter()),
    );

    // None if an error ends the run.
    let mut ending = None;
    let status = solve(arguments, &mut solver, start, &mut ending).unwrap_or_else(Failure::report);
    // The statistics come after any complaint, so that a tool finds them on the last line.
    if let Some(format) = arguments.stats {
        let summary = Summary::of(&solver, ending, start);
        let report = match format {
            Format::Text => summary.table(),
            Format::Json => text::json_line(&summary.json()),
        };
        let _ = io::stderr().write_all(report.as_bytes());
    }
    Ok(status)
}

/// Runs the input and writes the profile.
fn solve(
    arguments: &Arguments,
    solver: &mut Solver,
    start: Instant,
    ending: &mut Option<Ending>,
) -> Result<Status, Failure> {
    let input = input::open(arguments.file())?;
    let page = match &arguments.profile {
        Some(ProfileTarget::Page(path)) => Some((PageFile::create(path)?, Recorder::new(start))),
        _ => None,
    };
    let printer = Printer::of(arguments);
    let is_logging = trace::install(arguments.trace().is_some() && printer.is_none());
    // A trace shows by itself that the solver is at work.
    let progress = if is_logging || printer.is_some() { Progress::hidden() } else { Progress::new() };
    let recorder = page.as_ref().map(|page| page.1.clone());
    solver.set_observer(Some(Box::new(Listeners { printer, recorder, progress: progress.clone() })));

    let result = interpret(arguments, solver, input, &progress);
    *ending = result.as_ref().ok().copied();
    let status = status_after(result).unwrap_or_else(Failure::report);
    let Some(target) = &arguments.profile else { return Ok(status) };
    // A script may have turned the option off before its first query.
    solver.set_option("profile", "true")?;
    let Some(profile) = solver.profile() else { return Ok(status) };
    let summary = Summary::of(solver, *ending, start);
    if let Some((page, recorder)) = page {
        let filled = ProfilePage::new(
            arguments.file(),
            &Methods::of(solver),
            &summary,
            &profile,
            &recorder.recording(),
        );
        page.write(&filled).map_err(|error| Failure::new(error, status.max(FAILURE)))?;
    } else if let ProfileTarget::StandardError(format) = target {
        let report = match format {
            Format::Text => profile::text(&profile, &summary),
            Format::Json => text::json_line(&profile::json(&profile, &summary)),
        };
        let _ = io::stderr().write_all(report.as_bytes());
    }
    Ok(status)
}

fn interpret(
    arguments: &Arguments,
    solver: &mut Solver,
    input: impl Read,
    progress: &Progress,
) -> Result<Ending, RunError> {
    // A client that holds a dialogue may share its terminal, and shows errors in its own way.
    let is_watched = io::stderr().is_terminal() && (!arguments.is_dialogue() || io::stdout().is_terminal());
    let channels = Channels::new(progress.around(io::stdout().lock()))
        .with_diagnostics(progress.around(io::stderr()))
        .with_source_lines(is_watched)
        .with_files(|name| File::options().append(true).create(true).open(name));
    progress.begin("solving".to_owned());
    let result = allocator::answering_unknown(|| {
        if arguments.is_dialogue() {
            solver.run_dialogue(progress.around(input), channels)
        } else {
            solver.run_script(input, channels)
        }
    });
    progress.end();
    result
}

fn status_after(result: Result<Ending, RunError>) -> Result<Status, Failure> {
    match result {
        Ok(_) => Ok(SUCCESS),
        Err(RunError::Output(error)) => exit::after_writing(Err(error)),
        Err(error @ RunError::WrongEvidence(_)) => Err(Failure::new(error, SOLVER_FAULT)),
        // The last reply has said why.
        Err(_) => Ok(FAILURE),
    }
}

/// All that want to hear from the solver, which takes one observer.
struct Listeners {
    printer: Option<Printer>,
    recorder: Option<Recorder>,
    progress: Progress,
}

impl Observer for Listeners {
    fn event(&mut self, event: &Event) {
        if let Some(printer) = &self.printer {
            printer.write(event);
        }
        if let Some(recorder) = &self.recorder {
            recorder.record(event);
        }
    }

    fn wants_events(&self) -> bool {
        self.printer.is_some() || self.recorder.is_some()
    }

    fn wants_kind(&self, kind: &str) -> bool {
        self.printer.as_ref().is_some_and(|printer| printer.wants_kind(kind))
            || self.recorder.is_some() && Recorder::KINDS.contains(&kind)
    }

    fn progress(&mut self, conflicts: u64, final_checks: u64) {
        self.progress.progress(conflicts, final_checks);
    }
}
