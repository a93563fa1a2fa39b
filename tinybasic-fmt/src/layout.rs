//! Puts lines in their order and their standard spelling.

use std::collections::HashSet;

use tinybasic_core::{
    Dialect,
    analysis::{Analysis, SourceLine},
    syntax::{TextRange, TextSize, ast::AstNode, canonical_label, canonical_statements},
};

/// The parts of a text that keep their original spelling.
#[derive(Default)]
pub(crate) struct Kept {
    /// The start offset of each kept line.
    lines: HashSet<TextSize>,
    /// Whether every label keeps its spelling.
    pub(crate) labels: bool,
}

impl Kept {
    pub(crate) fn add(&mut self, line: SourceLine) {
        self.lines.insert(line.range().start());
    }

    pub(crate) fn has(&self, line: SourceLine) -> bool {
        self.lines.contains(&line.range().start())
    }
}

/// Formats the lines that touch `range`, or all of them.
pub(crate) fn lay_out(analysis: &Analysis, range: Option<TextRange>, kept: &Kept) -> String {
    let (text, dialect) = (analysis.parse().text(), analysis.parse().options().dialect());
    let written: Vec<_> = analysis.lines().collect();
    let (Some(first), Some(last)) = (written.first(), written.last()) else {
        return text.to_owned();
    };
    let ordered = in_order(analysis, range);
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
        if is_chosen && !kept.has(line) {
            write_line(line, dialect, label_width, kept.labels, &mut result);
        } else {
            result += line.text();
        }
        // An empty line's LF would merge with a CR before it.
        result +=
            if result.ends_with('\r') && place.ending() == "\n" { "\r" } else { place.ending() };
    }
    result + &text[usize::from(last.range().end()) + last.ending().len()..]
}

/// The lines in output order.
pub(crate) fn in_order(analysis: &Analysis, range: Option<TextRange>) -> Vec<SourceLine<'_>> {
    let written: Vec<_> = analysis.lines().collect();
    // Do not sort a text that fails to load: the position of an unnumbered line may be the mistake.
    let sorts = range.is_none()
        && analysis.parse().options().dialect().sorts_lines()
        && analysis.load_error().is_none();
    if sorts { sorted(&written) } else { written }
}

/// Sorts lines by label. An unlabelled line moves with the next labelled line.
fn sorted<'a>(written: &[SourceLine<'a>]) -> Vec<SourceLine<'a>> {
    // Repeated and bare labels depend on their position, so such a text is not sorted.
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

/// One line as it would be formatted on its own.
pub(crate) fn tidy_line(line: SourceLine, dialect: Dialect) -> String {
    let mut text = String::new();
    write_line(line, dialect, 0, false, &mut text);
    text
}

fn write_line(
    line: SourceLine,
    dialect: Dialect,
    label_width: usize,
    keeps_label: bool,
    result: &mut String,
) {
    let tree = line.tree();
    if line.is_blank() {
        return;
    }
    // In a dialect that sorts its lines, a line with no valid label is left as written.
    let has_bad_label = dialect.sorts_lines() && line.label().is_none();
    if line.is_faulty() || has_bad_label || tree.is_directive() {
        return result.push_str(line.text());
    }
    let label = line.label().map(u32::from).or_else(|| tree.label().map(|it| it.value()));
    let label = match keeps_label {
        true => tree.label().map(|it| it.syntax().to_string()),
        false => label.map(|it| canonical_label(it, dialect)),
    };
    let label = label.unwrap_or_default();
    let statements = canonical_statements(&tree, dialect);
    result.extend(std::iter::repeat_n(' ', label_width.saturating_sub(label.len())));
    *result += &label;
    // A stored empty line needs its blank, or the bare label would delete the line.
    let is_stored = dialect.sorts_lines() && line.is_in_program();
    if (!statements.is_empty() || is_stored) && label_width + label.len() > 0 {
        result.push(' ');
    }
    *result += &statements;
}
