//! Whatever is typed at the REPL, an interrupt returns to the prompt, and the end of input exits.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{
    Budget, Dialect, Interpreter, Outcome, Vm,
    il::{IlMachine, IlProgram},
};
use tinybasic_fuzz::HashingIo;

fuzz_target!(|typed: &str| {
    for &dialect in Dialect::ALL {
        converse(&mut Vm::new(dialect), typed, 50);
    }
    converse(&mut IlMachine::new(IlProgram::assemble(IlProgram::STANDARD).unwrap()), typed, 2000);
});

fn converse(interpreter: &mut dyn Interpreter, typed: &str, steps: u64) {
    let (mut io, budget) = (HashingIo::new(typed), Budget::steps(steps));
    // A line takes at least one character, and at most two calls.
    for _ in 0..2 * typed.len() + 4 {
        match interpreter.interact(&mut io, budget).unwrap() {
            None => return,
            Some(Outcome::BudgetSpent) => {
                interpreter.interrupter().interrupt();
                let outcome = interpreter.run(&mut io, budget).unwrap();
                // Level I first finishes its statement, which may end the run.
                let may_end =
                    interpreter.dialect() == Dialect::Level1 && outcome != Outcome::BudgetSpent;
                assert!(outcome == Outcome::Interrupted || may_end, "{outcome:?}");
            }
            Some(outcome) => assert_ne!(outcome, Outcome::NeedsInput),
        }
    }
    panic!("the {} prompt outlived its input", interpreter.dialect());
}
