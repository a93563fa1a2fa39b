//! Runs the cases in `tests/cases`, each as a test of its own: `cargo test --test cases -- NAME`.

use std::{collections::BTreeMap, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use serde::Deserialize;
use tinybasic_core::Dialect;

use tinybasic_testing::sandbox::{Finished, Sandbox};

const TBFMT: &str = env!("CARGO_BIN_EXE_tbfmt");
const TINYBASIC: &str = env!("CARGO_BIN_EXE_tinybasic");

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    kind: Kind,
    flags: Vec<String>,
    program: String,
    stdin: String,
    stdout: String,
    error: Option<String>,
    recorded: bool,
    needs_interpreter: bool,
    changes_its_text: bool,
    reaches_gosub_limit: bool,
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
    fn ways(&self, dialect: Dialect) -> Vec<(Way, &'static str)> {
        let mut ways = vec![(Way::Interpreted, "interpreted")];
        if dialect == Dialect::Allison {
            ways.push((Way::OnIlMachine, "on_the_il_machine"));
        }
        if self.kind == Kind::Run && !self.changes_its_text && !self.reaches_gosub_limit {
            ways.extend([(Way::Compiled, "compiled"), (Way::On6502, "on_a_6502")]);
        }
        ways
    }

    fn run(&self, dialect: &str, way: Way) -> Finished {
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
        match (self.kind, way) {
            (Kind::Run, Way::Compiled | Way::On6502) => {
                let translated = run(TINYBASIC, &["-Oc", "case.bas"], "");
                if translated.status != 0 {
                    return translated;
                }
                if way == Way::On6502 {
                    return sandbox.run_on_6502("case.bas.c", &[], &self.stdin);
                }
                sandbox.compile_c("case.bas.c");
                sandbox.run("./compiled", &[], &self.stdin)
            }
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
        }
    }

    fn check(&self, dialect: Dialect, way: Way) -> Result<(), Failed> {
        let finished = self.run(dialect.name(), way);
        let is_refused = self.needs_interpreter && matches!(way, Way::Compiled | Way::On6502);
        let (stdout, error) = match is_refused {
            true => ("", Some("cannot be compiled")),
            false => (&*self.stdout, self.error.as_deref()),
        };
        let ends_as_due = match error {
            Some(error) => matches!(finished.status, 1 | 2) && finished.stderr.contains(error),
            None => finished.status == 0,
        };
        if finished.stdout == stdout && ends_as_due {
            return Ok(());
        }
        let origin = if self.recorded { "recorded" } else { "expected" };
        Err(format!("{origin} {stdout:?} and {error:?}\ngot {finished:?}").into())
    }
}

fn main() {
    let mut trials = Vec::new();
    for &dialect in Dialect::ALL {
        let path = format!("{}/tests/cases/{dialect}.toml", env!("CARGO_MANIFEST_DIR"));
        let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
        let cases: BTreeMap<String, Case> = toml::from_str(&text.replace("\r\n", "\n")).unwrap();
        assert!(!cases.is_empty(), "{path} has no cases");
        for (name, case) in cases {
            for (way, way_name) in case.ways(dialect) {
                let case = case.clone();
                let trial = Trial::test(format!("{dialect}::{name}::{way_name}"), move || {
                    case.check(dialect, way)
                });
                // These need cc65.
                trials.push(trial.with_ignored_flag(way == Way::On6502));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}
