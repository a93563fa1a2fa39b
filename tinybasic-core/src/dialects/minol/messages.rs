//! MINOL's seven error numbers.

use std::borrow::Cow;

use crate::{
    base::{
        fault::{
            Cause,
            FaultKind::{
                BadInput, Break, DivisionByZero, EndOfInput, MissingLine, OutOfMemory, Syntax,
                UnknownRoutine,
            },
            Messages,
        },
        kind::SyntaxKind,
        syntax_error::SyntaxErrorKind::{
            self, ExpectedEquals, ExpectedStatement, ExpectedVariable, LineTooLong,
            ProgramTooLarge, UnknownStatement,
        },
    },
    dialects::allison,
    syntax::lexer::is_blank,
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place: |it| format!(" AT {}", it.label.unwrap_or(0)),
    ..allison::MESSAGES
};

fn headline(cause: Cause) -> Cow<'static, str> {
    let number = match cause.kind {
        Break => return "BREAK".into(),
        EndOfInput => return "END OF INPUT".into(),
        MissingLine | UnknownRoutine => 1,
        Syntax(LineTooLong) | BadInput(LineTooLong) => 2,
        Syntax(ExpectedStatement | UnknownStatement) => 3,
        Syntax(ExpectedVariable) => 4,
        Syntax(ProgramTooLarge) | OutOfMemory => 6,
        DivisionByZero => 7,
        _ => 5,
    };
    format!("!ERR {number}").into()
}

/// Picks MINOL's error for a bad assignment. The original looks for `=` first, and only then at the
/// target: `LET 5=1` is a bad variable, but `LET 5` is a missing `=`.
pub(super) fn reword(kind: SyntaxErrorKind, within: SyntaxKind, rest: &str) -> SyntaxErrorKind {
    let mut statement = rest.chars().take_while(|&it| it != ':').filter(|&it| !is_blank(it));
    match (kind, within) {
        (ExpectedVariable | ExpectedEquals, SyntaxKind::LetKw) => {
            if statement.any(|it| it == '=') {
                ExpectedVariable
            } else {
                ExpectedEquals
            }
        }
        (ExpectedStatement, _) if statement.nth(1) == Some('=') => ExpectedVariable,
        _ => kind,
    }
}
