//! Compiles expressions, and allocates their registers.

use super::{
    Cold, Element, Element2d, FIRST_CONSTANT, FIRST_TEMPORARY, Home, MOST_OPERANDS, Op, Operands,
    REGISTERS, Register, Test, ZERO, compile::Compiler,
};
use crate::{
    base::{number::Number, numbers::Representation, real::Real, syntax_error::SyntaxErrorKind},
    lowered::{AssignTarget, Expr, ExprKind, Operator},
};

/// Operands are spilled once this register is reached, which leaves room to reload them all.
const SPILL_FROM: Register = FIRST_CONSTANT - 2 * MOST_OPERANDS as Register - 2;

impl Compiler<'_> {
    /// Compiles `expr`, and returns the register with its value. The caller must release a
    /// temporary register.
    pub(super) fn value(&mut self, expr: &Expr) -> Register {
        match &expr.kind {
            _ if let Some(value) = expr.number() => self.constant(value),
            ExprKind::Text(_) => ZERO,
            ExprKind::Load(place) if let Some(register) = register_of(place) => register,
            _ => {
                // The result may reuse an operand's register, so the register is claimed only
                // afterwards.
                self.value_into(expr, self.next_temporary);
                self.temporary()
            }
        }
    }

    /// Compiles `expr` into `to`. Only the last instruction writes `to`, so a fault leaves it
    /// unchanged.
    pub(super) fn value_into(&mut self, expr: &Expr, to: Register) {
        let (released, statement_span) = (self.next_temporary, self.span);
        let op = match &expr.kind {
            &ExprKind::Number(value) => self.load_constant(value.into(), to),
            &ExprKind::Float(value) => self.load_constant(value, to),
            ExprKind::ToInteger(operand) => Op::ToInteger { to, from: self.value(operand) },
            ExprKind::Load(place) => self.load(place, to),
            // `A-1` becomes `A+(-1)`, because more superinstructions contain an addition.
            ExprKind::Binary(Operator::Subtract, operands)
                if let Some(negated) = operands[1].constant().and_then(|it| self.negated(it)) =>
            {
                let left = self.value(&operands[0]);
                Op::Add(Operands { to, left, right: self.constant(negated) })
            }
            ExprKind::Binary(operator, operands) => {
                let [left, right, ..] = self.operands(&**operands);
                let operands = Operands { to, left, right };
                match operator {
                    Operator::Add => Op::Add(operands),
                    Operator::Subtract => Op::Subtract(operands),
                    Operator::Multiply => Op::Multiply(operands),
                    Operator::Divide => Op::Divide(operands),
                    Operator::Power => Op::Power(operands),
                    &Operator::Compare(relation) => {
                        Op::Compare { to, value: left, test: Test::new(relation, right) }
                    }
                }
            }
            ExprKind::Negate(operand) => Op::Negate { to, from: self.value(operand) },
            ExprKind::Call(call) => self.call(call, to),
            // A string argument is passed with the call, so its register is never read.
            ExprKind::Text(_) => Op::Move { to, from: ZERO },
        };
        self.span = expr.span.0;
        self.emit(op);
        (self.next_temporary, self.span) = (released, statement_span);
    }

    /// Evaluates operands from left to right. The unused slots repeat the last operand's register.
    pub(super) fn operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr, IntoIter: Clone>,
    ) -> [Register; MOST_OPERANDS] {
        let mut registers = [0; MOST_OPERANDS];
        let mut rest = exprs.into_iter();
        let (first, mut count) = (self.next_temporary, 0);
        let spills = first >= SPILL_FROM;
        while let Some(expr) = rest.next() {
            let mut register = self.value(expr);
            if spills {
                self.emit(Cold::Spill { from: register });
                self.next_temporary = first;
            } else if register < FIRST_TEMPORARY && rest.clone().any(Expr::may_set_variables) {
                let from = std::mem::replace(&mut register, self.temporary());
                self.emit(Op::Move { to: register, from });
            }
            registers[count..].fill(register);
            count += 1;
        }
        if spills {
            (0..count).for_each(|index| registers[index..].fill(self.temporary()));
            registers[..count].iter().rev().for_each(|&to| self.emit(Cold::Unspill { to }));
        }
        registers
    }

    /// Evaluates expressions for their side effects, and discards the values.
    pub(super) fn discard(&mut self, exprs: &[Expr]) {
        exprs.iter().for_each(|expr| self.value_into(expr, self.next_temporary));
    }

    /// The one-byte operand that stands for an array or a loop's counter. Those instructions have
    /// no room for a later slot, so with such a slot the statement faults.
    pub(super) fn short_slot(&mut self, place: &AssignTarget) -> Register {
        match Home::of(place.slot) {
            Home::Register(register) => register,
            Home::Memory(_) => {
                self.emit(Cold::Fault(SyntaxErrorKind::TooComplex.into()));
                FIRST_TEMPORARY
            }
        }
    }

    /// The instruction that stores `from` in an array element, given the registers with its
    /// subscripts, or in a variable that has no register.
    pub(super) fn store(
        &mut self,
        place: &AssignTarget,
        subscripts: [Register; 2],
        from: Register,
    ) -> Op {
        if !place.is_element() {
            return Cold::Store { slot: place.slot, from }.into();
        }
        self.code.has_elements = true;
        let (array, [row, column]) = (self.short_slot(place), subscripts);
        match place.subscripts.len() {
            1 => Op::StoreElement(self.element(from, array, row)),
            _ => Op::StoreElement2d(Element2d { value: from, array, row, column }),
        }
    }

    /// Evaluates a target's subscripts into temporaries. A subscript of the implicit array is also
    /// bounds-checked.
    pub(super) fn checked_subscripts(&mut self, place: &AssignTarget) -> [Register; 2] {
        let mut registers = [0; 2];
        for (register, subscript) in registers.iter_mut().zip(&place.subscripts) {
            *register = self.temporary();
            self.value_into(subscript, *register);
        }
        self.check_element(place, registers[0]);
        registers
    }

    pub(super) fn check_element(&mut self, place: &AssignTarget, subscript: Register) {
        if self.rules.grammar.implicit_array.is_some() && place.subscripts.len() == 1 {
            let statement_span = std::mem::replace(&mut self.span, place.span.0);
            let array = self.short_slot(place);
            self.emit(Op::CheckElement(self.element(ZERO, array, subscript)));
            (self.span, self.code.has_elements) = (statement_span, true);
        }
    }

    pub(super) fn constant(&mut self, value: impl Into<Number> + Copy) -> Register {
        self.pooled(value.into()).unwrap_or_else(|| {
            let to = self.temporary();
            let load = self.load_constant(value.into(), to);
            self.emit(load);
            to
        })
    }

    fn load_constant(&mut self, value: Number, to: Register) -> Op {
        match (self.pooled(value), self.code.numbers().representation()) {
            (Some(from), _) => Op::Move { to, from },
            (None, Representation::Short | Representation::Long) => {
                Op::Constant { to, value: value.saturated() }
            }
            (None, Representation::Real) => Op::RealConstant { to, value: Real::exactly(value) },
        }
    }

    /// The negation of a constant, unless the constant is the lowest number, which has none.
    fn negated(&self, value: i32) -> Option<i32> {
        value.checked_neg().filter(|it| it <= self.rules.execution.numbers.range().end())
    }

    pub(super) fn temporary(&mut self) -> Register {
        self.next_temporary += 1;
        self.next_temporary - 1
    }

    fn pooled(&mut self, value: Number) -> Option<Register> {
        let constants = &mut self.code.constants;
        let index = constants.iter().position(|&it| it == value).or_else(|| {
            let has_room = usize::from(FIRST_CONSTANT) + constants.len() < REGISTERS;
            (has_room && !self.is_temporary_code).then(|| {
                constants.push(value);
                constants.len() - 1
            })
        })?;
        Some(FIRST_CONSTANT + index as Register)
    }

    fn load(&mut self, place: &AssignTarget, to: Register) -> Op {
        if !place.is_element() {
            let from_memory = Cold::Load { to, slot: place.slot }.into();
            return register_of(place).map_or(from_memory, |from| Op::Move { to, from });
        }
        let (array, [row, column, ..]) = (self.short_slot(place), self.operands(&place.subscripts));
        self.code.has_elements = true;
        match place.subscripts.len() {
            1 => Op::LoadElement(self.element(to, array, row)),
            _ => Op::LoadElement2d(Element2d { value: to, array, row, column }),
        }
    }

    fn element(&self, value: Register, array: u8, subscript: Register) -> Element {
        let first = self.rules.grammar.arrays.map_or(0, |arrays| arrays.first_subscript);
        Element { value, array, subscript, offset: -first }
    }
}

/// The register of a scalar variable, if the variable has a register.
pub(super) fn register_of(place: &AssignTarget) -> Option<Register> {
    match Home::of(place.slot) {
        Home::Register(register) if !place.is_element() => Some(register),
        _ => None,
    }
}
