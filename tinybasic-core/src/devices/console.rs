//! A dialect's terminal on top of [`Io`]: column tracking, prompts and type-ahead.
//!
//! Each method changes the console's state only after the I/O has succeeded, so a failed call can
//! be retried.

mod display;
mod printing;
mod reading;

use std::collections::VecDeque;

use self::display::Display;
use crate::devices::io::Io;

/// How a dialect prints and reads.
pub(crate) struct TerminalRules {
    /// The width of a print zone. Toy's `PRINT A,B` moves to the next multiple of 8 columns. With
    /// 0, the comma prints nothing.
    pub(crate) zone: usize,
    /// Whether `PRINT ,A` stays put when the cursor is already at the start of a zone (Level I).
    pub(crate) comma_stays_at_zone_start: bool,
    /// The blanks that the semicolon of `PRINT A;B` prints: 1 in Toy.
    pub(crate) semicolon_blanks: usize,
    /// The default width in which a number is right-aligned. Palo Alto's `PRINT 1` takes 6 columns.
    pub(crate) number_width: u16,
    /// The bits in which the blanks before a number are counted: 8 in Palo Alto, and 16 on the
    /// 68000. A count in the upper half is negative, so Palo Alto's `PRINT #200,7` has no blanks.
    pub(crate) width_mask: u16,
    /// Whether `PRINT 1` prints ` 1 `: a blank or a sign before the integer, and a blank after, as
    /// in NIBL.
    pub(crate) pads_numbers: bool,
    /// The right margin for `PRINT A;B;C`, as in Toy, or `None` for lines of any length.
    pub(crate) margin: Option<Margin>,
    /// Whether output and typed input are also kept on a [`Screen`](crate::Screen), which
    /// `PRINT AT 64` and `SET(0,0)` address (Level I).
    pub(crate) has_screen: bool,
    /// Applies editing keys and the line width to input. In Pittman, typing `12_3` enters `13`.
    pub(crate) edit: Option<Edit>,
    /// Whether a message is preceded by a line break even at column 0, as in Pittman.
    pub(crate) break_before_message: bool,
    /// Whether unread input is discarded when a run ends. If TBX's `IN A` is answered with `1 2`,
    /// the `2` does not reach the REPL.
    pub(crate) drops_type_ahead: bool,
}

/// The most columns in a printed line, and what becomes of an item that would pass them.
#[derive(Clone, Copy)]
pub(crate) enum Margin {
    /// The item starts a new line (Toy).
    Wrap(usize),
    /// The item is cut off (Pittman).
    Cut(usize),
}

impl Margin {
    pub(crate) fn columns(self) -> usize {
        let (Margin::Wrap(columns) | Margin::Cut(columns)) = self;
        columns
    }
}

/// A line editor. Consumes keystrokes, and returns the edited line and whether that line was
/// cancelled with keystrokes left over.
type Edit = fn(&mut VecDeque<char>, &mut dyn Io) -> (String, bool);

#[derive(Clone)]
pub(crate) struct Console {
    rules: &'static TerminalRules,
    pub(crate) column: usize,
    pub(crate) number_width: u16,
    /// Whether the prompt has been printed for the line being waited for, so a retry must not print
    /// it again.
    prompted: bool,
    /// Type-ahead: the rest of an input line that has been partly read.
    unread: Option<VecDeque<char>>,
    /// Values that the current INPUT has read but not yet stored.
    pub(crate) values: VecDeque<i32>,
    /// The line that the current INPUT is working through, where answers are expressions.
    pub(crate) answer: Option<Box<ValueList>>,
    display: Option<Box<Display>>,
}

/// A line of values with commas between, such as the answer `1,B+2` to Level I's `INPUT A,B`.
#[derive(Clone, Default)]
pub(crate) struct ValueList {
    text: String,
    /// How many bytes of `text` have been read.
    pub(crate) used: usize,
    /// Whether a comma must precede the next value.
    pub(crate) needs_comma: bool,
}

impl ValueList {
    pub(crate) fn new(text: &str) -> ValueList {
        ValueList { text: text.into(), used: 0, needs_comma: false }
    }

    pub(crate) fn rest(&self) -> &str {
        &self.text[self.used..]
    }
}

/// The console's part in an unfinished INPUT or PRINT, while a host's call runs.
#[derive(Clone, Default)]
pub(crate) struct StatementState {
    prompted: bool,
    number_width: u16,
    values: VecDeque<i32>,
    answer: Option<Box<ValueList>>,
    /// The text captured by Level I's `PRINT#`, and the column within that text.
    diverted: Option<(String, usize)>,
}

impl Console {
    pub(crate) fn new(rules: &'static TerminalRules) -> Console {
        let (column, prompted, unread, values, answer) = Default::default();
        let (number_width, display) = (rules.number_width, rules.has_screen.then(Display::new));
        Console { rules, column, number_width, prompted, unread, values, answer, display }
    }

    /// Sets aside an unfinished statement, so that other statements can run.
    pub(crate) fn suspend_statement(&mut self) -> StatementState {
        let column = self.column;
        StatementState {
            prompted: std::mem::take(&mut self.prompted),
            number_width: std::mem::replace(&mut self.number_width, self.rules.number_width),
            values: std::mem::take(&mut self.values),
            answer: self.answer.take(),
            diverted: self.is_diverted().then(|| self.take_diverted()).flatten().zip(Some(column)),
        }
    }

    /// Abandons the current statement, and goes back to a statement that was set aside.
    pub(crate) fn resume_statement(&mut self, state: StatementState) {
        let StatementState { prompted, number_width, values, answer, diverted } = state;
        self.answer = answer;
        (self.prompted, self.number_width, self.values) = (prompted, number_width, values);
        if self.is_diverted() {
            self.take_diverted();
        }
        if let Some((text, column)) = diverted {
            self.divert_after(text);
            self.column = column;
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.display.as_deref().map_or(0, size_of_val)
            + self.unread.as_ref().map_or(0, |it| it.len() * size_of::<char>())
    }
}
