//! What a host relies on.

#![expect(deprecated, reason = "the released names must keep working")]

use std::{collections::BTreeSet, io};

use tinybasic_core::{
    il::{IlMachine, IlProgram},
    *,
};

fn loaded(dialect: Dialect, source: &str) -> Vm {
    Vm::with_program(&Program::compile(source, dialect).unwrap())
}

/// Both interpreters, with one Allison program.
fn both(source: &str) -> [Box<dyn Interpreter>; 2] {
    let il = IlMachine::new(IlProgram::assemble(IlProgram::STANDARD).unwrap());
    [Box::new(Vm::new(Dialect::Allison)) as Box<dyn Interpreter>, Box::new(il)].map(|mut it| {
        it.load(source).unwrap();
        it
    })
}

fn run(interpreter: &mut dyn Interpreter, io: &mut dyn Io) -> Outcome {
    interpreter.run(io, Budget::UNLIMITED).unwrap()
}

#[test]
fn a_budget_holds_every_kind_of_loop() {
    for (dialect, source) in [
        (Dialect::Toy, "10 GOTO 10"),
        (Dialect::Toy, "10 FOR I=1 TO 2 STEP 0\n20 NEXT I"),
        (Dialect::Toy, "10 GOSUB 30\n20 GOTO 10\n30 RETURN"),
        (Dialect::Toy, "5 PRINT\n6 GOTO 7\n7 A=7\n8 GOTO 5"),
        (Dialect::Pittman, "5 A=USR(268)\n6 GOTO 7\n7 A=7\n8 GOTO 5"),
        (Dialect::Walker, "GOTO A"),
        (Dialect::Pittman, "10 RUN"),
        (Dialect::Pittman, "10 A=USR(280,2306,65)+USR(280,2306,66)\n20 GOTO 10"),
        (Dialect::Tbx, "10 FOR I=1 TO 2$LET I=0$NXT I"),
    ] {
        let mut vm = loaded(dialect, source);
        for steps in [0, 1, 5000] {
            assert_eq!(
                vm.run(&mut MemoryIo::new(), Budget::steps(steps)).unwrap(),
                Outcome::BudgetSpent,
                "{source}"
            );
        }
    }
}

#[test]
fn a_budget_holds_input_that_never_satisfies() {
    // These two never ask again.
    for &dialect in Dialect::ALL.iter().filter(|it| !matches!(it, Dialect::Nibl | Dialect::Minol)) {
        let mut vm =
            loaded(dialect, if dialect == Dialect::Tbx { "10 IN A" } else { "10 INPUT A" });
        let mut io = StreamIo::new(io::repeat(b'\n'), io::sink());
        assert_eq!(vm.run(&mut io, Budget::steps(100)).unwrap(), Outcome::BudgetSpent, "{dialect}");
    }
}

#[test]
fn input_that_is_not_ready_is_prompted_for_once() {
    for mut it in both("10 INPUT A,B\n20 PRINT A*B") {
        let mut io = MemoryIo::new();
        for line in ["6", "7"] {
            assert_eq!(
                [run(&mut *it, &mut io), run(&mut *it, &mut io)],
                [Outcome::NeedsInput, Outcome::NeedsInput]
            );
            assert_eq!(it.current_line(), Some(10));
            io.push_input(line);
        }
        assert_eq!(run(&mut *it, &mut io), Outcome::Finished);
        assert_eq!(io.output(), "? ? 42\n");
    }
}

#[test]
fn another_thread_interrupts_a_run_which_then_resumes() {
    for mut it in both("10 IF A=0 THEN GOTO 10\n20 PRINT A") {
        let interrupter = it.interrupter();
        let running = std::thread::spawn(move || (run(&mut *it, &mut MemoryIo::new()), it));
        interrupter.interrupt();
        let (outcome, mut it) = running.join().unwrap();
        assert_eq!(outcome, Outcome::Interrupted);

        let mut io = MemoryIo::new();
        it.set_variable(Variable::A, 5);
        assert_eq!((run(&mut *it, &mut io), io.output()), (Outcome::Finished, "5\n"));
    }
}

#[test]
fn a_fault_stays_and_names_its_place() {
    for mut it in both("10 LET A=1\n\n20 PRINT A/B") {
        let outcome = run(&mut *it, &mut MemoryIo::new());
        assert_eq!(run(&mut *it, &mut MemoryIo::new()), outcome);
        let Outcome::Fault(fault) = outcome else { panic!("{outcome:?}") };
        assert_eq!(
            (fault.kind(), fault.label(), it.current_line()),
            (FaultKind::DivisionByZero, Some(20), Some(20))
        );
        assert_eq!(fault.location().unwrap().line, Some(3));
    }
}

