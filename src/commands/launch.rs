//! Reads a program, sets up an interpreter for it, and reports what stops either.

use std::{
    hash::{BuildHasher, RandomState},
    io,
    path::Path,
};

use tinybasic_core::{
    Fault, FaultKind, Interpreter, Language, LoadError, Vm,
    il::{IlMachine, IlProgram},
};
use tinybasic_files::{
    Answers, FOUND_FAULT, Level, ProgramFile, Reporter, TROUBLE, note, read_file, read_text, say,
};

use crate::{
    Failure,
    arguments::{Cli, subcommand_advice},
    commands::trace,
    storage::{flash::FlashFile, folder::FolderStorage, screen_file, tape::FileTape},
};

pub(crate) fn open(path: &Path, cli: &Cli) -> Result<ProgramFile, Failure> {
    let flags = cli.flags()?;
    let source = read_file(path).map_err(|error| {
        say(format_args!("Error: cannot open file {}\nerror: {error}", path.display()));
        subcommand_advice(path).into_iter().for_each(note);
        Failure::Reported(TROUBLE)
    })?;
    Ok(ProgramFile::new(path, source, flags)?)
}

pub(crate) fn load(file: &ProgramFile, cli: &Cli) -> Result<Box<dyn Interpreter>, Failure> {
    let mut interpreter = interpreter(&file.choice.language, cli)?;
    interpreter.load(&file.source.text).map_err(|error| refuse(file, &error))?;
    file.warnings(&Reporter::new(&file.name, &io::stderr())).into_iter().for_each(say);
    Ok(interpreter)
}

/// Says why a file cannot be loaded or compiled.
pub(crate) fn refuse(file: &ProgramFile, error: &LoadError) -> Failure {
    let reporter = Reporter::new(&file.name, &io::stderr());
    let analysis = file.analysis();
    let Some(foreign) = analysis.foreign_basic() else {
        reporter.say_errors(error.faults(), |fault| tell(&reporter, fault));
        return Failure::Reported(FOUND_FAULT);
    };
    // The words of a dialect that is only a guess would mislead here.
    if !file.choice.is_guess() {
        say(error.faults()[0].message());
    }
    let location = analysis.locate(foreign.range);
    let code = Some(foreign.code.name());
    say(reporter.render(Level::Error, code, &foreign.message, location.as_ref()));
    Failure::Reported(FOUND_FAULT)
}

/// Reports a run's fault. If the dialect was a guess, replays `answers` to suggest other dialects.
pub(crate) fn fail(file: &ProgramFile, fault: &Fault, answers: &Answers, cli: &Cli) -> Failure {
    tell(&Reporter::new(&file.name, &io::stderr()), fault);
    let ProgramFile { name, source, choice, .. } = file;
    let advice = match fault.kind() {
        _ if choice.is_guess() => {
            let better = answers.better_dialects(&source.text, &choice.language, fault);
            better.map(|it| {
                format!(
                    "{name} was read as {}, but {it}; pass --dialect to choose",
                    choice.dialect()
                )
            })
        }
        // A custom IL defines another BASIC on purpose, so that gets no such note.
        FaultKind::Syntax(_) if cli.il.as_ref().is_none_or(Option::is_none) => {
            file.analysis().foreign_basic().map(|it| it.message)
        }
        _ => None,
    };
    advice.into_iter().for_each(note);
    Failure::Reported(FOUND_FAULT)
}

/// Prints a fault in the dialect's words, and then in plain English.
fn tell(reporter: &Reporter, fault: &Fault) {
    // No original has a message for a program that cannot be compiled.
    if fault.kind() != FaultKind::NeedsInterpreter {
        say(fault.message());
    }
    reporter.say(Level::Error, &fault.to_string(), fault.location());
}

pub(crate) fn interpreter(language: &Language, cli: &Cli) -> Result<Box<dyn Interpreter>, Failure> {
    screen_file::check(cli)?;
    let Some(il) = &cli.il else {
        let mut vm = seeded_vm(language, cli.seed);
        if cli.trace {
            vm.set_tracer(trace::show);
        }
        match &cli.flash {
            Some(path) => vm.set_storage(FlashFile::open(path.clone())?),
            None => vm.set_storage(FolderStorage::new(cli.store.clone())),
        }
        if let Some(path) = &cli.tape {
            vm.set_tape(FileTape::open(path.clone())?);
        }
        return Ok(Box::new(vm));
    };
    let mut machine = IlMachine::new(assemble(il.as_deref())?);
    if cli.trace {
        machine.set_tracer(|step| say(step));
    }
    Ok(Box::new(machine))
}

pub(crate) fn seeded_vm(language: &Language, seed: Option<u64>) -> Vm {
    let mut vm = Vm::new(language);
    // The standard library seeds this from the operating system.
    vm.set_entropy(RandomState::new().hash_one(0));
    seed.into_iter().for_each(|seed| vm.seed_rnd(seed));
    vm
}

fn assemble(path: Option<&Path>) -> Result<IlProgram, Failure> {
    let name = path.map(|it| it.display().to_string()).unwrap_or_default();
    let source =
        path.map(read_text).transpose().map_err(|error| format!("cannot read {name}: {error}"))?;
    IlProgram::assemble(source.as_ref().map_or(IlProgram::STANDARD, |it| &it.text)).map_err(
        |error| {
            let reporter = Reporter::new(&name, &io::stderr());
            reporter.say_errors(error.mistakes(), |it| {
                reporter.say(Level::Error, &it.message, it.location.as_ref())
            });
            Failure::Reported(FOUND_FAULT)
        },
    )
}
