//! The commands of Toy's prompt.

use std::io;

use super::{State, Vm};
use crate::{
    Fault, FaultKind, Interpreter, Io, MemoryStorage, Options, Outcome, Storage,
    analysis::{Analysis, ObstacleKind, Renumbering, apply_edits},
    console::Halt,
    lowered::Listing,
    program,
    records::record_bytes,
    rules::{Capacity, Words},
    syntax::{
        Digits, SyntaxErrorKind,
        canonical::{listed_line, reparse},
        lexer,
    },
};

const LONGEST_NAME: usize = 15;

const WARRANTY: &str = include_str!("warranty.txt");

type Handler = fn(&mut Vm, &str, &mut dyn Io) -> Result<(), Halt>;

/// Each command, whether it takes an argument, and what it does.
const COMMANDS: &[(&str, bool, Handler)] = &[
    ("LIST", true, Vm::list_command),
    ("RUN", false, Vm::run_command),
    ("CONTINUE", false, Vm::continue_command),
    ("NEW", false, Vm::new_command),
    ("RENUMBER", false, Vm::renumber_command),
    ("SIZE", false, Vm::size_command),
    ("SAVE", true, Vm::save_command),
    ("LOAD", true, Vm::load_command),
    ("DIR", false, Vm::dir_command),
    ("DELETE", true, Vm::delete_command),
    ("WARRANTY", false, |vm, _, io| Ok(vm.console.lines(io, WARRANTY)?)),
];

/// What waits for a yes, with the name that it concerns.
pub(super) enum Question {
    Overwrite(String),
    Delete(String),
}

impl Vm {
    /// Carries out `text` if it is a command, and says whether it was.
    pub(super) fn command(&mut self, text: &str, io: &mut dyn Io) -> Result<bool, Halt> {
        let text = text.trim_matches(lexer::is_blank);
        for &(name, takes_argument, handler) in COMMANDS {
            let Some(length) = lexer::keyword(text, name, Words::Touching) else { continue };
            let argument = text[length..].trim_start_matches(lexer::is_blank);
            if !takes_argument && !argument.is_empty() {
                return Err(FaultKind::Syntax(SyntaxErrorKind::TrailingText).into());
            }
            self.compile_draft();
            return handler(self, argument, io).map(|()| true);
        }
        Ok(false)
    }

    /// Asks the question that SAVE or DELETE has left, if there is one.
    pub(super) fn confirm(&mut self, io: &mut dyn Io) -> io::Result<Outcome> {
        let prompt = match self.session.as_ref().and_then(|it| it.question.as_ref()) {
            None => return Ok(Outcome::Finished),
            Some(Question::Overwrite(_)) => "PROGRAM ALREADY EXISTS. OVERWRITE IT? ",
            Some(Question::Delete(_)) => "ARE YOU SURE? ",
        };
        let agreed = match self.console.ask(io, prompt) {
            Ok(answer) => ["Y", "YES"].iter().any(|yes| answer.trim().eq_ignore_ascii_case(yes)),
            Err(Halt::Io(error)) => return Err(error),
            Err(Halt::Return(outcome)) if !self.host.interrupt.take() => return Ok(outcome),
            Err(_) => false,
        };
        self.console.abandon_input();
        let done = match self.open_session().question.take().filter(|_| agreed) {
            Some(Question::Overwrite(name)) => self.save(&name),
            Some(Question::Delete(name)) => self.stored(|storage| storage.delete(&name)),
            None => Ok(()),
        };
        match done {
            Ok(()) => Ok(Outcome::Finished),
            Err(fault) => self.console.report(io, &fault).map(|()| Outcome::Fault(fault)),
        }
    }

    pub(super) fn ready(&mut self, io: &mut dyn Io) -> io::Result<()> {
        self.console.message(io, "READY")
    }

