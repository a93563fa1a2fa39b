//! NIBL's line editing, and its `INPUT A,B`, which takes all its expressions from one line.

use std::collections::VecDeque;

use super::State;
use crate::{
    base::{fault::FaultKind, halt::Halt, syntax_error::SyntaxErrorKind},
    devices::io::Io,
    dialects::family::warn_of_cut,
    spec::{
        rules::InputHooks,
        runtime::{BuiltinResult, Runtime},
    },
    syntax::lexer::is_blank,
};

pub(super) const LINE_WIDTH: usize = 72;

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |runtime, _| {
        let (console, io) = runtime.terminal();
        let (line, state) = (console.ask(io, "? ")?, State::of(runtime));
        (state.answers, state.needs_comma) = (line, false);
        Ok(())
    },
    value,
    c_begin: "read_answers()",
    c_value: "next_answer()",
    asks_again: false,
};

fn value(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let state = State::of(runtime);
    let text = match state.needs_comma {
        true => state
            .answers
            .strip_prefix(',')
            .ok_or(FaultKind::BadInput(SyntaxErrorKind::ExpectedComma))?,
        false => &state.answers,
    };
    let text = text.to_owned();
    let ((length, done), state) = (runtime.evaluate(&text, None), State::of(runtime));
    (state.answers, state.needs_comma) = (text[length..].into(), true);
    Ok(done)
}

/// Applies NIBL's editing keys: `_` and backspace erase a character, and Ctrl-U erases the line.
pub(super) fn edited_line(keys: &mut VecDeque<char>, io: &mut dyn Io) -> (String, bool) {
    let (mut line, mut is_cut) = (Vec::new(), false);
    for key in keys.drain(..) {
        match key {
            '_' | '\u{8}' => _ = line.pop(),
            '\u{15}' => (line, is_cut) = (Vec::new(), false),
            _ if line.len() < LINE_WIDTH => line.push(key),
            _ => is_cut |= !is_blank(key),
        }
    }
    if is_cut {
        warn_of_cut(&line, io);
    }
    (line.into_iter().collect(), false)
}
