//! Crunches a text, and reports on the result.

use std::collections::BTreeSet;

use tinybasic_core::{
    Dialect, Language,
    analysis::{Analysis, Code, Crunching},
};

use crate::{Formatted, Refusal, Remark, remark::remarks};

/// The shortest form of a text, as [`Analysis::crunch`] gives it, with the input's line ends.
///
/// The last note gives the bytes before and after, and says whether the result fits the original
/// machine. A warning names the dialect, if a guess at the result would be wrong.
///
/// ```
/// use tinybasic_core::{Dialect, analysis::Crunching};
///
/// let text = "0010 REM SQUARE\n0020 LET A=7\n0030 PRINT A*A\n";
/// let crunched = tinybasic_fmt::crunch(text, Dialect::Toy, &Crunching::default())?;
/// assert_eq!(crunched.text, "20A=7\n30;A*A\n");
/// # Ok::<(), tinybasic_fmt::Refusal>(())
/// ```
///
/// # Errors
///
/// As [`Analysis::crunch`].
pub fn crunch(
    text: &str,
    language: impl Into<Language>,
    request: &Crunching,
) -> Result<Formatted, Refusal> {
    let before = Analysis::new(text, language);
    let (language, dialect) = (before.parse().language(), before.parse().options().dialect());
    let crunched = before.crunch(request).map_err(|refusal| {
        let obstacles = refusal.obstacles().iter();
        Refusal(remarks(&before, obstacles.map(|it| (format!("cannot crunch: {it}"), it.range))))
    })?;
    let after = Analysis::new(&crunched.text, language);
    let about_whole = |message| Remark { message, location: None };
    let mut notes = remarks(&before, crunched.notes.into_iter().map(|it| (it.message, it.range)));
    notes.push(about_whole(sizes(&before, &after, dialect)));

    let guess = language.guess_dialect(&crunched.text);
    let warning = (guess != dialect).then(|| {
        about_whole(format!(
            "the result would be guessed as {guess}, so it needs --dialect {dialect}"
        ))
    });
    let ending = before.lines().map(|it| it.ending()).find(|it| !it.is_empty()).unwrap_or("\n");
    Ok(Formatted {
        text: crunched.text.replace('\n', ending),
        warnings: warning.into_iter().collect(),
        notes,
    })
}

fn sizes(before: &Analysis, after: &Analysis, dialect: Dialect) -> String {
    let (old, new) = (before.stored_bytes(), after.stored_bytes());
    let odd_characters =
        after.diagnostics().into_iter().filter(|it| it.code == Code::UntypableCharacter);
    let untypable = after.lines().filter(|it| !dialect.takes_line(it.text())).map(|it| it.range());
    let line_of = |range| after.locate(range)?.line;
    let untypable = untypable.chain(odd_characters.map(|it| it.range)).filter_map(line_of);
    let untypable = untypable.collect::<BTreeSet<_>>().len();
    let verdict = match dialect.program_bytes() {
        Some(room) if new > room => {
            format!("it does not fit the original machine, which has {room}")
        }
        Some(room) if new.saturating_add(after.array_bytes()) > room => format!(
            "with its arrays' {} bytes, it does not fit the original machine, which has {room}",
            after.array_bytes()
        ),
        _ if untypable > 0 => {
            format!(
                "it does not fit the original machine, since {untypable} of its lines cannot be typed there"
            )
        }
        Some(room) => format!("it fits the original machine, which has {room}"),
        None => format!("{dialect} sets no size for it to fit"),
    };
    format!("{old} bytes before, and {new} after; {verdict}")
}
