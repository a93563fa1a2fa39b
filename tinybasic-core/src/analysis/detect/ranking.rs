//! The ranking that picks a dialect, and the rounds in which dialects may compete.
//!
//! The first generation provides the first guess. In each later round, the best challenger takes
//! over, but only from a guess that has a flaw. That keeps a file in the dialect in which an earlier
//! release ran the file.

use std::collections::BTreeSet;

use super::candidate::{Candidate, Candidates};
use crate::spec::rules::Generation;

/// A guess, and the dialects that ranked as well.
pub(super) struct Guess<'a> {
    pub(super) chosen: &'a Candidate<'a>,
    pub(super) ties: Vec<&'a Candidate<'a>>,
}

/// The evidence against a dialect. Lower is better, and the first field outweighs the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The lines that do not parse, are misread, or are sure to fault.
    wrong: usize,
    surprising: usize,
}

impl Score {
    pub(super) fn of(candidate: &Candidate) -> Score {
        let evidence = candidate.evidence();
        Score {
            wrong: candidate.faulty_lines() + evidence.wrong_lines,
            surprising: evidence.surprising_lines,
        }
    }
}

/// The guess by syntax alone.
pub(super) fn by_syntax<'a>(candidates: &'a Candidates<'a>) -> Guess<'a> {
    let generation_of = |it: &Candidate| it.dialect.rules().lineage.generation;
    let members = |generation| candidates.iter().filter(move |it| generation_of(it) == generation);
    let mut guess = fewest_faulty(members(Generation::First), usize::MAX)
        .expect("every text is within this limit");
    let later: BTreeSet<_> =
        candidates.iter().map(generation_of).filter(|&it| it > Generation::First).collect();
    for generation in later {
        let Some(most_faulty) = guess.chosen.faulty_lines().checked_sub(1) else { break };
        let best = fewest_faulty(members(generation), most_faulty);
        guess = best.filter(|it| parses_better(it.chosen, guess.chosen)).unwrap_or(guess);
    }
    guess
}

/// The final guess, after the rounds that look beyond syntax.
pub(super) fn revised<'a>(guess: Guess<'a>, candidates: &'a Candidates<'a>) -> Guess<'a> {
    // Labels such as `0010` say which machine listed the program, whatever else is in it.
    if guess.chosen.has_listed_labels() {
        return Guess { ties: Vec::new(), ..guess };
    }
    [less_suspicious, faulty_only_by_slips]
        .into_iter()
        .fold(guess, |guess, round| round(guess.chosen, candidates).unwrap_or(guess))
}

/// Of dialects with one score, the one that the text's habits suggest, or else the first.
fn break_tie<'a>(
    mut tied: Vec<&'a Candidate<'a>>,
    keeps_prose: impl Fn(&Candidate) -> bool,
) -> Option<Guess<'a>> {
    let is_extension = |it: &Candidate| it.dialect.rules().lineage.is_extension;
    if !tied.iter().all(|it| is_extension(it)) {
        tied.retain(|it| !is_extension(it));
    }
    tied.first()?;
    let with_prose = || tied.iter().position(|it| !it.changes_strings() && keeps_prose(it));
    let with_case = || tied.iter().position(|it| !it.changes_strings());
    let chosen = tied.remove(with_prose().or_else(with_case).unwrap_or(0));
    Some(Guess { chosen, ties: tied })
}

