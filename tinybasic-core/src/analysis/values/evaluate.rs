//! Abstract evaluation: the set of values that an expression can have.

use super::{
    Set,
    slice::{names_in, variable},
    state::{ANY, AbstractState, Sets, bit, column, each},
};
use crate::{
    base::random::Generator,
    lowered::{Call, Expr, ExprKind, Operator, Relation},
    spec::{
        builtin::{Bounds, Instruction, Run},
        rules::Rules,
    },
};

/// Larger constant factors are not multiplied out, which keeps every sum within 64 bits.
const LARGEST_FACTOR: i64 = 1 << 20;
/// How many terms of a sum are searched for a like term, as in `A+B-A`.
const MOST_TERMS_COMPARED: usize = 8;

#[derive(Clone)]
pub(super) struct AbstractValue {
    pub(super) set: Set,
    /// Must-information: whether every value in `set` certainly occurs in some run.
    pub(super) is_must: bool,
}

/// Evaluates expressions in an abstract state. Each method returns `None` for an expression that
/// always faults.
#[derive(Clone, Copy)]
pub(super) struct Evaluator<'a> {
    pub(super) sets: &'a Sets,
    pub(super) rules: &'a Rules,
    pub(super) state: &'a AbstractState,
    /// During a case split, a variable's index and the single value that it is assumed to have.
    pub(super) tried: Option<(usize, i64)>,
}

/// A linear combination: a constant plus terms, each with its coefficient.
#[derive(Default)]
struct Sum<'e> {
    constant: i64,
    terms: Vec<(i64, &'e Expr)>,
}

impl<'a> Evaluator<'a> {
    /// The values of `expr`, after wrapping or overflow checks.
    pub(super) fn value(self, expr: &Expr) -> Option<AbstractValue> {
        match (mentions(expr) > 1).then(|| self.sole_variable(expr)).flatten() {
            Some(index) => self.for_each_value(index, expr),
            None => self.plain_value(expr),
        }
    }

    /// The index of the only variable in `expr` that is not constant, if it has few enough values
    /// for a case split.
    pub(super) fn sole_variable(self, expr: &Expr) -> Option<usize> {
        let varying = self.sets.varying(self.state, names_in(expr));
        let index =
            each(varying).next().filter(|_| varying.is_power_of_two() && self.tried.is_none())?;
        self.sets.get(self.state.values[index]).is_small().then_some(index)
    }

    /// A case split: each value of the variable at `index`, with an evaluator that assumes that
    /// value.
    pub(super) fn trying(self, index: usize) -> impl Iterator<Item = (i64, Evaluator<'a>)> {
        self.sets
            .get(self.state.values[index])
            .values()
            .map(move |value| (value, Evaluator { tried: Some((index, value)), ..self }))
    }

    fn for_each_value(self, index: usize, expr: &Expr) -> Option<AbstractValue> {
        let each: Vec<_> = self.trying(index).filter_map(|(_, it)| it.plain_value(expr)).collect();
        match each.iter().map(|it| it.set.single()).collect() {
            Some(values) => Set::of(values).map(|(set, is_exact)| AbstractValue {
                set,
                is_must: is_exact && each.iter().all(|it| it.is_must),
            }),
            None => each.into_iter().map(|it| it.set).reduce(|a, b| a.union(&b)).map(may_only),
        }
    }

    fn plain_value(self, expr: &Expr) -> Option<AbstractValue> {
        // A constant is not wrapped, because an implied argument such as MINOL's 256 may exceed the
        // dialect's range.
        self.unwrapped(expr)
            .and_then(|it| if expr.constant().is_some() { Some(it) } else { self.fitted(it) })
    }

    pub(super) fn fitted(self, value: AbstractValue) -> Option<AbstractValue> {
        let Bounds(low, high) = self.sets.range;
        if low <= value.set.low() && value.set.high() <= high {
            return Some(value);
        }
        match self.rules.execution.numbers.faults() {
            true => value.set.within(self.sets.range).map(may_only),
            false => Some(may_only(value.set.wrapped(self.sets.range))),
        }
    }

    /// The values of `expr` before its outermost sums and products are wrapped. Wrapping once at
    /// the end gives the same result.
    pub(super) fn unwrapped(self, expr: &Expr) -> Option<AbstractValue> {
        if !matches!(
            expr.kind,
            ExprKind::Negate(_)
                | ExprKind::Binary(Operator::Add | Operator::Subtract | Operator::Multiply, _)
        ) {
            return self.term(expr);
        }
        let mut sum = Sum::default();
        self.gather(expr, 1, &mut sum);
        let mut total = AbstractValue { set: Set::one(sum.constant), is_must: true };
        let remainder = self.take_remainder(&mut sum);
        let terms = sum.terms.iter().map(|&(factor, term)| (factor, self.term(term)));
        for (factor, value) in terms.chain(remainder) {
            let value = value?;
            let is_must = total.is_must
                && value.is_must
                && total.set.single().or(value.set.single()).is_some();
            total = AbstractValue { set: total.set.plus(&value.set.scaled(factor, 0)), is_must };
        }
        Some(total)
    }

