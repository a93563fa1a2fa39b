//! The commands of Toy's REPL, such as SAVE and RENUMBER.

use std::io;

use super::{
    input,
    records::{MEMORY, line_bytes},
};
use crate::{
    base::{
        fault::{Fault, FaultKind},
        halt::Halt,
        included::include_lines,
        lines::with_last_line_whole,
        syntax_error::SyntaxErrorKind,
    },
    devices::storage::Storage,
    dialects::family::report_fault,
    spec::{
        builtin::Builtin,
        dialect::Dialect,
        rules::{LineResult, Spacing},
        runtime::{Confirmation, ReplContext, ReplProgram, Runtime},
    },
    syntax::{Digits, lexer},
};

const READY: &str = "READY";

pub(super) fn report_result(runtime: &mut dyn Runtime, result: LineResult) -> io::Result<()> {
    let LineResult::Ran { by_command: true } = result else {
        return report_fault(runtime, result);
    };
    let (console, io) = runtime.terminal();
    console.message(io, READY)
}

const LONGEST_NAME: usize = 15;

type Handler = fn(&mut dyn ReplContext, &str) -> Result<(), Halt>;

struct Command {
    /// The command's spelling and help. A command with an empty `usage` takes no argument.
    keyword: Builtin<'static>,
    handler: Handler,
}

impl Command {
    const fn new(spelling: &'static str, help: &'static str, handler: Handler) -> Command {
        let keyword = Builtin { spelling, help, example: spelling, ..Builtin::STATEMENT };
        Command { keyword, handler }
    }

    const fn taking(self, usage: &'static str, example: &'static str) -> Command {
        Command { keyword: Builtin { usage, example, ..self.keyword }, ..self }
    }
}

const COMMANDS: &[Command] = &[
    Command::new("LIST", "Prints the program, or one line.", list).taking(" line", "LIST"),
    Command::new("RUN", "Sets the variables to 0, and starts the program.", run),
    Command::new("CONTINUE", "Goes on after a STOP or a break.", |repl, _| Ok(repl.resume()?)),
    Command::new("NEW", "Erases the program.", |repl, _| replace_program(repl, "")),
    Command::new("RENUMBER", "Numbers the lines 10, 20, 30 and so on.", renumber),
    Command::new("SIZE", "Counts the program's lines and bytes.", size),
    Command::new("SAVE", "Stores the program under a name.", save).taking(" name", "SAVE MINE"),
    Command::new("LOAD", "Fetches a stored program.", load).taking(" name", "LOAD MINE"),
    Command::new("DIR", "Lists the stored programs.", dir),
    Command::new("DELETE", "Removes a stored program.", delete).taking(" name", "DELETE MINE"),
    Command::new("WARRANTY", "Prints the licence's disclaimer.", |repl, _| {
        print(repl, include_lines!("warranty.txt"))
    }),
];

pub(super) fn help() -> Vec<Builtin<'static>> {
    COMMANDS.iter().map(|it| it.keyword).collect()
}

/// Carries out `text` if it is a command, and says whether it was.
pub(super) fn command(repl: &mut dyn ReplContext, text: &str) -> Result<bool, Halt> {
    input::abandon(repl.runtime());
    let text = text.trim_matches(lexer::is_blank);
    for Command { keyword, handler } in COMMANDS {
        let Some(length) = lexer::keyword(text, keyword.spelling, Spacing::PLAIN) else { continue };
        let argument = text[length..].trim_start_matches(lexer::is_blank);
        if keyword.usage.is_empty() && !argument.is_empty() {
            return Err(FaultKind::Syntax(SyntaxErrorKind::TrailingText).into());
        }
        return handler(repl, argument).map(|()| true);
    }
    Ok(false)
}

fn list(repl: &mut dyn ReplContext, argument: &str) -> Result<(), Halt> {
    if !argument.bytes().all(|it| it.is_ascii_digit()) {
        return Err(FaultKind::Syntax(SyntaxErrorKind::ExpectedLineNumber).into());
    }
    let listing = repl.listing((!argument.is_empty()).then(|| Digits::of(argument).saturated));
    print(repl, &listing)
}

fn run(repl: &mut dyn ReplContext, _: &str) -> Result<(), Halt> {
    reset(repl);
    repl.run();
    Ok(())
}

fn reset(repl: &mut dyn ReplContext) {
    let runtime = repl.runtime();
    runtime.zero_variables();
    runtime.restart_generator();
    runtime.forget_calls();
    runtime.rewind();
}

fn replace_program(repl: &mut dyn ReplContext, text: &str) -> Result<(), Halt> {
    repl.replace_program(text)?;
    reset(repl);
    ready(repl)
}

fn renumber(repl: &mut dyn ReplContext, _: &str) -> Result<(), Halt> {
    repl.renumber()?;
    ready(repl)
}

fn size(repl: &mut dyn ReplContext, _: &str) -> Result<(), Halt> {
    let (lines, used) = measure(&repl.listing(None));
    let free = MEMORY.saturating_sub(used);
    print(
        repl,
        &format!(
            "PROGRAM SIZE: {lines} LINES.\nMEMORY USED: {used} BYTES; AVAILABLE: {free} BYTES\n"
        ),
    )
}

