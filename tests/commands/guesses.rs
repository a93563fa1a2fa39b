//! With no dialect named, a program gives what was meant, or its writer is told why not.

use std::collections::BTreeMap;

use expect_test::expect;
use serde::Deserialize;

use crate::sandbox::{Finished, Sandbox, TINYBASIC};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Ordinary {
    program: String,
    #[serde(default)]
    stdin: String,
    prints: Option<String>,
    told: Option<String>,
}

impl Ordinary {
    fn failure(&self) -> Option<String> {
        let sandbox = Sandbox::with(&[("a.bas", &self.program)]);
        let run = sandbox.run(TINYBASIC, &["a.bas"], &self.stdin);
        let check = sandbox.run(TINYBASIC, &["check", "a.bas"], "");
        let marks = |text: &str| text.split_whitespace().collect::<String>();
        let holds = match (&self.prints, &self.told) {
            (Some(meant), None) => {
                run.status == 0
                    && marks(&run.stdout) == marks(meant)
                    && !run.stderr.contains("warning")
            }
            (None, Some(cause)) => run.stderr.contains(cause) && check.status == 1,
            _ => panic!("give either `prints` or `told`"),
        };
        (!holds)
            .then(|| format!("{}{}--- check: status {}\n", self.program, run.shown(), check.status))
    }
}

fn run(program: &str, flags: &[&str], stdin: &str) -> Finished {
    Sandbox::with(&[("a.bas", program)]).run(TINYBASIC, &[flags, &["a.bas"]].concat(), stdin)
}

#[test]
fn ordinary_basic_is_never_silently_wrong() {
    let programs: BTreeMap<String, Ordinary> =
        toml::from_str(include_str!("../ordinary.toml")).unwrap();
    let failures =
        programs.iter().filter_map(|(name, it)| Some(format!("[{name}]\n{}\n", it.failure()?)));
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_guessed_run_names_the_first_few_lines_that_it_can_reach() {
    let program = "0010 PRINT 1/2\n0020 GOTO 40\n0030 PRINT 1/3\n0040 PRINT 1/4\n0050 PRINT RND(1)\n0060 PRINT 1/6\n";
    expect![[r#"
        status 0
        --- stdout
        0
        0
        0
        0
        --- stderr
        warning[lost-fraction]: toy has only whole numbers, so this loses its fraction and is 0: multiply before dividing, as in X*5/9, or write 0 if that is meant
         --> a.bas:1:12
          |
        1 | 0010 PRINT 1/2
          |            ^^^
        warning[lost-fraction]: toy has only whole numbers, so this loses its fraction and is 0: multiply before dividing, as in X*5/9, or write 0 if that is meant
         --> a.bas:4:12
          |
        4 | 0040 PRINT 1/4
          |            ^^^
        warning[random-range]: RND(1) is always 0 in toy, where RND(n) is a random number from 0 to n-1
         --> a.bas:5:12
          |
        5 | 0050 PRINT RND(1)
          |            ^^^^^^
        note: `tinybasic check` shows 1 more; a.bas is run as toy, which is a guess; pass --dialect to choose, and to run without warnings
    "#]].assert_eq(&run(program, &[], "").shown());
}

#[test]
fn a_named_dialect_adds_nothing() {
    let finished = run("10 PRINT 3.14\n", &["--dialect=paloalto"], "");
    assert_eq!(finished.shown(), "status 0\n--- stdout\n     0\n--- stderr\n");
}

#[test]
fn a_code_that_is_turned_down_is_not_told() {
    for severity in ["off", "hint"] {
        let settings = format!("[diagnostics]\nrandom-range = '{severity}'");
        let sandbox =
            Sandbox::with(&[("a.bas", "0010 PRINT RND(1)\n"), ("tinybasic.toml", &settings)]);
        assert_eq!(
            sandbox.run(TINYBASIC, &["a.bas"], "").shown(),
            "status 0\n--- stdout\n0\n--- stderr\n"
        );
    }
}

#[test]
fn a_fault_names_only_dialects_that_run_the_program_with_the_same_answers() {
    let advice = |program, stdin| {
        let finished = run(program, &[], stdin);
        assert_eq!(finished.status, 1, "{}", finished.shown());
        let last = finished.stderr.lines().last().unwrap_or_default();
        let advice = last.strip_suffix("; pass --dialect to choose");
        advice.map(|it| it.trim_start_matches("note: a.bas was read as ").to_owned())
    };
    let square = "10 INPUT N\n20 PRINT N*N;\n30 END\n";
    assert_eq!(
        advice(square, "300\n").unwrap(),
        "toy, but level1 would have run it, as would pittman or nibl, where numbers wrap round"
    );
    let inverse = "10 INPUT N\n20 PRINT 6/(N/2)\n30 END\n";
    assert_eq!(advice(inverse, "1\n").unwrap(), "toy, but level1 would have run it");
    assert_eq!(advice(inverse, "0\n"), None);
    assert_eq!(advice(inverse, ""), None);
    let both_kinds_of_if =
        "10 INPUT A\n20 IF A=1 THEN 40\n30 IF A=2 THEN PRINT 2\n35 IF A=3 THEN PRINT 3;\n40 END\n";
    assert_eq!(advice(both_kinds_of_if, "1\n").unwrap(), "pittman, but level1 would have run it");
}

#[test]
fn no_rival_is_named_that_fails_too() {
    let finished = run("10 INPUT \"AGE\",A\n20 END\n", &[], "");
    assert!(finished.status == 1 && !finished.stderr.contains("note"), "{}", finished.shown());
}

#[test]
fn a_dialect_that_would_compute_other_values_is_named() {
    for (program, note) in [
        ("10 A=7\n20 PRINT A/2\n", "read as toy, but level1 would"),
        ("10 A=300\n20 IF A>1 THEN PRINT A*A\n30 END\n", "read as pittman, but level1 would"),
        (
            "10 REM\n20 PRINT 2*5/3\n",
            "read as toy, but level1 would run it differently (see line 2, `20 PRINT 2*5/3`)",
        ),
        (
            "10 PRINT 40000\n20 END\n",
            "read as level1, but pittman would run it differently (see line 1,",
        ),
        ("10 A=4097:B=A*A\n20 PRINT B-100000\n", "read as level1, but m68k would"),
    ] {
        let finished = run(program, &[], "");
        assert!(finished.stderr.contains(note), "{}", finished.shown());
    }
    assert_eq!(run("10 A=7\n20 PRINT A-A/2*2\n", &[], "").stderr, "");
}

#[test]
fn a_division_alone_moves_no_guess() {
    let finished = run("10 PRINT 2*5/3\n", &[], "");
    assert!(
        finished.stdout == "3\n" && finished.stderr.contains("warning[lost-fraction]"),
        "{finished:?}"
    );
}

#[test]
fn a_quote_may_stay_open_where_other_evidence_decides() {
    assert_eq!(run("10 CLS:PRINT \"HI\n", &[], "").stderr, "");
    assert_eq!(run("10 PRINT \"HI\n", &["--dialect=level1"], "").stderr, "");
}
