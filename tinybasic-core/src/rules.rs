//! The table that describes a dialect. The rest of the crate reads it, and names no dialect.

use crate::{fault::Messages, syntax::SyntaxKind};

pub(crate) struct Rules {
    pub(crate) name: &'static str,
    pub(crate) grammar: Grammar,
    pub(crate) labels: Labels,
    pub(crate) running: Running,
    pub(crate) printing: Printing,
    pub(crate) messages: Messages,
    pub(crate) prompt: Option<Prompt>,
}

/// A spelling and its meaning. A blank in the spelling marks where blanks may split it.
/// The first spelling of a kind is the canonical one.
pub(crate) type Keyword = (&'static str, SyntaxKind);

pub(crate) struct Grammar {
    /// Tried in order, with no going back.
    pub(crate) statements: &'static [Keyword],
    pub(crate) functions: &'static [Keyword],
    /// Beginnings of GOTO and GOSUB that commit the parser to a jump, longest first.
    pub(crate) jump_stems: &'static [&'static str],
    pub(crate) checked_when_run: bool,
    pub(crate) words: Words,
    pub(crate) blanks_in_numbers: bool,
    pub(crate) blanks_in_relations: bool,
    /// Whether `><` means `<>`.
    pub(crate) reversed_not_equal: bool,
    pub(crate) signs: Signs,
    pub(crate) power: bool,
    pub(crate) literals: Literals,
    pub(crate) optional_let: bool,
    pub(crate) then: Then,
    pub(crate) computed_jumps: bool,
    pub(crate) arrays: Option<Arrays>,
    pub(crate) loops: Option<Loops>,
    pub(crate) quotes: &'static [char],
    pub(crate) string_escapes: bool,
    /// Whether PRINT may be bare, take `;`, and end in a separator.
    pub(crate) loose_print: bool,
    /// Whether PRINT may end in `:`.
    pub(crate) print_colon: bool,
    /// Whether `$` separates statements.
    pub(crate) chained_statements: bool,
    /// Whether a statement may be empty, or be followed by a comment.
    pub(crate) free_comments: bool,
    pub(crate) ignores_text_after: &'static [SyntaxKind],
    pub(crate) list_arguments: usize,
}

impl Grammar {
    pub(crate) fn keywords(&self) -> impl Iterator<Item = &'static Keyword> + use<> {
        self.statements.iter().chain(self.functions).chain(CLAUSES)
    }

    pub(crate) fn spelling(&self, kind: SyntaxKind) -> Option<&'static str> {
        self.keywords().find(|keyword| keyword.1 == kind).map(|keyword| keyword.0)
    }

    /// The keyword as a listing shows it.
    pub(crate) fn canonical(&self, kind: SyntaxKind) -> Option<String> {
        self.spelling(kind).map(|spelling| spelling.replace(' ', ""))
    }
}

/// Keywords inside a statement, which all dialects that have them spell alike.
const CLAUSES: &[Keyword] =
    &[("THEN", SyntaxKind::ThenKw), ("TO", SyntaxKind::ToKw), ("STEP", SyntaxKind::StepKw)];

