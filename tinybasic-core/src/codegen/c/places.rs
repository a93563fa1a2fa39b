//! Translates the implicit array's elements, and tracks the column at which an error message puts
//! its `?`.

use super::{Translator, expressions::CValue};
use crate::{
    base::fault::{Cause, FaultKind},
    lowered::{AssignTarget, Expr, Span},
};

impl Translator<'_> {
    /// Loads an element of the implicit array, or returns `None` if the dialect has no such array.
    pub(super) fn load_cell(&mut self, place: &AssignTarget) -> Option<CValue> {
        let cell = self.fallible(self.listing.rules().grammar.implicit_array?.c_cell);
        let mut subscripts: Vec<_> =
            place.subscripts.iter().map(|it| self.subscript(it, place.span)).collect();
        self.mark_error_column_after(&mut subscripts, FaultKind::BadSubscript, place.span);
        let stored = self.in_order(subscripts, |it| format!("*{cell}({})", it.join(", ")));
        Some(self.widened(stored))
    }

    /// Converts an element to `long` through a function. With a cast, C compilers warn that some
    /// comparisons are always true.
    pub(super) fn widened(&mut self, element: CValue) -> CValue {
        CValue::with_effects(format!("{}({})", self.helper("widened"), element.c))
    }

    /// Emits code that evaluates and checks a target's subscripts. Returns the C lvalue, and the
    /// subscripts.
    pub(super) fn evaluate_target_now(&mut self, place: &AssignTarget) -> (String, String) {
        let Some(cells) =
            self.listing.rules().grammar.implicit_array.filter(|_| place.is_element())
        else {
            return (self.variable(place.slot), String::new());
        };
        let evaluate_now = |it| {
            let value = self.subscript(it, place.span);
            self.store_now(value)
        };
        let subscripts: Vec<_> = place.subscripts.iter().map(evaluate_now).collect();
        let (cell, subscripts) = (self.fallible(cells.c_cell), subscripts.join(", "));
        self.mark_error_column(FaultKind::BadSubscript, place.span);
        self.emit(&format!("(void){cell}({subscripts});"));
        (format!("*{cell}({subscripts})"), subscripts)
    }

    /// Emits code that evaluates `expr`, and returns a C expression for the value with no side
    /// effects.
    pub(super) fn evaluate_now(&mut self, expr: &Expr) -> String {
        let value = self.value(expr);
        self.store_now(value)
    }

    pub(super) fn evaluate_integer_now(&mut self, expr: &Expr) -> String {
        let value = self.integer_value(expr);
        self.store_now(value)
    }

    fn store_now(&mut self, value: CValue) -> String {
        if !value.has_effects {
            return value.c;
        }
        let temporary = self.temporary();
        self.emit(&format!("{temporary} = {};", value.c));
        temporary
    }

    /// Records the column of the `?` for a fault in the next C statement, if the dialect's messages
    /// show one, as in Palo Alto.
    pub(super) fn mark_error_column(&mut self, cause: impl Into<Cause>, span: Span) {
        if let Some(bytes) = self.tail(cause.into(), span) {
            let tail = self.helper("tail");
            self.emit(&format!("{tail} = {bytes};"));
        }
    }

    /// As [`Self::mark_error_column`], for an operation: the column is recorded after `operands`
    /// are evaluated.
    pub(super) fn mark_error_column_after(
        &mut self,
        operands: &mut [CValue],
        cause: impl Into<Cause>,
        span: Span,
    ) {
        if let Some((last, bytes)) = operands.last_mut().zip(self.tail(cause.into(), span)) {
            *last = CValue::with_effects(format!("{}({}, {bytes})", self.helper("placed"), last.c));
        }
    }

    pub(super) fn tail(&self, cause: Cause, span: Span) -> Option<usize> {
        let (echo, line) =
            (self.listing.rules().messages.echo?, &self.listing.entries[self.entry].line);
        Some(echo.tail(cause, &line.text, span.0.into()))
    }
}
