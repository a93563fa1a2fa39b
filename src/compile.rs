//! `-O lst`, `-O c` and `-O exe`.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use tinybasic_core::{Dialect, Program, analysis::Analysis};
use tinybasic_fmt::plumbing::{TROUBLE, say, write_atomically};

use crate::{
    Failure,
    arguments::{Cli, Output},
    launch::ProgramFile,
    listing::listing,
};

/// What TBEXE may hold, and the shell variable that stands in for each.
const PLACEHOLDERS: [(&str, &str); 2] =
    [("$(SOURCE)", "TINYBASIC_SOURCE"), ("$(TARGET)", "TINYBASIC_TARGET")];

pub(crate) fn compile(path: &Path, output: Output, cli: &Cli) -> Result<(), Failure> {
    let file = ProgramFile::open(path, cli)?;
    let program =
        Program::compile(&file.text, file.options).map_err(|error| file.refuse(&error))?;
    if output == Output::Lst {
        if file.options.dialect() != Dialect::Walker {
            return Err("-O lst is Walker's listing; for other dialects use tbfmt"
                .to_owned()
                .into());
        }
        return write(
            &path.with_added_extension("lst"),
            &listing(&Analysis::new(&file.text, file.options)),
        );
    }

    let c = cli.seed.map_or_else(|| program.to_c(), |seed| program.to_seeded_c(seed));
    let c = c.map_err(|error| file.refuse(&error))?;
    let template = (output == Output::Exe).then(compiler_template).transpose()?;
    let source = path.with_added_extension("c");
    write(&source, &c)?;
    let Some(template) = template else { return Ok(()) };
    let target = path.with_extension(if path.extension().is_some() { "" } else { "out" });
    let paths = PLACEHOLDERS.iter().map(|it| it.1).zip([source, target].map(as_operand));
    match Command::new("sh").arg("-c").arg(shell_command(&template)).envs(paths).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("the command in TBEXE failed ({status}): {template}").into()),
        Err(error) => Err(format!("cannot start sh to run TBEXE: {error}").into()),
    }
}

fn write(path: &Path, text: &str) -> Result<(), Failure> {
    write_atomically(path, text.as_bytes())
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}

fn compiler_template() -> Result<String, Failure> {
    std::env::var("TBEXE").ok().filter(|it| !it.trim().is_empty()).ok_or_else(|| {
        say("TBEXE not set.\nerror: set it to a command that compiles C, such as TBEXE='cc -o $(TARGET) $(SOURCE)'");
        Failure::Reported(TROUBLE)
    })
}

/// Compilers take a name that starts with one of these for an option, or a file of options.
fn as_operand(path: PathBuf) -> PathBuf {
    let is_misread = matches!(path.as_os_str().as_encoded_bytes().first(), Some(b'-' | b'@'));
    if is_misread { Path::new(".").join(path) } else { path }
}

/// The file names travel in the environment, so the shell never reads them as code. Each
/// placeholder becomes one word, whatever quotes it stands in.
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
