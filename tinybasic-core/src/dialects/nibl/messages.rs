//! NIBL's errors, each a word of up to four letters.

use std::borrow::Cow;

use crate::{
    base::{
        fault::{
            Cause,
            FaultKind::{
                BadInput, Break, DivisionByZero, DoTooDeep, EndOfInput, ForTooDeep, GosubTooDeep,
                NextWithoutFor, OutOfMemory, ReturnWithoutGosub, Syntax, UntilWithoutDo,
                WrongCounter,
            },
            Messages,
        },
        kind::SyntaxKind,
        syntax_error::SyntaxErrorKind::{
            LabelMissing, LabelOutOfRange, LineTooLong, NumberTooLarge, ProgramTooLarge,
            TooComplex, TrailingText, UnclosedString,
        },
    },
    dialects::allison,
};

pub(super) const MESSAGES: Messages = Messages { headline, ..allison::MESSAGES };

fn headline(cause: Cause) -> Cow<'static, str> {
    let word = match cause.kind {
        Break => return "BRK".into(),
        EndOfInput => return "END OF INPUT".into(),
        Syntax(kind) | BadInput(kind) => match kind {
            LineTooLong | ProgramTooLarge => "AREA",
            TrailingText => "CHAR",
            UnclosedString => "END\"",
            TooComplex => "NEST",
            LabelMissing if cause.within == SyntaxKind::WordKw => "STMT",
            NumberTooLarge | LabelOutOfRange => "VALU",
            _ => "SNTX",
        },
        OutOfMemory => "AREA",
        DivisionByZero => "DIV0",
        WrongCounter => "FOR",
        GosubTooDeep | ForTooDeep | DoTooDeep => "NEST",
        NextWithoutFor => "NEXT",
        ReturnWithoutGosub => "RTRN",
        UntilWithoutDo => "UNTL",
        _ => "NOGO",
    };
    format!("{word} ERROR").into()
}
