//! The formatter.

// A quarter of formatting is allocating and freeing small nodes.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    tinybasic_fmt::main()
}
