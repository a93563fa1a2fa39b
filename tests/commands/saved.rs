//! The files that Tasty BASIC and the 68000 save, and their SAVE and LOAD.

use std::fs;

use crate::sandbox::*;

/// Lines 10 and 1050. The second label starts with the byte that also ends a file.
fn tba() -> Vec<u8> {
    let long_remark = [b"\x24\x04REM ", &[b'X'; 130][..], b"\r"].concat();
    [b"\x0a\x00PRINT 1\r\x1a\x04PRINT 2\r", &long_remark[..], b"\x1a\0\0left\rover"].concat()
}

const HEX: &[u8] = b"\x1f\r\n:000APRINT 1\r\n:FFFEP.2\r\n@\r\n\x1a\0";

fn with(name: &str, bytes: &[u8]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.write(name, bytes);
    sandbox
}

#[test]
fn a_saved_file_runs_and_is_checked_and_is_never_formatted() {
    let (narrow, wide) = ("     1\n     2\n", "          1\n          2\n");
    for (name, bytes, printed) in [("a.TBA", &tba()[..], narrow), ("a.bas", HEX, wide)] {
        let sandbox = with(name, bytes);
        let Finished { stdout, stderr, .. } = sandbox.run(TINYBASIC, &[name], "");
        assert_eq!((&*stdout, &*stderr), (printed, ""));
        assert_eq!(sandbox.run(TINYBASIC, &["check", name], "").status, 0);
        for (command, arguments) in [(TBFMT, &[name][..]), (TINYBASIC, &["--dialect=toy", name])] {
            let refused = sandbox.run(command, arguments, "");
            assert!(refused.status == 2 && refused.stderr.contains("saved by"), "{refused:?}");
        }
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), bytes);
    }
}

#[test]
fn a_broken_file_gets_its_cause() {
    let oversize = [b":000A", &vec![b'A'; 5 << 20][..]].concat();
    for (name, bytes, status, cause) in [
        ("a.tba", &b"\x0a\x00END\r\x14\x00PRI"[..], 0, "may be cut short"),
        ("a.tba", b"\x0a\x00END\r\x00\x00END\r\x1a", 2, "at byte 6 has no valid line number"),
        ("a.tba", b"\x0a\x00E\0D\r\x1a", 2, "holds a control character"),
        ("a.tba", b"", 2, "no saved program"),
        ("a.tbi", b":000ASTOP\r\n", 0, "may be cut short"),
        ("a.tbi", b":000ASTOP\r\n:00G0STOP\r\n@", 2, "at byte 11 has no valid line number"),
        ("a.tbi", &oversize, 2, "too large"),
    ] {
        for arguments in [&[name][..], &["check", name]] {
            let finished = with(name, bytes).run(TINYBASIC, arguments, "");
            assert!(finished.status == status && finished.stderr.contains(cause), "{finished:?}");
        }
    }
}

#[test]
fn a_listing_named_tba_is_still_text() {
    assert_eq!(with("a.tba", b"10 PRINT 1\r\n\x1a").run(TINYBASIC, &["a.tba"], "").stdout, "1\n");
}

#[test]
fn the_68000_saves_over_its_own_tape_and_over_nothing_else() {
    let save = |sandbox: &Sandbox, name| {
        sandbox.run(TINYBASIC, &["--dialect=m68k", "--tape", name], "300 stop\nSAVE\n")
    };
    let sandbox = with("a.tbi", HEX);
    save(&sandbox, "a.tbi");
    assert_eq!(sandbox.read("a.tbi"), "\r\n:012CSTOP\r\n@\r\n\x1a");

    for (name, bytes) in [("a.txt", &b" 10 @(1)=2\r\n"[..]), ("a.cas", b"\0\xa5\x42")] {
        let sandbox = with(name, bytes);
        assert!(save(&sandbox, name).stderr.contains("which SAVE would erase"));
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), bytes);
    }
}

#[test]
fn tasty_keeps_its_programs_in_the_store() {
    let sandbox = Sandbox::with(&[]);
    let prompt = |typed| sandbox.run(TINYBASIC, &["--dialect=tasty", "--store=kept"], typed).stdout;
    prompt("10 print \"hi\"\nsave \"game\"\n");
    assert_eq!(sandbox.read("kept/GAME.bas"), "10 PRINT \"HI\"\n");
    assert!(prompt("LOAD \"GAME\"\nRUN\n").contains("HI\n"));
}

#[test]
fn a_tba_file_may_be_padded_with_nuls_or_have_printable_labels() {
    for bytes in [
        [&b"\x0a\x00PRINT 1\r"[..], &[0; 3]].concat(),
        [&b"\x0a\x00PRINT 1\r\x1a"[..], &[0; 500]].concat(),
        b"0'PRINT 1\r:'END\r\x1a".into(),
        b"(#PRINT 1\r2#END\r\x1a\x1a".into(),
    ] {
        let Finished { stdout, stderr, .. } = with("a.tba", &bytes).run(TINYBASIC, &["a.tba"], "");
        assert_eq!((&*stdout, &*stderr), ("     1\n", ""), "{bytes:?}");
    }
    for text in ["10 PRINT 1\r20 END\r", "10 PRINT 1\r20 END\r\x1a\0", "PRINT 1\r"] {
        assert_eq!(with("a.tba", text.as_bytes()).run(TINYBASIC, &["a.tba"], "").stdout, "1\n");
    }
}

#[test]
fn the_68000_loads_and_saves_a_comment_as_it_was() {
    let saved = "\r\n:000AREM Small print\r\n:0014A=1:REM it's so\r\n@\r\n\x1a";
    let sandbox = with("a.tbi", saved.as_bytes());
    let typed = "LOAD\nSAVE\n30 rem typed\nLIST\n";
    let listed = sandbox.run(TINYBASIC, &["--dialect=m68k", "--tape=a.tbi"], typed).stdout;
    assert!(listed.contains("10 REM Small print\n   20 A=1:REM it's so\n   30 REM TYPED\n"));
    assert_eq!(sandbox.read("a.tbi"), saved);
}
