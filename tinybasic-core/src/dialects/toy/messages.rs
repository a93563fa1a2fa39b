//! Toy's messages.

use std::borrow::Cow;

use crate::base::fault::{Cause, FaultKind, Messages};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place: |it| it.label.map(|label| format!(" AT {label:04}")).unwrap_or_default(),
    c_place: " AT %04ld",
    echo: None,
    blames_target: false,
    tells_first_only: false,
};

fn headline(cause: Cause) -> Cow<'static, str> {
    Cow::Borrowed(match cause.kind {
        FaultKind::Syntax(_) => "SYNTAX ERROR",
        FaultKind::DivisionByZero => "DIVIDE BY ZERO",
        FaultKind::Overflow => "OVERFLOW",
        FaultKind::MissingLine => "UNDEFINED LINE",
        FaultKind::ReturnWithoutGosub => "RETURN WITHOUT GOSUB",
        FaultKind::GosubTooDeep => "GOSUB NESTED TOO DEEP",
        FaultKind::ForTooDeep => "FOR NESTED TOO DEEP",
        FaultKind::NextWithoutFor => "NEXT WITHOUT FOR",
        FaultKind::ForWithoutNext => "FOR WITHOUT NEXT",
        FaultKind::ArrayNotDimensioned => "ARRAY NOT DIMENSIONED",
        FaultKind::BadSubscript => "BAD SUBSCRIPT",
        FaultKind::OutOfData => "OUT OF DATA",
        FaultKind::BadArgument => "BAD ARGUMENT",
        FaultKind::EndOfInput => "END OF INPUT",
        FaultKind::Break => "STOPPED",
        FaultKind::CannotContinue => "CANNOT CONTINUE",
        FaultKind::ProgramNotFound => "PROGRAM NOT FOUND",
        FaultKind::BadProgramName => "BAD PROGRAM NAME",
        FaultKind::TooManyLines => "TOO MANY LINES",
        FaultKind::Storage => "STORAGE ERROR",
        _ => "ERROR",
    })
}
