//! The IL machine as an [`Interpreter`].

use std::{collections::BTreeMap, fmt, io};

use super::IlProgram;
use crate::{
    base::{
        control::{Budget, InterruptFlag, Interrupter, Outcome},
        fault::{Fault, FaultKind, LoadError},
        halt::Halt,
        lines::split_ending,
        variable::Variable,
    },
    devices::{console::Console, io::Io},
    host::interpreter::Interpreter,
    lowered::{Entry, load, lower_text},
    spec::dialect::Dialect,
    syntax::{LineSource, text_range},
};

pub(super) const DIALECT: Dialect = Dialect::Allison;

type Tracer = Box<dyn FnMut(&str) + Send>;

/// Runs an [`IlProgram`]. Its numbers, messages and prompt are those of [`Dialect::Allison`].
pub struct IlMachine {
    pub(super) il: IlProgram,
    pub(super) address: usize,
    pub(super) program: BTreeMap<u16, Entry>,
    pub(super) variables: [i16; Variable::COUNT],
    /// The BASIC line being interpreted. `cursor` is the offset reached in it.
    pub(super) text: Entry,
    pub(super) cursor: usize,
    /// The label of the running line, or 0 in direct mode.
    pub(super) line_number: u16,
    /// The number that TSTL found, for INSRT.
    pub(super) label_found: Option<u16>,
    pub(super) values: Vec<i16>,
    pub(super) calls: Vec<usize>,
    pub(super) gosubs: Vec<u16>,
    pub(super) console: Console,
    /// What the next GETLINE is to do.
    pub(super) request: Option<Request>,
    pub(super) phase: Phase,
    /// A fault that ended the run for good, because there was no REPL to return to.
    fault: Option<Fault>,
    interactive: bool,
    interrupt: InterruptFlag,
    tracer: Option<Tracer>,
}

pub(super) enum Request {
    Run,
    Line(Entry),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// Before the first GETLINE.
    Starting,
    /// Between a fault and the next GETLINE.
    Recovering,
    Running,
    /// At GETLINE, with no line.
    Waiting,
}

impl IlMachine {
    /// A machine that runs `il`, with no BASIC program loaded.
    pub fn new(il: IlProgram) -> IlMachine {
        IlMachine {
            il,
            address: 0,
            program: BTreeMap::new(),
            variables: [0; Variable::COUNT],
            text: typed(""),
            cursor: 0,
            line_number: 0,
            label_found: None,
            values: Vec::new(),
            calls: Vec::new(),
            gosubs: Vec::new(),
            console: Console::new(&DIALECT.rules().terminal),
            request: None,
            phase: Phase::Starting,
            fault: None,
            interactive: false,
            interrupt: InterruptFlag::default(),
            tracer: None,
        }
    }

    /// Calls `tracer` before each IL instruction, with one line of text for people to read: the
    /// instruction and its line in the IL text, the stack, and the BASIC that is left to read.
    pub fn set_tracer(&mut self, tracer: impl FnMut(&str) + Send + 'static) {
        self.tracer = Some(Box::new(tracer));
    }

    fn execute(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        for _ in 0..budget.amount {
            if self.interrupt.take() {
                return Ok(Outcome::Interrupted);
            }
            self.trace();
            let fault = match self.step(io) {
                Ok(()) | Err(Halt::Again) => continue,
                Err(Halt::Io(error)) => return Err(error),
                Err(Halt::Return(Outcome::NeedsInput)) if self.interrupt.take() => {
                    return Ok(Outcome::Interrupted);
                }
                Err(Halt::Return(outcome)) => return Ok(outcome),
                Err(Halt::Cause(cause)) => DIALECT.fault(cause),
                Err(Halt::Fault(fault)) => fault,
            };
            return Ok(Outcome::Fault(self.blame(fault)));
        }
        Ok(Outcome::BudgetSpent)
    }

    fn trace(&mut self) {
        if let (Some(tracer), Some(next)) =
            (&mut self.tracer, self.il.instructions.get(self.address))
        {
            let (values, rest) =
                (format!("{:?}", self.values), &self.text.line.text[self.cursor..]);
            tracer(&format!(
                "{:4}  {:24} {values:16} {:3}|{rest}",
                next.line, next.written, self.line_number
            ));
        }
    }

