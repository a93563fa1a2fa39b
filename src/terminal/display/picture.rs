//! Renders the screen at the top left of a terminal. Each frame is one write of the changed rows,
//! with no clearing, so there is no flicker.

use std::io::{self, Write};

use crossterm::{
    cursor::{Hide, MoveTo, Show},
    queue,
    style::Print,
    terminal::{
        BeginSynchronizedUpdate, Clear, ClearType, DisableLineWrap, EnableLineWrap,
        EndSynchronizedUpdate,
    },
};
use tinybasic_core::Screen;
use unicode_width::UnicodeWidthChar;

const COLUMNS: usize = Screen::COLUMNS;
const ROWS: usize = Screen::ROWS;
/// A frame is forced once this many scrolled rows are waiting to be written.
const MOST_GONE: usize = 256;

pub(super) struct Picture {
    pub(super) status: String,
    /// The screen's characters at the last update, in row-major order.
    cells: Vec<char>,
    cursor: usize,
    version: u64,
    scrolls: u64,
    /// Rows that have scrolled off since the last frame. They go to the terminal's scrollback.
    gone: Vec<String>,
    hides_cursor: bool,
    /// The frame that the terminal shows, or `None` before the first frame.
    shown: Option<Frame>,
}

#[derive(PartialEq)]
struct Frame {
    size: (u16, u16),
    /// The screen's rows, and then the status line.
    rows: Vec<String>,
    cursor: Option<usize>,
}

pub(super) fn lack_of_room((columns, rows): (u16, u16)) -> Option<String> {
    (usize::from(columns) < COLUMNS || usize::from(rows) < ROWS).then(|| {
        format!("the terminal is too small: it has {columns} by {rows} characters, and the screen needs {COLUMNS} by {ROWS}")
    })
}

impl Picture {
    pub(super) fn new(hides_cursor: bool) -> Picture {
        let (status, cursor, version, scrolls, gone, shown) = Default::default();
        Picture {
            status,
            cells: vec![' '; COLUMNS * ROWS],
            cursor,
            version,
            scrolls,
            gone,
            hides_cursor,
            shown,
        }
    }

    /// Copies the screen's changes. This is called just before each scroll, so the saved top row is
    /// the row that scrolled off.
    pub(super) fn update(&mut self, screen: &Screen) {
        if std::mem::replace(&mut self.scrolls, screen.scrolls()) < screen.scrolls() {
            self.gone.push(row_text(&self.cells[..COLUMNS]));
        }
        for row in screen.rows_changed_since(self.version) {
            self.cells[row * COLUMNS..][..COLUMNS]
                .copy_from_slice(&screen.rows()[row].map(|it| it.glyph()));
        }
        let (column, row) = screen.cursor();
        (self.cursor, self.version) = (row * COLUMNS + column, screen.version());
    }

    pub(super) fn is_far_behind(&self) -> bool {
        self.gone.len() >= MOST_GONE
    }

    /// Forces a full repaint, after another process has written to the terminal.
    pub(super) fn start_afresh(&mut self) {
        self.shown = None;
    }

