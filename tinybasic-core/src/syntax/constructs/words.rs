//! Recognises keywords and names from other BASICs.

use super::{Advice, ErrorSite, advise, having, meaning, replace, slips::nearest_keywords};
use crate::{
    base::{
        kind::SyntaxKind::{DimKw, IfKw, InputKw, PrintKw, StopKw, ThenKw},
        syntax_error::SyntaxErrorKind::{
            ExpectedLineNumber, ExpectedStatement, ExpectedThen, ExpectedValue, ExpectedVariable,
            UnknownFunction, UnknownStatement,
        },
    },
    spec::{
        builtin::Builtin,
        rules::{AfterThen, Grammar},
    },
    syntax::lexer,
};

/// Recognises a host's word that is in the wrong place, or lacks its parentheses.
pub(super) fn host_word(site: &ErrorSite) -> Option<Advice> {
    let word = site.language.host_words().iter().find(|it| it.name == site.word)?;
    let what = if word.is_function { "function" } else { "statement" };
    advise(format!("{0} is the host's {what}, which is written {0}{1}", word.name, word.usage))
}

/// Recognises `INPUT "AGE";A` in a dialect whose INPUT takes no prompt.
pub(super) fn input_prompt(site: &ErrorSite) -> Option<Advice> {
    let has_prompt = !site.grammar.input.takes_prompt()
        && (site.rest.starts_with('"') || site.after_word().starts_with('"'));
    let [print, input] = [PrintKw, InputKw].map(|it| site.keyword(it));
    let (print, input) = print.zip(input).filter(|_| has_prompt && site.error.within == InputKw)?;
    advise(format!("{input} takes no prompt; {print} the text first, then {input} the variable"))
}

/// Recognises `P.A` in a dialect that has no abbreviations.
pub(super) fn abbreviation(site: &ErrorSite) -> Option<Advice> {
    /// An abbreviation that fits several keywords means the first: `G.` is GOTO.
    const STATEMENTS: &[&str] = &[
        "PRINT", "GOTO", "GOSUB", "INPUT", "FOR", "NEXT", "RETURN", "LET", "END", "THEN", "STEP",
        "STOP",
    ];
    let starts = [site.word_start, site.at()].into_iter();
    starts.filter(|_| !site.grammar.spacing.abbreviations).find_map(|start| {
        let (short, rest) = site.line[start..].split_at(lexer::word(&site.line[start..]));
        let rest = rest.strip_prefix('.').filter(|_| !short.is_empty())?;
        let functions = if rest.starts_with('(') { &["RND", "ABS"][..] } else { &[] };
        let whole = functions
            .iter()
            .chain(STATEMENTS)
            .find(|it| it.starts_with(&short.to_ascii_uppercase()))?;
        let is_short_there = |it: &Grammar| {
            it.spacing.abbreviations && it.builtins().any(|it| it.spelling == *whole)
        };
        let words = format!("`{short}.` is short for {whole} in {}", having(is_short_there));
        match own_spelling(site, whole) {
            Some(own) => {
                replace(format!("{words}; write {own}"), start, short.len() + 1, &(own + " "))
            }
            None => advise(format!("{words}, and {} has no {whole}", site.dialect)),
        }
    })
}

/// NIBL reads `IF A=1 OR B=2` as `A=(1 OR B)`, and stops at the second `=`.
pub(super) fn unbracketed_tests(site: &ErrorSite) -> Option<Advice> {
    let before = site.before.to_ascii_uppercase();
    let joins = |word: &&str| site.has_word(word) && before.contains(word);
    let word = ["AND", "OR"].into_iter().find(joins)?;
    site.rest.starts_with(['=', '<', '>']).then_some(())?;
    advise(format!("{word} binds more tightly than a comparison; write (A=1) {word} (B=2)"))
}

