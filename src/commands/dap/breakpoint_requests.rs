//! Answers the requests about breakpoints, and tells the editor when a breakpoint changes.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    Adapter, breakpoints::Wanted, client::our_path, launch::Launch, source::RESTART_NEEDED,
    target::Target,
};

#[derive(Deserialize)]
pub(super) struct BreakpointsRequest {
    source: Option<Source>,
    breakpoints: Option<Vec<Wanted>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LocationsRequest {
    source: Source,
    line: usize,
    column: Option<usize>,
    end_line: Option<usize>,
    end_column: Option<usize>,
}

#[derive(Deserialize)]
struct Source {
    path: PathBuf,
}

impl Adapter {
    pub(super) fn verify_breakpoints(&mut self) {
        let Some(target) = &mut self.target else { return };
        for breakpoint in self.breakpoints.set_all(target, &self.client.abilities) {
            self.client.event("breakpoint", json!({"reason": "changed", "breakpoint": breakpoint}));
        }
    }

    /// Withdraws the line breakpoints if the file has been edited, and restores them if the edit
    /// has been undone.
    pub(super) fn notice_edits(&mut self) {
        let Some(target) = self.target.as_mut().filter(|it| it.is_debugged) else { return };
        if target.source.refresh() {
            if target.source.is_outdated {
                self.client.output("console", &format!("warning: {RESTART_NEEDED}\n"));
            }
            self.verify_breakpoints();
        }
    }

    /// Before the launch, loads a file by itself to find where breakpoints will most likely
    /// resolve.
    fn trial_target(&self, file: &Path) -> Option<Target> {
        self.target.is_none().then(|| Target::open(Launch::of(file.into()), self.flags).ok())?
    }

    pub(super) fn breakpoint_locations(&mut self, request: LocationsRequest) -> Value {
        self.notice_edits();
        let (file, client) = (our_path(request.source.path), &self.client.abilities);
        let trial = self.trial_target(&file);
        let target = self.target.as_ref().or(trial.as_ref());
        let Some(target) = target.filter(|it| it.source.is_at(&file) && !it.source.is_outdated)
        else {
            return json!({"breakpoints": []});
        };
        let first = (request.line, request.column.unwrap_or(0));
        let last =
            (request.end_line.unwrap_or(request.line), request.end_column.unwrap_or(usize::MAX));
        let places = (first.0..=last.0.min(target.source.text.len())).flat_map(|line| {
            let statements = target.debugger.statements_in(client.our_line(line)).into_iter();
            statements.map(move |it| (line, client.columns_of(&it.location).start))
        });
        let told = places
            .filter(|it| (first..=last).contains(it))
            .map(|(line, column)| json!({"line": line, "column": column}));
        json!({"breakpoints": told.collect::<Vec<_>>()})
    }

    pub(super) fn set_breakpoints(&mut self, request: BreakpointsRequest) -> Value {
        self.notice_edits();
        let (file, wanted) =
            (request.source.map(|it| our_path(it.path)), request.breakpoints.unwrap_or_default());
        let mut trial = file.as_deref().and_then(|it| self.trial_target(it));
        let target = self.target.as_mut().or(trial.as_mut());
        let told = self.breakpoints.replace(file, wanted, target, &self.client.abilities);
        if self.target.is_none() {
            self.breakpoints.unset_all();
        }
        json!({"breakpoints": told})
    }
}
