//! Builtin descriptors. A descriptor holds all that any layer needs to know about one statement or
//! function: its syntax, help, effects, behaviour and C translation.

use crate::{
    base::{fault::FaultKind, halt::Halt, kind::SyntaxKind, random::Generator, real::Real},
    spec::runtime::{BuiltinResult, Runtime},
};

/// The descriptor of a statement, a function or a keyword operator.
#[derive(Clone, Copy)]
pub(crate) struct Builtin<'a> {
    /// The keyword. A blank marks where blanks are allowed: `GO TO` also matches `GOTO`.
    pub(crate) spelling: &'a str,
    /// The keyword's token kind: `WordKw` or `FunctionKw`, unless [`SyntaxKind`] has a variant for
    /// the keyword.
    pub(crate) kind: SyntaxKind,
    pub(crate) arguments: Arguments,
    pub(crate) rest: Trailing,
    /// Whether the keyword may be abbreviated, as `P.` for PRINT, in a dialect with abbreviations.
    /// False for Level I's `A$`.
    pub(crate) has_short_forms: bool,
    /// For a PRINT item, whether a following comma acts as a semicolon: Level I's `PRINT TAB(5),A`.
    pub(crate) absorbs_comma: bool,
    /// For a debugger: how many of the first arguments make up the address of a string in memory.
    /// This is 1 for NIBL's `$A`, 2 for MINOL's `$(1,0)`, and 0 for a builtin with no such string.
    pub(crate) string_address: usize,
    /// A hidden first argument. TBX's `RN` is `RND` with the implied argument 10001.
    pub(crate) implied: Option<Implied>,
    pub(crate) domain: Option<Domain>,
    /// For each argument in turn, a function that checks the value as soon as it is evaluated.
    /// Tasty's `POKE -1` reports the address before the missing comma.
    pub(crate) checks: Builtins,
    /// The modulus that each argument is reduced by, if any. Level I's `TAB(70)` is `TAB(6)`.
    pub(crate) moduli: &'static [usize],
    /// For range analysis: the bounds of a function's result, given the bounds of its arguments.
    pub(crate) bounds: fn(&[Bounds]) -> Option<Bounds>,
    /// The fault that the builtin can raise, apart from a `domain` error. A [`Run::Quick`] function
    /// raises this fault by returning `None`.
    pub(crate) fault: Option<FaultKind>,
    /// For a PRINT item, a builtin that runs at the end of the PRINT. Palo Alto's `PRINT #3,A` uses
    /// this to restore the number width.
    pub(crate) closing: Option<Descriptor>,
    pub(crate) effects: Effects,
    /// The syntax that follows the keyword in help, such as `(n)`.
    pub(crate) usage: &'a str,
    pub(crate) help: &'a str,
    /// A short program that uses the builtin, or for a command such as LIST, a direct-mode line.
    /// PRINT, INPUT, THEN, NEXT, RETURN and END are respelt for the dialect.
    pub(crate) example: &'a str,
    pub(crate) run: Run,
    /// A dedicated VM instruction with the same effect as `run`, for builtins that are common in
    /// hot loops.
    pub(crate) instruction: Option<Instruction>,
    /// The translation to C, or `None` if the builtin needs the interpreter.
    pub(crate) c: Option<CCode>,
}

/// The builtins allowed at one point in the grammar. The parser tries them in order, without
/// backtracking. The first of each kind has the canonical spelling.
pub(crate) type Builtins = &'static [Builtin<'static>];

/// A reference to a builtin in a dialect's static table.
pub(crate) type Descriptor = &'static Builtin<'static>;

/// The syntax of a builtin's arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arguments {
    /// The parser has a dedicated rule for this statement's kind, as for `IF` and `FOR`.
    Shared,
    /// No arguments and no parentheses: `END`, or Palo Alto's `SIZE`.
    None,
    /// From one expression up to this many: Pittman's `USR(276,A)`.
    UpTo(usize),
    /// Exactly this many arguments, for a host's word. A statement's arguments may be strings.
    Exactly(usize),
    /// Up to this many line numbers, as expressions: Pittman's `LIST 10,50`. The builtin gets the
    /// last two.
    Lines(usize),
    /// The builtin parses the rest of the line itself, and gets the starting column: Pittman's
    /// direct-mode `RUN,1,2`.
    RestOfLine,
    /// A fixed sequence of parts: NIBL's `STAT=7` is `=` and an expression.
    Pattern(&'static [Part]),
}

/// One element of an [`Arguments::Pattern`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// `(`, `)`, `,` or `=`.
    Token(SyntaxKind),
    Expression,
    /// A single operand, which binds more tightly than any operator. NIBL's `@A+1` is `(@A)+1`.
    Operand,
    /// An optional number: Palo Alto's `LIST` or `LIST 50`.
    MaybeNumber,
    /// This token and an operand, or else a string, which is passed with its quotes: NIBL's `$A=$B`
    /// or `$A="HI"`.
    OperandOrString(SyntaxKind),
    /// A string whose quotes are optional, passed as written: Level I's `A$=HELLO`.
    Unquoted,
    /// A string in `"` quotes, passed with its quotes: Tasty's `SAVE "GAME"`.
    Name,
}

