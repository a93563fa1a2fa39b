//! Translates expressions to C, keeping the VM's left-to-right order of evaluation.

use super::{Translator, text::string_literal};
use crate::{
    base::{
        fault::{Cause, FaultKind},
        kind::SyntaxKind,
        slot::Slot,
    },
    lowered::{AssignTarget, Expr, ExprKind, Operator, Span},
};

pub(super) struct CValue {
    pub(super) c: String,
    /// Whether the expression can fault, read input or draw a random number.
    pub(super) has_effects: bool,
}

impl CValue {
    pub(super) fn with_effects(c: String) -> CValue {
        CValue { c, has_effects: true }
    }
}

impl Translator<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> CValue {
        let pure = |c| CValue { c, has_effects: false };
        match &expr.kind {
            _ if let Some(value) = self.real_value(expr) => value,
            &ExprKind::Float(value) => pure(self.number(value)),
            ExprKind::ToInteger(operand) => self.value(operand),
            &ExprKind::Number(value) => pure(integer_literal(value)),
            ExprKind::Load(place) if !place.is_element() => pure(self.variable(place.slot)),
            ExprKind::Load(place) if let Some(cell) = self.load_cell(place) => cell,
            ExprKind::Load(place) => {
                let element = self.on_array("element", place, None, "*");
                self.widened(element)
            }
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, expr.span),
            ExprKind::Negate(operand) => {
                let mut operands = vec![self.value(operand)];
                self.mark_error_column_after(&mut operands, FaultKind::Overflow, expr.span);
                if self.has_longs() {
                    return self.fallible_call("negate_long", operands);
                }
                self.fitted(operands, false, |it| format!("0 - {}", it[0]))
            }
            ExprKind::Text(text) => CValue::with_effects(format!(
                "{}({})",
                self.helper("give_text"),
                string_literal(text)
            )),
            ExprKind::Call(call) => self.builtin_value(call, expr.span),
        }
    }

    /// A call of a runtime function on an array, its subscripts, and an optional value to store.
    pub(super) fn on_array(
        &mut self,
        helper: &'static str,
        place: &AssignTarget,
        stored: Option<CValue>,
        prefix: &str,
    ) -> CValue {
        self.arrays.insert(place.slot);
        let (helper, name, rank) =
            (self.fallible(helper), &self.listing.names[place.slot], place.subscripts.len());
        let mut arguments = self.values(&place.subscripts);
        arguments.resize_with(2, || CValue { c: "0".into(), has_effects: false });
        arguments.extend(stored);
        let call = self.in_order(arguments, |it| {
            format!("{prefix}{helper}(&array_{name}, {rank}, {})", it.join(", "))
        });
        CValue::with_effects(call.c)
    }

    pub(super) fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<CValue> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    /// Combines operands, evaluating them from left to right. C leaves the order unspecified, so
    /// all but the last operand with side effects go through temporaries.
    pub(super) fn in_order(
        &mut self,
        operands: Vec<CValue>,
        combine: impl FnOnce(&[String]) -> String,
    ) -> CValue {
        let last = operands.iter().rposition(|it| it.has_effects);
        let (mut before, mut names) = (String::new(), Vec::new());
        for (index, operand) in operands.into_iter().enumerate() {
            if operand.has_effects && Some(index) != last {
                let temporary = self.temporary();
                before += &format!("{temporary} = {}, ", operand.c);
                names.push(temporary);
            } else {
                names.push(operand.c);
            }
        }
        let c = if before.is_empty() {
            combine(&names)
        } else {
            format!("({before}{})", combine(&names))
        };
        CValue { c, has_effects: last.is_some() }
    }

    pub(super) fn temporary(&mut self) -> String {
        self.temporaries_in_use += 1;
        self.temporaries = self.temporaries.max(self.temporaries_in_use);
        format!("t{}", self.temporaries_in_use)
    }

    pub(super) fn variable(&mut self, slot: Slot) -> String {
        self.variables.insert(slot);
        self.listing.names[slot].into()
    }

    fn binary(&mut self, operator: Operator, [left, right]: &[Expr; 2], span: Span) -> CValue {
        let (sign, within) = match operator {
            Operator::Compare(relation) => {
                let holds = self.condition(left, relation, right);
                return CValue::with_effects(format!("{}({holds})", self.helper("truth")));
            }
            Operator::Add => ('+', SyntaxKind::Line),
            Operator::Subtract => ('-', SyntaxKind::Line),
            Operator::Multiply => ('*', SyntaxKind::Star),
            Operator::Divide => ('/', SyntaxKind::Slash),
            Operator::Power => ('^', SyntaxKind::Caret),
        };
        let mut operands = self.values([left, right]);
        // Two `int` constants would overflow on a 16-bit target before the check, so make one a
        // `long`.
        if [left, right].iter().all(|it| it.constant().is_some_and(|it| it.unsigned_abs() <= 32767))
        {
            operands[0].c.push('L');
        }
        if operator == Operator::Divide && right.constant().is_some_and(|it| it > 1) {
            let divide = self.helper("divide_by_constant");
            return self.in_order(operands, |it| format!("{divide}({})", it.join(", ")));
        }
        self.mark_error_column_after(
            &mut operands,
            Cause { kind: FaultKind::Overflow, within },
            span,
        );
        match operator {
            Operator::Power => self.fallible_call("power", operands),
            Operator::Add if self.has_longs() => self.fallible_call("add_long", operands),
            Operator::Subtract if self.has_longs() => self.fallible_call("subtract_long", operands),
            Operator::Multiply if self.has_longs() => self.fallible_call("multiply_long", operands),
            Operator::Divide if self.has_longs() => self.fallible_call("divide_long", operands),
            Operator::Divide => {
                let quotient = self.fallible_call("divide", operands);
                self.fitted(vec![quotient], true, |it| it[0].clone())
            }
            _ => self.fitted(operands, operator.is_product(), |it| {
                format!("{} {sign} {}", it[0], it[1])
            }),
        }
    }

    pub(super) fn fallible_call(&mut self, helper: &'static str, arguments: Vec<CValue>) -> CValue {
        let helper = self.fallible(helper);
        CValue::with_effects(
            self.in_order(arguments, |it| format!("{helper}({})", it.join(", "))).c,
        )
    }

    /// An operation whose result is wrapped or checked for overflow, as the dialect requires.
    pub(super) fn fitted(
        &mut self,
        operands: Vec<CValue>,
        is_product: bool,
        operation: impl FnOnce(&[String]) -> String,
    ) -> CValue {
        let numbers = self.numbers();
        let fit = match numbers.c_fit(is_product) {
            Some(fit) if numbers.faults() => self.fallible(fit),
            Some(fit) => self.helper(fit),
            None => "",
        };
        let value = self.in_order(operands, |it| format!("{fit}({})", operation(it)));
        CValue { has_effects: value.has_effects || numbers.faults(), ..value }
    }
}

/// An integer as a C literal, with the suffix that a value beyond a 16-bit `int` needs.
pub(super) fn integer_literal(value: i32) -> String {
    match value {
        // In C, `-2147483648` negates a constant that is too large for a 32-bit `long`.
        i32::MIN => "(-2147483647L - 1)".into(),
        -32767..=32767 => value.to_string(),
        _ => format!("{value}L"),
    }
}
