//! A program as every command opens it.

use std::{cell::Cell, path::Path};

use tinybasic_core::{Dialect, analysis::Analysis};

use crate::{Choice, Level, Reporter, Settings, Source, WalkerOptions, keep_first_warnings, note};

/// What the command line says about the language.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub dialect: Option<Dialect>,
    /// The dialect to use instead of detection, if none is named.
    pub fallback: Option<Dialect>,
    pub walker: WalkerOptions,
}

/// A program's text, with its settings and its dialect.
pub struct ProgramFile {
    pub name: String,
    pub source: Source,
    pub settings: Settings,
    pub choice: Choice,
    /// The analysis that the guess left over, until it is used.
    spare_analysis: Cell<Option<Analysis>>,
}

impl ProgramFile {
    /// Reads a file, or for `-` standard input, which then stands for `stdin_path`.
    pub fn open(
        path: &Path,
        stdin_path: Option<&Path>,
        flags: Flags,
    ) -> Result<ProgramFile, String> {
        let (path, source) = match is_stdin(path) {
            true => (stdin_path.unwrap_or(Path::new("<stdin>")), crate::read_stdin()),
            false => (path, crate::read_file(path)),
        };
        let source = source.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        ProgramFile::new(path, source, flags)
    }

    pub fn new(path: &Path, source: Source, flags: Flags) -> Result<ProgramFile, String> {
        let (name, mut settings) = (path.display().to_string(), Settings::for_program(path)?);
        settings.walker = flags.walker.or(settings.walker);
        let asked = match (source.form.dialect(), flags.dialect) {
            (Some(own), Some(other)) if own != other => {
                return Err(format!("{name} is {}, and so is for {own}, not {other}", source.form));
            }
            (own, asked) => own.or(asked),
        };
        let named = settings.named(asked, &source.text);
        let named = named.map_err(|error| format!("cannot read {name}: {error}"))?;
        let (choice, analysis) = settings.choose(named.or(flags.fallback), &source.text)?;
        choice.doubt(&name).into_iter().for_each(note);
        Ok(ProgramFile { name, source, settings, choice, spare_analysis: analysis.into() })
    }

    /// Analyses the text in the chosen dialect.
    pub fn analysis(&self) -> Analysis {
        let fresh = || Analysis::new(&self.source.text, &self.choice.language);
        self.spare_analysis.take().unwrap_or_else(fresh)
    }

    /// What to say before the program runs: the lines that a guessed dialect may misread, and any
    /// note on the file. Each message ends without a line break.
    pub fn warnings(&self, reporter: &Reporter) -> Vec<String> {
        let ProgramFile { name, source, settings, choice, .. } = self;
        let mut messages = Vec::new();
        messages.extend(source.note(name).map(|it| format!("note: {it}")));
        if !choice.is_guess() {
            return messages;
        }
        let analysis = self.analysis();
        let mut suspicions = settings.suspicions(&analysis, choice);
        let more = match keep_first_warnings(&mut suspicions, &analysis) {
            0 => String::new(),
            more => format!("`tinybasic check` shows {more} more; "),
        };
        messages.extend(suspicions.iter().map(|it| {
            let location = analysis.locate(it.range);
            reporter.render(Level::Warning, Some(it.code.name()), &it.message, location.as_ref())
        }));
        if !suspicions.is_empty() {
            let dialect = choice.dialect();
            messages.push(format!(
                "note: {more}{name} is run as {dialect}, which is a guess; pass --dialect to choose, and to run without warnings"
            ));
        }
        messages
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}