/// What may follow a statement, and when stray text is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trailing {
    /// Stray text is an error, and the statement does not run. Pittman's `LET A=1)` leaves A
    /// unchanged.
    CheckedFirst,
    /// Stray text is an error after the statement has run. Palo Alto's `LET A=1)` sets A.
    CheckedAfter,
    /// Even another statement is an error, and nothing runs: Palo Alto's `GOTO 10;PRINT A`.
    EndsLine,
    /// Text up to the next statement separator is ignored: MINOL's `CLEAR ALL:PR A`.
    IgnoredInStatement,
    /// The rest of the line is ignored: `REM text`, or TBX's `RET X`.
    Ignored,
}

/// A builtin's hidden first argument.
#[derive(Clone, Copy)]
pub(crate) enum Implied {
    Number(i32),
    /// The result of calling this function, which takes no arguments.
    Call(Descriptor),
}

/// An inclusive range of values: the lowest, then the highest.
#[derive(Clone, Copy)]
pub(crate) struct Bounds(pub(crate) i64, pub(crate) i64);

impl Bounds {
    /// The largest absolute value in the range.
    pub(crate) fn largest_absolute(self) -> i64 {
        self.0.abs().max(self.1.abs())
    }
}

/// The valid values for a builtin's explicit arguments. Toy's `RND(0)` is outside RND's domain.
#[derive(Clone, Copy)]
pub(crate) struct Domain {
    pub(crate) allows: fn(i32) -> bool,
    /// The valid values in words, to complete a message such as "RND needs a positive range".
    pub(crate) wants: &'static str,
    /// How many arguments, from the first, must be allowed.
    pub(crate) arguments: usize,
}

/// A builtin's side effects, as the optimiser and the static checks need to know them.
#[derive(Clone, Copy)]
pub(crate) struct Effects {
    pub(crate) control: Control,
    /// Whether the result depends only on the arguments, as for `ABS(N)`.
    pub(crate) is_pure: bool,
    /// Whether the builtin may assign to variables, as MINOL's `CLEAR` does.
    pub(crate) sets_variables: bool,
    /// Whether the builtin peeks or pokes, as NIBL's `@A` does, and so may read or change any
    /// state. The arguments are addresses.
    pub(crate) touches_memory: bool,
    /// Whether the first written argument is an address, and the builtin is useless unless that
    /// address is in RAM. NIBL's `@A=1` is such a builtin, but `PRINT @A` may read a device.
    pub(crate) needs_ram: bool,
    /// Whether the result depends on how lines are spelt: the named lines for `LIST 10`, and all
    /// lines for Palo Alto's `SIZE`.
    pub(crate) reads_text: bool,
    /// Whether the result is an address that moves with the size of the program text: NIBL's `TOP`.
    pub(crate) follows_text: bool,
    /// Whether the same spelling behaves visibly differently across dialects. `RND(6)` is 0 to 5 in
    /// Toy, and 1 to 6 in Palo Alto.
    pub(crate) differs_by_dialect: bool,
    pub(crate) device: Option<Device>,
}

/// Hardware that a builtin needs, beyond a text terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Device {
    Screen,
    Tape,
}

/// Where control goes after a builtin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Control {
    GoesOn,
    /// Back to the host or the REPL, from where the run can be continued: Toy's `STOP`.
    Pauses,
    Ends,
    /// The run ends, and the program is erased: Pittman's `CLEAR`.
    Erases,
    /// To the first line: `RUN`.
    Restarts,
    /// To the next statement, whose address is pushed on the DO stack: NIBL's `DO`.
    OpensDo,
    /// To the next statement, or back to the address on top of the DO stack: NIBL's `UNTIL A=1`.
    ClosesDo,
}

/// How the VM executes a builtin.
#[derive(Clone, Copy)]
pub(crate) enum Run {
    /// The statement compiles to dedicated VM instructions, as `GOTO` does.
    Shared,
    /// A function of up to two integers, called from the dispatch loop. To fault, it returns `None`
    /// and changes nothing. An oversized result wraps or faults as arithmetic does.
    Quick(fn(&mut Generator, i32, i32) -> Option<i32>),
    /// As `Quick`, for one floating-point argument: Level I's `INT(X)`. `Quick` and `Slow` get
    /// their arguments rounded down.
    Real(fn(&mut Generator, Real) -> Option<Real>),
    /// A function with full access to the VM. It is retried after an I/O error, so it should print
    /// before it changes any state.
    Slow(fn(&mut dyn Runtime, &[i32]) -> Result<BuiltinResult, Halt>),
    /// A closure that the host registered with the VM.
    Host,
}

