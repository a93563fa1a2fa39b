//! FOR and DO loops, in dialects with a loop stack. A state records the possible innermost loops,
//! and each loop records those that may enclose it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Solver;
use crate::{
    analysis::values::{
        Set,
        evaluate::{AbstractValue, may_only},
        narrow::{ZERO, narrowed},
        slice::{DO, FOR, Node, names_of},
        state::{ANY, AbstractState, NO_NODE, SetId, column},
    },
    lowered::{AssignTarget, Expr, Loop, Relation},
    spec::builtin::Bounds,
};

#[derive(Default)]
pub(super) struct OpenLoops {
    /// What is known of each loop, keyed by its FOR or DO node.
    open: FxHashMap<usize, Open>,
    /// Every FOR node, and every DO node.
    all: [Vec<usize>; 2],
    /// The NEXT and UNTIL nodes that depend on each loop. The key `None` is for those that depend
    /// on the list of all loops.
    readers: FxHashMap<Option<usize>, FxHashSet<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Open {
    outer: SetId,
    limit: SetId,
    step: SetId,
}

/// A loop that a NEXT or an UNTIL may belong to.
#[derive(Clone, Copy)]
struct LoopCandidate {
    start: usize,
    /// The same node as `start`, or `None` if the loop stack is unknown.
    innermost: Option<usize>,
    open: Open,
}

impl Solver<'_> {
    pub(super) fn open_for(
        &mut self,
        at: usize,
        bounds: &Loop,
        mut state: AbstractState,
    ) -> Option<AbstractState> {
        let start = self.evaluator(&state).value(&bounds.start)?;
        let mut stored = state;
        self.store(&mut stored, &bounds.counter, start.clone());
        let named = self.listing.rules().grammar.named_loops();
        let evaluator =
            self.evaluator(if named.is_none_or(|it| it.stores_first) { &stored } else { &state });
        let (limit, step) = (evaluator.value(&bounds.limit)?, evaluator.value(&bounds.step)?);
        // Compute the counter's values for all iterations at once, which converges faster than
        // iterating.
        let is_must =
            [&start, &limit, &step].iter().all(|it| it.is_must && it.set.single().is_some());
        let passes = step.set.single().filter(|&it| it != 0).and_then(|step| {
            let room = if step > 0 {
                limit.set.high() - start.set.low()
            } else {
                start.set.high() - limit.set.low()
            };
            let reach = Bounds(
                start.set.low().min(limit.set.low()),
                start.set.high().max(limit.set.high()),
            );
            start.set.plus(&Set::spaced(0, room / step.abs(), 1)?.scaled(step, 0)).within(reach)
        });
        self.store(
            &mut state,
            &bounds.counter,
            passes.map_or(start.clone(), |it| AbstractValue { set: it.union(&start.set), is_must }),
        );
        let (limit, step) = (self.sets.id(limit.set), self.sets.id(step.set));
        self.open(at, FOR, Open { outer: state.loops[FOR], limit, step }, state)
    }

    pub(super) fn open_do(&mut self, at: usize, state: AbstractState) -> Option<AbstractState> {
        self.open(at, DO, Open { outer: state.loops[DO], limit: ANY, step: ANY }, state)
    }

    fn open(
        &mut self,
        at: usize,
        stack: usize,
        new: Open,
        mut state: AbstractState,
    ) -> Option<AbstractState> {
        let old = self.loops.open.get(&at).copied();
        let open = old.map_or(new, |old| Open {
            outer: self.sets.union_of_places(old.outer, new.outer),
            limit: self.sets.union(old.limit, new.limit).0,
            step: self.sets.union(old.step, new.step).0,
        });
        if old != Some(open) {
            self.loops.open.insert(at, open);
            self.loops.all[stack].extend(old.is_none().then_some(at));
            let readers = self.loops.readers.remove(&old.map(|_| at));
            readers.into_iter().flatten().for_each(|reader| self.revisit(reader));
        }
        state.loops[stack] = self.sets.place(at);
        Some(state)
    }

    pub(super) fn close_for(
        &mut self,
        at: usize,
        counter: &AssignTarget,
        state: &AbstractState,
    ) -> Option<AbstractState> {
        let is_named = self.listing.rules().grammar.named_loops().is_some();
        let slice = self.slice;
        // Whether this NEXT may match the loop at `start`, and whether it may skip that loop for an
        // outer one.
        let means = |start: usize| match slice.nodes[start] {
            Node::For(it) if is_named => {
                let is_same = names_of(&it.counter) == names_of(counter);
                (is_same, !is_same || counter.is_element())
            }
            _ => (true, false),
        };
        let mut after = None;
        for candidate in self.candidates(at, FOR, state, means) {
            let [again, over] = self.step(counter, candidate.open, is_named, state);
            again.into_iter().for_each(|it| self.repeat(at, FOR, candidate, it));
            self.finish(&mut after, FOR, candidate.open, over);
        }
        after
    }

