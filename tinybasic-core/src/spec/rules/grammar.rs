//! A dialect's syntax: the rules that the lexer and the parser read.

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
    /// Statements that take priority over `statements` in direct mode: Pittman's `RUN,1,2`.
    pub(crate) direct_statements: Builtins,
    /// Commands, which are valid only at the start of a line with no label: Palo Alto's `LIST`.
    pub(crate) commands: Builtins,
    pub(crate) functions: Builtins,
    /// Those of THEN, TO and STEP that the dialect has. MINOL spells THEN as `;`, in `IF A=1;PR A`.
    pub(crate) clauses: Builtins,
    /// Prefixes of GOTO and GOSUB that commit the parser to a jump, longest first. Pittman's
    /// `GOSB 10` is a misspelt jump, with its own error number.
    pub(crate) jump_stems: &'static [&'static str],
    /// Whether a syntax error is reported only when its line runs, so that `10 END` followed by
    /// `20 OOPS` succeeds in Pittman.
    pub(crate) checked_when_run: bool,
    pub(crate) spacing: Spacing,
    pub(crate) lines: Lines,
    pub(crate) operators: Operators,
    pub(crate) literals: Literals,
    pub(crate) strings: Strings,
    pub(crate) print: PrintSyntax,
    pub(crate) input: InputSyntax,
    /// Whether `A=1` is allowed without LET, as in Toy.
    pub(crate) optional_let: bool,
    /// Whether one LET may make several assignments: `LET A=1,B=2` (Palo Alto).
    pub(crate) let_lists: bool,
    /// Whether LET is skipped before this text, which is then parsed as a statement: Level I's
    /// `LET A$="HI"`, and NIBL's `LET @A=1`.
    pub(crate) ignores_let_before: fn(&str) -> bool,
    /// Whether THEN may be omitted: Pittman's `IF A=1 PRINT A`. A dialect may also have no THEN at
    /// all.
    pub(crate) optional_then: bool,
    pub(crate) after_then: AfterThen,
    /// A function that validates ON's selector, if the selector may be an expression: Level I's
    /// `ON A+1 GOTO 10,20`. Toy takes only a variable.
    pub(crate) selector: Option<Descriptor>,
    /// Whether a jump's target may be an expression: Pittman's `GOTO 100+A*10`.
    pub(crate) computed_jumps: bool,
    /// Whether 0 may stand for a choice that is never taken: Level I's `ON A GOTO 10,0,30`.
    pub(crate) choices_may_be_zero: bool,
    pub(crate) digit_data: Option<DigitData>,
    pub(crate) arrays: Option<Arrays>,
    /// The array that needs no DIM: Palo Alto's `@(I)`, Level I's `A(I)`, MINOL's `(H,L)`. Never
    /// set together with `arrays`.
    pub(crate) implicit_array: Option<ImplicitArray>,
    pub(crate) loops: Option<Loops>,
    /// Replaces a syntax error's kind, given the statement's keyword and the rest of the line.
    /// MINOL uses this to tell `LET 5=1` from `LET 5`.
    pub(crate) reword: fn(SyntaxErrorKind, SyntaxKind, &str) -> SyntaxErrorKind,
}

impl Grammar {
    /// Every builtin that a numbered line may use.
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

    /// Whether the parser leaves the text after DATA unparsed, as in Level I.
    pub(crate) fn keeps_data_as_text(&self) -> bool {
        self.input.reader().is_some() || self.digit_data.is_some()
    }

    pub(crate) fn named_loops(&self) -> Option<NamedLoops> {
        self.loops?.named().copied()
    }

    pub(crate) fn builtin(&self, kind: SyntaxKind) -> Option<Descriptor> {
        self.builtins().find(|word| word.kind == kind)
    }

    /// The canonical spelling of a keyword or a comparison operator.
    pub(crate) fn canonical(&self, kind: SyntaxKind) -> Option<String> {
        let relation = || self.operators.relations.iter().rfind(|it| it.kind == kind);
        self.builtin(kind).or_else(relation).map(Builtin::name)
    }
}

/// DATA whose text is never checked, and from which READ takes runs of digits (Tasty). READ sees
/// only a DATA that starts its line and is spelt in full, so not `A=1:DATA 2` or `D.3`.
#[derive(Clone, Copy)]
pub(crate) struct DigitData {
    /// The values in the text after DATA.
    pub(crate) values: fn(&str) -> Vec<i32>,
    /// The function that takes the next value. READ's own descriptor runs before each target, and
    /// checks that a value is left.
    pub(crate) reader: Descriptor,
}

