//! Finds other dialects or settings that would accept a program, for hints in error messages.

use std::sync::Arc;

use super::{Line, Listing, arrange};
use crate::{
    spec::{dialect::Dialect, language::Language, options::LabelMode},
    syntax::{line_tree, misread::misreadings, scan_line},
};

/// The other dialects that parse all of `lines`, and that do not misread any line which is faulty
/// in `language`.
pub(crate) fn other_dialects<'a>(
    lines: impl Iterator<Item = &'a Line> + Clone,
    language: &Language,
) -> Vec<Dialect> {
    let takes = |other: &Language, line: &Line| {
        let verdict = scan_line(&line.text, other);
        verdict.error.is_none() && verdict.label_fits(&line.text, other.options.dialect())
    };
    // Faulty lines are tried first, because they most likely fail in the other dialect too.
    let faulty_first = lines.clone().filter(|line| line.error.is_some()).chain(lines.clone());
    let others = Dialect::ALL.iter().copied().filter(|&it| it != language.options.dialect());
    let takes_all = |&dialect: &Dialect| {
        let other = Language { options: dialect.into(), ..language.clone() };
        let is_misread = |line: &Line| {
            !misreadings(&line_tree(&line.text, &other), &line.text, &other).is_empty()
        };
        faulty_first.clone().all(|line| line.is_blank() || takes(&other, line))
            && !lines.clone().filter(|line| line.error.is_some()).any(is_misread)
    };
    others.filter(takes_all).collect()
}

/// The labels that unlabelled statements would get under Walker's `-n implied`, in order.
pub(super) fn implied_labels(listing: &Listing) -> Vec<u16> {
    let implied = listing.options().with_label_mode(LabelMode::Implied);
    if listing.options().label_mode != LabelMode::Optional || implied == listing.options() {
        return Vec::new();
    }
    let lines: Vec<Arc<Line>> = listing.entries.iter().map(|entry| entry.line.clone()).collect();
    let arranged = arrange(&lines, &implied.into());
    let unlabelled = arranged.listing.entries.iter().filter(|entry| entry.line.label.is_none());
    let loads = arranged.refusals.iter().all(|&(line, _)| lines[line].error.is_some());
    unlabelled.filter(|_| loads).map(|entry| entry.label).collect()
}
