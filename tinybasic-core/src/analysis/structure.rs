//! A program's structure, for editors: subroutines, folds and syntax highlighting.

use super::{
    Analysis,
    index::Target,
    navigation::{Symbol, tokens},
};
use crate::{
    base::{kind::SyntaxKind, slot::SlotMap},
    lowered::{Action, Entry, Jump},
    spec::builtin::{Builtin, Control},
    syntax::{SyntaxToken, TextRange, ast::AstNode, lexer},
};

/// The lines from a GOSUB's target to its RETURN.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subroutine {
    /// The text of the subroutine's first REM, or else `Subroutine` and the label.
    pub name: String,
    /// The label that is called.
    pub label: u16,
    /// The range of the called line's label.
    pub label_range: TextRange,
    /// The range of the whole subroutine, including a REM just above it.
    pub range: TextRange,
}

/// Several lines that an editor can fold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From within the first line to within the last.
    pub range: TextRange,
    /// Whether the lines are comments, and not a subroutine or a loop.
    pub is_comment: bool,
}

/// What a token is, for colouring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    /// A keyword.
    Keyword,
    /// A function's name.
    Function,
    /// A variable or an array.
    Variable,
    /// A number that is a value.
    Number,
    /// A line's label, or a reference to a label.
    Label,
    /// A string.
    String,
    /// A comment, or text that the dialect ignores.
    Comment,
    /// An operator.
    Operator,
}

impl Analysis {
    /// The subroutines that GOSUBs call, in the execution order of their lines.
    pub fn subroutines(&self) -> Vec<Subroutine> {
        let entries = &self.listing().entries;
        let calls = self.index.references.iter().filter(|it| it.jump == Some(Jump::Gosub));
        let mut starts: Vec<_> = calls
            .filter_map(|it| if let Target::Entry(entry) = it.target { Some(entry) } else { None })
            .collect();
        // A computed GOSUB marks subroutines only if every label that it can take has a line.
        for site in self.targets().sites.iter().filter(|it| it.jump == Some(Jump::Gosub)) {
            let count = site.labels.as_ref().filter(|it| it.is_small()).map(|it| it.count());
            starts.extend(
                count
                    .map(|_| site.target_entries(self.listing()))
                    .filter(|it| Some(it.len() as i64) == count)
                    .unwrap_or_default(),
            );
        }
        starts.extend(self.listing().host_subroutines());
        starts.sort_unstable();
        starts.dedup();
        let subroutine = |(position, &start): (usize, &usize)| {
            let next = starts
                .get(position + 1)
                .map_or(entries.len(), |&it| self.heading(it).unwrap_or(it).max(start + 1));
            let returns = |entry: &usize| {
                entries[*entry].line.actions().any(|it| matches!(it, Action::Return))
            };
            let last = (start..next).rfind(returns).unwrap_or(next - 1);
            let first = self.heading(start).unwrap_or(start);
            let label = entries[start].label;
            let name = self.first_words(&entries[first..=last]);
            let name = name.map_or(format!("Subroutine {label}"), str::to_owned);
            let label_range = self.label_range(self.source(start));
            let range = self.lines_range(first, last).cover(label_range);
            Subroutine { name, label, label_range, range }
        };
        starts.iter().enumerate().map(subroutine).collect()
    }

    /// The text of the REM on or just above the line with this label, as used for a
    /// [`Subroutine`]'s name.
    pub fn remark_on(&self, label: u16) -> Option<&str> {
        let heading = self.heading(self.listing().find(label as i32)?)?;
        self.first_words(&self.listing().entries[heading..])
    }

