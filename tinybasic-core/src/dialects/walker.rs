//! Damian Gareth Walker's tinybasic.

mod input;
mod messages;

use super::{
    allison,
    family::{END, GOSUB, GOTO, IF, INPUT, LET, PRINT, REM, RETURN, TIGHT_RELATIONS},
};
use crate::{
    base::numbers::NumberKind,
    devices::console::Terminal,
    spec::rules::{
        Grammar, Labels, Lines, Literals, Operators, Original, Rules, Running, Signs, Spacing,
        Strings, Words,
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "walker",
    seniority: 1,
    grammar: Grammar {
        statements: STATEMENTS,
        checked_when_run: false,
        spacing: Spacing { whole_words: true, lone_variables: true, ..Spacing::PLAIN },
        lines: Lines { free_comments: true, ..Lines::SINGLE },
        operators: Operators {
            relations: TIGHT_RELATIONS,
            signs: Signs::OnePerOperand,
            ..allison::OPERATORS
        },
        literals: Literals::SIGNED,
        strings: Strings { escapes: true, ..Strings::DOUBLE_QUOTED },
        ..allison::GRAMMAR
    },
    labels: Labels { sorted: false, ..allison::LABELS },
    running: Running {
        numbers: NumberKind::Checked,
        gosub_limit: 64,
        gosub_depth_first: true,
        ..allison::RUNNING
    },
    reading: input::READING,
    terminal: Terminal { zone: 0, ..allison::TERMINAL },
    lists: allison::LISTS,
    original: Original::UNKNOWN,
    memory: None,
    messages: messages::MESSAGES,
    prompt: None,
    c_runtime: include_str!("walker/runtime.c"),
};

const STATEMENTS: Words = &[
    LET,
    IF,
    PRINT.with_help("Prints strings and numbers. A comma puts nothing between items."),
    GOTO,
    GOSUB.with_help("Calls the subroutine at that line. Up to 64 calls may be open."),
    RETURN,
    INPUT.with_help(
        "Reads the next numbers in the input, with no prompt. Anything else is skipped.",
    ),
    END,
    REM,
];