/// Recognises another dialect's IF, such as `IF A=1 THEN GOTO 90` in Toy or `IF A=1 THEN 90` in
/// Pittman.
pub(super) fn then_clause(site: &ErrorSite) -> Option<Advice> {
    let goto = lexer::keyword(site.rest, "GO TO", site.grammar.spacing);
    let target = |length: usize| site.rest[length..].trim_matches(lexer::is_blank);
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let is_guarded = site.line[..site.at()].to_ascii_uppercase().contains("IF");
    let goto = goto.filter(|&length| is_number(target(length)));
    match (site.grammar.after_then == AfterThen::LineNumber, site.error.kind, goto) {
        (true, ExpectedLineNumber | ExpectedThen, Some(length)) if site.error.within == IfKw => {
            let words = format!(
                "IF jumps with THEN and a line number alone; write THEN {}",
                target(length)
            );
            let then = if site.error.kind == ExpectedThen { "THEN " } else { "" };
            replace(words, site.at(), length + lexer::blanks(&site.rest[length..]), then)
        }
        (true, ExpectedLineNumber, _) if site.error.within == IfKw && !site.rest.is_empty() => {
            let words =
                "THEN takes only a line number; jump past the statement with the opposite test";
            match nearest_keywords(&site.word, site.language).next() {
                Some(meant) => advise(format!("did you mean {meant}? Even so, {words}")),
                None => advise(words),
            }
        }
        _ if site.keyword(ThenKw).is_none() && site.word.starts_with("THEN") => {
            advise(format!("{} has no THEN; leave it out", site.dialect))
        }
        (_, ExpectedStatement, _) if is_guarded && is_number(target(0)) => advise(format!(
            "a line number alone is no jump in {}; write GOTO {}",
            site.dialect,
            target(0)
        )),
        _ => None,
    }
}

/// Recognises a keyword of another dialect, such as `FOR` in Pittman.
pub(super) fn foreign_keyword(site: &ErrorSite) -> Option<Advice> {
    let (word, dialect) = (site.word.as_str(), site.dialect);
    let is_element = site.grammar.arrays.is_some() && site.after_word().starts_with('(');
    let assigns = is_element || site.after_word().starts_with('=');
    if site.error.kind == UnknownStatement && word.len() == 1 && assigns {
        return advise(format!("{dialect} needs LET before an assignment"));
    }
    let is_function = meaning(word)?.kind.is_function();
    match own_spelling(site, word) {
        Some(own) if own == word || site.has_word(word) || is_function => None,
        Some(own) => {
            let mark = if lexer::word(&own) == 0 { "`" } else { "" };
            replace(
                format!("{dialect} spells {word} as {mark}{own}{mark}"),
                site.word_start,
                word.len(),
                &own,
            )
        }
        None if word == "END"
            && let Some(stop) = site.keyword(StopKw) =>
        {
            replace(
                format!("{dialect} has no END; write {stop}"),
                site.word_start,
                word.len(),
                &stop,
            )
        }
        None => advise(format!("{dialect} has no {word}")),
    }
}

/// Recognises a name with several letters, such as `TOTAL=0`.
pub(super) fn long_name(site: &ErrorSite) -> Option<Advice> {
    let (word, next) = (site.word.as_str(), site.after_word());
    let is_name = word.len() > 1 && word.starts_with(|it: char| it.is_ascii_alphabetic());
    let is_keyword = meaning(word).is_some();
    let is_operand = !site.starts_statement(site.word_start)
        && !site.grammar.statements.iter().any(|it| word.starts_with(it.spelling))
        && (site.word_start < site.at()
            || matches!(site.error.kind, ExpectedVariable | ExpectedValue | UnknownFunction));
    (is_name && !is_keyword && (is_operand || next.starts_with('='))).then_some(())?;
    if next.starts_with('(') && site.error.within != DimKw {
        return advise(format!(
            "{} has no function {word}, and a name is one letter",
            site.dialect
        ));
    }
    let or_text = if site.error.within == PrintKw { ", or quotes if it is text" } else { "" };
    advise(format!("{word} is a long name; use one letter from A to Z{or_text}"))
}

fn own_spelling(site: &ErrorSite, word: &str) -> Option<String> {
    let kind = meaning(word)?.kind;
    let spelt_so = site.grammar.builtins().find(|it| it.name() == word && it.kind != kind);
    spelt_so.or_else(|| site.grammar.builtins().find(|it| it.is(kind, word))).map(Builtin::name)
}
