//! A typed view of the syntax tree. A part that is missing from a faulty line is `None`, and
//! nothing panics.

pub use rowan::ast::AstNode;
use rowan::{
    Language,
    ast::support::{child, children},
};

use super::{Digits, SyntaxNode, SyntaxToken, lexer};
use crate::{
    base::{
        kind::{SyntaxKind, TinyBasic},
        real::Real,
        variable::Variable,
    },
    spec::dialect::Dialect,
};

macro_rules! nodes {
    ($($name:ident)*) => {$(
        #[doc = concat!("A node of kind [`SyntaxKind::", stringify!($name), "`].")]
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(super) SyntaxNode);

        impl AstNode for $name {
            type Language = TinyBasic;

            fn can_cast(kind: SyntaxKind) -> bool {
                kind == SyntaxKind::$name
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                Self::can_cast(node.kind()).then(|| $name(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    )*};
}

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident($node:ident),)* }) => {
        nodes!($($node)*);

        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("See [`", stringify!($node), "`].")] $variant($node),)*
        }

        impl AstNode for $name {
            type Language = TinyBasic;

            fn can_cast(kind: SyntaxKind) -> bool {
                matches!(kind, $(SyntaxKind::$node)|*)
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$node => Some($name::$variant($node(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $($name::$variant(node) => &node.0,)*
                }
            }
        }
    };
}

nodes!(SourceFile Line Label Condition StringLiteral);

choice! {
    /// Any statement.
    Stmt {
        Let(LetStmt),
        Print(PrintStmt),
        Input(InputStmt),
        If(IfStmt),
        Jump(JumpStmt),
        On(OnStmt),
        For(ForStmt),
        Next(NextStmt),
        Dim(DimStmt),
        Read(ReadStmt),
        Data(DataStmt),
        List(ListStmt),
        Rem(RemStmt),
        Keyword(KeywordStmt),
        Word(WordStmt),
    }
}

choice! {
    /// Any numeric expression.
    Expr {
        Literal(Literal),
        LineRef(LineRef),
        Variable(VariableRef),
        Element(ElementRef),
        Paren(ParenExpr),
        Prefix(PrefixExpr),
        Binary(BinaryExpr),
        Call(CallExpr),
        Coded(CodedLiteral),
        Decimal(DecimalLiteral),
    }
}

/// A part of PRINT.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PrintItem {
    /// Text to print.
    String(StringLiteral),
    /// A number to print, or an item that is written as a function, such as TBX's TB.
    Expr(Expr),
    /// `,` or `;`.
    Separator(SyntaxToken),
}

/// An argument of a [`WordStmt`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// Text.
    String(StringLiteral),
    /// A number.
    Expr(Expr),
}

impl Argument {
    pub(crate) fn all_of(node: &SyntaxNode) -> impl Iterator<Item = Argument> + use<> {
        node.children().filter_map(|node| match node.kind() {
            SyntaxKind::StringLiteral => Some(Argument::String(StringLiteral(node))),
            _ => Expr::cast(node).map(Argument::Expr),
        })
    }
}

impl WordStmt {
    /// The arguments, in order.
    pub fn arguments(&self) -> impl Iterator<Item = Argument> + use<> {
        Argument::all_of(&self.0)
    }
}

/// Defines accessors for child nodes: `one` gives the child of a type at an index, and `all` gives
/// every child of that type.
macro_rules! parts {
    ($($node:ident { $($doc:literal $name:ident: $how:ident $part:ident $($index:literal)?,)* })*) => {$(
        impl $node {
            $(parts!(@$how $doc $name $part $($index)?);)*
        }
    )*};
    (@one $doc:literal $name:ident $part:ident $index:literal) => {
        #[doc = $doc]
        pub fn $name(&self) -> Option<$part> {
            nth_child(&self.0, $index)
        }
    };
    (@all $doc:literal $name:ident $part:ident) => {
        #[doc = $doc]
        pub fn $name(&self) -> impl Iterator<Item = $part> + use<> {
            children(&self.0)
        }
    };
}

parts! {
    SourceFile { "Every line, blank ones included." lines: all Line, }
    Line {
        "The number that starts the line." label: one Label 0,
        "Its statements, and a comment after them." statements: all Stmt,
    }
    LetStmt {
        "The variable or element assigned to." place: one Expr 0,
        "The value assigned." value: one Expr 1,
        "Each target, followed by its value. Palo Alto's `LET A=1,B=2` has two pairs." parts: all Expr,
    }
    InputStmt { "The variables and elements to read into." places: all Expr, }
    ReadStmt { "The variables and elements to read into." places: all Expr, }
    DataStmt { "The constants. Level I keeps its values as text." values: all Expr, }
    IfStmt {
        "The test." condition: one Condition 0,
        "The statement that runs if the test holds." statement: one Stmt 0,
        "The line after THEN, in Toy and Level I." target: one Expr 0,
    }
    Condition {
        "The value before the relation." left: one Expr 0,
        "The value after the relation." right: one Expr 1,
    }
    JumpStmt { "The line to go to." target: one Expr 0, }
    OnStmt {
        "The variable that chooses." selector: one VariableRef 0,
        "The expression that chooses: a variable in Toy, and any expression in Level I." value: one Expr 0,
        "The lines to choose from." targets: all LineRef,
    }
    ForStmt {
        "The variable or, in Palo Alto, the element that counts." place: one Expr 0,
        "The counter's first value." start: one Expr 1,
        "The value after TO." limit: one Expr 2,
        "The value after STEP." step: one Expr 3,
    }
    NextStmt {
        "The variable that counts." counter: one VariableRef 0,
        "The variable or, in Palo Alto, the element that counts." place: one Expr 0,
    }
    DimStmt { "Each array, with its bounds as subscripts." arrays: all ElementRef, }
    ListStmt { "The lines named." arguments: all Expr, }
    ElementRef { "The subscripts." subscripts: all Expr, }
    ParenExpr { "What the parentheses hold." inner: one Expr 0, }
    PrefixExpr { "What the sign applies to." operand: one Expr 0, }
    BinaryExpr {
        "The first operand." left: one Expr 0,
        "The second operand." right: one Expr 1,
    }
    CallExpr { "The arguments." arguments: all Expr, }
}

