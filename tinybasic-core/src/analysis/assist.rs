//! Help while typing: hovers, completions and the next line number.

use std::sync::Arc;

use super::{Analysis, ComputedJump, navigation::Symbol};
use crate::{
    base::{kind::SyntaxKind, syntax_error::SyntaxErrorKind},
    lowered::{Action, Line},
    spec::{
        builtin::{Arguments, Builtin, Descriptor},
        rules::{AfterThen, Operators},
    },
    syntax::{TextRange, TextSize, lexer, scan_line, text_range},
};

/// Hover information for a position in the text. The strings are plain text, with no markup.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The range that the hover describes.
    pub range: TextRange,
    /// Lines of BASIC, or how a keyword is written.
    pub code: String,
    /// A description, from this crate or from a host's help. It never contains text from the
    /// program.
    pub note: String,
}

/// Something that could be typed at a place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What is typed so far, which `text` replaces.
    pub range: TextRange,
    /// A keyword or a label.
    pub text: String,
    /// Whether `text` is a keyword, a function or a label.
    pub kind: CompletionKind,
    /// How the keyword is written, or what the line holds.
    pub detail: String,
}

/// What a [`Completion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A statement's keyword, or one within a statement.
    Keyword,
    /// A function.
    Function,
    /// A line to jump to.
    Label,
}

