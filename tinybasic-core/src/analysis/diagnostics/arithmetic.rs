//! Warns of arithmetic that runs, but almost surely gives an unintended value.

use super::{Code, Context, Report, Severity};
use crate::{
    base::{kind::SyntaxKind, random::Generator, real::Real, slot::SlotMap},
    lowered::{Action, Call, Expr, ExprKind, InexactConstant, Loss, Operator, Relation},
    spec::builtin::{Instruction, Run},
};

pub(super) fn check(context: Context, report: &mut Report) {
    let numbers = context.listing.rules().execution.numbers;
    for (entry, line) in context.sound_lines() {
        line.inexact.iter().for_each(|it| inexact_constant(context, entry, it, report));
        let label = context.listing.entries[entry].label;
        if let Some(written) = line.label.filter(|it| it.digits.saturated != u32::from(label)) {
            report.add_at(context, entry, Code::ConstantWraps, written.range, || {
                format!("this line number does not fit in 16 bits, and wraps to {label}: renumber the line")
            });
        }
        line.visit_calls(|call, span| {
            wrapped_arguments(context, entry, call, report);
            if let Some(message) = needless_random(call, context) {
                report.add_at(context, entry, Code::RandomRange, span.0, || message);
            }
        });
    }
    random_patterns(context, report);
    if numbers.has_fractions() {
        remainders(context, report);
    }
}

fn inexact_constant(
    context: Context,
    entry: usize,
    constant: &InexactConstant,
    report: &mut Report,
) {
    let (InexactConstant { range, value, loss }, dialect) = (*constant, context.analysis.dialect());
    match loss {
        Loss::HighBits => report.add_at(context, entry, Code::ConstantWraps, range, || {
            let bits = dialect.rules().execution.numbers.bits();
            format!("this does not fit in {bits} bits, and wraps to {value}: write that if it is meant")
        }),
        Loss::Fraction(_) => report.add_at(context, entry, Code::LostFraction, range, || {
            format!("{dialect} has only whole numbers, so this loses its fraction and is {value}: multiply before dividing, as in X*5/9, or write {value} if that is meant")
        }),
        Loss::LowDigits => report.add_at(context, entry, Code::LostDigits, range, || {
            format!("{dialect} keeps about seven digits of a number, so this is {value}: write that if it is meant")
        }),
    }
}

/// Level I's `TAB(70)` is `TAB(6)`, since its screen has 64 columns.
fn wrapped_arguments(context: Context, entry: usize, call: &Call, report: &mut Report) {
    for (argument, &modulus) in call.written_arguments().iter().zip(call.builtin.moduli) {
        let value = argument.constant().and_then(|it| usize::try_from(it).ok());
        if let Some(value) = value.filter(|&it| it >= modulus) {
            report.add_at(context, entry, Code::ConstantWraps, argument.span.0, || {
                let (name, last, wrapped) = (call.builtin.name(), modulus - 1, value % modulus);
                format!("{name} takes 0 to {last} here, so this wraps to {wrapped}: write that if it is meant")
            });
        }
    }
}

/// Microsoft's `RND(1)` is a fraction, whatever its argument. Here the argument is the range, so
/// `RND(1)` is constant, and Level I's `INT(RND(8)*50)` is a multiple of 50.
fn needless_random(call: &Call, context: Context) -> Option<String> {
    let dialect = context.analysis.dialect();
    if random_range(call) == Some(1) {
        let value = match call.builtin.run {
            Run::Quick(run) => run(&mut Generator(0), 1, 1)?,
            Run::Real(run) => run(&mut Generator(0), Real::from(1))?.to_integer()?,
            _ => return None,
        };
        return Some(format!(
            "RND(1) is always {value} in {dialect}, where RND(n) is {}",
            help(call)
        ));
    }
    (call.builtin.instruction == Some(Instruction::ToInteger)).then_some(())?;
    let ExprKind::Binary(Operator::Multiply, factors) = &leading_term(call.arguments.first()?).kind
    else {
        return None;
    };
    let [left, right] = &**factors;
    [(left, right), (right, left)].into_iter().find_map(|(random, factor)| {
        let ExprKind::Call(random) = &random.kind else { return None };
        let range = random_range(random).filter(|&it| it > 1 && factor.constant().is_some())?;
        Some(format!(
            "RND({range}) is whole already in {dialect}, where RND(n) is {}",
            help(random)
        ))
    })
}

