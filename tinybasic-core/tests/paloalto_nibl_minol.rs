//! Palo Alto, NIBL and MINOL, as hosts and tools see them.

#![expect(deprecated, reason = "the released names must keep working")]

use tinybasic_core::{
    Budget,
    Dialect::{self, *},
    FaultKind, Interpreter, MemoryIo, Outcome, Variable, Vm, WordError,
    analysis::{Access, Analysis, Code, Renumbering, apply_edits},
    detect,
    syntax::{canonical_statements, parse},
};

fn loaded(dialect: Dialect, source: &str) -> Vm {
    let mut vm = Vm::new(dialect);
    vm.load(source).unwrap();
    vm
}

fn codes(dialect: Dialect, source: &str) -> Vec<Code> {
    Analysis::new(source, dialect).diagnostics().iter().map(|it| it.code).collect()
}

#[test]
fn a_budget_holds_a_loop_within_one_line() {
    for (dialect, source) in [
        (PaloAlto, "10 FOR I=1 TO 2 STEP 0;NEXT I"),
        (PaloAlto, "10 FOR @(1)=1 TO 2 STEP 0;NEXT @(1)"),
        (Nibl, "10 DO:UNTIL 0"),
        (Nibl, "10 A=1:PAGE=1"),
        (Minol, "10 IF A=1;END:GOTO A"),
    ] {
        let mut vm = loaded(dialect, source);
        for steps in [1, 1, 5000] {
            assert_eq!(
                vm.run(&mut MemoryIo::new(), Budget::steps(steps)).unwrap(),
                Outcome::BudgetSpent
            );
            assert_eq!(vm.current_line(), Some(10), "{source}");
        }
    }
}

#[test]
fn link_and_call_reach_the_host() {
    for (dialect, call) in [(Nibl, "LINK #102"), (Minol, "CALL (1,2)")] {
        let (mut vm, mut io) = (loaded(dialect, &format!("10 A=7:{call}:PR B")), MemoryIo::new());
        let Outcome::Fault(fault) = vm.run(&mut io, Budget::UNLIMITED).unwrap() else { panic!() };
        assert_eq!(fault.to_string(), "the host has defined no routine at address 258");

        vm.define_routine(258, |call| {
            call.set_variable(Variable::B, call.variable(Variable::A) * 2);
            if call.waited() == 0 { Err(WordError::NotYet) } else { Ok(()) }
        });
        vm.restart();
        assert_eq!(vm.run(&mut io, Budget::UNLIMITED).unwrap(), Outcome::Waiting);
        vm.run_to_end(&mut io).unwrap();
        assert_eq!(io.output(), " 14 \n");
    }
}

#[test]
fn a_host_reaches_the_cells_and_gives_minol_only_bytes() {
    let (mut vm, mut io) = (loaded(PaloAlto, "10 @(2)=@(1)+1"), MemoryIo::new());
    vm.set_element(Variable::A, &[1], 41).unwrap();
    vm.run_to_end(&mut io).unwrap();
    assert_eq!(vm.element(Variable::A, &[2]), Ok(42));
    assert_eq!(vm.element(Variable::A, &[16380]).unwrap_err().kind(), FaultKind::OutOfMemory);

    let mut vm = loaded(Minol, "10 IF A=(3,4);PR A");
    vm.set_variable(Variable::A, 300);
    vm.set_element(Variable::A, &[3, 4], -212).unwrap();
    vm.run_to_end(&mut io).unwrap();
    assert_eq!(io.output(), " 44 \n");
}

#[test]
fn a_later_dialect_takes_only_what_no_earlier_one_could_run() {
    for (source, dialect) in [
        ("10 F.I=1TO9;P.I;N.I", PaloAlto),
        ("10 INPUT \"N\"N\n20 PRINT N#1\n30 A=1;B=2\n40 END", PaloAlto),
        ("10 DO:A=A+1:UNTIL A=3", Nibl),
        ("10 GOSUB 30\n20 END\n30 PR 1:PR 2\n40 RETURN", Nibl),
        ("10 A=1:IF A<2;PR \"X\"", Minol),
        // Each of these has a fault that a run need not meet.
        ("10 PR 1\n20 END\n30 A=1:B=2", Pittman),
        ("10 INPUT A\n20 IF A=1 END\n30 PR A:PR A\n40 END", Pittman),
        ("10 PR 1\n20 GOTO 10\n30 A=1:B=2", Pittman),
        ("10 PRINT 1,2", Toy),
    ] {
        assert_eq!(detect(source).dialect, dialect, "{source}");
    }
    assert_eq!(detect("10 A=1:PR A+1*2").rivals, [Minol]);
}

#[test]
fn the_habits_of_real_programs_raise_no_warning() {
    for (dialect, source) in [
        (
            PaloAlto,
            "10 Y=30,N=40;F.I=1TO9;IN.\"MORE\"A;IFA=0N.I\n20 IFI>5N.I;G.A\n30 GOS.50;N.I\n\
             40 P.\"BYE;S.\n45 S.\n50 F.J=1TO3;IF@(J)R.\n60 N.J;R.",
        ),
        (
            Nibl,
            "0 A=TOP:$A=\"X\":B=#FFFF\n5 DO:GOSUB 9:UNTIL @A AND B:END\n9 IF A PR $A;\n10 RETURN",
        ),
        (
            Minol,
            "10 \"COUNT\n20 A=0-1:IF A=1;GOTO 40:IF A#1;GOTO 30\n30 (1,A)=!:GOTO 40\n40 IF A<9;GOTO 0",
        ),
    ] {
        assert_eq!(codes(dialect, source), [], "{source}");
    }
}

