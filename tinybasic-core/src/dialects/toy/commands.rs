//! The commands of Toy's prompt.

use std::{io, sync::Arc};

use super::records::{MEMORY, line_bytes};
use crate::{
    base::{
        fault::{Fault, FaultKind},
        halt::Halt,
        syntax_error::SyntaxErrorKind,
    },
    devices::storage::Storage,
    dialects::family::report_fault,
    spec::{
        dialect::Dialect,
        rules::{Conclusion, Spacing},
        runtime::{Desk, Question, Runtime},
    },
    syntax::{Digits, lexer},
};

const READY: &str = "READY";

pub(super) fn conclude(runtime: &mut dyn Runtime, conclusion: Conclusion) -> io::Result<()> {
    let Conclusion::Ran { by_command: true } = conclusion else {
        return report_fault(runtime, conclusion);
    };
    let (console, io) = runtime.terminal();
    console.message(io, READY)
}

const LONGEST_NAME: usize = 15;

type Handler = fn(&mut dyn Desk, &str) -> Result<(), Halt>;

/// Each command, whether it takes an argument, and what it does.
const COMMANDS: &[(&str, bool, Handler)] = &[
    ("LIST", true, list),
    ("RUN", false, run),
    ("CONTINUE", false, |desk, _| Ok(desk.resume()?)),
    ("NEW", false, |desk, _| replace_program(desk, "")),
    ("RENUMBER", false, renumber),
    ("SIZE", false, size),
    ("SAVE", true, save),
    ("LOAD", true, load),
    ("DIR", false, dir),
    ("DELETE", true, delete),
    ("WARRANTY", false, |desk, _| print(desk, include_str!("warranty.txt"))),
];

/// Carries out `text` if it is a command, and says whether it was.
pub(super) fn command(desk: &mut dyn Desk, text: &str) -> Result<bool, Halt> {
    let text = text.trim_matches(lexer::is_blank);
    for &(name, takes_argument, handler) in COMMANDS {
        let Some(length) = lexer::keyword(text, name, Spacing::PLAIN) else { continue };
        let argument = text[length..].trim_start_matches(lexer::is_blank);
        if !takes_argument && !argument.is_empty() {
            return Err(FaultKind::Syntax(SyntaxErrorKind::TrailingText).into());
        }
        return handler(desk, argument).map(|()| true);
    }
    Ok(false)
}

fn list(desk: &mut dyn Desk, argument: &str) -> Result<(), Halt> {
    if !argument.bytes().all(|it| it.is_ascii_digit()) {
        return Err(FaultKind::Syntax(SyntaxErrorKind::ExpectedLineNumber).into());
    }
    let listing = desk.listing((!argument.is_empty()).then(|| Digits::of(argument).saturated));
    print(desk, &listing)
}

fn run(desk: &mut dyn Desk, _: &str) -> Result<(), Halt> {
    reset(desk);
    desk.run();
    Ok(())
}

fn reset(desk: &mut dyn Desk) {
    let runtime = desk.runtime();
    runtime.zero_variables();
    runtime.restart_generator();
    runtime.forget_calls();
    runtime.rewind();
}

fn replace_program(desk: &mut dyn Desk, text: &str) -> Result<(), Halt> {
    desk.replace_program(text)?;
    reset(desk);
    ready(desk)
}

fn renumber(desk: &mut dyn Desk, _: &str) -> Result<(), Halt> {
    desk.renumber()?;
    ready(desk)
}

fn size(desk: &mut dyn Desk, _: &str) -> Result<(), Halt> {
    let (lines, used) = measure(&desk.listing(None));
    let free = MEMORY.saturating_sub(used);
    print(
        desk,
        &format!(
            "PROGRAM SIZE: {lines} LINES.\nMEMORY USED: {used} BYTES; AVAILABLE: {free} BYTES\n"
        ),
    )
}

fn save(desk: &mut dyn Desk, typed: &str) -> Result<(), Halt> {
    match stored_name(desk, typed)? {
        Some(name) => confirm(desk, "PROGRAM ALREADY EXISTS. OVERWRITE IT? ", name, save_as),
        None => save_as(desk, unquoted(typed))?,
    }
    Ok(())
}