impl Analysis {
    /// The hover at `offset`: a target's line and its REM, a computed jump's possible labels, a
    /// keyword's help, or a Toy line's size in bytes.
    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        let (line, within) = self.line_at(offset)?;
        if let Some((Symbol::Line(entry), range)) = self.symbol_at(offset) {
            return Some(self.line_hover(entry, range));
        }
        if let Some(jump) = self.computed_jump_at(offset) {
            return Some(self.computed_hover(jump, line, offset));
        }
        let tokens: Vec<_> = self.tokens_at(line, within).collect();
        tokens.iter().rev().find_map(|token| {
            let cells = self
                .listing()
                .rules()
                .grammar
                .implicit_array
                .filter(|_| self.name_of(token) == Some(Symbol::ImplicitArray));
            let (code, note) = cells
                .map(|it| (it.usage.into(), it.help.into()))
                .or_else(|| self.help(token.kind(), token.text()))?;
            Some(Hover { range: self.absolute(line, token.text_range()), code, note })
        })
    }

    /// The usage and the help text of the builtin with this token kind and text.
    fn help(&self, kind: SyntaxKind, text: &str) -> Option<(String, String)> {
        let kind = match kind {
            SyntaxKind::ThenKw => SyntaxKind::IfKw,
            SyntaxKind::ToKw | SyntaxKind::StepKw => SyntaxKind::ForKw,
            kind => kind,
        };
        let word = self.language().builtins().find(|it| it.is(kind, text))?;
        Some((word.name() + word.usage, word.help.into()))
    }

    /// The hover for a computed jump. On the keyword, the hover includes the keyword's help.
    fn computed_hover(&self, jump: ComputedJump, line: usize, offset: TextSize) -> Hover {
        const MOST_SHOWN: usize = 12;
        let keyword = self
            .tokens_at(line, offset - self.line_range(line).start())
            .find(|it| it.kind().is_keyword());
        if let Some(token) = keyword.filter(|_| offset < jump.range().start())
            && let Some((code, help)) = self.help(token.kind(), token.text())
        {
            return Hover {
                range: self.absolute(line, token.text_range()),
                code,
                note: format!("{help} {}", jump.summary()),
            };
        }
        let entries = if jump.goes_anywhere() { Vec::new() } else { jump.entries() };
        let lines: Vec<_> = entries
            .iter()
            .take(MOST_SHOWN)
            .map(|&it| self.listing().entries[it].line.text.trim())
            .collect();
        let code = if lines.is_empty() {
            self.parse.text()[jump.range()].to_owned()
        } else {
            lines.join("\n")
        };
        Hover { range: jump.range(), code, note: jump.summary() }
    }

    fn line_hover(&self, entry: usize, range: TextRange) -> Hover {
        let (entries, original) = (&self.listing().entries, &self.listing().rules().original);
        // A comment is shown with the line that it introduces.
        let shown = match entries[entry].line.is_comment() {
            true => &entries[entry..entries.len().min(entry + 2)],
            false => &entries[self.heading(entry).unwrap_or(entry)..=entry],
        };
        let code = shown.iter().map(|it| it.line.text.trim()).collect::<Vec<_>>().join("\n");
        let mut note = match self.references_to(entry).count() {
            1 => "1 reference.".to_owned(),
            count => format!("{count} references."),
        };
        if let Some((bytes, line_bytes)) = original.bytes.zip(original.line_bytes) {
            let cost = line_bytes(&entries[entry].line.text);
            note += &format!(" Line {} takes {cost} bytes of the {bytes}.", entries[entry].label);
        }
        Hover { range, code, note }
    }

    /// The index of the line whose REM describes line `entry`: that line itself, or the line above.
    pub(super) fn heading(&self, entry: usize) -> Option<usize> {
        let entries = &self.listing().entries;
        let above = entry.checked_sub(1).filter(|&it| entries[it].line.is_comment());
        self.comment(&entries[entry].line).map(|_| entry).or(above)
    }

    /// The text of a line's comment, without decoration: `DEAL` for `REM ** DEAL **`.
    pub(super) fn comment<'a>(&self, line: &'a Line) -> Option<&'a str> {
        let step = line.steps.last().filter(|it| it.action == Action::Comment)?;
        let text = &line.text[step.span.0];
        let grammar = &self.listing().rules().grammar;
        let spellings = ["REMARK", grammar.builtin(SyntaxKind::RemKw)?.spelling];
        let keyword =
            spellings.iter().find_map(|it| lexer::keyword(text, it, grammar.spacing)).unwrap_or(3);
        Some(
            text.get(keyword..)?
                .trim_matches(|it: char| it.is_whitespace() || "*-=:#\"".contains(it)),
        )
    }

    /// The keywords or line numbers that fit at `offset`.
    pub fn completions(&self, offset: TextSize) -> Vec<Completion> {
        let line = self.line_at(offset);
        let before = line.map_or("", |(line, within)| {
            self.lines[line].text.get(..within.into()).unwrap_or_default()
        });
        let verdict = scan_line(before, self.language());
        // If strings may stay open, the cursor is in a string exactly when a stray `?` would still
        // parse.
        let in_string = verdict.error.is_some_and(|it| it.kind == SyntaxErrorKind::UnclosedString)
            || (self.listing().rules().grammar.strings.may_stay_open
                && scan_line(&format!("{before}?"), self.language()).error.is_none());
        if in_string || verdict.kinds.contains(SyntaxKind::RemKw) {
            return Vec::new();
        }
        let typed = |is_part: fn(char) -> bool| {
            let head = before.trim_end_matches(is_part);
            (head, text_range(usize::from(offset) - (before.len() - head.len()), offset.into()))
        };
        let (head, range) = typed(|it| it.is_ascii_digit());
        if self.expects_label(head) {
            return self.label_completions(range);
        }
        let (head, range) = typed(|it| it.is_ascii_alphabetic());
        self.keyword_completions(head, range)
    }

    fn expects_label(&self, head: &str) -> bool {
        use SyntaxKind::{GosubKw, GotoKw, OnKw, ThenKw};
        let grammar = &self.listing().rules().grammar;
        let squeezed = head.replace(lexer::is_blank, "").to_ascii_uppercase();
        let has_on = scan_line(head, self.language()).kinds.contains(OnKw);
        let squeezed = if has_on {
            squeezed.trim_end_matches(|it: char| it == ',' || it.is_ascii_digit())
        } else {
            &squeezed
        };
        let takes_label = |word: &Descriptor| match word.kind {
            GotoKw | GosubKw => true,
            ThenKw => grammar.after_then != AfterThen::Statement,
            _ => matches!(word.arguments, Arguments::Lines(1..)),
        };
        let short = squeezed.strip_suffix('.').filter(|_| grammar.spacing.abbreviations);
        grammar.builtins().filter(takes_label).map(Builtin::name).any(|name| match short {
            Some(short) => (1..=name.len()).any(|length| short.ends_with(&name[..length])),
            None => squeezed.ends_with(&name),
        })
    }

    fn label_completions(&self, range: TextRange) -> Vec<Completion> {
        let spell = self.label_spelling();
        let labelled = self.listing().entries.iter().filter(|entry| entry.line.label.is_some());
        labelled
            .map(|entry| {
                let (text, detail) =
                    (spell(entry.label.into()), entry.line.body().trim().to_owned());
                Completion { range, text, kind: CompletionKind::Label, detail }
            })
            .collect()
    }

    fn keyword_completions(&self, head: &str, range: TextRange) -> Vec<Completion> {
        use SyntaxKind::{
            ForKw, FunctionKw, GosubKw, GotoKw, IfKw, OnKw, StepKw, ThenKw, ToKw, WordKw,
        };
        let grammar = &self.listing().rules().grammar;
        let parses_with =
            |tail: &str| scan_line(&format!("{head}{tail}"), self.language()).error.is_none();
        let seen = scan_line(head, self.language()).kinds;
        let (own, hosts) = match parses_with(" LET A=1") {
            true => (vec![grammar.statements], WordKw),
            false => {
                let Operators { adding, multiplying, .. } = grammar.operators;
                (vec![grammar.functions, grammar.print.items, adding, multiplying], FunctionKw)
            }
        };
        let mut words: Vec<Builtin> = own.concat();
        words.extend(self.language().host_builtins(hosts));
        words.dedup_by(|later, first| first.is(later.kind, later.spelling));
        let clauses = [
            (ThenKw, seen.contains(IfKw) && !seen.contains(ThenKw)),
            (ToKw, seen.contains(ForKw) && !seen.contains(ToKw)),
            (StepKw, seen.contains(ToKw)),
            (GotoKw, seen.contains(OnKw)),
            (GosubKw, seen.contains(OnKw)),
        ];
        words.extend(
            clauses.iter().filter(|it| it.1).filter_map(|it| grammar.builtin(it.0).copied()),
        );
        let completion = |word: &Builtin| {
            let kind = match word.kind.is_function() {
                true => CompletionKind::Function,
                false => CompletionKind::Keyword,
            };
            Some(Completion {
                range,
                text: word.name(),
                kind,
                detail: self.help(word.kind, word.spelling)?.0,
            })
        };
        words.iter().filter(|it| it.is_alphabetic()).filter_map(completion).collect()
    }

    /// The label to insert in a new line at `offset`. `None` if the line above has no label, or no
    /// label is free.
    pub fn next_label(&self, offset: TextSize) -> Option<String> {
        let ends_text =
            usize::from(offset) >= self.parse.text().trim_end_matches(lexer::is_blank).len();
        let line = self.line_at(offset).map(|it| it.0).or(ends_text.then_some(self.lines.len()))?;
        let is_free = self.lines.get(line).is_none_or(|it| it.label.is_none());
        let above = &self.lines[line.checked_sub(1).filter(|_| is_free)?];
        // Where labels are optional (Walker), offer a label only if the last few lines have labels.
        let is_numbered = self.dialect().sorts_lines()
            || self.lines[..line].iter().rev().take(3).all(|it| it.label.is_some());
        if !is_numbered || above.label.is_none() || above.steps.is_empty() {
            return None;
        }
        self.label_after(line - 1).map(self.label_spelling())
    }

    pub(super) fn label_after(&self, line: usize) -> Option<u32> {
        self.label_between(line + 1, line + 1)
    }

    /// An unused label that sorts after the lines before index `start`, and before the lines from
    /// index `end` on.
    pub(super) fn label_between(&self, start: usize, end: usize) -> Option<u32> {
        let label = |line: &Arc<Line>| Some(line.label?.digits.saturated);
        let mut above = self.lines[..start].iter().rev().filter_map(label);
        let (previous, earlier) = (above.next().unwrap_or(0), above.next());
        let is_steady = |step: &u32| [1, 2, 5, 10, 20, 50, 100].contains(step);
        let step = earlier.and_then(|it| previous.checked_sub(it)).filter(is_steady).unwrap_or(10);
        let past_highest = u32::from(self.options().highest_label) + 1;
        let next = self.lines[end..]
            .iter()
            .filter_map(label)
            .find(|&it| it > previous)
            .unwrap_or(past_highest);
        let room = next.min(past_highest).checked_sub(previous)?;
        let free = previous + if step < room { step } else { room / 2 };
        (free > previous && !self.lines.iter().any(|line| label(line) == Some(free)))
            .then_some(free)
    }
}
