//! Quick fixes.

use super::{Analysis, Code, Diagnostic, Edit, apply_edits};
use crate::{
    base::syntax_error::{SyntaxError, SyntaxErrorKind},
    lowered::{Action, AssignTarget, ExprKind, InexactConstant},
    spec::language::Language,
    syntax::{
        TextRange, TextSize,
        constructs::{intended_keywords, recognise},
        explain::plain_character,
        lexer, scan_line, text_range,
    },
};

/// A quick fix for a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// A short description, for a menu.
    pub title: String,
    /// The edits, sorted and disjoint.
    pub edits: Vec<Edit>,
}

impl Fix {
    fn new(title: impl Into<String>, range: TextRange, text: impl Into<String>) -> Fix {
        Fix { title: title.into(), edits: vec![Edit::new(range, text)] }
    }
}

impl Analysis {
    /// The quick fixes for one of this text's diagnostics. If there are several, the text has
    /// several readings, and a tool should prefer none.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        let Some((line, _)) = self.line_at(diagnostic.range.start()) else { return Vec::new() };
        let fix = match diagnostic.code {
            Code::SyntaxError | Code::UnreachedText => return self.syntax_fixes(line),
            Code::MissingTarget => return self.nearest_targets(diagnostic.range),
            Code::MissingEnd => self.add_end(line),
            Code::MissingLabel | Code::RepeatedLabel => self.free_label(line),
            Code::LabelOutOfOrder => self.move_into_order(line),
            Code::BadSubscript => self.enlarge_array(line, diagnostic.range),
            Code::UnclosedString => {
                let quote = &self.parse.text()[diagnostic.range][..1];
                Some(Fix::new("Close the string", TextRange::empty(diagnostic.range.end()), quote))
            }
            Code::LowerCase => Some(self.capitals()),
            Code::ConstantWraps => {
                let mut inexact = self.lines[line].inexact.iter();
                inexact.find(|it| self.absolute(line, it.range) == diagnostic.range).map(
                    |&InexactConstant { value, .. }| {
                        let text = if value < 0 { format!("({value})") } else { value.to_string() };
                        Fix::new(format!("Write {value}"), diagnostic.range, text)
                    },
                )
            }
            _ => None,
        };
        fix.into_iter().collect()
    }

    /// Tries the likely repairs, and keeps those after which the line parses.
    fn syntax_fixes(&self, line: usize) -> Vec<Fix> {
        let (text, language) = (&self.lines[line].text, self.language());
        let mut fixes =
            self.lines[line].error.map(|error| repairs(error, text, language)).unwrap_or_default();
        fixes.retain(|fix| scan_line(&apply_edits(text, &fix.edits), language).error.is_none());
        fixes.dedup_by(|a, b| a.edits == b.edits);
        fixes
            .iter_mut()
            .flat_map(|fix| &mut fix.edits)
            .for_each(|it| it.range = self.absolute(line, it.range));
        fixes
    }

    fn nearest_targets(&self, range: TextRange) -> Vec<Fix> {
        let Ok(wanted) = self.parse.text()[range].parse::<u16>() else { return Vec::new() };
        let labels = || {
            self.listing().entries.iter().filter_map(|entry| entry.number(self.listing().rules()))
        };
        let mut near: Vec<_> =
            [labels().filter(|&it| it > wanted).min(), labels().filter(|&it| it < wanted).max()]
                .into_iter()
                .flatten()
                .collect();
        near.sort_by_key(|label| label.abs_diff(wanted));
        let spell = self.label_spelling();
        near.into_iter()
            .map(|label| Fix::new(format!("Use line {label}"), range, spell(label.into())))
            .collect()
    }

    fn add_end(&self, line: usize) -> Option<Fix> {
        let label = self.label_spelling()(self.label_after(line)?);
        let end = TextRange::empty(self.line_range(line).end());
        Some(Fix::new(
            format!("Add {label} END"),
            end,
            format!("{}{label} END", self.line_ending()),
        ))
    }

    fn free_label(&self, line: usize) -> Option<Fix> {
        let lowered = &self.lines[line];
        let label = self.label_spelling()(
            self.label_between(line, line + 1).filter(|_| lowered.error.is_none())?,
        );
        let title = format!("Number this line {label}");
        Some(match lowered.label {
            Some(_) => Fix::new(title, self.label_range(line), label),
            None => {
                Fix::new(title, TextRange::empty(self.written_range(line).start()), label + " ")
            }
        })
    }

    fn move_into_order(&self, line: usize) -> Option<Fix> {
        let label = self
            .lines()
            .nth(line)?
            .label()
            .filter(|_| self.dialect().sorts_lines() || self.loads())?;
        let next = self.lines().take(line).find(|it| it.label().is_some_and(|it| it > label))?;
        let moved = format!("{}{}", self.lines[line].text, self.line_ending());
        let removed = TextRange::new(self.line_range(line - 1).end(), self.line_range(line).end());
        let edits =
            vec![Edit::new(TextRange::empty(next.range().start()), moved), Edit::new(removed, "")];
        Some(Fix { title: format!("Move line {label} into order"), edits })
    }

    fn enlarge_array(&self, line: usize, subscript: TextRange) -> Option<Fix> {
        let mut wanted = None;
        let mut look_at = |place: &AssignTarget| match &place.subscripts[..] {
            [only] if self.absolute(line, only.span.0) == subscript => {
                wanted = only.constant().map(|it| (place.slot, it))
            }
            _ => {}
        };
        for action in self.lines[line].actions() {
            action.stores().iter().for_each(&mut look_at);
            action.walk(&mut |expr| {
                if let ExprKind::Load(place) = &expr.kind {
                    look_at(place);
                }
            });
        }
        let largest = self.listing().rules().grammar.arrays?.constant_size.unwrap_or(u32::MAX);
        let (slot, size) = wanted.filter(|it| it.1 > 0 && it.1 as u32 <= largest)?;
        let bound = self.lines.iter().enumerate().find_map(|(index, line)| {
            line.actions().find_map(|action| match action {
                Action::Dim(array) if array.slot == slot => {
                    Some(self.absolute(index, array.subscripts.first()?.span.0))
                }
                _ => None,
            })
        })?;
        let name = &self.listing().names[slot];
        Some(Fix::new(format!("Change the DIM to {name}({size})"), bound, size.to_string()))
    }

    fn capitals(&self) -> Fix {
        let lines = self.lines().filter(|line| {
            line.is_in_program() && line.text().bytes().any(|it| it.is_ascii_lowercase())
        });
        let edits =
            lines.map(|line| Edit::new(line.range(), line.text().to_ascii_uppercase())).collect();
        Fix { title: "Change the whole program to capitals".into(), edits }
    }

    fn line_ending(&self) -> &str {
        self.lines().next().map(|line| line.ending()).filter(|it| !it.is_empty()).unwrap_or("\n")
    }
}

