//! What `--trace` prints.

use std::io::{self, IsTerminal};

use tinybasic_core::debug::Trace;
use tinybasic_files::say;

use crate::{arguments::Cli, terminal::streams::Stdout};

/// The most changes shown for one line, since a statement can change a whole array.
const MOST_CHANGES: usize = 20;

pub(crate) fn show(trace: Trace) {
    let text = match trace {
        Trace::Line(text) => format!("[{text}]"),
        Trace::Changed(changes) => {
            let shown =
                changes.iter().take(MOST_CHANGES).map(|(name, value)| format!("{name}={value}"));
            let more = if changes.len() > MOST_CHANGES { " ..." } else { "" };
            format!("    {}{more}", shown.collect::<Vec<_>>().join(" "))
        }
        _ => return,
    };
    let is_in_the_way = Stdout::take_mid_line() && io::stderr().is_terminal();
    say(format_args!("{}{text}", if is_in_the_way { "\n" } else { "" }));
}

/// Whether a trace would spoil a screen that is drawn on the terminal.
pub(crate) fn takes_terminal(cli: &Cli) -> bool {
    cli.trace && io::stderr().is_terminal()
}
