//! The formatter's warnings, notes and refusals.

use std::{error::Error, fmt};

use tinybasic_core::{Location, analysis::Analysis, syntax::TextRange};

/// Something that the user should be told about a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// In plain words.
    pub message: String,
    /// The position that the remark is about, or `None` for the whole text.
    pub location: Option<Location>,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.location.as_ref().and_then(|it| it.line) {
            write!(f, "at line {line} of the file: ")?;
        }
        f.write_str(&self.message)
    }
}

/// Why a text was left alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub(crate) Vec<Remark>);

impl Refusal {
    /// The reasons. There is at least one.
    pub fn reasons(&self) -> &[Remark] {
        &self.0
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Remark::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl Error for Refusal {}

/// Builds remarks from messages and ranges. Each copies its line, so beyond a limit the rest are
/// only counted.
pub(crate) fn remarks(
    analysis: &Analysis,
    mut all: impl Iterator<Item = (String, Option<TextRange>)>,
) -> Vec<Remark> {
    const MOST_TOLD: usize = 500;
    let remark = |(message, range): (_, Option<_>)| Remark {
        message,
        location: range.and_then(|it| analysis.locate(it)),
    };
    let mut told: Vec<_> = all.by_ref().take(MOST_TOLD).map(remark).collect();
    match all.count() {
        0 => {}
        more => {
            told.push(Remark { message: format!("and {more} more like these"), location: None })
        }
    }
    told
}
