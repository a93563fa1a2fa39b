//! NIBL's line editing, and its `INPUT A,B`, which takes all its expressions from one line.

use std::collections::VecDeque;

use crate::{
    base::{fault::FaultKind, halt::Halt, syntax_error::SyntaxErrorKind},
    devices::{console::ValueList, io::Io},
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
        console.answer = Some(Box::new(ValueList::new(&console.ask(io, "? ")?)));
        Ok(())
    },
    value,
    c_begin: "read_answers()",
    c_value: "next_answer()",
    asks_again: false,
};

fn value(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let list = answer(runtime);
    let comma = usize::from(list.needs_comma);
    if list.needs_comma && !list.rest().starts_with(',') {
        return Err(FaultKind::BadInput(SyntaxErrorKind::ExpectedComma).into());
    }
    let text = list.rest()[comma..].to_owned();
    let ((length, done), list) = (runtime.evaluate(&text, None), answer(runtime));
    (list.used, list.needs_comma) = (list.used + comma + length, true);
    Ok(done)
}

fn answer(runtime: &mut dyn Runtime) -> &mut ValueList {
    runtime.terminal().0.answer.get_or_insert_default()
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
