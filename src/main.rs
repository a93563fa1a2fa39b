//! The `tinybasic` command: the terminal host for `tinybasic-core`.

mod arguments;
mod commands;
mod storage;
mod terminal;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use arguments::{Cli, Command};
use commands::{check, compile, dap, prompt, run};
use tinybasic_core::il::IlProgram;
use tinybasic_files::{TROUBLE, say};

fn main() -> ExitCode {
    let cli = Cli::from_process();
    if let Some(status) = cli.documentation.print::<Cli>() {
        return status;
    }
    let done = match (&cli.command, &cli.file, cli.output) {
        _ if cli.print_il => {
            io::stdout().write_all(IlProgram::STANDARD.as_bytes()).map_err(Failure::from)
        }
        _ if cli.dap => dap::serve(&cli),
        (Some(Command::Check(arguments)), ..) => check::check(arguments, &cli.language),
        (None, Some(file), Some(output)) => compile::compile(file, output, &cli),
        (None, Some(file), None) if !cli.interactive => run::run(file, &cli),
        _ => prompt::prompt(&cli),
    };
    match done {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Reported(status)) => status.into(),
        Err(Failure::Trouble(message)) => {
            say(format_args!("error: {message}"));
            TROUBLE.into()
        }
    }
}

/// Why a command ends early.
enum Failure {
    /// The error has already been printed. The value is the exit status.
    Reported(u8),
    Trouble(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Trouble(message)
    }
}

/// An error of a running program's input or output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            // The reader has closed the pipe, as `head` does.
            io::ErrorKind::BrokenPipe => Failure::Reported(0),
            _ => Failure::Trouble(format!("the program's input or output failed: {error}")),
        }
    }
}
