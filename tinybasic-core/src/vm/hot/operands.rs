//! The hot loop's arithmetic and array access. Each function returns `None` if baseline code might
//! fault.

use super::Numbers;
use crate::{
    base::numbers::NumberKind,
    codegen::bytecode::{ByConstant, Element, Element2d, MultiplyAdd, Operands, Scaled},
    vm::machine::Machine,
};

impl Machine {
    #[inline(always)]
    pub(super) fn sum<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.fit(self[it.left] + self[it.right])
    }

    #[inline(always)]
    pub(super) fn quotient<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        // Narrowed first, so that the compiler knows the division cannot trap on overflow.
        N::KIND.fit_product(i32::from(self[it.left] as i16).checked_div(self[it.right])?)
    }

    #[inline(always)]
    pub(super) fn rounded<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        // The divisors 0 and -1 can fault, so they are left to baseline code.
        let (left, right) = (self[it.left], self[it.right]);
        let rounded = (!matches!(right, -1 | 0)).then(|| left - left % right)?;
        if N::KIND == NumberKind::CheckedMagnitude {
            N::KIND.fit_product(rounded)
        } else {
            Some(rounded)
        }
    }

    #[inline(always)]
    pub(super) fn scaled<N: Numbers>(&self, it: &Scaled) -> Option<i32> {
        N::KIND.fit(N::KIND.fit_product(self[it.value] * self[it.scale])? + self[it.base])
    }

    #[inline(always)]
    pub(super) fn element(&mut self, it: &Element) -> Option<&mut i16> {
        let index = (self[it.subscript] + i32::from(it.offset)) as usize;
        self.arrays.vectors.get_mut(usize::from(it.array))?.get_mut(index)
    }

    #[inline(always)]
    pub(super) fn cell(&mut self, it: &Element2d) -> Option<&mut i16> {
        self.arrays.cell(it.array, self[it.row], self[it.column])
    }

    #[inline(always)]
    pub(super) fn remainder<N: Numbers>(&self, it: &ByConstant) -> Option<i32> {
        let rounded = it.quotient(self[it.from]) * i32::from(it.divisor);
        (N::KIND != NumberKind::CheckedMagnitude || rounded != i16::MIN.into())
            .then(|| self[it.from] - rounded)
    }

    #[inline(always)]
    pub(super) fn multiply_add_into<N: Numbers>(
        &mut self,
        value: i32,
        multiply_add: &MultiplyAdd,
    ) -> Option<()> {
        self[multiply_add.to] = N::KIND.fit(
            N::KIND.fit_product(value * self[multiply_add.scale])? + self[multiply_add.base],
        )?;
        Some(())
    }

    #[inline(always)]
    pub(super) fn difference<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.fit(self[it.left] - self[it.right])
    }

    #[inline(always)]
    pub(super) fn product<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.fit_product(self[it.left] * self[it.right])
    }
}