    /// Writes a frame. If a line is being read, `typed` is shown at the cursor.
    pub(super) fn paint(
        &mut self,
        out: &mut impl Write,
        size: (u16, u16),
        typed: Option<&str>,
    ) -> io::Result<()> {
        let (frame, gone) = (self.frame(size, typed), std::mem::take(&mut self.gone));
        if self.shown.as_ref() == Some(&frame) && gone.is_empty() {
            return Ok(());
        }
        let mut bytes = Vec::new();
        queue!(bytes, BeginSynchronizedUpdate, Hide)?;
        if self.shown.is_none() {
            // Scroll the terminal's existing contents into its scrollback.
            queue!(bytes, Print("\r\n".repeat(usize::from(size.1).saturating_sub(1))))?;
        }
        let old = self.shown.take().filter(|it| it.size == size);
        if old.is_none() {
            queue!(bytes, MoveTo(0, 0), Clear(ClearType::FromCursorDown))?;
        }
        match lack_of_room(size) {
            Some(lack) => queue!(bytes, MoveTo(0, 0), Print(lack), Print("; enlarge it to go on"))?,
            None => {
                frame.paint_rows(&mut bytes, &gone, old.as_ref().filter(|_| gone.is_empty()))?
            }
        }
        match frame.cursor {
            Some(cell) => {
                queue!(bytes, MoveTo((cell % COLUMNS) as u16, (cell / COLUMNS) as u16), Show)?
            }
            None if self.hides_cursor => {}
            None => queue!(bytes, MoveTo(0, ROWS as u16), Show)?,
        }
        queue!(bytes, EndSynchronizedUpdate)?;
        self.shown = Some(frame);
        out.write_all(&bytes).and_then(|()| out.flush())
    }

    /// Puts the cursor on the line after all that is shown.
    pub(super) fn leave(&self, out: &mut impl Write, size: (u16, u16)) -> io::Result<()> {
        let last = self.cells.iter().rposition(|&it| it != ' ').map(|cell| cell / COLUMNS);
        match last {
            _ if lack_of_room(size).is_some() => queue!(out, MoveTo(0, size.1), Print("\r\n"))?,
            Some(row) => queue!(out, MoveTo(0, row as u16), Print("\r\n"))?,
            None => queue!(out, MoveTo(0, 0))?,
        }
        queue!(out, Show).and_then(|()| out.flush())
    }

    fn frame(&self, size: (u16, u16), typed: Option<&str>) -> Frame {
        let (mut cells, mut cursor) = (self.cells.clone(), self.cursor);
        for character in typed.unwrap_or_default().chars() {
            cells[cursor] = character;
            cursor += 1;
            if cursor == cells.len() {
                cells.drain(..COLUMNS);
                cells.extend([' '; COLUMNS]);
                cursor -= COLUMNS;
            }
        }
        let status = (usize::from(size.1) > ROWS).then(|| {
            row_text(
                &self
                    .status
                    .chars()
                    .take(usize::from(size.0).saturating_sub(1))
                    .collect::<Vec<_>>(),
            )
        });
        let rows = cells.chunks(COLUMNS).map(row_text).chain(status).collect();
        Frame { size, rows, cursor: typed.map(|_| cursor) }
    }
}

impl Frame {
    fn paint_rows(
        &self,
        bytes: &mut Vec<u8>,
        gone: &[String],
        old: Option<&Frame>,
    ) -> io::Result<()> {
        let paint_row = |bytes: &mut Vec<u8>, row: usize, text: &str| {
            queue!(bytes, MoveTo(0, row as u16), Print(text))?;
            // At the terminal's right edge the cursor stays on the last character, so clearing
            // would erase it.
            match text.chars().count() < self.size.0.into() {
                true => queue!(bytes, Clear(ClearType::UntilNewLine)),
                false => Ok(()),
            }
        };
        queue!(bytes, DisableLineWrap)?;
        for text in gone {
            paint_row(bytes, 0, text)?;
            queue!(bytes, MoveTo(0, self.size.1 - 1), Print("\n"))?;
        }
        for (row, text) in self.rows.iter().enumerate() {
            if old.is_none_or(|old| old.rows[row] != *text) {
                paint_row(bytes, row, text)?;
            }
        }
        queue!(bytes, EnableLineWrap)
    }
}

/// A row as text, with every character replaced that does not fill exactly one column. A wide
/// character would shift the row, and a control character could start an escape sequence.
fn row_text(cells: &[char]) -> String {
    let harmless =
        |&it: &char| if it.width() == Some(1) { it } else { char::REPLACEMENT_CHARACTER };
    cells.iter().map(harmless).collect::<String>().trim_end_matches(' ').into()
}
