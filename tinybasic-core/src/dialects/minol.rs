//! Erik Mueller's MINOL 2.1, whose values are bytes.

mod input;
mod messages;
mod words;

use std::io;

use super::{
    allison,
    family::{THEN, relation, report_fault},
};
use crate::{
    base::{
        halt::Halt,
        kind::SyntaxKind::{self, Equal, Less, NotEqual},
        numbers::NumberKind,
        syntax_error::SyntaxErrorKind,
    },
    devices::console::Terminal,
    spec::{
        rules::{
            Asking, Cells, Conclusion, Grammar, Labels, Lines, Lists, Literals, Operators,
            Original, Printing, Prompt, Rules, Running, Signs, Spacing, Strings,
        },
        runtime::{Desk, Runtime},
    },
    syntax::lexer,
};

/// The cells in a row, and the rows.
const SIDE: usize = 256;

pub(crate) static RULES: Rules = Rules {
    name: "minol",
    seniority: 2,
    grammar: Grammar {
        statements: words::STATEMENTS,
        functions: &[words::RANDOM],
        clauses: &[THEN.spelt(";")],
        spacing: Spacing {
            inside_keywords: true,
            inside_numbers: true,
            dropped: true,
            ..Spacing::PLAIN
        },
        lines: Lines {
            separator: Some((SyntaxKind::Colon, ":")),
            guards_one: true,
            ..Lines::SINGLE
        },
        operators: Operators {
            relations: &[relation("=", Equal), relation("#", NotEqual), relation("<", Less)],
            signs: Signs::Nowhere,
            precedence: false,
            ..allison::OPERATORS
        },
        literals: Literals {
            digits_read: Some(DIGITS_READ),
            coded: Some(character),
            ..Literals::WRAPPING
        },
        strings: Strings::DOUBLE_QUOTED,
        printing: Printing { items: &[words::PRINT_STRING], ..Printing::LOOSE },
        asking: Asking { items: &[input::STRING], ..Asking::PLAIN },
        optional_let: true,
        cells: Some(Cells {
            mark: None,
            rows: |_| SIDE,
            highest: -1,
            columns: Some(SIDE),
            usage: "(high,low)",
            help: "The byte at the address 256*high+low.",
            c_cell: "cell",
        }),
        reword: messages::reword,
        ..allison::GRAMMAR
    },
    labels: Labels { highest: 254, ..allison::LABELS },
    running: Running {
        numbers: NumberKind::Bytes,
        jump_to_zero: Some(&words::REPEAT),
        ..allison::RUNNING
    },
    reading: input::READING,
    terminal: Terminal {
        zone: 0,
        pads_numbers: true,
        break_before_message: true,
        ..allison::TERMINAL
    },
    lists: Lists { adds_words: false, line_overhead: 2, ..allison::LISTS },
    original: Original {
        bytes: Some(32767),
        is_enforced: true,
        line_width: Some(input::LINE_WIDTH),
        ..Original::UNKNOWN
    },
    memory: None,
    messages: messages::MESSAGES,
    prompt: Some(Prompt { text: "]", intercept: refuse_line, conclude, ..allison::PROMPT }),
    c_runtime: include_str!("minol/runtime.c"),
};

const DIGITS_READ: usize = 3;

/// `'c'`. Blanks are dropped in there too, but for those after a `"`.
fn character(text: &str) -> Option<(usize, i16)> {
    let at = 1 + lexer::blanks(text.strip_prefix('\'')?);
    let code = *text.as_bytes().get(at).filter(|it| it.is_ascii())?;
    let close = at + 1 + if code == b'"' { 0 } else { lexer::blanks(&text[at + 1..]) };
    text[close..].starts_with('\'').then_some((close + 1, code.into()))
}

fn refuse_line(_: &mut dyn Desk, line: &str) -> Result<bool, Halt> {
    match input::within_width(lexer::squeezed(line))?.is_empty() {
        true => Err(Halt::Cause(SyntaxErrorKind::ExpectedStatement.into())),
        false => Ok(false),
    }
}

fn conclude(runtime: &mut dyn Runtime, conclusion: Conclusion) -> io::Result<()> {
    let Conclusion::Ran { .. } = conclusion else { return report_fault(runtime, conclusion) };
    let (console, io) = runtime.terminal();
    console.newline(io)
}
