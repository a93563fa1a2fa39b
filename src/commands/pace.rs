//! Hands out budgets, and sleeps between them if a run is to be slow.

use std::time::{Duration, Instant};

use tinybasic_core::{Budget, Interpreter, Outcome};

use crate::arguments::Cli;

/// The budget for one slice at full speed. Output is flushed after each slice, about every
/// millisecond.
const SLICE: Budget = Budget::steps(100_000);
const TICK: Duration = Duration::from_millis(10);
/// The most lag that a paced run tries to catch up on, as after waiting for input.
const MOST_LAG: Duration = Duration::from_millis(100);
const MOST_STATEMENTS_A_TICK: f64 = 1e6;

pub(crate) struct Pacer {
    speed: Speed,
    /// The fraction of a statement carried over to the next tick.
    credit: f64,
    /// When the next tick starts, if a run is in progress.
    due: Option<Instant>,
}

#[derive(Clone, Copy)]
enum Speed {
    Full(Budget),
    StatementsASecond(f64),
    /// The original machine's speed, for a program that draws.
    Original,
}

impl Pacer {
    /// Chooses the speed from the flags. `is_watched` means that the screen is drawn on a terminal.
    pub(crate) fn new(cli: &Cli, is_watched: bool) -> Pacer {
        let speed = match cli.speed {
            Some(speed) if speed > 0.0 => Speed::StatementsASecond(speed),
            None if is_watched => Speed::Original,
            _ => Speed::Full(if cli.trace && cli.il.is_some() { Budget::steps(1) } else { SLICE }),
        };
        Pacer { speed, credit: 0.0, due: None }
    }

    /// Waits until the next slice is due, and returns its budget.
    pub(crate) fn budget(&mut self, interpreter: &dyn Interpreter) -> Budget {
        let budget = match (self.speed, self.due) {
            (Speed::Full(budget), _) => return budget,
            // An empty first slice parses a direct-mode line, which shows whether the line draws.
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

    /// Updates the pacing from a slice's outcome.
    pub(crate) fn note(&mut self, outcome: &Outcome) {
        match outcome {
            // The first statement runs without delay.
            Outcome::BudgetSpent if self.due.is_none() => {
                (self.credit, self.due) = (1.0, Some(Instant::now()))
            }
            Outcome::BudgetSpent => {}
            // The parent process may have left standard input non-blocking, so avoid spinning.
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
