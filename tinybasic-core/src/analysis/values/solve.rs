//! Follows every run at once, until nothing more is learnt or the work allowed is done.

use crate::{
    base::variable::Variable,
    lowered::{Call, Expr, ExprKind, Jump, Listing, Operator, Span},
    spec::builtin::{Bounds, Instruction},
};
mod calls;
mod jumps;
mod loops;

use self::{calls::Calls, jumps::Hubs, loops::Loops};
use super::{
    Set, Site, Targets,
    evaluate::{Evaluator, Value},
    narrow::Narrower,
    plan::{Op, Plan, Test, names_in, variable},
    state::{ALL_NAMES, ANY, Names, Quotient, Sets, State, bit, each},
};

/// How often a variable may grow at the top of a loop before it is taken on to the next landmark,
/// and then to the end of the range. A list of constants is left to grow.
const GROWTHS: [u8; 2] = [3, 12];
/// After this much work, or this much for each op if that is more, every variable is taken to hold anything.
const MOST_WORK: (usize, usize) = (100_000, 12);

pub(super) struct Solver<'a> {
    listing: &'a Listing,
    plan: &'a Plan<'a>,
    sets: Sets,
    sites: Vec<Site>,
    /// For each op, and after those each hub, the index of its head if anything jumps there.
    head_at: Vec<Option<u32>>,
    heads: Vec<Head>,
    /// The lowest goes first, so a loop settles before what follows it is looked at.
    waiting: Waiting,
    calls: Calls,
    loops: Loops,
    hubs: Hubs,

    trusted_poke: Option<(usize, Span)>,
}

/// All that can hold where ways meet.
#[derive(Clone, Copy)]
struct Head {
    state: State,
    growths: [u8; Variable::COUNT],
}

/// A set of nodes, with a bit for each.
#[derive(Default)]
struct Waiting {
    words: Vec<u64>,
    /// No word before this has a bit.
    first: usize,
}

