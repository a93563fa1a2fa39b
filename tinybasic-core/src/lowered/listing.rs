//! A program's lines in running order.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock},
};

use super::{Action, Call, Line, Loop, Step, alternatives::implied_labels, other_dialects};
use crate::{
    base::{
        fault::{Cause, Fault, FaultKind},
        kind::SyntaxKind,
        variable::Variable,
    },
    spec::{
        dialect::Dialect,
        language::Language,
        options::{LabelMode, Options},
        rules::{LoopKind, Loops, Rules},
    },
    syntax::{
        TextRange, canonical_statements,
        explain::explain,
        lexer::{is_blank, squeezed},
        line_tree,
    },
};

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// 0 if it has none, which [`Entry::number`] tells from a label of 0.
    pub(crate) label: u16,
    /// Its index among the lines of the loaded text.
    pub(crate) source: Option<u32>,
    pub(crate) line: Arc<Line>,
}

impl Entry {
    pub(crate) fn number(&self, rules: &Rules) -> Option<u16> {
        Some(self.label).filter(|&it| it >= rules.labels.lowest() && !self.line.is_direct)
    }

    /// Ties a fault to a part of this line.
    pub(crate) fn blame(&self, fault: Fault, span: TextRange, listing: &Listing) -> Fault {
        let source = self.source.map(|index| index as usize + 1);
        let label = self.number(listing.rules());
        let span = fault.target().and_then(|target| self.choice(span, target)).unwrap_or(span);
        let fault = fault.labelled(label).located(source, &self.line.text, span);
        let mut errors = self.line.steps.iter().filter_map(Step::error);
        match errors.find(|it| fault.kind() == FaultKind::Syntax(it.kind) && it.range == span) {
            Some(error) => {
                // A typed line is no part of the program, which says nothing about it.
                let others = if label.is_none() { &[] } else { listing.other_dialects() };
                explain(error, &self.line.text, &listing.language, others).attach_to(fault)
            }
            None => fault,
        }
    }

    /// Where the ON at `statement` names `target`.
    fn choice(&self, statement: TextRange, target: i16) -> Option<TextRange> {
        let step = self.line.steps.iter().find(|it| it.span.0 == statement)?;
        let Action::On(_, _, targets) = &step.action else { return None };
        targets.iter().find(|it| it.constant() == Some(target)).map(|it| it.span.0)
    }

