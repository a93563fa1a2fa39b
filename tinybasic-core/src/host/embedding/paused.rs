//! What a host can do with a paused run: snapshots, evaluation and tracing.

use std::{fmt, io};

use super::Vm;
use crate::{
    base::fault::{Fault, FaultKind},
    devices::io::Io,
    host::interpreter::Interpreter,
    repl::{Repl, Session},
    spec::language::Language,
    vm::{RunState, Stepped, Trace, Tracer, Value, WatchExpression},
};

/// All of a [`Vm`]'s state: the program, the position in it, every value, the screen and RND's
/// state.
///
/// A snapshot excludes what the host supplied: closures, storage, and the tape's contents.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) state: RunState,
    language: Language,
    session: Option<Box<Session>>,
    tape_played: usize,
}

impl Vm {
    /// Copies the state. That takes a few kilobytes and any arrays or memory, since the program is
    /// shared.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Pittman), MemoryIo::new());
    /// vm.load("10 PRINT RND(1000)\n20 END")?;
    /// let start = vm.snapshot();
    /// vm.run_to_end(&mut io)?;
    /// let first = io.take_output();
    /// vm.restore(&start)?;
    /// vm.run_to_end(&mut io)?;
    /// assert_eq!(io.output(), first);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn snapshot(&self) -> Snapshot {
        let tape_played = self.engine.host.tape_drive.as_ref().map_or(0, |it| it.played());
        let (state, language) = (self.engine.state.clone(), self.language().clone());
        Snapshot { state, language, session: self.session.clone(), tape_played }
    }

    /// Restores a snapshot, which may come from another `Vm`.
    ///
    /// # Errors
    ///
    /// If the snapshot has different options, or words that this `Vm` has not defined in the same
    /// order.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), Fault> {
        let (own, other) = (self.language(), &snapshot.language);
        if own.options != other.options || !own.host_words().starts_with(other.host_words()) {
            let why = "the snapshot is of another dialect, or has other options or words";
            return Err(self.dialect().fault(FaultKind::BadArgument).explained(why));
        }
        self.go_back_to(snapshot);
        Ok(())
    }

    pub(crate) fn go_back_to(&mut self, snapshot: &Snapshot) {
        self.engine.restore(snapshot.state.clone());
        self.engine.host.tape_drive.iter_mut().for_each(|it| it.wind_to(snapshot.tape_played));
        self.session = snapshot.session.clone();
    }

    /// Evaluates an expression or a string with no side effects, not even on RND. In any dialect,
    /// a test such as `A>5 AND (B=0 OR C=0)` is allowed, and gives 1 or 0.
    ///
    /// ```
    /// use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Vm, debug::Value};
    ///
    /// let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
    /// vm.load("10 INPUT N\n20 PRINT N*S")?;
    /// vm.run(&mut io, Budget::UNLIMITED)?;
    /// vm.execute("LET S=7")?;
    /// assert_eq!(vm.evaluate("S*2>10")?, Value::Number(1.0));
    /// io.push_input("6");
    /// vm.run_to_end(&mut io)?;
    /// assert_eq!(io.output(), "?42\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not an expression, faults, or calls a host's word.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Fault> {
        self.engine.evaluate(&WatchExpression::read(expression, self.language())?)
    }

    /// Runs a line of statements, and returns what they print. Unlike
    /// [`enter`](Interpreter::enter), this leaves a paused run able to continue, in the same output
    /// column.
    ///
    /// # Errors
    ///
    /// If the line faults, or would jump, loop, wait for input, end the run or change the program.
    /// The `Vm` is then unchanged.
    pub fn execute(&mut self, statements: &str) -> Result<String, Fault> {
        self.engine.run_while_paused(self.engine.parse_while_paused(statements)?)
    }

    /// Calls `tracer` for each line that runs, and for the values that the line changes. While
    /// tracing, a budget of steps counts statements.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm, debug::Trace};
    ///
    /// let (mut vm, (sender, told)) = (Vm::new(Dialect::Toy), std::sync::mpsc::channel());
    /// vm.set_tracer(move |trace| match trace {
    ///     Trace::Changed([(name, value)]) => _ = sender.send(format!("{name}={value}")),
    ///     _ => {}
    /// });
    /// vm.load("10 LET A=6\n20 LET B=A*7")?;
    /// vm.run_to_end(&mut MemoryIo::new())?;
    /// assert!(told.try_iter().eq(["A=6", "B=42"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_tracer(&mut self, tracer: impl FnMut(Trace) + Send + 'static) {
        self.engine.host.tracer = Some(Box::new(Tracer::new(tracer)));
    }

    /// Stops tracing, so that runs are at full speed again.
    pub fn remove_tracer(&mut self) {
        self.engine.host.tracer = None;
    }

    /// Runs one statement of a run that is in progress.
    pub(crate) fn step(&mut self, io: &mut dyn Io) -> io::Result<Stepped> {
        let Vm { engine, session } = self;
        let session = session.as_mut().filter(|_| !engine.is_in_subroutine());
        let stepped = engine.step(io)?;
        if let (Some(session), Some(outcome)) = (session, &stepped.outcome) {
            Repl { session, engine }.report_result(io, outcome)?;
        }
        Ok(stepped)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("dialect", &self.language.options.dialect())
            .finish_non_exhaustive()
    }
}
