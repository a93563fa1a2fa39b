//! Errors in a BASIC program. Each can be shown in plain English or in the dialect's own wording.

use std::{borrow::Cow, error::Error, fmt, ops::Range};

use rowan::TextRange;

use crate::base::{
    kind::SyntaxKind,
    syntax_error::{SyntaxError, SyntaxErrorKind},
};

/// How a dialect words its error messages.
pub(crate) struct Messages {
    /// The first part of a message: the `DIVIDE BY ZERO` of Toy's `DIVIDE BY ZERO AT 0120`.
    pub(crate) headline: fn(Cause) -> Cow<'static, str>,
    /// The part of a message that says where: the ` AT 0120` of Toy's `DIVIDE BY ZERO AT 0120`.
    pub(crate) place: fn(&Facts) -> String,
    /// `place` for compiled C, as a `printf` format that takes the line's label.
    pub(crate) c_place: &'static str,
    /// Set if the faulty line is listed after the message, with `?` inserted: Palo Alto's
    /// `10 A=1/0?`.
    pub(crate) echo: Option<Echo>,
    /// Whether a missing line is reported at the jump's target. In Pittman, `10 GOTO 99` gives
    /// `!37 AT 99`.
    pub(crate) blames_target: bool,
    /// Whether loading reports only the first error (Walker). That error then shows the line's
    /// label, even an invalid label.
    pub(crate) tells_first_only: bool,
}

/// How a dialect lists the faulty line after an error message, as in Palo Alto.
#[derive(Clone, Copy)]
pub(crate) struct Echo {
    /// The byte offset in a line at which `?` is inserted, given the range that is at fault.
    pub(crate) column: fn(Cause, &str, Range<usize>) -> usize,
    /// Formats a line for the message, given its label. The result must end with the line's own
    /// text.
    pub(crate) listed: fn(u32, &str) -> String,
}

impl Echo {
    /// How many bytes of `line` come after the inserted `?`.
    pub(crate) fn tail(self, cause: Cause, line: &str, span: Range<usize>) -> usize {
        line.len().saturating_sub((self.column)(cause, line, span))
    }
}

/// What a dialect's message can use to say where a fault occurred.
pub(crate) struct Facts {
    pub(crate) kind: FaultKind,
    pub(crate) label: Option<u32>,
    /// The label that a jump failed to find.
    pub(crate) target: Option<i32>,
    /// The line of the loaded text, from 1.
    pub(crate) source_line: Option<usize>,
}

impl PartialEq for Messages {
    fn eq(&self, other: &Messages) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Messages {}

impl fmt::Debug for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Messages").finish_non_exhaustive()
    }
}

/// A mistake that stops a program from loading or from running on.
///
/// `Display` gives plain English, and [`Fault::message`] gives the dialect's own wording.
///
/// ```
/// use tinybasic_core::{Budget, Dialect, FaultKind, Interpreter, MemoryIo, Outcome, Vm};
///
/// let mut vm = Vm::new(Dialect::Pittman);
/// vm.load("10 PRINT 1/Z")?;
/// let Outcome::Fault(fault) = vm.run(&mut MemoryIo::new(), Budget::UNLIMITED)? else { panic!() };
/// assert_eq!(fault.kind(), FaultKind::DivisionByZero);
/// assert_eq!(fault.message(), "!224 AT 10");
/// assert_eq!(fault.to_string(), "division by zero");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    messages: &'static Messages,
    cause: Cause,
    label: Option<u32>,
    target: Option<i32>,
    location: Option<Location>,
    /// Where the parser stopped, if `location` marks a different part of the line.
    stopped_at: Option<Range<usize>>,
    explanation: Option<String>,
}

/// The line of text that a [`Fault`] is in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line's position in the loaded text, from 1. `None` for a line entered at the REPL or
    /// poked into memory.
    pub line: Option<usize>,
    /// The line, without its line end.
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub span: Range<usize>,
}

impl Fault {
    /// What went wrong.
    pub fn kind(&self) -> FaultKind {
        self.0.cause.kind
    }

    /// The label of the faulty line, or `None` for a line with no label.
    pub fn label(&self) -> Option<u32> {
        self.0.label
    }

    /// The faulty line's text, and the part of it that is at fault.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The message that the dialect itself gives, such as `DIVIDE BY ZERO AT 0120`.
    pub fn message(&self) -> String {
        let Details { messages, cause, label, target, .. } = *self.0;
        let source_line = self.location().and_then(|it| it.line);
        let mut place = (messages.place)(&Facts { kind: cause.kind, label, target, source_line });
        let echo = messages.echo.filter(|_| cause.kind != FaultKind::Break);
        if let (Some(echo), Some(label), Some(at)) = (echo, label, self.location()) {
            let listed = (echo.listed)(label, &at.text);
            let stopped_at = self.0.stopped_at.as_ref().unwrap_or(&at.span);
            let tail = echo.tail(cause, &at.text, stopped_at.clone());
            let (before, after) =
                listed.split_at(listed.floor_char_boundary(listed.len().saturating_sub(tail)));
            place += &format!("\n{before}?{after}");
        }
        // No original had host words, so no dialect has a message for these faults.
        match cause.kind {
            FaultKind::WordFailed => format!("{self}{place}"),
            FaultKind::NeedsHost => format!("UNDEFINED WORD{place}"),
            _ => format!("{}{place}", (messages.headline)(cause)),
        }
    }

