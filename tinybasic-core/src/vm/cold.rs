//! The instructions that need more than the machine: I/O, arrays, loops and the ends of a run.

use std::{io, sync::Arc};

use super::{Vm, execute::Flow, machine::OpenLoop};
use crate::{
    FaultKind, Io, Outcome,
    bytecode::{Cold, Op, Print, Register},
    console::Halt,
    fault::Cause,
    rules::{Capacity, InputStyle, Loops},
    syntax::SyntaxKind,
};

impl Vm {
    pub(super) fn run_cold(&mut self, cold: Cold, io: &mut dyn Io) -> Result<Flow, Halt> {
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
            Cold::Randomize if self.host.fixed_seed.is_some() => {}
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
                let stop = self.blame(self.options().dialect().fault(FaultKind::Break));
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

    /// Does to the machine what RUN does before it goes to the first line.
    pub(super) fn reset_for_run(&mut self) {
        let running = &self.rules().running;
        if running.run_resets {
            self.machine.zero_variables();
            self.restart_rnd();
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
            let missing = || listing.options.dialect().missing_line(SyntaxKind::ListKw, label);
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
