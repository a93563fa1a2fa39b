//! Steve Leininger's Level I BASIC for the TRS-80, which grew out of Palo Alto's.

mod builtins;
mod commands;
mod devices;
mod messages;
mod strings;
mod values;

use self::values::DataCursor;
use super::{
    allison,
    family::{RELATIONS, STEP, THEN, TO, own_state},
    paloalto,
};
use crate::{
    base::{kind::SyntaxKind, numbers::NumberKind},
    devices::console::TerminalRules,
    spec::{
        rules::{
            AfterThen, Execution, Generation, Grammar, ImplicitArray, InputForm, InputSyntax,
            LabelZero, Labels, Lineage, Lines, ListFormat, Literals, Operators, OriginalMachine,
            Pace, PrintSyntax, ReplRules, Rules, Spacing, Strings,
        },
        runtime::Runtime,
    },
};

/// The value of MEM with no program, on a 16K machine. A program must leave at least 1 byte free.
const MEM: usize = 15871;
const CELL_BYTES: usize = 4;
const LINE_WIDTH: usize = 70;

pub(crate) static RULES: Rules = Rules {
    name: "level1",
    description: "Steve Leininger's Level I BASIC for the TRS-80 (1977). It is the only dialect \
        here with fractions and a screen to draw on. It has two strings and a tape, and \
        : separates statements.",
    lineage: Lineage { generation: Generation::Second, is_extension: false },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        commands: commands::COMMANDS,
        functions: builtins::FUNCTIONS,
        clauses: &[TO, STEP, THEN],
        spacing: Spacing { abbreviations: true, ..Spacing::PLAIN },
        lines: Lines {
            separator: Some((SyntaxKind::Colon, ":")),
            empty_end: true,
            blanks_are_text: true,
            ..Lines::SINGLE
        },
        operators: Operators {
            relations: RELATIONS.split_at(1).1,
            relations_are_values: true,
            ..allison::OPERATORS
        },
        literals: Literals::POSITIVE,
        strings: Strings {
            may_stay_open: true,
            variables: Some(strings::VARIABLES),
            ..Strings::DOUBLE_QUOTED
        },
        print: PrintSyntax {
            items: builtins::PRINT_ITEMS,
            modifiers: &[devices::TO_TAPE],
            ..PrintSyntax::LOOSE
        },
        input: InputSyntax {
            items: &[values::string_target(0), values::string_target(1)],
            items_stand_alone: false,
            form: InputForm::SharedWithRead {
                reader: &values::NUMBER,
                modifiers: &[devices::FROM_TAPE],
            },
        },
        optional_let: true,
        ignores_let_before: strings::starts_with_name,
        optional_then: true,
        after_then: AfterThen::Either,
        selector: Some(&builtins::SELECTOR),
        computed_jumps: false,
        choices_may_be_zero: true,
        implicit_array: Some(ImplicitArray {
            mark: Some((SyntaxKind::Letter, "A")),
            rows: |free| (free + 1) / CELL_BYTES,
            columns: None,
            highest: 16382,
            is_memory: false,
            usage: "A(i)",
            help: "The one array. It needs no DIM, and its subscripts run from 0 to MEM/4-1.",
            example: "10 LET A(3)=42\n20 PRINT A(3)",
            c_cell: "cell",
        }),
        loops: Some(paloalto::loops::LOOPS),
        ..allison::GRAMMAR
    },
    labels: Labels { zero: LabelZero::Unlabelled, ..allison::LABELS },
    execution: Execution {
        numbers: NumberKind::Real,
        relocates_returns: true,
        breaks_between_statements: true,
        first_seed: 0,
        ..allison::EXECUTION
    },
    terminal: TerminalRules {
        zone: 16,
        comma_stays_at_zone_start: true,
        has_screen: true,
        edit: Some(commands::typed_line),
        ..allison::TERMINAL
    },
    lists: ListFormat {
        adds_words: false,
        keeps_indent: true,
        around_label: [" ", " "],
        rounds_up: true,
        ..allison::LISTS
    },
    original: OriginalMachine {
        bytes: Some(MEM - 1),
        is_enforced: true,
        line_width: Some(LINE_WIDTH),
        pace: Some(Pace { light: 1_000_000 / 460, full: 1_000_000 / 120 }),
        ..OriginalMachine::UNKNOWN
    },
    memory: None,
    messages: messages::MESSAGES,
    repl: Some(ReplRules {
        text: ">",
        report_result: commands::report_result,
        keeps_calls: true,
        ..allison::REPL
    }),
};

pub(crate) const C_RUNTIME: &str = include_str!("level1/runtime.c");

/// Level I's private state.
#[derive(Clone, Default)]
pub(crate) struct State {
    data: DataCursor,
    /// Whether the last command was LIST, which is not followed by READY.
    has_listed: bool,
    /// The address at which CONT goes on after a STOP or a break. An edit or a READY clears it.
    stopped_at: Option<usize>,
}

impl State {
    fn of(runtime: &mut dyn Runtime) -> &mut State {
        own_state(runtime)
    }
}
