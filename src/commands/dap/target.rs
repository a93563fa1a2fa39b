//! The program being debugged, and the events sent when it stops.

use std::{
    convert::Infallible,
    time::{Duration, Instant},
};

use serde_json::json;
use tinybasic_core::{
    Budget, Dialect, Fault, Interpreter, Outcome,
    analysis::Analysis,
    debug::{BreakpointId, Debugger, Motion, Stop},
};
use tinybasic_files::{FOUND_FAULT, Flags, ProgramFile, Reporter, read_file};

use super::{
    client::{Client, THREAD, our_path},
    console::Console,
    launch::{Granularity, Launch, Lines},
    source::Source,
};
use crate::commands::launch::seeded_vm;

/// The budget for one slice. Requests are read between slices.
const SLICE: Budget = Budget::statements(5000);
/// The pause after a slice, for each byte printed. An editor that is flooded with output cannot
/// send a pause request.
const TIME_FOR_A_BYTE: Duration = Duration::from_micros(1);

const NEW_ANSWER_HINT: &str =
    "(To give this INPUT a new answer, type numbers or a text in quotes.)\n";

pub(super) struct Target {
    pub(super) source: Source,
    pub(super) analysis: Analysis,
    pub(super) debugger: Debugger,
    pub(super) console: Console,
    /// False for "Run Without Debugging", which ignores breakpoints.
    pub(super) is_debugged: bool,
    /// What the command would say on stderr before it ran the program.
    pub(super) warnings: Vec<String>,
    pub(super) step_by: Option<Granularity>,
    activity: Activity,
    motion: Motion,
    /// The last fault that was printed, so that a replay does not print it again.
    told: Option<Fault>,
    has_waited: bool,
    has_offered_new_answer: bool,
}

enum Activity {
    SettingOff,
    /// Running, with the next slice due at this time.
    Running(Instant),
    AwaitingInput,
    Paused,
    Faulted,
    /// Paused after a step past the last statement, so that the history can still be visited.
    Finished,
    Ended,
}

impl Target {
    pub(super) fn open(launch: Launch, mut flags: Flags) -> Result<Target, String> {
        if let Some(name) = launch.dialect.filter(|it| it != "auto") {
            flags.dialect = Some(name.parse::<Dialect>().map_err(|it| it.to_string())?);
        }
        let path = our_path(launch.cwd.unwrap_or_default()).join(our_path(launch.program));
        let source =
            read_file(&path).map_err(|it| format!("cannot read {}: {it}", path.display()))?;
        let file = ProgramFile::new(&path, source, flags)?;
        let ProgramFile { name, source, choice, .. } = &file;
        let analysis = file.analysis();
        let mut vm = seeded_vm(&choice.language, launch.seed);
        vm.load(&source.text).map_err(|error| {
            let why = analysis.foreign_basic().map_or(error.to_string(), |it| it.message);
            format!("cannot load {name} as {}: {why}", choice.dialect())
        })?;
        let input = launch.input.map(Lines::into_answers).unwrap_or_default();
        let console = Console::new(input, vm.interrupter());
        let mut debugger = Debugger::new(vm);
        debugger.set_retries_faults(true);
        let doubt = choice.doubt(name).map(|it| format!("note: {it}"));
        let is_debugged = launch.no_debug != Some(true);
        let stays = is_debugged && launch.stop_on_entry == Some(true);
        Ok(Target {
            source: Source::new(path, source.text.clone()),
            analysis,
            console,
            debugger,
            step_by: launch.step_by,
            is_debugged,
            warnings: doubt.into_iter().chain(file.warnings(&Reporter::plain(name))).collect(),
            activity: Activity::SettingOff,
            motion: if stays { Motion::Stay } else { Motion::Continue },
            told: None,
            has_waited: false,
            has_offered_new_answer: false,
        })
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
        self.debugger.fault().filter(|_| matches!(self.activity, Activity::Faulted))
    }

    pub(super) fn set_off(&mut self, motion: Motion, client: &mut Client) -> Result<(), String> {
        match self.activity {
            Activity::Ended => return Err("the program has ended".into()),
            Activity::Faulted if !is_backward(motion) => self.end(FOUND_FAULT, client),
            Activity::Finished if !is_backward(motion) => self.end(0, client),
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

    /// Whether the run is paused at an INPUT that was waiting, or that was stepped back over.
    pub(super) fn can_answer_again(&self) -> bool {
        matches!(self.activity, Activity::Paused) && self.debugger.is_at_input()
    }

    /// Discards the history from the next statement on, and runs that INPUT with a new answer.
    pub(super) fn answer_again(&mut self, text: &str, client: &mut Client) {
        let Ok(()) = self.debugger.edit(|_| Ok::<_, Infallible>(()));
        self.note_edit(client);
        self.console.replace_next_answer(text);
        (self.activity, self.motion) = (Activity::SettingOff, Motion::Step);
        client.event("continued", json!({"threadId": THREAD, "allThreadsContinued": true}));
    }

    /// Updates the input and the editor after the user has changed a value.
    pub(super) fn note_edit(&mut self, client: &mut Client) {
        self.console.rewind_to(self.debugger.lines_read());
        self.told = None;
        // The edit has undone the statement that faulted.
        if matches!(self.activity, Activity::Faulted) && self.debugger.fault().is_none() {
            self.activity = Activity::Paused;
        }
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
            Outcome::Finished if self.motion == Motion::Continue => self.end(0, client),
            Outcome::Finished => {
                client
                    .output("console", "(The program has ended. Step back, or go on to leave.)\n");
                self.stop("step", Some("The program has ended"), Vec::new(), client);
                self.activity = Activity::Finished;
            }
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
                self.activity = Activity::Faulted;
            }
            Outcome::NeedsInput => {
                if !std::mem::replace(&mut self.has_waited, true) {
                    client.output(
                        "console",
                        "(The program waits for input. Type it in this console, or \"\" for an empty line.)\n",
                    );
                }
                client.event("tinybasic/awaitingInput", json!({}));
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
        if self.can_answer_again() && !std::mem::replace(&mut self.has_offered_new_answer, true) {
            client.output("console", NEW_ANSWER_HINT);
        }
    }
}

fn is_backward(motion: Motion) -> bool {
    matches!(motion, Motion::StepBack | Motion::StepBackLine | Motion::ContinueBack)
}
