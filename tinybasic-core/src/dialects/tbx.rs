//! Dick Whipple and John Arnold's Tiny BASIC Extended.

mod builtins;
mod input;
mod messages;

use super::{allison, family::TO};
use crate::{
    base::{halt::Halt, kind::SyntaxKind, syntax_error::SyntaxErrorKind},
    devices::console::TerminalRules,
    spec::{
        dialect::Dialect,
        rules::{
            Arrays, Generation, Grammar, InputSyntax, Labels, Lineage, Lines, ListFormat, Literals,
            LoopKind, Loops, OriginalMachine, PrintSyntax, ReplRules, Rules, Spacing, Strings,
        },
        runtime::ReplContext,
    },
};

const LINE_WIDTH: usize = 72;

pub(crate) static RULES: Rules = Rules {
    name: "tbx",
    description: "Dick Whipple and John Arnold's Tiny BASIC Extended (1976). It has whole numbers, \
        loops and arrays. Its keywords are short, such as PR and IN, and $ separates \
        statements.",
    lineage: Lineage { generation: Generation::First, is_extension: false },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        functions: builtins::FUNCTIONS,

        clauses: &[TO],
        spacing: Spacing { whole_operands: true, ..Spacing::PLAIN },
        literals: Literals { largest: 65535, ..Literals::WRAPPING },
        arrays: Some(Arrays {
            first_subscript: 0,
            dimensions: 2,
            constant_size: None,
            touching_parenthesis: true,
            c_dim: "dim_in_memory",
        }),
        loops: Some(Loops { deepest: 255, kind: LoopKind::Innermost }),
        strings: Strings::DOUBLE_QUOTED,
        print: PrintSyntax { items: builtins::PRINT_ITEMS, ..PrintSyntax::LOOSE },
        lines: Lines { separator: Some((SyntaxKind::Dollar, "$")), ..Lines::SINGLE },
        input: InputSyntax::plain(input::INPUT_HOOKS),
        ..allison::GRAMMAR
    },
    labels: Labels { highest: 65535, unsigned_targets: true, digits: 5, ..allison::LABELS },
    execution: allison::EXECUTION,
    terminal: TerminalRules {
        zone: 15,
        semicolon_blanks: 1,
        break_before_message: true,
        drops_type_ahead: true,
        ..allison::TERMINAL
    },
    // A stored line has a length byte, besides its label and carriage return.
    lists: ListFormat {
        keeps_indent: true,
        around_label: ["", ""],
        line_overhead: 4,
        before: "\n",
        ..allison::LISTS
    },
    original: OriginalMachine {
        bytes: Some(32767),
        is_enforced: true,
        array_bytes: Some(|rows, columns| 2 * rows * columns.unwrap_or(1) + 2),
        line_width: Some(LINE_WIDTH),
        ..OriginalMachine::UNKNOWN
    },
    memory: None,
    messages: messages::MESSAGES,
    repl: Some(ReplRules { text: ":", intercept: refuse_long_line, ..allison::REPL }),
};

pub(crate) const C_RUNTIME: &str = include_str!("tbx/runtime.c");

fn refuse_long_line(_: &mut dyn ReplContext, line: &str) -> Result<bool, Halt> {
    if line.chars().count() <= LINE_WIDTH {
        return Ok(false);
    }
    let fault = Dialect::Tbx.fault(SyntaxErrorKind::LineTooLong);
    Err(fault.explained(format!("a typed line has at most {LINE_WIDTH} characters")).into())
}
