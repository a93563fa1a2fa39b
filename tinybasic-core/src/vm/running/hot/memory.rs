//! The hot loop's peeks and pokes, for free RAM and variables. Other addresses go to the dialect on
//! the slow path.

use super::Numbers;
use crate::{codegen::bytecode::Register, devices::memory::MemoryMap, vm::state::machine::Machine};

impl Machine {
    #[inline(always)]
    pub(super) fn peek<N: Numbers>(&mut self, address: &[Register; 2]) -> Option<i32> {
        let address = self.sum_of::<N>(address)?;
        match self.memory.as_mut()?.spare(address as u16, self.depth) {
            Some(byte) => Some((*byte).into()),
            None => self.reach(|map| map.peek[0], address, 0),
        }
    }

    #[inline(always)]
    pub(super) fn poke<N: Numbers>(&mut self, address: &[Register; 2], value: i32) -> Option<i32> {
        let address = self.sum_of::<N>(address)?;
        match self.memory.as_mut()?.spare(address as u16, self.depth) {
            Some(byte) => *byte = value as u8,
            None => _ = self.reach(|map| map.poke[0], address, value)?,
        }
        Some(value)
    }

    /// The byte at an address, if that is in free RAM, where a store affects nothing else.
    #[inline(always)]
    pub(super) fn spare_byte<N: Numbers>(&mut self, address: &[Register; 2]) -> Option<&mut u8> {
        let address = self.sum_of::<N>(address)?;
        self.memory.as_mut()?.spare(address as u16, self.depth)
    }

    /// A peek or a poke whose routine is not a constant: Pittman's `USR(R,A,V)`.
    #[inline(always)]
    pub(super) fn peek_or_poke_by<N: Numbers>(
        &mut self,
        [routine, address, value]: &[[Register; 2]; 3],
    ) -> Option<i32> {
        let (routine, map) = (self.sum_of::<N>(routine)?, &self.memory.as_ref()?.map);
        if map.peek.contains(&routine) {
            self.peek::<N>(address)
        } else if map.poke.contains(&routine) {
            self.poke::<N>(address, self.sum_of::<N>(value)?)
        } else {
            None
        }
    }

    #[inline(always)]
    fn sum_of<N: Numbers>(&self, &[left, right]: &[Register; 2]) -> Option<i32> {
        N::KIND.fit(self[left] + self[right])
    }

    #[cold]
    #[inline(never)]
    fn reach(&mut self, routine: fn(&MemoryMap) -> i32, address: i32, value: i32) -> Option<i32> {
        self.peek_or_poke([routine(&self.memory.as_ref()?.map), address, value])
    }
}
