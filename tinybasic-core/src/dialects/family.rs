//! Builtin descriptors that several dialects share. A dialect may override the spelling or the
//! help.

use std::io;

use crate::{
    base::{
        control::Outcome,
        halt::Halt,
        kind::SyntaxKind::{
            self, AbsKw, ClearKw, Comma, DataKw, DimKw, EndKw, Equal, ForKw, GosubKw, GotoKw,
            Greater, GreaterEqual, IfKw, InputKw, LeftParen, Less, LessEqual, LetKw, ListKw,
            NextKw, NotEqual, OnKw, PrintKw, ReadKw, RemKw, ReturnKw, RightParen, RndKw, RunKw,
            StepKw, ThenKw, ToKw,
        },
    },
    devices::io::Io,
    spec::{
        builtin::{
            Arguments, Bounds, Builtin, Builtins, CCode, Control, Domain, Effects, Instruction,
            Part, Run, Trailing,
        },
        own_state::OwnStateVariant,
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
    let (example, arguments) = (example_of(kind), Arguments::Shared);
    Builtin { spelling, kind, usage, help, example, arguments, ..Builtin::STATEMENT }
}

/// A core statement's example, in syntax that the dialects have in common.
const fn example_of(kind: SyntaxKind) -> &'static str {
    match kind {
        LetKw => "10 LET A=6\n20 LET B=A*7\n30 PRINT B",
        PrintKw => "10 PRINT \"HELLO\"\n20 PRINT 6*7",
        InputKw => "10 PRINT \"TYPE A NUMBER\"\n20 INPUT N\n30 PRINT N+1",
        IfKw => "10 LET N=0\n20 LET N=N+1\n30 PRINT N\n40 IF N<3 THEN GOTO 20",
        GotoKw => "10 GOTO 30\n20 PRINT \"SKIPPED\"\n30 PRINT \"HERE\"",
        GosubKw | ReturnKw => "10 GOSUB 40\n20 GOSUB 40\n30 END\n40 PRINT \"KNOCK\"\n50 RETURN",
        RemKw => "10 REM THIS LINE DOES NOTHING\n20 PRINT \"BUT THIS DOES\"",
        ForKw | NextKw => "10 FOR I=1 TO 5\n20 PRINT I*I\n30 NEXT I",
        OnKw => "10 LET N=2\n20 ON N GOTO 30,40\n30 PRINT \"ONE\"\n40 PRINT \"TWO\"",
        DimKw => "10 DIM A(5)\n20 LET A(3)=42\n30 PRINT A(3)",
        ReadKw | DataKw => "10 DATA 6,7\n20 READ A,B\n30 PRINT A*B",
        _ => "",
    }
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

/// Comparison operators that blanks may not split, as in Toy.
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
    example: "10 PRINT ABS(3-10)",
    run: Run::Quick(|_, n, _| n.checked_abs()),
    instruction: Some(Instruction::Absolute),
    c: CCode::of("labs({})"),
    ..Builtin::FUNCTION
};

pub(super) const END: Builtin = Builtin {
    spelling: "END",
    kind: EndKw,
    effects: Effects::control(Control::Ends),
    help: "Ends the run.",
    example: "10 PRINT \"DONE\"\n20 END\n30 PRINT \"NEVER\"",
    run: Run::Slow(|runtime, _| end(runtime)),
    c: CCode::of(""),
    ..Builtin::STATEMENT
};

/// END that prints a line break first when run from the REPL, as in Pittman.
pub(super) const END_WITH_BREAK: Builtin = Builtin {
    run: Run::Slow(|runtime, _| newline_in_repl(runtime).and_then(|()| end(runtime))),
    ..END
};

pub(super) const RUN: Builtin = Builtin {
    spelling: "RUN",
    kind: RunKw,
    effects: Effects::control(Control::Restarts),
    help: "Starts the program from its first line.",
    example: "RUN",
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
    example: "CLEAR",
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
    example: "NEW",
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
    example: "LIST",
    run: Run::Slow(|runtime, labels| {
        let bounds = labels.first().copied().zip(labels.last().copied());
        runtime.list(bounds).map(|()| BuiltinResult::Next)
    }),
    ..Builtin::STATEMENT
};

