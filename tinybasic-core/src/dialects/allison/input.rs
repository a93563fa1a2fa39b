//! Allison's `INPUT A,B` reads lines of comma-separated numbers until every variable has a value.

use crate::{
    base::halt::Halt,
    devices::{console::Console, io::Io},
    dialects::answers::{signed_digits, wrapped},
    spec::{rules::InputHooks, runtime::BuiltinResult},
};

pub(crate) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |runtime, _| {
        runtime.terminal().0.values.clear();
        Ok(())
    },
    value: |runtime| {
        let (console, io) = runtime.terminal();
        next_value(console, io).map(BuiltinResult::Value)
    },
    c_begin: "typed.used = typed.count",
    c_value: "input_from_list()",
    asks_again: false,
};

pub(crate) fn next_value(console: &mut Console, io: &mut dyn Io) -> Result<i32, Halt> {
    if console.values.is_empty() {
        let line = console.ask(io, "? ")?;
        let values = line.split(',').map(|field| signed_digits(field, true).map(wrapped));
        console.values = values.collect::<Option<_>>().unwrap_or_default();
    }
    console.values.pop_front().ok_or(Halt::Again)
}
