//! The rows that several dialects have. Each may respell one, or give it help of its own.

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
            Arguments, Bounds, CCode, Control, Domain, Effects, Instruction, Part, Rest, Run, Word,
        },
        rules::{Conclusion, Words},
        runtime::{Done, Runtime},
    },
};

/// A statement that the parser, the VM and the C compiler know by its kind.
pub(super) const fn shared(
    spelling: &'static str,
    kind: SyntaxKind,
    usage: &'static str,
    help: &'static str,
) -> Word<'static> {
    Word { spelling, kind, usage, help, arguments: Arguments::Shared, ..Word::STATEMENT }
}

pub(super) const LET: Word = shared("LET", LetKw, " variable=expression", "Stores a value.");
pub(super) const OPTIONAL_LET: Word = LET.with_help("Stores a value. LET may be left out.");
pub(super) const PRINT: Word = shared("PRINT", PrintKw, " item,...", "Prints strings and numbers.");
pub(super) const INPUT: Word = Word {
    effects: Effects::DIFFERING,
    ..shared("INPUT", InputKw, " variable,...", "Reads numbers.")
};
pub(super) const IF: Word =
    shared("IF", IfKw, " a<b THEN statement", "Runs the statement if the comparison holds.");
pub(super) const GOTO: Word = shared("GOTO", GotoKw, " expression", "Goes on at that line.");
pub(super) const GOSUB: Word =
    shared("GOSUB", GosubKw, " expression", "Calls the subroutine at that line.");
pub(super) const RETURN: Word =
    shared("RETURN", ReturnKw, "", "Goes back to just after the last GOSUB.");
pub(super) const REM: Word =
    shared("REM", RemKw, " text", "A comment, to the end of the line.").followed(Rest::Ignored);

/// These three take their help from their statements.
pub(super) const THEN: Word = shared("THEN", ThenKw, "", "");
pub(super) const TO: Word = shared("TO", ToKw, "", "");
pub(super) const STEP: Word = shared("STEP", StepKw, "", "");

