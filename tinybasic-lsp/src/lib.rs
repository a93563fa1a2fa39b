//! The Tiny BASIC language server. It converts between the protocol and
//! [`tinybasic_core::analysis`], and works nothing out for itself.
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     tinybasic_lsp::main()
//! }
//! ```

mod capabilities;
mod dispatch;
mod document;
mod features;

mod leniency;
mod positions;
mod server;
mod workspace;

use std::{io, process::ExitCode};

use clap::Parser;
use tinybasic_files::Documentation;
use tower_lsp::LspService;

use crate::server::Server;

/// The language server for Tiny BASIC
///
/// An editor starts it, and speaks the Language Server Protocol on its standard input and output.
#[derive(Parser)]
#[command(name = "tinybasic-lsp", version)]
struct Cli {
    /// Use standard input and output, as it does anyway
    #[arg(long)]
    stdio: bool,

    /// The editor's process. It is not watched, since the server ends with its input
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u64>,

    #[command(flatten)]
    documentation: Documentation,
}

/// Runs the `tinybasic-lsp` command on the process's arguments.
pub fn main() -> ExitCode {
    if let Some(status) = Cli::parse().documentation.print::<Cli>() {
        return status;
    }
    let (service, socket) = LspService::build(Server::new)
        .custom_method("tinybasic/dialect", Server::dialect)
        .custom_method("tinybasic/toggleComments", Server::toggle_comments)
        .finish();
    let server = service.inner().clone();
    let publish = move || Box::pin(server.clone().publish_diagnostics()) as _;
    let was_shut_down = dispatch::serve(service, socket, io::stdin(), io::stdout(), publish);
    ExitCode::from(u8::from(!was_shut_down))
}
