//! A program's lines in execution order, with lookup by label.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock},
};

use super::{Action, Call, Line, Loop, Step, alternatives::implied_labels, other_dialects};
use crate::{
    base::{
        fault::{Cause, Fault, FaultKind},
        kind::SyntaxKind,
        slot::{Names, Slot, SlotMap},
    },
    spec::{
        dialect::Dialect,
        language::Language,
        options::{LabelMode, Options},
        rules::{Capitals, LoopKind, Loops, Rules},
    },
    syntax::{
        TextRange, canonical_statements,
        explain::explain,
        lexer::{is_blank, squeezed},
        line_tree,
    },
};

/// A line of the program, with the label that it runs under.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The line's label, or 0 for no label. [`Entry::number`] tells that apart from NIBL's line 0.
    pub(crate) label: u16,
    /// The line's index in the loaded text.
    pub(crate) source: Option<u32>,
    pub(crate) line: Arc<Line>,
}

impl Entry {
    pub(crate) fn number(&self, rules: &Rules) -> Option<u16> {
        Some(self.label).filter(|&it| it >= rules.labels.lowest() && !self.line.is_direct)
    }

    /// Adds this line's label, text and `span` to a fault, and explains a syntax error.
    pub(crate) fn blame(&self, fault: Fault, span: TextRange, listing: &Listing) -> Fault {
        let source = self.source.map(|index| index as usize + 1);
        let label = self.number(listing.rules());
        let span = fault.target().and_then(|target| self.choice(span, target)).unwrap_or(span);
        let fault = fault.labelled(label).located(source, &self.line.text, span);
        let mut errors = self.line.steps.iter().filter_map(Step::error);
        match errors.find(|it| fault.kind() == FaultKind::Syntax(it.kind) && it.range == span) {
            Some(error) => {
                // A direct-mode line is not part of the program, so the program's other dialects
                // are irrelevant.
                let suggests = listing.language.suggests_dialects() && label.is_some();
                let others = if suggests { listing.other_dialects() } else { &[] };
                explain(error, &self.line.text, &listing.language, others).attach_to(fault)
            }
            None => fault,
        }
    }

    /// The range of the label `target` in the ON statement at `statement`.
    fn choice(&self, statement: TextRange, target: i32) -> Option<TextRange> {
        let step = self.line.steps.iter().find(|it| it.span.0 == statement)?;
        let Action::On(_, _, targets) = &step.action else { return None };
        targets.iter().find(|it| it.constant() == Some(target)).map(|it| it.span.0)
    }

    /// The text after the label, as the original machine would store it.
    pub(crate) fn stored_text(&self, rules: &Rules) -> Cow<'_, str> {
        match self.line.body() {
            body if rules.grammar.spacing.dropped => squeezed(body).into(),
            body if rules.lists.keeps_indent => body.into(),
            body => {
                let body = body.trim_start_matches(is_blank);
                let (code, comment) = body.split_at(body.len() - self.kept_comment(rules).len());
                match (rules.lists.capitals.applied(code), comment) {
                    (code, "") => code,
                    (code, comment) => (code.into_owned() + comment).into(),
                }
            }
        }
    }

    /// The end of the line that keeps its small letters. The 68000's LOAD leaves `10 REM Hi` as it
    /// is, although typing that line stores `REM HI`.
    fn kept_comment(&self, rules: &Rules) -> &str {
        let keeps_case = rules.lists.capitals == Capitals::OutsideStrings && !self.line.is_typed;
        let last = self.line.steps.last().filter(|it| keeps_case && it.action == Action::Comment);
        let comment = last.map_or("", |it| &self.line.text[it.span.0.start().into()..]);
        let keyword = comment.bytes().take("REM".len()).take_while(u8::is_ascii_alphabetic);
        &comment[keyword.count()..]
    }

    /// The line as a file would hold it. A line that was read back from memory, as in Pittman, has
    /// no label in its text, and gets its label here.
    pub(crate) fn source_line(&self, rules: &Rules) -> String {
        let text = &self.line.text;
        if self.line.label.is_some() || !rules.labels.sorted {
            return format!("{text}\n");
        }
        let gap = if text.starts_with(is_blank) { "" } else { " " };
        format!("{}{gap}{text}\n", self.label)
    }

    /// The bytes that the line takes in the original machine's memory.
    pub(crate) fn original_bytes(&self, rules: &Rules) -> usize {
        rules.original.line_bytes.map_or_else(|| self.stored_bytes(rules), |of| of(&self.line.text))
    }

    /// The bytes that the line takes as text, which is how most dialects store a line.
    pub(crate) fn stored_bytes(&self, rules: &Rules) -> usize {
        rules.lists.line_overhead + self.stored_text(rules).len()
    }
}

/// A loaded program: its lines in execution order, and its language.
#[derive(Clone, Debug)]
pub(crate) struct Listing {
    pub(crate) language: Language,
    pub(crate) entries: Vec<Entry>,
    pub(crate) names: Names,
    /// Each label and the index of its line, sorted by label.
    by_label: Vec<(u16, u32)>,
    /// The other dialects that accept the program. Computed when an error message first needs them.
    other_dialects: OnceLock<Vec<Dialect>>,
    /// The labels that Walker's `-n implied` would assign. Computed when an error message first
    /// needs them.
    implied_labels: OnceLock<Vec<u16>>,
}

impl Listing {
    pub(crate) fn new(entries: Vec<Entry>, language: Language) -> Listing {
        let mut by_label: Vec<_> = entries.iter().map(|it| it.label).zip(0..).collect();
        by_label.sort();
        let (other_dialects, implied_labels) = Default::default();
        Listing {
            language,
            entries,
            names: Names::default(),
            by_label,
            other_dialects,
            implied_labels,
        }
    }

