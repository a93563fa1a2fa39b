//! Recognises symbols from other BASICs, such as `?` for PRINT, and stray control characters.

use super::{Advice, ErrorSite, advise, having, meaning, replace, with_rules};
use crate::{
    base::{
        kind::SyntaxKind::{
            self, At, Equal, Greater, GreaterEqual, InputKw, LessEqual, NotEqual, PrintKw, RemKw,
            Semicolon,
        },
        syntax_error::SyntaxError,
        syntax_error::SyntaxErrorKind::{
            ExpectedClosingParenthesis, ExpectedPrintItem, ExpectedRelation, ExpectedStatement,
            ExpectedValue, LabelMissing, TrailingText, UnclosedString,
        },
    },
    spec::{
        builtin::Builtin,
        dialect::in_words,
        rules::{Grammar, PrintSeparators, Rules},
    },
    syntax::{lexer, scan_line},
};

/// Recognises a Ctrl-Z or a terminal's colour code in pasted text.
pub(super) fn control_code(site: &ErrorSite) -> Option<Advice> {
    let offset =
        site.rest.find(['\u{1a}', '\u{1b}']).filter(|&it| !site.rest[..it].contains('"'))?;
    let (code, start) = (&site.rest[offset..], site.at() + offset);
    if code.starts_with('\u{1a}') {
        let words = "there is a Ctrl-Z here, which ends a file in CP/M and DOS; remove it, and any leftovers after it";
        return replace(words, start, 1, "");
    }
    let last = code.strip_prefix("\u{1b}[")?.find(|it: char| it.is_ascii_alphabetic())?;
    let words =
        "there is a terminal's colour code here; remove it, or copy the listing as plain text";
    replace(words, start, last + 3, "")
}

/// The offset of the `'` or `//` at which a line's error is, if that starts a comment.
pub(crate) fn comment_start(error: SyntaxError, line: &str) -> Option<usize> {
    let (head, rest) = line.split_at_checked(error.range.start().into())?;
    // The first slash of `A=1 // why` was read as a division.
    if head.ends_with('/') && rest.starts_with('/') {
        return Some(head.len() - 1);
    }
    let is_string = matches!(error.kind, UnclosedString | ExpectedPrintItem);
    (rest.starts_with("//") || (rest.starts_with('\'') && !is_string)).then_some(head.len())
}

/// Whether a PRINT's or an INPUT's error is in text that only ends in a quote: `PRINT HI THERE"`.
pub(super) fn lacks_opening_quote(error: SyntaxError, line: &str) -> bool {
    let Some((head, rest)) = line.split_at_checked(error.range.start().into()) else {
        return false;
    };
    let ends_item = |after: &str| {
        let after = after.trim_start_matches(lexer::is_blank);
        after.is_empty() || after.starts_with([';', ',', ':'])
    };
    matches!(error.within, PrintKw | InputKw)
        && !lexer::has_odd_quotes(head)
        && lexer::has_odd_quotes(rest)
        && rest.split_once('"').is_some_and(|it| ends_item(it.1))
}

/// Recognises `PRINT HI THERE"`.
pub(super) fn opening_quote(site: &ErrorSite) -> Option<Advice> {
    lacks_opening_quote(site.error, site.line).then_some(())?;
    let head = site.line[..site.at()].to_ascii_uppercase();
    let keywords = site.grammar.statements.iter().filter(|it| it.kind == site.error.within);
    let after_keyword =
        keywords.filter_map(|it| Some(head.rfind(it.spelling)? + it.spelling.len()));
    let item = after_keyword.chain(head.rfind([';', ',']).map(|it| it + 1)).max();
    let start = item.map_or(site.word_start, |it| it + lexer::blanks(&site.line[it..]));
    // In `PRINT "`, the quote opens a string.
    (!site.line[start..].starts_with('"')).then_some(())?;
    replace("this text ends in a quote, but lacks its opening quote; add that", start, 0, "\"")
}

/// Recognises a comment such as `A=1 // why` or `' why`.
pub(super) fn comment(site: &ErrorSite) -> Option<Advice> {
    let start = comment_start(site.error, site.line).unwrap_or(site.at());
    let (text, is_alone) = (&site.line[start..], site.starts_statement(start));
    let mark = match ["//", "'", "#"].into_iter().find(|it| text.starts_with(it)) {
        Some("#") if !is_alone || text.starts_with("#!") => return None,
        Some("'") if site.error.kind == ExpectedPrintItem && text[1..].contains('\'') => {
            return advise("a string takes double quotes, as in \"TEXT\"");
        }
        Some("'") if site.error.kind == UnclosedString => return None,
        None if site.word == "REM" && !is_alone && site.error.kind == TrailingText => "REM",
        mark => mark?,
    };
    let dialect = site.dialect;
    match site.keyword(RemKw) {
        None => advise(format!("`{mark}` starts a comment, and {dialect} has none; remove it")),
        Some(rem)
            if (is_alone || site.grammar.lines.free_comments)
                && site.error.kind != LabelMissing =>
        {
            let words = format!("`{mark}` starts a comment in other BASICs; write {rem}");
            let blank = if text[mark.len()..].starts_with(lexer::is_blank) { "" } else { " " };
            replace(words, start, mark.len(), &(rem + blank))
        }
        Some(rem) => advise(format!(
            "`{mark}` starts a comment here in other BASICs; write {rem} on a numbered line of its own"
        )),
    }
}

