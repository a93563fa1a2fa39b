//! Calls the closure of a host's word or routine, and handles its result.

use super::{
    ControlState, Engine,
    call::{Call, WordError},
    execute::Continuation,
};
use crate::{
    base::{control::Outcome, fault::FaultKind, halt::Halt},
    devices::io::Io,
};

pub(crate) type Closure = Box<dyn FnMut(&mut Call) -> Result<i16, WordError> + Send>;

impl Engine {
    /// Calls a host's word. `index` is into the bytecode's calls, and `word` is into the host's
    /// words.
    #[inline(always)]
    pub(super) fn call_host(
        &mut self,
        index: usize,
        word: usize,
        io: &mut dyn Io,
    ) -> Result<Continuation, Halt> {
        let Engine {
            control: ControlState { code, pending_call, .. },
            language,
            machine,
            console,
            host,
            ..
        } = self;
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
                    Some(exact) => machine.set_real(to, exact),
                    None => machine.set(to, value),
                }
                pending_call.times = 0;
                Ok(Continuation::Next)
            }
            Err(error) => Err(self.unanswered(error)),
        }
    }

    /// Calls the host's routine at `address`, or returns `None` if there is no such routine.
    pub(super) fn call_routine(
        &mut self,
        address: u16,
        io: &mut dyn Io,
    ) -> Option<Result<(), Halt>> {
        self.make_implicit_array();
        let Engine {
            control: ControlState { pending_call, .. },
            language,
            machine,
            console,
            host,
            ..
        } = self;
        let (_, closure) = host.routines.iter_mut().find(|it| it.0 == address)?;
        let result = closure(&mut Call {
            language,
            word: None,
            arguments: &[],
            pending_call,
            machine,
            console,
            io,
            exact: None,
        });
        Some(
            result
                .map(|_| self.control.pending_call.times = 0)
                .map_err(|error| self.unanswered(error)),
        )
    }

    #[cold]
    fn unanswered(&mut self, error: WordError) -> Halt {
        match error {
            WordError::NotYet => {
                self.control.pending_call.times = self.control.pending_call.times.saturating_add(1);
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
