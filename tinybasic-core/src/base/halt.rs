use std::io;

use crate::base::{
    control::Outcome,
    fault::{Cause, Fault, FaultKind},
};

/// Why an instruction did not simply complete.
pub(crate) enum Halt {
    Io(io::Error),
    /// It used up some input, and must be run again.
    Again,
    /// A fault that is not yet tied to a line.
    Cause(Cause),
    Fault(Fault),
    Return(Outcome),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Io(error)
    }
}

impl From<FaultKind> for Halt {
    fn from(kind: FaultKind) -> Halt {
        Halt::Cause(kind.into())
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::Fault(fault)
    }
}
