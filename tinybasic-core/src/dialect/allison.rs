use std::borrow::Cow;

use crate::{
    FaultKind,
    fault::{Cause, Messages},
    rules::*,
    syntax::{SyntaxErrorKind, SyntaxKind::*},
};

/// The design note's language, which the other dialects of its time extend.
pub(super) const GRAMMAR: Grammar = Grammar {
    statements: &[
        ("LET", LetKw),
        ("GO TO", GotoKw),
        ("GO SUB", GosubKw),
        ("PRINT", PrintKw),
        ("IF", IfKw),
        ("INPUT", InputKw),
        ("RETURN", ReturnKw),
        ("END", EndKw),
        ("LIST", ListKw),
        ("RUN", RunKw),
        ("CLEAR", ClearKw),
    ],
    functions: &[],
    jump_stems: &[],
    checked_when_run: true,
    words: Words::Touching,
    blanks_in_numbers: true,
    blanks_in_relations: true,
    reversed_not_equal: true,
    signs: Signs::Leading,
    power: false,
    literals: Literals::Wrapping,
    optional_let: false,
    then: Then::Required,
    computed_jumps: true,
    arrays: None,
    loops: None,
    quotes: &['"', '\''],
    string_escapes: false,
    loose_print: false,
    print_colon: false,
    chained_statements: false,
    free_comments: false,
    ignores_text_after: &[EndKw],
    list_arguments: 0,
};

pub(super) const RUNNING: Running = Running {
    overflow: Overflow::Wrap,
    gosub_limit: 255,
    gosub_depth_first: false,
    needs_end: false,
    input: InputStyle::NumberLists,
    random: Random::Ours,
    listing: ListStyle::Trimmed,
    capacity: Capacity::Unknown,
    run_resets: false,
    clear_restarts: true,
    lasting_gosubs: false,
};

pub(super) static RULES: Rules = Rules {
    name: "allison",
    grammar: GRAMMAR,
    labels: Labels {
        order: LineOrder::Sorted,
        highest: 255,
        wrap: false,
        digits: 1,
        range_checked_jumps: true,
    },
    running: RUNNING,
    printing: Printing { zone: 8, semicolon_blanks: 0, margin: Margin::None },
    messages: MESSAGES,
    prompt: Some(Prompt {
        text: "> ",
        typing: Typing::Advised(72),
        commands: false,
        break_before_message: false,
        break_after: &[],
    }),
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place: |it| it.label.map(|label| format!(" AT {label}")).unwrap_or_default(),
    c_place: " AT %ld",
    blames_target: false,
    tells_first_only: false,
};

fn headline(cause: Cause) -> Cow<'static, str> {
    Cow::Borrowed(match cause.kind {
        FaultKind::Syntax(SyntaxErrorKind::LabelOutOfRange) | FaultKind::TargetOutOfRange => "! 3",
        FaultKind::Syntax(SyntaxErrorKind::TooComplex) => "! 6",
        FaultKind::Syntax(_) => "! 1",
        FaultKind::MissingLine => "! 2",
        FaultKind::GosubTooDeep => "! 4",
        FaultKind::ReturnWithoutGosub => "! 5",
        FaultKind::DivisionByZero => "! 8",
        FaultKind::EndOfInput => "END OF INPUT",
        FaultKind::Break => "BREAK",
        FaultKind::BrokenIl => "IL ERROR",
        _ => "ERROR",
    })
}
