//! Parses whole texts, a line at a time.

use std::ops::Range;

use rowan::{GreenNode, GreenToken, NodeOrToken};

use super::{
    Digits, LineSource, SyntaxNode, TextRange, TextSize, TreeBuilder,
    ast::{self, AstNode},
    expressions, lexer,
    parser::Parser,
    statements, text_range,
};
use crate::{
    base::{
        kind::{KindSet, SyntaxKind},
        lines::{is_too_large, split_ending, split_lines, split_marks},
        syntax_error::{SyntaxError, SyntaxErrorKind},
    },
    spec::{dialect::Dialect, language::Language, options::Options},
};

/// Parses a text. This never fails, and the tree keeps every byte.
///
/// # Panics
///
/// If the text is 4 GiB or more, which a tree cannot hold.
pub fn parse(text: &str, language: impl Into<Language>) -> Parse {
    let mut parse = Parse { language: language.into(), text: String::new(), lines: Vec::new() };
    parse.update(text);
    parse
}

/// A text with its syntax tree and its errors. Unlike the tree's nodes, a `Parse` is `Send`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    language: Language,
    text: String,
    pub(crate) lines: Vec<ParsedLine>,
}

impl Parse {
    /// The text that was parsed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The dialect and settings that the text was parsed with.
    pub fn options(&self) -> Options {
        self.language.options
    }

    /// The dialect and settings that the text was parsed with, and any host's words.
    pub fn language(&self) -> &Language {
        &self.language
    }

    /// The root of the untyped tree.
    pub fn syntax(&self) -> SyntaxNode {
        let marked = split_marks(&self.text);
        let mark = |text: &str| {
            let token = GreenToken::new(SyntaxKind::FileMark.into(), text);
            (!text.is_empty()).then_some(NodeOrToken::Token(token))
        };
        let lines = self.lines.iter().map(|line| NodeOrToken::Node(line.green.clone()));
        let children: Vec<_> =
            mark(marked.start).into_iter().chain(lines).chain(mark(marked.end)).collect();
        SyntaxNode::new_root(GreenNode::new(SyntaxKind::SourceFile.into(), children))
    }

    /// The root of the typed tree.
    pub fn tree(&self) -> ast::SourceFile {
        ast::SourceFile(self.syntax())
    }

    /// The syntax errors, in order. Labels are checked separately, by
    /// [`Analysis`](crate::analysis::Analysis).
    pub fn errors(&self) -> impl Iterator<Item = SyntaxError> {
        self.lines.iter().flat_map(|line| {
            line.errors().map(|error| SyntaxError { range: error.range + line.start, ..error })
        })
    }

    /// Replaces the text, and parses again only from the first changed line to the last.
    pub fn update(&mut self, text: &str) {
        self.splice(text);
    }

    /// As [`Parse::update`]. Returns the indices of the lines that were replaced, and the number of
    /// new lines.
    pub(crate) fn splice(&mut self, text: &str) -> (Range<usize>, usize) {
        let marked = split_marks(text);
        let too_large = is_too_large(marked.body);
        let new: Vec<_> =
            if too_large { vec![marked.body] } else { split_lines(marked.body).collect() };

        let unchanged = |(old, new): &(&ParsedLine, &&str)| self.line_text(old) == **new;
        let head = self.lines.iter().zip(&new).take_while(unchanged).count();
        let tails = self.lines[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = tails.take_while(unchanged).count();
        let (replaced, fresh) = (head..self.lines.len() - tail, &new[head..new.len() - tail]);

        let (language, mut tree) = (&self.language, TreeBuilder::sharing());
        let parsed = fresh.iter().map(|line| match too_large {
            true => ParsedLine::too_large(line),
            false => ParsedLine::new(line, language, LineSource::File, &mut tree),
        });
        self.lines.splice(replaced.clone(), parsed);

        let mut start = TextSize::of(marked.start);
        for (line, text) in self.lines.iter_mut().zip(&new) {
            (line.start, line.length) = (start, TextSize::of(*text));
            start += line.length;
        }
        text.clone_into(&mut self.text);
        (replaced, fresh.len())
    }

    /// A line's text, with its line end.
    pub(crate) fn line_text(&self, line: &ParsedLine) -> &str {
        &self.text[TextRange::at(line.start, line.length)]
    }
}

/// The syntax tree and errors of one line. Their ranges count from the start of the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ParsedLine {
    pub(crate) start: TextSize,
    length: TextSize,
    green: GreenNode,
    pub(crate) error: Option<SyntaxError>,
    later_errors: Box<[SyntaxError]>,
    /// Whether this is a direct-mode line: entered at the REPL with no label, and run at once.
    pub(crate) is_direct: bool,
    pub(crate) origin: LineSource,
}

