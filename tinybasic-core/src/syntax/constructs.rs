//! Recognises what other BASICs allow at the place of a syntax error, and says what to write here.

use super::{
    SyntaxError,
    SyntaxErrorKind::*,
    SyntaxKind::{self, *},
    TextRange, lexer, scan_line, text_range,
};
use crate::{
    Dialect, Language,
    dialect::in_words,
    rules::Grammar,
    word::{Row, Word},
};

/// The name of a construct and what to do about it.
pub(crate) struct Advice {
    pub(crate) words: String,
    /// A part of the line and what might replace it, if the cure is that simple.
    pub(crate) cure: Option<(TextRange, String)>,
}

/// Tried in order.
const RECOGNISERS: &[fn(&Site) -> Option<Advice>] = &[
    control_code,
    comment,
    host_word,
    kept_blank,
    input_prompt,
    question_mark,
    abbreviation,
    decimal,
    comparison,
    separator,
    semicolon,
    else_clause,
    then_clause,
    operator,
    array,
    string_variable,
    foreign_keyword,
    long_name,
];

pub(crate) fn recognise(error: SyntaxError, line: &str, language: &Language) -> Option<Advice> {
    let dialect = language.options.dialect();
    let (head, rest) = line.split_at_checked(error.range.start().into())?;
    let is_name_part = |it: char| it.is_ascii_alphanumeric() || it == '_';
    // A name starts with a letter, so digits before that are a label or a number.
    let name = &head[head.trim_end_matches(is_name_part).len()..];
    let start = head.len() - name.trim_start_matches(|it: char| !it.is_ascii_alphabetic()).len();
    let length = line[start..].find(|it| !is_name_part(it)).unwrap_or(line.len() - start);
    let site = Site {
        error,
        dialect,
        language,
        grammar: &dialect.rules().grammar,
        line,
        before: head.trim_end_matches(lexer::is_blank),
        rest,
        word_start: start,
        word: line[start..start + length].to_ascii_uppercase(),
    };
    // Of a line with no label, only how it starts can be judged.
    let count = if error.kind == LabelMissing { 2 } else { RECOGNISERS.len() };
    RECOGNISERS[..count].iter().find_map(|recogniser| recogniser(&site))
}

/// The place of an error.
struct Site<'a> {
    error: SyntaxError,
    dialect: Dialect,
    language: &'a Language,
    grammar: &'static Grammar,
    line: &'a str,
    /// The line up to the error, less the blanks before it, and the line from there on.
    before: &'a str,
    rest: &'a str,
    /// The word that the error is in or just after, in capitals. It may be empty.
    word_start: usize,
    word: String,
}

impl Site<'_> {
    fn at(&self) -> usize {
        self.line.len() - self.rest.len()
    }

    fn after_word(&self) -> &str {
        self.line[self.word_start + self.word.len()..].trim_start_matches(lexer::is_blank)
    }

    /// Whether nothing but a label or THEN stands before `offset`.
    fn starts_statement(&self, offset: usize) -> bool {
        let before = self.line[..offset].trim_end_matches(lexer::is_blank).to_ascii_uppercase();
        before.chars().all(|it| it.is_ascii_digit() || lexer::is_blank(it))
            || before.ends_with("THEN")
            || self.grammar.lines.separator.is_some_and(|it| before.ends_with(it.1))
    }

    fn keyword(&self, kind: SyntaxKind) -> Option<String> {
        self.grammar.canonical(kind)
    }

    fn has_word(&self, name: &str) -> bool {
        self.grammar.words().any(|it| it.spelling == name)
    }
}

/// Names those of our dialects that have a construct.
fn having(has: impl Fn(&Grammar) -> bool) -> String {
    let dialects = Dialect::ALL.iter().filter(|it| has(&it.rules().grammar));
    Some(in_words(dialects.map(|it| it.name()), "and"))
        .filter(|names| !names.is_empty())
        .unwrap_or("other BASICs".into())
}

