//! Makes one instruction of neighbours, by a rule.

use super::{Bytecode, FIRST_CONSTANT, FIRST_TEMPORARY, Op, Register};

/// Gives the one instruction that does as two do. It is also told the plain address after them.
type FusionRule = fn(&Bytecode, Op, Op, u32) -> Option<Op>;

/// An instruction on its way into the fast code.
#[derive(Clone, Copy)]
pub(super) struct PendingOp {
    pub(super) op: Op,
    /// The plain instruction that it starts with, and the entry that it ends in.
    pub(super) baseline: u32,
    pub(super) line: u32,
}

impl Bytecode {
    /// Returns the fused units, and for each old one its new place unless it was absorbed.
    pub(super) fn fuse(
        &self,
        units: impl Iterator<Item = PendingOp>,
        rule: FusionRule,
        stands_apart: impl Fn(usize) -> bool,
    ) -> (Vec<PendingOp>, Vec<Option<u32>>) {
        let (mut fused, mut places) = (Vec::<(usize, PendingOp)>::new(), Vec::new());
        for (index, unit) in units.enumerate() {
            let (mut index, mut unit, end) = (index, unit, unit.baseline + 1);
            places.push(None);
            while let Some(&(earlier_index, earlier)) =
                fused.last().filter(|_| !stands_apart(index))
                && let Some(op) = rule(self, earlier.op, unit.op, end)
                && (suits_reals(op) || !self.is_real())
            {
                fused.pop();
                (index, unit) =
                    (earlier_index, PendingOp { op, baseline: earlier.baseline, line: unit.line });
            }
            fused.push((index, unit));
        }
        (0..).zip(&fused).for_each(|(place, (index, _))| places[*index] = Some(place));
        (fused.into_iter().map(|it| it.1).collect(), places)
    }
}

/// The others rest on the laws of whole numbers, or have not paid.
fn suits_reals(op: Op) -> bool {
    matches!(
        op,
        Op::AddScaled { .. } | Op::SumBranch { .. } | Op::LoadElement(_) | Op::StoreElement(_)
    )
}

pub(super) fn is_temporary(register: Register) -> bool {
    (FIRST_TEMPORARY..FIRST_CONSTANT).contains(&register)
}
