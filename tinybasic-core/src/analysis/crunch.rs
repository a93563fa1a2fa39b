//! Crunching: the shortest listing of a program, to fit the program into its original machine.

mod lines;
mod meaning;
mod spelling;

use std::ops::RangeInclusive;

use self::{meaning::same_behaviour, spelling::without_closing_quote};
use super::{
    Analysis, Note, Obstacle, ObstacleKind, Refusal, Renumbering, SelfReading, SourceLine,
    apply_edits,
};
use crate::{base::lines::with_last_line_whole, lowered::Entry};

/// What [`Analysis::crunch`] is to do. The default keeps the line numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crunching {
    /// Whether to take the shortest line numbers too.
    pub renumbers: bool,
    /// As [`Renumbering::keep`]. These lines are neither dropped nor joined to the line above.
    pub keep: Vec<RangeInclusive<u32>>,
    /// As [`Renumbering::force`].
    pub force: bool,
}

/// A crunched program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crunched {
    /// The listing. Each line ends in LF, and there is no `#!` line.
    pub text: String,
    /// What was left as it was and why, and any assumptions that were made.
    pub notes: Vec<Note>,
}

impl Analysis {
    /// The shortest listing of the same program. It has short keywords, no optional text and no
    /// comments, and its lines are joined where the dialect allows.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, analysis::{Analysis, Crunching}};
    ///
    /// let text = "10 REM COUNT\n20 LET A=A+1\n30 PRINT A\n40 IF A<3 GOTO 10\n";
    /// let crunched = Analysis::new(text, Dialect::PaloAlto).crunch(&Crunching::default())?;
    /// assert_eq!(crunched.text, "20A=A+1;P.A;IFA<3G.20\n");
    /// # Ok::<(), tinybasic_core::analysis::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not understood, or as [`Analysis::renumber`].
    pub fn crunch(&self, request: &Crunching) -> Result<Crunched, Refusal> {
        self.check_understood(request)?;
        let mut notes = self.crunching_notes();
        let renumbering = Renumbering {
            start: 1,
            step: 1,
            keep: request.keep.clone(),
            force: request.force,
            lines: None,
        };
        let mut text = self.crunched_text(&renumbering)?;
        if request.renumbers && !self.self_reading().is_some_and(|it| it.is_certain()) {
            // This call refuses with positions in the user's own text.
            let checked = self.renumber(&renumbering)?;
            let unchecked = checked
                .unchecked
                .iter()
                .map(|it| Note { range: it.range, message: format!("check by hand: {it}") });
            notes.extend(unchecked.chain(checked.notes));
            // Shorter labels let more lines be joined, which in turn frees labels.
            for _ in 0..2 {
                let edits = Analysis::new(&text, self.language()).renumber(&renumbering)?.edits;
                let renumbered = Analysis::new(&apply_edits(&text, &edits), self.language());
                let shorter = renumbered.crunched_text(&renumbering)?;
                text = if shorter.len() <= text.len() { shorter } else { text };
            }
        }
        Ok(Crunched { text, notes })
    }

    /// The bytes that the program takes in its original machine's memory.
    pub fn stored_bytes(&self) -> usize {
        let listing = self.listing();
        listing.entries.iter().map(|it| it.original_bytes(listing.rules())).sum()
    }

    /// Whether the crunched program would take at most `bytes`.
    pub(super) fn fits_if_crunched(&self, bytes: usize) -> bool {
        // Crunching is slow, so first rule out a program that is far too large. Each share is less
        // than what real code keeps. Toy's encoding hardly depends on the spelling.
        let rules = self.listing().rules();
        let least = |entry: &Entry| match rules.grammar.lines.separator {
            _ if entry.line.is_comment() => 0,
            _ if rules.original.line_bytes.is_some() => entry.original_bytes(rules) * 3 / 4,
            Some(_) => entry.stored_bytes(rules) / 4,
            None => entry.stored_bytes(rules) / 2,
        };
        let size = |line| Entry { label: 0, source: None, line }.original_bytes(rules);
        let is_understood = || self.check_understood(&Crunching::default()).is_ok();
        self.listing().first_past(bytes, least).is_none() && is_understood() && {
            let lines = self.crunched_lines(&self.pinned_lines(&Renumbering::default()));
            lines.into_iter().map(size).sum::<usize>() <= bytes
        }
    }

