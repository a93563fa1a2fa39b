//! `-O lst`, `-O c` and `-O exe`.

mod earlier;
mod listing;
#[cfg(not(windows))]
mod posix;
#[cfg(windows)]
mod windows;

use std::{
    env::consts::EXE_EXTENSION,
    path::{Path, PathBuf},
};

use tinybasic_core::{Dialect, Program, analysis::Analysis};
use tinybasic_files::{
    ProgramFile, TROUBLE, has_program_name, has_saved_name, is_replaceable, is_same_file, note,
    real_path, say, write_atomically,
};

use self::listing::listing;
#[cfg(not(windows))]
use self::posix::command;
#[cfg(windows)]
use self::windows::command;
use super::launch::{open, refuse};
use crate::{
    Failure,
    arguments::{Cli, Output},
};

pub(crate) fn compile(path: &Path, output: Output, cli: &Cli) -> Result<(), Failure> {
    let file = open(path, cli)?;
    file.source.note(&file.name).into_iter().for_each(note);
    let (text, language, dialect) =
        (&file.source.text, &file.choice.language, file.choice.dialect());
    let program = Program::compile(text, language).map_err(|error| {
        let failure = refuse(&file, &error);
        dialect_advice(&file, cli).into_iter().for_each(note);
        failure
    })?;
    if output == Output::Lst {
        if dialect != Dialect::Walker {
            return Err(format!("-O lst is Walker's listing; for {dialect} use tbfmt").into());
        }
        let target = path.with_added_extension("lst");
        check_output(&target, path, earlier::is_listing)?;
        return write(&target, &listing(&Analysis::new(text, language)));
    }

    let c = cli.seed.map_or_else(|| program.to_c(), |seed| program.to_seeded_c(seed));
    let c = c.map_err(|error| refuse(&file, &error))?;
    let source = path.with_added_extension("c");
    check_output(&source, path, earlier::is_c)?;
    if output == Output::C {
        return write(&source, &c);
    }
    let target = path.with_extension(match path.extension() {
        None if !cfg!(windows) => "out",
        _ => EXE_EXTENSION,
    });
    check_output(&target, path, |head| earlier::is_executable(head, &target, &source))?;
    let template = compiler_template()?;
    let mut compiler = command(&template, [source.clone(), target].map(as_operand))?;
    write(&source, &c)?;
    match compiler.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("the command in TBEXE failed ({status}): {template}").into()),
        Err(error) => {
            Err(format!("cannot start {} to run TBEXE: {error}", compiler.get_program().display())
                .into())
        }
    }
}

/// The dialect to name, for a file that was read as Walker's only because it named none.
fn dialect_advice(file: &ProgramFile, cli: &Cli) -> Option<String> {
    let ProgramFile { name, source, settings, .. } = file;
    let asked = cli.flags().ok()?.dialect.or(source.form.dialect());
    let named = settings.named(asked, &source.text).ok()?;
    let guess =
        settings.choose(named, &source.text).ok().map(|it| it.0).filter(|it| it.is_guess())?;
    Program::compile(&source.text, &guess.language).ok()?;
    Some(format!(
        "-O reads a file as walker unless a dialect is named; for {name}, pass --dialect {}",
        guess.dialect()
    ))
}

/// Refuses an output path that is named as a program, or links to the input, or holds anything but
/// an earlier output.
fn check_output(
    output: &Path,
    input: &Path,
    is_earlier_output: impl FnOnce(&[u8]) -> bool,
) -> Result<(), String> {
    let is_linked =
        real_path(output).is_ok_and(|real| has_program_name(&real)) || is_same_file(output, input);
    let unreadable = |error| format!("cannot read {}: {error}", output.display());
    let why = if has_program_name(output) || has_saved_name(output) || is_linked {
        "is a program or is named as one;"
    } else if !is_replaceable(output, is_earlier_output).map_err(unreadable)? {
        "holds something other than an earlier output; remove it, or"
    } else {
        return Ok(());
    };
    Err(format!(
        "the output would be {}, which {why} copy {} to another name, and compile that",
        output.display(),
        input.display()
    ))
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

/// Prefixes `./` to a path that starts with `-` or `@`, which a compiler would take for an option.
fn as_operand(path: PathBuf) -> PathBuf {
    let is_misread = matches!(path.as_os_str().as_encoded_bytes().first(), Some(b'-' | b'@'));
    if is_misread { Path::new(".").join(path) } else { path }
}
