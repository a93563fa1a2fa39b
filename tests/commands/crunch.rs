//! `tbfmt --crunch`.

use crate::sandbox::*;

/// Crunches a program whose lines are separated by `|`.
fn crunch(flags: &[&str], program: &str) -> Finished {
    let text = program.replace('|', "\n") + "\n";
    let sandbox =
        Sandbox::with(&[("a.bas", &text), ("tinybasic.toml", "[host]\nsubroutines = [900]")]);
    let finished = sandbox.run(TBFMT, &[&["--crunch", "a.bas"], flags].concat(), "");
    assert_eq!(sandbox.read("a.bas"), text);
    Finished { stdout: finished.stdout.trim_end().replace('\n', "|"), ..finished }
}

#[test]
fn each_dialect_gets_its_shortest_form() {
    for (dialect, program, expected) in [
        (
            "toy",
            "0010 REM X|0020 LET A=007|0030 PRINT A|0040 IF A<9 THEN 0010",
            "20A=7|30;A|40IFA<9THEN20",
        ),
        ("walker", "10 REM X|LET A=1 REM Y|PRINT A|GOTO 10", "10REM|LET A=1|PRINT A|GOTO10"),
        ("pittman", "10 IF A=1 THEN PRINT \"A B\"|20 REM|30 END", "10IFA=1PR\"A B\"|30END"),
        ("tbx", "10 LET A=1|20 PR A|30 END", "10LETA=1$PRA$END"),
        ("paloalto", "10 FOR I=1 TO 9 STEP 2|20 NEXT I|30 PRINT \"HI\"", "10F.I=1TO9S.2;.I;P.\"HI"),
        ("paloalto", "10 IF A>1 PRINT A|20 INPUT b", "10IFA>1P.A|20IN.b"),
        ("level1", "10 A=1:REM X|20 DATA 1, 2|30 READ B", "10A=1|20D.1, 2|30READB"),
        ("nibl", "10 LET A=B|20 IF A=B THEN PRINT A", "10A=B:IFA=B PRA"),
        ("minol", "10 IF A=1;PR 1|20 \"NOTE\"|30 PR 2", "10IFA=1;PR1:PR2"),
        ("tasty", "10 PRINT|20 A=1|30 DATA 5", "10P.;A=1|30DATA5"),
        // A computed jump reaches 20 and 30, and the host 900.
        (
            "m68k",
            "10 GOTO 10+RND(2)*10|20 REM|25 A=1|30 STOP|900 REM|910 RETURN",
            "10G.10+R.(2)*10|20A=1|30S.|900R.",
        ),
        ("paloalto", "10 GOTO 20|20 REM END", "10G.20|20REM"),
        ("pittman", "10 REM  SHOWN|20 LIST 10|30 END", "10 REM  SHOWN|20LIST10|30END"),
        ("paloalto", "10 PRINT 3.14|20 PRINT (|30 STOP", "10 PRINT 3.14|20 PRINT (|30S."),
    ] {
        let Finished { stdout, stderr, .. } = crunch(&["--dialect", dialect], program);
        assert_eq!(stdout, expected, "{dialect}: {stderr}");
    }
}

#[test]
fn lines_are_joined_only_as_far_as_the_machine_takes_them() {
    let program: Vec<_> = (10..50).map(|label| format!("{label} LET A=A+1")).collect();
    let crunched = crunch(&["--dialect=paloalto", "--renumber"], &program.join("|")).stdout;
    assert_eq!(crunched.split('|').map(str::len).collect::<Vec<_>>(), [66, 66, 66, 42]);
    assert!(crunched.starts_with("1A=A+1;") && crunched.contains("|4A"), "{crunched}");
}

#[test]
fn stderr_gives_the_sizes_and_any_dialect_that_is_needed() {
    let small = crunch(&["--dialect=level1"], "10 REM HI|20 PRINT 1").stderr;
    assert!(small.contains("21 bytes before, and 6 after; it fits"), "{small}");
    assert!(small.contains("needs --dialect level1"), "{small}");
    let program: Vec<_> = (1..=600).map(|label| format!("{label} A=1")).collect();
    assert!(crunch(&[], &program.join("|")).stderr.contains("3600 after; it does not fit"));
}

#[test]
fn what_is_not_understood_is_refused() {
    for (flags, program) in [
        (&[][..], "10 CLS|20 N$=\"ADA\"|30 X=SQR(1.5)|40 WHILE X"),
        (&["--dialect=toy"], "10 PRINT ("),
        (&["--dialect=pittman"], "10 IF A OR B GOTO 20|20 REM|30 END"),
        (&["--renumber", "--dialect=pittman"], "10 INPUT A|20 GOTO A|30 END"),
        (&["a.bas"], "10 END"),
    ] {
        let Finished { status, stdout, .. } = crunch(flags, program);
        assert_eq!((status, &*stdout), (2, ""), "{program}");
    }
}

#[test]
fn check_says_when_crunching_would_cure_a_program() {
    let check = |text: String| {
        Sandbox::with(&[]).run(TINYBASIC, &["check", "--dialect=nibl", "-"], &text).stdout
    };
    let lines = |count, text| (1..=count).map(|label| format!("{label} {text}\n")).collect();
    assert!(check(lines(250, "LET A = A + 1")).contains("--crunch` makes the program fit"));
    assert!(check(lines(900, "A=A+1")).contains("shorten the program"));
    assert!(check(format!("1 A=1{}", " + 1".repeat(20))).contains("--crunch` makes this one fit"));
    assert!(check(format!("1 A=1{}", "+1".repeat(40))).contains("split this one"));
}

#[test]
fn text_that_the_program_can_see_is_kept_whole() {
    for (dialect, text) in [
        ("level1", "10 READ A,B:PRINT B\n15 REM HI\n20 DATA 1,MEM/2\n"),
        ("pittman", "20 REM \x1a\n10 LIST 20\n15 END\n"),
    ] {
        let (sandbox, flag) = (Sandbox::with(&[("a.bas", text)]), format!("--dialect={dialect}"));
        sandbox.write("b.bas", sandbox.run(TBFMT, &[&flag, "--crunch", "a.bas"], "").stdout);
        let [before, after] = ["a.bas", "b.bas"].map(|it| sandbox.run(TINYBASIC, &[&flag, it], ""));
        assert_eq!(after, before);
    }
}
