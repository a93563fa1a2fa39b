//! Converts a [`Real`] from and to decimal text. The conversion uses Level I's own truncating
//! arithmetic, so that the last digit matches the original's.

use std::fmt;

use super::Real;

const TEN: Real = Real(10.0);
const ONE: Real = Real(1.0);
const MOST_EXPONENT: i32 = 127;

/// The length of the number that starts `text`: digits, perhaps with a period and an exponent.
pub(crate) fn literal_length(text: &str) -> Option<usize> {
    let digits_end =
        |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits_end(0);
    if text[end..].starts_with('.') {
        end = digits_end(end + 1);
    }
    if matches!(&text[..end], "" | ".") {
        return None;
    }
    let Some(after_mark) = text[end..].strip_prefix(['E', 'e']) else { return Some(end) };
    let start = text.len() - after_mark.strip_prefix(['+', '-']).unwrap_or(after_mark).len();
    Some(Some(digits_end(start)).filter(|&it| it > start).unwrap_or(end))
}

impl Real {
    /// Parses a literal such as `1.5E3`. `None` if the value is too large.
    pub(crate) fn read(literal: &str) -> Option<Real> {
        let (digits, exponent) = literal.split_once(['E', 'e']).unwrap_or((literal, "0"));
        let mut tens =
            exponent.parse().ok().filter(|it| (-MOST_EXPONENT..=MOST_EXPONENT).contains(it))?;
        let (mut kept, mut is_full, mut in_fraction) = (0u32, false, false);
        for character in digits.chars() {
            let Some(digit) = character.to_digit(10) else {
                in_fraction = true;
                continue;
            };
            is_full |= kept * 10 + digit >= 1 << 24;
            if is_full {
                tens += i32::from(!in_fraction);
            } else {
                (kept, tens) = (kept * 10 + digit, tens - i32::from(in_fraction));
            }
        }
        let scale = if tens < 0 { Real::over } else { Real::times };
        (0..tens.abs()).try_fold(Real(kept.into()), |value, _| scale(value, TEN))
    }

    /// Six significant digits, and the decimal exponent `e` such that the value is
    /// `0.digits * 10^e`.
    fn digits(self) -> Option<(u64, i32)> {
        let (mut value, mut places, tenth) = (self.absolute(), 0, ONE.over(TEN)?);
        while value < tenth {
            (value, places) = (value.times(TEN)?, places - 1);
        }
        while value >= ONE {
            (value, places) = (value.over(TEN)?, places + 1);
        }
        let fraction = (value.0 * f64::from(1 << 24)) as u64;
        Some(match (((fraction * 10_000_000) >> 24) + 5) / 10 {
            1_000_000 => (100_000, places + 1),
            digits => (digits, places),
        })
    }
}

/// Formats as Level I's PRINT does, without the surrounding blanks.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((digits, places)) = (self.0 != 0.0).then(|| self.digits()).flatten() else {
            return f.write_str("0");
        };
        let (digits, is_plain) = (digits.to_string(), (0..=6).contains(&places));
        let (before, after) = digits.split_at(if is_plain { places as usize } else { 1 });
        let after = after.trim_end_matches('0');
        let (sign, period) =
            (if self.0 < 0.0 { "-" } else { "" }, if after.is_empty() { "" } else { "." });
        [sign, before, period, after].into_iter().try_for_each(|part| f.write_str(part))?;
        if is_plain { Ok(()) } else { write!(f, "E{:+03}", places - 1) }
    }
}
