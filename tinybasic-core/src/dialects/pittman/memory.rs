//! The layout of the program text and the GOSUB stack in Pittman's memory. [`usr`](super::usr) maps
//! the rest of the interpreter's state.

use crate::devices::memory::{Layout, Memory, MemoryMap, StoredLines};

/// The address of the 16-bit pointer to the program text.
const TEXT_POINTER: u16 = 32;
const TOP_POINTER: u16 = 34;
const END_POINTER: u16 = 36;
const TEXT_START: u16 = 2304;
const TOP: u16 = 32767;
/// The bytes that stay free between the text and the stack.
const RESERVE: u16 = 32;
/// The end of the text in memory, which leaves room for 2048 GOSUBs. Lines beyond it still run, but
/// cannot be peeked.
const TEXT_LIMIT: usize = (TOP - RESERVE - 4096) as usize;

pub(super) const END_OF_LINE: u8 = 13;
pub(super) const PROGRAM_BYTES: usize = (TOP - RESERVE - TEXT_START) as usize;

/// Pittman's memory map. USR's routines are at their addresses for both the 6800 and the 6502.
pub(super) const MAP: MemoryMap = MemoryMap {
    peek: [276, 532],
    poke: [280, 536],
    peek_expression: |address| format!("USR(276,{})", address as i16),
    workspace: 38..192,
    variables: 130..182,
    low_byte_first: false,
    ram: 0..=u16::MAX,
    has_fixed_text: false,
    layout: &Pittman,
};

struct Pittman;

impl Layout for Pittman {
    fn start(&self, memory: &mut Memory) {
        set_word(memory, TEXT_POINTER, TEXT_START);
        set_word(memory, TOP_POINTER, TOP);
        self.empty_stack(memory);
    }

    fn write_text(&self, memory: &mut Memory, lines: &mut StoredLines) {
        let mut end = usize::from(TEXT_START);
        memory.lines_shown = 0;
        for (label, text) in lines {
            let stored = [&label.to_be_bytes(), text.as_bytes(), &[END_OF_LINE]].concat();
            if end + stored.len() > TEXT_LIMIT {
                break;
            }
            memory.bytes[end..][..stored.len()].copy_from_slice(&stored);
            end += stored.len();
            memory.lines_shown += 1;
        }
        // A label of 0 terminates the text.
        set_word(memory, end as u16, 0);
        set_word(memory, END_POINTER, end as u16 + RESERVE);
        memory.text = TEXT_START..end as u16 + 2;
    }

    fn read_text<'a>(&self, memory: &'a mut Memory) -> Vec<(u16, &'a [u8])> {
        let (mut rest, mut lines) = (&memory.bytes[TEXT_START.into()..TEXT_LIMIT], Vec::new());
        while let [high, low, text @ ..] = rest
            && let label @ 1.. = u16::from_be_bytes([*high, *low])
            && let Some(length) = text.iter().position(|&byte| byte == END_OF_LINE)
        {
            lines.push((label, &text[..length]));
            rest = &text[length + 1..];
        }
        // If a poke has removed the last line's terminator, a poke anywhere later could restore it,
        // so all that memory counts as text.
        let unended = rest.get(..2).is_some_and(|label| label != [0, 0]);
        memory.text.end = (TEXT_LIMIT - if unended { 0 } else { rest.len() }) as u16 + 2;
        lines
    }

    fn shows_text(&self, address: u16, text_bytes: usize) -> bool {
        address & !1 == TEXT_POINTER
            || address.checked_sub(TEXT_START).is_some_and(|it| usize::from(it) < text_bytes)
    }

    fn push_frame(&self, memory: &mut Memory, label: u16) {
        memory.stack_pointer = memory.stack_pointer.wrapping_sub(2);
        set_word(memory, memory.stack_pointer.wrapping_add(1), label);
    }

    fn pop_frame(&self, memory: &mut Memory) -> Option<u16> {
        memory.stack_pointer = memory.stack_pointer.wrapping_add(2);
        let byte = |address: u16| memory.bytes[usize::from(address)];
        let top = memory.stack_pointer;
        Some(u16::from_be_bytes([byte(top.wrapping_sub(1)), byte(top)]))
    }

    fn empty_stack(&self, memory: &mut Memory) {
        memory.stack_pointer = TOP;
    }

    fn stack_room(&self, text_bytes: usize) -> usize {
        (usize::from(TOP - RESERVE) - (usize::from(TEXT_START) + text_bytes).min(TEXT_LIMIT)) / 2
    }
}

fn set_word(memory: &mut Memory, address: u16, value: u16) {
    let [high, low] = value.to_be_bytes();
    memory.bytes[usize::from(address)] = high;
    memory.bytes[usize::from(address.wrapping_add(1))] = low;
}
