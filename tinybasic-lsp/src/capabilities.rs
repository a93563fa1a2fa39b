//! What the client can take, and what we offer it.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::{
    features::{RENUMBER_COMMAND, token_types},
    positions::Unit,
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Abilities {
    pub(crate) unit: Unit,
    pub(crate) applies_edits: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) answers_configuration: bool,
    pub(crate) watches_files: bool,
    pub(crate) refreshes_tokens: bool,
    pub(crate) markdown: bool,
    pub(crate) action_literals: bool,
    pub(crate) disabled_actions: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) symbol_trees: bool,
    pub(crate) faded_diagnostics: bool,
    pub(crate) fold_limit: Option<usize>,
    prepares_rename: bool,
    semantic_tokens: bool,
}

impl Abilities {
    pub(crate) fn of(client: &ClientCapabilities) -> Abilities {
        let encodings = client.general.iter().flat_map(|it| it.position_encodings.iter().flatten());
        // As JSON, since the typed form nests an `Option` at every level.
        let json = serde_json::to_value(client).unwrap_or_default();
        let at = |path: &str| json.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| !matches!(at(path), Value::Null | Value::Bool(false));
        let lists =
            |path: &str, item: Value| at(path).as_array().is_some_and(|it| it.contains(&item));
        Abilities {
            unit: encodings.filter_map(Unit::named).next().unwrap_or_default(),
            applies_edits: has("/workspace/applyEdit"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            answers_configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            markdown: lists("/textDocument/hover/contentFormat", "markdown".into()),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            symbol_trees: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            faded_diagnostics: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                1.into(),
            ),
            fold_limit: at("/textDocument/foldingRange/rangeLimit").as_u64().map(|it| it as usize),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            semantic_tokens: has("/textDocument/semanticTokens"),
        }
    }

    pub(crate) fn offer(self) -> ServerCapabilities {
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
            ]),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = SemanticTokensOptions {
            legend: SemanticTokensLegend {
                token_types: token_types(),
                token_modifiers: Vec::new(),
            },
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(self.unit.kind()),
            text_document_sync: Some(sync.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
                first_trigger_character: "\n".into(),
                more_trigger_character: None,
            }),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            folding_range_provider: Some(true.into()),
            code_action_provider: Some(if self.action_literals {
                actions.into()
            } else {
                true.into()
            }),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            semantic_tokens_provider: self.semantic_tokens.then(|| tokens.into()),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: vec![RENUMBER_COMMAND.into()],
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}
