//! Turns lines into comments and back.

use super::{Analysis, Edit, Obstacle, Refusal, SourceLine};
use crate::{
    base::kind::SyntaxKind,
    spec::builtin::Trailing,
    syntax::{TextRange, lexer, text_range},
};

impl Analysis {
    /// Inserts REM after the label of each line that touches `ranges`, or removes the REM if every
    /// such line has one. Labels are kept, so jumps still find their lines.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, analysis::{Analysis, apply_edits}, syntax::TextRange};
    ///
    /// let edits = Analysis::new("10 END", Dialect::Toy).toggle_comments(&[TextRange::default()])?;
    /// assert_eq!(apply_edits("10 END", &edits), "10 REM END");
    /// # Ok::<(), tinybasic_core::analysis::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the dialect has no comments, comments are disabled, or a comment could not cover a whole
    /// line.
    pub fn toggle_comments(&self, ranges: &[TextRange]) -> Result<Vec<Edit>, Refusal> {
        let refuse = |message: String| Refusal(vec![Obstacle::in_request(message)]);
        let rem = self.listing().rules().grammar.canonical(SyntaxKind::RemKw);
        let rem = rem.ok_or_else(|| refuse(format!("{} has no comments", self.dialect())))?;
        if !self.options().comments {
            return Err(refuse("comments are turned off in the settings".into()));
        }
        let is_chosen = |line: &SourceLine| {
            !self.lines[line.index].is_directive
                && ranges.iter().any(|range| line.range().intersect(*range).is_some())
        };
        // Skip a bare `10 REM`: removing the REM would leave `10`, which deletes the line.
        let statements: Vec<_> = self
            .lines()
            .filter(is_chosen)
            .map(|line| {
                let text = self.lines[line.index].body().trim_start_matches(lexer::is_blank);
                (usize::from(line.range().end()) - text.len(), text)
            })
            .filter(|(_, text)| !text.is_empty() && !text.trim_end().eq_ignore_ascii_case(&rem))
            .collect();
        let grammar = &self.listing().rules().grammar;
        let ends_early =
            grammar.builtin(SyntaxKind::RemKw).is_some_and(|it| it.rest != Trailing::Ignored);
        if let Some((_, end)) = grammar.lines.separator.filter(|_| ends_early)
            && statements.iter().any(|it| it.1.contains(end))
        {
            let dialect = self.dialect();
            return Err(refuse(format!(
                "a comment in {dialect} ends at `{end}`, so split the line first"
            )));
        }
        let mark_length = |text: &str| {
            let (word, rest) = text.split_at_checked(rem.len())?;
            let blank = rest.chars().next().filter(|&it| lexer::is_blank(it))?;
            word.eq_ignore_ascii_case(&rem).then_some(rem.len() + blank.len_utf8())
        };
        let removals = statements.iter().map(|&(start, text)| {
            Some(Edit::new(text_range(start, start + mark_length(text)?), ""))
        });
        let insertion =
            |&(start, _): &(usize, _)| Edit::new(text_range(start, start), format!("{rem} "));
        Ok(removals
            .collect::<Option<_>>()
            .unwrap_or_else(|| statements.iter().map(insertion).collect()))
    }
}
