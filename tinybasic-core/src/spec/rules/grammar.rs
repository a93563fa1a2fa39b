//! The part of a dialect's table that says how its programs are written.

use super::{
    Loops, NamedLoops,
    print_input::{InputSyntax, PrintSyntax},
};
use crate::{
    base::{kind::SyntaxKind, syntax_error::SyntaxErrorKind},
    spec::builtin::{Builtin, Builtins, Descriptor},
};

pub(crate) struct Grammar {
    pub(crate) statements: Builtins,
    /// Tried before `statements`, in a typed line with no label.
    pub(crate) direct_statements: Builtins,
    /// Tried first, and only at the start of a line with no label.
    pub(crate) commands: Builtins,
    pub(crate) functions: Builtins,
    /// THEN, TO and STEP, as far as the dialect has them.
    pub(crate) clauses: Builtins,
    /// Beginnings of GOTO and GOSUB that commit the parser to a jump, longest first.
    pub(crate) jump_stems: &'static [&'static str],
    pub(crate) checked_when_run: bool,
    pub(crate) spacing: Spacing,
    pub(crate) lines: Lines,
    pub(crate) operators: Operators,
    pub(crate) literals: Literals,
    pub(crate) strings: Strings,
    pub(crate) print: PrintSyntax,
    pub(crate) input: InputSyntax,
    pub(crate) optional_let: bool,
    /// Whether one LET may make several assignments, with commas between.
    pub(crate) let_lists: bool,
    /// Whether LET stands to no effect before this text, which is then a statement of its own.
    pub(crate) ignores_let_before: fn(&str) -> bool,
    pub(crate) optional_then: bool,
    pub(crate) after_then: AfterThen,
    /// The function that ON's value passes through, if that may be more than a variable.
    pub(crate) selector: Option<Descriptor>,
    pub(crate) computed_jumps: bool,
    pub(crate) arrays: Option<Arrays>,
    /// A dialect has either this or `arrays`.
    pub(crate) implicit_array: Option<ImplicitArray>,
    pub(crate) loops: Option<Loops>,
    /// Turns an error into another, given the text that it is at.
    pub(crate) reword: fn(SyntaxErrorKind, SyntaxKind, &str) -> SyntaxErrorKind,
}

impl Grammar {
    /// Those that may stand in a program.
    pub(crate) fn builtins<'a>(&self) -> impl Iterator<Item = &'a Builtin<'a>> + use<'a> {
        let Grammar { statements, functions, clauses, operators, print, input, .. } = self;
        let Operators { adding, multiplying, .. } = operators;
        let items = [print.items, print.modifiers, input.items, input.modifiers()];
        let lists = [*statements, *functions].into_iter().chain(items).chain([
            *clauses,
            *adding,
            *multiplying,
        ]);
        lists.flat_map(|words: &'a [Builtin<'a>]| words)
    }

    pub(crate) fn named_loops(&self) -> Option<NamedLoops> {
        self.loops?.named().copied()
    }

    pub(crate) fn builtin(&self, kind: SyntaxKind) -> Option<Descriptor> {
        self.builtins().find(|word| word.kind == kind)
    }

    /// The keyword or the relation as a listing shows it.
    pub(crate) fn canonical(&self, kind: SyntaxKind) -> Option<String> {
        let relation = || self.operators.relations.iter().rfind(|it| it.kind == kind);
        self.builtin(kind).or_else(relation).map(Builtin::name)
    }
}

/// What an IF may guard.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AfterThen {
    /// `IF A=1 THEN GOTO 90` (all but Toy and Level I).
    Statement,
    /// `IF A=1 THEN 90` (Toy).
    LineNumber,
    /// Both forms (Level I).
    Either,
}

/// Where blanks are needed, and where they may stand.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    /// Whether a keyword is a whole run of letters, and so may not touch others.
    pub(crate) whole_words: bool,
    /// Whether two letters where an operand is due must name a function.
    pub(crate) whole_operands: bool,
    /// Whether a letter is a variable only if no other follows it.
    pub(crate) lone_variables: bool,
    pub(crate) inside_keywords: bool,
    pub(crate) inside_numbers: bool,
    /// Whether a line loses its blanks as it is entered, but for those after an odd number of `"`.
    pub(crate) dropped: bool,
    /// Whether some of a word's first letters, and a period, stand for the word.
    pub(crate) abbreviations: bool,
    /// Whether none of them will do too, or all, or the start of a sign.
    pub(crate) loose_abbreviations: bool,
}

impl Spacing {
    /// No blank is needed anywhere, and none may split a token.
    pub(crate) const PLAIN: Spacing = Spacing {
        whole_words: false,
        whole_operands: false,
        lone_variables: false,
        inside_keywords: false,
        inside_numbers: false,
        dropped: false,
        abbreviations: false,
        loose_abbreviations: false,
    };
}