    /// Whether crunching would bring a line of the text within the machine's line length.
    pub(super) fn line_fits_if_crunched(&self, line: usize, reading: Option<&SelfReading>) -> bool {
        let source = SourceLine::new(self, line);
        let is_read = reading.is_some_and(|it| it.reads(source));
        !is_read && !source.is_faulty() && !source.is_misread() && {
            self.dialect()
                .takes_line(&without_closing_quote(self.shortened(line), self.language()).text)
        }
    }

    /// For each line, whether a computed jump, the host or `pinning` can name the line.
    fn pinned_lines(&self, pinning: &Renumbering) -> Vec<bool> {
        let pins = self.pins(pinning);
        self.listing().entries.iter().map(|it| pins.meets(it.label.into(), 0)).collect()
    }

    fn check_understood(&self, request: &Crunching) -> Result<(), Refusal> {
        let mut obstacles: Vec<_> = self.foreign_obstacle().into_iter().collect();
        if obstacles.is_empty() {
            obstacles.extend(self.arranged.refusals.iter().map(|&(line, error)| {
                let (_, message) = self.explain(line, error);
                self.obstacle(ObstacleKind::SyntaxError, line, error.range, message)
            }));
        }
        if obstacles.is_empty() && !request.force {
            obstacles.extend(self.hidden_references());
        }
        if obstacles.is_empty() { Ok(()) } else { Err(Refusal(obstacles)) }
    }

    fn crunching_notes(&self) -> Vec<Note> {
        let reading = self.self_reading().map(|it| {
            let message = match it.is_certain() {
                true => "this program can read its own text, so the lines that it reads are left as they are",
                false => "this program can read its own text if a computed address points there; then check that it still works",
            };
            Note { range: Some(it.range()), message: message.into() }
        });
        let mut doubtful =
            self.lines().filter(|it| it.is_in_program() && (it.is_faulty() || it.is_misread()));
        let doubtful = doubtful.next().map(|first| {
            let lines = match (first.label(), doubtful.count()) {
                (Some(label), 0) => format!("line {label} is"),
                (Some(label), more) => format!("line {label} and {more} more are"),
                (None, _) => "some lines are".into(),
            };
            let message =
                format!("{lines} faulty or suspicious in {}, and so not crunched", self.dialect());
            Note { range: Some(first.range()), message }
        });
        let vague = self.computed_jumps().find(|it| it.goes_anywhere()).map(|it| Note {
            range: Some(it.range()),
            message: "a computed jump could go anywhere, so every line stays, unless --keep names the lines that it reaches".into(),
        });
        let assumed = self.computed_jumps().find(|it| !it.is_certain()).map(|it| Note {
            range: Some(it.range()),
            message: "this assumes that no computed target wraps round, and that pokes at computed addresses spare the variables".into(),
        });
        reading.into_iter().chain(vague.or(assumed)).chain(doubtful).collect()
    }

    /// Crunches with the labels as they are. `pinning` says which labels must stay.
    fn crunched_text(&self, pinning: &Renumbering) -> Result<String, Refusal> {
        let is_pinned = self.pinned_lines(pinning);
        let text: String =
            self.crunched_lines(&is_pinned).iter().flat_map(|it| [&it.text, "\n"]).collect();
        let text = with_last_line_whole(text);
        let result = Analysis::new(&text, self.language());
        if result.arranged.refusals.is_empty()
            && same_behaviour(self.listing(), result.listing(), &is_pinned)
        {
            return Ok(text);
        }
        Err(Refusal(vec![Obstacle::in_request("crunching would change this program")]))
    }
}
