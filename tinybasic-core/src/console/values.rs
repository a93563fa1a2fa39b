//! Reads the numbers that INPUT asks for, in every style but expressions.

use super::{Console, Halt};
use crate::{
    FaultKind, Io,
    rules::InputStyle,
    syntax::{Digits, lexer::is_blank},
};

impl Console {
    /// Starts an INPUT of `count` values.
    pub(crate) fn begin_input(&mut self, io: &mut dyn Io, count: usize) -> Result<(), Halt> {
        self.forget_values();
        if self.rules.running.input != InputStyle::WholeLine || count == 0 {
            return Ok(());
        }
        let line = self.ask(io, if self.refused { "\\?" } else { "?" })?;
        let fields = line.split(',').take(count);
        self.values =
            fields.map_while(|field| signed_digits(field, false)).map_while(exact).collect();
        self.refused = self.values.len() < count;
        if self.refused { Err(Halt::Again) } else { Ok(()) }
    }

    pub(crate) fn forget_values(&mut self) {
        self.values.clear();
        self.after_minus = false;
    }

    pub(crate) fn value(&mut self, io: &mut dyn Io) -> Result<i16, Halt> {
        match self.rules.running.input {
            InputStyle::Stream => self.value_from_stream(io),
            InputStyle::Words => self.value_from_word(io),
            _ => {
                if self.values.is_empty() {
                    let line = self.ask(io, "? ")?;
                    let values =
                        line.split(',').map(|field| signed_digits(field, true).map(wrapped));
                    self.values = values.collect::<Option<_>>().unwrap_or_default();
                }
                self.values.pop_front().ok_or(Halt::Again)
            }
        }
    }

    fn value_from_stream(&mut self, io: &mut dyn Io) -> Result<i16, Halt> {
        let (mut digits, mut negative) = (String::new(), self.after_minus);
        loop {
            let character = self.character(io)?;
            self.after_minus = character == Some('-');
            match character {
                Some(digit @ '0'..='9') => digits.push(digit),
                None if digits.is_empty() => return Err(Halt::Again),
                _ if digits.is_empty() => negative = self.after_minus,
                _ => return Ok(exact((negative, Digits::of(&digits))).ok_or(FaultKind::Overflow)?),
            }
        }
    }

    fn value_from_word(&mut self, io: &mut dyn Io) -> Result<i16, Halt> {
        self.show_prompt(io, "? ")?;
        let text = self.waiting_text(io)?;
        let keys = std::iter::from_fn(|| text.pop_front());
        let word: String =
            keys.skip_while(|&it| is_blank(it)).take_while(|&it| !is_blank(it)).collect();
        if word.is_empty() {
            self.unread = None;
            return Err(Halt::Again);
        }
        self.answered();
        let unsigned = word.strip_prefix('-').unwrap_or(&word);
        let digits =
            Digits::of(unsigned.split(|it: char| !it.is_ascii_digit()).next().unwrap_or_default());
        if digits.saturated > u16::MAX.into() {
            return Err(FaultKind::Overflow.into());
        }
        Ok(wrapped((word.starts_with('-'), digits)))
    }
}

/// Whether a field's number is negative, and its digits. It must hold nothing else.
fn signed_digits(field: &str, blanks_inside: bool) -> Option<(bool, Digits)> {
    let field = field.trim_matches(is_blank);
    let digits = field.strip_prefix(['+', '-']).unwrap_or(field).trim_start_matches(is_blank);
    let valid = digits.chars().all(|it| it.is_ascii_digit() || (blanks_inside && is_blank(it)));
    (valid && !digits.is_empty()).then(|| (field.starts_with('-'), Digits::of(digits)))
}

fn exact((negative, digits): (bool, Digits)) -> Option<i16> {
    let size = i64::from(digits.saturated);
    i16::try_from(if negative { -size } else { size }).ok()
}

fn wrapped((negative, digits): (bool, Digits)) -> i16 {
    (if negative { digits.wrapped.wrapping_neg() } else { digits.wrapped }) as i16
}
