//! The one place where byte offsets become the protocol's positions, and back.

use tinybasic_core::syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub(crate) fn named(name: &str) -> Option<Unit> {
        [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| unit.kind().as_str() == name)
    }

    pub(crate) fn kind(self) -> PositionEncodingKind {
        match self {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn length(self, character: char) -> usize {
        match self {
            Unit::Utf8 => character.len_utf8(),
            Unit::Utf16 => character.len_utf16(),
            Unit::Utf32 => 1,
        }
    }

    pub(crate) fn measure(self, text: &str) -> u32 {
        (if text.is_ascii() { text.len() } else { text.chars().map(|it| self.length(it)).sum() })
            as u32
    }
}

/// A text whose lines end in LF, CR or CR LF.
pub(crate) struct Text {
    text: String,
    line_starts: Vec<u32>,
    pub(crate) unit: Unit,
}

impl Text {
    pub(crate) fn new(text: String, unit: Unit) -> Text {
        Text { line_starts: line_starts(&text), text, unit }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn replace(&mut self, range: Range, new: &str) {
        self.text.replace_range(std::ops::Range::<usize>::from(self.offsets(range)), new);
        self.line_starts = line_starts(&self.text);
    }

    /// Converts a position to a byte offset, clamping it to the end of its line or of the text.
    pub(crate) fn offset(&self, position: Position) -> TextSize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return TextSize::of(&self.text);
        };
        let mut units = 0;
        let before = self.text[start as usize..].chars().take_while(|&character| {
            units += self.unit.length(character);
            !matches!(character, '\r' | '\n') && units <= position.character as usize
        });
        TextSize::new(start) + before.map(TextSize::of).sum::<TextSize>()
    }

    pub(crate) fn offsets(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset.into()) - 1;
        let before = &self.text[self.line_starts[line] as usize..offset.into()];
        Position::new(line as u32, self.unit.measure(before))
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// The range of each line, including its line end.
    pub(crate) fn lines(&self) -> Vec<TextRange> {
        let ends = self.line_starts[1..].iter().copied().chain([self.text.len() as u32]);
        self.line_starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| TextRange::new(start.into(), end.into()))
            .collect()
    }
}

fn line_starts(text: &str) -> Vec<u32> {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1)).collect()
}
