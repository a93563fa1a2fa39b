//! The commands under test, and a folder to run them in.

pub(crate) use tinybasic_testing::sandbox::*;

pub(crate) const TINYBASIC: &str = env!("CARGO_BIN_EXE_tinybasic");
pub(crate) const TBFMT: &str = env!("CARGO_BIN_EXE_tbfmt");
pub(crate) const SERVER: &str = env!("CARGO_BIN_EXE_tinybasic-lsp");
