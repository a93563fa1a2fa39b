//! Implements the capabilities that a builtin sees as its [`Runtime`].

use std::sync::Arc;

use super::execute::Continuation;
use crate::{
    base::{
        control::Outcome,
        fault::{Fault, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        random::{Generator, split_mix},
        variable::Variable,
    },
    codegen::bytecode::{Argument, Bytecode, Cold, Home, Op, Register},
    devices::{console::Console, io::Io, memory::Memory, storage::Storage, tape::TapeDrive},
    lowered::{Expr, Listing, load_unfiled, lower_input},
    spec::{
        own_state::OwnState,
        runtime::{
            AddressSpace, BuiltinResult, CallSite, Callback, ControlFlow, HostServices, Random,
            Runtime, StoredProgram, Terminal, Variables,
        },
    },
    vm::Engine,
};

/// The VM, borrowed for the duration of one call of a builtin.
pub(crate) struct EngineRuntime<'a> {
    pub(crate) engine: &'a mut Engine,
    io: &'a mut dyn Io,
    /// The register for the builtin's result.
    to: Register,
    /// Whether the builtin was slow enough that the slice should end, so that interrupts are
    /// polled.
    did_slow_work: bool,
}

impl<'a> EngineRuntime<'a> {
    pub(crate) fn new(engine: &'a mut Engine, io: &'a mut dyn Io) -> EngineRuntime<'a> {
        EngineRuntime { engine, io, to: 0, did_slow_work: false }
    }
}

impl Engine {
    /// Calls a dialect's function with a [`Runtime`], and stores any result in `to`.
    pub(in crate::vm) fn with_runtime(
        &mut self,
        io: &mut dyn Io,
        to: Register,
        run: impl FnOnce(&mut dyn Runtime) -> Result<BuiltinResult, Halt>,
    ) -> Result<Continuation, Halt> {
        let mut runtime = EngineRuntime { to, ..EngineRuntime::new(self, io) };
        match run(&mut runtime)? {
            BuiltinResult::Jump(address) => return Ok(Continuation::Jump(address)),
            BuiltinResult::Value(value) => runtime.engine.state.machine.set(to, value),
            BuiltinResult::Real(value) => runtime.engine.state.machine.set_number(to, value.into()),
            BuiltinResult::Next => {}
        }
        Ok(if runtime.did_slow_work { Continuation::NextAfterSlowWork } else { Continuation::Next })
    }
}

impl Runtime for EngineRuntime<'_> {}

impl CallSite for EngineRuntime<'_> {
    fn label(&self) -> u16 {
        self.engine.state.control.code.label(self.engine.state.control.address)
    }

    fn is_direct(&self) -> bool {
        self.engine
            .state
            .control
            .code
            .entry(self.engine.state.control.address)
            .is_some_and(|it| it.line.is_direct)
    }

    fn is_in_repl(&self) -> bool {
        self.engine.state.is_in_repl
    }

    fn text(&self, index: usize) -> Option<&str> {
        let code = &*self.engine.state.control.code;
        let Op::Cold(Cold::Builtin { call, .. }) = code.ops[self.engine.state.control.address]
        else {
            return None;
        };
        match code.calls[call as usize].arguments.get(index)? {
            Argument::Text(text) => Some(text),
            Argument::Number(_) => None,
        }
    }
}

impl Terminal for EngineRuntime<'_> {
    fn terminal(&mut self) -> (&mut Console, &mut dyn Io) {
        (&mut self.engine.state.console, self.io)
    }

    fn evaluate(&mut self, text: &str, into: Option<Variable>) -> (usize, BuiltinResult) {
        let (asker, engine) = (self.engine.state.control.address, &mut *self.engine);
        // An INPUT answer may not call the host's words, so it is parsed without them.
        let (value, length) = lower_input(text, &engine.options().into());
        let (to, back) = match into.map(|it| Home::of(it.into())) {
            Some(Home::Register(register)) => (register, asker),
            _ => (self.to, asker + 1),
        };
        let done = match value.as_ref().map(Expr::number) {
            Ok(Some(number)) => {
                engine.state.machine.set_number(to, number);
                into.map_or(BuiltinResult::Next, |_| BuiltinResult::Jump(back))
            }
            _ => {
                engine.make_implicit_array();
                let code = Arc::make_mut(&mut engine.state.control.code);
                BuiltinResult::Jump(code.add_input_expression(value.as_ref(), to, asker, back))
            }
        };
        (length, done)
    }

    fn ask_again_on_fault(&mut self, asks_again: bool) {
        self.engine.state.control.retry_address =
            asks_again.then_some(self.engine.state.control.address as u32);
    }
}

impl Variables for EngineRuntime<'_> {
    fn zero_variables(&mut self) {
        self.engine.state.machine.zero_variables();
    }

    fn zero_implicit_array(&mut self) {
        self.engine.state.machine.arrays = Default::default();
        self.engine.fit_implicit_array();
    }

    fn implicit_array(&mut self) -> &mut [i32] {
        self.engine.make_implicit_array();
        self.engine.state.machine.arrays.cells()
    }

    fn strings(&mut self) -> &mut [String] {
        &mut self.engine.state.machine.strings
    }

    fn own_state(&mut self) -> &mut Option<Box<OwnState>> {
        &mut self.engine.state.own_state
    }
}

