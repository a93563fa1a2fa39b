//! A word's row: all that any layer needs to know about a statement or a function.

use crate::{
    base::{fault::FaultKind, halt::Halt, kind::SyntaxKind, random::Generator, real::Real},
    spec::runtime::{BuiltinResult, Runtime},
};

#[derive(Clone, Copy)]
pub(crate) struct Builtin<'a> {
    /// A blank marks where blanks may split it.
    pub(crate) spelling: &'a str,
    /// `WordKw` or `FunctionKw`, unless the public tree has a kind for it.
    pub(crate) kind: SyntaxKind,
    pub(crate) arguments: Arguments,
    pub(crate) rest: Trailing,
    /// Whether a period may cut it short, in a dialect that allows that.
    pub(crate) has_short_forms: bool,
    /// For an item of PRINT, whether a comma straight after it acts as a semicolon.
    pub(crate) absorbs_comma: bool,
    /// An argument that comes before those which are written.
    pub(crate) implied: Option<Implied>,
    pub(crate) domain: Option<Domain>,
    /// The modulus that each argument is reduced by, if any. Level I's `TAB(70)` is `TAB(6)`.
    pub(crate) moduli: &'static [usize],
    /// What a function's value lies within, given what its arguments do.
    pub(crate) bounds: fn(&[Bounds]) -> Option<Bounds>,
    /// What else it can fault with. For a quick word, that is what `None` means.
    pub(crate) fault: Option<FaultKind>,
    /// For an item of PRINT, a word that runs as that PRINT ends.
    pub(crate) closing: Option<Descriptor>,
    pub(crate) effects: Effects,
    /// What follows the spelling in its help, and what the help then says.
    pub(crate) usage: &'a str,
    pub(crate) help: &'a str,
    pub(crate) run: Run,
    /// An instruction that does the same as `run`, only faster. It is for words in hot loops.
    pub(crate) instruction: Option<Instruction>,
    /// `None` if it needs the interpreter.
    pub(crate) c: Option<CCode>,
}

/// The builtins that may stand in one place. The parser tries them in order, with no backtracking,
/// and the first of a kind has the standard spelling.
pub(crate) type Builtins = &'static [Builtin<'static>];

/// A row in a dialect's table.
pub(crate) type Descriptor = &'static Builtin<'static>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arguments {
    /// The family shares the statement, and the parser has a rule for its kind.
    Shared,
    /// Not even parentheses.
    None,
    /// One expression or more, up to this many.
    UpTo(usize),
    /// A statement's may be strings.
    Exactly(usize),
    /// No more than this many expressions that name lines. The last two are passed on.
    Lines(usize),
    /// The word reads the rest of a typed line itself, and is passed the column that this starts at.
    RestOfLine,
    /// Each of these in turn.
    Pattern(&'static [Part]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// `(`, `)`, `,` or `=`.
    Token(SyntaxKind),
    Expression,
    /// What binds more tightly than any operator.
    Operand,
    /// A plain number, which may be left out.
    MaybeNumber,
    /// This sign and an operand, or else a string, which is passed on with its quotes.
    OperandOrString(SyntaxKind),
    /// A string that needs no quotes, which is passed on as it is written.
    Unquoted,
}

/// What may follow a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trailing {
    /// The statement's end, without which it does not act.
    CheckedFirst,
    /// The statement's end, which is looked for only once it has acted.
    CheckedAfter,
    /// The line's end, without which it does not act.
    EndsLine,
    /// Any text up to the next separator.
    IgnoredInStatement,
    /// Any text.
    Ignored,
}

#[derive(Clone, Copy)]
pub(crate) enum Implied {
    Number(i16),
    /// The value of a function that has no arguments.
    Call(Descriptor),
}

/// The lowest and the highest of some values.
#[derive(Clone, Copy)]
pub(crate) struct Bounds(pub(crate) i64, pub(crate) i64);

impl Bounds {
    /// The most that any is in size.
    pub(crate) fn largest_absolute(self) -> i64 {
        self.0.abs().max(self.1.abs())
    }
}

