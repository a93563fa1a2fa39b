//! Static analysis for tools: diagnostics, navigation, completion, renumbering and crunching.
//! Results are plain data, and positions are byte offsets.
//!
//! ```
//! use tinybasic_core::Dialect;
//! use tinybasic_core::analysis::{Analysis, Renumbering, apply_edits};
//!
//! let text = "1 GOTO 1+2\n3 END\n";
//! let renumbered = Analysis::new(text, Dialect::Pittman).renumber(&Renumbering::default())?;
//! assert_eq!(apply_edits(text, &renumbered.edits), "10 GOTO 20\n20 END\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod addresses;
mod assist;
mod comments;
mod computed;
mod crunch;
pub(crate) mod detect;
mod diagnostics;
mod edit;
mod evidence;
mod fixes;
mod flow;
mod hidden_jumps;
mod index;
mod keywords;
mod lines;
mod navigation;
mod renumber;
mod self_reading;
mod shebang;
mod structure;
mod unread;
mod values;

use std::sync::{Arc, OnceLock};

pub use assist::{Completion, CompletionKind, Hover};
pub use computed::ComputedJump;
pub use crunch::{Crunched, Crunching};
pub use diagnostics::{Code, Diagnostic, Severity};
pub use edit::{Edit, apply_edits};
pub(crate) use evidence::Evidence;
pub use fixes::Fix;
pub use keywords::{Keyword, keywords};
pub use lines::SourceLine;
pub use navigation::{Access, Occurrence};
pub use renumber::{Note, Obstacle, ObstacleKind, Refusal, Renumbered, Renumbering};
pub use self_reading::SelfReading;
pub use structure::{Fold, Highlight, Subroutine};

use self::{
    flow::Reachability,
    index::{Index, Target},
    values::ComputedTargets,
};
use crate::{
    base::{
        fault::{Cause, LoadError, Location},
        syntax_error::SyntaxError,
    },
    lowered::{
        Action, Arranged, Line, Listing, LoopPairs, arrange, lower_line, past_memory, read_lines,
    },
    spec::{dialect::Dialect, language::Language, options::Options},
    syntax::{
        Parse, TextRange, TextSize,
        explain::Explanation,
        misread::{Misreading, misreadings},
        parse,
    },
};

/// A text, its tree, and an index of its labels and jumps.
#[derive(Debug)]
pub struct Analysis {
    parse: Parse,
    /// The lowered form of each line of the text.
    lines: Vec<Arc<Line>>,
    /// The misreadings in each line of the text, computed on first use and kept across edits.
    misreadings: Vec<OnceLock<Vec<Misreading>>>,
    /// The shortest spelling of each line of the text, cached as `misreadings` is.
    shortened: Vec<OnceLock<Arc<Line>>>,
    arranged: Arranged,
    index: Index,
    /// Which lines a run can reach. Computed on first use, as `targets` is.
    flow: OnceLock<Reachability>,
    traced_flow: OnceLock<Reachability>,
    targets: OnceLock<ComputedTargets>,
}

impl Analysis {
    /// Analyses a text, however faulty.
    pub fn new(text: &str, language: impl Into<Language>) -> Analysis {
        let parse = parse("", language);
        let arranged = arrange(&[], parse.language());
        let (lines, misreadings, shortened, index, flow, traced_flow, targets) = Default::default();
        let mut analysis = Analysis {
            parse,
            lines,
            misreadings,
            shortened,
            arranged,
            index,
            flow,
            traced_flow,
            targets,
        };
        analysis.update(text);
        analysis
    }

    /// Replaces the text. Only the lines from the first change to the last are parsed again.
    pub fn update(&mut self, text: &str) {
        let (replaced, count) = self.parse.splice(text);
        let (parse, language) = (&self.parse, self.parse.language());
        let fresh = parse.lines[replaced.start..][..count].iter();
        let fresh: Vec<_> =
            fresh.map(|line| lower_line(line, parse.line_text(line), language)).collect();
        // Value analysis is half the cost of a keystroke, and much typing is in strings and comments.
        let keeps_targets = replaced.len() == count
            && self.lines[replaced.clone()].iter().zip(&fresh).all(|(old, new)| {
                let label = |line: &Line| line.label.map(|it| it.digits.saturated);
                label(old) == label(new)
                    && old.is_comment() == new.is_comment()
                    && only_prints(old)
                    && only_prints(new)
            });
        self.misreadings.splice(replaced.clone(), (0..count).map(|_| OnceLock::new()));
        self.shortened.splice(replaced.clone(), (0..count).map(|_| OnceLock::new()));
        self.lines.splice(replaced, fresh);
        self.arranged = arrange(&self.lines, language);
        self.arranged.suggests_dialects |= language.added.is_none();
        self.index = Index::new(&self.lines, &self.arranged.listing);
        (self.flow, self.traced_flow) = Default::default();
        if !keeps_targets {
            self.targets = OnceLock::new();
        }
    }

