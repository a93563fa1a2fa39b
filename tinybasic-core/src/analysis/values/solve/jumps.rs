//! Computed jumps: their labels, and where they send a run.

use rustc_hash::FxHashMap;

use super::Solver;
use crate::{
    analysis::values::{
        Set,
        evaluate::{AbstractValue, Evaluator, may_only},
        slice::Node,
        state::AbstractState,
        target_entries,
    },
    lowered::{Expr, Jump, Listing},
    spec::builtin::Bounds,
};

/// A jump to more lines than this mixes so much that nothing would be learnt for the time.
const MOST_EDGES: usize = 2000;

/// Jumps with the same many labels meet at a hub, from where one way leads to each line.
#[derive(Default)]
pub(super) struct DispatchNodes {
    by_labels: FxHashMap<Set, usize>,
    /// The ops that each leads to.
    edges: Vec<Vec<usize>>,
    edge_count: usize,
}

impl Solver<'_> {
    /// Returns the state for the next op, if this only lists a line.
    pub(super) fn compute(
        &mut self,
        at: usize,
        site: usize,
        target: &Expr,
        state: AbstractState,
    ) -> Option<AbstractState> {
        let evaluator = self.evaluator(&state);
        // Each value of a sole variable leads to its own line, which then knows that value.
        let sole = evaluator.sole_variable(target);
        let edges: Vec<_> = match sole {
            Some(index) => evaluator
                .trying(index)
                .filter_map(|(value, it)| Some((value, labels(it, target, self.listing)?)))
                .collect(),
            None => labels(evaluator, target, self.listing).map(|it| (0, it)).into_iter().collect(),
        };
        self.record(site, edges.iter().map(|it| &it.1));
        let Some(jump) = self.sites[site].jump else { return Some(state) };
        self.note_call(at, jump, &state);
        for (value, (labels, _)) in &edges {
            let mut state = state;
            if let Some(index) = sole {
                state.values[index] = self.sets.id(Set::one(*value));
            }
            if edges.len() > 1 || labels.set.single().is_none() {
                self.sets.drop_must_information(&mut state, 0);
            }
            self.spread(at, jump, &labels.set, &state);
        }
        None
    }

    fn record<'v>(
        &mut self,
        site: usize,
        edges: impl Iterator<Item = &'v (AbstractValue, bool)> + Clone,
    ) {
        let site = &mut self.sites[site];
        site.is_reached = true;
        site.may_wrap |= edges.clone().any(|it| it.1);
        let found = match edges.clone().map(|it| it.0.set.single()).collect() {
            Some(singles) => Set::of(singles),
            None => edges
                .clone()
                .map(|it| (it.0.set.clone(), true))
                .reduce(|a, b| (a.0.union(&b.0), false)),
        };
        let Some((labels, is_exact)) = found else { return };
        // One value may be only what a loop's first pass has, before a test that would never pass it.
        let kept = site.must.take().filter(|it| it.single().is_none());
        let is_must = is_exact && labels.is_small() && edges.clone().all(|it| it.0.is_must);
        site.must = is_must.then(|| labels.clone()).or(kept);
        site.labels = Some(site.labels.as_ref().map_or(labels.clone(), |old| old.union(&labels)));
    }

    fn spread(&mut self, at: usize, jump: Jump, labels: &Set, state: &AbstractState) {
        if self.listing.rules().execution.jump_to_zero.is_some() && labels.contains(0) {
            self.go(at, jump, 0, state);
        }
        if labels.is_small() {
            for entry in target_entries(labels, self.listing.jumps_round_up(), self.listing) {
                self.go(at, jump, self.slice.starts[entry], state);
            }
        } else if let Some(dispatch_node) = self.dispatch_node(labels) {
            self.go(at, jump, self.slice.nodes.len() + dispatch_node, state);
        }
    }

    fn dispatch_node(&mut self, labels: &Set) -> Option<usize> {
        let (listing, dispatch_nodes) = (self.listing, &mut self.dispatch_nodes);
        let (rounds_up, lines) =
            (listing.jumps_round_up(), Bounds(0, listing.highest_label().into()));
        let mut labels = if rounds_up { labels.clone() } else { labels.within(lines)? };
        // Past these, the ways could grow with the square of the program, so hubs are shared more widely.
        let allowed = 2 * listing.entries.len() + 4096;
        if !dispatch_nodes.by_labels.contains_key(&labels) && dispatch_nodes.edge_count > allowed {
            labels = if dispatch_nodes.edge_count > 2 * allowed {
                Set::between(lines)?
            } else {
                labels.stretched(lines)
            };
        }
        Some(*dispatch_nodes.by_labels.entry(labels).or_insert_with_key(|labels| {
            let mut edges: Vec<_> = target_entries(labels, rounds_up, listing)
                .into_iter()
                .map(|it| self.slice.starts[it])
                .collect();
            dispatch_nodes.edge_count += edges.len();
            edges.dedup();
            dispatch_nodes.edges.push(edges);
            dispatch_nodes.edges.len() - 1
        }))
    }

    pub(super) fn leave_dispatch_node(&mut self, dispatch_node: usize, state: &AbstractState) {
        if self.dispatch_nodes.edges[dispatch_node].len() > MOST_EDGES {
            return self.sets.give_up();
        }
        for index in 0..self.dispatch_nodes.edges[dispatch_node].len() {
            self.arrive(
                self.slice.nodes.len() + dispatch_node,
                self.dispatch_nodes.edges[dispatch_node][index],
                state,
            );
        }
    }

    /// A site that no run was seen to reach may yet be run from the prompt, with any values.
    pub(super) fn settle_sites(&mut self, has_given_up: bool) {
        for node in &self.slice.nodes {
            let &Node::Computed(site, target) = node else { continue };
            if has_given_up || !self.sites[site].is_reached {
                let found = labels(self.evaluator(&AbstractState::UNKNOWN), target, self.listing);
                self.sites[site] = self.slice.sites[site].clone();
                self.record(site, found.iter());
                self.sites[site].is_reached = false;
            }
        }
    }
}

/// The labels that a target can name, and whether it could name others by wrapping.
fn labels(evaluator: Evaluator, target: &Expr, listing: &Listing) -> Option<(AbstractValue, bool)> {
    let (exact, Bounds(low, high)) = (evaluator.unwrapped(target)?, evaluator.sets.range);
    let rules = listing.rules();
    let unsigned = Bounds(0, u16::MAX.into());
    let is_unsigned = i64::from(rules.labels.highest) > high;
    let is_inside = low <= exact.set.low() && exact.set.high() <= high;
    // Labels past 32767 are written as values that wrap, so there nothing can be assumed.
    if is_inside
        || exact.set.is_small()
        || rules.execution.numbers.faults()
        || i64::from(listing.highest_label()) > high
    {
        let value = evaluator.fitted(exact)?;
        let is_moved = is_unsigned
            && value.set.low() < 0
            && (value.set.is_small() || i64::from(listing.highest_label()) > high);
        return Some((if is_moved { may_only(value.set.wrapped(unsigned)) } else { value }, false));
    }
    match exact.set.within(Bounds(low, if is_unsigned { unsigned.1 } else { high })) {
        Some(set) => Some((may_only(set), true)),
        None => evaluator.fitted(exact).map(|it| (it, false)),
    }
}