fn save_as(desk: &mut dyn Desk, name: &str) -> Result<(), Fault> {
    let text = desk.listing(None);
    stored(desk, |storage| storage.save(name, &text))
}

fn delete(desk: &mut dyn Desk, typed: &str) -> Result<(), Halt> {
    let name = stored_name(desk, typed)?.ok_or(FaultKind::ProgramNotFound)?;
    confirm(desk, "ARE YOU SURE? ", name, |desk, name| stored(desk, |it| it.delete(name)));
    Ok(())
}

fn load(desk: &mut dyn Desk, typed: &str) -> Result<(), Halt> {
    let name = stored_name(desk, typed)?.ok_or(FaultKind::ProgramNotFound)?;
    let text = stored(desk, |storage| storage.load(&name))?.ok_or(FaultKind::ProgramNotFound)?;
    replace_program(desk, &text)
}

fn dir(desk: &mut dyn Desk, _: &str) -> Result<(), Halt> {
    let mut names = stored(desk, |storage| storage.names())?;
    names.sort();
    for name in names {
        let text = desk.storage().load(&name).ok().flatten();
        let row = match text.and_then(|text| desk.listing_of(&text)).map(|it| measure(&it)) {
            Some((lines, bytes)) => {
                format!("{name:LONGEST_NAME$} {lines:4} LINES {bytes:5} BYTES\n")
            }
            None => format!("{name:LONGEST_NAME$} CANNOT BE LOADED\n"),
        };
        print(desk, &row)?;
    }
    Ok(())
}

/// Acts on a name if the answer is yes.
fn confirm(
    desk: &mut dyn Desk,
    prompt: &'static str,
    name: String,
    act: fn(&mut dyn Desk, &str) -> Result<(), Fault>,
) {
    let on_answer = move |desk: &mut dyn Desk, answer: &str| {
        let agreed = ["Y", "YES"].iter().any(|yes| answer.trim().eq_ignore_ascii_case(yes));
        if agreed { act(desk, &name) } else { Ok(()) }
    };
    desk.ask(Question { prompt, on_answer: Arc::new(on_answer) });
}

/// The name under which a typed one is stored, if it is. Quotes are no part of a name, but a store
/// may hold names that have them, and then the spelling that was typed comes first.
fn stored_name(desk: &mut dyn Desk, typed: &str) -> Result<Option<String>, Halt> {
    let (bare, listed) = (unquoted(typed), stored(desk, |storage| storage.names())?);
    for name in [typed, bare, &format!("\"{bare}\"")].into_iter().filter(|it| is_name(it)) {
        // A store may take two spellings for one name, so its list alone does not settle it.
        if listed.iter().any(|it| it == name)
            || (name == bare && stored(desk, |storage| storage.load(name))?.is_some())
        {
            return Ok(Some(name.to_owned()));
        }
    }
    if is_name(bare) { Ok(None) } else { Err(FaultKind::BadProgramName.into()) }
}

fn is_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.chars().count()) && !name.contains(char::is_control)
}

/// The closing quote may be left out, as in most BASICs.
fn unquoted(typed: &str) -> &str {
    typed.strip_prefix('"').map_or(typed, |rest| rest.strip_suffix('"').unwrap_or(rest))
}

/// A failure of storage is a fault, so that the prompt and the program in it live on.
fn stored<T>(
    desk: &mut dyn Desk,
    act: impl FnOnce(&mut dyn Storage) -> io::Result<T>,
) -> Result<T, Fault> {
    act(desk.storage())
        .map_err(|error| Dialect::Toy.fault(FaultKind::Storage).explained(error.to_string()))
}

/// A listing's lines, and the bytes that they take.
fn measure(listing: &str) -> (usize, usize) {
    (listing.lines().count(), listing.lines().map(line_bytes).sum())
}

fn print(desk: &mut dyn Desk, lines: &str) -> Result<(), Halt> {
    let (console, io) = desk.runtime().terminal();
    Ok(console.lines(io, lines)?)
}

fn ready(desk: &mut dyn Desk) -> Result<(), Halt> {
    let (console, io) = desk.runtime().terminal();
    Ok(console.message(io, READY)?)
}