pub(super) const fn relation(spelling: &'static str, kind: SyntaxKind) -> Word<'static> {
    shared(spelling, kind, "", "")
}

/// Blanks may split these. A dialect that has no `><` leaves out the first.
pub(super) const RELATIONS: Words = &[
    relation("> <", NotEqual),
    relation("< >", NotEqual),
    relation("< =", LessEqual),
    relation("> =", GreaterEqual),
    relation("<", Less),
    relation(">", Greater),
    relation("=", Equal),
];

/// The same, where no blank may split one.
pub(super) const TIGHT_RELATIONS: Words = &[
    relation("><", NotEqual),
    relation("<>", NotEqual),
    relation("<=", LessEqual),
    relation(">=", GreaterEqual),
    relation("<", Less),
    relation(">", Greater),
    relation("=", Equal),
];

/// Two values in parentheses.
pub(super) const PAIR: Arguments = Arguments::Pattern(&[
    Part::Sign(LeftParen),
    Part::Expression,
    Part::Sign(Comma),
    Part::Expression,
    Part::Sign(RightParen),
]);

pub(super) const ABS: Word = Word {
    spelling: "ABS",
    kind: AbsKw,
    effects: Effects::PURE,
    bounds: |n| Some(Bounds(0, n[0].size())),
    help: "The size of n, without its sign.",
    run: Run::Quick(|_, n, _| Some(n.abs())),
    instruction: Some(Instruction::Magnitude),
    c: CCode::of("labs({})"),
    ..Word::FUNCTION
};

pub(super) const END: Word = Word {
    spelling: "END",
    kind: EndKw,
    effects: Effects::control(Control::Ends),
    help: "Ends the run.",
    run: Run::Slow(|runtime, _| end(runtime)),
    c: CCode::of(""),
    ..Word::STATEMENT
};

/// As END, with a line break first at the prompt.
pub(super) const END_WITH_BREAK: Word = Word {
    run: Run::Slow(|runtime, _| break_at_prompt(runtime).and_then(|()| end(runtime))),
    ..END
};

pub(super) const RUN: Word = Word {
    spelling: "RUN",
    kind: RunKw,
    effects: Effects::control(Control::Restarts),
    help: "Starts the program from its first line.",
    run: Run::Slow(|runtime, _| {
        runtime.forget_calls();
        Ok(runtime.rewind())
    }),
    c: CCode::of("depth = 0"),
    ..Word::STATEMENT
};

pub(super) const CLEAR: Word = Word {
    spelling: "CLEAR",
    kind: ClearKw,
    effects: Effects { control: Control::Erases, ..Effects::DIFFERING },
    help: "Erases the program, and ends the run.",
    run: Run::Slow(|runtime, _| {
        break_at_prompt(runtime)?;
        runtime.erase_program();
        end(runtime)
    }),
    c: CCode::of(""),
    ..Word::STATEMENT
};

/// As CLEAR, with no line break.
pub(super) const NEW: Word = Word {
    spelling: "NEW",
    run: Run::Slow(|runtime, _| {
        runtime.erase_program();
        end(runtime)
    }),
    ..CLEAR
};

pub(super) const LIST: Word = Word {
    spelling: "LIST",
    kind: ListKw,
    arguments: Arguments::Lines(2),
    effects: Effects { reads_text: true, ..Effects::DIFFERING },
    usage: " first,last",
    help: "Prints the program, one line, or a range of lines.",
    run: Run::Slow(|runtime, labels| {
        let bounds = labels.first().copied().zip(labels.last().copied());
        runtime.list(bounds).map(|()| Done::Next)
    }),
    ..Word::STATEMENT
};

/// A command that lists from a line, or from the first, to the end.
pub(super) const LIST_FROM: Word = Word {
    arguments: Arguments::Pattern(&[Part::MaybeNumber]),
    run: Run::Slow(|runtime, first| {
        runtime.list(first.first().map(|&first| (first, i16::MAX))).map(|()| Done::Next)
    }),
    ..LIST
};

/// With our own generator, for a dialect whose original's is lost.
pub(super) const RND: Word = Word {
    spelling: "RND",
    kind: RndKw,
    domain: Some(Domain { allows: |range| range > 0, wants: "a positive range" }),
    effects: Effects::DIFFERING,
    bounds: |n| Some(Bounds(0, n[0].1 - 1)),
    help: "A random number from 0 to n-1.",
    run: Run::Quick(|generator, range, _| generator.below(range)),
    instruction: Some(Instruction::Random),
    c: CCode::of("random_below({})"),
    ..Word::FUNCTION
};

pub(super) fn end(runtime: &mut dyn Runtime) -> Result<Done, Halt> {
    runtime.forget_calls();
    Err(Halt::Return(Outcome::Finished))
}

/// What a dialect keeps for itself, which is made when it is first needed.
pub(super) fn own_state<T: Any + Clone + Default + Send>(runtime: &mut dyn Runtime) -> &mut T {
    let state: &mut dyn Any =
        &mut **runtime.own_state().get_or_insert_with(|| Box::new(T::default()));
    state.downcast_mut().expect("a VM keeps to one dialect, and that stores one type")
}

/// What most prompts say after a line: a fault's message, and nothing else.
pub(super) fn report_fault(runtime: &mut dyn Runtime, conclusion: Conclusion) -> io::Result<()> {
    let (console, io) = runtime.terminal();
    if let Conclusion::Faulted(fault) = conclusion { console.report(io, fault) } else { Ok(()) }
}

/// Prints the line break that a statement adds at the prompt, though not when a file is run.
pub(super) fn break_at_prompt(runtime: &mut dyn Runtime) -> Result<(), Halt> {
    if runtime.is_at_prompt() {
        let (console, io) = runtime.terminal();
        console.newline(io)?;
    }
    Ok(())
}

/// Says that a typed line was longer than what is `kept` of it.
pub(super) fn warn_of_cut(kept: &[char], io: &mut dyn Io) {
    const SHOWN: usize = 16;
    let (width, end) = (kept.len(), String::from_iter(&kept[kept.len().saturating_sub(SHOWN)..]));
    io.warn(&format!(
        "a typed line keeps only {width} characters, so this one was cut after `{end}`"
    ));
}
