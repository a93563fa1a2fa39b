//! Finds where a program depends on how its own lines are spelt.

use std::cell::LazyCell;

use super::{
    Analysis, SourceLine,
    addresses::shown_size,
    index::{Target, resolve},
};
use crate::{
    devices::memory::MemoryMap,
    lowered::{Action, Call, Expr, ExprKind, Span, lower_input},
    syntax::TextRange,
};

/// How a program can see its own text: by `LIST`, by its size (Palo Alto's `SIZE`), or by peeking.
/// Formatting such a program could change its output.
#[derive(Clone, Debug)]
pub struct SelfReading {
    range: TextRange,
    /// For each line of the text, whether the program reads it. Empty if no read is certain.
    read: Vec<bool>,
}

impl SelfReading {
    /// The first place where the program reads its own text, or failing that, where it might.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// False if the only evidence is a peek or a poke at a computed address.
    pub fn is_certain(&self) -> bool {
        !self.read.is_empty()
    }

    /// Whether the program is known to depend on the spelling of `line`.
    pub fn reads(&self, line: SourceLine) -> bool {
        self.read.get(line.index) == Some(&true)
    }
}

impl Analysis {
    /// How the program can see its own text, if it can.
    pub fn self_reading(&self) -> Option<SelfReading> {
        let listing = self.listing();
        let (mut certain, mut possible) = (None, None);
        // For each line index, the end of the longest range of lines that is read starting there.
        let mut reaches = vec![0; listing.entries.len() + 1];
        let (memory, text_bytes) =
            (listing.rules().memory.as_ref(), LazyCell::new(|| listing.stored_bytes()));
        let shows_text =
            |address| memory.is_some_and(|it| it.layout.shows_text(address, *text_bytes));
        for (index, entry) in listing.entries.iter().enumerate() {
            let mut reads = |range, entries: std::ops::Range<usize>| {
                certain.get_or_insert(self.absolute(self.source(index), range));
                reaches[entries.start] = reaches[entries.start].max(entries.end);
            };
            entry.line.visit_calls(|call, Span(range)| {
                match memory.and_then(|map| memory_address(call, map)) {
                    Some(Some(address)) if shows_text(address) => {
                        reads(range, 0..listing.entries.len())
                    }
                    Some(None) => {
                        _ = possible.get_or_insert(self.absolute(self.source(index), range))
                    }
                    _ if call.builtin.effects.reads_text => {
                        reads(range, self.listed_entries(call.lines().unwrap_or_default()))
                    }
                    _ => {}
                }
            });
            if let Some(step) = entry.line.steps.iter().find(|it| self.data_reads_text(&it.action))
            {
                reads(step.span.0, 0..listing.entries.len());
            }
        }
        let pointer = || self.pointer_into_text(shows_text).filter(|_| possible.is_some());
        if let Some((entry, range)) = shown_size(listing).or_else(pointer) {
            certain.get_or_insert(self.absolute(self.source(entry), range));
            reaches[0] = listing.entries.len();
        }
        let mut reading = SelfReading { range: certain.or(possible)?, read: Vec::new() };
        if certain.is_some() {
            reading.read.resize(self.lines.len(), false);
            let mut end = 0;
            for (entry, &reach) in reaches.iter().enumerate().take(listing.entries.len()) {
                end = reach.max(end);
                reading.read[self.source(entry)] = entry < end;
            }
        }
        Some(reading)
    }

    /// Whether this is a DATA with a value that depends on the text, as in Level I's `DATA MEM`.
    fn data_reads_text(&self, action: &Action) -> bool {
        let Action::DataText(values) = action else { return false };
        let starts = values.match_indices(',').map(|it| it.0 + 1);
        let texts = [0].into_iter().chain(starts).map(|start| &values[start..]);
        // A plain number calls nothing, and parsing each number of a long table would be slow.
        let has_word =
            |text: &&str| text.split(',').next().is_some_and(|it| it.contains(char::is_alphabetic));
        texts.filter(has_word).any(|text| {
            let (Ok(value), length) = lower_input(text, self.language()) else { return false };
            let mut reads = false;
            value.walk(&mut |expr| {
                reads |= matches!(&expr.kind, ExprKind::Call(it) if it.builtin.effects.reads_text);
            });
            // In `DATA MEMPHIS`, the value is a string.
            reads && matches!(text[length..].trim_start().chars().next(), None | Some(','))
        })
    }

    /// Finds a constant that points into the program text, such as `A=#1120` in NIBL, whose text is
    /// at a fixed address.
    fn pointer_into_text(&self, shows_text: impl Fn(u16) -> bool) -> Option<(usize, TextRange)> {
        self.listing().rules().memory.as_ref().filter(|it| it.has_fixed_text)?;
        self.listing().entries.iter().enumerate().find_map(|(index, entry)| {
            let mut found = None;
            for action in entry.line.actions().filter(|it| !it.names_lines()) {
                action.walk(&mut |expr| {
                    let is_pointer = expr.constant().is_some_and(|it| shows_text(it as u16));
                    found = found.or(is_pointer.then_some((index, expr.span.0)));
                });
            }
            found
        })
    }

    /// The indices of the lines that a LIST with these arguments may print.
    fn listed_entries(&self, arguments: &[Expr]) -> std::ops::Range<usize> {
        let count = self.listing().entries.len();
        let entry = |argument: Option<&Expr>| match resolve(argument?, None, self.listing()) {
            Target::Entry(entry) => Some(entry),
            Target::PastLastLine(_) => Some(count),
            Target::Missing(_) | Target::Computed => None,
        };
        let (first, last) = (arguments.iter().nth_back(1).or(arguments.last()), arguments.last());
        entry(first).unwrap_or(0)..entry(last).map_or(count, |last| last + 1)
    }
}

/// `None` if `call` is not a peek or a poke. Otherwise the inner value is the address, if that is a
/// constant.
fn memory_address(call: &Call, map: &MemoryMap) -> Option<Option<u16>> {
    let [routine, address, ..] = &call.arguments[..] else { return None };
    let is_access = |it: i32| map.peek.contains(&it) || map.poke.contains(&it);
    (call.builtin.effects.touches_memory && routine.constant().is_none_or(is_access))
        .then_some(address.constant().map(|address| address as u16))
}