/// A VM instruction that a builtin compiles to, in place of a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Instruction {
    Absolute,
    /// [`Real::to_integer`].
    ToInteger,
    /// Clamps to this inclusive range. Toy's `SGN(N)` is `Clamp(-1, 1)`.
    Clamp(i8, i8),
    /// The absolute value of a remainder: NIBL's `MOD(A,B)`.
    Modulus,
    /// [`Generator::below`].
    Random,
    /// [`Generator::step_16`], with this multiplier and increment.
    Step16(u16, u16),
    /// A peek or a poke, given a routine, an address and a value. Addresses with side effects fall
    /// back to `run`.
    PeekOrPoke,
    /// `PEEK(A)`, of plain memory.
    LoadByte,
    /// `POKE A,B`, of plain memory.
    StoreByte,
    /// The address just after the program text: NIBL's `TOP`.
    TextEnd,
    /// NIBL's `DO`: pushes the next address on the DO stack, which holds at most this many.
    Do(u8),
    /// NIBL's `UNTIL`: jumps to the top of the DO stack if the argument is 0, and otherwise pops.
    Until,
}

/// A builtin's translation to C.
#[derive(Clone, Copy)]
pub(crate) struct CCode {
    /// A C expression, in which `{}` stands for the arguments. Empty if the builtin's [`Control`]
    /// is its only effect. For [`Control::OpensDo`], the expression is the lvalue that receives the
    /// loop's start. For [`Control::ClosesDo`], it gives the loop's start, or 0 to fall through.
    pub(crate) text: &'static str,
    /// C runtime fragments that only this builtin needs, in the format of `codegen/c/runtime.c`.
    pub(crate) support: &'static str,
}

impl Builtin<'static> {
    /// Default values for a statement's descriptor, for use with `..`.
    pub(crate) const STATEMENT: Builtin<'static> = Builtin {
        spelling: "",
        kind: SyntaxKind::WordKw,
        arguments: Arguments::None,
        rest: Trailing::CheckedFirst,
        has_short_forms: true,
        absorbs_comma: false,
        string_address: 0,
        implied: None,
        domain: None,
        checks: &[],
        moduli: &[],
        bounds: |_| None,
        fault: None,
        closing: None,
        effects: Effects::NONE,
        usage: "",
        help: "",
        example: "",
        run: Run::Shared,
        instruction: None,
        c: None,
    };

    pub(crate) const FUNCTION: Builtin<'static> = Builtin {
        kind: SyntaxKind::FunctionKw,
        arguments: Arguments::UpTo(1),
        usage: "(n)",
        ..Builtin::STATEMENT
    };

    pub(crate) const fn spelt(self, spelling: &'static str) -> Self {
        Builtin { spelling, ..self }
    }

    pub(crate) const fn with_help(self, help: &'static str) -> Self {
        Builtin { help, ..self }
    }

    pub(crate) const fn with_example(self, example: &'static str) -> Self {
        Builtin { example, ..self }
    }

    pub(crate) const fn followed(self, rest: Trailing) -> Self {
        Builtin { rest, ..self }
    }
}

impl Builtin<'_> {
    /// The keyword as LIST prints it, without optional blanks.
    pub(crate) fn name(&self) -> String {
        self.spelling.replace(' ', "")
    }

    /// Whether the builtin is spelt with letters, and not a symbol such as `@`.
    pub(crate) fn is_alphabetic(&self) -> bool {
        self.spelling.starts_with(|it: char| it.is_ascii_alphabetic())
    }

    /// Whether `spelling` names a string variable, such as Level I's `A$`.
    pub(crate) fn is_string_variable(spelling: &str) -> bool {
        matches!(spelling.as_bytes(), [_letter, b'$'])
    }

    /// Whether a token could be this builtin. An abbreviation may match several, and then means the
    /// first in the list.
    pub(crate) fn is(&self, kind: SyntaxKind, text: &str) -> bool {
        let marks =
            |text| str::bytes(text).filter(u8::is_ascii_graphic).map(|it| it.to_ascii_uppercase());
        self.kind == kind
            && match text.strip_suffix('.') {
                _ if !kind.is_general() => true,
                Some(short) => marks(self.spelling).take(short.len()).eq(marks(short)),
                None => marks(self.spelling).eq(marks(text)),
            }
    }
}

/// Descriptors are compared by address.
impl PartialEq for Builtin<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Builtin<'_> {}

impl std::fmt::Debug for Builtin<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.spelling)
    }
}

impl Effects {
    pub(crate) const NONE: Effects = Effects {
        control: Control::GoesOn,
        is_pure: false,
        sets_variables: false,
        touches_memory: false,
        needs_ram: false,
        reads_text: false,
        follows_text: false,
        differs_by_dialect: false,
        device: None,
    };

    pub(crate) const PURE: Effects = Effects { is_pure: true, ..Effects::NONE };

    pub(crate) const DIFFERING: Effects = Effects { differs_by_dialect: true, ..Effects::NONE };

    pub(crate) const fn using(device: Device) -> Effects {
        Effects { device: Some(device), ..Effects::NONE }
    }

    pub(crate) const fn control(control: Control) -> Effects {
        Effects { control, ..Effects::NONE }
    }
}

impl Control {
    /// Whether control can fall through to the next statement.
    pub(crate) fn goes_on(self) -> bool {
        !matches!(self, Control::Ends | Control::Erases | Control::Restarts)
    }
}

impl CCode {
    /// A translation that needs no runtime fragments of its own.
    pub(crate) const fn of(text: &'static str) -> Option<CCode> {
        Some(CCode { text, support: "" })
    }
}
