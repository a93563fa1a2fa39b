//! Programs for property tests: untidily spelt, mostly valid, and mostly finite.

mod several_statements;
mod switching;

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

/// Seeded, so that a run in CI can be repeated. `PROPTEST_CASES` asks for a longer one.
pub fn config(cases: u32) -> Config {
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { cases };
    // A case whose run does not end proves little, and is rejected. Too many of those fail the test.
    Config {
        cases,
        max_global_rejects: cases / 2,
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        ..Config::default()
    }
}

pub const DIALECTS: [&str; 11] = [
    "toy", "walker", "pittman", "tbx", "allison", "paloalto", "level1", "nibl", "minol", "tasty",
    "m68k",
];

/// Lines that suit every dialect's INPUT, or make it ask again.
pub const INPUT: &str = "3,-7\n12\n+4, 5\n\nB\n32767,1\n-2 9\n0,0\n1,2\n2,1\n6,6\n";

#[derive(Clone, Copy)]
pub struct Features {
    pub computed_jumps: bool,
    /// Peeks and pokes, some of them into the program's own text.
    pub memory: bool,
}

/// A dialect's name, and a program in it.
pub fn program(
    dialects: &'static [&'static str],
    features: Features,
) -> impl Strategy<Value = (&'static str, String)> {
    (prop::sample::select(dialects), prop::collection::vec(any::<u16>(), 40..600)).prop_map(
        move |(dialect, choices)| {
            let writer = Writer { dialect, features, choices, line: 0, lines: 0 };
            let is_chained = matches!(writer.family(), "paloalto" | "level1" | "nibl" | "minol");
            (dialect, if is_chained { writer.program_with_separators() } else { writer.program() })
        },
    )
}

/// As `program`, with many computed jumps, each at the end of a line that has no other way out.
pub fn switching_program() -> impl Strategy<Value = (&'static str, String)> {
    prop::collection::vec(any::<u16>(), 60..400).prop_map(switching_program_of)
}

pub fn switching_program_of(choices: Vec<u16>) -> (&'static str, String) {
    let features = Features { computed_jumps: true, memory: true };
    let mut writer = Writer { dialect: "", features, choices, line: 0, lines: 0 };
    writer.dialect = writer.pick(&[
        "walker", "pittman", "tbx", "allison", "paloalto", "nibl", "minol", "tasty", "m68k",
    ]);
    (writer.dialect, writer.switching_program())
}

const STEP: usize = 7;

struct Writer {
    dialect: &'static str,
    features: Features,
    choices: Vec<u16>,
    line: usize,
    lines: usize,
}

impl Writer {
    fn program(mut self) -> String {
        self.lines = (self.choices.len() / 20).min(30);
        let mut lines = Vec::new();
        while lines.len() < self.lines {
            self.line = lines.len() + 1;
            lines.extend(self.block());
        }
        lines.extend([self.word("PRINT") + " A,B,C,D", "END".into()]);
        let numbered = lines.iter().enumerate().map(|(index, line)| {
            let line = if self.chance(5) { line.to_lowercase() } else { line.clone() };
            let line = if self.dialect == "pittman" && self.chance(4) {
                line.replace(' ', "")
            } else {
                line
            };
            format!(
                "{}{}{line}\n{}",
                (index + 1) * STEP,
                self.blank(),
                if self.chance(12) { "\n\n" } else { "" }
            )
        });
        numbered.collect()
    }

    /// Lines that belong together.
    fn block(&mut self) -> Vec<String> {
        let has_loops = matches!(self.dialect, "toy" | "tbx");
        match self.below(12) {
            0 | 1 => {
                let (counter, back) =
                    (self.pick(&["K", "L"]), self.line.saturating_sub(self.below(5)).max(1) * STEP);
                let test = format!("{counter}<{}", 2 + self.below(30));
                vec![
                    format!("LET {counter}={counter}+1"),
                    self.guard(&test, &format!("GOTO {back}")),
                ]
            }
            2 if has_loops => {
                let (counter, start, limit) = (
                    self.pick(&["I", "J"]),
                    self.pick(&["1", "A", "32765"]),
                    self.pick(&["4", "5-B", "C+1", "32767"]),
                );
                let step = if self.dialect == "toy" {
                    self.pick(&["", "", " STEP -1", " STEP D", " STEP 9000"])
                } else {
                    ""
                };
                let head = format!("FOR {counter}={start} TO {limit}{step}");
                vec![
                    head,
                    self.statement(),
                    self.statement(),
                    format!("{} {counter}", self.word("NEXT")),
                ]
            }
            3 if self.features.computed_jumps && self.dialect != "toy" => {
                let set = format!("LET S={}", self.below(3));
                vec![
                    set,
                    self.statement(),
                    self.statement(),
                    format!("GOTO {}+S*{STEP}", (self.line + 4) * STEP),
                ]
            }
            4 => {
                let (call, skip) = (
                    format!("GOSUB {}", (self.line + 2) * STEP),
                    format!("GOTO {}", (self.line + 4) * STEP),
                );
                vec![call, skip, self.statement(), self.word("RETURN")]
            }
            _ if self.line == 1 && has_loops => {
                vec![if self.dialect == "toy" { "DIM V(9)" } else { "DIM V(9),W(3,3)" }.into()]
            }
            _ => vec![self.statement()],
        }
    }

