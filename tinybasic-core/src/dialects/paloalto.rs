//! Li-Chen Wang's Palo Alto Tiny BASIC, version 1.0.

pub(super) mod builtins;
pub(super) mod loops;
pub(super) mod messages;

use std::io;

use super::{
    allison,
    family::{STEP, TO},
};
use crate::{
    base::{fault::FaultKind, halt::Halt, kind::SyntaxKind, numbers::NumberKind},
    devices::console::TerminalRules,
    spec::{
        rules::{
            Execution, Generation, Grammar, ImplicitArray, InputForm, InputHooks, InputSyntax,
            LabelZero, Labels, LineResult, Lineage, Lines, ListFormat, Literals, Operators,
            OriginalMachine, PrintSyntax, ReplRules, Rules, Spacing, Strings,
        },
        runtime::{BuiltinResult, Runtime},
    },
};

/// The value of SIZE with no program.
const SIZE: usize = 32767;

pub(crate) static RULES: Rules = Rules {
    name: "paloalto",
    description: "Li-Chen Wang's Palo Alto Tiny BASIC (1976), the ancestor of most later ones. It \
        has whole numbers, loops and one array. IF takes no THEN, and ; separates \
        statements.",
    lineage: Lineage { generation: Generation::Second, is_extension: false },
    grammar: GRAMMAR,
    labels: LABELS,
    execution: EXECUTION,
    terminal: TERMINAL,
    lists: LISTS,
    original: machine_with(SIZE, 71),
    memory: None,
    messages: messages::MESSAGES,
    repl: Some(REPL),
};

pub(crate) const C_RUNTIME: &str = concat!(
    include_str!("paloalto/runtime.c"),
    include_str!("paloalto/random.c"),
    "/*= typed_function */\n#define typed_function(value) 0\n",
    include_str!("paloalto/answer.c"),
);

pub(super) const GRAMMAR: Grammar = Grammar {
    statements: builtins::STATEMENTS,
    commands: builtins::COMMANDS,
    functions: builtins::FUNCTIONS,
    clauses: &[TO, STEP],
    spacing: Spacing { abbreviations: true, loose_abbreviations: true, ..Spacing::PLAIN },
    lines: Lines {
        separator: Some((SyntaxKind::Semicolon, ";")),
        empty_end: true,
        ..Lines::SINGLE
    },
    operators: Operators {
        relations: builtins::RELATIONS,
        relations_are_values: true,
        ..allison::OPERATORS
    },
    literals: Literals::POSITIVE,
    strings: Strings { may_stay_open: true, sign: Some(('_', "\r")), ..allison::GRAMMAR.strings },
    print: PrintSyntax { items: &[builtins::WIDTH], ..PrintSyntax::LOOSE },
    input: InputSyntax {
        form: InputForm::PromptedTargets(INPUT_HOOKS),
        items: &[],
        items_stand_alone: false,
    },
    optional_let: true,
    let_lists: true,
    implicit_array: Some(ARRAY),
    loops: Some(loops::LOOPS),
    ..allison::GRAMMAR
};

pub(super) const ARRAY: ImplicitArray = ImplicitArray {
    mark: Some((SyntaxKind::At, "@")),
    rows: |free| (free + 1).div_euclid(2) + 1,
    columns: None,
    highest: 32767,
    is_memory: false,
    usage: "@(i)",
    help: "The one array. It needs no DIM, and its subscripts run from 0 to SIZE/2.",
    example: "10 LET @(3)=42\n20 PRINT @(3)",
    c_cell: "cell",
};

pub(super) const LABELS: Labels = Labels { zero: LabelZero::Unlabelled, ..allison::LABELS };

pub(super) const EXECUTION: Execution =
    Execution { numbers: NumberKind::CheckedMagnitude, first_seed: 1976, ..allison::EXECUTION };

pub(super) const TERMINAL: TerminalRules =
    TerminalRules { zone: 0, number_width: 6, ..allison::TERMINAL };

pub(super) const LISTS: ListFormat =
    ListFormat { label_width: 4, rounds_up: true, ..allison::LISTS };

pub(super) const REPL: ReplRules =
    ReplRules { text: ">", report_result, deletes_first: true, ..allison::REPL };

/// A machine whose SIZE is `size` with no program. A program must leave at least 1 byte free.
pub(super) const fn machine_with(size: usize, line_width: usize) -> OriginalMachine {
    OriginalMachine {
        bytes: Some(size - 1),
        is_enforced: true,
        waived_line_width: Some(line_width),
        ..OriginalMachine::UNKNOWN
    }
}

pub(super) const INPUT_HOOKS: InputHooks = InputHooks {
    begin: |_, _| Ok(()),
    value: |runtime| answer(runtime, ":"),
    c_begin: "read_answer(\":\")",
    c_value: "answer",
    asks_again: true,
};

/// Reads a line, and evaluates the expression that starts it. The rest of the line is ignored.
pub(super) fn answer(runtime: &mut dyn Runtime, prompt: &str) -> Result<BuiltinResult, Halt> {
    let (console, io) = runtime.terminal();
    let line = console.ask(io, prompt)?;
    Ok(runtime.evaluate(&line, None).1)
}

pub(super) fn report_result(runtime: &mut dyn Runtime, result: LineResult) -> io::Result<()> {
    let message = match result {
        LineResult::Stored => return Ok(()),
        LineResult::Faulted(fault) if fault.kind() != FaultKind::Break => fault.message() + "\n",
        _ => String::new(),
    };
    let (console, io) = runtime.terminal();
    console.lines(io, &format!("{message}\nOK\n"))
}
