//! Damian Gareth Walker's tinybasic.

mod input;
mod messages;

pub(crate) use self::input::State;
use super::{
    allison,
    family::{END, GOSUB, GOTO, IF, INPUT, LET, PRINT, REM, RETURN, TIGHT_RELATIONS},
};
use crate::{
    base::numbers::NumberKind,
    devices::console::TerminalRules,
    spec::{
        builtin::Builtins,
        rules::{
            Execution, Generation, Grammar, InputSyntax, Labels, Lineage, Lines, Literals,
            Operators, OriginalMachine, Rules, Signs, Spacing, Strings,
        },
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "walker",
    description: "Damian Gareth Walker's tinybasic 1.0.4, a modern take on the first design. It \
        has whole numbers and nine statements. Line numbers are optional, and there is \
        no prompt.",
    lineage: Lineage { generation: Generation::First, is_extension: false },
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
        input: InputSyntax::plain(input::INPUT_HOOKS),
        ..allison::GRAMMAR
    },
    labels: Labels { sorted: false, ..allison::LABELS },
    execution: Execution {
        numbers: NumberKind::Checked,
        gosub_limit: 64,
        checks_gosub_depth_first: true,
        compiled_gosubs_are_unlimited: true,
        ..allison::EXECUTION
    },
    terminal: TerminalRules { zone: 0, ..allison::TERMINAL },
    lists: allison::LISTS,
    original: OriginalMachine::UNKNOWN,
    memory: None,
    messages: messages::MESSAGES,
    repl: None,
};

pub(crate) const C_RUNTIME: &str = include_str!("walker/runtime.c");

const STATEMENTS: Builtins = &[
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