/// Recognises a blank after an unmatched quote, which MINOL keeps: `"NOTE:PR 1`.
pub(super) fn kept_blank(site: &ErrorSite) -> Option<Advice> {
    (site.grammar.spacing.dropped && site.rest.starts_with(lexer::is_blank)).then_some(())?;
    advise("blanks are kept after a lone `\"`; close the remark, or leave them out")
}

/// Recognises `? A` for `PRINT A`.
pub(super) fn question_mark(site: &ErrorSite) -> Option<Advice> {
    let is_statement = site.rest.starts_with('?') && site.error.kind == ExpectedStatement;
    let print = site.keyword(PrintKw).filter(|_| is_statement)?;
    replace(
        format!("`?` stands for PRINT in other BASICs; write {print}"),
        site.at(),
        1,
        &(print + " "),
    )
}

/// Recognises `A=1.5` in a dialect that has only integers.
pub(super) fn decimal(site: &ErrorSite) -> Option<Advice> {
    let is_digit = |it: char| it.is_ascii_digit();
    let fraction = site.rest.strip_prefix('.')?;
    (fraction.starts_with(is_digit) || site.before.ends_with(is_digit)).then_some(())?;
    let has_fractions = |rules: &Rules| rules.execution.numbers.has_fractions();
    (!has_fractions(site.dialect.rules())).then_some(())?;
    advise(format!(
        "this is a decimal, as in {}, and here there are only whole numbers; scale it up, as in X*3/2 for X*1.5",
        with_rules(has_fractions)
    ))
}

/// Recognises a comparison spelt as in another dialect, such as `IF A#B` in Toy.
pub(super) fn comparison(site: &ErrorSite) -> Option<Advice> {
    const SPELLINGS: &[(&str, SyntaxKind)] = &[
        ("#", NotEqual),
        ("!=", NotEqual),
        ("><", NotEqual),
        ("<>", NotEqual),
        ("==", Equal),
        ("=>", GreaterEqual),
        ("=<", LessEqual),
        (">=", GreaterEqual),
        ("<=", LessEqual),
        (">", Greater),
    ];
    let is_due = match site.error.kind {
        ExpectedRelation | ExpectedValue | ExpectedClosingParenthesis => true,
        ExpectedStatement | TrailingText => site.grammar.operators.relations_are_values,
        _ => false,
    };
    let spells = |grammar: &Grammar, written| {
        grammar.operators.relations.iter().any(|it| it.name() == written)
    };
    // The parser may have taken the first character of `==` or `=>` as the whole operator.
    let starts = [Some(site.at()), site.at().checked_sub(1)].into_iter().flatten();
    starts.filter(|_| is_due).find_map(|start| {
        let text = site.line.get(start..)?;
        let &(written, kind) = SPELLINGS.iter().find(|it| text.starts_with(it.0))?;
        (!spells(site.grammar, written)).then_some(())?;
        let words = format!("`{written}` is a comparison in {}", having(|it| spells(it, written)));
        match site.keyword(kind) {
            Some(own) => replace(format!("{words}; write `{own}`"), start, written.len(), &own),
            None => advise(format!(
                "{} has no `{written}`; turn the test round to use `<`",
                site.dialect
            )),
        }
    })
}

/// Recognises a statement separator that the dialect lacks, such as `A=1:B=2` in Pittman.
pub(super) fn separator(site: &ErrorSite) -> Option<Advice> {
    let mark = site.rest.chars().next().filter(|it| ":;\\".contains(*it))?;
    let is_between =
        site.error.kind == TrailingText || (mark == ':' && !site.starts_statement(site.at()));
    let separates =
        |grammar: &Grammar| grammar.lines.separator.is_some_and(|it| it.1.starts_with(mark));
    let words = format!("`{mark}` separates statements in {}", having(separates));
    match is_between.then_some(mark)? {
        ':' if site.grammar.print.bare_takes_semicolon && site.error.kind == ExpectedPrintItem => {
            let words = format!("a PRINT with no items takes `;` after it in {}", site.dialect);
            replace(words, site.at(), 1, ";")
        }
        _ if separates(site.grammar) => {
            let keyword =
                site.keyword(site.error.within).filter(|_| site.error.kind == TrailingText)?;
            advise(format!("{keyword} must end its line; put the rest on the next"))
        }
        ';' if site.error.within == PrintKw => {
            let words = format!("PRINT takes no `;` in {}; write `,`", site.dialect);
            let mut advice = replace(words, site.at(), 1, ",")?;
            // Tasty's `PRINT "HIT";A=5` may print a comparison, or go on to an assignment.
            if let Some((_, own)) = site.grammar.lines.separator
                && site.parses_with(site.at(), 1, own)
                && !site.rest[1..].trim_matches(lexer::is_blank).is_empty()
            {
                advice.words += &format!(" between items, or `{own}` between statements");
                advice.cures.push((advice.cures[0].0, own.into()));
            }
            Some(advice)
        }
        _ if let Some((_, own)) = site.grammar.lines.separator => {
            replace(format!("{words}; write `{own}`"), site.at(), 1, own)
        }
        _ => advise(words + "; put each statement on a line of its own"),
    }
}