impl ParsedLine {
    pub(crate) fn new(
        text: &str,
        language: &Language,
        origin: LineSource,
        tree: &mut TreeBuilder,
    ) -> Self {
        let (content, ending) = split_ending(text);
        let Verdict { error, later_errors, is_direct, .. } =
            parse_line(Parser::new(content, language, Some(tree)), origin);
        if !ending.is_empty() {
            tree.token(SyntaxKind::Newline, ending);
        }
        ParsedLine {
            start: 0.into(),
            length: TextSize::of(text),
            green: tree.finish(SyntaxKind::Line),
            error,
            later_errors: later_errors.into(),
            is_direct,
            origin,
        }
    }

    /// Represents an oversized text as a single unparsed line with an error.
    fn too_large(text: &str) -> ParsedLine {
        let token = GreenToken::new(SyntaxKind::Text.into(), text);
        let node = GreenNode::new(SyntaxKind::Error.into(), [token.into()]);
        ParsedLine {
            start: 0.into(),
            length: TextSize::of(text),
            green: GreenNode::new(SyntaxKind::Line.into(), [node.into()]),
            error: Some(SyntaxError {
                kind: SyntaxErrorKind::ProgramTooLarge,
                range: text_range(0, 0),
                within: SyntaxKind::Line,
            }),
            later_errors: Box::default(),
            is_direct: false,
            origin: LineSource::File,
        }
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = SyntaxError> {
        self.error.into_iter().chain(self.later_errors.iter().copied())
    }

    pub(crate) fn tree(&self) -> ast::Line {
        ast::Line(SyntaxNode::new_root(self.green.clone()))
    }
}

/// The tree of one line of a file.
pub(crate) fn line_tree(text: &str, language: &Language) -> ast::Line {
    ParsedLine::new(text, language, LineSource::File, &mut TreeBuilder::default()).tree()
}

/// The result of parsing a line without building a tree: its errors, and the kinds of syntax in it.
pub(crate) struct Verdict {
    pub(crate) error: Option<SyntaxError>,
    later_errors: Vec<SyntaxError>,
    is_direct: bool,
    pub(crate) kinds: KindSet,
}

impl Verdict {
    /// Whether the scanned `line` has a label in the dialect's range, or needs no label.
    pub(crate) fn label_fits(&self, line: &str, dialect: Dialect) -> bool {
        let has = |kind| self.kinds.contains(kind);
        if has(SyntaxKind::Label) {
            return Digits::of(lexer::label_digits(line)).saturated
                <= dialect.rules().labels.highest.into();
        }
        let is_skipped = has(SyntaxKind::RemKw) && dialect.checks_lines_as_they_run();
        !dialect.sorts_lines() || has(SyntaxKind::Directive) || is_skipped
    }
}

/// Parses a line of a file without building a tree. `content` has no line end.
pub(crate) fn scan_line(content: &str, language: &Language) -> Verdict {
    parse_line(Parser::new(content, language, None), LineSource::File)
}

fn parse_line(mut parser: Parser, origin: LineSource) -> Verdict {
    // The parser has recorded any error.
    _ = statements::line(&mut parser, origin);
    parser.emit_blanks();
    let Parser { error, later_errors, is_direct, seen: kinds, .. } = parser;
    Verdict { error, later_errors, is_direct, kinds }
}

/// The longest expression at the start of a text.
pub(crate) struct LeadingExpression {
    pub(crate) expression: Option<ast::Expr>,
    pub(crate) error: Option<SyntaxError>,
    /// The expression's length in bytes, including trailing blanks.
    pub(crate) length: usize,
}

pub(crate) fn parse_leading_expression(text: &str, language: &Language) -> LeadingExpression {
    let mut tree = TreeBuilder::default();
    let mut parser = Parser::new(text, language, Some(&mut tree));
    _ = expressions::expression(&mut parser);
    let (length, error) = (parser.emit_blanks(), parser.error);
    let expression =
        SyntaxNode::new_root(tree.finish(SyntaxKind::Line)).children().find_map(ast::Expr::cast);
    LeadingExpression { expression, error, length }
}
