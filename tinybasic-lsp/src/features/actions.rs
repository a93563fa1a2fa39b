//! Quick fixes and renumbering.

use serde::{Deserialize, Serialize};
use tinybasic_core::{Dialect, analysis::Renumbering};
use tower_lsp::lsp_types::*;

use super::View;
use crate::capabilities::RENUMBER_COMMAND;

/// The most diagnostics that get quick fixes in one request, since a selection may cover many.
const MOST_DIAGNOSTICS_FIXED: usize = 20;

#[derive(Deserialize, Serialize)]
pub(crate) struct RenumberArguments {
    pub(crate) uri: Url,
    start: Option<u32>,
    step: Option<u32>,
    range: Option<Range>,
    /// The labels to keep, as a list such as `400-430,1000`.
    #[serde(skip_serializing_if = "Option::is_none")]
    keep: Option<String>,
}

/// A renumbering's edit, and any notes for the user about labels that were kept.
pub(crate) struct Renumbered {
    pub(crate) edit: WorkspaceEdit,
    pub(crate) notes: Option<String>,
}

impl View<'_> {
    pub(crate) fn code_actions(
        self,
        range: Range,
        only: Option<&[CodeActionKind]>,
    ) -> CodeActionResponse {
        let is_wanted = |kind: CodeActionKind| {
            let covers = |wanted: &CodeActionKind| {
                format!("{}.", kind.as_str()).starts_with(&format!("{}.", wanted.as_str()))
            };
            only.is_none_or(|wanted| wanted.iter().any(covers))
        };
        let mut actions = Vec::new();
        if self.abilities.action_literals && is_wanted(CodeActionKind::QUICKFIX) {
            let fixes = self.quick_fixes(range).into_iter().chain(self.dialect_fixes());
            actions.extend(fixes.map(CodeActionOrCommand::from));
        }
        if is_wanted(CodeActionKind::REFACTOR_REWRITE)
            && self.analysis.lines().any(|line| line.label().is_some())
        {
            let selects_lines =
                self.selected_labels(Some(range)).is_some_and(|labels| labels.len() > 1);
            actions.extend(
                selects_lines
                    .then(|| self.renumber_action("Renumber the selected lines", Some(range))),
            );
            actions.push(self.renumber_action("Renumber all lines: 10, 20, 30...", None));
        }
        actions
    }

    /// Renumbers the document or a selection. By default, a selection keeps its first number, and
    /// uses the widest of the steps 10, 5, 2 and 1 that fits.
    pub(crate) fn renumber(self, arguments: &RenumberArguments) -> Result<Renumbered, String> {
        let (mut request, mut steps) = (Renumbering::default(), &[10][..]);
        if let Some(labels) = self.selected_labels(arguments.range) {
            let (first, last) = labels
                .iter()
                .min()
                .zip(labels.iter().max())
                .ok_or("Cannot renumber: no numbered line is selected")?;
            (request.start, request.lines, steps) = (*first, Some(*first..=*last), &[10, 5, 2, 1]);
        }
        request.start = arguments.start.unwrap_or(request.start);
        if let Some(keep) = arguments.keep.as_ref().filter(|it| !it.trim().is_empty()) {
            request.keep =
                Renumbering::parse_labels(keep).map_err(|it| format!("Cannot renumber: {it}"))?;
        }
        let mut refusal = String::new();
        for &step in if arguments.step.is_some() { arguments.step.as_slice() } else { steps } {
            request.step = step;
            let renumbered = self.analysis.renumber(&request).map_err(|it| it.to_string());
            match renumbered.and_then(|it| Ok((self.refactoring(it.edits)?, it.notes))) {
                Ok((edit, notes)) => {
                    let notes: Vec<_> = notes.into_iter().map(|it| it.message).collect();
                    return Ok(Renumbered {
                        edit,
                        notes: (!notes.is_empty())
                            .then(|| format!("Renumbering: {}", notes.join("; "))),
                    });
                }
                Err(reasons) => refusal = format!("Cannot renumber: {reasons}"),
            }
        }
        Err(refusal)
    }

    /// The labels of the selected lines, or `None` if nothing is selected.
    fn selected_labels(self, range: Option<Range>) -> Option<Vec<u32>> {
        let selection = self.selection(range.filter(|it| it.start != it.end)?);
        let lines =
            self.analysis.lines().filter(|line| line.range().intersect(selection).is_some());
        Some(lines.filter_map(|line| line.label().map(u32::from)).collect())
    }

    fn renumber_action(self, title: &str, range: Option<Range>) -> CodeActionOrCommand {
        let arguments =
            RenumberArguments { uri: self.uri.clone(), start: None, step: None, range, keep: None };
        let command = Command::new(
            title.into(),
            RENUMBER_COMMAND.into(),
            serde_json::to_value(&arguments).ok().map(|it| vec![it]),
        );
        if !self.abilities.action_literals {
            return command.into();
        }
        let mut action = CodeAction {
            title: title.into(),
            kind: Some(CodeActionKind::REFACTOR_REWRITE),
            ..Default::default()
        };
        match self.renumber(&arguments) {
            Ok(Renumbered { edit, notes: None }) => action.edit = Some(edit),
            // Only the command can say which lines were kept.
            Ok(_) if self.abilities.applies_edits => action.command = Some(command),
            Ok(Renumbered { edit, .. }) => action.edit = Some(edit),
            Err(reason) if self.abilities.disabled_actions => {
                action.disabled = Some(CodeActionDisabled { reason })
            }
            // The command fails with the reason, so the user learns it that way.
            Err(_) => action.command = Some(command),
        }
        action.into()
    }

    /// Quick fixes that name the dialect in a `#!` line. A doubtful guess affects the whole text,
    /// so they are offered everywhere.
    fn dialect_fixes(self) -> Vec<CodeAction> {
        let (choice, Some(doubt)) = (&self.understood.choice, self.doubt()) else {
            return Vec::new();
        };
        let dialects = [choice.dialect()].into_iter().chain(choice.rivals().iter().copied());
        let fix = |dialect: Dialect| CodeAction {
            title: format!("Settle the dialect as {dialect}, in a #! line"),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![doubt.clone()]),
            edit: Some(self.workspace_edit(vec![dialect.naming_edit(self.text.as_str())])),
            ..Default::default()
        };
        dialects.map(fix).collect()
    }

    fn quick_fixes(self, range: Range) -> Vec<CodeAction> {
        let (range, mut actions) = (self.text.offsets(range), Vec::new());
        for finding in self
            .findings()
            .iter()
            .filter(|it| it.range.intersect(range).is_some())
            .take(MOST_DIAGNOSTICS_FIXED)
        {
            let fixes = self.analysis.fixes(finding);
            let is_preferred =
                (self.abilities.preferred_actions && fixes.len() == 1).then_some(true);
            actions.extend(fixes.into_iter().map(|fix| CodeAction {
                title: fix.title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![self.diagnostic(finding)]),
                edit: Some(self.workspace_edit(fix.edits)),
                is_preferred,
                ..Default::default()
            }));
        }
        actions
    }
}
