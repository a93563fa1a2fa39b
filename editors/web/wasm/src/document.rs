//! The editor's text and its analysis, for JavaScript. Every offset here counts UTF-16 units.

use tinybasic_core::{
    Detection, Dialect,
    analysis::{Analysis, Completion, Crunching, Diagnostic, Highlight, Renumbering, apply_edits},
    detect,
    syntax::{TextRange, TextSize},
};
use tinybasic_fmt::{Request, format_with};
use wasm_bindgen::prelude::*;

use crate::{lines, offsets::Offsets};

/// The most diagnostics returned, since quick fixes are computed for each.
const MOST_FINDINGS: usize = 100;

#[wasm_bindgen]
pub struct Document {
    analysis: Analysis,
    offsets: Offsets,
    /// Present if the dialect is a guess.
    detection: Option<Detection>,
}

#[wasm_bindgen(getter_with_clone)]
pub struct Finding {
    pub from: u32,
    pub to: u32,
    /// Where the problem is, in words: "Line 30", or for an unlabelled line "Row 3".
    pub place: String,
    pub severity: String,
    pub code: String,
    pub message: String,
    pub fixes: Vec<Fix>,
}

#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Fix {
    pub title: String,
    pub changes: Vec<Change>,
}

#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Change {
    pub from: u32,
    pub to: u32,
    pub insert: String,
}

#[wasm_bindgen(getter_with_clone)]
pub struct Colour {
    pub from: u32,
    pub to: u32,
    pub kind: String,
}

#[wasm_bindgen(getter_with_clone)]
pub struct Help {
    pub from: u32,
    pub to: u32,
    pub code: String,
    pub note: String,
}

#[wasm_bindgen(getter_with_clone)]
pub struct Suggestion {
    /// The start of what is typed so far.
    pub from: u32,
    pub text: String,
    pub detail: String,
}

#[wasm_bindgen(getter_with_clone)]
pub struct Rewritten {
    pub text: String,
    pub notes: Vec<String>,
}

#[wasm_bindgen]
impl Document {
    #[wasm_bindgen(constructor)]
    pub fn empty() -> Document {
        let analysis = Analysis::new("", Dialect::default());
        Document { analysis, offsets: Offsets::default(), detection: None }
    }

    /// Sets the text. With no `chosen` dialect, uses the dialect in the `#!` line, or else a guess.
    pub fn update(&mut self, text: &str, chosen: Option<String>) {
        let chosen = chosen.and_then(|it| it.parse().ok());
        let named = chosen.or_else(|| Dialect::named_in(text).ok().flatten());
        self.detection = named.is_none().then(|| detect(text));
        let dialect = named.or(self.detection.as_ref().map(|it| it.dialect)).unwrap_or_default();
        if dialect == self.read_as() {
            self.analysis.update(text);
        } else {
            self.analysis = Analysis::new(text, dialect);
        }
        self.offsets = Offsets::of(text);
    }

    #[wasm_bindgen(getter)]
    pub fn dialect(&self) -> String {
        self.read_as().name().into()
    }

    #[wasm_bindgen(getter, js_name = isGuess)]
    pub fn is_guess(&self) -> bool {
        self.detection.is_some()
    }

    /// The dialects that fit as well as the guess, and would run the text differently.
    #[wasm_bindgen(getter)]
    pub fn rivals(&self) -> Vec<String> {
        self.detection.iter().flat_map(|it| &it.rivals).map(|it| it.name().into()).collect()
    }

    pub fn findings(&self) -> Vec<Finding> {
        let mut found = self.analysis.diagnostics();
        if self.is_guess() {
            found = tinybasic_files::under_guess(found, &self.analysis);
        }
        found.iter().take(MOST_FINDINGS).map(|it| self.finding(it)).collect()
    }

    pub fn colours(&self, from: u32, to: u32) -> Vec<Colour> {
        let colour = |(range, highlight): (TextRange, Highlight)| {
            let [from, to] = self.offsets.units(range);
            Colour { from, to, kind: format!("{highlight:?}").to_lowercase() }
        };
        let range = TextRange::new(self.byte(from.min(to)), self.byte(to));
        self.analysis.highlights(range).into_iter().map(colour).collect()
    }

    pub fn help(&self, offset: u32) -> Option<Help> {
        let hover = self.analysis.hover(self.byte(offset))?;
        let [from, to] = self.offsets.units(hover.range);
        Some(Help { from, to, code: hover.code, note: hover.note })
    }

