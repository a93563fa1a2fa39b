//! The public view of computed jumps, such as `GOTO 100+A*10`, and of their possible targets.

use std::fmt;

use super::{
    Analysis,
    values::{ComputedTarget, Set},
};
use crate::{
    spec::{builtin::Bounds, dialect::in_words},
    syntax::{TextRange, TextSize},
};

/// A GOTO or GOSUB with a computed target, such as `GOTO 100+A*10`, and the labels that the target
/// can take. The set of labels is an over-approximation: it may be too large, but never too small.
///
/// That guarantee covers a run from the first line, in which a host sets only the variables that it
/// has [declared](crate::Language::declare_variable). `Display` gives the labels in plain English.
///
/// ```
/// use tinybasic_core::{Dialect, analysis::Analysis};
///
/// let analysis = Analysis::new("10 GOTO 20+RND(3)*10\n20 END\n40 END", Dialect::Pittman);
/// let jump = analysis.computed_jumps().next().unwrap();
/// assert_eq!(jump.to_string(), "20, 30 or 40");
/// assert_eq!(jump.lines(), [20, 40]);
/// assert!(jump.can_take(30) && !jump.can_take(10));
/// ```
#[derive(Clone, Copy)]
pub struct ComputedJump<'a> {
    analysis: &'a Analysis,
    site: &'a ComputedTarget,
}

impl Analysis {
    /// Every computed GOTO and GOSUB, in the execution order of their lines.
    pub fn computed_jumps(&self) -> impl Iterator<Item = ComputedJump<'_>> {
        let sites = self.targets().sites.iter().filter(|it| it.jump.is_some());
        sites.map(|site| ComputedJump { analysis: self, site })
    }

    /// The computed jump whose keyword or target touches `offset`.
    pub(super) fn computed_jump_at(&self, offset: TextSize) -> Option<ComputedJump<'_>> {
        let (line, within) = self.line_at(offset)?;
        let mut steps = self.lines[line].steps.iter();
        let step = steps.find(|it| {
            it.action.jump_targets().is_some() && it.span.0.contains_inclusive(within)
        })?;
        let mut sites = self.targets().in_entry(self.index.entry(line)?).iter();
        sites
            .find(|it| step.span.0.contains_range(it.range))
            .map(|site| ComputedJump { analysis: self, site })
    }

    pub(super) fn site_range(&self, site: &ComputedTarget) -> TextRange {
        self.absolute(self.source(site.entry), site.range)
    }
}

impl ComputedJump<'_> {
    /// The range of the target expression.
    pub fn range(self) -> TextRange {
        self.analysis.site_range(self.site)
    }

    /// Whether the target can evaluate to `label`, even if no line has that label.
    pub fn can_take(self, label: u16) -> bool {
        self.site.labels.as_ref().is_some_and(|it| it.contains(label.into()))
    }

    /// The labels of the existing lines that the jump can reach, ascending.
    pub fn lines(self) -> Vec<u16> {
        let listing = self.analysis.listing();
        self.entries().into_iter().map(|entry| listing.entries[entry].label).collect()
    }

    /// False if the analysis had to assume that a target's arithmetic does not wrap, or that a poke
    /// to an unknown address does not change a variable.
    pub fn is_certain(self) -> bool {
        let targets = self.analysis.targets();
        !targets.may_wrap && targets.trusted_poke.is_none()
    }

    pub(super) fn entries(self) -> Vec<usize> {
        self.site.target_entries(self.analysis.listing())
    }

    /// Whether nothing is known about the target.
    pub(super) fn goes_anywhere(self) -> bool {
        self.site.goes_anywhere(self.analysis.listing())
    }

    /// A sentence or two about the possible targets, for a hover.
    pub(super) fn summary(self) -> String {
        if self.goes_anywhere() {
            return "This could go to any line.".into();
        }
        let Some(labels) = &self.site.labels else { return "This always faults.".into() };
        let lines = match self.lines() {
            lines if lines.len() as i64 == labels.count() => String::new(),
            lines if lines.is_empty() => " No line is there.".into(),
            lines => format!(" That reaches {}.", lines_in_words(&lines)),
        };
        let wrap = if self.site.may_wrap { ", unless it wraps" } else { "" };
        format!("The target can be {self}{wrap}.{lines}")
    }
}

impl fmt::Display for ComputedJump<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&labels_in_words(self.site.labels.as_ref()))
    }
}

impl fmt::Debug for ComputedJump<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ComputedJump").field(&self.range()).field(&self.to_string()).finish()
    }
}

/// Describes a set of labels in English. A large set is shown without its negative values, which
/// name no line.
pub(super) fn labels_in_words(labels: Option<&Set>) -> String {
    let shown = labels
        .map(|it| it.within(Bounds(0, i64::MAX)).filter(|_| !it.is_small()).unwrap_or(it.clone()));
    shown.map_or("nothing".into(), |it| it.to_string())
}

/// `line 5`, `lines 5, 10 and 15`, or the first few and how many more.
pub(super) fn lines_in_words(labels: &[u16]) -> String {
    const MOST_TOLD: usize = 12;
    let mut told: Vec<_> = labels.iter().take(MOST_TOLD).map(u16::to_string).collect();
    told.extend(labels.len().checked_sub(MOST_TOLD + 1).map(|it| format!("{} more", it + 1)));
    let noun = if labels.len() == 1 { "line" } else { "lines" };
    format!("{noun} {}", in_words(told.iter().map(String::as_str), "and"))
}
