//! Level I's screen of text and dots.

use std::fmt;

/// Level I's screen: 16 rows of 64 cells. A cell holds a character, or six dots in three rows of
/// two.
///
/// `Display` gives 16 lines with no trailing blanks, and uses Unicode sextant characters for dots.
///
/// ```
/// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm};
///
/// let mut vm = Vm::new(Dialect::Level1);
/// vm.load("10 PRINT AT 66,\"HI\";:SET(0,47)")?;
/// let seen = vm.screen().unwrap().version();
/// vm.run_to_end(&mut MemoryIo::new())?;
///
/// let screen = vm.screen().unwrap();
/// assert_eq!(screen.rows_changed_since(seen).collect::<Vec<_>>(), [1, 15]);
/// assert_eq!(screen.row_text(1), "  HI");
/// assert!(screen.dot(0, 47));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Screen {
    rows: [[Cell; Screen::COLUMNS]; Screen::ROWS],
    cursor: usize,
    version: u64,
    /// For each row, the value of `version` when the row last changed.
    changed: [u64; Screen::ROWS],
    scrolls: u64,
}

/// The contents of one character position on the [`Screen`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// A character as it was printed, which may be a control character.
    Text(char),
    /// A bit for each dot, from the top left across and down.
    Dots(u8),
}

const BLANK: Cell = Cell::Text(' ');
const CELLS: usize = Screen::COLUMNS * Screen::ROWS;

impl Cell {
    /// The Unicode character that shows this cell.
    pub fn glyph(self) -> char {
        // Unicode's sextant block omits four patterns, which exist elsewhere as block elements.
        const LEFT: u8 = 0b01_01_01;
        const RIGHT: u8 = 0b10_10_10;
        match self {
            Cell::Text(character) => character,
            Cell::Dots(0) => ' ',
            Cell::Dots(LEFT) => '\u{258c}',
            Cell::Dots(RIGHT) => '\u{2590}',
            Cell::Dots(63..) => '\u{2588}',
            Cell::Dots(dots) => {
                let index = dots - 1 - u8::from(dots > LEFT) - u8::from(dots > RIGHT);
                char::from_u32(0x1fb00 + u32::from(index)).unwrap_or(' ')
            }
        }
    }
}

impl Screen {
    /// The cells in a row. There are twice as many dots across.
    pub const COLUMNS: usize = 64;
    /// The rows. There are three times as many dots down.
    pub const ROWS: usize = 16;

    /// The rows of cells, from the top.
    pub fn rows(&self) -> &[[Cell; Screen::COLUMNS]; Screen::ROWS] {
        &self.rows
    }

    /// A row's glyphs, with no blanks at the end. Past the last row it is empty.
    pub fn row_text(&self, row: usize) -> String {
        let mut text: String =
            self.rows.get(row).into_iter().flatten().map(|it| it.glyph()).collect();
        text.truncate(text.trim_end_matches(' ').len());
        text
    }

    /// Whether a dot is lit. As for POINT, `x` wraps at 128 and `y` at 48.
    pub fn dot(&self, x: usize, y: usize) -> bool {
        let (cell, bit) = place_of_dot(x, y);
        self.dots_in(cell) & bit != 0
    }

    /// The column and the row that the next character goes to.
    pub fn cursor(&self) -> (usize, usize) {
        (self.cursor % Screen::COLUMNS, self.cursor / Screen::COLUMNS)
    }

    /// A number that grows whenever a cell changes, and is never 0.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The rows that have changed since [`Screen::version`] returned `version`. Passing 0 gives
    /// every row.
    pub fn rows_changed_since(&self, version: u64) -> impl Iterator<Item = usize> {
        (0..Screen::ROWS).filter(move |&row| self.changed[row] > version)
    }

    /// How many rows have scrolled off the top.
    pub fn scrolls(&self) -> u64 {
        self.scrolls
    }

    pub(crate) fn new() -> Screen {
        let (rows, changed) = ([[BLANK; Screen::COLUMNS]; Screen::ROWS], [1; Screen::ROWS]);
        Screen { rows, cursor: 0, version: 1, changed, scrolls: 0 }
    }

    /// Marks every row as changed relative to `shown`, the screen that this screen replaces.
    pub(crate) fn follow(&mut self, shown: &Screen) {
        self.version = self.version.max(shown.version) + 1;
        self.changed.fill(self.version);
    }

    /// Prints at the cursor. Calls `before_scroll` just before the top row is lost.
    pub(crate) fn print(&mut self, text: &str, mut before_scroll: impl FnMut(&Screen)) {
        for character in text.chars() {
            let mut next = self.cursor + 1;
            if character == '\n' {
                next = next.next_multiple_of(Screen::COLUMNS);
                (self.cursor..next).for_each(|cell| self.put(cell, BLANK));
            } else {
                self.put(self.cursor, Cell::Text(character));
            }
            if next == CELLS {
                before_scroll(self);
                self.scroll();
                next -= Screen::COLUMNS;
            }
            self.cursor = next;
            self.put(next, BLANK);
        }
    }

    /// Moves the cursor. As on the TRS-80, this blanks both the old cell and the new.
    pub(crate) fn move_to(&mut self, cell: usize) {
        self.put(self.cursor, BLANK);
        self.cursor = cell % CELLS;
        self.put(self.cursor, BLANK);
    }

    pub(crate) fn clear(&mut self) {
        (0..CELLS).for_each(|cell| self.put(cell, BLANK));
        self.cursor = 0;
    }

    /// Lights or clears a dot, erasing any character in the dot's cell.
    pub(crate) fn set_dot(&mut self, x: usize, y: usize, is_lit: bool) {
        let (cell, bit) = place_of_dot(x, y);
        let others = self.dots_in(cell) & !bit;
        self.put(cell, Cell::Dots(if is_lit { others | bit } else { others }));
    }

    fn dots_in(&self, cell: usize) -> u8 {
        if let Cell::Dots(dots) = self.rows.as_flattened()[cell] { dots } else { 0 }
    }

    fn put(&mut self, cell: usize, new: Cell) {
        if std::mem::replace(&mut self.rows.as_flattened_mut()[cell], new) != new {
            self.version += 1;
            self.changed[cell / Screen::COLUMNS] = self.version;
        }
    }

    fn scroll(&mut self) {
        self.rows.copy_within(1.., 0);
        self.rows[Screen::ROWS - 1].fill(BLANK);
        (self.version, self.scrolls) = (self.version + 1, self.scrolls + 1);
        self.changed.fill(self.version);
    }
}

/// The index of the cell that holds a dot, and the dot's bit in that cell.
fn place_of_dot(x: usize, y: usize) -> (usize, u8) {
    let (column, row) = (x / 2 % Screen::COLUMNS, y / 3 % Screen::ROWS);
    (row * Screen::COLUMNS + column, 1 << (y % 3 * 2 + x % 2))
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..Screen::ROWS).try_for_each(|row| writeln!(f, "{}", self.row_text(row)))
    }
}
