//! The solver as an embedder sees it.

use std::fmt;
use std::io::Read;
use std::time::{Duration, Instant};

use entente_smtlib::Environment;

use crate::api::{Generations, Member};
use crate::context::Context;
use crate::options::own_name;
use crate::profile::{EXCERPT_BYTES, Recording};
use crate::script::{self, Channels, Ending, Mode, RunError};
use crate::{Interrupter, Measure, Observer, OptionError, Options, Reason, Statistics};

/// An SMT solver with its declarations, assertions and options. Solvers share nothing.
///
/// Drive it with methods, as on the [front page](crate), or with SMT-LIB text, or with both in turn.
///
/// ```
/// use entente_core::{Channels, Solver};
///
/// let script = "
///     (declare-const x Int) (declare-fun f (Int) Int)
///     (assert (<= 1 x 2))
///     (assert (distinct (f x) (f 1)))
///     (check-sat) (get-value (x))";
/// let mut replies = Vec::new();
/// Solver::new().run_script(script.as_bytes(), Channels::new(&mut replies))?;
/// assert_eq!(replies, b"sat\n((x 2))\n");
/// # Ok::<(), entente_core::RunError>(())
/// ```
#[derive(Default)]
pub struct Solver {
    pub(crate) context: Context,
    pub(crate) environment: Environment,
    pub(crate) generations: Generations,
    /// The user's own theories.
    pub(crate) theories: Vec<Member>,
    pub(crate) script: script::State,
    /// The options as the embedder set them, to which a script's `reset` returns.
    pub(crate) initial_options: Options,
    pub(crate) parse_time: Duration,
    pub(crate) options_of_last_query: Option<Options>,
    pub(crate) reasons_unknown: Vec<Reason>,
    pub(crate) recording: Recording,
}

/// An environment with no names, which follows the options that bear on reading.
pub(crate) fn environment_for(options: &Options) -> Environment {
    let mut environment = Environment::with_global_declarations(options.script.global_declarations);
    environment.keep_assertion_text(options.script.produce_assertions);
    environment.keep_excerpts(if options.engine.profile { EXCERPT_BYTES } else { 0 });
    environment
}

impl Solver {
    /// A solver with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// A solver with these options.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut options = Options::default();
    /// options.set("random-seed", "7")?;
    /// assert_eq!(Solver::with_options(options).check()?, Answer::Sat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn with_options(options: Options) -> Self {
        let (context, environment) = (Context::new(options.clone()), environment_for(&options));
        Self { context, environment, initial_options: options, ..Self::default() }
    }

    /// Sets an option, by any name that [`Options::set`] takes. Unlike a script's `set-option`, this outlives `reset`.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.set_option("time-limit", "500")?;
    /// solver.set_option(":produce-unsat-cores", "true")?;
    /// assert!(solver.set_option("time-limit", "soon").is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        self.set_option_until_reset(name, value)?;
        self.initial_options.set(name, value)
    }

    pub(crate) fn set_option_until_reset(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        match (own_name(name), value.parse()) {
            ("global-declarations", Ok(is_global)) => self
                .environment
                .set_global_declarations(is_global)
                .map_err(|error| OptionError::Refused(error.to_string()))?,
            ("produce-assertions", Ok(keeps_text)) => self.environment.keep_assertion_text(keeps_text),
            ("profile", Ok(is_on)) => self.environment.keep_excerpts(if is_on { EXCERPT_BYTES } else { 0 }),
            _ => {}
        }
        self.context.set_option(name, value)
    }

    /// The options as they were set at the last query, by methods and by scripts. Before the first query, it gives
    /// the present ones.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let script = "(set-option :combination delayed) (check-sat) (reset)";
    /// solver.run_script(script.as_bytes(), Channels::new(std::io::sink()))?;
    /// assert_eq!(solver.options_of_last_query().get("combination").as_deref(), Some("delayed"));
    /// # Ok::<(), RunError>(())
    /// ```
    pub fn options_of_last_query(&self) -> &Options {
        self.options_of_last_query.as_ref().unwrap_or(self.context.options())
    }

    /// The reasons for every `unknown` since the solver was made, each once, and the latest last.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.interrupter().interrupt();
    /// assert_ne!(solver.check()?, solver.check()?);
    /// assert_eq!(solver.reasons_unknown(), [Reason::Interrupted]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn reasons_unknown(&self) -> &[Reason] {
        &self.reasons_unknown
    }

    /// Sets or removes the observer of the combination.
    ///
    /// ```
    /// # use entente_core::*;
    /// use std::sync::mpsc::{Sender, channel};
    ///
    /// struct Forward(Sender<Event>);
    ///
    /// impl Observer for Forward {
    ///     fn event(&mut self, event: &Event) {
    ///         let _ = self.0.send(event.clone());
    ///     }
    /// }
    ///
    /// let (mut solver, (sender, events)) = (Solver::new(), channel());
    /// solver.set_observer(Some(Box::new(Forward(sender))));
    /// solver.check()?;
    /// assert!(matches!(events.recv(), Ok(Event::Query { number: 1, .. })));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_observer(&mut self, observer: Option<Box<dyn Observer>>) {
        self.context.set_observer(observer);
    }

    /// A handle that stops this solver's work from another thread. The solver stays usable.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let interrupter = solver.interrupter();
    /// std::thread::spawn(move || interrupter.interrupt()).join().unwrap();
    /// assert_eq!(solver.check()?, Answer::Unknown(Reason::Interrupted));
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn interrupter(&self) -> Interrupter {
        self.context.interrupter.clone()
    }

    /// Sets or removes the moment at which all work stops, reading included.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.set_deadline(Some(std::time::Instant::now()));
    /// assert_eq!(solver.check()?, Answer::Unknown(Reason::Timeout));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.context.deadline = deadline;
    }

    /// What the solver has done since it was made.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// solver.check()?;
    /// assert_eq!(solver.statistics().count("sat", "conflicts"), Some(0));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        statistics.add("phases", "parse", Measure::Time(self.parse_time));
        statistics.absorb(&self.context.statistics());
        statistics
    }

    /// Runs SMT-LIB text up to its end, its `exit` or its first error. What it declares and asserts stays
    /// for later runs.
    ///
    /// Both streams are buffered here. Replies are flushed before each search and each read. A read that
    /// blocks cannot be stopped, but `input` may give up now and then with
    /// [`ErrorKind::Interrupted`](std::io::ErrorKind::Interrupted): the deadline and the interrupter are
    /// then looked at, and the read is tried again.
    pub fn run_script(&mut self, input: impl Read, channels: Channels<'_>) -> Result<Ending, RunError> {
        script::run(self, input, channels, Mode::Script)
    }

    /// Like [`run_script`](Self::run_script), for a client that reads the replies: it goes on after a
    /// command that fails and after a query that is interrupted.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut replies = Vec::new();
    /// Solver::new().run_dialogue("(pop 1) (check-sat)".as_bytes(), Channels::new(&mut replies))?;
    /// assert!(replies.starts_with(b"(error ") && replies.ends_with(b"sat\n"));
    /// # Ok::<(), RunError>(())
    /// ```
    pub fn run_dialogue(&mut self, input: impl Read, channels: Channels<'_>) -> Result<Ending, RunError> {
        script::run(self, input, channels, Mode::Dialogue)
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("options", self.context.options()).finish_non_exhaustive()
    }
}
