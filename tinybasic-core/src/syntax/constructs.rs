//! Recognises a construct of another BASIC at a syntax error, and advises what to write in this
//! dialect.

mod features;
mod signs;
mod slips;
mod words;

pub(crate) use self::{
    features::{NO_ELSE, missing_feature},
    slips::{intended_keywords, is_slip},
};
use super::{TextRange, lexer, scan_line, text_range};
use crate::{
    base::{
        kind::SyntaxKind,
        syntax_error::{SyntaxError, SyntaxErrorKind::LabelMissing},
    },
    spec::{
        builtin::Descriptor,
        dialect::{Dialect, in_words},
        language::Language,
        rules::{Grammar, Rules},
    },
};

/// A message that names a foreign construct, and says what to write instead.
pub(crate) struct Advice {
    pub(crate) words: String,
    /// A quick fix for each reading of the line: a range of the line, and its replacement.
    pub(crate) cures: Vec<(TextRange, String)>,
}

/// The recognisers, in the order in which they are tried.
const RECOGNISERS: &[fn(&ErrorSite) -> Option<Advice>] = &[
    signs::control_code,
    signs::comment,
    signs::opening_quote,
    words::host_word,
    signs::kept_blank,
    words::input_prompt,
    signs::question_mark,
    words::abbreviation,
    signs::decimal,
    signs::comparison,
    signs::separator,
    signs::semicolon,
    words::then_clause,
    signs::operator,
    words::unbracketed_tests,
    signs::array,
    signs::string_variable,
    words::foreign_keyword,
    words::long_name,
];

pub(crate) fn recognise(error: SyntaxError, line: &str, language: &Language) -> Option<Advice> {
    let dialect = language.options.dialect();
    let (head, rest) = line.split_at_checked(error.range.start().into())?;
    let is_name_part = |it: char| it.is_ascii_alphanumeric() || it == '_';
    // A name starts with a letter, so digits before that are a label or a number.
    let name = &head[head.trim_end_matches(is_name_part).len()..];
    let start = head.len() - name.trim_start_matches(|it: char| !it.is_ascii_alphabetic()).len();
    let length = line[start..].find(|it| !is_name_part(it)).unwrap_or(line.len() - start);
    let site = ErrorSite {
        error,
        dialect,
        language,
        grammar: &dialect.rules().grammar,
        line,
        before: head.trim_end_matches(lexer::is_blank),
        rest,
        word_start: start,
        word: line[start..start + length].to_ascii_uppercase(),
    };
    // For a line with no label, only the first two recognisers apply.
    let count = if error.kind == LabelMissing { 2 } else { RECOGNISERS.len() };
    RECOGNISERS[..count].iter().find_map(|recogniser| recogniser(&site))
}

/// A syntax error and the text around it, as a recogniser needs them.
struct ErrorSite<'a> {
    error: SyntaxError,
    dialect: Dialect,
    language: &'a Language,
    grammar: &'static Grammar,
    line: &'a str,
    /// The line up to the error, without trailing blanks.
    before: &'a str,
    /// The line from the error on.
    rest: &'a str,
    /// The offset of `word` in the line.
    word_start: usize,
    /// The word that the error is in or just after, in capitals. May be empty.
    word: String,
}

impl ErrorSite<'_> {
    fn at(&self) -> usize {
        self.line.len() - self.rest.len()
    }

    fn after_word(&self) -> &str {
        self.line[self.word_start + self.word.len()..].trim_start_matches(lexer::is_blank)
    }

    /// Whether nothing but a label or THEN stands before `offset`.
    fn starts_statement(&self, offset: usize) -> bool {
        let before = self.line[..offset].trim_end_matches(lexer::is_blank).to_ascii_uppercase();
        before.chars().all(|it| it.is_ascii_digit() || lexer::is_blank(it))
            || before.ends_with("THEN")
            || self.grammar.lines.separator.is_some_and(|it| before.ends_with(it.1))
    }

    /// Whether the line would parse, with `length` bytes at `start` replaced.
    fn parses_with(&self, start: usize, length: usize, new: &str) -> bool {
        let line = [&self.line[..start], new, &self.line[start + length..]].concat();
        scan_line(&line, self.language).error.is_none()
    }

    fn keyword(&self, kind: SyntaxKind) -> Option<String> {
        self.grammar.canonical(kind)
    }

    fn has_word(&self, name: &str) -> bool {
        self.grammar.builtins().any(|it| it.spelling == name)
    }
}

/// The names of the dialects whose grammar satisfies `has`, as a list in English.
fn having(has: impl Fn(&Grammar) -> bool) -> String {
    with_rules(|rules| has(&rules.grammar))
}

fn with_rules(has: impl Fn(&Rules) -> bool) -> String {
    let dialects = Dialect::ALL.iter().filter(|it| has(it.rules()));
    Some(in_words(dialects.map(|it| it.name()), "and"))
        .filter(|names| !names.is_empty())
        .unwrap_or("other BASICs".into())
}

fn advise(words: impl Into<String>) -> Option<Advice> {
    Some(Advice { words: words.into(), cures: Vec::new() })
}

fn replace(words: impl Into<String>, start: usize, length: usize, new: &str) -> Option<Advice> {
    Some(Advice {
        words: words.into(),
        cures: vec![(text_range(start, start + length), new.into())],
    })
}

/// The descriptor of a keyword, from the first dialect that has the keyword.
fn meaning(word: &str) -> Option<Descriptor> {
    Dialect::ALL.iter().flat_map(|it| it.rules().grammar.builtins()).find(|it| it.name() == word)
}
