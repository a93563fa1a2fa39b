//! The parts of a run that are set aside while the host calls a subroutine.

use std::{mem, ops::Range};

use super::{ControlState, Status, machine::Machine};
use crate::{
    base::{number::Number, real::Real},
    codegen::bytecode::{FIRST_CONSTANT, FIRST_TEMPORARY, MOST_OPERANDS},
    devices::console::StatementState,
    spec::rules::OpenLoop,
};

const TEMPORARIES: Range<usize> = FIRST_TEMPORARY as usize..FIRST_CONSTANT as usize;

/// The runs that are suspended under unfinished calls, outermost first.
#[derive(Clone, Default)]
pub(in crate::vm) struct SuspendedRuns {
    /// The first `open` are in use. The rest keep their allocations for the next call.
    pub(in crate::vm) runs: Vec<SuspendedRun>,
    pub(in crate::vm) open: usize,
}

#[derive(Clone, Default)]
pub(in crate::vm) struct SuspendedRun {
    /// The state and the position, or `None` if no run was in progress.
    pub(in crate::vm) paused: Option<(Status, ControlState)>,
    pub(in crate::vm) stacks: Stacks,
    /// Whether the run had any GOSUB or loop open. If not, the call uses the run's empty stacks.
    pub(in crate::vm) has_stacks: bool,
    /// Whether the run is in mid-statement. Only then are `temporaries` saved.
    pub(in crate::vm) is_in_statement: bool,
    pub(in crate::vm) temporaries: Temporaries,
    pub(in crate::vm) console: StatementState,
    /// NIBL's page, and Pittman's stack pointer. `None` if the memory was not allocated yet.
    pub(in crate::vm) memory: Option<(u8, u16)>,
    pub(in crate::vm) is_in_repl: bool,
}

/// The fields of [`Machine`] with the same names.
#[derive(Clone, Default)]
pub(in crate::vm) struct Stacks {
    calls: Vec<u32>,
    depth: usize,
    calls_by_label: Vec<u16>,
    loops: Vec<OpenLoop>,
    do_stack: Vec<u32>,
    spilled: Vec<Number>,
}

/// The partial results of a statement that waits, as `A=B*2+KEY()` may.
#[derive(Clone, Default)]
pub(in crate::vm) struct Temporaries {
    integers: Vec<i32>,
    reals: Vec<Real>,
    real_arguments: [Real; MOST_OPERANDS],
}

impl Stacks {
    pub(in crate::vm) fn are_in_use(machine: &Machine) -> bool {
        let Machine { depth, calls_by_label, loops, do_stack, spilled, .. } = machine;
        depth + calls_by_label.len() + loops.len() + do_stack.len() + spilled.len() > 0
    }

    pub(in crate::vm) fn swap_with(&mut self, machine: &mut Machine) {
        mem::swap(&mut self.calls, &mut machine.calls);
        mem::swap(&mut self.depth, &mut machine.depth);
        mem::swap(&mut self.calls_by_label, &mut machine.calls_by_label);
        mem::swap(&mut self.loops, &mut machine.loops);
        mem::swap(&mut self.do_stack, &mut machine.do_stack);
        mem::swap(&mut self.spilled, &mut machine.spilled);
    }
}

impl Temporaries {
    pub(in crate::vm) fn save(&mut self, machine: &Machine) {
        match &machine.reals {
            Some(reals) => {
                reals.registers[TEMPORARIES].clone_into(&mut self.reals);
                self.real_arguments = reals.arguments;
            }
            None => machine.registers[TEMPORARIES].clone_into(&mut self.integers),
        }
    }

    pub(in crate::vm) fn restore(&self, machine: &mut Machine) {
        match &mut machine.reals {
            Some(reals) => {
                reals.registers[TEMPORARIES].copy_from_slice(&self.reals);
                reals.arguments = self.real_arguments;
            }
            None => machine.registers[TEMPORARIES].copy_from_slice(&self.integers),
        }
    }
}
