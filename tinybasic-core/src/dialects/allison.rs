//! The language of Dennis Allison's design note, which the other dialects of its time extend.

pub(crate) mod input;
mod messages;

pub(super) use self::messages::MESSAGES;
use super::family::{
    CLEAR, END, GOSUB, GOTO, IF, INPUT, LET, LIST, PRINT, RELATIONS, RETURN, RUN, THEN, end,
    report_fault,
};
use crate::{
    base::numbers::NumberKind,
    devices::console::TerminalRules,
    spec::{
        builtin::{Arguments, Builtin, Builtins, CCode, Run, Trailing},
        rules::{
            AfterThen, Capitals, Execution, Generation, Grammar, InputSyntax, LabelZero, Labels,
            Lineage, Lines, ListFormat, Literals, Operators, OriginalMachine, PrintSyntax,
            ReplRules, Rules, Signs, Spacing, Strings,
        },
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "allison",
    description: "The language of Dennis Allison's design note (1975), where Tiny BASIC began. It \
        has whole numbers and very few statements. Line numbers run from 1 to 255.",
    lineage: Lineage { generation: Generation::First, is_extension: false },
    grammar: GRAMMAR,
    labels: Labels { highest: 255, range_checked_jumps: true, ..LABELS },
    execution: EXECUTION,
    terminal: TERMINAL,
    lists: LISTS,
    original: OriginalMachine { line_width: Some(72), ..OriginalMachine::UNKNOWN },
    memory: None,
    messages: MESSAGES,
    repl: Some(REPL),
};

pub(crate) const C_RUNTIME: &str = "";

const STATEMENTS: Builtins = &[
    LET,
    GOTO.spelt("GO TO"),
    GOSUB
        .spelt("GO SUB")
        .with_help("Calls the subroutine at that line. Up to 255 calls may be open."),
    PRINT.with_help("Prints strings and numbers. A comma moves to the next multiple of 8 columns."),
    IF,
    INPUT.with_help("Prompts for lines of numbers with commas between, until it has enough."),
    RETURN,
    END.followed(Trailing::Ignored),
    Builtin { arguments: Arguments::Lines(0), usage: "", help: "Prints the program.", ..LIST },
    RUN,
    // CLEAR reinitialises the interpreter, so the variables are zeroed too.
    Builtin {
        run: Run::Slow(|runtime, _| {
            let (console, io) = runtime.terminal();
            console.newline(io)?;
            runtime.zero_variables();
            runtime.erase_program();
            end(runtime)
        }),
        c: CCode::of("print_newline()"),
        ..CLEAR
    },
];

pub(super) const GRAMMAR: Grammar = Grammar {
    statements: STATEMENTS,
    direct_statements: &[],
    commands: &[],
    functions: &[],
    clauses: &[THEN],
    jump_stems: &[],
    checked_when_run: true,
    spacing: Spacing { inside_numbers: true, ..Spacing::PLAIN },
    lines: Lines::SINGLE,
    operators: OPERATORS,
    literals: Literals::WRAPPING,
    strings: Strings { quotes: &['"', '\''], ..Strings::DOUBLE_QUOTED },
    print: PrintSyntax::STRICT,
    input: InputSyntax::plain(input::INPUT_HOOKS),
    optional_let: false,
    let_lists: false,
    ignores_let_before: |_| false,
    optional_then: false,
    after_then: AfterThen::Statement,
    selector: None,
    computed_jumps: true,
    choices_may_be_zero: false,
    digit_data: None,
    arrays: None,
    implicit_array: None,
    loops: None,
    reword: |kind, _, _| kind,
};

pub(super) const OPERATORS: Operators = Operators {
    relations: RELATIONS,
    relations_are_values: false,
    signs: Signs::Leading,
    power: false,
    precedence: true,
    adding: &[],
    multiplying: &[],
};

pub(super) const LABELS: Labels = Labels {
    sorted: true,
    zero: LabelZero::Refused,
    highest: 32767,
    wrap: false,
    unsigned_targets: false,
    digits: 1,
    range_checked_jumps: false,
};

pub(super) const EXECUTION: Execution = Execution {
    numbers: NumberKind::Wrapping,
    gosub_limit: 255,
    checks_gosub_depth_first: false,
    compiled_gosubs_are_unlimited: false,
    needs_end: false,
    gosubs_outlast_lines: false,
    relocates_returns: false,
    breaks_between_statements: false,
    jump_to_zero: None,
    edits_restore_data: false,
    plain_memory: None,
    first_seed: 8191,
};

pub(super) const TERMINAL: TerminalRules = TerminalRules {
    zone: 8,
    comma_stays_at_zone_start: false,
    semicolon_blanks: 0,
    number_width: 0,
    width_mask: 0xff,
    pads_numbers: false,
    margin: None,
    has_screen: false,
    edit: None,
    break_before_message: false,
    drops_type_ahead: false,
};

pub(super) const LISTS: ListFormat = ListFormat {
    canonical: false,
    adds_words: true,
    capitals: Capitals::AsTyped,
    keeps_indent: false,
    around_label: ["", " "],
    label_width: 0,
    // Two bytes of label, and a carriage return.
    line_overhead: 3,
    rounds_up: false,
    before: "",
    after: "",
};

pub(super) const REPL: ReplRules = ReplRules {
    text: "> ",
    intercept: |_, _| Ok(false),
    answered: |_, _, _| Ok(()),
    intercepted: Vec::new,
    direct: None,
    report_result: report_fault,
    keeps_calls: false,
    deletes_first: false,
};
