//! Any IL that assembles runs within its budget, and the standard IL agrees with the VM on any
//! BASIC.

#![no_main]

use libfuzzer_sys::fuzz_target;
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use tinybasic_core::{
    Dialect, FaultKind, Vm,
    il::{IlMachine, IlProgram},
    syntax::SyntaxErrorKind,
};
use tinybasic_fuzz::{run, split};

const STEPS: u64 = 500;

fuzz_target!(|input: &str| {
    let (basic, il) = split(input);
    match IlProgram::assemble(il) {
        Ok(program) => {
            let (mut machine, steps) = (IlMachine::new(program), Arc::new(AtomicU64::new(0)));
            let counter = steps.clone();
            machine.set_tracer(move |_| _ = counter.fetch_add(1, Ordering::Relaxed));
            run(&mut machine, basic, 1, STEPS);
            assert!(steps.load(Ordering::Relaxed) <= STEPS);
        }
        Err(error) => assert!(!error.mistakes().is_empty()),
    }

    // Only the VM limits operators and chained IFs.
    let too_complex = Some(FaultKind::Syntax(SyntaxErrorKind::TooComplex));
    if let Some((vm, fault)) =
        run(&mut Vm::new(Dialect::Allison), basic, 1, 50).filter(|it| it.0.fault != too_complex)
    {
        let mut machine = IlMachine::new(IlProgram::assemble(IlProgram::STANDARD).unwrap());
        let (il, il_fault) = run(&mut machine, basic, 1, u64::MAX).unwrap();
        assert_eq!((il.output, il.variables), (vm.output, vm.variables));
        assert_eq!(il_fault.map(|it| it.message()), fault.map(|it| it.message()));
    }
});
