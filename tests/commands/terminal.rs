//! The prompt on a real terminal, under a shell that controls jobs.

use std::{
    io::{Read, Write},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::sandbox::TINYBASIC;

const PATIENCE: Duration = Duration::from_secs(30);

struct Session {
    terminal: Box<dyn MasterPty>,
    shell: Box<dyn Child>,
    keyboard: Box<dyn Write>,
    screen: Receiver<Vec<u8>>,
    unread: String,
    /// The modes before the command started.
    found: String,
}

impl Session {
    fn start(term: &str, dialect: &str) -> Session {
        let mut session = Session::at_shell(term);
        session.press(&format!("\"$TB\" --dialect {dialect}\r"), "leaves.");
        session.press(
            "",
            match dialect {
                "toy" => "*",
                "level1" => "",
                _ => ":",
            },
        );
        session
    }

    fn at_shell(term: &str) -> Session {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.arg("-i");
        [("TERM", term), ("PS1", "shell>"), ("TB", TINYBASIC), ("ENV", "")]
            .iter()
            .for_each(|it| command.env(it.0, it.1));
        let (mut reader, (sender, screen)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        let (shell, keyboard) =
            (pair.slave.spawn_command(command).unwrap(), pair.master.take_writer().unwrap());
        let (unread, found) = Default::default();
        let mut session = Session { terminal: pair.master, shell, keyboard, screen, unread, found };
        session.press("", "shell>");
        session.found = session.modes();
        session
    }

    fn resize(&self, cols: u16, rows: u16) {
        self.terminal.resize(PtySize { cols, rows, ..PtySize::default() }).unwrap();
    }

    /// Types, and returns what is shown up to `awaited`.
    fn press(&mut self, keys: &str, awaited: &str) -> String {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        while !self.unread.contains(awaited) {
            let shown = self.screen.recv_timeout(PATIENCE);
            let shown = shown.unwrap_or_else(|_| panic!("no {awaited:?} in {:?}", self.unread));
            self.unread += &String::from_utf8_lossy(&shown);
        }
        self.unread.drain(..self.unread.find(awaited).unwrap() + awaited.len()).collect()
    }

    fn modes(&self) -> String {
        let modes = self.terminal.get_termios().unwrap();
        format!("{:?} {:?} {:?}", modes.local_flags, modes.input_flags, modes.control_chars)
    }

    fn await_modes(&self, is_right: impl Fn(&str) -> bool) {
        let start = Instant::now();
        while !is_right(&self.modes()) {
            assert!(start.elapsed() < PATIENCE, "{}", self.modes());
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn await_editor(&self) {
        self.await_modes(|modes| !modes.contains("ICANON"));
    }

    fn run_for_ever(&mut self) {
        self.press("10;6*7\r20 GOTO 20\rRUN\r", "42");
    }

    fn leave_by(&mut self, signal: Signal) {
        let job = Pid::from_raw(self.terminal.process_group_leader().unwrap()).unwrap();
        kill_process(job, signal).unwrap();
        self.press("", "shell>");
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.shell.kill();
    }
}

#[test]
fn a_dumb_terminal_gets_each_prompt_once_and_can_break_an_input() {
    let mut session = Session::start("dumb", "pittman");
    assert_eq!(session.press("10 INPUT A\r", ":"), "10 INPUT A\r\n:");
    assert_eq!(session.press("RUN\r", "? "), "RUN\r\n? ");
    assert_eq!(session.press("\x03", ":"), "^C\r\n!0 AT 10\r\n:");
    session.press("PR 6*7\r", "42");
    session.press("\x04", "shell>");
}

#[test]
fn a_pause_gives_the_terminal_back_and_escape_still_breaks_after_it() {
    let mut session = Session::start("xterm", "toy");
    session.await_editor();
    assert!(session.press("\x1a", "shell>").contains("\x1b[?2004l"));
    assert_eq!(session.modes(), session.found);
    session.press("fg\r", "*");
    session.await_editor();

    session.run_for_ever();
    let running = session.modes();
    session.press("\x1a", "shell>");
    assert_eq!(session.modes(), session.found);
    session.press("fg\r", "fg");
    session.await_modes(|modes| modes == running);
    session.press("\x1b", "STOPPED AT 0020");
    session.await_editor();
    session.press("\x04", "shell>");
    assert_eq!(session.modes(), session.found);
}

#[test]
fn a_signal_that_ends_the_command_leaves_the_terminal_as_it_was() {
    for (signal, runs) in [(Signal::TERM, true), (Signal::TERM, false), (Signal::HUP, false)] {
        let mut session = Session::start("xterm", "toy");
        session.await_editor();
        if runs {
            session.run_for_ever();
        }
        session.leave_by(signal);
        assert_eq!(session.modes(), session.found);
    }
}

#[test]
fn an_arrow_key_during_a_run_does_nothing() {
    let mut session = Session::start("xterm", "toy");
    session.run_for_ever();
    session.press("\x1b[A", "[A");
    // There is nothing to wait for, if all is well.
    assert!(session.screen.recv_timeout(Duration::from_millis(500)).is_err());
    session.press("\x03", "STOPPED AT 0020");
    session.await_editor();
    assert!(!session.press(";7*8\r", "56").contains("[A"));
}

#[test]
fn the_screen_is_typed_on_and_drawn_again_after_a_resize_or_a_pause() {
    let mut session = Session::start("xterm", "level1");
    session.press("CLS:SET(0,3):SET(1,5):P.AT 130,:IN.\"N\";N\r", "\x1b[2;1H\u{1fb1f}");
    session.press("43\x7f2", "\x1b[3;1H  N?42");
    session.resize(40, 10);
    session.press("", "it has 40 by 10");
    session.resize(64, 16);
    session.press("", "\u{1fb1f}");
    session.press("\x1a", "shell>");
    assert_eq!(session.modes(), session.found);
    session.press("fg\r", "N?42");
    session.press("\rP.N*2\r", " 84");
    assert!(session.press("\x04", "shell>").contains("\x1b[?25h"));
    assert_eq!(session.modes(), session.found);
}

#[test]
fn a_drawing_gives_the_terminal_back_however_it_ends() {
    let bounce = format!("\"$TB\" \"{}/examples/bounce.bas\"\r", env!("CARGO_MANIFEST_DIR"));
    let mut session = Session::at_shell("xterm");
    session.press(&bounce, "BOUNCE");
    assert!(session.press("\x03", "BREAK AT").contains("\x1b[?25h"));
    session.press("", "shell>");
    session.press(&bounce, "BOUNCE");
    session.leave_by(Signal::TERM);
    assert_eq!(session.modes(), session.found);
    session.resize(63, 24);
    session.press(&bounce, "error: the terminal is too small");
}

#[test]
fn a_long_paste_at_the_screen_is_read_to_its_end() {
    let mut session = Session::start("xterm", "level1");
    session.await_editor();
    let listing: String =
        (1..=100).map(|line| format!("{line}0 A=A+{line}:REM PADDING\r")).collect();
    session.press(&format!("{listing}2000 P.A*3\rRUN\r"), "15150");
}

#[test]
fn an_unknown_or_incomplete_escape_sequence_neither_freezes_the_screen_nor_swallows_a_break() {
    let bounce = format!("\"$TB\" \"{}/examples/bounce.bas\"\r", env!("CARGO_MANIFEST_DIR"));
    for sequence in ["\x1b[E", "\x1b["] {
        let mut session = Session::at_shell("xterm");
        session.press(&bounce, "BOUNCE");
        session.press(sequence, "");
        // Each frame ends by closing a synchronised update.
        (0..5).for_each(|_| _ = session.press("", "\x1b[?2026l"));
        session.press(&format!("{sequence}\x03"), "BREAK AT");
    }
}

#[test]
fn a_wide_character_takes_one_cell_of_the_screen() {
    let mut session = Session::start("xterm", "level1");
    session.await_editor();
    session.press("CLS:IN.A$\r漢😀X", "?\u{fffd}\u{fffd}X");
    session.press("", "\x1b[1;5H");
}
