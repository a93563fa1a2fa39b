//! Whole processes, each beside Lua doing the same.

use crate::measure::{TINYBASIC, least, output};

const WORKLOADS: [(&str, &str, u32); 5] = [
    ("primes", "walker", 100),
    ("gcd", "pittman", 150),
    ("calls", "walker", 200),
    ("states", "pittman", 600),
    ("sort", "toy", 2000),
];

const FLOATS: [(&str, &str, u32); 3] =
    [("mandel", "level1", 500), ("heat", "level1", 200), ("roots", "level1", 500)];

pub(crate) fn workloads() {
    compare_all(&WORKLOADS);
}

pub(crate) fn floats() {
    compare_all(&FLOATS);
}

fn compare_all(workloads: &[(&str, &str, u32)]) {
    let ratios: Vec<_> = workloads
        .iter()
        .map(|(name, dialect, rounds)| {
            compare(name, &["--dialect", dialect], &format!("{rounds}\n"), 7)
        })
        .collect();
    println!(
        "  geometric mean {:.2}",
        ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
    );
}

pub(crate) fn start_up() {
    compare("hello", &[], "", 500);
}

pub(crate) fn printing() {
    compare("lines", &[], "", 7);
}

/// Returns our time as a share of Lua's.
fn compare(name: &str, flags: &[&str], stdin: &str, runs: usize) -> f64 {
    let [basic, lua] = ["bas", "lua"]
        .map(|it| format!("{}/benches/workloads/{name}.{it}", env!("CARGO_MANIFEST_DIR")));
    let (ours, theirs) = ([&[TINYBASIC, &basic], flags].concat(), ["lua5.4", &lua]);
    assert!(output(&ours, stdin).ends_with(&output(&theirs, stdin)), "{name}: the answers differ");
    let [ours, theirs] =
        least(runs, [&mut || _ = output(&ours, stdin), &mut || _ = output(&theirs, stdin)]);
    println!(
        "  {name:7} {:8.2} ms, Lua {:8.2} ms, ratio {:.2}",
        ours * 1e3,
        theirs * 1e3,
        ours / theirs
    );
    ours / theirs
}