    pub(super) fn close_do(
        &mut self,
        at: usize,
        test: Option<&Expr>,
        state: AbstractState,
    ) -> Option<AbstractState> {
        let ([over, again], mut after) =
            (self.split(state, test.map(|it| (it, Relation::NotEqual, &ZERO))), None);
        for candidate in self.candidates(at, DO, &state, |_| (true, false)) {
            again.into_iter().for_each(|it| self.repeat(at, DO, candidate, it));
            self.finish(&mut after, DO, candidate.open, over);
        }
        after
    }

    /// The states in which a FOR loop repeats, and in which it is over.
    fn step(
        &mut self,
        counter: &AssignTarget,
        open: Open,
        is_named: bool,
        state: &AbstractState,
    ) -> [Option<AbstractState>; 2] {
        let mut state = *state;
        self.sets.drop_must_information(&mut state, 0);
        if names_of(counter) & self.slice.tracked == 0 {
            return [Some(state); 2];
        }
        let [old, limit, step] = [state.values[column(counter.slot)], open.limit, open.step]
            .map(|it| self.sets.get(it).clone());
        let advanced =
            |old: &Set| self.evaluator(&state).fitted(may_only(old.plus(&step))).map(|it| it.set);
        let kept = |set: Option<Set>, relation| narrowed(&set?, relation, &limit).map(|it| it.0);
        let sets = if !is_named {
            // TBX tests the counter before it adds 1.
            [Relation::Less, Relation::GreaterEqual]
                .map(|it| advanced(&kept(Some(old.clone()), it)?))
        } else {
            let (new, sum) = (advanced(&old), old.plus(&step));
            let [again, over] = match (step.low() >= 0, step.high() < 0) {
                (true, _) => {
                    [Relation::LessEqual, Relation::Greater].map(|it| kept(new.clone(), it))
                }
                (_, true) => {
                    [Relation::GreaterEqual, Relation::Less].map(|it| kept(new.clone(), it))
                }
                _ => [new.clone(), new],
            };
            // A counter that would overflow stays as it is.
            let may_stay = sum.within(self.sets.range) != Some(sum);
            [
                again,
                if may_stay { Some(over.map_or(old.clone(), |it| it.union(&old))) } else { over },
            ]
        };
        sets.map(|set| {
            let mut state = state;
            self.store(&mut state, counter, may_only(set?));
            Some(state)
        })
    }

    /// The open loops that the NEXT or UNTIL at node `at` may belong to.
    fn candidates(
        &mut self,
        at: usize,
        stack: usize,
        state: &AbstractState,
        means: impl Fn(usize) -> (bool, bool),
    ) -> Vec<LoopCandidate> {
        let named = self.listing.rules().grammar.named_loops();
        let sees_callers = state.subroutine != NO_NODE && !named.is_some_and(|it| it.end_with_call);
        let (mut starts, mut worklist, mut is_any) = (Vec::new(), vec![state.loops[stack]], false);
        while let Some(places) = worklist.pop().filter(|_| !is_any) {
            let places = self.sets.places(places);
            is_any = places.as_ref().is_none_or(|it| sees_callers && it.contains(&None));
            for start in places.into_iter().flatten().flatten() {
                self.sets.spend(1 + starts.len() / 64);
                if !starts.contains(&start) {
                    starts.push(start);
                    worklist.extend(
                        self.loops.open.get(&start).filter(|_| means(start).1).map(|it| it.outer),
                    );
                }
            }
        }
        if is_any {
            starts.clone_from(&self.loops.all[stack]);
            self.loops.readers.entry(None).or_default().insert(at);
        }
        self.sets.spend(4 * starts.len());
        starts
            .iter()
            .for_each(|&start| _ = self.loops.readers.entry(Some(start)).or_default().insert(at));
        let meant = starts.into_iter().filter(|&start| means(start).0);
        let loops = meant.filter_map(|start| Some((start, *self.loops.open.get(&start)?)));
        // If the loop may be a caller's, the loops that enclose it are unknown.
        let (own, outer) = (
            |start| if is_any { None } else { Some(start) },
            |open: Open| if is_any { ANY } else { open.outer },
        );
        loops
            .map(|(start, open)| LoopCandidate {
                start,
                innermost: own(start),
                open: Open { outer: outer(open), ..open },
            })
            .collect()
    }

    fn repeat(
        &mut self,
        at: usize,
        stack: usize,
        candidate: LoopCandidate,
        mut state: AbstractState,
    ) {
        state.loops[stack] = candidate.innermost.map_or(ANY, |start| self.sets.place(start));
        self.arrive(at, candidate.start + 1, &state);
    }

    fn finish(
        &mut self,
        after: &mut Option<AbstractState>,
        stack: usize,
        open: Open,
        over: Option<AbstractState>,
    ) {
        let Some(mut state) = over else { return };
        state.loops[stack] = open.outer;
        *after = Some(after.map_or(state, |other| self.sets.join(&other, &state)));
    }

    fn store(&mut self, state: &mut AbstractState, counter: &AssignTarget, value: AbstractValue) {
        if !counter.is_element() {
            self.assign(state, counter.slot, value);
        }
    }
}
