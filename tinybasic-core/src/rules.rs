//! The table that a dialect fills in: plain data for what the family shares, and rows and functions
//! for what is the dialect's own. The rest of the crate reads it, and names no dialect.

use crate::{
    console::Terminal,
    fault::Messages,
    halt::Halt,
    kind::SyntaxKind,
    memory::MemoryMap,
    runtime::{Desk, Done, Runtime},
    word::{Row, Word},
};

pub(crate) struct Rules {
    pub(crate) name: &'static str,
    pub(crate) grammar: Grammar,
    pub(crate) labels: Labels,
    pub(crate) running: Running,
    pub(crate) reading: Reading,
    pub(crate) terminal: Terminal,
    pub(crate) lists: Lists,
    pub(crate) original: Original,
    pub(crate) memory: Option<MemoryMap>,
    pub(crate) messages: Messages,
    pub(crate) prompt: Option<Prompt>,
    /// The dialect's own pieces of C, written as those in `c/runtime.c` are.
    pub(crate) c_runtime: &'static str,
}

/// The words that may stand in one place. They are tried in order, with no going back, and the
/// first of a kind has its standard spelling.
pub(crate) type Words = &'static [Word<'static>];

pub(crate) struct Grammar {
    pub(crate) statements: Words,
    /// Tried before `statements`, in a typed line with no label.
    pub(crate) typed_statements: Words,
    pub(crate) functions: Words,
    /// Written as functions, but each is a whole item of PRINT and has no value.
    pub(crate) print_items: Words,
    /// THEN, TO and STEP, as far as the dialect has them.
    pub(crate) clauses: Words,
    /// Beginnings of GOTO and GOSUB that commit the parser to a jump, longest first.
    pub(crate) jump_stems: &'static [&'static str],
    pub(crate) checked_when_run: bool,
    pub(crate) spacing: Spacing,
    /// Whether `><` means `<>`.
    pub(crate) reversed_not_equal: bool,
    pub(crate) signs: Signs,
    pub(crate) power: bool,
    pub(crate) literals: Literals,
    pub(crate) optional_let: bool,
    pub(crate) optional_then: bool,
    /// Whether a line number follows THEN, and not a statement.
    pub(crate) then_takes_line: bool,
    pub(crate) computed_jumps: bool,
    pub(crate) arrays: Option<Arrays>,
    pub(crate) loops: Option<Loops>,
    pub(crate) quotes: &'static [char],
    pub(crate) string_escapes: bool,
    /// Whether PRINT may be bare, take `;`, and end in a separator.
    pub(crate) loose_print: bool,
    /// Whether PRINT may end in `:`.
    pub(crate) print_colon: bool,
    /// What stands between the statements of a line, if it may have several.
    pub(crate) separator: Option<(SyntaxKind, &'static str)>,
    /// Whether a statement may be empty, or be followed by a comment.
    pub(crate) free_comments: bool,
}

impl Grammar {
    /// Those that may stand in a program.
    pub(crate) fn words<'a>(&self) -> impl Iterator<Item = &'a Word<'a>> + use<'a> {
        let lists: [&[Word]; 4] = [self.statements, self.functions, self.print_items, self.clauses];
        lists.into_iter().flatten()
    }

    pub(crate) fn word(&self, kind: SyntaxKind) -> Option<Row> {
        self.words().find(|word| word.kind == kind)
    }

    /// The keyword as a listing shows it.
    pub(crate) fn canonical(&self, kind: SyntaxKind) -> Option<String> {
        self.word(kind).map(Word::name)
    }
}

/// Where blanks are needed, and where they may stand.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    /// Whether a keyword is a whole run of letters, and so may not touch others.
    pub(crate) whole_words: bool,
    /// Whether two letters where an operand is due must name a function.
    pub(crate) whole_operands: bool,
    pub(crate) inside_keywords: bool,
    pub(crate) inside_numbers: bool,
    pub(crate) inside_relations: bool,
}

