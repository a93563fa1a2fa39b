//! `tbfmt`.

use expect_test::expect;

use crate::sandbox::*;

fn formatted(arguments: &[&str], text: &str) -> Finished {
    Sandbox::with(&[]).run(TBFMT, arguments, text)
}

#[test]
fn each_dialect_keeps_its_own_spelling() {
    for (dialect, text, expected) in [
        ("toy", "30end\n10a=+05\n\n \n\n20;\n", "0010 LET A=5\n\n0020 PRINT\n0030 END\n"),
        (
            "pittman",
            "0 10 if a><b g o t o 020\n20 pri;\n30 remark  x \n40 what?  \n",
            "10 IF A<>B THEN GOTO 20\n20 PRINT I;\n30 remark  x \n40 what?  \n",
        ),
        (
            "pittman",
            "20 end\n1\n1 rem hidden\n1\n10 a=1\n10 a=2\n",
            "20 END\n1\n1 rem hidden\n1\n10 LET A=1\n10 LET A=2\n",
        ),
        (
            "tbx",
            "10 pr a , b $ go to 10\n20 if a=1ret\n30 return\n",
            "10 PR A,B$GOTO 10\n20 IF A=1 RET\n30 return\n",
        ),
        ("pittman", "20 end\n#!late\n10 a=1\n", "20 END\n#!late\n10 LET A=1\n"),
        ("allison", "10if1=1thenprint'a'\n", "10 IF 1=1 THEN PRINT 'a'\n"),
        (
            "walker",
            "rem Top\n100 let a=1 rem  Why\n\n\nprint a\n5\n",
            "    rem Top\n100 LET A=1 rem  Why\n\n    PRINT A\n  5\n",
        ),
    ] {
        assert_eq!(
            formatted(&["--dialect", dialect], text).shown(),
            format!("status 0\n--- stdout\n{expected}--- stderr\n")
        );
    }
}