impl Random for EngineRuntime<'_> {
    fn generator(&mut self) -> &mut Generator {
        &mut self.engine.state.machine.random
    }

    fn restart_generator(&mut self) {
        self.engine.restart_generator();
    }

    fn entropy(&mut self) -> Option<u64> {
        let seeds = &mut self.engine.state.seeds;
        seeds.fixed.is_none().then(|| split_mix(&mut seeds.entropy))
    }
}

impl ControlFlow for EngineRuntime<'_> {
    fn line_address(&self, label: i32) -> usize {
        let Bytecode { listing, line_starts, .. } = &*self.engine.state.control.code;
        line_starts[listing.at_or_above(label).unwrap_or(listing.entries.len())] as usize
    }

    fn direct_line_address(&self) -> Option<usize> {
        self.engine.state.control.code.direct_line_start()
    }

    fn paused_address(&self) -> Option<usize> {
        let baseline = self.engine.state.control.code.baseline(self.engine.state.control.address);
        self.engine.state.control.code.entry_around(baseline).map(|_| baseline)
    }

    fn do_stack(&mut self) -> (&mut Vec<u32>, u32) {
        (&mut self.engine.state.machine.do_stack, self.engine.state.control.address as u32 + 1)
    }

    fn forget_calls(&mut self) {
        self.engine.state.machine.forget_calls();
    }

    fn rewind(&mut self) -> BuiltinResult {
        self.engine.rewind();
        BuiltinResult::Jump(0)
    }

    fn pause(&mut self) -> Halt {
        let stop = self.engine.blame(self.engine.dialect().fault(FaultKind::Break));
        self.engine.state.control.address += 1;
        Halt::Return(Outcome::Stopped(stop))
    }

    fn exit_repl(&mut self) {
        self.engine.state.is_exiting = true;
    }
}

impl StoredProgram for EngineRuntime<'_> {
    fn stored_lines(&self) -> Vec<(u16, String)> {
        let entries = self.engine.state.control.code.listing.entries.iter();
        entries.map(|it| (it.label, it.stored_text(self.engine.rules()).into())).collect()
    }

    fn data_line(&self, index: usize) -> Option<&str> {
        self.engine.state.control.code.data_line(index)
    }

    fn next_datum(&mut self, takes: bool) -> Option<i32> {
        let (_, value) = *self.engine.state.control.code.data.get(self.engine.state.data_read)?;
        self.engine.state.data_read += usize::from(takes);
        Some(value)
    }

    fn list(&mut self, bounds: Option<(i32, i32)>) -> Result<(), Halt> {
        let listing = &self.engine.state.control.code.listing;
        let find = |label| {
            let missing = || listing.options().dialect().missing_line(SyntaxKind::ListKw, label);
            listing.find_listed(label).ok_or_else(missing)
        };
        let entries = match bounds {
            Some((first, last)) => listing.listed(find(first)?, find(last)?),
            None => &listing.entries,
        };
        self.did_slow_work = true;
        Ok(self.engine.state.console.lines(self.io, &listing.printed(entries))?)
    }

    fn replace_program(&mut self, text: &str) -> Result<(), Fault> {
        let listing = load_unfiled(text, &self.engine.language)?;
        self.forget_calls();
        self.engine.install(listing);
        Ok(())
    }

    fn erase_program(&mut self) {
        let engine = &mut *self.engine;
        engine.state.control.poked = None;
        engine.state.machine.forget_calls();
        engine.rewind();
        engine.install(Listing::new(Vec::new(), engine.language.clone()));
    }

    fn memory_use(&self) -> (usize, usize) {
        self.engine.memory_use()
    }
}

impl AddressSpace for EngineRuntime<'_> {
    fn memory(&mut self) -> Option<&mut Memory> {
        self.engine.open_memory();
        self.engine.state.machine.memory.as_mut()
    }

    fn plain_memory(&mut self) -> &mut [u8] {
        self.engine.plain_memory()
    }

    fn peek_or_poke(&mut self, routine: i32, address: i32, value: i32) -> Option<i32> {
        self.engine.open_memory();
        self.engine.state.machine.peek_or_poke([routine, address, value])
    }

    fn reread_program(&mut self) {
        self.engine.read_poked_text();
        self.did_slow_work = true;
    }

    fn turn_to_page(&mut self, page: u8) {
        self.engine.turn_to_page(page);
        self.did_slow_work = true;
    }
}

impl HostServices for EngineRuntime<'_> {
    fn tape_drive(&mut self) -> &mut TapeDrive {
        (self.did_slow_work, self.engine.host.was_called) = (true, true);
        self.engine.host.tape_drive()
    }

    fn storage(&mut self) -> &mut dyn Storage {
        (self.did_slow_work, self.engine.host.was_called) = (true, true);
        self.engine.host.storage()
    }

    fn call_back(&mut self, callback: Callback, arguments: &[i32]) -> Option<Result<i32, Halt>> {
        self.engine.call_back(callback, arguments, self.io)
    }

    fn call_routine(&mut self, address: i32) -> Result<(), Halt> {
        let called = u16::try_from(address).ok().and_then(|address| {
            let routine = self.call_back(Callback::Routine(address), &[]);
            routine.or_else(|| self.call_back(Callback::Usr(address), &[0, 0]))
        });
        called.map(|it| it.map(drop)).unwrap_or_else(|| {
            let why = format!("the host has defined no routine at address {address}");
            Err(self.engine.dialect().fault(FaultKind::UnknownRoutine).explained(why).into())
        })
    }
}
