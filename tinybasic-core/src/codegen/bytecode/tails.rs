//! Lets a value go straight into the arithmetic that uses it, so that an element, say, is an operand.

use super::{Code, MINUS_ONE, ONE, Op, Register, Scaled, Tail, ZERO, fuse::is_temporary};

impl Code {
    pub(super) fn with_tail(&self, first: Op, second: Op, _end: u32) -> Option<Op> {
        let tail = |value| tail_of(second, value);
        Some(match (first, second) {
            (_, Op::DivideBy(by)) if let Some((to, scaled)) = as_scaled(first) => {
                (to == by.from && is_temporary(to)).then_some(Op::DivideScaled(scaled, by))?
            }
            (Op::Add(it), Op::Add(_)) => Op::AddThree(it, tail(it.to)?),
            (Op::DivideBy(it), _) => Op::QuotientTail(it, tail(it.to)?),
            (Op::Compare { to, value, test }, _) => Op::TruthTail(value, test, tail(to)?),
            (Op::LoadElement(it), _) => match tail(it.value)? {
                tail @ Tail { scale: ONE, .. } => Op::AddElement(it, tail),
                tail => Op::ElementTail(it, tail),
            },
            (Op::LoadCell(it), _) => Op::CellTail(it, tail(it.value)?),
            (Op::Peek { to, address }, _) => Op::PeekTail(address, tail(to)?),
            _ => return None,
        })
    }
}

/// An instruction as a tail, if it uses up a temporary `value`.
fn tail_of(op: Op, value: Register) -> Option<Tail> {
    let (to, Scaled { value: mut left, scale: right, mut base }) = as_scaled(op)?;
    if base == value && right == ONE {
        (left, base) = (base, left);
    }
    let scale = if left == value { right } else { left };
    let is_used_once = (left == value) != (right == value) && base != value;
    (is_used_once && is_temporary(value)).then_some(Tail { to, scale, base })
}

/// Also gives where the result goes.
fn as_scaled(op: Op) -> Option<(Register, Scaled)> {
    Some(match op {
        Op::Add(it) => (it.to, Scaled { value: it.left, scale: ONE, base: it.right }),
        Op::Subtract(it) => (it.to, Scaled { value: it.right, scale: MINUS_ONE, base: it.left }),
        Op::Multiply(it) => (it.to, Scaled { value: it.left, scale: it.right, base: ZERO }),
        Op::AddScaled { to, scaled } => (to, scaled),
        _ => return None,
    })
}
