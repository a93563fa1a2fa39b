//! Golden disassemblies, and a property that optimised code behaves as baseline code does.

use std::sync::Arc;

use expect_test::{Expect, expect};
use proptest::prelude::*;
use tinybasic_testing::generate;

use super::{ByConstant, Bytecode};
use crate::{
    base::{
        control::{Budget, Outcome},
        fault::FaultKind,
        slot::Slot,
        variable::Variable,
    },
    codegen::program::Program,
    devices::io::MemoryIo,
    host::{embedding::Vm, interpreter::Interpreter},
    lowered::{
        Action, AssignTarget, Entry, Expr, ExprKind, Listing, Operator, PrintItem, Span, Step,
        load, lower_text,
    },
    spec::dialect::Dialect,
    syntax::LineSource,
};

fn compile(source: &str, dialect: Dialect, optimised: bool) -> Program {
    Program { code: Arc::new(Bytecode::new(load(source, &dialect.into()).unwrap(), optimised)) }
}

/// Each instruction is shown with its address and the label that it starts in.
fn check(dialect: Dialect, source: &str, expected: Expect) {
    let code = compile(source, dialect, true).code;
    let (baseline, optimised) =
        (0..code.entry_points.len(), code.entry_points.len()..code.ops.len());
    expected.assert_eq(&format!(
        "baseline:\n{}optimised:\n{}",
        code.disassemble(baseline),
        code.disassemble(optimised)
    ));
}

