//! A host's own words.

#![expect(deprecated, reason = "the released names must keep working")]

use std::sync::{Arc, Mutex};

use tinybasic_core::{
    Budget, Dialect,
    Dialect::*,
    FaultKind, Interpreter, Language, MemoryIo, Outcome, Program, RunError, Variable, Vm,
    WordError,
    analysis::{Analysis, Highlight, Renumbering, apply_edits},
    syntax::{SyntaxErrorKind, TextRange, TextSize},
};

fn equip(vm: &mut Vm) {
    vm.define_function("KEY", 0, "The key that is down.", |_| Ok(7)).unwrap();
    vm.define_function("BUMP", 0, "", |call| {
        call.set_variable(Variable::A, call.variable(Variable::A) + 1);
        Ok(0)
    })
    .unwrap();
    vm.define_function("SUM", 8, "", |call| (0..8).map(|it| call.number(it)).sum()).unwrap();
    vm.define_function("SLOW", 1, "", |call| match call.waited() {
        0 => Err(WordError::NotYet),
        _ => call.number(0),
    })
    .unwrap();
    vm.define_statement("SAY", 2, "Says a name and a number.", |call| {
        let (name, number) = (call.text(0)?, call.number(1)?);
        Ok(call.print(&format!("{name}={number}\n"))?)
    })
    .unwrap();
    vm.define_statement("WAIT", 1, "", |call| match call.waited() < call.number(0)? as u32 {
        true => Err(WordError::NotYet),
        false => Ok(()),
    })
    .unwrap();
    vm.define_statement("CRASH", 0, "", |_| Err("no fuel".into())).unwrap();
}

fn equipped(dialect: Dialect) -> Vm {
    let mut vm = Vm::new(dialect);
    equip(&mut vm);
    vm
}

fn end(dialect: Dialect) -> &'static str {
    if matches!(dialect, PaloAlto | Dialect::M68k) { "STOP" } else { "END" }
}

/// The output, how often the run waited, and any error.
fn run(dialect: Dialect, source: &str) -> (String, usize, Option<String>) {
    let (mut vm, mut io, mut waits) = (equipped(dialect), MemoryIo::with_input("KEY()"), 0);
    vm.load(source).unwrap();
    loop {
        match vm.run_to_end(&mut io) {
            Err(RunError::Unfinished(Outcome::Waiting)) => waits += 1,
            done => return (io.take_output(), waits, done.err().map(|it| it.to_string())),
        }
    }
}

#[test]
fn words_work_in_every_dialect() {
    let source = "10 LET A=1\n20 say \"X\",A+BUMP()+A*key ( )\n30 WAIT 3\n\
                  40 SAY \"Y\",100+SUM(1,2,3,SLOW(4),5,6,SLOW(A),8)\n";
    for &dialect in Dialect::ALL {
        // MINOL works from left to right.
        let output = format!("X={}\nY=131\n", if dialect == Minol { 21 } else { 15 });
        assert_eq!(
            run(dialect, &format!("{source}50 {}", end(dialect))),
            (output, 5, None),
            "{dialect}"
        );
    }
}

#[test]
fn words_work_where_each_dialect_has_places_of_its_own() {
    for (dialect, source, output) in [
        (Toy, "10 FOR I=KEY()-1 TO KEY() STEP SLOW(1)\n20 PRINT I;\n30 NEXT I", "6 7 "),
        (Toy, "10 DIM B(9)\n20 A=1\n30 B(A)=BUMP()+5\n40 PRINT B(1);B(2)", "5 0\n"),
        (Tbx, "10 IF KEY()=7 WAIT 1$SAY \"A\",1$PR TB(KEY());2", "A=1\n        2\n"),
        (Pittman, "10 IFK E Y()>0SAY\"A\",1\n20 GOTO KEY()*10\n70 END", "A=1\n"),
        (Walker, "SAY \"\\\"\",1 REM why", "\"=1\n"),
    ] {
        assert_eq!(run(dialect, source).0, output, "{source}");
    }
}

#[test]
fn a_wait_keeps_what_is_deep_in_an_expression() {
    let nested =
        (0..40).fold("SLOW(1)".to_owned(), |inner, _| format!("SUM(A+1,0,0,0,0,0,0,{inner})"));
    assert_eq!(run(Walker, &format!("PRINT {nested}")), ("41\n".into(), 1, None));
}

