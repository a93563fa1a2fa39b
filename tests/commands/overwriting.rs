//! No command loses a file that it did not write, or another process's change.

use std::{fs, io::Write};

use tinybasic_core::{FlashStorage, tape};

use crate::sandbox::*;

#[test]
fn a_file_in_another_form_is_never_replaced() {
    let flash = FlashStorage::default();
    let others: [&[u8]; 7] = [
        b"Buy milk\n",
        b"#!/usr/bin/env tinybasic\n10 PRINT 1\n",
        b"@echo off\r\n",
        b":2024 was a good year\nand so was the next\n",
        "\u{7b14}\u{8bb0}:2024\n".as_bytes(),
        b"int main(void) { return 0; }\n",
        flash.image(),
    ];
    for (victim, arguments, typed) in [
        ("out", &["--dialect=m68k", "--tape=out"][..], "10 STOP\nSAVE\n"),
        ("out", &["--tape=out"], "10 END\nCSAVE\n"),
        ("out", &["--screen=out", "a.bas"], ""),
        ("a.bas.c", &["-Oc", "a.bas"], ""),
        ("a.bas.lst", &["-Olst", "a.bas"], ""),
        (&*format!("a{}", std::env::consts::EXE_SUFFIX), &["-Oexe", "a.bas"], ""),
    ] {
        for bytes in others {
            let sandbox = Sandbox::with(&[("a.bas", "10 END\n")]);
            sandbox.write(victim, bytes);
            let mut command = sandbox.command(TINYBASIC, arguments);
            let finished = finish(command.env("TBEXE", "cp $(SOURCE) $(TARGET)"), typed);
            assert!(fs::read(sandbox.path(victim)).unwrap() == bytes, "{arguments:?}");
            assert!(
                finished.stderr.contains(victim) || finished.stderr.contains("no Level I tape")
            );
        }
    }
}

#[test]
fn an_empty_file_and_an_earlier_output_are_replaced() {
    for (output, arguments, typed) in [
        ("out", &["--dialect=m68k", "--tape=out"][..], "SAVE\n10 STOP\nSAVE\n"),
        ("out", &["--screen=out", "a.bas"], ""),
        ("a.bas.c", &["-Oc", "a.bas"], ""),
        ("a.bas.lst", &["-Olst", "a.bas"], ""),
    ] {
        let sandbox = Sandbox::with(&[("a.bas", "10 PRINT 1\n20 END\n"), (output, "")]);
        for _ in 0..2 {
            assert_eq!(sandbox.run(TINYBASIC, arguments, typed).stderr, "", "{arguments:?}");
            assert_ne!(sandbox.read(output), "");
        }
    }
}

#[test]
fn save_spares_a_file_that_only_has_the_right_name_or_size() {
    let (sandbox, mut rom) = (Sandbox::with(&[]), vec![0xff; FlashStorage::BYTES]);
    rom[100] = 1;
    sandbox.write("rom.bin", &rom);
    let refused = sandbox.run(TINYBASIC, &["--flash=rom.bin"], "10 END\nSAVE A\n");
    assert!(refused.stderr.contains("no flash image"), "{refused:?}");
    assert!(fs::read(sandbox.path("rom.bin")).unwrap() == rom);

    sandbox.write("A.bas", b"\xff\x0b\x12");
    let refused = sandbox.run(TINYBASIC, &["--dialect=tasty", "--store=."], "10 END\nSAVE \"A\"\n");
    assert!(refused.stderr.contains("not a plain listing"), "{refused:?}");
    assert_eq!(fs::read(sandbox.path("A.bas")).unwrap(), b"\xff\x0b\x12");
}

