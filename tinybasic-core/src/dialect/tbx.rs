use std::borrow::Cow;

use super::allison;
use crate::{
    FaultKind,
    fault::{Cause, Messages},
    rules::*,
    syntax::{SyntaxErrorKind, SyntaxKind::*},
};

pub(super) static RULES: Rules = Rules {
    name: "tbx",
    grammar: Grammar {
        statements: &[
            ("LET", LetKw),
            ("GO TO", GotoKw),
            ("GO SUB", GosubKw),
            ("IF", IfKw),
            ("FOR", ForKw),
            ("PR", PrintKw),
            ("IN", InputKw),
            ("RET", ReturnKw),
            ("END", EndKw),
            ("LST", ListKw),
            ("RUN", RunKw),
            ("NEW", ClearKw),
            ("DIM", DimKw),
            ("SZE", SizeKw),
            ("NXT", NextKw),
        ],
        functions: &[("RN", RnKw), ("TB", TabKw)],
        words: Words::TouchingButOperands,
        blanks_in_numbers: false,
        literals: Literals::Unsigned,
        then: Then::Absent,
        arrays: Some(Arrays {
            first_subscript: 0,
            dimensions: 2,
            constant_size: None,
            touching_parenthesis: true,
        }),
        loops: Some(Loops::Stacked { deepest: 255 }),
        quotes: &['"'],
        loose_print: true,
        chained_statements: true,
        ignores_text_after: &[EndKw, ReturnKw],
        list_arguments: 2,
        ..allison::GRAMMAR
    },
    labels: Labels {
        order: LineOrder::Sorted,
        highest: 65535,
        wrap: false,
        digits: 5,
        range_checked_jumps: false,
    },
    running: Running {
        input: InputStyle::Words,
        listing: ListStyle::Verbatim,
        capacity: Capacity::TextAndArrays { bytes: 32767 },
        clear_restarts: false,
        ..allison::RUNNING
    },
    printing: Printing { zone: 15, semicolon_blanks: 1, margin: Margin::None },
    messages: MESSAGES,
    prompt: Some(Prompt {
        text: ":",
        typing: Typing::Refused(72),
        commands: false,
        break_before_message: true,
        break_after: &[RunKw, EndKw, ClearKw],
    }),
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place: |it| format!(" {:05}", it.label.unwrap_or(0)),
    c_place: " %05ld",
    blames_target: false,
    tells_first_only: false,
};

fn headline(cause: Cause) -> Cow<'static, str> {
    let number = match cause.kind {
        FaultKind::Syntax(kind) => syntax_error(kind),
        FaultKind::Overflow => 2,
        FaultKind::ForTooDeep => 5,
        FaultKind::NextWithoutFor => 6,
        FaultKind::MissingLine => 7,
        FaultKind::DivisionByZero => 8,
        FaultKind::GosubTooDeep => 9,
        FaultKind::ReturnWithoutGosub => 10,
        FaultKind::ArrayNotDimensioned | FaultKind::BadSubscript => 11,
        FaultKind::EndOfInput => return "END OF INPUT AT".into(),
        FaultKind::Break => return "BREAK AT".into(),
        _ => 14,
    };
    format!("ERR {number}").into()
}

fn syntax_error(kind: SyntaxErrorKind) -> u8 {
    use SyntaxErrorKind::*;
    match kind {
        LineTooLong => 1,
        LabelOutOfRange | NumberTooLarge => 2,
        TrailingText | ExpectedEquals | ExpectedTo => 3,
        UnclosedString => 4,
        TooComplex => 5,
        ExpectedValue | ExpectedPrintItem => 6,
        ExpectedVariable | TooManySubscripts => 11,
        ExpectedOpeningParenthesis | ExpectedClosingParenthesis => 13,
        ProgramTooLarge => 14,
        _ => 12,
    }
}
