//! The dialect's own prompt.

use std::{
    io::{self, IsTerminal},
    path::Path,
};

use tinybasic_core::{Budget, Dialect, FaultKind, Interpreter, Io, Outcome};
use tinybasic_files::{Settings, say};

use crate::{
    Failure,
    arguments::Cli,
    launch::{interpreter, load, open},
    run::{SLICE, wait_for_input},
    streams::Streams,
    terminal::Terminal,
};

pub(crate) fn prompt(cli: &Cli) -> Result<(), Failure> {
    let mut interpreter = match &cli.file {
        Some(path) => load(&open(path, cli)?, cli)?,
        None => {
            let (named, settings) = (cli.flags()?.dialect, Settings::for_program(Path::new(""))?);
            interpreter(&settings.language(named.or(settings.dialect).unwrap_or_default())?, cli)?
        }
    };
    let dialect = interpreter.dialect();
    if !dialect.has_prompt() {
        let others = Dialect::ALL.iter().filter(|it| it.has_prompt()).map(|it| it.name());
        let others = others.collect::<Vec<_>>().join(", ");
        return Err(format!(
            "{dialect} has no prompt: give it a FILE to run, or pass --dialect with one of {others}"
        )
        .into());
    }
    let slice = if cli.trace { Budget::steps(1) } else { SLICE };
    if !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
        return converse(&mut *interpreter, &mut Streams::new(io::stdout()), slice, false);
    }
    let is_toy = dialect == Dialect::Toy;
    let mut terminal = Terminal::new(interpreter.interrupter(), is_toy)?;
    let (version, ready) = (env!("CARGO_PKG_VERSION"), if is_toy { "READY\n" } else { "" });
    terminal.write(&format!(
        "tinybasic {version}, {dialect} dialect. Ctrl-C breaks a run, and Ctrl-D leaves.\n{ready}"
    ))?;
    converse(&mut *interpreter, &mut terminal, slice, true)
}

fn converse(
    interpreter: &mut dyn Interpreter,
    io: &mut dyn Io,
    slice: Budget,
    explains: bool,
) -> Result<(), Failure> {
    while let Some(outcome) = interpreter.interact(io, slice)? {
        match outcome {
            Outcome::NeedsInput => wait_for_input(),
            // The dialect's message says nothing of these causes.
            Outcome::Fault(fault)
                if explains
                    || matches!(
                        fault.kind(),
                        FaultKind::Storage | FaultKind::BrokenIl | FaultKind::NeedsHost
                    ) =>
            {
                say(format_args!("({fault})"));
            }
            _ => {}
        }
    }
    Ok(())
}
