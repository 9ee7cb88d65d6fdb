//! Why a call of the typed interface fails.

use std::io;

use entente_logic::{DeclarationError, ModalError, SortError};
use entente_smtlib::{ErrorKind, NameError};

use crate::context::RequestError;
use crate::{OptionError, Reason, RunError};

/// Why a call failed. It has declared and asserted nothing, and the solver stays usable.
///
/// `?` converts the crate's other errors, [`OptionError`] and [`RunError`], into this one. A script that fails keeps
/// what its earlier commands did.
///
/// The messages are for people, and may change between releases.
///
/// ```
/// # use entente_core::*;
/// let error = Solver::new().term(Op::Add.of((1, true))).unwrap_err();
/// assert!(matches!(error, Error::Sort(_)));
/// assert_eq!(error.to_string(), "Add wants Int as argument 2, but has Bool");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A term has the wrong sort, an operator has the wrong number of arguments, or a sort is ill-formed.
    #[error("{0}")]
    Sort(String),
    /// A term multiplies two non-numbers, or divides by one.
    #[error("non-linear arithmetic is not supported: divisors, and all factors but one, must be numbers")]
    NonLinear,
    /// A name is taken, unknown, ambiguous, or cannot be written in SMT-LIB.
    #[error("{0}")]
    Name(String),
    /// A handle belongs to another solver.
    #[error("the handle belongs to another solver")]
    ForeignHandle,
    /// A `pop` or a `reset` has freed what a handle stood for.
    #[error("the handle was freed by a pop or a reset")]
    FreedHandle,
    /// SMT-LIB text could not be read.
    #[error("line {line} column {column}: {message}")]
    #[non_exhaustive]
    Parse {
        /// The line, counted from 1.
        line: u32,
        /// The character in the line, counted from 1.
        column: u32,
        /// The cause.
        message: String,
    },
    /// A number, a sort or the number of levels passes its limit.
    #[error("{0}")]
    TooLarge(String),
    /// There is no level to pop.
    #[error("there is no level to pop")]
    NoLevel,
    /// The last query did not answer `sat`, or the assertions have changed since.
    #[error("{}", RequestError::NoModel)]
    NoModel,
    /// The last query did not answer `unsat`, or the assertions have changed since.
    #[error("{}", RequestError::NoRefutation)]
    NoRefutation,
    /// The request cannot be met as it was made, for instance because the option that it needs is off.
    #[error("{0}")]
    Refused(String),
    /// A [`Theory`](crate::Theory) of the user's failed, or broke its promises.
    #[error("{0}")]
    Theory(String),
    /// A limit or an interrupt stopped the making of a model, a core, a proof or an interpolant.
    #[error("{}", RequestError::Stopped(*.0))]
    Stopped(Reason),
    /// An option could not be set. This lets `?` pass on the result of `set_option`.
    #[error(transparent)]
    Option(#[from] OptionError),
    /// An invariant of the solver is broken, or one of its checks of its own results failed. Please report it.
    #[error("{0}")]
    Internal(String),
    /// A query of [`Solver::solutions`](crate::Solver::solutions) answered `unknown`, so there may be more solutions.
    #[error("the answer is unknown: {}", .0.explained())]
    Unknown(Reason),
    /// A command of a script failed, or its input could not be read: a [`RunError::Command`].
    #[error("line {line} column {column}: {message}")]
    #[non_exhaustive]
    Script {
        /// The line, counted from 1.
        line: u32,
        /// The character in the line, counted from 1.
        column: u32,
        /// The cause, on one line.
        message: String,
    },
    /// A reply of a script could not be written: a [`RunError::Output`].
    #[error("cannot write a reply: {message}")]
    #[non_exhaustive]
    Output {
        /// The kind of the I/O error.
        kind: io::ErrorKind,
        /// Its message.
        message: String,
    },
}

/// An `io::Error` can be neither cloned nor compared, so its kind and its message are kept.
impl From<RunError> for Error {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Command { line, column, message } => Self::Script { line, column, message },
            RunError::WrongEvidence(message) => Self::Internal(message),
            RunError::Output(error) => Self::Output { kind: error.kind(), message: error.to_string() },
        }
    }
}

// These are not `From`, which would show the types of the inner crates.
impl Error {
    pub(super) fn of_request(error: RequestError) -> Self {
        match error {
            RequestError::NoModel => Self::NoModel,
            RequestError::NoRefutation => Self::NoRefutation,
            RequestError::Stopped(reason) => Self::Stopped(reason),
            RequestError::Internal(_) => Self::Internal(error.to_string()),
            RequestError::Theory(_) | RequestError::TheoryIsBusy => Self::Theory(error.to_string()),
            _ => Self::Refused(error.to_string()),
        }
    }

    pub(super) fn of_application(operator: &str, error: SortError) -> Self {
        let message = format!("{operator} {error}");
        match error {
            SortError::NumberTooLarge | SortError::SortTooLarge | SortError::Width(1..) => {
                Self::TooLarge(message)
            }
            _ => Self::Sort(message),
        }
    }

    pub(super) fn of_operator(error: ModalError) -> Self {
        let message = error.to_string();
        if error == ModalError::TooLarge { Self::TooLarge(message) } else { Self::Sort(message) }
    }

    pub(super) fn of_declaration(error: DeclarationError) -> Self {
        let message = error.to_string();
        if error == DeclarationError::TooLarge { Self::TooLarge(message) } else { Self::Sort(message) }
    }

    pub(super) fn of_name(error: NameError) -> Self {
        Self::Name(error.to_string())
    }

    pub(super) fn of_reading(error: entente_smtlib::Error) -> Self {
        if error.kind() == ErrorKind::Internal {
            return Self::Internal(error.message().to_owned());
        }
        let position = error.position();
        Self::Parse { line: position.line, column: position.column, message: error.message().to_owned() }
    }
}
