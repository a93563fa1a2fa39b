//! The `tbfmt` command.

use std::{
    io::{self, Write},
    ops::RangeInclusive,
    path::{Path, PathBuf},
    process::ExitCode,
    time::Duration,
};

use clap::{ArgGroup, Parser};
use tinybasic_core::{
    Dialect, LabelMode,
    analysis::{Crunching, Renumbering},
};

use tinybasic_files::{
    Documentation, Encoding, FOUND_FAULT, Flags, Form, Level, ProgramFile, Reporter, Source,
    TROUBLE, WalkerOptions, dialect_parser, find_programs, is_stdin, label_mode_parser, note, say,
    write_atomically,
};

use crate::{Formatted, Refusal, Request, crunch, format::format_analysed};

/// Format and renumber Tiny BASIC programs
///
/// Files are rewritten in place, and folders are searched for .bas and .tb files. With no path,
/// or with -, standard input is formatted to standard output.
#[derive(Parser)]
#[command(
    name = "tbfmt",
    version,
    group = ArgGroup::new("moves_lines").args(["renumber", "crunch"]).multiple(true),
    after_help = "Exit status: 0 on success, 1 if --check finds a change, 2 if a file is refused or cannot be read or written."
)]
struct Cli {
    /// Files and folders
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The dialect [default: from the #! line or tinybasic.toml, or else detected]
    #[arg(long, value_parser = dialect_parser())]
    dialect: Option<Dialect>,

    /// Write nothing, and list the files that would change
    #[arg(long)]
    check: bool,

    /// Write nothing, and show the changes as a unified diff
    #[arg(long)]
    diff: bool,

    /// Write nothing, and print the shortest form of one program, to fit the original machine
    #[arg(long, conflicts_with_all = ["check", "diff", "start", "step", "lines"])]
    crunch: bool,

    /// The path that standard input stands for, in messages and to find tinybasic.toml
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,

    /// Walker's labels: optional, implied or mandatory (implies walker)
    #[arg(short = 'n', long, value_name = "MODE", value_parser = label_mode_parser)]
    line_numbers: Option<LabelMode>,

    /// Renumber too, with every reference following
    #[arg(long, help_heading = "Renumbering")]
    renumber: bool,

    /// The first new line number
    #[arg(
        long,
        value_name = "N",
        default_value_t = 10,
        requires = "renumber",
        help_heading = "Renumbering"
    )]
    start: u32,

    /// The distance between new line numbers
    #[arg(
        long,
        value_name = "N",
        default_value_t = 10,
        requires = "renumber",
        help_heading = "Renumbering"
    )]
    step: u32,

    /// Renumber only the lines now numbered A to B
    #[arg(long, value_name = "A-B", value_parser = parse_lines, requires = "renumber", help_heading = "Renumbering")]
    lines: Option<RangeInclusive<u32>>,

    /// Keep these lines' numbers, as in 400-430,1000; a computed jump that could go anywhere is
    /// taken to reach only them
    #[arg(long, value_name = "LIST", value_parser = Renumbering::parse_labels, requires = "moves_lines", help_heading = "Renumbering")]
    keep: Vec<Labels>,

    /// Go ahead past targets that are missing, could be anywhere or are not understood, and list
    /// them
    #[arg(long, requires = "moves_lines", help_heading = "Renumbering")]
    force: bool,

    #[command(flatten)]
    documentation: Documentation,
}

/// An alias, because clap would treat a literal `Vec<Vec<_>>` as grouped occurrences.
type Labels = Vec<RangeInclusive<u32>>;

fn parse_lines(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let last = if last.is_empty() { Ok(u32::MAX) } else { last.parse() };
    match (first.parse(), last) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("give two line numbers, the lower first, as in 100-250"),
    }
}

/// Runs the `tbfmt` command on the process's arguments.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    if let Some(status) = cli.documentation.print::<Cli>() {
        return status;
    }
    let stdin = [PathBuf::from("-")];
    let paths = if cli.paths.is_empty() { &stdin } else { &cli.paths[..] };
    let files: Vec<_> = paths.iter().flat_map(|path| find_programs(path)).collect();
    if cli.crunch && files.len() != 1 {
        say("error: --crunch prints one program, so give it one file");
        return TROUBLE.into();
    }
    let statuses = files.into_iter().map(|found| {
        found.and_then(|path| cli.process(&path)).unwrap_or_else(|message| {
            say(format_args!("error: {message}"));
            TROUBLE
        })
    });
    statuses.max().unwrap_or(0).into()
}