impl Spacing {
    /// No blank is needed anywhere, and none may split a token.
    pub(crate) const PLAIN: Spacing = Spacing {
        whole_words: false,
        whole_operands: false,
        inside_keywords: false,
        inside_numbers: false,
        inside_relations: false,
    };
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

#[derive(Clone, Copy)]
pub(crate) struct Arrays {
    pub(crate) first_subscript: i16,
    pub(crate) dimensions: usize,
    /// If set, DIM takes one array, whose size is a constant up to this.
    pub(crate) constant_size: Option<u32>,
    /// Whether `(` must touch the array's letter.
    pub(crate) touching_parenthesis: bool,
    /// The piece of C that makes one.
    pub(crate) c_dim: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct Loops {
    pub(crate) deepest: usize,
    /// Whether NEXT belongs to the FOR above it in the text, and evaluates its limit again. If not,
    /// it belongs to the innermost loop that a run has opened.
    pub(crate) paired_in_text: bool,
}

pub(crate) struct Labels {
    /// Whether a file is taken as if typed: a repeated number replaces its line, and a bare one
    /// deletes it. If not, lines run as they are written.
    pub(crate) sorted: bool,
    pub(crate) highest: u16,
    /// Whether a label is read modulo 65536.
    pub(crate) wrap: bool,
    /// How many digits a listing pads a label to.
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

pub(crate) struct Running {
    pub(crate) overflow: Overflow,
    pub(crate) gosub_limit: usize,
    /// Whether a full GOSUB stack is noticed before the target is evaluated.
    pub(crate) gosub_depth_first: bool,
    pub(crate) needs_end: bool,
    /// Whether a GOSUB can outlast its line, so that RETURN must check that the line is still there.
    pub(crate) lasting_gosubs: bool,
}

/// The dialect's kind of number. The hot loop is compiled once for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overflow {
    Fault,
    Wrap,
}

/// How INPUT gets its values. Either function may give [`Halt::Again`] to be called once more.
pub(crate) struct Reading {
    /// Starts an INPUT of this many values.
    pub(crate) begin: fn(&mut dyn Runtime, usize) -> Result<(), Halt>,
    pub(crate) value: fn(&mut dyn Runtime) -> Result<Done, Halt>,
    /// The same in C, as expressions. The first may be empty, and `{}` in it is the count.
    pub(crate) c_begin: &'static str,
    pub(crate) c_value: &'static str,
}

/// How lines are stored, and what LIST prints.
pub(crate) struct Lists {
    /// Whether lines are listed in their standard spelling, and not as they were typed.
    pub(crate) canonical: bool,
    /// Whether the blanks after a label are stored. If not, one is listed there.
    pub(crate) keeps_indent: bool,
    /// What a stored line takes besides its text.
    pub(crate) line_overhead: usize,
    /// Whether an argument rounds up to a line that exists.
    pub(crate) rounds_up: bool,
    pub(crate) before: &'static str,
    pub(crate) after: &'static str,
}

/// What the original machine had room for, as far as that is known.
pub(crate) struct Original {
    pub(crate) bytes: Option<usize>,
    /// What a line takes of those, if it is not stored as text.
    pub(crate) line_bytes: Option<fn(&str) -> usize>,
    /// What an array with these bounds takes of them. Only where this is set is `bytes` enforced.
    pub(crate) array_bytes: Option<fn(usize, Option<usize>) -> usize>,
    /// The characters in a typed line.
    pub(crate) line_width: Option<usize>,
    pub(crate) capitals_only: bool,
}

impl Original {
    pub(crate) const UNKNOWN: Original = Original {
        bytes: None,
        line_bytes: None,
        array_bytes: None,
        line_width: None,
        capitals_only: false,
    };

    /// The bytes that text and arrays must fit in together.
    pub(crate) fn enforced_bytes(&self) -> Option<usize> {
        self.bytes.filter(|_| self.array_bytes.is_some())
    }
}

pub(crate) struct Prompt {
    pub(crate) text: &'static str,
    /// Sees each typed line first, and says whether it has dealt with it.
    pub(crate) intercept: fn(&mut dyn Desk, &str) -> Result<bool, Halt>,
    /// The only statements that run without a label, if not all do.
    pub(crate) direct: Option<&'static [SyntaxKind]>,
    /// What follows a run that a command has started, if it ends well.
    pub(crate) ready: Option<&'static str>,
    /// Whether open GOSUBs outlast a return to the prompt.
    pub(crate) keeps_calls: bool,
}
