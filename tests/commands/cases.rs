//! Runs the cases in `tests/cases`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::sandbox::{Finished, Sandbox, TBFMT, TINYBASIC};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    kind: Kind,
    flags: Vec<String>,
    program: String,
    stdin: String,
    stdout: String,
    error: Option<String>,
    recorded: bool,
    changes_its_text: bool,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Kind {
    #[default]
    Run,
    Repl,
    Fmt,
    Lst,
    Screen,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Interpreted,
    OnIlMachine,
    Compiled,
    /// Built by cc65, where `int` has 16 bits, and run on its simulator.
    On6502,
}

impl Case {
    /// `None` if the case cannot be run this way.
    fn run(&self, dialect: &str, way: Way) -> Option<Finished> {
        let sandbox = Sandbox::with(&[("case.bas", &self.program)]);
        let run = |program, last: &[&str], stdin| {
            let flags = self
                .flags
                .iter()
                .map(String::as_str)
                .chain((way == Way::OnIlMachine).then_some("--il"));
            let arguments: Vec<_> = ["--dialect", dialect]
                .into_iter()
                .chain(flags)
                .chain(last.iter().copied())
                .collect();
            sandbox.run(program, &arguments, stdin)
        };
        Some(match (self.kind, way) {
            (Kind::Run, Way::Compiled | Way::On6502) if !self.needs_interpreter() => {
                let translated = run(TINYBASIC, &["-Oc", "case.bas"], "");
                if translated.status != 0 {
                    return Some(translated);
                }
                if way == Way::On6502 {
                    return Some(sandbox.run_on_6502("case.bas.c", &[], &self.stdin));
                }
                sandbox.compile_c("case.bas.c");
                sandbox.run("./compiled", &[], &self.stdin)
            }
            (_, Way::Compiled | Way::On6502) => return None,
            (Kind::Run, _) => run(TINYBASIC, &["case.bas"], &self.stdin),
            (Kind::Repl, _) => run(TINYBASIC, &[], &self.stdin),
            (Kind::Fmt, _) => run(TBFMT, &[], &self.program),
            (Kind::Screen, _) => {
                let finished = run(TINYBASIC, &["--screen", "case.txt", "case.bas"], &self.stdin);
                Finished { stdout: sandbox.read("case.txt"), ..finished }
            }
            (Kind::Lst, _) => {
                let finished = run(TINYBASIC, &["-Olst", "case.bas"], "");
                Finished { stdout: sandbox.read("case.bas.lst"), ..finished }
            }
        })
    }

    /// Compiled code has no LIST, routines, screen or tape, and Walker's GOSUB limit does not hold for it.
    fn needs_interpreter(&self) -> bool {
        let program = self.program.to_uppercase();
        ["LIST", "LST", "USR(", "LINK ", "CALL (", "SET(", "PRINT AT ", "PRINT#", "INPUT#"]
            .iter()
            .any(|word| program.contains(word))
            || self.changes_its_text
            || self.error.as_ref().is_some_and(|it| it.contains("Too many gosubs"))
    }

    fn accepts(&self, finished: &Finished) -> bool {
        finished.stdout == self.stdout
            && match &self.error {
                Some(error) => matches!(finished.status, 1 | 2) && finished.stderr.contains(error),
                None => finished.status == 0,
            }
    }
}

fn check(dialect: &str, way: Way) {
    let text = std::fs::read_to_string(format!(
        "{}/tests/cases/{dialect}.toml",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let cases: BTreeMap<String, Case> = toml::from_str(&text).unwrap();
    let results: Vec<_> = cases
        .iter()
        .filter_map(|(name, case)| Some((name, case, case.run(dialect, way)?)))
        .collect();
    assert!(results.len() * 3 > cases.len(), "too few cases ran");
    let failures = results.iter().filter(|(_, case, finished)| !case.accepts(finished)).map(
        |(name, case, finished)| {
            let origin = if case.recorded { "recorded" } else { "expected" };
            format!(
                "{name}\n  {origin} {:?} and {:?}\n  got {finished:?}\n",
                case.stdout, case.error
            )
        },
    );
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

macro_rules! dialects {
    ($($dialect:ident)*) => {$(
        mod $dialect {
            #[test]
            fn interpreted() {
                super::check(stringify!($dialect), super::Way::Interpreted);
            }

            #[test]
            fn compiled() {
                super::check(stringify!($dialect), super::Way::Compiled);
            }

            #[test]
            #[ignore = "needs cc65"]
            fn on_a_6502() {
                super::check(stringify!($dialect), super::Way::On6502);
            }
        }
    )*};
}

dialects!(toy walker pittman tbx allison paloalto level1 nibl minol);

#[test]
fn allison_on_the_il_machine() {
    check("allison", Way::OnIlMachine);
}
