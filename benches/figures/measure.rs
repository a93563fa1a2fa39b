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

/// A Pittman program that is one long loop, in which every tenth line is a computed jump.
pub(crate) fn switching_program(lines: usize) -> String {
    let line = |label: usize| {
        let [a, b] = [label / 10, label / 70].map(|it| char::from(b'A' + (it % 20) as u8));
        let (next, subroutines) = (label + 1, lines - 8);
        let statement = match (label % 10, label / 10 % 5) {
            _ if label == subroutines - 1 => "GOTO 1".into(),
            _ if label >= subroutines => ["LET X=X+1", "RETURN"][label % 2].into(),
            (0, 0) => format!("GOTO RND(3)+{next}"),
            (0, 1) => format!("GOTO {a}-{a}/4*4+{}", next + 3),
            (0, 2) => format!("IF {b}>0 THEN IF {b}<4 THEN GOSUB {subroutines}+{b}+{b}"),
            (0, 3) => "GOTO W".into(),
            (0, _) => format!("GOSUB {subroutines}+S*2"),
            (1, _) => format!("LET {a}={b}+1"),
            (2, _) => format!("IF {a}>{} THEN LET {a}=0", label % 90),
            (3, 0) => format!("INPUT {b}"),
            (8, _) => "LET S=RND(4)".into(),
            (9, _) => format!("LET W={}", next + 2),
            _ => format!("PRINT \"LINE\";{a}*{b}"),
        };
        format!("{label} {statement}\n")
    };
    (1..=lines).map(line).collect()
}
