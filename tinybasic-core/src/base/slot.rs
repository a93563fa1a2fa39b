//! Variables as lowering resolves them: numbered slots, each with a name.

use std::ops::{Index, IndexMut};

use crate::base::variable::Variable;

/// The number of a variable in a program. A scalar and an array of one name share a slot.
///
/// A to Z have the first slots in every program, so that a [`Variable`] converts with no lookup.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    /// The slot of the array that needs no DIM, such as Palo Alto's `@`.
    pub(crate) const IMPLICIT_ARRAY: Slot = Slot(0);

    pub(crate) fn new(index: usize) -> Slot {
        Slot(index as u32)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Variable> for Slot {
    #[inline]
    fn from(variable: Variable) -> Slot {
        Slot::new(variable.index())
    }
}

/// The name of each slot in a program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// The names of the slots after Z.
    longer: Box<[Box<str>]>,
}

impl Names {
    const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    pub(crate) fn len(&self) -> usize {
        Self::LETTERS.len() + self.longer.len()
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.len()).map(Slot::new)
    }
}

impl Index<Slot> for Names {
    type Output = str;

    fn index(&self, slot: Slot) -> &str {
        match slot.index().checked_sub(Self::LETTERS.len()) {
            None => &Self::LETTERS[slot.index()..=slot.index()],
            Some(index) => &self.longer[index],
        }
    }
}

/// A to Z, and then these names.
impl FromIterator<String> for Names {
    fn from_iter<I: IntoIterator<Item = String>>(longer: I) -> Names {
        Names { longer: longer.into_iter().map(Box::from).collect() }
    }
}

/// A value for every slot. A slot that has not been set has the default value.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SlotMap<T> {
    values: Vec<T>,
    unset: T,
}

impl<T> SlotMap<T> {
    /// The slots up to the highest that has been set, with their values.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Slot, &T)> {
        self.values.iter().enumerate().map(|(index, value)| (Slot::new(index), value))
    }
}

impl<T> Index<Slot> for SlotMap<T> {
    type Output = T;

    fn index(&self, slot: Slot) -> &T {
        self.values.get(slot.index()).unwrap_or(&self.unset)
    }
}

impl<T: Default> IndexMut<Slot> for SlotMap<T> {
    fn index_mut(&mut self, slot: Slot) -> &mut T {
        if slot.index() >= self.values.len() {
            self.values.resize_with(slot.index() + 1, T::default);
        }
        &mut self.values[slot.index()]
    }
}
