//! Faults that a program's text does not show at a glance. `|` separates lines.

use tinybasic_core::{
    Dialect::*,
    Language,
    analysis::{Analysis, Code, Severity, apply_edits},
};

/// The severity of each finding with this code, and the text that the finding marks.
fn found(language: impl Into<Language>, text: &str, code: Code) -> Vec<(Severity, String)> {
    let text = text.replace('|', "\n");
    let all = Analysis::new(&text, language).diagnostics();
    all.iter().filter(|it| it.code == code).map(|it| (it.severity, text[it.range].into())).collect()
}

fn marked(language: impl Into<Language>, text: &str, code: Code) -> Vec<String> {
    found(language, text, code).into_iter().map(|it| it.1).collect()
}

#[test]
fn a_faulty_line_that_a_jump_may_reach_is_not_harmless() {
    for (start, severity) in [
        ("10 GOSUB 100+RND(2)*10", Severity::Error),
        ("10 GOSB 110", Severity::Error),
        ("10 IF A=0 THEN 110", Severity::Error),
        ("10 GOSUB 109", Severity::Warning),
        ("10 INPUT A|20 GOSUB A", Severity::Warning),
    ] {
        let text = format!("{start}|30 END|100 RETURN|110 PRINT \"HI|120 RETURN");
        let last = found(Pittman, &text, Code::SyntaxError).pop();
        assert_eq!(last, Some((severity, "\"HI".into())), "{start}");
    }
    let typo = "10 INPUT N|20 GOSUB N*100|30 END|100 RETURN|200 PIRNT 2|210 RETURN";
    assert_eq!(found(Pittman, typo, Code::SyntaxError), [(Severity::Warning, "PIRNT".into())]);
    let prose = "10 GOSUB 100+RND(2)*20|30 END|100 RETURN|110 PRINT THIS PAGE|120 RETURN";
    assert_eq!(found(Pittman, prose, Code::SyntaxError), []);
    let peeks = "10 A=USR(276,0)|20 END|30 PRINT ONE DIGIT|40 RETURN";
    assert_eq!(found(Pittman, peeks, Code::SyntaxError), []);
    let not_a_jump = "10 POKE 30|20 END|30 SOME PROSE";
    assert_eq!(marked(Pittman, not_a_jump, Code::SyntaxError), ["POKE"]);
}

#[test]
fn a_counter_that_two_loops_share() {
    let caller = "10 FOR V=1 TO 5|20 GOSUB 50|30 NEXT V|40 END";
    for (dialect, text, expected) in [
        (Toy, format!("{caller}|50 FOR V=1 TO 2|70 NEXT V|80 RETURN"), &["50"][..]),
        (Nibl, format!("{caller}|50 GOSUB 60:RETURN|60 FOR V=1 TO 2:NEXT V:RETURN"), &["50"]),
        (Level1, "10 FOR V=1 TO 5:FOR V=1 TO 2:NEXT V:NEXT V".into(), &["FOR V=1 TO 2"]),
        (Toy, format!("{caller}|50 V=1|60 V=V+1|70 IF V<9 THEN 60|80 RETURN"), &["50"]),
        (Toy, format!("{caller}|50 INPUT V|80 RETURN"), &["50"]),
        // The subroutine ends the loop, or skips a pass, on purpose.
        (Toy, format!("{caller}|50 V=99|80 RETURN"), &[]),
        (Toy, format!("{caller}|50 V=V+1|80 RETURN"), &[]),
        // The subroutine has its own counter, restores the caller's, or starts the program again.
        (Toy, format!("{caller}|50 FOR W=1 TO 2|70 NEXT W|80 RETURN"), &[]),
        (Toy, format!("{caller}|50 T=V|55 FOR V=1 TO 2|70 NEXT V|75 V=T|80 RETURN"), &[]),
        (Toy, format!("{caller}|50 IF V=9 THEN 10|80 RETURN|90 FOR V=1 TO 2|95 NEXT V"), &[]),
        // The caller's loop is over, or is left.
        (Level1, "10 FOR V=1 TO 5:NEXT V:GOSUB 50:END|50 FOR V=1 TO 2:NEXT V:RETURN".into(), &[]),
        (
            Level1,
            "10 FOR V=1 TO 5:IF V=2 GOSUB 50:END|20 NEXT V:END|50 FOR V=1 TO 2:NEXT V:RETURN"
                .into(),
            &[],
        ),
    ] {
        assert_eq!(marked(dialect, &text, Code::SharedCounter), expected, "{text}");
    }
}

