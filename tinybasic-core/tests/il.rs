//! The IL assembler, and IL programs other than ours.

use expect_test::expect;
use tinybasic_core::{
    Budget, FaultKind, Interpreter, MemoryIo, Outcome,
    il::{IlMachine, IlProgram},
};

fn machine(il: &str) -> IlMachine {
    IlMachine::new(IlProgram::assemble(il).unwrap())
}

#[test]
fn every_mistake_is_named_with_its_line() {
    let text = "A: A: RTN\n FROB\n TST A\n TST A,'open\n JMP\n JMP NOWHERE\n LIT 70000\n RTN 1\n9X: RTN\n ?";
    expect![[r#"
        line 1: the label A is defined twice
        line 2: unknown opcode FROB
        line 3: TST needs a comma and quoted text after its label
        line 4: this text has no closing quote
        line 5: JMP needs a label
        line 6: the label NOWHERE is not defined
        line 7: LIT needs a decimal number that fits in 16 bits
        line 8: RTN takes no more operands; a comment starts with ;
        line 9: a label is a letter followed by letters and digits
        line 10: expected a label or an opcode
        the label CO must be defined, where the program collects a line
        the label STMT must be defined, where the program runs a statement"#]]
    .assert_eq(&IlProgram::assemble(text).unwrap_err().to_string());
}

#[test]
fn the_second_listings_spellings_and_self_branches_work() {
    let il = "init\nco: getln\nstmt:\nx: tstn x ; an error unless it is a number\n icall twice\n prn\n nline\n hop co\n\
              twice: lit -2\n mpy\n ijmp out\nout: rtn";
    let (mut machine, mut io) = (machine(il), MemoryIo::with_input("21\n\nA"));
    while machine.interact(&mut io, Budget::UNLIMITED).unwrap().is_some() {}
    assert_eq!(io.output(), "> -42\n> > ! 1\n> ");
}

#[test]
fn a_runaway_program_meets_a_budget_or_a_limit() {
    let outcome = |il| machine(il).run(&mut MemoryIo::new(), Budget::steps(100_000)).unwrap();
    assert_eq!(outcome("CO: STMT: JMP CO"), Outcome::BudgetSpent);
    for (il, message) in [
        ("CO: STMT: CALL CO", "! 6"),
        ("CO: STMT: LIT 1\nJMP CO", "! 6"),
        ("CO: STMT: SAV\nJMP CO", "! 4"),
        ("CO: STMT: ADD", "IL ERROR"),
        ("CO: STMT: LIT 26\nIND", "IL ERROR"),
        ("CO: STMT: XINIT", "IL ERROR"),
    ] {
        let Outcome::Fault(fault) = outcome(il) else { panic!("{il}") };
        assert_eq!(fault.message(), message, "{il}");
    }
}

#[test]
fn a_prompt_that_can_never_read_a_line_ends() {
    let (mut machine, mut io) = (machine("CO: STMT: RTN"), MemoryIo::new());
    let Some(Outcome::Fault(fault)) = machine.interact(&mut io, Budget::UNLIMITED).unwrap() else {
        panic!()
    };
    assert_eq!(fault.kind(), FaultKind::BrokenIl);
    assert_eq!(machine.interact(&mut io, Budget::UNLIMITED).unwrap(), None);
}
