//! The settings that adjust a dialect, such as Walker's label mode.

use std::str::FromStr;

use crate::{
    base::limits,
    spec::dialect::{Dialect, UnknownName},
};

/// A dialect with its adjustable settings. A plain [`Dialect`] converts to its defaults.
///
/// ```
/// use tinybasic_core::{Dialect, LabelMode, Options, Program};
///
/// let strict = Options::new(Dialect::Walker).with_label_mode(LabelMode::Mandatory);
/// assert!(Program::compile("PRINT 1", strict).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    dialect: Dialect,
    pub(crate) label_mode: LabelMode,
    pub(crate) highest_label: u16,
    pub(crate) comments: bool,
    pub(crate) gosub_limit: usize,
}

impl Options {
    /// The dialect as its manual describes it.
    pub fn new(dialect: Dialect) -> Options {
        let rules = dialect.rules();
        Options {
            dialect,
            label_mode: LabelMode::Optional,
            highest_label: rules.labels.highest,
            comments: true,
            gosub_limit: rules.execution.gosub_limit,
        }
    }

    /// The dialect that these settings adjust.
    pub fn dialect(self) -> Dialect {
        self.dialect
    }

    /// Sets which lines need a label, as Walker's `-n` does. Dialects that sort their lines ignore
    /// the mode.
    #[must_use]
    pub fn with_label_mode(self, label_mode: LabelMode) -> Options {
        if self.dialect.sorts_lines() { self } else { Options { label_mode, ..self } }
    }

    /// Sets the highest label, as Walker's `-N` does. The value is capped at the dialect's own
    /// maximum.
    #[must_use]
    pub fn with_highest_label(self, highest: u16) -> Options {
        Options { highest_label: highest.min(self.dialect.rules().labels.highest), ..self }
    }

    /// Walker's `-o`: whether comments and blank lines are allowed.
    #[must_use]
    pub fn with_comments(self, comments: bool) -> Options {
        Options { comments, ..self }
    }

    /// Walker's `-g`: how many GOSUBs may be open, up to [`limits::GOSUB_DEPTH`].
    #[must_use]
    pub fn with_gosub_limit(self, limit: usize) -> Options {
        Options { gosub_limit: limit.min(limits::GOSUB_DEPTH), ..self }
    }
}

impl From<Dialect> for Options {
    fn from(dialect: Dialect) -> Options {
        Options::new(dialect)
    }
}

/// Which lines need a label, in a dialect that runs its lines as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LabelMode {
    /// No line needs a label. Labels may repeat or be out of order, and a jump needs the exact
    /// label.
    Optional,
    /// Labels ascend, and a line without one gets the last label plus 1. A jump goes to the
    /// first label at or above its target.
    Implied,
    /// As `Implied`, but every line needs a label.
    Mandatory,
}

impl LabelMode {
    /// Every mode.
    pub const ALL: &[LabelMode] = &[LabelMode::Optional, LabelMode::Implied, LabelMode::Mandatory];

    /// The name used in flags and settings.
    pub fn name(self) -> &'static str {
        match self {
            LabelMode::Optional => "optional",
            LabelMode::Implied => "implied",
            LabelMode::Mandatory => "mandatory",
        }
    }
}

impl FromStr for LabelMode {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<LabelMode, UnknownName> {
        UnknownName::look_up("label mode", name, LabelMode::ALL, LabelMode::name)
    }
}
