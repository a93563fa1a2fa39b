//! Pittman's error numbers, which tell the statement apart as well as the mistake.

use std::borrow::Cow;

use crate::base::{
    fault::{Cause, Facts, FaultKind, Messages},
    kind::SyntaxKind::{
        self, Comma, GosubKw, GotoKw, IfKw, InputKw, LetKw, ListKw, PrintKw, ReturnKw, UsrKw,
    },
    syntax_error::SyntaxErrorKind,
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place,
    c_place: " AT %ld",
    echo: None,
    blames_target: true,
    tells_first_only: false,
};

fn place(facts: &Facts) -> String {
    match (facts.kind, facts.label, facts.target) {
        (FaultKind::RanOffEnd, ..) => " AT 0".into(),
        (FaultKind::NoProgram, ..) | (_, None, _) => String::new(),
        (_, Some(label), None | Some(0)) => format!(" AT {label}"),
        (.., Some(target)) => format!(" AT {target}"),
    }
}

fn headline(cause: Cause) -> Cow<'static, str> {
    let number = match (cause.kind, cause.within) {
        (FaultKind::Syntax(kind) | FaultKind::BadInput(kind), within) => syntax_error(kind, within),
        (FaultKind::Break, _) => 0,
        (FaultKind::NoProgram, _) => 13,
        (FaultKind::MissingLine, GosubKw) => 46,
        (FaultKind::MissingLine, _) => 37,
        (FaultKind::RanOffEnd, LetKw) => 25,
        (FaultKind::RanOffEnd, Comma) => 59,
        (FaultKind::RanOffEnd, PrintKw) => 75,
        (FaultKind::RanOffEnd, IfKw) => 95,
        (FaultKind::RanOffEnd, InputKw) => 124,
        (FaultKind::RanOffEnd, GosubKw) => 134,
        (FaultKind::RanOffEnd, ListKw) => 158,
        (FaultKind::RanOffEnd, _) => 183,
        (FaultKind::ReturnWithoutGosub, _) => 133,
        (FaultKind::BadArgument, ListKw) => 154,
        (FaultKind::BadArgument, _) => 259,
        (FaultKind::GosubTooDeep, _) => 188,
        (FaultKind::DivisionByZero, _) => 224,
        (FaultKind::UnknownRoutine, _) => 285,
        (FaultKind::EndOfInput, _) => return "END OF INPUT".into(),
        _ => 8,
    };
    format!("!{number}").into()
}

fn syntax_error(kind: SyntaxErrorKind, within: SyntaxKind) -> u16 {
    use SyntaxErrorKind::{
        ExpectedClosingParenthesis, ExpectedEquals, ExpectedOpeningParenthesis, ExpectedPrintItem,
        ExpectedRelation, ExpectedStatement, ExpectedValue, ExpectedVariable, LabelMissing,
        LabelOutOfRange, LineTooLong, MisspeltJump, ProgramTooLarge, TooComplex, TrailingText,
        UnclosedString,
    };
    match (kind, within) {
        (LineTooLong | ProgramTooLarge, _) => 8,
        (LabelOutOfRange | LabelMissing, _) => 9,
        (ExpectedVariable, InputKw) => 104,
        (ExpectedVariable, _) => 18,
        (ExpectedEquals, _) => 20,
        (TrailingText, LetKw) => 23,
        (TrailingText, GotoKw) => 34,
        (TrailingText, GosubKw) => 44,
        (TrailingText, PrintKw) => 73,
        (TrailingText, InputKw) => 123,
        (TrailingText, ReturnKw) => 132,
        (TrailingText, ListKw) => 164,
        (TrailingText, _) => 139,
        (MisspeltJump(letters), _) => 37 + u16::from(letters),
        (UnclosedString, _) => 62,
        (ExpectedStatement, _) => 184,
        (ExpectedOpeningParenthesis, UsrKw) => 275,
        (ExpectedOpeningParenthesis, _) => 306,
        (ExpectedClosingParenthesis, UsrKw) => 284,
        (ExpectedClosingParenthesis, _) => 296,
        (TooComplex, _) => 290,
        (ExpectedValue | ExpectedPrintItem, _) => 293,
        (ExpectedRelation, _) => 330,
        _ => 186,
    }
}
