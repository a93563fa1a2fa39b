//! Runs in slices, and does whatever the hot loop leaves undone: I/O, bookkeeping and faults.

use std::{io, sync::Arc};

use super::{Vm, hot::HotCode, machine::OpenLoop};
use crate::{
    Budget, Fault, FaultKind, Io, Outcome,
    bytecode::{Cold, Op, Operands, Print, Register},
    console::Halt,
    dialect::rules::{Capacity, InputStyle, Loops, Overflow},
    fault::Cause,
    lowered::{Jump, Operator},
    syntax::SyntaxKind,
};

/// How many steps pass between looks at the interrupt flag.
const SLICE: u64 = 1024;

/// Where a run goes on.
pub(super) enum Flow {
    Next,
    /// As `Next`, after work that is worth a whole slice.
    Laboured,
    Jump(usize),
}

impl Vm {
    pub(super) fn execute(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let mut left = budget.0;
        loop {
            if self.host.interrupt.take() {
                return Ok(Outcome::Interrupted);
            }
            if left == 0 {
                return Ok(Outcome::BudgetSpent);
            }
            let slice = left.min(SLICE);
            let fault = match self.run_slice(io, slice as u32) {
                Ok(()) | Err(Halt::Again) => {
                    left -= slice;
                    continue;
                }
                Err(Halt::Io(error)) => return Err(error),
                Err(Halt::Return(Outcome::NeedsInput)) if self.host.interrupt.take() => {
                    return Ok(Outcome::Interrupted);
                }
                Err(Halt::Return(outcome)) => return Ok(outcome),
                Err(Halt::Cause(cause)) => Fault::new(self.options().dialect(), cause),
                Err(Halt::Fault(fault)) => fault,
            };
            return Ok(Outcome::Fault(self.blame(fault)));
        }
    }

    /// Ties a fault to the present instruction.
    pub(super) fn blame(&self, fault: Fault) -> Fault {
        let address = self.code.plain(self.address);
        match self.code.entry(address) {
            Some(entry) => entry.blame(fault, self.code.origins[address].span, self.options()),
            None => fault,
        }
    }

