//! Tom Pittman's TINY BASIC.

mod builtins;
mod input;
mod line_buffer;
mod memory;
mod messages;
mod usr;

pub(crate) use self::line_buffer::LineBuffer as State;
use super::allison;
use crate::{
    devices::console::{Margin, TerminalRules},
    spec::rules::{
        Execution, Generation, Grammar, InputSyntax, Labels, Lineage, ListFormat, OriginalMachine,
        PrintSeparators, PrintSyntax, ReplRules, Rules, Spacing, Strings,
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "pittman",
    description: "Tom Pittman's Tiny BASIC (1976), for the 6800, 6502 and 1802. It has whole \
        numbers that wrap round, and no loops or arrays. A program must finish with END.",
    lineage: Lineage { generation: Generation::First, is_extension: false },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        direct_statements: builtins::DIRECT_STATEMENTS,
        functions: builtins::FUNCTIONS,
        jump_stems: &["GOSU", "GOS", "GO"],
        spacing: Spacing { inside_keywords: true, ..allison::GRAMMAR.spacing },
        optional_let: true,
        optional_then: true,
        strings: Strings::DOUBLE_QUOTED,
        print: PrintSyntax {
            separators: PrintSeparators::LooseAndFinalColon,
            ..PrintSyntax::LOOSE
        },
        input: InputSyntax::plain(input::INPUT_HOOKS),
        ..allison::GRAMMAR
    },
    labels: Labels { wrap: true, ..allison::LABELS },
    execution: Execution {
        // The calls that fit below address 32767 with no program. A program's text lowers the
        // limit.
        gosub_limit: 15_215,
        needs_end: true,
        gosubs_outlast_lines: true,
        ..allison::EXECUTION
    },
    terminal: TerminalRules {
        margin: Some(Margin::Cut(125)),
        edit: Some(input::teletype_line),
        break_before_message: true,
        ..allison::TERMINAL
    },
    lists: ListFormat { rounds_up: true, after: "\n", ..allison::LISTS },
    original: OriginalMachine {
        bytes: Some(memory::PROGRAM_BYTES),
        line_width: Some(input::LINE_WIDTH),
        ..OriginalMachine::UNKNOWN
    },
    memory: Some(memory::MAP),
    messages: messages::MESSAGES,
    repl: Some(ReplRules {
        text: ":",
        intercept: input::keep_typed_line,
        keeps_calls: true,
        ..allison::REPL
    }),
};

pub(crate) const C_RUNTIME: &str = include_str!("pittman/runtime.c");
