//! A host's calls of BASIC subroutines.

use proptest::prelude::*;
use tinybasic_core::{
    Budget, Dialect, FaultKind, Interpreter, Language, MemoryIo, Outcome, Variable, Vm, WordError,
    analysis::{Analysis, Code, Renumbering, apply_edits, keywords},
    debug::{Debugger, Motion, Stop},
    limits,
};
use tinybasic_testing::generate;

const AMPLE: Budget = Budget::steps(10_000);

struct Host {
    vm: Vm,
    io: MemoryIo,
}

impl Host {
    /// Loads `program`, whose lines are separated by `|`. `HOLD(n)` waits once, and then gives n.
    fn new(dialect: Dialect, program: &str) -> Host {
        let mut vm = Vm::new(dialect);
        vm.define_function("HOLD", 1, "", |call| match call.waited() {
            0 => Err(WordError::NotYet),
            _ => call.number(0),
        })
        .unwrap();
        vm.load(&program.replace('|', "\n")).unwrap();
        Host { vm, io: MemoryIo::new() }
    }

    fn run(&mut self) -> Outcome {
        self.vm.run(&mut self.io, AMPLE).unwrap()
    }

    fn call(&mut self, label: u16) -> Outcome {
        self.vm.call(label, &mut self.io, AMPLE).unwrap()
    }

    fn enter(&mut self, line: &str) -> Outcome {
        self.vm.enter(line, &mut self.io, AMPLE).unwrap()
    }

