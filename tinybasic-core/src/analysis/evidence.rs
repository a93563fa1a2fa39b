//! The evidence against reading a text in a dialect, beyond syntax errors. Detection compares it
//! across dialects.

use super::{Analysis, Code, Diagnostic, Severity, diagnostics::Suspicion};
use crate::{
    base::kind::SyntaxKind,
    lowered::{Action, Expr, ExprKind, Operator, past_memory},
    spec::{builtin::Control, dialect::Dialect},
    syntax::{TextRange, ast::AstNode},
};

/// What speaks against reading a text in one dialect.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    /// How many reachable lines have a [`Suspicion::Wrong`] construct.
    pub(crate) wrong_lines: usize,
    /// How many reachable lines have a [`Suspicion::Surprising`] construct.
    pub(crate) surprising_lines: usize,
    /// The first suspicious construct that can move a guess. A division that drops its fraction
    /// cannot, since that is what Tiny BASIC does.
    pub(crate) first_suspect: Option<TextRange>,
    /// Whether a reachable constant or step loses its fraction.
    pub(crate) loses_fraction: bool,
    /// Whether a reachable constant wraps to another value.
    pub(crate) wraps_constant: bool,
    /// Whether a reachable string takes in the code after it: Palo Alto's `PRINT "HI;GOTO 10`.
    pub(crate) has_run_on_string: bool,
    pub(crate) loads: bool,
    /// Whether every run that ends does so with a fault, as Pittman's `10 PRINT 1` does.
    pub(crate) lacks_end: bool,
    /// Whether the text does not load, or a run can reach a line that is sure to fault.
    pub(crate) fails: bool,
}

impl Analysis {
    pub(crate) fn evidence(&self) -> Evidence {
        let found = self.suspicious_constructs();
        let lines_with = |suspicion| {
            let matching = found.iter().filter(|it| it.code.suspicion() == suspicion);
            let mut lines: Vec<_> =
                matching.filter_map(|it| Some(self.line_at(it.range.start())?.0)).collect();
            lines.sort_unstable();
            lines.dedup();
            lines.len()
        };
        let has_fractions = self.listing().rules().execution.numbers.has_fractions();
        let suspects = found.iter().filter(|it| {
            it.code.suspicion() != Suspicion::Inherent
                && (has_fractions || it.code != Code::LostFraction)
        });
        Evidence {
            first_suspect: suspects.map(|it| it.range).min_by_key(|it| it.start()),
            wrong_lines: lines_with(Suspicion::Wrong),
            surprising_lines: lines_with(Suspicion::Surprising),
            loses_fraction: found.iter().any(|it| it.code == Code::LostFraction),
            wraps_constant: found.iter().any(|it| it.code == Code::ConstantWraps),
            has_run_on_string: found.iter().any(|it| it.code == Code::RunOnString),
            loads: self.loads(),
            lacks_end: self.lacks_end(),
            fails: !self.loads()
                || self.reaches_error()
                || found.iter().any(|it| it.severity == Severity::Error),
        }
    }

    /// Whether `check` would find no error, other than in a line that only a computed jump reaches.
    pub(crate) fn is_sound(&self) -> bool {
        let is_error =
            |it: &Diagnostic| it.severity == Severity::Error && it.code != Code::SyntaxError;
        self.loads() && !self.reaches_error() && !self.diagnostics().iter().any(is_error)
    }

    pub(crate) fn loads(&self) -> bool {
        self.arranged.refusals.is_empty() && past_memory(self.listing()).is_none()
    }

    fn lacks_end(&self) -> bool {
        let listing = self.listing();
        listing.rules().execution.needs_end
            && self.flow().must_reach[listing.entries.len()]
            && !self.actions().any(|it| matches!(it.control(), Control::Ends | Control::Erases))
    }

    /// Whether the text uses a dialect's own short spelling, such as Pittman's `PR`, which shows
    /// that the author knew the dialect.
    pub(crate) fn has_own_spelling(&self) -> bool {
        let grammar = &self.listing().rules().grammar;
        self.lines().any(|line| {
            let mut tokens =
                line.tree().syntax().descendants_with_tokens().filter_map(|it| it.into_token());
            tokens.any(|token| {
                token.kind() == SyntaxKind::PrintKw
                    && grammar
                        .canonical(token.kind())
                        .is_some_and(|it| token.text().len() < it.len())
            })
        })
    }

    /// The first place that would probably have another value in `other`'s numbers, where one of
    /// the two dialects has floating point.
    pub(crate) fn first_other_value(&self, other: Dialect) -> Option<TextRange> {
        let has_fractions = self.listing().rules().execution.numbers.has_fractions();
        let (wraps, is_wide) =
            (self.dialect().wraps_on_overflow(), !other.rules().execution.numbers.has_headroom());
        let is_variable = |it: &Expr| it.number().is_none();
        let computed = self.first_expr(|kind| match kind {
            // A product soon has more digits than a float holds.
            ExprKind::Binary(Operator::Multiply, factors) if has_fractions => {
                is_wide && factors.iter().all(is_variable)
            }
            _ if has_fractions => false,
            ExprKind::Binary(Operator::Divide, _) => true,
            ExprKind::Binary(Operator::Multiply, _) => wraps,
            // A counter such as `I+1` seldom overflows.
            ExprKind::Binary(Operator::Add, terms) => wraps && terms.iter().all(is_variable),
            _ => false,
        });
        let mut lines = self.lines.iter().enumerate();
        let constant =
            lines.find_map(|(line, it)| Some(self.absolute(line, it.inexact.first()?.range)));
        constant.into_iter().chain(computed).min_by_key(|it| it.start())
    }

    /// The first call of RND, whose range starts at 0 in some dialects and at 1 in others.
    pub(crate) fn first_random_number(&self) -> Option<TextRange> {
        self.first_expr(
            |kind| matches!(kind, ExprKind::Call(call) if call.builtin.kind == SyntaxKind::RndKw),
        )
    }

    fn first_expr(&self, test: impl Fn(&ExprKind) -> bool) -> Option<TextRange> {
        self.listing().entries.iter().enumerate().find_map(|(index, entry)| {
            let mut found = None;
            for action in entry.line.actions() {
                action.walk(&mut |expr| found = found.or(test(&expr.kind).then_some(expr.span.0)));
            }
            Some(self.absolute(self.source(index), found?))
        })
    }

    fn actions(&self) -> impl Iterator<Item = &Action> {
        self.listing().entries.iter().flat_map(|entry| entry.line.actions())
    }
}