    fn gather<'e>(self, expr: &'e Expr, factor: i64, sum: &mut Sum<'e>) {
        let scaled = |by: &Expr| {
            by.constant().map(|by| factor * i64::from(by)).filter(|it| it.abs() <= LARGEST_FACTOR)
        };
        match (&expr.kind, expr.operands()) {
            (&ExprKind::Number(value), _) => sum.constant += factor * i64::from(value),
            (ExprKind::Negate(operand), _) => self.gather(operand, -factor, sum),
            (
                ExprKind::Binary(operator @ (Operator::Add | Operator::Subtract), _),
                [left, right],
            ) if remainder_parts(expr).is_none() => {
                self.gather(left, factor, sum);
                self.gather(right, if *operator == Operator::Add { factor } else { -factor }, sum);
            }
            (ExprKind::Binary(Operator::Multiply, _), [left, right])
                if let Some(factor) = scaled(right) =>
            {
                self.gather(left, factor, sum)
            }
            (ExprKind::Binary(Operator::Multiply, _), [left, right])
                if let Some(factor) = scaled(left) =>
            {
                self.gather(right, factor, sum)
            }
            _ => match sum
                .terms
                .iter_mut()
                .take(MOST_TERMS_COMPARED)
                .find(|it| it.1 == expr && is_steady(expr))
            {
                Some(same) => same.0 += factor,
                None => sum.terms.push((factor, expr)),
            },
        }
    }

    /// Removes the terms `k*x - k*c*q` from a sum, where q is `x/c`. Returns k and the values of
    /// the remainder.
    fn take_remainder(self, sum: &mut Sum) -> Option<(i64, Option<AbstractValue>)> {
        let terms = || sum.terms.iter().copied().enumerate().take(MOST_TERMS_COMPARED);
        let (whole, part, divisor) = terms().find_map(|(part, (factor, quotient))| {
            terms().find_map(|(whole, (own, dividend))| {
                let divisor = self.divisor_in(quotient, dividend)?;
                (factor == -own * divisor).then_some((whole, part, divisor))
            })
        })?;
        let (factor, dividend) = sum.terms[whole];
        [whole.max(part), whole.min(part)]
            .into_iter()
            .for_each(|index| _ = sum.terms.remove(index));
        Some((
            factor,
            self.remainder(dividend, AbstractValue { set: Set::one(divisor), is_must: true }),
        ))
    }

    fn divisor_in(self, quotient: &Expr, dividend: &Expr) -> Option<i64> {
        let divisor = match (&quotient.kind, self.state.quotient) {
            (ExprKind::Binary(Operator::Divide, parts), _)
                if parts[0] == *dividend && is_steady(dividend) =>
            {
                parts[1].constant()
            }
            (_, Some(known))
                if (variable(quotient), variable(dividend))
                    == (Some(known.name), Some(known.dividend)) =>
            {
                Some(known.divisor)
            }
            _ => None,
        };
        divisor.map(i64::from)
    }

    fn remainder(self, dividend: &Expr, divisor: AbstractValue) -> Option<AbstractValue> {
        let dividend = self.plain_value(dividend)?;
        combined(&dividend, &divisor, i64::checked_rem, || dividend.set.remainder(&divisor.set))
    }

    /// Evaluates one term of a sum. Only a product's result may be outside the dialect's range.
    fn term(self, expr: &Expr) -> Option<AbstractValue> {
        self.sets.spend(1);
        match &expr.kind {
            &ExprKind::Number(value) => {
                Some(AbstractValue { set: Set::one(value.into()), is_must: true })
            }
            _ if let Some(name) = variable(expr) => {
                let tried = self.tried.filter(|it| it.0 == column(name));
                let set = tried.map_or_else(
                    || self.sets.get(self.state.values[column(name)]).clone(),
                    |it| Set::one(it.1),
                );
                Some(AbstractValue { set, is_must: self.state.must & bit(name) != 0 })
            }
            _ if let Some((dividend, divisor)) = remainder_parts(expr) => {
                self.remainder(dividend, self.plain_value(divisor)?)
            }
            ExprKind::Binary(operator, operands) => {
                let (left, right) =
                    (self.plain_value(&operands[0])?, self.plain_value(&operands[1])?);
                match *operator {
                    Operator::Multiply => {
                        let times = || Some(left.set.times(&right.set));
                        let product = combined(&left, &right, i64::checked_mul, times)?;
                        // A sum of 64-bit products could overflow.
                        let has_headroom = self.rules.execution.numbers.has_headroom();
                        if has_headroom { Some(product) } else { self.fitted(product) }
                    }
                    Operator::Divide => {
                        self.fitted(combined(&left, &right, i64::checked_div, || {
                            left.set.over(&right.set)
                        })?)
                    }
                    Operator::Compare(relation) => {
                        let truth = |left, right| Some(relation.holds(left, right).into());
                        let can = |relation| i64::from(can_hold(&left.set, relation, &right.set));
                        combined(&left, &right, truth, || {
                            Set::between(Bounds(1 - can(relation.negated()), can(relation)))
                        })
                    }
                    _ => Some(self.anything()),
                }
            }
            ExprKind::Call(call) => self.fitted(self.call(call)?),
            _ => Some(self.anything()),
        }
    }

    fn call(self, call: &Call) -> Option<AbstractValue> {
        let builtin = call.builtin;
        let arguments: Vec<_> =
            call.arguments.iter().map(|it| self.plain_value(it)).collect::<Option<_>>()?;
        let bounded = || match (builtin.bounds)(
            &arguments.iter().map(|it| it.set.bounds()).collect::<Vec<_>>(),
        ) {
            Some(bounds) => Set::between(bounds),
            None => Some(self.anything().set),
        };
        match (builtin.run, arguments.first().zip(arguments.last()), &self.rules.memory) {
            (Run::Quick(run), Some((left, right)), _) if builtin.effects.is_pure => {
                let apply =
                    |left, right| run(&mut Generator(0), left as i32, right as i32).map(i64::from);
                let unused = AbstractValue { set: Set::one(0), is_must: true };
                combined(left, if arguments.len() > 1 { right } else { &unused }, apply, bounded)
            }
            (_, Some((routine, _)), Some(map))
                if builtin.instruction == Some(Instruction::PeekOrPoke) =>
            {
                let peeks = routine.set.is_small()
                    && routine.set.values().all(|it| map.peek.contains(&(it as i32)));
                if peeks {
                    Set::between(Bounds(0, u8::MAX.into())).map(may_only)
                } else {
                    Some(self.anything())
                }
            }
            // An impure builtin with known bounds is a random function, so it takes every value
            // within them.
            _ => {
                let written = &arguments[arguments.len() - call.written_arguments().len()..];
                let is_fixed = written.iter().all(|it| it.is_must && it.set.single().is_some());
                bounded().map(|set| AbstractValue {
                    is_must: is_fixed && set != self.anything().set,
                    set,
                })
            }
        }
    }

    fn anything(self) -> AbstractValue {
        may_only(self.sets.get(ANY).clone())
    }
}

