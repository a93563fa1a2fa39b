//! The table that defines a dialect: plain data for behaviour that the family shares, and
//! descriptors and functions for what is unique. Other layers read the table, and never test for a
//! dialect by name.

mod grammar;
mod loops;
mod print_input;

use std::{borrow::Cow, io};

pub(crate) use self::{
    grammar::{
        AfterThen, Arrays, DigitData, Grammar, ImplicitArray, Lines, Literals, Operators, Signs,
        Spacing, StringVariables, Strings,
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
        builtin::{Builtin, Descriptor},
        runtime::{Confirmation, ReplContext, ReplProgram, Runtime},
    },
};

/// The size of a dialect's [plain memory](Execution::plain_memory).
pub(crate) const PLAIN_BYTES: usize = 32 << 10;

pub(crate) struct Rules {
    pub(crate) name: &'static str,
    /// A few sentences for a beginner: the dialect's origin, and what sets the dialect apart.
    pub(crate) description: &'static str,
    pub(crate) lineage: Lineage,
    pub(crate) grammar: Grammar,
    pub(crate) labels: Labels,
    pub(crate) execution: Execution,
    pub(crate) terminal: TerminalRules,
    pub(crate) lists: ListFormat,
    pub(crate) original: OriginalMachine,
    pub(crate) memory: Option<MemoryMap>,
    pub(crate) messages: Messages,
    pub(crate) repl: Option<ReplRules>,
}

impl Rules {
    /// What LIST prints before a line's text.
    pub(crate) fn listed_label(&self, label: u16) -> String {
        let (digits, width) = (self.labels.digits, self.lists.label_width);
        let [before, after] = self.lists.around_label;
        format!("{before}{:>width$}{after}", format!("{label:0digits$}"))
    }
}

/// Where a dialect stands among the others, when a text's dialect is guessed.
pub(crate) struct Lineage {
    pub(crate) generation: Generation,
    /// Whether the dialect extends another, and so takes most of that dialect's programs: Tasty
    /// takes Palo Alto's `P.@(1)`. A text that fits both says nothing for the extension.
    pub(crate) is_extension: bool,
}

/// The dialects that one release added. Detection prefers a later generation only when the earlier
/// guess has a flaw, such as a syntax error. Old files must keep their dialect, so a release that
/// adds dialects adds a variant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Generation {
    First,
    Second,
    Third,
}

/// The rules for line numbers.
pub(crate) struct Labels {
    /// Whether a file loads as if typed in: lines are sorted, a repeated label replaces its line,
    /// and a bare `10` deletes line 10. False for Walker, whose lines run in file order.
    pub(crate) sorted: bool,
    pub(crate) zero: LabelZero,
    /// The highest valid label: Toy's `9999 END`.
    pub(crate) highest: u16,
    /// Whether a label is read modulo 65536, so that `65546 END` is line 10 (Pittman).
    pub(crate) wrap: bool,
    /// Whether a jump's 16-bit target is read as unsigned, so that `GOTO -1` goes to 65535 (TBX).
    pub(crate) unsigned_targets: bool,
    /// The width to which LIST pads a label with zeros: `0010` in Toy, and `00010` in TBX.
    pub(crate) digits: usize,
    /// Whether a jump outside the range of labels has its own error. In Allison, `GOTO 300` gives
    /// `! 3`, while a missing line gives `! 2`.
    pub(crate) range_checked_jumps: bool,
}

/// What `0 PRINT A` means, in a dialect that sorts its lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LabelZero {
    /// An error, as in Allison.
    Refused,
    /// An ordinary line 0 (NIBL).
    Stored,
    /// A direct-mode line, as if there were no label, as in Palo Alto.
    Unlabelled,
}

impl Labels {
    pub(crate) fn lowest(&self) -> u16 {
        u16::from(self.zero != LabelZero::Stored)
    }

    /// The value with which a jump reaches `label`: the inverse of [`Self::value_of`].
    pub(crate) fn target_for(&self, label: u16) -> i32 {
        if self.unsigned_targets { (label as i16).into() } else { label.into() }
    }

    /// The label that a jump to `target` means.
    pub(crate) fn value_of(&self, target: i32) -> i32 {
        if self.unsigned_targets { i32::from(target as u16) } else { target }
    }
}

