//! What the tests, the benchmarks and the fuzz targets share.

pub mod generate;
pub mod jumps_taken;
#[cfg(feature = "commands")]
pub mod lsp_client;
#[cfg(feature = "commands")]
pub mod sandbox;