/// What an IF may guard.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AfterThen {
    /// Pittman's `IF A=1 THEN GOTO 90`.
    Statement,
    /// `IF A=1 THEN 90` (Toy).
    LineNumber,
    /// Both forms (Level I).
    Either,
}

/// Where blanks are needed, and where they may stand.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    /// Whether a keyword must not touch other letters, so that `PRINTA` is an error (Walker).
    pub(crate) whole_words: bool,
    /// Whether two adjacent letters in an operand must name a function, so that `LET A=BC` reports
    /// an unknown function (TBX).
    pub(crate) whole_operands: bool,
    /// Whether a letter is a variable only if no letter follows, so that `IF A=BTHEN END` is an
    /// error, as in Walker.
    pub(crate) lone_variables: bool,
    /// Whether blanks may split any keyword: Pittman's `P R I N T`.
    pub(crate) inside_keywords: bool,
    /// Whether blanks may split a number, so that `1 000` is 1000, as in Allison.
    pub(crate) inside_numbers: bool,
    /// Whether blanks outside strings are removed when a line is entered, so that `PR A + 1` is
    /// stored as `PRA+1` (MINOL).
    pub(crate) dropped: bool,
    /// Whether a keyword's first letters and a period stand for the keyword: `P.A` is `PRINT A`, as
    /// in Palo Alto.
    pub(crate) abbreviations: bool,
    /// Palo Alto also takes the period after no letters (`.I` is `NEXT I`), after a whole keyword
    /// (`PRINT.1`), and inside an operator (`>.` is `>=`).
    pub(crate) loose_abbreviations: bool,
}

impl Spacing {
    /// Blanks are never required, and may not split a token.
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
    /// The token between statements on a line: the `:` of Level I's `A=1:B=2`.
    pub(crate) separator: Option<(SyntaxKind, &'static str)>,
    /// Whether a line may end in a separator: Level I's `10 A=1:`.
    pub(crate) empty_end: bool,
    /// Whether a comment may follow a statement with no separator: `PRINT A REM total` (Walker).
    pub(crate) free_comments: bool,
    /// Whether a label followed only by blanks is stored as a line, and does not delete the line,
    /// as in Level I. Running that line is an error unless `empty_end` is set.
    pub(crate) blanks_are_text: bool,
    /// Whether a false IF skips one statement, and not the rest of the line. MINOL's
    /// `IF 1=2;PR 1:PR 2` prints 2.
    pub(crate) if_guards_one_statement: bool,
    /// Whether a direct-mode line runs only its first statement. In NIBL, entering `A=1:B=2` sets
    /// only A.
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
    /// The comparison operators, tried in order. The last of each kind has the canonical spelling:
    /// `<>`, not `><`.
    pub(crate) relations: Builtins,
    /// Whether a comparison gives 1 or 0 in any expression, and IF tests any value: Palo Alto's
    /// `A=B<C`.
    pub(crate) relations_are_values: bool,
    pub(crate) signs: Signs,
    /// Whether there is a power operator: `2^8` (Toy).
    pub(crate) power: bool,
    /// Whether `*` and `/` bind more tightly than `+` and `-`, and parentheses group. False for
    /// MINOL, where `1+2*3` is 9.
    pub(crate) precedence: bool,
    /// Keyword operators with the precedence of `+`: NIBL's `A OR B`.
    pub(crate) adding: Builtins,
    /// Keyword operators with the precedence of `*`: NIBL's `A AND B`.
    pub(crate) multiplying: Builtins,
}

impl Operators {
    pub(crate) fn has(&self, word: &Builtin) -> bool {
        self.adding.iter().chain(self.multiplying).any(|it| it.spelling == word.spelling)
    }
}

/// Where a unary `+` or `-` is allowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    /// `A=-1` is an error (MINOL).
    Nowhere,
    /// One sign may start an expression, and applies to the first term: `-A*B`, but not `A*-B`
    /// (Allison and most others).
    Leading,
    /// Each operand may have one sign: `A*-B`, but not `--A` (Walker).
    OnePerOperand,
    /// Each operand may have any number of signs: `A*--B` (Toy).
    Anywhere,
}