#[test]
fn a_failed_load_keeps_the_program() {
    for mut it in both("10 PRINT 1") {
        assert_eq!(
            it.load("300 END").unwrap_err().to_string(),
            "line 1: this line number is out of range: use 1 to 255"
        );
        let mut io = MemoryIo::new();
        run(&mut *it, &mut io);
        assert_eq!(io.output(), "1\n");
    }
}

/// Fails every other write.
struct Flaky(MemoryIo, bool);

impl Io for Flaky {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::StorageFull.into()) } else { self.0.write(text) }
    }

    fn read_line(&mut self) -> io::Result<Input> {
        self.0.read_line()
    }
}

#[test]
fn an_io_error_is_returned_and_loses_nothing() {
    for mut it in both("10 INPUT A\n20 PRINT \"N\",A") {
        let mut io = Flaky(MemoryIo::with_input("4"), false);
        let errors = std::iter::from_fn(|| it.run(&mut io, Budget::UNLIMITED).err()).count();
        assert_eq!((errors, io.0.output()), (5, "? N       4\n"));
    }
}

#[test]
fn stop_can_be_resumed_and_restart_keeps_variables() {
    let (mut vm, mut io) = (
        loaded(Dialect::Toy, "10 READ D\n20 N=N+D\n30 STOP\n40 PRINT N\n50 DATA 2"),
        MemoryIo::new(),
    );
    for _ in 0..2 {
        let Outcome::Stopped(stop) = run(&mut vm, &mut io) else { panic!() };
        assert_eq!(stop.message(), "STOPPED AT 0030");
        assert_eq!(run(&mut vm, &mut io), Outcome::Finished);
        vm.restart();
    }
    assert_eq!(io.output(), "2\n4\n");
}

#[test]
fn random_numbers_never_change_and_follow_the_seed() {
    let draw = |source: &str, seed| {
        let (mut vm, mut io) = (loaded(Dialect::Toy, source), MemoryIo::new());
        vm.set_seed(seed);
        run(&mut vm, &mut io);
        io.take_output()
    };
    let (plain, mixed) =
        ("20 PRINT RND(1000);RND(1000);RND(1000)", "10 RANDOMIZE\n20 PRINT RND(30000)");
    assert_eq!([draw(plain, 1), draw(plain, 2)], ["410 233 264\n", "410 233 264\n"]);
    assert_eq!(draw(mixed, 1), draw(mixed, 1));
    assert_ne!(draw(mixed, 1), draw(mixed, 2));
}

#[test]
fn host_routines_outlast_a_load() {
    let (mut vm, mut io, mut total) = (Vm::new(Dialect::Pittman), MemoryIo::new(), 0);
    vm.define_usr(40000, move |x, _| {
        total += x;
        total
    });
    vm.load("10 PRINT USR(40000,2);USR(40000,3)\n20 END").unwrap();
    run(&mut vm, &mut io);
    assert_eq!(io.output(), "25\n");
}

#[test]
fn a_poke_changes_only_its_own_copy_of_a_shared_program() {
    let source = "10 IF A=1 Z=USR(280,2349,66)\n20 PRINT\n30 PRINT \"A\"\n40 END";
    let program = Program::compile(source, Dialect::Pittman).unwrap();
    for (poke, expected) in [(1, "\nB\n"), (0, "\nA\n")] {
        let (mut vm, mut io) = (Vm::with_program(&program), MemoryIo::new());
        vm.set_variable(Variable::A, poke);
        run(&mut vm, &mut io);
        assert_eq!(io.output(), expected);
    }
}

#[test]
fn a_break_at_the_prompt_keeps_the_program_and_continues() {
    let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
    for line in ["10 GOSUB 100", "20 PRINT \"BACK\"", "30 END", "100 GOTO 100"] {
        vm.enter(line, &mut io, Budget::UNLIMITED).unwrap();
    }
    assert_eq!(vm.enter("RUN", &mut io, Budget::steps(50)).unwrap(), Outcome::BudgetSpent);
    vm.interrupter().interrupt();
    assert_eq!(run(&mut vm, &mut io), Outcome::Interrupted);
    for line in ["100 RETURN", "5 REM MOVES EVERY LINE", "RENUMBER", "CONTINUE"] {
        vm.enter(line, &mut io, Budget::UNLIMITED).unwrap();
    }
    assert_eq!(io.output(), "STOPPED AT 0100\nREADY\nBACK\nREADY\n");
}

struct FullDisk(MemoryStorage);

impl Storage for FullDisk {
    fn names(&self) -> io::Result<Vec<String>> {
        self.0.names()
    }

