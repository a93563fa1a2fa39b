//! Refines the abstract state along a branch: after `IF A<5`, the set for A loses every value from
//! 5 up.

use super::{
    Set,
    evaluate::{Evaluator, can_hold},
    slice::{Comparison, names_in, variable},
    state::{AbstractState, Sets, VariableSet, bit, column},
};
use crate::{
    base::{random::Generator, slot::Slot},
    lowered::{Expr, ExprKind, Operator, Relation, Span},
    spec::{
        builtin::{Bounds, Run},
        rules::Rules,
    },
};

/// How deeply nested a Boolean combination, such as Palo Alto's `(A>1)*(B>1)`, is still analysed.
const DEEPEST_LOGIC: usize = 3;

pub(super) static ZERO: Expr = Expr { kind: ExprKind::Number(0), span: Span::NONE };

pub(super) struct Narrower<'a> {
    pub(super) sets: &'a mut Sets,
    pub(super) rules: &'a Rules,
    pub(super) tracked: VariableSet,
}

impl Narrower<'_> {
    /// The states in which a test holds, and in which it does not.
    pub(super) fn split(
        &mut self,
        state: &AbstractState,
        (left, relation, right): Comparison,
    ) -> [Option<AbstractState>; 2] {
        let mut edges =
            [relation, relation.negated()].map(|it| self.assume(state, (left, it, right), 0));
        if let [Some(yes), Some(no)] = &mut edges {
            let names = self.sets.varying(state, names_in(left) | names_in(right));
            let spared = if names.is_power_of_two() { names } else { 0 };
            [yes, no].into_iter().for_each(|it| self.sets.drop_must_information(it, spared));
        }
        edges
    }

    fn evaluator<'s>(&'s self, state: &'s AbstractState) -> Evaluator<'s> {
        Evaluator { sets: self.sets, rules: self.rules, state, tried: None }
    }

    /// The state in which `test` holds, or `None` if it never can. A variable keeps its
    /// must-information only if exactly the failing values were removed.
    fn assume(
        &mut self,
        state: &AbstractState,
        test: Comparison,
        depth: usize,
    ) -> Option<AbstractState> {
        if self.sets.is_spent() {
            return Some(*state);
        }
        let ((left, relation, right), evaluator) = (test, self.evaluator(state));
        let (ours, theirs) = (evaluator.value(left)?.set, evaluator.value(right)?.set);
        if !can_hold(&ours, relation, &theirs) {
            return None;
        } else if !can_hold(&ours, relation.negated(), &theirs) {
            return Some(*state);
        }
        let varying = self.sets.varying(state, names_in(left) | names_in(right));
        let is_direct = variable(left).or(variable(right)).is_some()
            && ours.single().or(theirs.single()).is_some();
        if !is_direct
            && varying.is_power_of_two()
            && let Some(index) = evaluator.sole_variable(left).or(evaluator.sole_variable(right))
        {
            return self.try_each(state, test, index);
        }
        if let Some(other) = theirs.single().filter(|_| depth < DEEPEST_LOGIC)
            && let Some(edges) =
                self.logic(state, left, &|value| relation.holds(value, other), depth + 1)
        {
            return edges;
        }
        let mut state = *state;
        let is_exact = self.narrow(&mut state, left, relation, &theirs)?
            & self.narrow(&mut state, right, relation.mirrored(), &ours)?;
        state.must &= if is_exact { VariableSet::MAX } else { !varying };
        Some(state)
    }

    fn try_each(
        &mut self,
        state: &AbstractState,
        (left, relation, right): Comparison,
        index: usize,
    ) -> Option<AbstractState> {
        let (mut kept, mut is_exact) = (Vec::new(), true);
        for (value, evaluator) in self.evaluator(state).trying(index) {
            let Some((ours, theirs)) = evaluator.value(left).zip(evaluator.value(right)) else {
                continue;
            };
            if can_hold(&ours.set, relation, &theirs.set) {
                kept.push(value);
                is_exact &= !can_hold(&ours.set, relation.negated(), &theirs.set);
            }
        }
        let ((set, is_listed), mut state) = (Set::of(kept)?, *state);
        state.values[index] = self.sets.id(set);
        state.must &= !(VariableSet::from(!(is_exact && is_listed)) << index);
        Some(state)
    }

    /// Refines through a comparison or a Boolean combination, keeping the cases whose value
    /// `is_wanted`. The outer `None` means that `expr` is neither.
    fn logic(
        &mut self,
        state: &AbstractState,
        expr: &Expr,
        is_wanted: &dyn Fn(i64) -> bool,
        depth: usize,
    ) -> Option<Option<AbstractState>> {
        let [left, right] = expr.operands() else { return None };
        if let ExprKind::Binary(Operator::Compare(relation), _) = expr.kind {
            let relation = if is_wanted(1) { relation } else { relation.negated() };
            return Some(self.assume(state, (left, relation, right), depth));
        }
        let is_truth = |it| {
            self.evaluator(state)
                .value(it)
                .is_some_and(|it| it.set.low() >= 0 && it.set.high() <= 1)
        };
        (is_truth(left) && is_truth(right)).then_some(())?;
        let mut joined = None;
        for (first, second) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let value = match &expr.kind {
                ExprKind::Binary(operator, _) => {
                    operator.apply(first, second, self.rules.execution.numbers).ok().map(i64::from)
                }
                ExprKind::Call(call)
                    if let (Run::Quick(run), true) =
                        (call.builtin.run, call.builtin.effects.is_pure) =>
                {
                    run(&mut Generator(0), first, second).map(i64::from)
                }
                _ => return None,
            };
            let test = |side, truth| {
                (side, if truth == 0 { Relation::Equal } else { Relation::NotEqual }, &ZERO)
            };
            if value.is_some_and(is_wanted)
                && let Some(half) = self.assume(state, test(left, first), depth)
                && let Some(way) = self.assume(&half, test(right, second), depth)
            {
                joined = Some(joined.map_or(way, |other| self.sets.join(&other, &way)));
            }
        }
        Some(joined)
    }

    /// Refines one side of a comparison, if it has the form `A` or `A+3`. Returns whether the
    /// refinement is exact.
    fn narrow(
        &mut self,
        state: &mut AbstractState,
        side: &Expr,
        relation: Relation,
        other: &Set,
    ) -> Option<bool> {
        let Some((name, offset)) = offset_variable(side).filter(|it| bit(it.0) & self.tracked != 0)
        else {
            return Some(self.evaluator(state).value(side)?.set.single().is_some());
        };
        let (own, Bounds(lowest, highest)) =
            (self.sets.get(state.values[column(name)]), self.sets.range);
        let may_wrap = own.low() + offset < lowest || own.high() + offset > highest;
        if may_wrap && !self.rules.execution.numbers.faults() {
            return Some(false);
        }
        let is_single = own.single().is_some();
        let (set, is_exact) = narrowed(own, relation, &other.scaled(1, -offset))?;
        state.values[column(name)] = self.sets.id(set);
        Some(is_single || is_exact)
    }
}

