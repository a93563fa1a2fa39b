//! The debugger's breakpoints, and the logic that decides which are hit.

use super::{
    Value,
    breakpoint::{Breakpoint, BreakpointId, Place},
    history::History,
};
use crate::{
    base::fault::{Fault, FaultKind},
    devices::io::Io,
    lowered::Entry,
    vm::{Engine, WatchExpression},
};

#[derive(Default)]
pub(super) struct Breakpoints {
    set: Vec<Set>,
    made: u64,
}

struct Set {
    id: BreakpointId,
    asked: Breakpoint,
    site: Site,
    condition: Option<WatchExpression>,
    /// A logpoint's message, as pieces of text that are each followed by an optional expression.
    message: Option<Vec<(String, Option<WatchExpression>)>>,
    /// The hit count up to the current moment.
    count: u64,
    /// The first moment that has not been logged, so that a replay does not log twice.
    logs_from: u64,
}

enum Site {
    /// Before any of these statements of a line, which are counted from 0.
    Statements(LineId, Vec<usize>),
    Change(WatchExpression, Option<Value>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineId {
    /// The line's index in the loaded text, which stays valid after pokes.
    Source(u32),
    /// The label of a line that was entered at the REPL, and so has no index in the text.
    Label(u16),
}

impl LineId {
    fn is(self, entry: &Entry) -> bool {
        match self {
            LineId::Source(index) => entry.source == Some(index),
            LineId::Label(label) => entry.label == label,
        }
    }
}

pub(super) struct Hit {
    index: usize,
    /// Whether this is a watchpoint, which belongs to the statement just run and not to the next.
    pub(super) is_change: bool,
    broken_condition: Option<Fault>,
}

impl Breakpoints {
    pub(super) fn add(
        &mut self,
        asked: Breakpoint,
        history: &History,
    ) -> Result<BreakpointId, Fault> {
        let engine = &history.vm.engine;
        let read = |text: &str| WatchExpression::read(text, &engine.language);
        let piece = |text: &str| match text.strip_suffix('}').and_then(|it| it.rsplit_once('{')) {
            Some((before, expression)) => Ok((before.into(), Some(read(expression)?))),
            None => Ok((text.into(), None)),
        };
        let pieces =
            |text: &str| text.split_inclusive('}').map(piece).collect::<Result<_, Fault>>();
        let (site, condition) =
            (site(&asked, engine)?, asked.condition.as_deref().map(read).transpose()?);
        let (message, id) =
            (asked.message.as_deref().map(pieces).transpose()?, BreakpointId(self.made));
        self.set.push(Set { id, asked, site, condition, message, count: 0, logs_from: 0 });
        self.made += 1;
        Ok(id)
    }

    pub(super) fn remove(&mut self, id: BreakpointId) {
        self.set.retain(|it| it.id != id);
    }

    pub(super) fn line_of(&self, id: BreakpointId) -> Option<usize> {
        match self.set.iter().find(|it| it.id == id)?.site {
            Site::Statements(LineId::Source(index), _) => Some(index as usize + 1),
            _ => None,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.set.is_empty()
    }

    /// Refreshes each watchpoint's value without hitting it, after a seek or an edit.
    pub(super) fn look(&mut self, history: &History) {
        for breakpoint in &mut self.set {
            if let Site::Change(watched, seen) = &mut breakpoint.site {
                *seen = history.vm.engine.evaluate(watched).ok();
            }
        }
    }

    /// Lets logpoints log again after `moment`, because the later history has been discarded.
    pub(super) fn forget_after(&mut self, moment: u64) {
        self.set.iter_mut().for_each(|it| it.logs_from = it.logs_from.min(moment + 1));
    }

    /// The breakpoints hit at the current moment, with watchpoints first.
    pub(super) fn hits(&mut self, history: &History) -> Vec<Hit> {
        let (engine, mut hits) = (&history.vm.engine, Vec::new());
        if self.set.is_empty() || history.now.is_unfinished {
            return hits;
        }
        let due = engine.statement_due();
        let entries = &engine.state.control.code.listing.entries;
        for (index, breakpoint) in self.set.iter_mut().enumerate() {
            let (is_here, is_change) = match &mut breakpoint.site {
                Site::Statements(line, statements) => {
                    let is_due = |(entry, statement)| {
                        line.is(&entries[entry]) && statements.contains(&statement)
                    };
                    (due.is_some_and(is_due), false)
                }
                Site::Change(watched, seen) => {
                    let old = std::mem::replace(seen, engine.evaluate(watched).ok());
                    (old.is_some() && seen.is_some() && old != *seen, true)
                }
            };
            if !is_here {
                continue;
            }
            match breakpoint.condition.as_ref().map(|it| engine.evaluate(it)).transpose() {
                Ok(Some(Value::Number(0.0))) => {}
                result => hits.push(Hit { index, is_change, broken_condition: result.err() }),
            }
        }
        hits.sort_by_key(|it| !it.is_change);
        hits
    }

    /// Counts and logs the hits at a moment reached by running forward. Returns the breakpoints
    /// that stop the run.
    pub(super) fn pass(&mut self, history: &History, io: &mut dyn Io) -> Vec<BreakpointId> {
        let (hits, moment) = (self.hits(history), history.now.number);
        for hit in &hits {
            let breakpoint = &mut self.set[hit.index];
            breakpoint.count += 1;
            if let (Some(fault), Some(condition)) =
                (&hit.broken_condition, &breakpoint.asked.condition)
            {
                io.warn(&format!("the condition {condition} has failed: {fault}"));
            }
            if let Some(message) = &breakpoint.message
                && breakpoint.acts()
                && breakpoint.logs_from <= moment
            {
                io.warn(&filled(message, &history.vm.engine));
                breakpoint.logs_from = moment + 1;
            }
        }
        self.stopping(&hits)
    }

    /// The breakpoints among `hits` that stop the run, given their hit counts.
    pub(super) fn stopping<'a>(
        &self,
        hits: impl IntoIterator<Item = &'a Hit>,
    ) -> Vec<BreakpointId> {
        let hit = hits.into_iter().map(|it| &self.set[it.index]);
        hit.filter(|it| it.message.is_none() && it.acts()).map(|it| it.id).collect()
    }

    pub(super) fn take_back(&mut self, hit: &Hit) {
        let count = &mut self.set[hit.index].count;
        *count = count.saturating_sub(1);
    }
}

impl Set {
    /// Whether the hit count satisfies the breakpoint's conditions. A count of 0, from running back
    /// before it was added, is treated as 1.
    fn acts(&self) -> bool {
        let count = self.count.max(1);
        self.asked.hits.contains(&count) && count % self.asked.every == 0
    }
}

fn site(asked: &Breakpoint, engine: &Engine) -> Result<Site, Fault> {
    let (code, entries) = (&engine.state.control.code, &engine.state.control.code.listing.entries);
    let statements_from = |first| (first..entries.len()).filter(|&it| code.does_anything(it));
    let found = match asked.place {
        Place::Change(ref text) => {
            let watched = WatchExpression::read(text, &engine.language)?;
            let seen = engine.evaluate(&watched).ok();
            return Ok(Site::Change(watched, seen));
        }
        Place::Label(label) => {
            code.listing.at_or_above(label.into()).and_then(|it| statements_from(it).next())
        }
        Place::Line(line) => statements_from(0)
            .filter(|&it| entries[it].source.is_some_and(|it| it as usize + 1 >= line))
            .min_by_key(|&it| entries[it].source),
        Place::Statement { line, index } => {
            entry_of_line(engine, line).filter(|&it| index < engine.statements_of(it).count())
        }
    };
    let missing = || {
        engine
            .dialect()
            .fault(FaultKind::MissingLine)
            .explained("no statement is at or after this line")
    };
    let found = found.ok_or_else(missing)?;
    let statements = match asked.place {
        Place::Statement { index, .. } => vec![index],
        _ => {
            let passes = engine
                .statements_of(found)
                .enumerate()
                .filter(|it| asked.is_on_each_pass && it.1.starts_loop_body);
            [0].into_iter().chain(passes.map(|it| it.0)).collect()
        }
    };
    let Entry { source, label, .. } = entries[found];
    Ok(Site::Statements(source.map_or(LineId::Label(label), LineId::Source), statements))
}

/// The index in the program of a line of the loaded text, which is counted from 1.
pub(super) fn entry_of_line(engine: &Engine, line: usize) -> Option<usize> {
    let mut entries = engine.state.control.code.listing.entries.iter();
    entries.position(|it| it.source.is_some_and(|it| it as usize + 1 == line))
}

fn filled(message: &[(String, Option<WatchExpression>)], engine: &Engine) -> String {
    let piece = |(text, expression): &(String, Option<WatchExpression>)| match expression
        .as_ref()
        .map(|it| engine.evaluate(it))
    {
        None => text.clone(),
        Some(Ok(value)) => format!("{text}{value}"),
        Some(Err(fault)) => format!("{text}<{fault}>"),
    };
    message.iter().map(piece).collect()
}
