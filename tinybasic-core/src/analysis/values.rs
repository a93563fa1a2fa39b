//! Which labels each computed jump can take.
//!
//! It runs the program on sets of values in place of values, until no set grows. Every step errs
//! toward more. It assumes only that a target's own arithmetic does not wrap, and that a poke spares
//! the program and, unless its address is known, the variables.
//!
//! | Module | Job |
//! |---|---|
//! | `set` | Sets of numbers, and arithmetic on them |
//! | `slice` | The program, less all that cannot bear on a target |
//! | `state` | What is known at one place |
//! | `evaluate`, `narrow` | What an expression can be, and what a test of it tells |
//! | `solve`, `jumps`, `calls`, `loops` | Following the runs |

mod evaluate;
mod narrow;
mod set;
mod slice;
mod solve;
mod state;

pub(super) use self::set::Set;
use self::{slice::Slice, solve::Solver};
use crate::{
    lowered::{Jump, Listing},
    syntax::TextRange,
};

#[derive(Debug, Default)]
pub(super) struct ComputedTargets {
    /// In running order.
    pub(super) sites: Vec<ComputedTarget>,
    /// The entry and the place of a poke that was taken to spare the variables.
    pub(super) trusted_poke: Option<(usize, TextRange)>,
    /// Whether any site may.
    pub(super) may_wrap: bool,
}

/// An expression that names a line, and is worked out as the program runs.
#[derive(Clone, Debug)]
pub(super) struct ComputedTarget {
    pub(super) entry: usize,
    /// Within its line.
    pub(super) range: TextRange,
    /// `None` for an argument of LIST.
    pub(super) jump: Option<Jump>,
    /// `None` if it always faults.
    pub(super) labels: Option<Set>,
    /// Those that some run surely gives it.
    pub(super) must: Option<Set>,
    /// If not, its variables were taken to hold anything.
    pub(super) is_reached: bool,
    /// Whether it could take other labels by wrapping.
    pub(super) may_wrap: bool,
}

impl ComputedTargets {
    /// `listing` must have a computed target, or this is time wasted.
    pub(super) fn new(listing: &Listing) -> ComputedTargets {
        Solver::new(listing, &Slice::new(listing)).solve()
    }

    pub(super) fn in_entry(&self, entry: usize) -> &[ComputedTarget] {
        let start = self.sites.partition_point(|it| it.entry < entry);
        &self.sites[start..self.sites.partition_point(|it| it.entry <= entry)]
    }
}

impl ComputedTarget {
    /// The entries that it can name, in the order of their labels.
    pub(super) fn target_entries(&self, listing: &Listing) -> Vec<usize> {
        self.labels
            .as_ref()
            .map(|labels| target_entries(labels, self.rounds_up(listing), listing))
            .unwrap_or_default()
    }

    pub(super) fn reaches(&self, entry: usize, listing: &Listing) -> bool {
        let (Some(labels), label) = (&self.labels, listing.entries[entry].label) else {
            return false;
        };
        let below =
            entry.checked_sub(1).map_or(i64::MIN, |it| i64::from(listing.entries[it].label) + 1);
        let least = if self.rounds_up(listing) { below } else { label.into() };
        labels.first_from(least).is_some_and(|it| it <= label.into())
            && listing.at_or_above(label.into()) == Some(entry)
    }

    /// Whether it can take every label from the program's first to its last.
    pub(super) fn goes_anywhere(&self, listing: &Listing) -> bool {
        let first = listing.at_or_above(1).map_or(1, |it| listing.entries[it].label);
        self.is_vague(listing)
            && self.labels.as_ref().is_some_and(|it| it.stride() == 1 && it.low() <= first.into())
    }

    /// Whether it has no known end within the program, and steps so small that they rule out few lines.
    pub(super) fn is_vague(&self, listing: &Listing) -> bool {
        self.labels.as_ref().is_some_and(|it| {
            !it.is_small() && it.stride() <= 10 && it.high() >= listing.highest_label().into()
        })
    }

    /// Whether a label that no line has names the next line above it.
    pub(super) fn rounds_up(&self, listing: &Listing) -> bool {
        if self.jump.is_some() { listing.jumps_round_up() } else { listing.rules().lists.rounds_up }
    }
}

fn target_entries(labels: &Set, rounds_up: bool, listing: &Listing) -> Vec<usize> {
    let (mut found, mut next, mut rest) = (Vec::new(), Some(labels.low()), listing.by_label());
    // Each turn passes a line and a label, so the fewer of those bounds the time.
    while let Some(wanted) = next {
        let is_below = |it: &(u16, u32)| i64::from(it.0) < wanted;
        if rest.first().is_some_and(is_below) {
            rest = &rest[rest.partition_point(is_below)..];
        }
        let Some(&(label, entry)) = rest.split_off_first() else { break };
        if rounds_up || i64::from(label) == wanted || labels.contains(label.into()) {
            found.push(entry as usize);
        }
        next = labels.first_from(i64::from(label) + 1);
    }
    found
}
