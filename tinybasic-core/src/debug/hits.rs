//! The breakpoints that are set, and which of them a moment hits.

use super::{
    Value,
    breakpoint::{Breakpoint, BreakpointId, Place},
    history::History,
};
use crate::{
    base::fault::{Fault, FaultKind},
    devices::io::Io,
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
    /// Its texts, each with the expression that follows.
    message: Option<Vec<(String, Option<WatchExpression>)>>,
    /// How often it has been hit, up to this moment.
    count: u64,
    /// The first moment that it has not logged for.
    logs_from: u64,
}

enum Site {
    /// The index of a line in the text, which outlasts pokes.
    Source(u32),
    /// For a line that was typed.
    Label(u16),
    Change(WatchExpression, Option<Value>),
}

pub(super) struct Hit {
    index: usize,
    /// Whether it belongs to the statement that has just run, and not to the one that is due.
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
            (site(&asked.place, engine)?, asked.condition.as_deref().map(read).transpose()?);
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
            Site::Source(index) => Some(index as usize + 1),
            _ => None,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.set.is_empty()
    }

    /// Notes what is watched, after a leap that is no change to stop at.
    pub(super) fn look(&mut self, history: &History) {
        for breakpoint in &mut self.set {
            if let Site::Change(watched, seen) = &mut breakpoint.site {
                *seen = history.vm.engine.evaluate(watched).ok();
            }
        }
    }

    /// Has those at moments that are forgotten log again.
    pub(super) fn forget_after(&mut self, moment: u64) {
        self.set.iter_mut().for_each(|it| it.logs_from = it.logs_from.min(moment + 1));
    }

    /// Those that the present moment hits, with changes first.
    pub(super) fn hits(&mut self, history: &History) -> Vec<Hit> {
        let (engine, mut hits) = (&history.vm.engine, Vec::new());
        if self.set.is_empty() || history.now.is_unfinished {
            return hits;
        }
        let due = engine.entry_due().map(|it| &engine.control.code.listing.entries[it]);
        for (index, breakpoint) in self.set.iter_mut().enumerate() {
            let (is_here, is_change) = match &mut breakpoint.site {
                &mut Site::Source(source) => {
                    (due.is_some_and(|it| it.source == Some(source)), false)
                }
                &mut Site::Label(label) => (due.is_some_and(|it| it.label == label), false),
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

    /// Counts the hits of a moment that a run has come forward to, and gives those that stop it.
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

    /// Those among counted hits that stop a run.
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
    /// A hit from before it was set counts as the first.
    fn acts(&self) -> bool {
        let count = self.count.max(1);
        self.asked.hits.contains(&count) && count % self.asked.every == 0
    }
}

fn site(place: &Place, engine: &Engine) -> Result<Site, Fault> {
    let (code, entries) = (&engine.control.code, &engine.control.code.listing.entries);
    let statements_from = |first| (first..entries.len()).filter(|&it| code.does_anything(it));
    let found = match *place {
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
    };
    let missing = || {
        engine
            .dialect()
            .fault(FaultKind::MissingLine)
            .explained("no statement is at or after this line")
    };
    let entry = &entries[found.ok_or_else(missing)?];
    Ok(entry.source.map_or(Site::Label(entry.label), Site::Source))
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
