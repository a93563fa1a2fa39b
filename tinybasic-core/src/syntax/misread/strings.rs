//! Finds strings that swallow code, or that are truncated.

use super::{
    Checker,
    MisreadingKind::{CutString, OtherMeaning, RunOnString},
    ignored::unparsed_rest,
};
use crate::{
    base::kind::SyntaxKind,
    spec::rules::StringVariables,
    syntax::{SyntaxNode, TextRange, lexer, parse_leading_expression, scan_line, text_range},
};

/// A bound on the work for one line: each separator tried parses the rest of the line, which may be
/// 64 KB long.
const MOST_SEPARATORS_TRIED: usize = 8;

impl Checker<'_> {
    pub(super) fn string(&mut self, string: &SyntaxNode) {
        let (range, dialect) = (string.text_range(), self.dialect);
        let written = &self.text[range];
        let is_assigned = string.parent().is_some_and(|it| it.kind() == SyntaxKind::WordStmt);
        let is_quoted = written.starts_with(self.grammar.strings.quotes);
        let is_closed = is_quoted && lexer::closed_string(written, self.grammar).is_some();
        let variables = self.grammar.strings.variables.filter(|_| is_assigned);
        if !is_closed && let Some(offset) = self.code_within(written) {
            let cure = if is_quoted { "add the closing quote" } else { "put the text in quotes" };
            let message = format!("{dialect} takes this for more of the string: {cure}");
            return self.add(RunOnString, tail_of(range, offset), message);
        }
        let Some(variables) = variables else { return };
        if !is_quoted && written.contains(['$', '"']) {
            let value = (variables.unquoted)(written).1;
            let message = format!(
                "{dialect} takes this as text, and stores `{value}`: strings cannot be copied, joined or computed"
            );
            return self.add(OtherMeaning, range, message);
        }
        self.long_string(range, variables);
    }

    /// Level I's DATA runs to the end of its line, so `DATA 1,2:PRINT A` prints nothing.
    pub(super) fn data_strings(&mut self, statement: &SyntaxNode) {
        let (Some(values), Some(variables)) =
            (unparsed_rest(statement), self.grammar.strings.variables)
        else {
            return;
        };
        let (mut start, end) =
            (values.text_range().start().into(), values.text_range().end().into());
        while start < end {
            start += lexer::blanks(&self.text[start..end]);
            let length = (variables.unquoted)(&self.text[start..end]).0;
            let (value, rest) = self.text[start..end].split_at(length);
            let quote = value.find('"');
            let colon = value[..quote.unwrap_or(length)].find(':').or_else(|| {
                rest.trim_start_matches(lexer::is_blank)
                    .starts_with(':')
                    .then(|| length + lexer::blanks(rest))
            });
            if let Some(colon) = colon.filter(|&it| self.is_code(&self.text[start + it + 1..end])) {
                let message = format!(
                    "DATA takes the rest of its line in {}, so this never runs: move it to the next line",
                    self.dialect
                );
                return self.add(RunOnString, text_range(start + colon, end), message);
            }
            // The length limit applies to strings, and not to numbers or expressions.
            if length > variables.width && !self.is_expression(value) {
                self.long_string(text_range(start, start + length), variables);
            }
            start += rest.find(',').map_or(end, |comma| length + comma + 1);
        }
    }

    fn long_string(&mut self, range: TextRange, variables: StringVariables) {
        let value = (variables.unquoted)(&self.text[range]).1;
        let kept: String = value.chars().take(variables.width).collect();
        if value.trim_end().len() > kept.len() {
            let (dialect, width) = (self.dialect, variables.width);
            let message = format!(
                "a string variable holds {width} characters in {dialect}, so this is cut to `{kept}`"
            );
            self.add(CutString, range, message);
        }
    }

    /// Where code seems to start within a string that has no closing quote: the `:GOTO 10` of
    /// `PRINT "HI:GOTO 10`, or the `;X` of `PRINT "X IS ;X`.
    fn code_within(&self, string: &str) -> Option<usize> {
        let separator = self.grammar.lines.separator?.1;
        let mut separators =
            string.match_indices(separator).take(MOST_SEPARATORS_TRIED).map(|it| it.0);
        separators.find(|&at| self.is_code(&string[at + 1..])).or_else(|| {
            let (text, item) = string.trim_end().rsplit_once(';')?;
            matches!(item.as_bytes(), [letter] | [letter, b'$'] if letter.is_ascii_alphabetic())
                .then_some(text.len())
        })
    }

    /// Whether `text` parses as statements, and does not look like prose.
    fn is_code(&self, text: &str) -> bool {
        let text = text.trim_matches(lexer::is_blank);
        let is_comment = lexer::keyword(text, "REM", self.grammar.spacing).is_some();
        // Prose may end in a letter and a period, and `S.` is Palo Alto's STOP.
        let is_bare_abbreviation = text.len() == lexer::word(text) + 1 && text.ends_with('.');
        !(text.is_empty() || is_comment || is_bare_abbreviation)
            && scan_line(&format!("1 {text}"), self.language).error.is_none()
    }

    fn is_expression(&self, text: &str) -> bool {
        let parsed = parse_leading_expression(text, self.language);
        parsed.error.is_none() && parsed.length == text.len()
    }
}

fn tail_of(range: TextRange, offset: usize) -> TextRange {
    text_range(usize::from(range.start()) + offset, range.end().into())
}
