//! Tom Pittman's TINY BASIC.

mod input;
mod line_buffer;
mod memory;
mod messages;
mod usr;
mod words;

use super::allison;
use crate::{
    devices::console::Terminal,
    spec::rules::{
        Grammar, Labels, Lists, Original, Printing, Prompt, Rules, Running, Spacing, Strings,
    },
};

pub(crate) static RULES: Rules = Rules {
    name: "pittman",
    seniority: 1,
    grammar: Grammar {
        statements: words::STATEMENTS,
        typed_statements: words::TYPED_STATEMENTS,
        functions: words::FUNCTIONS,
        jump_stems: &["GOSU", "GOS", "GO"],
        spacing: Spacing { inside_keywords: true, ..allison::GRAMMAR.spacing },
        optional_let: true,
        optional_then: true,
        strings: Strings::DOUBLE_QUOTED,
        printing: Printing { may_end_in_colon: true, ..Printing::LOOSE },
        ..allison::GRAMMAR
    },
    labels: Labels { wrap: true, ..allison::LABELS },
    running: Running {
        // What fits under address 32767 with no program. The text takes its share of that.
        gosub_limit: 15_215,
        needs_end: true,
        lasting_gosubs: true,
        ..allison::RUNNING
    },
    reading: input::READING,
    terminal: Terminal {
        margin: Some(125),
        edit: Some(input::teletype_line),
        break_before_message: true,
        ..allison::TERMINAL
    },
    lists: Lists { rounds_up: true, after: "\n", ..allison::LISTS },
    original: Original {
        bytes: Some(memory::PROGRAM_BYTES),
        line_width: Some(input::LINE_WIDTH),
        ..Original::UNKNOWN
    },
    memory: Some(memory::MAP),
    messages: messages::MESSAGES,
    prompt: Some(Prompt {
        text: ":",
        intercept: input::keep_typed_line,
        keeps_calls: true,
        ..allison::PROMPT
    }),
    c_runtime: include_str!("pittman/runtime.c"),
};
