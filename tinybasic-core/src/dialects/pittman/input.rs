//! Pittman's line editing and INPUT. Answers are expressions, and unused answers stay in the line
//! buffer for the next INPUT.

use std::collections::VecDeque;

use super::line_buffer::{LineBuffer, Progress};
use crate::{
    base::{
        fault::{Cause, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        syntax_error::SyntaxErrorKind,
        variable::Variable,
    },
    devices::io::Io,
    dialects::family::warn_of_cut,
    spec::{
        rules::InputHooks,
        runtime::{BuiltinResult, ReplContext, Runtime},
    },
    syntax::lexer::is_blank,
};

pub(super) const LINE_WIDTH: usize = 72;
const RUB_OUT: char = '_';
const CANCEL: char = '\u{18}';

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |_, _| Ok(()),
    value: |runtime| next_expression(runtime, None),
    c_begin: "",
    c_value: "input_expression()",
    asks_again: false,
};

/// Applies Pittman's editing keys. Returns the line, and whether it was cancelled with keystrokes
/// left over.
pub(super) fn teletype_line(keys: &mut VecDeque<char>, io: &mut dyn Io) -> (String, bool) {
    let (mut line, mut is_cut) = (Vec::new(), false);
    while let Some(key) = keys.pop_front() {
        match key {
            RUB_OUT if line.pop().is_some() => {}
            RUB_OUT | CANCEL => return (String::new(), true),
            '\0' | '\u{13}' | '\u{7f}' => {}
            _ if line.len() < LINE_WIDTH => line.push(key),
            _ => is_cut |= !is_blank(key),
        }
    }
    if is_cut {
        warn_of_cut(&line, io);
    }
    (line.into_iter().collect(), false)
}

pub(super) fn keep_typed_line(repl: &mut dyn ReplContext, line: &str) -> Result<bool, Halt> {
    let buffer = LineBuffer::of(repl.runtime());
    buffer.fill(line);
    buffer.progress = Progress::Unstarted;
    Ok(false)
}

/// Runs one step of a direct-mode INPUT. Variables and answers share the line, so `INPUT A,5,B,6`
/// sets A to 5 and B to 6.
pub(super) fn typed_input(runtime: &mut dyn Runtime, column: usize) -> Result<BuiltinResult, Halt> {
    let error =
        |kind| Halt::Cause(Cause { kind: FaultKind::Syntax(kind), within: SyntaxKind::InputKw });
    let buffer = LineBuffer::of(runtime);
    match buffer.progress {
        Progress::Unstarted => buffer.seek(column),
        Progress::Stored if buffer.rest().starts_with(b",") => buffer.advance(1),
        Progress::Stored if buffer.rest().is_empty() => return Ok(BuiltinResult::Next),
        Progress::Stored => return Err(error(SyntaxErrorKind::TrailingText)),
        Progress::Awaits(name) => {
            let done = next_expression(runtime, Some(name))?;
            LineBuffer::of(runtime).progress = Progress::Stored;
            return Ok(done);
        }
    }
    let name = buffer.rest().first().and_then(|&byte| Variable::new(byte.into()));
    buffer.progress = Progress::Awaits(name.ok_or(error(SyntaxErrorKind::ExpectedVariable))?);
    buffer.advance(1);
    Err(Halt::Again)
}

fn next_expression(
    runtime: &mut dyn Runtime,
    into: Option<Variable>,
) -> Result<BuiltinResult, Halt> {
    LineBuffer::of(runtime).advance(0);
    if LineBuffer::of(runtime).rest().is_empty() {
        let (console, io) = runtime.terminal();
        let (line, buffer) = (console.ask(io, "? ")?, LineBuffer::of(runtime));
        buffer.fill(&line);
        buffer.seek(0);
        if buffer.rest().is_empty() {
            return Err(Halt::Again);
        }
    }
    let buffer = LineBuffer::of(runtime);
    buffer.skip_comma();
    let ascii = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
    let text: String = buffer.rest().iter().map(ascii).collect();
    let (length, done) = runtime.evaluate(&text, into);
    LineBuffer::of(runtime).advance(length);
    Ok(done)
}
