//! `tinybasic.toml`, and the choice of dialect.

use std::{
    collections::HashMap,
    fmt::Display,
    path::{Path, PathBuf},
    str::FromStr,
};

use serde::{Deserialize, Deserializer, de::Error};
use tinybasic_core::{
    Detection, Dialect, LabelMode, Options,
    analysis::{Analysis, Code, Diagnostic, Severity},
    detect,
};

use super::read_file;

pub const SETTINGS_FILE: &str = "tinybasic.toml";

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    dialect: Option<Named<Dialect>>,
    walker: Walker,
    diagnostics: HashMap<Named<Code>, Loudness>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Walker {
    line_numbers: Option<Named<LabelMode>>,
    line_number_limit: Option<u16>,
    comments: Option<bool>,
    gosub_limit: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Loudness {
    Off,
    Hint,
    Warning,
    Error,
}

/// A value that is written as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Named<T>(T);

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Named).map_err(D::Error::custom)
    }
}

/// A dialect and how it was arrived at.
#[derive(Clone, Debug)]
pub struct Choice {
    pub options: Options,
    /// Present if it is a guess.
    pub detection: Option<Detection>,
}

impl Settings {
    /// Those of the nearest settings file at or above the folder of `program`.
    pub fn for_program(program: &Path) -> Result<Settings, String> {
        let folder =
            program.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder: PathBuf =
            folder.canonicalize().or_else(|_| std::path::absolute(folder)).unwrap_or_default();
        let Some(path) =
            folder.ancestors().map(|it| it.join(SETTINGS_FILE)).find(|it| it.is_file())
        else {
            return Ok(Settings::default());
        };
        let text = read_file(&path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?
            .text;
        toml::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            format!("{}:{}: {}", path.display(), before.matches('\n').count() + 1, error.message())
        })
    }

    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect.map(|it| it.0)
    }

    /// The dialect that was asked for, or else the one set here, or else a guess.
    pub fn choose(&self, asked: Option<Dialect>, text: &str) -> Choice {
        match asked.or(self.dialect()) {
            Some(dialect) => Choice { options: self.options(dialect), detection: None },
            None => {
                let detection = detect(text);
                Choice { options: self.options(detection.dialect), detection: Some(detection) }
            }
        }
    }

    pub fn options(&self, dialect: Dialect) -> Options {
        let (mut options, walker) = (Options::new(dialect), &self.walker);
        if dialect == Dialect::Walker {
            options = walker.line_numbers.map_or(options, |it| options.with_label_mode(it.0));
            options = walker.line_number_limit.map_or(options, |it| options.with_highest_label(it));
            options = walker.comments.map_or(options, |it| options.with_comments(it));
            options = walker.gosub_limit.map_or(options, |it| options.with_gosub_limit(it));
        }
        options
    }

    /// A text's diagnostics, with the severities set here.
    pub fn diagnostics(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let mut diagnostics = analysis.diagnostics();
        diagnostics.retain_mut(|diagnostic| {
            diagnostic.severity = match self.diagnostics.get(&Named(diagnostic.code)) {
                None => diagnostic.severity,
                Some(Loudness::Off) => return false,
                Some(Loudness::Hint) => Severity::Hint,
                Some(Loudness::Warning) => Severity::Warning,
                Some(Loudness::Error) => Severity::Error,
            };
            true
        });
        diagnostics
    }
}

impl Choice {
    /// The line to show if other dialects fit as well, and would run the text differently.
    pub fn rivalry_note(&self, path: &str) -> Option<String> {
        self.note(path, &self.detection.as_ref()?.rivals, "would run it differently")
    }

    /// The line to show after a fault that other dialects, which fit as well, might not have had.
    pub fn tie_note(&self, path: &str) -> Option<String> {
        self.note(path, &self.detection.as_ref()?.ties, "would fit it too")
    }

    /// The line to show if the formatted text would be guessed to be another dialect.
    pub fn drift_note(&self, path: &str, formatted: &str) -> Option<String> {
        let before = self.detection.as_ref()?.dialect;
        let after = detect(formatted).dialect;
        self.note(path, &[after], "would be the guess once it is formatted")
            .filter(|_| after != before)
    }

    fn note(&self, path: &str, others: &[Dialect], what: &str) -> Option<String> {
        let dialect = self.options.dialect();
        let others = others.iter().map(|it| it.name()).collect::<Vec<_>>().join(" or ");
        (!others.is_empty()).then(|| {
            format!(
                "note: {path} was read as {dialect}, but {others} {what}; to settle it, pass --dialect or \
                 put dialect = \"{dialect}\" in {SETTINGS_FILE}"
            )
        })
    }
}
