//! Steve Toner's Toy BASIC.

mod builtins;
mod commands;
pub(crate) mod flash;
mod input;
mod messages;
mod records;

pub(crate) use self::input::State;
use super::{
    allison,
    family::{STEP, THEN, TIGHT_RELATIONS, TO},
};
use crate::{
    base::{kind::SyntaxKind, numbers::NumberKind},
    devices::console::{Margin, TerminalRules},
    spec::rules::{
        AfterThen, Arrays, Execution, Generation, Grammar, InputSyntax, Labels, Lineage,
        ListFormat, Literals, LoopKind, Loops, Operators, OriginalMachine, PrintSyntax, ReplRules,
        Rules, Signs, Spacing, Strings,
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "toy",
    description: "Steve Toner's Toy BASIC (2017), written for a single-chip computer. It has \
        whole numbers, loops, arrays and DATA, with one statement to a line. Its prompt \
        can SAVE and LOAD.",
    lineage: Lineage { generation: Generation::First, is_extension: false },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        functions: builtins::FUNCTIONS,
        clauses: &[THEN, TO, STEP],
        checked_when_run: false,
        spacing: Spacing::PLAIN,
        operators: Operators {
            relations: TIGHT_RELATIONS.split_at(1).1,
            signs: Signs::Anywhere,
            power: true,
            ..allison::OPERATORS
        },
        literals: Literals::SIGNED,
        optional_let: true,
        after_then: AfterThen::LineNumber,
        computed_jumps: false,
        arrays: Some(Arrays {
            first_subscript: 1,
            dimensions: 1,
            constant_size: Some(126),
            touching_parenthesis: false,
            c_dim: "dim",
        }),
        loops: Some(Loops { deepest: 15, kind: LoopKind::PairedInText }),
        strings: Strings::DOUBLE_QUOTED,
        print: PrintSyntax::LOOSE,
        input: InputSyntax::plain(input::INPUT_HOOKS),
        ..allison::GRAMMAR
    },
    labels: Labels { highest: 9999, digits: 4, ..allison::LABELS },
    execution: Execution { numbers: NumberKind::Checked, gosub_limit: 16, ..allison::EXECUTION },
    terminal: TerminalRules {
        semicolon_blanks: 1,
        margin: Some(Margin::Wrap(80)),
        ..allison::TERMINAL
    },
    lists: ListFormat { canonical: true, ..allison::LISTS },
    original: OriginalMachine {
        bytes: Some(records::MEMORY),
        line_bytes: Some(records::line_bytes),
        line_width: Some(80),
        capitals_only: true,
        can_type: |it| (' '..='_').contains(&it) && it != '\\',
        array_bytes: Some(|elements, _| 1 + 2 * elements),
        ..OriginalMachine::UNKNOWN
    },
    memory: None,
    messages: messages::MESSAGES,
    repl: Some(ReplRules {
        text: "*",
        intercept: commands::command,
        answered: commands::answered,
        intercepted: commands::help,
        direct: Some(&[SyntaxKind::LetKw, SyntaxKind::PrintKw, SyntaxKind::WordKw]),
        report_result: commands::report_result,
        keeps_calls: true,
        ..allison::REPL
    }),
};

pub(crate) const C_RUNTIME: &str = include_str!("toy/runtime.c");
