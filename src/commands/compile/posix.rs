//! Runs TBEXE through `sh`.

use std::{path::PathBuf, process::Command};

/// The placeholders allowed in TBEXE, each with the shell variable that replaces it.
const PLACEHOLDERS: [(&str, &str); 2] =
    [("$(SOURCE)", "TINYBASIC_SOURCE"), ("$(TARGET)", "TINYBASIC_TARGET")];

/// The command for a template, given the C file and the executable.
pub(super) fn command(template: &str, paths: [PathBuf; 2]) -> Result<Command, String> {
    let mut command = Command::new("sh");
    command
        .arg("-c")
        .arg(shell_command(template))
        .envs(PLACEHOLDERS.iter().map(|it| it.1).zip(paths));
    Ok(command)
}

/// Turns TBEXE's template into a shell command. File names are passed in the environment, so the
/// shell never parses them. Each placeholder becomes one word, whatever quotes surround it.
fn shell_command(template: &str) -> String {
    let (mut command, mut rest, mut quote) = (String::new(), template, None);
    while let Some(next) = rest.chars().next() {
        if let Some((placeholder, variable)) = PLACEHOLDERS.iter().find(|it| rest.starts_with(it.0))
        {
            let around = quote.map(String::from).unwrap_or_default();
            command += &format!("{around}\"${{{variable}}}\"{around}");
            rest = &rest[placeholder.len()..];
            continue;
        }
        let escaped =
            rest[next.len_utf8()..].chars().next().filter(|_| next == '\\' && quote != Some('\''));
        quote = match quote {
            None if matches!(next, '"' | '\'') => Some(next),
            quote => quote.filter(|&open| open != next),
        };
        let (taken, left) = rest.split_at(next.len_utf8() + escaped.map_or(0, char::len_utf8));
        command += taken;
        rest = left;
    }
    command
}
