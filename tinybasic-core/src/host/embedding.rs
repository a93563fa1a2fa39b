//! [`Vm`], which combines the engine and the REPL behind the API for hosts.

mod paused;
mod subroutines;
mod values;

use std::{fmt, io, sync::Arc};

pub use self::paused::Snapshot;
use crate::{
    base::{
        control::{Budget, Interrupter, Outcome},
        fault::{Fault, FaultKind, LoadError},
        variable::Variable,
    },
    codegen::{bytecode::Bytecode, program::Program},
    devices::{
        io::Io,
        screen::Screen,
        storage::Storage,
        tape::{Tape, TapeDrive},
    },
    host::interpreter::Interpreter,
    lowered::{Entry, Listing},
    repl::{Repl, Session},
    spec::{dialect::Dialect, language::Language, options::Options, runtime::Callback},
    syntax::declare::BadWord,
    vm::{Call, Closure, Engine, Host, Seeds, Status, WordError, saturated},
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
    pub(crate) engine: Engine,
    /// The REPL's state, created when the first line is entered.
    session: Option<Box<Session>>,
}

impl Vm {
    /// A VM with no program.
    pub fn new(language: impl Into<Language>) -> Vm {
        let code = Arc::new(Bytecode::new(Listing::new(Vec::new(), language.into()), false));
        let mut vm = Vm::with_program(&Program { code });
        vm.engine.state.status = Status::Idle;
        vm
    }

    /// A VM that is ready to run a compiled program from its first line.
    pub fn with_program(program: &Program) -> Vm {
        Vm {
            engine: Engine::new(program.code.clone(), Seeds::default(), Host::default()),
            session: None,
        }
    }

    /// Gets ready to run from the first line again. Unlike RUN, it always keeps A to Z.
    pub fn restart(&mut self) {
        self.engine.leave_run();
        if let Some(mut session) = self.session.take() {
            session.compile_edits(&mut self.engine);
        }
        self.engine.restart();
    }

    /// The dialect, with the words defined so far. Use it to compile a shared [`Program`], or pass
    /// it to a tool.
    pub fn language(&self) -> &Language {
        &self.engine.language
    }

    /// The dialect and its settings.
    pub fn options(&self) -> Options {
        self.engine.options()
    }

