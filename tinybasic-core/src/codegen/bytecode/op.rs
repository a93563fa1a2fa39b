//! The instruction set. Examples show the BASIC that an instruction is compiled from.

use super::{
    ByConstant, Comparison, Element, Element2d, MultiplyAdd, Operands, Register, Scaled, Test,
};
use crate::{
    base::{fault::Cause, real::Real, slot::Slot},
    lowered::Jump,
    spec::builtin::Descriptor,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// Gives a line with no code, such as `10 REM`, an address of its own.
    Nop,
    Constant {
        to: Register,
        value: i32,
    },
    /// Loads a floating-point constant (Level I).
    RealConstant {
        to: Register,
        value: Real,
    },
    /// Level I's `INT(A)`, and any value that is used as an integer.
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
    /// `GOTO A`.
    JumpToLabel {
        label: Register,
    },
    /// `GOSUB A`.
    CallLabel {
        label: Register,
    },
    Return,
    /// `ON A GOTO 10,20`: loads the selected label into `to`, or jumps to `target` if `selector` is
    /// out of range.
    Choose {
        to: Register,
        selector: Register,
        first: u32,
        count: u32,
        target: u32,
    },

    /// Toy's `NEXT I`: adds the step, or jumps to `target` if that would overflow.
    Advance {
        counter: Register,
        step: Register,
        target: u32,
    },
    /// For Toy's `FOR I=1 TO N STEP S`, whose direction is unknown: a negative result means that
    /// the counter has passed the limit.
    Remaining {
        operands: Operands,
        step: Register,
    },
    /// TBX's `FOR I=1 TO N`.
    OpenLoop {
        limit: Register,
    },
    /// TBX's `NXT I`.
    CloseLoop {
        counter: Register,
    },

    /// Palo Alto's `FOR I=1 TO N`. If `is_element`, `counter` holds a subscript. Any `start` is
    /// stored after the loop is opened.
    OpenNamedLoop {
        counter: Register,
        is_element: bool,
        start: Option<Register>,
        limit: Register,
        step: Register,
    },
    /// Palo Alto's `NEXT I`.
    StepLoop {
        counter: Register,
    },
    /// Before RETURN, closes the loops that the current subroutine opened, as in Palo Alto.
    LeaveLoops,

    /// Checks the subscript of `@(I)=A/B` before the value is computed.
    CheckElement(Element),
    LoadElement(Element),
    StoreElement(Element),
    LoadElement2d(Element2d),
    StoreElement2d(Element2d),

    /// Calls a builtin that can run inside the hot loop, such as `ABS(A)`.
    Apply {
        builtin: Descriptor,
        operands: Operands,
    },
    /// Pittman's `USR(R,A,V)` or NIBL's `@A`. Each argument is the sum of two registers, so the
    /// optimiser can fold in the addition of `@(A+1)`.
    PeekOrPoke {
        to: Register,
        arguments: [[Register; 2]; 3],
    },

    /// Faults if the GOSUB stack is full, before Walker's `GOSUB A+1` evaluates its target.
    CheckCallRoom,

    Cold(Cold),

    // NIBL's `DO`. From here to `Step16`, the optimiser inlines these instructions for builtins.
    Do {
        deepest: u8,
    },
    /// NIBL's `UNTIL A>9`: jumps back to the innermost DO unless the test holds.
    Until {
        value: Register,
        test: Test,
    },
    /// `PEEK(A)`, in a dialect with plain memory.
    LoadByte {
        to: Register,
        address: Register,
    },
    /// `POKE A,B`, in a dialect with plain memory.
    StoreByte {
        address: Register,
        value: Register,
    },
    /// NIBL's `TOP`.
    TextEnd {
        to: Register,
    },
    Absolute {
        to: Register,
        from: Register,
    },
    /// Toy's `SGN(A)`.
    Clamp {
        to: Register,
        from: Register,
        low: i8,
        high: i8,
    },
    /// NIBL's `MOD(A,B)`, and the last step of Pittman's `RND(N)`.
    Modulus(Operands),
    Random {
        to: Register,
        range: Register,
    },
    /// Advances Pittman's random seed.
    Step16 {
        to: Register,
        multiplier: u16,
        increment: u16,
    },

    // The rest are superinstructions, which only the optimiser emits.
    /// A peek whose routine is a constant: Pittman's `USR(276,A+1)`, or NIBL's `@(A+1)`.
    Peek {
        to: Register,
        address: [Register; 2],
    },
    /// A poke whose routine is a constant: Pittman's `USR(280,A+1,V)`, or NIBL's `@(A+1)=V`.
    Poke {
        to: Register,
        address: [Register; 2],
        value: Register,
    },
    /// `A/10`.
    DivideBy(ByConstant),
    /// `A-A/10*10`.
    RemainderBy(ByConstant),
    /// NIBL's `MOD(A,10)`.
    ModulusBy(ByConstant),

    /// `(A*B+C)/10`. The multiply-add replaces the division's own operand.
    DivideScaled(Scaled, ByConstant),
    /// `S+A/10*B`.
    QuotientMultiplyAdd(ByConstant, MultiplyAdd),
    /// Palo Alto's `S+(A>B)*C`.
    CompareMultiplyAdd(Register, Test, MultiplyAdd),
    /// `S+A(I)*B`.
    ElementMultiplyAdd(Element, MultiplyAdd),
    /// TBX's `S+A(I,J)*B`.
    Element2dMultiplyAdd(Element2d, MultiplyAdd),
    /// NIBL's `S+@A*B`.
    PeekMultiplyAdd([Register; 2], MultiplyAdd),
    /// `S+A(I)`: an `ElementMultiplyAdd` whose scale is 1.
    AddElement(Element, MultiplyAdd),
    /// `A+B+C`.
    AddThree(Operands, MultiplyAdd),
    /// `A/B*B`.
    RoundDown(Operands),
    /// `A-A/B*B`.
    Remainder(Operands),
    /// `A*B+C`.
    AddScaled {
        to: Register,
        scaled: Scaled,
    },
    /// `GOTO 100+A*10`.
    JumpScaled(Scaled),
    /// `GOSUB 100+A*10`.
    CallScaled(Scaled),
    /// `IF A+B>C`, or `I=I+1` followed by `IF I<N`.
    SumBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// `IF A-B>C`.
    DifferenceBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// `IF A*A>N`.
    ProductBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// `IF N/D*D=N`.
    RoundedBranch {
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// `IF A(I)=0`.
    ElementBranch {
        element: Element,
        test: Test,
        target: u32,
    },
    /// TBX's `IF A(I,J)=0`.
    Element2dBranch {
        cell: Element2d,
        test: Test,
        target: u32,
    },
    /// NIBL's `IF @A=0`.
    PeekBranch {
        to: Register,
        address: [Register; 2],
        test: Test,
        target: u32,
    },
    /// `IF A-A/2*2=0`.
    RemainderBranch {
        by: ByConstant,
        test: Test,
        target: u32,
    },
    /// NIBL's `IF MOD(A,2)=0`.
    ModulusBranch {
        by: ByConstant,
        test: Test,
        target: u32,
    },
    /// `IF A(I)>A(J)`.
    ElementsBranch {
        element: Element,
        other: Element,
        test: Test,
        target: u32,
    },
    /// `A=B+1` followed by `GOSUB 100`, which is how programs pass an argument.
    AddThenCall {
        sum: Operands,
        target: u32,
    },
    /// `A=B+1` followed by `RETURN`, which is how programs return a result.
    AddThenReturn(Operands),
    /// `A=A+1` followed by `B=B+2`.
    AddTwice(Operands, Operands),
    /// `IF A>B THEN C=C+1`: a branch over one addition, with no jump.
    AddUnless {
        sum: Operands,
        value: Register,
        test: Test,
    },
    /// A counter that rolls over: `A=A+1` followed by `IF A=7 THEN A=0`.
    AddThenAddUnless {
        first: Operands,
        sum: Operands,
        value: Register,
        test: Test,
    },
    /// `S=S+I` followed by Toy's `NEXT I`, or the NEXT of Toy's `FOR I=1 TO N-1`.
    AddThenSumBranch {
        first: Operands,
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// The NEXT of Toy's `FOR J=1 TO N-I`, or `A=A+1` followed by `IF A-B>C`.
    AddThenDifferenceBranch {
        first: Operands,
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// `@(I)=0` followed by `NEXT I`. If the NEXT leaves the hot loop, baseline code repeats the
    /// store, which is harmless. The same holds for the next two instructions.
    StoreThenStep {
        element: Element,
        counter: Register,
    },
    /// NIBL's `@(B+I)=0` followed by `NEXT I`.
    PokeThenStep {
        address: [Register; 2],
        value: Register,
        counter: Register,
    },
    /// Toy's `A(I)=0` followed by `NEXT I`.
    StoreThenSumBranch {
        element: Element,
        operands: Operands,
        test: Test,
        target: u32,
    },
    /// NIBL's `K=K+1` followed by `UNTIL K>N`.
    SumUntil {
        sum: Operands,
        value: Register,
        test: Test,
    },
    /// `IF A>1 IF B>2`, or two lines that each jump on a comparison.
    BranchTwice {
        first: Comparison,
        second: Comparison,
        targets: [u32; 2],
    },
}

/// An instruction for the slow path: it needs I/O or the whole engine, or is too rare for the hot
/// loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cold {
    /// Palo Alto's `NEXT @(1)`.
    StepElementLoop {
        subscript: Register,
    },
    Dim {
        array: u8,
        rows: Register,
        columns: Option<Register>,
    },
    /// Calls a builtin with full access to the VM. `call` is an index into the bytecode's `calls`.
    Builtin {
        call: u32,
        goes_on: bool,
    },
    /// Faults if an argument is outside the builtin's domain, as in Level I's `SET(-1,0)`.
    CheckArgument {
        builtin: Descriptor,
        argument: Register,
    },

    /// Pushes an operand on the spill stack, when an expression needs more registers than there
    /// are.
    Spill {
        from: Register,
    },
    /// Pops an operand from the spill stack.
    Unspill {
        to: Register,
    },

    /// Reads a variable that has no register.
    Load {
        to: Register,
        slot: Slot,
    },
    /// Sets a variable that has no register.
    Store {
        slot: Slot,
        from: Register,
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

    /// Pittman's direct-mode `GOSUB 100`. The line is not kept, so a RETURN to it is an error.
    CallFromDirectLine {
        label: Register,
    },

    /// The normal end of a program or of a direct-mode line.
    Finish,
    /// Where RETURN goes, from a subroutine that the host has called.
    ReturnToHost,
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

    /// The instruction's jump target, if that is known at compile time.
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

    /// As [`Self::target_mut`], also for the instruction that has two targets. Only the last pass
    /// makes that instruction.
    pub(crate) fn targets_mut(&mut self) -> &mut [u32] {
        match self {
            Op::BranchTwice { targets, .. } => targets,
            _ => self.target_mut().map_or(&mut [], std::slice::from_mut),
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
            | Op::StoreThenSumBranch { test, target, .. }
            | Op::AddThenSumBranch { test, target, .. }
            | Op::AddThenDifferenceBranch { test, target, .. }
            | Op::ElementsBranch { test, target, .. } => Some((test, target)),
            _ => None,
        }
    }

    /// Whether the next baseline address can be a return address or the start of a loop's body.
    pub(crate) fn is_resumed_after(self) -> bool {
        matches!(
            self,
            Op::Call { .. }
                | Op::CallLabel { .. }
                | Op::OpenNamedLoop { .. }
                | Op::Cold(Cold::Builtin { .. })
        )
    }

    /// Whether control can fall through to the next instruction.
    pub(crate) fn goes_on(self) -> bool {
        match self {
            Op::Jump { .. }
            | Op::JumpToLabel { .. }
            | Op::JumpScaled(_)
            | Op::Return
            | Op::AddThenReturn(_) => false,
            Op::Cold(Cold::Builtin { goes_on, .. }) => goes_on,
            Op::Cold(cold) => !matches!(cold, Cold::Finish | Cold::ReturnToHost | Cold::Fault(_)),
            _ => true,
        }
    }
}