/// `LIST 50`, which lists from line 50 to the end, as in Palo Alto.
pub(super) const LIST_FROM: Builtin = Builtin {
    arguments: Arguments::Pattern(&[Part::MaybeNumber]),
    usage: " first",
    help: "Prints the program, or the lines from this number on.",
    run: Run::Slow(|runtime, first| {
        runtime.list(first.first().map(|&first| (first, i32::MAX))).map(|()| BuiltinResult::Next)
    }),
    ..LIST
};

/// `RND(N)` on the default generator, for a dialect whose original algorithm is unknown.
pub(super) const RND: Builtin = Builtin {
    spelling: "RND",
    kind: RndKw,
    domain: Some(Domain { allows: |range| range > 0, wants: "a positive range", arguments: 1 }),
    effects: Effects::DIFFERING,
    bounds: |n| Some(Bounds(0, n[0].1 - 1)),
    help: "A random number from 0 to n-1.",
    example: "10 PRINT RND(6)\n20 PRINT RND(6)\n30 PRINT RND(6)",
    run: Run::Quick(|generator, range, _| generator.below(range)),
    instruction: Some(Instruction::Random),
    c: CCode::of("random_below({})"),
    ..Builtin::FUNCTION
};

/// Ends the run and leaves the REPL, as in Tasty.
pub(super) const BYE: Builtin = Builtin {
    spelling: "BYE",
    kind: SyntaxKind::WordKw,
    rest: Trailing::Ignored,
    help: "Ends the run, and leaves the prompt.",
    example: "BYE",
    run: Run::Slow(|runtime, _| {
        runtime.exit_repl();
        end(runtime)
    }),
    ..END
};

/// `PEEK(A)` of plain memory, as in Tasty. An address outside the memory reads 0.
pub(super) const PEEK: Builtin = Builtin {
    spelling: "PEEK",
    effects: Effects { needs_ram: true, ..Effects::NONE },
    usage: "(address)",
    help: "The byte at an address from 0 to 32767.",
    example: "10 POKE 9000,42\n20 PRINT PEEK(9000)",
    run: Run::Slow(|runtime, address| {
        let byte = runtime.plain_memory().get(address[0] as usize);
        Ok(BuiltinResult::Value(byte.map_or(0, |&it| it.into())))
    }),
    instruction: Some(Instruction::LoadByte),
    c: CCode::of("peek({})"),
    ..Builtin::FUNCTION
};

/// `POKE A,B` of plain memory, as in Tasty. An address outside the memory is ignored.
pub(super) const POKE: Builtin = Builtin {
    spelling: "POKE",
    arguments: Arguments::Pattern(&[Part::Expression, Part::Token(Comma), Part::Expression]),
    rest: Trailing::CheckedAfter,
    usage: " address,byte",
    help: "Stores the value's low byte at an address from 0 to 32767.",
    effects: PEEK.effects,
    example: PEEK.example,
    run: Run::Slow(|runtime, arguments| {
        if let Some(byte) = runtime.plain_memory().get_mut(arguments[0] as usize) {
            *byte = arguments[1] as u8;
        }
        Ok(BuiltinResult::Next)
    }),
    instruction: Some(Instruction::StoreByte),
    c: CCode::of("poke({})"),
    ..Builtin::STATEMENT
};

pub(super) fn end(runtime: &mut dyn Runtime) -> Result<BuiltinResult, Halt> {
    runtime.forget_calls();
    Err(Halt::Return(Outcome::Finished))
}

/// The dialect's private state, created on first use.
pub(super) fn own_state<T: OwnStateVariant>(runtime: &mut dyn Runtime) -> &mut T {
    T::within(runtime.own_state())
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