fn save(repl: &mut dyn ReplContext, typed: &str) -> Result<(), Halt> {
    match stored_name(repl, typed)? {
        Some(argument) => repl.ask(Confirmation {
            prompt: "PROGRAM ALREADY EXISTS. OVERWRITE IT? ",
            command: "SAVE",
            argument,
        }),
        None => save_as(repl, unquoted(typed))?,
    }
    Ok(())
}

fn save_as(repl: &mut dyn ReplProgram, name: &str) -> Result<(), Fault> {
    let text = with_last_line_whole(repl.listing(None));
    stored(repl, |storage| storage.save(name, &text))
}

fn delete(repl: &mut dyn ReplContext, typed: &str) -> Result<(), Halt> {
    let name = stored_name(repl, typed)?.ok_or(FaultKind::ProgramNotFound)?;
    repl.ask(Confirmation { prompt: "ARE YOU SURE? ", command: "DELETE", argument: name });
    Ok(())
}

fn load(repl: &mut dyn ReplContext, typed: &str) -> Result<(), Halt> {
    let name = stored_name(repl, typed)?.ok_or(FaultKind::ProgramNotFound)?;
    let text = stored(repl, |storage| storage.load(&name))?.ok_or(FaultKind::ProgramNotFound)?;
    replace_program(repl, &text)
}

fn dir(repl: &mut dyn ReplContext, _: &str) -> Result<(), Halt> {
    let mut names = stored(repl, |storage| storage.names())?;
    names.sort();
    for name in names {
        let listing = stored_listing(repl, &name);
        let size = listing.as_deref().map(measure);
        let size = size.map(|(lines, bytes)| format!("{lines:4} LINES {bytes:5} BYTES"));
        let size = size.as_deref().unwrap_or("CANNOT BE LOADED");
        print(repl, &format!("{name:LONGEST_NAME$} {size}\n"))?;
        if let Err(why) = listing {
            repl.runtime().terminal().1.warn(&format!("{name}: {why}"));
        }
    }
    Ok(())
}

/// What LIST would print for a stored program, or why the program cannot be loaded.
fn stored_listing(repl: &mut dyn ReplContext, name: &str) -> Result<String, String> {
    let text = repl.runtime().storage().load(name).map_err(|error| error.to_string())?;
    let text = text.ok_or_else(|| FaultKind::ProgramNotFound.to_string())?;
    repl.listing_of(&text).map_err(|fault| match fault.location() {
        Some(location) => format!("in `{}`: {fault}", location.text.replace(char::is_control, " ")),
        None => fault.to_string(),
    })
}

/// Carries out a SAVE or a DELETE that asked first, if the answer is yes.
pub(super) fn answered(
    repl: &mut dyn ReplProgram,
    asked: &Confirmation,
    answer: &str,
) -> Result<(), Fault> {
    match asked.command {
        _ if !["Y", "YES"].iter().any(|yes| answer.trim().eq_ignore_ascii_case(yes)) => Ok(()),
        "DELETE" => stored(repl, |storage| storage.delete(&asked.argument)),
        _ => save_as(repl, &asked.argument),
    }
}

/// Finds the stored name that `typed` refers to. `LOAD "A"` and `LOAD A` mean the same program, but
/// a store may hold a name with quotes, so the exact spelling is tried first.
fn stored_name(repl: &mut dyn ReplContext, typed: &str) -> Result<Option<String>, Halt> {
    let (bare, listed) = (unquoted(typed), stored(repl, |storage| storage.names())?);
    for name in [typed, bare, &format!("\"{bare}\"")].into_iter().filter(|it| is_name(it)) {
        // A store may ignore case, so try loading a name even if it is not listed.
        if listed.iter().any(|it| it == name)
            || (name == bare && stored(repl, |storage| storage.load(name))?.is_some())
        {
            return Ok(Some(name.to_owned()));
        }
    }
    if is_name(bare) { Ok(None) } else { Err(FaultKind::BadProgramName.into()) }
}

fn is_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.chars().count()) && !name.contains(char::is_control)
}

/// Strips the quotes from a name. The closing quote is optional: `SAVE "A`.
fn unquoted(typed: &str) -> &str {
    typed.strip_prefix('"').map_or(typed, |rest| rest.strip_suffix('"').unwrap_or(rest))
}

/// Runs `act` on the storage, turning an I/O error into a fault so that the REPL and its program
/// survive.
fn stored<T>(
    repl: &mut dyn ReplProgram,
    act: impl FnOnce(&mut dyn Storage) -> io::Result<T>,
) -> Result<T, Fault> {
    act(repl.runtime().storage())
        .map_err(|error| Dialect::Toy.fault(FaultKind::Storage).explained(error.to_string()))
}

/// The number of lines in a listing, and the bytes that Toy would store for them.
fn measure(listing: &str) -> (usize, usize) {
    (listing.lines().count(), listing.lines().map(line_bytes).sum())
}

fn print(repl: &mut dyn ReplContext, lines: &str) -> Result<(), Halt> {
    let (console, io) = repl.runtime().terminal();
    Ok(console.lines(io, lines)?)
}

fn ready(repl: &mut dyn ReplContext) -> Result<(), Halt> {
    let (console, io) = repl.runtime().terminal();
    Ok(console.message(io, READY)?)
}
