//! The shape of trees, and the choice of dialect.

use expect_test::{Expect, expect};
use tinybasic_core::{
    Dialect::{self, *},
    detect,
    syntax::{SyntaxNode, parse},
};

fn check(dialect: Dialect, text: &str, expected: Expect) {
    fn show(node: &SyntaxNode) -> String {
        let parts = node
            .children_with_tokens()
            .map(|it| it.as_node().map_or(format!("{:?}", it.to_string()), show));
        format!(
            "{:?}({})",
            node.kind(),
            parts.filter(|it| it != "\" \"").collect::<Vec<_>>().join(" ")
        )
    }
    let parse = parse(text, dialect);
    let errors = parse.errors().map(|error| format!("{:?}: {error}\n", error.range()));
    expected.assert_eq(
        &parse.syntax().children().map(|line| show(&line) + "\n").chain(errors).collect::<String>(),
    );
}

#[test]
fn keywords_touch_variables() {
    check(
        Toy,
        "1FORT=STOTSTEP-P^2",
        expect![[r#"
        Line(Label("1") ForStmt("FOR" VariableRef("T") "=" VariableRef("S") "TO" VariableRef("T") "STEP" PrefixExpr("-" BinaryExpr(VariableRef("P") "^" Literal("2")))))
    "#]],
    );
}

#[test]
fn blanks_split_pittmans_tokens() {
    check(
        Pittman,
        "1 0 I F A< =1 PRI",
        expect![[r#"
        Line(Label("1 0") IfStmt("I F" Condition(VariableRef("A") "< =" Literal("1")) PrintStmt("PR" VariableRef("I"))))
    "#]],
    );
}

#[test]
fn a_mistake_costs_only_its_line() {
    check(
        Walker,
        "LET A=(1 REM x\r\nEND REM y",
        expect![[r#"
        Line(LetStmt("LET" VariableRef("A") "=" ParenExpr("(" Literal("1") Error("REM x"))) "\r\n")
        Line(KeywordStmt("END") RemStmt("REM" " y"))
        9..12: expected `)`
    "#]],
    );
}

#[test]
fn detection() {
    for (text, dialect, rivals) in [
        ("", Toy, &[][..]),
        ("10 PRINT \"HI\"\n20 END", Toy, &[]),
        ("10 PRINT \"A\";1\n20 END", Toy, &[Pittman]),
        ("0010 INPUT A", Toy, &[]),
        ("10 INPUT A", Toy, &[Walker, Pittman, Allison]),
        ("20 END\n10 PRINT 1", Toy, &[Walker]),
        ("PRINT 1,2", Walker, &[]),
        ("10 IF A=1 THEN GOTO 10\n20 PRINT 1,2", Walker, &[Pittman, Allison]),
        ("10 PR \"A\"\n20 END", Pittman, &[]),
        ("00010 PR 1;2", Tbx, &[]),
        ("40000 END", Tbx, &[]),
        ("10 PRINT 'A'", Allison, &[]),
        ("10 GOTO 30\n20 SOME PROSE\n30 END", Pittman, &[Toy, Walker]),
        ("10 PRNT 1\n20 END", Toy, &[]),
        ("#!/usr/bin/env tinybasic\n10 FOR I=1 TO 2\n20 NEXT I\nRUN\n\u{1a}", Toy, &[]),
    ] {
        let detection = detect(text);
        assert_eq!((detection.dialect, &detection.rivals[..]), (dialect, rivals), "{text}");
    }
}