/// Warns of Pittman's `RND(2)`. Other draws in between may break the pattern, so in a program that
/// has such draws, this is only a hint.
fn random_patterns(context: Context, report: &mut Report) {
    let (mut alternating, mut severity) = (Vec::new(), Severity::Warning);
    for (entry, line) in context.sound_lines() {
        line.visit_calls(|call, span| match alternating_values(call) {
            Some(values) => alternating.push((entry, span.0, values)),
            None if call.builtin.kind == SyntaxKind::RndKw => severity = Severity::Hint,
            None => {}
        });
    }
    let analysis = context.analysis;
    for (entry, range, [first, second]) in alternating {
        let range = analysis.absolute(analysis.source(entry), range);
        report.add_as(severity, Code::RandomPattern, range, || {
            let dialect = analysis.dialect();
            format!("in {dialect}, successive draws of this give {first} and {second} by turns: draw from a larger range, and divide, as in RND(100)/50")
        });
    }
}

/// The two values that a call of RND gives by turns, if it does. The lowest bit of an LCG
/// alternates, and Pittman's `RND(2)` is that bit.
fn alternating_values(call: &Call) -> Option<[i32; 2]> {
    const DRAWS: usize = 64;
    (call.builtin.kind == SyntaxKind::RndKw).then_some(())?;
    let mut generator = Generator(1);
    let mut draw = || quick_value(call, &mut generator);
    let pair = [draw()?, draw()?];
    let repeats = pair[0] != pair[1] && (0..DRAWS).all(|it| draw() == Some(pair[it % 2]));
    repeats.then(|| [pair[0].min(pair[1]), pair[0].max(pair[1])])
}

/// Evaluates a call that needs only constants and the generator.
fn quick_value(call: &Call, generator: &mut Generator) -> Option<i32> {
    let Run::Quick(run) = call.builtin.run else { return None };
    let mut values = [0; 2];
    for (value, argument) in values.iter_mut().zip(&call.arguments) {
        *value = match &argument.kind {
            ExprKind::Call(inner) if inner.arguments.is_empty() => quick_value(inner, generator)?,
            _ => argument.constant()?,
        };
    }
    run(generator, values[0], values[usize::from(call.arguments.len() > 1)])
}

/// Strips an added constant: the `RND(8)*6` of `RND(8)*6+1`.
fn leading_term(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Binary(Operator::Add, terms) if terms[1].constant().is_some() => &terms[0],
        _ => expr,
    }
}

/// The constant n of `RND(n)`.
fn random_range(call: &Call) -> Option<i32> {
    match call.written_arguments() {
        [range] if call.builtin.kind == SyntaxKind::RndKw => range.constant(),
        _ => None,
    }
}

/// The first sentence of a builtin's help, reworded to follow "is".
fn help(call: &Call) -> String {
    call.builtin.help.split('.').next().unwrap_or_default().replacen('A', "a", 1)
}

/// Whole-number dialects write a remainder as `A-A/B*B`. In Level I that is 0, or nearly.
fn remainders(context: Context, report: &mut Report) {
    // The last expression assigned to each variable in the text, to catch `Q=A/B:R=A-Q*B`.
    let mut assigned: SlotMap<Option<&Expr>> = Default::default();
    for (entry, action) in context.actions() {
        let mut compare = |dividend: &Expr, product: &Expr| {
            if undoes_division(product, dividend, &assigned) {
                report.add_at(context, entry, Code::KeptFraction, product.span.0, || {
                    let dialect = context.analysis.dialect();
                    format!("division keeps its fraction in {dialect}, so this leaves no remainder: write INT(A/B)*B")
                });
            }
        };
        if let Action::Guard(left, Relation::Equal | Relation::NotEqual | Relation::Less, right) =
            action
        {
            compare(left, right);
            compare(right, left);
        }
        action.walk(&mut |expr| {
            if let ExprKind::Binary(Operator::Subtract | Operator::Compare(_), operands) =
                &expr.kind
            {
                compare(&operands[0], &operands[1]);
                compare(&operands[1], &operands[0]);
            }
        });
        for place in action.stores().iter().filter(|it| !it.is_element()) {
            assigned[place.slot] =
                if let Action::Assign(_, value) = action { Some(value) } else { None };
        }
    }
}

/// Whether `product` is `dividend/B*B` or `B*(dividend/B)`, for some B.
fn undoes_division(product: &Expr, dividend: &Expr, assigned: &SlotMap<Option<&Expr>>) -> bool {
    let ExprKind::Binary(Operator::Multiply, factors) = &product.kind else { return false };
    let [left, right] = &**factors;
    [(left, right), (right, left)].into_iter().any(|(quotient, divisor)| {
        let quotient = match &quotient.kind {
            ExprKind::Load(place) if !place.is_element() => assigned[place.slot],
            _ => Some(quotient),
        };
        matches!(quotient.map(|it| &it.kind), Some(ExprKind::Binary(Operator::Divide, operands))
            if operands[0] == *dividend && operands[1] == *divisor)
    })
}
