//! Redundant bounds-check elimination, for a store such as Palo Alto's `@(I)=A/B`.
//!
//! Baseline code checks `I` before computing `A/B`, only so that a bad subscript is reported before
//! a division by zero. The store checks again, so optimised code drops the first check. If `A/B`
//! does fault, the VM restores the order with [`Bytecode::check_before`].

use super::{Bytecode, Element, Op, fuse::PendingOp};

pub(super) fn without_needless_checks(mut units: Vec<PendingOp>) -> Vec<PendingOp> {
    for index in 0..units.len() {
        if let Op::CheckElement(checked) = units[index].op
            && let Some(store) = units[index..].iter().skip(1).find(|it| !only_computes(it.op))
            && matches!(store.op, Op::StoreElement(it) if it.subscript == checked.subscript)
        {
            (units[index].op, units[index + 1].baseline) = (Op::Nop, units[index].baseline);
        }
    }
    units.retain(|unit| unit.op != Op::Nop);
    units
}

impl Bytecode {
    /// The bounds check that optimised code may have skipped before reaching the baseline
    /// `address`.
    pub(crate) fn check_before(&self, address: usize) -> Option<(usize, Element)> {
        let before =
            self.ops[..address].iter().rposition(|&it| !only_computes(self.inlined(it)))?;
        let Op::CheckElement(element) = self.ops[before] else { return None };
        Some((before, element))
    }
}

/// Whether a baseline instruction has no effect but to set a register or to fault.
fn only_computes(op: Op) -> bool {
    use Op::{
        Absolute, Add, Compare, Constant, Divide, LoadElement, Multiply, Negate, RealConstant,
        Subtract, ToInteger,
    };
    matches!(op, Add(_) | Subtract(_) | Multiply(_) | Divide(_) | LoadElement(_))
        || matches!(op, Constant { .. } | RealConstant { .. } | Negate { .. } | Compare { .. })
        || matches!(op, ToInteger { .. } | Absolute { .. })
}
