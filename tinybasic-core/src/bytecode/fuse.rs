//! Superinstructions: which neighbours become one instruction.

use super::{
    Code, Element, FIRST_CONSTANT, FIRST_TEMPORARY, Op, Operands, Register, Scaled, Test, ZERO,
};
use crate::rules::NumberKind;

/// An instruction on its way into the fast code.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) op: Op,
    /// The plain instruction that it starts with, and the entry that it ends in.
    pub(super) plain: u32,
    pub(super) line: u32,
}

impl Code {
    /// Returns the fused units, and for each old one its new place unless it was absorbed.
    pub(super) fn fuse(
        &self,
        units: impl Iterator<Item = Unit>,
        stands_apart: impl Fn(usize) -> bool,
    ) -> (Vec<Unit>, Vec<Option<u32>>) {
        let (mut fused, mut places) = (Vec::<(usize, Unit)>::new(), Vec::new());
        for (index, unit) in units.enumerate() {
            let (mut index, mut unit, end) = (index, unit, unit.plain + 1);
            places.push(None);
            while let Some(&(earlier_index, earlier)) =
                fused.last().filter(|_| !stands_apart(index))
                && let Some(op) = self.pair(earlier.op, unit, end)
            {
                fused.pop();
                (index, unit) = (earlier_index, Unit { op, plain: earlier.plain, line: unit.line });
            }
            fused.push((index, unit));
        }
        (0..).zip(&fused).for_each(|(place, (index, _))| places[*index] = Some(place));
        (fused.into_iter().map(|it| it.1).collect(), places)
    }

    /// `end` is the plain address after the second instruction.
    fn pair(&self, first: Op, second: Unit, end: u32) -> Option<Op> {
        // A sum that is left alone can become an argument of a peek or a poke after it.
        let awaits_peek = matches!(second.op, Op::Add(sum) if is_temporary(sum.to))
            && self
                .listing
                .entries
                .get(second.line as usize)
                .is_some_and(|it| it.line.touches_memory);
        let op = self
            .idiom(first, second.op)
            .or_else(|| self.sequence(first, second.op, end).filter(|_| !awaits_peek))?;
        // The others rest on the laws of whole numbers, or have not paid.
        let suits_reals = matches!(
            op,
            Op::AddScaled { .. } | Op::SumBranch { .. } | Op::LoadElement(_) | Op::StoreElement(_)
        );
        (suits_reals || !self.listing.rules().running.numbers.is_real()).then_some(op)
    }

    /// Two steps of one expression, the first of which feeds only the second.
    fn idiom(&self, first: Op, second: Op) -> Option<Op> {
        // The other operand of an operation that takes `from` on either side.
        let beside = |from: Operands, it: Operands| {
            let other = if it.left == from.to { it.right } else { it.left };
            (is_temporary(from.to) && (it.left == from.to) != (it.right == from.to))
                .then_some(other)
        };
        let shifted = |sum: Operands, element: Element| {
            let by = self
                .constant(sum.right)
                .filter(|_| is_temporary(sum.to) && element.subscript == sum.to)?;
            let offset = element.offset.checked_add(i8::try_from(by).ok()?)?;
            Some(Element { subscript: sum.left, offset, ..element })
        };
        Some(match (first, second) {
            (Op::Divide(quotient), Op::Multiply(it))
                if beside(quotient, it) == Some(quotient.right) =>
            {
                Op::RoundDown(Operands { to: it.to, ..quotient })
            }
            (Op::RoundDown(rounded), Op::Subtract(it))
                if it.right == rounded.to && beside(rounded, it) == Some(rounded.left) =>
            {
                Op::Remainder(Operands { to: it.to, ..rounded })
            }
            (Op::Multiply(product), Op::Add(it)) => {
                let scaled = Scaled {
                    value: product.left,
                    scale: product.right,
                    base: beside(product, it)?,
                };
                Op::AddScaled { to: it.to, scaled }
            }
            (Op::AddScaled { to, scaled }, Op::JumpToLabel { label })
                if label == to && is_temporary(to) =>
            {
                Op::JumpScaled(scaled)
            }
            (Op::AddScaled { to, scaled }, Op::CallLabel { label })
                if label == to && is_temporary(to) =>
            {
                Op::CallScaled(scaled)
            }
            (Op::AddTwice(first, second), Op::Branch { value, test, target }) => {
                self.after_sum(first, self.branch_on(Op::Add(second), value, test, target)?)?
            }
            (Op::Add(sum), Op::PeekOrPoke { to, mut arguments }) if is_temporary(sum.to) => {
                let (result, addends) = ([sum.to, ZERO], [sum.left, sum.right]);
                let is_in_a_sum = |it: &[Register; 2]| it.contains(&sum.to) && *it != result;
                if !arguments.contains(&result) || arguments.iter().any(is_in_a_sum) {
                    return None;
                }
                arguments.iter_mut().filter(|it| **it == result).for_each(|it| *it = addends);
                Op::PeekOrPoke { to, arguments }
            }
            (Op::Add(sum), Op::LoadElement(element)) => Op::LoadElement(shifted(sum, element)?),
            (Op::Add(sum), Op::StoreElement(element)) if element.value != sum.to => {
                Op::StoreElement(shifted(sum, element)?)
            }
            _ => return None,
        })
    }

