//! The canonical spelling of a line: what Toy's LIST prints, and what the formatter writes.

use rowan::{GreenNodeData, Language, NodeOrToken};

use super::{
    Digits, SyntaxNode,
    ast::{self, AstNode},
    lexer::{has_odd_quotes, is_blank},
};
use crate::{
    base::kind::{
        SyntaxKind::{
            self, Coded, Condition, DataStmt, DimStmt, ElementRef, Equal, IfStmt, InputStmt,
            JumpStmt, KeywordStmt, Label, LetKw, LetStmt, LineRef, Literal, Newline, PrefixExpr,
            Quoted, RemKw, RemStmt, Semicolon, StringLiteral, Text, ThenKw, Whitespace, WordKw,
        },
        TinyBasic,
    },
    spec::{
        builtin::{Arguments, Builtin, Part},
        dialect::Dialect,
        rules::{Grammar, Rules},
    },
};

/// The canonical spelling of a line's statements, without the label. The line must have no syntax
/// error.
///
/// ```
/// use tinybasic_core::{Dialect, syntax};
///
/// let parse = syntax::parse("10 if a > < 1 pr a", Dialect::Pittman);
/// let line = parse.tree().lines().next().unwrap();
/// assert_eq!(syntax::canonical_statements(&line, Dialect::Pittman), "IF A<>1 THEN PRINT A");
/// ```
pub fn canonical_statements(line: &ast::Line, dialect: Dialect) -> String {
    canonical_node(line.syntax(), dialect)
}

/// The canonical spelling of a label: four digits in Toy, and no leading zeros in other dialects.
pub fn canonical_label(label: u32, dialect: Dialect) -> String {
    let rules = dialect.rules();
    let digits = if rules.lists.canonical { rules.labels.digits } else { 1 };
    format!("{label:0digits$}")
}

pub(crate) fn canonical_node(node: &SyntaxNode, dialect: Dialect) -> String {
    if dialect.rules().grammar.spacing.dropped && has_stray_quote(node) {
        let parts = node.children_with_tokens().filter(|it| !matches!(it.kind(), Label | Newline));
        let text: String = parts.map(|it| it.to_string()).collect();
        return text.trim_start_matches(is_blank).into();
    }
    let text = String::with_capacity(usize::from(node.text_range().len()) + 16);
    let mut writer = Writer { rules: dialect.rules(), dialect, text, after_keyword: false };
    writer.node(&node.green(), false);
    writer.text
}

/// Whether code follows an unmatched `"` in a MINOL line. Blanks are significant from there on.
fn has_stray_quote(node: &SyntaxNode) -> bool {
    let mut is_odd = false;
    node.descendants_with_tokens().filter_map(|it| it.into_token()).any(|token| {
        let follows_quote = is_odd;
        is_odd ^= has_odd_quotes(token.text());
        follows_quote && !matches!(token.kind(), Text | Newline)
    })
}

/// Writes the canonical spelling by walking the green tree, which avoids an allocation for each
/// token.
struct Writer {
    rules: &'static Rules,
    dialect: Dialect,
    text: String,
    after_keyword: bool,
}

impl Writer {
    /// Writes a node. `stored` means that Toy stores a constant here as a value, so `LET A=+07`
    /// lists as `LET A=7`.
    fn node(&mut self, node: &GreenNodeData, stored: bool) {
        let own = kind(node.kind());
        match own {
            Label => return,
            RemStmt => return self.comment(node),
            KeywordStmt if has_unread_text(node) => {
                return self.verbatim(node.to_string().trim_end_matches(is_blank));
            }
            // Tasty's READ sees `DATA 1`, but not `D.1`.
            DataStmt if self.rules.grammar.digit_data.is_some() && is_abbreviated(node) => {
                return self.verbatim(&node.to_string());
            }
            LineRef => {
                let label = Digits::of(&node.to_string()).saturated;
                return self.push(&canonical_label(label, self.dialect));
            }
            Literal | PrefixExpr if stored && is_constant(node) => {
                return self.constant(&node.to_string());
            }
            InputStmt if self.rules.grammar.input.prompts_each_target() => {
                return self.questions(node);
            }
            LetStmt if !has_child(node, LetKw) && self.rules.lists.adds_words => {
                self.keyword(LetKw)
            }
            LetStmt => self.verbatim(""),
            _ => {}
        }
        let stores_constants = match own {
            _ if self.rules.grammar.literals.digits_read.is_some() => false,
            // A Level I number may have a period or an exponent, so it is left as written.
            _ if self.rules.execution.numbers.has_fractions() => false,
            DataStmt | DimStmt | JumpStmt => true,
            LetStmt => !has_child(node, ElementRef),
            ElementRef => stored,
            _ => false,
        };
        for child in node.children() {
            match child {
                NodeOrToken::Token(it)
                    if kind(it.kind()) == Text && matches!(own, DataStmt | IfStmt) =>
                {
                    self.unread(it.text())
                }
                NodeOrToken::Token(token) => self.token(kind(token.kind()), token.text()),
                NodeOrToken::Node(child) => self.node(child, stores_constants),
            }
            let lacks_then = || {
                self.rules.grammar.optional_then
                    && self.rules.lists.adds_words
                    && !has_child(node, ThenKw)
            };
            if kind(child.kind()) == Condition && lacks_then() {
                self.keyword(ThenKw);
            }
        }
    }

