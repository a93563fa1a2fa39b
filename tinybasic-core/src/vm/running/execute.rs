//! The VM's outer loop. Runs the hot loop in slices, and handles the instructions at which the hot
//! loop stops.

use std::io;

use super::hot::HotCode;
use crate::{
    base::{
        control::{Budget, Outcome, Unit},
        fault::{Cause, Fault, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        real::Real,
        slot::Slot,
    },
    codegen::bytecode::{Cold, Op, Operands, Register},
    devices::io::Io,
    lowered::{Jump, Operator},
    spec::{
        builtin::{Descriptor, Instruction},
        rules::Counter,
    },
    vm::Engine,
};

/// How many steps run between polls of the interrupt flag.
const SLICE: u64 = 1024;

/// Where execution continues after an instruction on the slow path.
pub(in crate::vm) enum Continuation {
    Next,
    /// As `Next`, but the instruction was slow enough to end the slice, so that interrupts are
    /// polled.
    NextAfterSlowWork,
    Jump(usize),
}

impl Engine {
    pub(in crate::vm) fn execute(
        &mut self,
        io: &mut dyn Io,
        budget: Budget,
    ) -> io::Result<Outcome> {
        let mut left = budget.amount;
        loop {
            let is_breaking = self.host.interrupt.is_set();
            if is_breaking && self.may_break() && self.host.interrupt.take() {
                return Ok(Outcome::Interrupted);
            }
            if left == 0 {
                return Ok(Outcome::BudgetSpent);
            }
            let ran = if budget.unit == Unit::Steps && self.host.tracer.is_none() {
                let slice = left.min(if is_breaking { 1 } else { SLICE });
                left -= slice;
                self.run_slice(io, slice as u32)
            } else {
                self.run_statements(io, budget.unit, &mut left)
            };
            let Err(halt) = ran else { continue };
            match self.outcome_of(halt, io)? {
                Some(Outcome::NeedsInput) if self.host.interrupt.take() => {
                    return Ok(Outcome::Interrupted);
                }
                Some(outcome) => return Ok(outcome),
                None => {}
            }
        }
    }

    /// Converts a halt to the run's outcome. `None` means that the run continues, because INPUT
    /// asks again.
    pub(in crate::vm) fn outcome_of(
        &mut self,
        halt: Halt,
        io: &mut dyn Io,
    ) -> io::Result<Option<Outcome>> {
        let fault = match halt {
            Halt::Again => return Ok(None),
            Halt::Io(error) => return Err(error),
            Halt::Return(outcome) => return Ok(Some(outcome)),
            Halt::Cause(cause) => self.dialect().fault(cause),
            Halt::Fault(fault) => fault,
        };
        let is_in_answer = self.state.control.code.is_answer(self.state.control.address)
            || matches!(fault.kind(), FaultKind::BadInput(_));
        let Some(retry_address) = self.state.control.retry_address.filter(|_| is_in_answer) else {
            return Ok(Some(Outcome::Fault(self.blame(fault))));
        };
        self.state.console.lines(io, &(fault.message() + "\n"))?;
        self.state.machine.spilled.clear();
        self.state.control.address = retry_address as usize;
        Ok(None)
    }

    /// Whether an interrupt may stop the run here. A waiting host call can always be interrupted,
    /// since it may never finish.
    fn may_break(&self) -> bool {
        !self.rules().execution.breaks_between_statements
            || self.state.control.code.source_info
                [self.state.control.code.baseline(self.state.control.address)]
            .starts
            .is_some()
            || self.state.control.pending_call.times > 0
    }

    /// Adds the current instruction's line and span to a fault.
    pub(in crate::vm) fn blame(&self, fault: Fault) -> Fault {
        let address = self.state.control.code.baseline(self.state.control.address);
        match self.state.control.code.entry(address) {
            Some(entry) => entry.blame(
                fault,
                self.state.control.code.source_info[address].span,
                &self.state.control.code.listing,
            ),
            None => fault,
        }
    }

    /// Runs until `fuel` jumps have been taken, or something halts the run.
    fn run_slice(&mut self, io: &mut dyn Io, mut fuel: u32) -> Result<(), Halt> {
        while fuel > 0 {
            if self.state.control.poked.is_some() {
                if self.step_poked_line(&mut fuel) {
                    continue;
                }
            } else if !matches!(
                self.state.control.code.ops[self.state.control.address],
                Op::Cold(_)
            ) {
                self.state.control.address =
                    self.state.control.code.entry_point(self.state.control.address);
                self.run_with_host(io, &mut fuel)?;
                if fuel == 0 {
                    break;
                }
                // Deoptimising from duplicated code takes the jump that the duplicate replaced, so
                // it costs fuel.
                let baseline = self.state.control.code.baseline(self.state.control.address);
                let is_copy = ![baseline, self.state.control.code.entry_point(baseline)]
                    .contains(&self.state.control.address);
                self.state.control.address = baseline;
                if is_copy {
                    fuel -= 1;
                    continue;
                }
            }
            self.state.control.address =
                self.state.control.code.baseline(self.state.control.address);
            self.state.control.address = match self.run_one(io) {
                Ok(Continuation::Next) => self.state.control.address + 1,
                Ok(Continuation::NextAfterSlowWork) => {
                    fuel = 1;
                    self.state.control.address + 1
                }
                Ok(Continuation::Jump(target)) => {
                    fuel -= 1;
                    self.resolve_target(target)
                }
                Err(Halt::Again) => {
                    fuel -= 1;
                    continue;
                }
                Err(halt) => return Err(halt),
            };
        }
        Ok(())
    }

    /// Runs the hot loop, calling the host's words straight from optimised code to avoid
    /// deoptimising at each call.
    fn run_with_host(&mut self, io: &mut dyn Io, fuel: &mut u32) -> Result<(), Halt> {
        self.state.control.address = self.run_hot(self.state.control.code.ops.len(), fuel);
        while *fuel > 0
            && let Op::Cold(Cold::Builtin { call, .. }) =
                self.state.control.code.ops[self.state.control.address]
            && let Some(builtin) = self.state.control.code.calls[call as usize].host
        {
            if let Err(halt) = self.call_host(call as usize, builtin.into(), io) {
                self.state.control.address =
                    self.state.control.code.baseline(self.state.control.address);
                return Err(halt);
            }
            self.state.control.address += 1;
            self.state.control.address = self.run_hot(self.state.control.code.ops.len(), fuel);
        }
        Ok(())
    }

    /// Runs the hot loop on the instructions before `end`, and returns the address at which it
    /// stopped.
    #[inline]
    pub(in crate::vm) fn run_hot(&mut self, end: usize, fuel: &mut u32) -> usize {
        // The jump table leads into optimised code, which is stale once a line has poked the
        // program.
        let jump_table = if self.state.control.poked.is_some() {
            &[][..]
        } else {
            &self.state.control.code.jump_table
        };
        let (choices, loops) = (&self.state.control.code.choices, &self.rules().grammar.loops);
        let code = HotCode { ops: &self.state.control.code.ops[..end], jump_table, choices, loops };
        let target = self.state.machine.run(&code, self.state.control.address, fuel);
        self.resolve_target(target)
    }

    /// Runs one baseline instruction on the slow path.
    pub(in crate::vm) fn run_one(&mut self, io: &mut dyn Io) -> Result<Continuation, Halt> {
        match self.state.control.code.ops[self.state.control.address] {
            Op::Cold(cold) => self.run_cold(cold, io),
            Op::JumpToLabel { label }
                if let (0, Some(builtin)) =
                    (self.state.machine.get(label), self.rules().execution.jump_to_zero) =>
            {
                self.run_builtin(builtin, &[], label, io)
            }
            Op::JumpToLabel { label } => {
                self.line_address(Jump::Goto, label).map(Continuation::Jump)
            }
            Op::Call { target } => self.call(|_| Ok(target as usize)),
            Op::CallLabel { label } => self.call(|vm| vm.line_address(Jump::Gosub, label)),
            Op::CheckCallRoom => self.make_call_room().map(|()| Continuation::Next),
            Op::Return => self.return_slowly(),
            Op::OpenLoop { limit } => {
                self.open_loop(Counter::default(), self.state.machine.get(limit), 1)
            }
            Op::OpenNamedLoop { counter, is_element, start, limit, step } => {
                let [limit, step] = [limit, step].map(|it| self.state.machine.get(it));
                let flow = self.open_loop(self.counter(counter, is_element), limit, step)?;
                start.into_iter().for_each(|it| {
                    self.state.machine.set_number(counter, self.state.machine.get_number(it))
                });
                Ok(flow)
            }
            Op::StepLoop { counter } => self.step_loop(self.counter(counter, false)),
            Op::PeekOrPoke { to, arguments } if let Some(builtin) = self.peek_builtin() => {
                // Try the hot loop first, because the builtin has to write the open GOSUBs to
                // memory.
                let arguments = arguments.map(|[it, _zero]| self.state.machine.get(it));
                self.retry_hot().or_else(|_| self.run_builtin(builtin, &arguments, to, io))
            }
            _ => self.retry_hot(),
        }
    }

    pub(in crate::vm) fn peek_builtin(&self) -> Option<Descriptor> {
        self.rules()
            .grammar
            .functions
            .iter()
            .find(|it| it.instruction == Some(Instruction::PeekOrPoke))
    }

    /// Runs one instruction in the hot loop by itself. A superinstruction may have stopped because
    /// of its other half.
    fn retry_hot(&mut self) -> Result<Continuation, Halt> {
        let mut fuel = 1;
        let next = self.run_hot(self.state.control.address + 1, &mut fuel);
        match fuel {
            0 => Ok(Continuation::Jump(next)),
            _ if next != self.state.control.address => Ok(Continuation::Next),
            _ => Err(self.first_fault()),
        }
    }

    /// The fault to report. A bad subscript whose check was optimised away takes priority over a
    /// fault in the stored value.
    fn first_fault(&mut self) -> Halt {
        if let Some((check, element)) =
            self.state.control.code.check_before(self.state.control.address)
        {
            let subscript = self.state.machine.get(element.subscript);
            if self
                .state
                .machine
                .arrays
                .get(Slot::IMPLICIT_ARRAY, &[subscript], self.dialect())
                .is_err()
            {
                self.state.control.address = check;
            }
        }
        self.diagnose()
    }

    /// Works out why the hot loop could not complete the current instruction.
    fn diagnose(&self) -> Halt {
        let get = |register| self.state.machine.get(register);
        let arrays = |array: u8, subscripts: &[i32]| {
            let array = Slot::new(array.into());
            self.state.machine.arrays.fault(array, subscripts, self.options().dialect()).into()
        };
        let numbers = self.state.machine.numbers;
        let arithmetic = |operator: Operator, within, it: Operands| {
            let kind = operator.apply(get(it.left), get(it.right), numbers).err();
            let kind = kind.unwrap_or(FaultKind::Overflow);
            let fault = self.dialect().fault(Cause { kind, within });
            let why = numbers.product_too_large().filter(|_| kind == FaultKind::Overflow);
            why.into_iter().fold(fault, Fault::explained).into()
        };
        match self.state.control.code.ops[self.state.control.address] {
            op if let Some(fault) = self.diagnose_real(op) => fault.into(),
            Op::Multiply(it) => arithmetic(Operator::Multiply, SyntaxKind::Star, it),
            Op::Divide(it) => arithmetic(Operator::Divide, SyntaxKind::Slash, it),
            Op::Power(it) => arithmetic(Operator::Power, SyntaxKind::Caret, it),
            Op::CheckElement(it) | Op::LoadElement(it) | Op::StoreElement(it) => {
                arrays(it.array, &[get(it.subscript)])
            }
            Op::LoadElement2d(it) | Op::StoreElement2d(it) => {
                arrays(it.array, &[get(it.row), get(it.column)])
            }
            Op::Apply { builtin, operands: Operands { left, right, .. } } => {
                let written = &[left, right][usize::from(builtin.implied.is_some())..];
                let refusal = written.iter().find_map(|&it| self.refusal(builtin, it));
                let kind = builtin.fault.unwrap_or(FaultKind::Overflow);
                refusal.unwrap_or(Halt::Cause(Cause { kind, within: builtin.kind }))
            }
            Op::CloseLoop { .. } => FaultKind::NextWithoutFor.into(),
            _ => FaultKind::Overflow.into(),
        }
    }

    /// The faults that are specific to floating point (Level I).
    fn diagnose_real(&self, op: Op) -> Option<Fault> {
        let (reals, dialect) = (self.state.machine.reals.as_ref()?, self.dialect());
        match op {
            Op::Divide(it) if reals[it.right] == Real::ZERO => {
                Some(dialect.fault(FaultKind::DivisionByZero))
            }
            Op::Add(_) | Op::Subtract(_) | Op::Multiply(_) | Op::Divide(_) => Some(
                dialect
                    .fault(FaultKind::Overflow)
                    .explained(self.state.machine.numbers.too_large()),
            ),
            Op::ToInteger { from, .. }
            | Op::Apply { operands: Operands { left: from, .. }, .. } => {
                reals[from].to_integer().is_none().then(|| dialect.not_integer())
            }
            _ => None,
        }
    }

    /// The baseline address of the line whose label is in the register `label`.
    pub(in crate::vm) fn line_address(&self, jump: Jump, label: Register) -> Result<usize, Halt> {
        let target = self.state.machine.get(label);
        match self.state.control.code.listing.find(target) {
            Some(index) => Ok(self.state.control.code.line_starts[index] as usize),
            None => {
                let fault = self.options().dialect().missing_line(jump.keyword(), target);
                let advice = self.state.control.code.listing.implied_label_advice(target);
                Err(advice.into_iter().fold(fault, Fault::explained).into())
            }
        }
    }
}
