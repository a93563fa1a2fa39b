//! GOSUB and RETURN, by subroutine summaries. A caller takes the variables that the subroutine may
//! have changed, and keeps the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{JoinPoint, Solver};
use crate::{
    analysis::values::state::{ANY, AbstractState, NO_NODE, each},
    lowered::Jump,
};

#[derive(Default)]
pub(super) struct Calls {
    /// The state at each GOSUB, keyed by node.
    callers: FxHashMap<usize, AbstractState>,
    /// Summaries, keyed by the subroutine's first node. The key `None` is for a RETURN whose
    /// subroutine is unknown, and applies to every caller.
    subroutines: FxHashMap<Option<usize>, Summary>,
    known: FxHashSet<(usize, Option<usize>)>,
}

#[derive(Default)]
struct Summary {
    callers: Vec<usize>,
    /// The join of the states at the subroutine's RETURNs.
    result: Option<JoinPoint>,
}

impl Solver<'_> {
    /// Records the caller's state at a GOSUB. Must be called before [`Self::enter_subroutine`].
    pub(super) fn note_call(&mut self, at: usize, jump: Jump, state: &AbstractState) {
        if jump == Jump::Gosub {
            let joined =
                self.calls.callers.get(&at).map_or(*state, |old| self.sets.join(old, state));
            self.calls.callers.insert(at, joined);
            self.await_return(at, None);
        }
    }

    pub(super) fn enter_subroutine(&mut self, at: usize, node: usize, state: &AbstractState) {
        let inside = AbstractState {
            changed: 0,
            subroutine: self.sets.place(node),
            loops: [NO_NODE; 2],
            ..*state
        };
        self.arrive(at, node, &inside);
        self.await_return(at, Some(node));
    }

    fn await_return(&mut self, at: usize, node: Option<usize>) {
        let subroutine = self.calls.subroutines.entry(node).or_default();
        if self.calls.known.insert((at, node)) {
            subroutine.callers.push(at);
        }
        if let Some(result) = subroutine.result {
            self.return_to(at, &result.state);
        }
    }

    pub(super) fn leave_subroutine(&mut self, state: AbstractState) {
        let nodes = match self.sets.places(state.subroutine) {
            Some(places) => places.into_iter().filter(Option::is_some).collect(),
            None => vec![None],
        };
        let state = AbstractState { subroutine: NO_NODE, quotient: None, ..state };
        for node in nodes {
            self.sets.spend(1);
            let old = self.calls.subroutines.entry(node).or_default().result;
            let mut result = old.unwrap_or(JoinPoint::new(state));
            self.grow(&mut result, &state, true);
            let Some(subroutine) = self.calls.subroutines.get_mut(&node) else { continue };
            subroutine.result = Some(result);
            if old.is_none_or(|old| tells_more(&result.state, &old.state)) {
                subroutine
                    .callers
                    .clone()
                    .into_iter()
                    .for_each(|at| self.return_to(at, &result.state));
            }
        }
    }

    fn return_to(&mut self, at: usize, result: &AbstractState) {
        let Some(mut state) = self.calls.callers.get(&at).copied() else { return };
        each(result.changed)
            .for_each(|index| state.assign(1 << index, result.values[index], false));
        self.sets.drop_must_information(&mut state, 0);
        let named = self.listing.rules().grammar.named_loops();
        for (own, left_open) in state.loops.iter_mut().zip(result.loops) {
            if left_open != NO_NODE && !named.is_some_and(|it| it.end_with_call) {
                *own = ANY;
            }
        }
        self.arrive(at, at + 1, &state);
    }
}

/// Whether a subroutine's new result differs from the old in anything that a caller reads.
fn tells_more(new: &AbstractState, old: &AbstractState) -> bool {
    (new.changed, new.loops) != (old.changed, old.loops)
        || each(new.changed).any(|index| new.values[index] != old.values[index])
}
