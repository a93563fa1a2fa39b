//! Measures the figures in `docs/performance.md`. It needs `lua5.4`, `luajit` and `gcc` on PATH.
//!
//! `cargo bench` runs every section, and `cargo bench -- NAME` runs one.

mod beside_lua;
mod embedding;
mod measure;
mod tools;

fn main() {
    let sections: [(&str, fn()); 14] = [
        ("tuning", beside_lua::tuning),
        ("judging", beside_lua::judging),
        ("floats", beside_lua::floats),
        ("longs", beside_lua::longs),
        ("start-up", beside_lua::start_up),
        ("printing", beside_lua::printing),
        ("instances", embedding::instances),
        ("memory", embedding::peek_and_poke),
        ("words", embedding::host_words),
        ("calls", embedding::subroutine_calls),
        ("scale", embedding::scale),
        ("tbfmt", tools::formatter),
        ("server", tools::server),
        ("computed", tools::computed_jumps),
    ];
    // As `cargo bench` builds the commands, they have the tests' Unicode tables, and start more
    // slowly.
    measure::output(&[env!("CARGO"), "build", "--release", "--quiet"], "");
    let wanted: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    for (name, section) in sections {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n{name}");
            section();
        }
    }
}
