//! Finds the dialects that a user should be told of, since they would run the text differently.

use super::{
    Detection,
    candidate::{Candidate, Candidates},
    ranking::{Guess, Score},
};
use crate::syntax::TextRange;

/// Completes a guess with its rivals. `first` is the guess by syntax alone.
pub(super) fn describe<'a>(
    guess: Guess<'a>,
    first: &Candidate,
    candidates: &'a Candidates<'a>,
) -> Detection {
    let Guess { chosen, mut ties } = guess;
    let is_rival = |it: &&Candidate| chosen.differs_from(it) && is_as_good(it, chosen);
    let mut rivals: Vec<_> = ties.iter().copied().filter(is_rival).collect();
    let mut deciding = None;
    for other in
        candidates.iter().filter(|it| it.dialect != chosen.dialect && !first.has_listed_labels())
    {
        let is_tie = ties.iter().any(|it| it.dialect == other.dialect);
        // Of the dialects with few bits, one is enough to name.
        let is_covered = chosen.has_fractions()
            && other.dialect != first.dialect
            && !rivals.is_empty()
            && other.dialect.rules().execution.numbers.has_headroom();
        if !is_tie
            && !is_covered
            && let Some(range) = other_value(other, chosen, first)
        {
            deciding = deciding.or(Some(range));
            ties.push(other);
            rivals.push(other);
        }
    }
    let is_overruled = rivals.iter().any(|it| it.dialect == first.dialect);
    let deciding = is_overruled.then(|| first.evidence().first_suspect).flatten().or(deciding);
    let deciding = deciding.or_else(|| chosen.first_difference(&rivals));
    let names = |all: Vec<&Candidate>| all.iter().map(|it| it.dialect).collect();
    Detection {
        dialect: chosen.dialect,
        ties: names(ties),
        rivals: names(rivals),
        deciding_line: deciding.and_then(|it| chosen.analysis().locate(it)),
    }
}

/// Whether `other` fits well enough to be named as an alternative to `chosen`.
fn is_as_good(other: &Candidate, chosen: &Candidate) -> bool {
    other.may_load()
        && Score::of(other) <= Score::of(chosen)
        && !(chosen.evidence().fails && other.evidence().fails)
}

/// Where a dialect that did not tie would compute a different value, if that dialect still fits.
/// That deserves a note, whereas a difference in PRINT's spacing does not.
fn other_value(other: &Candidate, chosen: &Candidate, first: &Candidate) -> Option<TextRange> {
    other.may_load().then_some(())?;
    let in_numbers = || {
        let is_comparable = other.has_fractions() != chosen.has_fractions()
            && other.has_faulty_lines_up_to(chosen.faulty_lines());
        let found =
            |it: &Candidate, against: &Candidate| it.analysis().first_other_value(against.dialect);
        is_comparable.then_some(())?;
        found(chosen, other).or_else(|| chosen.has_fractions().then(|| found(other, chosen))?)
    };
    if other.dialect == first.dialect {
        // A later round overruled the first guess, which may still be what the author meant.
        let evidence = first.evidence();
        (!evidence.fails && evidence.wrong_lines == 0).then_some(())?;
        return in_numbers()
            .or(evidence.first_suspect.filter(|_| evidence.wraps_constant))
            .or_else(|| first.analysis().first_random_number());
    }
    // `10 INPUT A`, `20 PRINT A/2` is Toy by the order of ties, and may be meant for Level I.
    in_numbers().filter(|_| !other.evidence().fails && is_as_good(other, chosen))
}