    /// The text and its tree.
    pub fn parse(&self) -> &Parse {
        &self.parse
    }

    /// The errors that would stop the text from loading, if there are any.
    pub fn load_error(&self) -> Option<LoadError> {
        self.arranged.load_error(&self.lines)
    }

    /// The line in which `range` starts, and the part of the range within that line.
    pub fn locate(&self, range: TextRange) -> Option<Location> {
        let (line, start) = self.line_at(range.start())?;
        let text = self.lines[line].text.to_string();
        let span = usize::from(start)..text.len().min((start + range.len()).into());
        Some(Location { line: Some(line + 1), text, span })
    }

    /// Whether `text` is the same program as this text: the same labels with the same behaviour,
    /// and still within the dialect's memory.
    pub fn same_program(&self, text: &str) -> bool {
        fn meaning(listing: &Listing) -> impl Iterator<Item = impl PartialEq> {
            let entries = listing.entries.iter().filter(|it| !it.line.is_blank());
            entries.map(|it| (it.label, &it.line.steps, it.line.error.map(Cause::from)))
        }
        let Ok(lines) = read_lines(text, self.language()) else { return false };
        let other = arrange(&lines, self.language());
        self.arranged.refusals.len() == other.refusals.len()
            && meaning(self.listing()).eq(meaning(&other.listing))
            && (past_memory(&other.listing).is_none() || past_memory(self.listing()).is_some())
    }

    fn language(&self) -> &Language {
        self.parse.language()
    }

    fn options(&self) -> Options {
        self.parse.options()
    }

    fn dialect(&self) -> Dialect {
        self.options().dialect()
    }

    fn listing(&self) -> &Listing {
        &self.arranged.listing
    }

    /// The part of the text to mark for a line's syntax error, and the message.
    fn explain(&self, line: usize, error: SyntaxError) -> (TextRange, String) {
        let Explanation { message, range } = self.arranged.explain(&self.lines, line, error);
        (self.absolute(line, range), message)
    }

    /// What the dialect misreads in a line that has no syntax error.
    fn misreadings(&self, line: usize) -> &[Misreading] {
        self.misreadings[line].get_or_init(|| {
            misreadings(&self.parse.lines[line].tree(), &self.lines[line].text, self.language())
        })
    }

    /// Reachability by constant jumps alone. A computed jump is assumed to go anywhere.
    fn flow(&self) -> &Reachability {
        self.flow.get_or_init(|| {
            Reachability::new(self.listing(), &LoopPairs::new(self.listing()), None)
        })
    }

    /// As [`Self::flow`], with the targets of computed jumps and of faulty jumps.
    fn traced_flow(&self) -> &Reachability {
        if !self.flow().is_open {
            return self.flow();
        }
        self.traced_flow.get_or_init(|| {
            Reachability::new(self.listing(), &LoopPairs::new(self.listing()), Some(self.targets()))
        })
    }

    fn targets(&self) -> &ComputedTargets {
        let computes = || self.index.references.iter().any(|it| it.target == Target::Computed);
        self.targets.get_or_init(|| {
            if computes() {
                ComputedTargets::new(self.listing(), &self.flow().in_host_call)
            } else {
                ComputedTargets::default()
            }
        })
    }

    /// Converts a range within a line to a range within the whole text.
    fn absolute(&self, line: usize, range: TextRange) -> TextRange {
        range + self.parse.lines[line].start
    }

    /// The range of a line, without its line end.
    fn line_range(&self, line: usize) -> TextRange {
        self.absolute(line, TextRange::up_to(TextSize::of(&*self.lines[line].text)))
    }

    /// The line that holds an offset, and the offset within it.
    fn line_at(&self, offset: TextSize) -> Option<(usize, TextSize)> {
        let line = self.parse.lines.partition_point(|it| it.start <= offset).checked_sub(1)?;
        let range = self.line_range(line);
        range.contains_inclusive(offset).then(|| (line, offset - range.start()))
    }

    /// The range of a line, without surrounding blanks or its line end.
    fn written_range(&self, line: usize) -> TextRange {
        self.absolute(line, self.lines[line].written_range())
    }

    /// The range of a line's label, or of the whole line if there is no label.
    fn label_range(&self, line: usize) -> TextRange {
        self.lines[line].label.map_or(self.written_range(line), |it| self.absolute(line, it.range))
    }

    /// Maps an index in the listing to the index of its line in the text.
    fn source(&self, entry: usize) -> usize {
        self.listing().entries[entry].source.unwrap_or(0) as usize
    }
}

/// Whether a line is only PRINTs and comments that call nothing, and so affects no value or jump.
fn only_prints(line: &Line) -> bool {
    let is_inert = |action| matches!(action, &Action::Print(_) | &Action::Comment);
    !line.has_calls
        && line.error.is_none()
        && !line.steps.is_empty()
        && line.actions().all(is_inert)
}
