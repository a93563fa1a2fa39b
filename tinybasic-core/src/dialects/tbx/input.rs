//! TBX's `IN A,B` prompts for each value. A blank or a line end finishes the value.

use crate::{
    base::{fault::FaultKind, halt::Halt},
    dialects::answers::wrapped,
    spec::{
        rules::InputHooks,
        runtime::{BuiltinResult, Runtime},
    },
    syntax::{Digits, lexer::is_blank},
};

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |_, _| Ok(()),
    value,
    c_begin: "",
    c_value: "input_word()",
    asks_again: false,
};

fn value(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let (console, io) = runtime.terminal();
    console.show_prompt(io, "? ")?;
    let text = console.waiting_text(io)?;
    let keys = std::iter::from_fn(|| text.pop_front());
    let word: String =
        keys.skip_while(|&it| is_blank(it)).take_while(|&it| !is_blank(it)).collect();
    if word.is_empty() {
        console.drop_waiting_text();
        return Err(Halt::Again);
    }
    console.answered();
    let unsigned = word.strip_prefix('-').unwrap_or(&word);
    let digits =
        Digits::of(unsigned.split(|it: char| !it.is_ascii_digit()).next().unwrap_or_default());
    if digits.saturated > u16::MAX.into() {
        return Err(FaultKind::Overflow.into());
    }
    Ok(BuiltinResult::Value(wrapped((word.starts_with('-'), digits))))
}