#[test]
fn their_mistakes_are_found() {
    use Code::*;
    for (dialect, source, expected) in [
        (PaloAlto, "10 @(-1)=RND(0)", &[BadSubscript, BadArgument][..]),
        (PaloAlto, "10 A=(-16384)*2;N.@(1)", &[ConstantOverflow, NextWithoutFor]),
        (
            PaloAlto,
            "10 F.I=1TO2;R.\n20 P.1",
            &[ForWithoutNext, ReturnWithoutGosub, UnreachableLine],
        ),
        (Nibl, "10 DO:A=MOD(1,0)", &[ForWithoutNext, DivisionByZero]),
        (Nibl, "10 UNTIL Q:GOTO 0", &[NextWithoutFor, UnsetVariable, MissingTarget]),
        (Nibl, "10 END:PROSE", &[UnreachedText]),
        (Minol, "10 A=300:IF A=1;END:GOTO 30\n20 PR\n30 END", &[ConstantWraps, UnreachableLine]),
        (Minol, "10 IN A:IF A=1;B=:IF A=2;B=", &[SyntaxError, SyntaxError]),
    ] {
        assert_eq!(codes(dialect, source), expected, "{source}");
    }
}

#[test]
fn lines_are_spelt_out_but_for_what_a_program_sees() {
    for (dialect, before, after) in [
        (
            PaloAlto,
            "F.I=1TO9S.2;P.I,#3,a.(i).2,_;.i",
            "FOR I=1 TO 9 STEP 2;PRINT I,#3,ABS(I)>=2,_;NEXT I",
        ),
        (
            PaloAlto,
            "in.a, @( i+1 ),'x'@( i );a=1,b=r.(2)",
            "INPUT a,@( i+1 ),'x'@(I);LET A=1,B=RND(2)",
        ),
        (PaloAlto, "ifa#1p.\"open; ", "IF A#1 PRINT \"open; "),
        (
            Nibl,
            "if a b=not a and#1f:let pr$ a;:go to 010",
            "IF A B=NOT A AND #1F:LET PRINT $A;:GOTO 10",
        ),
        (Nibl, "stat = 1:if 1 then@a=mod( 1,2):input$a", "STAT=1:IF 1 THEN @A=MOD(1,2):INPUT $A"),
        (
            Minol,
            "l e t a = ' x ':if a#1;(1,2)=1 0:\"a b\":pr $ (1,!)",
            "LET A='x':IF A#1;(1,2)=10:\"a b\":PR $(1,!)",
        ),
        (Minol, "\"open:goto10", "\"open:goto10"),
    ] {
        let line = parse(&format!("10 {before}"), dialect).tree().lines().next().unwrap();
        assert_eq!(canonical_statements(&line, dialect), after);
    }
}

#[test]
fn a_program_sees_its_text_only_if_the_size_can_show() {
    for (dialect, source, is_certain) in [
        (PaloAlto, "10 P.S.", true),
        (Nibl, "10 A=TOP:B=A+1:PR B", true),
        (Nibl, "10 IF TOP>5000 END", true),
        (Nibl, "10 P=#1120:PR @P", true),
        (Nibl, "10 A=TOP:B=A:DO:B=B+1:UNTIL (@B=0) OR (B>A+9):PR B-A,$A", false),
    ] {
        assert_eq!(
            Analysis::new(source, dialect).self_reading().unwrap().is_certain(),
            is_certain,
            "{source}"
        );
    }
}

#[test]
fn renumbering_follows_jumps_in_mid_line() {
    for (dialect, before, after) in [
        (PaloAlto, "1GOS.2;IFAG.1\n2R.", "10GOS.20;IFAG.10\n20R."),
        (Nibl, "0 GOSUB #1:GO TO 0\n1 RETURN", "10 GOSUB 20:GO TO 10\n20 RETURN"),
        (Minol, "1 IF A=1;GOTO 2:GOTO 0\n2 GOTO 1", "10 IF A=1;GOTO 20:GOTO 0\n20 GOTO 10"),
    ] {
        let edits = Analysis::new(before, dialect).renumber(&Renumbering::default()).unwrap().edits;
        assert_eq!(apply_edits(before, &edits), after);
    }
}

#[test]
fn short_forms_and_signs_have_help_and_references() {
    let analysis = Analysis::new("10 A=1,@(1)=S.;P.@(1);G.10\n20 P.\"", PaloAlto);
    let help = |offset: u32| analysis.hover(offset.into()).unwrap().code;
    assert_eq!([help(7), help(13), help(16)], ["@(i)", "SIZE", "PRINT item,..."]);
    let accesses: Vec<_> = analysis.occurrences(7.into()).iter().map(|it| it.access).collect();
    assert_eq!(accesses, [Access::Write, Access::Read]);
    let completions =
        |offset: u32| analysis.completions(offset.into()).into_iter().map(|it| it.text);
    assert_eq!(completions(24).collect::<Vec<_>>(), ["10", "20"]);
    assert!(completions(15).any(|it| it == "GOSUB"));
    assert_eq!(completions(33).count(), 0);
}

#[test]
fn an_address_that_is_overwritten_does_not_show_the_size() {
    for (source, shows) in [
        ("10 E=TOP\n20 E=5\n30 IF E=5 PR \"OK\"", false),
        ("10 E=TOP:GOSUB 30:PR E\n20 END\n30 E=5:RETURN", false),
        ("10 E=TOP:IF A E=5\n20 PR E", true),
        ("10 DO:PR E:E=TOP:UNTIL A", true),
        ("10 E=5\n20 PR E:E=TOP:GOTO 10+A", true),
        ("10 E=5:GOSUB 30:PR E\n20 END\n30 E=TOP:RETURN", true),
    ] {
        assert_eq!(Analysis::new(source, Nibl).self_reading().is_some(), shows, "{source}");
    }
}
