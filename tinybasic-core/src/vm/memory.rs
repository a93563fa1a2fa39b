//! Pittman's 64 KB, as far as it is plain bytes. [`usr`](super::usr) has the addresses that show
//! other state.

use std::hint::cold_path;

use super::machine::Machine;
use crate::{dialect::memory_map::*, lowered::Listing};

pub(super) struct Memory {
    pub(super) bytes: Box<[u8; 1 << 16]>,
    /// The length of the text with its two closing zeros.
    text_length: u16,
    /// How many of the program's lines are in the text.
    pub(super) lines_shown: usize,
    /// The first free byte under the parked frames.
    pub(super) stack_pointer: u16,
}

impl Memory {
    pub(super) fn new(listing: &Listing, parked: &[u16]) -> Memory {
        let bytes = Box::new([0; 1 << 16]);
        let mut memory = Memory { bytes, text_length: 0, lines_shown: 0, stack_pointer: TOP };
        memory.set_word(TEXT_POINTER, TEXT_START);
        memory.set_word(34, TOP);
        memory.write_text(listing);
        parked.iter().for_each(|&label| memory.push_frame(label));
        memory
    }

    pub(super) fn write_text(&mut self, listing: &Listing) {
        let mut end = usize::from(TEXT_START);
        self.lines_shown = 0;
        for entry in &listing.entries {
            let text = entry.stored_text(listing.rules()).as_bytes();
            let stored = [&entry.label.to_be_bytes(), text, &[END_OF_LINE]].concat();
            if end + stored.len() > TEXT_LIMIT {
                break;
            }
            self.bytes[end..][..stored.len()].copy_from_slice(&stored);
            end += stored.len();
            self.lines_shown += 1;
        }
        self.set_word(end as u16, 0);
        self.set_word(36, end as u16 + RESERVE);
        self.text_length = end as u16 + 2 - TEXT_START;
    }

    /// The label and text of each line that the bytes now spell.
    pub(super) fn read_text(&mut self) -> Vec<(u16, &[u8])> {
        let (mut rest, mut lines) = (&self.bytes[TEXT_START.into()..TEXT_LIMIT], Vec::new());
        while let [high, low, text @ ..] = rest
            && let label @ 1.. = u16::from_be_bytes([*high, *low])
            && let Some(length) = text.iter().position(|&byte| byte == END_OF_LINE)
        {
            lines.push((label, &text[..length]));
            rest = &text[length + 1..];
        }
        // A line whose end is poked away runs on, and a poke anywhere there could end it again.
        let unended = rest.get(..2).is_some_and(|label| label != [0, 0]);
        self.text_length =
            (TEXT_LIMIT - if unended { 0 } else { rest.len() }) as u16 + 2 - TEXT_START;
        lines
    }

    #[inline]
    pub(super) fn is_text(&self, address: u16) -> bool {
        address.wrapping_sub(TEXT_START) < self.text_length
    }

    pub(super) fn push_frame(&mut self, label: u16) {
        self.stack_pointer = self.stack_pointer.wrapping_sub(2);
        self.set_word(self.stack_pointer.wrapping_add(1), label);
    }

    pub(super) fn pop_frame(&mut self) -> u16 {
        self.stack_pointer = self.stack_pointer.wrapping_add(2);
        let byte = |address: u16| self.bytes[usize::from(address)];
        u16::from_be_bytes([byte(self.stack_pointer.wrapping_sub(1)), byte(self.stack_pointer)])
    }

    pub(super) fn empty_stack(&mut self) {
        self.stack_pointer = TOP;
    }

    fn set_word(&mut self, address: u16, value: u16) {
        let [high, low] = value.to_be_bytes();
        self.bytes[usize::from(address)] = high;
        self.bytes[usize::from(address.wrapping_add(1))] = low;
    }
}

/// The byte of a word at `address`. Words start at even addresses, high byte first.
pub(super) fn byte_of(word: u16, address: u16) -> u8 {
    word.to_be_bytes()[usize::from(address % 2)]
}

pub(super) fn with_byte(word: u16, address: u16, byte: u8) -> u16 {
    let mut bytes = word.to_be_bytes();
    bytes[usize::from(address % 2)] = byte;
    u16::from_be_bytes(bytes)
}

impl Machine {
    /// Calls USR's peek or poke, if `routine` is one of them and it concerns only the machine.
    #[inline(always)]
    pub(super) fn peek_or_poke(&mut self, routine: i32, address: i32, value: i32) -> Option<i32> {
        let (memory, address) = (self.memory.as_mut()?, address as u16);
        if WORKSPACE.contains(&address) {
            cold_path();
            return self.peek_or_poke_variable(routine, address, value);
        }
        let is_unparked_frame =
            usize::from(memory.stack_pointer.wrapping_sub(address)) < 2 * self.depth;
        if is_unparked_frame {
            None
        } else if PEEK.contains(&routine) {
            Some(memory.bytes[usize::from(address)].into())
        } else if POKE.contains(&routine) && !memory.is_text(address) {
            memory.bytes[usize::from(address)] = value as u8;
            Some(value)
        } else {
            None
        }
    }

    #[inline(always)]
    fn peek_or_poke_variable(&mut self, routine: i32, address: u16, value: i32) -> Option<i32> {
        let index = VARIABLES.contains(&address).then(|| (address - VARIABLES.start) / 2)?;
        let variable = &mut self.registers[usize::from(index)];
        if PEEK.contains(&routine) {
            return Some(byte_of(*variable as u16, address).into());
        }
        POKE.contains(&routine).then(|| {
            *variable = i32::from(with_byte(*variable as u16, address, value as u8) as i16);
            value
        })
    }
}
