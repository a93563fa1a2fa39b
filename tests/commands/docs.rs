//! The examples and the docs do what they say.

use tinybasic_core::{
    Dialect, Language,
    analysis::{Analysis, Code},
};

use crate::sandbox::*;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

#[test]
fn the_examples_are_clean_and_formatted() {
    let sandbox = Sandbox::with(&[]);
    assert_eq!(
        sandbox.run(TINYBASIC, &["check", "--format=json", EXAMPLES], "").shown(),
        "status 0\n--- stdout\n[]\n--- stderr\n"
    );
    assert_eq!(
        sandbox.run(TBFMT, &["--check", EXAMPLES], "").shown(),
        "status 0\n--- stdout\n--- stderr\n"
    );
}

#[test]
fn the_examples_play() {
    for (name, input, expected) in [
        ("hello", "7\n", "5 TIMES 7 IS 35\n"),
        ("wumpus", "3\n", "WITH TUNNELS TO"),
        ("lander", &"0\n".repeat(20), "They will name the crater after you."),
        ("maze", "7\n", "_|\n"),
        ("life", "5\n", "GENERATION 5\n. . . . . . . . . . . . \n. . # . ."),
        ("reversi", "D\n3\n0\n", "3 . . . X O * . .\n"),
        ("cipher", "Lemon\nAttack at dawn\n\n", "Lxfopv ef rnhr\n"),
        ("bulls", "1234\n4281\n", "BULLS 1  COWS 2 \nGUESS 2 ? THAT IS IT"),
        ("calendar", "2024\n2\n", "           1  2  3  4\n  5  6"),
        ("calendar", "2024\n2\n", " 26 27 28 29\n"),
        ("savings", "1000\n12\n", "   1    12809.34\n"),
        ("bounce", "", "BALL 60 \n DONE"),
        ("factors", "360\n0\n", "2       3\n3       2\n5       1\n"),
    ] {
        let finished =
            Sandbox::with(&[]).run(TINYBASIC, &[&format!("{EXAMPLES}/{name}.bas")], input);
        assert!(
            finished.status == 0 && finished.stdout.contains(expected),
            "{name}: {}",
            finished.shown()
        );
    }
}

#[test]
fn the_wumpus_fits_the_device() {
    let size = Sandbox::with(&[])
        .run(TINYBASIC, &["-i", &format!("{EXAMPLES}/wumpus.bas")], "SIZE\n")
        .stdout;
    let used: usize =
        size.split("USED: ").nth(1).and_then(|it| it.split(' ').next()).unwrap().parse().unwrap();
    assert!(used <= 3328, "{size}");
}

/// A row is ``| `code` | severity | meaning | dialect | `line`<br>`line` |``.
#[test]
fn every_diagnostic_is_documented_with_an_example_that_raises_it() {
    let page = include_str!("../../docs/diagnostics.md");
    for &code in Code::ALL {
        let row = page
            .lines()
            .find(|row| row.starts_with(&format!("| `{code}` |")))
            .unwrap_or_else(|| panic!("{code}"));
        let cells: Vec<_> = row.split(" | ").collect();
        let text = match code {
            Code::ProgramTooLarge => (1..=600).map(|label| format!("{label} REM\n")).collect(),
            Code::LineTooLong => format!("10 REM {}", "X".repeat(80)),
            Code::ForTooDeep => (1..)
                .zip('A'..='P')
                .map(|(label, name)| format!("{label} FOR {name}=1 TO 2\n"))
                .collect(),
            Code::MissingReturn => "10 END\n100 PRINT 1".into(),
            _ => cells[4].split('`').skip(1).step_by(2).collect::<Vec<_>>().join("\n"),
        };
        let mut language = Language::new(cells[3].parse::<Dialect>().unwrap());
        language.declare_subroutine(100);
        let analysis = Analysis::new(&text, language);
        let found = [analysis.diagnostics(), analysis.guess_warnings()].concat();
        assert!(
            found.iter().any(|it| it.code == code && it.severity.name() == cells[1]),
            "{code}: {found:?}"
        );
    }
}
