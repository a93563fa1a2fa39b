//! An error names its cause, and what to write instead.

use tinybasic_core::{
    Budget, Dialect,
    Dialect::*,
    Interpreter, MemoryIo, Outcome, Vm,
    analysis::{Analysis, Code, apply_edits},
};

fn messages(dialect: Dialect, text: &str, code: Code) -> Vec<String> {
    let found = Analysis::new(text, dialect).diagnostics();
    found.into_iter().filter(|it| it.code == code).map(|it| it.message).collect()
}

#[test]
fn the_constructs_of_other_basics_are_named_where_they_are_lacking() {
    for (line, cause) in [
        ("LET A=1:LET B=2", "`:` separates statements"),
        ("INPUT \"AGE\",A", "takes no prompt"),
        ("' why", "`'` starts a comment"),
        ("LET A=1 ' why", "`'` starts a comment"),
        ("// why", "`//` starts a comment"),
        ("LET A=1 // why", "`//` starts a comment"),
        ("? 1", "`?` stands for PRINT"),
        ("P.1", "`P.` is short for PRINT"),
        ("IF A=1 gos.10", "`gos.` is short for GOSUB"),
        ("LET @(1)=2", "`@()` is the array"),
        ("IF A#1 THEN 10", "write `<>`"),
        ("IF A=>1 THEN 10", "write `>=`"),
        ("ELSE END", "there is no ELSE"),
        ("LET A=B%2", "write A-A/B*B"),
        ("A%=1", "`%` marks a whole number"),
        ("LET A=1.5", "this is a decimal"),
        ("LET A=.5", "this is a decimal"),
        ("LET SCORE=1", "SCORE is a long name"),
        ("PRICE=1", "PRICE is a long name"),
        ("LET A=B1+1", "B1 is a long name"),
        ("LET N$=\"ADA\"", "N$ is a string variable"),
        ("LET A=1\u{1a}", "Ctrl-Z"),
        ("\u{1b}[1;32mEND", "colour code"),
    ] {
        for dialect in [Toy, Walker, Pittman, Tbx, Allison] {
            let found = messages(dialect, &format!("10 {line}\n20 END"), Code::SyntaxError);
            assert!(found[0].contains(cause), "{dialect}, {line}: {found:?}");
        }
    }
}

#[test]
fn a_construct_names_the_dialects_that_have_it() {
    for (dialect, line, cause) in [
        (Toy, "A=1:B=2", "`:` separates statements in level1, nibl, minol, tasty and m68k;"),
        (Toy, "@(1)=2", "`@()` is the array of paloalto, tasty and m68k;"),
        (Pittman, "IF A#1 END", "`#` is a comparison in paloalto, minol and tasty; write `<>`"),
        (Pittman, "P.1", "`P.` is short for PRINT in paloalto, level1, tasty and m68k;"),
        (PaloAlto, "IF A<>1 STOP", "nibl and m68k; write `#`"),
        (PaloAlto, "A=1:B=2", "write `;`"),
        (PaloAlto, "END", "paloalto has no END; write STOP"),
        (PaloAlto, "IF A THEN 10", "paloalto has no THEN"),
        (PaloAlto, "GOTO 10;A=1", "GOTO must end its line"),
        (PaloAlto, "PRINT \"A\";B", "write `,` between items"),
        (PaloAlto, "A(1)=2", "which is written @(i)"),
        (PaloAlto, "A=40000", "this number is above 32767"),
        (Dialect::Tasty, "PRINT:A=1", "a PRINT with no items takes `;`"),
        (Nibl, "IF A#1 END", "write `<>`"),
        (Nibl, "PR 1;2", "write `,` between items"),
        (Nibl, "P.1", "write PRINT"),
        (Minol, "IF A>1;END", "=, # or <: minol has no `>`"),
        (Minol, "IF A=1 THEN END", "minol spells THEN as `;`"),
        (Minol, "REM WHY", "minol spells REM as `\"`"),
        (Minol, "\"WHY:PR 1", "close the remark"),
    ] {
        let found = messages(dialect, &format!("10 {line}"), Code::SyntaxError);
        assert!(found[0].contains(cause), "{dialect}, {line}: {found:?}");
    }
}

#[test]
fn a_line_with_no_label_may_have_a_better_cause() {
    for (line, cause) in [("\u{1a}", "Ctrl-Z"), ("\u{1b}[0m15 END", "colour"), ("// why", "REM")] {
        let found = messages(Toy, &format!("10 END\n{line}\n20 END"), Code::MissingLabel);
        assert!(found[0].contains(cause), "{line}: {found:?}");
    }
}

