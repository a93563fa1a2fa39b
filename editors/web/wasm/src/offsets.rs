//! Converts between the core's byte offsets and JavaScript's UTF-16 offsets.

use tinybasic_core::syntax::{TextRange, TextSize};

/// A conversion table, with the byte offset and the UTF-16 offset just after each non-ASCII
/// character.
#[derive(Default)]
pub(crate) struct Offsets {
    marks: Vec<(u32, u32)>,
}

impl Offsets {
    pub(crate) fn of(text: &str) -> Offsets {
        let (mut marks, mut units) = (Vec::new(), 0);
        for (byte, character) in text.char_indices() {
            units += character.len_utf16() as u32;
            if !character.is_ascii() {
                marks.push(((byte + character.len_utf8()) as u32, units));
            }
        }
        Offsets { marks }
    }

    pub(crate) fn units(&self, range: TextRange) -> [u32; 2] {
        [range.start(), range.end()].map(u32::from).map(|byte| {
            let (mark_byte, mark_unit) = self.last_mark(|it| it.0 <= byte);
            mark_unit + (byte - mark_byte)
        })
    }

    /// Converts a UTF-16 offset to a byte offset. An offset inside a character moves to its start.
    pub(crate) fn byte(&self, unit: u32, text: &str) -> TextSize {
        let (mark_byte, mark_unit) = self.last_mark(|it| it.1 <= unit);
        let byte = mark_byte.saturating_add(unit - mark_unit);
        TextSize::new(text.floor_char_boundary(byte as usize) as u32)
    }

    fn last_mark(&self, is_before: impl Fn(&(u32, u32)) -> bool) -> (u32, u32) {
        self.marks[..self.marks.partition_point(is_before)].last().copied().unwrap_or_default()
    }
}
