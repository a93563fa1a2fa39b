//! `-O`.

use expect_test::expect;

use crate::sandbox::*;

#[test]
#[cfg_attr(windows, ignore = "needs sh and cc")]
fn hostile_names_and_strings_stay_text() {
    let name = "-$(touch owned) `touch owned`;'\" *";
    let text = "%s%n ??/ */ /* \\\\ \\\" \u{e9}";
    for template in ["cc -o $(TARGET) $(SOURCE)", "cc -o \"$(TARGET)\" '$(SOURCE)'"] {
        let file = format!("{name}.bas");
        let sandbox = Sandbox::with(&[(&file, &format!("PRINT \"{text}\" REM */ ??/\n"))]);
        let built =
            finish(sandbox.command(TINYBASIC, &["-Oexe", "--", &file]).env("TBEXE", template), "");
        assert_eq!(built.shown(), "status 0\n--- stdout\n--- stderr\n");
        assert_eq!(
            sandbox.run(&format!("./{name}"), &[], "").stdout,
            "%s%n ??/ */ /* \\ \" \u{e9}\n"
        );
        assert!(!sandbox.path("owned").exists());
        sandbox.compile_c(&format!("./{file}.c"));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh and cc")]
fn the_target_never_replaces_the_source() {
    let sandbox = Sandbox::with(&[("v1.0/plain", "END"), ("v1.0/a.b.bas", "END")]);
    for (source, target) in [("v1.0/plain", "v1.0/plain.out\n"), ("./v1.0/a.b.bas", "./v1.0/a.b\n")]
    {
        assert_eq!(
            finish(
                sandbox.command(TINYBASIC, &["-O", "exe", source]).env("TBEXE", "echo $(TARGET)"),
                ""
            )
            .stdout,
            target
        );
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh and cc")]
fn no_output_replaces_a_program() {
    let program = "10 PRINT 1\n";
    for (input, flag, victim) in [
        ("game.bas.lst", "-Oexe", "game.bas"),
        ("game.bas", "-Oexe", "game"),
        ("game", "-Oc", "game.c"),
    ] {
        let sandbox = Sandbox::with(&[(input, program), (victim, program)]);
        let mut command = sandbox.command(TINYBASIC, &[flag, input]);
        let finished = finish(command.env("TBEXE", "cp $(SOURCE) $(TARGET)"), "");
        assert!(finished.status == 2 && finished.stderr.contains(victim), "{finished:?}");
        assert_eq!(
            (&*sandbox.read(victim), sandbox.path("").read_dir().unwrap().count()),
            (program, 2)
        );
    }
}

#[cfg(unix)]
#[test]
fn no_output_follows_a_link_to_a_program() {
    let sandbox = Sandbox::with(&[("a", "print 1 rem why\n")]);
    std::os::unix::fs::symlink("a", sandbox.path("a.lst")).unwrap();
    assert_eq!(sandbox.run(TINYBASIC, &["-Olst", "a"], "").status, 2);
    assert_eq!(sandbox.read("a"), "print 1 rem why\n");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh and cc")]
fn earlier_outputs_are_replaced() {
    let sandbox = Sandbox::with(&[("a.bas", "PRINT 1")]);
    for flag in ["-Olst", "-Oexe", "-Olst", "-Oexe"] {
        let mut command = sandbox.command(TINYBASIC, &[flag, "a.bas"]);
        assert_eq!(finish(command.env("TBEXE", "cc -o $(TARGET) $(SOURCE)"), "").status, 0);
    }
}

#[test]
fn failures_are_reported_and_write_nothing() {
    let sandbox = Sandbox::with(&[
        ("a.bas", "END"),
        ("bad.bas", "WHAT"),
        ("usr.bas", "10 A=USR(276,0)\n20 END"),
    ]);
    let unset = sandbox.run(TINYBASIC, &["-Oexe", "a.bas"], "");
    assert!(unset.status == 2 && unset.stderr.starts_with("TBEXE not set."));
    assert_eq!(sandbox.run(TINYBASIC, &["-O", "bad.bas"], "").status, 1);
    expect![[r#"
        status 1
        --- stdout
        --- stderr
        error: USR needs the interpreter, so this program cannot be compiled
         --> usr.bas:1:6
          |
        1 | 10 A=USR(276,0)
          |      ^^^^^^^^^^
    "#]]
    .assert_eq(&sandbox.run(TINYBASIC, &["--dialect=pittman", "-Oc", "usr.bas"], "").shown());
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 3);
    assert_eq!(
        finish(sandbox.command(TINYBASIC, &["-Oexe", "a.bas"]).env("TBEXE", "false"), "").status,
        2
    );
}

#[test]
fn a_bare_output_flag_means_a_listing() {
    for arguments in [
        &["-O", "a.bas"][..],
        &["a.bas", "--output"],
        &["--output", "lst", "a.bas"],
        &["-Oc", "--output=lst", "a.bas"],
    ] {
        let sandbox = Sandbox::with(&[("a.bas", "print 01")]);
        assert_eq!(sandbox.run(TINYBASIC, arguments, "").stdout, "");
        assert_eq!(sandbox.read("a.bas.lst"), "      PRINT 1\n");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs sh and cc")]
fn the_gosub_limit_does_not_hold_for_compiled_code() {
    let sandbox = Sandbox::with(&[("a.bas", "10 LET D=D+1\nIF D<5000 THEN GOSUB 10\nPRINT D\n")]);
    sandbox.run(TINYBASIC, &["-g2", "-Oc", "a.bas"], "");
    sandbox.compile_c("a.bas.c");
    assert_eq!(sandbox.run("./compiled", &[], "").stdout, "5000\n");
}

#[test]
fn the_c_reads_like_the_program() {
    let sandbox = Sandbox::with(&[(
        "a.bas",
        "10 GOSUB 30\nIF N<3 THEN GOTO 10\nEND\n30 LET N=N+1\nPRINT \"N=\",N\nRETURN\n",
    )]);
    sandbox.run(TINYBASIC, &["-Oc", "a.bas"], "");
    let c = sandbox.read("a.bas.c");
    expect![[r#"
        int main(void)
        {
            long place = 0;

        line_10:
            /* 10 GOSUB 30 */
            line = 10;
            push_call(1);
            goto line_30;
        place_1:;

            /* IF N<3 THEN GOTO 10 */
            if (N < 3) {
                goto line_10;
            }

            /* END */
            return flush();

        line_30:
            /* 30 LET N=N+1 */
            line = 30;
            N = checked(N + 1);

            /* PRINT "N=",N */
            print_text("N=");
            print_number(N);
            print_newline();

            /* RETURN */
            line = 0;
            place = pop_call();
            goto resume;

            return flush();

        resume:
            switch (place) {
            case 1: goto place_1;
            }
            return flush();
        }
    "#]]
    .assert_eq(&c[c.find("int main").unwrap()..]);
}

#[test]
#[ignore = "needs cc65"]
fn a_6502_computes_in_32_bits_and_has_a_stack_that_can_be_set() {
    let sum = format!("LET A=1\nPRINT {}", ["A*A"; 90].join("+"));
    let recursion = "10 LET D=D+1\nIF D<2000 THEN GOSUB 10\nPRINT D";
    for (dialect, program, flags, shown) in [
        ("walker", "PRINT 200*200", &[][..], "Overflow"),
        ("walker", "PRINT -32767-2", &[], "Overflow"),
        ("walker", "PRINT -(-32768)", &[], "Overflow"),
        ("walker", &sum, &[], "90\n"),
        ("walker", recursion, &[], "Too many gosubs"),
        ("walker", recursion, &["-DGOSUB_LIMIT=2000"], "2000\n"),
        ("toy", "10 RANDOMIZE\n20 PRINT RND(1)+77", &[], "77\n"),
        ("tbx", "10 DIM A(0,32767)", &[], "ERR 14"),
    ] {
        let sandbox = Sandbox::with(&[("a.bas", program)]);
        sandbox.run(TINYBASIC, &["--dialect", dialect, "-Oc", "a.bas"], "");
        let finished = sandbox.run_on_6502("a.bas.c", flags, "");
        assert!(finished.shown().contains(shown), "{program}: {finished:?}");
        assert_eq!(
            sandbox.run("cl65", &["-t", "c64", "-O", "-o", "a.prg", "a.bas.c"], "").status,
            0
        );
    }
}

#[test]
fn a_file_that_is_not_walkers_is_told_its_dialect() {
    let sandbox = Sandbox::with(&[("a.bas", "10 FOR I=1 TO 2\n20 NEXT I\n")]);
    assert!(sandbox.run(TINYBASIC, &["-Oc", "a.bas"], "").stderr.contains("pass --dialect toy"));
    let named = sandbox.run(TINYBASIC, &["-Oc", "--dialect=walker", "a.bas"], "");
    assert!(named.status == 1 && !named.stderr.contains("note"), "{named:?}");
}
