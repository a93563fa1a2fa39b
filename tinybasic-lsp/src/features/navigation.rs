//! Definitions, references, highlights and renaming.

use tinybasic_core::{analysis::Access, syntax::TextRange};
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::{MOST_ITEMS, View, request_failed};

impl View<'_> {
    pub(crate) fn definition(self, position: Position) -> Option<GotoDefinitionResponse> {
        let ranges = self.analysis.definitions(self.text.offset(position));
        match ranges[..] {
            [] => None,
            [only] => Some(self.location(only).into()),
            _ => Some(
                ranges
                    .into_iter()
                    .take(MOST_ITEMS)
                    .map(|it| self.location(it))
                    .collect::<Vec<_>>()
                    .into(),
            ),
        }
    }

    pub(crate) fn references(self, position: Position, with_definition: bool) -> Vec<Location> {
        let found = self.analysis.occurrences(self.text.offset(position)).into_iter();
        found
            .filter(|it| with_definition || it.access != Access::Definition)
            .map(|it| self.location(it.range))
            .collect()
    }

    pub(crate) fn highlights(self, position: Position) -> Vec<DocumentHighlight> {
        let found = self.analysis.occurrences(self.text.offset(position)).into_iter();
        let kind = |access| {
            if access == Access::Read {
                DocumentHighlightKind::READ
            } else {
                DocumentHighlightKind::WRITE
            }
        };
        found
            .map(|it| DocumentHighlight {
                range: self.text.range(it.range),
                kind: Some(kind(it.access)),
            })
            .collect()
    }

    pub(crate) fn prepare_rename(self, position: Position) -> Option<PrepareRenameResponse> {
        Some(PrepareRenameResponse::Range(
            self.text.range(self.analysis.renamable(self.text.offset(position))?),
        ))
    }

    pub(crate) fn rename(self, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
        let edits = self.analysis.rename(self.text.offset(position), new_name);
        let edit = edits.map_err(|it| it.to_string()).and_then(|edits| self.refactoring(edits));
        edit.map_err(|refusal| request_failed(format_args!("Cannot rename: {refusal}")))
    }

    pub(super) fn location(self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.text.range(range))
    }
}