    fn load(&self, name: &str) -> io::Result<Option<String>> {
        self.0.load(name)
    }

    fn save(&mut self, _: &str, _: &str) -> io::Result<()> {
        Err(io::ErrorKind::StorageFull.into())
    }

    fn delete(&mut self, name: &str) -> io::Result<()> {
        self.0.delete(name)
    }
}

#[test]
fn a_failed_save_or_load_keeps_the_program_in_memory() {
    let (mut vm, mut stored) = (Vm::new(Dialect::Toy), MemoryStorage::default());
    stored.save("BAD", "10 WHAT").unwrap();
    vm.set_storage(FullDisk(stored));
    let mut io = MemoryIo::with_input("10 END\nSAVE X\nLOAD BAD\nLIST");
    while vm.interact(&mut io, Budget::UNLIMITED).unwrap().is_some() {}
    assert_eq!(io.output(), "**STORAGE ERROR\n*SYNTAX ERROR AT 0010\n*0010 END\n*");
}

#[test]
fn stream_input_takes_any_line_end() {
    let mut io = StreamIo::new(&b"\xef\xbb\xbf1\r\n2\r3\n\n4"[..], io::sink());
    let lines: Vec<_> = (0..6).map(|_| io.read_line().unwrap()).collect();
    assert_eq!(lines[..5], ["1", "2", "3", "", "4"].map(|it| Input::Line(it.into())));
    assert_eq!(lines[5], Input::Ended);
}

#[test]
fn an_idle_instance_is_small() {
    assert!(size_of::<Vm>() <= 1800, "{}", size_of::<Vm>());
}

#[test]
fn a_break_at_next_continues_there_and_not_at_its_for() {
    let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
    vm.load("10 D=1\n20 FOR I=1 TO 9 STEP D*1\n30 IF I>0 THEN 50\n40 STOP\n50 NEXT I").unwrap();
    vm.enter("RUN", &mut io, Budget::steps(5)).unwrap();
    vm.interrupter().interrupt();
    run(&mut vm, &mut io);
    assert_eq!(io.output(), "STOPPED AT 0050\n");
}

#[test]
fn the_source_has_the_labels_of_lines_that_came_from_memory() {
    let (mut vm, mut io) = (Vm::new(Dialect::Nibl), MemoryIo::new());
    for line in ["10 PRINT 1", "PAGE=2", "20 PRINT 2", "PAGE=1"] {
        vm.enter(line, &mut io, Budget::UNLIMITED).unwrap();
    }
    assert_eq!(vm.source(), "10 PRINT 1\n");
}

#[test]
fn a_box_forwards_the_methods_that_have_defaults() {
    fn large(mut interpreter: impl Interpreter, mut io: impl Io) -> i32 {
        interpreter.load("10 B=A+1").unwrap();
        interpreter.set_integer_variable(Variable::A, 99_999).unwrap();
        interpreter.run_to_end(&mut io).unwrap();
        interpreter.integer_variable(Variable::B)
    }
    let boxed: Box<dyn Interpreter> = Box::new(Vm::new(Dialect::M68k));
    assert_eq!(large(boxed, Box::new(MemoryIo::new()) as Box<dyn Io>), 100_000);
}

#[test]
fn successive_randomizes_give_unrelated_numbers() {
    let mut vm = loaded(Dialect::Toy, "10 RANDOMIZE\n20 PRINT RND(100)");
    let mut draw = |entropy: Option<u64>| {
        let mut io = MemoryIo::new();
        entropy.into_iter().for_each(|it| vm.set_entropy(it));
        vm.enter("RUN", &mut io, Budget::UNLIMITED).unwrap();
        io.output().lines().next().unwrap().parse::<i32>().unwrap()
    };
    let by_itself: Vec<_> = (0..40).map(|_| draw(None)).collect();
    let by_a_clock: Vec<_> = (0..40).map(|second| draw(Some(second))).collect();
    for draws in [by_itself, by_a_clock] {
        let steps: BTreeSet<_> =
            draws.windows(2).map(|it| (it[1] - it[0]).rem_euclid(100)).collect();
        assert!(steps.len() > 20, "{draws:?}");
    }
}

#[test]
fn a_host_is_not_told_of_other_dialects() {
    let refusal = Vm::new(Dialect::Toy).load("10 PRINT 1.5").unwrap_err().to_string();
    let mut vm = loaded(Dialect::Pittman, "10 PRINT 1.5");
    let fault = vm.run_to_end(&mut MemoryIo::new()).unwrap_err().to_string();
    for message in [refusal, fault] {
        assert!(message.contains("decimal") && !message.contains("valid in"), "{message}");
    }
}
