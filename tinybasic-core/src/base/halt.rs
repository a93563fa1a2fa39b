//! The ways in which an instruction or a builtin can stop early.

use std::io;

use crate::base::{
    control::Outcome,
    fault::{Cause, Fault, FaultKind},
};

/// Why an instruction or a builtin stopped before completing.
pub(crate) enum Halt {
    Io(io::Error),
    /// The instruction consumed some input but needs more, so the VM must run it again.
    Again,
    /// A fault to which the VM has yet to add the line and column.
    Cause(Cause),
    Fault(Fault),
    /// The run returns this outcome to the host.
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