    pub(crate) fn new(messages: &'static Messages, cause: impl Into<Cause>) -> Fault {
        let cause = cause.into();
        let (label, target, location, stopped_at, explanation) = Default::default();
        Fault(Box::new(Details {
            messages,
            cause,
            label,
            target,
            location,
            stopped_at,
            explanation,
        }))
    }

    pub(crate) fn labelled(mut self, label: Option<impl Into<u32>>) -> Fault {
        self.0.label = label.map(Into::into);
        self
    }

    pub(crate) fn within(mut self, keyword: SyntaxKind) -> Fault {
        self.0.cause.within = keyword;
        self
    }

    pub(crate) fn located(mut self, line: Option<usize>, text: &str, span: TextRange) -> Fault {
        self.0.location = Some(Location { line, text: text.to_owned(), span: span.into() });
        self
    }

    pub(crate) fn explained(mut self, explanation: impl Into<String>) -> Fault {
        self.0.explanation = Some(explanation.into());
        self
    }

    /// Moves the location to the cause of a syntax error, such as an ELSE later in the line. The
    /// dialect's own message still puts its `?` where the parser stopped.
    pub(crate) fn marking(mut self, cause: TextRange) -> Fault {
        if let Some(location) = &mut self.0.location {
            self.0.stopped_at = Some(std::mem::replace(&mut location.span, cause.into()));
        }
        self
    }

    /// The label that a jump failed to find.
    pub(crate) fn target(&self) -> Option<i32> {
        self.0.target
    }

    pub(crate) fn aimed_at(mut self, target: i32) -> Fault {
        self.0.target = Some(target);
        self
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.explanation {
            Some(explanation) => f.write_str(explanation),
            None => self.kind().fmt(f),
        }
    }
}

impl Error for Fault {}

/// Why a text cannot be loaded: one or more faults, in the order of their lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError(pub(crate) Vec<Fault>);

impl LoadError {
    /// The faults. There is at least one, and at most the first hundred.
    pub fn faults(&self) -> &[Fault] {
        &self.0
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, fault) in self.0.iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            if let Some(line) = fault.location().and_then(|it| it.line) {
                write!(f, "line {line}: ")?;
            }
            fault.fmt(f)?;
        }
        Ok(())
    }
}

impl Error for LoadError {}

/// A kind of fault, and the keyword of the statement that raised it. Pittman needs both: a missing
/// line is error 37 in `GOTO 99`, but 46 in `GOSUB 99`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cause {
    pub(crate) kind: FaultKind,
    pub(crate) within: SyntaxKind,
}

impl From<FaultKind> for Cause {
    fn from(kind: FaultKind) -> Cause {
        Cause { kind, within: SyntaxKind::Line }
    }
}

impl From<SyntaxErrorKind> for Cause {
    fn from(kind: SyntaxErrorKind) -> Cause {
        FaultKind::Syntax(kind).into()
    }
}

impl From<SyntaxError> for Cause {
    fn from(error: SyntaxError) -> Cause {
        Cause { kind: FaultKind::Syntax(error.kind), within: error.within }
    }
}

macro_rules! fault_kinds {
    ($($name:ident $words:literal,)*) => {
        /// What went wrong in a [`Fault`], whatever the dialect. `Display` gives plain English.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum FaultKind {
            /// A mistake in the program's text.
            Syntax(SyntaxErrorKind),
            /// A mistake in an expression that was typed for INPUT.
            BadInput(SyntaxErrorKind),
            $(#[doc = concat!("\"", $words, "\"")] $name,)*
        }

        impl fmt::Display for FaultKind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    FaultKind::Syntax(kind) => kind.fmt(f),
                    FaultKind::BadInput(kind) => write!(f, "the input is no expression: {kind}"),
                    $(FaultKind::$name => f.write_str($words),)*
                }
            }
        }
    };
}

fault_kinds! {
    DivisionByZero "division by zero",
    Overflow "the value does not fit in 16 bits (-32768 to 32767)",
    MissingLine "there is no such line",
    TargetOutOfRange "the target is outside the range of line numbers",
    ReturnWithoutGosub "there is no GOSUB to return to",
    GosubTooDeep "too many GOSUBs are open",
    ForTooDeep "too many FOR loops are open",
    NextWithoutFor "there is no FOR to go back to",
    ForWithoutNext "this loop runs zero times, and has no NEXT to go on after",
    ArrayNotDimensioned "this array is used before its DIM has run",
    BadSubscript "the subscript is outside the array",
    OutOfData "READ has used up all the DATA",
    BadArgument "the argument is out of range",
    UnknownRoutine "USR has no routine at that address",
    OutOfMemory "the machine's memory is full",
    RanOffEnd "the program ran past its last line; finish it with END",
    NoProgram "there is no program to run",
    EndOfInput "the input ended while the program was waiting for more",
    Break "the run was stopped",
    CannotContinue "there is no stopped run to continue",
    ProgramNotFound "no program is stored under that name",
    BadProgramName "a program's name has 1 to 15 printing characters",
    TooManyLines "there are too many lines to number in steps of 10",
    Storage "the stored programs cannot be reached",
    NoPrompt "this dialect has no prompt",
    NeedsInterpreter "only an interpreter can do this",
    BrokenIl "the IL program is at fault",
    NeedsHost "only the program's host has this word",
    WordFailed "a word of the host's has failed",
    WrongCounter "NEXT must name the variable of the innermost open loop",
    DoTooDeep "too many DO loops are open",
    UntilWithoutDo "there is no DO to go back to",
    BadTape "the tape does not hold what is due",
    NotBesideRun "this cannot be done beside a paused run",
}
