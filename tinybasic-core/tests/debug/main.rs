//! The debugger, and what a host can do with a paused run.

#![expect(deprecated, reason = "the released names must keep working")]

mod paused;

use std::{
    num::NonZeroU64,
    sync::{
        Arc,
        atomic::{AtomicI16, Ordering},
    },
};

use expect_test::expect;
use generate::{DIALECTS, Features, INPUT, config, program};
use proptest::prelude::*;
use tinybasic_core::{
    Budget,
    Dialect::{self, *},
    FaultKind, Input, Interpreter, Io, MemoryIo, Outcome, Variable, Vm,
    debug::{Breakpoint, Debugger, Motion, Motion::*, Stop, Value},
};
use tinybasic_testing::generate;

const ANYTHING: Features = Features { computed_jumps: true, memory: true };

fn loaded(dialect: Dialect, source: &str) -> Vm {
    let mut vm = Vm::new(dialect);
    vm.load(source).unwrap();
    vm
}

/// A debugger, with a terminal that also shows its warnings.
struct Bench {
    debugger: Debugger,
    io: Terminal,
}

struct Terminal(MemoryIo);

impl Io for Terminal {
    fn write(&mut self, text: &str) -> std::io::Result<()> {
        self.0.write(text)
    }

    fn read_line(&mut self) -> std::io::Result<Input> {
        self.0.read_line()
    }

    fn warn(&mut self, message: &str) {
        self.0.write(&format!("[{message}]")).unwrap();
    }
}

impl Bench {
    fn new(dialect: Dialect, source: &str, breakpoints: &[Breakpoint]) -> Bench {
        let mut debugger = Debugger::new(loaded(dialect, source));
        breakpoints.iter().for_each(|it| _ = debugger.add_breakpoint(it.clone()).unwrap());
        Bench { debugger, io: Terminal(MemoryIo::new()) }
    }

    fn go(&mut self, motion: Motion) -> Stop {
        self.debugger.go(motion, &mut self.io, Budget::UNLIMITED).unwrap()
    }

    /// For each motion, why it stopped, the stack, the variables and what it printed.
    fn tour(&mut self, motions: &[Motion]) -> String {
        let line = |&motion: &Motion| {
            let stop = match self.go(motion) {
                Stop::Breakpoints(_) => "Breakpoint".into(),
                Stop::Run(Outcome::Fault(it) | Outcome::Stopped(it)) => it.to_string(),
                stop => format!("{stop:?}"),
            };
            let frames = self.debugger.frames().into_iter().map(|frame| {
                let location = frame.position.unwrap().location;
                let name = frame.subroutine.map_or(String::new(), |it| format!("{it}: "));
                format!("{name}{}", &location.text[location.span])
            });
            let values =
                self.debugger.variables().into_iter().map(|(name, it)| format!(" {name}={it}"));
            let (frames, values) =
                (frames.collect::<Vec<_>>().join(" < "), values.collect::<String>());
            format!("{motion:?}: {stop} | {frames} |{values} {:?}\n", self.io.0.take_output())
        };
        motions.iter().map(line).collect()
    }
}

