//! The second pass of detection: suspicious constructs move a guess, and decide its rivals.

use super::{
    Detection,
    by_syntax::Guess,
    candidate::{Candidate, Candidates},
};
use crate::syntax::TextRange;

/// The evidence against a dialect. Lower is better, and the first field outweighs the second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The lines that do not parse, are misread, or are sure to fault.
    wrong: usize,
    surprising: usize,
}

pub(super) fn revise<'a>(mut guess: Guess<'a>, candidates: &'a Candidates<'a>) -> Detection {
    let first = guess.chosen;
    // Labels such as `0010` say which machine listed the program, whatever else is in it.
    if first.has_listed_labels() {
        return Detection {
            dialect: first.dialect,
            ties: Vec::new(),
            rivals: Vec::new(),
            deciding_line: None,
        };
    }
    let others = candidates.iter().filter(|it| it.dialect != first.dialect);
    let mut others = others.filter(|it| it.has_faulty_lines_up_to(first.faulty_lines())).peekable();
    if others.peek().is_some() && (first.evidence().first_suspect.is_some() || lacks_end(first)) {
        guess = better_guess(first, others).unwrap_or(guess);
    }
    if let Some(chosen) = faulty_only_by_slips(guess.chosen, candidates) {
        guess = Guess { chosen, ties: Vec::new() };
    }

    let Guess { chosen, mut ties } = guess;
    let mut rivals: Vec<_> = ties.iter().copied().filter(|it| chosen.differs_from(it)).collect();
    rivals.retain(|it| is_as_good(it, chosen));
    let mut deciding = None;
    for other in candidates.iter().filter(|it| it.dialect != chosen.dialect) {
        let is_tie = ties.iter().any(|it| it.dialect == other.dialect);
        // Of the dialects with few bits, one is enough to name.
        let is_covered = has_fractions(chosen)
            && other.dialect != first.dialect
            && !rivals.is_empty()
            && !other.dialect.rules().execution.numbers.range().contains(&i32::MAX);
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

/// If `guess` cannot run the text: the first dialect that finds only slips in the text, and so can
/// give the right advice. TBX ignores the comment in `20 END ' bye`, but that is no evidence.
fn faulty_only_by_slips<'a>(
    guess: &Candidate,
    candidates: &'a Candidates<'a>,
) -> Option<&'a Candidate<'a>> {
    let is_hopeless = guess.faulty_lines() > 0
        && !guess.has_only_slips()
        && !guess.analysis().may_run_without_error();
    candidates.iter().find(|it| is_hopeless && it.has_only_slips() && it.faulty_lines() > 0)
}

fn score(candidate: &Candidate) -> Score {
    let evidence = candidate.evidence();
    Score {
        wrong: candidate.faulty_lines() + evidence.wrong_lines,
        surprising: evidence.surprising_lines,
    }
}

/// Whether a run can only end by running off the last line, in a text that shows no knowledge of
/// the dialect.
fn lacks_end(candidate: &Candidate) -> bool {
    candidate.analysis().lacks_end() && !candidate.analysis().has_own_spelling()
}

/// The best of `others`, if that dialect finds nothing suspicious, or misreads fewer lines than
/// `first` does.
fn better_guess<'a>(
    first: &Candidate,
    others: impl Iterator<Item = &'a Candidate<'a>>,
) -> Option<Guess<'a>> {
    let is_better = |it: &&Candidate| {
        // NIBL sees nothing odd in `STEP 1/N`, but only because it has lost the fraction sooner.
        let hides_loss = first.evidence().loses_fraction && !has_fractions(it);
        let is_clean = !it.evidence().fails
            && it.evidence().wrong_lines + it.evidence().surprising_lines == 0
            && !hides_loss;
        let misreads_less = it.evidence().wrong_lines < first.evidence().wrong_lines
            && score(it).wrong < score(first).wrong
            && [first, it].iter().all(|it| it.analysis().foreign_basic().is_none());
        // Tasty sees no code in `PRINT "HI;GOTO 10`, but only because its separator is `:`.
        let hides_code = first.evidence().has_run_on_string && it.is_descendant();
        !hides_code
            && it.analysis().loads()
            && !it.analysis().lacks_end()
            && (is_clean || misreads_less)
    };
    let mut better: Vec<_> = others.filter(is_better).collect();
    let best = better.iter().map(|it| score(it)).min()?;
    better.retain(|it| score(it) == best);
    // The descendants of Palo Alto fit most text that an older dialect fits, which is no evidence.
    if better.iter().any(|it| !it.is_descendant()) {
        better.retain(|it| !it.is_descendant());
    }
    let chosen = better.remove(better.iter().position(|it| !it.changes_strings()).unwrap_or(0));
    Some(Guess { chosen, ties: better })
}

/// Whether `other` fits well enough to be named as an alternative to `chosen`.
fn is_as_good(other: &Candidate, chosen: &Candidate) -> bool {
    score(other) <= score(chosen) && !(chosen.evidence().fails && other.evidence().fails)
}

/// Where a dialect that did not tie on syntax would compute a different value, if that dialect
/// still fits. That deserves a note, whereas a difference in PRINT's spacing does not.
fn other_value(other: &Candidate, chosen: &Candidate, first: &Candidate) -> Option<TextRange> {
    let in_numbers = || {
        let is_comparable = has_fractions(other) != has_fractions(chosen)
            && other.has_faulty_lines_up_to(chosen.faulty_lines());
        let found =
            |it: &Candidate, against: &Candidate| it.analysis().first_other_value(against.dialect);
        is_comparable.then(|| {
            found(chosen, other).or_else(|| has_fractions(chosen).then(|| found(other, chosen))?)
        })?
    };
    if other.dialect == first.dialect {
        // The second pass overruled the first guess, which may still be what the author meant.
        let evidence = first.evidence();
        (!evidence.fails && evidence.wrong_lines == 0).then_some(())?;
        return in_numbers()
            .or(evidence.first_suspect.filter(|_| evidence.wraps_constant))
            .or_else(|| first.analysis().first_random_number());
    }
    // `10 INPUT A`, `20 PRINT A/2` is Toy by the order of ties, and may be meant for Level I.
    in_numbers().filter(|_| !other.evidence().fails && is_as_good(other, chosen))
}

fn has_fractions(candidate: &Candidate) -> bool {
    candidate.dialect.rules().execution.numbers.has_fractions()
}