/// The best of `candidates` by syntax, unless that has more than `most_faulty` faulty lines.
fn fewest_faulty<'a>(
    candidates: impl Iterator<Item = &'a Candidate<'a>> + Clone,
    most_faulty: usize,
) -> Option<Guess<'a>> {
    let mut best: Vec<&Candidate> = Vec::new();
    let is_settled = |best: &[&Candidate]| {
        best.last().is_some_and(|it| it.faulty_lines() == 0 && it.has_listed_labels())
    };
    // Most texts have no faulty line in some dialect, so first try with every candidate stopping at
    // its first error.
    for tolerance in [0, most_faulty] {
        for candidate in candidates.clone() {
            let most_faulty = best.first().map_or(tolerance, |it| it.faulty_lines());
            if !is_settled(&best) && candidate.has_faulty_lines_up_to(most_faulty) {
                best.retain(|it| it.faulty_lines() == candidate.faulty_lines());
                best.push(candidate);
            }
        }
        if !best.is_empty() {
            break;
        }
    }
    if let Some(chosen) = best.iter().find(|it| it.has_listed_labels()) {
        return Some(Guess { chosen, ties: Vec::new() });
    }
    // Unreachable prose, as in `90 THIS IS A GAME`, suggests a dialect that checks only the lines
    // it runs.
    let has_rival = best.len() > 1;
    break_tie(best, |it| {
        has_rival
            && it.faulty_lines() > 0
            && it.dialect.checks_lines_as_they_run()
            && it.analysis().is_sound()
    })
}

/// Whether a later generation's best, which has fewer faulty lines, takes over from `guess`.
fn parses_better(newer: &Candidate, guess: &Candidate) -> bool {
    // A lenient dialect parses a few lines of any BASIC by chance, so a small gain is not enough.
    let is_convincing = match newer.faulty_lines() {
        0 => true,
        faulty if faulty * 2 > guess.faulty_lines() => newer.analysis().is_sound(),
        _ => newer.analysis().foreign_basic().is_none(),
    };
    is_convincing && !guess.may_run_without_error()
}

/// If `guess` has a suspicious construct: the best dialect that has none, or misreads fewer lines.
fn less_suspicious<'a>(guess: &Candidate, candidates: &'a Candidates<'a>) -> Option<Guess<'a>> {
    let others = candidates.iter().filter(|it| it.dialect != guess.dialect && it.may_load());
    let mut others = others.filter(|it| it.has_faulty_lines_up_to(guess.faulty_lines())).peekable();
    others.peek()?;
    let ours = guess.evidence();
    // A short spelling such as `PR` shows that the author knew the dialect, and so knew of END.
    let forgets_end = || ours.lacks_end && !guess.analysis().has_own_spelling();
    (ours.first_suspect.is_some() || forgets_end()).then_some(())?;

    let is_better = |it: &&Candidate| {
        let theirs = it.evidence();
        // NIBL sees nothing odd in `STEP 1/N`, but only because it has lost the fraction sooner.
        let hides_loss = ours.loses_fraction && !it.has_fractions();
        // Tasty sees no code in `PRINT "HI;GOTO 10`, but only because its separator is `:`.
        let hides_code = ours.has_run_on_string && it.dialect.rules().lineage.is_extension;
        let is_clean = !theirs.fails && theirs.wrong_lines + theirs.surprising_lines == 0;
        let misreads_less = || {
            theirs.wrong_lines < ours.wrong_lines
                && Score::of(it).wrong < Score::of(guess).wrong
                && [guess, it].iter().all(|it| it.analysis().foreign_basic().is_none())
        };
        theirs.loads
            && !theirs.lacks_end
            && !hides_code
            && ((is_clean && !hides_loss) || misreads_less())
    };
    let mut better: Vec<_> = others.filter(is_better).collect();
    let best = better.iter().map(|it| Score::of(it)).min()?;
    better.retain(|it| Score::of(it) == best);
    break_tie(better, |_| false)
}

/// If `guess` cannot run the text: the first dialect that finds only slips in the text, and so can
/// give the right advice. TBX ignores the comment in `20 END ' bye`, but that is no evidence.
fn faulty_only_by_slips<'a>(
    guess: &Candidate,
    candidates: &'a Candidates<'a>,
) -> Option<Guess<'a>> {
    (guess.faulty_lines() > 0 && !guess.has_only_slips() && !guess.may_run_without_error())
        .then_some(())?;
    let chosen = candidates.iter().find(|it| it.has_only_slips() && it.faulty_lines() > 0)?;
    Some(Guess { chosen, ties: Vec::new() })
}
