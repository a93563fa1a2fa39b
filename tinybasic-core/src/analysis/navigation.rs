//! Definitions, references and renaming.

use super::{
    Analysis, ComputedJump, Edit, Obstacle, ObstacleKind, Refusal, apply_edits,
    index::{Reference, Target},
};
use crate::{
    base::{kind::SyntaxKind, variable::Variable},
    lowered::Action,
    spec::builtin::Builtin,
    syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize, ast::AstNode},
};

/// One mention of a label, a variable or an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The range of the mention.
    pub range: TextRange,
    /// Whether the mention defines, reads or writes.
    pub access: Access,
}

/// What an [`Occurrence`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// A line's own label, or an array's DIM.
    Definition,
    /// A jump to a line, or a use of a value.
    Read,
    /// An assignment.
    Write,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    /// The line with this index in the listing.
    Line(usize),
    /// A variable or an array, which may share a letter.
    Name { name: Variable, is_array: bool },
    /// The array that needs no DIM, such as Palo Alto's `@(I)`.
    ImplicitArray,
    /// A string variable.
    Text(Variable),
}

impl Analysis {
    /// Go to definition for `offset`: a jump's line, a NEXT's FOR, an array's DIM, or a variable's
    /// first assignment.
    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        if let Some(head) = self.loop_head(offset) {
            return Some(head);
        }
        let (symbol, _) = self.symbol_at(offset)?;
        let wanted = if matches!(
            symbol,
            Symbol::Name { is_array: false, .. } | Symbol::ImplicitArray | Symbol::Text(_)
        ) {
            Access::Write
        } else {
            Access::Definition
        };
        self.occurrences_of(symbol).into_iter().find(|it| it.access == wanted).map(|it| it.range)
    }

    /// As [`Analysis::definition`], but a computed jump gives every line that it can reach.
    pub fn definitions(&self, offset: TextSize) -> Vec<TextRange> {
        let jump = self.computed_jump_at(offset).filter(|it| !it.goes_anywhere());
        match jump.map(ComputedJump::entries).filter(|it| !it.is_empty()) {
            Some(entries) => {
                entries.into_iter().map(|entry| self.label_range(self.source(entry))).collect()
            }
            None => self.definition(offset).into_iter().collect(),
        }
    }

    /// Every mention of the label, variable or array at `offset`, in text order. For a label, this
    /// includes each computed jump that can reach it.
    pub fn occurrences(&self, offset: TextSize) -> Vec<Occurrence> {
        self.symbol_at(offset).map(|(symbol, _)| self.occurrences_of(symbol)).unwrap_or_default()
    }

    /// The text that [`Analysis::rename`] would change at `offset`.
    pub fn renamable(&self, offset: TextSize) -> Option<TextRange> {
        self.symbol_at(offset)
            .filter(|it| !matches!(it.0, Symbol::ImplicitArray | Symbol::Text(_)))
            .map(|(_, range)| range)
    }

    /// Renames the label, variable or array at `offset`. The edits are sorted and disjoint.
    ///
    /// # Errors
    ///
    /// If the new name is invalid or in use, or the renaming would change the order or the meaning
    /// of lines.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, Refusal> {
        let refuse = |message: String| Refusal(vec![Obstacle::in_request(message)]);
        let new_name = new_name.trim();
        match self
            .symbol_at(offset)
            .ok_or_else(|| refuse("there is no label or variable here".into()))?
            .0
        {
            Symbol::Line(entry) => {
                let start = new_name
                    .parse()
                    .map_err(|_| refuse(format!("{new_name:?} is not a line number")))?;
                self.relabel(self.listing().entries[entry].label.into(), start)
            }
            Symbol::ImplicitArray => Err(refuse("the array can have no other name".into())),
            Symbol::Text(name) => Err(refuse(format!("{name}$ can have no other name"))),
            symbol @ Symbol::Name { name, is_array } => {
                let new = new_name.parse().ok().and_then(Variable::new);
                let new = new.ok_or_else(|| {
                    refuse(format!("{new_name:?} is not a name: use one letter from A to Z"))
                })?;
                let taken = self.occurrences_of(Symbol::Name { name: new, is_array });
                if new != name && !taken.is_empty() {
                    let message = format!("{new} is already in use");
                    return Err(Refusal(vec![self.obstacle_at(
                        ObstacleKind::Collision,
                        taken[0].range,
                        message,
                    )]));
                }
                let edits: Vec<_> = self
                    .occurrences_of(symbol)
                    .iter()
                    .map(|it| Edit::new(it.range, new_name))
                    .collect();
                self.misread_after(&edits, name, new)
                    .map_or(Ok(edits), |obstacle| Err(Refusal(vec![obstacle])))
            }
        }
    }

    /// Finds a line where renaming is unsafe: unparsed text may hide a use, or the new letter would
    /// form a keyword with its neighbours.
    fn misread_after(&self, edits: &[Edit], old: Variable, new: Variable) -> Option<Obstacle> {
        let renamed = Analysis::new(&apply_edits(self.parse.text(), edits), self.language());
        let kinds = |tree: &SyntaxNode| {
            tree.descendants_with_tokens().map(|it| it.kind()).collect::<Vec<_>>()
        };
        self.lines().zip(renamed.lines()).find_map(|(before, after)| {
            let error =
                self.lines[before.index].error.filter(|_| self.is_broken_code(before.index));
            let unread = error.map_or("", |error| &before.text()[error.range.start().into()..]);
            let (kind, message) = if unread.to_ascii_uppercase().contains(old.letter()) {
                (
                    ObstacleKind::SyntaxError,
                    format!("this line has a syntax error, which may hide a use of {old}"),
                )
            } else if self.lines[before.index].actions().any(|it| matches!(it, Action::DataText(values) if may_name(values, old) || may_name(values, new))) {
(ObstacleKind::Collision, format!("this DATA may use {old} or {new} as a variable, or as text"))
} else if before.text() != after.text()
                && kinds(before.tree().syntax()) != kinds(after.tree().syntax())
            {
                (
                    ObstacleKind::Collision,
                    format!(
                        "{new} would run into the letters beside it here; format the file first"
                    ),
                )
            } else {
                return None;
            };
            Some(self.obstacle_at(kind, before.range(), message))
        })
    }

    fn obstacle_at(&self, kind: ObstacleKind, range: TextRange, message: String) -> Obstacle {
        let (line, start) = self.line_at(range.start()).unwrap_or_default();
        self.obstacle(kind, line, TextRange::at(start, range.len()), message)
    }

    pub(super) fn symbol_at(&self, offset: TextSize) -> Option<(Symbol, TextRange)> {
        let (line, within) = self.line_at(offset)?;
        if let Some(Reference { target: Target::Entry(entry), range, .. }) =
            self.reference_at(line, within)
        {
            return Some((Symbol::Line(*entry), self.absolute(line, *range)));
        }
        let tokens: Vec<_> = self.tokens_at(line, within).collect();
        tokens.iter().rev().find_map(|token| {
            let symbol = match token.parent()?.kind() {
                SyntaxKind::Label => Symbol::Line(self.index.entry(line)?),
                _ => self.name_of(token)?,
            };
            Some((symbol, self.absolute(line, token.text_range())))
        })
    }

    pub(super) fn reference_at(&self, line: usize, within: TextSize) -> Option<&Reference> {
        let first = self.index.references.partition_point(|it| it.line < line);
        let mut references = self.index.references[first..].iter().take_while(|it| it.line == line);
        references.find(|it| it.range.contains_inclusive(within))
    }

    /// The one or two tokens that touch an offset within a line.
    pub(super) fn tokens_at(
        &self,
        line: usize,
        within: TextSize,
    ) -> impl Iterator<Item = SyntaxToken> + use<> {
        tokens(self.parse.lines[line].tree().syntax())
            .filter(move |it| it.text_range().contains_inclusive(within))
    }

    pub(super) fn references_to(&self, entry: usize) -> impl Iterator<Item = TextRange> {
        let written =
            self.index.references.iter().filter(move |it| it.target == Target::Entry(entry));
        let computed =
            self.targets().sites.iter().filter(move |it| it.reaches(entry, self.listing()));
        written
            .map(|it| self.absolute(it.line, it.range))
            .chain(computed.map(|it| self.site_range(it)))
    }

    fn occurrences_of(&self, symbol: Symbol) -> Vec<Occurrence> {
        let mut found = Vec::new();
        match symbol {
            Symbol::Line(entry) => {
                found.push(Occurrence {
                    range: self.label_range(self.source(entry)),
                    access: Access::Definition,
                });
                found.extend(
                    self.references_to(entry)
                        .map(|range| Occurrence { range, access: Access::Read }),
                );
                found.sort_by_key(|it| it.range.start());
            }
            Symbol::Name { .. } | Symbol::ImplicitArray | Symbol::Text(_) => {
                let cells = self.listing().rules().grammar.implicit_array;
                let sign = match symbol {
                    Symbol::Name { name, .. } | Symbol::Text(name) => name.letter(),
                    _ => cells.and_then(|it| it.mark?.1.chars().next()).unwrap_or('('),
                };
                let mentions = |text: &str| text.chars().any(|it| it.eq_ignore_ascii_case(&sign));
                for line in self.lines().filter(|line| mentions(line.text())) {
                    found.extend(
                        tokens(line.tree().syntax())
                            .filter(|it| self.name_of(it) == Some(symbol))
                            .map(|token| Occurrence {
                                range: self.absolute(line.index, token.text_range()),
                                access: access(&token),
                            }),
                    );
                }
            }
        }
        found
    }

    pub(super) fn name_of(&self, token: &SyntaxToken) -> Option<Symbol> {
        let name = || token.text().chars().next().and_then(Variable::new);
        let is_array = token.parent()?.kind() == SyntaxKind::ElementRef;
        match token.kind() {
            SyntaxKind::At => Some(Symbol::ImplicitArray),
            SyntaxKind::Letter
                if is_array && self.listing().rules().grammar.implicit_array.is_some() =>
            {
                Some(Symbol::ImplicitArray)
            }
            SyntaxKind::Letter => Some(Symbol::Name { name: name()?, is_array }),
            kind if kind.is_general() && Builtin::is_string_variable(token.text()) => {
                name().map(Symbol::Text)
            }
            _ => None,
        }
    }

    /// If `offset` is in `NEXT I`, the range of the `I` in the nearest `FOR I` above.
    fn loop_head(&self, offset: TextSize) -> Option<TextRange> {
        let (line, within) = self.line_at(offset)?;
        let steps = &self.lines[line].steps;
        let position = steps.iter().position(|it| it.span.0.contains_inclusive(within))?;
        let Action::Next(counter) = &steps[position].action else { return None };
        let entry = self.index.entry(line)?;
        let above = (0..entry).rev().map(|it| (it, &self.listing().entries[it].line.steps[..]));
        std::iter::once((entry, &steps[..position])).chain(above).find_map(|(entry, steps)| {
            steps.iter().rev().find_map(|step| match &step.action {
                Action::For(it) if it.counter == *counter => {
                    Some(self.absolute(self.source(entry), it.counter.span.0))
                }
                _ => None,
            })
        })
    }
}

