//! What tools need to know about a program, as plain data. Positions are byte offsets.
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

mod edit;
mod index;
mod renumber;

use std::sync::Arc;

pub use edit::{Edit, apply_edits};
pub use renumber::{Obstacle, ObstacleKind, Refusal, Renumbered, Renumbering};

use self::index::Index;
use crate::{
    Dialect, LoadError, Options,
    lowered::{Arranged, Line, Listing, arrange, lower_line},
    syntax::{Parse, TextRange, TextSize, parse},
};

/// A text, its tree, and an index of its labels and jumps.
#[derive(Debug)]
pub struct Analysis {
    parse: Parse,
    /// One for each line of the text.
    lines: Vec<Arc<Line>>,
    arranged: Arranged,
    index: Index,
}

impl Analysis {
    /// Analyses a text, however faulty.
    pub fn new(text: &str, options: impl Into<Options>) -> Analysis {
        let options = options.into();
        let (parse, arranged) = (parse("", options), arrange(&[], options));
        let mut analysis = Analysis { parse, lines: Vec::new(), arranged, index: Index::default() };
        analysis.update(text);
        analysis
    }

    /// Replaces the text, and reads again only from the first changed line to the last.
    pub fn update(&mut self, text: &str) {
        let (replaced, count) = self.parse.splice(text);
        let (parse, options) = (&self.parse, self.parse.options());
        let fresh = parse.lines[replaced.start..][..count].iter();
        self.lines
            .splice(replaced, fresh.map(|line| lower_line(line, parse.line_text(line), options)));
        self.arranged = arrange(&self.lines, options);
        self.index = Index::new(&self.lines, &self.arranged.listing);
    }

    /// The text and its tree.
    pub fn parse(&self) -> &Parse {
        &self.parse
    }

    /// What is wrong with the text's lines and labels, if that keeps it from loading.
    pub fn load_error(&self) -> Option<LoadError> {
        self.arranged.load_error(&self.lines)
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

    /// A range within a line, as a range within the text.
    fn absolute(&self, line: usize, range: TextRange) -> TextRange {
        range + self.parse.lines[line].start
    }

    /// A line less its line end.
    fn line_range(&self, line: usize) -> TextRange {
        self.absolute(line, TextRange::up_to(TextSize::of(&*self.lines[line].text)))
    }

    /// The line that an entry of the listing comes from.
    fn source(&self, entry: usize) -> usize {
        self.listing().entries[entry].source.unwrap_or(0) as usize
    }
}
