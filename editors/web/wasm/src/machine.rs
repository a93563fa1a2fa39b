//! Runs a program, and then the dialect's REPL, a slice at a time.

mod prompt;
mod stepping;
mod terminal;

use std::time::Duration;

use tinybasic_core::{
    Budget, Cell, Dialect, Input, Interpreter, Io, Language, Outcome, Screen, Vm,
    analysis::Analysis, debug::Debugger,
};
use wasm_bindgen::prelude::*;

use self::terminal::{Terminal, cause};
use crate::{storage, walker::WalkerOptions};

/// The budget for one slice. It is small, so that the page can check the time often.
const SLICE: Budget = Budget::steps(1000);

#[wasm_bindgen]
pub struct Machine {
    /// The VM, except while `debugger` has taken it.
    vm: Vm,
    debugger: Option<Debugger>,
    terminal: Terminal,
    phase: Phase,
    /// Whether the REPL's RUN starts the program, so that the REPL reports how the run ends.
    is_run_by_repl: bool,
    /// The program's text, if its dialect is only a guess.
    guessed_text: Option<String>,
    /// The VM's program when the editor and the VM last agreed.
    agreed_source: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// About to start the loaded text with the REPL's RUN.
    BeforeRun,
    /// Running the loaded text.
    Program,
    /// Waiting for a line at the REPL's prompt.
    Prompt,
    /// Carrying out a line from the prompt, such as `RUN`.
    Command,
}

/// Why a slice has ended.
#[wasm_bindgen]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    Busy,
    /// A program or a command waits for an answer.
    Input,
    /// The REPL waits for a line. Walker, which has no REPL, shows no prompt and reads no line.
    Prompt,
    /// The debugger has finished a step.
    Stepped,
    /// The run or the command is over. So it is after `Stopped` and `Failed`.
    Ended,
    Stopped,
    Failed,
}

#[wasm_bindgen]
impl Machine {
    /// Loads a program, ready to run. `seed` is the entropy for RANDOMIZE.
    #[wasm_bindgen(constructor)]
    pub fn new(
        text: &str,
        dialect: &str,
        seed: u32,
        walker: Option<WalkerOptions>,
    ) -> Result<Machine, JsError> {
        let options = walker.unwrap_or_default().0.adjust(dialect.parse::<Dialect>()?.into());
        let mut language = Language::new(options);
        language.suggest_dialects();
        let mut vm = Vm::new(language);
        vm.set_entropy(seed.into());
        storage::connect(&mut vm);
        load(&mut vm, text).map_err(|it| JsError::new(&it))?;
        Ok(Machine {
            vm,
            debugger: None,
            terminal: Terminal::default(),
            phase: Phase::Program,
            is_run_by_repl: false,
            guessed_text: None,
            agreed_source: String::new(),
        })
    }

    #[wasm_bindgen(getter)]
    pub fn dialect(&self) -> String {
        self.vm().dialect().name().into()
    }

    /// Says that the dialect is only a guess for `text`, which is the program. The run then warns
    /// of the lines that may be misread, and after a fault names the dialects that would have run
    /// it.
    #[wasm_bindgen(js_name = markAsGuess)]
    pub fn mark_as_guess(&mut self, text: String) {
        self.terminal.warn_of_guess(&text, self.vm().dialect());
        self.guessed_text = Some(text);
    }

    /// Runs one slice. A program that draws runs as far as its original machine would in `seconds`.
    pub fn run(&mut self, seconds: Option<f64>) -> Result<Pause, JsError> {
        if let Some(debugger) = &mut self.debugger {
            let stop = debugger.resume(&mut self.terminal, SLICE)?;
            return Ok(self.after_step(stop));
        }
        let time =
            seconds.filter(|_| self.draws()).and_then(|it| Duration::try_from_secs_f64(it).ok());
        let budget = time.and_then(|it| self.vm.dialect().budget_for(it)).unwrap_or(SLICE);
        let outcome = match self.phase {
            Phase::Prompt => return Ok(self.read_command(budget)?),
            Phase::BeforeRun => {
                (self.phase, self.is_run_by_repl) = (Phase::Program, true);
                self.vm.enter("RUN", &mut self.terminal, budget)?
            }
            Phase::Program | Phase::Command => self.vm.run(&mut self.terminal, budget)?,
        };
        Ok(self.after(outcome))
    }