#[test]
fn simple_cures_are_quick_fixes() {
    for (dialect, before, after) in [
        (Toy, "10 ?1", "10 PRINT 1"),
        (Tbx, "10 P.1", "10 PR 1"),
        (Tbx, "10 PR 1:PR 2", "10 PR 1$PR 2"),
        (Toy, "10 IF 1#2 THEN 10", "10 IF 1<>2 THEN 10"),
        (Toy, "10 IF 1=2 THEN GOTO 10", "10 IF 1=2 THEN 10"),
        (Toy, "10 IF 1=2 GOTO 10", "10 IF 1=2 THEN 10"),
        (Walker, "END 'why", "END REM why"),
        (Walker, "END\u{1b}[0m", "END"),
    ] {
        let analysis = Analysis::new(before, dialect);
        let fixes = analysis.fixes(&analysis.diagnostics()[0]);
        assert_eq!(apply_edits(before, &fixes[0].edits), after);
    }
}

#[test]
fn only_a_dialect_that_takes_the_whole_program_is_suggested() {
    let jump = "20 IF I=2 THEN GOTO 40\n40 END";
    let advice =
        "expected a plain line number: IF jumps with THEN and a line number alone; write THEN 40";
    assert_eq!(messages(Toy, &format!("10 DIM A(3)\n{jump}"), Code::SyntaxError), [advice]);
    assert_eq!(
        messages(Toy, &format!("300 REM\n{jump}"), Code::SyntaxError),
        [format!(
            "{advice}; the program is valid in walker, pittman, level1 and nibl, but not in toy"
        )]
    );
}

#[test]
fn a_jump_that_counts_lines_wants_implied_labels() {
    let text = "LET A=1\nPRINT A\nGOTO 2";
    assert!(messages(Walker, text, Code::MissingTarget)[0].contains("-n implied"));
    assert!(!messages(Walker, "PRINT 1\nGOTO 20", Code::MissingTarget)[0].contains("implied"));

    let mut vm = Vm::new(Walker);
    vm.load(text).unwrap();
    let outcome = vm.run(&mut MemoryIo::new(), Budget::UNLIMITED).unwrap();
    assert!(matches!(outcome, Outcome::Fault(it) if it.to_string().contains("-n implied")));
}

#[test]
fn a_limit_that_recedes_is_an_endless_loop_in_toy() {
    for (dialect, limit, count) in [
        (Toy, "N+1", 1),
        (Toy, "N", 1),
        (Toy, "K+2*N-1", 1),
        (Toy, "10-N", 0),
        (Toy, "N/2+9", 0),
        (Toy, "A(N)", 0),
        (Toy, "K+1", 0),
        (Tbx, "N+1", 0),
    ] {
        let found = messages(dialect, &format!("10 FOR N=1 TO {limit}"), Code::EndlessLoop);
        assert_eq!(found.len(), count, "{dialect}, {limit}");
    }
}

#[test]
fn a_backslash_that_walker_drops_is_reported() {
    let found = |dialect, text| messages(dialect, text, Code::UnknownEscape);
    assert_eq!(
        found(Walker, r#"PRINT "\\ \n""#),
        [r"`\n` prints just `n`: for a new line, use another PRINT"]
    );
    assert_eq!(found(Walker, r#"PRINT "\\n \"" REM \n"#), [""; 0]);
    assert_eq!(found(Toy, r#"10 PRINT "\n""#), [""; 0]);
}

#[test]
fn a_missing_feature_leads_the_message_and_is_marked() {
    for (dialect, line, marked, start) in [
        (Toy, "IF 1<2 THEN PRINT 1 ELSE PRINT 2", "ELSE", "there is no ELSE;"),
        (Toy, "WHILE A<3", "WHILE", "there is no WHILE;"),
        (Toy, "wend", "wend", "there is no WEND;"),
        (Pittman, "END IF", "END IF", "there is no END IF;"),
        (Level1, "IF A=1 OR B=2 THEN 10", "OR", "there is no OR;"),
        (Walker, "LET A=1:PRINT \"ELSE\",SQR(A)", "SQR", "there is no function SQR,"),
    ] {
        let text = format!("10 {line}");
        let analysis = Analysis::new(&text, dialect);
        let found =
            analysis.diagnostics().into_iter().find(|it| it.code == Code::SyntaxError).unwrap();
        assert!(found.message.starts_with(start), "{found:?}");
        assert_eq!(&text[found.range], marked);
        assert_eq!(analysis.fixes(&found), []);
    }
}

#[test]
fn the_dialects_own_message_still_shows_where_it_stopped() {
    let mut vm = Vm::new(PaloAlto);
    vm.load("10 IF 1 THEN 10 ELSE 20").unwrap();
    let outcome = vm.run(&mut MemoryIo::new(), Budget::UNLIMITED).unwrap();
    let Outcome::Fault(fault) = outcome else { panic!("{outcome:?}") };
    assert_eq!(fault.message(), "WHAT?\n  10 IF 1 T?HEN 10 ELSE 20");
    assert_eq!(fault.location().unwrap().span, 16..20);
}

#[test]
fn a_dialect_that_would_misread_the_line_is_not_suggested() {
    let found = messages(Toy, "10 PRINT 3.14", Code::SyntaxError);
    assert!(found[0].ends_with("the program is valid in level1, but not in toy"), "{found:?}");
}
