//! Watches a run, and holds each computed jump that it takes against the analysis.

use tinybasic_core::{
    Budget, FaultKind, Interpreter, MemoryIo, Outcome, Vm,
    analysis::{Analysis, SourceLine},
    syntax::{SyntaxKind, ast::AstNode},
};

/// Returns how many were checked.
pub fn check_jumps_taken(analysis: &Analysis, input: &str, statements: usize) -> usize {
    let (mut vm, mut io) = (Vm::new(analysis.parse().language()), MemoryIo::with_input(input));
    if vm.load(analysis.parse().text()).is_err() {
        return 0;
    }
    let mut lines: Vec<_> = analysis.lines().filter(|it| it.running_label().is_some()).collect();
    lines.sort_by_key(|it| it.running_label());
    let mut checked = 0;
    for _ in 0..statements {
        let from = vm.current_line();
        let outcome = vm.run(&mut io, Budget::statements(1)).unwrap();
        let index = lines.partition_point(|it| it.running_label() < from);
        let line = lines.get(index).filter(|it| from.is_some() && leaves_by_one_jump(**it));
        let jump = line.and_then(|line| {
            analysis.computed_jumps().find(|it| line.range().contains_range(it.range()))
        });
        match (&outcome, jump, vm.current_line()) {
            (Outcome::Fault(fault), Some(jump), _) if fault.kind() == FaultKind::MissingLine => {
                let label = fault
                    .to_string()
                    .strip_prefix("there is no line ")
                    .and_then(|it| it.parse().ok());
                assert!(
                    label.is_none_or(|it| jump.can_take(it)),
                    "{fault}, and {jump:?} at {from:?}"
                );
            }
            (Outcome::BudgetSpent, Some(jump), Some(to)) => {
                // An IF may have skipped the jump, and 0 may start the program again.
                let is_plain = !line.is_some_and(|it| has(*it, SyntaxKind::IfStmt));
                let goes_on = Some(to) == from
                    || lines.get(index + 1).is_some_and(|it| it.running_label() == Some(to));
                let is_taken = is_plain || !goes_on;
                assert!(
                    !is_taken || jump.lines().contains(&to) || jump.can_take(0),
                    "{from:?} to {to}: {jump:?}"
                );
                checked += usize::from(is_taken);
            }
            _ => {}
        }
        if outcome != Outcome::BudgetSpent {
            break;
        }
    }
    checked
}

/// Whether it is one statement, which is a jump or an IF that guards one.
fn leaves_by_one_jump(line: SourceLine) -> bool {
    !line.is_faulty() && line.tree().statements().count() == 1 && has(line, SyntaxKind::JumpStmt)
}

fn has(line: SourceLine, kind: SyntaxKind) -> bool {
    line.tree().syntax().descendants().any(|it| it.kind() == kind)
}