/// Recognises `PRINT A;B` in a dialect where `;` ends the PRINT, as in Palo Alto.
pub(super) fn semicolon(site: &ErrorSite) -> Option<Advice> {
    let head = site.before.strip_suffix(';').filter(|_| !site.rest.is_empty())?;
    let ends_print = site.grammar.print.separators == PrintSeparators::CommasAndFinalSemicolon
        || site.grammar.lines.separator.is_some_and(|it| it.0 == Semicolon);
    let is_item =
        !site.rest.contains('=') && meaning(&site.word).is_none_or(|it| it.kind.is_function());
    (ends_print && is_item && scan_line(head, site.language).kinds.contains(PrintKw))
        .then_some(())?;
    replace(
        format!("`;` ends a PRINT in {}; write `,` between items", site.dialect),
        head.len(),
        1,
        ",",
    )
}

/// Recognises `A%`, `A MOD B` or `A^2` in a dialect that lacks them.
pub(super) fn operator(site: &ErrorSite) -> Option<Advice> {
    let end = site.word_start + site.word.len();
    let starts_operand = |it: char| it.is_ascii_alphanumeric() || it == '(';
    let after_mark = site.line[end..].strip_prefix('%').filter(|_| !site.word.is_empty());
    match site.word.as_str() {
        _ if after_mark.is_some_and(|it| !it.trim_start().starts_with(starts_operand)) => {
            let words = "`%` marks a whole number in other BASICs, and all are here; leave it out";
            replace(words, end, 1, "")
        }
        _ if site.rest.starts_with('%') => {
            advise("there is no `%`; for the remainder of A by B, write A-A/B*B")
        }
        word if site.has_word(word) => None,
        "MOD" => advise("there is no MOD; for the remainder of A by B, write A-A/B*B"),
        _ if site.rest.starts_with('^') && !site.grammar.operators.power => {
            advise("there is no `^`; multiply, as in A*A")
        }
        _ => None,
    }
}

/// Recognises another dialect's array, such as `@(1)` in Toy or `B(1)` in Palo Alto.
pub(super) fn array(site: &ErrorSite) -> Option<Advice> {
    let has_at = |grammar: &Grammar| {
        grammar.implicit_array.is_some_and(|it| matches!(it.mark, Some((At, _))))
    };
    if let Some(cells) = site
        .grammar
        .implicit_array
        .filter(|_| site.word.len() == 1 && site.after_word().starts_with('('))
    {
        return advise(format!("{} has one array, which is written {}", site.dialect, cells.usage));
    }
    site.rest.strip_prefix('@')?.trim_start().starts_with('(').then_some(())?;
    let cure = match (site.grammar.arrays, site.grammar.implicit_array) {
        _ if has_at(site.grammar) || site.has_word("@") => return None,
        (Some(_), _) => "DIM an array with a letter for its name, and write A(1)".into(),
        (_, Some(cells)) => format!("write {}", cells.usage),
        _ => format!("{} has no arrays, so use a variable for each element", site.dialect),
    };
    advise(format!("`@()` is the array of {}; {cure}", having(has_at)))
}

/// Recognises an unsupported use of a string variable, such as `N$="HI"`.
pub(super) fn string_variable(site: &ErrorSite) -> Option<Advice> {
    let end = site.word_start + site.word.len();
    (!site.word.is_empty() && site.line[end..].starts_with('$')).then_some(())?;
    let name = &site.word;
    if site.grammar.strings.variables.is_some() {
        let own = site.grammar.statements.iter().map(|it| it.spelling);
        let own = in_words(own.filter(|it| Builtin::is_string_variable(it)), "and");
        return advise(format!(
            "the only strings are {own}, which can be assigned, read and printed, but not compared or joined"
        ));
    }
    advise(format!(
        "{name}$ is a string variable, and here variables hold only numbers; put text in the statement that prints it, or use A$ or B$ in {}",
        having(|it| it.strings.variables.is_some())
    ))
}