/// Starts four prompts together, and types `lines(index)` at each.
fn at_once(sandbox: &Sandbox, argument: &str, lines: impl Fn(usize) -> String) {
    let spawn = |_| sandbox.command(TINYBASIC, &[argument]).spawn().unwrap();
    let mut prompts: Vec<_> = (0..4).map(spawn).collect();
    for (index, prompt) in prompts.iter_mut().enumerate() {
        prompt.stdin.take().unwrap().write_all(lines(index).as_bytes()).unwrap();
    }
    for prompt in prompts {
        assert_eq!(String::from_utf8_lossy(&prompt.wait_with_output().unwrap().stderr), "");
    }
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn prompts_that_save_at_once_lose_no_program() {
    let sandbox = Sandbox::with(&[]);
    at_once(&sandbox, "--flash=chip", |prompt| {
        (0..10).map(|it| format!("10 END\nSAVE P{prompt}{it}\n")).collect()
    });
    assert_eq!(sandbox.run(TINYBASIC, &["--flash=chip"], "DIR\n").stdout.lines().count(), 41);

    let sandbox = Sandbox::with(&[]);
    at_once(&sandbox, "--tape=a.cas", |_| "10 END\nCSAVE\n".repeat(10));
    let programs = tape::read_programs(&fs::read(sandbox.path("a.cas")).unwrap());
    assert_eq!(programs, vec![Ok("10 END\n".into()); 40]);
}

#[test]
fn delete_spares_a_read_only_program() {
    let sandbox = Sandbox::with(&[("A.bas", "10 END\n")]);
    let mut permissions = sandbox.path("A.bas").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("A.bas"), permissions).unwrap();
    let refused = sandbox.run(TINYBASIC, &["--store=."], "DELETE A\nY\n");
    assert!(refused.stderr.contains("read-only") && sandbox.path("A.bas").exists(), "{refused:?}");
}

#[cfg(unix)]
#[test]
fn a_link_to_a_missing_file_is_followed() {
    for (link, arguments, typed) in [
        ("in/out", &["--flash=in/out"][..], ""),
        ("in/out", &["--tape=in/out"], "CSAVE\n"),
        ("in/out", &["--screen=in/out", "in/a.bas"], ""),
        ("in/a.bas.c", &["-Oc", "in/a.bas"], ""),
        ("in/B.bas", &["--dialect=tasty", "--store=in"], "10 END\nSAVE \"B\"\n"),
        ("in/B.bas", &["--store=in"], "10 END\nSAVE B\nY\n"),
    ] {
        let sandbox = Sandbox::with(&[("in/a.bas", "10 END\n")]);
        std::os::unix::fs::symlink("../middle", sandbox.path(link)).unwrap();
        std::os::unix::fs::symlink("real", sandbox.path("middle")).unwrap();
        assert_eq!(sandbox.run(TINYBASIC, arguments, typed).stderr, "", "{arguments:?}");
        assert!(sandbox.path(link).is_symlink() && sandbox.path("real").is_file(), "{arguments:?}");
    }
}

#[cfg(unix)]
#[test]
fn sigterm_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    for _ in 0..10 {
        let sandbox = Sandbox::with(&[("a.bas", "10 PRINT#1:GOTO 10")]);
        let mut run = sandbox.command(TINYBASIC, &["--tape=a.cas", "a.bas"]).spawn().unwrap();
        while !sandbox.path("a.cas").exists() && run.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        kill_process(Pid::from_child(&run), Signal::TERM).unwrap();
        assert_eq!(run.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
        assert_eq!(sandbox.path("").read_dir().unwrap().count(), 2);
    }
}

#[test]
fn what_only_resembles_a_commands_own_form_is_spared() {
    let sixteen_lines: String = (1..=16).map(|it| format!("{it}0 PRINT {it}\n")).collect();
    let executable = format!("a{}", std::env::consts::EXE_SUFFIX);
    for (victim, text, arguments, typed) in [
        ("N.bas", "my notes\n", &["--dialect=tasty", "--store=."][..], "10 END\nSAVE \"N\"\n"),
        ("out", &sixteen_lines, &["--screen=out", "a.bas"], ""),
        (
            "out",
            ":000ASTOP\r\n@\r\n:0014STOP\r\n@\r\n",
            &["--dialect=m68k", "--tape=out"],
            "SAVE\n",
        ),
        (&executable, "\x7fELF\0another program", &["-Oexe", "a.bas"], ""),
    ] {
        let sandbox = Sandbox::with(&[("a.bas", "10 END\n"), (victim, text)]);
        let finished = sandbox.run(TINYBASIC, arguments, typed);
        assert!(sandbox.read(victim) == text && finished.stderr.contains(victim), "{finished:?}");
    }
}

#[test]
fn of_prompts_that_take_one_name_at_once_only_one_is_not_told() {
    for argument in ["--store=store", "--flash=chip"] {
        let sandbox = Sandbox::with(&[]);
        let save = || sandbox.run(TINYBASIC, &[argument], "10 END\nSAVE R\nN\n");
        let untold = std::thread::scope(|scope| {
            let all: Vec<_> = (0..8).map(|_| scope.spawn(save)).collect();
            let finished = all.into_iter().map(|it| it.join().unwrap());
            finished
                .filter(|it| !it.stdout.contains("OVERWRITE") && !it.stderr.contains("SAVE again"))
                .count()
        });
        assert_eq!(untold, 1, "{argument}");
    }
}
