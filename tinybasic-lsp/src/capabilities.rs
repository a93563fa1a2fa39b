//! The client's capabilities, and those that the server offers.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tinybasic_core::analysis::Highlight;
use tower_lsp::lsp_types::*;

use crate::positions::Unit;

pub(crate) const RENUMBER_COMMAND: &str = "tinybasic.renumber";

/// The legend of semantic tokens.
pub(crate) const TOKEN_TYPES: [(Highlight, &str); 8] = [
    (Highlight::Keyword, "keyword"),
    (Highlight::Function, "function"),
    (Highlight::Variable, "variable"),
    (Highlight::Number, "number"),
    (Highlight::Label, "label"),
    (Highlight::String, "string"),
    (Highlight::Comment, "comment"),
    (Highlight::Operator, "operator"),
];

/// The values of an enumeration, such as completion kinds, that a client supports. With no list,
/// every value is allowed.
#[derive(Debug)]
pub(crate) struct Kinds<T>(Option<Vec<T>>);

impl<T: DeserializeOwned + PartialEq + Clone> Kinds<T> {
    fn listed(list: &Value) -> Kinds<T> {
        Kinds(
            list.as_array()
                .map(|all| all.iter().filter_map(|it| T::deserialize(it).ok()).collect()),
        )
    }

    pub(crate) fn allow(&self, kind: T) -> Option<T> {
        self.0.as_ref().is_none_or(|listed| listed.contains(&kind)).then_some(kind)
    }

    /// `kind` if the client supports it, or else the client's first kind, for a field that is
    /// required.
    pub(crate) fn allow_or_first(&self, kind: T) -> T {
        self.allow(kind.clone()).or_else(|| self.0.as_ref()?.first().cloned()).unwrap_or(kind)
    }
}

impl<T> Default for Kinds<T> {
    fn default() -> Self {
        Kinds(None)
    }
}

#[derive(Debug, Default)]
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
    pub(crate) completion_kinds: Kinds<CompletionItemKind>,
    pub(crate) symbol_kinds: Kinds<SymbolKind>,
    pub(crate) fold_kinds: Kinds<FoldingRangeKind>,
    prepares_rename: bool,
    semantic_tokens: bool,
}

impl Abilities {
    pub(crate) fn of(client: &Value) -> Abilities {
        let at = |path: &str| client.pointer(path).unwrap_or(&Value::Null);
        let names =
            |path: &str| at(path).as_array().into_iter().flatten().filter_map(Value::as_str);
        let has = |path: &str| !matches!(at(path), Value::Null | Value::Bool(false));
        let lists =
            |path: &str, item: Value| at(path).as_array().is_some_and(|it| it.contains(&item));
        Abilities {
            unit: names("/general/positionEncodings").find_map(Unit::named).unwrap_or_default(),
            applies_edits: has("/workspace/applyEdit"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            answers_configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            markdown: names("/textDocument/hover/contentFormat")
                .find(|it| ["markdown", "plaintext"].contains(it))
                == Some("markdown"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            symbol_trees: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            faded_diagnostics: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                1.into(),
            ),
            fold_limit: at("/textDocument/foldingRange/rangeLimit").as_u64().map(|it| it as usize),
            completion_kinds: Kinds::listed(at(
                "/textDocument/completion/completionItemKind/valueSet",
            )),
            symbol_kinds: Kinds::listed(at("/textDocument/documentSymbol/symbolKind/valueSet")),
            fold_kinds: Kinds::listed(at("/textDocument/foldingRange/foldingRangeKind/valueSet")),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            semantic_tokens: has("/textDocument/semanticTokens"),
        }
    }

    pub(crate) fn offer(&self) -> ServerCapabilities {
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
                token_types: TOKEN_TYPES.iter().map(|it| SemanticTokenType::new(it.1)).collect(),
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
            inline_value_provider: Some(OneOf::Left(true)),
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
