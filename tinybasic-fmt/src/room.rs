//! Keeps a program within its machine's limits, so that formatting never makes `check` fail.
//!
//! Spelling out makes lines longer: Level I's `1 F.I=1TO2:P.I:N.I` grows from 18 characters to 31.

use tinybasic_core::analysis::{Analysis, Code, Severity, SourceLine};

use crate::{
    Remark, Request,
    layout::{Kept, tidy_line},
    remark::remarks,
};

/// Adds to `kept` the lines that the machine could no longer take, and returns warnings for them.
pub(crate) fn keep_lines_short(
    analysis: &Analysis,
    request: &Request,
    kept: &mut Kept,
) -> Vec<Remark> {
    let dialect = analysis.parse().options().dialect();
    if !fails_check(Code::LineTooLong, request) {
        return Vec::new();
    }
    let outgrows = |line: &SourceLine| {
        request.range.is_none_or(|range| line.range().intersect(range).is_some())
            && !kept.has(*line)
            && dialect.takes_line(line.text())
            && !dialect.takes_line(&tidy_line(*line, dialect))
    };
    let lines: Vec<_> = analysis.lines().filter(outgrows).collect();
    lines.iter().for_each(|&line| kept.add(line));
    let message = "this line keeps its spelling, or it would be too long for the original machine: split it, or turn line-too-long off";
    remarks(analysis, lines.iter().map(|line| (message.into(), Some(line.range()))))
}

/// Adds to `kept` every line that would grow, if the program or its array would no longer fit.
pub(crate) fn keep_program_small(
    analysis: &Analysis,
    request: &Request,
    kept: &mut Kept,
    lay_out: impl Fn(&Kept) -> String,
) -> Option<Remark> {
    let dialect = analysis.parse().options().dialect();
    dialect.program_bytes().filter(|&most| analysis.stored_bytes() <= most)?;
    let grows = |line: &SourceLine| tidy_line(*line, dialect).len() > line.text().trim().len();
    analysis.lines().find(grows)?;
    let after = Analysis::new(&lay_out(kept), analysis.parse().language()).diagnostics();
    let is_new = |code: Code| {
        after.iter().any(|it| it.code == code)
            && !analysis.diagnostics().iter().any(|it| it.code == code)
    };
    // In Palo Alto, a longer text leaves less room for the array.
    let shortages = [Code::ProgramTooLarge, Code::BadSubscript];
    shortages.into_iter().find(|&code| fails_check(code, request) && is_new(code))?;
    analysis.lines().filter(grows).for_each(|line| kept.add(line));
    let message = "the lines that would grow keep their spelling, or the program would not fit the original machine";
    Some(Remark { message: message.into(), location: None })
}

/// Warnings for the lines that a renumbering has made too long. `after` is the renumbered text.
pub(crate) fn outgrown_lines(before: &[bool], after: &Analysis, request: &Request) -> Vec<Remark> {
    let outgrown = after
        .lines()
        .zip(lines_fit(after))
        .zip(before)
        .filter(|&((_, fits), &fitted)| fitted && !fits);
    let message = "the new numbers make this line too long for the original machine: split it, or use smaller numbers";
    let told = outgrown.filter(|_| fails_check(Code::LineTooLong, request));
    remarks(after, told.map(|((line, _), _)| (message.into(), Some(line.range()))))
}

/// For each line of the text, whether the original machine takes it.
pub(crate) fn lines_fit(analysis: &Analysis) -> Vec<bool> {
    let dialect = analysis.parse().options().dialect();
    analysis.lines().map(|line| dialect.takes_line(line.text())).collect()
}

/// Whether a finding with this code is more than a hint.
fn fails_check(code: Code, request: &Request) -> bool {
    match request.severities.get(&code) {
        Some(set) => set.is_some_and(|it| it > Severity::Hint),
        None => !(request.is_guess && code.concerns_original_machine()),
    }
}