    /// Two instructions that each still have their whole effect.
    fn sequence(&self, first: Op, second: Op, end: u32) -> Option<Op> {
        match (first, second) {
            (_, Op::Branch { value, test, target })
                if let Some(op) = self.branch_on(first, value, test, target) =>
            {
                Some(op)
            }
            (Op::Branch { value, test, target }, _) if target == end => {
                Some(Op::AddUnless { sum: self.as_sum(second)?, value, test })
            }
            (Op::LoadElement(load), Op::StoreElement(store)) => {
                Some(Op::LoadThenStore(load, store))
            }
            (Op::LoadElement(other), Op::ElementBranch { element, test, target }) => {
                let compares_them = test.other == other.value
                    && is_temporary(other.value)
                    && is_temporary(element.value);
                (compares_them && element.subscript != other.value).then_some(Op::ElementsBranch {
                    element,
                    other,
                    test,
                    target,
                })
            }
            _ => self.after_sum(self.as_sum(first)?, second),
        }
    }

    /// An operation, and a branch that has its result on either side.
    fn branch_on(&self, first: Op, value: Register, test: Test, target: u32) -> Option<Op> {
        let of = |result| {
            if result == value {
                Some(test)
            } else {
                (result == test.other).then(|| test.mirrored(value))
            }
        };
        Some(match first {
            Op::Subtract(operands) => {
                Op::DifferenceBranch { operands, test: of(operands.to)?, target }
            }
            Op::Multiply(operands) => {
                Op::ProductBranch { operands, test: of(operands.to)?, target }
            }
            Op::RoundDown(operands) => {
                Op::RoundedBranch { operands, test: of(operands.to)?, target }
            }
            Op::LoadElement(element) => {
                Op::ElementBranch { element, test: of(element.value)?, target }
            }
            _ => {
                let operands = self.as_sum(first)?;
                Op::SumBranch { operands, test: of(operands.to)?, target }
            }
        })
    }

    fn after_sum(&self, sum: Operands, second: Op) -> Option<Op> {
        Some(match second {
            Op::Branch { value, test, target } => Op::AddThenBranch { sum, value, test, target },
            Op::SumBranch { operands, test, target } => {
                Op::AddThenSumBranch { sum, operands, test, target }
            }
            Op::DifferenceBranch { operands, test, target } => {
                Op::AddThenDifferenceBranch { sum, operands, test, target }
            }
            Op::ProductBranch { operands, test, target } => {
                Op::AddThenProductBranch { sum, operands, test, target }
            }
            Op::Call { target } => Op::AddThenCall { sum, target },
            Op::Return => Op::AddThenReturn(sum),
            Op::AddUnless { sum: second, value, test } => {
                Op::AddThenAddUnless { first: sum, sum: second, value, test }
            }
            _ => Op::AddTwice(sum, self.as_sum(second)?),
        })
    }

    /// One addition serves for several instructions, and so keeps the pairs few.
    fn as_sum(&self, op: Op) -> Option<Operands> {
        match op {
            Op::Add(operands) => Some(operands),
            Op::Move { to, from } => Some(Operands { to, left: from, right: ZERO }),
            // If the sum overflows, the plain instruction takes over and leaves the loop.
            Op::Advance { counter, step, .. }
                if self.listing.rules().running.numbers == NumberKind::Checked =>
            {
                Some(Operands { to: counter, left: counter, right: step })
            }
            _ => None,
        }
    }
}

fn is_temporary(register: Register) -> bool {
    (FIRST_TEMPORARY..FIRST_CONSTANT).contains(&register)
}