/// How statements make up a line.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    /// What stands between statements, if a line may have several.
    pub(crate) separator: Option<(SyntaxKind, &'static str)>,
    /// Whether the last statement may be empty.
    pub(crate) empty_end: bool,
    /// Whether a comment may follow a statement with nothing between.
    pub(crate) free_comments: bool,
    /// Whether blanks alone after a label make a line, which is faulty unless a statement may be
    /// empty. If not, they delete it.
    pub(crate) blanks_are_text: bool,
    /// Whether a false IF skips one statement, and not the rest of the line.
    pub(crate) if_guards_one_statement: bool,
    /// Whether a typed line runs its first statement only.
    pub(crate) direct_line_runs_one_statement: bool,
}

impl Lines {
    pub(crate) const SINGLE: Lines = Lines {
        separator: None,
        empty_end: false,
        free_comments: false,
        blanks_are_text: false,
        if_guards_one_statement: false,
        direct_line_runs_one_statement: false,
    };
}

#[derive(Clone, Copy)]
pub(crate) struct Operators {
    /// Here it is the last of a kind that has the standard spelling.
    pub(crate) relations: Builtins,
    /// Whether a relation gives 1 or 0 in any expression, and IF tests any value.
    pub(crate) relations_are_values: bool,
    pub(crate) signs: Signs,
    pub(crate) power: bool,
    /// Whether `*` and `/` bind more tightly than `+` and `-`, and parentheses group.
    pub(crate) precedence: bool,
    /// Words that rank with `+`, and words that rank with `*`.
    pub(crate) adding: Builtins,
    pub(crate) multiplying: Builtins,
}

impl Operators {
    pub(crate) fn has(&self, word: &Builtin) -> bool {
        self.adding.iter().chain(self.multiplying).any(|it| it.spelling == word.spelling)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    Nowhere,
    /// One sign may open an expression, and covers its first term.
    Leading,
    OnePerOperand,
    Anywhere,
}

#[derive(Clone, Copy)]
pub(crate) struct Literals {
    pub(crate) largest: u32,
    /// Whether 32768 may follow a minus sign.
    pub(crate) has_lowest: bool,
    /// How many of the last digits count, if not all do.
    pub(crate) digits_read: Option<usize>,
    pub(crate) coded: Option<Coded>,
}

/// The length and the value of a constant in the dialect's own notation, if one starts the text.
type Coded = fn(&str) -> Option<(usize, i16)>;

impl Literals {
    pub(crate) const WRAPPING: Literals =
        Literals { largest: u32::MAX, has_lowest: false, digits_read: None, coded: None };
    pub(crate) const POSITIVE: Literals = Literals { largest: 32767, ..Literals::WRAPPING };
    pub(crate) const SIGNED: Literals = Literals { has_lowest: true, ..Literals::POSITIVE };
}

#[derive(Clone, Copy)]
pub(crate) struct Strings {
    pub(crate) quotes: &'static [char],
    pub(crate) escapes: bool,
    /// Whether the end of the line closes one.
    pub(crate) may_stay_open: bool,
    /// A sign that is a string by itself, and what it prints.
    pub(crate) sign: Option<(char, &'static str)>,
    pub(crate) variables: Option<StringVariables>,
}

/// Variables that hold text, from `A$` on. Each use of one is a word.
#[derive(Clone, Copy)]
pub(crate) struct StringVariables {
    pub(crate) count: usize,
    /// The most characters in one.
    pub(crate) width: usize,
    /// The length and the value of what one would take from the start of a text.
    pub(crate) unquoted: fn(&str) -> (usize, String),
}

impl Strings {
    pub(crate) const DOUBLE_QUOTED: Strings = Strings {
        quotes: &['"'],
        escapes: false,
        may_stay_open: false,
        sign: None,
        variables: None,
    };
}

/// Arrays that are named by letters, and made by DIM.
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

/// One array that is always there, and that nothing clears. The VM and hosts know it as array A.
#[derive(Clone, Copy)]
pub(crate) struct ImplicitArray {
    /// What stands before its parentheses, if anything does.
    pub(crate) mark: Option<(SyntaxKind, &'static str)>,
    /// How many rows it has, given the free bytes.
    pub(crate) rows: fn(usize) -> usize,
    pub(crate) columns: Option<usize>,
    /// Up to this subscript, one that has no cell is blamed on a lack of memory.
    pub(crate) highest: i16,
    /// How it is written, and its help.
    pub(crate) usage: &'static str,
    pub(crate) help: &'static str,
    /// The piece of C that points to one.
    pub(crate) c_cell: &'static str,
}