fn advise(words: impl Into<String>) -> Option<Advice> {
    Some(Advice { words: words.into(), cure: None })
}

fn replace(words: impl Into<String>, start: usize, length: usize, new: &str) -> Option<Advice> {
    Some(Advice {
        words: words.into(),
        cure: Some((text_range(start, start + length), new.into())),
    })
}

fn control_code(site: &Site) -> Option<Advice> {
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

fn comment(site: &Site) -> Option<Advice> {
    // The first slash of `A=1 // why` was read as a division.
    let start = site.at() - usize::from(site.line[..site.at()].ends_with('/'));
    let start = if site.line[start..].starts_with("//") { start } else { site.at() };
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

/// One that stands where it cannot, or without its parentheses.
fn host_word(site: &Site) -> Option<Advice> {
    let word = site.language.host_words().iter().find(|it| it.name == site.word)?;
    let what = if word.is_function { "function" } else { "statement" };
    advise(format!("{0} is the host's {what}, which is written {0}{1}", word.name, word.usage))
}

fn kept_blank(site: &Site) -> Option<Advice> {
    (site.grammar.spacing.dropped && site.rest.starts_with(lexer::is_blank)).then_some(())?;
    advise("blanks are kept after a lone `\"`; close the remark, or leave them out")
}

fn input_prompt(site: &Site) -> Option<Advice> {
    let has_prompt = !site.grammar.asking.prompts
        && (site.rest.starts_with('"') || site.after_word().starts_with('"'));
    let [print, input] = [PrintKw, InputKw].map(|it| site.keyword(it));
    let (print, input) = print.zip(input).filter(|_| has_prompt && site.error.within == InputKw)?;
    advise(format!("{input} takes no prompt; {print} the text first, then {input} the variable"))
}

fn question_mark(site: &Site) -> Option<Advice> {
    let is_statement = site.rest.starts_with('?') && site.error.kind == ExpectedStatement;
    let print = site.keyword(PrintKw).filter(|_| is_statement)?;
    replace(
        format!("`?` stands for PRINT in other BASICs; write {print}"),
        site.at(),
        1,
        &(print + " "),
    )
}

fn abbreviation(site: &Site) -> Option<Advice> {
    /// Where a beginning fits several, the first is the usual meaning.
    const STATEMENTS: &[&str] = &[
        "PRINT", "GOTO", "GOSUB", "INPUT", "FOR", "NEXT", "RETURN", "LET", "END", "THEN", "STEP",
        "STOP",
    ];
    let starts = [site.word_start, site.at()].into_iter();
    starts.filter(|_| !site.grammar.spacing.abbreviations).find_map(|start| {
        let (short, rest) = site.line[start..].split_at(lexer::word(&site.line[start..]));
        let rest = rest.strip_prefix('.').filter(|_| !short.is_empty())?;
        let functions = if rest.starts_with('(') { &["RND", "ABS"][..] } else { &[] };
        let whole = functions
            .iter()
            .chain(STATEMENTS)
            .find(|it| it.starts_with(&short.to_ascii_uppercase()))?;
        let is_short_there =
            |it: &Grammar| it.spacing.abbreviations && it.words().any(|it| it.spelling == *whole);
        let words = format!("`{short}.` is short for {whole} in {}", having(is_short_there));
        match own_spelling(site, whole) {
            Some(own) => {
                replace(format!("{words}; write {own}"), start, short.len() + 1, &(own + " "))
            }
            None => advise(format!("{words}, and {} has no {whole}", site.dialect)),
        }
    })
}

fn decimal(site: &Site) -> Option<Advice> {
    let is_digit = |it: char| it.is_ascii_digit();
    let fraction = site.rest.strip_prefix('.')?;
    (fraction.starts_with(is_digit) || site.before.ends_with(is_digit)).then_some(())?;
    advise(
        "this is a decimal, and there are only whole numbers; scale it up, as in X*3/2 for X*1.5",
    )
}

fn comparison(site: &Site) -> Option<Advice> {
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
    // The first sign of a pair may have been read as the whole comparison.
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

fn separator(site: &Site) -> Option<Advice> {
    let mark = site.rest.chars().next().filter(|it| ":;\\".contains(*it))?;
    let is_between =
        site.error.kind == TrailingText || (mark == ':' && !site.starts_statement(site.at()));
    let separates =
        |grammar: &Grammar| grammar.lines.separator.is_some_and(|it| it.1.starts_with(mark));
    let words = format!("`{mark}` separates statements in {}", having(separates));
    match is_between.then_some(mark)? {
        _ if separates(site.grammar) => {
            let keyword =
                site.keyword(site.error.within).filter(|_| site.error.kind == TrailingText)?;
            advise(format!("{keyword} must end its line; put the rest on the next"))
        }
        ';' if site.error.within == PrintKw => {
            replace(format!("PRINT takes no `;` in {}; write `,`", site.dialect), site.at(), 1, ",")
        }
        _ if let Some((_, own)) = site.grammar.lines.separator => {
            replace(format!("{words}; write `{own}`"), site.at(), 1, own)
        }
        _ => advise(words + "; put each statement on a line of its own"),
    }
}

/// Between the items of a PRINT that it ends.
fn semicolon(site: &Site) -> Option<Advice> {
    let head = site.before.strip_suffix(';').filter(|_| !site.rest.is_empty())?;
    let ends_print = site.grammar.printing.may_end_in_semicolon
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

fn else_clause(site: &Site) -> Option<Advice> {
    let rest = site.rest.to_ascii_uppercase();
    // What follows THEN may stop the parser before it gets to the ELSE.
    let follows = matches!(site.error.kind, ExpectedLineNumber | ExpectedStatement)
        && rest.split('"').step_by(2).any(|it| it.contains("ELSE"));
    (follows || site.word.starts_with("ELSE") || rest.starts_with("ELSE")).then_some(())?;
    advise(
        "there is no ELSE; write a second IF with the opposite test, or jump past the other case",
    )
}

fn then_clause(site: &Site) -> Option<Advice> {
    let goto = lexer::keyword(site.rest, "GO TO", site.grammar.spacing);
    let target = |length: usize| site.rest[length..].trim_matches(lexer::is_blank);
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let is_guarded = site.line[..site.at()].to_ascii_uppercase().contains("IF");
    let goto = goto.filter(|&length| is_number(target(length)));
    match (site.grammar.then_takes_line, site.error.kind, goto) {
        (true, ExpectedLineNumber | ExpectedThen, Some(length)) if site.error.within == IfKw => {
            let words = format!(
                "IF jumps with THEN and a line number alone; write THEN {}",
                target(length)
            );
            let then = if site.error.kind == ExpectedThen { "THEN " } else { "" };
            replace(words, site.at(), length + lexer::blanks(&site.rest[length..]), then)
        }
        (true, ExpectedLineNumber, _) if site.error.within == IfKw && !site.rest.is_empty() => {
            advise("THEN takes only a line number; jump past the statement with the opposite test")
        }
        _ if site.keyword(ThenKw).is_none() && site.word.starts_with("THEN") => {
            advise(format!("{} has no THEN; leave it out", site.dialect))
        }
        (_, ExpectedStatement, _) if is_guarded && is_number(target(0)) => advise(format!(
            "a line number alone is no jump in {}; write GOTO {}",
            site.dialect,
            target(0)
        )),
        _ => None,
    }
}

fn operator(site: &Site) -> Option<Advice> {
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
        "AND" if !site.starts_statement(site.word_start) => {
            advise("there is no AND; test each condition with an IF of its own")
        }
        "OR" if !site.starts_statement(site.word_start) => {
            advise("there is no OR; write an IF for each condition")
        }
        _ if site.rest.starts_with('^') && !site.grammar.operators.power => {
            advise("there is no `^`; multiply, as in A*A")
        }
        _ => None,
    }
}

fn array(site: &Site) -> Option<Advice> {
    let has_at = |grammar: &Grammar| grammar.cells.is_some_and(|it| it.mark.is_some());
    if let Some(cells) =
        site.grammar.cells.filter(|_| site.word.len() == 1 && site.after_word().starts_with('('))
    {
        return advise(format!("{} has one array, which is written {}", site.dialect, cells.usage));
    }
    site.rest.strip_prefix('@')?.trim_start().starts_with('(').then_some(())?;
    let cure = match (site.grammar.arrays, site.grammar.cells) {
        _ if has_at(site.grammar) || site.has_word("@") => return None,
        (Some(_), _) => "DIM an array with a letter for its name, and write A(1)".into(),
        (_, Some(cells)) => format!("write {}", cells.usage),
        _ => format!("{} has no arrays, so use a variable for each element", site.dialect),
    };
    advise(format!("`@()` is the array of {}; {cure}", having(has_at)))
}

fn string_variable(site: &Site) -> Option<Advice> {
    let end = site.word_start + site.word.len();
    (!site.word.is_empty() && site.line[end..].starts_with('$')).then_some(())?;
    let name = &site.word;
    advise(format!(
        "{name}$ is a string variable, and variables hold only numbers; put text in the statement that prints it"
    ))
}

/// A keyword of one of our other dialects.
fn foreign_keyword(site: &Site) -> Option<Advice> {
    let (word, dialect) = (site.word.as_str(), site.dialect);
    if site.error.kind == UnknownStatement && word.len() == 1 && site.after_word().starts_with('=')
    {
        return advise(format!("{dialect} needs LET before an assignment"));
    }
    let is_function = meaning(word)?.kind.is_function();
    match own_spelling(site, word) {
        Some(own) if own == word || is_function => None,
        Some(own) => {
            let mark = if lexer::word(&own) == 0 { "`" } else { "" };
            replace(
                format!("{dialect} spells {word} as {mark}{own}{mark}"),
                site.word_start,
                word.len(),
                &own,
            )
        }
        None if word == "END"
            && let Some(stop) = site.keyword(StopKw) =>
        {
            replace(
                format!("{dialect} has no END; write {stop}"),
                site.word_start,
                word.len(),
                &stop,
            )
        }
        None => advise(format!("{dialect} has no {word}")),
    }
}

fn long_name(site: &Site) -> Option<Advice> {
    let (word, next) = (site.word.as_str(), site.after_word());
    let is_name = word.len() > 1 && word.starts_with(|it: char| it.is_ascii_alphabetic());
    let is_keyword = meaning(word).is_some();
    let is_operand = !site.starts_statement(site.word_start)
        && !site.grammar.statements.iter().any(|it| word.starts_with(it.spelling))
        && (site.word_start < site.at()
            || matches!(site.error.kind, ExpectedVariable | ExpectedValue | UnknownFunction));
    (is_name && !is_keyword && (is_operand || next.starts_with('='))).then_some(())?;
    if next.starts_with('(') && site.error.within != DimKw {
        return advise(format!(
            "{} has no function {word}, and a name is one letter",
            site.dialect
        ));
    }
    advise(format!("{word} is a long name; use one letter from A to Z"))
}

/// The word as the first of our dialects to have it knows it.
fn meaning(word: &str) -> Option<Row> {
    Dialect::ALL.iter().flat_map(|it| it.rules().grammar.words()).find(|it| it.name() == word)
}

fn own_spelling(site: &Site, word: &str) -> Option<String> {
    let kind = meaning(word)?.kind;
    let spelt_so = site.grammar.words().find(|it| it.name() == word && it.kind != kind);
    spelt_so.or_else(|| site.grammar.words().find(|it| it.is(kind, word))).map(Word::name)
}
