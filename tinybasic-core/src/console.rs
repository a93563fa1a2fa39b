//! The terminal as a dialect uses it: columns, prompts and typed values.
//!
//! Each method changes its state only after `io` has succeeded, so a call can be repeated.

mod printing;
mod reading;
mod values;

use std::{collections::VecDeque, io};

use crate::{Fault, FaultKind, Outcome, fault::Cause, rules::Rules};

pub(crate) struct Console {
    rules: &'static Rules,
    pub(crate) column: usize,
    /// Whether the prompt for the line that is awaited has been shown.
    prompted: bool,
    /// What is left of a line that was read in part.
    unread: Option<VecDeque<char>>,
    /// Values that were typed for the present INPUT and not yet stored.
    values: VecDeque<i16>,
    /// Whether the last line typed for the present INPUT was refused.
    refused: bool,
    /// Whether the last character of the stream was a minus sign.
    after_minus: bool,
}

impl Console {
    pub(crate) fn new(rules: &'static Rules) -> Console {
        let (column, prompted, unread, values, refused, after_minus) = Default::default();
        Console { rules, column, prompted, unread, values, refused, after_minus }
    }
}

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
