//! Validates the labels of a program's lines, and puts the lines in execution order.

use std::sync::{Arc, OnceLock};

use super::{Action, Entry, Label, Line, Listing, Step, other_dialects};
use crate::{
    base::{
        fault::LoadError,
        kind::SyntaxKind,
        syntax_error::{
            SyntaxError,
            SyntaxErrorKind::{
                self, LabelMissing, LabelOutOfOrder, LabelOutOfRange, LineTooLong, ProgramTooLarge,
                UnknownStatement,
            },
        },
    },
    spec::{
        builtin::Control,
        dialect::Dialect,
        language::Language,
        options::{LabelMode, Options},
    },
    syntax::explain::{Explanation, explain},
};

const MOST_FAULTS_TOLD: usize = 100;

#[derive(Debug)]
pub(crate) struct Arranged {
    pub(crate) listing: Listing,
    /// The errors that stop the program from loading, each with the index of its line.
    pub(crate) refusals: Vec<(usize, SyntaxError)>,
    /// Whether an explanation names the other dialects that would accept the program.
    pub(crate) suggests_dialects: bool,
    /// The dialects that would accept every line, including the refused lines. Computed on first
    /// use.
    other_dialects: OnceLock<Vec<Dialect>>,
}

pub(crate) fn arrange(lines: &[Arc<Line>], language: &Language) -> Arranged {
    let (options, rules) = (language.options, language.options.dialect().rules());
    let last_written = lines.iter().rposition(|line| !line.is_blank());
    let (mut entries, mut refusals) = (Vec::with_capacity(lines.len()), Vec::new());
    let mut previous = 0;
    for (index, line) in lines.iter().enumerate() {
        let is_shebang = || line.text.starts_with("#!");
        if line.is_directive
            && if index == 0 { is_shebang() } else { Some(index) == last_written && !is_shebang() }
        {
            continue;
        }
        let judged = match (line.error.map(|it| it.kind), rules.labels.sorted) {
            (Some(LineTooLong | ProgramTooLarge), _) => {
                refusals.extend(line.error.map(|error| (index, error)));
                continue;
            }
            (_, true) if is_left_out(line, entries.is_empty(), options) => continue,
            (_, true) => line.label.ok_or(LabelMissing).and_then(|label| label_of(label, options)),
            (_, false) => written_label(line, &mut previous, options),
        };
        match judged {
            Ok(label) => {
                entries.push(Entry { label, source: Some(index as u32), line: line.clone() });
                let mut errors = line.steps.iter().filter_map(Step::error);
                let error =
                    errors.find(|it| !rules.grammar.checked_when_run || it.kind.is_checked_ahead());
                refusals.extend(error.map(|error| (index, error)));
            }
            Err(kind) => refusals.push((index, label_error(line, kind))),
        }
    }
    if rules.labels.sorted {
        // Of two lines with one label, the later wins, and a bare label deletes its line.
        entries.reverse();
        entries.sort_by_key(|entry| entry.label);
        entries.dedup_by_key(|entry| entry.label);
        entries.retain(|entry| !entry.line.steps.is_empty());
    }
    Arranged {
        listing: Listing::new(entries, language.clone()),
        refusals,
        suggests_dialects: language.suggests_dialects(),
        other_dialects: OnceLock::new(),
    }
}

impl Arranged {
    /// Explains an error in `lines[index]`. `lines` must be the lines that were arranged.
    pub(crate) fn explain(
        &self,
        lines: &[Arc<Line>],
        index: usize,
        error: SyntaxError,
    ) -> Explanation {
        let language = &self.listing.language;
        let find = || other_dialects(lines.iter().map(|it| &**it), language);
        // Walker accepts unlabelled lines, but suggesting Walker for a forgotten label would
        // mislead.
        let suggests = self.suggests_dialects && lines[index].error == Some(error);
        let others = if suggests { &self.other_dialects.get_or_init(find)[..] } else { &[] };
        explain(error, &lines[index].text, language, others)
    }

    pub(crate) fn load_error(&self, lines: &[Arc<Line>]) -> Option<LoadError> {
        let options = self.listing.options();
        let first_only = self.listing.rules().messages.tells_first_only;
        let told = self.refusals.iter().take(if first_only { 1 } else { MOST_FAULTS_TOLD });
        let faults = told.map(|&(index, error)| {
            let line = &lines[index];
            let entry = self.listing.entries.iter().find(|it| it.source == Some(index as u32));
            let implied =
                (error.kind == LabelOutOfRange).then_some(u32::from(options.highest_label) + 1);
            let written = line.label.map(|it| it.digits.saturated).or(implied);
            // Most dialects refuse a line before storing its label, and so report no label.
            let label = entry.map(|it| it.label.into()).or(written.filter(|_| first_only));
            let shown = if error.kind == ProgramTooLarge { "" } else { &line.text };
            let fault = options
                .dialect()
                .fault(error)
                .labelled(label.filter(|&it| it >= self.listing.rules().labels.lowest().into()))
                .located(Some(index + 1), shown, error.range);
            self.explain(lines, index, error).attach_to(fault)
        });
        Some(LoadError(faults.collect())).filter(|error| !error.0.is_empty())
    }
}

/// The value of a label, or an error if the label is outside the dialect's range.
pub(crate) fn label_of(label: Label, options: Options) -> Result<u16, SyntaxErrorKind> {
    let wraps = options.dialect().rules().labels.wrap;
    in_range(if wraps { label.digits.wrapped.into() } else { label.digits.saturated }, options)
}

fn in_range(label: u32, options: Options) -> Result<u16, SyntaxErrorKind> {
    u16::try_from(label)
        .ok()
        .filter(|it| {
            (options.dialect().rules().labels.lowest()..=options.highest_label).contains(it)
        })
        .ok_or(LabelOutOfRange)
}

/// Whether loading skips a line: a blank line, an unlabelled REM, or a CLEAR before the program.
fn is_left_out(line: &Line, before_program: bool, options: Options) -> bool {
    let clears = before_program && line.actions().map(Action::control).eq([Control::Erases]);
    let comments = line.is_comment() && options.dialect().checks_lines_as_they_run();
    line.is_blank() || (line.label.is_none() && (comments || clears))
}

fn written_label(
    line: &Line,
    previous: &mut u16,
    options: Options,
) -> Result<u16, SyntaxErrorKind> {
    if line.is_directive {
        return Err(UnknownStatement);
    }
    let label = match (line.label.map(|it| it.digits.saturated), options.label_mode) {
        (None | Some(0), LabelMode::Optional) => return Ok(0),
        (Some(label), LabelMode::Optional) => return in_range(label, options),
        (None, LabelMode::Mandatory) => return Err(LabelMissing),
        (None, _) if line.is_blank() || line.is_comment() => return Ok(previous.saturating_add(1)),
        (None, _) => in_range(u32::from(*previous) + 1, options)?,
        (Some(label), _) => in_range(label, options)?,
    };
    if label <= *previous {
        return Err(LabelOutOfOrder);
    }
    *previous = label;
    Ok(label)
}

fn label_error(line: &Line, kind: SyntaxErrorKind) -> SyntaxError {
    SyntaxError {
        kind,
        range: line.label.map_or(line.written_range(), |it| it.range),
        within: SyntaxKind::Line,
    }
}