#[test]
fn random_numbers_that_alternate() {
    let text = "10 PRINT RND(2),RND(3),RND(100)/50|20 END";
    assert_eq!(found(Pittman, text, Code::RandomPattern), [(Severity::Hint, "RND(2)".into())]);
    assert_eq!(found(Pittman, "10 PRINT RND(2)", Code::RandomPattern)[0].0, Severity::Warning);
    assert_eq!(marked(Toy, text, Code::RandomPattern), [""; 0]);
}

#[test]
fn a_handler_that_does_not_return() {
    let mut language = Language::new(Toy);
    [100, 200, 300].into_iter().for_each(|it| language.declare_subroutine(it));
    let text = "10 END|100 PRINT 1|200 PRINT 2|210 RETURN|300 PRINT 3";
    assert_eq!(marked(&language, text, Code::MissingReturn), ["100 PRINT 1", "300 PRINT 3"]);
    let text = "10 END|100 GOTO 200|200 GOSUB 300|210 RETURN|300 RETURN";
    assert_eq!(marked(&language, text, Code::MissingReturn), [""; 0]);
}

#[test]
fn what_the_toy_computer_cannot_take() {
    let text = "10 PRINT \"A~B\"|20 REM C\\D|30 PRINT \"\u{e9}\"|40 PRINT \"[@^_]\"";
    assert_eq!(marked(Toy, text, Code::UntypableCharacter), ["~", "\\", "\u{e9}"]);
    let arrays = |count| {
        let lines = (1..=count).zip('A'..).map(|(label, name)| format!("{label} DIM {name}(126)|"));
        marked(Toy, &lines.collect::<String>(), Code::ProgramTooLarge)
    };
    assert_eq!((arrays(12), arrays(16)), (vec![], vec!["M(126)".to_owned()]));
}

#[test]
fn a_slip_gets_a_fix_for_each_reading() {
    for (dialect, line, expected) in [
        (Tasty, "PRINT \"HIT\";A=5", &["PRINT \"HIT\",A=5", "PRINT \"HIT\":A=5"][..]),
        (Tasty, "PRINT \"HIT\";A", &["PRINT \"HIT\",A"]),
        (Toy, "A=(B+C*D", &["A=(B+C*D)", "A=(B+C)*D"]),
        (Toy, "A=RND(6+1", &["A=RND(6+1)", "A=RND(6)+1"]),
        (Toy, "PRINT \"X IS ;X", &["PRINT \"X IS ;X\"", "PRINT \"X IS \";X"]),
        (Toy, "PRINT I AM HERE\"", &["PRINT \"I AM HERE\""]),
        (Toy, "PRINT A;SOMETHING ELSE\"", &["PRINT A;\"SOMETHING ELSE\""]),
        (Toy, "GO TO 10", &["GOTO 10"]),
        (Pittman, "PR\"HI", &["PR\"HI\""]),
    ] {
        let text = format!("10 {line}");
        let analysis = Analysis::new(&text, dialect);
        let error =
            analysis.diagnostics().into_iter().find(|it| it.code == Code::SyntaxError).unwrap();
        let fixed: Vec<_> = analysis
            .fixes(&error)
            .iter()
            .map(|it| apply_edits(&text, &it.edits)[3..].to_owned())
            .collect();
        assert_eq!(fixed, expected, "{line}");
        assert!(!error.message.contains("spells"), "{error:?}");
    }
}