    pub fn interrupt(&mut self) {
        self.stop_stepping();
        while let Ok(Input::Line(_)) = self.terminal.io.read_line() {}
        if self.phase != Phase::Prompt {
            self.vm.interrupter().interrupt();
        }
    }

    #[wasm_bindgen(js_name = typeLine)]
    pub fn type_line(&mut self, line: String) {
        self.terminal.io.push_input(line);
    }

    #[wasm_bindgen(js_name = endInput)]
    pub fn end_input(&mut self) {
        self.terminal.io.end_input();
    }

    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> String {
        self.terminal.io.take_output()
    }

    /// Takes the warnings and errors, which are not part of the program's own output.
    #[wasm_bindgen(js_name = takeMessages)]
    pub fn take_messages(&mut self) -> String {
        std::mem::take(&mut self.terminal.messages)
    }

    #[wasm_bindgen(js_name = rewindTape)]
    pub fn rewind_tape(&mut self) {
        self.edit_vm(storage::connect);
    }

    pub fn draws(&self) -> bool {
        self.vm().draws()
    }

    /// The screen in row-major order: each cell's code point, or for dots, their negated bit
    /// pattern.
    pub fn cells(&self) -> Vec<i32> {
        let cells = self.vm().screen().map_or(&[][..], |it| it.rows().as_flattened());
        let code = |&cell: &Cell| {
            if let Cell::Dots(bits @ 1..) = cell { -i32::from(bits) } else { cell.glyph() as i32 }
        };
        cells.iter().map(code).collect()
    }

    /// The index of the cursor's cell in [`Machine::cells`].
    pub fn cursor(&self) -> usize {
        let cursor = self.vm().screen().map(Screen::cursor);
        cursor.map_or(0, |(column, row)| row * Screen::COLUMNS + column)
    }
}

impl Machine {
    fn vm(&self) -> &Vm {
        self.debugger.as_ref().map_or(&self.vm, Debugger::vm)
    }

    /// Reports an outcome of the VM. If the run is over, the prompt comes next.
    fn after(&mut self, outcome: Outcome) -> Pause {
        let pause = match &outcome {
            Outcome::BudgetSpent => return Pause::Busy,
            Outcome::NeedsInput => return Pause::Input,
            Outcome::Fault(_) => Pause::Failed,
            Outcome::Stopped(_) | Outcome::Interrupted => Pause::Stopped,
            _ => Pause::Ended,
        };
        self.report_end(outcome);
        self.phase = Phase::Prompt;
        pause
    }

    /// Prints the dialect's message for an outcome, unless the REPL has, and a fault's cause.
    fn report_end(&mut self, outcome: Outcome) {
        let (line, dialect) = (self.vm().current_line(), self.vm().dialect());
        let message = match &outcome {
            Outcome::Fault(fault) | Outcome::Stopped(fault) => fault.message(),
            Outcome::Interrupted => line.map_or("BREAK".into(), |it| format!("BREAK AT {it}")),
            _ => return,
        };
        let is_program = self.phase == Phase::Program;
        if is_program && !self.is_run_by_repl {
            self.terminal.warn(&message);
        }
        if let Outcome::Fault(fault) = outcome {
            self.terminal.warn(&cause(&fault));
            if let Some(text) = self.guessed_text.as_ref().filter(|_| is_program) {
                self.terminal.name_better_dialects(text, dialect, &fault);
            }
        }
    }
}

/// Loads `text`. The error is the message to show.
fn load(vm: &mut Vm, text: &str) -> Result<(), String> {
    vm.load(text).map_err(|error| {
        let foreign = Analysis::new(text, vm.language()).foreign_basic();
        let fault = &error.faults()[0];
        foreign.map_or_else(|| format!("{}\n{}", fault.message(), cause(fault)), |it| it.message)
    })
}
