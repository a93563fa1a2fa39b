//! Runs TBEXE with no shell, since `cmd` has no way to quote every file name.

use std::{ffi::OsString, path::PathBuf, process::Command};

/// The command for a template, given the C file and the executable. The template is split into
/// words first, so a file's name is always part of one argument.
pub(super) fn command(template: &str, paths: [PathBuf; 2]) -> Result<Command, String> {
    let mut words = words(template)?.into_iter().map(|word| filled(&word, &paths));
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words);
    Ok(command)
}

/// Splits at blanks, except between quotes. A backslash is an ordinary character.
fn words(template: &str) -> Result<Vec<String>, String> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for character in template.chars() {
        match (quote, character) {
            // An apostrophe in mid-word belongs to a path, such as `C:\Users\O'Hara`.
            (None, '"' | '\'') if character == '"' || word.is_none() => {
                quote = Some(character);
                word.get_or_insert_default();
            }
            (None, ' ' | '\t') => words.extend(word.take()),
            (None, '&' | '|' | '<' | '>') => {
                return Err(format!(
                    "TBEXE has `{character}`, but on Windows it is one command with no shell; put several commands in a .cmd file"
                ));
            }
            (Some(open), _) if open == character => quote = None,
            _ => word.get_or_insert_default().push(character),
        }
    }
    match quote {
        Some(open) => Err(format!("TBEXE has a {open} with no partner")),
        None => Ok(words.into_iter().chain(word).collect()),
    }
}

fn filled(mut word: &str, paths: &[PathBuf; 2]) -> OsString {
    let mut filled = OsString::new();
    while let Some(next) = word.chars().next() {
        let mut placeholders = ["$(SOURCE)", "$(TARGET)"].into_iter().zip(paths);
        let (length, text) = match placeholders.find(|it| word.starts_with(it.0)) {
            Some((placeholder, path)) => (placeholder.len(), path.as_os_str()),
            None => (next.len_utf8(), word[..next.len_utf8()].as_ref()),
        };
        filled.push(text);
        word = &word[length..];
    }
    filled
}