    /// Writes Palo Alto's INPUT. A target with no prompt is left as written, because `INPUT a`
    /// prints `a`.
    fn questions(&mut self, node: &GreenNodeData) {
        let mut has_prompt = false;
        for child in node.children().filter(|it| kind(it.kind()) != Whitespace) {
            let is_string = kind(child.kind()) == StringLiteral;
            match child {
                NodeOrToken::Token(token) => self.token(kind(token.kind()), token.text()),
                NodeOrToken::Node(child) if has_prompt || is_string => self.node(child, false),
                NodeOrToken::Node(place) => self.push(&place.to_string()),
            }
            has_prompt = is_string;
        }
    }

    fn token(&mut self, kind: SyntaxKind, text: &str) {
        let grammar = &self.rules.grammar;
        let plain = || text.replace(is_blank, "").to_ascii_uppercase();
        match kind {
            Whitespace | Newline | Text => {}
            Quoted => self.push(text),
            Coded if text.starts_with('\'') => self.push(&text.replace(is_blank, "")),
            _ if kind == Equal
                || grammar.lines.separator.is_some_and(|it| it.0 == kind)
                || (kind == Semicolon && grammar.print.bare_takes_semicolon) =>
            {
                self.after_keyword = false;
                self.push(&text[..1]);
            }
            _ if kind.is_relation() => self.push(&grammar.canonical(kind).unwrap_or_default()),
            WordKw => {
                let word = grammar.builtins().find(|it| text.ends_with('.') && it.is(kind, text));
                self.spelt_keyword(&word.map_or_else(plain, Builtin::name));
                // No blank follows a keyword whose arguments are in parentheses: `SET(1,2)`.
                let word = word.or_else(|| grammar.builtins().find(|it| it.is(kind, text)));
                self.after_keyword &= !word.is_some_and(|it| it.usage.starts_with('('));
            }
            _ if kind.is_keyword() => self.keyword(kind),
            _ if kind.is_function() => {
                let word = grammar.builtins().find(|it| it.is(kind, text));
                self.push(&word.map_or_else(plain, Builtin::name));
                self.after_keyword = word.is_some_and(|it| {
                    it.is_alphabetic()
                        && matches!(
                            it.arguments,
                            Arguments::Pattern([Part::Operand | Part::Expression])
                        )
                });
            }
            _ => {
                self.push("");
                self.text.extend(
                    text.chars().filter(|&it| !is_blank(it)).map(|it| it.to_ascii_uppercase()),
                );
            }
        }
    }

    fn keyword(&mut self, kind: SyntaxKind) {
        self.spelt_keyword(self.rules.grammar.builtin(kind).map_or("", |it| it.spelling));
    }

    fn spelt_keyword(&mut self, spelling: &str) {
        // MINOL's `;` for THEN takes no blanks, and a symbol such as NIBL's `@` takes no blank
        // after it.
        if spelling != ";" {
            self.verbatim("");
        }
        self.text.extend(spelling.split(' '));
        self.after_keyword = spelling.starts_with(|it: char| it.is_ascii_alphabetic());
    }

    fn comment(&mut self, node: &GreenNodeData) {
        if !self.rules.lists.canonical {
            return self.verbatim(&node.to_string());
        }
        self.keyword(RemKw);
        let comment = node.children().nth(1).and_then(NodeOrToken::into_token);
        let comment = comment.map_or("", |it| it.text().trim_end_matches(is_blank));
        self.after_keyword = !comment.is_empty() && !comment.starts_with(is_blank);
        self.push(comment);
    }

    /// Writes unparsed text unchanged, since even a trailing blank may be significant.
    fn unread(&mut self, text: &str) {
        self.after_keyword &= !text.starts_with(is_blank);
        self.push(text);
    }

    fn constant(&mut self, written: &str) {
        let digits: String = written.chars().filter(char::is_ascii_digit).collect();
        match digits.trim_start_matches('0') {
            "" => self.push("0"),
            digits if written.starts_with('-') => self.push(&format!("-{digits}")),
            digits => self.push(digits),
        }
    }

    /// Writes text that starts with a keyword, adding a blank before it where needed.
    fn verbatim(&mut self, text: &str) {
        let Grammar { lines, print, .. } = &self.rules.grammar;
        let (separator, semicolon_separates) =
            (lines.separator, lines.if_guards_one_statement || print.bare_takes_semicolon);
        let follows_separator = separator.is_some_and(|it| self.text.ends_with(it.1))
            || (semicolon_separates && self.text.ends_with(';'));
        self.after_keyword =
            !self.text.is_empty() && !self.text.ends_with(' ') && !follows_separator;
        self.push(text);
    }

    fn push(&mut self, text: &str) {
        if std::mem::take(&mut self.after_keyword) {
            self.text.push(' ');
        }
        self.text.push_str(text);
    }
}

fn kind(raw: rowan::SyntaxKind) -> SyntaxKind {
    TinyBasic::kind_from_raw(raw)
}

fn has_child(node: &GreenNodeData, wanted: SyntaxKind) -> bool {
    node.children().any(|child| kind(child.kind()) == wanted)
}

fn is_constant(node: &GreenNodeData) -> bool {
    kind(node.kind()) == Literal || has_child(node, Literal)
}

fn is_abbreviated(statement: &GreenNodeData) -> bool {
    let keyword = statement.children().next().and_then(NodeOrToken::into_token);
    keyword.is_some_and(|it| it.text().ends_with('.'))
}

fn has_unread_text(node: &GreenNodeData) -> bool {
    let mut tokens = node.children().filter_map(NodeOrToken::into_token);
    tokens.any(|it| kind(it.kind()) == Text && !it.text().chars().all(is_blank))
}
