//! Level I's INPUT, INPUT# and READ. All three parse expressions and strings from a line of text.

use super::{State, strings};
use crate::{
    base::{
        fault::FaultKind,
        halt::Halt,
        kind::SyntaxKind::{InputKw, ReadKw},
        real::{self, Real},
        syntax_error::SyntaxErrorKind,
    },
    devices::console::ValueList,
    dialects::family::shared,
    spec::{
        builtin::{Arguments, Builtin, CCode, Effects, Run, Trailing},
        runtime::{BuiltinResult, Runtime},
    },
    syntax::lexer,
};

/// READ's place in the DATA lines.
#[derive(Clone, Default)]
pub(super) struct DataCursor {
    /// The DATA line that READ is working through.
    line: ValueList,
    lines_read: usize,
}

pub(super) const INPUT: Builtin = Builtin {
    rest: Trailing::CheckedAfter,
    fault: Some(FaultKind::EndOfInput),
    effects: Effects::DIFFERING,
    run: Run::Slow(|runtime, _| {
        let prompt = format!("{}?", runtime.text(0).unwrap_or_default());
        let (console, io) = runtime.terminal();
        let line = console.ask(io, &prompt)?;
        take_from_line(runtime, &line, true);
        Ok(BuiltinResult::Next)
    }),
    c: CCode::of("(void)setjmp(question); ask({})"),
    ..shared(
        "INPUT",
        InputKw,
        " \"prompt\";variable,...",
        "Reads one line, which has an expression or a string for each variable. The prompt may be left out.",
    )
};

pub(super) const READ: Builtin = Builtin {
    rest: Trailing::CheckedAfter,
    run: Run::Slow(|runtime, _| {
        runtime.ask_again_on_fault(false);
        runtime.terminal().0.answer = None;
        Ok(BuiltinResult::Next)
    }),
    c: CCode::of("begin_read()"),
    ..shared("READ", ReadKw, " variable,...", "Takes the next values from the DATA lines.")
};

pub(super) const RESTORE: Builtin = Builtin {
    spelling: "RESTORE",
    rest: Trailing::CheckedAfter,
    help: "Makes READ start again from the first DATA line.",
    example: "10 DATA 42\n20 READ A:RESTORE:READ B\n30 PRINT A,B",
    run: Run::Slow(|runtime, _| {
        State::of(runtime).data = DataCursor::default();
        Ok(BuiltinResult::Next)
    }),
    c: CCode::of("restore()"),
    ..Builtin::STATEMENT
};

pub(super) static NUMBER: Builtin = Builtin {
    spelling: "next number",
    arguments: Arguments::None,
    fault: Some(FaultKind::OutOfData),
    run: Run::Slow(|runtime, _| number(runtime)),
    c: CCode::of("read_number()"),
    ..Builtin::FUNCTION
};

/// `A$` or `B$` as a target of INPUT or READ.
pub(super) const fn string_target(index: usize) -> Builtin<'static> {
    Builtin {
        has_short_forms: false,
        fault: Some(FaultKind::OutOfData),
        run: Run::Slow(|runtime, index| {
            string(runtime).map(|value| strings::store(runtime, index[0], value))
        }),
        c: CCode::of("read_string({})"),
        ..strings::print(index)
    }
}

pub(super) fn take_from_line(runtime: &mut dyn Runtime, line: &str, asks_again: bool) {
    runtime.ask_again_on_fault(asks_again);
    runtime.terminal().0.answer = Some(Box::new(ValueList::new(line)));
}

fn string(runtime: &mut dyn Runtime) -> Result<String, Halt> {
    let source = next_value(runtime)?;
    let (length, value) = strings::unquoted(source.rest());
    source.used += length;
    Ok(value)
}

fn number(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let source = next_value(runtime)?;
    if let Some((length, value)) = plain_number(source.rest()) {
        source.used += length;
        return Ok(BuiltinResult::Real(value));
    }

    let text = source.rest().to_owned();
    let (length, done) = runtime.evaluate(&text, None);
    current_list(runtime).used += length;
    Ok(done)
}

/// Parses a value that is only a number, which avoids compiling an expression. Returns the bytes
/// consumed and the value.
fn plain_number(text: &str) -> Option<(usize, Real)> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (literal, rest) = digits.split_at(real::literal_length(digits)?);
    let value = Real::read(literal).filter(|_| {
        matches!(rest.trim_start_matches(lexer::is_blank).bytes().next(), None | Some(b','))
    })?;
    Some((text.len() - rest.len(), if text.starts_with('-') { value.negated() } else { value }))
}

/// Advances the current list to its next value, moving on to the next DATA line if needed.
fn next_value(runtime: &mut dyn Runtime) -> Result<&mut ValueList, Halt> {
    pass_blanks(current_list(runtime));
    if reads_data(runtime) && current_list(runtime).rest().is_empty() {
        let index = State::of(runtime).data.lines_read;
        let line = ValueList::new(runtime.data_line(index).ok_or(FaultKind::OutOfData)?);
        State::of(runtime).data = DataCursor { line, lines_read: index + 1 };
    }
    let list = current_list(runtime);
    if std::mem::replace(&mut list.needs_comma, true) {
        if !list.rest().starts_with(',') {
            return Err(FaultKind::BadInput(SyntaxErrorKind::ExpectedComma).into());
        }
        list.used += 1;
        pass_blanks(list);
    }
    Ok(list)
}

/// Whether the running statement is a READ, and not an INPUT.
fn reads_data(runtime: &mut dyn Runtime) -> bool {
    runtime.terminal().0.answer.is_none()
}

/// The line that the running INPUT or READ takes its values from.
fn current_list(runtime: &mut dyn Runtime) -> &mut ValueList {
    match reads_data(runtime) {
        true => &mut State::of(runtime).data.line,
        false => runtime.terminal().0.answer.get_or_insert_default(),
    }
}

fn pass_blanks(list: &mut ValueList) {
    list.used += lexer::blanks(list.rest());
}
