//! A program as every command opens it.

use std::path::Path;

use tinybasic_core::Dialect;

use crate::{Choice, Settings, Source, WalkerOptions, has_tape_name, note};

/// What the command line says about the language.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub dialect: Option<Dialect>,
    /// The dialect to take in place of a guess.
    pub fallback: Option<Dialect>,
    pub walker: WalkerOptions,
}

/// A program's text, with its settings and its dialect.
pub struct ProgramFile {
    pub name: String,
    pub source: Source,
    pub settings: Settings,
    pub choice: Choice,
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
        let asked = match flags.dialect {
            None | Some(Dialect::Level1) if has_tape_name(path) => Some(Dialect::Level1),
            Some(other) if has_tape_name(path) => {
                return Err(format!("{name} is a tape, and so is for level1, not {other}"));
            }
            asked => asked,
        };
        let named = settings.named(asked, &source.text);
        let named = named.map_err(|error| format!("cannot read {name}: {error}"))?;
        let choice = settings.choose(named.or(flags.fallback), &source.text)?;
        choice.doubt(&name).into_iter().for_each(note);
        Ok(ProgramFile { name, source, settings, choice })
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}