impl Waiting {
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

impl Head {
    fn new(state: State) -> Head {
        Head { state, growths: [0; Variable::COUNT] }
    }
}

impl<'a> Solver<'a> {
    pub(super) fn new(listing: &'a Listing, plan: &'a Plan<'a>) -> Solver<'a> {
        let (heads, waiting, calls, loops, hubs, trusted_poke) = Default::default();
        let most_work = MOST_WORK.0.max(MOST_WORK.1 * plan.ops.len());
        let (sets, sites) =
            (Sets::new(listing.rules().running.numbers, most_work), plan.sites.clone());
        let head_at = vec![None; plan.ops.len()];
        Solver {
            listing,
            plan,
            sets,
            sites,
            head_at,
            heads,
            waiting,
            calls,
            loops,
            hubs,
            trusted_poke,
        }
    }

    pub(super) fn solve(mut self) -> Targets {
        let (mut start, zero) = (State::UNKNOWN, self.sets.id(Set::one(0)));
        each(self.plan.followed).for_each(|index| start.values[index] = zero);
        self.arrive(0, 0, &start);
        while !self.sets.is_spent()
            && let Some(node) = self.waiting.pop_first()
        {
            let Some(state) = self.head_at[node].map(|it| self.heads[it as usize].state) else {
                continue;
            };
            match node.checked_sub(self.plan.ops.len()) {
                Some(hub) => self.leave_hub(hub, &state),
                None => self.walk(node, state),
            }
        }
        let has_given_up = self.sets.is_spent();
        self.settle_sites(has_given_up);
        let matters = !has_given_up && self.plan.ops.iter().any(|op| matches!(op, Op::Computed(_, target) if names_in(target) & self.plan.followed != 0));
        let trusted_poke =
            self.trusted_poke.filter(|_| matters).map(|(entry, span)| (entry, span.0));
        Targets {
            may_wrap: self.sites.iter().any(|it| it.may_wrap),
            sites: self.sites,
            trusted_poke,
        }
    }

    fn walk(&mut self, start: usize, mut state: State) {
        for at in start.. {
            // The end of a loop keeps its state, since it is looked at again when a FOR has changed.
            let ends_loop = matches!(self.plan.ops[at], Op::Next(_) | Op::Until(_));
            if at > start && (ends_loop || self.sets.is_spent() || self.head_at[at].is_some()) {
                return self.arrive(at - 1, at, &state);
            }
            self.sets.spend(1);
            match self.perform(at, state) {
                Some(next) => state = next,
                None => return,
            }
        }
    }

    /// Returns the state for the next op, if a run can go straight on to it.
    fn perform(&mut self, at: usize, mut state: State) -> Option<State> {
        match self.plan.ops[at] {
            Op::Assign(name, expr) => {
                let value = self.evaluator(&state).value(expr)?;
                self.assign(&mut state, name, value);
                let is_followed = |it: &Quotient| bit(it.dividend) & self.plan.followed != 0;
                state.quotient = quotient(name, expr).filter(is_followed).or(state.quotient);
            }
            Op::Forget { names, are_typed } => state.assign(names, ANY, are_typed),
            Op::Poke(call, entry, span) => {
                let names = self.poked(&state, call).unwrap_or_else(|| {
                    self.trusted_poke.get_or_insert((entry, span));
                    0
                });
                state.assign(names & self.plan.followed, ANY, false);
            }
            Op::Guard { test, otherwise } => {
                let [yes, no] = self.split(state, test);
                no.iter().for_each(|no| self.arrive(at, otherwise, no));
                return yes;
            }
            Op::Jump(jump, entry) => {
                self.note_call(at, jump, &state);
                self.go(at, jump, self.plan.starts[entry], &state);
                return None;
            }
            Op::Computed(site, target) => return self.compute(at, site, target, state),
            Op::Return => {
                self.leave_subroutine(state);
                return None;
            }
            Op::For(bounds) => return self.open_for(at, bounds, state),
            Op::Next(counter) => return self.close_for(at, counter, &state),
            Op::Do => return self.open_do(at, state),
            Op::Until(test) => return self.close_do(at, test, state),
            Op::End => return None,
        }
        Some(state)
    }

    fn evaluator<'s>(&'s self, state: &'s State) -> Evaluator<'s> {
        Evaluator { sets: &self.sets, rules: self.listing.rules(), state, tried: None }
    }

    fn assign(&mut self, state: &mut State, name: Variable, value: Value) {
        state.assign(bit(name) & self.plan.followed, self.sets.id(value.set), value.is_sure);
    }

    fn split(&mut self, mut state: State, test: Option<Test>) -> [Option<State>; 2] {
        let Some(test) = test else {
            self.sets.doubt(&mut state, 0);
            return [Some(state); 2];
        };

        Narrower { sets: &mut self.sets, rules: self.listing.rules(), followed: self.plan.followed }
            .split(&state, test)
    }

    /// The variables that a word's store into memory may change. `None` if its address is not known.
    fn poked(&self, state: &State, call: &Call) -> Option<Names> {
        let map = self.listing.rules().memory.as_ref()?;
        let mut values =
            call.arguments.iter().map(|it| self.evaluator(state).value(it).map(|it| it.set));
        let (Some(Some(first)), second) = (values.next(), values.next().flatten()) else {
            return Some(0);
        };
        let (start, end) = (i64::from(map.variables.start), i64::from(map.variables.end));
        let (addresses, is_string) = match call.word.instruction {
            Some(Instruction::PeekOrPoke)
                if !map.poke.iter().any(|&it| first.contains(it.into())) =>
            {
                return Some(0);
            }
            Some(Instruction::PeekOrPoke) => (second.unwrap_or(first), false),
            _ => (first, true),
        };
        // A string may be long enough to reach them all.
        let Some(hits) = addresses.within(Bounds(if is_string { 0 } else { start }, end - 1))
        else {
            return Some(0);
        };
        let names = || hits.values().fold(0, |names, it| names | 1 << ((it - start) / 2));
        (addresses.is_small() || hits == addresses)
            .then(|| if is_string { ALL_NAMES } else { names() })
    }

    /// Adds a state to those that come to a node.
    fn arrive(&mut self, from: usize, node: usize, state: &State) {
        self.sets.spend(1);
        if node >= self.head_at.len() {
            self.head_at.resize(node + 1, None);
        }
        let Some(index) = self.head_at[node].map(|it| it as usize) else {
            self.head_at[node] = Some(self.heads.len() as u32);
            self.heads.push(Head::new(*state));
            self.waiting.insert(node);
            return;
        };
        if self.heads[index].state != *state {
            // Every loop has a jump back, or passes a hub.
            let ends_loop =
                from < self.plan.ops.len() && (node <= from || node >= self.plan.ops.len());
            let mut head = self.heads[index];
            if self.grow(&mut head, state, ends_loop) {
                self.heads[index] = head;
                self.waiting.insert(node);
            }
        }
    }

    /// Has an op looked at again, which is due when something that it reads has grown.
    fn revisit(&mut self, at: usize) {
        self.waiting.insert(at);
    }

    /// Returns whether it has grown. With `widens`, it takes strides that bring that to an end.
    fn grow(&mut self, head: &mut Head, state: &State, widens: bool) -> bool {
        let (old, mut new) = (head.state, self.sets.join(&head.state, state));
        let is_late = self.sets.is_late();
        for index in each(if widens { self.plan.followed } else { 0 }) {
            if old.values[index] == new.values[index] {
                continue;
            }
            head.growths[index] = head.growths[index].saturating_add(1);
            let (was, is) = (self.sets.get(old.values[index]), self.sets.get(new.values[index]));
            let landmarks = match head.growths[index] {
                _ if is_late => &[][..],
                growths if growths <= GROWTHS[0] || is.is_listed() => continue,
                growths if growths <= GROWTHS[1] => &self.plan.landmarks[index],
                _ => &outermost(&self.plan.landmarks[index]),
            };
            let wider = self.sets.id(widened(was, is, landmarks, self.sets.range));
            new.sure &= !(Names::from(wider != new.values[index]) << index);
            new.values[index] = wider;
        }
        head.state = new;
        new != old
    }

    fn go(&mut self, at: usize, jump: Jump, node: usize, state: &State) {
        match jump {
            Jump::Goto => self.arrive(at, node, state),
            Jump::Gosub => self.enter_subroutine(at, node, state),
        }
    }
}

/// Moves each end that has grown on to the next landmark, or else to the end of the range.
fn widened(old: &Set, new: &Set, landmarks: &[i64], Bounds(lowest, highest): Bounds) -> Set {
    let below = landmarks[..landmarks.partition_point(|&it| it <= new.low())].last();
    let above = landmarks.get(landmarks.partition_point(|&it| it < new.high()));
    let low =
        if new.low() < old.low() { below.map_or(lowest, |&it| it.max(lowest)) } else { new.low() };
    let high = if new.high() > old.high() {
        above.map_or(highest, |&it| it.min(highest))
    } else {
        new.high()
    };
    new.stretched(Bounds(low, high))
}

fn outermost(landmarks: &[i64]) -> Vec<i64> {
    landmarks.first().into_iter().chain(landmarks.last()).copied().collect()
}

fn quotient(name: Variable, expr: &Expr) -> Option<Quotient> {
    let ExprKind::Binary(Operator::Divide, parts) = &expr.kind else { return None };
    let dividend = variable(&parts[0]).filter(|&it| it != name)?;
    Some(Quotient { name, dividend, divisor: parts[1].constant().filter(|&it| it > 0)? })
}
