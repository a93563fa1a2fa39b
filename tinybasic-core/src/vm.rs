//! The bytecode VM, which runs every dialect.

mod arrays;
mod calls;
mod cold;
mod commands;
mod editing;
mod execute;
mod hot;
mod line_buffer;
mod machine;
mod memory;
mod prompt;

mod usr;

use std::{fmt, io, sync::Arc};

use self::{editing::Draft, line_buffer::LineBuffer, machine::Machine, prompt::Session};
use crate::{
    Budget, Dialect, Fault, Interpreter, Interrupter, Io, LoadError, Options, Outcome, Program,
    Storage, Variable, bytecode::Code, console::Console, control::InterruptFlag, lowered::Listing,
    random::Generator, rules::Rules,
};

/// The [`Interpreter`] for every dialect.
///
/// ```
/// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Outcome, Variable, Vm};
///
/// let mut vm = Vm::new(Dialect::Toy);
/// vm.load("10 LET N=N+1\n20 IF N<1000 THEN 10")?;
/// while vm.run(&mut MemoryIo::new(), Budget::steps(100))? == Outcome::BudgetSpent {
///     // Draw a frame, or step another script.
/// }
/// assert_eq!(vm.variable(Variable::N), 1000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Vm {
    code: Arc<Code>,
    /// Typed changes to the program that are not compiled yet.
    draft: Option<Box<Draft>>,
    /// What pokes have made of the program. It takes over when the present line ends.
    poked: Option<Box<usr::PokedText>>,
    state: State,
    address: usize,
    machine: Machine,
    console: Console,
    typed: LineBuffer,
    /// How many DATA values have been read.
    data_read: usize,
    /// Present once a line has been entered.
    session: Option<Box<Session>>,
    host: Host,
}

enum State {
    Idle,
    Running,
    Faulted(Fault),
}

type Routine = Box<dyn FnMut(i16, i16) -> i16 + Send>;

/// What the host has supplied. It outlasts any program.
#[derive(Default)]
struct Host {
    routines: Vec<(u16, Routine)>,
    storage: Option<Box<dyn Storage>>,
    /// What RANDOMIZE draws on.
    seed: u64,
    /// Where RND's sequence starts, if the host has fixed that.
    fixed_seed: Option<u64>,
    interrupt: InterruptFlag,
}

impl Vm {
    /// With no program.
    pub fn new(options: impl Into<Options>) -> Vm {
        let code = Arc::new(Code::new(Listing::new(Vec::new(), options.into()), false));
        Vm { state: State::Idle, ..Vm::with_program(&Program { code }) }
    }

    /// Ready to run a compiled program from its first line.
    pub fn with_program(program: &Program) -> Vm {
        let code = program.code.clone();
        Vm {
            draft: None,
            poked: None,
            state: State::Running,
            address: 0,
            machine: Machine::new(&code.constants),
            console: Console::new(code.listing.rules()),
            typed: LineBuffer::after_run(),
            data_read: 0,
            session: None,
            host: Host::default(),
            code,
        }
    }

    /// Gets ready to run from the first line again. Unlike RUN, it always keeps A to Z.
    pub fn restart(&mut self) {
        self.leave_run();
        self.session = None;
        self.compile_draft();
        self.machine.forget_calls();
        self.typed = LineBuffer::after_run();
        self.rewind();
        (self.address, self.state) = (0, State::Running);
    }

