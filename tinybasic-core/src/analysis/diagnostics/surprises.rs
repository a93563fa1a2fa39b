//! Code that runs, but not as it would in other languages.

use super::{Code, Context, Report};
use crate::{
    Variable,
    lowered::{Action, Expr, ExprKind, Operator, Span},
    syntax::text_range,
};

pub(super) fn check(context: Context, report: &mut Report) {
    let grammar = &context.listing.rules().grammar;
    if grammar.loops.is_some_and(|it| it.paired_in_text) {
        receding_limits(context, report);
    }
    if grammar.strings.escapes {
        dropped_backslashes(context, report);
    }
    if context.listing.rules().running.numbers.is_real() {
        vanishing_steps(context, report);
    }
}

/// Such a dialect evaluates a loop's limit again on each pass.
fn receding_limits(context: Context, report: &mut Report) {
    for (entry, line) in context.sound_lines() {
        let Some(Action::For(bounds)) = line.actions().next() else { continue };
        let name = bounds.counter.name;
        if slope(&bounds.limit, name).is_some_and(|it| it >= 1.0) {
            report.add_at(context, entry, Code::EndlessLoop, bounds.limit.span.0, || {
                format!("this limit is worked out again on each pass and moves with {name}, so once the loop starts it never ends: put the limit in another variable first")
            });
        }
    }
}

/// A step is rounded down, so a fraction of 1 is none at all.
fn vanishing_steps(context: Context, report: &mut Report) {
    for (entry, line) in context.sound_lines() {
        for action in line.actions() {
            let Action::For(bounds) = action else { continue };
            let Span(range) = bounds.step.span;
            // A plain 0 is meant: it makes a loop that only a jump leaves.
            if bounds.step.constant() == Some(0) && &line.text[range] != "0" {
                report.add_at(context, entry, Code::EndlessLoop, range, || {
"a step is a whole number, so this one is 0 and the loop never ends: count in whole numbers, and scale the counter".into()
});
            }
        }
    }
}

/// How much an expression grows when the variable grows by 1, if that is fixed.
fn slope(expr: &Expr, name: Variable) -> Option<f64> {
    let of = |index: usize| slope(&expr.operands()[index], name);
    let constant = |index: usize| expr.operands()[index].constant().map(f64::from);
    match &expr.kind {
        ExprKind::Load(place) if !place.is_element() => Some(f64::from(place.name == name)),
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

/// Once a line is enough.
fn dropped_backslashes(context: Context, report: &mut Report) {
    for (entry, line) in context.sound_lines().filter(|it| it.1.text.contains('\\')) {
        let Some(step) = line.steps.iter().find(|it| matches!(it.action, Action::Print(_))) else {
            continue;
        };
        let mut characters = line.text[step.span.0].char_indices();
        let mut escapes = std::iter::from_fn(|| {
            characters.find(|it| it.1 == '\\')?;
            characters.next()
        });
        if let Some((at, escaped)) = escapes.find(|it| !matches!(it.1, '\\' | '"')) {
            let range = text_range(at - 1, at + escaped.len_utf8()) + step.span.0.start();
            report.add_at(context, entry, Code::UnknownEscape, range, || {
                let cure = match escaped {
                    'n' => "for a new line, use another PRINT",
                    _ => "for a backslash, write two",
                };
                format!("`\\{escaped}` prints just `{escaped}`: {cure}")
            });
        }
    }
}