impl Cli {
    fn process(&self, path: &Path) -> Result<u8, String> {
        let flags = Flags {
            dialect: self.dialect.or(self.line_numbers.map(|_| Dialect::Walker)),
            walker: WalkerOptions { line_numbers: self.line_numbers, ..WalkerOptions::default() },
            fallback: None,
        };
        let file = ProgramFile::open(path, self.stdin_filename.as_deref(), flags)?;
        if self.crunch {
            return self.print_crunched(&file);
        }
        if file.source.form != Form::Text {
            return Err(format!(
                "{} is {}, and is left as it is; to get its text, LIST it at the prompt of `tinybasic -i`",
                file.name, file.source.form
            ));
        }
        let Some(formatted) = self.format(&file) else { return Ok(TROUBLE) };
        let ProgramFile { name, source: Source { text, encoding, .. }, .. } = file;
        let changes = formatted != text;
        let output = match (self.diff, self.check) {
            (true, _) => diff(&name, &text, &formatted).into_bytes(),
            (_, true) if changes => format!("would reformat {name}\n").into_bytes(),
            (_, false) if is_stdin(path) => encoding.encode(&formatted),
            (_, false) if changes => {
                let written = write_atomically(path, &encoding.encode(&formatted));
                return written
                    .map(|()| 0)
                    .map_err(|error| format!("cannot write {name}: {error}"));
            }
            _ => Vec::new(),
        };
        print(&output)?;
        Ok(if self.check && changes { FOUND_FAULT } else { 0 })
    }

    fn print_crunched(&self, file: &ProgramFile) -> Result<u8, String> {
        let ProgramFile { name, source, choice, .. } = file;
        source.note(name).into_iter().for_each(note);
        let mut request = Crunching::default();
        (request.renumbers, request.keep, request.force) =
            (self.renumber, self.keep.concat(), self.force);
        let Some(text) = reported(file, crunch(&source.text, &choice.language, &request)) else {
            return Ok(TROUBLE);
        };
        // UTF-16 would double the size, and no old machine reads it.
        let encoding = Some(source.encoding).filter(|&it| it == Encoding::Windows1252);
        print(&encoding.unwrap_or(Encoding::Utf8).encode(&text)).map(|()| 0)
    }

    fn renumbering(&self) -> Renumbering {
        let mut request = Renumbering::default();
        (request.start, request.step) = (self.start, self.step);
        (request.lines, request.force) = (self.lines.clone(), self.force);
        request.keep = self.keep.concat();
        request
    }

    fn format(&self, file: &ProgramFile) -> Option<String> {
        let ProgramFile { choice, settings, .. } = file;
        let renumbering = self.renumber.then(|| self.renumbering());
        let severities = settings.severities.clone();
        let request = Request { range: None, renumbering, is_guess: choice.is_guess(), severities };
        reported(file, format_analysed(file.analysis(), &request))
    }
}

/// Prints a result's notes, warnings or errors. Returns the text, or `None` if the file is refused.
fn reported(
    ProgramFile { name, choice, .. }: &ProgramFile,
    result: Result<Formatted, Refusal>,
) -> Option<String> {
    let reporter = Reporter::new(name, &io::stderr());
    match result {
        Ok(Formatted { text, warnings, notes }) => {
            notes.iter().for_each(|it| note(format_args!("{name}: {}", it.message)));
            warnings
                .iter()
                .for_each(|it| reporter.say(Level::Warning, &it.message, it.location.as_ref()));
            Some(text)
        }
        Err(refusal) => {
            reporter.say_errors(refusal.reasons(), |it| {
                reporter.say(Level::Error, &it.message, it.location.as_ref())
            });
            say(format_args!("{name} is left as it was (read as {})", choice.dialect()));
            None
        }
    }
}

fn print(output: &[u8]) -> Result<(), String> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(output).and_then(|()| stdout.flush());
    written.map_err(|error| format!("cannot write the output: {error}"))
}

fn diff(name: &str, old: &str, new: &str) -> String {
    // The shortest diff of two long texts that share little takes too long to find.
    let diff =
        similar::TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(old, new);
    diff.unified_diff().header(name, name).to_string()
}
