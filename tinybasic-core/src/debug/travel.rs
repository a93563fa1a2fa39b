//! Moves through a run until a motion is done or a breakpoint stops it.

use std::io;

use super::{BreakpointId, Debugger, Goal, Motion, Stop, hits::Hit};
use crate::{
    base::control::{Budget, Outcome},
    devices::io::Io,
    host::interpreter::Interpreter,
};

impl Debugger {
    pub(super) fn go_forward(&mut self, io: &mut dyn Io, statements: u64) -> io::Result<Stop> {
        let Goal { motion, open_calls, entry, .. } = self.goal;
        if std::mem::take(&mut self.is_fresh) {
            let stopping = self.breakpoints.pass(&self.history, io);
            if motion == Motion::Continue && !stopping.is_empty() {
                return Ok(Stop::Breakpoints(stopping));
            }
        }
        if motion == Motion::Stay {
            return Ok(Stop::Arrived);
        }
        for _ in 0..statements {
            let vm = &mut self.history.vm;
            if vm.engine.host.interrupt.take() {
                return Ok(Stop::Run(Outcome::Interrupted));
            }
            if !vm.engine.is_running() {
                return vm.run(io, Budget::steps(0)).map(Stop::Run);
            }
            self.history.advance(io)?;
            let (stopping, now) = (self.breakpoints.pass(&self.history, io), &self.history.now);
            let has_left_line = || {
                let due = self.history.vm.engine.statement_due();
                due.is_none_or(|due| Some(due.0) != entry || due.1 == 0)
                    || now.called.len() < open_calls
            };
            let has_arrived = match motion {
                Motion::StepLine => has_left_line(),
                Motion::StepOverLine => now.called.len() <= open_calls && has_left_line(),
                Motion::Step => true,
                Motion::StepOver => now.called.len() <= open_calls,
                Motion::StepOut => now.called.len() < open_calls,
                _ => false,
            };
            return Ok(match &now.outcome {
                // A watchpoint hit by the last statement is reported before the end of the run.
                None | Some(Outcome::Finished) if !stopping.is_empty() => {
                    Stop::Breakpoints(stopping)
                }
                Some(outcome) => Stop::Run(outcome.clone()),
                None if has_arrived && !now.is_unfinished => Stop::Arrived,
                None => continue,
            });
        }
        Ok(Stop::Run(Outcome::BudgetSpent))
    }

    /// Runs backwards one snapshot interval at a time, finding each interval's hits by replaying
    /// it.
    pub(super) fn go_backward(&mut self, mut statements: u64) -> Stop {
        while statements > 0 {
            if self.vm().engine.host.interrupt.take() {
                return Stop::Run(Outcome::Interrupted);
            }
            let Some(kept) = self.history.last_kept() else { return Stop::StartOfHistory };
            let end = self.history.now.number;
            let destination = match self.goal.motion {
                Motion::StepBack => Some(end - 1),
                Motion::StepBackLine => self.last_line_start(kept, end),
                _ => None,
            };
            let start = destination.unwrap_or(kept);
            let stop = self.last_stop(start, end);
            self.seek(stop.as_ref().map_or(start, |it| it.0));
            match stop {
                _ if destination == Some(self.history.now.number) => return Stop::Arrived,
                Some((_, stopping)) => return Stop::Breakpoints(stopping),
                None => statements = statements.saturating_sub(end - start),
            }
        }
        Stop::Run(Outcome::BudgetSpent)
    }

    /// The latest moment from `start` and before `end` at which a line is about to start.
    fn last_line_start(&mut self, start: u64, end: u64) -> Option<u64> {
        self.history.seek(start);
        let mut latest = None;
        for moment in start..end {
            latest = self.vm().engine.entry_due().map(|_| moment).or(latest);
            self.history.replay();
        }
        latest
    }

    /// The latest moment from `start` to `end` at which a breakpoint stops. The later hits are
    /// uncounted.
    fn last_stop(&mut self, start: u64, end: u64) -> Option<(u64, Vec<BreakpointId>)> {
        if self.breakpoints.is_empty() {
            return None;
        }
        self.seek(start);
        let mut hits: Vec<(u64, Hit)> = Vec::new();
        for moment in start + 1..=end {
            self.history.replay();
            hits.extend(self.breakpoints.hits(&self.history).into_iter().map(|it| (moment, it)));
        }
        for together in hits.chunk_by(|a, b| (a.0, a.1.is_change) == (b.0, b.1.is_change)).rev() {
            let (moment, is_change) = (together[0].0, together[0].1.is_change);
            let stopping = self.breakpoints.stopping(together.iter().map(|it| &it.1));
            let stops = !stopping.is_empty() && (is_change || moment < self.goal.moment);
            if is_change || !stops {
                together.iter().for_each(|it| self.breakpoints.take_back(&it.1));
            }
            if stops {
                return Some((moment - u64::from(is_change), stopping));
            }
        }
        None
    }

    pub(super) fn seek(&mut self, moment: u64) {
        self.history.seek(moment);
        self.breakpoints.look(&self.history);
    }
}
