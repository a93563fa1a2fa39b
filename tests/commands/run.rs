//! Running a file.

use std::io::{Read, Write};

use expect_test::expect;

use crate::sandbox::*;

fn shown(program: &str, flags: &[&str]) -> String {
    Sandbox::with(&[("a.bas", program)]).run(TINYBASIC, &[flags, &["a.bas"]].concat(), "").shown()
}

#[test]
fn a_fault_is_told_twice() {
    expect![[r#"
        status 1
        --- stdout
        A
        --- stderr
        DIVIDE BY ZERO AT 0020
        error: division by zero
         --> a.bas:2:14
          |
        2 | 0020 LET B=1+4/Z
          |              ^^^
    "#]]
    .assert_eq(&shown("0010 PRINT \"A\"\n0020 LET B=1+4/Z\n", &[]));
}

#[test]
fn all_of_toys_syntax_errors_come_before_any_output() {
    expect![[r#"
        status 1
        --- stdout
        --- stderr
        SYNTAX ERROR AT 0020
        error: unknown statement: did you mean PRINT?
         --> a.bas:2:6
          |
        2 | 0020 PRNT 2
          |      ^^^^
        SYNTAX ERROR AT 0030
        error: expected `)`
         --> a.bas:3:10
          |
        3 | 0030 A=(1
          |          ^
    "#]]
    .assert_eq(&shown("0010 PRINT 1\n0020 PRNT 2\n0030 A=(1\n", &[]));
}

#[test]
fn another_basic_gets_the_one_error_that_check_gives() {
    let sandbox = Sandbox::with(&[("a.bas", "10 HOME\n20 N$=\"ADA\"\n30 X=SQR(1.5)\n")]);
    let [run, check] =
        [&["a.bas"][..], &["check", "a.bas"]].map(|it| sandbox.run(TINYBASIC, it, ""));
    assert_eq!((run.status, run.stderr.trim_end()), (1, check.stdout.trim_end()));
    let reached = sandbox.run(TINYBASIC, &["--dialect=pittman", "a.bas"], "").stderr;
    assert!(reached.starts_with("!186 AT 10") && reached.contains("another BASIC"), "{reached}");
}

#[test]
fn a_long_list_of_errors_is_cut_short() {
    let text: String = (1..=25).map(|it| format!("{it:04} A=(1\n")).collect();
    let sandbox = Sandbox::with(&[("a.bas", &text)]);
    for (program, arguments, count, more) in [
        (TINYBASIC, &["a.bas"][..], 10, "more errors than these 10"),
        (TBFMT, &["a.bas"], 10, "more errors than these 10"),
        (TINYBASIC, &["check", "a.bas"], 20, "and 5 more"),
    ] {
        let shown = sandbox.run(program, arguments, "").shown();
        assert!(shown.matches("expected `)`").count() == count && shown.contains(more), "{shown}");
    }
}

#[test]
fn a_title_is_named_as_the_cause() {
    expect![[r#"
        status 1
        --- stdout
        --- stderr
        !9
        error: this line has no line number; give it one, or remove it
         --> a.bas:1:1
          |
        1 | MY GAME
          | ^^^^^^^
    "#]]
    .assert_eq(&shown("MY GAME\n10 PR 1\n20 END\n", &[]));
}

#[test]
fn a_doubtful_guess_is_not_silent() {
    expect![[r#"
        status 0
        --- stdout
        1       2
        --- stderr
        note: a.bas was read as toy, but walker would run it differently (see line 1, `10 PRINT 1,2`); to settle it, pass --dialect or put dialect = "toy" in tinybasic.toml
    "#]].assert_eq(&shown("10 PRINT 1,2\n", &[]));
    expect![[r#"
        status 1
        --- stdout
        --- stderr
        OVERFLOW AT 0010
        error: the value does not fit in 16 bits (-32768 to 32767)
         --> a.bas:2:10
          |
        2 | 10 PRINT A+1
          |          ^^^
        note: a.bas was read as toy, but level1 would have run it, as would pittman or nibl, where numbers wrap round; pass --dialect to choose
    "#]].assert_eq(&shown("5 A=32767\n10 PRINT A+1\n20 END\n", &[]));
}

#[test]
fn the_flag_beats_the_settings_file_which_beats_a_guess() {
    let sandbox = Sandbox::with(&[
        ("deep/er/a.bas", "10 PRINT 1,2\n20 END"),
        ("deep/tinybasic.toml", "dialect = 'walker'"),
    ]);
    assert_eq!(
        sandbox.run(TINYBASIC, &["deep/er/a.bas"], "").shown(),
        "status 0\n--- stdout\n12\n--- stderr\n"
    );
    assert_eq!(
        sandbox.run(TINYBASIC, &["--dialect=pittman", "deep/er/a.bas"], "").stdout,
        "1       2\n"
    );

    sandbox.write("deep/tinybasic.toml", "\ndialect = 'qbasic'");
    let finished = sandbox.run(TINYBASIC, &["deep/er/a.bas"], "");
    assert!(
        finished.status == 2
            && finished.stderr.contains("tinybasic.toml:2: unknown dialect \"qbasic\""),
        "{finished:?}"
    );
}

#[test]
fn walkers_options_can_be_settings() {
    let settings = "dialect = 'walker'\n[walker]\nline-numbers = 'implied'\nline-number-limit = 99\ncomments = false\ngosub-limit = 2";
    let sandbox = Sandbox::with(&[("a.bas", "PRINT 1\nGOSUB 1\n"), ("tinybasic.toml", settings)]);
    assert_eq!(sandbox.run(TINYBASIC, &["a.bas"], "").stdout, "1\n1\n1\n");
    assert_eq!(sandbox.run(TINYBASIC, &["a.bas", "-g0"], "").stdout, "1\n");
}

#[test]
fn bad_usage_is_status_2() {
    let sandbox = Sandbox::with(&[("a.bas", "END")]);
    for (arguments, message) in [
        (&["nothing.bas"][..], "Error: cannot open file nothing.bas"),
        (&["."], "Error: cannot open file ."),
        (&["-nx", "a.bas"], "Parse error: Bad command line"),
        (&["-N40000", "a.bas"], "Parse error: Bad command line"),
        (&["-g5", "a.bas", "a.bas"], "Parse error: Bad command line"),
        (&["--dialect", "toy", "-g5", "a.bas"], "are for walker"),
        (&["--dialect", "toy", "--il"], "--il runs allison"),
        (&["--dialect", "walker"], "walker has no prompt"),
    ] {
        let finished = sandbox.run(TINYBASIC, arguments, "");
        assert!(
            finished.status == 2 && finished.stderr.contains(message),
            "{arguments:?}: {finished:?}"
        );
    }
}

#[test]
fn output_is_shown_before_input_is_awaited_and_while_a_loop_runs() {
    let sandbox =
        Sandbox::with(&[("a.bas", "0010 PRINT \"N\";\n0020 INPUT N\n0030 PRINT N;\n0040 GOTO 40")]);
    let mut child = sandbox.command(TINYBASIC, &["a.bas"]).spawn().unwrap();
    let (mut prompt, mut answer) = ([0; 3], [0; 2]);
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"7\r\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut answer).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!((&prompt, &answer), (b"N ?", b"7 "));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with(&[("a.bas", "0010 PRINT 1\n0020 GOTO 10")]);
    let mut child = sandbox.command(TINYBASIC, &["a.bas"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::with(&[("a.bas", "0010 ;1/0")]);
    sandbox.write("b.bas", "0010 PRINT 1");
    for (program, arguments) in [
        (TINYBASIC, &["b.bas"][..]),
        (TINYBASIC, &["check", "a.bas"]),
        (TBFMT, &["--diff", "a.bas"]),
    ] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let finished = finish(sandbox.command(program, arguments).stdout(full), "");
        assert!(finished.status == 2 && finished.stderr.contains("No space left"), "{finished:?}");
    }
}

#[test]
fn own_il_is_assembled_run_and_traced() {
    let sandbox = Sandbox::with(&[("a.bas", "10 SAY 5"), ("bad.il", "CO: STMT: JMP X")]);
    sandbox.write(
        "my.il",
        sandbox.run(TINYBASIC, &["--print-il"], "").stdout.replace("'PRINT'", "'SAY'"),
    );
    let finished = sandbox.run(TINYBASIC, &["--il=my.il", "--trace", "a.bas"], "");
    assert_eq!((finished.status, &*finished.stdout), (0, "5\n"));
    assert!(
        finished.stderr.lines().any(|line| line.contains("PRN") && line.contains("[5]")),
        "{}",
        finished.stderr
    );
    expect![[r#"
        status 1
        --- stdout
        --- stderr
        error: the label X is not defined
         --> bad.il:1:15
          |
        1 | CO: STMT: JMP X
          |               ^
    "#]]
    .assert_eq(&sandbox.run(TINYBASIC, &["--il=bad.il", "a.bas"], "").shown());
}

#[test]
fn each_command_documents_itself() {
    let sandbox = Sandbox::with(&[]);
    for (program, name) in [(TINYBASIC, "tinybasic"), (TBFMT, "tbfmt"), (SERVER, "tinybasic-lsp")] {
        for arguments in [&["--help"][..], &["--version"], &["--man"], &["--completions", "bash"]] {
            let finished = sandbox.run(program, arguments, "");
            assert!(finished.status == 0 && finished.stdout.contains(name), "{name} {arguments:?}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs cc")]
fn a_seed_decides_every_random_number() {
    for (dialect, program, original) in [
        ("toy", "10 PRINT RND(100)\n20 RANDOMIZE\n30 PRINT RND(9999)", "41\n"),
        ("pittman", "10 PRINT RND(100)\n20 PRINT RND(9999)\n30 END", "36\n"),
        ("tbx", "10 PR RN$PR RN", "4105\n"),
    ] {
        let sandbox = Sandbox::with(&[("a.bas", program)]);
        let run = |flags: &[&str]| {
            sandbox.run(TINYBASIC, &[&["--dialect", dialect, "a.bas"], flags].concat(), "").stdout
        };
        let [one, two, again] = ["1", "2", "1"].map(|seed| run(&["--seed", seed]));
        assert!(one == again && one.lines().zip(two.lines()).all(|it| it.0 != it.1), "{dialect}");
        assert!(run(&[]).starts_with(original), "{dialect}: {}", run(&[]));

        run(&["--seed", "1", "-Oc"]);
        sandbox.compile_c("a.bas.c");
        assert_eq!(sandbox.run("./compiled", &[], "").stdout, one, "{dialect}");
    }
}

#[test]
fn toys_run_goes_back_to_the_seed() {
    let typed = "10;RND(9999)\nRUN\nRUN\n";
    let [seeded, plain] =
        [&["--seed", "7"][..], &[]].map(|it| Sandbox::with(&[]).run(TINYBASIC, it, typed).stdout);
    let runs: Vec<_> = seeded.split('*').collect();
    assert!(runs[2] == runs[3] && seeded != plain, "{seeded}");
}

#[test]
fn a_trace_shows_each_line_and_what_it_changed() {
    let text = "10 INPUT A$,N\n20 FOR I=1 TO 2:A(I)=N/4:NEXT I\n30 PRINT 1/Z\n";
    let finished =
        Sandbox::with(&[("a.bas", text)]).run(TINYBASIC, &["--trace", "a.bas"], "HI,1\n");
    expect![[r#"
        status 1
        --- stdout
        ?--- stderr
        [10 INPUT A$,N]
            N=1 A$="HI"
        [20 FOR I=1 TO 2:A(I)=N/4:NEXT I]
            I=2 A(1)=0.25
        [20 FOR I=1 TO 2:A(I)=N/4:NEXT I]
            I=3 A(2)=0.25
        [30 PRINT 1/Z]
        HOW?
         30  PRINT 1/Z?
        error: division by zero
         --> a.bas:3:10
          |
        3 | 30 PRINT 1/Z
          |          ^^^
    "#]]
    .assert_eq(&finished.shown());
}

#[test]
fn another_tools_subcommand_is_told_what_to_type() {
    let sandbox = Sandbox::with(&[("a.bas", "10 END\n")]);
    for arguments in [&["run", "a.bas"][..], &["--seed=1", "run", "a.bas"], &["run"]] {
        let finished = sandbox.run(TINYBASIC, arguments, "");
        assert!(finished.status == 2 && finished.stderr.contains("drop `run`"), "{finished:?}");
    }
    sandbox.write("run", "10 PRINT 7\n");
    assert_eq!(sandbox.run(TINYBASIC, &["run"], "").stdout, "7\n");
}

#[test]
fn a_command_names_the_dialects_that_would_take_the_program() {
    assert!(shown("10 PRINT 1.5\n", &["--dialect=toy"]).contains("valid in level1"));
    assert!(shown("10 PRINT 1.5\n", &["--dialect=pittman"]).contains("valid in level1"));
}

#[test]
fn an_unknown_routine_is_told_the_base_addresses() {
    assert!(shown("10 A=USR(670,900)\n20 END\n", &[]).contains("256 or 512"));
}
