//! Li-Chen Wang's Palo Alto Tiny BASIC, version 1.0.

pub(super) mod loops;
pub(super) mod messages;
mod words;

use std::io;

use super::{
    allison,
    family::{STEP, TO},
};
use crate::{
    base::{fault::FaultKind, halt::Halt, kind::SyntaxKind, numbers::NumberKind},
    devices::console::Terminal,
    spec::{
        rules::{
            Asking, Cells, Conclusion, Grammar, Labels, Lines, Lists, Literals, Operators,
            Original, Printing, Prompt, Reading, Rules, Running, Spacing, Strings, Zero,
        },
        runtime::{Done, Runtime},
    },
};

/// SIZE with no program. It must stay above 0.
const SIZE: usize = 32767;
const NUMBER_WIDTH: u8 = 6;

pub(crate) static RULES: Rules = Rules {
    name: "paloalto",
    seniority: 2,
    grammar: Grammar {
        statements: words::STATEMENTS,
        commands: words::COMMANDS,
        functions: words::FUNCTIONS,
        clauses: &[TO, STEP],
        spacing: Spacing { abbreviations: true, free_periods: true, ..Spacing::PLAIN },
        lines: Lines {
            separator: Some((SyntaxKind::Semicolon, ";")),
            empty_end: true,
            ..Lines::SINGLE
        },
        operators: Operators {
            relations: words::RELATIONS,
            relations_are_values: true,
            ..allison::OPERATORS
        },
        literals: Literals::POSITIVE,
        strings: Strings {
            may_stay_open: true,
            sign: Some(('_', "\r")),
            ..allison::GRAMMAR.strings
        },
        printing: Printing { items: words::PRINT_ITEMS, ..Printing::LOOSE },
        asking: Asking { prompts: true, ..Asking::PLAIN },
        optional_let: true,
        let_lists: true,
        cells: Some(Cells {
            mark: Some((SyntaxKind::At, "@")),
            rows: |free| (free + 1).div_euclid(2) + 1,
            columns: None,
            highest: i16::MAX,
            usage: "@(i)",
            help: "The one array. It needs no DIM, and its subscripts run from 0 to SIZE/2.",
            c_cell: "cell",
        }),
        loops: Some(loops::LOOPS),
        ..allison::GRAMMAR
    },
    labels: Labels { zero: Zero::Unlabelled, ..allison::LABELS },
    running: Running { numbers: NumberKind::CheckedBySize, first_seed: 1976, ..allison::RUNNING },
    reading: Reading {
        begin: |_, _| Ok(()),
        value: answer,
        c_begin: "read_answer()",
        c_value: "answer",
        asks_again: true,
    },
    terminal: Terminal { zone: 0, number_width: NUMBER_WIDTH, ..allison::TERMINAL },
    lists: Lists { label_width: 4, rounds_up: true, ..allison::LISTS },
    original: Original { bytes: Some(SIZE - 1), is_enforced: true, ..Original::UNKNOWN },
    memory: None,
    messages: messages::MESSAGES,
    prompt: Some(Prompt { text: ">", conclude, deletes_first: true, ..allison::PROMPT }),
    c_runtime: include_str!("paloalto/runtime.c"),
};

/// One expression, of which the rest of the line is no part.
fn answer(runtime: &mut dyn Runtime) -> Result<Done, Halt> {
    let (console, io) = runtime.terminal();
    let line = console.ask(io, ":")?;
    Ok(runtime.evaluate(&line, None).1)
}

fn conclude(runtime: &mut dyn Runtime, conclusion: Conclusion) -> io::Result<()> {
    let message = match conclusion {
        Conclusion::Stored => return Ok(()),
        Conclusion::Faulted(fault) if fault.kind() != FaultKind::Break => fault.message() + "\n",
        _ => String::new(),
    };
    let (console, io) = runtime.terminal();
    console.lines(io, &format!("{message}\nOK\n"))
}
