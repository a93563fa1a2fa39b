//! Saves the terminal's modes, and restores them on exit, on a fatal signal and on suspension.

use std::{
    io::{self, stdin, stdout},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::AtomicBool,
        mpsc::{self, Receiver},
    },
    time::Duration,
};

use rustix::{
    process::{Signal, getpgrp, getsid, kill_current_process_group},
    termios::{
        LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex, Termios, tcflush, tcgetattr,
        tcgetpgrp, tcsetattr,
    },
};
use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyEvent, Modifiers, RepeatCount,
};
use signal_hook::{consts::*, iterator::Signals, low_level::emulate_default_handler};
use tinybasic_files::wait_for_writes;

use super::keys::read_within;

const ESCAPE: u8 = 0x1b;

/// How long the rest of an arrow key may take to follow its ESC.
const SEQUENCE_WAIT: Duration = Duration::from_millis(50);

pub(crate) struct Modes {
    state: Arc<Mutex<State>>,
    /// Signals each resumption after a suspension. [`Modes::suspend_key`] takes this.
    resumptions: Option<Receiver<()>>,
}

struct State {
    found: Termios,
    /// This process's modes, saved while the original modes are restored.
    ours: Option<Termios>,
    escape_breaks: bool,
    /// The escape sequences written on giving up and on retaking the terminal, if it was in raw
    /// mode.
    codes: [&'static [u8]; 2],
}

impl Modes {
    /// Saves the modes and installs signal handlers. With `escaped`, ESC becomes the terminal's
    /// quit key and sets that flag, so ESC can stop a run that reads nothing without consuming
    /// type-ahead.
    pub(crate) fn new(
        escaped: Option<Arc<AtomicBool>>,
        codes: [&'static [u8]; 2],
    ) -> io::Result<Modes> {
        let escape_breaks = escaped.is_some();
        let mut signals =
            Signals::new([SIGTSTP, SIGCONT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1, SIGUSR2])?;
        match escaped {
            Some(flag) => _ = signal_hook::flag::register(SIGQUIT, flag)?,
            None => signals.add_signal(SIGQUIT)?,
        }
        let state = State { found: tcgetattr(stdin())?, ours: None, escape_breaks, codes };
        state.claim_escape();
        let state = Arc::new(Mutex::new(state));
        let (shared, (resumed, resumptions)) = (state.clone(), mpsc::sync_channel(1));
        std::thread::spawn(move || {
            for signal in &mut signals {
                lock(&shared).answer(signal);
                if signal == SIGTSTP {
                    _ = resumed.try_send(());
                }
            }
        });
        Ok(Modes { state, resumptions: Some(resumptions) })
    }

    /// Retakes the terminal if the job is in the foreground again, since `fg` sends a running job
    /// no signal. Returns whether this process has the terminal.
    pub(crate) fn take_back_if_due(&self) -> bool {
        let mut state = lock(&self.state);
        state.take_back();
        state.ours.is_none()
    }

    /// The suspend key and a handler for the line editor, whose own handler would race with this
    /// module's.
    pub(super) fn suspend_key(&mut self) -> Option<(KeyEvent, Box<dyn ConditionalEventHandler>)> {
        let key = lock(&self.state).found.special_codes[SpecialCodeIndex::VSUSP];
        let handler = Suspend(Mutex::new(self.resumptions.take().filter(|_| key != 0)?));
        Some((KeyEvent::new(key.into(), Modifiers::NONE), Box::new(handler)))
    }

    /// After an ESC, checks whether it began a sequence such as an arrow key, and discards the
    /// rest.
    pub(super) fn drop_key_sequence(&self) -> bool {
        let _unchanged_meanwhile = lock(&self.state);
        let Ok(by_line) = tcgetattr(stdin()) else { return false };
        let mut by_key = by_line.clone();
        by_key.local_modes.remove(LocalModes::ICANON);
        by_key.special_codes[SpecialCodeIndex::VMIN] = 1;
        set(&by_key);
        let mut next = [0];
        let is_sequence = read_within(SEQUENCE_WAIT, &mut next).is_ok() && b"[O".contains(&next[0]);
        _ = tcflush(stdin(), QueueSelector::IFlush);
        set(&by_line);
        is_sequence
    }
}

impl Drop for Modes {
    fn drop(&mut self) {
        lock(&self.state).give_back();
    }
}

impl State {
    fn answer(&mut self, signal: i32) {
        // Without job control, nothing would resume a suspended process.
        let can_pause = getsid(None) != Ok(getpgrp());
        if signal != SIGCONT && (signal != SIGTSTP || can_pause) {
            let _no_write_is_cut_short = wait_for_writes();
            self.give_back();
            _ = emulate_default_handler(signal);
        }
        self.take_back();
        self.claim_escape();
    }

    fn give_back(&mut self) {
        if self.ours.is_none() && is_in_foreground() {
            self.ours = tcgetattr(stdin()).ok();
            self.write_if_raw(self.codes[0]);
            set(&self.found);
        }
    }

    fn take_back(&mut self) {
        if let Some(ours) = self.ours.as_ref().filter(|_| is_in_foreground()) {
            // The user may have changed the modes during the suspension.
            if let Ok(found) = tcgetattr(stdin()) {
                self.found = found;
            }
            set(ours);
            self.write_if_raw(self.codes[1]);
            self.ours = None;
        }
    }

    fn write_if_raw(&self, code: &[u8]) {
        if self.ours.as_ref().is_some_and(|it| !it.local_modes.contains(LocalModes::ISIG)) {
            _ = rustix::io::write(stdout(), code);
        }
    }

    fn claim_escape(&self) {
        if self.escape_breaks
            && is_in_foreground()
            && let Ok(mut modes) = tcgetattr(stdin())
        {
            modes.special_codes[SpecialCodeIndex::VQUIT] = ESCAPE;
            set(&modes);
        }
    }
}

struct Suspend(Mutex<Receiver<()>>);

impl ConditionalEventHandler for Suspend {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let resumptions = lock(&self.0);
        // Discard a stale resumption from a suspension during a run.
        _ = resumptions.try_recv();
        if kill_current_process_group(Signal::TSTP).is_ok() {
            _ = resumptions.recv();
        }
        Some(Cmd::Repaint)
    }
}

/// Whether this job may touch the terminal. True if the terminal has no job control.
fn is_in_foreground() -> bool {
    tcgetpgrp(stdin()).ok().is_none_or(|group| group == getpgrp())
}

/// Sets the terminal's modes. This fails only if the terminal is gone.
fn set(modes: &Termios) {
    _ = tcsetattr(stdin(), OptionalActions::Now, modes);
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
