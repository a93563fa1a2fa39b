//! The kinds of token and node in a syntax tree. One enum serves both logos and rowan.

use logos::Logos;

macro_rules! kinds {
    ($($(#[$attribute:meta])* $name:ident,)*) => {
        /// The kind of a token or a node.
        ///
        /// A keyword's kind gives its meaning, whatever its spelling: `PR`, `P R I N T` and
        /// Toy's `;` are all [`PrintKw`](SyntaxKind::PrintKw).
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum SyntaxKind {
            $($(#[$attribute])* $name,)*
        }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

kinds! {
    /// Blanks, tabs and no-break spaces.
    #[regex("[ \t\u{a0}]+")] Whitespace,
    /// One letter: the name of a variable or an array.
    #[regex("[A-Za-z]")] Letter,
    /// Digits, with blanks among them where the dialect allows that.
    #[regex("[0-9]+")] Number,
    /// `+`
    #[token("+")] Plus,
    /// `-`
    #[token("-")] Minus,
    /// `*`
    #[token("*")] Star,
    /// `/`
    #[token("/")] Slash,
    /// `^`
    #[token("^")] Caret,
    /// `(`
    #[token("(")] LeftParen,
    /// `)`
    #[token(")")] RightParen,
    /// `,`
    #[token(",")] Comma,
    /// `;`
    #[token(";")] Semicolon,
    /// `:`
    #[token(":")] Colon,
    /// `$`
    #[token("$")] Dollar,
    /// `=`
    #[token("=")] Equal,
    /// `<`
    #[token("<")] Less,
    /// `>`
    #[token(">")] Greater,
    /// `<=`
    LessEqual,
    /// `>=`
    GreaterEqual,
    /// `<>`, `><` or `#`
    NotEqual,
    /// A string with its quotes.
    Quoted,
    /// The unparsed rest of a line: a comment, ignored text, or what follows an error.
    Text,
    /// LF, CR or CR LF.
    Newline,
    /// A byte-order mark before the first line, or Ctrl-Z after the last.
    FileMark,

    /// ABS
    AbsKw,
    /// SGN
    SgnKw,
    /// RND
    RndKw,
    /// TBX's RN
    RnKw,
    /// TBX's TB
    TabKw,
    /// USR
    UsrKw,

    /// LET
    LetKw,
    /// PRINT
    PrintKw,
    /// INPUT
    InputKw,
    /// IF
    IfKw,
    /// THEN
    ThenKw,
    /// GOTO
    GotoKw,
    /// GOSUB
    GosubKw,
    /// RETURN
    ReturnKw,
    /// ON
    OnKw,
    /// FOR
    ForKw,
    /// TO
    ToKw,
    /// STEP
    StepKw,
    /// NEXT
    NextKw,
    /// DIM
    DimKw,
    /// READ
    ReadKw,
    /// DATA
    DataKw,
    /// RANDOMIZE
    RandomizeKw,
    /// STOP
    StopKw,
    /// END
    EndKw,
    /// LIST
    ListKw,
    /// RUN
    RunKw,
    /// CLEAR, and TBX's NEW
    ClearKw,
    /// TBX's SZE
    SizeKw,
    /// REM
    RemKw,

    /// A whole text.
    SourceFile,
    /// One line, with its line end.
    Line,
    /// The number that starts a line.
    Label,
    /// A line that is no part of the program: `#!`, or the RUN that closes a paper tape.
    Directive,
    /// The text from a syntax error to the end of the line, which may be empty. After MINOL's IF,
    /// which guards one statement, the node ends with that statement.
    Error,
    /// An assignment, with or without LET.
    LetStmt,
    /// PRINT and its items.
    PrintStmt,
    /// INPUT and its targets.
    InputStmt,
    /// IF, its condition, and the statement or line number that it guards.
    IfStmt,
    /// GOTO or GOSUB, and its target.
    JumpStmt,
    /// ON with GOTO or GOSUB.
    OnStmt,
    /// FOR and its bounds.
    ForStmt,
    /// NEXT and its variable.
    NextStmt,
    /// DIM and its arrays.
    DimStmt,
    /// READ and its targets.
    ReadStmt,
    /// DATA and its values.
    DataStmt,
    /// LIST and its arguments.
    ListStmt,
    /// A comment.
    RemStmt,
    /// A statement that is only a keyword, such as END or RETURN.
    KeywordStmt,
    /// The condition of an IF: `A<B`, or any expression, as in Palo Alto's `IF A PRINT A`.
    Condition,
    /// A number in an expression.
    Literal,
    /// A line number where no expression is allowed: the `90` of Toy's `GOTO 90`.
    LineRef,
    /// A string in PRINT.
    StringLiteral,
    /// A variable.
    VariableRef,
    /// An array with subscripts.
    ElementRef,
    /// An expression in parentheses.
    ParenExpr,
    /// A sign and its operand.
    PrefixExpr,
    /// An operator and its two operands.
    BinaryExpr,
    /// A function and its arguments.
    CallExpr,

    /// The keyword of a statement that has no kind of its own, such as a host's.
    WordKw,
    /// The name of a function that has no kind of its own, such as a host's.
    FunctionKw,
    /// A statement that starts with a [`WordKw`](SyntaxKind::WordKw), and its arguments.
    WordStmt,

    /// `@`
    #[token("@")] At,
    /// A constant in a dialect's own notation, such as NIBL's `#1F` or MINOL's `'A'`.
    Coded,
    /// A [`Coded`](SyntaxKind::Coded) token as an expression.
    CodedLiteral,
    /// A number with a period or an exponent, in Level I.
    Decimal,
    /// A [`Decimal`](SyntaxKind::Decimal) token as an expression.
    DecimalLiteral,
}

impl SyntaxKind {
    /// Whether this is a keyword that starts or continues a statement.
    pub fn is_keyword(self) -> bool {
        (SyntaxKind::LetKw..=SyntaxKind::RemKw).contains(&self) || self == SyntaxKind::WordKw
    }

    /// Whether this is the name of a function.
    pub fn is_function(self) -> bool {
        (SyntaxKind::AbsKw..=SyntaxKind::UsrKw).contains(&self) || self == SyntaxKind::FunctionKw
    }

    /// Whether many builtins share this kind, so that a token's text is needed to tell which.
    pub(crate) fn is_general(self) -> bool {
        matches!(self, SyntaxKind::WordKw | SyntaxKind::FunctionKw)
    }

    /// Whether this compares two values. `=` also assigns.
    pub fn is_relation(self) -> bool {
        (SyntaxKind::Equal..=SyntaxKind::NotEqual).contains(&self)
    }
}

/// Ties [`SyntaxKind`] to rowan's trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TinyBasic {}

impl rowan::Language for TinyBasic {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        ALL.get(usize::from(raw.0)).copied().unwrap_or(SyntaxKind::Error)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

/// A set of kinds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct KindSet(u128);

const _: () = assert!(ALL.len() <= u128::BITS as usize);

impl KindSet {
    pub(crate) fn insert(&mut self, kind: SyntaxKind) {
        self.0 |= 1 << kind as u8;
    }

    pub(crate) fn extend(&mut self, other: KindSet) {
        self.0 |= other.0;
    }

    pub(crate) fn contains(self, kind: SyntaxKind) -> bool {
        self.0 & (1 << kind as u8) != 0
    }
}