    /// The program as it is now, after any edits at the prompt. The lines are as they were written,
    /// in the order in which they run, and [`load`](Interpreter::load) reads the text back.
    ///
    /// ```
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Toy);
    /// vm.load("10 PRINT 1\n30 END")?;
    /// vm.enter("20 print 2", &mut MemoryIo::new(), Budget::UNLIMITED)?;
    /// assert_eq!(vm.source(), "10 PRINT 1\n20 print 2\n30 END\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn source(&self) -> String {
        let line = |entry: &Entry| entry.source_line(self.engine.rules());
        match self.session.as_ref().and_then(|it| it.edited_entries()) {
            Some(edited) => edited.map(line).collect(),
            None => self.engine.listing().entries.iter().map(line).collect(),
        }
    }

    /// Gives programs a function, which they write as `NAME(a,b)` or `NAME()`.
    ///
    /// Define words before `load`, which keeps them. If the language already has the word, as that
    /// of a shared [`Program`] does, this only supplies the closure.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Walker), MemoryIo::new());
    /// vm.define_function("MAX", 2, "The larger of two numbers.", |call| {
    ///     Ok(call.number(0)?.max(call.number(1)?))
    /// })?;
    /// vm.load("PRINT MAX(3,8)")?;
    /// vm.run_to_end(&mut io)?;
    /// assert_eq!(io.output(), "8\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Language::declare_function`].
    pub fn define_function(
        &mut self,
        name: &str,
        arguments: usize,
        help: &str,
        closure: impl FnMut(&mut Call) -> Result<i16, WordError> + Send + 'static,
    ) -> Result<(), BadWord> {
        let word = self.engine.language.declare(name, true, arguments, help)?;
        self.supply(word, Box::new(closure));
        Ok(())
    }

    /// As [`Vm::define_function`], for a function that returns 32 bits. A value that the dialect
    /// cannot hold is a fault.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Variable, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::M68k);
    /// vm.define_integer_function("HALF", 1, "n/2", |call| Ok(call.integer(0)? / 2))?;
    /// vm.load("10 A=HALF(3000000)")?;
    /// vm.run_to_end(&mut MemoryIo::new())?;
    /// assert_eq!(vm.integer_variable(Variable::A), 1_500_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Language::declare_function`].
    pub fn define_integer_function(
        &mut self,
        name: &str,
        arguments: usize,
        help: &str,
        mut closure: impl FnMut(&mut Call) -> Result<i32, WordError> + Send + 'static,
    ) -> Result<(), BadWord> {
        self.define_function(name, arguments, help, move |call| {
            let value = closure(call)?;
            Ok(call.answer_with_integer(value).map(|()| 0)?)
        })
    }

    /// As [`Vm::define_function`], for a function that returns a floating-point value. The value is
    /// truncated as in [`Vm::set_exact_variable`], and is a fault if out of range.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Level1), MemoryIo::new());
    /// vm.define_exact_function("SQR", 1, "The square root.", |call| Ok(call.exact_number(0)?.sqrt()))?;
    /// vm.load("10 PRINT SQR(2.25)")?;
    /// vm.run_to_end(&mut io)?;
    /// assert_eq!(io.output(), " 1.5 \n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Language::declare_function`].
    pub fn define_exact_function(
        &mut self,
        name: &str,
        arguments: usize,
        help: &str,
        mut closure: impl FnMut(&mut Call) -> Result<f64, WordError> + Send + 'static,
    ) -> Result<(), BadWord> {
        self.define_function(name, arguments, help, move |call| {
            let value = closure(call)?;
            Ok(call.answer_exactly(value).map(|()| 0)?)
        })
    }

    /// As [`Vm::define_function`], for a statement that programs write as `NAME a,b`. An argument
    /// may be a string. [`Call`] has an example.
    ///
    /// # Errors
    ///
    /// As [`Language::declare_statement`].
    pub fn define_statement(
        &mut self,
        name: &str,
        arguments: usize,
        help: &str,
        mut closure: impl FnMut(&mut Call) -> Result<(), WordError> + Send + 'static,
    ) -> Result<(), BadWord> {
        let word = self.engine.language.declare(name, false, arguments, help)?;
        self.supply(word, Box::new(move |call| closure(call).map(|()| 0)));
        Ok(())
    }

    fn supply(&mut self, word: usize, closure: Closure) {
        let closures = &mut self.engine.host.closures;
        closures.resize_with(closures.len().max(word + 1), || None);
        closures[word] = Some(closure);
    }

    /// Makes Pittman's `USR(address, x, a)` call `routine(x, a)`. Tasty's `USR(e)` calls
    /// `routine(e, e)`, at the address in its vector.
    ///
    /// This replaces any routine at that address, except for the built-in peek and poke.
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
        mut routine: impl FnMut(i16, i16) -> i16 + Send + 'static,
    ) {
        self.define_usr_routine(address, move |call| Ok(routine(call.number(0)?, call.number(1)?)));
    }

    /// As [`Vm::define_usr`], for a routine that can do all that a function can, such as reach the
    /// host's [state](Call::state). The call's two arguments are `x` and `a`.
    pub fn define_usr_routine(
        &mut self,
        address: u16,
        routine: impl FnMut(&mut Call) -> Result<i16, WordError> + Send + 'static,
    ) {
        self.set_callback(Callback::Usr(address), Box::new(routine));
    }

    /// Makes NIBL's `LINK address`, and the CALL of MINOL and the 68000, call `routine`. A routine has no
    /// arguments, but can do all that a word can. With no routine at an address, those statements
    /// call the USR callback there, with zeros.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Variable, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Nibl), MemoryIo::new());
    /// vm.define_routine(0x8000, |call| Ok(call.set_integer_variable(Variable::A, 42)?));
    /// vm.load("10 LINK #8000:PRINT A")?;
    /// vm.run_to_end(&mut io)?;
    /// assert_eq!(io.output(), " 42 \n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn define_routine(
        &mut self,
        address: u16,
        mut routine: impl FnMut(&mut Call) -> Result<(), WordError> + Send + 'static,
    ) {
        self.set_callback(
            Callback::Routine(address),
            Box::new(move |call| routine(call).map(|()| 0)),
        );
    }

    /// Connects Tasty's ports. `IN(port)` calls `read` with one argument, and takes the low byte of
    /// the result. `OUT port,byte` calls `write` with two. With no ports, IN gives 255 and OUT does
    /// nothing.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, Lending, MemoryIo, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Tasty);
    /// vm.define_ports(
    ///     |call| Ok(call.number(0)? + 40),
    ///     |call| Ok(*call.state::<i16>()? = call.number(1)?),
    /// );
    /// vm.load("10 OUT 0,IN(2)")?;
    /// let mut lamps = 0i16;
    /// vm.run_to_end(&mut Lending::new(&mut MemoryIo::new(), &mut lamps))?;
    /// assert_eq!(lamps, 42);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn define_ports(
        &mut self,
        read: impl FnMut(&mut Call) -> Result<i16, WordError> + Send + 'static,
        mut write: impl FnMut(&mut Call) -> Result<(), WordError> + Send + 'static,
    ) {
        self.set_callback(Callback::PortIn, Box::new(read));
        self.set_callback(Callback::PortOut, Box::new(move |call| write(call).map(|()| 0)));
    }

    fn set_callback(&mut self, callback: Callback, closure: Closure) {
        self.engine.host.callbacks.retain(|defined| defined.0 != callback);
        self.engine.host.callbacks.push((callback, closure));
    }

    /// Sets where SAVE keeps programs.
    pub fn set_storage(&mut self, storage: impl Storage + 'static) {
        self.engine.host.storage = Some(Box::new(storage));
    }

    /// Inserts a rewound tape, for Level I's CSAVE, CLOAD, PRINT# and INPUT#. The default is an
    /// empty tape in memory. `load` keeps the tape.
    pub fn set_tape(&mut self, tape: impl Tape + 'static) {
        self.engine.host.tape_drive = Some(Box::new(TapeDrive::new(tape)));
    }

    /// A copy of the bytes on the tape.
    ///
    /// ```
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm, tape::read_program};
    ///
    /// let mut vm = Vm::new(Dialect::Level1);
    /// vm.load("10 PRINT 1")?;
    /// vm.enter("CSAVE", &mut MemoryIo::new(), Budget::UNLIMITED)?;
    /// assert_eq!(read_program(&vm.tape_contents()?)?, "10 PRINT 1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Any error from the host's [`Tape`].
    pub fn tape_contents(&self) -> io::Result<Vec<u8>> {
        self.engine.host.tape_drive.as_ref().map_or(Ok(Vec::new()), |it| it.copy_contents())
    }

    /// The current tape.
    #[deprecated = "use `tape_contents`, which needs only `&self`, or `set_tape`"]
    pub fn tape(&mut self) -> &mut dyn Tape {
        self.engine.host.tape_drive().tape()
    }

    /// Supplies the value that Toy's RANDOMIZE mixes into RND, since the crate has no clock. RND is
    /// unaffected until a program runs RANDOMIZE. To choose RND's sequence, use [`Vm::seed_rnd`].
    pub fn set_entropy(&mut self, entropy: u64) {
        self.engine.state.seeds.entropy = entropy;
    }

    /// The old name of [`Vm::set_entropy`].
    #[deprecated = "use `set_entropy`, or `seed_rnd` to seed RND"]
    pub fn set_seed(&mut self, seed: u64) {
        self.set_entropy(seed);
    }

    /// Restarts RND's sequence from `seed`, in any dialect. From now on, `load` and Toy's RUN
    /// restart it too and RANDOMIZE does nothing, so the seed alone decides every number.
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
        self.engine.state.seeds.fixed = Some(seed);
        self.engine.restart_generator();
    }

    /// Compiles any lines that were entered at the REPL since the last run.
    fn compile_edits(&mut self) {
        self.session.iter_mut().for_each(|it| it.compile_edits(&mut self.engine));
    }

    /// The REPL, opened on first use. `None` if the dialect has no REPL.
    fn repl(&mut self) -> Option<Repl<'_>> {
        let Vm { engine, session } = self;
        if session.is_none() {
            *session = Session::open(engine).map(Box::new);
        }
        Some(Repl { session: session.as_mut()?, engine })
    }
}

