//! The command line.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use clap::{
    Args, Parser, Subcommand, ValueEnum,
    error::{ContextKind, ErrorKind},
    value_parser,
};
use tinybasic_core::{Dialect, LabelMode};
use tinybasic_files::{
    Documentation, Flags, TROUBLE, WalkerOptions, dialect_parser, label_mode_parser, say,
};

const WALKER: &str = "Walker's options (each implies --dialect walker)";

/// Run Tiny BASIC programs in eleven dialects
///
/// With a file, runs it. With none, gives the dialect's own prompt.
#[derive(Parser)]
#[command(
    name = "tinybasic",
    version,
    args_override_self = true,
    disable_help_subcommand = true,
    after_help = "Exit status: 0 on success, 1 for a fault in the program or findings from check, 2 for bad usage or a file that cannot be read or written."
)]
pub(crate) struct Cli {
    /// The program to run
    pub(crate) file: Option<PathBuf>,

    /// Load FILE and give the prompt, instead of running it
    #[arg(short, long, conflicts_with = "output")]
    pub(crate) interactive: bool,

    /// Start RND from this number, so that runs repeat even with RANDOMIZE
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,

    /// The folder for SAVE and LOAD [default: tinybasic in your data folder]
    #[arg(long, value_name = "DIR")]
    pub(crate) store: Option<PathBuf>,

    /// Keep SAVE's programs in this image of the Toy BASIC computer's flash chip, which is made if
    /// it is missing (implies toy)
    #[arg(long, value_name = "IMAGE", conflicts_with_all = ["store", "output", "il", "screen", "tape", "dap"])]
    pub(crate) flash: Option<PathBuf>,

    /// Run this many statements a second, or with 0 at full speed [default: full, but a program
    /// that draws on a terminal has its machine's pace]
    #[arg(long, value_name = "N", value_parser = parse_speed, conflicts_with_all = ["output", "il"])]
    pub(crate) speed: Option<f64>,

    /// Write the last screen to FILE, or with - to standard output (implies level1)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["output", "il"])]
    pub(crate) screen: Option<PathBuf>,

    /// The .cas file for CSAVE, CLOAD, PRINT# and INPUT# (implies level1), or with --dialect m68k
    /// the file for SAVE and LOAD [default: a tape in memory]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["output", "il"])]
    pub(crate) tape: Option<PathBuf>,

    /// Run on the IL machine, with our IL program or yours (implies allison)
    #[arg(long, value_name = "MY.il", require_equals = true, conflicts_with = "output")]
    pub(crate) il: Option<Option<PathBuf>>,

    /// Show each line as it runs and what it changes, or with --il each step, on standard error
    #[arg(long, conflicts_with = "output")]
    pub(crate) trace: bool,

    /// Speak the Debug Adapter Protocol on standard input and output, for an editor
    #[arg(long, conflicts_with_all = ["file", "interactive", "speed", "screen", "tape", "il", "trace"])]
    pub(crate) dap: bool,

    /// Print our IL program, as a start for your own
    #[arg(long, exclusive = true)]
    pub(crate) print_il: bool,

    /// Write FILE.lst, FILE.c or an executable, instead of running; walker unless a dialect is
    /// named [default: lst]
    #[arg(short = 'O', long, value_name = "TYPE", requires = "file")]
    pub(crate) output: Option<Output>,

    #[command(flatten)]
    pub(crate) language: Language,

    #[command(flatten)]
    pub(crate) documentation: Documentation,

    #[command(subcommand)]
    pub(crate) command: Option<Command>,
}

#[derive(Args)]
pub(crate) struct Language {
    /// The dialect [default: from the #! line or tinybasic.toml, or else detected; toy at the
    /// prompt]
    #[arg(long, global = true, value_parser = dialect_parser())]
    dialect: Option<Dialect>,

    /// How many GOSUBs may be open [default: 64]
    #[arg(short, long, global = true, value_name = "N", help_heading = WALKER)]
    gosub_limit: Option<usize>,

    /// Labels are optional, implied or mandatory [default: optional]
    #[arg(short = 'n', long, global = true, value_name = "MODE", value_parser = label_mode_parser, help_heading = WALKER)]
    line_numbers: Option<LabelMode>,

    /// The highest label [default: 32767]
    #[arg(short = 'N', long, global = true, visible_alias = "line-limit", value_name = "N", value_parser = value_parser!(u16).range(..=32767), help_heading = WALKER)]
    line_number_limit: Option<u16>,

    /// Comments and blank lines are enabled or disabled [default: enabled]
    #[arg(short = 'o', long, global = true, value_name = "STATE", value_parser = parse_enabled, help_heading = WALKER)]
    comments: Option<Switch>,
}

#[derive(Clone, Copy)]
struct Switch(bool);

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Output {
    Lst,
    C,
    Exe,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find errors and likely mistakes without running anything
    Check(Check),
}

