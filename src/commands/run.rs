//! Runs a file.

use std::{
    io::{self, IsTerminal, Read},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use tinybasic_core::{Interpreter, Io, Outcome};
use tinybasic_files::{Answers, say};

use crate::{
    Failure,
    arguments::Cli,
    commands::{launch, pace::Pacer, recording::Recording, trace},
    storage::screen_file,
    terminal::{
        ctrl_c::{self, SecondPress},
        display::Display,
        patient_stdin,
        streams::{Stdout, Streams},
    },
};

pub(crate) fn run(path: &Path, cli: &Cli) -> Result<(), Failure> {
    let file = launch::open(path, cli)?;
    let interpreter = &mut *launch::load(&file, cli)?;
    let mut answers = Answers::default();
    let outcome = if interpreter.draws() && Display::is_possible() && !trace::takes_terminal(cli) {
        if let Some(lack) = Display::lack_of_room() {
            return Err(format!("{lack}; enlarge it, or add `| cat` for the text alone").into());
        }
        let mut display = Display::new(interpreter.interrupter())?;
        let mut io = Recording { io: &mut display, answers: &mut answers };
        finish(interpreter, &mut io, Pacer::new(cli, true), &AtomicBool::default())
    } else {
        stream(interpreter, &mut answers, cli)
    };
    let written = screen_file::write(cli, interpreter);
    match outcome? {
        Outcome::Fault(fault) => {
            let failure = launch::fail(&file, &fault, &answers, cli);
            return Err(written.map_or_else(Failure::from, |()| failure));
        }
        Outcome::Stopped(stop) => say(stop.message()),
        Outcome::Interrupted if let Some(line) = interpreter.current_line() => {
            say(format_args!("BREAK AT {line} "))
        }
        _ => {}
    }
    Ok(written?)
}

fn stream(
    interpreter: &mut dyn Interpreter,
    answers: &mut Answers,
    cli: &Cli,
) -> io::Result<Outcome> {
    // With a screen, Ctrl-C is a break so that `--screen` can still be written.
    let (signalled, stdin): (_, Box<dyn Read>) = match interpreter.screen() {
        Some(_) => (ctrl_c::flag(SecondPress::Exits)?, Box::new(patient_stdin())),
        None => (Arc::default(), Box::new(io::stdin().lock())),
    };
    let outcome = finish(
        interpreter,
        &mut Recording { io: &mut Streams::new(stdin, Stdout), answers },
        Pacer::new(cli, false),
        &signalled,
    )?;
    let has_echo = outcome == Outcome::Interrupted;
    if (Stdout::take_mid_line() || has_echo)
        && outcome != Outcome::Finished
        && io::stderr().is_terminal()
    {
        say("");
    }
    Ok(outcome)
}

fn finish(
    interpreter: &mut dyn Interpreter,
    io: &mut dyn Io,
    mut pacer: Pacer,
    signalled: &AtomicBool,
) -> io::Result<Outcome> {
    loop {
        if signalled.load(Ordering::Relaxed) {
            interpreter.interrupter().interrupt();
        }
        match interpreter.run(io, pacer.budget(interpreter))? {
            outcome @ (Outcome::BudgetSpent | Outcome::NeedsInput) => pacer.note(&outcome),
            outcome => return Ok(outcome),
        }
    }
}
