//! A module for each thing that `tinybasic` does, and what those modules share.

pub(crate) mod check;
pub(crate) mod compile;
pub(crate) mod dap;
pub(crate) mod prompt;
pub(crate) mod run;

mod launch;
mod pace;
mod recording;
mod trace;
