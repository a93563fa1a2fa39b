//! The program being debugged, and the events sent when it stops.

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use serde::Deserialize;
use serde_json::json;
use tinybasic_core::{
    Budget, Dialect, Fault, Interpreter, Outcome,
    analysis::Analysis,
    debug::{BreakpointId, Debugger, Motion, Stop},
};
use tinybasic_files::{FOUND_FAULT, Flags, ProgramFile, Reporter, read_file};

use super::{
    client::{Client, THREAD},
    console::Console,
};
use crate::launch::seeded_vm;

/// The budget for one slice. Requests are read between slices.
const SLICE: Budget = Budget::statements(5000);
/// The pause after a slice, for each byte printed. An editor that is flooded with output cannot
/// send a pause request.
const TIME_FOR_A_BYTE: Duration = Duration::from_micros(1);

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Launch {
    program: PathBuf,
    cwd: Option<PathBuf>,
    dialect: Option<String>,
    pub(super) seed: Option<u64>,
    input: Option<Lines>,
    stop_on_entry: Option<bool>,
    no_debug: Option<bool>,
}

impl Launch {
    pub(super) fn of(program: PathBuf) -> Launch {
        Launch { program, ..Launch::default() }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "input must be a string, or a list of strings")]
enum Lines {
    Text(String),
    List(Vec<String>),
}

pub(super) struct Target {
    pub(super) path: PathBuf,
    pub(super) analysis: Analysis,
    pub(super) debugger: Debugger,
    pub(super) console: Console,
    /// False for "Run Without Debugging", which ignores breakpoints.
    pub(super) is_debugged: bool,
    /// What the command would say on stderr before it ran the program.
    pub(super) warnings: Vec<String>,
    activity: Activity,
    motion: Motion,
    /// The last fault that was printed, so that a replay does not print it again.
    told: Option<Fault>,
    has_waited: bool,
}

enum Activity {
    SettingOff,
    /// Running, with the next slice due at this time.
    Running(Instant),
    AwaitingInput,
    Paused,
    Faulted(Fault),
    Ended,
}

impl Target {
    pub(super) fn open(launch: Launch, mut flags: Flags) -> Result<Target, String> {
        if let Some(name) = launch.dialect.filter(|it| it != "auto") {
            flags.dialect = Some(name.parse::<Dialect>().map_err(|it| it.to_string())?);
        }
        let path = launch.cwd.unwrap_or_default().join(launch.program);
        let source =
            read_file(&path).map_err(|it| format!("cannot read {}: {it}", path.display()))?;
        let file = ProgramFile::new(&path, source, flags)?;
        let ProgramFile { name, source, choice, .. } = &file;
        let analysis = Analysis::new(&source.text, &choice.language);
        let mut vm = seeded_vm(&choice.language, launch.seed);
        vm.load(&source.text).map_err(|error| {
            let why = analysis.foreign_basic().map_or(error.to_string(), |it| it.message);
            format!("cannot load {name} as {}: {why}", choice.dialect())
        })?;
        let input = match launch.input {
            Some(Lines::List(lines)) => lines,
            Some(Lines::Text(text)) => text.lines().map(String::from).collect(),
            None => Vec::new(),
        };
        let doubt = choice.doubt(name).map(|it| format!("note: {it}"));
        let is_debugged = launch.no_debug != Some(true);
        let stays = is_debugged && launch.stop_on_entry == Some(true);
        Ok(Target {
            path: std::path::absolute(&path).unwrap_or(path),
            analysis,
            console: Console::new(input, vm.interrupter()),
            debugger: Debugger::new(vm),
            is_debugged,
            warnings: doubt.into_iter().chain(file.warnings(&Reporter::plain(name))).collect(),
            activity: Activity::SettingOff,
            motion: if stays { Motion::Stay } else { Motion::Continue },
            told: None,
            has_waited: false,
        })
    }

    pub(super) fn is_in(&self, path: &Path) -> bool {
        path == self.path
            || path.canonicalize().is_ok_and(|it| self.path.canonicalize().ok() == Some(it))
    }

    /// When the next slice is due, or `None` if the program is not running.
    pub(super) fn due(&self) -> Option<Instant> {
        match self.activity {
            Activity::SettingOff => Some(Instant::now()),
            Activity::Running(due) => Some(due),
            _ => None,
        }
    }

