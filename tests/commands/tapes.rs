//! Level I's tapes and its last screen, as files.

use std::fs;

use crate::sandbox::*;

/// `10 P.1`, less its leader.
const BLOCK: &[u8] = b"\xa5\x42\x00\x42\x07\x0a\x00 P.1\r\x1a";

fn with_tape(bytes: &[u8]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.cas", bytes);
    sandbox
}

#[test]
fn csave_writes_the_machines_bytes_and_adds_to_them() {
    let (sandbox, once) = (Sandbox::with(&[]), [&[0; 128], BLOCK].concat());
    for count in 1..=2 {
        sandbox.run(TINYBASIC, &["--tape", "a.cas"], "10 P.1\nCSAVE\n");
        assert_eq!(fs::read(sandbox.path("a.cas")).unwrap(), once.repeat(count));
    }
}

#[test]
fn data_outlasts_the_run() {
    let sandbox = Sandbox::with(&[
        ("put.bas", "10 PRINT#1.5;\",\";\"A B\""),
        ("get.bas", "10 INPUT#X,A$:PRINT A$;X"),
    ]);
    assert_eq!(sandbox.run(TINYBASIC, &["--tape=a.cas", "put.bas"], "").stdout, "");
    assert_eq!(sandbox.run(TINYBASIC, &["--tape=a.cas", "get.bas"], "").stdout, "A B 1.5 \n");
}

#[test]
fn a_tape_runs_from_any_bit_whatever_the_settings_say() {
    for shift in 0..8 {
        let padded = [&[0, 0], BLOCK, &[0]].concat();
        let shifted: Vec<_> = padded
            .windows(2)
            .map(|it| (u16::from_be_bytes([it[0], it[1]]) >> shift) as u8)
            .collect();
        let sandbox = with_tape(&shifted);
        sandbox.write("tinybasic.toml", "dialect = \"toy\"");
        assert_eq!(sandbox.run(TINYBASIC, &["a.cas"], "").stdout, " 1 \n", "{shift}");
        assert_eq!(sandbox.run(TINYBASIC, &["check", "a.cas"], "").status, 0);
    }
}

#[test]
fn a_bad_tape_gets_its_cause_and_is_never_written_to() {
    let bad_sum = [&BLOCK[..BLOCK.len() - 1], b"x"].concat();
    for (bytes, cause, takes_more) in [
        (&BLOCK[..8], "cut short", false),
        (&bad_sum, "bad checksum", true),
        (b"\xa5\x41\xfe\x42\x00\xc3\x00\x3d", "machine code", true),
        (b"\0\xa5\x55NAME  \x3c\x01\x00\x70", "machine code", false),
        (b"\0\xa5\xd3\xd3\xd3A\xf1\x42\x0a\x00\x80\0\0\0", "Level II BASIC", false),
        (b"\xa5\x40\xac\x40\xae7\r\xbc", "data from PRINT#", true),
        (b"10 PRINT 1\n", "no Level I tape", false),
        (b"", "no block", true),
    ] {
        let sandbox = with_tape(bytes);
        for arguments in [&["a.cas"][..], &["check", "a.cas"]] {
            let finished = sandbox.run(TINYBASIC, arguments, "");
            assert!(
                finished.status == 2 && finished.stderr.contains(cause),
                "{cause}: {finished:?}"
            );
        }
        let saved = sandbox.run(TINYBASIC, &["--tape=a.cas"], "CSAVE\n");
        let after = fs::read(sandbox.path("a.cas")).unwrap();
        assert!(
            after.starts_with(bytes) && saved.stderr.contains(cause) != takes_more,
            "{saved:?}"
        );
        assert_eq!(after.len() > bytes.len(), takes_more, "{cause}");
    }
}

