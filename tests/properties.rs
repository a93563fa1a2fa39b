//! What holds for every program.

use std::{fs, process::Command};

use generate::{DIALECTS, Features, INPUT, config, program, switching_program};
use proptest::{
    prelude::*,
    strategy::ValueTree,
    test_runner::{TestCaseResult, TestRunner},
};
use tinybasic_core::{
    Budget, Dialect, Fault, FaultKind, FlashStorage, Interpreter, MemoryIo, Outcome, Program,
    Storage, Variable, Vm,
    analysis::{Analysis, Code, Crunching, Renumbering, Severity, apply_edits},
    detect,
    il::{IlMachine, IlProgram},
    syntax::parse,
};
use tinybasic_fmt::{Formatted, Request, format_with};
use tinybasic_testing::{generate, jumps_taken};

const PLAIN: Features = Features { computed_jumps: false, memory: false };
const COMPUTED: Features = Features { computed_jumps: true, memory: false };

#[derive(Debug)]
struct Run {
    output: String,
    variables: Vec<i32>,
    fault: Option<Fault>,
}

impl Run {
    /// `None` if it does not end within the budget.
    fn of(interpreter: &mut dyn Interpreter, source: &str, steps: u64) -> Option<Run> {
        let mut io = MemoryIo::with_input(INPUT);
        interpreter.load(source).unwrap();
        let fault = match interpreter.run(&mut io, Budget::steps(steps)).unwrap() {
            Outcome::BudgetSpent => return None,
            Outcome::Fault(fault) => Some(fault),
            _ => None,
        };
        Some(Run {
            output: io.take_output(),
            variables: Variable::all().map(|it| interpreter.integer_variable(it)).collect(),
            fault,
        })
    }

    /// All that does not depend on the labels.
    fn effects(&self) -> (&str, &[i32], Option<FaultKind>) {
        (&self.output, &self.variables, self.fault.as_ref().map(Fault::kind))
    }

    fn message(&self) -> Option<String> {
        self.fault.as_ref().map(Fault::message)
    }
}

/// Rejects the case if the first program does not end.
fn assert_runs_alike(dialect: Dialect, before: &str, after: &str) -> TestCaseResult {
    // Pittman's GOSUBs and TBX's arrays share their memory with the text.
    let is_comparable = |it: &Run| {
        !matches!(
            (dialect, it.effects().2),
            (Dialect::Pittman, Some(FaultKind::GosubTooDeep))
                | (Dialect::Tbx, Some(FaultKind::OutOfMemory))
        )
    };
    let expected =
        Run::of(&mut Vm::new(dialect), before, 20_000).filter(is_comparable).ok_or_else(endless)?;
    assert_eq!(
        Run::of(&mut Vm::new(dialect), after, 100_000).unwrap().effects(),
        expected.effects(),
        "{after}"
    );
    Ok(())
}

fn endless() -> TestCaseError {
    TestCaseError::reject("the run does not end within its budget")
}

