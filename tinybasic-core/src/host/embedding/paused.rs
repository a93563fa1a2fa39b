//! What a host can do with a run between its slices, besides reading and setting values.

use std::{fmt, io};

use super::Vm;
use crate::{
    base::fault::{Fault, FaultKind},
    devices::io::Io,
    host::interpreter::Interpreter,
    repl::{Repl, Session},
    vm::{Engine, Stepped, Trace, Tracer, Value, WatchExpression},
};

/// All of a [`Vm`]'s state: its program, its place, every value, the screen and RND.
///
/// What the host has supplied is no part of it: closures, storage, and what is on the tape.
pub struct Snapshot {
    pub(crate) engine: Engine,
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
        Snapshot { engine: self.engine.copy(), session: self.session.clone(), tape_played }
    }

    /// Goes back to a snapshot, which may be another `Vm`'s.
    ///
    /// # Errors
    ///
    /// If that has other options, or words that this one has not defined in the same order.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), Fault> {
        let (own, other) = (self.language(), &snapshot.engine.language);
        if own.options != other.options || !own.host_words().starts_with(other.host_words()) {
            let why = "the snapshot is of another dialect, or has other options or words";
            return Err(self.dialect().fault(FaultKind::BadArgument).explained(why));
        }
        self.go_back_to(snapshot);
        Ok(())
    }

    pub(crate) fn go_back_to(&mut self, snapshot: &Snapshot) {
        self.engine.become_copy(snapshot.engine.copy());
        self.engine.host.tape_drive.iter_mut().for_each(|it| it.wind_to(snapshot.tape_played));
        self.session = snapshot.session.clone();
    }

    /// The value of an expression or of a string variable. Nothing is changed, not even RND. In any
    /// dialect it may be a relation, which gives 1 or 0.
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
    /// If the text is no expression, if it faults, or if it calls a word of the host's.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Fault> {
        self.engine.evaluate(&WatchExpression::read(expression, self.language())?)
    }

    /// Runs a line of statements and returns what they print. Unlike after
    /// [`enter`](Interpreter::enter), a paused run can then go on, in the column where it was.
    ///
    /// # Errors
    ///
    /// If the line faults, or would jump, loop, wait for input, end the run or change the program.
    /// The `Vm` is then as it was.
    pub fn execute(&mut self, statements: &str) -> Result<String, Fault> {
        self.engine.run_while_paused(self.engine.parse_while_paused(statements)?)
    }

    /// Tells `tracer` each line that runs, and what it changes. A budget of steps then counts statements.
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

    /// Runs one statement of a run that is under way.
    pub(crate) fn step(&mut self, io: &mut dyn Io) -> io::Result<Stepped> {
        let Vm { engine, session, storage } = self;
        let stepped = engine.step(io)?;
        if let (Some(session), Some(outcome)) = (session, &stepped.outcome) {
            Repl { session, engine, storage }.report_result(io, outcome)?;
        }
        Ok(stepped)
    }
}

impl Clone for Snapshot {
    fn clone(&self) -> Snapshot {
        Snapshot { engine: self.engine.copy(), session: self.session.clone(), ..*self }
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").field("dialect", &self.engine.dialect()).finish_non_exhaustive()
    }
}
