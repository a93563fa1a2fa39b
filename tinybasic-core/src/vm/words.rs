//! Runs the words that need more than the machine, and is the [`Runtime`] that they see.

use std::sync::Arc;

use super::{Engine, execute::Flow};
use crate::{
    base::{
        control::Outcome,
        fault::{Cause, Fault, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        random::Generator,
        variable::Variable,
    },
    codegen::bytecode::{Argument, Code, Cold, MOST_OPERANDS, Op, Register},
    devices::{console::Console, io::Io, memory::Memory, tape::Deck},
    lowered::{Expr, Listing, load_unfiled, lower_input},
    spec::{
        builtin::{Row, Run},
        runtime::{Done, OwnState, Runtime},
    },
};

/// The VM, for as long as a word has it.
pub(crate) struct Running<'a> {
    pub(crate) engine: &'a mut Engine,
    io: &'a mut dyn Io,
    /// Where the word's value goes.
    to: Register,
    /// Whether the word has done work that is worth a whole slice.
    has_laboured: bool,
}

impl<'a> Running<'a> {
    pub(crate) fn new(engine: &'a mut Engine, io: &'a mut dyn Io) -> Running<'a> {
        Running { engine, io, to: 0, has_laboured: false }
    }
}

impl Engine {
    #[inline]
    pub(super) fn call_word(&mut self, index: usize, io: &mut dyn Io) -> Result<Flow, Halt> {
        let (call, mut values) = (&self.code.calls[index], [0; MOST_OPERANDS]);
        if let Some(word) = call.host {
            self.host.was_asked = true;
            return self.call_host(index, word.into(), io);
        }
        self.machine.read_numbers(&call.arguments, &mut values);
        self.run_word(call.word, &values[..call.arguments.len()], call.to, io)
    }

    pub(super) fn run_word(
        &mut self,
        word: Row,
        arguments: &[i16],
        to: Register,
        io: &mut dyn Io,
    ) -> Result<Flow, Halt> {
        let Run::Slow(run) = word.run else { return Ok(Flow::Next) };
        self.lend(io, to, |runtime| run(runtime, arguments))
    }

    /// Lends the VM to a dialect's own code, and puts any value that this gives in `to`.
    pub(super) fn lend(
        &mut self,
        io: &mut dyn Io,
        to: Register,
        run: impl FnOnce(&mut dyn Runtime) -> Result<Done, Halt>,
    ) -> Result<Flow, Halt> {
        let mut running = Running { to, ..Running::new(self, io) };
        match run(&mut running)? {
            Done::Jump(address) => return Ok(Flow::Jump(address)),
            Done::Value(value) => running.engine.machine.set(to, value),
            Done::Exact(value) => running.engine.machine.set_exact(to, value),
            Done::Next => {}
        }
        Ok(if running.has_laboured { Flow::Laboured } else { Flow::Next })
    }

    /// The fault of an argument that is outside a word's domain, if it is.
    pub(super) fn refusal(&self, word: Row, argument: Register) -> Option<Halt> {
        let value = self.machine.get(argument);
        let wants = word.domain.filter(|it| !(it.allows)(value))?.wants;
        let fault = self.dialect().fault(Cause { kind: FaultKind::BadArgument, within: word.kind });
        Some(fault.explained(format!("{} needs {wants}, not {value}", word.name())).into())
    }
}

