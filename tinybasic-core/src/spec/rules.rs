//! The table that a dialect fills in: plain data for what the family shares, and rows and functions
//! for what is the dialect's own. The rest of the crate reads it, and names no dialect.

mod grammar;
mod loops;
mod print_input;

use std::io;

pub(crate) use self::{
    grammar::{
        AfterThen, Arrays, Grammar, ImplicitArray, Lines, Literals, Operators, Signs, Spacing,
        StringVariables, Strings,
    },
    loops::{Counter, LoopKind, Loops, NamedLoops, OpenLoop},
    print_input::{InputForm, InputHooks, InputSyntax, PrintSeparators, PrintSyntax},
};
use crate::{
    base::{
        fault::{Fault, Messages},
        halt::Halt,
        kind::SyntaxKind,
        numbers::NumberKind,
    },
    devices::{console::TerminalRules, memory::MemoryMap},
    spec::{
        builtin::Descriptor,
        runtime::{ReplContext, Runtime},
    },
};

pub(crate) struct Rules {
    pub(crate) name: &'static str,
    /// From 1, in the order of release. Detection gives no dialect a file that an older one runs.
    pub(crate) detection_priority: u8,
    pub(crate) grammar: Grammar,
    pub(crate) labels: Labels,
    pub(crate) execution: Execution,
    pub(crate) terminal: TerminalRules,
    pub(crate) lists: ListFormat,
    pub(crate) original: OriginalMachine,
    pub(crate) memory: Option<MemoryMap>,
    pub(crate) messages: Messages,
    pub(crate) repl: Option<ReplRules>,
    /// The dialect's own pieces of C, written as those in `c/runtime.c` are.
    pub(crate) c_runtime: &'static str,
}

impl Rules {
    /// What LIST prints before a line's text.
    pub(crate) fn listed_label(&self, label: u16) -> String {
        let (digits, width) = (self.labels.digits, self.lists.label_width);
        let [before, after] = self.lists.around_label;
        format!("{before}{:>width$}{after}", format!("{label:0digits$}"))
    }
}

pub(crate) struct Labels {
    /// Whether a file is taken as if typed: a repeated number replaces its line, and a bare one
    /// deletes it. If not, lines run as they are written.
    pub(crate) sorted: bool,
    pub(crate) zero: LabelZero,
    pub(crate) highest: u16,
    /// Whether a label is read modulo 65536.
    pub(crate) wrap: bool,
    /// How many digits a listing pads a label to.
    pub(crate) digits: usize,
    /// Whether a jump outside the range of labels is an error apart from a missing line.
    pub(crate) range_checked_jumps: bool,
}

/// What a line with the label 0 is, where lines are sorted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LabelZero {
    Refused,
    Stored,
    Unlabelled,
}

impl Labels {
    pub(crate) fn lowest(&self) -> u16 {
        u16::from(self.zero != LabelZero::Stored)
    }

    /// The label that a jump to `target` means. It is unsigned where labels pass 32767.
    pub(crate) fn value_of(&self, target: i16) -> i32 {
        if self.highest > 32767 { i32::from(target as u16) } else { i32::from(target) }
    }
}

pub(crate) struct Execution {
    pub(crate) numbers: NumberKind,
    pub(crate) gosub_limit: usize,
    /// Whether a full GOSUB stack is noticed before the target is evaluated.
    pub(crate) checks_gosub_depth_first: bool,
    pub(crate) compiled_gosubs_are_unlimited: bool,
    pub(crate) needs_end: bool,
    /// Whether a GOSUB can outlast its line, so that RETURN must check that the line is still there.
    pub(crate) gosubs_outlast_lines: bool,
    /// Whether open GOSUBs and loops can outlast the code, and then still go on in mid-line.
    pub(crate) relocates_returns: bool,
    /// Whether an interrupt waits for the start of a statement, from where the run can go on later.
    pub(crate) breaks_between_statements: bool,
    /// The word that runs in place of a jump to 0.
    pub(crate) jump_to_zero: Option<Descriptor>,
    /// Where RND's state starts.
    pub(crate) first_seed: u32,
}

/// How lines are stored, and what LIST prints.
pub(crate) struct ListFormat {
    /// Whether lines are listed in their standard spelling, and not as they were typed.
    pub(crate) canonical: bool,
    /// Whether that spelling has every LET and THEN that may be left out. It does not where lines
    /// and memory are too small for them.
    pub(crate) adds_words: bool,
    /// Whether the blanks after a label are stored.
    pub(crate) keeps_indent: bool,
    /// What is listed before a label, and what after.
    pub(crate) around_label: [&'static str; 2],
    /// How many columns a label is right-aligned in.
    pub(crate) label_width: usize,
    /// What a stored line takes besides its text.
    pub(crate) line_overhead: usize,
    /// Whether an argument rounds up to a line that exists.
    pub(crate) rounds_up: bool,
    pub(crate) before: &'static str,
    pub(crate) after: &'static str,
}

/// What the original machine had room for, as far as that is known.
pub(crate) struct OriginalMachine {
    pub(crate) bytes: Option<usize>,
    /// Whether a program that passes them is refused.
    pub(crate) is_enforced: bool,
    /// What a line takes of those, if it is not stored as text.
    pub(crate) line_bytes: Option<fn(&str) -> usize>,
    /// What an array with these bounds takes of them.
    pub(crate) array_bytes: Option<fn(usize, Option<usize>) -> usize>,
    /// The characters in a typed line.
    pub(crate) line_width: Option<usize>,
    pub(crate) capitals_only: bool,
    pub(crate) pace: Option<Pace>,
}

/// The microseconds that a statement took.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// A NEXT or a comment.
    pub(crate) light: u32,
    pub(crate) full: u32,
}

impl OriginalMachine {
    pub(crate) const UNKNOWN: OriginalMachine = OriginalMachine {
        bytes: None,
        is_enforced: false,
        line_bytes: None,
        array_bytes: None,
        line_width: None,
        capitals_only: false,
        pace: None,
    };

    /// The bytes that text and arrays must fit in together.
    pub(crate) fn enforced_bytes(&self) -> Option<usize> {
        self.bytes.filter(|_| self.is_enforced)
    }
}

pub(crate) struct ReplRules {
    pub(crate) text: &'static str,
    /// Sees each typed line first, and says whether it has dealt with it.
    pub(crate) intercept: fn(&mut dyn ReplContext, &str) -> Result<bool, Halt>,
    /// The only statements that run without a label, if not all do.
    pub(crate) direct: Option<&'static [SyntaxKind]>,
    /// Says what is due once a typed line has been dealt with.
    pub(crate) report_result: fn(&mut dyn Runtime, LineResult) -> io::Result<()>,
    /// Whether open GOSUBs and loops outlast a return to the prompt.
    pub(crate) keeps_calls: bool,
    /// Whether a line that does not fit still deletes the one that it would replace.
    pub(crate) deletes_first: bool,
}

/// What has become of a typed line.
#[derive(Clone, Copy)]
pub(crate) enum LineResult<'a> {
    Blank,
    Stored,
    Deleted {
        was_there: bool,
    },
    /// `by_command` if it was [`ReplRules::intercept`] that started the run.
    Ran {
        by_command: bool,
    },
    Faulted(&'a Fault),
}
