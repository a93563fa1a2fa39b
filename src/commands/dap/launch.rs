//! The arguments of the launch request.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Launch {
    pub(super) program: PathBuf,
    pub(super) cwd: Option<PathBuf>,
    pub(super) dialect: Option<String>,
    pub(super) seed: Option<u64>,
    pub(super) input: Option<Lines>,
    pub(super) stop_on_entry: Option<bool>,
    pub(super) no_debug: Option<bool>,
    /// Overrides the granularity of every step request, which few editors let a user choose.
    pub(super) step_by: Option<Granularity>,
}

impl Launch {
    pub(super) fn of(program: PathBuf) -> Launch {
        Launch { program, ..Launch::default() }
    }
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) enum Granularity {
    Statement,
    Line,
}

/// The answers for INPUT.
#[derive(Deserialize)]
#[serde(untagged, expecting = "input must be a string, or a list of strings and numbers")]
pub(super) enum Lines {
    Text(String),
    List(Vec<Line>),
}

#[derive(Deserialize)]
#[serde(untagged)]
pub(super) enum Line {
    Text(String),
    Number(serde_json::Number),
}

impl Lines {
    pub(super) fn into_answers(self) -> Vec<String> {
        let answer = |line| match line {
            Line::Text(text) => text,
            Line::Number(number) => number.to_string(),
        };
        match self {
            Lines::Text(text) => text.lines().map(String::from).collect(),
            Lines::List(lines) => lines.into_iter().map(answer).collect(),
        }
    }
}