pub(super) fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(|it| it.into_token())
}

/// Whether the letter `name` appears by itself outside quotes in Level I's DATA, where it could be
/// a variable or text.
fn may_name(values: &str, name: Variable) -> bool {
    let mut words =
        values.split('"').step_by(2).flat_map(|it| it.split(|it: char| !it.is_ascii_alphabetic()));
    words.any(|word| word.parse().ok().and_then(Variable::new) == Some(name))
}

fn access(letter: &SyntaxToken) -> Access {
    let Some((node, owner)) = letter.parent().and_then(|node| Some((node.clone(), node.parent()?)))
    else {
        return Access::Read;
    };
    match owner.kind() {
        _ if node.kind() == SyntaxKind::WordStmt => Access::Write,
        SyntaxKind::DimStmt => Access::Definition,
        SyntaxKind::InputStmt | SyntaxKind::ReadStmt | SyntaxKind::NextStmt => Access::Write,
        SyntaxKind::LetStmt | SyntaxKind::ForStmt if is_assigned(&node) => Access::Write,
        _ => Access::Read,
    }
}

/// Whether a child of LET or FOR is an assignment target: the first child, or a child followed by
/// `=`.
fn is_assigned(node: &SyntaxNode) -> bool {
    let mut after = node.siblings_with_tokens(rowan::Direction::Next).skip(1).map(|it| it.kind());
    node.prev_sibling().is_none()
        || after.find(|&it| it != SyntaxKind::Whitespace) == Some(SyntaxKind::Equal)
}