    /// Returns `Ok` once `fuel` jumps are taken.
    fn run_slice(&mut self, io: &mut dyn Io, mut fuel: u32) -> Result<(), Halt> {
        while fuel > 0 {
            if self.poked.is_some() {
                if self.step_poked_line(&mut fuel) {
                    continue;
                }
            } else if !matches!(self.code.ops[self.address], Op::Cold(_)) {
                self.address = self.code.entrance(self.address);
                self.address = self.run_hot(self.code.ops.len(), &mut fuel);
                if fuel == 0 {
                    break;
                }
                // Leaving a copy for its original takes the jump that the copy stands in for.
                let plain = self.code.plain(self.address);
                let is_copy = ![plain, self.code.entrance(plain)].contains(&self.address);
                self.address = plain;
                if is_copy {
                    fuel -= 1;
                    continue;
                }
            }
            self.address = self.code.plain(self.address);
            self.address = match self.run_one(io) {
                Ok(Flow::Next) => self.address + 1,
                Ok(Flow::Laboured) => {
                    fuel = 1;
                    self.address + 1
                }
                Ok(Flow::Jump(target)) => {
                    fuel -= 1;
                    target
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

    /// Runs the hot loop on the code before `end`.
    pub(super) fn run_hot(&mut self, end: usize, fuel: &mut u32) -> usize {
        // The table leads into fast code, where a poked line must not go.
        let jump_table = if self.poked.is_some() { &[][..] } else { &self.code.jump_table };
        let code = HotCode { ops: &self.code.ops[..end], jump_table, choices: &self.code.choices };
        match self.rules().running.overflow {
            Overflow::Wrap => self.machine.run::<true>(&code, self.address, fuel),
            Overflow::Fault => self.machine.run::<false>(&code, self.address, fuel),
        }
    }

    /// Runs one plain instruction that the hot loop has left.
    fn run_one(&mut self, io: &mut dyn Io) -> Result<Flow, Halt> {
        match self.code.ops[self.address] {
            Op::Cold(cold) => self.run_cold(cold, io),
            Op::JumpToLabel { label } => self.line_address(Jump::Goto, label).map(Flow::Jump),
            Op::Call { target } => self.call(|_| Ok(target as usize)),
            Op::CallLabel { label } => self.call(|vm| vm.line_address(Jump::Gosub, label)),
            Op::CheckCallRoom => self.make_call_room().map(|()| Flow::Next),
            Op::Return => self.return_to_parked(),
            Op::Usr { to, address, x, a } => self.usr(io, to, [address, x, a]),
            _ => self.retry_hot(),
        }
    }

    fn run_cold(&mut self, cold: Cold, io: &mut dyn Io) -> Result<Flow, Halt> {
        let (machine, console) = (&mut self.machine, &mut self.console);
        let rules = self.code.listing.rules();
        match cold {
            Cold::Print(_) => self.print_items(io)?,

            Cold::BeginInput { count } => console.begin_input(io, count as usize)?,
            Cold::Input { to } if rules.running.input == InputStyle::Expressions => {
                return self.input_expression(io, to);
            }
            Cold::Input { to } => machine.set(to, console.value(io)?),
            Cold::SeekInput { offset } => self.typed.seek(offset as usize),
            Cold::SharedInput => return self.shared_input(io),
            Cold::SharedInputNext => return self.shared_input_next(),
            Cold::ReadData { to } => {
                machine.set(to, self.code.data.get(self.data_read).ok_or(FaultKind::OutOfData)?.1);
                self.data_read += 1;
            }

            Cold::CallFromPrompt { label } => return self.call_from_prompt(label),
            Cold::OpenLoop { limit } => self.open_loop(limit)?,
            Cold::Dim { array, rows, columns } => return self.dim(array, rows, columns),

            Cold::Spill { from } => machine.spilled.push(machine.get(from).into()),
            Cold::Unspill { to } => machine[to] = machine.spilled.pop().unwrap_or(0),
            Cold::Randomize => {
                machine.random.randomize(self.host.seed);
                self.host.seed = self.host.seed.wrapping_add(1);
            }

            Cold::CheckListArgument { argument } if machine.get(argument) == 0 => {
                return Err(Halt::Cause(Cause {
                    kind: FaultKind::BadArgument,
                    within: SyntaxKind::ListKw,
                }));
            }
            Cold::CheckListArgument { .. } => {}
            Cold::List { bounds } => return self.list(io, bounds),
            Cold::Size => {
                let (used, free) = self.memory_use();
                self.console.lines(io, &format!("{used} {free}\n"))?;
            }
            Cold::Run => {
                self.break_after(io, SyntaxKind::RunKw)?;
                self.reset_for_run();
                return Ok(Flow::Jump(0));
            }
            Cold::Clear => return self.clear(io),
            Cold::Stop => {
                let stop = self.blame(Fault::new(self.options().dialect(), FaultKind::Break));
                self.address += 1;
                return Err(Halt::Return(Outcome::Stopped(stop)));
            }
            Cold::End => {
                self.break_after(io, SyntaxKind::EndKw)?;
                self.machine.forget_calls();
                return Err(Halt::Return(Outcome::Finished));
            }
            Cold::Finish => return Err(Halt::Return(Outcome::Finished)),
            Cold::Fault(cause) => return Err(Halt::Cause(cause)),
        }
        Ok(Flow::Next)
    }

    /// Prints this item and any straight after it, and stays at the last.
    fn print_items(&mut self, io: &mut dyn Io) -> io::Result<()> {
        let (code, console) = (&*self.code, &mut self.console);
        for (address, op) in code.ops.iter().enumerate().skip(self.address) {
            let &Op::Cold(Cold::Print(item)) = op else { break };
            self.address = address;
            match item {
                Print::Text { text } => console.field(io, &code.texts[text as usize]),
                Print::Number { from } => console.number(io, self.machine.get(from)),
                Print::Blanks { count } => {
                    console.blanks(io, self.machine.get(count).max(0) as usize)
                }
                Print::Comma => console.comma(io),
                Print::Semicolon => console.semicolon(io),
                Print::Newline => console.newline(io),
            }?;
            // A poke may have changed the line after this one.
            if self.poked.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// Gives a hot instruction a try on its own, since it may have been left only because it was
    /// fused with another.
    fn retry_hot(&mut self) -> Result<Flow, Halt> {
        let mut fuel = 1;
        let next = self.run_hot(self.address + 1, &mut fuel);
        match fuel {
            0 => Ok(Flow::Jump(next)),
            _ if next != self.address => Ok(Flow::Next),
            _ => Err(self.diagnose()),
        }
    }

    /// Why a hot instruction cannot complete.
    fn diagnose(&self) -> Halt {
        let get = |register| self.machine.get(register);
        let arrays = |array, subscripts: &[i16]| {
            self.machine.arrays.fault(array, subscripts, self.options().dialect()).into()
        };
        let arithmetic = |operator: Operator, left, right| {
            operator
                .apply(get(left), get(right), Overflow::Fault)
                .err()
                .unwrap_or(FaultKind::Overflow)
                .into()
        };
        match self.code.ops[self.address] {
            Op::Divide(it) => arithmetic(Operator::Divide, it.left, it.right),
            Op::Power(it) => arithmetic(Operator::Power, it.left, it.right),
            Op::LoadElement(it) | Op::StoreElement(it) => arrays(it.array, &[get(it.subscript)]),
            Op::LoadCell { array, row, column, .. } | Op::StoreCell { array, row, column, .. } => {
                arrays(array, &[get(row), get(column)])
            }
            Op::Random { range, .. } | Op::ReduceSeed(Operands { right: range, .. }) => {
                let fault = Fault::new(self.options().dialect(), FaultKind::BadArgument);
                fault.explained(format!("RND needs a positive range, not {}", get(range))).into()
            }
            Op::CloseLoop { .. } => FaultKind::NextWithoutFor.into(),
            _ => FaultKind::Overflow.into(),
        }
    }

    /// The plain address of the line whose label is in a register.
    pub(super) fn line_address(&self, jump: Jump, label: Register) -> Result<usize, Halt> {
        let target = self.machine.get(label);
        match self.code.listing.find(target) {
            Some(index) => Ok(self.code.line_starts[index] as usize),
            None => {
                Err(Fault::missing_line(self.options().dialect(), jump.keyword(), target).into())
            }
        }
    }

    /// Does to the machine what RUN does before it goes to the first line.
    pub(super) fn reset_for_run(&mut self) {
        let running = &self.rules().running;
        if running.run_resets {
            self.machine.zero_variables();
            self.machine.random = Default::default();
        }
        if !running.lasting_gosubs {
            self.machine.forget_calls();
        }
        self.rewind();
    }

    fn open_loop(&mut self, limit: Register) -> Result<(), Halt> {
        if self.rules().grammar.loops == Some(Loops::Stacked { deepest: self.machine.loops.len() })
        {
            return Err(FaultKind::ForTooDeep.into());
        }
        let (limit, body) =
            (self.machine.get(limit).into(), self.code.entrance(self.address + 1) as u32);
        self.machine.loops.push(OpenLoop { limit, body });
        Ok(())
    }

    fn dim(&mut self, array: u8, rows: Register, columns: Option<Register>) -> Result<Flow, Halt> {
        let bound = |register| {
            usize::try_from(self.machine.get(register)).map_err(|_| FaultKind::BadSubscript)
        };
        let (rows, columns) = (bound(rows)?, columns.map(bound).transpose()?);
        if let Capacity::TextAndArrays { .. } = self.rules().running.capacity {
            let bytes = 2 * rows * columns.unwrap_or(1) + 2;
            if bytes > self.memory_use().1 {
                return Err(FaultKind::OutOfMemory.into());
            }
            self.machine.arrays.reserved_bytes += bytes;
        }
        let first = self.rules().grammar.arrays.map_or(0, |it| it.first_subscript as usize);
        self.machine.arrays.make(array, rows + 1 - first, columns.map(|it| it + 1 - first));
        Ok(Flow::Next)
    }

    fn list(
        &mut self,
        io: &mut dyn Io,
        bounds: Option<(Register, Register)>,
    ) -> Result<Flow, Halt> {
        let listing = Arc::clone(&self.code.listing);
        let find = |register| {
            let label = self.machine.get(register);
            let missing =
                || Fault::missing_line(listing.options.dialect(), SyntaxKind::ListKw, label);
            listing.find_listed(label).ok_or_else(missing)
        };
        let entries = match bounds {
            Some((first, last)) => listing.listed(find(first)?, find(last)?),
            None => &listing.entries,
        };
        self.console.list(io, entries, listing.options)?;
        Ok(Flow::Laboured)
    }

    fn clear(&mut self, io: &mut dyn Io) -> Result<Flow, Halt> {
        if self.rules().running.clear_restarts {
            self.console.newline(io)?;
            self.machine.zero_variables();
        }
        self.break_after(io, SyntaxKind::ClearKw)?;
        self.erase_program();
        Err(Halt::Return(Outcome::Finished))
    }
}
