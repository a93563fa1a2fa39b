//! Each feature's conversion from core's plain data to the protocol's types.

mod actions;
mod assistance;
mod diagnostics;
mod formatting;
mod navigation;
mod structure;

use std::fmt::Display;

pub(crate) use actions::{RenumberArguments, Renumbered};
use serde_json::{Value, json};

use tinybasic_core::{
    analysis::{Analysis, Edit, apply_edits},
    syntax::{TextRange, TextSize},
};
use tower_lsp::{
    jsonrpc::{Error, ErrorCode},
    lsp_types::*,
};

use crate::{capabilities::Abilities, document::Understood, positions::Text};

/// The most edits or completions in one answer.
const MOST_ITEMS: usize = 1000;

/// A document as one request sees it.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) uri: &'a Url,
    pub(crate) version: i32,
    pub(crate) text: &'a Text,
    pub(crate) analysis: &'a Analysis,
    pub(crate) understood: &'a Understood,
    pub(crate) abilities: &'a Abilities,
    pub(crate) is_set_in_editor: bool,
}

impl View<'_> {
    /// The answer to `tinybasic/dialect`.
    pub(crate) fn dialect(self) -> Value {
        let choice = &self.understood.choice;

        let source = match (&choice.detection, self.is_set_in_editor) {
            (Some(_), _) => "detected",
            (None, true) => "setting",
            (None, false) => "file",
        };
        let rivals: Vec<_> = choice.rivals().iter().map(|it| it.name()).collect();
        json!({"dialect": choice.dialect().name(), "source": source, "rivals": rivals})
    }

    /// A refactoring's edits, unless they would change what the dialect is guessed to be.
    fn refactoring(self, edits: Vec<Edit>) -> std::result::Result<WorkspaceEdit, String> {
        let choice = &self.understood.choice;
        if choice.is_guess() {
            let changed = apply_edits(self.text.as_str(), &edits);
            tinybasic_fmt::check_guess(&changed, &choice.language).map_err(|it| it.to_string())?;
        }
        Ok(self.workspace_edit(edits))
    }

    fn workspace_edit(self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = self.text_edits(&edits).into_iter();
        if !self.abilities.versioned_edits {
            return WorkspaceEdit::new([(self.uri.clone(), edits.collect())].into());
        }
        // The version lets the editor refuse edits for a text that has changed since.
        let text_document =
            OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let edit = TextDocumentEdit { text_document, edits: edits.map(OneOf::Left).collect() };
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }

    /// Converts sorted edits to the protocol's. Each costs kilobytes to serialise, so very many are
    /// merged with their neighbours.
    fn text_edits(self, edits: &[Edit]) -> Vec<TextEdit> {
        let joined = edits.chunks(edits.len().div_ceil(MOST_ITEMS).max(1)).map(|group| {
            let (mut range, mut text) = (TextRange::empty(group[0].range.start()), String::new());
            for edit in group {
                text += &self.text.as_str()[TextRange::new(range.end(), edit.range.start())];
                text += &edit.text;
                range = range.cover(edit.range);
            }
            TextEdit::new(self.text.range(range), text)
        });
        joined.collect()
    }

    /// Converts a selection to offsets. A selection that ends at the start of a line excludes that
    /// line.
    fn selection(self, range: Range) -> TextRange {
        let range = self.text.offsets(range);
        let selected = &self.text.as_str()[range];
        TextRange::at(range.start(), TextSize::of(selected.trim_end_matches(['\r', '\n'])))
    }
}

/// The protocol's RequestFailed, whose message clients show to the user.
pub(crate) fn request_failed(message: impl Display) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.to_string().into(), data: None }
}
