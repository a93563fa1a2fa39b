//! Drops the check of a subscript that its store makes again.
//!
//! The check comes first only so that its fault comes before any in the value. The VM sees to that
//! when the value does fault, with [`Bytecode::check_before`].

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
    /// The plain check that fast code may have skipped on its way to this plain instruction.
    pub(crate) fn check_before(&self, address: usize) -> Option<(usize, Element)> {
        let before =
            self.ops[..address].iter().rposition(|&it| !only_computes(self.inlined(it)))?;
        let Op::CheckElement(element) = self.ops[before] else { return None };
        Some((before, element))
    }
}

/// Whether all that a plain instruction can do is to set a register or to fault.
fn only_computes(op: Op) -> bool {
    use Op::{
        Absolute, Add, Compare, Constant, Divide, LoadElement, Multiply, Negate, RealConstant,
        Subtract, ToInteger,
    };
    matches!(op, Add(_) | Subtract(_) | Multiply(_) | Divide(_) | LoadElement(_))
        || matches!(op, Constant { .. } | RealConstant { .. } | Negate { .. } | Compare { .. })
        || matches!(op, ToInteger { .. } | Absolute { .. })
}
