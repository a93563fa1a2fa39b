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
    name: "pittman",
    grammar: Grammar {
        statements: &[
            ("LET", LetKw),
            ("GOTO", GotoKw),
            ("GOSUB", GosubKw),
            ("PRINT", PrintKw),
            ("PR", PrintKw),
            ("IF", IfKw),
            ("INPUT", InputKw),
            ("RETURN", ReturnKw),
            ("END", EndKw),
            ("LIST", ListKw),
            ("RUN", RunKw),
            ("CLEAR", ClearKw),
            ("REM", RemKw),
        ],
        functions: &[("RND", RndKw), ("USR", UsrKw)],
        jump_stems: &["GOSU", "GOS", "GO"],
        words: Words::Scattered,
        optional_let: true,
        then: Then::Optional,
        quotes: &['"'],
        loose_print: true,
        print_colon: true,
        ignores_text_after: &[RunKw, ClearKw],
        list_arguments: usize::MAX,
        ..allison::GRAMMAR
    },
    labels: Labels {
        order: LineOrder::Sorted,
        highest: 32767,
        wrap: true,
        digits: 1,
        range_checked_jumps: false,
    },
    running: Running {
        // What fits under address 32767 with no program. The text takes its share of that.
        gosub_limit: 15_215,
        needs_end: true,
        input: InputStyle::Expressions,
        random: Random::Pittman,
        listing: ListStyle::TrimmedRoundingUp,
        capacity: Capacity::Addressable,
        clear_restarts: false,
        lasting_gosubs: true,
        ..allison::RUNNING
    },
    printing: Printing { zone: 8, semicolon_blanks: 0, margin: Margin::Cut(125) },
    messages: MESSAGES,
    prompt: Some(Prompt {
        text: ":",
        typing: Typing::Teletype(72),
        commands: false,
        break_before_message: true,
        break_after: &[EndKw, ClearKw],
    }),
};

pub(super) const MESSAGES: Messages =
    Messages { headline, place, c_place: " AT %ld", blames_target: true, tells_first_only: false };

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
    use SyntaxErrorKind::*;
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
