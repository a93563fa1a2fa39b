//! Toy's statements and functions.

use crate::{
    base::kind::SyntaxKind::{
        DataKw, DimKw, ForKw, IfKw, NextKw, OnKw, RandomizeKw, ReadKw, SgnKw, StopKw,
    },
    dialects::family::{
        ABS, END, GOSUB, GOTO, INPUT, OPTIONAL_LET, PRINT, REM, RETURN, RND, shared,
    },
    spec::{
        builtin::{Builtin, Builtins, CCode, Control, Effects, Instruction, Run},
        runtime::BuiltinResult,
    },
};

pub(super) const STATEMENTS: Builtins = &[
    OPTIONAL_LET,
    PRINT.with_help(
        "Prints strings and numbers. A comma moves to the next multiple of 8 columns. A semicolon \
         prints one blank. Either at the end keeps the line open.",
    ),
    PRINT.spelt(";"),
    shared("IF", IfKw, " a<b THEN line", "Goes to the line if the comparison holds.")
        .with_example("10 LET N=N+1\n20 PRINT N\n30 IF N<3 THEN 10"),
    Builtin { usage: " line", ..GOTO },
    Builtin {
        usage: " line",
        help: "Calls the subroutine at that line. Up to 16 calls may be open.",
        ..GOSUB
    },
    RETURN,
    REM,
    shared(
        "FOR",
        ForKw,
        " variable=a TO b STEP c",
        "Counts from a to b. STEP is 1 if left out. The limit and step are evaluated on each pass.",
    ),
    shared("NEXT", NextKw, " variable", "Repeats the nearest FOR on this variable above."),
    INPUT.with_help(
        "Prompts for one line of numbers with commas between, and asks again if it has too few.",
    ),
    shared(
        "ON",
        OnKw,
        " variable GOTO line,...",
        "Goes to the first line for 1, the second for 2, and so on, or else to none. GOSUB may \
         stand for GOTO.",
    ),
    shared(
        "DIM",
        DimKw,
        " array(size)",
        "Makes an array of zeros, with subscripts from 1 to at most 126.",
    ),
    shared("READ", ReadKw, " variable,...", "Takes the next values from the DATA lines."),
    shared("DATA", DataKw, " number,...", "Holds values for READ."),
    Builtin {
        spelling: "RANDOMIZE",
        kind: RandomizeKw,
        help: "Makes RND give other numbers on each run.",
        example: "10 RANDOMIZE\n20 PRINT RND(100)",
        run: Run::Slow(|runtime, _| {
            if let Some(entropy) = runtime.entropy() {
                runtime.generator().stir(entropy);
            }
            Ok(BuiltinResult::Next)
        }),
        c: Some(CCode {
            text: "randomize()",
            support: "/*= randomize */
static void randomize(void)
{
#if IS_UNSEEDED
    /* The shifts keep one second's numbers unrelated to the next second's. */
    seed = ((seed ^ entropy()) * 2654435761UL) & 0xffffffffUL;
    seed = ((seed ^ (seed >> 15)) * 2246822519UL) & 0xffffffffUL;
    seed ^= seed >> 13;
#endif
}
",
        }),
        ..Builtin::STATEMENT
    },
    Builtin {
        spelling: "STOP",
        kind: StopKw,
        effects: Effects::control(Control::Pauses),
        help: "Stops the run so that CONTINUE can go on with it.",
        example: "10 PRINT \"BEFORE\"\n20 STOP\n30 PRINT \"AFTER\"",
        run: Run::Slow(|runtime, _| Err(runtime.pause())),
        c: CCode::of(""),
        ..Builtin::STATEMENT
    },
    END,
];

pub(super) const FUNCTIONS: Builtins = &[
    ABS,
    Builtin {
        spelling: "SGN",
        kind: SgnKw,
        effects: Effects::PURE,
        help: "-1, 0 or 1, as n is negative, zero or positive.",
        example: "10 PRINT SGN(-5),SGN(0),SGN(5)",
        run: Run::Quick(|_, n, _| Some(n.signum())),
        instruction: Some(Instruction::Clamp(-1, 1)),
        c: Some(CCode {
            text: "sign({})",
            support: "/*= sign */
static long sign(long value)
{
    return (value > 0) - (value < 0);
}
",
        }),
        ..Builtin::FUNCTION
    },
    RND.with_help(
        "A random number from 0 to n-1. Each run gives the same numbers unless it uses RANDOMIZE.",
    ),
];