#[derive(Clone, Copy)]
pub(crate) struct Literals {
    /// The largest number that may be written. `A=40000` is an error in Toy, but wraps in Pittman.
    pub(crate) largest: u32,
    /// Whether `-32768` is allowed, although `32768` is too large, as in Toy.
    pub(crate) has_lowest: bool,
    /// If set, only this many trailing digits count. MINOL reads `1002` as 2.
    pub(crate) digits_read: Option<usize>,
    /// The parser for the dialect's own constants: NIBL's `#1F`, or MINOL's `'A'`.
    pub(crate) coded: Option<Coded>,
}

/// Parses a constant in a dialect's own notation at the start of a text, into its length and value.
type Coded = fn(&str) -> Option<(usize, i16)>;

impl Literals {
    pub(crate) const WRAPPING: Literals =
        Literals { largest: u32::MAX, has_lowest: false, digits_read: None, coded: None };
    pub(crate) const POSITIVE: Literals = Literals { largest: 32767, ..Literals::WRAPPING };
    pub(crate) const SIGNED: Literals = Literals { has_lowest: true, ..Literals::POSITIVE };
}

#[derive(Clone, Copy)]
pub(crate) struct Strings {
    /// The characters that delimit a string. Palo Alto also takes `PRINT 'HI'`.
    pub(crate) quotes: &'static [char],
    /// Whether a backslash escapes the next character: `PRINT "\"HI\""` (Walker).
    pub(crate) escapes: bool,
    /// Whether the end of the line closes a string: Palo Alto's `PRINT "HI`.
    pub(crate) may_stay_open: bool,
    /// A symbol that acts as a string, and the text that it prints. Palo Alto's `PRINT _` prints a
    /// carriage return.
    pub(crate) sign: Option<(char, &'static str)>,
    pub(crate) variables: Option<StringVariables>,
}

/// String variables: Level I's `A$` and `B$`. Each use is parsed as a builtin.
#[derive(Clone, Copy)]
pub(crate) struct StringVariables {
    pub(crate) count: usize,
    /// The most characters in a variable. Longer values are truncated.
    pub(crate) width: usize,
    /// Parses the value at the start of a text, as in `A$=HELLO`, into the bytes consumed and the
    /// string.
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

/// Arrays that are named by a letter, and created by `DIM A(10)`, as in Toy.
#[derive(Clone, Copy)]
pub(crate) struct Arrays {
    /// The lowest subscript: `A(1)` in Toy, and `A(0)` in TBX.
    pub(crate) first_subscript: i16,
    /// The most subscripts: `A(I)` in Toy, and `A(I,J)` in TBX.
    pub(crate) dimensions: usize,
    /// If set, DIM takes one array, whose size is a constant up to this value: Toy's `DIM A(126)`.
    pub(crate) constant_size: Option<u32>,
    /// Whether `(` must touch the array's letter, so that `A (1)` is not an element (TBX).
    pub(crate) touching_parenthesis: bool,
    /// The C runtime function that implements DIM.
    pub(crate) c_dim: &'static str,
}

/// An array that needs no DIM and is never cleared, such as Palo Alto's `@(I)`. The VM and hosts
/// see it as array A.
#[derive(Clone, Copy)]
pub(crate) struct ImplicitArray {
    /// The token before the parentheses: `@` in Palo Alto, and `A` in Level I. MINOL's `(H,L)` has
    /// none.
    pub(crate) mark: Option<(SyntaxKind, &'static str)>,
    /// The number of rows, given the bytes that the program leaves free.
    pub(crate) rows: fn(usize) -> usize,
    /// The number of columns, if the array has two subscripts: MINOL's `(H,L)`.
    pub(crate) columns: Option<usize>,
    /// A bad subscript up to this value is reported as out of memory. In Level I, `A(5000)=1` gives
    /// SORRY, and `A(20000)=1` gives HOW?.
    pub(crate) highest: i32,
    /// Whether the array is the machine's whole memory, as MINOL's `(H,L)` is. A host can then peek
    /// and poke the array by address.
    pub(crate) is_memory: bool,
    /// The array's syntax in help, such as `@(i)`.
    pub(crate) usage: &'static str,
    pub(crate) help: &'static str,
    /// A program for help, as [`Builtin::example`].
    pub(crate) example: &'static str,
    /// The C runtime function that returns a pointer to an element.
    pub(crate) c_cell: &'static str,
}
