//! The instruction set.

use crate::{
    fault::Cause,
    lowered::{Jump, Relation},
};

/// A byte, so that indexing 256 registers needs no bounds check.
pub(crate) type Register = u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operands {
    pub(crate) to: Register,
    pub(crate) left: Register,
    pub(crate) right: Register,
}

/// An element of a one-dimensional array, and the register that it is loaded into or stored from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    pub(crate) value: Register,
    pub(crate) array: u8,
    pub(crate) subscript: Register,
    /// Added to the subscript to give an index from 0.
    pub(crate) offset: i8,
}

/// `value * scale + base`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scaled {
    pub(crate) value: Register,
    pub(crate) scale: Register,
    pub(crate) base: Register,
}

/// A comparison as one range check on `left - right`, so one instruction serves all six.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed)]
pub(crate) struct Test {
    pub(crate) left: Register,
    pub(crate) right: Register,
    lowest: u8,
    width: u32,
}

impl Test {
    const EQUAL: u32 = 0;
    const ABOVE: u32 = i32::MAX as u32 - 1;
    const UNEQUAL: u32 = u32::MAX - 1;

    pub(crate) fn new(left: Register, relation: Relation, right: Register) -> Test {
        let (lowest, width) = match relation {
            Relation::Equal => (0, Test::EQUAL),
            Relation::NotEqual => (1, Test::UNEQUAL),
            Relation::Greater => (1, Test::ABOVE),
            Relation::GreaterEqual => (0, Test::ABOVE),
            Relation::Less => return Test::new(right, Relation::Greater, left),
            Relation::LessEqual => return Test::new(right, Relation::GreaterEqual, left),
        };
        Test { left, right, lowest, width }
    }

    pub(crate) fn relation(self) -> Relation {
        match (self.width, self.lowest) {
            (Test::EQUAL, _) => Relation::Equal,
            (Test::UNEQUAL, _) => Relation::NotEqual,
            (_, 0) => Relation::GreaterEqual,
            _ => Relation::Greater,
        }
    }

    pub(crate) fn negated(self) -> Test {
        let opposite = match self.relation() {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Greater => Relation::LessEqual,
            _ => Relation::Less,
        };
        Test::new(self.left, opposite, self.right)
    }

