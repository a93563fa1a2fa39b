use super::Analysis;
use crate::{
    base::lines::split_ending,
    lowered::label_of,
    syntax::{TextRange, ast},
};

/// One line of an analysed text.
#[derive(Clone, Copy)]
pub struct SourceLine<'a> {
    analysis: &'a Analysis,
    pub(super) index: usize,
}

impl Analysis {
    /// The lines of the text, blank ones included.
    pub fn lines(&self) -> impl Iterator<Item = SourceLine<'_>> {
        (0..self.lines.len()).map(|index| SourceLine { analysis: self, index })
    }
}

impl<'a> SourceLine<'a> {
    /// Where it is, less its line end.
    pub fn range(self) -> TextRange {
        self.analysis.line_range(self.index)
    }

    /// Its text, less its line end.
    pub fn text(self) -> &'a str {
        &self.analysis.lines[self.index].text
    }

    /// Its line end, which the last line may lack.
    pub fn ending(self) -> &'a str {
        let parse = &self.analysis.parse;
        split_ending(parse.line_text(&parse.lines[self.index])).1
    }

    /// Its tree. Ranges in it count from the start of the line.
    pub fn tree(self) -> ast::Line {
        self.analysis.parse.lines[self.index].tree()
    }

    /// The label written on it, if that is one the dialect allows.
    pub fn label(self) -> Option<u16> {
        label_of(self.analysis.lines[self.index].label?, self.analysis.options()).ok()
    }

    /// The label that a run knows it by, which may be implied.
    pub fn running_label(self) -> Option<u16> {
        let entry = self.analysis.index.entry(self.index)?;
        self.analysis.listing().entries[entry].number(self.analysis.listing().rules())
    }

    /// Whether it holds nothing but blanks.
    pub fn is_blank(self) -> bool {
        self.analysis.lines[self.index].is_blank()
    }

    /// Whether it has a syntax error.
    pub fn is_faulty(self) -> bool {
        self.analysis.lines[self.index].error.is_some()
    }

    /// Whether it parses, but hardly as it was meant: Palo Alto reads `3.14` as `3>=14`.
    pub fn is_misread(self) -> bool {
        !self.is_faulty() && !self.analysis.misreadings(self.index).is_empty()
    }

    /// Whether it is part of the program. A line that a later one replaces or deletes is not.
    pub fn is_in_program(self) -> bool {
        self.analysis.index.entry(self.index).is_some()
    }
}

impl std::fmt::Debug for SourceLine<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("SourceLine").field(&self.text()).finish()
    }
}
