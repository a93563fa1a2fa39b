//! Walker's `-O lst`. Unlike `tbfmt`, it drops comments and empty statements.

use tinybasic_core::{
    Dialect,
    analysis::Analysis,
    syntax::{
        SyntaxKind, SyntaxToken,
        ast::{self, AstNode},
    },
};

pub(crate) fn listing(analysis: &Analysis) -> String {
    let lines = analysis.lines().filter_map(|line| {
        let statement = statement(&line.tree().statements().next()?)?;
        let label = line.running_label().map(|it| it.to_string()).unwrap_or_default();
        Some(format!("{label:>5} {statement}\n"))
    });
    lines.collect()
}

fn statement(statement: &ast::Stmt) -> Option<String> {
    let tokens = statement.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let text: String = tokens.map(|token| spelling(&token)).collect();
    let is_empty = matches!(statement, ast::Stmt::Rem(_)) || text.ends_with("THEN ");
    (!is_empty).then(|| text.trim_end().to_owned())
}

fn spelling(token: &SyntaxToken) -> String {
    let (text, parent) = (token.text(), token.parent());
    if let Some(string) = parent.clone().and_then(ast::StringLiteral::cast) {
        return format!(
            "\"{}\"",
            string.value(Dialect::Walker).replace('\\', "\\\\").replace('"', "\\\"")
        );
    }
    match token.kind() {
        SyntaxKind::Whitespace => String::new(),
        SyntaxKind::Plus if parent.is_some_and(|it| it.kind() == SyntaxKind::PrefixExpr) => {
            String::new()
        }
        SyntaxKind::Number => format!("{:0>1}", text.trim_start_matches('0')),
        SyntaxKind::NotEqual => "<>".into(),
        SyntaxKind::ThenKw => " THEN ".into(),
        kind if kind.is_keyword() => text.to_ascii_uppercase() + " ",
        _ => text.to_ascii_uppercase(),
    }
}
