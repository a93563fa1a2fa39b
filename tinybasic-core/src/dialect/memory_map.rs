//! Where things are in Pittman's memory.

use std::ops::Range;

/// The word here holds `TEXT_START`.
pub(crate) const TEXT_POINTER: u16 = 32;
pub(crate) const TEXT_START: u16 = 2304;
pub(crate) const TOP: u16 = 32767;
/// The bytes that stay free between the text and the stack.
pub(crate) const RESERVE: u16 = 32;
/// Lines past this run, but cannot be peeked. It leaves room for 2048 GOSUBs.
pub(crate) const TEXT_LIMIT: usize = (TOP - RESERVE - 4096) as usize;
pub(crate) const END_OF_LINE: u8 = 13;

pub(crate) const VARIABLES: Range<u16> = 130..182;
/// Every address that shows the interpreter's state is in here.
pub(crate) const WORKSPACE: Range<u16> = 38..192;

/// Both the 6800's and the 6502's.
pub(crate) const PEEK: [i32; 2] = [276, 532];
pub(crate) const POKE: [i32; 2] = [280, 536];

/// How many GOSUBs fit above a program.
pub(crate) fn stack_room(text_bytes: usize) -> usize {
    (usize::from(TOP - RESERVE) - (usize::from(TEXT_START) + text_bytes).min(TEXT_LIMIT)) / 2
}
