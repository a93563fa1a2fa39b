//! All that the server remembers.

use std::collections::HashMap;

use serde_json::Value;
use tinybasic_core::Dialect;
use tower_lsp::lsp_types::{PublishDiagnosticsParams, Url};

use crate::{capabilities::Abilities, document::Document, features::View};

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) abilities: Abilities,
    pub(crate) documents: HashMap<Url, Document>,
    /// The editor's setting.
    dialect: Option<Dialect>,
    /// Problems to show the user, and the last one, which is not shown twice running.
    pub(crate) warnings: Vec<String>,
    last_warning: Option<String>,
}

impl Workspace {
    /// Takes the `dialect` in a section of settings, if it has one. Returns whether that changed it.
    pub(crate) fn configure(&mut self, section: &Value) -> bool {
        let dialect = match section.get("dialect") {
            None => return false,
            Some(Value::Null) => None,
            Some(Value::String(name)) if name.is_empty() || name == "auto" => None,
            Some(other) => {
                let parsed =
                    other.as_str().map_or_else(|| other.to_string().parse(), str::parse::<Dialect>);
                parsed
                    .inspect_err(|error| {
                        self.warn(format!("the dialect setting is ignored: {error}"))
                    })
                    .ok()
            }
        };
        let changes = std::mem::replace(&mut self.dialect, dialect) != dialect;
        if changes {
            self.reconsider();
        }
        changes
    }

    pub(crate) fn reconsider(&mut self) {
        self.documents.values_mut().for_each(Document::reconsider);
    }

    /// A document as it now stands, if it is open.
    pub(crate) fn view<'a>(&'a mut self, uri: &'a Url) -> Option<View<'a>> {
        if let Some(problem) = self.documents.get_mut(uri)?.refresh(uri, self.dialect) {
            self.warn(problem);
        }
        let document = self.documents.get(uri)?;
        let understood = document.understood.as_ref()?;
        Some(View {
            uri,
            version: document.version,
            text: &document.text,
            analysis: &understood.analysis,
            understood,
            abilities: self.abilities,
            is_set_in_editor: self.dialect.is_some(),
        })
    }

    pub(crate) fn take_unpublished(&mut self) -> Vec<PublishDiagnosticsParams> {
        let unpublished = self.documents.iter_mut().filter_map(|(uri, document)| {
            std::mem::take(&mut document.is_unpublished).then(|| (uri.clone(), document.version))
        });
        let unpublished: Vec<_> = unpublished.collect();
        let publication = |(uri, version): (Url, i32)| {
            let diagnostics = self.view(&uri)?.diagnostics();
            Some(PublishDiagnosticsParams { uri, diagnostics, version: Some(version) })
        };
        unpublished.into_iter().filter_map(publication).collect()
    }

    fn warn(&mut self, problem: String) {
        if self.last_warning.replace(problem.clone()).as_ref() != Some(&problem) {
            self.warnings.push(problem);
        }
    }
}