    pub(crate) fn options(&self) -> Options {
        self.language.options
    }

    /// Whether the host has said that it sets this variable.
    pub(crate) fn is_set_by_host(&self, slot: Slot) -> bool {
        self.language.added.iter().flat_map(|it| &it.variables).any(|&it| Slot::from(it) == slot)
    }

    pub(crate) fn name_of(&self, call: &Call) -> String {
        let host = call.host.and_then(|index| self.language.host_words().get(usize::from(index)));
        host.map_or_else(|| call.builtin.name(), |builtin| builtin.name.clone())
    }

    fn other_dialects(&self) -> &[Dialect] {
        let lines = self.entries.iter().map(|entry| &*entry.line);
        self.other_dialects.get_or_init(|| other_dialects(lines, &self.language))
    }

    /// Advice for a jump to a missing `label`, if Walker's `-n implied` would give some line that
    /// label.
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

    /// The index of the line that a jump to `target` lands on.
    pub(crate) fn find(&self, target: i32) -> Option<usize> {
        let label = self.rules().labels.value_of(target);
        let index = self.at_or_above(label)?;
        let exact = i32::from(self.entries[index].label) == label;
        (exact || self.jumps_round_up()).then_some(index)
    }

    /// The index of the line with this label. Unlike [`Self::find`], never the next line.
    pub(crate) fn find_exactly(&self, label: u16) -> Option<usize> {
        let index = self.at_or_above(label.into())?;
        (self.entries[index].number(self.rules()) == Some(label)).then_some(index)
    }

    /// The indices of the subroutines that the host says it calls, and that the program has.
    pub(crate) fn host_subroutines(&self) -> impl Iterator<Item = usize> {
        self.language.subroutines().iter().filter_map(|&label| self.find_exactly(label))
    }

    /// Whether a jump to a missing label lands on the next higher label, as with Walker's
    /// `-n implied`.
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

    /// The index of the line that an argument of LIST names. Past the last line, this is the number
    /// of lines.
    pub(crate) fn find_listed(&self, argument: i32) -> Option<usize> {
        match self.rules().lists.rounds_up {
            true => Some(
                self.at_or_above(if argument < 0 { i32::from(argument as u16) } else { argument })
                    .unwrap_or(self.entries.len()),
            ),
            false => self.find(argument),
        }
    }

    /// The text that LIST prints for these lines.
    pub(crate) fn printed<'a>(&self, entries: impl IntoIterator<Item = &'a Entry>) -> String {
        let (rules, mut text) = (self.rules(), String::from(self.rules().lists.before));
        for entry in entries {
            text += &rules.listed_label(entry.label);
            if rules.lists.canonical {
                // Syntax trees are not kept after loading, so the line is parsed again.
                let tree = line_tree(&entry.line.text, &self.language);
                text += &canonical_statements(&tree, self.options().dialect());
            } else {
                text += &entry.stored_text(rules);
            }
            text.push('\n');
        }
        text + rules.lists.after
    }

    /// The lines with indices from `first` to `last`, inclusive.
    pub(crate) fn listed(&self, first: usize, last: usize) -> &[Entry] {
        self.entries.get(first..self.entries.len().min(last + 1)).unwrap_or_default()
    }

    pub(crate) fn stored_bytes(&self) -> usize {
        self.entries.iter().map(|entry| entry.stored_bytes(self.rules())).sum()
    }

    /// The first line that does not fit in `bytes` of memory.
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

    /// The fault, if any, for running past the last line. Pittman's error number depends on
    /// `ending`, the last statement's keyword.
    pub(crate) fn off_the_end(&self, ending: SyntaxKind) -> Option<Cause> {
        let kind =
            if self.entries.is_empty() { FaultKind::NoProgram } else { FaultKind::RanOffEnd };
        self.rules().execution.needs_end.then_some(Cause { kind, within: ending })
    }

    /// The FOR that starts the line with this index, if any.
    pub(crate) fn loop_at(&self, index: usize) -> Option<&Loop> {
        match self.entries[index].line.actions().next() {
            Some(Action::For(bounds)) => Some(bounds),
            _ => None,
        }
    }
}

/// The matching of FOR and NEXT by their positions in the text (Toy).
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
        let mut last_for = SlotMap::default();
        let mut awaiting_next: SlotMap<Vec<usize>> = Default::default();
        let mut open = Vec::new();
        for (index, entry) in listing.entries.iter().enumerate() {
            match entry.line.actions().next() {
                Some(Action::For(bounds)) => {
                    let slot = bounds.counter.slot;
                    last_for[slot] = Some(index as u32);
                    awaiting_next[slot].push(index);
                    open.retain(|&it| it != slot);
                    open.push(slot);
                    if open.len() > deepest {
                        pairs.too_deep.push(index);
                    }
                }
                Some(Action::Next(counter)) => {
                    pairs.partners[index] = last_for[counter.slot];
                    for waiting in awaiting_next[counter.slot].drain(..) {
                        pairs.partners[waiting] = Some(index as u32);
                    }
                    open.truncate(
                        open.iter().position(|&it| it == counter.slot).unwrap_or(open.len()),
                    );
                }
                _ => {}
            }
        }
        pairs
    }

    /// The index of the matching line: for a NEXT, the nearest FOR above on its variable, and for a
    /// FOR, the first such NEXT below.
    pub(crate) fn partner(&self, index: usize) -> Option<usize> {
        self.partners.get(index).copied().flatten().map(|it| it as usize)
    }

    pub(crate) fn is_too_deep(&self, index: usize) -> bool {
        self.too_deep.binary_search(&index).is_ok()
    }
}
