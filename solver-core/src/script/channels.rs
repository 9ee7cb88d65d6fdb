//! Where replies and remarks go.
//!
//! The first failure to write a reply is kept, and ends the run once the current command is done. Remarks
//! are a courtesy, so a failure to write one is ignored.

use std::fmt;
use std::io::{self, BufWriter, Write};

type Sink<'sink> = BufWriter<Box<dyn Write + 'sink>>;
type Opener<'sink> = Box<dyn FnMut(&str) -> io::Result<Box<dyn Write + 'sink>> + 'sink>;

/// The sinks that one run may write to. A script's redirections last until that run ends.
pub struct Channels<'sink> {
    stdout: Sink<'sink>,
    stderr: Sink<'sink>,
    open_file: Option<Opener<'sink>>,
    regular: Destination<'sink>,
    diagnostic: Destination<'sink>,
    failure: Option<io::Error>,
    pub(super) shows_source_lines: bool,
}

/// The two channels of SMT-LIB.
#[derive(Clone, Copy)]
pub(super) enum Channel {
    Regular,
    Diagnostic,
}

enum Destination<'sink> {
    Stdout,
    Stderr,
    File(String, Sink<'sink>),
}

impl<'sink> Channels<'sink> {
    /// Replies go to `output`, which a script knows as `"stdout"`. Remarks are dropped, and a script that
    /// names a file as a channel gets `unsupported`.
    pub fn new(output: impl Write + 'sink) -> Self {
        Self {
            stdout: BufWriter::new(Box::new(output)),
            stderr: BufWriter::new(Box::new(io::sink())),
            open_file: None,
            regular: Destination::Stdout,
            diagnostic: Destination::Stderr,
            failure: None,
            shows_source_lines: false,
        }
    }

    /// Remarks, such as why an answer is unknown, go to `diagnostics`, which a script knows as `"stderr"`.
    #[must_use]
    pub fn with_diagnostics(self, diagnostics: impl Write + 'sink) -> Self {
        Self { stderr: BufWriter::new(Box::new(diagnostics)), ..self }
    }

    /// Says whether a person reads the diagnostics. If so, each error also shows its line there, with a
    /// caret, and a dialogue gets remarks as a script does.
    #[must_use]
    pub fn with_source_lines(self, are_shown: bool) -> Self {
        Self { shows_source_lines: are_shown, ..self }
    }

    /// Any other name that a script gives to a channel is passed to `open`.
    #[must_use]
    pub fn with_files<W: Write + 'sink>(self, mut open: impl FnMut(&str) -> io::Result<W> + 'sink) -> Self {
        Self { open_file: Some(Box::new(move |name| Ok(Box::new(open(name)?)))), ..self }
    }

    pub(super) fn name(&self, channel: Channel) -> &str {
        let destination = match channel {
            Channel::Regular => &self.regular,
            Channel::Diagnostic => &self.diagnostic,
        };
        match destination {
            Destination::Stdout => "stdout",
            Destination::Stderr => "stderr",
            Destination::File(name, _) => name,
        }
    }

    /// Points a channel elsewhere, and tells whether the caller allows that.
    pub(super) fn redirect(&mut self, channel: Channel, name: &str) -> io::Result<bool> {
        self.flush();
        let destination = match (name, &mut self.open_file) {
            ("stdout", _) => Destination::Stdout,
            ("stderr", _) => Destination::Stderr,
            (_, Some(open)) => Destination::File(name.to_owned(), BufWriter::new(open(name)?)),
            (_, None) => return Ok(false),
        };
        match channel {
            Channel::Regular => self.regular = destination,
            Channel::Diagnostic => self.diagnostic = destination,
        }
        Ok(true)
    }

    pub(super) fn reset(&mut self) {
        self.flush();
        (self.regular, self.diagnostic) = (Destination::Stdout, Destination::Stderr);
    }

    pub(super) fn reply(&mut self, text: &str) {
        self.on_regular(|sink| sink.write_all(text.as_bytes()).and_then(|()| sink.write_all(b"\n")));
    }

    /// Writes a comment, after the replies so far.
    pub(super) fn remark(&mut self, text: &str) {
        self.flush();
        if self.failure.is_none() {
            let sink = self.sink(Channel::Diagnostic);
            let _ = writeln!(sink, "; {text}").and_then(|()| sink.flush());
        }
    }

    /// Writes to the caller's diagnostics, wherever the script has sent its own.
    pub(super) fn show(&mut self, text: &str) {
        self.flush();
        let _ = writeln!(self.stderr, "{text}").and_then(|()| self.stderr.flush());
    }

    pub(super) fn flush(&mut self) {
        self.on_regular(Sink::flush);
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Flushes, and tells whether every reply was written.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.flush();
        self.failure.take().map_or(Ok(()), Err)
    }

    fn on_regular(&mut self, action: impl FnOnce(&mut Sink<'sink>) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = action(self.sink(Channel::Regular)).err();
        }
    }

    fn sink(&mut self, channel: Channel) -> &mut Sink<'sink> {
        let destination = match channel {
            Channel::Regular => &mut self.regular,
            Channel::Diagnostic => &mut self.diagnostic,
        };
        match destination {
            Destination::Stdout => &mut self.stdout,
            Destination::Stderr => &mut self.stderr,
            Destination::File(_, sink) => sink,
        }
    }
}

impl fmt::Debug for Channels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Channels")
            .field("regular", &self.name(Channel::Regular))
            .field("diagnostic", &self.name(Channel::Diagnostic))
            .finish_non_exhaustive()
    }
}