#[test]
fn a_program_that_reads_its_text_keeps_it() {
    expect![[r#"
        status 0
        --- stdout
        10 LIST 30
        20 END
        30 a=b
        40 LET A=1
        --- stderr
        warning: this program can read its own text, so the lines that it reads keep their spelling
         --> <stdin>:1:4
          |
        1 | 10 list 30
          |    ^^^^^^^
    "#]]
    .assert_eq(
        &formatted(&["--dialect", "pittman"], "10 list 30\n20 end\n30 a=b\n40 a=1\n").shown(),
    );
    let peeks = "10 p=usr(276,32)*256\n20 end\n";
    let finished = formatted(&["--dialect", "pittman"], peeks);
    assert!(
        finished.stdout == peeks && finished.stderr.contains("can read its own text"),
        "{finished:?}"
    );
}

#[test]
fn the_spelling_that_tells_the_dialect_is_kept() {
    expect![[r#"
        status 0
        --- stdout
        10 PR "A";1
        20 PRINT 2
        30 END
        --- stderr
        note: <stdin> was read as pittman, but tbx would run it differently (see line 2, `10 PR "A";1`); to settle it, pass --dialect or put dialect = "pittman" in tinybasic.toml
        warning: this line keeps its spelling, or the file would be read as toy; to settle it as pittman, make `#!/usr/bin/env -S tinybasic --dialect pittman` its first line, or put dialect = "pittman" in tinybasic.toml
         --> <stdin>:2:1
          |
        2 | 10 PR "A";1
          | ^^^^^^^^^^^
    "#]].assert_eq(&formatted(&[], "20 pr 2\n10 PR \"A\";1\n30 end\n").shown());
    assert_eq!(formatted(&[], "00010 pr 1;2\n00020 end\n").stdout, "00010 PR 1;2\n00020 END\n");
    assert_eq!(formatted(&["--renumber"], "00001 PR 1;2\n").stdout, "00010 PR 1;2\n");
    let settled = "#!/usr/bin/env -S tinybasic --dialect pittman\n";
    assert_eq!(formatted(&[], &format!("{settled}10 PR 1")).stdout, format!("{settled}10 PRINT 1"));
}

#[test]
fn new_numbers_that_would_change_the_guess_are_refused() {
    let finished = formatted(&["--renumber"], "20000 PRINT 1;2\n20001 END\n");
    assert!(
        finished.status == 2 && finished.stderr.contains("read as toy; to settle it as pittman"),
        "{finished:?}"
    );
}

#[test]
fn a_refused_renumbering_names_each_line() {
    let text = "1 GOSUB 400+N*2\n2 GOTO 9\n";
    expect![[r#"
        status 2
        --- stdout
        --- stderr
        error: cannot renumber: line 2: there is no line 9
         --> <stdin>:2:8
          |
        2 | 2 GOTO 9
          |        ^
        <stdin> is left as it was (read as pittman)
    "#]]
    .assert_eq(&formatted(&["--dialect", "pittman", "--renumber"], text).shown());
    let forced = formatted(&["--dialect", "pittman", "--renumber", "--force"], text);
    assert_eq!(
        (forced.status, &*forced.stdout, forced.stderr.matches("check by hand").count()),
        (0, "10 GOSUB 400+N*2\n20 GOTO 9\n", 2)
    );
}

#[test]
fn part_of_a_file_is_renumbered() {
    let finished = formatted(
        &["--renumber", "--lines", "11-12", "--start", "14", "--step", "2"],
        "10 GOTO 12\n11 END\n12 END\n20 END\n",
    );
    assert_eq!(finished.stdout, "0010 GOTO 0016\n0014 END\n0016 END\n0020 END\n");
}

#[test]
fn folders_are_walked_and_one_bad_file_stops_no_other() {
    let untidy = "10;1\n";
    let sandbox = Sandbox::with(&[
        (".gitignore", "skipped/\n"),
        ("a.bas", "0010 WHAT\n"),
        ("b.BAS", untidy),
        ("sub/c.tb", untidy),
        ("d.txt", untidy),
        ("skipped/e.bas", untidy),
    ]);
    let checked = sandbox.run(TBFMT, &["--check", "sub", "b.BAS"], "");
    assert_eq!(
        (checked.status, &*with_slashes(&checked.stdout)),
        (1, "would reformat sub/c.tb\nwould reformat b.BAS\n")
    );
    expect![[r#"
        status 0
        --- stdout
        --- b.BAS
        +++ b.BAS
        @@ -1 +1 @@
        -10;1
        +0010 PRINT 1
        --- stderr
    "#]]
    .assert_eq(&sandbox.run(TBFMT, &["--diff", "b.BAS"], "").shown());

    assert_eq!(sandbox.run(TBFMT, &["missing.bas", "."], "").status, 2);
    let after =
        ["a.bas", "b.BAS", "sub/c.tb", "d.txt", "skipped/e.bas"].map(|name| sandbox.read(name));
    assert_eq!(after, ["0010 WHAT\n", "0010 PRINT 1\n", "0010 PRINT 1\n", untidy, untidy]);
    assert_eq!(sandbox.run(TBFMT, &["--check", "sub"], "").status, 0);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept_and_tidy_files_untouched() {
    use std::{
        fs::{Permissions, set_permissions},
        os::unix::fs::{MetadataExt, PermissionsExt, symlink},
    };

    let sandbox = Sandbox::with(&[("real.bas", "10;1\n"), ("locked.bas", "10;1\n")]);
    set_permissions(sandbox.path("real.bas"), Permissions::from_mode(0o750)).unwrap();
    set_permissions(sandbox.path("locked.bas"), Permissions::from_mode(0o444)).unwrap();
    symlink("real.bas", sandbox.path("link.bas")).unwrap();

    let finished = sandbox.run(TBFMT, &["link.bas", "locked.bas"], "");
    assert_eq!(
        finished.shown(),
        "status 2\n--- stdout\n--- stderr\nerror: cannot write locked.bas: it is read-only\n"
    );
    assert_eq!(
        [sandbox.read("real.bas"), sandbox.read("locked.bas")],
        ["0010 PRINT 1\n", "10;1\n"]
    );
    let written = sandbox.path("real.bas").metadata().unwrap();
    assert!(sandbox.path("link.bas").is_symlink() && written.mode() & 0o777 == 0o750);

    sandbox.run(TBFMT, &["link.bas"], "");
    assert_eq!(sandbox.path("real.bas").metadata().unwrap().ino(), written.ino());
}

#[test]
fn another_basic_is_left_alone() {
    let text = "5 a=1\n10 HOME\n20 N$=\"ADA\"\n30 X=SQR(1.5)\n";
    let sandbox = Sandbox::with(&[("a.bas", text)]);
    for flags in [&[][..], &["--dialect=pittman"], &["--dialect=tbx", "--renumber", "--force"]] {
        let finished = sandbox.run(TBFMT, &[flags, &["a.bas"]].concat(), "");
        assert!(finished.status == 2 && finished.stderr.contains("another BASIC"), "{finished:?}");
        assert_eq!(sandbox.read("a.bas"), text);
    }
}

#[test]
fn a_renumbering_says_which_lines_it_has_kept() {
    let text = "1 INPUT N\n2 GOSUB N\n3 GOTO 7+RND(1)\n7 END\n400 RETURN\n";
    let flags = ["--dialect=pittman", "--renumber", "--keep", "400"];
    expect![[r#"
        status 0
        --- stdout
        1 INPUT N
        2 GOSUB N
        3 GOTO 7+RND(1)
        7 END
        400 RETURN
        --- stderr
        note: <stdin>: the target N in line 2 is taken to reach only the lines that are kept
        note: <stdin>: line 7 keeps its number, since the target 7+RND(1) in line 3 can be 7
        note: <stdin>: line 400 keeps its number, as you asked
        note: <stdin>: that leaves nothing to change
    "#]]
    .assert_eq(&Sandbox::with(&[]).run(TBFMT, &flags, text).shown());
}

#[test]
fn a_line_that_the_machine_could_not_take_stays_short_unless_that_is_only_a_hint() {
    let short = "1 F.I=1TO2:P.\"A\";:N.I:F.J=1TO2:P.\"B\";:N.J:P.\"C\":P.\"D\":P.\"E\"\n";
    for (settings, stays_short) in [
        ("dialect = 'level1'", true),
        ("dialect = 'level1'\n[diagnostics]\nline-too-long = 'off'", false),
        ("dialect = 'level1'\n[diagnostics]\nline-too-long = 'hint'", false),
        ("", false),
        ("[diagnostics]\nline-too-long = 'warning'", true),
    ] {
        let sandbox =
            Sandbox::with(&[("a.bas", &format!("{short}2 P.1\n")), ("tinybasic.toml", settings)]);
        assert_eq!(sandbox.run(TBFMT, &["a.bas"], "").status, 0);
        let formatted = sandbox.read("a.bas");
        assert!(formatted.ends_with("2 PRINT 1\n"), "{formatted}");
        assert_eq!(formatted.starts_with(short), stays_short, "{settings}");
        assert_eq!(sandbox.run(TINYBASIC, &["check", "a.bas"], "").status, 0, "{settings}");
    }
}

#[test]
fn formatting_leaves_the_array_its_room() {
    let program = "10 F.I=1TO2:P.I:N.I:A(3958)=1\n";
    let sandbox = Sandbox::with(&[("a.bas", program)]);
    assert_eq!(sandbox.run(TINYBASIC, &["check", "a.bas"], "").status, 0);
    assert!(sandbox.run(TBFMT, &["a.bas"], "").stderr.contains("would not fit"));
    assert_eq!(sandbox.read("a.bas"), program);
}

#[test]
fn a_renumbering_that_makes_a_line_too_long_says_so() {
    let program = format!("1 PRINT \"{}\"\n", "X".repeat(60));
    let finished = Sandbox::with(&[]).run(TBFMT, &["--dialect=level1", "--renumber"], &program);
    assert!(finished.stderr.contains("make this line too long"), "{}", finished.shown());
}

#[test]
fn a_line_that_the_guess_misreads_is_left_alone() {
    let formatted = Sandbox::with(&[]).run(TBFMT, &[], "10 @(1)=3.14\n20 P.@(1)\n").stdout;
    assert_eq!(formatted, "10 @(1)=3.14\n20 PRINT @(1)\n");
}
