//! Each feature's conversion from core's plain data to the protocol's types.

mod actions;
mod assistance;
mod diagnostics;
mod formatting;
mod navigation;
mod structure;

use std::fmt::Display;

pub(crate) use actions::{RENUMBER_COMMAND, RenumberArguments};
use serde_json::{Value, json};
pub(crate) use structure::token_types;
use tinybasic_core::{
    Dialect,
    analysis::{Analysis, Edit},
    syntax::{TextRange, TextSize},
};
use tower_lsp::{
    jsonrpc::{Error, ErrorCode},
    lsp_types::{Range, TextEdit, Url, WorkspaceEdit},
};

use crate::{capabilities::Abilities, document::Understood, positions::Text};

/// A document as one request sees it.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) uri: &'a Url,
    pub(crate) text: &'a Text,
    pub(crate) analysis: &'a Analysis,
    pub(crate) understood: &'a Understood,
    pub(crate) abilities: Abilities,
    pub(crate) is_set_in_editor: bool,
}

impl View<'_> {
    /// The answer to `tinybasic/dialect`.
    pub(crate) fn dialect(self) -> Value {
        let choice = &self.understood.choice;
        let rivals: &[Dialect] = choice.detection.as_ref().map_or(&[], |it| &it.rivals);
        let source = match (&choice.detection, self.is_set_in_editor) {
            (Some(_), _) => "detected",
            (None, true) => "setting",
            (None, false) => "file",
        };
        let rivals: Vec<_> = rivals.iter().map(|it| it.name()).collect();
        json!({"dialect": choice.options.dialect().name(), "source": source, "rivals": rivals})
    }

    fn workspace_edit(self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits =
            edits.into_iter().map(|edit| TextEdit::new(self.text.range(edit.range), edit.text));
        WorkspaceEdit::new([(self.uri.clone(), edits.collect())].into())
    }

    /// A selection. One that ends at the start of a line leaves that line out.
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
