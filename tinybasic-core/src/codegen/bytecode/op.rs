//! The instruction set.

use super::{ByConstant, Element, Element2d, MultiplyAdd, Operands, Register, Scaled, Test};
use crate::{
    base::{fault::Cause, real::Real},
    lowered::Jump,
    spec::builtin::Descriptor,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// Gives an empty line an address of its own.
    Nop,
    Constant {
        to: Register,
        value: i16,
    },
    /// These two are only for numbers with fractions.
    RealConstant {
        to: Register,
        value: Real,
    },
    ToInteger {
        to: Register,
        from: Register,
    },
    Move {
        to: Register,
        from: Register,
    },
    Negate {
        to: Register,
        from: Register,
    },

    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Divide(Operands),
    Power(Operands),
    Compare {
        to: Register,
        value: Register,
        test: Test,
    },

    Jump {
        target: u32,
    },
    Branch {
        value: Register,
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

    /// For a cell, `counter` holds its subscript. Any `start` is stored once the loop is open.
    OpenNamedLoop {
        counter: Register,
        is_element: bool,
        start: Option<Register>,
        limit: Register,
        step: Register,
    },
    /// NEXT of a named loop.
    StepLoop {
        counter: Register,
    },
    /// Closes the loops that the present subroutine has opened.
    LeaveLoops,

    CheckElement(Element),
    LoadElement(Element),
    StoreElement(Element),
    LoadElement2d(Element2d),
    StoreElement2d(Element2d),

    /// Calls a word that runs quickly.
    Apply {
        builtin: Descriptor,
        operands: Operands,
    },
    /// Each argument is the sum of two registers. Only the optimiser makes the second other than zero.
    PeekOrPoke {
        to: Register,
        arguments: [[Register; 2]; 3],
    },

    CheckCallRoom,

    Cold(Cold),

    // The optimiser puts these in place of a word that names one.
    Do {
        deepest: u8,
    },
    /// Goes back to the last mark unless the test holds.
    Until {
        value: Register,
        test: Test,
    },
    TextEnd {
        to: Register,
    },
    Absolute {
        to: Register,
        from: Register,
    },
    Clamp {
        to: Register,
        from: Register,
        low: i8,
        high: i8,
    },
    Modulus(Operands),
    Random {
        to: Register,
        range: Register,
    },
    Step16 {
        to: Register,
        multiplier: u16,
        increment: u16,
    },

    // The rest are superinstructions, which only the optimiser makes.
    /// These two are a `PeekOrPoke` whose routine is known.
    Peek {
        to: Register,
        address: [Register; 2],
    },
    Poke {
        to: Register,
        address: [Register; 2],
        value: Register,
    },
    DivideBy(ByConstant),
    RemainderBy(ByConstant),
    ModulusBy(ByConstant),

    /// Divides `value * scale + base`, which takes the place of the division's own operand.
    DivideScaled(Scaled, ByConstant),
    /// These hand their value to a tail, and do not store it.
    QuotientMultiplyAdd(ByConstant, MultiplyAdd),
    CompareMultiplyAdd(Register, Test, MultiplyAdd),
    ElementMultiplyAdd(Element, MultiplyAdd),
    Element2dMultiplyAdd(Element2d, MultiplyAdd),
    PeekMultiplyAdd([Register; 2], MultiplyAdd),
    /// In these two the scale is 1.
    AddElement(Element, MultiplyAdd),
    AddThree(Operands, MultiplyAdd),
    /// `left / right * right`.
    RoundDown(Operands),
    /// `left - left / right * right`.
    Remainder(Operands),
    AddScaled {
        to: Register,
        scaled: Scaled,
    },
    JumpScaled(Scaled),
    CallScaled(Scaled),
    /// These do an operation, then branch on its result.
    SumBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    DifferenceBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    ProductBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    RoundedBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    ElementBranch {
        element: Element,
        test: Test,
        target: u32,
    },
    Element2dBranch {
        cell: Element2d,
        test: Test,
        target: u32,
    },
    PeekBranch {
        to: Register,
        address: [Register; 2],
        test: Test,
        target: u32,
    },
    RemainderBranch {
        by: ByConstant,
        test: Test,
        target: u32,
    },
    ModulusBranch {
        by: ByConstant,
        test: Test,
        target: u32,
    },
    /// Compares one element with another.
    ElementsBranch {
        element: Element,
        other: Element,
        test: Test,
        target: u32,
    },
    /// An assignment before these two is how programs pass arguments and results.
    AddThenCall {
        sum: Operands,
        target: u32,
    },
    AddThenReturn(Operands),
    AddTwice(Operands, Operands),
    /// A branch over one addition.
    AddUnless {
        sum: Operands,
        value: Register,
        test: Test,
    },
}

/// An instruction that needs more than the machine, or is too rare to earn a place in the hot loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cold {
    StepElementLoop {
        subscript: Register,
    },
    Dim {
        array: u8,
        rows: Register,
        columns: Option<Register>,
    },
    /// Calls a word that runs slowly. `call` is an index into the code's calls.
    Builtin {
        call: u32,
        goes_on: bool,
    },
    /// Faults if an argument is outside a word's domain.
    CheckArgument {
        builtin: Descriptor,
        argument: Register,
    },

    /// Hold operands when an expression nests deeper than there are registers.
    Spill {
        from: Register,
    },
    Unspill {
        to: Register,
    },

    Print(Print),
    BeginInput {
        count: u32,
    },
    Input {
        to: Register,
    },
    ReadData {
        to: Register,
    },

    /// A typed GOSUB, where it could outlast its line and so cannot be returned to.
    CallFromDirectLine {
        label: Register,
    },

    /// The quiet end of a program or of a typed line.
    Finish,
    Fault(Cause),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Print {
    Text { text: u32 },
    Number { from: Register },

    Comma,
    Semicolon,
    Newline,
}

impl From<Cold> for Op {
    fn from(cold: Cold) -> Op {
        Op::Cold(cold)
    }
}

const _: () = assert!(size_of::<Op>() == 24);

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
            Op::Branch { test, target, .. }
            | Op::SumBranch { test, target, .. }
            | Op::DifferenceBranch { test, target, .. }
            | Op::ProductBranch { test, target, .. }
            | Op::RoundedBranch { test, target, .. }
            | Op::ElementBranch { test, target, .. }
            | Op::Element2dBranch { test, target, .. }
            | Op::PeekBranch { test, target, .. }
            | Op::RemainderBranch { test, target, .. }
            | Op::ModulusBranch { test, target, .. }
            | Op::ElementsBranch { test, target, .. } => Some((test, target)),
            _ => None,
        }
    }

    /// Whether a GOSUB or a loop may come back to just after this plain instruction.
    pub(crate) fn is_resumed_after(self) -> bool {
        matches!(
            self,
            Op::Call { .. }
                | Op::CallLabel { .. }
                | Op::OpenNamedLoop { .. }
                | Op::Cold(Cold::Builtin { .. })
        )
    }

    /// Whether a run can come to the instruction after this one from this one.
    pub(crate) fn goes_on(self) -> bool {
        match self {
            Op::Jump { .. }
            | Op::JumpToLabel { .. }
            | Op::JumpScaled(_)
            | Op::Return
            | Op::AddThenReturn(_) => false,
            Op::Cold(Cold::Builtin { goes_on, .. }) => goes_on,
            Op::Cold(cold) => !matches!(cold, Cold::Finish | Cold::Fault(_)),
            _ => true,
        }
    }
}
