//! Why a script gives no answer. A file that is empty, or cut off between two commands, is still valid.

use entente_smtlib::Command;

/// The furthest that a script has come.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    #[default]
    Empty,
    Begun,
    Asserted,
    Queried,
}

impl Stage {
    #[inline]
    pub fn after(self, command: &Command) -> Self {
        self.max(match command {
            Command::CheckSat | Command::CheckSatAssuming(_) => Self::Queried,
            Command::Assert { .. } => Self::Asserted,
            _ => Self::Begun,
        })
    }

    /// What seems to be missing if the input ends here.
    pub fn omission(self) -> Option<&'static str> {
        match self {
            Self::Empty => Some("the input is empty: it has no commands"),
            Self::Asserted => Some("the input ends without a check-sat"),
            Self::Begun | Self::Queried => None,
        }
    }
}
