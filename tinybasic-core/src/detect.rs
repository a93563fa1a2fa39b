//! Guesses a text's dialect.

use crate::{
    Dialect, Language,
    analysis::{Analysis, Severity},
    lines::{is_too_large, split_ending, split_lines, split_marks},
    syntax::{
        Digits, KindSet, SyntaxKind,
        lexer::{self, label_digits},
        scan_line,
    },
};

/// The dialect that explains a text best, and those that do as well.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detection {
    /// The guess.
    pub dialect: Dialect,
    /// The others that nothing in the text rules out.
    pub ties: Vec<Dialect>,
    /// Those of `ties` that would plainly run it differently, as in what a comma prints.
    pub rivals: Vec<Dialect>,
}

/// Guesses a text's dialect: fewest faulty lines, then telling habits, then [`Dialect::ALL`]'s order.
/// A dialect never takes a text that one released before it might run without an error.
///
/// ```
/// use tinybasic_core::{Dialect, detect};
///
/// assert_eq!(detect("10 LET A=1$PR A").dialect, Dialect::Tbx);
/// assert_eq!(detect("0010 PRINT 1,2").rivals, []);
/// assert_eq!(detect("10 PRINT 1,2").rivals, [Dialect::Walker]);
/// ```
pub fn detect(text: &str) -> Detection {
    Language::new(Dialect::default()).detect(text)
}

impl Language {
    /// As [`detect()`], for a text that may use this language's words. Its own dialect counts for
    /// nothing.
    pub fn detect(&self, text: &str) -> Detection {
        let body = split_marks(text).body;
        let lines = split_lines(if is_too_large(body) { "" } else { body });
        let lines: Vec<_> =
            lines.map(|line| split_ending(line).0.trim_matches(lexer::is_blank)).collect();
        let language = |dialect: Dialect| self.carried_to(dialect.into()).0;
        let group = |seniority| -> Vec<_> {
            let dialects = Dialect::ALL.iter().filter(|it| it.rules().seniority == seniority);
            dialects.map(|&it| language(it)).collect()
        };
        let (mut guess, mut faults) = (Detection::alone(Dialect::default()), usize::MAX);
        for seniority in 1.. {
            let Some(most_faults) = faults.checked_sub(1) else { break };
            let languages = group(seniority);
            if languages.is_empty() {
                break;
            }
            let Some((other, fewer)) = best_of(&languages, text, &lines, most_faults) else {
                continue;
            };
            let analysis = |it: &Detection| Analysis::new(text, language(it.dialect));
            let may_run = || {
                guess.dialect.checks_lines_as_they_run() && analysis(&guess).may_run_without_error()
            };
            // Any BASIC has a few lines that one of these loose dialects happens to take.
            let is_convincing = || match fewer {
                0 => true,
                _ if fewer * 2 > faults => is_sound(&analysis(&other)),
                _ => analysis(&other).foreign_basic().is_none(),
            };
            if seniority == 1 || (is_convincing() && !may_run()) {
                (guess, faults) = (other, fewer);
            }
        }
        guess
    }
}

impl Detection {
    fn alone(dialect: Dialect) -> Detection {
        Detection { dialect, ties: Vec::new(), rivals: Vec::new() }
    }
}

/// The best guess and its number of faulty lines, if that is at most `most_faults`.
fn best_of(
    languages: &[Language],
    text: &str,
    lines: &[&str],
    most_faults: usize,
) -> Option<(Detection, usize)> {
    let mut best: Vec<Reading> = Vec::new();
    // Most texts fit some dialect whole, and then the others can give up at their first fault.
    for tolerance in [0].into_iter().chain((most_faults > 0).then_some(most_faults)) {
        for language in languages {
            let dialect = language.options.dialect();
            let most_faults = best.first().map_or(tolerance, |it| it.faults);
            let Some(reading) = Reading::new(lines, language, most_faults) else { continue };
            if reading.faults == 0 && has_listed_labels(lines, dialect) {
                return Some((Detection::alone(dialect), 0));
            }
            best.retain(|it| it.faults == reading.faults);
            best.push(reading);
        }
        if !best.is_empty() {
            break;
        }
    }
    let faults = best.first()?.faults;
    if let Some(reading) = best.iter().find(|it| has_listed_labels(lines, it.dialect)) {
        return Some((Detection::alone(reading.dialect), faults));
    }
    // Prose on lines that are never reached is a habit of dialects that do not check it.
    let keeps_prose = |it: &Reading| {
        it.faults > 0
            && it.dialect.checks_lines_as_they_run()
            && is_sound(&Analysis::new(text, it.language))
    };
    let chosen = best.remove(best.iter().position(keeps_prose).unwrap_or(0));
    let ties = best.iter().map(|it| it.dialect).collect();
    let rivals =
        best.iter().filter(|it| chosen.differs_from(it, lines)).map(|it| it.dialect).collect();
    Some((Detection { dialect: chosen.dialect, ties, rivals }, faults))
}