/// Candidate repairs for a syntax error, not yet verified. Their ranges count from the start of the
/// line.
fn repairs(error: SyntaxError, text: &str, language: &Language) -> Vec<Fix> {
    let here = TextRange::empty(error.range.start());
    let before = text[..error.range.start().into()].trim_end_matches(lexer::is_blank);
    let mut fixes = Vec::new();

    let typography = text.char_indices().filter_map(|(at, it)| {
        Some(Edit::new(text_range(at, at + it.len_utf8()), plain_character(it)?))
    });
    fixes.push(Fix { title: "Use plain quotes and signs".into(), edits: typography.collect() });
    if let Some((range, keywords)) = intended_keywords(error, text, language) {
        fixes.extend(keywords.into_iter().map(|it| Fix::new(format!("Change to {it}"), range, it)));
    }

    for (range, new) in recognise(error, text, language).into_iter().flat_map(|it| it.cures) {
        let title = match new.trim() {
            "" => format!("Remove {}", text[range].trim().escape_debug()),
            new if range.is_empty() => format!("Insert `{new}`"),
            new => format!("Change to {new}"),
        };
        fixes.push(Fix::new(title, range, new));
    }

    let start = before.len().max(error.range.start().into());
    let start = text[..start].trim_end_matches(|it: char| it.is_ascii_alphabetic()).len();
    let word = text_range(start, start + lexer::word(&text[start..]));
    if text[word].eq_ignore_ascii_case("THEN") {
        let blanks = TextSize::new(lexer::blanks(&text[word.end().into()..]) as u32);
        fixes.push(Fix::new("Remove THEN", TextRange::new(word.start(), word.end() + blanks), ""));
    }

    let after_value = text_range(before.len(), before.len());
    match error.kind {
        SyntaxErrorKind::UnknownStatement => fixes.push(Fix::new("Insert LET", here, "LET ")),
        SyntaxErrorKind::ExpectedStatement => fixes.push(Fix::new("Insert GOTO", here, "GOTO ")),
        SyntaxErrorKind::ExpectedClosingParenthesis => {
            fixes.push(Fix::new("Insert `)`", after_value, ")"));
            fixes.extend(earlier_closings(before).into_iter().map(|(open, end)| {
                let title = format!("Insert `)` after `{}`", &before[open..end]);
                Fix::new(title, text_range(end, end), ")")
            }));
        }
        SyntaxErrorKind::ExpectedThen => {
            fixes.push(Fix::new("Insert THEN", after_value, " THEN"));
            if text[error.range].starts_with(['T', 't']) {
                fixes.push(Fix::new("Change to THEN", error.range, "THEN"));
            }
        }
        SyntaxErrorKind::UnclosedString => {
            let (string, start) = (&text[error.range], usize::from(error.range.start()));
            let quote = &string[..1];
            fixes.push(Fix::new("Close the string", TextRange::empty(error.range.end()), quote));
            // `PRINT "X IS ;X` may be meant to print X.
            fixes.extend(string.rfind([';', ',']).map(|at| {
                let title = format!("Close the string before `{}`", &string[at..]);
                Fix::new(title, text_range(start + at, start + at), quote)
            }));
        }
        _ => {}
    }
    fixes
}

/// The other places where the last open parenthesis of `code` could close, each as the offsets of
/// the pair. `A=(B+C*D` may mean `(B+C)*D`, and `A=RND(6+1` may mean `RND(6)+1`.
fn earlier_closings(code: &str) -> Vec<(usize, usize)> {
    const MOST_OFFERED: usize = 3;
    let (mut depth, mut ends) = (0, Vec::new());
    for (at, character) in code.char_indices().rev() {
        let before = code[..at].trim_end_matches(lexer::is_blank);
        match character {
            ')' => depth += 1,
            '(' if depth > 0 => depth -= 1,
            '(' => {
                // Parentheses round one operand mean something only after a name.
                let skipped =
                    usize::from(!code[..at].ends_with(|it: char| it.is_ascii_alphabetic()));
                return ends
                    .iter()
                    .rev()
                    .skip(skipped)
                    .take(MOST_OFFERED)
                    .map(|&it| (at, it))
                    .collect();
            }
            '+' | '-' | '*' | '/' | '^' if depth == 0 && !before.ends_with('(') => {
                ends.push(before.len())
            }
            _ => {}
        }
    }
    Vec::new()
}
