//! Builtin descriptors that several dialects share. A dialect may override the spelling or the
//! help.

use std::{any::Any, io};

use crate::{
    base::{
        control::Outcome,
        halt::Halt,
        kind::SyntaxKind::{
            self, AbsKw, ClearKw, Comma, EndKw, Equal, GosubKw, GotoKw, Greater, GreaterEqual,
            IfKw, InputKw, LeftParen, Less, LessEqual, LetKw, ListKw, NotEqual, PrintKw, RemKw,
            ReturnKw, RightParen, RndKw, RunKw, StepKw, ThenKw, ToKw,
        },
    },
    devices::io::Io,
    spec::{
        builtin::{
            Arguments, Bounds, Builtin, Builtins, CCode, Control, Domain, Effects, Instruction,
            Part, Run, Trailing,
        },
        rules::LineResult,
        runtime::{BuiltinResult, Runtime},
    },
};

/// The descriptor of a core statement such as GOTO, which the parser, the VM and the C back end
/// handle by its `kind`.
pub(super) const fn shared(
    spelling: &'static str,
    kind: SyntaxKind,
    usage: &'static str,
    help: &'static str,
) -> Builtin<'static> {
    Builtin { spelling, kind, usage, help, arguments: Arguments::Shared, ..Builtin::STATEMENT }
}

pub(super) const LET: Builtin = shared("LET", LetKw, " variable=expression", "Stores a value.");
pub(super) const OPTIONAL_LET: Builtin = LET.with_help("Stores a value. LET may be left out.");
pub(super) const PRINT: Builtin =
    shared("PRINT", PrintKw, " item,...", "Prints strings and numbers.");
pub(super) const INPUT: Builtin = Builtin {
    effects: Effects::DIFFERING,
    ..shared("INPUT", InputKw, " variable,...", "Reads numbers.")
};
pub(super) const IF: Builtin =
    shared("IF", IfKw, " a<b THEN statement", "Runs the statement if the comparison holds.");
pub(super) const GOTO: Builtin = shared("GOTO", GotoKw, " expression", "Goes on at that line.");
pub(super) const GOSUB: Builtin =
    shared("GOSUB", GosubKw, " expression", "Calls the subroutine at that line.");
pub(super) const RETURN: Builtin =
    shared("RETURN", ReturnKw, "", "Goes back to just after the last GOSUB.");
pub(super) const REM: Builtin =
    shared("REM", RemKw, " text", "A comment, to the end of the line.").followed(Trailing::Ignored);

/// THEN, TO and STEP have no help of their own: the help for IF and FOR covers them.
pub(super) const THEN: Builtin = shared("THEN", ThenKw, "", "");
pub(super) const TO: Builtin = shared("TO", ToKw, "", "");
pub(super) const STEP: Builtin = shared("STEP", StepKw, "", "");

