//! Level I's errors: WHAT?, HOW? or SORRY, then the line with `?` where the original stopped
//! parsing.

use std::{borrow::Cow, ops::Range};

use super::RULES;
use crate::{
    base::{
        fault::{
            Cause, Echo, Facts,
            FaultKind::{BadTape, Break, Syntax},
            Messages,
        },
        syntax_error::SyntaxErrorKind::{LabelOutOfRange, NumberTooLarge, UnknownStatement},
    },
    dialects::paloalto,
    syntax::lexer::is_blank,
};

pub(super) const MESSAGES: Messages = Messages {
    headline,
    place,
    c_place: "",
    echo: Some(Echo { column, listed }),
    blames_target: false,
    tells_first_only: false,
};

fn headline(cause: Cause) -> Cow<'static, str> {
    if cause.kind == BadTape { "WHAT?".into() } else { paloalto::messages::headline(cause) }
}

fn place(facts: &Facts) -> String {
    facts
        .label
        .filter(|_| facts.kind == Break)
        .map(|label| format!(" AT {label} "))
        .unwrap_or_default()
}

fn listed(label: u32, line: &str) -> String {
    let text = line.trim_start_matches(is_blank).trim_start_matches(|it: char| it.is_ascii_digit());
    RULES.listed_label(label as u16) + text
}

fn column(cause: Cause, _: &str, Range { start, end }: Range<usize>) -> usize {
    match cause.kind {
        // The original reads an unknown keyword's first letter as a variable: `P?RNT`.
        Syntax(UnknownStatement) => start + 1,
        Syntax(NumberTooLarge | LabelOutOfRange) => end,
        Syntax(_) => start,
        _ => end,
    }
}