/// The rules for running a program.
pub(crate) struct Execution {
    pub(crate) numbers: NumberKind,
    /// How many GOSUBs may be open. `10 GOSUB 10` faults after 8 calls in NIBL, and after 16 in
    /// Toy.
    pub(crate) gosub_limit: usize,
    /// Whether `GOSUB 1/0` with a full stack reports the stack, and not the division (Walker).
    pub(crate) checks_gosub_depth_first: bool,
    /// Whether generated C ignores `gosub_limit`, so that `10 GOSUB 10` runs until memory is full.
    /// Walker's own compiler has no limit.
    pub(crate) compiled_gosubs_are_unlimited: bool,
    /// Whether running past the last line is an error, so that `10 PRINT A` needs a `20 END`
    /// (Pittman).
    pub(crate) needs_end: bool,
    /// Whether a GOSUB can stay open while its line is deleted, so that RETURN must check that the
    /// line still exists (Pittman).
    pub(crate) gosubs_outlast_lines: bool,
    /// Whether return addresses survive recompilation, so that `10 GOSUB 100:PRINT 1` still returns
    /// to the PRINT after a poke or an edit, as in Level I. If false, only the line number is kept.
    pub(crate) relocates_returns: bool,
    /// Whether an interrupt waits for the start of a statement, so that CONT can resume there
    /// (Level I).
    pub(crate) breaks_between_statements: bool,
    /// The builtin that runs in place of `GOTO 0`. MINOL restarts the direct-mode line.
    pub(crate) jump_to_zero: Option<Descriptor>,
    /// Whether any edit makes `READ A` start again from the first DATA (Tasty). In Toy, READ keeps
    /// its place.
    pub(crate) edits_restore_data: bool,
    /// If set, `PEEK(A)` and `POKE A,B` reach [`PLAIN_BYTES`] that show nothing of the program or
    /// its variables, as in Tasty. These are the addresses and values that do not start as 0.
    pub(crate) plain_memory: Option<&'static [(u16, u8)]>,
    /// RND's initial state, unless the host sets a seed.
    pub(crate) first_seed: u32,
}

/// How lines are stored, and what LIST prints.
pub(crate) struct ListFormat {
    /// Whether LIST prints the canonical spelling, and not the typed text. Toy lists `10 a=1` as
    /// `0010 LET A=1`.
    pub(crate) canonical: bool,
    /// Whether formatting inserts an omitted LET or THEN, so that `A=1` becomes `LET A=1`. False
    /// where lines and memory are too small, as in Level I.
    pub(crate) adds_words: bool,
    pub(crate) capitals: Capitals,
    /// Whether the blanks after the label in `10   PRINT A` are stored, as in TBX.
    pub(crate) keeps_indent: bool,
    /// The text that LIST prints before a label, and after. Level I lists `10END` as ` 10 END`.
    pub(crate) around_label: [&'static str; 2],
    /// The width in which LIST right-aligns a label. Palo Alto lists `  10 END`.
    pub(crate) label_width: usize,
    /// The bytes that a stored line takes besides its text, such as the label and the terminator.
    pub(crate) line_overhead: usize,
    /// Whether `LIST 15` means line 20 if there is no line 15, as in Pittman.
    pub(crate) rounds_up: bool,
    /// The text that `LIST` prints before the first line. TBX prints a line break.
    pub(crate) before: &'static str,
    /// The text that `LIST` prints after the last line. Pittman prints a line break.
    pub(crate) after: &'static str,
}

/// Which letters become capitals as a line is entered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Capitals {
    AsTyped,
    /// `10 print "Hi"` is stored as `PRINT "Hi"` (68000).
    OutsideStrings,
    /// `10 print "Hi"` is stored as `PRINT "HI"`, and prints `HI` (Tasty).
    Everywhere,
}

impl Capitals {
    pub(crate) fn applied(self, text: &str) -> Cow<'_, str> {
        let mut open_quote = None;
        let outside_strings = |character: char| {
            match open_quote {
                None if matches!(character, '"' | '\'') => open_quote = Some(character),
                None => return character.to_ascii_uppercase(),
                Some(quote) => open_quote = Some(quote).filter(|&it| it != character),
            }
            character
        };
        match self {
            Capitals::AsTyped => text.into(),
            Capitals::OutsideStrings => text.chars().map(outside_strings).collect(),
            Capitals::Everywhere => text.to_ascii_uppercase().into(),
        }
    }
}