    fn list_command(&mut self, argument: &str, io: &mut dyn Io) -> Result<(), Halt> {
        if !argument.bytes().all(|it| it.is_ascii_digit()) {
            return Err(FaultKind::Syntax(SyntaxErrorKind::ExpectedLineNumber).into());
        }
        let (listing, label) = (&self.code.listing, Digits::of(argument).saturated);
        let entries =
            listing.entries.iter().filter(|it| argument.is_empty() || label == it.label.into());
        Ok(self.console.list(io, entries, listing.options)?)
    }

    fn run_command(&mut self, _: &str, _: &mut dyn Io) -> Result<(), Halt> {
        self.reset_for_run();
        self.resume_at(0);
        Ok(())
    }

    fn continue_command(&mut self, _: &str, _: &mut dyn Io) -> Result<(), Halt> {
        let resume = self.open_session().resume.ok_or(FaultKind::CannotContinue)?;
        let listing = &self.code.listing;
        let index = listing.at_or_above(i32::from(resume.label) + i32::from(resume.after_line));
        self.resume_at(self.code.line_starts[index.unwrap_or(listing.entries.len())] as usize);
        Ok(())
    }

    fn resume_at(&mut self, address: usize) {
        self.open_session().runs_program = true;
        (self.address, self.state) = (address, State::Running);
    }

    fn new_command(&mut self, _: &str, io: &mut dyn Io) -> Result<(), Halt> {
        self.replace_program(Listing::new(Vec::new(), self.options()), io)
    }

    fn replace_program(&mut self, listing: Listing, io: &mut dyn Io) -> Result<(), Halt> {
        self.reset_for_run();
        self.install(listing);
        self.open_session().resume = None;
        Ok(self.ready(io)?)
    }

    fn renumber_command(&mut self, _: &str, io: &mut dyn Io) -> Result<(), Halt> {
        let (dialect, text) = (self.dialect(), self.listing_text());
        let renumbered = Analysis::new(&text, self.options()).renumber(&Renumbering::default());
        let edits = renumbered.map(|it| it.edits).map_err(|refusal| {
            let first = &refusal.obstacles()[0];
            match first.kind {
                ObstacleKind::MissingTarget => dialect
                    .fault(FaultKind::MissingLine)
                    .labelled(first.label.unwrap_or(0))
                    .explained(&first.message),
                _ => dialect.fault(FaultKind::TooManyLines),
            }
        })?;
        let new = load_listing(&apply_edits(&text, &edits), self.options())?;

        // A stopped run can still go on.
        let old = self.code.listing.clone();
        let at_or_before = |label: u16| {
            let count = old.entries.partition_point(|it| it.label <= label);
            count.checked_sub(1).map_or(0, |index| new.entries[index].label)
        };
        self.machine.parked.iter_mut().for_each(|label| *label = at_or_before(*label));
        if let Some(resume) = &mut self.open_session().resume {
            resume.after_line |= old.find(resume.label as i16).is_none();
            resume.label = at_or_before(resume.label);
        }
        let data_read = self.data_read;
        self.install(new);
        self.data_read = data_read;
        Ok(self.ready(io)?)
    }

    fn size_command(&mut self, _: &str, io: &mut dyn Io) -> Result<(), Halt> {
        let (lines, used) = size(&self.code.listing);
        let free = match self.rules().running.capacity {
            Capacity::Records { bytes } => bytes.saturating_sub(used),
            _ => 0,
        };
        let text = format!(
            "PROGRAM SIZE: {lines} LINES.\nMEMORY USED: {used} BYTES; AVAILABLE: {free} BYTES\n"
        );
        Ok(self.console.lines(io, &text)?)
    }

    fn save_command(&mut self, typed: &str, _: &mut dyn Io) -> Result<(), Halt> {
        match self.stored_name(typed)? {
            Some(name) => self.open_session().question = Some(Question::Overwrite(name)),
            None => self.save(unquoted(typed))?,
        }
        Ok(())
    }

