//! TBX's error numbers.

use std::borrow::Cow;

use crate::base::{
    fault::{Cause, FaultKind, Messages},
    syntax_error::SyntaxErrorKind,
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place: |it| format!(" {:05}", it.label.unwrap_or(0)),
    c_place: " %05ld",
    echo: None,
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
    use SyntaxErrorKind::{
        ExpectedClosingParenthesis, ExpectedEquals, ExpectedOpeningParenthesis, ExpectedPrintItem,
        ExpectedTo, ExpectedValue, ExpectedVariable, LabelOutOfRange, LineTooLong, NumberTooLarge,
        ProgramTooLarge, TooComplex, TooManySubscripts, TrailingText, UnclosedString,
    };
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
