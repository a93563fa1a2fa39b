//! What `tinybasic.toml` can set.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use globset::{GlobBuilder, GlobMatcher};
use tinybasic_core::{
    Dialect, Language,
    analysis::{Code, Severity},
};

use crate::{
    NAMES_IGNORE_CASE, WalkerOptions,
    host::Host,
    read_text,
    toml_reader::{Item, Mistake, read_toml},
};

pub const SETTINGS_FILE: &str = "tinybasic.toml";

/// The settings that apply to one program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// The dialect from the `[files]` table if that matches the program, or else from `dialect`.
    pub dialect: Option<Dialect>,
    pub walker: WalkerOptions,
    /// The severity set for each diagnostic code. `None` turns the diagnostic off.
    pub severities: HashMap<Code, Option<Severity>>,
    host: Host,
    /// The settings file, or an empty path if there is none.
    path: PathBuf,
}

impl WalkerOptions {
    fn read(table: &Item) -> Result<WalkerOptions, Mistake> {
        let mut walker = WalkerOptions::default();
        for item in table.table()? {
            match item.key() {
                "line-numbers" => walker.line_numbers = Some(item.name("implied")?),
                "line-number-limit" => walker.line_number_limit = Some(item.number(u16::MAX)?),
                "comments" => walker.comments = Some(item.switch()?),
                "gosub-limit" => walker.gosub_limit = Some(item.number(usize::MAX)?),
                _ => {
                    let known = "line-numbers, line-number-limit, comments or gosub-limit";
                    return Err(item.unknown(known));
                }
            }
        }
        Ok(walker)
    }
}

impl Settings {
    /// Reads the nearest settings file at or above the folder of `program`.
    pub fn for_program(program: &Path) -> Result<Settings, String> {
        let folder =
            program.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder: PathBuf = dunce::canonicalize(folder)
            .or_else(|_| std::path::absolute(folder))
            .unwrap_or_default();
        let Some(root) = folder.ancestors().find(|it| it.join(SETTINGS_FILE).is_file()) else {
            return Ok(Settings::default());
        };
        let path = root.join(SETTINGS_FILE);
        let source =
            read_text(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let below = folder.strip_prefix(root).unwrap_or(&folder);
        let program = program.file_name().map(|name| below.join(name)).unwrap_or_default();
        match read_toml(&source.text, |top| Settings::read(top, &program)) {
            Ok(settings) => Ok(Settings { path, ..settings }),
            Err(mistake) => Err(placed(&path, mistake)),
        }
    }

    /// A dialect with the options and the host's words that are set here.
    pub fn language(&self, dialect: Dialect) -> Result<Language, String> {
        let options = self.walker.adjust(dialect.into());
        let mut language = self.host.language(options).map_err(|it| placed(&self.path, it))?;
        language.suggest_dialects();
        Ok(language)
    }

    /// Reads the top-level table. `program` is the program's path, relative to the settings file.
    fn read(top: &Item, program: &Path) -> Result<Settings, Mistake> {
        let (mut settings, mut by_file) = (Settings::default(), None);
        for item in top.table()? {
            match item.key() {
                "dialect" => settings.dialect = Some(item.name("toy")?),
                "files" => by_file = dialect_of_file(&item, program)?,
                "walker" => settings.walker = WalkerOptions::read(&item)?,
                "host" => settings.host = Host::read(&item)?,
                "diagnostics" => {
                    for code in item.table()? {
                        settings.severities.insert(code.key_as_name()?, severity(&code)?);
                    }
                }
                _ => {
                    return Err(item.unknown("dialect, [files], [walker], [host] or [diagnostics]"));
                }
            }
        }
        Ok(Settings { dialect: by_file.or(settings.dialect), ..settings })
    }
}

fn placed(path: &Path, (line, message): (usize, String)) -> String {
    format!("{}:{line}: {message}", path.display())
}

/// The dialect that `[files]` gives `program`. The most specific matching glob wins, since a TOML
/// table has no order.
fn dialect_of_file(files: &Item, program: &Path) -> Result<Option<Dialect>, Mistake> {
    let mut best = None;
    for item in files.table()? {
        if item.is_table() {
            return Err(
                item.mistake("put the pattern in quotes, as in \"old/*.bas\" = \"pittman\"")
            );
        }
        let dialect: Dialect = item.name("pittman")?;
        // `old\*.bas` may have Windows' separator, or on other systems an escaped `*`.
        let (pattern, slashed) = (trimmed(item.key()), item.key().replace('\\', "/"));
        let matchers = [pattern, trimmed(&slashed)].map(matcher);
        if let [Err(error), Err(_)] = &matchers {
            let cause = error.kind();
            return Err(
                item.mistake(format!("{:?} is not a pattern of files: {cause}", item.key()))
            );
        }
        let matches = |path: &Path| matchers.iter().flatten().any(|it| it.is_match(path));
        let exactness = pattern.chars().filter(|it| !"*?".contains(*it)).count();
        if program.ancestors().any(|it| !it.as_os_str().is_empty() && matches(it))
            && best.is_none_or(|(most, _)| exactness > most)
        {
            best = Some((exactness, dialect));
        }
    }
    Ok(best.map(|it| it.1))
}

fn trimmed(pattern: &str) -> &str {
    pattern.trim_start_matches("./").trim_matches('/')
}

fn matcher(pattern: &str) -> Result<GlobMatcher, globset::Error> {
    let mut builder = GlobBuilder::new(pattern);
    builder.literal_separator(true).case_insensitive(NAMES_IGNORE_CASE);
    Ok(builder.build()?.compile_matcher())
}

fn severity(item: &Item) -> Result<Option<Severity>, Mistake> {
    let name = item.text("off")?;
    let known = [Severity::Hint, Severity::Warning, Severity::Error];
    match known.into_iter().find(|it| it.name() == name) {
        None if name != "off" => {
            Err(item.mistake(format!("unknown severity {name:?}: use off, hint, warning or error")))
        }
        severity => Ok(severity),
    }
}
