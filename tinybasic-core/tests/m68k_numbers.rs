//! The 68000's 32-bit numbers, as a host and its words see them.

use tinybasic_core::{Dialect, Interpreter, MemoryIo, Variable, Vm};

fn run(vm: &mut Vm, source: &str) -> Result<String, String> {
    let mut io = MemoryIo::new();
    vm.load(source).unwrap();
    vm.run_to_end(&mut io).map(|()| io.take_output()).map_err(|it| it.to_string())
}

#[test]
fn a_host_reads_and_sets_whole_values() {
    let (mut vm, mut io) = (Vm::new(Dialect::M68k), MemoryIo::new());
    vm.load("10 B=A+1,C=-A,@(2)=@(1)*2").unwrap();
    vm.set_integer_variable(Variable::A, 2_000_000_000).unwrap();
    vm.set_integer_element(Variable::A, &[1], 70_000).unwrap();
    vm.run_to_end(&mut io).unwrap();
    assert_eq!(vm.integer_variable(Variable::B), 2_000_000_001);
    assert_eq!(vm.integer_element(Variable::A, &[2]), Ok(140_000));
    assert_eq!([Variable::B, Variable::C].map(|it| vm.variable(it)), [i16::MAX, i16::MIN]);
    assert!(Vm::new(Dialect::Tasty).set_integer_variable(Variable::A, 32_768).is_err());
}

#[test]
fn a_word_takes_and_gives_whole_values_or_faults() {
    let equipped = |dialect| {
        let mut vm = Vm::new(dialect);
        vm.define_integer_function("TWICE", 1, "", |call| Ok(call.integer(0)? * 2)).unwrap();
        vm.define_function("SAME", 1, "", |call| call.number(0)).unwrap();
        vm
    };
    assert_eq!(run(&mut equipped(Dialect::M68k), "10 P.#1,TWICE(50000)").unwrap(), "100000\n");
    assert!(run(&mut equipped(Dialect::M68k), "10 A=SAME(50000)").unwrap_err().contains("32768"));
    assert!(run(&mut equipped(Dialect::Tasty), "10 A=TWICE(20000)").unwrap_err().contains("HOW?"));
}

#[test]
fn no_address_or_label_is_cut_to_16_bits() {
    let mut vm = Vm::new(Dialect::M68k);
    vm.define_routine(100, |_| Ok(()));
    assert_eq!(run(&mut vm, "10 CALL 100"), Ok(String::new()));
    for source in ["10 CALL 65636", "10 A=65556:GOTO A\n20 STOP", "10 A=65537:PRINT @(A)"] {
        assert!(run(&mut vm, source).is_err(), "{source}");
    }
}