#[test]
fn a_waiting_call_keeps_its_arguments_until_the_run_is_given_up() {
    let (mut vm, mut io) = (equipped(Toy), MemoryIo::new());
    vm.load("10 LET T=2\n20 WAIT T").unwrap();
    let mut step = |vm: &mut Vm| vm.run(&mut io, Budget::UNLIMITED).unwrap();
    assert_eq!((step(&mut vm), vm.current_line()), (Outcome::Waiting, Some(20)));
    vm.restart();
    assert_eq!(step(&mut vm), Outcome::Waiting);
    vm.set_variable(Variable::T, 0);
    assert_eq!([step(&mut vm), step(&mut vm)], [Outcome::Waiting, Outcome::Finished]);
}

#[test]
fn a_failure_is_a_fault_at_its_line() {
    for (dialect, source, error) in [
        (Toy, "20 CRASH", "no fuel AT 0020"),
        (Walker, "20 CRASH", "no fuel, line label 20"),
        (Allison, "20 SAY 1,1", "SAY needs a string as argument 1 AT 20"),
    ] {
        assert_eq!(run(dialect, source).2.as_deref(), Some(error));
    }
}

#[test]
fn an_answer_to_input_cannot_call_the_host() {
    assert_eq!(run(Pittman, "10 INPUT A\n20 PRINT A\n30 END").0, "? 0\n");
}

#[test]
fn a_wrong_count_of_arguments_keeps_any_dialect_from_loading() {
    for &dialect in Dialect::ALL {
        for (line, count) in
            [("WAIT", 1), ("WAIT 1,2", 1), ("CRASH 1", 0), ("LET A=KEY(1)", 0), ("LET A=SLOW()", 1)]
        {
            let (source, mut vm) = (format!("10 {}\n20 {line}", end(dialect)), equipped(dialect));
            let error = vm.load(&source).unwrap_err();
            assert_eq!(
                error.faults()[0].kind(),
                FaultKind::Syntax(SyntaxErrorKind::WrongArgumentCount(count))
            );
            assert_eq!(
                Analysis::new(&source, vm.language()).diagnostics().len(),
                1,
                "{dialect}, {line}"
            );
        }
    }
}

#[test]
fn a_name_that_could_be_misread_is_refused() {
    for (dialect, name, is_function, is_accepted) in [
        (Toy, "K", true, false),
        (Toy, "K2", true, false),
        (Toy, "print", true, false),
        (Toy, "FORWARD", false, false),
        (Toy, "RE", false, false),
        (Toy, "ABSOLUTE", true, false),
        (Toy, "ATOB", true, false),
        (Toy, "SAYS", false, false),
        (Toy, "KEY", false, false),
        (Pittman, "PRESS", false, false),
        (Pittman, "INT", true, false),
        (Pittman, "THENCE", false, false),
        (Tbx, "INK", false, false),
        (Tbx, "RNG", true, false),
        (Walker, "REMAINDER", true, false),
        (Walker, "LETTER", false, true),
        (Nibl, "DOOR", false, false),
        (Nibl, "TOPIC", true, false),
        (Minol, "INK", false, false),
        (PaloAlto, "ASTOP", true, true),
        (PaloAlto, "APRINT", true, false),
        (Toy, "PRESS", false, true),
        (Toy, "FORCE", true, true),
        (Toy, "KEYS", true, true),
        (Toy, "TONE", false, true),
        (Tbx, "MIN", true, true),
        (Pittman, "GOLD", false, true),
    ] {
        let mut language = equipped(dialect).language().clone();
        let declare =
            if is_function { Language::declare_function } else { Language::declare_statement };
        assert_eq!(declare(&mut language, name, 1, "").is_ok(), is_accepted, "{dialect}, {name}");
        let source =
            if is_function { format!("10 LET A={name}(1)") } else { format!("10 {name} 1") };
        assert!(
            !is_accepted
                || tinybasic_core::syntax::parse(&source, &language).errors().next().is_none()
        );
    }
    assert!(Language::new(Toy).declare_function("MANY", 9, "").is_err());
}

