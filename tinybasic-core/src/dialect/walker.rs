use std::borrow::Cow;

use super::allison;
use crate::{
    FaultKind,
    fault::{Cause, Facts, Messages},
    rules::*,
    syntax::{
        SyntaxErrorKind,
        SyntaxKind::{self, *},
    },
};

pub(super) static RULES: Rules = Rules {
    name: "walker",
    grammar: Grammar {
        statements: &[
            ("LET", LetKw),
            ("IF", IfKw),
            ("PRINT", PrintKw),
            ("GOTO", GotoKw),
            ("GOSUB", GosubKw),
            ("RETURN", ReturnKw),
            ("INPUT", InputKw),
            ("END", EndKw),
            ("REM", RemKw),
        ],
        checked_when_run: false,
        words: Words::Whole,
        blanks_in_numbers: false,
        blanks_in_relations: false,
        signs: Signs::OnePerOperand,
        literals: Literals::Signed,
        quotes: &['"'],
        string_escapes: true,
        free_comments: true,
        ignores_text_after: &[],
        ..allison::GRAMMAR
    },
    labels: Labels {
        order: LineOrder::AsWritten,
        highest: 32767,
        wrap: false,
        digits: 1,
        range_checked_jumps: false,
    },
    running: Running {
        overflow: Overflow::Fault,
        gosub_limit: 64,
        gosub_depth_first: true,
        input: InputStyle::Stream,
        ..allison::RUNNING
    },
    printing: Printing { zone: 0, semicolon_blanks: 0, margin: Margin::None },
    messages: MESSAGES,
    prompt: None,
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place,
    c_place: ", line label %ld",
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
    use SyntaxErrorKind::*;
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
