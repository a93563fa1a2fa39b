//! Places to come back to, in a form that outlasts the code.
//!
//! A bookmark stands where an address does, but lies far past the end of any code. So the hot loop
//! needs to know nothing of it: it jumps there, finds no instruction, and returns.

use super::Engine;
use crate::codegen::bytecode::Bytecode;

const FLAG: u32 = 1 << 31;
/// The end of a typed line, which is gone by then.
const END_OF_DIRECT_LINE: u32 = u32::MAX;

struct RelocatableAddress {
    /// These take 3, 16 and 12 bits.
    page: u8,
    label: u16,
    /// How many places to come back to lie before it in its line.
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
    /// Turns the address of every open GOSUB and loop into a bookmark.
    pub(super) fn make_addresses_relocatable(&mut self) {
        let (page, code, machine) = (self.page(), &*self.control.code, &mut self.machine);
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

    /// The address that a jump to `target` comes to.
    #[inline]
    pub(super) fn resolve_target(&mut self, target: usize) -> usize {
        if target < FLAG as usize { target } else { self.resolve_relocatable(target as u32) }
    }

    /// If pokes have taken the place away, the run goes on with the next line.
    #[cold]
    fn resolve_relocatable(&mut self, bits: u32) -> usize {
        if bits == END_OF_DIRECT_LINE {
            return end(&self.control.code);
        }
        let RelocatableAddress { page, label, passed } = RelocatableAddress::unpacked(bits);
        self.turn_to_page(page);
        place_of(&self.control.code, label, passed)
    }

    /// The address that a GOSUB or a loop comes back to, unless that is gone or in another page.
    pub(super) fn place_to_resume(&self, noted: u32) -> Option<usize> {
        if noted < FLAG {
            return Some(noted as usize);
        }
        let RelocatableAddress { page, label, passed } = RelocatableAddress::unpacked(noted);
        (noted != END_OF_DIRECT_LINE && page == self.page())
            .then(|| place_of(&self.control.code, label, passed))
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
