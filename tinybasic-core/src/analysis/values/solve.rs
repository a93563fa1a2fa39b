//! The worklist solver, which iterates to a fixed point or until its work limit is reached.

use self::{calls::Calls, jumps::DispatchNodes, loops::OpenLoops};
use super::{
    ComputedTarget, ComputedTargets, Set,
    evaluate::{AbstractValue, Evaluator},
    narrow::Narrower,
    slice::{Comparison, Node, Slice, names_in, variable},
    state::{ALL_VARIABLES, ANY, AbstractState, COLUMNS, Quotient, Sets, VariableSet, bit, each},
};
use crate::{
    base::slot::Slot,
    lowered::{Call, Expr, ExprKind, Jump, Listing, Operator, Span},
    spec::builtin::{Bounds, Instruction},
};
mod calls;
mod jumps;
mod loops;

/// How many times a variable may grow at a loop head before it is widened: first to the next
/// threshold, then to the outermost. An explicit set is never widened.
const WIDENING_DELAYS: [u8; 2] = [3, 12];
/// The work limit: a minimum, and an allowance for each node. Beyond the limit, every variable is
/// assumed to hold any value.
const MOST_WORK: (usize, usize) = (100_000, 12);

pub(super) struct Solver<'a> {
    listing: &'a Listing,
    slice: &'a Slice<'a>,
    sets: Sets,
    sites: Vec<ComputedTarget>,
    /// For each slice node and then each dispatch node, its index in `join_points`, if anything
    /// jumps there.
    join_point_at: Vec<Option<u32>>,
    join_points: Vec<JoinPoint>,
    /// The nodes to revisit. The lowest goes first, so a loop converges before the code after it is
    /// analysed.
    worklist: Worklist,
    calls: Calls,
    loops: OpenLoops,
    dispatch_nodes: DispatchNodes,

    trusted_poke: Option<(usize, Span)>,
}

/// The state at a node where paths meet, and how often each variable has grown there.
#[derive(Clone, Copy)]
struct JoinPoint {
    state: AbstractState,
    growths: [u8; COLUMNS],
}

/// A set of nodes, with a bit for each.
#[derive(Default)]
struct Worklist {
    words: Vec<u64>,
    /// Every word before this index is zero.
    first: usize,
}

impl Worklist {
    fn insert(&mut self, node: usize) {
        self.words.resize(self.words.len().max(node / 64 + 1), 0);
        self.words[node / 64] |= 1 << (node % 64);
        self.first = self.first.min(node / 64);
    }

    fn pop_first(&mut self) -> Option<usize> {
        self.first += self.words[self.first..].iter().position(|&it| it != 0)?;
        let word = &mut self.words[self.first];
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(self.first * 64 + bit)
    }
}

impl JoinPoint {
    fn new(state: AbstractState) -> JoinPoint {
        JoinPoint { state, growths: [0; COLUMNS] }
    }
}

