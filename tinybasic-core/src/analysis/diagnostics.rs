//! Errors and warnings. Each family of checks has a file.

mod arithmetic;
mod arrays;
mod capacity;
mod control;
mod foreign;
mod labels;
mod loops;
mod misread;
mod syntax;
mod values;

use std::{fmt, str::FromStr};

use super::{Analysis, flow::Reachability};
use crate::{
    base::kind::SyntaxKind,
    lowered::{Action, Line, Listing, LoopPairs},
    spec::dialect::UnknownName,
    syntax::TextRange,
};

/// More of one kind would bury the others, and cost time on every keystroke.
const MOST_OF_ONE_CODE: usize = 500;

type Check = fn(Context, &mut Report);

/// The checks that can find a suspicious construct. Detection runs them, so none may read the
/// value analysis.
const SUSPICIOUS_CHECKS: &[Check] = &[
    labels::check_targets,
    control::check_loops,
    arrays::check,
    values::check,
    arithmetic::check,
    loops::check,
    misread::check,
];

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

/// What a finding says about the choice of dialect. Every code that is not `Neutral` is a
/// suspicious construct: it counts in detection, and a guessed run warns of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Suspicion {
    /// Nothing, as with a variable that is never set. Syntax errors are counted apart.
    Neutral,
    /// The text is understood, but its result would surprise. Toy's `5/9` is 0.
    Surprising,
    /// The text is misunderstood or sure to fault, which is as bad as a syntax error.
    /// Palo Alto reads `3.14` as `3>=14`.
    Wrong,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $suspicion:ident $doc:literal,)*) => {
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

            pub(crate) fn suspicion(self) -> Suspicion {
                match self {
                    $(Code::$variant => Suspicion::$suspicion,)*
                }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" Error Neutral "A line does not parse.",
    UnreachedText "unreached-text" Hint Neutral "A line does not parse, but no run seems to reach it.",
    ForeignBasic "foreign-basic" Error Neutral "The file is in some other BASIC.",
    MissingLabel "missing-label" Error Neutral "A line needs a label.",
    LabelOutOfRange "label-out-of-range" Error Neutral "A label is outside the dialect's range.",
    LabelOutOfOrder "label-out-of-order" Warning Neutral "A label is below the one before it.",
    RepeatedLabel "repeated-label" Warning Neutral "Two lines have one label.",
    MissingTarget "missing-target" Error Wrong "A reference names no line.",
    UnreachableLine "unreachable-line" Warning Neutral "No run reaches these lines.",
    ReturnWithoutGosub "return-without-gosub" Warning Neutral "RETURN can be reached with no GOSUB open.",
    MissingEnd "missing-end" Warning Neutral "A run can pass the last line, where that is an error.",
    ForWithoutNext "for-without-next" Warning Neutral "A FOR has no NEXT.",
    NextWithoutFor "next-without-for" Error Wrong "A NEXT has no FOR.",
    ForTooDeep "for-too-deep" Error Wrong "Loops nest deeper than the dialect allows.",
    ArrayWithoutDim "array-without-dim" Error Wrong "An array has no DIM.",
    BadSubscript "bad-subscript" Error Wrong "A constant subscript is outside its array.",
    ReadWithoutData "read-without-data" Error Wrong "There is a READ but no DATA.",
    UnsetVariable "unset-variable" Warning Neutral "A variable is read but never set.",
    DivisionByZero "division-by-zero" Error Wrong "The divisor is the constant 0.",
    BadArgument "bad-argument" Error Wrong "An argument is a constant that its function refuses.",
    ConstantOverflow "constant-overflow" Error Wrong "Arithmetic on constants overflows.",
    ConstantWraps "constant-wraps" Warning Surprising "A constant wraps round to another value.",
    ProgramTooLarge "program-too-large" Warning Neutral "The program would not fit the original machine.",
    LineTooLong "line-too-long" Warning Neutral "The line could not be typed on the original machine.",
    LowerCase "lower-case" Warning Neutral "The original machine has only capitals.",
    EndlessLoop "endless-loop" Warning Surprising "A loop's limit moves with its own variable, or its step comes to 0.",
    UnknownEscape "unknown-escape" Warning Surprising "A backslash in a string is dropped, to no effect.",
    ComputedMiss "computed-miss" Warning Neutral "A computed jump can name a line that is not there.",
    UnreadData "unread-data" Warning Surprising "DATA stands where READ does not look for it.",
    MisreadSyntax "misread-syntax" Warning Wrong "Tokens mean something else here: Palo Alto reads `3.14` as `3>=14`.",
    IgnoredText "ignored-text" Warning Wrong "Text is skipped: Level I's `IF A THEN 30 ELSE 40` has no ELSE.",
    RunOnString "run-on-string" Warning Wrong "A string takes in code: Level I's `A$=YES:GOTO 10` does not jump.",
    CutString "cut-string" Warning Surprising "A string loses its end: Level I's `A$` holds 16 characters.",
    LostFraction "lost-fraction" Warning Surprising "A constant or a step loses its fraction: Toy's `5/9` is 0.",
    KeptFraction "kept-fraction" Warning Surprising "A remainder relies on whole division: Level I's `A-A/B*B` is 0.",
    RandomRange "random-range" Warning Surprising "RND is used as if it gave a fraction: Level I's `RND(1)` is always 1.",
    ErasesProgram "erases-program" Warning Wrong "A program erases itself midway: Pittman's `10 CLEAR` does.",
    LoopRunsOnce "loop-runs-once" Warning Surprising "A loop starts past its limit: Level I's `FOR I=9 TO 1` runs once.",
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
        let others: [Check; _] = [syntax::check, labels::check, control::check, capacity::check];
        self.report(others.iter().chain(SUSPICIOUS_CHECKS)).sorted()
    }

    /// The faulty lines and suspicious constructs that a run can reach, in the order of the text.
    /// A host that has only [guessed](crate::detect) the dialect should show them before it runs.
    ///
    /// ```
    /// use tinybasic_core::Dialect;
    /// use tinybasic_core::analysis::{Analysis, Code};
    ///
    /// let found = Analysis::new("10 PRINT RND(1)\n20 END\n30 PRINT 5/9", Dialect::Toy).suspicions();
    /// assert_eq!(found.iter().map(|it| it.code).collect::<Vec<_>>(), [Code::RandomRange]);
    /// ```
    pub fn suspicions(&self) -> Vec<Diagnostic> {
        if let Some(diagnostic) = self.foreign_basic() {
            return vec![diagnostic];
        }
        let mut report = self.report([&(syntax::check as Check)]);
        report.found.retain(|it| it.severity > Severity::Hint);
        report.found.extend(self.suspicious_constructs());
        report.sorted()
    }

    /// As [`Analysis::suspicions`], in no order and without the lines that do not parse.
    pub(crate) fn suspicious_constructs(&self) -> Vec<Diagnostic> {
        let is_reached = |found: &Diagnostic| {
            let entry = self.line_at(found.range.start()).and_then(|it| self.index.entry(it.0));
            entry.is_some_and(|entry| self.flow().may_reach(entry))
        };
        let mut found = self.report(SUSPICIOUS_CHECKS).found;
        found.retain(|it| it.code.suspicion() != Suspicion::Neutral && is_reached(it));
        found
    }

    fn report<'a>(&self, checks: impl IntoIterator<Item = &'a Check>) -> Report {
        let (listing, pairs) = (self.listing(), LoopPairs::new(self.listing()));
        let mut report = Report { found: Vec::new(), counts: [0; Code::ALL.len()] };
        let context = Context { analysis: self, listing, flow: self.flow(), pairs: &pairs };
        checks.into_iter().for_each(|check| check(context, &mut report));
        report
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
    flow: &'a Reachability,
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

    /// The actions of the entries that parse.
    fn actions(self) -> impl Iterator<Item = (usize, &'a Action)> {
        self.sound_lines().flat_map(|(entry, line)| line.actions().map(move |it| (entry, it)))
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
    fn sorted(mut self) -> Vec<Diagnostic> {
        self.found.sort_by_key(|diagnostic| diagnostic.range.start());
        self.found
    }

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
        self.add_with(severity, code, || (range, message()));
    }

    /// Calls `describe` for the range and the message, unless the report is full for this code.
    fn add_with(
        &mut self,
        severity: Severity,
        code: Code,
        describe: impl FnOnce() -> (TextRange, String),
    ) {
        self.counts[code as usize] += 1;
        if self.counts[code as usize] <= MOST_OF_ONE_CODE {
            let (range, message) = describe();
            self.found.push(Diagnostic { code, severity, range, message });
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
