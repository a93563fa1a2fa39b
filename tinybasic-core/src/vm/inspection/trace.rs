//! Execution tracing: reports each line that runs, and the values that it changes.

use std::io;

use crate::{
    base::control::Outcome,
    devices::io::Io,
    vm::{Engine, Value, state::arrays::Arrays},
};

/// An event passed to a [tracer](crate::Vm::set_tracer).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trace<'a> {
    /// The text of a line that is about to run, or to repeat a loop within itself.
    Line(&'a str),
    /// The variables and elements that the last line changed, with their new values.
    Changed(&'a [(String, Value)]),
}

pub(crate) struct Tracer {
    tell: Box<dyn FnMut(Trace) + Send>,
    /// The state at the last event, or `None` between runs.
    seen: Option<Seen>,
    /// Whether a statement is waiting at its first instruction, so that its retry must not be
    /// traced again.
    is_waiting: bool,
}

struct Seen {
    /// The line index and the address of the last statement.
    place: (Option<usize>, usize),
    values: Vec<(String, Value)>,
    arrays: Arrays,
}

impl Tracer {
    pub(crate) fn new(tell: impl FnMut(Trace) + Send + 'static) -> Tracer {
        Tracer { tell: Box::new(tell), seen: None, is_waiting: false }
    }

    /// Makes the next statement be traced, when that is not the statement that waits.
    pub(in crate::vm) fn forget_wait(&mut self) {
        self.is_waiting = false;
    }
}

impl Engine {
    /// Called before each statement, to trace the start of a new line.
    #[inline]
    pub(in crate::vm) fn trace_statement(&mut self, io: &mut dyn Io) -> io::Result<()> {
        if self.host.tracer.is_none() {
            return Ok(());
        }
        // Flush first, so that the program's output appears before the trace.
        self.state.console.flush(io)?;
        let Some(mut tracer) = self.host.tracer.take() else { return Ok(()) };
        let entry = self.state.control.code.entry_around(self.state.control.address);
        let seen = tracer.seen.as_ref().map(|it| it.place);
        let is_new = seen.is_none_or(|(old, at)| old != entry || at >= self.state.control.address);
        if is_new && !tracer.is_waiting {
            self.tell_changes(&mut tracer);
            let text = self.position().map(|it| it.location.text).unwrap_or_default();
            (tracer.tell)(Trace::Line(text.trim()));
        }
        let seen = tracer.seen.get_or_insert_with(|| Seen {
            place: (entry, self.state.control.address),
            values: self.state.machine.named_values(&self.listing().names).collect(),
            arrays: self.state.machine.arrays.clone(),
        });
        (seen.place, tracer.is_waiting) = ((entry, self.state.control.address), false);
        self.host.tracer = Some(tracer);
        Ok(())
    }

    pub(in crate::vm) fn trace_outcome(&mut self, outcome: &Outcome) {
        let Some(mut tracer) = self.host.tracer.take() else { return };
        match outcome {
            Outcome::BudgetSpent => {}
            Outcome::NeedsInput | Outcome::Waiting => {
                tracer.is_waiting =
                    self.state.control.code.source_info[self.state.control.address].starts.is_some()
            }
            _ => {
                self.tell_changes(&mut tracer);
                (tracer.seen, tracer.is_waiting) = (None, false);
            }
        }
        self.host.tracer = Some(tracer);
    }

    fn tell_changes(&self, tracer: &mut Tracer) {
        let Some(seen) = &mut tracer.seen else { return };
        let values: Vec<_> = self.state.machine.named_values(&self.listing().names).collect();
        let is_new = |it: &(&_, &_)| it.0 != it.1;
        let mut changes: Vec<_> =
            values.iter().zip(&seen.values).filter(is_new).map(|it| it.0.clone()).collect();
        seen.values = values;
        if self.state.machine.arrays != seen.arrays {
            for array in self.arrays() {
                let changed = self.state.machine.arrays.changes(
                    &seen.arrays,
                    array.variable.into(),
                    self.dialect(),
                );
                changes.extend(
                    changed.into_iter().map(|(at, value)| (array.element_name(&at), value.into())),
                );
            }
            seen.arrays = self.state.machine.arrays.clone();
        }
        if !changes.is_empty() {
            (tracer.tell)(Trace::Changed(&changes));
        }
    }
}
