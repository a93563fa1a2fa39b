//! Errors and warnings. Each family of checks has a file.

mod arithmetic;
mod arrays;
mod capacity;
mod control;
mod counters;
mod foreign;
mod guessed;
mod labels;
mod loops;
mod memory;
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

/// The most diagnostics of one code. More would bury the others, and slow down every keystroke.
const MOST_OF_ONE_CODE: usize = 500;

type Check = fn(Context, &mut Report);

/// The checks that can find a suspicious construct. Detection runs them, so they must not use the
/// costly value analysis.
const SUSPICIOUS_CHECKS: &[Check] = &[
    labels::check_targets,
    control::check_loops,
    arrays::check,
    values::check,
    arithmetic::check,
    loops::check,
    memory::check,
    misread::check,
];

/// Something wrong or doubtful in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The check that produced the diagnostic.
    pub code: Code,
    /// How serious the diagnostic is.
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
    /// Harmless.
    Hint,
    /// Probably a mistake.
    Warning,
    /// The program will not load, or will fault if this line runs.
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
/// suspicious construct, of which a guessed run warns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Suspicion {
    /// Says nothing about the dialect, as with a variable that is never set. Syntax errors are
    /// counted separately.
    Neutral,
    /// The result may surprise, but the program may well be meant for the dialect. A guessed run
    /// warns of Pittman's `RND(2)`, and detection ignores it.
    Inherent,
    /// The text is understood, but its result would surprise. Toy's `5/9` is 0.
    Surprising,
    /// The text is misunderstood or sure to fault, which is as bad as a syntax error.
    /// Palo Alto reads `3.14` as `3>=14`.
    Wrong,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $suspicion:ident $doc:literal,)*) => {
        /// The check behind a [`Diagnostic`]. A code's name never changes between releases.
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
    MissingTarget "missing-target" Error Wrong "A jump or LIST names a line that does not exist: `GOTO 99` with no line 99.",
    UnreachableLine "unreachable-line" Warning Neutral "No run reaches these lines.",
    ReturnWithoutGosub "return-without-gosub" Warning Neutral "RETURN can be reached with no GOSUB open.",
    MissingEnd "missing-end" Warning Neutral "A run can pass the last line, where that is an error.",
    ForWithoutNext "for-without-next" Warning Neutral "A FOR has no NEXT.",
    NextWithoutFor "next-without-for" Error Wrong "A NEXT has no FOR: `NEXT J` in a program with only `FOR I=1 TO 9`.",
    ForTooDeep "for-too-deep" Error Wrong "Loops nest deeper than the dialect allows: a sixteenth nested FOR in Toy.",
    ArrayWithoutDim "array-without-dim" Error Wrong "An array has no DIM: `A(1)=5` alone, in Toy or TBX.",
    BadSubscript "bad-subscript" Error Wrong "A constant subscript is outside its array: `A(0)` in Toy, whose arrays start at 1.",
    ReadWithoutData "read-without-data" Error Wrong "There is a `READ A` but no DATA (Toy, Level I).",
    UnsetVariable "unset-variable" Warning Neutral "A variable is read but never set.",
    DivisionByZero "division-by-zero" Error Wrong "The divisor is the constant 0: `A/0`, in any dialect.",
    BadArgument "bad-argument" Error Wrong "A constant argument is outside its function's domain: Toy's `RND(0)`.",
    ConstantOverflow "constant-overflow" Error Wrong "Arithmetic on constants overflows: Toy's `32767+1`.",
    ConstantWraps "constant-wraps" Warning Surprising "A constant wraps to another value: Pittman's `40000` is -25536.",
    ProgramTooLarge "program-too-large" Warning Neutral "The program would not fit the original machine.",
    LineTooLong "line-too-long" Warning Neutral "The line could not be typed on the original machine.",
    LowerCase "lower-case" Warning Neutral "The original machine has only capitals.",
    EndlessLoop "endless-loop" Warning Surprising "A loop never ends: Toy's `FOR N=1 TO N+1`, or Level I's `STEP .5`.",
    UnknownEscape "unknown-escape" Warning Surprising "A backslash is dropped: Walker prints a string's `\\n` as `n`.",
    ComputedMiss "computed-miss" Warning Neutral "A computed jump can name a line that is not there.",
    UnreadData "unread-data" Warning Surprising "READ cannot see this DATA: Level I's `A=1:DATA 5` is not at the start of a line.",
    MisreadSyntax "misread-syntax" Warning Wrong "Tokens mean something else here: Palo Alto reads `3.14` as `3>=14`.",
    IgnoredText "ignored-text" Warning Wrong "Text is skipped: Level I's `IF A THEN 30 ELSE 40` has no ELSE.",
    RunOnString "run-on-string" Warning Wrong "A string takes in code: Level I's `A$=YES:GOTO 10` does not jump.",
    CutString "cut-string" Warning Surprising "A string loses its end: Level I's `A$` holds 16 characters.",
    LostFraction "lost-fraction" Warning Surprising "A constant or a step loses its fraction: Toy's `5/9` is 0.",
    KeptFraction "kept-fraction" Warning Surprising "A remainder relies on whole division: Level I's `A-A/B*B` is 0.",
    RandomRange "random-range" Warning Surprising "RND is used as if it gave a fraction: Level I's `RND(1)` is always 1.",
    ErasesProgram "erases-program" Warning Wrong "A program erases itself midway: Pittman's `10 CLEAR` does.",
    LoopRunsOnce "loop-runs-once" Warning Surprising "A loop starts past its limit: Level I's `FOR I=9 TO 1` runs once.",
    LostDigits "lost-digits" Warning Inherent "A whole number has more digits than a float holds: Level I's `16777217` is 16777210.",
    RandomPattern "random-pattern" Warning Inherent "RND gives two values by turns: Pittman's `RND(2)` does.",
    SharedCounter "shared-counter" Warning Neutral "A loop's counter is also that of a loop inside it, or in a subroutine that it calls.",
    MissingReturn "missing-return" Warning Neutral "A subroutine that the host calls runs on into the next, or past the last line.",
    UnclosedString "unclosed-string" Warning Neutral "A missing closing quote is all that decides a guessed dialect.",
    UntypableCharacter "untypable-character" Warning Neutral "A character could not be typed on the original machine: Toy's `~`.",
}

