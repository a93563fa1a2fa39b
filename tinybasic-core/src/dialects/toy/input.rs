//! One line holds all of an INPUT's values, or is asked for again. The console's `carry` says
//! whether the last line was refused.

use crate::{
    base::halt::Halt,
    dialects::numbers::{exact, signed_digits},
    spec::{
        rules::InputHooks,
        runtime::{BuiltinResult, Runtime},
    },
};

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin,
    value: |runtime| Ok(BuiltinResult::Value(runtime.terminal().0.values.pop_front().unwrap_or(0))),
    c_begin: "input_line({})",
    c_value: "input_from_list()",
    asks_again: false,
};

fn begin(runtime: &mut dyn Runtime, count: usize) -> Result<(), Halt> {
    let (console, io) = runtime.terminal();
    let line = console.ask(io, if console.carry { "\\?" } else { "?" })?;
    let fields = line.split(',').take(count);
    console.values = fields.map_while(|it| signed_digits(it, false)).map_while(exact).collect();
    console.carry = console.values.len() < count;
    if console.carry { Err(Halt::Again) } else { Ok(()) }
}
