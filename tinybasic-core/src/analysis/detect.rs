//! Guesses a text's dialect. `ranking` makes the guess, and `rivals` says how sure the guess is.

mod candidate;
mod ranking;
mod rivals;

use self::candidate::Candidates;
use super::Analysis;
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
        self.detect_keeping_analysis(text).0
    }

    /// As [`Language::detect`], but also gives the text's analysis in the guessed dialect, if
    /// detection had to make that analysis.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Language, analysis::Analysis};
    ///
    /// let text = "10 PRINT 3.14";
    /// let (guess, kept) = Language::new(Dialect::Toy).detect_keeping_analysis(text);
    /// let analysis = kept.unwrap_or_else(|| Analysis::new(text, guess.dialect));
    /// assert_eq!(analysis.parse().options().dialect(), Dialect::Level1);
    /// ```
    pub fn detect_keeping_analysis(&self, text: &str) -> (Detection, Option<Analysis>) {
        let candidates = Candidates::new(text, self);
        let guess = ranking::by_syntax(&candidates);
        let first = guess.chosen;
        let detection = rivals::describe(ranking::revised(guess, &candidates), first, &candidates);
        let analysis = candidates.take_analysis(detection.dialect);
        (detection, analysis)
    }

    /// The dialect that [`Language::detect`] gives. This is quicker, since it looks for no rivals.
    pub fn guess_dialect(&self, text: &str) -> Dialect {
        let candidates = Candidates::new(text, self);
        ranking::revised(ranking::by_syntax(&candidates), &candidates).chosen.dialect
    }
}
