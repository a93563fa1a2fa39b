//! Runs a file.

use std::{
    io::{self, IsTerminal, Write},
    path::Path,
    time::Duration,
};

use tinybasic_core::{Budget, Outcome};
use tinybasic_files::say;

use crate::{Failure, arguments::Cli, launch, streams::Streams};

/// Output is flushed after each slice, so it shows within a millisecond or so.
pub(crate) const SLICE: Budget = Budget::steps(100_000);

pub(crate) fn run(path: &Path, cli: &Cli) -> Result<(), Failure> {
    let file = launch::open(path, cli)?;
    let mut interpreter = launch::load(&file, cli)?;
    let mut stdout = Screen { is_mid_line: false };
    let mut io = Streams::new(&mut stdout);
    let outcome = loop {
        match interpreter.run(&mut io, if cli.trace { Budget::steps(1) } else { SLICE })? {
            Outcome::BudgetSpent => {}
            Outcome::NeedsInput => wait_for_input(),
            outcome => break outcome,
        }
    };
    drop(io);
    if stdout.is_mid_line && outcome != Outcome::Finished && io::stderr().is_terminal() {
        say("");
    }
    match outcome {
        Outcome::Fault(fault) => return Err(launch::fail(&file, &fault, cli)),
        Outcome::Stopped(stop) => say(stop.message()),
        _ => {}
    }
    Ok(())
}

/// Standard input may have been left non-blocking by whoever started us.
pub(crate) fn wait_for_input() {
    std::thread::sleep(Duration::from_millis(5));
}

/// Standard output, remembering whether a message would start in mid-line.
struct Screen {
    is_mid_line: bool,
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes)?;
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |&last| last != b'\n');
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
