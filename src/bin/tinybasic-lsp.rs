//! The language server.

fn main() -> std::process::ExitCode {
    tinybasic_lsp::main()
}