    /// The first non-empty comment text at the start of `entries`, skipping rows such as
    /// `REM *****`.
    fn first_words<'a>(&self, entries: &'a [Entry]) -> Option<&'a str> {
        entries.iter().map_while(|entry| self.comment(&entry.line)).find(|it| !it.is_empty())
    }

    /// The range of each variable and array element in the lines that touch `range`, for a
    /// debugger's inline values.
    pub fn places(&self, range: TextRange) -> Vec<TextRange> {
        let mut places = Vec::new();
        for line in self.lines().filter(|line| line.range().intersect(range).is_some()) {
            let parts =
                line.tree().syntax().descendants_with_tokens().filter(|it| match it.kind() {
                    SyntaxKind::VariableRef | SyntaxKind::ElementRef => true,
                    _ => it
                        .as_token()
                        .is_some_and(|it| matches!(self.name_of(it), Some(Symbol::Text(_)))),
                });
            places.extend(parts.map(|it| self.absolute(line.index, it.text_range())));
        }
        places
    }

    /// Subroutines, loops and runs of comments, in the order of their first lines.
    pub fn folds(&self) -> Vec<Fold> {
        let entries = &self.listing().entries;
        let mut folds: Vec<_> = self
            .subroutines()
            .iter()
            .map(|it| Fold { range: it.range, is_comment: false })
            .collect();
        let mut open = SlotMap::default();
        let (mut marks, mut comments_from) = (Vec::new(), None);
        for (index, entry) in entries.iter().enumerate() {
            for action in entry.line.actions() {
                match action {
                    Action::For(bounds) => open[bounds.counter.slot] = Some(index),
                    Action::Next(counter) => folds.extend(open[counter.slot].take().map(|head| {
                        Fold { range: self.lines_range(head, index), is_comment: false }
                    })),
                    _ if action.control() == Control::OpensDo => marks.push(index),
                    _ if action.control() == Control::ClosesDo => {
                        let range = marks.pop().map(|head| self.lines_range(head, index));
                        folds.extend(range.map(|range| Fold { range, is_comment: false }))
                    }
                    _ => {}
                }
            }
            if entry.line.is_comment() {
                let first = *comments_from.get_or_insert(index);
                if !entries.get(index + 1).is_some_and(|it| it.line.is_comment()) {
                    folds.push(Fold { range: self.lines_range(first, index), is_comment: true });
                    comments_from = None;
                }
            }
        }
        folds.retain(|fold| self.parse.text()[fold.range].contains(['\r', '\n']));
        folds.sort_by_key(|fold| fold.range.start());
        folds
    }

    /// The highlight of each token in the lines that touch `range`.
    pub fn highlights(&self, range: TextRange) -> Vec<(TextRange, Highlight)> {
        let lines = self.lines().filter(|line| line.range().intersect(range).is_some());
        let highlights = lines.flat_map(|line| {
            tokens(line.tree().syntax()).filter_map(move |token| {
                Some((self.absolute(line.index, token.text_range()), highlight(&token)?))
            })
        });
        highlights.collect()
    }

    fn lines_range(&self, first: usize, last: usize) -> TextRange {
        self.written_range(self.source(first)).cover(self.written_range(self.source(last)))
    }
}

fn highlight(token: &SyntaxToken) -> Option<Highlight> {
    use SyntaxKind::{
        At, Caret, Coded, DataStmt, Decimal, Error, FunctionKw, JumpStmt, Label, Letter, LineRef,
        ListStmt, Literal, Minus, Number, Plus, Quoted, RemKw, Slash, Star, Text, WordKw,
    };
    let owner = || token.parent_ancestors().map(|node| node.kind()).find(|&kind| kind != Literal);
    Some(match token.kind() {
        RemKw => Highlight::Comment,
        Text if owner() == Some(DataStmt) => Highlight::String,
        WordKw | FunctionKw if Builtin::is_string_variable(token.text()) => Highlight::Variable,
        Text if owner() != Some(Error) && !token.text().chars().all(lexer::is_blank) => {
            Highlight::Comment
        }
        Letter | At => Highlight::Variable,
        Quoted => Highlight::String,
        Number if matches!(owner(), Some(Label | LineRef | JumpStmt | ListStmt)) => {
            Highlight::Label
        }
        Number | Coded | Decimal => Highlight::Number,
        Plus | Minus | Star | Slash | Caret => Highlight::Operator,
        kind if kind.is_relation() => Highlight::Operator,
        kind if kind.is_keyword() => Highlight::Keyword,
        kind if kind.is_function() => Highlight::Function,
        _ => return None,
    })
}