pub(super) const fn relation(spelling: &'static str, kind: SyntaxKind) -> Builtin<'static> {
    shared(spelling, kind, "", "")
}

/// Comparison operators that blanks may split, as in `A< =B`. A dialect with no `><` skips the
/// first entry.
pub(super) const RELATIONS: Builtins = &[
    relation("> <", NotEqual),
    relation("< >", NotEqual),
    relation("< =", LessEqual),
    relation("> =", GreaterEqual),
    relation("<", Less),
    relation(">", Greater),
    relation("=", Equal),
];

/// Comparison operators that blanks may not split (Toy, Walker).
pub(super) const TIGHT_RELATIONS: Builtins = &[
    relation("><", NotEqual),
    relation("<>", NotEqual),
    relation("<=", LessEqual),
    relation(">=", GreaterEqual),
    relation("<", Less),
    relation(">", Greater),
    relation("=", Equal),
];

/// Two arguments in parentheses, as in Level I's `SET(X,Y)`.
pub(super) const PAIR: Arguments = Arguments::Pattern(&[
    Part::Token(LeftParen),
    Part::Expression,
    Part::Token(Comma),
    Part::Expression,
    Part::Token(RightParen),
]);

pub(super) const ABS: Builtin = Builtin {
    spelling: "ABS",
    kind: AbsKw,
    effects: Effects::PURE,
    bounds: |n| Some(Bounds(0, n[0].largest_absolute())),
    help: "The size of n, without its sign.",
    run: Run::Quick(|_, n, _| Some(n.abs())),
    instruction: Some(Instruction::Absolute),
    c: CCode::of("labs({})"),
    ..Builtin::FUNCTION
};

pub(super) const END: Builtin = Builtin {
    spelling: "END",
    kind: EndKw,
    effects: Effects::control(Control::Ends),
    help: "Ends the run.",
    run: Run::Slow(|runtime, _| end(runtime)),
    c: CCode::of(""),
    ..Builtin::STATEMENT
};

/// END that prints a line break first when run from the REPL (Pittman, TBX).
pub(super) const END_WITH_BREAK: Builtin = Builtin {
    run: Run::Slow(|runtime, _| newline_in_repl(runtime).and_then(|()| end(runtime))),
    ..END
};

pub(super) const RUN: Builtin = Builtin {
    spelling: "RUN",
    kind: RunKw,
    effects: Effects::control(Control::Restarts),
    help: "Starts the program from its first line.",
    run: Run::Slow(|runtime, _| {
        runtime.forget_calls();
        Ok(runtime.rewind())
    }),
    c: CCode::of("depth = 0"),
    ..Builtin::STATEMENT
};

pub(super) const CLEAR: Builtin = Builtin {
    spelling: "CLEAR",
    kind: ClearKw,
    effects: Effects { control: Control::Erases, ..Effects::DIFFERING },
    help: "Erases the program, and ends the run.",
    run: Run::Slow(|runtime, _| {
        newline_in_repl(runtime)?;
        runtime.erase_program();
        end(runtime)
    }),
    c: CCode::of(""),
    ..Builtin::STATEMENT
};

/// Erases the program as [`CLEAR`] does, but prints no line break.
pub(super) const NEW: Builtin = Builtin {
    spelling: "NEW",
    run: Run::Slow(|runtime, _| {
        runtime.erase_program();
        end(runtime)
    }),
    ..CLEAR
};

pub(super) const LIST: Builtin = Builtin {
    spelling: "LIST",
    kind: ListKw,
    arguments: Arguments::Lines(2),
    effects: Effects { reads_text: true, ..Effects::DIFFERING },
    usage: " first,last",
    help: "Prints the program, one line, or a range of lines.",
    run: Run::Slow(|runtime, labels| {
        let bounds = labels.first().copied().zip(labels.last().copied());
        runtime.list(bounds).map(|()| BuiltinResult::Next)
    }),
    ..Builtin::STATEMENT
};

/// `LIST 50`, which lists from line 50 to the end (Palo Alto, Level I, NIBL).
pub(super) const LIST_FROM: Builtin = Builtin {
    arguments: Arguments::Pattern(&[Part::MaybeNumber]),
    run: Run::Slow(|runtime, first| {
        runtime.list(first.first().map(|&first| (first, i16::MAX))).map(|()| BuiltinResult::Next)
    }),
    ..LIST
};

/// `RND(N)` on the default generator, for a dialect whose original algorithm is unknown.
pub(super) const RND: Builtin = Builtin {
    spelling: "RND",
    kind: RndKw,
    domain: Some(Domain { allows: |range| range > 0, wants: "a positive range" }),
    effects: Effects::DIFFERING,
    bounds: |n| Some(Bounds(0, n[0].1 - 1)),
    help: "A random number from 0 to n-1.",
    run: Run::Quick(|generator, range, _| generator.below(range)),
    instruction: Some(Instruction::Random),
    c: CCode::of("random_below({})"),
    ..Builtin::FUNCTION
};

pub(super) fn end(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    runtime.forget_calls();
    Err(Halt::Return(Outcome::Finished))
}

/// The dialect's private state, created on first use.
pub(super) fn own_state<T: Any + Clone + Default + Send>(runtime: &mut dyn Runtime) -> &mut T {
    let state: &mut dyn Any =
        &mut **runtime.own_state().get_or_insert_with(|| Box::new(T::default()));
    state.downcast_mut().expect("a VM keeps to one dialect, and that stores one type")
}

/// The usual [`ReplRules::report_result`](crate::spec::rules::ReplRules::report_result): prints a
/// fault's message, and otherwise nothing.
pub(super) fn report_fault(runtime: &mut dyn Runtime, result: LineResult) -> io::Result<()> {
    let (console, io) = runtime.terminal();
    if let LineResult::Faulted(fault) = result { console.report(io, fault) } else { Ok(()) }
}

/// Prints a line break if the run was started from the REPL. A file's output does not get the line
/// break.
pub(super) fn newline_in_repl(runtime: &mut dyn Runtime) -> Result<(), Halt> {
    if runtime.is_in_repl() {
        let (console, io) = runtime.terminal();
        console.newline(io)?;
    }
    Ok(())
}

/// Warns that an input line was too long, and was truncated to `kept`.
pub(super) fn warn_of_cut(kept: &[char], io: &mut dyn Io) {
    const SHOWN: usize = 16;
    let (width, end) = (kept.len(), String::from_iter(&kept[kept.len().saturating_sub(SHOWN)..]));
    io.warn(&format!(
        "a typed line keeps only {width} characters, so this one was cut after `{end}`"
    ));
}
