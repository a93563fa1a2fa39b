//! Chooses a program's dialect, and adjusts the diagnostics if that choice is a guess.

use tinybasic_core::{
    Detection, Dialect, Language, Location,
    analysis::{Analysis, Diagnostic, Severity},
};

use crate::{SETTINGS_FILE, Settings, under_guess};

/// The chosen dialect, and whether it was guessed.
#[derive(Clone, Debug)]
pub struct Choice {
    pub language: Language,
    /// The result of detection, if the dialect is a guess.
    pub detection: Option<Detection>,
}

impl Settings {
    /// The explicit dialect, if any: `asked`, or else the `#!` line's, or else the settings file's.
    pub fn named(&self, asked: Option<Dialect>, text: &str) -> Result<Option<Dialect>, String> {
        if asked.is_some() {
            return Ok(asked);
        }
        let in_file =
            Dialect::named_in(text).map_err(|error| format!("its #! line has an {error}"));
        Ok(in_file?.or(self.dialect))
    }

    /// Chooses the [`named`](Settings::named) dialect, or else guesses. Fails if the dialect could
    /// misread one of the host's words.
    ///
    /// The analysis is there if a guess has made it, and saves making another.
    pub fn choose(
        &self,
        named: Option<Dialect>,
        text: &str,
    ) -> Result<(Choice, Option<Analysis>), String> {
        if let Some(dialect) = named {
            return Ok((Choice { language: self.language(dialect)?, detection: None }, None));
        }
        // Detection needs only the host's words, so any dialect that accepts them will do.
        let any = Dialect::ALL.iter().find_map(|&dialect| self.language(dialect).ok());
        let any = any.map_or_else(|| self.language(Dialect::default()), Ok)?;
        let (detection, analysis) = any.detect_keeping_analysis(text);
        let language = self.language(detection.dialect)?;
        // Detection knows nothing of Walker's options.
        let analysis = analysis.filter(|it| *it.parse().language() == language);
        Ok((Choice { language, detection: Some(detection) }, analysis))
    }

    /// A text's diagnostics, with the severities from these settings.
    pub fn diagnostics(&self, analysis: &Analysis, choice: &Choice) -> Vec<Diagnostic> {
        self.weigh(analysis.diagnostics(), analysis, choice)
    }

    /// The warnings shown before a run in a guessed dialect, without those that these settings
    /// lower to a hint or turn off.
    pub fn suspicions(&self, analysis: &Analysis, choice: &Choice) -> Vec<Diagnostic> {
        let mut suspicions = self.weigh(analysis.suspicions(), analysis, choice);
        suspicions.retain(|it| it.severity > Severity::Hint);
        suspicions
    }

    fn weigh(
        &self,
        mut diagnostics: Vec<Diagnostic>,
        analysis: &Analysis,
        choice: &Choice,
    ) -> Vec<Diagnostic> {
        if choice.is_guess() {
            diagnostics = under_guess(diagnostics, analysis);
        }
        diagnostics.retain_mut(|Diagnostic { code, severity, .. }| {
            let set = self.severities.get(code).copied().unwrap_or(Some(*severity));
            set.map(|it| *severity = it).is_some()
        });
        diagnostics
    }
}

impl Choice {
    /// Chooses a dialect while ignoring the settings file, for an editor that must work even if
    /// that file is invalid.
    pub fn without_settings(named: Option<Dialect>, text: &str) -> Choice {
        let detection = named.is_none().then(|| tinybasic_core::detect(text));
        let dialect = named.or(detection.as_ref().map(|it| it.dialect)).unwrap_or_default();
        Choice { language: dialect.into(), detection }
    }

    pub fn dialect(&self) -> Dialect {
        self.language.options().dialect()
    }

    pub fn is_guess(&self) -> bool {
        self.detection.is_some()
    }

    /// The dialects that fit as well as the guess, and would run the text differently.
    pub fn rivals(&self) -> &[Dialect] {
        self.detection.as_ref().map_or(&[], |it| &it.rivals)
    }

    /// The note that names the [`rivals`](Choice::rivals) of a guess, if there are any.
    pub fn doubt(&self, path: &str) -> Option<String> {
        let dialect = self.dialect();
        let rivals = self.rivals().iter().map(|it| it.name()).collect::<Vec<_>>().join(" or ");
        let deciding = self.detection.as_ref().and_then(|it| it.deciding_line.as_ref());
        let line = deciding.map(citation).unwrap_or_default();
        (!rivals.is_empty()).then(|| {
            format!(
                "{path} was read as {dialect}, but {rivals} would run it differently{line}; to settle it, \
                 pass --dialect or put dialect = \"{dialect}\" in {SETTINGS_FILE}"
            )
        })
    }
}

/// A line's position and the start of its text, as in " (see line 3, `30 PRINT 1/2`)".
fn citation(location: &Location) -> String {
    const MOST_CHARACTERS: usize = 40;
    let mut text = location.text.trim().chars().map(|it| if it.is_control() { ' ' } else { it });
    let start: String = text.by_ref().take(MOST_CHARACTERS).collect();
    let more = if text.next().is_some() { "..." } else { "" };
    format!(" (see line {}, `{start}{more}`)", location.line.unwrap_or(1))
}
