//! Finds variables that are never set, READ without DATA, and constant expressions that always
//! fault.

use super::{Code, Context, Report};
use crate::{
    base::{fault::FaultKind, kind::SyntaxKind, random::Generator, real, slot::SlotMap},
    lowered::{Action, AssignTarget, Call, Expr, ExprKind, Operator},
    spec::builtin::Run,
};

pub(super) fn check(context: Context, report: &mut Report) {
    let mut is_set = SlotMap::<bool>::default();
    let mut first_read: SlotMap<Option<(usize, &AssignTarget)>> = Default::default();
    let (mut first_read_statement, mut has_data, mut touches_memory) = (None, false, false);
    for (entry, line) in context.sound_lines() {
        touches_memory |= line.touches_memory;
        let mut note_read = |place| {
            let place: &AssignTarget = place;
            if !place.is_element() && context.flow.may_reach(entry) {
                first_read[place.slot].get_or_insert((entry, place));
            }
        };
        for step in &line.steps {
            step.action
                .stores()
                .iter()
                .filter(|it| !it.is_element())
                .for_each(|it| is_set[it.slot] = true);
            match &step.action {
                Action::Read(_) => _ = first_read_statement.get_or_insert((entry, step.span.0)),
                Action::Builtin(call) if call.builtin.kind == SyntaxKind::ReadKw => {
                    _ = first_read_statement.get_or_insert((entry, step.span.0))
                }
                Action::Data(values) if values.is_empty() => {
                    report.add_at(context, entry, Code::UnreadData, step.span.0, || {
                        match context.listing.rules().grammar.digit_data {
                            Some(_) => "READ sees only a DATA that is spelt in full, at the start of a line",
                            None => "READ sees DATA only at the start of a line: move this to a line of its own",
                        }
                        .into()
                    })
                }
                Action::Data(_) | Action::DataText(_) => has_data = true,
                _ => {}
            }
            if let Some(message) =
                step.action.builtin().filter(|it| it.lines().is_none()).and_then(refused_argument)
            {
                report.add_at(context, entry, Code::BadArgument, step.span.0, || message);
            }
            for call in step.action.printed_calls() {
                if let Some(message) = refused_argument(call) {
                    report.add_at(context, entry, Code::BadArgument, step.span.0, || message);
                }
            }
            step.action.walk(&mut |expr| match &expr.kind {
                ExprKind::Load(place) => note_read(place),
                _ => {
                    if let Some((code, message)) = doomed(expr, context) {
                        report.add_at(context, entry, code, expr.span.0, || message);
                    }
                }
            });
        }
    }

    if let Some((entry, range)) =
        first_read_statement.filter(|_| !has_data && !context.faulty_line_has("DATA"))
    {
        report.add_at(context, entry, Code::ReadWithoutData, range, || {
            match context.actions().any(|it| matches!(it.1, Action::Data(_))) {
                true => {
                    "there is nothing to read: READ sees DATA only at the start of a line".into()
                }
                false => "there is nothing to read: add a DATA line".into(),
            }
        });
    }
    // A poke can set any variable.
    let read = first_read.iter().filter_map(|it| *it.1);
    for (entry, place) in read.filter(|it| !is_set[it.1.slot] && !touches_memory) {
        let name = &context.listing.names[place.slot];
        if !context.listing.is_set_by_host(place.slot)
            && !context.faulty_line_has(name)
            && context.analysis.arranged.refusals.is_empty()
        {
            report.add_at(context, entry, Code::UnsetVariable, place.span.0, || {
                format!("{name} is never set, so it is always 0: set it, or check its name")
            });
        }
    }
}

/// The diagnostic for an expression that faults whenever it runs, such as `A/0`.
fn doomed(expr: &Expr, context: Context) -> Option<(Code, String)> {
    let execution = &context.listing.rules().execution;
    let overflow = || {
        let (lowest, highest) = execution.numbers.range().into_inner();
        let cure = match execution.numbers.has_fractions() {
            true => execution.numbers.too_large(),
            false => format!("keep it within {lowest} to {highest}"),
        };
        (Code::ConstantOverflow, format!("this overflows whenever it runs: {cure}"))
    };
    let division = || {
        (Code::DivisionByZero, "this divides by zero whenever it runs: change the divisor".into())
    };
    let constant = |index: usize| expr.operands().get(index).and_then(Expr::constant);
    match (&expr.kind, constant(0), constant(1)) {
        (ExprKind::Binary(Operator::Divide, _), _, Some(0)) => Some(division()),
        (ExprKind::Binary(_, operands), ..) if execution.numbers.has_fractions() => {
            operands.iter().all(|it| it.number().is_some()).then(overflow)
        }
        (ExprKind::ToInteger(operand), ..) => operand.number().map(|_| {
            (Code::ConstantOverflow, format!("this faults whenever it runs: {}", real::NOT_INTEGER))
        }),
        (ExprKind::Binary(operator, _), Some(left), Some(right)) => {
            let fault = operator.apply(left, right, execution.numbers).err()?;
            Some(if fault == FaultKind::Overflow { overflow() } else { division() })
        }
        (ExprKind::Negate(_), Some(_), _) => Some(overflow()),
        (ExprKind::Call(call), ..) if call.builtin.domain.is_some() => {
            refused_argument(call).map(|it| (Code::BadArgument, it))
        }
        (ExprKind::Call(call), _, Some(0))
            if call.builtin.fault == Some(FaultKind::DivisionByZero)
                && call.builtin.effects.is_pure =>
        {
            Some(division())
        }
        (ExprKind::Call(call), ..) if execution.numbers.faults() => {
            execution.numbers.fit(constant_result(call)?).is_none().then(overflow)
        }
        _ => None,
    }
}

fn refused_argument(call: &Call) -> Option<String> {
    let domain = call.builtin.domain?;
    let checked = call.written_arguments().iter().take(domain.arguments);
    let refused = checked.filter_map(Expr::constant).find(|&it| !(domain.allows)(it))?;
    Some(format!("{} needs {}, not {refused}", call.builtin.name(), domain.wants))
}

/// The result of a pure function on constant arguments, before any overflow check.
fn constant_result(call: &Call) -> Option<i32> {
    let (Run::Quick(run), true) = (call.builtin.run, call.builtin.effects.is_pure) else {
        return None;
    };
    let (left, right) = (call.arguments.first()?.constant()?, call.arguments.last()?.constant()?);
    run(&mut Generator(0), left, right)
}