    fn delete_command(&mut self, typed: &str, _: &mut dyn Io) -> Result<(), Halt> {
        let name = self.stored_name(typed)?.ok_or(FaultKind::ProgramNotFound)?;
        self.open_session().question = Some(Question::Delete(name));
        Ok(())
    }

    fn load_command(&mut self, typed: &str, io: &mut dyn Io) -> Result<(), Halt> {
        let name = self.stored_name(typed)?.ok_or(FaultKind::ProgramNotFound)?;
        let text = self.stored(|storage| storage.load(&name))?.ok_or(FaultKind::ProgramNotFound)?;
        self.replace_program(load_listing(&text, self.options())?, io)
    }

    fn dir_command(&mut self, _: &str, io: &mut dyn Io) -> Result<(), Halt> {
        let mut names = self.stored(|storage| storage.names())?;
        names.sort();
        for name in names {
            let text = self.stored(|storage| storage.load(&name)).ok().flatten();
            let row = match text
                .and_then(|text| program::load(&text, self.options()).ok())
                .map(|it| size(&it))
            {
                Some((lines, bytes)) => {
                    format!("{name:LONGEST_NAME$} {lines:4} LINES {bytes:5} BYTES\n")
                }
                None => format!("{name:LONGEST_NAME$} CANNOT BE LOADED\n"),
            };
            self.console.lines(io, &row)?;
        }
        Ok(())
    }

    /// The name under which a typed one is stored, if it is. Quotes are no part of a name, but a
    /// store may hold names that have them, and then the spelling that was typed comes first.
    fn stored_name(&mut self, typed: &str) -> Result<Option<String>, Halt> {
        let (bare, listed) = (unquoted(typed), self.stored(|storage| storage.names())?);
        for name in [typed, bare, &format!("\"{bare}\"")].into_iter().filter(|it| is_name(it)) {
            // A store may take two spellings for one name, so its list alone does not settle it.
            if listed.iter().any(|it| it == name)
                || (name == bare && self.stored(|storage| storage.load(name))?.is_some())
            {
                return Ok(Some(name.to_owned()));
            }
        }
        if is_name(bare) { Ok(None) } else { Err(FaultKind::BadProgramName.into()) }
    }

    fn save(&mut self, name: &str) -> Result<(), Fault> {
        let text = self.listing_text();
        self.stored(|storage| storage.save(name, &text))
    }

    /// A failure of storage is a fault, so that the prompt and the program in it live on.
    fn stored<T>(
        &mut self,
        act: impl FnOnce(&mut dyn Storage) -> io::Result<T>,
    ) -> Result<T, Fault> {
        let storage = self.host.storage.get_or_insert_with(|| Box::new(MemoryStorage::default()));
        act(storage.as_mut())
            .map_err(|error| self.dialect().fault(FaultKind::Storage).explained(error.to_string()))
    }

    fn listing_text(&self) -> String {
        self.code.listing.entries.iter().map(|entry| listed_line(entry, self.options())).collect()
    }
}

fn is_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.chars().count()) && !name.contains(char::is_control)
}

/// The closing quote may be left out, as in most BASICs.
fn unquoted(typed: &str) -> &str {
    typed.strip_prefix('"').map_or(typed, |rest| rest.strip_suffix('"').unwrap_or(rest))
}

/// The lines of a text that is no file of the user's, so that its line numbers would mislead.
fn load_listing(text: &str, options: Options) -> Result<Listing, Fault> {
    let mut listing = program::load(text, options).map_err(|mut error| error.0.swap_remove(0))?;
    listing.entries.iter_mut().for_each(|entry| entry.source = None);
    Ok(listing)
}

fn size(listing: &Listing) -> (usize, usize) {
    let options = listing.options;
    let bytes = listing
        .entries
        .iter()
        .map(|entry| record_bytes(&reparse(entry, options), options.dialect()));
    (listing.entries.len(), bytes.sum())
}
