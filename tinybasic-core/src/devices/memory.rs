//! The 64 KB that a program can peek and poke. Where things are in it is up to the dialect.

use std::{
    borrow::Cow,
    ops::{Range, RangeInclusive},
};

/// What the hot loop needs to tell plain bytes from those that mean something.
#[derive(Clone)]
pub(crate) struct MemoryMap {
    /// The addresses of the routines that peek, and of those that poke.
    pub(crate) peek: [i32; 2],
    pub(crate) poke: [i32; 2],
    /// Every address that shows the interpreter's state is in here.
    pub(crate) workspace: Range<u16>,
    /// A to Z. They are within the workspace.
    pub(crate) variables: Range<u16>,
    pub(crate) low_byte_first: bool,
    /// Where a poke stores anything.
    pub(crate) ram: RangeInclusive<u16>,
    /// Whether programs know where their text is, and do not look that up.
    pub(crate) has_fixed_text: bool,
    pub(crate) layout: &'static dyn Layout,
}

/// Each line's label and its text.
pub(crate) type StoredLines<'a> = dyn Iterator<Item = (u16, Cow<'a, str>)> + 'a;

/// How a dialect keeps its program in memory, and its GOSUBs if they show there.
pub(crate) trait Layout: Sync {
    /// Sets up a memory that is all zeros.
    fn start(&self, memory: &mut Memory);

    /// Stores as many lines as fit.
    fn write_text(&self, memory: &mut Memory, lines: &mut StoredLines);

    /// The lines that the bytes now spell.
    fn read_text<'a>(&self, memory: &'a mut Memory) -> Vec<(u16, &'a [u8])>;

    /// Whether a peek here tells something about a program of this size.
    fn shows_text(&self, address: u16, text_bytes: usize) -> bool;

    /// The bytes for text, where pages each hold a program.
    fn room_in_page(&self, _page: u8) -> Option<usize> {
        None
    }

    fn push_frame(&self, _: &mut Memory, _label: u16) {}

    fn pop_frame(&self, _: &mut Memory) -> Option<u16> {
        None
    }

    fn empty_stack(&self, _: &mut Memory) {}

    /// How many GOSUBs fit beside a program of this size.
    fn stack_room(&self, _text_bytes: usize) -> usize {
        usize::MAX
    }
}

#[derive(Clone)]
pub(crate) struct Memory {
    pub(crate) map: MemoryMap,
    pub(crate) bytes: Box<[u8; 1 << 16]>,
    /// Which program is in use, from 0, where memory holds several.
    pub(crate) page: u8,
    /// Where a poke may change that program. It lies above the workspace.
    pub(crate) text: Range<u16>,
    /// How many of the program's lines are in there.
    pub(crate) lines_shown: usize,
    /// The first free byte under the GOSUBs that are in memory. Each takes two.
    pub(crate) stack_pointer: u16,
}

impl Memory {
    pub(crate) fn new(map: &MemoryMap) -> Memory {
        let (map, bytes, stack_pointer) = (map.clone(), Box::new([0; 1 << 16]), *map.ram.end());
        let mut memory = Memory { map, bytes, page: 0, text: 0..0, lines_shown: 0, stack_pointer };
        memory.map.layout.start(&mut memory);
        memory
    }

    /// Peeks or pokes, if `routine` does either and the address is plain memory or a variable's.
    /// `unwritten_calls` GOSUBs are open that memory does not show yet.
    pub(crate) fn peek_or_poke(
        &mut self,
        variables: &mut [i32],
        unwritten_calls: usize,
        [routine, address, value]: [i32; 3],
    ) -> Option<i32> {
        let (map, address) = (&self.map, address as u16);
        if map.workspace.contains(&address) {
            let offset = map.variables.contains(&address).then(|| address - map.variables.start)?;
            let offset = offset ^ u16::from(map.low_byte_first);
            let variable = variables.get_mut(usize::from(offset / 2))?;
            if map.peek.contains(&routine) {
                return Some(byte_of(*variable as u16, offset).into());
            }
            return map.poke.contains(&routine).then(|| {
                *variable = i32::from(with_byte(*variable as u16, offset, value as u8) as i16);
                value
            });
        }
        if usize::from(self.stack_pointer.wrapping_sub(address)) < 2 * unwritten_calls {
            None
        } else if map.peek.contains(&routine) {
            Some(self.bytes[usize::from(address)].into())
        } else if map.poke.contains(&routine)
            && !self.text.contains(&address)
            && map.ram.contains(&address)
        {
            self.bytes[usize::from(address)] = value as u8;
            Some(value)
        } else {
            None
        }
    }

    /// The byte at an address between the program and the stack, where most data is kept.
    #[inline(always)]
    pub(crate) fn spare(&mut self, address: u16, unwritten_calls: usize) -> Option<&mut u8> {
        let is_spare = address >= self.text.end
            && usize::from(address) + 2 * unwritten_calls <= self.stack_pointer.into();
        is_spare.then(|| &mut self.bytes[usize::from(address)])
    }
}

/// The byte of a word at `address`. Words start at even addresses, high byte first.
pub(crate) fn byte_of(word: u16, address: u16) -> u8 {
    word.to_be_bytes()[usize::from(address % 2)]
}

pub(crate) fn with_byte(word: u16, address: u16, byte: u8) -> u16 {
    let mut bytes = word.to_be_bytes();
    bytes[usize::from(address % 2)] = byte;
    u16::from_be_bytes(bytes)
}