    fn statement(&mut self) -> String {
        match (self.below(30), self.dialect) {
            (0..=4, _) => {
                let test = format!(
                    "{}{}{}",
                    self.expression(1),
                    self.pick(&["=", "<>", "<", " <= ", ">", ">="]),
                    self.expression(1)
                );
                let then = if self.dialect == "toy" || self.chance(2) {
                    format!("GOTO {}", self.target())
                } else {
                    self.statement()
                };
                self.guard(&test, &then)
            }
            (5..=8, _) => {
                let separator = self.pick(if matches!(self.dialect, "walker" | "allison") {
                    &[","]
                } else {
                    &[",", " ; "]
                });
                format!("{} \"x y\"{separator}{}", self.word("PRINT"), self.expression(2))
            }
            (9, _) => format!("{} {}", self.pick(&["GOTO", "GOSUB"]), self.target()),
            (10, _) => format!("{} {} , {}", self.word("INPUT"), self.place(), self.place()),
            (11, "toy" | "walker" | "pittman") => "REM  GOTO 14 ".into(),
            (12, "toy") => format!(
                "ON A {} {},{}",
                self.pick(&["GOTO", "GOSUB"]),
                self.target(),
                self.target()
            ),
            (12, "tbx") => format!("{} $ {}", self.statement(), self.statement()),
            (13, "toy") => self.pick(&["DATA 007,+5,-2", "DATA 1", "READ A"]).into(),
            (13, "pittman" | "tbx" | "allison") if self.chance(4) => {
                format!(
                    "{} 1,{}{}",
                    self.word("PRINT"),
                    self.expression(1),
                    self.pick(&["+", " (", ")", "\""])
                )
            }
            (14..=16, "pittman") if self.features.memory => {
                let address = self.pick(&["5", "131", "20000+A", "2310+K", "2330", "32767", "38"]);
                format!(
                    "A=B+USR({},{address},{})",
                    self.pick(&["276", "280", "S+276", "S+280", "S+S+536"]),
                    self.pick(&["49", "65", "C", "C+1", "A+B+C"])
                )
            }
            (17..=20, _) => format!(
                "LET {0}={0}{1}",
                self.pick(&["A", "B", "C"]),
                self.pick(&["+1", "-2", "+D", "*3"])
            ),
            _ => {
                let keyword = if matches!(self.dialect, "toy" | "pittman") && self.chance(2) {
                    ""
                } else {
                    "LET "
                };
                format!("{keyword}{}{}={}", self.place(), self.blank(), self.expression(3))
            }
        }
    }

    fn guard(&mut self, test: &str, then: &str) -> String {
        let drops_then = then.starts_with('G') && self.chance(2);
        match self.dialect {
            "toy" => format!("IF {test} THEN {}", then.trim_start_matches("GOTO ")),
            "tbx" => format!("IF {test} {then}"),
            "pittman" if drops_then => format!("IF {test} {then}"),
            _ => format!("IF {test} THEN {then}"),
        }
    }

    fn target(&mut self) -> String {
        let label = (self.line + 1 + self.below(4)).min(self.lines + 1) * STEP;
        match self.below(8) {
            0 if self.dialect != "toy" => format!("{}+3", label - 3),
            1 if self.dialect != "toy" && self.features.computed_jumps => {
                format!("{label}+(A-A/2*2)*{STEP}")
            }
            _ => label.to_string(),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        match (if depth == 0 { 0 } else { self.below(12) }, self.dialect) {
            (0..=3, _) if self.chance(2) => self.place(),
            (0..=3, _) => {
                self.pick(&["1", "2", "3", "007", "0", "10", "181", "32767", "5", "4"]).into()
            }
            (4, _) => format!("(-{})", self.expression(0)),
            (5, _) => format!("( {})", self.expression(depth - 1)),
            (6, _) => self.pick(&["A-A/3*3", "B/7*7", "(C+1)/(-1)*(-1)", "10+D*2"]).into(),
            (7, "toy") => format!(
                "{}({})",
                self.pick(&["ABS", "SGN", "2^", "RND(9)+"]),
                self.expression(depth - 1)
            ),
            (7, "pittman") => self.pick(&["RND(9)", "RND(RND(5)+1)"]).into(),
            (7, "tbx") => "RN/999".into(),
            _ => format!(
                "{}{}{}",
                self.expression(depth - 1),
                self.pick(&["+", "+", " - ", "-", "*", "/"]),
                self.expression(depth - 1)
            ),
        }
    }

    fn place(&mut self) -> String {
        match (self.below(6), self.dialect) {
            (0, "toy" | "tbx") => self.pick(&["V(1)", "V(2)", "V(I+1)", "V(K+1)", "V(L+2)"]),
            (1, "tbx") => self.pick(&["W(1,2)", "W(2,1)", "W(0,I)"]),
            _ => self.pick(&["A", "B", "C", "D"]),
        }
        .into()
    }

    fn word(&mut self, keyword: &'static str) -> String {
        match (self.dialect, keyword) {
            ("tbx", "PRINT") => "PR",
            ("tbx", "INPUT") => "IN",
            ("tbx", "NEXT") => "NXT",
            ("tbx", "RETURN") => "RET",
            ("pittman", "PRINT") => self.pick(&["PRINT", "PR", "P R I N T"]),
            ("toy", "PRINT") => self.pick(&["PRINT", ";"]),
            _ => keyword,
        }
        .into()
    }

    /// The dialect, but Palo Alto for its descendants.
    fn family(&self) -> &'static str {
        if matches!(self.dialect, "tasty" | "m68k") { "paloalto" } else { self.dialect }
    }

    fn blank(&mut self) -> &'static str {
        self.pick(&[" ", "", "  ", "\t"])
    }

    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.below(items.len())]
    }

    fn chance(&mut self, one_in: usize) -> bool {
        self.below(one_in) == 0
    }

    /// Once the choices run out it gives the last, which ends any recursion.
    fn below(&mut self, bound: usize) -> usize {
        self.choices.pop().map_or(bound - 1, |choice| usize::from(choice) % bound)
    }
}
