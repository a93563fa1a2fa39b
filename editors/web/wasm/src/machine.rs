//! Runs a program, and then the dialect's REPL, a slice at a time.

use std::{io, time::Duration};

use tinybasic_core::{
    Budget, Cell, Dialect, Fault, Input, Interpreter, Io, LabelMode, MemoryIo, Outcome, Screen, Vm,
    analysis::Analysis,
};
use tinybasic_files::{Answers, keep_first_warnings};
use wasm_bindgen::prelude::*;

/// The budget for one slice. It is small, so that the page can check the time often.
const SLICE: Budget = Budget::steps(1000);

#[wasm_bindgen]
pub struct Machine {
    vm: Vm,
    terminal: Terminal,
    is_at_prompt: bool,
    /// The program's text, if its dialect is only a guess.
    guessed_text: Option<String>,
}

/// Why a slice has ended.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Pause {
    Busy,
    Input,
    /// The program's run is over. If the dialect has a prompt, that comes next.
    Ended,
    Failed,
    /// The dialect has no REPL, or the REPL has exited.
    Off,
}

/// The command line's `-n`, `-N`, `-o` and `-g`, with setters for scripts.
#[wasm_bindgen]
#[derive(Default)]
pub struct WalkerOptions(tinybasic_files::WalkerOptions);

#[wasm_bindgen]
impl WalkerOptions {
    #[wasm_bindgen(constructor)]
    pub fn new() -> WalkerOptions {
        WalkerOptions::default()
    }

    /// Sets the label mode from any prefix of its name, as `-n` does.
    #[wasm_bindgen(setter = labelMode)]
    pub fn set_label_mode(&mut self, name: Option<String>) {
        let named =
            |name: String| LabelMode::ALL.iter().copied().find(|it| it.name().starts_with(&name));
        self.0.line_numbers = name.and_then(named);
    }

    #[wasm_bindgen(setter = highestLabel)]
    pub fn set_highest_label(&mut self, label: Option<u16>) {
        self.0.line_number_limit = label;
    }

    #[wasm_bindgen(setter)]
    pub fn set_comments(&mut self, are_enabled: Option<bool>) {
        self.0.comments = are_enabled;
    }

    #[wasm_bindgen(setter = gosubLimit)]
    pub fn set_gosub_limit(&mut self, limit: Option<usize>) {
        self.0.gosub_limit = limit;
    }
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
        let mut vm = Vm::new(options);
        vm.set_seed(seed.into());
        vm.load(text).map_err(|error| {
            let foreign = Analysis::new(text, options).foreign_basic();
            JsError::new(&foreign.map_or_else(|| told(&error.faults()[0]), |it| it.message))
        })?;
        Ok(Machine { vm, terminal: Terminal::default(), is_at_prompt: false, guessed_text: None })
    }

    /// Says that the dialect is only a guess for `text`, which is the program. The run then warns
    /// of the lines that may be misread, and after a fault names the dialects that would have run
    /// it.
    #[wasm_bindgen(js_name = markAsGuess)]
    pub fn mark_as_guess(&mut self, text: String) {
        let dialect = self.vm.dialect();
        let analysis = Analysis::new(&text, dialect);
        let mut suspicions = analysis.suspicions();
        let more = keep_first_warnings(&mut suspicions, &analysis);
        for found in &suspicions {
            let line = analysis.locate(found.range).map(|it| format!(", in {}", it.text.trim()));
            self.terminal.warn(&format!(
                "(warning: {}{})",
                found.message,
                line.unwrap_or_default()
            ));
        }
        if more > 0 {
            self.terminal.warn(&format!("(The editor marks {more} more like these.)"));
        }
        if !suspicions.is_empty() {
            self.terminal.warn(&format!(
                "(This runs as {dialect}, which is a guess. The dialect menu has others.)"
            ));
        }
        self.guessed_text = Some(text);
    }

    /// Runs one slice. A program that draws runs as far as its original machine would in `seconds`.
    pub fn run(&mut self, seconds: Option<f64>) -> Result<Pause, JsError> {
        let time =
            seconds.filter(|_| self.draws()).and_then(|it| Duration::try_from_secs_f64(it).ok());
        let budget = time.and_then(|it| self.vm.dialect().budget_for(it)).unwrap_or(SLICE);
        let outcome = match self.is_at_prompt {
            true => self.vm.interact(&mut self.terminal, budget)?,
            false => Some(self.vm.run(&mut self.terminal, budget)?),
        };
        Ok(match outcome {
            None => Pause::Off,
            Some(Outcome::BudgetSpent) => Pause::Busy,
            Some(Outcome::NeedsInput) => Pause::Input,
            Some(outcome) if self.is_at_prompt => {
                // The REPL has already printed the dialect's own message, so add only the plain
                // cause.
                if let Outcome::Fault(fault) = outcome {
                    self.terminal.warn(&format!("({fault})"));
                }
                Pause::Busy
            }
            Some(outcome) => self.end_run(outcome),
        })
    }

    pub fn interrupt(&mut self) {
        while let Ok(Input::Line(_)) = self.terminal.io.read_line() {}
        self.vm.interrupter().interrupt();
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

    pub fn draws(&self) -> bool {
        self.vm.draws()
    }

    /// The screen in row-major order: each cell's code point, or for dots, their negated bit
    /// pattern.
    pub fn cells(&self) -> Vec<i32> {
        let cells = self.vm.screen().map_or(&[][..], |it| it.rows().as_flattened());
        let code = |&cell: &Cell| {
            if let Cell::Dots(bits @ 1..) = cell { -i32::from(bits) } else { cell.glyph() as i32 }
        };
        cells.iter().map(code).collect()
    }

    /// The index of the cursor's cell in [`Machine::cells`].
    pub fn cursor(&self) -> usize {
        self.vm
            .screen()
            .map(Screen::cursor)
            .map_or(0, |(column, row)| row * Screen::COLUMNS + column)
    }

    fn end_run(&mut self, outcome: Outcome) -> Pause {
        let line = self.vm.current_line();
        self.is_at_prompt = true;
        match &outcome {
            Outcome::Fault(fault) => {
                self.terminal.warn(&told(fault));
                let (answers, guess) = (&self.terminal.answers, self.vm.dialect().into());
                let better = self
                    .guessed_text
                    .as_ref()
                    .and_then(|it| answers.better_dialects(it, &guess, fault));
                better.iter().for_each(|it| self.terminal.warn(&format!("({it}.)")));
            }
            Outcome::Stopped(stop) => self.terminal.warn(&stop.message()),
            Outcome::Interrupted => {
                self.terminal.warn(&line.map_or("BREAK".into(), |it| format!("BREAK AT {it}")))
            }
            _ => {}
        }
        if matches!(outcome, Outcome::Fault(_)) { Pause::Failed } else { Pause::Ended }
    }
}

/// A fault's message in the dialect's words, and then in plain English.
fn told(fault: &Fault) -> String {
    let line = fault.location().map(|it| format!(", in {}", it.text.trim()));
    format!("{}\n({fault}{})", fault.message(), line.unwrap_or_default())
}

/// A [`MemoryIo`] that also keeps warnings, and the answers that the run has read.
#[derive(Default)]
struct Terminal {
    io: MemoryIo,
    answers: Answers,
    messages: String,
}

impl Io for Terminal {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.io.write(text)
    }

    fn read_line(&mut self) -> io::Result<Input> {
        self.answers.read_from(&mut self.io)
    }

    fn warn(&mut self, message: &str) {
        self.messages += &format!("{message}\n");
    }
}