/// A text as one dialect sees it.
struct Reading<'a> {
    language: &'a Language,
    dialect: Dialect,
    faults: usize,
    kinds: KindSet,
    /// The kinds in lines that print.
    printed: KindSet,
}

impl<'a> Reading<'a> {
    /// Gives up once there are more than `most_faults`.
    fn new(lines: &[&str], language: &'a Language, most_faults: usize) -> Option<Reading<'a>> {
        let dialect = language.options.dialect();
        let mut reading = Reading {
            language,
            dialect,
            faults: 0,
            kinds: KindSet::default(),
            printed: KindSet::default(),
        };
        for line in lines.iter().filter(|line| !line.is_empty()) {
            let verdict = scan_line(line, language);
            let has = |kind| verdict.kinds.contains(kind);
            reading.faults +=
                usize::from(verdict.error.is_some() || !verdict.label_fits(line, dialect));
            if reading.faults > most_faults {
                return None;
            }
            reading.kinds.extend(verdict.kinds);
            if has(SyntaxKind::PrintKw) {
                reading.printed.extend(verdict.kinds);
            }
        }
        Some(reading)
    }

    fn differs_from(&self, other: &Reading, lines: &[&str]) -> bool {
        let (ours, theirs) = (self.dialect.rules(), other.dialect.rules());
        let labels =
            lines.iter().map(|line| Digits::of(label_digits(line)).saturated).filter(|&it| it > 0);
        let has_backslash = || lines.iter().any(|line| line.contains('"') && line.contains('\\'));
        let mut differing = ours.grammar.words().filter(|it| it.effects.differs_by_dialect);
        (self.printed.contains(SyntaxKind::Comma) && ours.terminal.zone != theirs.terminal.zone)
            || (self.printed.contains(SyntaxKind::Semicolon)
                && ours.terminal.semicolon_blanks != theirs.terminal.semicolon_blanks)
            || (self.kinds.contains(SyntaxKind::PrintKw)
                && ours.terminal.number_width != theirs.terminal.number_width)
            || (self.kinds.contains(SyntaxKind::BinaryExpr)
                && ours.running.numbers.is_real() != theirs.running.numbers.is_real())
            || (self.kinds.contains(SyntaxKind::BinaryExpr)
                && ours.grammar.operators.precedence != theirs.grammar.operators.precedence)
            || differing.any(|word| self.kinds.contains(word.kind))
            || (ours.labels.sorted != theirs.labels.sorted && !labels.is_sorted_by(|a, b| a < b))
            || (ours.grammar.strings.escapes != theirs.grammar.strings.escapes && has_backslash())
            || (self.faults > 0
                && ours.grammar.checked_when_run
                && !theirs.grammar.checked_when_run)
    }
}

/// Whether most labels are padded with zeros as the dialect's LIST pads them.
fn has_listed_labels(lines: &[&str], dialect: Dialect) -> bool {
    let rules = dialect.rules();
    let labels = || lines.iter().map(|line| label_digits(line)).filter(|it| !it.is_empty());
    let listed = || labels().filter(|it| it.len() == rules.labels.digits);
    rules.labels.digits > 1
        && lines.iter().any(|line| line.starts_with('0'))
        && listed().any(|it| it.starts_with('0'))
        && listed().count() * 2 > labels().count()
}

fn is_sound(analysis: &Analysis) -> bool {
    // The first test is only a shortcut, which words no messages.
    !analysis.reaches_error()
        && analysis.diagnostics().iter().all(|it| it.severity != Severity::Error)
}