    #[inline(always)]
    pub(crate) fn holds(self, left: i32, right: i32) -> bool {
        left.wrapping_sub(right).wrapping_sub(i32::from(self.lowest)) as u32 <= self.width
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// Gives an empty line an address of its own.
    Nop,
    Constant {
        to: Register,
        value: i16,
    },
    Move {
        to: Register,
        from: Register,
    },
    Negate {
        to: Register,
        from: Register,
    },
    Abs {
        to: Register,
        from: Register,
    },
    Sign {
        to: Register,
        from: Register,
    },
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Divide(Operands),
    Power(Operands),

    Jump {
        target: u32,
    },
    Branch {
        test: Test,
        target: u32,
    },
    Call {
        target: u32,
    },
    JumpToLabel {
        label: Register,
    },
    CallLabel {
        label: Register,
    },
    Return,
    /// Loads the label that ON picks, or jumps if it picks none.
    Choose {
        to: Register,
        selector: Register,
        first: u32,
        count: u32,
        target: u32,
    },

    /// Adds a loop's step, or jumps if that would overflow.
    Advance {
        counter: Register,
        step: Register,
        target: u32,
    },
    /// How far a counter is from passing its limit, in the direction of its step.
    Remaining {
        operands: Operands,
        step: Register,
    },
    OpenLoop {
        limit: Register,
    },
    CloseLoop {
        counter: Register,
    },

    LoadElement(Element),
    StoreElement(Element),
    LoadCell {
        to: Register,
        array: u8,
        row: Register,
        column: Register,
    },
    StoreCell {
        from: Register,
        array: u8,
        row: Register,
        column: Register,
    },
    Dim {
        array: u8,
        rows: Register,
        columns: Option<Register>,
    },

    Random {
        to: Register,
        range: Register,
    },
    /// The two halves of Pittman's RND, between which its argument is evaluated.
    StepSeed {
        to: Register,
    },
    ReduceSeed(Operands),
    Randomize,
    Usr {
        to: Register,
        address: Register,
        x: Register,
        a: Register,
    },

    /// Hold operands when an expression nests deeper than there are registers.
    Spill {
        from: Register,
    },
    Unspill {
        to: Register,
    },

    PrintText {
        text: u32,
    },
    PrintNumber {
        from: Register,
    },
    PrintBlanks {
        count: Register,
    },
    PrintComma,
    PrintSemicolon,
    PrintNewline,
    BeginInput {
        count: u32,
    },
    Input {
        to: Register,
    },
    ReadData {
        to: Register,
    },

    /// Points INPUT into the typed line.
    SeekInput {
        offset: u32,
    },
    /// Pittman's typed INPUT, where the statement and its data are one text.
    SharedInput,
    /// Goes back to the `SharedInput` before it, if that text has more.
    SharedInputNext,
    /// A typed GOSUB, where it could outlast its line and so cannot be returned to.
    CallFromPrompt {
        label: Register,
    },

    CheckCallRoom,
    CheckListArgument {
        argument: Register,
    },
    List {
        bounds: Option<(Register, Register)>,
    },
    Size,
    Run,
    Clear,
    Stop,
    End,
    /// The quiet end of a program or of a typed line.
    Finish,
    Fault(Cause),

    // The rest are superinstructions, which only the optimiser makes.
    /// `left / right * right`.
    RoundDown(Operands),
    /// `left - left / right * right`.
    Remainder(Operands),
    AddScaled { to: Register, scaled: Scaled },
    JumpScaled(Scaled),
    CallScaled(Scaled),
    AddThenBranch { sum: Operands, test: Test, target: u32 },
    SubtractThenBranch { operands: Operands, test: Test, target: u32 },
    MultiplyThenBranch { operands: Operands, test: Test, target: u32 },
    RoundDownThenBranch { operands: Operands, test: Test, target: u32 },
    LoadThenBranch { element: Element, test: Test, target: u32 },
    AddThenCall { sum: Operands, target: u32 },
    AddThenReturn(Operands),
    /// A branch over one addition.
    AddUnless { sum: Operands, test: Test },
    AddTwice(Operands, Operands),
    LoadThenStore(Element, Element),
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    pub(crate) fn to_label(jump: Jump, label: Register) -> Op {
        match jump {
            Jump::Goto => Op::JumpToLabel { label },
            Jump::Gosub => Op::CallLabel { label },
        }
    }

    /// The address that this can jump to, where that is known ahead of time.
    pub(crate) fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Op::Jump { target }
            | Op::Call { target }
            | Op::Choose { target, .. }
            | Op::Advance { target, .. }
            | Op::AddThenCall { target, .. } => Some(target),
            _ => self.branch_mut().map(|(_, target)| target),
        }
    }

    /// The test and the target of a conditional branch.
    pub(crate) fn branch_mut(&mut self) -> Option<(&mut Test, &mut u32)> {
        match self {
            Op::Branch { test, target }
            | Op::AddThenBranch { test, target, .. }
            | Op::SubtractThenBranch { test, target, .. }
            | Op::MultiplyThenBranch { test, target, .. }
            | Op::RoundDownThenBranch { test, target, .. }
            | Op::LoadThenBranch { test, target, .. } => Some((test, target)),
            _ => None,
        }
    }

    /// Whether a run can come to the instruction after this one from this one.
    pub(crate) fn goes_on(self) -> bool {
        use Op::*;
        !matches!(self, Jump { .. } | JumpToLabel { .. } | JumpScaled(_) | Return | AddThenReturn(_) | Run | Clear | End | Finish | Fault(_))
    }
}
