//! Walker's messages.

use std::borrow::Cow;

use crate::base::{
    fault::{Cause, Facts, FaultKind, Messages},
    kind::SyntaxKind::{self, PrintKw},
    syntax_error::SyntaxErrorKind,
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place,
    c_place: ", line label %ld",
    echo: None,
    blames_target: false,
    tells_first_only: true,
};

fn place(facts: &Facts) -> String {
    let line = facts.source_line.filter(|_| matches!(facts.kind, FaultKind::Syntax(_)));
    let line = line.map(|line| format!(", source line {line}"));
    line.into_iter().chain(facts.label.map(|label| format!(", line label {label}"))).collect()
}

fn headline(cause: Cause) -> Cow<'static, str> {
    let description = match cause.kind {
        FaultKind::Syntax(kind) => {
            return format!("Parse error: {}", parse_error(kind, cause.within)).into();
        }
        FaultKind::MissingLine => "Invalid line number",
        FaultKind::ReturnWithoutGosub => "RETURN without GOSUB",
        FaultKind::DivisionByZero => "Divide by zero",
        FaultKind::Overflow => "Overflow",
        FaultKind::GosubTooDeep => "Too many gosubs",
        FaultKind::EndOfInput => "End of input",
        FaultKind::Break => "Interrupted",
        _ => "Unsupported",
    };
    format!("Runtime error: {description}").into()
}

fn parse_error(kind: SyntaxErrorKind, within: SyntaxKind) -> &'static str {
    use SyntaxErrorKind::{
        ExpectedClosingParenthesis, ExpectedEquals, ExpectedPrintItem, ExpectedRelation,
        ExpectedThen, ExpectedValue, ExpectedVariable, LabelMissing, LabelOutOfOrder,
        LabelOutOfRange, LineTooLong, NumberTooLarge, ProgramTooLarge, TooComplex, TrailingText,
        UnclosedString,
    };
    match kind {
        LabelMissing | LabelOutOfOrder | LabelOutOfRange => "Invalid line number",
        ExpectedVariable => "Invalid variable",
        ExpectedEquals => "Invalid assignment",
        ExpectedValue => "Invalid expression",
        ExpectedClosingParenthesis => "Missing )",
        ExpectedPrintItem | UnclosedString => "Invalid PRINT output",
        TrailingText if within == PrintKw => "Invalid PRINT output",
        ExpectedRelation => "Invalid operator",
        ExpectedThen => "THEN expected",
        TrailingText => "Unexpected parameter",
        NumberTooLarge => "Overflow",
        TooComplex => "Expression too complex",
        LineTooLong | ProgramTooLarge => "Out of memory",
        _ => "Unrecognised command",
    }
}