/// Anything at all, with enough BASIC in it to get far into the parser.
fn any_text() -> impl Strategy<Value = String> {
    let words = "LET|PRINT|PR|IF|THEN|GO ?TO|GOSUB|FOR|TO|STEP|DIM|ON|REM|RND|USR|TB|LIST|RUN|DATA|INPUT|#!|NEXT|DO|UNTIL|TOP|PAGE|AND|NOT|IN|[PGFN][.]|AT|SET|READ|[AB][$]|E";
    prop::string::string_regex(&format!("({words}|[0-9]{{1,6}}|[-+*/^(),;:$@#!_.=<>\"'\\\\ A-Ca\r\n\t\u{a0}\u{1a}\u{feff}]{{1,3}}|.){{0,40}}")).unwrap()
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_tree_keeps_every_byte(text in any_text()) {
        for &dialect in Dialect::ALL {
            prop_assert_eq!(parse(&text, dialect).syntax().to_string(), &text[..]);
        }
    }

    #[test]
    fn an_update_equals_a_fresh_analysis(head in any_text(), old in any_text(), new in any_text(), tail in any_text()) {
        for &dialect in Dialect::ALL {
            let (mut analysis, text) = (Analysis::new(&format!("{head}{old}{tail}"), dialect), format!("{head}{new}{tail}"));
            analysis.update(&text);
            let fresh = Analysis::new(&text, dialect);
            prop_assert_eq!(analysis.parse(), fresh.parse());
            prop_assert_eq!(analysis.diagnostics(), fresh.diagnostics());
        }
    }

    #[test]
    fn an_edit_of_one_line_gives_the_same_computed_jumps((dialect, source) in switching_program(), at: prop::sample::Index, body in "PRINT (1|A/0|RND\\(2\\)|\\(|USR\\(280,131,2\\))|PR A|REM|LET A=1|") {
        let dialect: Dialect = dialect.parse().unwrap();
        let mut lines: Vec<_> = source.lines().map(String::from).collect();
        let line = at.get_mut(&mut lines);
        *line = format!("{} {body}", line.split(' ').next().unwrap());
        let jumps = |it: &Analysis| it.computed_jumps().map(|it| format!("{it:?}")).collect::<Vec<_>>();
        let (mut analysis, text) = (Analysis::new(&source, dialect), lines.join("\n") + "\n");
        jumps(&analysis);
        analysis.update(&text);
        prop_assert_eq!(jumps(&analysis), jumps(&Analysis::new(&text, dialect)));
    }

    #[test]
    fn formatting_keeps_the_output_and_is_idempotent((dialect, source) in program(&DIALECTS, COMPUTED)) {
        let dialect: Dialect = dialect.parse().unwrap();
        let formatted = tinybasic_fmt::format(&source, dialect).unwrap().text;
        prop_assert_eq!(&tinybasic_fmt::format(&formatted, dialect).unwrap().text, &formatted);
        assert_runs_alike(dialect, &source, &formatted)?;
    }

    #[test]
    fn formatting_never_makes_check_fail((dialect, source) in program(&DIALECTS, PLAIN), width in 60..82usize) {
        let dialect: Dialect = dialect.parse().unwrap();
        // Longer strings bring the lines close to the machine's limit.
        let padded = |line: &str| line.replacen('"', &format!("\"{}", "x".repeat(width.saturating_sub(line.len()))), 1);
        let source: String = source.split_inclusive('\n').map(padded).collect();
        let failures = |text: &str| {
            let found = Analysis::new(text, dialect).diagnostics();
            Code::ALL.iter().map(move |&code| found.iter().filter(|it| it.code == code && it.severity > Severity::Hint).count())
        };
        let formatted = tinybasic_fmt::format(&source, dialect).unwrap().text;
        for ((code, before), after) in Code::ALL.iter().zip(failures(&source)).zip(failures(&formatted)) {
            prop_assert!(after <= before, "{}\n{}", code, formatted);
        }
        prop_assert_eq!(tinybasic_fmt::format(&formatted, dialect).unwrap().text, formatted);
    }

    #[test]
    fn formatting_keeps_the_guess((_, source) in program(&DIALECTS, PLAIN), lines in 1..12usize, renumbers: bool) {
        // A few lines tell less than a whole program, so the guess hangs on fewer spellings.
        let source: String = source.split_inclusive('\n').take(lines).collect();
        let (guess, mut request) = (detect(&source).dialect, Request::default());
        (request.is_guess, request.renumbering) = (true, renumbers.then(Renumbering::default));
        match format_with(&source, guess, &request) {
            Ok(Formatted { text, .. }) => {
                prop_assert_eq!(detect(&text).dialect, guess, "{}", text);
                prop_assert_eq!(&format_with(&text, guess, &request).unwrap().text, &text);
                assert_runs_alike(guess, &source, &text)?;
            }
            Err(refusal) => prop_assert!(renumbers || tinybasic_fmt::format(&source, guess).is_err(), "{}", refusal),
        }
    }

    #[test]
    fn toy_is_formatted_as_it_is_listed((_, source) in program(&["toy"], PLAIN)) {
        let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
        for line in source.lines().chain(["LIST"]) {
            vm.enter(line, &mut io, Budget::UNLIMITED).unwrap();
        }
        prop_assert_eq!(tinybasic_fmt::format(&source, Dialect::Toy).unwrap().text.replace("\n\n", "\n"), io.output());
    }

    #[test]
    fn renumbering_keeps_the_output((dialect, source) in program(&DIALECTS, PLAIN), start in 1..20u32, step in 1..7u32) {
        let (dialect, mut request) = (dialect.parse::<Dialect>().unwrap(), Renumbering::default());
        (request.start, request.step) = (start, step);
        match tinybasic_fmt::renumber(&source, dialect, &request) {
            Ok(renumbered) => assert_runs_alike(dialect, &source, &renumbered.text)?,
            // Now and then a mistake stands before a jump on its line.
            Err(refusal) => prop_assert!(dialect == Dialect::Tbx && refusal.to_string().contains("may name a line"), "{}", refusal),
        }
    }

    #[test]
    fn a_computed_jump_stays_within_its_set_and_outlasts_renumbering((dialect, source) in switching_program(), step in 1..12u32) {
        let (dialect, mut request) = (dialect.parse::<Dialect>().unwrap(), Renumbering::default());
        let analysis = Analysis::new(&source, dialect);
        (request.start, request.step) = (step, step);
        if analysis.computed_jumps().all(|it| it.is_certain()) {
            jumps_taken::check_jumps_taken(&analysis, INPUT, 1000);
            match analysis.renumber(&request) {
                Ok(done) => assert_runs_alike(dialect, &source, &apply_edits(&source, &done.edits))?,
                Err(refusal) => prop_assert!(["is computed", "the highest", "there is no line"].iter().any(|it| refusal.to_string().contains(it)), "{}", refusal),
            }
        }
    }

    #[test]
    fn crunching_keeps_the_output((dialect, source) in prop_oneof![program(&DIALECTS, COMPUTED), switching_program()], renumbers: bool) {
        let (dialect, mut request) = (dialect.parse::<Dialect>().unwrap(), Crunching::default());
        request.renumbers = renumbers;
        let analysis = Analysis::new(&source, dialect);
        prop_assume!(analysis.computed_jumps().all(|it| it.is_certain()));
        match analysis.crunch(&request) {
            Ok(crunched) => {
                let after = Analysis::new(&crunched.text, dialect);
                prop_assert!(after.stored_bytes() <= analysis.stored_bytes(), "{}", crunched.text);
                prop_assert!(after.lines().all(|it| dialect.takes_line(it.text())) || analysis.lines().any(|it| !dialect.takes_line(it.text())));
                assert_runs_alike(dialect, &source, &crunched.text)?
            }
            Err(refusal) => prop_assert!(refusal.to_string().contains("may name a line") || (renumbers && analysis.renumber(&Renumbering::default()).is_err()), "{}", refusal),
        }
    }

    #[test]
    fn flash_gives_back_the_listing_in_the_bytes_that_size_counts((_, source) in program(&["toy"], PLAIN)) {
        let mut flash = FlashStorage::default();
        flash.save("A", &source).unwrap();
        let listing = tinybasic_fmt::format(&source, Dialect::Toy).unwrap().text.replace("\n\n", "\n");
        prop_assert_eq!(flash.load("A").unwrap(), Some(listing));
        let [records_end, structures_start] = [16, 18].map(|at| usize::from(u16::from_le_bytes([flash.image()[at], flash.image()[at + 1]])));
        prop_assert_eq!(3328 - (structures_start - records_end), Analysis::new(&source, Dialect::Toy).stored_bytes());
    }

    #[test]
    fn the_il_machine_agrees_with_the_vm((_, source) in program(&["allison"], COMPUTED)) {
        let vm = Run::of(&mut Vm::new(Dialect::Allison), &source, 1000).ok_or_else(endless)?;
        let mut machine = IlMachine::new(IlProgram::assemble(IlProgram::STANDARD).unwrap());
        let il = Run::of(&mut machine, &source, 50_000_000).unwrap();
        prop_assert_eq!((il.message(), il.output, il.variables), (vm.message(), vm.output, vm.variables));
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn compiled_c_agrees_with_the_vm((dialect, source) in program(&DIALECTS, COMPUTED)) {
        let script = "cc -std=c99 -Wall -Wextra -Werror a.c && ./a.out <input";
        assert_c_agrees(dialect.parse().unwrap(), &source, script, 100_000)?;
    }

    #[test]
    fn level_one_is_exact_in_c_with_doubles_and_without((_, source) in program(&["level1"], PLAIN), flag in "-O2|-DHAS_DOUBLES=0") {
        let script = format!("cc -std=c99 -Wall -Wextra -Werror {flag} a.c && ./a.out <input");
        assert_c_agrees(Dialect::Level1, &source, &script, 100_000)?;
    }

    #[test]
    #[ignore = "needs cc65"]
    fn c_on_a_6502_agrees_with_the_vm((dialect, source) in program(&DIALECTS, COMPUTED)) {
        let script = "cl65 -t sim6502 -O -o a.out a.c 2>log || cat log >&2; sim65 a.out <input";
        assert_c_agrees(dialect.parse().unwrap(), &source, script, 1000)?;
    }
}

/// A dialect that the generator lacks would be in no property.
#[test]
fn every_dialect_is_generated() {
    assert!(Dialect::ALL.iter().map(|it| it.name()).eq(DIALECTS));
}

/// The property about computed jumps says little if they are seldom taken or seldom certain.
#[test]
fn the_generated_programs_take_computed_jumps() {
    let (mut runner, strategy) = (TestRunner::new(config(0)), switching_program());
    let taking = (0..200).filter(|_| {
        let (dialect, source) = strategy.new_tree(&mut runner).unwrap().current();
        let analysis = Analysis::new(&source, dialect.parse::<Dialect>().unwrap());
        analysis.computed_jumps().all(|it| it.is_certain())
            && jumps_taken::check_jumps_taken(&analysis, INPUT, 200) > 0
    });
    let count = taking.count();
    assert!(count > 60, "{count}");
}

fn assert_c_agrees(dialect: Dialect, source: &str, script: &str, steps: u64) -> TestCaseResult {
    let run = Run::of(&mut Vm::new(dialect), source, steps);
    let is_comparable =
        |it: &Run| dialect != Dialect::Walker || it.effects().2 != Some(FaultKind::GosubTooDeep);
    let vm = run.filter(is_comparable).ok_or_else(endless)?;
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.c"),
        Program::compile(source, dialect).unwrap().to_c().unwrap(),
    )
    .unwrap();
    fs::write(folder.path().join("input"), INPUT).unwrap();
    let c = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    let (output, errors) =
        (String::from_utf8(c.stdout).unwrap(), String::from_utf8(c.stderr).unwrap());
    // A 6502 has no room for all of MINOL's cells.
    if dialect == Dialect::Minol && errors.starts_with("!ERR 6") && script.contains("sim65") {
        return Err(TestCaseError::reject("out of memory"));
    }
    // The plain words come last, on a line of their own.
    let message = errors.trim_end_matches('\n').rsplit_once('\n').map(|it| it.0.to_owned());
    assert_eq!((message, output), (vm.message(), vm.output), "{errors}");
    Ok(())
}
