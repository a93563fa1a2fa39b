//! The recursive-descent parser's primitives: look ahead, eat, expect, and wrap in a node.

use super::{TreeBuilder, lexer, text_range};
use crate::{
    base::{
        kind::{
            KindSet,
            SyntaxKind::{self, Comma, Error, FunctionKw, Line, Newline, RemKw, Text, Whitespace},
        },
        limits,
        numbers::NumberKind,
        syntax_error::{SyntaxError, SyntaxErrorKind},
    },
    spec::{
        builtin::{Arguments, Builtin, Trailing},
        language::Language,
        options::Options,
        rules::{Grammar, Spacing},
    },
};

/// A token of proof that an error has been recorded, and the faulty text consumed.
pub(super) struct Stopped(());

pub(super) type Parsed = Result<(), Stopped>;

/// A grammar function, which consumes one construct.
pub(super) type Rule = fn(&mut Parser) -> Parsed;

/// A builtin that matches at the parser's position, with the length of the matched text.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) kind: SyntaxKind,
    pub(super) arguments: Arguments,
    pub(super) rest: Trailing,
    pub(super) length: usize,
}

/// The start of a node that is not yet complete.
#[derive(Clone, Copy)]
pub(super) struct Marker(usize);

/// Parses one line.
pub(super) struct Parser<'a> {
    pub(super) grammar: &'static Grammar,
    pub(super) options: Options,
    language: &'a Language,
    /// The keyword of the enclosing statement or function, which is recorded with any error.
    pub(super) within: SyntaxKind,
    /// Whether this is a direct-mode line: entered at the REPL with no label.
    pub(super) is_direct: bool,
    pub(super) operators: usize,
    /// Whether an error here spoils only its statement. In MINOL's `IF 1=2;OOPS:PR 1`, the `PR 1`
    /// still runs.
    pub(super) recovers: bool,
    pub(super) error: Option<SyntaxError>,
    /// The errors after the first, which occur only when the parser recovers.
    pub(super) later_errors: Vec<SyntaxError>,
    pub(super) seen: KindSet,
    line: &'a str,
    /// The tree being built, or `None` if the line is only being checked.
    tree: Option<&'a mut TreeBuilder>,
    /// The offset up to which text has been added to the tree. Blanks are added late, so that no
    /// node ends in a blank.
    emitted: usize,
    position: usize,
    current: (SyntaxKind, usize),
    depth: usize,
    /// Whether blanks are significant here. MINOL drops blanks, except after an odd number of
    /// quotes.
    keeps_blanks: bool,
    /// The position of a separator that is valid only there: the `;` of Tasty's `PRINT;A=1`.
    odd_separator: Option<usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        line: &'a str,
        language: &'a Language,
        tree: Option<&'a mut TreeBuilder>,
    ) -> Self {
        let options = language.options;
        let mut parser = Parser {
            grammar: &options.dialect().rules().grammar,
            options,
            language,
            within: Line,
            is_direct: false,
            operators: 0,
            recovers: false,
            error: None,
            later_errors: Vec::new(),
            seen: KindSet::default(),
            line,
            tree,
            emitted: 0,
            position: 0,
            current: (Newline, 0),
            depth: 0,
            keeps_blanks: false,
            odd_separator: None,
        };
        parser.look();
        parser
    }

    pub(super) fn kind(&self) -> SyntaxKind {
        self.current.0
    }

    pub(super) fn at(&self, kind: SyntaxKind) -> bool {
        self.kind() == kind
    }

    pub(super) fn text(&self) -> &'a str {
        &self.rest()[..self.current.1]
    }

    /// The line from the current token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.line[self.position..]
    }

    /// The line after the current token and its blanks.
    pub(super) fn after(&self) -> &'a str {
        self.rest()[self.current.1..].trim_start_matches(lexer::is_blank)
    }

    pub(super) fn numbers(&self) -> NumberKind {
        self.options.dialect().rules().execution.numbers
    }

    pub(super) fn follows_blank(&self) -> bool {
        self.emitted < self.position
    }

    /// Makes the current token count as a statement separator.
    pub(super) fn take_as_separator(&mut self) {
        self.odd_separator = Some(self.position);
    }

    pub(super) fn bump(&mut self) {
        self.bump_as(self.current.0, self.current.1);
    }

    pub(super) fn bump_as(&mut self, kind: SyntaxKind, length: usize) {
        self.emit_blanks();
        self.emit(kind, self.position + length);
        self.look();
    }

    /// Consumes the rest of the line, blanks included, as unparsed text.
    pub(super) fn bump_rest(&mut self) {
        self.emit(Text, self.line.len());
        self.look();
    }

    /// Consumes up to the next statement separator as unparsed text. With `passes_strings`,
    /// separators inside quotes do not count.
    pub(super) fn bump_statement(&mut self, passes_strings: bool) {
        let separator = self.grammar.lines.separator.map_or("", |it| it.1);
        let mut is_quoted = false;
        let end = self.rest().find(|character| {
            is_quoted ^= passes_strings && character == '"';
            !is_quoted && separator.contains(character)
        });
        self.emit(Text, end.map_or(self.line.len(), |it| self.position + it));
        self.look();
    }

    pub(super) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(super) fn expect(&mut self, kind: SyntaxKind, otherwise: SyntaxErrorKind) -> Parsed {
        if self.eat(kind) { Ok(()) } else { self.fail(otherwise) }
    }

    /// The first of `words` that matches at the current position.
    pub(super) fn find_word(&self, words: &[Builtin]) -> Option<Found> {
        let first = self.rest().bytes().next()?.to_ascii_uppercase();
        let mut candidates = words
            .iter()
            .filter(|it| it.spelling.as_bytes().first() == Some(&first) || first == b'.');
        candidates.find_map(|word| self.match_word(word, self.grammar.spacing))
    }

    /// The host's statement or function that matches at the current position. A function must be
    /// followed by `(`.
    pub(super) fn find_host_word(&self, kind: SyntaxKind) -> Option<Found> {
        let is_whole = |found: &Found| {
            kind != FunctionKw
                || self.rest()[found.length..].trim_start_matches(lexer::is_blank).starts_with('(')
        };
        let rows = self.language.host_builtins(kind);
        rows.filter_map(|word| self.match_word(&word, self.grammar.spacing)).find(is_whole)
    }

    fn match_word(&self, word: &Builtin, mut spacing: Spacing) -> Option<Found> {
        let Builtin { kind, arguments, rest, .. } = *word;
        spacing.inside_keywords &= !self.keeps_blanks;
        spacing.abbreviations &= word.has_short_forms;
        if kind == RemKw {
            // Any word that starts with REM opens a comment.
            spacing.whole_words = false;
            self.options.comments.then_some(())?;
        }
        let length = lexer::keyword(self.rest(), word.spelling, spacing)?;
        Some(Found { kind, arguments, rest, length })
    }

    pub(super) fn keyword_length(&self, kind: SyntaxKind) -> Option<usize> {
        let mut words = self.grammar.clauses.iter().chain(self.grammar.statements);
        Some(self.match_word(words.find(|it| it.kind == kind)?, self.grammar.spacing)?.length)
    }

    pub(super) fn eat_keyword(&mut self, kind: SyntaxKind) -> bool {
        self.keyword_length(kind).map(|length| self.bump_as(kind, length)).is_some()
    }

    pub(super) fn mark(&mut self) -> Marker {
        self.emit_blanks();
        Marker(self.tree.as_ref().map_or(0, |tree| tree.mark()))
    }

    /// Wraps everything consumed since `marker` in a node.
    pub(super) fn wrap(&mut self, marker: Marker, kind: SyntaxKind) {
        self.seen.insert(kind);
        if let Some(tree) = &mut self.tree {
            tree.wrap(marker.0, kind);
        }
    }

    /// Wraps what `rule` consumes in a node, even if the rule fails.
    pub(super) fn node(
        &mut self,
        kind: SyntaxKind,
        rule: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        let marker = self.mark();
        let parsed = rule(self);
        self.wrap(marker, kind);
        parsed
    }

    /// Consumes the current token, and wraps it in a node.
    pub(super) fn leaf(&mut self, kind: SyntaxKind) {
        let marker = self.mark();
        self.bump();
        self.wrap(marker, kind);
    }

    /// Runs a rule that may recurse, failing at [`limits::NESTING`] so that the stack cannot
    /// overflow.
    pub(super) fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == limits::NESTING {
            return self.fail(SyntaxErrorKind::TooComplex);
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    /// Records an error at the current word or token.
    pub(super) fn fail(&mut self, kind: SyntaxErrorKind) -> Parsed {
        let length = match kind {
            SyntaxErrorKind::TrailingText => self.rest().trim_end_matches(lexer::is_blank).len(),
            _ => self.current.1.max(lexer::word(self.rest())),
        };
        self.fail_over(kind, length)
    }

    /// Records an error that covers the next `length` bytes.
    pub(super) fn fail_over(&mut self, kind: SyntaxErrorKind, length: usize) -> Parsed {
        self.fail_at(kind, self.position, self.position + length)
    }

    /// Consumes the current token as a node, and records an error at that token.
    pub(super) fn fail_after(&mut self, node: SyntaxKind, kind: SyntaxErrorKind) -> Parsed {
        let start = self.position;
        self.leaf(node);
        self.fail_at(kind, start, self.emitted)
    }

    fn fail_at(&mut self, kind: SyntaxErrorKind, start: usize, end: usize) -> Parsed {
        let kind = (self.grammar.reword)(kind, self.within, self.rest());
        let marker = self.mark();
        if self.recovers {
            self.bump_statement(true)
        } else {
            self.bump_rest()
        }
        self.wrap(marker, Error);
        let range = text_range(start, end.min(self.emitted));
        let error = SyntaxError { kind, range, within: self.within };
        match self.error {
            None => self.error = Some(error),
            Some(_) => self.later_errors.push(error),
        }
        Err(Stopped(()))
    }

    /// Adds pending blanks to the tree, and returns how many bytes of the line are consumed.
    pub(super) fn emit_blanks(&mut self) -> usize {
        self.emit(Whitespace, self.position);
        self.position
    }

    #[inline]
    fn emit(&mut self, kind: SyntaxKind, end: usize) {
        if end > self.emitted {
            self.seen.insert(kind);
            if let Some(tree) = &mut self.tree {
                tree.token(kind, &self.line[self.emitted..end]);
            }
            if self.grammar.spacing.dropped {
                self.keeps_blanks ^= lexer::has_odd_quotes(&self.line[self.emitted..end]);
            }
            self.emitted = end;
        }
    }

    fn look(&mut self) {
        let blanks = if self.keeps_blanks { 0 } else { lexer::blanks(&self.line[self.emitted..]) };
        self.position = self.emitted + blanks;
        self.current = lexer::token(self.rest(), self.grammar);
    }
}

pub(super) fn at_separator(p: &Parser) -> bool {
    p.grammar.lines.separator.is_some_and(|(kind, _)| p.at(kind))
        || p.odd_separator == Some(p.position)
}

/// Whether the statement ends here. In Walker, a comment also ends a statement: `END REM DONE`.
pub(super) fn at_end_of_statement(p: &Parser) -> bool {
    p.at(Newline)
        || at_separator(p)
        || (p.grammar.lines.free_comments && p.keyword_length(RemKw).is_some())
}

/// Parses from 1 to `most` items, with commas between.
pub(super) fn comma_list(p: &mut Parser, most: usize, item: Rule) -> Parsed {
    item(p)?;
    for _ in 1..most {
        if !p.eat(Comma) {
            break;
        }
        item(p)?;
    }
    Ok(())
}
