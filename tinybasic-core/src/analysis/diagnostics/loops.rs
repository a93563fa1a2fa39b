//! FOR loops that do not count as they would in other BASICs.

use super::{Code, Context, Report};
use crate::{
    base::{
        kind::SyntaxKind,
        slot::{Slot, SlotMap},
    },
    lowered::{Action, Expr, ExprKind, Loop, Operator, lower_input},
};

pub(super) fn check(context: Context, report: &mut Report) {
    let rules = context.listing.rules();
    match rules.grammar.loops {
        None => return,
        Some(loops) if loops.are_paired_in_text() => receding_limits(context, report),
        Some(_) => empty_ranges(context, report),
    }
    if rules.execution.numbers.has_fractions() {
        fractional_counting(context, report);
    }
}

fn loops<'a>(context: Context<'a>) -> impl Iterator<Item = (usize, &'a Loop)> {
    context.actions().filter_map(|(entry, action)| match action {
        Action::For(bounds) => Some((entry, &**bounds)),
        _ => None,
    })
}

/// Toy evaluates a loop's limit again on each pass, so `FOR N=1 TO N+1` never ends.
fn receding_limits(context: Context, report: &mut Report) {
    for (entry, line) in context.sound_lines() {
        let Some(Action::For(bounds)) = line.actions().next() else { continue };
        let name = &context.listing.names[bounds.counter.slot];
        if slope(&bounds.limit, bounds.counter.slot).is_some_and(|it| it >= 1.0) {
            report.add_at(context, entry, Code::EndlessLoop, bounds.limit.span.0, || {
                format!("this limit is worked out again on each pass and moves with {name}, so once the loop starts it never ends: put the limit in another variable first")
            });
        }
    }
}

/// Most dialects test at NEXT, so Level I's `FOR I=10 TO 1` runs its body once.
fn empty_ranges(context: Context, report: &mut Report) {
    for (entry, bounds) in loops(context) {
        let [Some(start), Some(limit), Some(step)] =
            [&bounds.start, &bounds.limit, &bounds.step].map(Expr::constant)
        else {
            continue;
        };
        if (step > 0 && start > limit) || (step < 0 && start < limit) {
            let range = bounds.start.span.0.cover(bounds.limit.span.0);
            report.add_at(context, entry, Code::LoopRunsOnce, range, || {
                let dialect = context.analysis.dialect();
                format!("this loop starts past its limit, and {dialect} still runs its body once: check the ends and the step")
            });
        }
    }
}

/// Level I counts in whole numbers, so `STEP .5` is `STEP 0`, and `FOR X=.5 TO 3` gives .5, 1, 2,
/// 3.
fn fractional_counting(context: Context, report: &mut Report) {
    let dialect = context.analysis.dialect();
    let cure = "count in whole numbers, and scale the counter";
    let (steps, starts) = (Fractions::new(context, true), Fractions::new(context, false));
    for (entry, bounds) in loops(context) {
        let (step, written) = (&bounds.step, &context.listing.entries[entry].line.text);
        // Lowering has rounded a constant step down already, so only its text shows a fraction.
        let cut_constant = step.constant().filter(|_| {
            lower_input(&written[step.span.0], &context.listing.language)
                .0
                .is_ok_and(|it| steps.may_be_in(&it))
        });
        match (cut_constant, &step.kind) {
            (Some(0), _) => report.add_at(context, entry, Code::EndlessLoop, step.span.0, || {
                format!("{dialect} cuts a step to a whole number, so this one is 0 and the loop never ends: {cure}")
            }),
            (Some(cut), _) => report.add_at(context, entry, Code::LostFraction, step.span.0, || {
                format!("{dialect} cuts a step to a whole number, so this one is {cut}: {cure}")
            }),
            (_, ExprKind::ToInteger(value)) if steps.may_be_in(value) => {
                report.add_at(context, entry, Code::LostFraction, step.span.0, || {
                    format!("{dialect} cuts a step to a whole number, and this one may have a fraction: {cure}, or write INT() if that is meant")
                })
            }
            _ if starts.may_be_in(&bounds.start) => {
                report.add_at(context, entry, Code::LostFraction, bounds.start.span.0, || {
                    format!("{dialect} cuts the counter to a whole number after the first pass: {cure}")
                })
            }
            _ => {}
        }
    }
}

/// A heuristic for which expressions may have a fractional value.
struct Fractions {
    /// Whether a quotient such as `N/2` counts, or only a constant such as `.5`.
    counts_quotients: bool,
    /// For each variable that is set, whether it only ever gets a fraction, as by `H=(B-A)/N`.
    variables: SlotMap<Option<bool>>,
}

impl Fractions {
    fn new(context: Context, counts_quotients: bool) -> Fractions {
        let direct = Fractions { counts_quotients, variables: Default::default() };
        let mut always = SlotMap::<Option<bool>>::default();
        for (_, action) in context.actions() {
            let is_fraction = matches!(action, Action::Assign(_, value) if direct.may_be_in(value));
            for place in action.stores().iter().filter(|it| !it.is_element()) {
                *always[place.slot].get_or_insert(true) &= is_fraction;
            }
        }
        Fractions { counts_quotients, variables: always }
    }

    fn may_be_in(&self, expr: &Expr) -> bool {
        let in_operand = || expr.operands().iter().any(|it| self.may_be_in(it));
        match &expr.kind {
            ExprKind::Float(value) => f64::from(*value).fract() != 0.0,
            ExprKind::Load(place) => {
                !place.is_element() && self.variables[place.slot] == Some(true)
            }
            ExprKind::Binary(Operator::Compare(_), _) => false,
            ExprKind::Binary(Operator::Divide, _) if self.counts_quotients => true,
            ExprKind::Binary(..) | ExprKind::Negate(_) => in_operand(),
            ExprKind::Call(call) => call.builtin.kind == SyntaxKind::AbsKw && in_operand(),
            _ => false,
        }
    }
}

/// How much `expr` grows when the variable `slot` grows by 1, or `None` if that is not constant.
fn slope(expr: &Expr, slot: Slot) -> Option<f64> {
    let of = |index: usize| slope(&expr.operands()[index], slot);
    let constant = |index: usize| expr.operands()[index].constant().map(f64::from);
    match &expr.kind {
        ExprKind::Load(place) if !place.is_element() => Some(f64::from(place.slot == slot)),
        ExprKind::Binary(Operator::Add, _) => Some(of(0)? + of(1)?),
        ExprKind::Binary(Operator::Subtract, _) => Some(of(0)? - of(1)?),
        ExprKind::Binary(Operator::Multiply, _) if let Some(by) = constant(0) => Some(by * of(1)?),
        ExprKind::Binary(Operator::Multiply, _) if let Some(by) = constant(1) => Some(of(0)? * by),
        ExprKind::Binary(Operator::Divide, _) if let Some(by @ 1.0..) = constant(1) => {
            Some(of(0)? / by)
        }
        ExprKind::Negate(_) => Some(-of(0)?),
        _ => (0..expr.operands().len()).all(|index| of(index) == Some(0.0)).then_some(0.0),
    }
}
