//! Errors and warnings. Each family of checks has a file.

mod arrays;
mod capacity;
mod control;
mod foreign;
mod labels;
mod surprises;
mod syntax;
mod values;

use std::{fmt, str::FromStr};

use super::{Analysis, flow::Flow};
use crate::{
    UnknownName,
    lowered::{Line, Listing, LoopPairs},
    syntax::{SyntaxKind, TextRange},
};

/// More of one kind would bury the others, and cost time on every keystroke.
const MOST_OF_ONE_CODE: usize = 500;

/// Something wrong or doubtful in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Which check found it.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// The text at fault.
    pub range: TextRange,
    /// What is wrong and what to do, in plain words.
    pub message: String,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It does no harm.
    Hint,
    /// It is probably a mistake.
    Warning,
    /// The program will not load, or faults if it gets here.
    Error,
}

impl Severity {
    /// The name used in settings and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Hint => "hint",
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $doc:literal,)*) => {
        /// The check behind a [`Diagnostic`]. Its name never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $doc] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            /// The name used in settings and in reports, such as `missing-target`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" Error "A line does not parse.",
    UnreachedText "unreached-text" Hint "A line does not parse, but no run seems to reach it.",
    ForeignBasic "foreign-basic" Error "The file is in some other BASIC.",
    MissingLabel "missing-label" Error "A line needs a label.",
    LabelOutOfRange "label-out-of-range" Error "A label is outside the dialect's range.",
    LabelOutOfOrder "label-out-of-order" Warning "A label is below the one before it.",
    RepeatedLabel "repeated-label" Warning "Two lines have one label.",
    MissingTarget "missing-target" Error "A reference names no line.",
    UnreachableLine "unreachable-line" Warning "No run reaches these lines.",
    ReturnWithoutGosub "return-without-gosub" Warning "RETURN can be reached with no GOSUB open.",
    MissingEnd "missing-end" Warning "A run can pass the last line, where that is an error.",
    ForWithoutNext "for-without-next" Warning "A FOR has no NEXT.",
    NextWithoutFor "next-without-for" Error "A NEXT has no FOR.",
    ForTooDeep "for-too-deep" Error "Loops nest deeper than the dialect allows.",
    ArrayWithoutDim "array-without-dim" Error "An array has no DIM.",
    BadSubscript "bad-subscript" Error "A constant subscript is outside its array.",
    ReadWithoutData "read-without-data" Error "There is a READ but no DATA.",
    UnsetVariable "unset-variable" Warning "A variable is read but never set.",
    DivisionByZero "division-by-zero" Error "The divisor is the constant 0.",
    BadArgument "bad-argument" Error "An argument is a constant that its function refuses.",
    ConstantOverflow "constant-overflow" Error "Arithmetic on constants overflows.",
    ConstantWraps "constant-wraps" Warning "A constant wraps round to another value.",
    ProgramTooLarge "program-too-large" Warning "The program would not fit the original machine.",
    LineTooLong "line-too-long" Warning "The line could not be typed on the original machine.",
    LowerCase "lower-case" Warning "The original machine has only capitals.",
    EndlessLoop "endless-loop" Warning "A loop's limit moves with its own variable, or its step comes to 0.",
    UnknownEscape "unknown-escape" Warning "A backslash in a string is dropped, to no effect.",
    ComputedMiss "computed-miss" Warning "A computed jump can name a line that is not there.",
    UnreadData "unread-data" Warning "DATA stands where READ does not look for it.",
}

impl Code {
    /// Whether it tells of a limit of the original machine, which stops nothing here. That is
    /// worth less where the dialect is only a guess.
    pub fn concerns_original_machine(self) -> bool {
        matches!(self, Code::ProgramTooLarge | Code::LineTooLong | Code::LowerCase)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Code {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Code, UnknownName> {
        UnknownName::look_up("diagnostic", name, Code::ALL, Code::name)
    }
}

impl Analysis {
    /// All that is wrong or doubtful, in the order of the text: at most 500 of each [`Code`].
    ///
    /// ```
    /// use tinybasic_core::Dialect;
    /// use tinybasic_core::analysis::{Analysis, Code};
    ///
    /// let found = Analysis::new("10 GOTO 25\n20 END", Dialect::Toy).diagnostics();
    /// assert_eq!(found[0].code, Code::MissingTarget);
    /// ```
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        if let Some(diagnostic) = self.foreign_basic() {
            return vec![diagnostic];
        }
        let (listing, pairs) = (self.listing(), LoopPairs::new(self.listing()));
        let mut report = Report { found: Vec::new(), counts: [0; Code::ALL.len()] };
        let context = Context { analysis: self, listing, flow: self.flow(), pairs: &pairs };
        for check in [
            syntax::check,
            labels::check,
            control::check,
            arrays::check,
            values::check,
            surprises::check,
            capacity::check,
        ] {
            check(context, &mut report);
        }
        report.found.sort_by_key(|diagnostic| diagnostic.range.start());
        report.found
    }

    /// The [`Code::ForeignBasic`] finding, if the text is in some other BASIC. Tools should leave
    /// such a text alone.
    pub fn foreign_basic(&self) -> Option<Diagnostic> {
        foreign::check(self)
    }
}

/// What the checks read.
#[derive(Clone, Copy)]
struct Context<'a> {
    analysis: &'a Analysis,
    listing: &'a Listing,
    flow: &'a Flow,
    pairs: &'a LoopPairs,
}

impl<'a> Context<'a> {
    /// The entries that parse, with their lines.
    fn sound_lines(self) -> impl Iterator<Item = (usize, &'a Line)> {
        self.listing
            .entries
            .iter()
            .map(|it| &*it.line)
            .enumerate()
            .filter(|it| it.1.error.is_none())
    }

    /// Whether a faulty line that may be meant as code holds this word, and so may do what is missed.
    fn faulty_line_has(self, word: &str) -> bool {
        let lines = self.analysis.lines.iter().enumerate().filter(|it| it.1.error.is_some());
        let mut code = lines.filter(|it| {
            self.analysis.index.entry(it.0).is_none_or(|entry| self.flow.may_reach(entry))
        });
        let may_be_short = self.listing.rules().grammar.spacing.abbreviations && word.len() > 1;
        code.any(|(_, line)| {
            line.text.to_ascii_uppercase().contains(word)
                || (may_be_short && line.text.contains('.'))
        })
    }

    fn keyword(self, kind: SyntaxKind) -> String {
        self.listing.rules().grammar.canonical(kind).unwrap_or_default()
    }
}

struct Report {
    found: Vec<Diagnostic>,
    counts: [usize; Code::ALL.len()],
}

impl Report {
    fn add(&mut self, code: Code, range: TextRange, message: impl FnOnce() -> String) {
        self.add_as(code.severity(), code, range, message);
    }

    fn add_as(
        &mut self,
        severity: Severity,
        code: Code,
        range: TextRange,
        message: impl FnOnce() -> String,
    ) {
        self.counts[code as usize] += 1;
        if self.counts[code as usize] <= MOST_OF_ONE_CODE {
            self.found.push(Diagnostic { code, severity, range, message: message() });
        }
    }

    /// Reports what happens if a run gets to part of an entry. That is no error if none can.
    fn add_at(
        &mut self,
        context: Context,
        entry: usize,
        code: Code,
        range: TextRange,
        message: impl FnOnce() -> String,
    ) {
        let most = if context.flow.may_reach(entry) { Severity::Error } else { Severity::Warning };
        let range = context.analysis.absolute(context.analysis.source(entry), range);
        self.add_as(code.severity().min(most), code, range, message);
    }
}