#[test]
fn steps_go_into_over_and_out_of_subroutines() {
    let source = "5 REM TOP\n10 A=1;GOSUB 100;GOSUB 50*A\n20 IF A>1 PRINT A\n30 STOP\n100 REM TWICE\n110 A=A*2\n200 RETURN";
    let motions = [
        Stay, Step, StepOver, Step, StepBack, StepBack, StepBack, StepOut, Step, StepOut, Step,
        Step, Step,
    ];
    expect![[r#"
        Stay: Arrived | A=1 | A=0 ""
        Step: Arrived | GOSUB 100 | A=1 ""
        StepOver: Arrived | GOSUB 50*A | A=2 ""
        Step: Arrived | 100: A=A*2 < GOSUB 50*A | A=2 ""
        StepBack: Arrived | GOSUB 50*A | A=2 ""
        StepBack: Arrived | 100: RETURN < GOSUB 100 | A=2 ""
        StepBack: Arrived | 100: A=A*2 < GOSUB 100 | A=1 ""
        StepOut: Arrived | GOSUB 50*A | A=2 ""
        Step: Arrived | 100: A=A*2 < GOSUB 50*A | A=2 ""
        StepOut: Arrived | A>1 | A=4 ""
        Step: Arrived | PRINT A | A=4 ""
        Step: Arrived | STOP | A=4 "     4\n"
        Step: Run(Finished) | STOP | A=4 ""
    "#]]
    .assert_eq(&Bench::new(PaloAlto, source, &[]).tour(&motions));
}

#[test]
fn a_frame_is_at_its_gosub_whatever_that_is_fused_with() {
    let mut bench =
        Bench::new(Walker, "10 LET A=A+1\n20 GOSUB 30\n30 END", &[Breakpoint::at_label(30)]);
    assert_eq!(bench.tour(&[Continue]), "Continue: Breakpoint | 30: END < GOSUB 30 | A=1 \"\"\n");
}

#[test]
fn conditions_counts_and_changes_hold_in_both_directions() {
    let source = "10 FOR I=1 TO 9\n15 REM\n20 LET S=S+I/8\n30 NEXT I\n40 PRINT S";
    let breakpoints = [
        Breakpoint::at_line(2).when("I>2").every(NonZeroU64::new(3).unwrap()),
        Breakpoint::on_change("s"),
        Breakpoint::at_label(30).on_hits(2..=3).logging("I is {I}, {1/0} }"),
    ];
    let motions = [[Continue; 4], [ContinueBack; 4], [ContinueBack, Continue, Continue, Continue]];
    expect![[r#"
        Continue: Breakpoint | LET S=S+I/8 | I=5 S=0 "[I is 2, <division by zero> }][I is 3, <division by zero> }]"
        Continue: Breakpoint | LET S=S+I/8 | I=8 S=0 ""
        Continue: Breakpoint | NEXT I | I=8 S=1 ""
        Continue: Breakpoint | NEXT I | I=9 S=2 ""
        ContinueBack: Breakpoint | LET S=S+I/8 | I=9 S=1 ""
        ContinueBack: Breakpoint | LET S=S+I/8 | I=8 S=0 ""
        ContinueBack: Breakpoint | LET S=S+I/8 | I=5 S=0 ""
        ContinueBack: StartOfHistory | FOR I=1 TO 9 | I=0 S=0 ""
        ContinueBack: StartOfHistory | FOR I=1 TO 9 | I=0 S=0 ""
        Continue: Breakpoint | LET S=S+I/8 | I=5 S=0 ""
        Continue: Breakpoint | LET S=S+I/8 | I=8 S=0 ""
        Continue: Breakpoint | NEXT I | I=8 S=1 ""
    "#]].assert_eq(&Bench::new(Toy, source, &breakpoints).tour(motions.as_flattened()));
}

#[test]
fn the_first_and_last_statements_can_stop_a_run() {
    let breakpoints = [Breakpoint::at_line(1), Breakpoint::on_change("B")];
    let bench = || Bench::new(Walker, "LET A=1\nLET B=2", &breakpoints);
    expect![[r#"
        Continue: Breakpoint | LET A=1 | A=0 B=0 ""
        Continue: Breakpoint | LET B=2 | A=1 B=2 ""
        Continue: Run(Finished) | LET B=2 | A=1 B=2 ""
        Stay: Arrived | LET A=1 | A=0 B=0 ""
        Continue: Breakpoint | LET B=2 | A=1 B=2 ""
    "#]]
    .assert_eq(&(bench().tour(&[Continue; 3]) + &bench().tour(&[Stay, Continue])));
}

#[test]
fn a_fault_can_be_undone_and_mended() {
    let mut bench = Bench::new(Pittman, "10 PRINT 1\n20 PRINT 6/Z\n30 END", &[]);
    let before = bench.tour(&[Continue, StepBack, StepBack, Step]);
    bench.debugger.execute("LET Z=3").unwrap();
    expect![[r#"
        Continue: division by zero | PRINT 6/Z | Z=0 "1\n"
        StepBack: Arrived | PRINT 6/Z | Z=0 ""
        StepBack: Arrived | PRINT 1 | Z=0 ""
        Step: Arrived | PRINT 6/Z | Z=0 ""
        StepBack: Arrived | PRINT 1 | Z=0 ""
        Continue: Run(Finished) | END | Z=3 "2\n"
    "#]]
    .assert_eq(&(before + &bench.tour(&[StepBack, Continue])));
}

#[test]
fn the_past_asks_nothing_of_the_host_again() {
    let (mut vm, calls) = (Vm::new(Level1), Arc::new(AtomicI16::new(0)));
    let counter = calls.clone();
    vm.define_function("TICK", 0, "", move |_| Ok(counter.fetch_add(1, Ordering::Relaxed) + 1))
        .unwrap();
    vm.load("10 T=TICK()\n20 PRINT#T\n30 INPUT A$,N\n40 PRINT A$;N+T").unwrap();
    let mut bench = Bench { debugger: Debugger::new(vm), io: Terminal(MemoryIo::new()) };
    let waiting = bench.tour(&[Continue, StepBack, ContinueBack, Continue]);
    bench.io.0.push_input("HI,.5");
    let tape = bench.debugger.edit(|vm| vm.tape().contents().map(<[u8]>::to_vec)).unwrap();
    expect![[r#"
        Continue: Run(NeedsInput) | INPUT A$,N | N=0 T=1 A$="" B$="" "?"
        StepBack: Arrived | INPUT A$,N | N=0 T=1 A$="" B$="" ""
        ContinueBack: StartOfHistory | T=TICK() | N=0 T=0 A$="" B$="" ""
        Continue: Run(NeedsInput) | INPUT A$,N | N=0 T=1 A$="" B$="" ""
        Continue: Run(Finished) | PRINT A$;N+T | N=0.5 T=1 A$="HI" B$="" "HI 1.5 \n"
        ContinueBack: StartOfHistory | T=TICK() | N=0 T=0 A$="" B$="" ""
        Continue: Run(Finished) | PRINT A$;N+T | N=0.5 T=1 A$="HI" B$="" ""
    "#]]
    .assert_eq(&(waiting + &bench.tour(&[Continue, ContinueBack, Continue])));
    assert_eq!((calls.load(Ordering::Relaxed), bench.debugger.lines_read()), (1, 1));
    assert_eq!(bench.debugger.into_vm().tape().contents().unwrap(), tape);
}

#[test]
fn a_full_history_forgets_its_oldest_part() {
    let mut bench = Bench::new(Walker, "10 LET N=N+1\nIF N<30000 THEN GOTO 10", &[]);
    bench.debugger.set_history_bytes(6000);
    assert_eq!(bench.go(Continue), Stop::Run(Outcome::Finished));
    assert_eq!(bench.go(ContinueBack), Stop::StartOfHistory);
    assert!((10_000..30_000).contains(&bench.debugger.vm().variable(Variable::N)));
}

#[test]
fn every_kind_of_loop_is_shown() {
    let programs = [
        (Toy, "1 FOR I=9 TO 1 STEP -2\n2 GOSUB 9\n3 NEXT I\n4 FOR J=1 TO 2\n5 NEXT J\n9 RETURN"),
        (Tbx, "1 FOR I=1 TO 3\n2 FOR J=1 TO 4\n9 NXT J"),
        (PaloAlto, "1 FOR @(2)=1 TO 5 STEP 2\n9 NEXT @(2)"),
        (Nibl, "1 FOR I=1 TO 2:DO:A=@TOP\n9 UNTIL 1"),
    ];
    let shown = programs.map(|(dialect, source)| {
        let mut bench = Bench::new(dialect, source, &[Breakpoint::at_label(9)]);
        bench.go(Continue);
        let loops = bench.debugger.loops().into_iter();
        let told =
            loops.map(|it| (it.position.unwrap().label.unwrap(), it.counter, it.limit, it.step));
        format!("{:?}\n", told.collect::<Vec<_>>())
    });
    expect![[r#"
        [(1, Some("I"), Some(1.0), Some(-2.0))]
        [(1, Some("I"), Some(3.0), Some(1.0)), (2, Some("J"), Some(4.0), Some(1.0))]
        [(1, Some("@(2)"), Some(5.0), Some(2.0))]
        [(1, Some("I"), Some(2.0), Some(1.0)), (1, None, None, None)]
    "#]]
    .assert_eq(&shown.concat());
}

/// All that a debugger shows, and the next random number.
fn state(debugger: &Debugger) -> String {
    let vm = debugger.vm();
    let probes = ["RND(999)", "RN", "!", "A(1)", "@(1)", "(0,1)"].map(|it| vm.evaluate(it).ok());
    let screen = vm.screen().map(ToString::to_string);
    format!("{:?}", (debugger.frames(), debugger.loops(), debugger.variables(), probes, screen))
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn stepping_there_and_back_is_the_same_as_running(
        (dialect, source) in program(&DIALECTS, ANYTHING),
        turns in prop::collection::vec((0..60usize, 0..40usize), 1..5),
    ) {
        let (dialect, mut expected) = (dialect.parse().unwrap(), MemoryIo::with_input(INPUT));
        let outcome = loaded(dialect, &source).run(&mut expected, Budget::steps(2000)).unwrap();
        let mut bench = Bench::new(dialect, &source, &[]);
        bench.io.0 = MemoryIo::with_input(INPUT);
        let (mut states, mut at) = (vec![state(&bench.debugger)], 0);
        for (forward, back) in turns {
            for _ in 0..forward {
                let stop = bench.go(Step);
                at += 1;
                if at == states.len() {
                    states.push(state(&bench.debugger));
                }
                prop_assert_eq!(&state(&bench.debugger), &states[at]);
                if stop != Stop::Arrived {
                    bench.go(StepBack);
                    at -= 1;
                    break;
                }
            }
            for _ in 0..back.min(at) {
                prop_assert_eq!(bench.go(StepBack), Stop::Arrived);
                at -= 1;
                prop_assert_eq!(&state(&bench.debugger), &states[at]);
            }
        }
        prop_assume!(outcome != Outcome::BudgetSpent, "the run does not end within its budget");
        prop_assert_eq!(bench.go(Continue), Stop::Run(outcome));
        prop_assert_eq!(bench.io.0.output(), expected.output());
    }

    /// A GOSUB stack built by optimised code reads the same as one built by baseline code.
    #[test]
    fn a_run_that_is_taken_over_shows_what_a_debugged_one_does((dialect, source) in program(&DIALECTS, ANYTHING), steps in 1..40u64) {
        let mut vm = loaded(dialect.parse().unwrap(), &source);
        if vm.run(&mut MemoryIo::with_input(INPUT), Budget::steps(steps)).unwrap() == Outcome::BudgetSpent {
            let shown = |it: &Debugger| {
                let positions: Vec<_> = it.frames().into_iter().map(|it| it.position).collect();
                (positions, it.loops(), it.variables())
            };
            let (mut late, mut io) = (Debugger::new(vm), MemoryIo::with_input(INPUT));
            let mut early = Debugger::new(loaded(dialect.parse().unwrap(), &source));
            // A slice may end in mid-statement, even in an INPUT.
            if late.go(Step, &mut MemoryIo::new(), Budget::UNLIMITED).unwrap() == Stop::Arrived {
                let wanted = shown(&late);
                let is_met = (0..20_000).any(|_| {
                    early.go(Step, &mut io, Budget::UNLIMITED).unwrap();
                    shown(&early) == wanted
                });
                prop_assert!(is_met, "{:?}", wanted);
            }
        }
    }
}

#[test]
fn a_loop_in_one_line_is_seen_on_each_pass() {
    let log = [Breakpoint::at_line(1).logging("{I}").on_each_pass()];
    for (dialect, source) in [
        (Level1, "10 FOR I=1 TO 3:GOSUB 30:NEXT I\n20 END\n30 RETURN"),
        (PaloAlto, "10 FOR I=1 TO 3;S=S+I;NEXT I"),
        (Nibl, "10 I=1:DO:I=I+1:UNTIL I>3"),
    ] {
        let mut bench = Bench::new(dialect, source, &log);
        bench.go(Continue);
        assert_eq!(bench.io.0.output().trim(), "[0][1][2][3]", "{dialect}");
    }
}

#[test]
fn steps_go_by_line() {
    let source = "10 FOR I=1 TO 3:S=S+I:NEXT I\n20 GOSUB 40:S=0\n30 N=N+1:GOTO 30\n40 S=1:RETURN";
    let motions =
        [StepLine, StepLine, StepBackLine, StepOverLine, StepLine, StepBackLine, StepBackLine];
    expect![[r#"
        StepLine: Arrived | GOSUB 40 | I=4 N=0 S=6 A$="" B$="" ""
        StepLine: Arrived | 40: S=1 < GOSUB 40 | I=4 N=0 S=6 A$="" B$="" ""
        StepBackLine: Arrived | GOSUB 40 | I=4 N=0 S=6 A$="" B$="" ""
        StepOverLine: Arrived | N=N+1 | I=4 N=0 S=0 A$="" B$="" ""
        StepLine: Arrived | N=N+1 | I=4 N=1 S=0 A$="" B$="" ""
        StepBackLine: Arrived | N=N+1 | I=4 N=0 S=0 A$="" B$="" ""
        StepBackLine: Arrived | 40: S=1 < GOSUB 40 | I=4 N=0 S=6 A$="" B$="" ""
    "#]]
    .assert_eq(&Bench::new(Level1, source, &[]).tour(&motions));
}

#[test]
fn an_edit_that_fails_leaves_a_fault_in_place() {
    let mut bench = Bench::new(Toy, "10 LET A=A+1\n20 PRINT 10/Z", &[]);
    bench.debugger.set_retries_faults(true);
    bench.go(Continue);
    assert!(bench.debugger.execute("LET Z=1/0").is_err());
    assert!(bench.debugger.fault().is_some());
    ["LET Z=1", "LET Z=2"].iter().for_each(|it| _ = bench.debugger.execute(it).unwrap());
    assert_eq!(bench.tour(&[Stay]), "Stay: Arrived | PRINT 10/Z | A=1 Z=2 \"\"\n");
}

#[test]
fn a_missing_end_does_not_make_the_last_statement_run_twice() {
    let mut bench = Bench::new(Pittman, "10 LET A=A+1", &[]);
    bench.debugger.set_retries_faults(true);
    bench.go(Continue);
    bench.debugger.execute("LET B=5").unwrap();
    assert!(bench.debugger.fault().is_some());
    assert_eq!(bench.debugger.vm().variable(Variable::A), 1);
}
