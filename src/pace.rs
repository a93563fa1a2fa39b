//! Hands out budgets, and sleeps between them if a run is to be slow.

use std::time::{Duration, Instant};

use tinybasic_core::{Budget, Interpreter, Outcome};

use crate::arguments::Cli;

/// Output is flushed after each slice, so it shows within a millisecond or so.
const SLICE: Budget = Budget::steps(100_000);
const TICK: Duration = Duration::from_millis(10);
/// A run that falls further behind, as in a wait for input, does not rush to catch up.
const MOST_LAG: Duration = Duration::from_millis(100);
const MOST_STATEMENTS_A_TICK: f64 = 1e6;

pub(crate) struct Pacer {
    speed: Speed,
    /// The part of a statement that is saved up.
    credit: f64,
    /// When the next tick starts, if a run is under way.
    due: Option<Instant>,
}

#[derive(Clone, Copy)]
enum Speed {
    Full(Budget),
    StatementsASecond(f64),
    /// That of the original machine, for a program that draws.
    Original,
}

impl Pacer {
    /// `is_watched` if the screen is drawn on a terminal.
    pub(crate) fn new(cli: &Cli, is_watched: bool) -> Pacer {
        let speed = match cli.speed {
            Some(speed) if speed > 0.0 => Speed::StatementsASecond(speed),
            None if is_watched => Speed::Original,
            _ => Speed::Full(if cli.trace && cli.il.is_some() { Budget::steps(1) } else { SLICE }),
        };
        Pacer { speed, credit: 0.0, due: None }
    }

    /// The next slice's, once it is due.
    pub(crate) fn budget(&mut self, interpreter: &dyn Interpreter) -> Budget {
        let budget = match (self.speed, self.due) {
            (Speed::Full(budget), _) => return budget,
            // A typed line is first only read, which tells whether it draws.
            (_, None) => return Budget::statements(0),
            (Speed::StatementsASecond(speed), _) => {
                let earned = self.credit + (speed * TICK.as_secs_f64()).min(MOST_STATEMENTS_A_TICK);
                self.credit = earned.fract();
                Budget::statements(earned as u64)
            }
            (Speed::Original, _) => match interpreter.dialect().budget_for(TICK) {
                Some(budget) if interpreter.draws() => budget,
                _ => return SLICE,
            },
        };
        self.await_tick();
        budget
    }

    /// Takes what the slice has returned.
    pub(crate) fn note(&mut self, outcome: &Outcome) {
        match outcome {
            // The first statement need not wait its turn.
            Outcome::BudgetSpent if self.due.is_none() => {
                (self.credit, self.due) = (1.0, Some(Instant::now()))
            }
            Outcome::BudgetSpent => {}
            // Standard input may have been left non-blocking by whoever started us.
            Outcome::NeedsInput => std::thread::sleep(TICK / 2),
            _ => self.due = None,
        }
    }

    fn await_tick(&mut self) {
        let now = Instant::now();
        let due = self.due.filter(|&due| due + MOST_LAG > now).unwrap_or(now);
        std::thread::sleep(due.saturating_duration_since(now));
        self.due = Some(due + TICK);
    }
}