/// Defines accessors for the first token of a node that passes a test.
macro_rules! tokens {
    ($($node:ident $doc:literal $name:ident: $test:expr,)*) => {$(
        impl $node {
            #[doc = $doc]
            pub fn $name(&self) -> Option<SyntaxToken> {
                find_token(self.syntax(), $test)
            }
        }
    )*};
}

tokens! {
    Stmt "The statement's keyword. An assignment may have none." keyword: SyntaxKind::is_keyword,
    OnStmt "GOTO or GOSUB." jump: |it| matches!(it, SyntaxKind::GotoKw | SyntaxKind::GosubKw),
    RemStmt "All that follows REM." comment: |it| it == SyntaxKind::Text,
    Condition "The comparison." relation: SyntaxKind::is_relation,
    PrefixExpr "`+` or `-`." sign: |it| it != SyntaxKind::Whitespace,
    BinaryExpr "The operator." operator: |it| it != SyntaxKind::Whitespace,
    CallExpr "The function's name." function: SyntaxKind::is_function,
}

impl Line {
    /// Whether the line is a [`SyntaxKind::Directive`].
    pub fn is_directive(&self) -> bool {
        self.0.first_child().is_some_and(|node| node.kind() == SyntaxKind::Directive)
    }
}

impl ForStmt {
    /// The variable that counts.
    pub fn counter(&self) -> Option<VariableRef> {
        self.0.first_child().and_then(VariableRef::cast)
    }
}

impl CodedLiteral {
    /// The constant's value in the dialect: 31 for NIBL's `#1F`.
    pub fn value(&self, dialect: Dialect) -> Option<i16> {
        with_first_text(&self.0, dialect.rules().grammar.literals.coded?).map(|it| it.1)
    }
}

impl DecimalLiteral {
    /// The number as Level I reads it, which may be a little below what is written.
    pub fn value(&self) -> f64 {
        with_first_text(&self.0, Real::read).unwrap_or_default().into()
    }
}

impl PrintStmt {
    /// Items and separators, in order.
    pub fn items(&self) -> impl Iterator<Item = PrintItem> + use<> {
        self.0.children_with_tokens().filter_map(|element| match element.kind() {
            SyntaxKind::Comma | SyntaxKind::Semicolon => {
                element.into_token().map(PrintItem::Separator)
            }
            SyntaxKind::StringLiteral => {
                element.into_node().map(StringLiteral).map(PrintItem::String)
            }
            _ => element.into_node().and_then(Expr::cast).map(PrintItem::Expr),
        })
    }
}

impl StringLiteral {
    /// The text that is printed: no quotes, and escapes resolved where the dialect has them.
    pub fn value(&self, dialect: Dialect) -> String {
        with_first_text(&self.0, |text| lexer::string_value(text, &dialect.rules().grammar))
    }
}

macro_rules! numbers {
    ($($node:ident)*) => {$(
        impl $node {
            /// The number as written, or `u32::MAX` if it is larger than that.
            pub fn value(&self) -> u32 {
                digits(&self.0).saturated
            }
        }
    )*};
}

numbers!(Label Literal LineRef);

macro_rules! names {
    ($($node:ident)*) => {$(
        impl $node {
            /// The variable or array that is named. `None` for Palo Alto's `@(I)` and MINOL's
            /// `(H,L)`.
            pub fn name(&self) -> Option<Variable> {
                with_first_text(&self.0, |text| text.chars().next()).and_then(Variable::new)
            }
        }
    )*};
}

names!(VariableRef ElementRef);

/// The digits of a node that consists of one number.
pub(crate) fn digits(node: &SyntaxNode) -> Digits {
    with_first_text(node, Digits::of)
}

/// Passes the text of a node's first token to `read`. Using the green tree avoids allocating a
/// cursor.
fn with_first_text<T>(node: &SyntaxNode, read: impl FnOnce(&str) -> T) -> T {
    read(node.green().children().next().and_then(|it| it.into_token()).map_or("", |it| it.text()))
}

fn nth_child<N: AstNode<Language = TinyBasic>>(node: &SyntaxNode, index: usize) -> Option<N> {
    if index == 0 { child(node) } else { children(node).nth(index) }
}

fn find_token(node: &SyntaxNode, test: fn(SyntaxKind) -> bool) -> Option<SyntaxToken> {
    node.children_with_tokens().filter_map(|it| it.into_token()).find(|it| test(it.kind()))
}

/// Passes the kind and text of the keyword that starts a statement or a call to `read`.
pub(crate) fn with_first_word<T>(node: &SyntaxNode, read: impl FnOnce(SyntaxKind, &str) -> T) -> T {
    with_first_text(node, |text| read(first_token_kind(node), text))
}

/// The kind of the first non-blank token that is a direct child of `node`, such as a binary
/// expression's operator.
pub(crate) fn first_token_kind(node: &SyntaxNode) -> SyntaxKind {
    let green = node.green();
    let mut kinds = green
        .children()
        .filter_map(|it| it.into_token())
        .map(|it| TinyBasic::kind_from_raw(it.kind()));
    kinds.find(|&kind| kind != SyntaxKind::Whitespace).unwrap_or(SyntaxKind::Error)
}
