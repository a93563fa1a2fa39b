//! Relocatable return addresses, which survive recompilation, as in Level I.
//!
//! A relocatable address is stored where an ordinary address would be, but with its top bit set,
//! far past the end of the code. The hot loop needs no special case: it jumps there, finds no
//! instruction, and returns to the slow path.

use crate::{codegen::bytecode::Bytecode, vm::Engine};

const FLAG: u32 = 1 << 31;
/// The relocatable address for a direct-mode line. That line's code is gone, so returning there
/// ends the run.
const END_OF_DIRECT_LINE: u32 = u32::MAX;
/// The return address of a subroutine that the host has called, in any dialect.
pub(in crate::vm) const HOST: u32 = u32::MAX - 1;

struct RelocatableAddress {
    /// NIBL's page, from 0. When packed, this takes 3 bits, the label 16, and `passed` 12.
    page: u8,
    label: u16,
    /// How many return points precede or equal this address within its line.
    passed: usize,
}

impl RelocatableAddress {
    fn packed(self) -> u32 {
        FLAG | u32::from(self.page) << 28
            | u32::from(self.label) << 12
            | self.passed.min(0xfff) as u32
    }

    fn unpacked(bits: u32) -> RelocatableAddress {
        let (page, label) = ((bits >> 28 & 7) as u8, (bits >> 12) as u16);
        RelocatableAddress { page, label, passed: (bits & 0xfff) as usize }
    }
}

impl Engine {
    /// Makes the address of every open GOSUB and loop relocatable.
    pub(in crate::vm) fn make_addresses_relocatable(&mut self) {
        let (page, code, machine) =
            (self.page(), &*self.state.control.code, &mut self.state.machine);
        let bodies = machine.loops.iter_mut().map(|it| &mut it.body);
        let all =
            machine.calls[..machine.depth].iter_mut().chain(bodies).chain(&mut machine.do_stack);
        for address in all.filter(|it| **it < FLAG) {
            let baseline = code.baseline(*address as usize);
            *address = code.entry_around(baseline).map_or(END_OF_DIRECT_LINE, |entry| {
                let passed = places_in(code, entry).take_while(|&it| it <= baseline).count();
                RelocatableAddress { page, label: code.label_of_entry(entry), passed }.packed()
            });
        }
    }

    /// Resolves `target` if it is a relocatable address, and otherwise returns it unchanged.
    #[inline]
    pub(in crate::vm) fn resolve_target(&mut self, target: usize) -> usize {
        if target < FLAG as usize { target } else { self.resolve_relocatable(target as u32) }
    }

    /// Resolves a relocatable address. If a poke has removed the return point, the run continues at
    /// the next line.
    #[cold]
    fn resolve_relocatable(&mut self, bits: u32) -> usize {
        if bits == END_OF_DIRECT_LINE {
            return end(&self.state.control.code);
        }
        if bits == HOST {
            return self.state.control.code.return_to_host();
        }
        let RelocatableAddress { page, label, passed } = RelocatableAddress::unpacked(bits);
        self.turn_to_page(page);
        place_of(&self.state.control.code, label, passed)
    }

    /// Resolves a return address without switching pages. `None` if it is in a direct-mode line,
    /// in another page or in the host.
    pub(in crate::vm) fn place_to_resume(&self, noted: u32) -> Option<usize> {
        if noted < FLAG {
            return Some(noted as usize);
        }
        let RelocatableAddress { page, label, passed } = RelocatableAddress::unpacked(noted);
        (noted < HOST && page == self.page())
            .then(|| place_of(&self.state.control.code, label, passed))
    }
}

fn end(code: &Bytecode) -> usize {
    code.line_starts[code.listing.entries.len()] as usize
}

fn place_of(code: &Bytecode, label: u16, passed: usize) -> usize {
    let Some(entry) = code.listing.at_or_above(label.into()) else { return end(code) };
    let start = |entry: usize| code.line_starts[entry] as usize;
    match passed.checked_sub(1).filter(|_| code.label_of_entry(entry) == label) {
        Some(index) => places_in(code, entry).nth(index).unwrap_or(start(entry + 1)),
        None => start(entry),
    }
}

fn places_in(code: &Bytecode, entry: usize) -> impl Iterator<Item = usize> {
    let line = code.line_starts[entry] as usize..code.line_starts[entry + 1] as usize;
    line.filter(|&it| code.ops[it].is_resumed_after()).map(|it| it + 1)
}