#[derive(Args)]
pub(crate) struct Check {
    /// Files, folders to search for .bas and .tb files, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    pub(crate) paths: Vec<PathBuf>,

    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(crate) format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

impl Cli {
    pub(crate) fn from_process() -> Cli {
        let arguments = with_output_type(with_shebang_split(std::env::args_os().collect()));
        Cli::try_parse_from(&arguments).unwrap_or_else(|error| {
            let advice = arguments.iter().skip(1).find_map(|it| subcommand_advice(it.as_ref()));
            if let Some(advice) = advice.filter(|_| has_stray_operand(&error)) {
                say(format_args!("error: {advice}"));
                std::process::exit(TROUBLE.into());
            }
            if error.use_stderr()
                && arguments.iter().filter_map(|it| it.to_str()).any(is_for_walker)
            {
                say("Parse error: Bad command line");
            }
            error.exit()
        })
    }

    /// The dialect and options that the command line names, or implies with a flag such as
    /// `--tape`.
    pub(crate) fn flags(&self) -> Result<Flags, String> {
        let flags = self.language.flags()?;
        let (implied, what) = match self {
            Cli { il: Some(_), .. } => (Dialect::Allison, "--il runs"),
            Cli { flash: Some(_), .. } => (Dialect::Toy, "--flash is for"),
            Cli { screen: Some(_), .. } => (Dialect::Level1, "--screen is for"),
            Cli { tape: Some(_), .. } if flags.dialect == Some(Dialect::M68k) => return Ok(flags),
            Cli { tape: Some(_), .. } => (Dialect::Level1, "--tape is for m68k and"),
            _ => return Ok(Flags { fallback: self.output.map(|_| Dialect::Walker), ..flags }),
        };
        match flags.dialect.filter(|&it| it != implied) {
            Some(other) => Err(format!("{what} {implied}, not {other}")),
            None => Ok(Flags { dialect: Some(implied), ..flags }),
        }
    }
}

impl Language {
    pub(crate) fn flags(&self) -> Result<Flags, String> {
        let Language { dialect, gosub_limit, line_numbers, line_number_limit, comments } = *self;
        let comments = comments.map(|it| it.0);
        let walker = WalkerOptions { line_numbers, line_number_limit, comments, gosub_limit };
        let dialect = match dialect {
            _ if walker == WalkerOptions::default() => dialect,
            None | Some(Dialect::Walker) => Some(Dialect::Walker),
            Some(other) => return Err(format!("-g, -n, -N and -o are for walker, not {other}")),
        };
        Ok(Flags { dialect, fallback: None, walker })
    }
}

/// What to type instead of another tool's subcommand, such as the `run` of `tinybasic run a.bas`.
pub(crate) fn subcommand_advice(word: &Path) -> Option<String> {
    let word = word.to_str().filter(|_| !word.is_file())?;
    let instead = match word {
        "run" | "exec" => "write `tinybasic FILE`",
        "repl" | "prompt" => "write `tinybasic` alone",
        "build" | "compile" => "write `tinybasic -Oc FILE`, or `-Oexe`",
        "fmt" | "format" | "renumber" => "use `tbfmt`",
        "lint" => "write `tinybasic check FILE`",
        "help" => "write `tinybasic --help`",
        _ => return None,
    };
    Some(format!("there is no `{word}` command: drop `{word}`, and {instead}"))
}

/// Whether clap refused a second operand, as opposed to a flag.
fn has_stray_operand(error: &clap::Error) -> bool {
    let is_flag =
        error.get(ContextKind::InvalidArg).is_some_and(|it| it.to_string().starts_with('-'));
    matches!(error.kind(), ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand) && !is_flag
}

/// Splits `--dialect toy` into two arguments. Linux passes all that follows the command in a `#!`
/// line as one.
fn with_shebang_split(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let first = arguments.get(1).and_then(|it| it.to_str());
    if let Some(joined) = first.filter(|it| it.starts_with("--dialect")) {
        let words: Vec<_> = joined.split_whitespace().map(OsString::from).collect();
        arguments.splice(1..2, words);
    }
    arguments
}

fn parse_speed(text: &str) -> Result<f64, &'static str> {
    let speed = text.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0);
    speed.ok_or("give statements a second, such as 200 or 0.5, or 0 for full speed")
}

fn parse_enabled(text: &str) -> Result<Switch, &'static str> {
    let state = [("enabled", true), ("disabled", false)]
        .into_iter()
        .find(|it| !text.is_empty() && it.0.starts_with(text));
    state.map(|it| Switch(it.1)).ok_or("use enabled or disabled, or the start of one")
}

/// Rewrites a bare `-O` as `-Olst`. The flag takes the next argument only if that is an output
/// type, which clap cannot express.
fn with_output_type(mut arguments: Vec<OsString>) -> Vec<OsString> {
    for index in 1..arguments.iter().position(|it| it == "--").unwrap_or(arguments.len()) {
        let next = arguments.get(index + 1).and_then(|it| it.to_str());
        let is_bare = arguments[index] == "-O" || arguments[index] == "--output";
        if is_bare && next.is_none_or(|it| Output::from_str(it, false).is_err()) {
            arguments[index] = "-Olst".into();
        }
    }
    arguments
}

fn is_for_walker(argument: &str) -> bool {
    let flags = [
        "-g",
        "-n",
        "-N",
        "-o",
        "-O",
        "--gosub",
        "--line",
        "--comments",
        "--output",
        "--dialect=walker",
    ];
    argument == "walker" || flags.iter().any(|flag| argument.starts_with(flag))
}
