//! Calls the closure of a host's word or routine, and handles its result.

use super::call::{Call, WordError};
use crate::{
    base::{control::Outcome, fault::FaultKind, halt::Halt},
    codegen::bytecode::Argument,
    devices::io::Io,
    spec::runtime::Callback,
    vm::{Engine, RunState, running::execute::Continuation, state::ControlState},
};

/// The kinds of a callback's arguments, which are all numbers. The registers are not used.
static CALLBACK_ARGUMENTS: [Argument; 2] = [Argument::Number(0), Argument::Number(0)];

impl Engine {
    /// Calls a host's word. `index` is into the bytecode's calls, and `word` is into the host's
    /// words.
    #[inline(always)]
    pub(in crate::vm) fn call_host(
        &mut self,
        index: usize,
        word: usize,
        io: &mut dyn Io,
    ) -> Result<Continuation, Halt> {
        let Engine { state: RunState { control, machine, console, .. }, language, host } = self;
        let ControlState { code, pending_call, .. } = control;
        let Some(Some(closure)) = host.closures.get_mut(word) else {
            return Err(self.missing(word));
        };
        let (arguments, to) = (&*code.calls[index].arguments, code.calls[index].to);
        if pending_call.times == 0 {
            machine.read_numbers(arguments, &mut pending_call.numbers);
            machine.keep_fractions(arguments);
        }
        let word = Some(word);
        let mut call =
            Call { language, word, arguments, pending_call, machine, console, io, exact: None };
        match closure(&mut call) {
            Ok(value) => {
                match call.exact {
                    Some(exact) => machine.set_number(to, exact),
                    None => machine.set(to, value.into()),
                }
                pending_call.times = 0;
                Ok(Continuation::Next)
            }
            Err(error) => Err(self.unanswered(error)),
        }
    }

    /// Calls the host's closure for `callback`, or returns `None` if the host has defined none.
    pub(in crate::vm) fn call_back(
        &mut self,
        callback: Callback,
        numbers: &[i32],
        io: &mut dyn Io,
    ) -> Option<Result<i32, Halt>> {
        let index = self.host.callbacks.iter().position(|it| it.0 == callback)?;
        self.make_implicit_array();
        let Engine { state: RunState { control, machine, console, .. }, language, host } = self;
        let pending_call = &mut control.pending_call;
        let closure = &mut host.callbacks[index].1;
        host.was_called = true;
        if pending_call.times == 0 {
            pending_call.numbers[..numbers.len()].copy_from_slice(numbers);
        }
        let arguments = &CALLBACK_ARGUMENTS[..numbers.len()];
        let word = None;
        let mut call =
            Call { language, word, arguments, pending_call, machine, console, io, exact: None };
        let result = closure(&mut call).inspect(|_| self.state.control.pending_call.times = 0);
        Some(result.map(i32::from).map_err(|error| self.unanswered(error)))
    }

    #[cold]
    fn unanswered(&mut self, error: WordError) -> Halt {
        match error {
            WordError::NotYet => {
                self.state.control.pending_call.times =
                    self.state.control.pending_call.times.saturating_add(1);
                Halt::Return(Outcome::Waiting)
            }
            WordError::Failed(why) => {
                self.dialect().fault(FaultKind::WordFailed).explained(why).into()
            }
            WordError::Fault(fault) => fault.into(),
            WordError::Io(error) => error.into(),
        }
    }

    #[cold]
    fn missing(&self, word: usize) -> Halt {
        let why = format!(
            "only this program's host has the word {}",
            self.language.host_words()[word].name
        );
        self.dialect().fault(FaultKind::NeedsHost).explained(why).into()
    }
}
