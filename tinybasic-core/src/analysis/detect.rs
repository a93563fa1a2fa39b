//! Guesses a text's dialect, in two passes.
//!
//! The first pass goes by syntax alone, and is all that earlier releases did. The second moves the
//! text only if that guess has a suspicious construct, and another dialect reads the text better.
//! `10 PRINT 3.14` parses in Palo Alto, as `3>=14`, and so is moved to Level I.

mod by_evidence;
mod by_syntax;
mod candidate;

use self::candidate::Candidates;
use crate::{
    base::fault::Location,
    spec::{dialect::Dialect, language::Language},
};

/// The result of detection: the most likely dialect, and the dialects that fit equally well.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detection {
    /// The guess.
    pub dialect: Dialect,
    /// The other dialects that nothing in the text rules out.
    pub ties: Vec<Dialect>,
    /// Those `ties` in which the program would behave visibly differently, such as in what
    /// `PRINT A,B` prints. If the guess can reach a certain fault, a tie that also can is left out.
    pub rivals: Vec<Dialect>,
    /// If there are rivals: the line that moved the guess away from a rival, or else the first line
    /// that a rival would run differently.
    pub deciding_line: Option<Location>,
}

/// Guesses a text's dialect: by the fewest faulty and suspicious lines, then by habits such as
/// Toy's `0010` labels, then in [`Dialect::ALL`]'s order. A text that an earlier release could run
/// keeps its dialect, unless a line is suspicious there and another dialect reads the text better.
///
/// ```
/// use tinybasic_core::{Dialect, detect};
///
/// assert_eq!(detect("10 LET A=1$PR A").dialect, Dialect::Tbx);
/// assert_eq!(detect("10 PRINT 3.14").dialect, Dialect::Level1);
/// assert_eq!(detect("0010 PRINT 1,2").rivals, []);
/// assert_eq!(detect("10 PRINT 1,2").rivals, [Dialect::Walker]);
/// ```
pub fn detect(text: &str) -> Detection {
    Language::new(Dialect::default()).detect(text)
}

impl Language {
    /// As [`detect()`], for a text that may use this language's host words. The language's own
    /// dialect is ignored.
    pub fn detect(&self, text: &str) -> Detection {
        let candidates = Candidates::new(text, self);
        by_evidence::revise(by_syntax::guess(&candidates), &candidates)
    }
}
