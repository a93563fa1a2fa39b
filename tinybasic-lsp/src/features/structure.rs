//! The outline, folding, semantic tokens, and what a debugger shows values for.

use std::collections::HashSet;

use tinybasic_core::{
    analysis::Subroutine,
    syntax::{TextRange, TextSize},
};
use tower_lsp::lsp_types::*;

use super::{MOST_ITEMS, View};
use crate::capabilities::TOKEN_TYPES;

impl View<'_> {
    #[expect(deprecated, reason = "the types cannot be made without their `deprecated` field")]
    pub(crate) fn outline(self) -> DocumentSymbolResponse {
        let subroutines = self.analysis.subroutines().into_iter();
        let kind = self.abilities.symbol_kinds.allow_or_first(SymbolKind::FUNCTION);
        let nested = |it: Subroutine| DocumentSymbol {
            name: it.name,
            detail: Some(it.label.to_string()),
            kind,
            tags: None,
            deprecated: None,
            range: self.text.range(it.range),
            selection_range: self.text.range(it.label_range),
            children: None,
        };
        let flat = |it: Subroutine| SymbolInformation {
            name: it.name,
            kind,
            tags: None,
            deprecated: None,
            location: self.location(it.range),
            container_name: None,
        };
        match self.abilities.symbol_trees {
            true => DocumentSymbolResponse::Nested(subroutines.map(nested).collect()),
            false => DocumentSymbolResponse::Flat(subroutines.map(flat).collect()),
        }
    }

    pub(crate) fn folds(self) -> Vec<FoldingRange> {
        let folds =
            self.analysis.folds().into_iter().take(self.abilities.fold_limit.unwrap_or(usize::MAX));
        let ranges = folds.map(|fold| FoldingRange {
            start_line: self.text.position(fold.range.start()).line,
            end_line: self.text.position(fold.range.end()).line,
            kind: self
                .abilities
                .fold_kinds
                .allow(FoldingRangeKind::Comment)
                .filter(|_| fold.is_comment),
            ..Default::default()
        });
        ranges.collect()
    }

    /// Variables are global, so each is shown once, by its last mention up to the stopped line.
    pub(crate) fn inline_values(self, visible: Range, stopped: Range) -> Vec<InlineValue> {
        let end = visible.end.min(Position::new(stopped.end.line, u32::MAX));
        let wanted = self.selection(Range::new(visible.start.min(end), end));
        let (text, mut shown) = (self.text.as_str(), HashSet::new());
        let mut places = self.analysis.places(wanted);
        places.reverse();
        places.retain(|&it| it.intersect(wanted).is_some() && shown.insert(&text[it]));
        let value = |place: TextRange| {
            let (range, expression) = (self.text.range(place), Some(text[place].into()));
            InlineValueEvaluatableExpression { range, expression }.into()
        };
        places.into_iter().take(MOST_ITEMS).rev().map(value).collect()
    }

    pub(crate) fn semantic_tokens(self, range: Option<Range>) -> SemanticTokens {
        let text = self.text.as_str();
        let range = range.map_or(TextRange::up_to(TextSize::of(text)), |it| self.selection(it));
        let (mut previous, mut previous_offset) = (Position::default(), TextSize::default());
        let tokens =
            self.analysis.highlights(range).into_iter().filter_map(|(range, highlight)| {
                let token_type = TOKEN_TYPES.iter().position(|it| it.0 == highlight)? as u32;
                // Measured from the last token, so that a long line is read only once.
                let between = &text[TextRange::new(previous_offset, range.start())];
                let start = match between.contains(['\r', '\n']) {
                    true => self.text.position(range.start()),
                    false => Position::new(
                        previous.line,
                        previous.character + self.text.unit.measure(between),
                    ),
                };
                let delta_line = start.line - previous.line;
                let delta_start =
                    start.character - if delta_line == 0 { previous.character } else { 0 };
                (previous, previous_offset) = (start, range.start());
                let length = self.text.unit.measure(&text[range]);
                Some(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset: 0,
                })
            });
        SemanticTokens { result_id: None, data: tokens.collect() }
    }
}
