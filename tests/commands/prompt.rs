//! Toy's stored programs.

use expect_test::expect;

use crate::sandbox::*;

#[test]
fn any_name_stays_in_the_store_and_lists_back_as_typed() {
    let sandbox = Sandbox::with(&[]);
    let typed = "10;1\nSAVE ../X\nSAVE A/B\nSAVE %2F\nSAVE ..\nSAVE caf\u{e9} 2\n";
    assert_eq!(sandbox.run(TINYBASIC, &["--store", "in/here"], typed).stdout, "*******");
    let mut files: Vec<_> =
        sandbox.path("in/here").read_dir().unwrap().map(|it| it.unwrap().file_name()).collect();
    files.sort();
    // Programs that users have stored are found by these names.
    assert_eq!(files, ["%252F.bas", "%2E.%2FX.bas", "%2E..bas", "A%2FB.bas", "caf%C3%A9 2.bas"]);
    assert_eq!(sandbox.read("in/here/A%2FB.bas"), "0010 PRINT 1\n");

    let later = sandbox.run(
        TINYBASIC,
        &["--store", "in/here"],
        "DELETE ..\nY\nDELETE A/B\nN\nDIR\nLOAD ../X\nRUN\n",
    );
    expect![[r#"
        *ARE YOU SURE? *ARE YOU SURE? *%2F                1 LINES     8 BYTES
        ../X               1 LINES     8 BYTES
        A/B                1 LINES     8 BYTES
        café 2             1 LINES     8 BYTES
        *READY
        *1
        READY
        *"#]]
    .assert_eq(&later.stdout);
}

#[test]
fn dir_says_why_a_program_cannot_be_loaded() {
    let sandbox = Sandbox::with(&[("store/BAD.bas", "10 PRINT 1\n20 PRNT 2\n")]);
    let listed = sandbox.run(TINYBASIC, &["--store=store"], "DIR\n");
    assert_eq!(listed.stdout, "*BAD             CANNOT BE LOADED\n*");
    assert!(listed.stderr.contains("BAD: in `20 PRNT 2`: unknown statement"), "{listed:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_default_store_is_in_the_data_folder() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(TINYBASIC, &[], "10 END\nSAVE GAME\n");
    assert_eq!(sandbox.read("data/tinybasic/GAME.bas"), "0010 END\n");
}

#[test]
fn a_failed_save_loses_neither_program() {
    let sandbox = Sandbox::with(&[("store/OLD.bas", "0010 PRINT 1\n")]);
    let mut permissions = sandbox.path("store/OLD.bas").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("store/OLD.bas"), permissions).unwrap();
    let finished = sandbox.run(TINYBASIC, &["--store", "store"], "10;2\nSAVE OLD\nY\nLIST\n");
    expect![[r#"
        status 0
        --- stdout
        **PROGRAM ALREADY EXISTS. OVERWRITE IT? STORAGE ERROR
        *0010 PRINT 2
        *--- stderr
        (store/OLD.bas: it is read-only)
    "#]]
    .assert_eq(&with_slashes(&finished.shown()));
    assert_eq!(sandbox.read("store/OLD.bas"), "0010 PRINT 1\n");
}

#[test]
fn a_file_can_be_loaded_for_the_prompt() {
    let sandbox = Sandbox::with(&[("a.bas", "10 PR 1\n20 END\n")]);
    assert_eq!(sandbox.run(TINYBASIC, &["-i", "a.bas"], "15 PR 2\nRUN\n").stdout, "::1\n2\n\n:");
}

#[test]
fn the_warranty_is_our_licences() {
    let licence = include_str!("../../LICENSE").replace("\r\n", "\n");
    let disclaimer = licence.rsplit("\n\n").next().unwrap();
    assert!(Sandbox::with(&[]).run(TINYBASIC, &[], "WARRANTY\n").stdout.contains(disclaimer));
}

#[test]
fn quotes_are_no_part_of_a_name() {
    let sandbox = Sandbox::with(&[]);
    let typed =
        "10;1\nSAVE \"T\"\nSAVE FIFTEEN LETTERS\nLOAD T\nLOAD \"FIFTEEN LETTERS\"\nSAVE \"\"\n";
    assert_eq!(
        sandbox.run(TINYBASIC, &["--store", "."], typed).stdout,
        "****READY\n*READY\n*BAD PROGRAM NAME\n*"
    );
    assert_eq!(sandbox.read("T.bas"), "0010 PRINT 1\n");
}

#[test]
fn names_that_were_stored_with_quotes_still_load() {
    let sandbox =
        Sandbox::with(&[("%22A%22.bas", "10;1"), ("%22B%22.bas", "10;2"), ("B.bas", "10;3")]);
    for (name, printed) in [("\"A\"", 1), ("A", 1), ("\"B\"", 2), ("B", 3)] {
        assert_eq!(
            sandbox.run(TINYBASIC, &["--store", "."], &format!("LOAD {name}\nRUN\n")).stdout,
            format!("*READY\n*{printed}\nREADY\n*"),
        );
    }
}

#[test]
fn a_line_that_pittman_cuts_is_reported() {
    let kept = format!("10 IF A={} GOTO 1", "0".repeat(57));
    let typed = format!("{kept}20\nLIST\n{kept}   \n");
    let finished = Sandbox::with(&[]).run(TINYBASIC, &["--dialect", "pittman"], &typed);
    assert_eq!(finished.stdout, format!("::{kept}\n\n::"));
    assert_eq!(
        finished.stderr,
        "warning: a typed line keeps only 72 characters, so this one was cut after `000000000 GOTO 1`\n"
    );
}

#[test]
fn names_that_a_system_reserves_or_confuses_are_all_kept() {
    let (sandbox, names) =
        (Sandbox::with(&[]), ["CON", "nul", "AUX.X", "COM1", "GAME", "game", "Game"]);
    let prompt = |typed: &str| sandbox.run(TINYBASIC, &["--store", "in"], typed).stdout;
    for (index, name) in names.iter().enumerate() {
        assert_eq!(prompt(&format!("10;{index}\nSAVE {name}\n")), "***", "{name}");
    }
    assert_eq!(prompt("DIR\n").matches("LINES").count(), names.len());
    for (index, name) in names.iter().enumerate() {
        let printed = prompt(&format!("LOAD {name}\nRUN\nDELETE {name}\nY\n"));
        assert!(printed.contains(&format!("*{index}\n")), "{name}: {printed}");
    }
    assert_eq!(sandbox.path("in").read_dir().unwrap().count(), 0);
}

#[test]
fn a_store_from_another_system_loads() {
    let sandbox = Sandbox::with(&[("%41%55%58.bas", "10;1")]);
    std::fs::write(sandbox.path("").canonicalize().unwrap().join("CON.bas"), "10;2").unwrap();
    let printed =
        sandbox.run(TINYBASIC, &["--store", "."], "LOAD AUX\nRUN\nLOAD CON\nRUN\n").stdout;
    assert_eq!(printed, "*READY\n*1\nREADY\n*READY\n*2\nREADY\n*");
}
