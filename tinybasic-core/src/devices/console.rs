//! The terminal as a dialect uses it: columns, prompts and typed text.
//!
//! Each method changes its state only after `io` has succeeded, so a call can be repeated.

mod display;
mod printing;
mod reading;

use std::collections::VecDeque;

use self::display::Display;
use crate::devices::io::Io;

/// How a dialect prints and reads.
pub(crate) struct TerminalRules {
    /// A comma moves to the next multiple of this, or prints nothing if it is 0.
    pub(crate) zone: usize,
    /// Whether a comma at such a multiple stays there.
    pub(crate) comma_stays_at_zone_start: bool,
    pub(crate) semicolon_blanks: usize,
    /// How many columns a number is right-aligned in, until a PRINT says otherwise.
    pub(crate) number_width: u8,
    /// Whether a number has a blank or its sign before it, and a blank after.
    pub(crate) pads_numbers: bool,
    pub(crate) margin: Option<Margin>,
    /// Whether all that is printed and typed is also kept on a [`Screen`](crate::Screen).
    pub(crate) has_screen: bool,
    pub(crate) edit: Option<Edit>,
    /// Whether a message has a line break before it even at column 0.
    pub(crate) break_before_message: bool,
    /// Whether the rest of a line that was read in part is lost when a run ends.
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

/// Makes a line of keystrokes, and says whether it ended before they ran out.
type Edit = fn(&mut VecDeque<char>, &mut dyn Io) -> (String, bool);

#[derive(Clone)]
pub(crate) struct Console {
    rules: &'static TerminalRules,
    pub(crate) column: usize,
    pub(crate) number_width: u8,
    /// Whether the prompt for the line that is awaited has been shown.
    prompted: bool,
    /// What is left of a line that was read in part.
    unread: Option<VecDeque<char>>,
    /// Values that were typed for the present INPUT and not yet stored.
    pub(crate) values: VecDeque<i16>,
    display: Option<Box<Display>>,
}

impl Console {
    pub(crate) fn new(rules: &'static TerminalRules) -> Console {
        let (column, prompted, unread, values) = Default::default();
        let (number_width, display) = (rules.number_width, rules.has_screen.then(Display::new));
        Console { rules, column, number_width, prompted, unread, values, display }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.display.as_deref().map_or(0, size_of_val)
            + self.unread.as_ref().map_or(0, |it| it.len() * size_of::<char>())
    }
}
