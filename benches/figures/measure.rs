//! Clocks, processes and a program of any length.

use std::{
    io::Write,
    process::{Command, Stdio},
    time::Instant,
};

pub(crate) const TINYBASIC: &str = env!("CARGO_BIN_EXE_tinybasic");

pub(crate) fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

/// The least time of each piece of work. They take turns, so that noise hits all alike.
pub(crate) fn least<const N: usize>(runs: usize, mut works: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::MAX; N];
    for _ in 0..runs {
        best.iter_mut().zip(&mut works).for_each(|(best, work)| *best = best.min(seconds(work)));
    }
    best
}

/// Runs a command to its end, and returns what it wrote into a pipe.
pub(crate) fn output(command: &[&str], stdin: &str) -> Vec<u8> {
    let spawned = Command::new(command[0])
        .args(&command[1..])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {}: {error}", command[0]));
    child.stdin.take().unwrap().write_all(stdin.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{command:?} failed");
    output.stdout
}

/// A figure of Linux's, such as `VmRSS`, in bytes.
pub(crate) fn memory(process: &str, figure: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with(figure))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? * 1024.0)
}

/// A correct program in which every line needs formatting. It is Toy's unless `is_pittman`.
pub(crate) fn untidy_program(lines: usize, is_pittman: bool) -> String {
    let line = |label: usize| {
        let ahead = (label + 7).min(lines);
        let statement = match label % 5 {
            _ if label == lines => "END".into(),
            0 => format!("REM PART {label}"),
            1 => format!("A = (B+{label})/3 - C*2"),
            2 if is_pittman => format!("IF A>{label} GOTO {ahead}"),
            2 => format!("IF A>{label} THEN {ahead}"),
            3 => "PRINT \"TOTAL\" ; A , B".into(),
            _ => "INPUT B , C".into(),
        };
        format!("{label}  {statement}\n")
    };
    (1..=lines).map(line).collect()
}
