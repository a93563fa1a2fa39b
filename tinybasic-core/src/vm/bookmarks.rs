//! Places to come back to, in a form that outlasts the code.
//!
//! A bookmark stands where an address does, but lies far past the end of any code. So the hot loop
//! needs to know nothing of it: it jumps there, finds no instruction, and returns.

use super::Engine;
use crate::codegen::bytecode::Code;

const FLAG: u32 = 1 << 31;
/// The end of a typed line, which is gone by then.
const TYPED: u32 = u32::MAX;

struct Bookmark {
    /// These take 3, 16 and 12 bits.
    page: u8,
    label: u16,
    /// How many places to come back to lie before it in its line.
    passed: usize,
}

impl Bookmark {
    fn packed(self) -> u32 {
        FLAG | u32::from(self.page) << 28
            | u32::from(self.label) << 12
            | self.passed.min(0xfff) as u32
    }

    fn unpacked(bits: u32) -> Bookmark {
        let (page, label) = ((bits >> 28 & 7) as u8, (bits >> 12) as u16);
        Bookmark { page, label, passed: (bits & 0xfff) as usize }
    }
}

impl Engine {
    /// Turns the address of every open GOSUB and loop into a bookmark.
    pub(super) fn leave_bookmarks(&mut self) {
        let (page, code, machine) = (self.page(), &*self.code, &mut self.machine);
        let bodies = machine.loops.iter_mut().map(|it| &mut it.body);
        let all = machine.calls[..machine.depth].iter_mut().chain(bodies).chain(&mut machine.marks);
        for address in all.filter(|it| **it < FLAG) {
            let plain = code.plain(*address as usize);
            *address = code.entry_around(plain).map_or(TYPED, |entry| {
                let passed = places_in(code, entry).take_while(|&it| it <= plain).count();
                Bookmark { page, label: code.label_of_entry(entry), passed }.packed()
            });
        }
    }

    /// The address that a jump to `target` comes to.
    #[inline]
    pub(super) fn landing(&mut self, target: usize) -> usize {
        if target < FLAG as usize { target } else { self.open_bookmark(target as u32) }
    }

    /// If pokes have taken the place away, the run goes on with the next line.
    #[cold]
    fn open_bookmark(&mut self, bits: u32) -> usize {
        if bits == TYPED {
            return end(&self.code);
        }
        let Bookmark { page, label, passed } = Bookmark::unpacked(bits);
        self.turn_to_page(page);
        place_of(&self.code, label, passed)
    }

    /// The address that a GOSUB or a loop comes back to, unless that is gone or in another page.
    pub(super) fn place_to_resume(&self, noted: u32) -> Option<usize> {
        if noted < FLAG {
            return Some(noted as usize);
        }
        let Bookmark { page, label, passed } = Bookmark::unpacked(noted);
        (noted != TYPED && page == self.page()).then(|| place_of(&self.code, label, passed))
    }
}

fn end(code: &Code) -> usize {
    code.line_starts[code.listing.entries.len()] as usize
}

fn place_of(code: &Code, label: u16, passed: usize) -> usize {
    let Some(entry) = code.listing.at_or_above(label.into()) else { return end(code) };
    let start = |entry: usize| code.line_starts[entry] as usize;
    match passed.checked_sub(1).filter(|_| code.label_of_entry(entry) == label) {
        Some(index) => places_in(code, entry).nth(index).unwrap_or(start(entry + 1)),
        None => start(entry),
    }
}

fn places_in(code: &Code, entry: usize) -> impl Iterator<Item = usize> {
    let line = code.line_starts[entry] as usize..code.line_starts[entry + 1] as usize;
    line.filter(|&it| code.ops[it].is_resumed_after()).map(|it| it + 1)
}
