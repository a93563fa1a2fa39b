//! Drives the three commands as their users do.

mod check;
mod compile;
mod crunch;
mod docs;
mod editors;
mod files;
mod flash;
mod folders;
mod format;
mod guesses;
mod overwriting;
mod prompt;
mod run;
mod sandbox;
mod saved;
mod server;
mod settings;
mod tapes;
#[cfg(target_os = "linux")]
mod terminal;
#[cfg(windows)]
mod windows;