#[test]
fn neither_tbfmt_nor_the_screen_writes_over_a_tape_or_a_program() {
    let sandbox = with_tape(BLOCK);
    sandbox.write("game", "10 CLS");
    for (program, arguments) in [
        (TBFMT, &["a.cas"][..]),
        (TINYBASIC, &["--screen=a.cas", "game"]),
        (TINYBASIC, &["--screen=./game", "game"]),
        (TINYBASIC, &["--tape=a.cas", "--dialect=toy", "game"]),
    ] {
        assert_eq!(sandbox.run(program, arguments, "").status, 2, "{arguments:?}");
    }
    assert_eq!(
        (fs::read(sandbox.path("a.cas")).unwrap(), sandbox.read("game")),
        (BLOCK.into(), "10 CLS".into())
    );
}

#[test]
fn c_refuses_the_screen_and_the_tape() {
    for (statement, cause) in [
        ("SET(1,1)", "SET needs the screen"),
        ("P.A.5", "AT needs the screen"),
        ("INPUT#A", "needs the tape"),
    ] {
        let sandbox = Sandbox::with(&[("a.bas", &format!("10 {statement}"))]);
        let finished = sandbox.run(TINYBASIC, &["--dialect=level1", "-Oc", "a.bas"], "");
        assert!(finished.status == 1 && finished.stderr.contains(cause), "{finished:?}");
    }
}

#[test]
fn the_later_programs_on_a_tape_are_named_and_checked() {
    let sandbox = Sandbox::with(&[]);
    let session = "10 P.1\nCSAVE\nPRINT#7\n10 P.2:G.99\nCSAVE\n10 P.3\nCSAVE\n";
    sandbox.run(TINYBASIC, &["--tape", "a.cas"], session);
    let run = sandbox.run(TINYBASIC, &["a.cas"], "");
    assert!(run.stdout == " 1 \n" && run.stderr.contains("holds 3 programs"), "{}", run.shown());
    let third = sandbox.run(
        TINYBASIC,
        &["--dialect=level1", "--tape=a.cas"],
        &("CLOAD\n".repeat(4) + "RUN\n"),
    );
    assert!(third.stdout.contains(" 3 \n"), "{}", third.shown());

    let check = sandbox.run(TINYBASIC, &["check", "a.cas"], "");
    assert!(
        check.status == 1 && check.stdout.contains("a.cas (program 2):1:"),
        "{}",
        check.shown()
    );
    let json = sandbox.run(TINYBASIC, &["check", "--format=json", "a.cas"], "").stdout;
    assert!(json.contains("\"path\": \"a.cas\"") && json.contains("\"program\": 2"), "{json}");
}

#[test]
fn a_damaged_later_program_is_named_and_noise_is_not() {
    let check =
        |tail: &[u8]| with_tape(&[BLOCK, tail].concat()).run(TINYBASIC, &["check", "a.cas"], "");
    let damaged = check(&BLOCK[..9]);
    assert!(
        damaged.status == 2 && damaged.stderr.contains("program 2 of a.cas"),
        "{}",
        damaged.shown()
    );
    assert_eq!(check(b"\x01\xa5\x13\x37\x00").shown(), "status 0\n--- stdout\n--- stderr\n");
}

#[test]
fn a_recording_is_called_audio_whatever_its_name_and_size() {
    let sandbox = Sandbox::with(&[("a.bas", "10 INPUT#A")]);
    for samples in [100, 9 << 20] {
        let recording = [&b"RIFF\0\0\0\0WAVEfmt "[..], &vec![0x80; samples]].concat();
        ["a.wav", "a.cas"].iter().for_each(|name| sandbox.write(name, &recording));
        for arguments in
            [&["a.wav"][..], &["a.cas"], &["check", "a.wav"], &["--tape=a.wav", "a.bas"]]
        {
            let Finished { status, stderr, .. } = sandbox.run(TINYBASIC, arguments, "");
            assert!(
                status == 2 && stderr.contains("audio (WAV)") && stderr.contains("to a .cas file"),
                "{stderr}"
            );
        }
    }
}
