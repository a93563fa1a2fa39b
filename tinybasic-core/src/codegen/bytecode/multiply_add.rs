//! Fuses a value with the multiply-add that uses it, so that TBX's `S=S+A(I)*3` is one instruction.

use super::{
    Bytecode, MINUS_ONE, MultiplyAdd, ONE, Op, Register, Scaled, ZERO, fuse::is_temporary,
};

impl Bytecode {
    pub(super) fn fuse_multiply_add(&self, first: Op, second: Op, _end: u32) -> Option<Op> {
        let multiply_add = |value| as_multiply_add(second, value);
        Some(match (first, second) {
            (_, Op::DivideBy(by)) if let Some((to, scaled)) = as_scaled(first) => {
                (to == by.from && is_temporary(to)).then_some(Op::DivideScaled(scaled, by))?
            }
            (Op::Add(it), Op::Add(_)) => Op::AddThree(it, multiply_add(it.to)?),
            (Op::DivideBy(it), _) => Op::QuotientMultiplyAdd(it, multiply_add(it.to)?),
            (Op::Compare { to, value, test }, _) => {
                Op::CompareMultiplyAdd(value, test, multiply_add(to)?)
            }
            (Op::LoadElement(it), _) => match multiply_add(it.value)? {
                multiply_add @ MultiplyAdd { scale: ONE, .. } => Op::AddElement(it, multiply_add),
                multiply_add => Op::ElementMultiplyAdd(it, multiply_add),
            },
            (Op::LoadElement2d(it), _) => Op::Element2dMultiplyAdd(it, multiply_add(it.value)?),
            (Op::Peek { to, address }, _) => Op::PeekMultiplyAdd(address, multiply_add(to)?),
            _ => return None,
        })
    }
}

/// Expresses `op` as `value * scale + base`, if `op` reads the temporary `value` exactly once.
fn as_multiply_add(op: Op, value: Register) -> Option<MultiplyAdd> {
    let (to, Scaled { value: mut left, scale: right, mut base }) = as_scaled(op)?;
    if base == value && right == ONE {
        (left, base) = (base, left);
    }
    let scale = if left == value { right } else { left };
    let is_used_once = (left == value) != (right == value) && base != value;
    (is_used_once && is_temporary(value)).then_some(MultiplyAdd { to, scale, base })
}

/// Expresses an addition, subtraction or multiplication as a multiply-add. Also returns its
/// destination.
fn as_scaled(op: Op) -> Option<(Register, Scaled)> {
    Some(match op {
        Op::Add(it) => (it.to, Scaled { value: it.left, scale: ONE, base: it.right }),
        Op::Subtract(it) => (it.to, Scaled { value: it.right, scale: MINUS_ONE, base: it.left }),
        Op::Multiply(it) => (it.to, Scaled { value: it.left, scale: it.right, base: ZERO }),
        Op::AddScaled { to, scaled } => (to, scaled),
        _ => return None,
    })
}