/// The capacity and speed of the original machine, where known.
pub(crate) struct OriginalMachine {
    /// The bytes of memory for a program: 3328 in Toy.
    pub(crate) bytes: Option<usize>,
    /// Whether a program larger than `bytes` is refused, as in TBX. If false, the size only causes
    /// a warning.
    pub(crate) is_enforced: bool,
    /// Computes a line's stored size, if lines are not stored as text (Toy).
    pub(crate) line_bytes: Option<fn(&str) -> usize>,
    /// Computes an array's size in bytes from its bounds, if arrays take their space from `bytes`,
    /// as TBX's `DIM A(5,5)` does.
    pub(crate) array_bytes: Option<fn(usize, Option<usize>) -> usize>,
    /// The most characters in an input line: 72 on a Teletype.
    pub(crate) line_width: Option<usize>,
    /// The original's `line_width`, where our ruling allows lines of any length, as in Palo Alto.
    /// Crunching joins lines only up to this width.
    pub(crate) waived_line_width: Option<usize>,
    /// Whether the terminal had no lower case, so that `PRINT "hi"` could not be entered (Toy).
    pub(crate) capitals_only: bool,
    /// Whether a character other than a small letter can be typed. Toy has no `~`, and its `\`
    /// deletes the line.
    pub(crate) can_type: fn(char) -> bool,
    pub(crate) pace: Option<Pace>,
}

/// How long a statement took on the original machine, in microseconds (Level I).
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The time for `NEXT I` or `REM`.
    pub(crate) light: u32,
    /// The time for any other statement.
    pub(crate) full: u32,
}

impl OriginalMachine {
    pub(crate) const UNKNOWN: OriginalMachine = OriginalMachine {
        bytes: None,
        is_enforced: false,
        line_bytes: None,
        array_bytes: None,
        line_width: None,
        waived_line_width: None,
        capitals_only: false,
        can_type: |_| true,
        pace: None,
    };

    /// The memory that program text and arrays must share, if the dialect enforces a limit.
    pub(crate) fn enforced_bytes(&self) -> Option<usize> {
        self.bytes.filter(|_| self.is_enforced)
    }
}

/// How a dialect's REPL behaves. Walker has no REPL.
pub(crate) struct ReplRules {
    /// The REPL's prompt: `:` in Pittman, and `*` in Toy.
    pub(crate) text: &'static str,
    /// Gets each line before the REPL does, and returns whether it handled the line. Toy handles
    /// commands such as `SAVE A` here.
    pub(crate) intercept: fn(&mut dyn ReplContext, &str) -> Result<bool, Halt>,
    /// Gets the user's answer to a question that `intercept` [asked](ReplContext::ask).
    pub(crate) answered: fn(&mut dyn ReplProgram, &Confirmation, &str) -> Result<(), Fault>,
    /// Help for the commands that `intercept` handles.
    pub(crate) intercepted: fn() -> Vec<Builtin<'static>>,
    /// The only statements allowed in direct mode, or `None` for all. Toy allows `PRINT A`, but not
    /// `GOTO 10`.
    pub(crate) direct: Option<&'static [SyntaxKind]>,
    /// Prints whatever follows a line: an error message, Palo Alto's `OK`, or Level I's `READY`.
    pub(crate) report_result: fn(&mut dyn Runtime, LineResult) -> io::Result<()>,
    /// Whether open GOSUBs and loops survive a return to the REPL, so that a stopped run can
    /// continue, as in Toy.
    pub(crate) keeps_calls: bool,
    /// Whether a new line 10 that does not fit in memory still deletes the old line 10 (Palo Alto).
    pub(crate) deletes_first: bool,
}

/// What the REPL did with an input line.
#[derive(Clone, Copy)]
pub(crate) enum LineResult<'a> {
    Blank,
    Stored,
    Deleted {
        was_there: bool,
    },
    /// The line started a run, which has finished.
    Ran {
        /// Whether [`ReplRules::intercept`] started the run, as for Toy's RUN.
        by_command: bool,
    },
    Faulted(&'a Fault),
}