impl<'a> Solver<'a> {
    pub(super) fn new(listing: &'a Listing, slice: &'a Slice<'a>) -> Solver<'a> {
        let (join_points, worklist, calls, loops, dispatch_nodes, trusted_poke) =
            Default::default();
        let most_work = MOST_WORK.0.max(MOST_WORK.1 * slice.nodes.len());
        let (sets, sites) =
            (Sets::new(listing.rules().execution.numbers, most_work), slice.sites.clone());
        let join_point_at = vec![None; slice.nodes.len()];
        Solver {
            listing,
            slice,
            sets,
            sites,
            join_point_at,
            join_points,
            worklist,
            calls,
            loops,
            dispatch_nodes,
            trusted_poke,
        }
    }

    pub(super) fn solve(mut self) -> ComputedTargets {
        let (mut start, zero) = (AbstractState::UNKNOWN, self.sets.id(Set::one(0)));
        each(self.slice.tracked).for_each(|index| start.values[index] = zero);
        self.arrive(0, 0, &start);
        for entry in self.listing.host_subroutines() {
            let node = self.slice.starts[entry];
            self.arrive(node, node, &AbstractState::UNKNOWN);
        }
        while !self.sets.is_spent()
            && let Some(node) = self.worklist.pop_first()
        {
            let Some(state) =
                self.join_point_at[node].map(|it| self.join_points[it as usize].state)
            else {
                continue;
            };
            match node.checked_sub(self.slice.nodes.len()) {
                Some(dispatch_node) => self.leave_dispatch_node(dispatch_node, &state),
                None => self.walk(node, state),
            }
        }
        let has_given_up = self.sets.is_spent();
        self.settle_sites(has_given_up);
        let matters = !has_given_up && self.slice.nodes.iter().any(|node| matches!(node, Node::Computed(_, target) if names_in(target) & self.slice.tracked != 0));
        let trusted_poke =
            self.trusted_poke.filter(|_| matters).map(|(entry, span)| (entry, span.0));
        ComputedTargets {
            may_wrap: self.sites.iter().any(|it| it.may_wrap),
            sites: self.sites,
            trusted_poke,
        }
    }

    fn walk(&mut self, start: usize, mut state: AbstractState) {
        for at in start.. {
            // NEXT and UNTIL are join points, because they are revisited when their FOR or DO
            // changes.
            let ends_loop = matches!(self.slice.nodes[at], Node::Next(_) | Node::Until(_));
            if at > start && (ends_loop || self.sets.is_spent() || self.join_point_at[at].is_some())
            {
                return self.arrive(at - 1, at, &state);
            }
            self.sets.spend(1);
            match self.perform(at, state) {
                Some(next) => state = next,
                None => return,
            }
        }
    }

    /// The transfer function for one node. Returns the state for the next node, if control can fall
    /// through.
    fn perform(&mut self, at: usize, mut state: AbstractState) -> Option<AbstractState> {
        match self.slice.nodes[at] {
            Node::Assign(name, expr) => {
                let value = self.evaluator(&state).value(expr)?;
                self.assign(&mut state, name, value);
                let is_tracked = |it: &Quotient| bit(it.dividend) & self.slice.tracked != 0;
                state.quotient = quotient(name, expr).filter(is_tracked).or(state.quotient);
            }
            Node::Forget { names, are_typed } => state.assign(names, ANY, are_typed),
            Node::Poke(call, entry, span) => {
                let names = self.poked(&state, call).unwrap_or_else(|| {
                    self.trusted_poke.get_or_insert((entry, span));
                    0
                });
                state.assign(names & self.slice.tracked, ANY, false);
            }
            Node::Guard { test, otherwise } => {
                let [yes, no] = self.split(state, test);
                no.iter().for_each(|no| self.arrive(at, otherwise, no));
                return yes;
            }
            Node::Jump(jump, entry) => {
                self.note_call(at, jump, &state);
                self.go(at, jump, self.slice.starts[entry], &state);
                return None;
            }
            Node::Computed(site, target) => return self.compute(at, site, target, state),
            Node::Return => {
                self.leave_subroutine(state);
                return None;
            }
            Node::For(bounds) => return self.open_for(at, bounds, state),
            Node::Next(counter) => return self.close_for(at, counter, &state),
            Node::Do => return self.open_do(at, state),
            Node::Until(test) => return self.close_do(at, test, state),
            Node::End => return None,
        }
        Some(state)
    }

    fn evaluator<'s>(&'s self, state: &'s AbstractState) -> Evaluator<'s> {
        Evaluator { sets: &self.sets, rules: self.listing.rules(), state, tried: None }
    }

    fn assign(&mut self, state: &mut AbstractState, name: Slot, value: AbstractValue) {
        state.assign(bit(name) & self.slice.tracked, self.sets.id(value.set), value.is_must);
    }

    fn split(
        &mut self,
        mut state: AbstractState,
        test: Option<Comparison>,
    ) -> [Option<AbstractState>; 2] {
        let Some(test) = test else {
            self.sets.drop_must_information(&mut state, 0);
            return [Some(state); 2];
        };

        Narrower { sets: &mut self.sets, rules: self.listing.rules(), tracked: self.slice.tracked }
            .split(&state, test)
    }

    /// The variables that a poke may change, or `None` if its address is unknown.
    fn poked(&self, state: &AbstractState, call: &Call) -> Option<VariableSet> {
        let map = self.listing.rules().memory.as_ref()?;
        let mut values =
            call.arguments.iter().map(|it| self.evaluator(state).value(it).map(|it| it.set));
        let (Some(Some(first)), second) = (values.next(), values.next().flatten()) else {
            return Some(0);
        };
        let (start, end) = (i64::from(map.variables.start), i64::from(map.variables.end));
        let (addresses, is_string) = match call.builtin.instruction {
            Some(Instruction::PeekOrPoke)
                if !map.poke.iter().any(|&it| first.contains(it.into())) =>
            {
                return Some(0);
            }
            Some(Instruction::PeekOrPoke) => (second.unwrap_or(first), false),
            _ => (first, true),
        };
        // A stored string may be long enough to reach every variable.
        let Some(hits) = addresses.within(Bounds(if is_string { 0 } else { start }, end - 1))
        else {
            return Some(0);
        };
        let names = || hits.values().fold(0, |names, it| names | 1 << ((it - start) / 2));
        (addresses.is_small() || hits == addresses)
            .then(|| if is_string { ALL_VARIABLES } else { names() })
    }

    /// Joins `state` into the state at `node`, and queues the node if that grew.
    fn arrive(&mut self, from: usize, node: usize, state: &AbstractState) {
        self.sets.spend(1);
        if node >= self.join_point_at.len() {
            self.join_point_at.resize(node + 1, None);
        }
        let Some(index) = self.join_point_at[node].map(|it| it as usize) else {
            self.join_point_at[node] = Some(self.join_points.len() as u32);
            self.join_points.push(JoinPoint::new(*state));
            self.worklist.insert(node);
            return;
        };
        if self.join_points[index].state != *state {
            // Widen on back edges and at dispatch nodes, since every cycle has one or the other.
            let ends_loop =
                from < self.slice.nodes.len() && (node <= from || node >= self.slice.nodes.len());
            let mut join_point = self.join_points[index];
            if self.grow(&mut join_point, state, ends_loop) {
                self.join_points[index] = join_point;
                self.worklist.insert(node);
            }
        }
    }

    /// Queues a node again, after something that it depends on has grown.
    fn revisit(&mut self, at: usize) {
        self.worklist.insert(at);
    }

    /// Joins `state` into a join point, and returns whether that grew. With `widens`, applies
    /// widening to ensure termination.
    fn grow(&mut self, join_point: &mut JoinPoint, state: &AbstractState, widens: bool) -> bool {
        let (old, mut new) = (join_point.state, self.sets.join(&join_point.state, state));
        let is_late = self.sets.is_late();
        for index in each(if widens { self.slice.tracked & old.differences(&new) } else { 0 }) {
            join_point.growths[index] = join_point.growths[index].saturating_add(1);
            let (was, is) = (self.sets.get(old.values[index]), self.sets.get(new.values[index]));
            let thresholds = match join_point.growths[index] {
                _ if is_late => &[][..],
                growths if growths <= WIDENING_DELAYS[0] || is.is_listed() => continue,
                growths if growths <= WIDENING_DELAYS[1] => &self.slice.thresholds[index],
                _ => &outermost(&self.slice.thresholds[index]),
            };
            let wider = self.sets.id(widened(was, is, thresholds, self.sets.range));
            new.must &= !(VariableSet::from(wider != new.values[index]) << index);
            new.values[index] = wider;
        }
        join_point.state = new;
        new != old
    }

    fn go(&mut self, at: usize, jump: Jump, node: usize, state: &AbstractState) {
        match jump {
            Jump::Goto => self.arrive(at, node, state),
            Jump::Gosub => self.enter_subroutine(at, node, state),
        }
    }
}

/// Widening: moves each bound that has grown out to the next threshold, or else to the limit of the
/// number range.
fn widened(old: &Set, new: &Set, thresholds: &[i64], Bounds(lowest, highest): Bounds) -> Set {
    let below = thresholds[..thresholds.partition_point(|&it| it <= new.low())].last();
    let above = thresholds.get(thresholds.partition_point(|&it| it < new.high()));
    let low =
        if new.low() < old.low() { below.map_or(lowest, |&it| it.max(lowest)) } else { new.low() };
    let high = if new.high() > old.high() {
        above.map_or(highest, |&it| it.min(highest))
    } else {
        new.high()
    };
    new.stretched(Bounds(low, high))
}

fn outermost(thresholds: &[i64]) -> Vec<i64> {
    thresholds.first().into_iter().chain(thresholds.last()).copied().collect()
}

fn quotient(name: Slot, expr: &Expr) -> Option<Quotient> {
    let ExprKind::Binary(Operator::Divide, parts) = &expr.kind else { return None };
    let dividend = variable(&parts[0]).filter(|&it| it != name)?;
    Some(Quotient { name, dividend, divisor: parts[1].constant().filter(|&it| it > 0)? })
}