    /// The text after the label, as a dialect that keeps text stores it.
    pub(crate) fn stored_text(&self, rules: &Rules) -> Cow<'_, str> {
        match self.line.body() {
            body if rules.grammar.spacing.dropped => squeezed(body).into(),
            body if rules.lists.keeps_indent => body.into(),
            body => body.trim_start_matches(is_blank).into(),
        }
    }

    /// What the line takes in such a dialect.
    pub(crate) fn stored_bytes(&self, rules: &Rules) -> usize {
        rules.lists.line_overhead + self.stored_text(rules).len()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Listing {
    pub(crate) language: Language,
    pub(crate) entries: Vec<Entry>,
    /// Each label and the index of its entry, ascending.
    by_label: Vec<(u16, u32)>,
    /// These two serve only messages, and are worked out for the first that needs them.
    other_dialects: OnceLock<Vec<Dialect>>,
    implied_labels: OnceLock<Vec<u16>>,
}

impl Listing {
    pub(crate) fn new(entries: Vec<Entry>, language: Language) -> Listing {
        let mut by_label: Vec<_> = entries.iter().map(|it| it.label).zip(0..).collect();
        by_label.sort();
        let (other_dialects, implied_labels) = Default::default();
        Listing { language, entries, by_label, other_dialects, implied_labels }
    }

    pub(crate) fn options(&self) -> Options {
        self.language.options
    }

    pub(crate) fn name_of(&self, call: &Call) -> String {
        let host = call.host.and_then(|index| self.language.host_words().get(usize::from(index)));
        host.map_or_else(|| call.builtin.name(), |builtin| builtin.name.clone())
    }

    fn other_dialects(&self) -> &[Dialect] {
        let lines = self.entries.iter().map(|entry| &*entry.line);
        self.other_dialects.get_or_init(|| other_dialects(lines, &self.language))
    }

    /// What to do about a jump to a missing label, if it is one that counts unlabelled lines.
    pub(crate) fn implied_label_advice(&self, label: i32) -> Option<String> {
        let implied = self.implied_labels.get_or_init(|| implied_labels(self));
        implied.binary_search(&u16::try_from(label).ok()?).ok()?;
        Some(format!(
            "there is no line {label}: if the program counts its unlabelled lines, pass -n implied, or set line-numbers = \"implied\" under [walker] in tinybasic.toml"
        ))
    }

    pub(crate) fn rules(&self) -> &'static Rules {
        self.options().dialect().rules()
    }

    /// The entry that a jump to `target` lands on.
    pub(crate) fn find(&self, target: i16) -> Option<usize> {
        let label = self.rules().labels.value_of(target);
        let index = self.at_or_above(label)?;
        let exact = i32::from(self.entries[index].label) == label;
        (exact || self.jumps_round_up()).then_some(index)
    }

    /// Whether a jump to a label that no line has lands on the next line above it.
    pub(crate) fn jumps_round_up(&self) -> bool {
        self.options().label_mode != LabelMode::Optional
    }

    pub(crate) fn at_or_above(&self, label: i32) -> Option<usize> {
        let rank = self.by_label.partition_point(|it| i32::from(it.0) < label);
        self.by_label.get(rank).map(|it| it.1 as usize)
    }

    pub(crate) fn by_label(&self) -> &[(u16, u32)] {
        &self.by_label
    }

    pub(crate) fn highest_label(&self) -> u16 {
        self.by_label.last().map_or(0, |it| it.0)
    }

    /// The entry that an argument of LIST names. Past the last line it is the number of entries.
    pub(crate) fn find_listed(&self, argument: i16) -> Option<usize> {
        match self.rules().lists.rounds_up {
            true => {
                Some(self.at_or_above(i32::from(argument as u16)).unwrap_or(self.entries.len()))
            }
            false => self.find(argument),
        }
    }

    /// What LIST prints for these entries.
    pub(crate) fn printed<'a>(&self, entries: impl IntoIterator<Item = &'a Entry>) -> String {
        let (rules, mut text) = (self.rules(), String::from(self.rules().lists.before));
        for entry in entries {
            text += &rules.listed_label(entry.label);
            if rules.lists.canonical {
                // A running program keeps no trees.
                let tree = line_tree(&entry.line.text, &self.language);
                text += &canonical_statements(&tree, self.options().dialect());
            } else {
                text += &entry.stored_text(rules);
            }
            text.push('\n');
        }
        text + rules.lists.after
    }

    /// The entries from one that LIST names to another.
    pub(crate) fn listed(&self, first: usize, last: usize) -> &[Entry] {
        self.entries.get(first..self.entries.len().min(last + 1)).unwrap_or_default()
    }

    pub(crate) fn stored_bytes(&self) -> usize {
        self.entries.iter().map(|entry| entry.stored_bytes(self.rules())).sum()
    }

    /// The first entry that does not fit in `bytes`.
    pub(crate) fn first_past(
        &self,
        bytes: usize,
        cost: impl Fn(&Entry) -> usize,
    ) -> Option<&Entry> {
        let mut used = 0;
        self.entries.iter().find(|entry| {
            used += cost(entry);
            used > bytes
        })
    }

    /// What running past the last line raises, after an action with this `ending`.
    pub(crate) fn off_the_end(&self, ending: SyntaxKind) -> Option<Cause> {
        let kind =
            if self.entries.is_empty() { FaultKind::NoProgram } else { FaultKind::RanOffEnd };
        self.rules().execution.needs_end.then_some(Cause { kind, within: ending })
    }

    /// The FOR that an entry starts with.
    pub(crate) fn loop_at(&self, index: usize) -> Option<&Loop> {
        match self.entries[index].line.actions().next() {
            Some(Action::For(bounds)) => Some(bounds),
            _ => None,
        }
    }
}

/// Which FOR and NEXT belong together, in a dialect where the text decides that.
pub(crate) struct LoopPairs {
    partners: Vec<Option<u32>>,
    too_deep: Vec<usize>,
}

impl LoopPairs {
    pub(crate) fn new(listing: &Listing) -> LoopPairs {
        let mut pairs = LoopPairs { partners: Vec::new(), too_deep: Vec::new() };
        let Some(Loops { deepest, kind: LoopKind::PairedInText, .. }) =
            listing.rules().grammar.loops
        else {
            return pairs;
        };
        pairs.partners.resize(listing.entries.len(), None);
        let mut last_for = [None; Variable::COUNT];
        let mut awaiting_next: [Vec<usize>; Variable::COUNT] = Default::default();
        let mut open = Vec::new();
        for (index, entry) in listing.entries.iter().enumerate() {
            match entry.line.actions().next() {
                Some(Action::For(bounds)) => {
                    let name = bounds.counter.name;
                    last_for[name.index()] = Some(index as u32);
                    awaiting_next[name.index()].push(index);
                    open.retain(|&it| it != name);
                    open.push(name);
                    if open.len() > deepest {
                        pairs.too_deep.push(index);
                    }
                }
                Some(Action::Next(counter)) => {
                    pairs.partners[index] = last_for[counter.name.index()];
                    for waiting in awaiting_next[counter.name.index()].drain(..) {
                        pairs.partners[waiting] = Some(index as u32);
                    }
                    open.truncate(
                        open.iter().position(|&it| it == counter.name).unwrap_or(open.len()),
                    );
                }
                _ => {}
            }
        }
        pairs
    }

    /// For a NEXT, the nearest FOR above it. For a FOR, the first NEXT below it.
    pub(crate) fn partner(&self, index: usize) -> Option<usize> {
        self.partners.get(index).copied().flatten().map(|it| it as usize)
    }

    pub(crate) fn is_too_deep(&self, index: usize) -> bool {
        self.too_deep.binary_search(&index).is_ok()
    }
}
