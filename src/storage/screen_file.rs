//! The picture that `--screen` writes.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use tinybasic_core::{Interpreter, Screen};
use tinybasic_files::{
    has_program_name, has_saved_name, is_replaceable, is_same_file, is_stdin, real_path,
    write_atomically,
};

use crate::arguments::Cli;

/// Refuses a `--screen` path that holds anything but an earlier screen, or is named as a program.
pub(crate) fn check(cli: &Cli) -> Result<(), String> {
    let Some(path) = cli.screen.as_ref().filter(|it| !is_stdin(it)) else { return Ok(()) };
    // Windows drops a final dot or blank as it makes a path absolute.
    let real = |path: &Path| real_path(path).unwrap_or(path.to_owned());
    let (target, mut inputs) = (real(path), cli.file.iter().chain(&cli.tape));
    let unreadable = |error| format!("cannot read {}: {error}", path.display());
    let why = if has_program_name(&target)
        || has_saved_name(&target)
        || inputs.any(|it| real(it) == target || is_same_file(it, path))
    {
        "is a program or a tape, or is named as one"
    } else if !is_replaceable(path, is_screen).map_err(unreadable)? {
        "does not hold an earlier screen; remove it, or choose another name"
    } else {
        return Ok(());
    };
    Err(format!("--screen would write over {}, which {why}", path.display()))
}

/// Whether a file has a screen's form: 16 lines of at most 64 characters, with no trailing blanks.
/// A numbered program can have that form too, but a screen's numbers have a blank before them.
fn is_screen(bytes: &[u8]) -> bool {
    let is_row = |row: &str| row.chars().count() <= Screen::COLUMNS && !row.ends_with(' ');
    str::from_utf8(bytes).is_ok_and(|text| {
        text.ends_with('\n')
            && text.lines().count() == Screen::ROWS
            && text.lines().all(is_row)
            && !text.lines().all(|it| it.starts_with(|it: char| it.is_ascii_digit()))
    })
}

pub(crate) fn write(cli: &Cli, interpreter: &dyn Interpreter) -> Result<(), String> {
    let Some((path, screen)) = cli.screen.as_ref().zip(interpreter.screen()) else { return Ok(()) };
    // A prompt may have been open for hours since the first check.
    check(cli)?;
    let text = screen.to_string();
    let written = match fs::metadata(path) {
        _ if is_stdin(path) => io::stdout().write_all(text.as_bytes()),
        // A pipe or a device cannot be replaced, and has nothing to lose.
        Ok(old) if !old.is_file() => fs::write(path, text),
        _ => write_atomically(path, text.as_bytes()),
    };
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))
}
