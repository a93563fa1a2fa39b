//! Erik Mueller's MINOL 2.1, whose values are bytes.

mod builtins;
mod input;
mod messages;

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
    devices::console::TerminalRules,
    spec::{
        rules::{
            Execution, Generation, Grammar, ImplicitArray, InputSyntax, Labels, LineResult,
            Lineage, Lines, ListFormat, Literals, Operators, OriginalMachine, PrintSyntax,
            ReplRules, Rules, Signs, Spacing, Strings,
        },
        runtime::{ReplContext, Runtime},
    },
    syntax::lexer,
};

/// MINOL's memory, `(H,L)`, is an array of this many rows and columns.
const SIDE: usize = 256;

pub(crate) static RULES: Rules = Rules {
    name: "minol",
    description: "Erik Mueller's MINOL (1976), the smallest dialect. Numbers run from 0 to 255, \
        and arithmetic goes strictly from left to right. It has no loops and no GOSUB.",
    lineage: Lineage { generation: Generation::Second, is_extension: false },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        functions: &[builtins::RANDOM],
        clauses: &[THEN.spelt(";")],
        spacing: Spacing {
            inside_keywords: true,
            inside_numbers: true,
            dropped: true,
            ..Spacing::PLAIN
        },
        lines: Lines {
            separator: Some((SyntaxKind::Colon, ":")),
            if_guards_one_statement: true,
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
        print: PrintSyntax { items: &[builtins::PRINT_STRING], ..PrintSyntax::LOOSE },
        input: InputSyntax { items: &[input::STRING], ..InputSyntax::plain(input::INPUT_HOOKS) },
        optional_let: true,
        implicit_array: Some(ImplicitArray {
            mark: None,
            rows: |_| SIDE,
            highest: -1,
            columns: Some(SIDE),
            is_memory: true,
            usage: "(high,low)",
            help: "The byte at the address 256*high+low.",
            example: "10 LET (1,0)=42\n20 PR (1,0)",
            c_cell: "cell",
        }),
        reword: messages::reword,
        ..allison::GRAMMAR
    },
    labels: Labels { highest: 254, ..allison::LABELS },
    execution: Execution {
        numbers: NumberKind::Bytes,
        jump_to_zero: Some(&builtins::REPEAT),
        ..allison::EXECUTION
    },
    terminal: TerminalRules {
        zone: 0,
        pads_numbers: true,
        break_before_message: true,
        ..allison::TERMINAL
    },
    lists: ListFormat { adds_words: false, line_overhead: 2, ..allison::LISTS },
    original: OriginalMachine {
        bytes: Some(32767),
        is_enforced: true,
        line_width: Some(input::LINE_WIDTH),
        ..OriginalMachine::UNKNOWN
    },
    memory: None,
    messages: messages::MESSAGES,
    repl: Some(ReplRules { text: "]", intercept: refuse_line, report_result, ..allison::REPL }),
};

pub(crate) const C_RUNTIME: &str = include_str!("minol/runtime.c");

const DIGITS_READ: usize = 3;

/// Parses a character constant, `'A'`, into its length and code. Blanks around the character are
/// skipped, except after `"`.
fn character(text: &str) -> Option<(usize, i16)> {
    let at = 1 + lexer::blanks(text.strip_prefix('\'')?);
    let code = *text.as_bytes().get(at).filter(|it| it.is_ascii())?;
    let close = at + 1 + if code == b'"' { 0 } else { lexer::blanks(&text[at + 1..]) };
    text[close..].starts_with('\'').then_some((close + 1, code.into()))
}

fn refuse_line(_: &mut dyn ReplContext, line: &str) -> Result<bool, Halt> {
    match input::within_width(lexer::squeezed(line))?.is_empty() {
        true => Err(Halt::Cause(SyntaxErrorKind::ExpectedStatement.into())),
        false => Ok(false),
    }
}

fn report_result(runtime: &mut dyn Runtime, result: LineResult) -> io::Result<()> {
    let LineResult::Ran { .. } = result else { return report_fault(runtime, result) };
    let (console, io) = runtime.terminal();
    console.newline(io)
}
