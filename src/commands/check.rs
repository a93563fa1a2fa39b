//! `tinybasic check`.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use serde_json::{Value, json};
use tinybasic_core::{
    analysis::{Analysis, Diagnostic, Severity},
    syntax::{TextRange, TextSize},
};
use tinybasic_files::{
    FOUND_FAULT, Flags, Level, ProgramFile, Reporter, TROUBLE, find_programs, note, say,
};

use crate::{
    Failure,
    arguments::{Check, Format, Language},
};

/// The most diagnostics printed as text for one file. More would scroll the first away.
const MOST_PRINTED: usize = 20;

struct Checked {
    path: String,
    /// The program's position from 1, if the file is a tape with several programs.
    position_on_tape: Option<usize>,
    analysis: Analysis,
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn check(arguments: &Check, language: &Language) -> Result<(), Failure> {
    let flags = language.flags()?;
    let unwritable = |error: io::Error| format!("cannot write the output: {error}");
    let (mut stdout, mut findings, mut status) = (BufWriter::new(io::stdout()), Vec::new(), 0);
    let files = arguments.paths.iter().flat_map(|path| find_programs(path));
    let programs = files.flat_map(|found| {
        found.and_then(|path| check_file(&path, flags)).unwrap_or_else(|error| vec![Err(error)])
    });
    for checked in programs {
        let checked = match checked {
            Ok(checked) => checked,
            Err(message) => {
                say(format_args!("error: {message}"));
                status = TROUBLE;
                continue;
            }
        };
        if checked.diagnostics.iter().any(|it| it.severity > Severity::Hint) {
            status = status.max(FOUND_FAULT);
        }
        match arguments.format {
            Format::Text => checked.print(&mut stdout).map_err(unwritable)?,
            Format::Json => {
                findings.extend(checked.diagnostics.iter().map(|it| checked.to_json(it)))
            }
        }
    }
    if arguments.format == Format::Json {
        writeln!(stdout, "{:#}", Value::Array(findings))
            .and_then(|()| stdout.flush())
            .map_err(unwritable)?;
    }
    if status == 0 { Ok(()) } else { Err(Failure::Reported(status)) }
}

/// Checks each program in a file. Only a tape has several, of which some may be damaged.
fn check_file(path: &Path, flags: Flags) -> Result<Vec<Result<Checked, String>>, String> {
    let file = ProgramFile::open(path, None, flags)?;
    let ProgramFile { name, source, settings, choice, .. } = &file;
    source.cut_short_note(name).into_iter().for_each(note);
    let has_several = !source.later_programs.is_empty();
    let analyse = |text: &String| Analysis::new(text, &choice.language);
    let later = source.later_programs.iter().map(|it| it.as_ref().map(analyse));
    let checked =
        [Ok(file.analysis())].into_iter().chain(later).zip(1..).map(|(analysis, position)| {
            let analysis = analysis
                .map_err(|error| format!("cannot read program {position} of {name}: {error}"))?;
            let diagnostics = settings.diagnostics(&analysis, choice);
            let position_on_tape = has_several.then_some(position);
            Ok(Checked { path: name.clone(), position_on_tape, analysis, diagnostics })
        });
    Ok(checked.collect())
}

impl Checked {
    fn print(&self, stdout: &mut impl Write) -> io::Result<()> {
        let name = match self.position_on_tape {
            Some(position) => format!("{} (program {position})", self.path),
            None => self.path.clone(),
        };
        let reporter = Reporter::new(&name, &io::stdout());
        let mut printed: Vec<_> = self.diagnostics.iter().collect();
        printed.sort_by_key(|it| std::cmp::Reverse(it.severity));
        printed.truncate(MOST_PRINTED);
        printed.sort_by_key(|it| it.range.start());
        for Diagnostic { code, severity, range, message, .. } in printed {
            let level = match severity {
                Severity::Error => Level::Error,
                Severity::Warning => Level::Warning,
                _ => Level::Hint,
            };
            let location = self.analysis.locate(*range);
            writeln!(
                stdout,
                "{}\n",
                reporter.render(level, Some(code.name()), message, location.as_ref())
            )?;
        }
        if let more @ 1.. = self.diagnostics.len().saturating_sub(MOST_PRINTED) {
            writeln!(stdout, "and {more} more in {name}; --format json lists them\n")?;
        }
        stdout.flush()
    }

    fn to_json(&self, diagnostic: &Diagnostic) -> Value {
        let [(line, column), (end_line, end_column)] =
            [diagnostic.range.start(), diagnostic.range.end()].map(|it| self.position(it));
        let mut finding = json!({
            "path": self.path,
            "dialect": self.analysis.parse().options().dialect().name(),
            "code": diagnostic.code.name(),
            "severity": diagnostic.severity.name(),
            "message": diagnostic.message,
            "line": line,
            "column": column,
            "end_line": end_line,
            "end_column": end_column,
        });
        self.position_on_tape.into_iter().for_each(|it| finding["program"] = it.into());
        finding
    }

    /// The line and the column in characters, both from 1.
    fn position(&self, offset: TextSize) -> (usize, usize) {
        let location = self.analysis.locate(TextRange::empty(offset));
        location.map_or((1, 1), |it| {
            (it.line.unwrap_or(1), it.text[..it.span.start].chars().count() + 1)
        })
    }
}