    /// The keywords or labels that fit at `offset`.
    pub fn suggestions(&self, offset: u32) -> Vec<Suggestion> {
        let suggestion = |Completion { range, text, detail, .. }| Suggestion {
            from: self.offsets.units(range)[0],
            text,
            detail,
        };
        self.analysis.completions(self.byte(offset)).into_iter().map(suggestion).collect()
    }

    /// The text after the numbered lines in `typed` are entered, as at a prompt.
    #[wasm_bindgen(js_name = withLines)]
    pub fn with_lines(&self, typed: &str) -> String {
        lines::with_lines(&self.analysis, typed)
    }

    /// The offset of the definition for `offset`, such as the line that a jump leads to.
    pub fn definition(&self, offset: u32) -> Option<u32> {
        Some(self.offsets.units(*self.analysis.definitions(self.byte(offset)).first()?)[0])
    }

    #[wasm_bindgen(js_name = lineWithLabel)]
    pub fn line_with_label(&self, label: u32) -> Option<u32> {
        let line =
            self.analysis.lines().find(|it| it.running_label().map(u32::from) == Some(label))?;
        Some(self.offsets.units(line.range())[0])
    }

    /// The label to insert in a new line at `offset`.
    #[wasm_bindgen(js_name = nextLabel)]
    pub fn next_label(&self, offset: u32) -> Option<String> {
        self.analysis.next_label(self.byte(offset))
    }

    pub fn format(&self) -> Result<Rewritten, JsError> {
        let mut request = Request::default();
        request.is_guess = self.detection.is_some();
        let formatted = format_with(self.text(), self.read_as(), &request)?;
        let notes = formatted.warnings.into_iter().chain(formatted.notes).map(|it| it.message);
        Ok(Rewritten { text: formatted.text, notes: notes.collect() })
    }

    /// The shortest form of the text, with notes on its size.
    pub fn crunch(&self) -> Result<Rewritten, JsError> {
        let crunched = tinybasic_fmt::crunch(self.text(), self.read_as(), &Crunching::default())?;
        let notes = crunched.notes.into_iter().chain(crunched.warnings).map(|it| it.message);
        Ok(Rewritten { text: crunched.text, notes: notes.collect() })
    }

    /// Renumbers the text. `keep` is a list such as `400-430,1000`, or empty.
    pub fn renumber(&self, start: u32, step: u32, keep: &str) -> Result<Rewritten, JsError> {
        let mut request = Renumbering::default();
        (request.start, request.step) = (start, step);
        if !keep.trim().is_empty() {
            request.keep = Renumbering::parse_labels(keep)?;
        }
        let renumbered = self.analysis.renumber(&request)?;
        let text = apply_edits(self.text(), &renumbered.edits);
        if self.detection.is_some() {
            tinybasic_fmt::check_guess(&text, self.read_as())?;
        }
        Ok(Rewritten { text, notes: renumbered.notes.into_iter().map(|it| it.message).collect() })
    }
}

impl Document {
    fn finding(&self, diagnostic: &Diagnostic) -> Finding {
        let fixes = self.analysis.fixes(diagnostic).into_iter().map(|fix| {
            let changes = fix.edits.into_iter().map(|edit| {
                let [from, to] = self.offsets.units(edit.range);
                Change { from, to, insert: edit.text }
            });
            Fix { title: fix.title, changes: changes.collect() }
        });
        let Diagnostic { code, severity, ref message, range, .. } = *diagnostic;
        let ([from, to], [severity, code]) =
            (self.offsets.units(range), [severity.name(), code.name()].map(String::from));
        let (place, message) = (self.place(range), message.clone());
        Finding { from, to, place, severity, code, message, fixes: fixes.collect() }
    }

    fn place(&self, range: TextRange) -> String {
        let row = self.analysis.locate(range).and_then(|it| it.line).unwrap_or(1);
        match self.analysis.lines().nth(row - 1).and_then(|it| it.label()) {
            Some(label) => format!("Line {label}"),
            None => format!("Row {row}"),
        }
    }

    fn text(&self) -> &str {
        self.analysis.parse().text()
    }

    fn read_as(&self) -> Dialect {
        self.analysis.parse().options().dialect()
    }

    fn byte(&self, unit: u32) -> TextSize {
        self.offsets.byte(unit, self.text())
    }
}
