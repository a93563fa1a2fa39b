//! The peephole driver, which fuses adjacent instructions into superinstructions.

use super::{Bytecode, FIRST_CONSTANT, FIRST_TEMPORARY, Op, Register};

/// Fuses two adjacent instructions, if it can. The last argument is the baseline address after the
/// pair.
type FusionRule = fn(&Bytecode, Op, Op, u32) -> Option<Op>;

/// An instruction that is being optimised, with its source position.
#[derive(Clone, Copy)]
pub(super) struct PendingOp {
    pub(super) op: Op,
    /// The address of the baseline instruction that this instruction starts with.
    pub(super) baseline: u32,
    /// The index of the line that this instruction ends in.
    pub(super) line: u32,
}

impl Bytecode {
    /// Applies `rule` to adjacent pairs, but never merges an index that `stands_apart` into its
    /// predecessor. Returns the new instructions, and each old instruction's new index, or `None`
    /// if it was merged away.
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
                && (suits_reals(op) || !self.numbers().has_fractions())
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

/// Whether a superinstruction exists for floating point. The others rely on integer identities, or
/// gave no speed-up.
fn suits_reals(op: Op) -> bool {
    matches!(
        op,
        Op::AddScaled { .. } | Op::SumBranch { .. } | Op::LoadElement(_) | Op::StoreElement(_)
    )
}

pub(super) fn is_temporary(register: Register) -> bool {
    (FIRST_TEMPORARY..FIRST_CONSTANT).contains(&register)
}