    /// Makes Pittman's `USR(address, x, a)` call `routine(x, a)`.
    ///
    /// It replaces any routine at that address, except for the built-in peek and poke.
    ///
    /// ```
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Pittman), MemoryIo::new());
    /// vm.define_usr(1000, |x, a| x.max(a));
    /// vm.load("10 PRINT USR(1000,3,8)\n20 END")?;
    /// vm.run(&mut io, Budget::UNLIMITED)?;
    /// assert_eq!(io.output(), "8\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn define_usr(
        &mut self,
        address: u16,
        routine: impl FnMut(i16, i16) -> i16 + Send + 'static,
    ) {
        self.host.routines.retain(|defined| defined.0 != address);
        self.host.routines.push((address, Box::new(routine)));
    }

    /// Sets where SAVE keeps programs.
    pub fn set_storage(&mut self, storage: impl Storage + 'static) {
        self.host.storage = Some(Box::new(storage));
    }

    /// Sets what RANDOMIZE draws on. Runs with the same seed are the same.
    pub fn set_seed(&mut self, seed: u64) {
        self.host.seed = seed;
    }

    /// Starts RND's sequence afresh from `seed`, in any dialect. So do `load` and Toy's RUN from
    /// now on, and RANDOMIZE does nothing, so the seed alone decides every number.
    ///
    /// ```
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Tbx), MemoryIo::new());
    /// vm.load("10 PR RN")?;
    /// let rolls = [1, 2, 1].map(|seed| {
    ///     vm.restart();
    ///     vm.seed_rnd(seed);
    ///     vm.run(&mut io, Budget::UNLIMITED).map(|_| io.take_output()).ok()
    /// });
    /// assert!(rolls[0] != rolls[1] && rolls[0] == rolls[2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn seed_rnd(&mut self, seed: u64) {
        self.host.fixed_seed = Some(seed);
        self.restart_rnd();
    }

    fn restart_rnd(&mut self) {
        self.machine.random = Generator::starting_at(self.host.fixed_seed);
    }

    fn options(&self) -> Options {
        self.code.listing.options
    }

    fn rules(&self) -> &'static Rules {
        self.code.listing.rules()
    }

    /// Undoes what a run has built up, but for its variables and GOSUBs.
    fn rewind(&mut self) {
        self.machine.arrays = Default::default();
        self.machine.loops.clear();
        self.data_read = 0;
    }

    /// Puts what must outlast a run into a form that survives a change to the program.
    fn leave_run(&mut self) {
        self.park_calls();
        self.adopt_poked_text();
        self.machine.spilled.clear();
        self.console.abandon_input();
        self.typed.awaited = None;
        self.state = State::Idle;
    }
}

impl Interpreter for Vm {
    fn dialect(&self) -> Dialect {
        self.options().dialect()
    }

    fn load(&mut self, source: &str) -> Result<(), LoadError> {
        let program = Program::compile(source, self.options())?;
        *self = Vm { host: std::mem::take(&mut self.host), ..Vm::with_program(&program) };
        self.restart_rnd();
        Ok(())
    }

    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let outcome = match &self.state {
            State::Idle => self.confirm(io)?,
            State::Faulted(fault) => Outcome::Fault(fault.clone()),
            State::Running => {
                let outcome = self.execute(io, budget)?;
                self.conclude(io, &outcome)?;
                outcome
            }
        };
        io.flush()?;
        Ok(outcome)
    }

    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        match self.take_line(line, io)? {
            Some(fault) => io.flush().map(|()| Outcome::Fault(fault)),
            None => self.run(io, budget),
        }
    }

    fn interact(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Option<Outcome>> {
        if self.is_busy() {
            return self.run(io, budget).map(Some);
        }
        if self.dialect().has_prompt() {
            self.open_session();
        }
        match self.console.command(io, &self.host.interrupt)? {
            Ok(line) => self.enter(&line, io, budget).map(Some),
            Err(outcome) => Ok(outcome),
        }
    }

    fn variable(&self, name: Variable) -> i16 {
        self.machine.registers[name.index()] as i16
    }

    fn set_variable(&mut self, name: Variable, value: i16) {
        self.machine.registers[name.index()] = value.into();
    }

    fn current_line(&self) -> Option<u16> {
        match &self.state {
            State::Idle => self.session.as_ref()?.resume.map(|resume| resume.label),
            State::Running => {
                Some(self.code.paused_label(self.address)).filter(|&label| label != 0)
            }
            State::Faulted(fault) => fault.label().map(|label| label as u16),
        }
    }

    fn interrupter(&mut self) -> Interrupter {
        self.host.interrupt.interrupter()
    }
}

impl fmt::Debug for Vm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vm")
            .field("dialect", &self.dialect())
            .field("line", &self.current_line())
            .finish_non_exhaustive()
    }
}