#[test]
fn a_shared_program_calls_the_closures_of_each_vm() {
    let mut language = Language::new(Toy);
    language.declare_statement("LOG", 1, "").unwrap();
    let (program, log) =
        (Program::compile("10 LOG 5", language).unwrap(), Arc::new(Mutex::new(Vec::new())));
    for id in 1..=2 {
        let (mut vm, log) = (Vm::with_program(&program), log.clone());
        vm.define_statement("LOG", 1, "", move |call| {
            log.lock().unwrap().push(id * call.number(0)?);
            Ok(())
        })
        .unwrap();
        std::thread::spawn(move || vm.run_to_end(&mut MemoryIo::new())).join().unwrap().unwrap();
    }
    assert_eq!(*log.lock().unwrap(), [5, 10]);
    let error = Vm::with_program(&program).run_to_end(&mut MemoryIo::new()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "UNDEFINED WORD AT 0010: only this program's host has the word LOG"
    );
    assert_eq!(program.to_c().unwrap_err().faults()[0].kind(), FaultKind::NeedsInterpreter);
}

#[test]
fn words_work_at_the_prompt() {
    let (mut vm, mut io) = (equipped(Toy), MemoryIo::new());
    for line in [
        "1say\"A\",key()",
        "2 GOTO 3",
        "3 CRASH",
        "RENUMBER",
        "SAVE X",
        "NEW",
        "LOAD X",
        "LIST 10",
        "RUN",
        "SAY \"B\",1",
    ] {
        vm.enter(line, &mut io, Budget::UNLIMITED).unwrap();
    }
    assert_eq!(
        io.output(),
        "READY\nREADY\nREADY\n0010 SAY \"A\",KEY()\nA=7\nno fuel AT 0030\nB=1\n"
    );
}

#[test]
fn arrays_are_open_to_words_and_between_slices() {
    let (mut vm, mut io) = (equipped(Tbx), MemoryIo::new());
    vm.define_statement("COPY", 1, "", |call| {
        let value = call.element(Variable::B, &[1, *call.bounds(Variable::B)[1].end()])?;
        Ok(call.set_element(Variable::V, &[call.number(0)?], value)?)
    })
    .unwrap();
    vm.load("10 DIM B(1,2),V(3)$WAIT 1$COPY 3$PR V(3);B(1,2)$COPY 4").unwrap();
    assert_eq!(vm.element(Variable::B, &[]).unwrap_err().kind(), FaultKind::ArrayNotDimensioned);
    vm.run(&mut io, Budget::UNLIMITED).unwrap();
    for subscripts in [&[0, 3][..], &[-1, 0], &[1], &[0, 0, 0]] {
        assert_eq!(
            vm.set_element(Variable::B, subscripts, 1).unwrap_err().kind(),
            FaultKind::BadSubscript
        );
    }
    vm.set_element(Variable::B, &[1, 2], 9).unwrap();
    let error = vm.run_to_end(&mut io).unwrap_err().to_string();
    assert_eq!((io.output(), &*error), ("9 9\n", "ERR 11 00010: V(4) is outside V(0 to 3)"));
}

#[test]
fn the_tools_know_the_words() {
    let mut language = equipped(Toy).language().clone();
    language.declare_variable(Variable::T);
    let text = "1 SAY \"A\",KEY()+T+U\n2 GOTO 1\n";
    let analysis = Analysis::new(text, &language);
    let found: Vec<_> = analysis.diagnostics().iter().map(|it| &text[it.range]).collect();
    assert_eq!(found, ["U"]);

    let hover = analysis.hover(3.into()).unwrap();
    assert_eq!((&*hover.code, &*hover.note), ("SAY a,b", "Says a name and a number."));
    let offers =
        |at: u32, word: &str| analysis.completions(at.into()).iter().any(|it| it.text == word);
    assert!(offers(3, "WAIT") && !offers(3, "KEY") && offers(11, "KEY") && !offers(11, "WAIT"));
    let colours = analysis.highlights(TextRange::up_to(TextSize::new(5)));
    assert_eq!((colours[1].1, colours[3].1), (Highlight::Keyword, Highlight::Function));
    let edits = analysis.renumber(&Renumbering::default()).unwrap().edits;
    assert!(apply_edits(text, &edits).ends_with("20 GOTO 10\n"));
    assert_eq!(language.detect("10 WAIT 1\n20 END\n30 WAIT 2").dialect, Toy);

    let message = |text| Analysis::new(text, &language).diagnostics().remove(0).message;
    assert!(message("10 IF KEY>0 THEN 10").ends_with("which is written KEY()"));
    assert!(message("10 WIAT 1").ends_with("did you mean WAIT?"));
}
