//! The abstract state at one point in a program. Sets are interned, so a state is small and cheap
//! to copy.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::Set;
use crate::{
    base::{numbers::NumberKind, slot::Slot},
    spec::builtin::Bounds,
};

/// An interned set: its index in [`Sets`].
pub(super) type SetId = u16;
/// A set of variables, with a bit for each.
pub(super) type VariableSet = u32;

/// How many variables a state has room for. All later slots share the last column, which is never
/// tracked, and so always holds [`ANY`].
pub(super) const COLUMNS: usize = VariableSet::BITS as usize;
/// Every variable that can be tracked.
pub(super) const ALL_VARIABLES: VariableSet = VariableSet::MAX >> 1;
/// The set of every value in the dialect. As a set of slice nodes, it means any node.
pub(super) const ANY: SetId = 0;
/// As a set of slice nodes: no node in the current subroutine.
pub(super) const NO_NODE: SetId = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct AbstractState {
    pub(super) values: [SetId; COLUMNS],
    /// Must-information: the variables for which every listed value certainly occurs here in some
    /// run.
    pub(super) must: VariableSet,
    /// The variables that the current subroutine may have changed.
    pub(super) changed: VariableSet,
    pub(super) quotient: Option<Quotient>,
    /// The set of nodes at which the current subroutine may have been entered.
    pub(super) subroutine: SetId,
    /// The sets of nodes that may have opened the innermost FOR, and the innermost DO.
    pub(super) loops: [SetId; 2],
}

/// Records that `Q=A/10` has run, so that a later `A-Q*10` is recognised as a remainder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Quotient {
    pub(super) name: Slot,
    pub(super) dividend: Slot,
    pub(super) divisor: i32,
}

/// A variable's index in a state.
pub(super) fn column(slot: Slot) -> usize {
    slot.index().min(COLUMNS - 1)
}

pub(super) fn bit(name: Slot) -> VariableSet {
    1 << column(name)
}

/// The index of each variable in a set.
pub(super) fn each(mut names: VariableSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (names != 0).then(|| names.trailing_zeros())?;
        names &= names - 1;
        Some(index as usize)
    })
}

impl AbstractState {
    pub(super) const UNKNOWN: AbstractState = AbstractState {
        values: [ANY; COLUMNS],
        must: 0,
        changed: 0,
        quotient: None,
        subroutine: NO_NODE,
        loops: [NO_NODE; 2],
    };

    /// The variables whose values differ between two states.
    pub(super) fn differences(&self, other: &AbstractState) -> VariableSet {
        let differs = |index: usize| VariableSet::from(self.values[index] != other.values[index]);
        (0..COLUMNS).fold(0, |names, index| names | differs(index) << index)
    }

    pub(super) fn assign(&mut self, names: VariableSet, value: SetId, is_must: bool) {
        each(names).for_each(|index| self.values[index] = value);
        self.must = if is_must { self.must | names } else { self.must & !names };
        self.changed |= names;
        self.quotient.take_if(|it| (bit(it.name) | bit(it.dividend)) & names != 0);
    }
}

/// The table of interned sets, and the analysis's work counter.
pub(super) struct Sets {
    /// The range of the dialect's numbers.
    pub(super) range: Bounds,
    /// The work done so far, which is limited to `most_work`.
    work: Cell<usize>,
    most_work: usize,
    all: Vec<Set>,
    ids: FxHashMap<Set, SetId>,
    /// A cache of unions, each with whether the union is exact.
    unions: FxHashMap<(SetId, SetId), (SetId, bool)>,
}

impl Sets {
    pub(super) fn new(numbers: NumberKind, most_work: usize) -> Sets {
        let (lowest, highest) = numbers.range().into_inner();
        let range = Bounds(lowest.into(), highest.into());
        let (work, all, ids, unions) = Default::default();
        let mut sets = Sets { range, work, most_work, all, ids, unions };
        Set::between(range).into_iter().chain([Set::one(-1)]).for_each(|set| _ = sets.id(set));
        sets
    }

    pub(super) fn spend(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    pub(super) fn give_up(&self) {
        self.spend(self.most_work + 1);
    }

    /// Whether half the work limit is spent, after which widening ignores thresholds to finish
    /// sooner.
    pub(super) fn is_late(&self) -> bool {
        self.work.get() > self.most_work / 2
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work.get() > self.most_work
    }

    /// Interns a set. Once the table is full, any new set is approximated by [`ANY`].
    pub(super) fn id(&mut self, set: Set) -> SetId {
        if self.all.len() == usize::from(SetId::MAX) {
            return self.ids.get(&set).copied().unwrap_or(ANY);
        }
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.all.push(set.clone());
            self.all.len() as SetId - 1
        })
    }

    pub(super) fn get(&self, id: SetId) -> &Set {
        &self.all[id as usize]
    }

    pub(super) fn place(&mut self, index: usize) -> SetId {
        self.id(Set::one(index as i64))
    }

    /// Reads a set as slice nodes, with `None` for [`NO_NODE`]. The outer `None` means any node.
    pub(super) fn places(&self, id: SetId) -> Option<Vec<Option<usize>>> {
        (id != ANY).then(|| self.get(id).values().map(|it| it.try_into().ok()).collect())
    }

    #[inline]
    pub(super) fn union(&mut self, left: SetId, right: SetId) -> (SetId, bool) {
        if left == right { (left, true) } else { self.union_of_two(left, right) }
    }

    fn union_of_two(&mut self, left: SetId, right: SetId) -> (SetId, bool) {
        if left == ANY || right == ANY {
            return (ANY, false);
        }
        self.spend(1);
        let key = (left.min(right), left.max(right));
        if let Some(&known) = self.unions.get(&key) {
            return known;
        }
        let (left, right) = (self.get(left), self.get(right));
        let set = left.union(right);
        let is_exact =
            set.is_small() && set.values().all(|it| left.contains(it) || right.contains(it));
        let known = (self.id(set), is_exact);
        self.unions.insert(key, known);
        known
    }

    pub(super) fn union_of_places(&mut self, left: SetId, right: SetId) -> SetId {
        match self.union(left, right) {
            (id, true) => id,
            _ => ANY,
        }
    }

    /// The least upper bound of two states.
    pub(super) fn join(&mut self, old: &AbstractState, new: &AbstractState) -> AbstractState {
        let mut joined = AbstractState {
            must: old.must & new.must,
            changed: old.changed | new.changed,
            quotient: old.quotient.filter(|_| old.quotient == new.quotient),
            subroutine: self.union_of_places(old.subroutine, new.subroutine),
            loops: [0, 1].map(|it| self.union_of_places(old.loops[it], new.loops[it])),
            ..*old
        };
        for index in each(old.differences(new)) {
            let (union, is_exact) = self.union_of_two(old.values[index], new.values[index]);
            joined.values[index] = union;
            joined.must &= !(VariableSet::from(!is_exact) << index);
        }
        joined
    }

    /// The variables that have more than one value.
    pub(super) fn varying(&self, state: &AbstractState, among: VariableSet) -> VariableSet {
        each(among)
            .filter(|&it| self.get(state.values[it]).single().is_none())
            .fold(0, |names, it| names | 1 << it)
    }

    /// Drops must-information after a branch, which may have been correlated with any non-constant
    /// variable except `spared`.
    pub(super) fn drop_must_information(&self, state: &mut AbstractState, spared: VariableSet) {
        state.must &= !self.varying(state, state.must & !spared);
    }
}
