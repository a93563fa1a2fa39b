//! Range-test merging: two comparisons of one variable with constants become a single branch.

use super::{Bytecode, Op, Test};

impl Bytecode {
    /// Merges two branches with the same target. Palo Alto's `IF X>10 IF X<40 N=1` skips the
    /// assignment unless X is from 11 to 39.
    pub(super) fn jump_outside_range(&self, first: Op, second: Op) -> Option<Op> {
        match (first, second) {
            (
                Op::Branch { value, test, target },
                Op::Branch { value: next, test: next_test, target: next_target },
            ) if value == next && target == next_target => {
                let inside = self.both(test.negated(), next_test.negated())?;
                Some(Op::Branch { value, test: inside.negated(), target })
            }
            _ => None,
        }
    }

    /// Merges a branch with the branch that it skips. Palo Alto's `IF X>10 IF X<40 GOTO 90` jumps if
    /// X is from 11 to 39. `end` must be the address to which `second` falls through.
    pub(super) fn jump_inside_range(&self, first: Op, second: Op, end: u32) -> Option<Op> {
        match (first, second) {
            (
                Op::Branch { value, test: skip, target: skip_to },
                Op::Branch { value: next, test, target },
            ) if value == next && skip_to == end => {
                Some(Op::Branch { value, test: self.both(skip.negated(), test)?, target })
            }
            _ => None,
        }
    }

    /// A test that holds where both tests do, if each compares with a constant.
    fn both(&self, first: Test, second: Test) -> Option<Test> {
        // With 32 bits or floating point, a test sees only the sign of the difference.
        if self.numbers().has_fractions() || !self.numbers().has_headroom() {
            return None;
        }
        let passing = |test: Test| test.passing(self.constant(test.other)?);
        let (first, second) = (passing(first)?, passing(second)?);
        Test::within(*first.start().max(second.start())..=*first.end().min(second.end()))
    }
}
