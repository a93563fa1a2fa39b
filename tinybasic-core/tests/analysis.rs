//! Diagnostics, fixes, renumbering and navigation. `$0` marks the cursor.

use expect_test::{Expect, expect};
use tinybasic_core::{
    Dialect::{self, *},
    LabelMode, Options,
    analysis::{Analysis, Renumbering, apply_edits},
    syntax::TextSize,
};

fn at_cursor(dialect: Dialect, marked: &str) -> (Analysis, String, TextSize) {
    let text = marked.replace("$0", "");
    (Analysis::new(&text, dialect), text, TextSize::new(marked.find("$0").unwrap() as u32))
}

/// Each diagnostic with the text that it marks, and the program after each of its fixes.
fn check(dialect: Dialect, text: &str, expected: Expect) {
    let (analysis, mut shown) = (Analysis::new(text, dialect), String::new());
    for it in analysis.diagnostics() {
        shown +=
            &format!("{} {} {:?}: {}\n", it.severity.name(), it.code, &text[it.range], it.message);
        for fix in analysis.fixes(&it) {
            shown += &format!("  {}: {:?}\n", fix.title, apply_edits(text, &fix.edits));
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn syntax_errors_say_what_to_do() {
    check(
        Toy,
        "10 PRNT 1",
        expect![[r#"
        error syntax-error "PRNT": unknown statement: did you mean PRINT?
          Change to PRINT: "10 PRINT 1"
    "#]],
    );
    check(
        Toy,
        "10 PRINT \u{201c}HI\u{201d}",
        expect![[r#"
        error syntax-error "“": expected a string or an expression to print: “ is a curly quote; type " instead
          Use plain quotes and signs: "10 PRINT \"HI\""
    "#]],
    );
    check(
        Toy,
        "10 A=2\u{2212}1",
        expect![[r#"
        error syntax-error "−1": unexpected text after the statement: − is a typographic minus; type - instead
          Use plain quotes and signs: "10 A=2-1"
    "#]],
    );
    check(
        Walker,
        "10 FOR I=1 TO 2\nA=1\nIF 1=1 THEN 10\nIF 1=1 END\nPRINT (1\nPRINT \"A",
        expect![[r#"
            error syntax-error "FOR": unknown statement: walker has no FOR
            error syntax-error "A": unknown statement: walker needs LET before an assignment
              Insert LET: "10 FOR I=1 TO 2\nLET A=1\nIF 1=1 THEN 10\nIF 1=1 END\nPRINT (1\nPRINT \"A"
            error syntax-error "10": expected a statement: a line number alone is no jump in walker; write GOTO 10
              Insert GOTO: "10 FOR I=1 TO 2\nA=1\nIF 1=1 THEN GOTO 10\nIF 1=1 END\nPRINT (1\nPRINT \"A"
            error syntax-error "END": expected THEN
              Insert THEN: "10 FOR I=1 TO 2\nA=1\nIF 1=1 THEN 10\nIF 1=1 THEN END\nPRINT (1\nPRINT \"A"
            error syntax-error "": expected `)`
              Insert `)`: "10 FOR I=1 TO 2\nA=1\nIF 1=1 THEN 10\nIF 1=1 END\nPRINT (1)\nPRINT \"A"
            error syntax-error "\"A": this string has no closing quote
              Close the string: "10 FOR I=1 TO 2\nA=1\nIF 1=1 THEN 10\nIF 1=1 END\nPRINT (1\nPRINT \"A\""
        "#]],
    );
    check(
        Tbx,
        "10 PRINT 1\n20 NEXT I",
        expect![[r#"
            error syntax-error "INT": unknown function: tbx spells PRINT as PR; the program is valid in toy, paloalto, level1, nibl, tasty and m68k, but not in tbx
              Change to PR: "10 PR 1\n20 NEXT I"
            error syntax-error "NEXT": unknown statement: tbx spells NEXT as NXT; the program is valid in toy, paloalto, level1, nibl, tasty and m68k, but not in tbx
              Change to NXT: "10 PRINT 1\n20 NXT I"
        "#]],
    );
}

#[test]
fn a_faulty_line_matters_as_far_as_it_can_be_reached() {
    check(
        Pittman,
        "10 GOTO 30\n20 JUST PROSE\n30 IF 1=2 THEN MORE PROSE\n40 OOPS\n50 END",
        expect![[r#"
            hint unreached-text "JUST": unknown statement (no jump is known to lead here)
            hint unreached-text "MORE": unknown statement (no jump is known to lead here)
            error syntax-error "OOPS": unknown statement
        "#]],
    );
    check(
        Pittman,
        "10 INPUT A\n20 GOTO A\n30 PROSE\n40 PRINT 1\n50 OOPS\n60 END",
        expect![[r#"
            warning syntax-error "SE": unexpected text after the statement
            warning syntax-error "OOPS": unknown statement
        "#]],
    );
}

#[test]
fn labels() {
    check(
        Toy,
        "10 GOTO 24\n30 END\n20 END",
        expect![[r#"
        error missing-target "24": there is no line 24: add it, or use another, such as 30
          Use line 20: "10 GOTO 20\n30 END\n20 END"
          Use line 30: "10 GOTO 30\n30 END\n20 END"
        warning label-out-of-order "20": line 20 stands after line 30, but runs before it: move it or renumber it
          Move line 20 into order: "10 GOTO 24\n20 END\n30 END"
    "#]],
    );
    check(
        Pittman,
        "10 PRINT 1\n10 PRINT 2\nEND\n40000 END",
        expect![[r#"
        warning repeated-label "10": 10 is also the label of line 1 of the file, so this line replaces that one: renumber or remove one
          Number this line 20: "10 PRINT 1\n20 PRINT 2\nEND\n40000 END"
        warning missing-end "10 PRINT 2": a run can go on past this last line, which is an error in pittman: add END
          Add 20 END: "10 PRINT 1\n10 PRINT 2\n20 END\nEND\n40000 END"
        error missing-label "END": this line has no line number; give it one, or remove it
          Number this line 20: "10 PRINT 1\n10 PRINT 2\n20 END\n40000 END"
        error label-out-of-range "40000": this line number is out of range: use 1 to 32767
    "#]],
    );
}

#[test]
fn control_and_values() {
    check(
        Pittman,
        "10 GOSUB 30\n20 PRINT 40000\n30 RETURN",
        expect![[r#"
        warning constant-wraps "40000": this does not fit in 16 bits, and wraps to -25536: write that if it is meant
          Write -25536: "10 GOSUB 30\n20 PRINT (-25536)\n30 RETURN"
        warning return-without-gosub "RETURN": a run can reach this RETURN with no GOSUB open: put END or GOTO before the subroutine
    "#]],
    );
    check(
        Pittman,
        "10 PRINT 1",
        expect![[r#"
        warning missing-end "10 PRINT 1": a run can go on past this last line, which is an error in pittman: add END
          Add 20 END: "10 PRINT 1\n20 END"
    "#]],
    );
    check(
        Toy,
        "10 DIM A(3)\n20 A(4)=A(0)",
        expect![[r#"
        error bad-subscript "4": 4 is outside A: use 1 to 3, or enlarge its DIM
          Change the DIM to A(4): "10 DIM A(4)\n20 A(4)=A(0)"
        error bad-subscript "0": 0 is outside A: subscripts start at 1
    "#]],
    );
}

#[test]
fn another_basic_gets_one_diagnostic() {
    let text =
        "10 CLS: A$=\"X\"\n20 INPUT \"NAME\";N$\n30 X=1.5\n40 WHILE X\n50 PRINT N$\n60 WEND\n";
    for &dialect in Dialect::ALL {
        let codes: Vec<_> =
            Analysis::new(text, dialect).diagnostics().iter().map(|it| it.code.name()).collect();
        assert_eq!(codes, ["foreign-basic"], "{dialect}");
    }
}

#[test]
fn correct_programs_are_left_in_peace() {
    for (dialect, text) in [
        (Pittman, "10 INPUT N\n20 GOSUB 100+N*10\n30 END\n100 RETURN\n110 RETURN"),
        (Pittman, "10 Z=USR(280,131,1)\n20 PRINT A,-32768,USR(276,49152)\n30 END"),
        (Pittman, "1\n1 REM NEVER STORED\n1\n10 END\n1 REM NOR THIS\n1"),
        (Pittman, "10 INPUT A\n20 IF A<0 GOTO 10\n30 IF A>=0 GOTO 10"),
        (Pittman, "10 GOSUB 20\n20 GOSUB 30\n30 END"),
        (Pittman, "10 LIST 30\n20 END\n30 PRINT 1"),
        (
            Walker,
            "30 INPUT A\n20 IF A=1 THEN GOSUB 9\nIF A=1 THEN GOTO 30\nIF A=2 THEN END\n9 RETURN",
        ),
        (Walker, "GOSUB 9\n9 LET D=D+1\nIF D=1 THEN RETURN"),
        (Toy, "10 INPUT A\n20 ON A GOTO 10,50\n30 RETURN\n50 GOSUB 30\n60 END\n70 DATA 1"),
        (Toy, "10 FOR I=1 TO 2\n20 IF I=1 THEN 50\n30 NEXT I\n40 END\n50 NEXT I"),
        (Tbx, "10 GOTO 40000\n40000 FOR I=1 TO 2$NXT I"),
    ] {
        assert_eq!(Analysis::new(text, dialect).diagnostics(), [], "{text}");
    }
}

fn renumbered(
    options: impl Into<Options>,
    text: &str,
    adjust: impl FnOnce(&mut Renumbering),
) -> String {
    let mut request = Renumbering::default();
    adjust(&mut request);
    match Analysis::new(text, options).renumber(&request) {
        Ok(done) => done
            .unchecked
            .iter()
            .fold(apply_edits(text, &done.edits), |text, it| format!("{text}\ncheck {it}")),
        Err(refusal) => format!("refused: {refusal}"),
    }
}

#[test]
fn renumbering_follows_every_reference() {
    let whole = |dialect, text| renumbered(dialect, text, |_| {});
    assert_eq!(
        whole(Pittman, "1 IF A=2 IF B=2 GO TO 1+1\n2 LIST 2,3\n5 LIST 1,7"),
        "10 IF A=2 IF B=2 GO TO 20\n20 LIST 20,30\n30 LIST 10,31"
    );
    assert_eq!(
        whole(Pittman, "5 GOTO 7\n7 A=1\n6 REM\n6\n7 GOTO 5"),
        "10 GOTO 30\n30 A=1\n20 REM\n20\n30 GOTO 10"
    );
    assert_eq!(whole(Tbx, "5 GOSUB 40000$LST 5\n40000 RET"), "10 GOSUB 20$LST 10\n20 RET");
    assert_eq!(
        whole(Walker, "7 GOTO 3\nGOTO 0\n3 GOTO 7\n3 END"),
        "10 GOTO 20\nGOTO 0\n20 GOTO 10\n30 END"
    );
    assert_eq!(whole(Toy, "0005 GOTO 0005"), "0010 GOTO 0010");
}

#[test]
fn renumbering_minds_implied_labels() {
    let implied = Options::new(Walker).with_label_mode(LabelMode::Implied);
    let text = "100 GOTO 102\nREM\nGOTO 150\nGOTO 1\n200 END";
    assert_eq!(renumbered(implied, text, |_| {}), "10 GOTO 12\nREM\nGOTO 20\nGOTO 10\n20 END");
    assert_eq!(
        renumbered(implied, text, |it| it.step = 2),
        "10 GOTO 12\nREM\nGOTO 14\nGOTO 10\n14 END"
    );
    let part = renumbered(implied, "10 GOTO 25\n20 END\n30 END", |it| {
        (it.lines, it.start) = (Some(20..=20), 27)
    });
    assert_eq!(part, "10 GOTO 30\n27 END\n30 END");
}

#[test]
fn renumbering_refuses_or_is_forced() {
    let (jumps, plain) = ("1 GOSUB 400+N*2\n2 GOTO 9", "10 END\n20 END\n30 END\n40 END");
    let results = [
        renumbered(Pittman, jumps, |_| {}),
        renumbered(Pittman, jumps, |it| it.force = true),
        renumbered(Toy, plain, |it| it.step = 0),
        renumbered(Allison, plain, |it| it.step = 100),
        renumbered(Toy, plain, |it| (it.start, it.step) = (u32::MAX, u32::MAX)),
        renumbered(Toy, plain, |it| it.lines = Some(20..=30)),
        renumbered(Toy, plain, |it| (it.lines, it.start) = (Some(20..=30), 35)),
        renumbered(Toy, plain, |it| it.lines = Some(21..=29)),
        renumbered(Toy, "10 GOTO", |it| it.force = true),
    ];
    expect![[r#"
        refused: line 2: there is no line 9
        10 GOSUB 400+N*2
        20 GOTO 9
        check line 1: the target 400+N*2 is computed, so it cannot follow its lines
        check line 2: there is no line 9
        refused: a step of 0 would give every line the same number
        refused: line 40: its new number would be 310, and the highest is 255
        refused: line 10: its new number would be 4294967295, and the highest is 9999
        refused: line 20: its new number 10 collides with line 10, which comes before it
        refused: line 40: the new numbers reach 45, and collide with this line
        refused: there are no lines from 21 to 29
        refused: line 10: expected a plain line number"#]]
    .assert_eq(&results.join("\n"));
}

#[test]
fn renumbering_stops_at_text_that_may_hide_a_reference() {
    for dialect in [Pittman, Tbx, Allison] {
        let around = |line: &str| format!("1 IF A=0 THEN GOTO 3\n2 {line}\n3 END");
        let around = |line| {
            if dialect == Tbx {
                around(line).replace(" THEN GOTO 3", " GOTO 3")
            } else {
                around(line)
            }
        };
        for line in [
            "IF A#1 GOTO 1",
            "PR 1:GOTO 1",
            "PR \"A\";GOSUB X*2",
            "IF (A=1 THEN GOTO 1",
            "GOTO (1",
            "GOTO 3 ELSE 1",
            "IF A=1 THEN 1",
            "IF A#1 g.1",
            "ON A GO TO 1,3",
            "GTO 1",
            "PR \"OPEN:GOTO 1",
            "END:GOTO 1",
        ] {
            let refused = renumbered(dialect, &around(line), |_| {});
            assert!(refused.starts_with("refused: line 2: "), "{dialect}, {line}: {refused}");
            let forced = renumbered(dialect, &around(line), |it| it.force = true);
            assert!(forced.contains(&format!("20 {line}\n30 END\ncheck line 2: ")), "{forced}");
        }
        for line in ["LET A=(1", "LET A=1:PRINT 2", "LET A=1.3", "SAY \"GOTO 1\""] {
            let done = renumbered(dialect, &around(line), |_| {});
            assert!(done.ends_with(&format!("GOTO 30\n20 {line}\n30 END")), "{dialect}: {done}");
        }
    }
}

#[test]
fn prose_that_no_run_reaches_is_renumbered_but_dead_code_is_not() {
    let skipping = |line| renumbered(Pittman, &format!("1 GOTO 3\n2 {line}\n3 END"), |_| {});
    for prose in ["WRITTEN IN 1976, VERSION 3", "GO TO THE STORE", "THEN 3 MEN LIST THEIR 1 WISH"] {
        assert_eq!(skipping(prose), format!("10 GOTO 30\n20 {prose}\n30 END"));
    }
    for code in ["IF A#1 GOTO 1", "A=1:GOSUB B", "IF A=1 THEN 3 ELSE END"] {
        assert!(skipping(code).starts_with("refused: line 2: "), "{code}");
    }
}

#[test]
fn another_basic_is_not_renumbered_even_by_force() {
    assert!(
        renumbered(Pittman, "1 CLS\n2 N$=\"ADA\"\n3 X=1.5", |it| it.force = true)
            .starts_with("refused: this file seems to be in another BASIC")
    );
}

#[test]
fn definitions() {
    for (dialect, marked, line) in [
        (Toy, "10 GOSUB 9$00\n90 RETURN", 2),
        (Pittman, "10 GOTO $080+10\n90 END", 2),
        (Toy, "10 FOR I=1 TO 2\n20 FOR I=1 TO 2\n30 NE$0XT I", 2),
        (Tbx, "10 FOR I=1 TO 2\n20 FOR I=1 TO 2$NXT I$0", 2),
        (Toy, "10 A=1\n20 DIM A(2)\n30 PRINT $0A(1)", 2),
    ] {
        let (analysis, _, offset) = at_cursor(dialect, marked);
        assert_eq!(
            analysis.locate(analysis.definition(offset).unwrap()).unwrap().line,
            Some(line),
            "{marked}"
        );
    }
}

#[test]
fn renaming() {
    let rename = |dialect, marked, name| {
        let (analysis, text, offset) = at_cursor(dialect, marked);
        analysis.rename(offset, name).map_or_else(
            |it| format!("refused: {it}"),
            |edits| format!("{:?}", apply_edits(&text, &edits)),
        )
    };
    let results = [
        rename(Toy, "10 GOTO 2$00\n20 END\n30 END", "25"),
        rename(Toy, "10 GOTO 2$00\n20 END\n30 END", "35"),
        rename(Toy, "10 $0A=A(1)+a\n20 PRINT \"A\"", "Z"),
        rename(Toy, "10 $0A=B", "B"),
        rename(Toy, "10 $0A=1", "AB"),
        rename(Pittman, "10 IF 1=$0AND=1", "R"),
        rename(Pittman, "10 $0A=1\n20 B=2:PR A", "Z"),
        rename(Pittman, "10 $0A=1\n20 END\n30 A FINE GAME", "Z"),
    ];
    expect![[r#"
        "10 GOTO 25\n25 END\n30 END"
        refused: line 30: the new numbers reach 35, and collide with this line
        "10 Z=A(1)+Z\n20 PRINT \"A\""
        refused: line 10: B is already in use
        refused: "AB" is not a name: use one letter from A to Z
        refused: line 10: R would run into the letters beside it here; format the file first
        refused: line 20: this line has a syntax error, which may hide a use of A
        "10 Z=1\n20 END\n30 A FINE GAME""#]]
    .assert_eq(&results.join("\n"));
}

#[test]
fn completions_fit_their_place() {
    let offered = |dialect, marked| {
        let (analysis, _, offset) = at_cursor(dialect, marked);
        analysis.completions(offset).into_iter().map(|it| it.text).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(offered(Walker, "10 P$0"), "LET IF PRINT GOTO GOSUB RETURN INPUT END REM");
    assert_eq!(offered(Toy, "10 IF A=1 $0"), "ABS SGN RND THEN");
    assert_eq!(offered(Toy, "10 ON A GOTO 10,2$0\n20 END"), "10 20");
    assert_eq!(offered(Toy, "10 PRINT \"GOTO $0"), "");
    assert_eq!(offered(Toy, "10 REM GOTO $0"), "");
}

#[test]
fn the_next_label_fits_between_its_neighbours() {
    for (dialect, marked, expected) in [
        (Toy, "0010 END\n$0", Some("0020")),
        (Toy, "100 END\n105 END\n$0", Some("110")),
        (Toy, "10 END\n$0\n20 END", Some("15")),
        (Toy, "10 END\n$0\n11 END", None),
        (Allison, "255 END\n$0", None),
        (Walker, "PRINT 1\n10 END\n$0", None),
    ] {
        let (analysis, _, offset) = at_cursor(dialect, marked);
        assert_eq!(analysis.next_label(offset).as_deref(), expected, "{marked}");
    }
}

#[test]
fn a_comment_goes_after_the_label_and_toggles_back() {
    let toggled = |dialect, text: &str| {
        let all = tinybasic_core::syntax::TextRange::up_to(TextSize::of(text));
        let edits = Analysis::new(text, dialect).toggle_comments(&[all]);
        edits.map_or_else(|it| it.to_string(), |edits| apply_edits(text, &edits))
    };
    for (dialect, plain, commented) in [
        (Toy, "0040 RANDOMIZE", "0040 REM RANDOMIZE"),
        (
            Toy,
            "#!x\n1;A\n\n2 REM WHY\n3 REM\n4 OOPS",
            "#!x\n1REM ;A\n\n2 REM REM WHY\n3 REM\n4 REM OOPS",
        ),
        (Pittman, "1 0 PR 1\r\n20\r\n", "1 0 REM PR 1\r\n20\r\n"),
        (Walker, "   END\n 5 REMARK", "   REM END\n 5 REM REMARK"),
    ] {
        assert_eq!(toggled(dialect, plain), commented);
        assert_eq!(toggled(dialect, commented), plain);
    }
    assert_eq!(toggled(Tbx, "10 END"), "tbx has no comments");
}
