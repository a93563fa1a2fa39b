//! A breakpoint as a host describes it.

use std::{num::NonZeroU64, ops::RangeInclusive};

/// Where and when a [`Debugger`](super::Debugger) stops.
///
/// ```
/// use tinybasic_core::debug::Breakpoint;
///
/// let third_negative = Breakpoint::at_line(12).when("X<0").on_hits(3..=3);
/// let report = Breakpoint::on_change("A(4)").logging("A(4) is now {A(4)}");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    pub(super) place: Place,
    pub(super) condition: Option<String>,
    pub(super) hits: RangeInclusive<u64>,
    pub(super) every: NonZeroU64,
    pub(super) message: Option<String>,
    pub(super) is_on_each_pass: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Line(usize),
    Statement { line: usize, index: usize },
    Label(u16),
    Change(String),
}

/// The handle of a breakpoint that has been added to a debugger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BreakpointId(pub(super) u64);

impl Breakpoint {
    /// Stops before a line of the loaded text, counted from 1. On a comment or a blank line, the
    /// breakpoint moves down to the next statement.
    pub fn at_line(line: usize) -> Breakpoint {
        Breakpoint::at(Place::Line(line))
    }

    /// Stops before one statement of a line. `line` counts from 1, and `index` selects among
    /// [`Debugger::statements_in`](super::Debugger::statements_in), from 0.
    ///
    /// ```
    /// use tinybasic_core::debug::{Breakpoint, Debugger, Motion};
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Variable, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Level1);
    /// vm.load("10 FOR I=1 TO 9:S=S+I:NEXT I")?;
    /// let mut debugger = Debugger::new(vm);
    /// debugger.add_breakpoint(Breakpoint::at_statement(1, 2).when("I=4"))?;
    /// debugger.go(Motion::Continue, &mut MemoryIo::new(), Budget::UNLIMITED)?;
    /// assert_eq!(debugger.vm().variable(Variable::S), 10);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn at_statement(line: usize, index: usize) -> Breakpoint {
        Breakpoint::at(Place::Statement { line, index })
    }

    /// Stops before the first line at or after this label that has a statement to run.
    pub fn at_label(label: u16) -> Breakpoint {
        Breakpoint::at(Place::Label(label))
    }

    /// A watchpoint: stops after a statement that changes the value of `expression`. Running
    /// backwards stops before that statement.
    pub fn on_change(expression: &str) -> Breakpoint {
        Breakpoint::at(Place::Change(expression.into()))
    }

    /// Makes the breakpoint conditional: it is hit only if `condition` is not 0. A condition that
    /// faults counts as a hit, with a warning.
    #[must_use]
    pub fn when(self, condition: &str) -> Breakpoint {
        Breakpoint { condition: Some(condition.into()), ..self }
    }

    /// Makes the breakpoint act only on these hits, counted from 1. Running backwards lowers the
    /// count again.
    #[must_use]
    pub fn on_hits(self, hits: RangeInclusive<u64>) -> Breakpoint {
        Breakpoint { hits, ..self }
    }

    /// Makes the breakpoint act only on hits whose number is a multiple of `every`.
    #[must_use]
    pub fn every(self, every: NonZeroU64) -> Breakpoint {
        Breakpoint { every, ..self }
    }

    /// Makes a logpoint, which does not stop but passes `message` to [`Io::warn`](crate::Io::warn),
    /// with each `{expression}` filled in.
    #[must_use]
    pub fn logging(self, message: &str) -> Breakpoint {
        Breakpoint { message: Some(message.into()), ..self }
    }

    /// Makes a breakpoint on a line or a label also be hit on each pass of a loop whose body starts
    /// in that line: before `S=S+I` in Level I's `10 FOR I=1 TO 9:S=S+I:NEXT I`.
    #[must_use]
    pub fn on_each_pass(self) -> Breakpoint {
        Breakpoint { is_on_each_pass: true, ..self }
    }

    fn at(place: Place) -> Breakpoint {
        let every = NonZeroU64::MIN;
        Breakpoint {
            place,
            condition: None,
            hits: 1..=u64::MAX,
            every,
            message: None,
            is_on_each_pass: false,
        }
    }
}
