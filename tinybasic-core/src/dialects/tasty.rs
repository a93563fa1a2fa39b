//! Dimitri Theulings's Tasty BASIC 0.3.0 for CP/M, a descendant of Palo Alto.

mod builtins;
mod data;
mod machine;
mod storage;

use std::{borrow::Cow, ops::Range};

use super::paloalto::{self, messages};
use crate::{
    base::{
        fault::{Cause, Echo, FaultKind, Messages},
        kind::SyntaxKind,
    },
    spec::rules::{
        Capitals, Execution, Generation, Grammar, Lineage, Lines, ListFormat, PrintSeparators,
        PrintSyntax, Rules,
    },
    syntax::lexer,
};

pub(crate) static RULES: Rules = Rules {
    name: "tasty",
    description: "Dimitri Theulings's Tasty BASIC (2018), which Z80 machines with RomWBW run today. \
        It is Palo Alto with DATA, PEEK, POKE, ports and SAVE. IF takes no THEN, and : separates \
        statements.",
    lineage: Lineage { generation: Generation::Third, is_extension: true },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        commands: builtins::COMMANDS,
        functions: builtins::FUNCTIONS,
        lines: Lines { separator: Some((SyntaxKind::Colon, ":")), ..paloalto::GRAMMAR.lines },
        print: PrintSyntax {
            separators: PrintSeparators::LooseCommas,
            items: builtins::PRINT_ITEMS,
            bare_takes_semicolon: true,
            ..paloalto::GRAMMAR.print
        },
        digit_data: Some(data::DIGIT_DATA),
        ..paloalto::GRAMMAR
    },
    labels: paloalto::LABELS,
    execution: Execution {
        edits_restore_data: true,
        plain_memory: Some(machine::FIRST_BYTES),
        ..paloalto::EXECUTION
    },
    terminal: paloalto::TERMINAL,
    lists: ListFormat { capitals: Capitals::Everywhere, ..paloalto::LISTS },
    original: paloalto::machine_with(28902, 71),
    memory: None,
    messages: Messages {
        headline,
        echo: Some(Echo { column, listed: |label, line| messages::listed(&RULES, label, line) }),
        ..messages::MESSAGES
    },
    repl: Some(paloalto::REPL),
};

pub(crate) const C_RUNTIME: &str = concat!(
    include_str!("paloalto/runtime.c"),
    include_str!("paloalto/random.c"),
    include_str!("tasty/runtime.c"),
    include_str!("paloalto/answer.c"),
);

fn headline(cause: Cause) -> Cow<'static, str> {
    if cause.kind == FaultKind::Storage { "SORRY".into() } else { messages::headline(cause) }
}

fn column(cause: Cause, line: &str, span: Range<usize>) -> usize {
    // The original checks a value of POKE, OUT or `$` after it has looked for another operator.
    let is_after_expression =
        cause.within == SyntaxKind::WordKw || line[span.start..].starts_with('$');
    match cause.kind {
        FaultKind::BadArgument if is_after_expression => {
            span.end + lexer::blanks(&line[span.end..])
        }
        _ => messages::column(cause, line, span),
    }
}
