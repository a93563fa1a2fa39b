//! Finds the features of larger BASICs in a faulty line: ELSE, WHILE, `MID$` and the like.
//!
//! Such a feature is the real cause of the error, wherever the parser stopped. Toy stops at the
//! first PRINT of `IF A<2 THEN PRINT 1 ELSE PRINT 2`, but no dialect would get past the ELSE.

use super::signs::lacks_opening_quote;
use crate::{
    base::syntax_error::{
        SyntaxError,
        SyntaxErrorKind::{
            LabelMissing, LabelOutOfOrder, LabelOutOfRange, LineTooLong, ProgramTooLarge,
            TooComplex, UnclosedString, WrongArgumentCount,
        },
    },
    spec::{language::Language, rules::Grammar},
    syntax::{TextRange, lexer, text_range},
};

pub(crate) const NO_ELSE: &str =
    "there is no ELSE; write a second IF with the opposite test, or jump past the other case";

/// A bound on the work for one line: each word tried scans the rest of the line, which may be 64 KB
/// long.
const MOST_WORDS_TRIED: usize = 100;

/// Words that start a statement in larger BASICs, and what to write instead.
const STATEMENTS: &[(&[&str], &str)] = &[
    (&["WHILE", "REPEAT"], "leave the loop with an IF, and end it with a GOTO back to that IF"),
    (&["WEND", "LOOP"], "end the loop with a GOTO back to its test"),
    (&["ENDIF", "END IF"], "an IF ends with its line, so jump past the lines that it should skip"),
    (&["SELECT", "CASE"], "write an IF for each case"),
    (&["DEF", "SUB", "FUNCTION"], "write a subroutine, and call it with GOSUB"),
    (&["EXIT"], "leave with a GOTO"),
    (&["SWAP"], "exchange the values through a third variable"),
    (&["CONST"], "use a variable"),
    (&["LPRINT", "WRITE"], "use PRINT"),
    (&["BEEP", "COLOR", "HOME", "LOCATE", "POKE", "SLEEP", "SOUND"], "leave the statement out"),
];

const NUMBER_FUNCTIONS: &[&str] =
    &["ATN", "COS", "EXP", "FIX", "LOG", "PEEK", "SIN", "SPC", "SQR", "SQRT", "TAN"];

const STRING_FUNCTIONS: &[&str] =
    &["ASC", "CHR$", "INKEY$", "INSTR", "LEFT$", "LEN", "MID$", "RIGHT$", "STR$", "STRING$", "VAL"];

/// Finds the first unsupported feature at or after the error. Returns its range in `line`, and a
/// message.
pub(crate) fn missing_feature(
    error: SyntaxError,
    line: &str,
    language: &Language,
) -> Option<(TextRange, String)> {
    let is_about_limits = matches!(
        error.kind,
        LabelMissing
            | LabelOutOfOrder
            | LabelOutOfRange
            | LineTooLong
            | ProgramTooLarge
            | TooComplex
            | UnclosedString
            | WrongArgumentCount(_)
    );
    if is_about_limits || lacks_opening_quote(error, line) {
        return None;
    }
    let grammar = &language.options.dialect().rules().grammar;
    let code = code_in_capitals(line);
    let is_own = |word: &str| language.builtins().any(|it| it.spelling == word);
    // The parser may have read the start of a word, such as the END of ENDIF.
    let unread = words(&code).filter(|it| it.0 + it.1.len() + 1 >= error.range.start().into());
    unread.take(MOST_WORDS_TRIED).filter(|it| !is_own(it.1) || it.1 == "END").find_map(
        |(start, word)| {
            let (before, after) =
                (code[..start].trim_end(), code[start + word.len()..].trim_start());
            let (word, length) = match word {
                "END" if after.trim_end() == "IF" => ("END IF", code.trim_end().len() - start),
                _ => (word, word.len()),
            };
            Some((text_range(start, start + length), advice(word, before, after, grammar)?))
        },
    )
}

/// The message for `word`, if it is an unsupported feature in this context. `before` and `after`
/// are the rest of its line.
fn advice(word: &str, before: &str, after: &str, grammar: &Grammar) -> Option<String> {
    let starts_statement =
        before.trim_start_matches(|it: char| !it.is_ascii_alphabetic()).is_empty()
            || before.ends_with(':')
            || before.ends_with("THEN");
    let is_assigned = after.starts_with('=');
    let is_called = after.starts_with('(') || word.ends_with('$');
    let is_in_test = before.contains(['=', '<', '>']) || before.contains("IF");
    let instead = || STATEMENTS.iter().find(|it| it.0.contains(&word)).map(|it| it.1);
    Some(match word {
        "ELSE" | "ELSEIF" => NO_ELSE.into(),
        "AND" | "OR" if is_in_test && !starts_statement => no_logic(word, grammar),
        _ if starts_statement && !is_assigned => format!("there is no {word}; {}", instead()?),
        _ if is_called && NUMBER_FUNCTIONS.contains(&word) => {
            let own: Vec<_> = grammar.functions.iter().map(|it| it.name()).collect();
            match own.is_empty() {
                true => format!("there is no function {word}, nor any other"),
                false => format!("there is no function {word}, only {}", own.join(", ")),
            }
        }
        _ if is_called && STRING_FUNCTIONS.contains(&word) => {
            format!("there is no function {word}, nor any other for strings")
        }
        _ => return None,
    })
}

fn no_logic(word: &str, grammar: &Grammar) -> String {
    let instead = match (word, grammar.operators.relations_are_values) {
        ("AND", true) => "a comparison gives 1 or 0, so write (A>1)*(B>1)",
        (_, true) => "a comparison gives 1 or 0, so write (A>1)+(B>1)",
        ("AND", false) => "test each condition with an IF of its own",
        (_, false) => "write an IF for each condition",
    };
    format!("there is no {word}; {instead}")
}

/// The line up to any comment, in capitals, with blanks for strings. Offsets stay the same.
fn code_in_capitals(line: &str) -> String {
    let mut is_quoted = false;
    let blanked = line.bytes().map(|byte| {
        is_quoted ^= byte == b'"';
        if is_quoted || !byte.is_ascii_graphic() { ' ' } else { byte.to_ascii_uppercase().into() }
    });
    let mut code: String = blanked.collect();
    let remark = words(&code).find(|it| it.1 == "REM").map(|it| it.0);
    let comment = [remark, code.find('\''), code.find("//")].into_iter().flatten().min();
    code.truncate(comment.unwrap_or(code.len()));
    code
}

/// Each run of letters in ASCII `code`, with any `$` after it, and its offset.
fn words(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + code[end..].find(|it: char| it.is_ascii_alphabetic())?;
        end = start + lexer::word(&code[start..]);
        end += usize::from(code[end..].starts_with('$'));
        Some((start, &code[start..end]))
    })
}