    fn blame(&self, fault: Fault) -> Fault {
        let (text, source) = (&self.text.line.text, self.text.source.map(|it| it as usize + 1));
        let fault = fault.labelled(Some(self.line_number).filter(|&it| it != 0));
        if text.is_empty() {
            fault
        } else {
            fault.located(source, text, text_range(self.cursor, self.cursor))
        }
    }

    /// Reports a fault, and in the REPL goes back to reading lines.
    fn recover(&mut self, io: &mut dyn Io, fault: Fault) -> io::Result<()> {
        // An IL program that faults on its way to GETLINE would do so for ever.
        if self.interactive && self.phase == Phase::Running {
            self.finish();
            self.phase = Phase::Recovering;
        } else {
            self.fault = Some(fault.clone());
        }
        if self.interactive { self.console.report(io, &fault) } else { Ok(()) }
    }

    /// Switches to REPL mode, abandoning any run in progress.
    fn open_prompt(&mut self) {
        self.request = None;
        if self.phase == Phase::Running {
            self.finish();
            (self.phase, self.fault) = (Phase::Recovering, None);
        }
        self.interactive = true;
    }
}

impl Interpreter for IlMachine {
    fn dialect(&self) -> Dialect {
        DIALECT
    }

    fn load(&mut self, source: &str) -> Result<(), LoadError> {
        let entries = load(source, &DIALECT.into())?.entries;
        *self = IlMachine {
            program: entries.into_iter().map(|entry| (entry.label, entry)).collect(),
            request: Some(Request::Run),
            interrupt: std::mem::take(&mut self.interrupt),
            tracer: self.tracer.take(),
            ..IlMachine::new(self.il.clone())
        };
        Ok(())
    }

    fn run(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        if let Some(fault) = &self.fault {
            return Ok(Outcome::Fault(fault.clone()));
        }
        let outcome = self.execute(io, budget)?;
        match &outcome {
            Outcome::Fault(fault) => self.recover(io, fault.clone())?,
            Outcome::Interrupted if self.interactive && self.phase != Phase::Waiting => {
                self.recover(io, self.blame(DIALECT.fault(FaultKind::Break)))?;
            }
            _ => {}
        }
        io.flush()?;
        Ok(outcome)
    }

    fn enter(&mut self, line: &str, io: &mut dyn Io, budget: Budget) -> io::Result<Outcome> {
        self.open_prompt();
        self.console.answered();
        self.request = Some(Request::Line(typed(split_ending(line).0)));
        self.run(io, budget)
    }

    fn interact(&mut self, io: &mut dyn Io, budget: Budget) -> io::Result<Option<Outcome>> {
        if !self.interactive {
            self.open_prompt();
        }
        if self.fault.is_some() {
            return Ok(None);
        }
        if self.phase != Phase::Waiting || self.request.is_some() {
            return self.run(io, budget).map(Some);
        }
        let prompt = DIALECT.rules().repl.as_ref().map_or("", |it| it.text);
        match self.console.command(io, prompt, &self.interrupt)? {
            Ok(line) => self.enter(&line, io, budget).map(Some),
            Err(outcome) => Ok(outcome),
        }
    }

    fn variable(&self, name: Variable) -> i16 {
        self.variables[name.index()]
    }

    fn set_variable(&mut self, name: Variable, value: i16) {
        self.variables[name.index()] = value;
    }

    fn current_line(&self) -> Option<u16> {
        Some(self.line_number).filter(|&label| label != 0)
    }

    fn interrupter(&mut self) -> Interrupter {
        self.interrupt.interrupter()
    }
}

impl fmt::Debug for IlMachine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IlMachine").field("line", &self.current_line()).finish_non_exhaustive()
    }
}

/// Wraps the text of an input line. Only the text and label are used, because the IL program does
/// the parsing.
pub(super) fn typed(text: &str) -> Entry {
    Entry { label: 0, source: None, line: lower_text(text, &DIALECT.into(), LineSource::Repl) }
}
