//! What is known at one place in a program. Sets are kept once each, so a state is small.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::Set;
use crate::{
    base::{numbers::NumberKind, variable::Variable},
    spec::builtin::Bounds,
};

/// A set, as its index in [`Sets`].
pub(super) type SetId = u16;
/// A bit for each variable.
pub(super) type VariableSet = u32;

pub(super) const ALL_VARIABLES: VariableSet = (1 << Variable::COUNT) - 1;
/// Every value of the dialect. As a set of places in the plan, it is any of them.
pub(super) const ANY: SetId = 0;
/// As a place in the plan: none within the present subroutine.
pub(super) const NO_NODE: SetId = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct AbstractState {
    pub(super) values: [SetId; Variable::COUNT],
    /// The variables of which each value surely comes here in some run.
    pub(super) must: VariableSet,
    /// Those that the present subroutine may have changed.
    pub(super) changed: VariableSet,
    pub(super) quotient: Option<Quotient>,
    /// These are sets of places: where the present subroutine was entered, and its innermost FOR
    /// and DO.
    pub(super) subroutine: SetId,
    pub(super) loops: [SetId; 2],
}

/// A variable that holds another divided by a constant. A remainder is often taken in two steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Quotient {
    pub(super) name: Variable,
    pub(super) dividend: Variable,
    pub(super) divisor: i16,
}

pub(super) fn bit(name: Variable) -> VariableSet {
    1 << name.index()
}

/// The index of each.
pub(super) fn each(mut names: VariableSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (names != 0).then(|| names.trailing_zeros())?;
        names &= names - 1;
        Some(index as usize)
    })
}

impl AbstractState {
    pub(super) const UNKNOWN: AbstractState = AbstractState {
        values: [ANY; Variable::COUNT],
        must: 0,
        changed: 0,
        quotient: None,
        subroutine: NO_NODE,
        loops: [NO_NODE; 2],
    };

    pub(super) fn assign(&mut self, names: VariableSet, value: SetId, is_must: bool) {
        each(names).for_each(|index| self.values[index] = value);
        self.must = if is_must { self.must | names } else { self.must & !names };
        self.changed |= names;
        self.quotient.take_if(|it| (bit(it.name) | bit(it.dividend)) & names != 0);
    }
}

pub(super) struct Sets {
    /// That of the dialect's numbers.
    pub(super) range: Bounds,
    /// How much has been done with them, and how much may be.
    work: Cell<usize>,
    most_work: usize,
    all: Vec<Set>,
    ids: FxHashMap<Set, SetId>,
    /// Each with whether it holds nothing but the two.
    unions: FxHashMap<(SetId, SetId), (SetId, bool)>,
}

impl Sets {
    pub(super) fn new(numbers: NumberKind, most_work: usize) -> Sets {
        let range = match numbers {
            NumberKind::Bytes => Bounds(0, u8::MAX.into()),
            _ => Bounds(i16::MIN.into(), i16::MAX.into()),
        };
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

    /// Whether half of the work is done, after which haste matters more than detail.
    pub(super) fn is_late(&self) -> bool {
        self.work.get() > self.most_work / 2
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work.get() > self.most_work
    }

    /// Once there is no room for more, any other is taken as all.
    pub(super) fn id(&mut self, set: Set) -> SetId {
        if self.all.len() == SetId::MAX.into() {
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

    /// The places in a set, with `None` for [`NO_NODE`]. `None` outside if they are too many to tell.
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

    /// What holds in either state.
    pub(super) fn join(&mut self, old: &AbstractState, new: &AbstractState) -> AbstractState {
        let mut joined = AbstractState {
            must: old.must & new.must,
            changed: old.changed | new.changed,
            quotient: old.quotient.filter(|_| old.quotient == new.quotient),
            subroutine: self.union_of_places(old.subroutine, new.subroutine),
            loops: [0, 1].map(|it| self.union_of_places(old.loops[it], new.loops[it])),
            ..*old
        };
        if old.values != new.values {
            for (index, value) in joined.values.iter_mut().enumerate() {
                let (union, is_exact) = self.union(*value, new.values[index]);
                *value = union;
                joined.must &= !(VariableSet::from(!is_exact) << index);
            }
        }
        joined
    }

    /// The variables that have more than one value.
    pub(super) fn varying(&self, state: &AbstractState, among: VariableSet) -> VariableSet {
        each(among)
            .filter(|&it| self.get(state.values[it]).single().is_none())
            .fold(0, |names, it| names | 1 << it)
    }

    /// After a choice between ways, which may have gone with the value of any variable but `spared`.
    pub(super) fn drop_must_information(&self, state: &mut AbstractState, spared: VariableSet) {
        state.must &= !self.varying(state, state.must & !spared);
    }
}