impl Interpreter for Vm {
    fn dialect(&self) -> Dialect {
        self.engine.dialect()
    }

    fn load(&mut self, source: &str) -> Result<(), LoadError> {
        let program = Program::compile(source, self.language())?;
        let (seeds, host) = (self.engine.state.seeds, std::mem::take(&mut self.engine.host));
        self.engine = Engine::new(program.code, seeds, host);
        self.session = None;
        Ok(())
    }

    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let Vm { engine, session } = self;
        let outcome = match session {
            Some(session) => Repl { session, engine }.run(io, budget)?,
            None => engine.run(io, budget)?,
        };
        self.engine.state.console.flush(io).map(|()| outcome)
    }

    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        let outcome = match self.repl() {
            Some(mut repl) => repl.enter(line, io, budget)?,
            None => Outcome::Fault(self.dialect().fault(FaultKind::NoPrompt)),
        };
        self.engine.state.console.flush(io).map(|()| outcome)
    }

    fn interact(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Option<Outcome>> {
        let Some(mut repl) = self.repl() else { return Ok(None) };
        let outcome = repl.interact(io, budget)?;
        self.engine.state.console.flush(io).map(|()| outcome)
    }

    fn variable(&self, name: Variable) -> i16 {
        saturated(self.integer_variable(name))
    }

    fn integer_variable(&self, name: Variable) -> i32 {
        self.engine.state.machine.variable(name).saturated()
    }

    fn set_variable(&mut self, name: Variable, value: i16) {
        self.engine.state.machine.set_narrowed(name, value);
    }

    fn set_integer_variable(&mut self, name: Variable, value: i32) -> Result<(), Fault> {
        self.engine.state.machine.set_integer_variable(name, value, self.dialect())
    }

    fn current_line(&self) -> Option<u16> {
        match &self.engine.state.status {
            Status::Idle => self.session.as_ref()?.resume_label(),
            Status::Running => self.engine.paused_label(),
            Status::Faulted(fault) => fault.label().map(|label| label as u16),
        }
    }

    fn interrupter(&mut self) -> Interrupter {
        self.engine.host.interrupt.interrupter()
    }

    fn screen(&self) -> Option<&Screen> {
        self.engine.state.console.screen()
    }

    fn draws(&self) -> bool {
        self.engine.state.control.code.draws()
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