    pub(super) fn fault(&self) -> Option<&Fault> {
        if let Activity::Faulted(fault) = &self.activity { Some(fault) } else { None }
    }

    pub(super) fn set_off(&mut self, motion: Motion, client: &mut Client) -> Result<(), String> {
        match self.activity {
            Activity::Ended => return Err("the program has ended".into()),
            Activity::Faulted(_) if !matches!(motion, Motion::StepBack | Motion::ContinueBack) => {
                self.end(FOUND_FAULT, client)
            }
            _ => (self.activity, self.motion) = (Activity::SettingOff, motion),
        }
        Ok(())
    }

    pub(super) fn pause(&mut self, client: &mut Client) {
        if self.due().is_some() || self.awaits_input() {
            self.stop("pause", None, Vec::new(), client);
        }
    }

    pub(super) fn awaits_input(&self) -> bool {
        matches!(self.activity, Activity::AwaitingInput)
    }

    pub(super) fn answer(&mut self, text: &str) {
        self.console.type_in(text);
        self.activity = Activity::Running(Instant::now());
    }

    /// Updates the input and the editor after the user has changed a value.
    pub(super) fn note_edit(&mut self, client: &mut Client) {
        self.console.rewind_to(self.debugger.lines_read());
        self.told = None;
        client.invalidate_values();
    }

    pub(super) fn end(&mut self, status: u8, client: &mut Client) {
        if !matches!(std::mem::replace(&mut self.activity, Activity::Ended), Activity::Ended) {
            client.event("exited", json!({"exitCode": status}));
            client.event("terminated", json!({}));
        }
    }

    pub(super) fn run_slice(
        &mut self,
        client: &mut Client,
        describe: impl Fn(&[BreakpointId]) -> (&'static str, Vec<u64>),
    ) {
        let stop = match self.activity {
            Activity::SettingOff => self.debugger.go(self.motion, &mut self.console, SLICE),
            Activity::Running(due) if due <= Instant::now() => {
                self.debugger.resume(&mut self.console, SLICE)
            }
            _ => return,
        };
        let sent = self.console.send(client);
        match stop.expect("the console holds its text in memory") {
            Stop::Run(outcome) => self.take_outcome(outcome, TIME_FOR_A_BYTE * sent as u32, client),
            Stop::Breakpoints(hit) => {
                let (reason, ids) = describe(&hit);
                self.stop(reason, None, ids, client)
            }
            Stop::StartOfHistory => {
                self.stop("entry", Some("Nothing earlier is remembered"), Vec::new(), client)
            }
            _ if self.motion == Motion::Stay => self.stop("entry", None, Vec::new(), client),
            _ => self.stop("step", None, Vec::new(), client),
        }
    }

    fn take_outcome(&mut self, outcome: Outcome, rest: Duration, client: &mut Client) {
        match outcome {
            Outcome::Finished => self.end(0, client),
            Outcome::Stopped(stop) if self.is_debugged => {
                self.stop("pause", Some(stop.message().trim()), Vec::new(), client)
            }
            Outcome::Stopped(stop) => {
                client.output("stderr", &(stop.message() + "\n"));
                self.end(0, client)
            }
            Outcome::Fault(fault) => {
                if self.told.replace(fault.clone()).as_ref() != Some(&fault) {
                    client.output("stderr", &format!("{}\nerror: {fault}\n", fault.message()));
                }
                if !self.is_debugged {
                    return self.end(FOUND_FAULT, client);
                }
                self.stop("exception", Some(&fault.to_string()), Vec::new(), client);
                self.activity = Activity::Faulted(fault);
            }
            Outcome::NeedsInput => {
                if !std::mem::replace(&mut self.has_waited, true) {
                    client.output(
                        "console",
                        "(The program waits for input. Type it in this console.)\n",
                    );
                }
                self.activity = Activity::AwaitingInput;
            }
            _ => self.activity = Activity::Running(Instant::now() + rest),
        }
    }

    fn stop(&mut self, reason: &str, why: Option<&str>, hit: Vec<u64>, client: &mut Client) {
        let mut body = json!({"reason": reason, "threadId": THREAD, "allThreadsStopped": true});
        if let Some(why) = why {
            (body["description"], body["text"]) = (why.into(), why.into());
        }
        if !hit.is_empty() {
            body["hitBreakpointIds"] = hit.into();
        }
        client.event("stopped", body);
        self.activity = Activity::Paused;
    }
}
