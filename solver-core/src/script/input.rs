//! The stream of commands, watched.
//!
//! The reader asks for bytes only when it has used up those it has. That is the one moment at which a client
//! can be waiting for a reply, so replies are flushed here and not one by one. It is also where a run is
//! stopped whose input holds no terms, or never arrives.

use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::time::{Duration, Instant};

use entente_logic::{Budget, Interrupter, Limits, Stop};

use super::Channels;

/// What the interpreter and its input tell each other while the reader owns the input.
pub(super) struct Watch {
    deadline: Cell<Option<Instant>>,
    interrupter: Interrupter,
    stop: Cell<Option<Stop>>,
    waited: Cell<Duration>,
}

impl Watch {
    pub fn new(deadline: Option<Instant>, interrupter: Interrupter) -> Self {
        Self { deadline: Cell::new(deadline), interrupter, stop: Cell::new(None), waited: Cell::default() }
    }

    pub fn set_deadline(&self, deadline: Instant) {
        self.deadline.set(Some(deadline));
    }

    /// What made the input fail, if a limit did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop.get()
    }

    /// The time spent waiting for bytes since the last call.
    pub fn take_time_waited(&self) -> Duration {
        self.waited.take()
    }

    /// Fails if the deadline has passed or the interrupter was used.
    pub fn check(&self) -> Result<(), Stop> {
        // A fresh budget looks at its limits at once.
        let limits = Limits { deadline: self.deadline.get(), ..Limits::default() };
        Budget::new(limits, self.interrupter.clone()).spend(1)
    }
}

pub(super) struct Input<'run, 'sink, R> {
    pub source: R,
    pub channels: &'run RefCell<Channels<'sink>>,
    pub watch: &'run Watch,
}

impl<R: Read> Read for Input<'_, '_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = Instant::now();
        self.channels.borrow_mut().flush();
        if self.channels.borrow().has_failed() {
            return Ok(0);
        }
        let result = self.source.read(buffer);
        self.watch.waited.set(self.watch.waited.get() + start.elapsed());
        // A run that has reached its end has nothing left to call unknown.
        if !matches!(result, Ok(0))
            && let Err(stop) = self.watch.check()
        {
            self.watch.stop.set(Some(stop));
            return Err(io::Error::other(stop.to_string()));
        }
        result
    }
}
