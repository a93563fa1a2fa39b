//! Makes sure that formatting does not change which dialect a text is detected as.

use tinybasic_core::{
    Dialect, Language,
    analysis::{Analysis, SourceLine},
    syntax::{TextRange, ast::AstNode, canonical_label, parse},
};

use crate::{
    Refusal, Remark,
    layout::{Kept, in_order, tidy_line},
};

/// Each kept line costs another detection, so after this many, every line that could help is kept
/// at once.
const MOST_KEPT_SINGLY: usize = 8;

/// Adds lines to `kept` until the text from `lay_out` is detected as the analysis's dialect.
/// Returns that text, and a warning for each addition.
///
/// Lines are tried in output order, so formatting the result again keeps the same lines.
pub(crate) fn keep_guess(
    analysis: &Analysis,
    range: Option<TextRange>,
    mut kept: Kept,
    lay_out: impl Fn(&Kept) -> String,
) -> Result<(String, Vec<Remark>), Refusal> {
    let (dialect, mut warnings) = (analysis.parse().options().dialect(), Vec::new());
    let language = analysis.parse().language();
    let labels_are_tidy = analysis
        .lines()
        .filter_map(|line| line.tree().label())
        .all(|label| label.syntax().text() == canonical_label(label.value(), dialect).as_str());
    loop {
        let text = lay_out(&kept);
        let rival = language.guess_dialect(&text);
        if rival == dialect {
            return Ok((text, warnings));
        }
        let language_of = |it: Dialect| language.with_options(it).unwrap_or_else(|_| it.into());
        let lines = in_order(analysis, range);
        let telling_against = |other: Dialect| {
            let (other, kept) = (language_of(other), &kept);
            lines.iter().copied().filter(move |&it| !kept.has(it) && rules_out(it, dialect, &other))
        };
        // The rival may have taken the text over from a third dialect, in which the text now
        // parses. The labels are tried before that, if they would change.
        let thirds = Dialect::ALL.iter().filter(|_| kept.labels || labels_are_tidy);
        let culprit =
            [&rival].into_iter().chain(thirds).find(|&&it| telling_against(it).next().is_some());
        let mut telling = culprit.into_iter().flat_map(|&it| telling_against(it));
        // As a last resort: a line that stays faulty in the rival may now fail later, under its IF.
        let stays_faulty = |it: &SourceLine| {
            kept.labels
                && !kept.has(*it)
                && tidy_line(*it, dialect) != it.text()
                && is_faulty(it.text(), &language_of(rival))
        };
        let first = telling.next().or_else(|| lines.iter().copied().find(stays_faulty));
        let (what, range) = match first {
            Some(line) => ("this line keeps its", Some(line.range())),
            None if !kept.labels => ("the line numbers keep their", None),
            None => return Err(Refusal(vec![would_be_read_as(rival, dialect)])),
        };
        let most = if warnings.len() < MOST_KEPT_SINGLY { 0 } else { usize::MAX };
        let more: Vec<_> = telling.take(most).collect();
        kept.labels |= first.is_none();
        first.into_iter().chain(more).for_each(|line| kept.add(line));
        warnings.push(Remark {
            message: format!(
                "{what} spelling, or the file would be read as {rival}; {}",
                how_to_settle(dialect)
            ),
            location: range.and_then(|it| analysis.locate(it)),
        });
    }
}

/// Whether a line is faulty in `rival` as it is written, but not once it is formatted.
fn rules_out(line: SourceLine, dialect: Dialect, rival: &Language) -> bool {
    let tidy = tidy_line(line, dialect);
    tidy != line.text() && !is_faulty(&tidy, rival) && is_faulty(line.text(), rival)
}

fn is_faulty(line: &str, language: &Language) -> bool {
    parse(line, language).errors().next().is_some()
}

/// Refuses a changed text that would no longer be guessed to be in the language's dialect.
///
/// ```
/// use tinybasic_core::Dialect;
///
/// assert!(tinybasic_fmt::check_guess("10 PR 1", Dialect::Pittman).is_ok());
/// assert!(tinybasic_fmt::check_guess("10 PRINT 1", Dialect::Pittman).is_err());
/// ```
///
/// # Errors
///
/// If the guess would change. The reason says how to name the dialect explicitly.
pub fn check_guess(changed: &str, language: impl Into<Language>) -> Result<(), Refusal> {
    let language = language.into();
    let dialect = language.options().dialect();
    match language.guess_dialect(changed) {
        guess if guess == dialect => Ok(()),
        rival => Err(Refusal(vec![would_be_read_as(rival, dialect)])),
    }
}

fn would_be_read_as(rival: Dialect, dialect: Dialect) -> Remark {
    let message = format!("the result would be read as {rival}; {}", how_to_settle(dialect));
    Remark { message, location: None }
}

fn how_to_settle(dialect: Dialect) -> String {
    format!(
        "to settle it as {dialect}, make `{}` its first line, or put dialect = \"{dialect}\" in tinybasic.toml",
        dialect.naming_edit("").text.trim_end()
    )
}
