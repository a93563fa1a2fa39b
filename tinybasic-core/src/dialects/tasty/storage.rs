//! Tasty's SAVE and LOAD, which keep listings in the host's store.

use std::io;

use super::machine::clear;
use crate::{
    base::{
        fault::{Cause, Fault, FaultKind},
        halt::Halt,
        kind::SyntaxKind,
        lines::with_last_line_whole,
        syntax_error::SyntaxErrorKind,
    },
    dialects::family::end,
    spec::{
        builtin::{Arguments, Builtin, Control, Effects, Part, Run, Trailing},
        dialect::Dialect,
        runtime::{BuiltinResult, Runtime},
    },
};

const LONGEST_NAME: usize = 7;

pub(super) const SAVE: Builtin = Builtin {
    spelling: "SAVE",
    arguments: Arguments::Pattern(&[Part::Name]),
    rest: Trailing::EndsLine,
    effects: Effects::control(Control::Ends),
    usage: " \"name\"",
    help: "Stores the program under a name of up to 7 characters, and ends any run.",
    example: "SAVE \"MINE\"",
    run: Run::Slow(|runtime, _| save(runtime)),
    ..Builtin::STATEMENT
};

pub(super) const LOAD: Builtin = Builtin {
    spelling: "LOAD",
    help: "Does a NEW, and fetches a stored program. It works only at the prompt.",
    example: "LOAD \"MINE\"",
    run: Run::Slow(|runtime, _| load(runtime)),
    ..SAVE
};

fn save(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    let (name, lines) = (name(runtime)?, runtime.stored_lines());
    if lines.is_empty() {
        return Err(fault(FaultKind::NoProgram, "there is no program to save").into());
    }
    let text: String = lines.iter().map(|(label, text)| format!("{label} {text}\n")).collect();
    runtime.storage().save(&name, &with_last_line_whole(text)).map_err(storage_fault)?;
    end(runtime)
}

fn load(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    if !runtime.is_direct() {
        let kind = FaultKind::Syntax(SyntaxErrorKind::TrailingText);
        return Err(fault(
            Cause { kind, within: SyntaxKind::WordKw },
            "LOAD works only at the prompt",
        )
        .into());
    }
    let name = name(runtime)?;
    let text = runtime.storage().load(&name).map_err(storage_fault)?;
    runtime.replace_program(&text.ok_or(FaultKind::ProgramNotFound)?)?;
    clear(runtime)
}

/// The name between the statement's quotes, in capitals.
fn name(runtime: &dyn Runtime) -> Result<String, Fault> {
    let name = runtime.text(0).and_then(|it| it.strip_prefix('"')?.strip_suffix('"'));
    let is_valid = |name: &&str| {
        (1..=LONGEST_NAME).contains(&name.chars().count()) && !name.contains(char::is_control)
    };
    name.filter(is_valid).map(str::to_ascii_uppercase).ok_or_else(|| {
        fault(FaultKind::BadProgramName, "a name is 1 to 7 characters, between quotes")
    })
}

fn storage_fault(error: io::Error) -> Fault {
    fault(FaultKind::Storage, &error.to_string())
}

fn fault(cause: impl Into<Cause>, why: &str) -> Fault {
    Dialect::Tasty.fault(cause).explained(why)
}
