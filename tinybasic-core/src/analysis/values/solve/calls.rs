//! GOSUB and RETURN. A caller gets back what its subroutine may have changed, and keeps the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, Solver};
use crate::{
    analysis::values::state::{ANY, NO_PLACE, State, each},
    lowered::Jump,
};

#[derive(Default)]
pub(super) struct Calls {
    /// The state at each op that calls.
    callers: FxHashMap<usize, State>,
    /// By the node that it starts at. `None` stands for all, where a RETURN serves too many to tell.
    subroutines: FxHashMap<Option<usize>, Subroutine>,
    known: FxHashSet<(usize, Option<usize>)>,
}

#[derive(Default)]
struct Subroutine {
    callers: Vec<usize>,
    /// What holds at any of its RETURNs.
    result: Option<Head>,
}

impl Solver<'_> {
    /// Comes before the op enters any subroutine.
    pub(super) fn note_call(&mut self, at: usize, jump: Jump, state: &State) {
        if jump == Jump::Gosub {
            let joined =
                self.calls.callers.get(&at).map_or(*state, |old| self.sets.join(old, state));
            self.calls.callers.insert(at, joined);
            self.await_return(at, None);
        }
    }

    pub(super) fn enter_subroutine(&mut self, at: usize, node: usize, state: &State) {
        let inside =
            State { changed: 0, subroutine: self.sets.place(node), loops: [NO_PLACE; 2], ..*state };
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

    pub(super) fn leave_subroutine(&mut self, state: State) {
        let nodes = match self.sets.places(state.subroutine) {
            Some(places) => places.into_iter().filter(Option::is_some).collect(),
            None => vec![None],
        };
        let state = State { subroutine: NO_PLACE, quotient: None, ..state };
        for node in nodes {
            self.sets.spend(1);
            let old = self.calls.subroutines.entry(node).or_default().result;
            let mut result = old.unwrap_or(Head::new(state));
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

    fn return_to(&mut self, at: usize, result: &State) {
        let Some(mut state) = self.calls.callers.get(&at).copied() else { return };
        each(result.changed)
            .for_each(|index| state.assign(1 << index, result.values[index], false));
        self.sets.doubt(&mut state, 0);
        let named = self.listing.rules().grammar.named_loops();
        for (own, left_open) in state.loops.iter_mut().zip(result.loops) {
            if left_open != NO_PLACE && !named.is_some_and(|it| it.end_with_call) {
                *own = ANY;
            }
        }
        self.arrive(at, at + 1, &state);
    }
}

/// Whether a result differs from an earlier one in anything that a caller reads.
fn tells_more(new: &State, old: &State) -> bool {
    (new.changed, new.loops) != (old.changed, old.loops)
        || each(new.changed).any(|index| new.values[index] != old.values[index])
}
