//! Syntax errors, as the parser reports them.

use std::fmt;

use rowan::TextRange;

use crate::base::{kind::SyntaxKind, limits};

/// The position and kind of a syntax error. A line has at most one error, except in MINOL, where
/// each statement guarded by an IF may have its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) kind: SyntaxErrorKind,
    pub(crate) range: TextRange,
    /// The keyword of the statement or function around the mistake.
    pub(crate) within: SyntaxKind,
}

impl SyntaxError {
    /// What is wrong.
    pub fn kind(&self) -> SyntaxErrorKind {
        self.kind
    }

    /// The offending text. It is empty where something is missing at the end of a line.
    pub fn range(&self) -> TextRange {
        self.range
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}

impl std::error::Error for SyntaxError {}

/// A mistake in a program's text. `Display` gives plain English.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// A line needs a label and has none.
    LabelMissing,
    /// A label is not above the previous label, in a mode where labels must ascend.
    LabelOutOfOrder,
    /// A label is outside the dialect's range.
    LabelOutOfRange,
    /// A statement was expected, but the text is empty or does not start with a letter.
    ExpectedStatement,
    /// A statement starts with no keyword of the dialect.
    UnknownStatement,
    /// GOTO or GOSUB goes wrong after this many letters, as in Pittman's `GOSB 10`.
    MisspeltJump(u8),
    /// A name is no function of the dialect.
    UnknownFunction,
    /// A variable was expected.
    ExpectedVariable,
    /// `=` was expected.
    ExpectedEquals,
    /// An operand was expected.
    ExpectedValue,
    /// A number was expected, where no expression is allowed.
    ExpectedNumber,
    /// A line number was expected, where no expression is allowed.
    ExpectedLineNumber,
    /// `(` was expected.
    ExpectedOpeningParenthesis,
    /// `)` was expected.
    ExpectedClosingParenthesis,
    /// A comparison was expected.
    ExpectedRelation,
    /// THEN was expected.
    ExpectedThen,
    /// TO was expected.
    ExpectedTo,
    /// A blank and GOTO or GOSUB were expected after ON's variable.
    ExpectedJump,
    /// An item of PRINT was expected.
    ExpectedPrintItem,
    /// A string has no closing quote.
    UnclosedString,
    /// Text follows a complete statement.
    TrailingText,
    /// A number is outside the dialect's range.
    NumberTooLarge,
    /// DIM asks for a size that the dialect does not allow.
    BadArraySize,
    /// An array has more subscripts than the dialect allows.
    TooManySubscripts,
    /// A statement exceeds [`limits::NESTING`] or [`limits::OPERATORS`].
    TooComplex,
    /// A line exceeds [`limits::LINE_BYTES`], or the REPL's line width.
    LineTooLong,
    /// A program exceeds [`limits::PROGRAM_BYTES`], [`limits::PROGRAM_LINES`] or the dialect's
    /// memory.
    ProgramTooLarge,
    /// `,` was expected.
    ExpectedComma,
    /// A host's word takes this many arguments, and was given another number. This stops a program
    /// from loading in every dialect.
    WrongArgumentCount(u8),
    /// A string was expected: a literal, or NIBL's `$` and an address.
    ExpectedString,
    /// `;` was expected after the prompt of an INPUT.
    ExpectedSemicolon,
}

impl SyntaxErrorKind {
    /// Whether this error stops a program from loading, even in a dialect that checks a line only
    /// when it runs.
    pub(crate) fn is_checked_ahead(self) -> bool {
        matches!(self, SyntaxErrorKind::WrongArgumentCount(_))
    }
}

impl fmt::Display for SyntaxErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use SyntaxErrorKind::{
            BadArraySize, ExpectedClosingParenthesis, ExpectedComma, ExpectedEquals, ExpectedJump,
            ExpectedLineNumber, ExpectedNumber, ExpectedOpeningParenthesis, ExpectedPrintItem,
            ExpectedRelation, ExpectedSemicolon, ExpectedStatement, ExpectedString, ExpectedThen,
            ExpectedTo, ExpectedValue, ExpectedVariable, LabelMissing, LabelOutOfOrder,
            LabelOutOfRange, LineTooLong, MisspeltJump, NumberTooLarge, ProgramTooLarge,
            TooComplex, TooManySubscripts, TrailingText, UnclosedString, UnknownFunction,
            UnknownStatement, WrongArgumentCount,
        };
        f.write_str(match self {
            LabelMissing => "this line has no line number; give it one, or remove it",
            LabelOutOfOrder => "this label must be above the one before it",
            LabelOutOfRange => "this line number is out of range",
            ExpectedStatement => "expected a statement",
            UnknownStatement => "unknown statement",
            MisspeltJump(_) => "expected GOTO or GOSUB",
            UnknownFunction => "unknown function",
            ExpectedVariable => "expected a variable, which is one letter from A to Z",
            ExpectedEquals => "expected `=`",
            ExpectedValue => "expected a number, a variable or `(`",
            ExpectedNumber => "expected a plain number",
            ExpectedLineNumber => "expected a plain line number",
            ExpectedOpeningParenthesis => "expected `(`",
            ExpectedClosingParenthesis => "expected `)`",
            ExpectedRelation => "expected a comparison: =, <>, <, <=, > or >=",
            ExpectedThen => "expected THEN",
            ExpectedTo => "expected TO",
            ExpectedJump => "expected a blank, then GOTO or GOSUB",
            ExpectedPrintItem => "expected a string or an expression to print",
            UnclosedString => "this string has no closing quote",
            TrailingText => "unexpected text after the statement",
            NumberTooLarge => "this number does not fit in 16 bits",
            BadArraySize => "this array size is out of range",
            TooManySubscripts => "too many subscripts",
            TooComplex => {
                let (depth, operators) = (limits::NESTING, limits::OPERATORS);
                return write!(
                    f,
                    "too complex: the limits are {depth} levels of nesting and {operators} \
                     operators; split the statement"
                );
            }
            ExpectedComma => "expected `,`",
            ExpectedSemicolon => "expected `;` after the prompt",
            ExpectedString => "expected a string, or `$` and the address of one",
            WrongArgumentCount(0) => "this word takes no arguments",
            WrongArgumentCount(1) => "this word takes 1 argument",
            WrongArgumentCount(count) => return write!(f, "this word takes {count} arguments"),
            LineTooLong => "this line is too long",
            ProgramTooLarge => "the program is too large",
        })
    }
}
