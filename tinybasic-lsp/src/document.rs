//! An open document, and its analysis.

use tinybasic_core::{Dialect, analysis::Analysis};
use tinybasic_files::{Choice, Settings};
use tower_lsp::lsp_types::{Range, TextDocumentContentChangeEvent, Url};

use crate::positions::{Text, Unit};

/// Up to this size, the dialect is detected again on every keystroke. A longer text is detected
/// again only after a save or a larger edit, since one line seldom changes its guess.
const GUESS_ALWAYS_BYTES: usize = 16 << 10;

pub(crate) struct Document {
    pub(crate) text: Text,
    pub(crate) version: i32,
    /// Whether the client has yet to get diagnostics for the document as it is.
    pub(crate) is_unpublished: bool,
    is_stale: bool,
    needs_guess: bool,
    /// The analysis and settings. `None` until first needed, and after a panic during an update.
    pub(crate) understood: Option<Understood>,
    /// What was wrong with the settings file when it was last read.
    pub(crate) settings_problem: Option<String>,
}

pub(crate) struct Understood {
    pub(crate) analysis: Analysis,
    pub(crate) settings: Settings,
    pub(crate) choice: Choice,
    /// What is wrong with the dialect in the `#!` line, if anything.
    pub(crate) unknown_name: Option<String>,
}

impl Document {
    pub(crate) fn new(text: String, version: i32, unit: Unit) -> Document {
        Document {
            text: Text::new(text, unit),
            version,
            is_unpublished: true,
            is_stale: true,
            needs_guess: true,
            understood: None,
            settings_problem: None,
        }
    }

    pub(crate) fn change(&mut self, changes: Vec<TextDocumentContentChangeEvent>, version: i32) {
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            let spans_lines = |range: Range| range.start.line.abs_diff(range.end.line) > 1;
            self.needs_guess |= range.is_none_or(spans_lines) || text.matches('\n').count() > 1;
            match range {
                Some(range) => self.text.replace(range, &text),
                None => self.text = Text::new(text, self.text.unit),
            }
        }
        (self.version, self.is_stale, self.is_unpublished) = (version, true, true);
    }

    /// Notes that a setting may have changed.
    pub(crate) fn reconsider(&mut self) {
        (self.is_stale, self.needs_guess, self.is_unpublished) = (true, true, true);
    }

    /// Brings the analysis up to date.
    pub(crate) fn refresh(&mut self, uri: &Url, asked: Option<Dialect>) {
        if !self.is_stale && self.understood.is_some() {
            return;
        }
        // The settings file is read each time, since not every client can watch files.
        let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
        let read = path.map_or(Ok(Settings::default()), |path| Settings::for_program(&path));
        let unreadable = read.as_ref().err().cloned();
        let settings = read.unwrap_or_default();

        let (text, old) = (self.text.as_str(), self.understood.take());
        let named = settings.named(asked, text);
        let unknown_name = named.clone().err();
        let named = named.unwrap_or(settings.dialect);
        let keeps_guess = named.is_none() && !self.needs_guess && text.len() > GUESS_ALWAYS_BYTES;
        let chosen = match &old {
            Some(old)
                if keeps_guess
                    && old.choice.is_guess()
                    && old.settings == settings
                    && self.settings_problem.is_none() =>
            {
                Ok((old.choice.clone(), None))
            }
            _ => settings.choose(named, text),
        };
        self.settings_problem = unreadable.or(chosen.as_ref().err().cloned());
        let (choice, spare) =
            chosen.unwrap_or_else(|_| (Choice::without_settings(named, text), None));
        let old = old.map(|it| it.analysis).filter(|it| *it.parse().language() == choice.language);
        // An old analysis has cached what it knows of the lines that did not change.
        let mut analysis = old.or(spare).unwrap_or_else(|| Analysis::new(text, &choice.language));
        if analysis.parse().text() != text {
            analysis.update(text);
        }
        self.understood = Some(Understood { analysis, settings, choice, unknown_name });
        (self.is_stale, self.needs_guess) = (false, false);
    }
}
