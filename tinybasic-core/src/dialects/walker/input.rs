//! INPUT picks digits from a stream of characters, with no prompt. The console's `carry` says
//! whether the last character was a minus sign.

use crate::{
    base::{fault::FaultKind, halt::Halt},
    dialects::numbers::exact,
    spec::{
        rules::InputHooks,
        runtime::{BuiltinResult, Runtime},
    },
    syntax::Digits,
};

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |runtime, _| {
        runtime.terminal().0.carry = false;
        Ok(())
    },
    value,
    c_begin: "after_minus = 0",
    c_value: "input_from_stream()",
    asks_again: false,
};

fn value(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let (console, io) = runtime.terminal();
    let (mut digits, mut negative) = (String::new(), console.carry);
    loop {
        let character = console.character(io)?;
        console.carry = character == Some('-');
        match character {
            Some(digit @ '0'..='9') => digits.push(digit),
            None if digits.is_empty() => return Err(Halt::Again),
            _ if digits.is_empty() => negative = console.carry,
            _ => break,
        }
    }
    Ok(BuiltinResult::Value(exact((negative, Digits::of(&digits))).ok_or(FaultKind::Overflow)?))
}
