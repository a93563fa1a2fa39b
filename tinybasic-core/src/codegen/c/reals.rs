//! Translates floating-point expressions to C (Level I). `real.c` describes the representation.

use super::{Translator, expressions::CValue};
use crate::{
    base::{fault::FaultKind, number::Number, real::Real},
    lowered::{Expr, ExprKind, Operator, Span},
};

impl Translator<'_> {
    /// Translates `expr`, or returns `None` if its translation is the same as for integers.
    pub(super) fn real_value(&mut self, expr: &Expr) -> Option<CValue> {
        Some(match &expr.kind {
            _ if !self.is_real() => return None,
            _ if let Some(value) = expr.number() => {
                CValue { c: self.number(value), has_effects: false }
            }
            ExprKind::ToInteger(_) => {
                let whole = self.integer_value(expr);
                self.fallible_call("real_of", vec![whole])
            }
            ExprKind::Negate(operand) => {
                let operand = self.value(operand);
                CValue { c: format!("(0 - {})", operand.c), ..operand }
            }
            ExprKind::Binary(operator, operands) => {
                let helper = match *operator {
                    Operator::Compare(relation) => {
                        let holds = self.condition(&operands[0], relation, &operands[1]);
                        return Some(CValue::with_effects(format!(
                            "{}({holds})",
                            self.helper("real_truth")
                        )));
                    }
                    Operator::Add => "real_add",
                    Operator::Subtract => "real_subtract",
                    Operator::Multiply => "real_multiply",
                    Operator::Divide => "real_divide",
                    Operator::Power => return None,
                };
                let mut operands = self.values(&**operands);
                self.mark_error_column_after(&mut operands, FaultKind::Overflow, expr.span);
                self.fallible_call(helper, operands)
            }
            _ => return None,
        })
    }

    /// The C type of a variable.
    pub(super) fn value_type(&self) -> &'static str {
        if self.is_real() { "real" } else { "long" }
    }

    /// A C literal for `value`, in the dialect's representation.
    pub(super) fn number(&self, value: Number) -> String {
        match self.is_real() {
            true => real_literal(Real::exactly(value)),
            false => value.saturated().to_string(),
        }
    }

    /// Translates an expression that is used as an integer, giving an ordinary `long`.
    pub(super) fn integer_value(&mut self, expr: &Expr) -> CValue {
        match &expr.kind {
            ExprKind::Number(value) if self.is_real() => {
                CValue { c: format!("{value}L"), has_effects: false }
            }
            ExprKind::ToInteger(operand) => self.rounded(operand, expr.span),
            _ => self.value(expr),
        }
    }

    /// As [`Self::integer_value`], for a subscript. An overflow is reported at the whole `element`.
    pub(super) fn subscript(&mut self, expr: &Expr, element: Span) -> CValue {
        if self.is_real() && expr.constant().is_none() {
            self.rounded(expr, element)
        } else {
            self.integer_value(expr)
        }
    }

    fn rounded(&mut self, expr: &Expr, span: Span) -> CValue {
        let mut operands = vec![self.value(expr)];
        self.mark_error_column_after(&mut operands, FaultKind::Overflow, span);
        self.fallible_call("whole", operands)
    }
}

/// A constant in both representations, of which the C preprocessor keeps one.
pub(super) fn real_literal(value: Real) -> String {
    format!("REAL({:?}, {}L)", f64::from(value), value.packed())
}