impl Code {
    /// Whether the code reports a limit of the original machine that is not enforced here. Such a
    /// diagnostic matters less if the dialect is only a guess.
    pub fn concerns_original_machine(self) -> bool {
        matches!(
            self,
            Code::ProgramTooLarge | Code::LineTooLong | Code::LowerCase | Code::UntypableCharacter
        )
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
    /// Every error, warning and hint, in text order. There are at most 500 of each [`Code`].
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
        let others: [Check; _] =
            [syntax::check, labels::check, control::check, counters::check, capacity::check];
        self.report(others.iter().chain(SUSPICIOUS_CHECKS)).sorted()
    }

    /// The faulty lines and suspicious constructs that a run can reach, in text order. A host that
    /// has only [guessed](crate::detect) the dialect should show them before running the program.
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
        let mut report = self.report(&[syntax::check as Check, counters::check]);
        report.found.extend(self.suspicious_constructs());
        report.found.retain(|it| it.severity > Severity::Hint);
        report.sorted()
    }

    /// The further warnings for a dialect that is only a [guess](crate::detect): slips that the
    /// dialect happens to accept. In a named dialect, the same lines may be deliberate.
    ///
    /// ```
    /// use tinybasic_core::analysis::{Analysis, Code};
    ///
    /// let text = "10 PRINT \"HELLO";
    /// let found = Analysis::new(text, tinybasic_core::detect(text).dialect).guess_warnings();
    /// assert_eq!(found[0].code, Code::UnclosedString);
    /// ```
    pub fn guess_warnings(&self) -> Vec<Diagnostic> {
        let mut found = self.report([&(guessed::check as Check)]).sorted();
        if !found.is_empty() && self.foreign_basic().is_some() {
            found.clear();
        }
        found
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
    /// The program's lines that have no syntax error, with their indices.
    fn sound_lines(self) -> impl Iterator<Item = (usize, &'a Line)> {
        self.listing
            .entries
            .iter()
            .map(|it| &*it.line)
            .enumerate()
            .filter(|it| it.1.error.is_none())
    }

    /// The actions of the lines that have no syntax error, each with its line's index.
    fn actions(self) -> impl Iterator<Item = (usize, &'a Action)> {
        self.sound_lines().flat_map(|(entry, line)| line.actions().map(move |it| (entry, it)))
    }

    /// Whether a reachable faulty line contains `word`. Such a line may be the missing DIM or NEXT,
    /// so a check should stay silent.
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

    /// Reports a problem at `range` within line `entry`. An error is lowered to a warning if the
    /// line is unreachable.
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
