//! Runs baseline code a statement at a time, for budgets in statements or in the original machine's
//! time.

use super::execute::Continuation;
use crate::{
    base::{control::Unit, halt::Halt},
    codegen::bytecode::StatementCost,
    devices::io::Io,
    vm::Engine,
};

/// How many statements run between polls of the interrupt flag.
const SLICE: usize = 64;

impl Engine {
    /// Runs some statements, and subtracts their cost from `left`. Stops only between statements,
    /// or at a statement that waits.
    pub(in crate::vm) fn run_statements(
        &mut self,
        io: &mut dyn Io,
        unit: Unit,
        left: &mut u64,
    ) -> Result<(), Halt> {
        // Only a budget of time carries a debt over to the next call.
        if unit != Unit::Microseconds {
            self.state.time_owed = 0;
        }
        self.charge(0, left);
        let mut begun = 0;
        loop {
            self.go_to_baseline();
            if let Some(weight) =
                self.state.control.code.source_info[self.state.control.address].starts
            {
                if *left == 0 || begun == SLICE {
                    return Ok(());
                }
                self.trace_statement(io)?;
                self.charge(self.cost(weight, unit), left);
                begun += 1;
            }
            match self.run_baseline(io) {
                Ok(Continuation::NextAfterSlowWork) => begun = SLICE,
                Ok(Continuation::Next | Continuation::Jump(_)) => {}
                // Charge each retry, so that endless invalid input still exhausts the budget.
                Err(Halt::Again) => {
                    self.charge(self.cost(StatementCost::Full, unit), left);
                    return Ok(());
                }
                Err(halt) => return Err(halt),
            }
        }
    }

    fn cost(&self, weight: StatementCost, unit: Unit) -> u32 {
        match (self.rules().original.pace.filter(|_| unit == Unit::Microseconds), weight) {
            (Some(pace), StatementCost::Light) => pace.light,
            (Some(pace), StatementCost::Full) => pace.full,

            (None, _) => 1,
        }
    }

    fn charge(&mut self, cost: u32, left: &mut u64) {
        let due = u64::from(self.state.time_owed) + u64::from(cost);
        let paid = due.min(*left);
        (*left, self.state.time_owed) = (*left - paid, (due - paid) as u32);
    }
}
