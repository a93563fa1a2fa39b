//! Parses the integers that a user types in answer to INPUT.

use crate::syntax::{Digits, lexer::is_blank};

/// Splits a field such as ` -12` into whether it is negative, and its digits. `None` if the field
/// holds anything else.
pub(super) fn signed_digits(field: &str, blanks_inside: bool) -> Option<(bool, Digits)> {
    let field = field.trim_matches(is_blank);
    let digits = field.strip_prefix(['+', '-']).unwrap_or(field).trim_start_matches(is_blank);
    let valid = digits.chars().all(|it| it.is_ascii_digit() || (blanks_inside && is_blank(it)));
    (valid && !digits.is_empty()).then(|| (field.starts_with('-'), Digits::of(digits)))
}

/// The value, if that fits in 16 bits.
pub(super) fn exact((negative, digits): (bool, Digits)) -> Option<i32> {
    let size = i64::from(digits.saturated);
    i16::try_from(if negative { -size } else { size }).ok().map(i32::from)
}

/// The value, wrapped to 16 bits.
pub(super) fn wrapped((negative, digits): (bool, Digits)) -> i32 {
    let bits = if negative { digits.wrapped.wrapping_neg() } else { digits.wrapped };
    (bits as i16).into()
}
