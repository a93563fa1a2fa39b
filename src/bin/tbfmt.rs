//! The formatter.

fn main() -> std::process::ExitCode {
    tinybasic_fmt::main()
}
