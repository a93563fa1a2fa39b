//! The VM and its prompt, as a host sees them.

use std::{fmt, io, sync::Arc};

use crate::{
    Budget, Dialect, FaultKind, Interpreter, Interrupter, Io, LoadError, Options, Outcome, Program,
    Storage, Variable,
    bytecode::Code,
    lowered::Listing,
    prompt::{Session, Sitting},
    vm::{Engine, Host, State},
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
    engine: Engine,
    /// Present once a line has been entered.
    session: Option<Box<Session>>,
    storage: Option<Box<dyn Storage>>,
}

impl Vm {
    /// With no program.
    pub fn new(options: impl Into<Options>) -> Vm {
        let code = Arc::new(Code::new(Listing::new(Vec::new(), options.into()), false));
        let mut vm = Vm::with_program(&Program { code });
        vm.engine.state = State::Idle;
        vm
    }

    /// Ready to run a compiled program from its first line.
    pub fn with_program(program: &Program) -> Vm {
        Vm {
            engine: Engine::new(program.code.clone(), Host::default()),
            session: None,
            storage: None,
        }
    }

    /// Gets ready to run from the first line again. Unlike RUN, it always keeps A to Z.
    pub fn restart(&mut self) {
        self.engine.leave_run();
        if let Some(mut session) = self.session.take() {
            session.compile_draft(&mut self.engine);
        }
        self.engine.restart();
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
        self.engine.host.routines.retain(|defined| defined.0 != address);
        self.engine.host.routines.push((address, Box::new(routine)));
    }

    /// Sets where SAVE keeps programs.
    pub fn set_storage(&mut self, storage: impl Storage + 'static) {
        self.storage = Some(Box::new(storage));
    }

    /// Sets what RANDOMIZE draws on. Runs with the same seed are the same.
    pub fn set_seed(&mut self, seed: u64) {
        self.engine.host.entropy = seed;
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
        self.engine.host.fixed_seed = Some(seed);
        self.engine.restart_generator();
    }

    /// The prompt, which is opened if need be. `None` if the dialect has none.
    fn prompt(&mut self) -> Option<Sitting<'_>> {
        let Vm { engine, session, storage } = self;
        if session.is_none() {
            *session = Session::open(engine).map(Box::new);
        }
        Some(Sitting { session: session.as_mut()?, engine, storage })
    }
}

impl Interpreter for Vm {
    fn dialect(&self) -> Dialect {
        self.engine.dialect()
    }

    fn load(&mut self, source: &str) -> Result<(), LoadError> {
        let program = Program::compile(source, self.engine.options())?;
        self.engine = Engine::new(program.code, std::mem::take(&mut self.engine.host));
        self.session = None;
        Ok(())
    }

    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let Vm { engine, session, storage } = self;
        let outcome = match session {
            Some(session) => Sitting { session, engine, storage }.run(io, budget)?,
            None => engine.run(io, budget)?,
        };
        io.flush().map(|()| outcome)
    }

    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let outcome = match self.prompt() {
            Some(mut prompt) => prompt.enter(line, io, budget)?,
            None => Outcome::Fault(self.dialect().fault(FaultKind::NoPrompt)),
        };
        io.flush().map(|()| outcome)
    }

    fn interact(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Option<Outcome>> {
        let Some(mut prompt) = self.prompt() else { return Ok(None) };
        let outcome = prompt.interact(io, budget)?;
        io.flush().map(|()| outcome)
    }

    fn variable(&self, name: Variable) -> i16 {
        self.engine.machine.get(name.index() as u8)
    }

    fn set_variable(&mut self, name: Variable, value: i16) {
        self.engine.machine.set(name.index() as u8, value);
    }

    fn current_line(&self) -> Option<u16> {
        match &self.engine.state {
            State::Idle => self.session.as_ref()?.resume_label(),
            State::Running => Some(self.engine.paused_label()).filter(|&label| label != 0),
            State::Faulted(fault) => fault.label().map(|label| label as u16),
        }
    }

    fn interrupter(&mut self) -> Interrupter {
        self.engine.host.interrupt.interrupter()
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
