//! A keyword's help, worded for one dialect from its table.

use crate::{
    Dialect,
    rules::{InputStyle, ListStyle, Loops, Random, Then},
    syntax::SyntaxKind::{self, *},
};

/// How the keyword is written, and what it does.
pub(super) fn help(keyword: SyntaxKind, dialect: Dialect) -> Option<(String, String)> {
    let rules = dialect.rules();
    let (grammar, running) = (&rules.grammar, &rules.running);
    let either = |test: bool, yes: &'static str, no: &'static str| if test { yes } else { no };
    let target = either(grammar.computed_jumps, " expression", " line");
    let textual = matches!(grammar.loops, Some(Loops::Textual { .. }));
    let (operands, effect): (&str, String) = match keyword {
        LetKw => (" variable=expression", format!("Stores a value.{}", either(grammar.optional_let, " LET may be left out.", ""))),
        PrintKw => (" item,...", print(dialect)),
        InputKw => (" variable,...", input(running.input).into()),
        IfKw => match grammar.then {
            Then::Line => (" a<b THEN line", "Goes to the line if the comparison holds.".into()),
            Then::Absent => (" a<b statement", "Runs the rest of the line if the comparison holds.".into()),
            then => {
                let optional = either(then == Then::Optional, " THEN may be left out.", "");
                (" a<b THEN statement", format!("Runs the statement if the comparison holds.{optional}"))
            }
        },
        ThenKw => return help(IfKw, dialect),
        ToKw | StepKw => return help(ForKw, dialect),
        GotoKw => (target, "Goes on at that line.".into()),
        GosubKw => (target, format!("Calls the subroutine at that line. Up to {} calls may be open.", running.gosub_limit)),
        ReturnKw => ("", "Goes back to just after the last GOSUB.".into()),
        OnKw => (" variable GOTO line,...", "Goes to the first line for 1, the second for 2, and so on, or else to none. GOSUB may stand for GOTO.".into()),
        ForKw if textual => (" variable=a TO b STEP c", "Counts from a to b. STEP is 1 if left out. The limit and step are evaluated on each pass.".into()),
        ForKw => (" variable=a TO b", "Counts from a to b in steps of 1. The body runs at least once.".into()),
        NextKw if textual => (" variable", "Repeats the nearest FOR on this variable above.".into()),
        NextKw => (" variable", "Adds 1 to the variable, and repeats the innermost open loop.".into()),
        DimKw => match grammar.arrays?.constant_size {
            Some(most) => (" array(size)", format!("Makes an array of zeros, with subscripts from 1 to at most {most}.")),
            None => (" array(m),array(m,n),...", "Makes arrays of zeros, with subscripts from 0.".into()),
        },
        ReadKw => (" variable,...", "Takes the next values from the DATA lines.".into()),
        DataKw => (" number,...", "Holds values for READ.".into()),
        RandomizeKw => ("", "Makes RND give other numbers on each run.".into()),
        StopKw => ("", "Stops the run so that CONTINUE can go on with it.".into()),
        EndKw => ("", format!("Ends the run.{}", either(running.needs_end, " Passing the last line without it is an error.", ""))),
        ListKw => match running.listing {
            ListStyle::Trimmed => ("", "Prints the program.".into()),
            _ => (" first,last", "Prints the program, one line, or a range of lines.".into()),
        },
        RunKw => ("", "Starts the program from its first line.".into()),
        ClearKw => ("", "Erases the program, and ends the run.".into()),
        SizeKw => ("", "Prints the bytes of memory used and free.".into()),
        RemKw => (" text", "A comment, to the end of the line.".into()),
        AbsKw => ("(n)", "The size of n, without its sign.".into()),
        SgnKw => ("(n)", "-1, 0 or 1, as n is negative, zero or positive.".into()),
        RndKw => {
            let sequence = either(running.random == Random::Ours, " Each run gives the same numbers unless it uses RANDOMIZE.", "");
            ("(n)", format!("A random number from 0 to n-1.{sequence}"))
        }
        RnKw => ("", "A random number from 0 to 10000.".into()),
        TabKw => ("(n)", "As an item of PR, prints n blanks.".into()),
        UsrKw => ("(routine,x,a)", "Calls a routine. 276 reads the byte at address x, 280 stores a there, 262 reads a character and 265 writes a.".into()),
        _ => return None,
    };
    Some((grammar.canonical(keyword)? + operands, effect))
}

fn print(dialect: Dialect) -> String {
    let rules = dialect.rules();
    let comma = match rules.printing.zone {
        0 => "A comma puts nothing between items.".to_owned(),
        zone => format!("A comma moves to the next multiple of {zone} columns."),
    };
    let semicolon = match (rules.grammar.loose_print, rules.printing.semicolon_blanks) {
        (false, _) => "",
        (true, 0) => {
            " A semicolon puts nothing between items. Either at the end keeps the line open."
        }
        (true, _) => " A semicolon prints one blank. Either at the end keeps the line open.",
    };
    format!("Prints strings and numbers. {comma}{semicolon}")
}

fn input(style: InputStyle) -> &'static str {
    match style {
        InputStyle::WholeLine => {
            "Prompts for one line of numbers with commas between, and asks again if it has too few."
        }
        InputStyle::Stream => {
            "Reads the next numbers in the input, with no prompt. Anything else is skipped."
        }
        InputStyle::Expressions => {
            "Reads an expression for each variable. What is left of the line waits for the next INPUT."
        }
        InputStyle::NumberLists => {
            "Prompts for lines of numbers with commas between, until it has enough."
        }
        InputStyle::Words => "Prompts for each number. A blank or a line end finishes it.",
    }
}
