//! Tells a file in some other BASIC from a Tiny BASIC program with mistakes.

use super::{Code, Diagnostic, Severity};
use crate::{
    analysis::Analysis,
    spec::{
        dialect::Dialect,
        rules::{Generation, Grammar},
    },
    syntax::scan_line,
};

const FOREIGN_WORDS: &[&str] = &[
    "AND",
    "AS",
    "ATTRIBUTE",
    "CALL",
    "CASE",
    "CLS",
    "COLOR",
    "CONST",
    "DECLARE",
    "DEF",
    "DO",
    "ELSE",
    "ELSEIF",
    "FUNCTION",
    "HOME",
    "INT",
    "LOCATE",
    "LOOP",
    "OPTION",
    "OR",
    "PEEK",
    "POKE",
    "PRIVATE",
    "PUBLIC",
    "SCREEN",
    "SELECT",
    "SQR",
    "SUB",
    "TAB",
    "WEND",
    "WHILE",
];

/// How many faulty lines are examined.
const SAMPLE: usize = 100;

pub(super) fn check(analysis: &Analysis) -> Option<Diagnostic> {
    let lines = || analysis.lines.iter().enumerate();
    let faulty: Vec<_> = lines().filter(|it| analysis.is_broken_code(it.0)).collect();
    let written = lines().filter(|(_, line)| !line.is_blank()).count();
    if faulty.len() < 3 || faulty.len() * 5 < written {
        return None;
    }
    let (sample, grammar) = (faulty.iter().take(SAMPLE), &analysis.dialect().rules().grammar);
    let fits = |text: &str, dialect: Dialect| scan_line(text, &dialect.into()).error.is_none();
    let reads_most = |&dialect: &Dialect| {
        sample.clone().filter(|it| fits(&it.1.text, dialect)).count() * 4 > sample.len() * 3
    };
    if Dialect::ALL.iter().any(reads_most) {
        return None;
    }
    // Judge by the strict dialects of the first generation. The later dialects accept a few lines of
    // almost any BASIC.
    let plain =
        || Dialect::ALL.iter().filter(|it| it.rules().lineage.generation == Generation::First);
    let is_strange = |text: &str| !plain().any(|&it| fits(text, it));
    let strange: Vec<_> = sample.clone().filter(|(_, line)| is_strange(&line.text)).collect();
    let marked: Vec<_> = strange
        .iter()
        .filter_map(|(index, line)| Some((*index, foreign_mark(line.body(), grammar)?)))
        .collect();
    let is_overwhelmed = strange.len() >= 30 && faulty.len() * 2 > written;
    if !is_overwhelmed && (marked.len() < 3 || marked.len() * 3 < sample.len()) {
        return None;
    }
    let (line, evidence) = match marked.first() {
        Some((line, mark)) => (*line, format!(", and this one has {mark}")),
        None => (faulty[0].0, String::new()),
    };
    let message = format!(
        "this file seems to be in another BASIC, not Tiny BASIC: {} of its {written} lines do not parse{evidence}",
        faulty.len()
    );
    Some(Diagnostic {
        code: Code::ForeignBasic,
        severity: Severity::Error,
        range: analysis.written_range(line),
        message,
    })
}

fn foreign_mark(text: &str, grammar: &Grammar) -> Option<String> {
    let code = text.split('"').step_by(2).collect::<Vec<_>>().join(" ").to_ascii_uppercase();
    let words = || code.split(|it: char| !it.is_ascii_alphanumeric());
    let is_own = |word: &str| grammar.builtins().any(|it| it.spelling == word);
    if let Some(word) = words().find(|word| FOREIGN_WORDS.contains(word) && !is_own(word)) {
        return Some(word.to_owned());
    }
    let has_pair =
        |test: fn(u8, u8) -> bool| code.as_bytes().windows(2).any(|it| test(it[0], it[1]));
    let assigned = code.split_once('=').map(|it| it.0.trim().trim_start_matches("LET "));
    let marks = [
        (
            code.as_bytes().windows(2).any(|it| {
                it[0].is_ascii_alphanumeric()
                    && matches!(it[1], b'$' | b'%')
                    && !str::from_utf8(it).is_ok_and(is_own)
            }),
            "a typed variable",
        ),
        (
            has_pair(|a, b| a == b'.' && b.is_ascii_digit()) && !grammar.spacing.abbreviations,
            "a fraction",
        ),
        (
            code.trim_end().trim_end_matches(':').contains(':')
                && grammar.lines.separator.is_none_or(|it| it.1 != ":"),
            "statements joined by `:`",
        ),
        (code.trim_start().starts_with('\''), "a comment that starts with `'`"),
        (
            assigned
                .is_some_and(|it| it.len() > 1 && it.bytes().all(|it| it.is_ascii_alphanumeric())),
            "a long variable name",
        ),
        (
            words().find(|it| !it.is_empty()) == Some("INPUT")
                && text.contains('"')
                && !grammar.input.takes_prompt(),
            "a prompt inside INPUT",
        ),
    ];
    marks.into_iter().find(|it| it.0).map(|it| it.1.to_owned())
}
