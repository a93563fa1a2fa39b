//! Slips that pass only because the guess fell on a dialect that accepts them.

use super::{Code, Context, Report};
use crate::{
    analysis::{Edit, SourceLine, apply_edits},
    base::kind::SyntaxKind,
    syntax::{TextRange, ast::AstNode, lexer},
};

pub(super) fn check(context: Context, report: &mut Report) {
    if context.listing.rules().grammar.strings.may_stay_open {
        unclosed_strings(context, report);
    }
    if !context.analysis.dialect().sorts_lines() && context.analysis.loads() {
        unsorted_labels(context, report);
    }
}

/// `10 PRINT "HI` is guessed as Palo Alto, only because Toy needs the closing quote.
fn unclosed_strings(Context { analysis, listing, .. }: Context, report: &mut Report) {
    let (grammar, text) = (&listing.rules().grammar, analysis.parse.text());
    let unclosed = |line: SourceLine| {
        let code = line.text().trim_end_matches(lexer::is_blank);
        let quotes = code.matches(grammar.strings.quotes).count();
        (quotes % 2 == 1 && !line.is_faulty() && !line.is_misread()).then_some(())?;
        let tree = line.tree();
        let strings =
            tree.syntax().descendants().filter(|it| it.kind() == SyntaxKind::StringLiteral);
        let range = strings.last()?.text_range();
        let written = &line.text()[range];
        let is_open = written.starts_with(grammar.strings.quotes)
            && lexer::closed_string(written, grammar).is_none();
        is_open.then(|| analysis.absolute(line.index, range))
    };
    let strings: Vec<_> = analysis.lines().filter_map(unclosed).collect();
    if strings.is_empty() {
        return;
    }
    let close = |&it: &TextRange| Edit::new(TextRange::empty(it.end()), &text[it][..1]);
    let closed = apply_edits(text, &strings.iter().map(close).collect::<Vec<_>>());
    let (guess, otherwise) = (analysis.dialect(), analysis.language().guess_dialect(&closed));
    for range in strings.into_iter().filter(|_| otherwise != guess) {
        report.add(Code::UnclosedString, range, || {
            format!("this string has no closing quote, and only for that the file is read as {guess}, not {otherwise}: add the quote, or name the dialect")
        });
    }
}

/// Walker runs lines in the order of the file. Someone who numbers every line, and types line 15
/// last, expects the lines to be sorted.
fn unsorted_labels(Context { analysis, .. }: Context, report: &mut Report) {
    let written = || analysis.lines().filter(|it| it.is_in_program() && !it.is_blank());
    let is_comment = |line: SourceLine| analysis.lines[line.index].is_comment();
    if !written().all(|it| it.label().is_some() || is_comment(it)) {
        return;
    }
    let mut previous = 0;
    for (line, label) in written().filter_map(|it| Some((it.index, it.label()?))) {
        if label < previous {
            report.add(Code::LabelOutOfOrder, analysis.label_range(line), || {
                let dialect = analysis.dialect();
                format!("{dialect} does not sort lines, so line {label} runs after line {previous}: move it, or name the dialect")
            });
        }
        previous = label;
    }
}
