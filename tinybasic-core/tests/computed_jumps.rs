//! What is known of computed jumps, and what the tools do with it.

use tinybasic_core::{
    Dialect::{self, *},
    LabelMode, Language, Options, Variable,
    analysis::{Analysis, Code, Renumbering, apply_edits},
    syntax::TextSize,
};

/// `|` stands for a line end.
fn analysed(language: impl Into<Language>, text: &str) -> Analysis {
    Analysis::new(&text.replace('|', "\n"), language)
}

fn last_set(language: impl Into<Language>, text: &str) -> String {
    analysed(language, text).computed_jumps().last().unwrap().to_string()
}

/// The new text, or the refusal, and then any notes.
fn renumbered(language: impl Into<Language>, text: &str, change: fn(&mut Renumbering)) -> String {
    let (analysis, mut request) = (analysed(language, text), Renumbering::default());
    change(&mut request);
    match analysis.renumber(&request) {
        Ok(done) => {
            let text = apply_edits(analysis.parse().text(), &done.edits).replace('\n', "|");
            done.notes.iter().fold(text, |text, note| text + " / " + &note.message)
        }
        Err(refusal) => refusal.to_string(),
    }
}

fn codes(dialect: Dialect, text: &str) -> Vec<Code> {
    let codes = analysed(dialect, text).diagnostics().into_iter().map(|it| it.code);
    // `RND(2)` is the shortest way to write a value that may be either of two.
    codes.filter(|&it| it != Code::RandomPattern).collect()
}

#[test]
fn the_ways_in_which_programs_compute_a_target() {
    for (dialect, text, expected) in [
        (Pittman, "1 INPUT Z|2 GOTO Z*100", "0 to 32700 in steps of 100"),
        (Pittman, "1 M=USR(276,9)|2 GOSUB 400+M+M", "400 to 910 in steps of 2"),
        (Pittman, "1 P=RND(30)|2 GOTO 300+10*((P+7)/10)", "300, 310, 320 or 330"),
        (Pittman, "1 F=RND(2)+4|2 L=RND(2)|3 GOTO (F+L)*200-600", "200, 400 or 600"),
        (Pittman, "1 W=RND(3)|2 GOTO 8000-W*70", "7860, 7930 or 8000"),
        (Pittman, "1 INPUT I|2 GOTO (I-I/4*4)*100+700", "400 to 1000 in steps of 100"),
        (Pittman, "1 N=USR(276,9)|2 M=N/16|3 N=N-M*16|4 GOTO 400+N+N", "400 to 430 in steps of 2"),
        (Pittman, "1 INPUT L|2 IF L>0 IF L<15 THEN GOTO L*200", "200 to 2800 in steps of 200"),
        (Walker, "1 LET I=I+1|2 IF I<50 THEN GOTO 1|3 GOTO I*10", "500"),
        (Tbx, "1 FOR I=1 TO 3|2 GOSUB 40000+I|3 NXT I$END|40001 RET", "40001, 40002 or 40003"),
        (PaloAlto, "1 IN.L|2 IF (L>0)*(L<4) G.L*100", "100, 200 or 300"),
        (PaloAlto, "1 F.I=9TO1S.-4;F.J=1TO2;N.J;GOS.I+10;N.I;S.|19 R.", "11, 15 or 19"),
        (Nibl, "1 DO:I=I+1:UNTIL I>2|2 GOTO MOD(@9,I)+10", "10, 11 or 12"),
        (Minol, "1 IN A|2 IF A<2;GOTO A*5+100", "100 or 105"),
    ] {
        assert_eq!(last_set(dialect, text), expected, "{text}");
    }
}

#[test]
fn a_subroutine_changes_only_what_it_sets() {
    let text =
        |body| format!("1 INPUT W|2 GOSUB 9|3 W=3000|4 GOSUB 9|5 GOSUB W|9 {body}|10 RETURN");
    assert_eq!(last_set(Pittman, &text("X=W")), "3000");
    assert_eq!(last_set(Pittman, &text("W=40")), "40");
}

