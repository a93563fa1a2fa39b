//! Steve Toner's Toy BASIC.

mod commands;
mod input;
mod messages;
mod records;
mod words;

use super::{
    allison,
    family::{STEP, THEN, TIGHT_RELATIONS, TO},
};
use crate::{
    base::{kind::SyntaxKind, numbers::NumberKind},
    devices::console::Terminal,
    spec::rules::{
        Arrays, Grammar, Labels, Lists, Literals, Loops, Operators, Original, Printing, Prompt,
        Rules, Running, Signs, Spacing, Strings,
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "toy",
    seniority: 1,
    grammar: Grammar {
        statements: words::STATEMENTS,
        functions: words::FUNCTIONS,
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
        then_takes_line: true,
        then_takes_statement: false,
        computed_jumps: false,
        arrays: Some(Arrays {
            first_subscript: 1,
            dimensions: 1,
            constant_size: Some(126),
            touching_parenthesis: false,
            c_dim: "dim",
        }),
        loops: Some(Loops { deepest: 15, paired_in_text: true, named: None }),
        strings: Strings::DOUBLE_QUOTED,
        printing: Printing::LOOSE,
        ..allison::GRAMMAR
    },
    labels: Labels { highest: 9999, digits: 4, ..allison::LABELS },
    running: Running { numbers: NumberKind::Checked, gosub_limit: 16, ..allison::RUNNING },
    reading: input::READING,
    terminal: Terminal { semicolon_blanks: 1, margin: Some(80), wraps: true, ..allison::TERMINAL },
    lists: Lists { canonical: true, ..allison::LISTS },
    original: Original {
        bytes: Some(records::MEMORY),
        line_bytes: Some(records::line_bytes),
        line_width: Some(80),
        capitals_only: true,
        ..Original::UNKNOWN
    },
    memory: None,
    messages: messages::MESSAGES,
    prompt: Some(Prompt {
        text: "*",
        intercept: commands::command,
        direct: Some(&[SyntaxKind::LetKw, SyntaxKind::PrintKw, SyntaxKind::WordKw]),
        conclude: commands::conclude,
        keeps_calls: true,
        ..allison::PROMPT
    }),
    c_runtime: include_str!("toy/runtime.c"),
};
