//! Reads a program, sets up an interpreter for it, and reports what stops either.

use std::{
    hash::{BuildHasher, RandomState},
    io,
    path::Path,
};

use tinybasic_core::{
    Fault, FaultKind, Interpreter, LoadError, Options, Vm,
    il::{IlMachine, IlProgram},
};
use tinybasic_fmt::plumbing::{
    Choice, FOUND_FAULT, Level, Reporter, Settings, TROUBLE, read_file, say,
};

use crate::{Failure, arguments::Cli, store::FolderStorage};

pub(crate) struct ProgramFile {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) options: Options,
    choice: Choice,
}

impl ProgramFile {
    pub(crate) fn open(path: &Path, cli: &Cli) -> Result<ProgramFile, Failure> {
        let (name, dialect) = (path.display().to_string(), cli.dialect()?);
        let text = read_file(path).map(|source| source.text).map_err(|error| {
            say(format_args!("Error: cannot open file {name}\nerror: {error}"));
            Failure::Reported(TROUBLE)
        })?;
        let choice = Settings::for_program(path)?.choose(dialect, &text);
        choice.rivalry_note(&name).into_iter().for_each(say);
        Ok(ProgramFile { name, text, options: cli.language.adjust(choice.options), choice })
    }

    /// Says what is wrong, in the dialect's words and then in plain ones.
    pub(crate) fn fail(&self, faults: &[Fault]) -> Failure {
        let reporter = Reporter::new(&self.name, &io::stderr());
        for fault in faults {
            // No dialect has words for what its compiler cannot do.
            if fault.kind() != FaultKind::NeedsInterpreter {
                say(fault.message());
            }
            reporter.say(Level::Error, &fault.to_string(), fault.location());
        }
        let may_depend_on_dialect = |fault: &Fault| {
            matches!(
                fault.kind(),
                FaultKind::Overflow | FaultKind::GosubTooDeep | FaultKind::RanOffEnd
            )
        };
        if faults.iter().any(may_depend_on_dialect)
            && self.choice.rivalry_note(&self.name).is_none()
        {
            self.choice.tie_note(&self.name).into_iter().for_each(say);
        }
        Failure::Reported(FOUND_FAULT)
    }

    pub(crate) fn refuse(&self, error: &LoadError) -> Failure {
        self.fail(error.faults())
    }

    pub(crate) fn load(&self, cli: &Cli) -> Result<Box<dyn Interpreter>, Failure> {
        let mut interpreter = interpreter(self.options, cli)?;
        interpreter.load(&self.text).map_err(|error| self.refuse(&error))?;
        Ok(interpreter)
    }
}

pub(crate) fn interpreter(options: Options, cli: &Cli) -> Result<Box<dyn Interpreter>, Failure> {
    let Some(il) = &cli.il else {
        let mut vm = Vm::new(options);
        // The standard library seeds this from the operating system.
        vm.set_seed(RandomState::new().hash_one(0));
        cli.seed.into_iter().for_each(|seed| vm.seed_rnd(seed));
        vm.set_storage(FolderStorage::new(cli.store.clone()));
        return Ok(Box::new(vm));
    };
    let mut machine = IlMachine::new(assemble(il.as_deref())?);
    if cli.trace {
        machine.set_tracer(|step| say(step));
    }
    Ok(Box::new(machine))
}

fn assemble(path: Option<&Path>) -> Result<IlProgram, Failure> {
    let name = path.map(|it| it.display().to_string()).unwrap_or_default();
    let source =
        path.map(read_file).transpose().map_err(|error| format!("cannot read {name}: {error}"))?;
    IlProgram::assemble(source.as_ref().map_or(IlProgram::STANDARD, |it| &it.text)).map_err(
        |error| {
            let reporter = Reporter::new(&name, &io::stderr());
            error
                .mistakes()
                .iter()
                .for_each(|it| reporter.say(Level::Error, &it.message, it.location.as_ref()));
            Failure::Reported(FOUND_FAULT)
        },
    )
}