/// The values of `own` that satisfy `relation` with some value of `other`, and whether that result
/// is exact.
pub(super) fn narrowed(own: &Set, relation: Relation, other: &Set) -> Option<(Set, bool)> {
    let Bounds(low, high) = own.bounds();
    let set = match (relation, other.single()) {
        (Relation::Less, _) => own.within(Bounds(low, other.high() - 1)),
        (Relation::LessEqual, _) => own.within(Bounds(low, other.high())),
        (Relation::Greater, _) => own.within(Bounds(other.low() + 1, high)),
        (Relation::GreaterEqual, _) => own.within(Bounds(other.low(), high)),
        (Relation::Equal, None) if other.is_small() => other.filtered(|it| own.contains(it)),
        (Relation::Equal, _) => own.within(other.bounds()),
        (Relation::NotEqual, Some(value)) if value == low => own.within(Bounds(low + 1, high)),
        (Relation::NotEqual, Some(value)) if value == high => own.within(Bounds(low, high - 1)),
        (Relation::NotEqual, Some(value)) if own.is_small() => own.filtered(|it| it != value),
        (Relation::NotEqual, _) => Some(own.clone()),
    }?;
    let is_exact =
        other.single().is_some_and(|value| relation != Relation::NotEqual || !set.contains(value));
    Some((set, is_exact))
}

fn offset_variable(expr: &Expr) -> Option<(Slot, i64)> {
    match (&expr.kind, expr.operands()) {
        (ExprKind::Binary(Operator::Add, _), [left, right]) => {
            variable(left).zip(right.constant().map(i64::from))
        }
        (ExprKind::Binary(Operator::Subtract, _), [left, right]) => {
            variable(left).zip(right.constant().map(|it| -i64::from(it)))
        }
        _ => variable(expr).map(|name| (name, 0)),
    }
}
