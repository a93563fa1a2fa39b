//! Cells in C, and the place in its line that a message points at.

use super::{Translator, expressions::CValue};
use crate::{
    base::fault::{Cause, FaultKind},
    lowered::{AssignTarget, Expr, Span},
};

impl Translator<'_> {
    /// `None` if the dialect has no cells.
    pub(super) fn load_cell(&mut self, place: &AssignTarget) -> Option<CValue> {
        let cell = self.fallible(self.listing.rules().grammar.implicit_array?.c_cell);
        let mut subscripts: Vec<_> =
            place.subscripts.iter().map(|it| self.subscript(it, place.span)).collect();
        self.mark_error_column_after(&mut subscripts, FaultKind::BadSubscript, place.span);
        let stored = self.in_order(subscripts, |it| format!("*{cell}({})", it.join(", ")));
        Some(self.widened(stored))
    }

    /// An element as a `long`. After a cast, compilers would warn of tests that it cannot fail.
    pub(super) fn widened(&mut self, element: CValue) -> CValue {
        CValue::with_effects(format!("{}({})", self.helper("widened"), element.c))
    }

    /// Evaluates and checks a cell's subscripts now. Returns what to assign to, and those subscripts.
    pub(super) fn evaluate_target_now(&mut self, place: &AssignTarget) -> (String, String) {
        let Some(cells) =
            self.listing.rules().grammar.implicit_array.filter(|_| place.is_element())
        else {
            return (self.variable(place.name), String::new());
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

    /// Evaluates an expression now, and returns C for its value that has no effects.
    pub(super) fn evaluate_now(&mut self, expr: &Expr) -> String {
        let value = self.value(expr);
        self.store_now(value)
    }

    pub(super) fn evaluate_integer_now(&mut self, expr: &Expr) -> String {
        let value = self.to_integer(expr);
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

    /// Says where a fault in the next statement is, if the dialect's messages show that.
    pub(super) fn mark_error_column(&mut self, cause: impl Into<Cause>, span: Span) {
        if let Some(bytes) = self.tail(cause.into(), span) {
            let tail = self.helper("tail");
            self.emit(&format!("{tail} = {bytes};"));
        }
    }

    /// The same for an operation, once its operands are evaluated.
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