impl Runtime for Running<'_> {
    fn terminal(&mut self) -> (&mut Console, &mut dyn Io) {
        (&mut self.engine.console, self.io)
    }

    fn is_at_prompt(&self) -> bool {
        self.engine.is_at_prompt
    }

    fn label(&self) -> u16 {
        self.engine.code.label(self.engine.address)
    }

    fn is_typed(&self) -> bool {
        self.engine.code.entry(self.engine.address).is_some_and(|it| it.line.is_direct)
    }

    fn text(&self, index: usize) -> Option<&str> {
        let code = &*self.engine.code;
        let Op::Cold(Cold::Word { call, .. }) = code.ops[self.engine.address] else { return None };
        match code.calls[call as usize].arguments.get(index)? {
            Argument::Text(text) => Some(text),
            Argument::Number(_) => None,
        }
    }

    fn marks(&mut self) -> (&mut Vec<u32>, u32) {
        (&mut self.engine.machine.marks, self.engine.address as u32 + 1)
    }

    fn cells(&mut self) -> &mut [i16] {
        self.engine.make_cells();
        self.engine.machine.arrays.cells()
    }

    fn strings(&mut self) -> &mut [String] {
        &mut self.engine.machine.strings
    }

    fn data_line(&self, index: usize) -> Option<&str> {
        self.engine.code.data_line(index)
    }

    fn ask_again_on_fault(&mut self, asks_again: bool) {
        self.engine.question = asks_again.then_some(self.engine.address as u32);
    }

    fn deck(&mut self) -> &mut Deck {
        (self.has_laboured, self.engine.host.was_asked) = (true, true);
        self.engine.host.deck()
    }

    fn stored_lines(&self) -> Vec<(u16, String)> {
        let entries = self.engine.code.listing.entries.iter();
        entries.map(|it| (it.label, it.stored_text(self.engine.rules()).into())).collect()
    }

    fn replace_program(&mut self, text: &str) -> Result<(), Fault> {
        let listing = load_unfiled(text, &self.engine.language)?;
        self.forget_calls();
        self.engine.install(listing);
        Ok(())
    }

    fn line_from(&self, label: i16) -> Done {
        let Code { listing, line_starts, .. } = &*self.engine.code;
        Done::Jump(
            line_starts[listing.at_or_above(label.into()).unwrap_or(listing.entries.len())]
                as usize,
        )
    }

    fn stopped_run(&mut self) -> Option<Done> {
        self.engine.stopped_at.take().map(|address| Done::Jump(address as usize))
    }

    fn repeat_typed_line(&mut self) -> Done {
        Done::Jump(self.engine.code.typed_start().filter(|_| self.engine.is_at_prompt).unwrap_or(0))
    }

    fn leave_prompt(&mut self) {
        self.engine.is_leaving = true;
    }

    fn turn_to_page(&mut self, page: u8) {
        self.engine.turn_to_page(page);
        self.has_laboured = true;
    }

    fn own_state(&mut self) -> &mut Option<Box<dyn OwnState>> {
        &mut self.engine.own_state
    }

    fn generator(&mut self) -> &mut Generator {
        &mut self.engine.machine.random
    }

    fn restart_generator(&mut self) {
        self.engine.restart_generator();
    }

    fn entropy(&mut self) -> Option<u64> {
        let host = &mut self.engine.host;
        let next = host.entropy.wrapping_add(1);
        host.fixed_seed.is_none().then(|| std::mem::replace(&mut host.entropy, next))
    }

    fn zero_variables(&mut self) {
        self.engine.machine.zero_variables();
    }

    fn forget_calls(&mut self) {
        self.engine.stopped_at = None;
        self.engine.machine.forget_calls();
    }

    fn rewind(&mut self) -> Done {
        self.engine.rewind();
        Done::Jump(0)
    }

    fn pause(&mut self) -> Halt {
        let stop = self.engine.blame(self.engine.dialect().fault(FaultKind::Break));
        self.engine.address += 1;
        Halt::Return(Outcome::Stopped(stop))
    }

    fn erase_program(&mut self) {
        let engine = &mut *self.engine;
        engine.poked = None;
        engine.machine.forget_calls();
        engine.rewind();
        engine.install(Listing::new(Vec::new(), engine.language.clone()));
    }

    fn list(&mut self, bounds: Option<(i16, i16)>) -> Result<(), Halt> {
        let listing = &self.engine.code.listing;
        let find = |label| {
            let missing = || listing.options().dialect().missing_line(SyntaxKind::ListKw, label);
            listing.find_listed(label).ok_or_else(missing)
        };
        let entries = match bounds {
            Some((first, last)) => listing.listed(find(first)?, find(last)?),
            None => &listing.entries,
        };
        self.has_laboured = true;
        Ok(self.engine.console.lines(self.io, &listing.printed(entries))?)
    }

    fn memory_use(&self) -> (usize, usize) {
        self.engine.memory_use()
    }

    fn evaluate(&mut self, text: &str, into: Option<Variable>) -> (usize, Done) {
        let (asker, engine) = (self.engine.address, &mut *self.engine);
        // The host's words are for the program, and not for whoever answers it.
        let (value, length) = lower_input(text, &engine.options().into());
        let (to, back) =
            into.map_or((self.to, asker + 1), |name| (name.index() as Register, asker));
        let done = match value.as_ref().map(Expr::exact) {
            Ok(Some(number)) => {
                engine.machine.set_exact(to, number);
                into.map_or(Done::Next, |_| Done::Jump(back))
            }
            _ => {
                engine.make_cells();
                let code = Arc::make_mut(&mut engine.code);
                Done::Jump(code.add_typed_value(value.as_ref(), to, asker, back))
            }
        };
        (length, done)
    }

    fn memory(&mut self) -> Option<&mut Memory> {
        self.engine.open_memory();
        self.engine.machine.memory.as_mut()
    }

    fn peek_or_poke(&mut self, routine: i16, address: i16, value: i16) -> Option<i16> {
        self.engine.open_memory();
        self.engine
            .machine
            .peek_or_poke([routine, address, value].map(i32::from))
            .map(|it| it as i16)
    }

    fn reread_program(&mut self) {
        self.engine.read_poked_text();
        self.has_laboured = true;
    }

    fn call_usr(&mut self, address: u16, x: i16, a: i16) -> Option<i16> {
        let (_, routine) = self.engine.host.usrs.iter_mut().find(|it| it.0 == address)?;
        self.engine.host.was_asked = true;
        Some(routine(x, a))
    }

    fn call_routine(&mut self, address: u16) -> Result<(), Halt> {
        self.engine.host.was_asked = true;
        let called = self.engine.call_routine(address, self.io);
        called.or_else(|| self.call_usr(address, 0, 0).map(|_| Ok(()))).unwrap_or_else(|| {
            let why = format!("the host has defined no routine at address {address}");
            Err(self.engine.dialect().fault(FaultKind::UnknownRoutine).explained(why).into())
        })
    }
}