    /// Runs through any waits, and gives the words that have been printed.
    fn finish(&mut self) -> String {
        let end = (0..100).map(|_| self.run()).find(|it| *it != Outcome::Waiting);
        assert_eq!(end, Some(Outcome::Finished));
        self.io.take_output().split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

fn kind(outcome: Outcome) -> Option<FaultKind> {
    if let Outcome::Fault(fault) = outcome { Some(fault.kind()) } else { None }
}

/// Spells a program's RETURN and END as `dialect` does.
fn respelt(program: &str, dialect: Dialect) -> String {
    let has = |word: &str| keywords(dialect).iter().any(|it| it.usage == word);
    let program = program.replace("RETURN", if has("RETURN") { "RETURN" } else { "RET" });
    program.replace("END", if has("END") { "END" } else { "STOP" })
}

fn with_gosub() -> impl Iterator<Item = Dialect> {
    Dialect::ALL.iter().copied().filter(|&it| it != Dialect::Minol)
}

#[test]
fn a_call_works_before_during_and_after_a_run_and_prints_nothing() {
    let program = "10 GOSUB 30|20 END|30 LET D=(C+1)*2+HOLD(7)|40 RETURN\
        |100 GOSUB 120|110 RETURN|120 LET C=(C+1)*(Z+1)|130 RETURN";
    for dialect in with_gosub() {
        let mut host = Host::new(dialect, &respelt(program, dialect));
        assert_eq!(host.call(100), Outcome::Returned, "{dialect}");
        assert_eq!(host.run(), Outcome::Waiting);
        assert_eq!((host.call(100), host.vm.current_line()), (Outcome::Returned, Some(30)));
        assert_eq!(host.finish(), "");
        assert_eq!((host.call(100), host.run()), (Outcome::Returned, Outcome::Finished));
        assert_eq!([Variable::C, Variable::D].map(|it| host.vm.variable(it)), [3, 11], "{dialect}");
    }
}

#[test]
fn a_missing_line_a_fault_and_an_end_leave_the_paused_run_whole() {
    let program = "10 GOSUB 40|20 LET B=A+1|30 END|40 LET A=HOLD(7)|50 RETURN\
        |100 GOSUB 110|110 LET A=1/Z|200 GOSUB 210|210 END";
    for dialect in with_gosub() {
        let mut host = Host::new(dialect, &respelt(program, dialect));
        assert_eq!(host.run(), Outcome::Waiting);
        for missing in [0, 99, 40_000] {
            let Outcome::Fault(fault) = host.call(missing) else { panic!("{dialect}: {missing}") };
            assert_eq!(fault.to_string(), format!("there is no line {missing}"));
        }
        assert_eq!(kind(host.call(100)), Some(FaultKind::DivisionByZero));
        assert_eq!(host.call(200), Outcome::Finished);
        assert_eq!((host.finish(), host.vm.variable(Variable::B)), (String::new(), 8), "{dialect}");
    }
    let Outcome::Fault(fault) = Host::new(Dialect::Minol, "10 END").call(10) else { panic!() };
    assert!(fault.to_string().contains("minol has no GOSUB"));
}

#[test]
fn a_call_waits_resumes_nests_and_can_be_cancelled() {
    let program = "10 PRINT HOLD(1)|20 END|100 INPUT A|110 PRINT HOLD(A)|120 RETURN|200 GOTO 200";
    let mut host = Host::new(Dialect::Toy, program);
    assert_eq!((host.run(), host.call(100)), (Outcome::Waiting, Outcome::NeedsInput));
    for _ in 1..limits::UNFINISHED_CALLS {
        assert_eq!(host.call(200), Outcome::BudgetSpent);
    }
    assert_eq!(kind(host.call(200)), Some(FaultKind::GosubTooDeep));
    assert!((1..limits::UNFINISHED_CALLS).all(|_| host.vm.cancel_call()));
    host.io.push_input("2");
    assert_eq!((host.run(), host.run()), (Outcome::Waiting, Outcome::Returned));
    assert!(!host.vm.cancel_call());
    assert_eq!(host.finish(), "?2 1");
}

#[test]
fn a_call_sees_edits_at_the_prompt_and_says_no_ready() {
    for dialect in with_gosub().filter(|it| it.has_prompt()) {
        let mut host = Host::new(dialect, "");
        for line in ["100 LET C=C+HOLD(2)", "110 RETURN", "200 END"] {
            host.enter(&respelt(line, dialect));
        }
        host.io.take_output();
        assert_eq!(host.call(100), Outcome::Waiting);
        assert_eq!(host.vm.interact(&mut host.io, AMPLE).unwrap(), Some(Outcome::Returned));
        assert_eq!(host.call(200), Outcome::Finished);
        assert_eq!((host.io.output(), host.vm.variable(Variable::C)), ("", 2), "{dialect}");

        assert_eq!(host.enter("LET D=HOLD(5)"), Outcome::Waiting);
        assert_eq!(host.call(200), Outcome::Finished);
        assert_eq!((host.run(), host.vm.variable(Variable::D)), (Outcome::Finished, 5));
    }
}

#[test]
fn a_call_has_loops_of_its_own() {
    let program = "10 FOR I=1 TO 2:DO:PRINT HOLD(I):UNTIL 1:NEXT I:END\
        |100 FOR J=1 TO 9:DO:RETURN|200 NEXT I";
    let mut host = Host::new(Dialect::Nibl, program);
    host.run();
    assert!((0..20).all(|_| host.call(100) == Outcome::Returned));
    assert_eq!(kind(host.call(200)), Some(FaultKind::NextWithoutFor));
    assert_eq!(host.finish(), "1 2");
}

#[test]
fn a_half_done_input_or_print_goes_on_after_a_call() {
    let handler = "|100 READ Z:PRINT \"<\";Z;\">\":RETURN|110 DATA 9";
    let mut host =
        Host::new(Dialect::Level1, &format!("10 INPUT A,A(HOLD(1)):PRINT A(1):END{handler}"));
    host.io.push_input("3,4");
    assert_eq!((host.run(), host.call(100)), (Outcome::Waiting, Outcome::Returned));
    assert_eq!(host.finish(), "?< 9 > 4");

    let program = format!("10 PRINT#3;\",\";HOLD(4):INPUT#A,B:PRINT A;B:END{handler}");
    let mut host = Host::new(Dialect::Level1, &program);
    assert_eq!((host.run(), host.call(100)), (Outcome::Waiting, Outcome::Returned));
    assert_eq!(host.finish(), "< 9 > 3 4");
}

#[test]
fn a_call_may_change_the_program_or_the_page_under_a_paused_run() {
    // Address 2313 is the last digit of line 5.
    let program = "5 A=000001|10 GOSUB 40|20 IF B=1 GOTO 5|30 END|40 PRINT A+HOLD(500)\
        |50 B=B+1|60 RETURN|100 Z=USR(280,2313,50)|110 RETURN";
    let mut host = Host::new(Dialect::Pittman, program);
    assert_eq!(host.run(), Outcome::Waiting);
    assert_eq!((host.call(100), host.call(100)), (Outcome::Returned, Outcome::Returned));
    assert!(host.vm.source().starts_with("5 A=000002\n"));
    assert_eq!(host.finish(), "501 502");

    let mut host =
        Host::new(Dialect::Nibl, "10 GOSUB 20:PRINT PAGE:END|20 A=HOLD(1):RETURN|100 PAGE=2");
    assert_eq!((host.run(), host.call(100)), (Outcome::Waiting, Outcome::Finished));
    assert_eq!(host.finish(), "1");
}

#[test]
fn a_debugger_steps_through_a_call_and_back() {
    let Host { vm, mut io } = Host::new(Dialect::Toy, "10 PRINT C|20 END|100 LET C=7|110 RETURN");
    let mut debugger = Debugger::new(vm);
    debugger.edit(|vm| vm.call(100, &mut io, Budget::steps(0))).unwrap();
    let mut go =
        |motion| (debugger.go(motion, &mut io, AMPLE).unwrap(), debugger.vm().current_line());
    assert_eq!(go(Motion::Step), (Stop::Arrived, Some(110)));
    assert_eq!(go(Motion::Step), (Stop::Run(Outcome::Returned), Some(10)));
    assert_eq!(go(Motion::StepBack), (Stop::Arrived, Some(110)));
    assert_eq!(go(Motion::Continue), (Stop::Run(Outcome::Returned), Some(10)));
    assert_eq!(go(Motion::Continue).0, Stop::Run(Outcome::Finished));
    assert_eq!(io.output(), "7\n");
}

#[test]
fn the_tools_know_a_declared_subroutine() {
    let text = "1 LET S=0\n2 GOTO 3+S*4\n3 END\n7 END\n55 LET S=1\n56 RETURN\n";
    let mut language = Language::new(Dialect::Pittman);
    let codes = |it: &Analysis| it.diagnostics().iter().map(|it| it.code).collect::<Vec<_>>();
    assert_eq!(codes(&Analysis::new(text, &language)), [Code::UnreachableLine]);

    [55, 60].into_iter().for_each(|label| language.declare_subroutine(label));
    let analysis = Analysis::new(text, &language);
    assert_eq!(codes(&analysis), []);
    assert_eq!(analysis.subroutines().iter().map(|it| it.label).collect::<Vec<_>>(), [55]);
    // The handler sets S, so the computed jump can also reach line 7. No line may move to 60.
    let renumbered = analysis.renumber(&Renumbering::default()).unwrap();
    assert_eq!(renumbered.kept, [3, 7, 55]);
    assert!(apply_edits(text, &renumbered.edits).ends_with("55 LET S=1\n70 RETURN\n"));
}

/// The output and the outcome of a run in small slices. `between` runs at each pause.
fn sliced(vm: &mut Vm, budget: Budget, mut between: impl FnMut(&mut Vm)) -> (String, Outcome) {
    let mut io = MemoryIo::with_input(generate::INPUT);
    let mut outcome = Outcome::BudgetSpent;
    for _ in 0..300 {
        if outcome == Outcome::BudgetSpent {
            between(vm);
            outcome = vm.run(&mut io, budget).unwrap();
        }
    }
    (io.take_output(), outcome)
}

const CALLING: &[&str] = &["toy", "walker", "pittman", "tbx", "paloalto", "level1", "nibl"];

proptest! {
    #![proptest_config(generate::config(200))]

    #[test]
    fn calls_that_change_nothing_do_not_disturb_a_run(
        (dialect, text) in generate::program(CALLING, generate::Features { computed_jumps: true, memory: false }),
        budget in prop::sample::select(vec![Budget::steps(1), Budget::statements(1)]),
    ) {
        let dialect: Dialect = dialect.parse().unwrap();
        let handlers = "\n8999 END\n9000 GOSUB 9020\n9010 END\n9020 GOSUB 9030\n9030 RETURN\n\
            9040 LET A=((A-A)+7)*((B-B)+9)/(C-C)\n";
        let (text, mut vm) = (text + &respelt(handlers, dialect), Vm::new(dialect));
        prop_assume!(vm.load(&text).is_ok());
        let alone = sliced(&mut vm, budget, |_| {});
        vm.load(&text).unwrap();
        let mut labels = [9000, 9020, 9040].into_iter().cycle();
        let disturbed = sliced(&mut vm, budget, |vm| {
            vm.call(labels.next().unwrap(), &mut MemoryIo::new(), AMPLE).unwrap();
        });
        prop_assert_eq!(disturbed, alone);
    }

    #[test]
    fn any_call_or_poke_at_any_pause_leaves_the_vm_usable(
        (dialect, text) in generate::program(CALLING, generate::Features { computed_jumps: true, memory: true }),
        choices in prop::collection::vec(any::<u16>(), 50),
    ) {
        let mut vm = Vm::new(dialect.parse::<Dialect>().unwrap());
        prop_assume!(vm.load(&text).is_ok());
        let analysis = Analysis::new(&text, vm.dialect());
        let labels: Vec<_> = analysis.lines().filter_map(|it| it.label()).chain([1]).collect();
        let (mut choices, mut io) = (choices.into_iter().cycle(), MemoryIo::with_input(generate::INPUT));
        let mut meddle = |vm: &mut Vm| {
            let choice = choices.next().unwrap();
            let (label, budget) = (labels[usize::from(choice) % labels.len()], Budget::steps(9));
            match choice >> 13 {
                0 => _ = vm.poke([2304, 0x1120][usize::from(choice & 1)] + choice % 97, (choice >> 5) as u8),
                1..=3 => _ = vm.cancel_call(),
                _ => _ = vm.call(label, &mut io, budget).unwrap(),
            }
        };
        for line in ["", "RUN", "1 LET A=1", "GOTO 1", "RUN"] {
            sliced(&mut vm, Budget::steps(2), &mut meddle);
            vm.enter(line, &mut MemoryIo::new(), Budget::steps(2)).unwrap();
        }
        vm.load("1 LET A=6*7").unwrap();
        prop_assert!(!vm.cancel_call());
        vm.run(&mut MemoryIo::new(), AMPLE).unwrap();
        prop_assert_eq!(vm.variable(Variable::A), 42);
    }
}