pub(super) fn may_only(set: Set) -> AbstractValue {
    AbstractValue { set, is_must: false }
}

/// Applies `operation` to every pair of values if there are few, and otherwise falls back to
/// `roughly`.
fn combined(
    left: &AbstractValue,
    right: &AbstractValue,
    operation: impl Fn(i64, i64) -> Option<i64>,
    roughly: impl FnOnce() -> Option<Set>,
) -> Option<AbstractValue> {
    let Some(results) = left.set.pairwise(&right.set, operation) else {
        return roughly().map(may_only);
    };
    // Two variables may be correlated, so a pair is certain only if one side is constant.
    let is_must =
        left.is_must && right.is_must && left.set.single().or(right.set.single()).is_some();
    results.map(|(set, is_exact)| AbstractValue { set, is_must: is_must && is_exact })
}

pub(super) fn can_hold(left: &Set, relation: Relation, right: &Set) -> bool {
    match relation {
        Relation::Equal if let Some(value) = right.single() => left.contains(value),
        Relation::Equal => left.within(right.bounds()).and(right.within(left.bounds())).is_some(),
        Relation::NotEqual => left.single().is_none() || left != right,
        Relation::Less | Relation::LessEqual => relation.holds(left.low(), right.high()),
        Relation::Greater | Relation::GreaterEqual => relation.holds(left.high(), right.low()),
    }
}

/// Matches the remainder idiom `x-x/y*y` or `x-y*(x/y)`, and returns x and y.
fn remainder_parts(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let ExprKind::Binary(Operator::Subtract, outer) = &expr.kind else { return None };
    let ExprKind::Binary(Operator::Multiply, product) = &outer[1].kind else { return None };
    [(&product[0], &product[1]), (&product[1], &product[0])].into_iter().find_map(
        |(quotient, divisor)| {
            let ExprKind::Binary(Operator::Divide, parts) = &quotient.kind else { return None };
            (parts[0] == outer[0] && parts[1] == *divisor && is_steady(quotient))
                .then_some((&outer[0], divisor))
        },
    )
}

/// Whether `expr` has the same value each time it is evaluated within one statement. False for
/// `RND(6)`.
fn is_steady(expr: &Expr) -> bool {
    !matches!(&expr.kind, ExprKind::Call(call) if !call.builtin.effects.is_pure)
        && expr.operands().iter().all(is_steady)
}

fn mentions(expr: &Expr) -> usize {
    usize::from(variable(expr).is_some()) + expr.operands().iter().map(mentions).sum::<usize>()
}
