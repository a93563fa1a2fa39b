//! The hot loop's arithmetic and array access. Each function returns `None` if baseline code might
//! fault.

use super::Numbers;
use crate::{
    codegen::bytecode::{
        ByConstant, Comparison, Element, Element2d, MultiplyAdd, Operands, Scaled, Test,
    },
    vm::state::machine::Machine,
};

impl Machine {
    #[inline(always)]
    pub(super) fn sum<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.add(self[it.left], self[it.right])
    }

    /// Stores a sum, and then runs `rest`. If `rest` fails, the store is undone.
    #[inline(always)]
    pub(super) fn after_sum<N: Numbers, T>(
        &mut self,
        sum: &Operands,
        rest: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let value = self.sum::<N>(sum)?;
        let old = std::mem::replace(&mut self[sum.to], value);
        rest(self).or_else(|| {
            self[sum.to] = old;
            None
        })
    }

    #[inline(always)]
    pub(super) fn difference<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.subtract(self[it.left], self[it.right])
    }

    #[inline(always)]
    pub(super) fn product<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.multiply(self[it.left], self[it.right])
    }

    #[inline(always)]
    pub(super) fn quotient<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        N::KIND.divide(self[it.left], self[it.right])
    }

    #[inline(always)]
    pub(super) fn rounded<N: Numbers>(&self, it: &Operands) -> Option<i32> {
        // The divisors 0 and -1 can fault, so they are left to baseline code.
        let (left, right) = (self[it.left], self[it.right]);
        checked_rounding::<N>((!matches!(right, -1 | 0)).then(|| left - left % right)?)
    }

    #[inline(always)]
    pub(super) fn scaled<N: Numbers>(&self, it: &Scaled) -> Option<i32> {
        N::KIND.add(N::KIND.multiply(self[it.value], self[it.scale])?, self[it.base])
    }

    #[inline(always)]
    pub(super) fn element(&mut self, it: &Element) -> Option<&mut i32> {
        let index = self[it.subscript].wrapping_add(it.offset.into()) as u32 as usize;
        self.arrays.vectors.get_mut(usize::from(it.array))?.get_mut(index)
    }

    #[inline(always)]
    pub(super) fn cell(&mut self, it: &Element2d) -> Option<&mut i32> {
        self.arrays.cell(it.array, self[it.row], self[it.column])
    }

    #[inline(always)]
    pub(super) fn remainder<N: Numbers>(&self, it: &ByConstant) -> Option<i32> {
        let rounded = divided::<N>(self[it.from], it) * i32::from(it.divisor);
        Some(self[it.from] - checked_rounding::<N>(rounded)?)
    }

    #[inline(always)]
    pub(super) fn multiply_add_into<N: Numbers>(
        &mut self,
        value: i32,
        multiply_add: &MultiplyAdd,
    ) -> Option<()> {
        let product = N::KIND.multiply(value, self[multiply_add.scale])?;
        self[multiply_add.to] = N::KIND.add(product, self[multiply_add.base])?;
        Some(())
    }

    #[inline(always)]
    pub(super) fn is_true<N: Numbers>(&self, it: &Comparison) -> bool {
        compare::<N>(&it.test(), self[it.value], self[it.other])
    }

    /// Whether `value` passes a test against the test's own register.
    #[inline(always)]
    pub(super) fn passes<N: Numbers>(&self, value: i32, test: &Test) -> bool {
        compare::<N>(test, value, self[test.other])
    }
}

#[inline(always)]
pub(super) fn compare<N: Numbers>(test: &Test, left: i32, right: i32) -> bool {
    match N::KIND.has_headroom() {
        true => test.holds(left, right),
        // The difference of two 32-bit values can overflow, and so lose its sign.
        false => test.holds(left.cmp(&right) as i32, 0),
    }
}

/// `value` divided by a constant.
#[inline(always)]
pub(super) fn divided<N: Numbers>(value: i32, by: &ByConstant) -> i32 {
    match N::KIND.has_headroom() {
        true => by.quotient(value),
        // The reciprocal is exact only for 16 bits.
        false => value / i32::from(by.divisor).max(1),
    }
}

/// The result of `A/B*B`, unless the product overflows. Only the lowest number can.
#[inline(always)]
fn checked_rounding<N: Numbers>(rounded: i32) -> Option<i32> {
    N::KIND.can_be_product(rounded).then_some(rounded)
}