/// How keywords are told from what surrounds them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Words {
    /// A word is a whole run of letters.
    Whole,
    /// A keyword may touch other letters.
    Touching,
    /// As `Touching`, but two letters where an operand is due name a function.
    TouchingButOperands,
    /// Blanks mean nothing, even inside a keyword.
    Scattered,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    /// One sign may open an expression, and covers its first term.
    Leading,
    OnePerOperand,
    Anywhere,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Literals {
    /// Up to 32767, or 32768 after a minus sign.
    Signed,
    /// Up to 65535, wrapping.
    Unsigned,
    Wrapping,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Then {
    /// THEN and a line number.
    Line,
    Required,
    Optional,
    Absent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Arrays {
    pub(crate) first_subscript: i16,
    pub(crate) dimensions: usize,
    /// If set, DIM takes one array, whose size is a constant up to this.
    pub(crate) constant_size: Option<u32>,
    /// Whether `(` must touch the array's letter.
    pub(crate) touching_parenthesis: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Loops {
    /// NEXT belongs to the FOR above it in the text. There is STEP, and no loop stack.
    Textual { deepest: usize },
    /// NEXT belongs to the innermost loop that a run has opened.
    Stacked { deepest: usize },
}

pub(crate) struct Labels {
    pub(crate) order: LineOrder,
    pub(crate) highest: u16,
    /// Whether a label is read modulo 65536.
    pub(crate) wrap: bool,
    /// How many digits a listing or a message pads a label to.
    pub(crate) digits: usize,
    /// Whether a jump outside the range of labels is an error apart from a missing line.
    pub(crate) range_checked_jumps: bool,
}

impl Labels {
    /// The label that a jump to `target` means. It is unsigned where labels pass 32767.
    pub(crate) fn value_of(&self, target: i16) -> i32 {
        if self.highest > 32767 { i32::from(target as u16) } else { i32::from(target) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineOrder {
    /// As if typed: a repeated number replaces its line, and a bare one deletes it.
    Sorted,
    AsWritten,
}

pub(crate) struct Running {
    pub(crate) overflow: Overflow,
    pub(crate) gosub_limit: usize,
    /// Whether a full GOSUB stack is noticed before the target is evaluated.
    pub(crate) gosub_depth_first: bool,
    pub(crate) needs_end: bool,
    pub(crate) input: InputStyle,
    pub(crate) random: Random,
    pub(crate) listing: ListStyle,
    pub(crate) capacity: Capacity,
    /// Whether RUN zeroes A to Z and restarts RND.
    pub(crate) run_resets: bool,
    /// Whether CLEAR starts the machine afresh: A to Z are zeroed, and a line break is printed.
    pub(crate) clear_restarts: bool,
    /// Whether open GOSUBs outlast RUN.
    pub(crate) lasting_gosubs: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overflow {
    Fault,
    Wrap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputStyle {
    /// One line holds all of a statement's values, or is asked for again.
    WholeLine,
    /// Digits are picked from a stream of characters, with no prompt.
    Stream,
    /// Each value is an expression, and the rest of its line waits.
    Expressions,
    /// Lines of numbers and commas are read until the statement has enough.
    NumberLists,
    /// Each value is prompted for, and ends at a blank.
    Words,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Random {
    /// The generator is ours to choose.
    Ours,
    /// Pittman's 16-bit generator, which steps before RND's argument is read.
    Pittman,
}

/// What LIST prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ListStyle {
    Canonical,
    /// The label, a blank, and the text less its leading blanks.
    Trimmed,
    /// As `Trimmed`, then an empty line. Arguments round up to a line that exists.
    TrimmedRoundingUp,
    /// An empty line, then each label and its text as typed. Arguments must exist.
    Verbatim,
}

/// How the original machine stored a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Capacity {
    Unknown,
    /// Toy's six-byte records. Passing this is only a warning.
    Records {
        bytes: usize,
    },
    /// Text and arrays share this many bytes, and what does not fit is an error.
    TextAndArrays {
        bytes: usize,
    },
    /// Text and the GOSUB stack share a memory that USR can peek and poke.
    Addressable,
}

#[derive(PartialEq, Eq)]
pub(crate) struct Printing {
    /// A comma moves to the next multiple of this, or prints nothing if it is 0.
    pub(crate) zone: usize,
    pub(crate) semicolon_blanks: usize,
    pub(crate) margin: Margin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Margin {
    None,
    /// A field that would pass this column starts a new line.
    Wrap(usize),
    /// Characters past this column are dropped.
    Cut(usize),
}

pub(crate) struct Prompt {
    pub(crate) text: &'static str,
    pub(crate) typing: Typing,
    /// Whether the prompt has commands of its own, such as CONTINUE and SAVE. It then runs
    /// only LET and PRINT directly, and says READY.
    pub(crate) commands: bool,
    /// Whether a message has a line break before it even at column 0.
    pub(crate) break_before_message: bool,
    /// Statements that print a line break at the prompt, though not when a file is run.
    pub(crate) break_after: &'static [SyntaxKind],
}

/// What happens to a typed line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Typing {
    /// The original took this many characters, and we take any number.
    Advised(usize),
    /// A longer line is dropped with an error.
    Refused(usize),
    /// A longer line is cut, `_` rubs out, and Ctrl-X cancels.
    Teletype(usize),
}
