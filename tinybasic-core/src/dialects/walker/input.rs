//! INPUT picks digits from a stream of characters, with no prompt. The console's `carry` says
//! whether the last character was a minus sign.

use crate::{
    base::{fault::FaultKind, halt::Halt},
    dialects::numbers::exact,
    spec::{
        rules::Reading,
        runtime::{Done, Runtime},
    },
    syntax::Digits,
};

pub(super) const READING: Reading = Reading {
    begin: |runtime, _| {
        runtime.terminal().0.carry = false;
        Ok(())
    },
    value,
    c_begin: "after_minus = 0",
    c_value: "input_from_stream()",
    asks_again: false,
};

fn value(runtime: &mut dyn Runtime) -> Result<Done, Halt> {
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
    Ok(Done::Value(exact((negative, Digits::of(&digits))).ok_or(FaultKind::Overflow)?))
}