/// The values that a word's written arguments may have.
#[derive(Clone, Copy)]
pub(crate) struct Domain {
    pub(crate) allows: fn(i16) -> bool,
    /// Finishes "RND needs".
    pub(crate) wants: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct Effects {
    pub(crate) control: Control,
    /// Its value depends on its arguments alone.
    pub(crate) is_pure: bool,
    pub(crate) sets_variables: bool,
    /// It may peek or poke, and so see or change anything. Its arguments are addresses.
    pub(crate) touches_memory: bool,
    /// It sees how the lines that it names are spelt, or all of them if it names none.
    pub(crate) reads_text: bool,
    /// Its value is an address that moves with the size of the program's text.
    pub(crate) follows_text: bool,
    /// Dialects that spell it alike plainly differ in what it does.
    pub(crate) differs_by_dialect: bool,
    pub(crate) device: Option<Device>,
}

/// What a word needs besides a stream of text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Device {
    Screen,
    Tape,
}

/// Where a run goes after a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Control {
    GoesOn,
    /// Back to the host or the prompt, which may go on with it.
    Pauses,
    Ends,
    /// It ends, and the program is gone.
    Erases,
    /// To the first line.
    Restarts,
    /// On, once it has noted the place after it.
    OpensDo,
    /// On, or back to the last such place.
    ClosesDo,
}

#[derive(Clone, Copy)]
pub(crate) enum Run {
    /// The VM has instructions for the statement.
    Shared,
    /// A function of up to two arguments, for the hot loop. It gives `None` to fault, and has then
    /// changed nothing. A result that is too large wraps or faults, as any other does.
    Quick(fn(&mut Generator, i32, i32) -> Option<i32>),
    /// As `Quick`, for one argument that may have a fraction. `Quick` and `Slow` get theirs whole.
    Real(fn(&mut Generator, Real) -> Option<Real>),
    /// After an error of I/O it is run again, so it should print before it changes anything.
    Slow(fn(&mut dyn Runtime, &[i16]) -> Result<BuiltinResult, Halt>),
    /// By a closure that the host has given the VM.
    Host,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Instruction {
    Absolute,
    /// [`Real::to_integer`].
    ToInteger,
    /// The nearest value from the first of these to the second.
    Clamp(i8, i8),
    /// The size of the remainder.
    Modulus,
    /// [`Generator::below`].
    Random,
    /// [`Generator::step_16`], with this multiplier and increment.
    Step16(u16, u16),
    /// Of a routine, an address and a value. It leaves all that is not plain memory to `run`.
    PeekOrPoke,
    /// Where the program's text ends in memory.
    TextEnd,
    /// Notes the place after it, if fewer than this many are open.
    Do(u8),
    /// Goes back to the last such place if its argument is 0, and otherwise forgets that place.
    Until,
}

#[derive(Clone, Copy)]
pub(crate) struct CCode {
    /// An expression, or nothing if the word's `control` is all that it does. `{}` stands for the
    /// arguments. A word that marks gives where to put the place, and one that goes back gives the
    /// place, or 0.
    pub(crate) text: &'static str,
    /// Pieces that only this word needs, written as those in `c/runtime.c` are.
    pub(crate) support: &'static str,
}

impl Builtin<'static> {
    /// The row that others start from.
    pub(crate) const STATEMENT: Builtin<'static> = Builtin {
        spelling: "",
        kind: SyntaxKind::WordKw,
        arguments: Arguments::None,
        rest: Trailing::CheckedFirst,
        has_short_forms: true,
        absorbs_comma: false,
        implied: None,
        domain: None,
        moduli: &[],
        bounds: |_| None,
        fault: None,
        closing: None,
        effects: Effects::NONE,
        usage: "",
        help: "",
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

    pub(crate) const fn followed(self, rest: Trailing) -> Self {
        Builtin { rest, ..self }
    }
}

impl Builtin<'_> {
    /// As a listing shows it.
    pub(crate) fn name(&self) -> String {
        self.spelling.replace(' ', "")
    }

    /// Whether it is spelt with letters, and not a sign such as `@`.
    pub(crate) fn is_alphabetic(&self) -> bool {
        self.spelling.starts_with(|it: char| it.is_ascii_alphabetic())
    }

    /// Whether it names a string variable, such as `A$`.
    pub(crate) fn is_string_variable(spelling: &str) -> bool {
        matches!(spelling.as_bytes(), [_letter, b'$'])
    }

    /// Whether a token with this kind and text may be this word. Of several, it is the first.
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

/// Rows are equal only if they are the same row of the same table.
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
    /// Whether a run can come to the next statement.
    pub(crate) fn goes_on(self) -> bool {
        !matches!(self, Control::Ends | Control::Erases | Control::Restarts)
    }
}

impl CCode {
    /// C that needs only the pieces that the family and the dialect have.
    pub(crate) const fn of(text: &'static str) -> Option<CCode> {
        Some(CCode { text, support: "" })
    }
}
