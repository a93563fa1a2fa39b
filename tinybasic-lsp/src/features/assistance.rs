//! Hover and completion.

use tinybasic_core::analysis::CompletionKind;
use tower_lsp::lsp_types::*;

use super::{MOST_ITEMS, View};

impl View<'_> {
    pub(crate) fn hover(self, position: Position) -> Option<Hover> {
        let hover = self.analysis.hover(self.text.offset(position))?;
        let (kind, code, note) = match self.abilities.markdown {
            true => (MarkupKind::Markdown, fenced(&hover.code), escaped(&hover.note)),
            false => (MarkupKind::PlainText, hover.code, hover.note),
        };
        let contents = HoverContents::Markup(MarkupContent {
            kind,
            value: format!("{code}\n\n{note}").trim_end().into(),
        });
        Some(Hover { contents, range: Some(self.text.range(hover.range)) })
    }

    pub(crate) fn completions(self, position: Position) -> CompletionList {
        let mut completions = self.analysis.completions(self.text.offset(position));
        // The client filters a complete list itself, and asks again for an incomplete list.
        let is_incomplete = completions.len() > MOST_ITEMS;
        if is_incomplete {
            let digits = |text: &str| text.trim_start_matches('0').to_owned();
            completions
                .retain(|it| digits(&it.text).starts_with(&digits(&self.text.as_str()[it.range])));
        }
        let items =
            completions.into_iter().take(MOST_ITEMS).enumerate().map(|(rank, it)| CompletionItem {
                kind: self.abilities.completion_kinds.allow(match it.kind {
                    CompletionKind::Function => CompletionItemKind::FUNCTION,
                    CompletionKind::Label => CompletionItemKind::REFERENCE,
                    _ => CompletionItemKind::KEYWORD,
                }),
                detail: Some(it.detail),
                sort_text: Some(format!("{rank:06}")),
                text_edit: Some(TextEdit::new(self.text.range(it.range), it.text.clone()).into()),
                label: it.text,
                ..Default::default()
            });
        CompletionList { is_incomplete, items: items.collect() }
    }
}

/// Wraps code in a Markdown fence that is longer than any run of backticks inside, so a comment
/// cannot close it.
fn fenced(code: &str) -> String {
    let longest_run = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}tinybasic\n{code}\n{fence}")
}

/// Escapes Markdown. A host's help comes from a settings file, and must stay plain text.
fn escaped(text: &str) -> String {
    let is_markup = |it: char| it.is_ascii_punctuation() && !".,;'\"()-?/".contains(it);
    let one_line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    one_line.chars().flat_map(|it| is_markup(it).then_some('\\').into_iter().chain([it])).collect()
}
