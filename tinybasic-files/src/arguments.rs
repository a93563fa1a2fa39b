//! Arguments that the commands have in common.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::{
    Args, CommandFactory,
    builder::{PossibleValuesParser, TypedValueParser},
};
use clap_complete::Shell;
use tinybasic_core::{Dialect, LabelMode};

use crate::{TROUBLE, say};

#[derive(Args, Debug, Default)]
pub struct Documentation {
    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", display_order = 100)]
    completions: Option<Shell>,

    /// Print the manual page, as roff
    #[arg(long, display_order = 100)]
    man: bool,
}

impl Documentation {
    /// Prints the completion script or the manual page, and returns the exit status. `None` if
    /// neither was asked for.
    pub fn print<Cli: CommandFactory>(&self) -> Option<ExitCode> {
        if !self.man && self.completions.is_none() {
            return None;
        }
        let (mut command, mut text) = (Cli::command(), Vec::new());
        let name = command.get_name().to_owned();
        let rendered = match self.completions {
            Some(shell) => {
                clap_complete::generate(shell, &mut command, name, &mut text);
                Ok(())
            }
            None => clap_mangen::Man::new(command).render(&mut text),
        };
        Some(match rendered.and_then(|()| io::stdout().write_all(&text)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                say(format_args!("error: cannot write the output: {error}"));
                TROUBLE.into()
            }
        })
    }
}

pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|it| it.name()))
        .try_map(|name| name.parse::<Dialect>())
}

/// Parses a label mode from any prefix of its name, as Walker's command does.
pub fn label_mode_parser(text: &str) -> Result<LabelMode, &'static str> {
    let mode = LabelMode::ALL.iter().find(|mode| !text.is_empty() && mode.name().starts_with(text));
    mode.copied().ok_or("use optional, implied or mandatory, or the start of one")
}
