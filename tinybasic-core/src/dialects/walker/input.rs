//! Walker's `INPUT A,B` picks runs of digits from a stream of characters, with no prompt.

use crate::{
    base::{fault::FaultKind, halt::Halt},
    dialects::{answers::exact, family::own_state},
    spec::{
        rules::InputHooks,
        runtime::{BuiltinResult, Runtime},
    },
    syntax::Digits,
};

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |runtime, _| {
        own_state::<State>(runtime).is_after_minus = false;
        Ok(())
    },
    value,
    c_begin: "after_minus = 0",
    c_value: "input_from_stream()",
    asks_again: false,
};

#[derive(Clone, Default)]
pub(crate) struct State {
    /// Whether the last character read was `-`. The answer `1-2` gives 1 and -2.
    is_after_minus: bool,
}

fn value(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let (mut digits, mut negative) = (String::new(), own_state::<State>(runtime).is_after_minus);
    loop {
        let (console, io) = runtime.terminal();
        let character = console.character(io)?;
        let is_minus = character == Some('-');
        own_state::<State>(runtime).is_after_minus = is_minus;
        match character {
            Some(digit @ '0'..='9') => digits.push(digit),
            None if digits.is_empty() => return Err(Halt::Again),
            _ if digits.is_empty() => negative = is_minus,
            _ => break,
        }
    }
    Ok(BuiltinResult::Value(exact((negative, Digits::of(&digits))).ok_or(FaultKind::Overflow)?))
}
