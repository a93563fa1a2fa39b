//! Decides whether a text may be formatted, and checks the result.

use std::collections::HashSet;

use tinybasic_core::{
    FaultKind, LabelMode, Language,
    analysis::{Analysis, Obstacle, Renumbering, SelfReading, SourceLine, apply_edits},
    syntax::{SyntaxErrorKind, TextRange},
};

use crate::{
    Refusal, Remark, Request,
    guess::keep_guess,
    layout::{Kept, lay_out},
    remark::remarks,
    room::{keep_lines_short, keep_program_small, lines_fit, outgrown_lines},
};

/// A formatted text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatted {
    /// The formatted text, with the input's line ends and byte-order mark.
    pub text: String,
    /// Things that the user should check by hand.
    pub warnings: Vec<Remark>,
    /// Which lines a renumbering has left as they were, and why.
    pub notes: Vec<Remark>,
}

/// Formats a whole text.
///
/// # Errors
///
/// If the text is in some other BASIC, if the dialect checks its lines ahead of a run and one is
/// faulty, or if Toy's LIST would lose a line.
pub fn format(text: &str, language: impl Into<Language>) -> Result<Formatted, Refusal> {
    format_with(text, language, &Request::default())
}

/// Formats the lines that touch a range of bytes, and leaves them in their order.
///
/// # Errors
///
/// As [`format()`], for the whole text.
pub fn format_range(
    text: &str,
    language: impl Into<Language>,
    range: TextRange,
) -> Result<Formatted, Refusal> {
    format_with(text, language, &Request { range: Some(range), ..Request::default() })
}

/// Renumbers a text and formats it.
///
/// ```
/// use tinybasic_core::{Dialect, analysis::Renumbering};
///
/// let done = tinybasic_fmt::renumber("1GOTO2\n2END\n", Dialect::Toy, &Renumbering::default())?;
/// assert_eq!(done.text, "0010 GOTO 0020\n0020 END\n");
/// # Ok::<(), tinybasic_fmt::Refusal>(())
/// ```
///
/// # Errors
///
/// As [`format()`] and [`Analysis::renumber`].
pub fn renumber(
    text: &str,
    language: impl Into<Language>,
    request: &Renumbering,
) -> Result<Formatted, Refusal> {
    format_with(
        text,
        language,
        &Request { renumbering: Some(request.clone()), ..Request::default() },
    )
}

/// Formats a text in any of the ways that a [`Request`] can ask for.
///
/// ```
/// use tinybasic_core::detect;
/// use tinybasic_fmt::{Request, format_with};
///
/// // With PR spelt out, this would be taken for Toy, whose `;` prints a blank.
/// let text = "10 PR \"A\";1\n20 end\n";
/// let mut request = Request::default();
/// request.is_guess = true;
/// assert_eq!(format_with(text, detect(text).dialect, &request)?.text, "10 PR \"A\";1\n20 END\n");
/// # Ok::<(), tinybasic_fmt::Refusal>(())
/// ```
///
/// # Errors
///
/// As [`renumber`], and if the dialect is a guess that no spelling would preserve.
pub fn format_with(
    text: &str,
    language: impl Into<Language>,
    request: &Request,
) -> Result<Formatted, Refusal> {
    format_analysed(Analysis::new(text, language), request)
}

pub(crate) fn format_analysed(
    mut analysis: Analysis,
    request: &Request,
) -> Result<Formatted, Refusal> {
    let mut range = request.range;
    check_fit(&analysis)?;
    let [mut renumbering_warnings, mut notes] = Default::default();
    if let Some(renumbering) = &request.renumbering {
        ([renumbering_warnings, notes], range) =
            (renumber_in_place(&mut analysis, renumbering, request)?, None);
    }
    let mut formatted = respell(&analysis, range, request)?;
    formatted.warnings.extend(renumbering_warnings);
    formatted.notes = notes;
    if formatted.text == analysis.parse().text() || analysis.same_program(&formatted.text) {
        return Ok(formatted);
    }
    let message = "formatting would change this program, or take it past a size limit".into();
    Err(Refusal(vec![Remark { message, location: None }]))
}

fn respell(
    analysis: &Analysis,
    range: Option<TextRange>,
    request: &Request,
) -> Result<Formatted, Refusal> {
    let (mut kept, mut warnings) = (Kept::default(), Vec::new());
    let lay_out = |kept: &Kept| lay_out(analysis, range, kept);
    if let Some(reading) = analysis.self_reading()
        && lay_out(&kept) != analysis.parse().text()
    {
        warnings.push(reading_warning(analysis, &reading));
        analysis.lines().filter(|&line| reading.reads(line)).for_each(|line| kept.add(line));
    }
    if request.is_guess {
        // Spelling out Palo Alto's `3.14` as `3>=14` would hide that the guess may be wrong.
        analysis.lines().filter(|line| line.is_misread()).for_each(|line| kept.add(line));
    }
    warnings.extend(keep_lines_short(analysis, request, &mut kept));
    warnings.extend(keep_program_small(analysis, request, &mut kept, lay_out));
    if !request.is_guess {
        return Ok(Formatted { text: lay_out(&kept), warnings, notes: Vec::new() });
    }
    let (text, guess_warnings) = keep_guess(analysis, range, kept, lay_out)?;
    warnings.extend(guess_warnings);
    Ok(Formatted { text, warnings, notes: Vec::new() })
}

