//! Record and replay: a run's history is kept as snapshots, and the statements between them are run
//! again on demand.
//!
//! A statement that reads input or calls the host is never replayed: a snapshot is taken after it.

use std::{any::Any, collections::VecDeque, io, sync::Arc};

use crate::{
    base::control::Outcome,
    devices::{
        io::{Input, Io},
        screen::Screen,
    },
    host::embedding::{Snapshot, Vm},
    vm::Stepped,
};

/// The most statements between two snapshots, and so the most that a step back replays.
const LONGEST_STRETCH: u64 = 10_000;

pub(super) struct History {
    pub(super) vm: Vm,
    pub(super) now: Moment,
    /// The number of the furthest moment that the run has reached.
    latest: u64,
    /// The snapshots, oldest first. Never empty.
    kept: VecDeque<Kept>,
    bytes: usize,
    pub(super) most_bytes: usize,
}

/// A point in a run's history, with the facts about it that the VM does not keep.
#[derive(Clone, Default)]
pub(super) struct Moment {
    /// How many statements have begun.
    pub(super) number: u64,
    /// The outcome of the last statement, if that stopped the run.
    pub(super) outcome: Option<Outcome>,
    /// Whether the last statement is still waiting. Only the latest moment can be.
    pub(super) is_unfinished: bool,
    /// The label that each open GOSUB has called, outermost first.
    pub(super) called: Vec<Option<u16>>,
    lines_read: usize,
}

struct Kept {
    moment: Moment,
    snapshot: Snapshot,
    bytes: usize,
}

impl History {
    pub(super) fn new(vm: Vm, most_bytes: usize) -> History {
        let (now, kept) = Default::default();
        let mut history = History { vm, now, latest: 0, kept, bytes: 0, most_bytes };
        history.rewrite_present();
        history
    }

    /// The moment number of the last snapshot before the current moment.
    pub(super) fn last_kept(&self) -> Option<u64> {
        let older = self.kept.partition_point(|it| it.moment.number < self.now.number);
        Some(self.kept[older.checked_sub(1)?].moment.number)
    }

    /// How many lines of input had been read by the latest moment.
    pub(super) fn lines_read(&self) -> usize {
        self.kept.back().map_or(0, |it| it.moment.lines_read)
    }

    /// Whether the current statement waits for input, or the next is known to ask for input.
    pub(super) fn is_at_input(&self) -> bool {
        let next = self.kept.binary_search_by_key(&(self.now.number + 1), |it| it.moment.number);
        let asks = |it: &Moment| {
            it.outcome == Some(Outcome::NeedsInput) || it.lines_read > self.now.lines_read
        };
        asks(&self.now) || next.is_ok_and(|it| asks(&self.kept[it].moment))
    }

    /// Advances one statement, or continues a waiting statement. A run must be in progress.
    pub(super) fn advance(&mut self, io: &mut dyn Io) -> io::Result<()> {
        if self.now.number < self.latest {
            self.replay();
            return Ok(());
        }
        let was_unfinished = self.now.is_unfinished;
        self.latest += u64::from(!was_unfinished);
        self.now.number = self.latest;
        let mut io = Counting { io, lines: 0, was_read: false };
        let (stepped, result) = match self.vm.step(&mut io) {
            Ok(stepped) => (stepped, Ok(())),
            Err(error) => (Stepped { is_unfinished: true, ..Stepped::default() }, Err(error)),
        };
        let can_replay =
            !(was_unfinished || stepped.is_unfinished || stepped.called_host || io.was_read);
        self.now.lines_read += io.lines;
        self.note(stepped);
        let stretch = self.latest - self.kept.back().map_or(0, |it| it.moment.number);
        if !can_replay || stretch >= LONGEST_STRETCH {
            self.keep();
        }
        result
    }

    /// Advances one statement by replay. The next moment must already be in the history.
    pub(super) fn replay(&mut self) {
        self.now.number += 1;
        match self.kept.binary_search_by_key(&self.now.number, |it| it.moment.number) {
            Ok(index) => self.restore(index),
            Err(_) => {
                let stepped = self.vm.step(&mut Silence).unwrap_or_default();
                self.note(stepped);
            }
        }
    }

    /// Moves to a moment that is in the history.
    pub(super) fn seek(&mut self, number: u64) {
        self.restore(self.kept.partition_point(|it| it.moment.number <= number) - 1);
        while self.now.number < number {
            self.replay();
        }
    }

    /// Makes the VM's current state the latest moment, discarding any later history.
    pub(super) fn rewrite_present(&mut self) {
        if !self.now.is_unfinished {
            self.vm.engine.pass_comments();
        }
        self.now.called.resize(self.vm.engine.open_calls(), None);
        self.latest = self.now.number;
        self.keep();
    }

    fn note(&mut self, stepped: Stepped) {
        (self.now.outcome, self.now.is_unfinished) = (stepped.outcome, stepped.is_unfinished);
        self.now.called.resize(self.vm.engine.open_calls(), stepped.landing);
    }

    fn restore(&mut self, index: usize) {
        self.vm.go_back_to(&self.kept[index].snapshot);
        self.now = self.kept[index].moment.clone();
    }

    fn keep(&mut self) {
        while let Some(later) = self.kept.pop_back_if(|it| it.moment.number >= self.now.number) {
            self.bytes -= later.bytes;
        }
        let engine = &self.vm.engine;
        // An INPUT answer or a poke clones the bytecode, and this snapshot then pays for the clone.
        let has_new_code = self.kept.back().is_some_and(|it| {
            !Arc::ptr_eq(&it.snapshot.state.control.code, &engine.state.control.code)
        });
        let bytes = engine.state.copy_bytes()
            + size_of_val(&self.now.called[..])
            + if has_new_code { engine.state.control.code.copy_bytes() } else { 0 };
        self.kept.push_back(Kept { moment: self.now.clone(), snapshot: self.vm.snapshot(), bytes });
        self.bytes += bytes;
        while self.bytes > self.most_bytes && self.kept.len() > 1 {
            self.bytes -= self.kept.pop_front().map_or(0, |it| it.bytes);
        }
    }
}

/// Wraps the host's I/O, and counts the lines read.
struct Counting<'a> {
    io: &'a mut dyn Io,
    lines: usize,
    was_read: bool,
}

impl Io for Counting<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.io.write(text)
    }

    fn read_line(&mut self) -> io::Result<Input> {
        self.was_read = true;
        self.io.read_line().inspect(|it| self.lines += usize::from(matches!(it, Input::Line(_))))
    }

    fn warn(&mut self, message: &str) {
        self.io.warn(message);
    }

    fn draw(&mut self, screen: &Screen) {
        self.io.draw(screen);
    }

    fn lent_state(&mut self) -> Option<&mut dyn Any> {
        self.io.lent_state()
    }
}

struct Silence;

impl Io for Silence {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Input> {
        Ok(Input::Ended)
    }
}
