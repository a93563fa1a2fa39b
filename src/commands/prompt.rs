//! Runs the dialect's REPL.

use std::{
    io::{self, IsTerminal},
    path::Path,
};

use tinybasic_core::{Dialect, Fault, FaultKind, Interpreter, Io, Outcome};
use tinybasic_files::{Settings, note, say};

use crate::{
    Failure,
    arguments::Cli,
    commands::{
        launch::{interpreter, load, open},
        pace::Pacer,
        trace,
    },
    storage::screen_file,
    terminal::{display::Display, line_editor::Terminal, streams::Streams},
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
    let ended = attend(&mut *interpreter, cli);
    screen_file::write(cli, &*interpreter)?;
    Ok(ended?)
}

/// Runs the REPL on pipes, a drawn screen or a line editor, as the terminal allows.
fn attend(interpreter: &mut dyn Interpreter, cli: &Cli) -> io::Result<()> {
    if !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
        // The dialect's own message does not name these causes, so print them even when piped.
        let explain = |_: &mut _, fault: &Fault| {
            use FaultKind::*;
            if matches!(fault.kind(), Storage | BadTape | BrokenIl | NeedsHost) {
                say(format_args!("({fault})"));
            }
        };
        return converse(
            interpreter,
            Streams::new(io::stdin().lock(), io::stdout()),
            Pacer::new(cli, false),
            explain,
        );
    }
    let (dialect, version) = (interpreter.dialect(), env!("CARGO_PKG_VERSION"));
    let greeting =
        format!("tinybasic {version}, {dialect} dialect. Ctrl-C breaks a run, and Ctrl-D leaves.");
    if interpreter.screen().is_some() && Display::is_possible() && !trace::takes_terminal(cli) {
        if let Some(lack) = Display::lack_of_room() {
            note(format_args!("{lack}, so only text is shown"));
        } else {
            let mut display = Display::new(interpreter.interrupter())?;
            display.set_status(&greeting);
            let explain =
                |display: &mut Display, fault: &Fault| display.set_status(&format!("({fault})"));
            return converse(interpreter, display, Pacer::new(cli, true), explain);
        }
    }
    let is_toy = dialect == Dialect::Toy;
    let mut terminal = Terminal::new(interpreter.interrupter(), is_toy)?;
    terminal.write(&format!("{greeting}\n{}", if is_toy { "READY\n" } else { "" }))?;
    converse(interpreter, terminal, Pacer::new(cli, false), |_, fault| {
        say(format_args!("({fault})"))
    })
}

fn converse<I: Io>(
    interpreter: &mut dyn Interpreter,
    mut io: I,
    mut pacer: Pacer,
    explain: impl Fn(&mut I, &Fault),
) -> io::Result<()> {
    while let Some(outcome) = interpreter.interact(&mut io, pacer.budget(interpreter))? {
        pacer.note(&outcome);
        if let Outcome::Fault(fault) = outcome {
            explain(&mut io, &fault);
        }
    }
    Ok(())
}