/// Renumbers the text in `analysis`. Returns the warnings and the notes.
fn renumber_in_place(
    analysis: &mut Analysis,
    renumbering: &Renumbering,
    request: &Request,
) -> Result<[Vec<Remark>; 2], Refusal> {
    let explain = |obstacles: &[Obstacle], verb: &str| -> Vec<_> {
        remarks(analysis, obstacles.iter().map(|it| (format!("{verb}: {it}"), it.range)))
    };
    let renumbered = analysis
        .renumber(renumbering)
        .map_err(|it| Refusal(explain(it.obstacles(), "cannot renumber")))?;
    let mut warnings = explain(&renumbered.unchecked, "check by hand");
    let text = apply_edits(analysis.parse().text(), &renumbered.edits);
    warnings.extend(lost_room(analysis, &text));
    let reading = analysis.self_reading().filter(|_| !renumbered.edits.is_empty());
    warnings.extend(reading.map(|it| Remark {
        message: "this program may read its own text, and would then see the new numbers".into(),
        location: analysis.locate(it.range()),
    }));
    let notes = remarks(analysis, renumbered.notes.into_iter().map(|it| (it.message, it.range)));
    let fitted = lines_fit(analysis);
    analysis.update(&text);
    warnings.extend(outgrown_lines(&fitted, analysis, request));
    check_fit(analysis).map(|()| [warnings, notes])
}

fn check_fit(analysis: &Analysis) -> Result<(), Refusal> {
    if let Some(foreign) = analysis.foreign_basic() {
        let location = analysis.locate(foreign.range);
        return Err(Refusal(vec![Remark { message: foreign.message, location }]));
    }
    let dialect = analysis.parse().options().dialect();
    let is_lenient = dialect.checks_lines_as_they_run();
    if let Some(error) = analysis.load_error() {
        let faults =
            error.faults().iter().filter(|fault| !is_lenient || is_past_limit(fault.kind()));
        let reasons: Vec<_> = faults
            .map(|it| Remark { message: it.to_string(), location: it.location().cloned() })
            .collect();
        if !reasons.is_empty() {
            return Err(Refusal(reasons));
        }
    }
    if is_lenient || analysis.lines().all(|line| line.is_in_program() || line.label().is_none()) {
        return Ok(());
    }
    let mut seen = HashSet::new();
    let lost = |line: SourceLine| {
        let label = line.label()?;
        let message = match (seen.insert(label), line.tree().statements().next()) {
            (_, None) => format!(
                "the bare number {label} would be lost, and deletes any line {label} above it: remove it"
            ),
            (false, _) => format!(
                "line {label} is repeated, so the earlier one would be lost: renumber or remove one"
            ),
            (true, _) => return None,
        };
        Some((message, Some(line.range())))
    };
    Err(Refusal(remarks(analysis, analysis.lines().filter_map(lost))))
}

fn is_past_limit(kind: FaultKind) -> bool {
    matches!(
        kind,
        FaultKind::Syntax(SyntaxErrorKind::LineTooLong | SyntaxErrorKind::ProgramTooLarge)
    )
}

fn reading_warning(analysis: &Analysis, reading: &SelfReading) -> Remark {
    let message = match reading.is_certain() {
        true => {
            "this program can read its own text, so the lines that it reads keep their spelling"
        }
        false => {
            "this program can read its own text if this address points there; then check that it still works"
        }
    };
    Remark { message: message.into(), location: analysis.locate(reading.range()) }
}

/// Warns if renumbering leaves no room for implied labels. A Walker file does not say whether it is
/// run with `-n implied`.
fn lost_room(analysis: &Analysis, renumbered: &str) -> Option<Remark> {
    let (language, options) = (analysis.parse().language(), analysis.parse().options());
    let implied = language.with_options(options.with_label_mode(LabelMode::Implied)).ok()?;
    let loads = |text| Analysis::new(text, &implied).load_error().is_none();
    let has_gaps = !options.dialect().sorts_lines()
        && analysis.lines().any(|it| it.label().is_none() && !it.is_blank());
    (has_gaps && !loads(renumbered) && loads(analysis.parse().text())).then(|| Remark {
        message: "the new labels leave no room for implied ones; if this runs with -n implied, renumber it with that too".into(),
        location: None,
    })
}
