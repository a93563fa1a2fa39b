//! Mark Alexander's NIBL, the National Industrial Basic Language.

mod functions;
mod input;
mod memory;
mod messages;
mod statements;
mod strings;

use std::io;

use super::{
    allison,
    family::{RELATIONS, STEP, THEN, TO, own_state},
};
use crate::{
    base::{fault::FaultKind, kind::SyntaxKind},
    devices::console::TerminalRules,
    spec::{
        rules::{
            Execution, Generation, Grammar, InputSyntax, LabelZero, Labels, LineResult, Lineage,
            Lines, ListFormat, Literals, LoopKind, Loops, NamedLoops, Operators, OriginalMachine,
            PrintSeparators, PrintSyntax, ReplRules, Rules, Spacing, Strings,
        },
        runtime::Runtime,
    },
    syntax::lexer,
};

pub(crate) static RULES: Rules = Rules {
    name: "nibl",
    description: "Mark Alexander's NIBL (1976), for control work on the SC/MP. It has whole \
        numbers, FOR and DO loops, and bytes and strings in memory. A : separates \
        statements.",
    lineage: Lineage { generation: Generation::Second, is_extension: false },
    grammar: Grammar {
        statements: statements::STATEMENTS,
        direct_statements: statements::REFUSED_IN_DIRECT_MODE,
        commands: statements::COMMANDS,
        functions: functions::FUNCTIONS,
        clauses: &[THEN, TO, STEP],
        spacing: Spacing { lone_variables: true, ..Spacing::PLAIN },
        lines: Lines {
            separator: Some((SyntaxKind::Colon, ":")),
            blanks_are_text: true,
            direct_line_runs_one_statement: true,
            ..Lines::SINGLE
        },
        operators: Operators {
            relations: RELATIONS.split_at(1).1,
            relations_are_values: true,
            adding: &[functions::OR],
            multiplying: &[functions::AND],
            ..allison::OPERATORS
        },
        literals: Literals { coded: Some(functions::hexadecimal), ..Literals::POSITIVE },
        strings: Strings::DOUBLE_QUOTED,
        print: PrintSyntax {
            items: &[strings::PRINT],
            separators: PrintSeparators::CommasAndFinalSemicolon,
            ..PrintSyntax::STRICT
        },
        input: InputSyntax {
            items: &[strings::INPUT],
            items_stand_alone: true,
            ..InputSyntax::plain(input::INPUT_HOOKS)
        },
        optional_let: true,
        // `LET @A=1` is allowed: LET is skipped before anything but a variable.
        ignores_let_before: |rest| lexer::word(rest) != 1,
        optional_then: true,
        loops: Some(LOOPS),
        ..allison::GRAMMAR
    },
    labels: Labels { zero: LabelZero::Stored, ..allison::LABELS },
    execution: Execution {
        gosub_limit: 8,
        relocates_returns: true,
        first_seed: 0,
        ..allison::EXECUTION
    },
    terminal: TerminalRules {
        zone: 0,
        pads_numbers: true,
        edit: Some(input::edited_line),
        ..allison::TERMINAL
    },
    // A stored line has a length byte, besides its label and carriage return.
    lists: ListFormat {
        adds_words: false,
        keeps_indent: true,
        around_label: ["", ""],
        line_overhead: 4,
        rounds_up: true,
        ..allison::LISTS
    },
    original: OriginalMachine {
        bytes: Some(memory::room(0)),
        is_enforced: true,
        line_width: Some(input::LINE_WIDTH),
        ..OriginalMachine::UNKNOWN
    },
    memory: Some(memory::MAP),
    messages: messages::MESSAGES,
    repl: Some(ReplRules { text: ">", report_result, keeps_calls: true, ..allison::REPL }),
};

pub(crate) const C_RUNTIME: &str = include_str!("nibl/runtime.c");

const LOOPS: Loops = Loops {
    deepest: 4,
    kind: LoopKind::Named(NamedLoops {
        stores_first: false,
        end_with_call: false,
        overflow_faults: false,
        make_way: |_, _| {},
        find: |open, counter| match open.last() {
            None => Err(FaultKind::NextWithoutFor),
            Some(it) if it.counter.place != counter.place => Err(FaultKind::WrongCounter),
            Some(_) => Ok(()),
        },
        c_open: "push_loop",
        c_step: "next",
    }),
};

/// NIBL's private state.
#[derive(Clone, Default)]
pub(crate) struct State {
    /// The three flags set by `STAT=7`.
    status: i32,
}

impl State {
    fn of(runtime: &mut dyn Runtime) -> &mut State {
        own_state(runtime)
    }
}

fn report_result(runtime: &mut dyn Runtime, result: LineResult) -> io::Result<()> {
    let text = match result {
        LineResult::Stored | LineResult::Deleted { was_there: true } => {
            runtime.forget_calls();
            return Ok(());
        }
        LineResult::Blank | LineResult::Deleted { .. } => return Ok(()),
        LineResult::Ran { .. } => "\n".into(),
        LineResult::Faulted(fault) => {
            format!("\n{}{}\n", fault.message(), if fault.label().is_some() { " " } else { "" })
        }
    };
    let (console, io) = runtime.terminal();
    console.lines(io, &text)
}
