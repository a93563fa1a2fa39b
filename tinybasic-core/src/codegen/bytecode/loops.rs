//! Compiles FOR and NEXT.

use super::{Cold, Op, Operands, Register, Test, compile::Compiler};
use crate::{
    base::{fault::FaultKind, syntax_error::SyntaxErrorKind},
    lowered::{AssignTarget, Expr, Loop, LoopPairs, Relation},
    spec::rules::{LoopKind, Loops, NamedLoops},
};

/// A cap on code size. Each of Toy's NEXTs recompiles its FOR's limit and step, so the code could
/// grow quadratically.
const MOST_OPS_BEFORE_NEXT: usize = 2 << 20;

impl Compiler<'_> {
    pub(super) fn open_loop(&mut self, bounds: &Loop, pairs: Option<&LoopPairs>) {
        match (self.rules.grammar.loops, pairs) {
            (Some(Loops { kind: LoopKind::PairedInText, .. }), Some(pairs)) => {
                self.textual_for(bounds, pairs)
            }
            (Some(Loops { kind: LoopKind::Named(named), .. }), _) => self.named_for(bounds, named),
            _ => {
                self.assign(&bounds.counter, &bounds.start);
                let limit = self.value(&bounds.limit);
                self.emit(Op::OpenLoop { limit });
            }
        }
    }

    pub(super) fn close_loop(&mut self, counter: &AssignTarget, pairs: Option<&LoopPairs>) {
        match (self.rules.grammar.loops, pairs) {
            (Some(Loops { kind: LoopKind::PairedInText, .. }), Some(pairs)) => {
                self.textual_next(pairs)
            }
            _ if counter.is_element() => {
                let [subscript, _] = self.checked_subscripts(counter);
                self.emit(Cold::StepElementLoop { subscript });
            }
            (Some(Loops { kind: LoopKind::Named(_), .. }), _) => {
                let counter = self.short_slot(counter);
                self.emit(Op::StepLoop { counter })
            }
            _ => {
                let counter = self.short_slot(counter);
                self.emit(Op::CloseLoop { counter })
            }
        }
    }

    fn named_for(&mut self, bounds: &Loop, named: NamedLoops) {
        let Loop { counter: place, start, limit, step } = bounds;
        let (mut counter, is_element) = (self.short_slot(place), place.is_element());
        if is_element {
            [counter, _] = self.checked_subscripts(place);
            let from = self.value(start);
            let store = self.store(place, [counter; 2], from);
            self.emit(store);
        } else if named.stores_first {
            self.assign(place, start);
        }
        let (start, [limit, step]) = if named.stores_first {
            let [limit, step, ..] = self.operands([limit, step]);
            (None, [limit, step])
        } else {
            let [start, limit, step, ..] = self.operands([start, limit, step]);
            (Some(start), [limit, step])
        };
        self.emit(Op::OpenNamedLoop { counter, is_element, start, limit, step });
    }

    fn textual_for(&mut self, bounds: &Loop, pairs: &LoopPairs) {
        if pairs.is_too_deep(self.line as usize) {
            return self.emit(Cold::Fault(FaultKind::ForTooDeep.into()));
        }
        self.assign(&bounds.counter, &bounds.start);
        let [limit, step, ..] = self.operands([&bounds.limit, &bounds.step]);
        let (value, test) = self.loop_test(bounds, limit, step);
        match pairs.partner(self.line as usize) {
            Some(next) => {
                self.emit(Op::Branch { value, test: test.negated(), target: next as u32 + 1 })
            }
            None => {
                self.emit(Op::Branch { value, test, target: self.next_line() });
                self.emit(Cold::Fault(FaultKind::ForWithoutNext.into()));
            }
        }
    }

    /// Compiles Toy's NEXT, which evaluates its FOR's step and limit again. A fault in either is
    /// reported at the FOR's line.
    fn textual_next(&mut self, pairs: &LoopPairs) {
        let listing = self.code.listing.clone();
        let head =
            pairs.partner(self.line as usize).and_then(|it| Some((it, listing.loop_at(it)?)));
        let Some((head, bounds)) = head else {
            return self.emit(Cold::Fault(FaultKind::NextWithoutFor.into()));
        };
        if self.code.ops.len() > MOST_OPS_BEFORE_NEXT {
            return self.emit(Cold::Fault(SyntaxErrorKind::TooComplex.into()));
        }
        let step = self.value_of_line(head, &bounds.step);
        let counter = self.short_slot(&bounds.counter);
        self.emit(Op::Advance { counter, step, target: self.next_line() });
        let limit = self.value_of_line(head, &bounds.limit);
        let (value, test) = self.loop_test(bounds, limit, step);
        self.emit(Op::Branch { value, test, target: head as u32 + 1 });
    }

    fn value_of_line(&mut self, line: usize, expr: &Expr) -> Register {
        if expr.is_simple() {
            return self.value(expr);
        }
        let own_line = std::mem::replace(&mut self.line, line as u32);
        let register = self.value(expr);
        self.line = own_line;
        register
    }

    /// A register and a test of that register, which holds while the counter has not passed its
    /// limit.
    fn loop_test(&mut self, bounds: &Loop, limit: Register, step: Register) -> (Register, Test) {
        let counter = self.short_slot(&bounds.counter);
        match bounds.step.constant() {
            Some(0..) => (counter, Test::new(Relation::LessEqual, limit)),
            Some(_) => (counter, Test::new(Relation::GreaterEqual, limit)),
            None => {
                let to = self.temporary();
                self.emit(Op::Remaining {
                    operands: Operands { to, left: limit, right: counter },
                    step,
                });
                (to, Test::new(Relation::GreaterEqual, self.constant(0)))
            }
        }
    }
}
