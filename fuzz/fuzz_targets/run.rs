//! A budget bounds what a run does, and how it is sliced changes nothing.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{Budget, Interpreter, Program, Vm};
use tinybasic_fuzz::{HashingIo, all_options, run, split};

const STEPS: usize = 100;

fuzz_target!(|input: &str| {
    let (text, typed) = split(input);
    for options in all_options() {
        let Ok(program) = Program::compile(text, options) else { continue };
        _ = program.to_c();
        let mut io = HashingIo::new(typed);
        Vm::with_program(&program).run(&mut io, Budget::steps(STEPS as u64)).unwrap();
        // A step runs each line at most once, and no PRINT item is longer than TBX's `TB(32767)`.
        assert!(io.written <= (STEPS + 1) * text.len() * 32768 / 4);

        if let Some(whole) = run(&mut Vm::new(options), text, 1, STEPS as u64) {
            assert_eq!(run(&mut Vm::new(options), text, 10 * STEPS, 1), Some(whole), "{options:?}");
        }
    }
});