#[test]
fn pokes_and_hosts_can_set_a_variable() {
    let anything = "0 to 32767";
    assert_eq!(last_set(Pittman, "1 A=5|2 X=USR(280,131,7)|3 GOTO A"), anything);
    assert_eq!(last_set(Pittman, "1 A=5|2 X=USR(280,133,7)|3 GOTO A"), "5");
    assert_eq!(last_set(Nibl, "1 A=5:LINK 9:GOTO A"), anything);
    assert_eq!(last_set(Pittman, "1 GOTO A"), anything);
    let mut language = Language::new(Pittman);
    language.declare_variable(Variable::A);
    assert_eq!(last_set(language, "1 A=5|2 GOTO A"), anything);

    let trusting = "1 INPUT P|2 A=4|3 X=USR(280,P,7)|4 GOTO A";
    assert!(
        renumbered(Pittman, trusting, |_| {})
            .ends_with("such as the one in line 3, spare the variables")
    );
    assert!(!renumbered(Pittman, &trusting.replace(",P,", ",9,"), |_| {}).contains("spare"));
}

#[test]
fn lines_are_spread_around_those_that_stay() {
    let text = "1 GOTO 20+RND(3)*10|2 END|3 END|20 END|21 END|22 END|23 END|30 GOTO 2|99 END";
    assert_eq!(
        renumbered(Pittman, text, |_| {}),
        "10 GOTO 20+RND(3)*10|12 END|14 END|20 END|22 END|24 END|26 END|30 GOTO 12|50 END \
         / lines 20 and 30 keep their numbers, since the target 20+RND(3)*10 in line 1 can be 20, 30 or 40"
    );
    assert!(
        renumbered(Pittman, text, |it| it.start = 18)
            .contains("no room for 3 lines between 18 and line 20")
    );
    assert!(
        renumbered(Pittman, "5 GOTO 5+RND(2)|6 END", |_| {})
            .ends_with("that leaves nothing to change")
    );
}

#[test]
fn no_line_comes_between_a_label_and_the_line_that_it_rounds_up_to() {
    let implied = Options::new(Walker).with_label_mode(LabelMode::Implied);
    let done = renumbered(implied, "1 LET A=15|2 GOTO A|3 END|40 END|41 END", |_| {});
    assert!(done.starts_with("10 LET A=15|11 GOTO A|12 END|40 END|50 END"), "{done}");
    let listed = renumbered(Pittman, "1 A=15|2 LIST A|3 END|40 REM HI|41 END", |_| {});
    assert!(listed.starts_with("10 A=15|11 LIST A|12 END|40 REM HI|50 END"), "{listed}");
}

#[test]
fn keep_stands_in_for_what_is_not_known_and_adds_to_what_is() {
    let text = "1 INPUT A|2 GOSUB A|3 GOTO 50+RND(1)|50 END|400 RETURN|401 RETURN|999 END";
    assert!(renumbered(Pittman, text, |_| {}).contains("could go anywhere; if you know"));
    let kept = renumbered(Pittman, text, |it| it.keep = vec![400..=430]);
    assert!(
        kept.starts_with(
            "10 INPUT A|20 GOSUB A|30 GOTO 50+RND(1)|50 END|400 RETURN|401 RETURN|440 END"
        ),
        "{kept}"
    );
    assert_eq!(renumbered(Pittman, text, |it| it.keep = vec![7..=7]), "there is no line 7 to keep");
    assert!(
        renumbered(Toy, "1 END|7 END|8 END", |it| it.keep = vec![7..=7])
            .starts_with("3 END|7 END|10 END")
    );
}

