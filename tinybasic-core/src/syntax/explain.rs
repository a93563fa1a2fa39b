//! Turns a syntax error into advice: what to type instead, or which dialects would accept the line.

use super::{
    TextRange,
    constructs::{intended_keywords, missing_feature, recognise},
};
use crate::{
    base::{
        fault::Fault,
        kind::SyntaxKind,
        limits,
        syntax_error::{
            SyntaxError,
            SyntaxErrorKind::{
                BadArraySize, ExpectedJump, ExpectedRelation, ExpectedThen, LabelMissing,
                LabelOutOfOrder, LabelOutOfRange, LineTooLong, NumberTooLarge, ProgramTooLarge,
                TooComplex, UnclosedString, WrongArgumentCount,
            },
        },
    },
    spec::{
        dialect::{Dialect, in_words},
        language::Language,
    },
};

/// Characters that word processors substitute, each group with its name and the ASCII character
/// that was meant.
const TYPOGRAPHY: &[(&[char], &str, char)] = &[
    (&['\u{201c}', '\u{201d}', '\u{201e}'], "a curly quote", '"'),
    (&['\u{2018}', '\u{2019}'], "a curly quote", '"'),
    (&['\u{2212}', '\u{2013}', '\u{2014}', '\u{2010}', '\u{2011}'], "a typographic minus", '-'),
    (&['\u{d7}'], "a multiplication sign", '*'),
    (&['\u{f7}'], "a division sign", '/'),
];

/// A syntax error's message in plain English, and the range to highlight.
pub(crate) struct Explanation {
    pub(crate) message: String,
    /// The text to mark: the cause if that is known, or else where the parser stopped.
    pub(crate) range: TextRange,
}

impl Explanation {
    /// Sets a fault's message and highlighted range from this explanation.
    pub(crate) fn attach_to(self, fault: Fault) -> Fault {
        fault.explained(self.message).marking(self.range)
    }
}

/// Explains an error in `line`. `alternatives` are the dialects that would take the whole program.
pub(crate) fn explain(
    error: SyntaxError,
    line: &str,
    language: &Language,
    alternatives: &[Dialect],
) -> Explanation {
    let others = in_words(alternatives.iter().map(|it| it.name()), "and");
    let others = (!others.is_empty()).then(|| {
        format!("the program is valid in {others}, but not in {}", language.options.dialect())
    });
    // If the dialect lacks the feature altogether, what the parser expected is irrelevant.
    if let Some((range, cause)) = missing_feature(error, line, language) {
        let message = [cause].into_iter().chain(others).collect::<Vec<_>>().join("; ");
        return Explanation { message, range };
    }
    let advice = match (advice(error, line, language), others) {
        (Some(question), Some(others)) if question.ends_with('?') => {
            Some(format!("{question} ({others})"))
        }
        (Some(advice), Some(others)) => Some(format!("{advice}; {others}")),
        (advice, others) => advice.or(others),
    };
    let headline = headline(error, language);
    let message = advice.map_or(headline.clone(), |advice| format!("{headline}: {advice}"));
    Explanation { message, range: error.range }
}

/// The main message for an error, adapted to the dialect's own operators and limits.
fn headline(error: SyntaxError, language: &Language) -> String {
    use SyntaxKind::{
        Equal, Greater, GreaterEqual, Less, LessEqual, ListKw, NotEqual, RunKw, ThenKw,
    };
    let rules = language.options.dialect().rules();
    let grammar = &rules.grammar;
    match error.kind {
        ExpectedRelation => {
            let kinds = [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual];
            let own: Vec<_> = kinds.into_iter().filter_map(|it| grammar.canonical(it)).collect();
            format!("expected a comparison: {}", in_words(own.iter().map(String::as_str), "or"))
        }
        ExpectedThen
            if let Some(then) = grammar.builtin(ThenKw).filter(|it| !it.is_alphabetic()) =>
        {
            format!("expected `{}` between the test and its statement", then.spelling)
        }
        NumberTooLarge
            if rules.execution.numbers.has_fractions()
                && !matches!(error.within, ListKw | RunKw) =>
        {
            rules.execution.numbers.too_large()
        }
        ExpectedJump if grammar.selector.is_some() => "expected GOTO or GOSUB".into(),
        NumberTooLarge if !grammar.literals.has_lowest => {
            format!("this number is above {}", grammar.literals.largest)
        }
        kind => kind.to_string(),
    }
}

fn advice(error: SyntaxError, line: &str, language: &Language) -> Option<String> {
    let (options, dialect) = (language.options, language.options.dialect());
    match error.kind {
        LabelOutOfRange => {
            let lowest = dialect.rules().labels.lowest();
            return Some(format!("use {lowest} to {}", options.highest_label));
        }
        LineTooLong => return Some(format!("the limit is {} bytes", limits::LINE_BYTES)),
        ProgramTooLarge => return Some(size_limits()),
        BadArraySize => {
            return Some(format!("use 1 to {}", dialect.rules().grammar.arrays?.constant_size?));
        }
        LabelOutOfOrder | TooComplex | WrongArgumentCount(_) => return None,
        _ => {}
    }
    let misspelt = || {
        let (_, keywords) = intended_keywords(error, line, language)?;
        let keywords = in_words(keywords.iter().map(String::as_str), "or");
        (error.kind != LabelMissing).then(|| format!("did you mean {keywords}?"))
    };
    let construct = recognise(error, line, language).map(|advice| advice.words);
    construct.or_else(|| odd_character(error, line)).or_else(misspelt)
}

pub(crate) fn size_limits() -> String {
    format!(
        "the limits are {} MiB and {} lines",
        limits::PROGRAM_BYTES >> 20,
        limits::PROGRAM_LINES
    )
}

fn odd_character(error: SyntaxError, line: &str) -> Option<String> {
    let mut blamed = line.get(std::ops::Range::<usize>::from(error.range))?.chars();
    let odd = match error.kind {
        UnclosedString => blamed.rfind(|&it| plain_character(it) == Some('"'))?,
        _ => blamed.next().filter(|it| !it.is_ascii_graphic())?,
    };
    Some(match TYPOGRAPHY.iter().find(|it| it.0.contains(&odd)) {
        Some((_, name, plain)) => format!("{odd} is {name}; type {plain} instead"),
        None => format!("the character U+{:04X} has no meaning here", u32::from(odd)),
    })
}

/// The ASCII equivalent of a typographic character, such as `"` for a curly quote.
pub(crate) fn plain_character(character: char) -> Option<char> {
    TYPOGRAPHY.iter().find(|it| it.0.contains(&character)).map(|it| it.2)
}
