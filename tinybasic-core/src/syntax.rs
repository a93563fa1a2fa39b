//! Parsing: from text to a lossless syntax tree, with a typed view of that tree.
//!
//! Parsing never fails, and lines parse independently: the rest of a faulty line goes into an
//! [`Error`](SyntaxKind::Error) node, and the next line starts afresh.
//!
//! The trees are those of rowan 0.16, whose types are part of this API.
//!
//! ```
//! use tinybasic_core::Dialect;
//! use tinybasic_core::syntax::{ast::{AstNode, Stmt}, parse};
//!
//! let text = "10 G O T O 1 0\n20 WHAT?\n";
//! let parse = parse(text, Dialect::Pittman);
//! assert_eq!(parse.syntax().text(), text);
//! assert_eq!(parse.errors().count(), 1);
//!
//! let first = parse.tree().lines().next().and_then(|line| line.statements().next());
//! let Some(Stmt::Jump(jump)) = first else { panic!("not a jump") };
//! assert_eq!(jump.target().unwrap().syntax().text(), "1 0");
//! ```

pub mod ast;
mod builder;
pub(crate) mod canonical;
pub(crate) mod constructs;
pub(crate) mod declare;
pub(crate) mod explain;
mod expressions;
mod items;
pub(crate) mod lexer;
pub(crate) mod misread;
mod parse;
mod parser;
mod statements;

pub use crate::base::kind::{SyntaxKind, TinyBasic};
pub use crate::base::syntax_error::{SyntaxError, SyntaxErrorKind};
pub(crate) use builder::TreeBuilder;
pub use canonical::{canonical_label, canonical_statements};
pub(crate) use lexer::Digits;
pub use parse::{Parse, parse};
pub(crate) use parse::{ParsedLine, line_tree, parse_leading_expression, scan_line};
pub use rowan::{TextRange, TextSize};
pub(crate) use statements::LineSource;

/// A node of the untyped tree.
pub type SyntaxNode = rowan::SyntaxNode<TinyBasic>;

/// A token of the untyped tree.
pub type SyntaxToken = rowan::SyntaxToken<TinyBasic>;

pub(crate) fn text_range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
