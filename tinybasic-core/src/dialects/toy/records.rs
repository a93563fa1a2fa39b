//! The bytes that a line takes in the Toy BASIC computer's memory, for SIZE and DIR.

use crate::{
    spec::dialect::Dialect,
    syntax::{
        SyntaxNode,
        ast::{AstNode, Expr, Stmt},
        canonical::canonical_node,
        line_tree,
    },
};

/// The size of each line's fixed record: a line number, an opcode and three bytes of operands.
const RECORD: usize = 6;

pub(super) const MEMORY: usize = 3328;

pub(super) fn line_bytes(text: &str) -> usize {
    let line = line_tree(text, &Dialect::Toy.into());
    RECORD + line.statements().map(|statement| structure_bytes(&statement)).sum::<usize>()
}

/// The bytes that a statement needs beyond its line's fixed record.
fn structure_bytes(statement: &Stmt) -> usize {
    let listed = |node: &SyntaxNode| canonical_node(node, Dialect::Toy).chars().count();
    // An expression is stored as text with a terminating zero. An omitted expression is only the
    // zero.
    let text = |expr: Option<Expr>| 1 + expr.map_or(0, |it| listed(it.syntax()));
    let texts =
        |exprs: &mut dyn Iterator<Item = Expr>| exprs.map(|it| text(Some(it))).sum::<usize>();
    match statement {
        // The blank after the keyword is not stored, and the zero byte takes its place.
        Stmt::Rem(it) => listed(it.syntax()) - "REM".len(),
        Stmt::Print(it) => listed(it.syntax()) - "PRINT".len(),
        Stmt::Let(it) => match (it.place(), it.value()) {
            (Some(Expr::Element(element)), value) => texts(&mut element.subscripts()) + text(value),
            (_, Some(Expr::Literal(_) | Expr::Variable(_))) => 0,
            (_, Some(Expr::Prefix(signed)))
                if matches!(signed.operand(), Some(Expr::Literal(_))) =>
            {
                0
            }
            (_, value) => text(value),
        },
        Stmt::If(it) => 2 + 1 + it.condition().map_or(0, |it| listed(it.syntax())),
        Stmt::For(it) => text(it.step()) + text(it.limit()) + text(it.start()),
        Stmt::Input(it) => {
            let fits =
                it.places().count() <= 3 && it.places().all(|it| matches!(it, Expr::Variable(_)));
            if fits { 0 } else { 1 + texts(&mut it.places()) }
        }
        Stmt::Read(it) => 1 + texts(&mut it.places()),
        Stmt::Data(it) => 1 + 2 * it.values().count(),
        Stmt::On(it) => 1 + 2 * it.targets().count(),
        _ => 0,
    }
}