/// `docs/architecture.md` follows this line through every layer.
#[test]
fn fuses_a_test_of_divisibility() {
    let source = "20 IF N/D*D=N THEN GOTO 90\n30 PRINT N\n90 END";
    check(
        Dialect::Pittman,
        source,
        expect![[r#"
            baseline:
              0 [ 20] t0 = N / D
              1 [ 20] t0 = t0 * D
              2 [ 20] if t0 = N jump 5
              3 [ 30] Print(Number { from: 13 })
              4 [ 30] Print(Newline)
              5 [ 90] END
              6 [ 90] Fault(Cause { kind: RanOffEnd, within: IfKw })
              7 [ 90] Fault(Cause { kind: RanOffEnd, within: IfKw })
              8 [ 90] ReturnToHost
            optimised:
              9 [ 20] t0 = N rounded to D; if t0 = N jump 12
             10 [ 30] Print(Number { from: 13 })
             11 [ 30] Print(Newline)
             12 [ 90] END
             13 [ 90] Fault(Cause { kind: RanOffEnd, within: IfKw })
             14 [ 90] Fault(Cause { kind: RanOffEnd, within: IfKw })
             15 [ 90] ReturnToHost
        "#]],
    );
}

#[test]
fn takes_sums_into_a_peek_or_a_poke() {
    let source = "10 Z=USR(S+24,B+I,I)\n20 T=T+USR(276,B+I)\n30 I=USR(276,B*I+I+1)\n40 GOTO 10";
    check(
        Dialect::Pittman,
        source,
        expect![[r#"
            baseline:
              0 [ 10] t0 = S + 24
              1 [ 10] t1 = B + I
              2 [ 10] Z = usr(t0 + 0, t1 + 0, I + 0)
              3 [ 20] t0 = T
              4 [ 20] t1 = B + I
              5 [ 20] t1 = usr(276 + 0, t1 + 0, t1 + 0)
              6 [ 20] T = t0 + t1
              7 [ 30] t0 = B * I
              8 [ 30] t0 = t0 + I
              9 [ 30] t0 = t0 + 1
             10 [ 30] I = usr(276 + 0, t0 + 0, t0 + 0)
             11 [ 40] jump 0
             12 [ 40] Fault(Cause { kind: RanOffEnd, within: IfKw })
             13 [ 40] Fault(Cause { kind: RanOffEnd, within: IfKw })
             14 [ 40] ReturnToHost
            optimised:
             15 [ 10] Z = usr(S + 24, B + I, I + 0)
             16 [ 20] t0 = T
             17 [ 20] T = (byte(B + I)) * 1 + t0
             18 [ 30] t0 = B * I + I
             19 [ 30] I = byte(t0 + 1)
             20 [ 40] jump 15
             21 [ 40] Fault(Cause { kind: RanOffEnd, within: IfKw })
             22 [ 40] Fault(Cause { kind: RanOffEnd, within: IfKw })
             23 [ 40] ReturnToHost
        "#]],
    );
}

#[test]
fn inverts_a_loop_and_fuses_its_tests() {
    let source =
        "10 IF D*D>N THEN GOTO 50\n20 IF N/D*D=N THEN GOTO 50\n30 LET D=D+1\n40 GOTO 10\n50 END";
    check(
        Dialect::Walker,
        source,
        expect![[r#"
            baseline:
              0 [ 10] t0 = D * D
              1 [ 10] if t0 > N jump 7
              2 [ 20] t0 = N / D
              3 [ 20] t0 = t0 * D
              4 [ 20] if t0 = N jump 7
              5 [ 30] D = D + 1
              6 [ 40] jump 0
              7 [ 50] END
              8 [ 50] Finish
              9 [ 50] Finish
             10 [ 50] ReturnToHost
            optimised:
             11 [ 10] t0 = D * D; if t0 > N jump 16
             12 [ 20] t0 = N rounded to D; if t0 = N jump 16
             13 [ 30] D = D + 1
             14 [ 10] t0 = D * D; if t0 > N jump 16
             15 [ 20] t0 = N rounded to D; if t0 <> N jump 13
             16 [ 50] END
             17 [ 50] Finish
             18 [ 50] Finish
             19 [ 50] ReturnToHost
        "#]],
    );
}

#[test]
fn threads_jumps_and_drops_comments() {
    check(
        Dialect::Toy,
        "10 IF A=1 THEN 30\n20 STOP\n30 REM\n40 GOTO 60\n50 STOP\n60 GOTO 20",
        expect![[r#"
            baseline:
              0 [ 10] if A = 1 jump 2
              1 [ 20] STOP
              2 [ 30] Nop
              3 [ 40] jump 5
              4 [ 50] STOP
              5 [ 60] jump 1
              6 [ 60] Finish
              7 [ 60] Finish
              8 [ 60] ReturnToHost
            optimised:
              9 [ 10] if A = 1 jump 10
             10 [ 20] STOP
             11 [ 40] jump 10
             12 [ 50] STOP
             13 [ 60] jump 10
             14 [ 60] Finish
             15 [ 60] Finish
             16 [ 60] ReturnToHost
        "#]],
    );
}

#[test]
fn folds_offsets_into_subscripts() {
    let source = "10 FOR I=1 TO N-1\n20 IF A(I)<A(I+1) THEN 40\n30 A(I)=A(I-1)\n40 NEXT I";
    check(
        Dialect::Toy,
        source,
        expect![[r#"
            baseline:
              0 [ 10] I = 1
              1 [ 10] t0 = N + -1
              2 [ 10] if I > t0 jump 14
              3 [ 20] t0 = A[I-1]
              4 [ 20] t1 = I + 1
              5 [ 20] t1 = A[t1-1]
              6 [ 20] if t0 < t1 jump 10
              7 [ 30] t0 = I + -1
              8 [ 30] t0 = A[t0-1]
              9 [ 30] A[I-1] = t0
             10 [ 40] I += 1, or jump 14
             11 [ 10] t0 = N + -1
             12 [ 40] if I <= t0 jump 3
             13 [ 40] Finish
             14 [ 40] Finish
             15 [ 40] ReturnToHost
            optimised:
             16 [ 10] I = 1 + 0; t0 = N + -1; if t0 < I jump 22
             17 [ 20] if A[I+0] > A[I-1] jump 20
             18 [ 30] t0 = A[I-2]
             19 [ 30] A[I-1] = t0
             20 [ 40] I = I + 1; t0 = N + -1; if t0 >= I jump 17
             21 [ 40] Finish
             22 [ 40] Finish
             23 [ 40] ReturnToHost
        "#]],
    );
}

#[test]
fn fuses_calls_and_guarded_sums() {
    let source =
        "10 LET N=N-1\n20 GOSUB 100+(N-N/4*4)*10\n100 IF N>9 THEN LET N=0\n110 LET M=N\n120 RETURN";
    check(
        Dialect::Walker,
        source,
        expect![[r#"
            baseline:
              0 [ 10] N = N + -1
              1 [ 20] CheckCallRoom
              2 [ 20] t0 = N / 4
              3 [ 20] t0 = t0 * 4
              4 [ 20] t0 = N - t0
              5 [ 20] t0 = t0 * 10
              6 [ 20] t0 = 100 + t0
              7 [ 20] CallLabel { label: 26 }
              8 [100] if N <= 9 jump 10
              9 [100] N = 0
             10 [110] M = N
             11 [120] Return
             12 [120] Finish
             13 [120] Finish
             14 [120] ReturnToHost
            optimised:
             15 [ 10] N = N + -1
             16 [ 20] CheckCallRoom
             17 [ 20] t0 = N % constant 4
             18 [ 20] call label t0 * 10 + 100
             19 [100] N = 0 + 0 unless N <= 9
             20 [110] AddThenReturn(Operands { to: 12, left: 13, right: 64 })
             21 [120] Finish
             22 [120] Finish
             23 [120] ReturnToHost
             24 [120] Return
             25 [120] Finish
             26 [120] jump 22
        "#]],
    );
}

#[test]
fn resolves_a_state_machine_and_keeps_side_doors() {
    let source = "10 GOTO 20+S*10\n20 LET S=1\n25 GOTO 10\n30 LET S=0\n35 IF A<9 THEN GOTO 10";
    check(
        Dialect::Walker,
        source,
        expect![[r#"
            baseline:
              0 [ 10] t0 = S * 10
              1 [ 10] t0 = 20 + t0
              2 [ 10] jump to label t0
              3 [ 20] S = 1
              4 [ 25] jump 0
              5 [ 30] S = 0
              6 [ 35] if A < 9 jump 0
              7 [ 35] Finish
              8 [ 35] Finish
              9 [ 35] ReturnToHost
            optimised:
             10 [ 10] jump to label S * 10 + 20
             11 [ 20] S = 1
             12 [ 10] jump 13
             13 [ 30] S = 0
             14 [ 35] if A < 9 jump 11
             15 [ 35] Finish
             16 [ 35] Finish
             17 [ 35] ReturnToHost
             18 [ 25] jump 10
             19 [ 30] jump 13
             20 [ 35] if A < 9 jump 10
             21 [ 35] Finish
             22 [ 35] jump 16
        "#]],
    );
}

#[test]
fn a_faulty_line_runs_its_valid_beginning() {
    check(
        Dialect::Pittman,
        "10 PRINT A;B/C+",
        expect![[r#"
            baseline:
              0 [ 10] Print(Number { from: 0 })
              1 [ 10] t0 = B / C
              2 [ 10] Fault(Cause { kind: Syntax(ExpectedValue), within: PrintKw })
              3 [ 10] Fault(Cause { kind: RanOffEnd, within: IfKw })
              4 [ 10] Fault(Cause { kind: RanOffEnd, within: IfKw })
              5 [ 10] ReturnToHost
            optimised:
              6 [ 10] Print(Number { from: 0 })
              7 [ 10] t0 = B / C
              8 [ 10] Fault(Cause { kind: Syntax(ExpectedValue), within: PrintKw })
              9 [ 10] Fault(Cause { kind: RanOffEnd, within: IfKw })
             10 [ 10] Fault(Cause { kind: RanOffEnd, within: IfKw })
             11 [ 10] ReturnToHost
        "#]],
    );
}

#[test]
fn makes_elements_and_quotients_operands() {
    check(
        Dialect::PaloAlto,
        "10 @(I)=(@(I-1)+@(I+900)*3)/4-S/9\n20 S=(A*B+5)/10",
        expect![[r#"
            baseline:
              0 [ 10] check A[I+0]
              1 [ 10] t0 = I + -1
              2 [ 10] t0 = A[t0+0]
              3 [ 10] t1 = I + 900
              4 [ 10] t1 = A[t1+0]
              5 [ 10] t1 = t1 * 3
              6 [ 10] t0 = t0 + t1
              7 [ 10] t0 = t0 / 4
              8 [ 10] t1 = S / 9
              9 [ 10] t0 = t0 - t1
             10 [ 10] A[I+0] = t0
             11 [ 20] t0 = A * B
             12 [ 20] t0 = t0 + 5
             13 [ 20] S = t0 / 10
             14 [ 20] Finish
             15 [ 20] Finish
             16 [ 20] ReturnToHost
            optimised:
             17 [ 10] t0 = A[I-1]
             18 [ 10] t0 = (A[I+900]) * 3 + t0
             19 [ 10] t0 = t0 / constant 4
             20 [ 10] t0 = (S / constant 9) * -1 + t0
             21 [ 10] A[I+0] = t0
             22 [ 20] S = (A * B + 5) / constant 10
             23 [ 20] Finish
             24 [ 20] Finish
             25 [ 20] ReturnToHost
        "#]],
    );
}

#[test]
fn merges_comparisons_with_constants_into_ranges() {
    let source = "10 IF X>10 IF X<40 N=N+1\n20 IF X>=1 IF X<=8 GOTO 10\n\
                  30 IF Y<1 GOTO 10\n40 IF Y>8 GOTO 10\n50 IF X#3 IF X<Y GOTO 10";
    check(
        Dialect::PaloAlto,
        source,
        expect![[r#"
        baseline:
          0 [ 10] if X <= 10 jump 3
          1 [ 10] if X >= 40 jump 3
          2 [ 10] N = N + 1
          3 [ 20] if X < 1 jump 5
          4 [ 20] if X <= 8 jump 0
          5 [ 30] if Y < 1 jump 0
          6 [ 40] if Y > 8 jump 0
          7 [ 50] if X = 3 jump 10
          8 [ 50] if X < Y jump 0
          9 [ 50] Finish
         10 [ 50] Finish
         11 [ 50] ReturnToHost
        optimised:
         12 [ 10] N = N + 1 unless X not in 11..=39
         13 [ 20] if X in 1..=8 jump 12; if Y not in 1..=8 jump 12
         14 [ 50] if X = 3 jump 16; if Y > X jump 12
         15 [ 50] Finish
         16 [ 50] Finish
         17 [ 50] ReturnToHost
    "#]],
    );
}

#[test]
fn fuses_counters_and_the_ends_of_loops() {
    let source = "10 FOR I=1 TO N-1\n20 FOR J=1 TO N-I\n30 LET A=A+1\n40 IF A<>7 THEN 60\n\
                  50 LET A=0\n60 NEXT J\n70 NEXT I\n80 FOR I=1 TO 9\n90 LET A(I)=0\n99 NEXT I";
    check(
        Dialect::Toy,
        source,
        expect![[r#"
            baseline:
              0 [ 10] I = 1
              1 [ 10] t0 = N + -1
              2 [ 10] if I > t0 jump 15
              3 [ 20] J = 1
              4 [ 20] t0 = N - I
              5 [ 20] if J > t0 jump 12
              6 [ 30] A = A + 1
              7 [ 40] if A <> 7 jump 9
              8 [ 50] A = 0
              9 [ 60] J += 1, or jump 12
             10 [ 20] t0 = N - I
             11 [ 60] if J <= t0 jump 6
             12 [ 70] I += 1, or jump 15
             13 [ 10] t0 = N + -1
             14 [ 70] if I <= t0 jump 3
             15 [ 80] I = 1
             16 [ 80] if I > 9 jump 21
             17 [ 90] A[I-1] = 0
             18 [ 99] I += 1, or jump 21
             19 [ 99] if I <= 9 jump 17
             20 [ 99] Finish
             21 [ 99] Finish
             22 [ 99] ReturnToHost
            optimised:
             23 [ 10] I = 1 + 0; t0 = N + -1; if t0 < I jump 28
             24 [ 20] J = 1 + 0; t0 = N - I; if t0 < J jump 27
             25 [ 30] A = A + 1; A = 0 + 0 unless A <> 7
             26 [ 60] J = J + 1; t0 = N - I; if t0 >= J jump 25
             27 [ 70] I = I + 1; t0 = N + -1; if t0 >= I jump 24
             28 [ 80] I = 1 + 0; if I > 9 jump 31
             29 [ 90] A[I-1] = 0; I = I + 1; if I <= 9 jump 29
             30 [ 99] Finish
             31 [ 99] Finish
             32 [ 99] ReturnToHost
        "#]],
    );
    let source = "10 A=A+1:IF A=7 A=0\n20 FOR I=1 TO 9:@(B+I)=0:NEXT I\n30 DO:K=K+I:UNTIL K>N";
    check(
        Dialect::Nibl,
        source,
        expect![[r#"
            baseline:
              0 [ 10] A = A + 1
              1 [ 10] if A <> 7 jump 3
              2 [ 10] A = 0
              3 [ 20] OpenNamedLoop { counter: 8, is_element: false, start: Some(65), limit: 68, step: 65 }
              4 [ 20] t0 = B + I
              5 [ 20] t0 = usr(1 + 0, t0 + 0, 0 + 0)
              6 [ 20] StepLoop { counter: 8 }
              7 [ 30] DO
              8 [ 30] K = K + I
              9 [ 30] Compare { to: 26, value: 10, test: Test { other: 13, lowest: 1, width: 2147483647 } }
             10 [ 30] UNTIL
             11 [ 30] Finish
             12 [ 30] Finish
             13 [ 30] ReturnToHost
            optimised:
             14 [ 10] A = A + 1; A = 0 + 0 unless A <> 7
             15 [ 20] OpenNamedLoop { counter: 8, is_element: false, start: Some(65), limit: 68, step: 65 }
             16 [ 20] PokeThenStep { address: [1, 8], value: 64, counter: 8 }
             17 [ 30] Do { deepest: 8 }
             18 [ 30] K = K + I; until K > N
             19 [ 30] Finish
             20 [ 30] Finish
             21 [ 30] ReturnToHost
        "#]],
    );
}

/// Every pair of relations, as nested IFs and as consecutive jumps, at and around each bound.
#[test]
fn a_merged_range_holds_where_its_comparisons_do() {
    let relations = ["<", "<=", "=", "<>", ">=", ">"];
    let bounds = ["-32767-1", "-1", "0", "3", "32767"];
    let tests: Vec<_> =
        relations.iter().flat_map(|it| bounds.map(|to| format!("X{it}{to}"))).collect();
    let values = ["-32767-1", "-32767", "-2", "-1", "0", "1", "2", "3", "4", "32766", "32767"];
    let calls: String =
        (1..).zip(values).map(|(it, x)| format!("{it}0 LET X={x}\n{it}5 GOSUB 200\n")).collect();
    for (first, second) in tests.iter().flat_map(|it| tests.iter().map(move |other| (it, other))) {
        let source = format!(
            "{calls}190 END\n200 IF {first} THEN IF {second} THEN PRINT X\n\
             210 IF {first} THEN IF {second} THEN GOTO 230\n220 PRINT 1\n\
             230 IF {first} THEN GOTO 260\n240 IF {second} THEN GOTO 260\n250 PRINT 2\n260 RETURN"
        );
        let [baseline, optimised] = [false, true]
            .map(|it| observe(&compile(&source, Dialect::Walker, it), &[Budget::UNLIMITED]));
        assert_eq!(optimised, baseline, "{first}, {second}");
    }
}

#[test]
fn an_overflow_in_a_fused_pair_follows_the_first_statement() {
    for second in ["IF A=1 THEN LET B=B+1", "IF B+A>0 THEN GOTO 10", "IF C-B>0 THEN GOTO 10"] {
        let source = format!("10 LET B=32767\n20 LET C=-B\n30 LET A=A+1\n40 {second}");
        let [baseline, optimised] = [false, true]
            .map(|it| observe(&compile(&source, Dialect::Walker, it), &[Budget::UNLIMITED]));
        assert!(
            matches!(&optimised, Some((Outcome::Fault(_), _, values, Some(40))) if values[0] == 1)
        );
        assert_eq!(optimised, baseline);
    }
}

#[test]
fn a_bad_subscript_is_at_fault_before_its_value() {
    for dialect in [Dialect::PaloAlto, Dialect::Level1] {
        let array = if dialect == Dialect::Level1 { "A" } else { "@" };
        let source = format!("10 I=-1\n20 {array}(I)=ABS(I+2)/Z");
        let [baseline, optimised] =
            [false, true].map(|it| observe(&compile(&source, dialect, it), &[Budget::UNLIMITED]));
        assert!(
            matches!(&optimised, Some((Outcome::Fault(it), ..)) if it.kind() == FaultKind::BadSubscript)
        );
        assert_eq!(optimised, baseline);
    }
}

#[test]
fn a_reciprocal_divides_exactly() {
    let edges = |divisor: i32| [0, 1, 32767 / divisor].map(|it| it * divisor);
    for divisor in 2..=i16::MAX {
        let (by, divisor) = (ByConstant::new(0, 0, divisor).unwrap(), i32::from(divisor));
        let near = edges(divisor).into_iter().chain([32767]).flat_map(|it| it - 1..=it + 1);
        for value in near.flat_map(|it| [it, -it]).filter(|&it| i16::try_from(it).is_ok()) {
            assert_eq!(by.quotient(value), value / divisor, "{value} / {divisor}");
        }
    }
}

/// All that a host can see of a run, or `None` if it does not end soon.
fn observe(
    program: &Program,
    slices: &[Budget],
) -> Option<(Outcome, String, Vec<i16>, Option<u16>)> {
    let (mut vm, mut io) = (Vm::with_program(program), MemoryIo::with_input(generate::INPUT));
    let mut outcomes =
        slices.iter().cycle().take(20_000).map(|&budget| vm.run(&mut io, budget).unwrap());
    let outcome = outcomes.find(|outcome| *outcome != Outcome::BudgetSpent)?;
    Some((
        outcome,
        io.take_output(),
        Variable::all().map(|it| vm.variable(it)).collect(),
        vm.current_line(),
    ))
}

proptest! {
    #![proptest_config(generate::config(600))]

    #[test]
    fn optimising_and_slicing_change_nothing(
        (dialect, source) in generate::program(&generate::DIALECTS, generate::Features { computed_jumps: true, memory: true }),
        slices in prop::collection::vec(prop_oneof![2..5u64, 2..3000u64, Just(1)], 1..5),
    ) {
        let dialect = dialect.parse().unwrap();
        let expected = observe(&compile(&source, dialect, false), &[Budget::steps(1)]);
        prop_assume!(expected.is_some(), "the run does not end within its budget");
        // Optimised code takes a few jumps that baseline code does not.
        let steps: Vec<_> = slices.iter().chain(&[10]).map(|&it| Budget::steps(it)).collect();
        let optimised = compile(&source, dialect, true);
        prop_assert_eq!(&observe(&optimised, &steps), &expected);
        let mixed = [Budget::statements(slices[0]), steps[0], Budget::statements(500)];
        prop_assert_eq!(observe(&optimised, &mixed), expected);
    }
}

#[test]
fn variables_beyond_the_registers_are_kept_in_memory() {
    const COUNT: usize = 1000;
    let place = |index| AssignTarget {
        slot: Slot::new(index),
        subscripts: Box::default(),
        span: Span::NONE,
    };
    let load = |index| Expr { kind: ExprKind::Load(place(index)), span: Span::NONE };
    let one = || Expr { kind: ExprKind::Number(1), span: Span::NONE };
    let sum = |index| Expr {
        kind: ExprKind::Binary(Operator::Add, Box::new([load(index - 1), one()])),
        span: Span::NONE,
    };
    let printed = [25, 26, COUNT - 1].map(|it| [PrintItem::Number(load(it)), PrintItem::Newline]);
    let actions =
        [Action::Input(vec![place(COUNT - 1)]), Action::Assign(place(0), load(COUNT - 1))]
            .into_iter()
            .chain((1..COUNT).map(|index| Action::Assign(place(index), sum(index))))
            .chain([Action::Print(printed.into_iter().flatten().collect())]);

    let language = Dialect::Toy.into();
    let entry = |(label, action)| {
        let mut line = Arc::into_inner(lower_text("", &language, LineSource::File)).unwrap();
        line.steps.push(Step { action, span: Span::NONE });
        Entry { label, source: None, line: line.into() }
    };
    let mut listing = Listing::new((1..).zip(actions).map(entry).collect(), language.clone());
    listing.names = (listing.names.len()..COUNT).map(|it| format!("V{it}")).collect();
    let (code, mut io) = (Arc::new(Bytecode::new(listing, true)), MemoryIo::with_input("7"));
    Vm::with_program(&Program { code }).run_to_end(&mut io).unwrap();
    assert_eq!(io.output(), "?32\n33\n1006\n");
}
