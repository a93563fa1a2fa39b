//! Converts formatting, comment toggling and line numbering to the protocol's edits.

use tinybasic_core::{analysis::Edit, syntax::TextRange};
use tinybasic_fmt::{Refusal, Request};
use tower_lsp::lsp_types::{Position, Range, TextEdit};

use super::View;
use crate::positions::Text;

impl View<'_> {
    /// Formats the document or a range. Returns the edits, and warnings for the user.
    pub(crate) fn format(
        self,
        range: Option<Range>,
    ) -> Result<(Vec<TextEdit>, Vec<String>), Refusal> {
        let (text, choice) = (self.text.as_str(), &self.understood.choice);
        let mut request = Request::default();
        (request.range, request.is_guess) = (range.map(|it| self.selection(it)), choice.is_guess());
        request.severities.clone_from(&self.understood.settings.severities);
        let formatted = tinybasic_fmt::format_with(text, &choice.language, &request)?;
        // With nothing changed, the same warning would pop up on every save.
        let told = formatted.warnings.iter().filter(|_| formatted.text != text);
        let warnings = told.map(ToString::to_string).collect();
        Ok((
            self.text_edits(&self.edits_towards(&Text::new(formatted.text, self.text.unit))),
            warnings,
        ))
    }

    /// The answer to `tinybasic/toggleComments`.
    pub(crate) fn toggle_comments(self, ranges: &[Range]) -> Result<Vec<TextEdit>, String> {
        let selections: Vec<_> = ranges.iter().map(|&it| self.selection(it)).collect();
        let edits = self.analysis.toggle_comments(&selections);
        edits.map(|it| self.text_edits(&it)).map_err(|it| format!("Cannot comment: {it}"))
    }

    /// The edit that inserts the next line number after Enter.
    pub(crate) fn number_new_line(self, position: Position) -> Option<Vec<TextEdit>> {
        let start = Position::new(position.line, 0);
        let offset = self.text.offset(start);
        let label = self.analysis.next_label(offset)?;
        let indent = self.text.as_str()[offset.into()..]
            .bytes()
            .take_while(|it| matches!(it, b' ' | b'\t'))
            .count();
        Some(vec![TextEdit::new(
            Range::new(start, Position::new(position.line, indent as u32)),
            label + " ",
        )])
    }

    /// The edits that turn the document into `new`. Only differing lines change, so the cursor and
    /// marks stay in place.
    fn edits_towards(self, new: &Text) -> Vec<Edit> {
        let (old_lines, new_lines) = (self.text.lines(), new.lines());
        let is_same = |(old, fresh): &(&TextRange, &TextRange)| {
            self.text.as_str()[**old] == new.as_str()[**fresh]
        };
        let edit = |old, fresh: TextRange| Edit::new(old, &new.as_str()[fresh]);
        if old_lines.len() == new_lines.len() {
            return old_lines
                .iter()
                .zip(&new_lines)
                .filter(|it| !is_same(it))
                .map(|(old, fresh)| edit(*old, *fresh))
                .collect();
        }
        let shared = old_lines.len().min(new_lines.len()) - 1;
        let head = old_lines.iter().zip(&new_lines).take(shared).take_while(is_same).count();
        let tail = old_lines
            .iter()
            .rev()
            .zip(new_lines.iter().rev())
            .take(shared - head)
            .take_while(is_same)
            .count();
        let middle = |lines: &[TextRange]| lines[head].cover(lines[lines.len() - 1 - tail]);
        vec![edit(middle(&old_lines), middle(&new_lines))]
    }
}
