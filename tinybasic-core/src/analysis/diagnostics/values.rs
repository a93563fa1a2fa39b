//! Values that are never there, and constants that cannot work.

use super::{Code, Context, Report};
use crate::{
    FaultKind, Variable,
    lowered::{Action, Expr, ExprKind, Function, Operator, Place},
    rules::Random,
};

pub(super) fn check(context: Context, report: &mut Report) {
    let mut is_set = [false; Variable::COUNT];
    let mut first_read: [Option<(usize, &Place)>; Variable::COUNT] = Default::default();
    let (mut first_read_statement, mut has_data, mut calls_usr) = (None, false, false);
    for (entry, line) in context.sound_lines() {
        calls_usr |= line.calls_usr;
        let mut note_read = |place| {
            let place: &Place = place;
            if !place.is_element() && context.flow.may_reach(entry) {
                first_read[place.name.index()].get_or_insert((entry, place));
            }
        };
        for step in &line.steps {
            step.action
                .stores()
                .iter()
                .filter(|it| !it.is_element())
                .for_each(|it| is_set[it.name.index()] = true);
            match &step.action {
                Action::On(_, selector, _) => note_read(selector),
                Action::Read(_) => _ = first_read_statement.get_or_insert((entry, step.span.0)),
                Action::Data(_) => has_data = true,
                _ => {}
            }
            step.action.walk(&mut |expr| match &expr.kind {
                ExprKind::Load(place) => note_read(place),
                _ => {
                    if let Some((code, message)) = doomed(expr, context) {
                        report.add_at(context, entry, code, expr.span.0, || message.to_owned());
                    }
                }
            });
        }
        for &(range, value) in &line.wrapped {
            report.add_at(context, entry, Code::ConstantWraps, range, || {
                format!(
                    "this does not fit in 16 bits, and wraps to {value}: write that if it is meant"
                )
            });
        }
    }

    if let Some((entry, range)) =
        first_read_statement.filter(|_| !has_data && !context.faulty_line_has("DATA"))
    {
        report.add_at(context, entry, Code::ReadWithoutData, range, || {
            "there is nothing to read: add a DATA line".into()
        });
    }
    // A poke can set any variable.
    for (entry, place) in
        first_read.into_iter().flatten().filter(|it| !is_set[it.1.name.index()] && !calls_usr)
    {
        let name = place.name;
        if !context.faulty_line_has(&name.to_string())
            && context.analysis.arranged.refusals.is_empty()
        {
            report.add_at(context, entry, Code::UnsetVariable, place.span.0, || {
                format!("{name} is never set, so it is always 0: set it, or check its name")
            });
        }
    }
}

/// Why an operation faults whenever it runs, if it does.
fn doomed(expr: &Expr, context: Context) -> Option<(Code, &'static str)> {
    let running = &context.listing.rules().running;
    let overflow =
        (Code::ConstantOverflow, "this overflows whenever it runs: keep it within -32768 to 32767");
    let division =
        (Code::DivisionByZero, "this divides by zero whenever it runs: change the divisor");
    let constant = |index: usize| expr.operands().get(index).and_then(Expr::constant);
    match (&expr.kind, constant(0), constant(1)) {
        (ExprKind::Binary(Operator::Divide, _), _, Some(0)) => Some(division),
        (ExprKind::Binary(operator, _), Some(left), Some(right)) => {
            let fault = operator.apply(left, right, running.overflow).err()?;
            Some(if fault == FaultKind::Overflow { overflow } else { division })
        }
        (ExprKind::Call(Function::Negate | Function::Abs, _), Some(i16::MIN), _) => Some(overflow),
        (ExprKind::Call(Function::Random, _), Some(range @ ..=0), _)
            if range == 0 || running.random == Random::Ours =>
        {
            Some((Code::BadArgument, "RND faults on this range: use 1 or more"))
        }
        _ => None,
    }
}
