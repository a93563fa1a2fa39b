//! The design note's error numbers.

use std::borrow::Cow;

use crate::base::{
    fault::{Cause, FaultKind, Messages},
    syntax_error::SyntaxErrorKind,
};

pub(crate) const MESSAGES: Messages = Messages {
    headline,
    place: |it| it.label.map(|label| format!(" AT {label}")).unwrap_or_default(),
    c_place: " AT %ld",
    echo: None,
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
