//! Puts lines in their order and their standard spelling.

use tinybasic_core::{
    Dialect,
    analysis::{Analysis, SourceLine},
    syntax::{TextRange, canonical_label, canonical_statements},
};

/// Formats the lines that touch `range`, or all of them, except those to `keep`.
pub(crate) fn lay_out(
    analysis: &Analysis,
    range: Option<TextRange>,
    keep: impl Fn(SourceLine) -> bool,
) -> String {
    let (text, dialect) = (analysis.parse().text(), analysis.parse().options().dialect());
    let written: Vec<_> = analysis.lines().collect();
    let (Some(first), Some(last)) = (written.first(), written.last()) else {
        return text.to_owned();
    };
    // In a text that does not load, where an unnumbered line stands may be the very mistake.
    let sorts = range.is_none() && dialect.sorts_lines() && analysis.load_error().is_none();
    let ordered = if sorts { sorted(&written) } else { written.clone() };
    let widest =
        written.iter().filter(|_| !dialect.sorts_lines()).filter_map(|line| line.label()).max();
    let label_width = widest.map_or(0, |label| label.to_string().len());

    let mut result = String::with_capacity(text.len() + text.len() / 2);
    result += &text[..first.range().start().into()];
    let mut follows_blank = false;
    // Line ends stay where they were, so the last line has one only if it had one before.
    for (&line, place) in ordered.iter().zip(&written) {
        let is_chosen = range.is_none_or(|range| line.range().intersect(range).is_some());
        if is_chosen && line.is_blank() && follows_blank {
            continue;
        }
        follows_blank = line.is_blank();
        if is_chosen && !keep(line) {
            write_line(line, dialect, label_width, &mut result);
        } else {
            result += line.text();
        }
        // An empty line's LF would merge with a CR before it.
        result +=
            if result.ends_with('\r') && place.ending() == "\n" { "\r" } else { place.ending() };
    }
    result + &text[usize::from(last.range().end()) + last.ending().len()..]
}

/// In the order of their labels. A line with none moves with the labelled line after it.
fn sorted<'a>(written: &[SourceLine<'a>]) -> Vec<SourceLine<'a>> {
    // Repeated and bare numbers act where they stand, often to hide a comment.
    if written.iter().any(|line| line.label().is_some() && !line.is_in_program()) {
        return written.to_vec();
    }
    let header = written.iter().take_while(|line| line.label().is_none()).count();
    let mut groups: Vec<_> =
        written[header..].split_inclusive(|line| line.label().is_some()).collect();
    groups.sort_by_key(|group| {
        group.last().and_then(|line| line.label()).map_or(u32::MAX, u32::from)
    });
    [&written[..header]].into_iter().chain(groups).flatten().copied().collect()
}

fn write_line(line: SourceLine, dialect: Dialect, label_width: usize, result: &mut String) {
    let tree = line.tree();
    if line.is_blank() {
        return;
    }
    // Where lines run as written, label 0 is the same as none.
    let has_bad_label = dialect.sorts_lines() && line.label().is_none();
    if line.is_faulty() || has_bad_label || tree.is_directive() {
        return result.push_str(line.text());
    }
    let label = line.label().map(u32::from).or_else(|| tree.label().map(|it| it.value()));
    let label = label.map(|it| canonical_label(it, dialect)).unwrap_or_default();
    let statements = canonical_statements(&tree, dialect);
    result.extend(std::iter::repeat_n(' ', label_width.saturating_sub(label.len())));
    *result += &label;
    if !statements.is_empty() && label_width + label.len() > 0 {
        result.push(' ');
    }
    *result += &statements;
}
