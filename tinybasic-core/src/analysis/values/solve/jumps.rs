//! Computed jumps: their labels, and where they send a run.

use rustc_hash::FxHashMap;

use super::Solver;
use crate::{
    analysis::values::{
        Set,
        evaluate::{Evaluator, Value, unsure},
        landings,
        plan::Op,
        state::State,
    },
    lowered::{Expr, Jump, Listing},
    spec::builtin::Bounds,
};

/// A jump to more lines than this mixes so much that nothing would be learnt for the time.
const MOST_WAYS: usize = 2000;

/// Jumps with the same many labels meet at a hub, from where one way leads to each line.
#[derive(Default)]
pub(super) struct Hubs {
    by_labels: FxHashMap<Set, usize>,
    /// The ops that each leads to.
    ways: Vec<Vec<usize>>,
    count_of_ways: usize,
}

impl Solver<'_> {
    /// Returns the state for the next op, if this only lists a line.
    pub(super) fn compute(
        &mut self,
        at: usize,
        site: usize,
        target: &Expr,
        state: State,
    ) -> Option<State> {
        let evaluator = self.evaluator(&state);
        // Each value of a sole variable leads to its own line, which then knows that value.
        let sole = evaluator.sole_variable(target);
        let ways: Vec<_> = match sole {
            Some(index) => evaluator
                .trying(index)
                .filter_map(|(value, it)| Some((value, labels(it, target, self.listing)?)))
                .collect(),
            None => labels(evaluator, target, self.listing).map(|it| (0, it)).into_iter().collect(),
        };
        self.record(site, ways.iter().map(|it| &it.1));
        let Some(jump) = self.sites[site].jump else { return Some(state) };
        self.note_call(at, jump, &state);
        for (value, (labels, _)) in &ways {
            let mut state = state;
            if let Some(index) = sole {
                state.values[index] = self.sets.id(Set::one(*value));
            }
            if ways.len() > 1 || labels.set.single().is_none() {
                self.sets.doubt(&mut state, 0);
            }
            self.spread(at, jump, &labels.set, &state);
        }
        None
    }

    fn record<'v>(&mut self, site: usize, ways: impl Iterator<Item = &'v (Value, bool)> + Clone) {
        let site = &mut self.sites[site];
        site.is_reached = true;
        site.may_wrap |= ways.clone().any(|it| it.1);
        let found = match ways.clone().map(|it| it.0.set.single()).collect() {
            Some(singles) => Set::of(singles),
            None => ways
                .clone()
                .map(|it| (it.0.set.clone(), true))
                .reduce(|a, b| (a.0.union(&b.0), false)),
        };
        let Some((labels, is_exact)) = found else { return };
        // One value may be only what a loop's first pass has, before a test that would never pass it.
        let kept = site.sure.take().filter(|it| it.single().is_none());
        let is_sure = is_exact && labels.is_small() && ways.clone().all(|it| it.0.is_sure);
        site.sure = is_sure.then(|| labels.clone()).or(kept);
        site.labels = Some(site.labels.as_ref().map_or(labels.clone(), |old| old.union(&labels)));
    }

    fn spread(&mut self, at: usize, jump: Jump, labels: &Set, state: &State) {
        if self.listing.rules().running.jump_to_zero.is_some() && labels.contains(0) {
            self.go(at, jump, 0, state);
        }
        if labels.is_small() {
            for entry in landings(labels, self.listing.jumps_round_up(), self.listing) {
                self.go(at, jump, self.plan.starts[entry], state);
            }
        } else if let Some(hub) = self.hub(labels) {
            self.go(at, jump, self.plan.ops.len() + hub, state);
        }
    }

    fn hub(&mut self, labels: &Set) -> Option<usize> {
        let (listing, hubs) = (self.listing, &mut self.hubs);
        let (rounds_up, lines) =
            (listing.jumps_round_up(), Bounds(0, listing.highest_label().into()));
        let mut labels = if rounds_up { labels.clone() } else { labels.within(lines)? };
        // Past these, the ways could grow with the square of the program, so hubs are shared more widely.
        let allowed = 2 * listing.entries.len() + 4096;
        if !hubs.by_labels.contains_key(&labels) && hubs.count_of_ways > allowed {
            labels = if hubs.count_of_ways > 2 * allowed {
                Set::between(lines)?
            } else {
                labels.stretched(lines)
            };
        }
        Some(*hubs.by_labels.entry(labels).or_insert_with_key(|labels| {
            let mut ways: Vec<_> = landings(labels, rounds_up, listing)
                .into_iter()
                .map(|it| self.plan.starts[it])
                .collect();
            hubs.count_of_ways += ways.len();
            ways.dedup();
            hubs.ways.push(ways);
            hubs.ways.len() - 1
        }))
    }

    pub(super) fn leave_hub(&mut self, hub: usize, state: &State) {
        if self.hubs.ways[hub].len() > MOST_WAYS {
            return self.sets.give_up();
        }
        for index in 0..self.hubs.ways[hub].len() {
            self.arrive(self.plan.ops.len() + hub, self.hubs.ways[hub][index], state);
        }
    }

    /// A site that no run was seen to reach may yet be run from the prompt, with any values.
    pub(super) fn settle_sites(&mut self, has_given_up: bool) {
        for op in &self.plan.ops {
            let &Op::Computed(site, target) = op else { continue };
            if has_given_up || !self.sites[site].is_reached {
                let found = labels(self.evaluator(&State::UNKNOWN), target, self.listing);
                self.sites[site] = self.plan.sites[site].clone();
                self.record(site, found.iter());
                self.sites[site].is_reached = false;
            }
        }
    }
}

/// The labels that a target can name, and whether it could name others by wrapping.
fn labels(evaluator: Evaluator, target: &Expr, listing: &Listing) -> Option<(Value, bool)> {
    let (exact, Bounds(low, high)) = (evaluator.unwrapped(target)?, evaluator.sets.range);
    let rules = listing.rules();
    let unsigned = Bounds(0, u16::MAX.into());
    let is_unsigned = i64::from(rules.labels.highest) > high;
    let is_inside = low <= exact.set.low() && exact.set.high() <= high;
    // Labels past 32767 are written as values that wrap, so there nothing can be assumed.
    if is_inside
        || exact.set.is_small()
        || rules.running.numbers.faults()
        || i64::from(listing.highest_label()) > high
    {
        let value = evaluator.fitted(exact)?;
        let is_moved = is_unsigned
            && value.set.low() < 0
            && (value.set.is_small() || i64::from(listing.highest_label()) > high);
        return Some((if is_moved { unsure(value.set.wrapped(unsigned)) } else { value }, false));
    }
    match exact.set.within(Bounds(low, if is_unsigned { unsigned.1 } else { high })) {
        Some(set) => Some((unsure(set), true)),
        None => evaluator.fitted(exact).map(|it| (it, false)),
    }
}