#[test]
fn a_miss_is_told_only_if_some_run_surely_has_it() {
    for (dialect, text) in [
        (Pittman, "1 GOTO RND(3)*10+100|100 END|110 END"),
        (Pittman, "1 W=3000|2 GOTO W"),
        (Pittman, "1 INPUT N|2 IF N<1 GOTO 1|3 IF N>2 GOTO 1|4 GOTO N*100|100 END"),
        (PaloAlto, "1 F.I=1TO2;GOS.I*100;N.I;S.|100 R."),
    ] {
        assert!(codes(dialect, text).contains(&Code::ComputedMiss), "{text}");
    }
    for (dialect, text) in [
        (Pittman, "1 INPUT N|2 GOTO N*100|100 END"),
        (Pittman, "1 GOTO 100+USR(276,9)/128|100 END"),
        (Pittman, "1 I=RND(3)|2 IF I=1 GOTO 1|3 GOTO 100+I|100 END|102 END"),
        (Pittman, "1 I=RND(3)|2 J=I|3 IF J=1 GOTO 1|4 GOTO 100+I|100 END|102 END"),
        (Pittman, "1 I=RND(2)|2 J=1-I|3 GOTO 100+I+J|101 END"),
        (Pittman, "1 W=0|2 IF RND(2)=0 GOTO 5|3 W=9|4 F=1|5 IF F=1 GOTO W|9 END"),
        (Tbx, "1 DIM A(1)$LET W=0|2 IF A(1)>0 GOTO W|3 LET W=9$LET A(1)=1$GOTO 2|9 END"),
    ] {
        assert_eq!(codes(dialect, text), [], "{text}");
    }
}

#[test]
fn reachability_sees_through_a_computed_jump() {
    assert_eq!(
        codes(Pittman, "1 GOTO 10+RND(2)*10|10 END|15 PRINT|20 END"),
        [Code::UnreachableLine]
    );
    assert_eq!(codes(Pittman, "1 GOSUB 10+RND(2)|10 PRINT|11 RETURN"), [Code::ReturnWithoutGosub]);
    // Only a value that no run may have leads to the RETURN, or to the prose.
    assert_eq!(
        codes(Pittman, "1 INPUT A|2 GOSUB 20|3 GOTO A*10|10 END|20 RETURN|30 JUST PROSE"),
        [Code::UnreachedText]
    );
}

#[test]
fn the_editor_follows_a_computed_jump_both_ways() {
    let analysis = analysed(Pittman, "1 GOSUB 10+RND(3)*10|2 END|10 RETURN|30 RETURN");
    let text = analysis.parse().text();
    let at = |part| TextSize::new(text.find(part).unwrap() as u32);
    for part in ["GOSUB", "RND"] {
        assert_eq!(
            analysis.definitions(at(part)).iter().map(|&it| &text[it]).collect::<Vec<_>>(),
            ["10", "30"]
        );
        assert!(
            analysis
                .hover(at(part))
                .unwrap()
                .note
                .ends_with("can be 10, 20 or 30. That reaches lines 10 and 30.")
        );
    }
    assert_eq!(
        analysis.occurrences(at("30")).iter().map(|it| &text[it.range]).collect::<Vec<_>>(),
        ["10+RND(3)*10", "30"]
    );
    assert!(analysis.rename(at("30"), "31").is_err() && analysis.rename(at("2 END"), "5").is_ok());
    let other = analysed(Pittman, "1 GOTO 10+RND(2)*10|10 END|15 END");
    assert!(other.rename(28.into(), "20").unwrap_err().to_string().contains("can reach line 20"));
}

#[test]
fn a_long_program_is_still_followed_and_a_tangled_one_is_given_up() {
    let line = |label| {
        if label % 10 == 0 {
            format!("{label} GOTO W|")
        } else {
            format!("{label} W={}|", label + 2)
        }
    };
    assert_eq!(last_set(Pittman, &(1..=9995).map(line).collect::<String>()), "9991");
    let tangle: String = (2..9000).map(|it| format!("{it} IF A>{it} W=W+1|")).collect();
    assert_eq!(
        last_set(Pittman, &format!("1 INPUT A|{tangle}9000 GOTO A|9001 GOTO W*2")),
        "0 to 32766 in steps of 2"
    );
}
