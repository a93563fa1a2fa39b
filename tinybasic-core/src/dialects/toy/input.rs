//! Toy's `INPUT A,B` takes all its values from one line, or asks for the whole line again.

use crate::{
    base::halt::Halt,
    dialects::{
        answers::{exact, signed_digits},
        family::own_state,
    },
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

#[derive(Clone, Default)]
pub(crate) struct State {
    /// Whether the last answer had too few values, so that the next prompt is `\?`.
    was_refused: bool,
}

/// Forgets an INPUT that a break has cut short.
pub(super) fn abandon(runtime: &mut dyn Runtime) {
    own_state::<State>(runtime).was_refused = false;
}

fn begin(runtime: &mut dyn Runtime, count: usize) -> Result<(), Halt> {
    let prompt = if own_state::<State>(runtime).was_refused { "\\?" } else { "?" };
    let (console, io) = runtime.terminal();
    let line = console.ask(io, prompt)?;
    let fields = line.split(',').take(count);
    console.values = fields.map_while(|it| signed_digits(it, false)).map_while(exact).collect();
    let is_refused = console.values.len() < count;
    own_state::<State>(runtime).was_refused = is_refused;
    if is_refused { Err(Halt::Again) } else { Ok(()) }
}
