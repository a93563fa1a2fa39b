//! What only Windows needs.

use std::{fs::File, os::windows::fs::OpenOptionsExt};

use serde_json::json;

use crate::sandbox::*;

#[test]
fn wildcards_are_expanded() {
    let sandbox =
        Sandbox::with(&[("a.bas", "10;1\n"), ("B.BAS", "10;2\n"), ("[x]/c.bas", "10;3\n")]);
    let listed = sandbox.run(TBFMT, &["--check", "*.bas", r"[x]\?.bas"], "").stdout;
    assert_eq!(listed.replace("would reformat ", ""), "B.BAS\na.bas\n[x]\\c.bas\n");
    assert_eq!(sandbox.run(TINYBASIC, &["check", "*.bas"], "").status, 0);
    let none = sandbox.run(TINYBASIC, &["check", "*.tb"], "");
    assert!(none.status == 2 && none.stderr.contains("no file matches *.tb"), "{none:?}");
}

#[test]
fn the_compiler_gets_each_name_as_one_argument() {
    let name = "-a & echo %PATH% ^ !x! $(SOURCE) 'é";
    let sandbox = Sandbox::with(&[(&format!("{name}.bas"), "END")]);
    let compile = |template: &str| {
        let mut command = sandbox.command(TINYBASIC, &["-Oexe", "--", &format!("{name}.bas")]);
        finish(command.env("TBEXE", template), "")
    };
    assert!(compile("cc $(SOURCE) && strip").stderr.contains("no shell"));
    // In place of a compiler, `--screen` writes a file of the name that it is given.
    sandbox.write("draw.bas", "10 CLS");
    assert_eq!(compile(&format!("\"{TINYBASIC}\" draw.bas --screen \"$(TARGET)\"")).status, 0);
    assert!(sandbox.path(&format!("{name}.exe")).is_file());
}

#[test]
fn no_output_replaces_a_program_by_another_spelling() {
    let sandbox = Sandbox::with(&[("game", "10 CLS"), ("b.bas", "10 END")]);
    for screen in ["GAME", "b.bas.", "new.bas "] {
        assert_eq!(sandbox.run(TINYBASIC, &["--screen", screen, "game"], "").status, 2, "{screen}");
    }
}

#[test]
fn a_file_that_is_open_elsewhere_is_written_or_left_whole() {
    const SHARES_READING: u32 = 1;
    const SHARES_WRITING: u32 = 2;
    for (sharing, status, text) in
        [(SHARES_READING | SHARES_WRITING, 0, "0010 PRINT 1\n"), (SHARES_READING, 2, "10;1\n")]
    {
        let sandbox = Sandbox::with(&[("a.bas", "10;1\n")]);
        let _open =
            File::options().read(true).share_mode(sharing).open(sandbox.path("a.bas")).unwrap();
        let finished = sandbox.run(TBFMT, &["a.bas"], "");
        assert_eq!((finished.status, &*sandbox.read("a.bas")), (status, text), "{finished:?}");
        assert_eq!(finished.stderr.contains("another program has it open"), status == 2);
        assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
    }
}

#[test]
fn settings_ignore_case_and_are_named_by_a_plain_path() {
    let sandbox = Sandbox::with(&[
        ("tinybasic.toml", "[files]\n'old/*.bas' = 'tbx'"),
        ("Old/A.BAS", "10 PRINT 1"),
    ]);
    assert!(sandbox.run(TINYBASIC, &["check", "Old"], "").stdout.contains("tbx"));
    sandbox.write("tinybasic.toml", "what");
    let stderr = sandbox.run(TINYBASIC, &["check", "Old"], "").stderr;
    assert!(stderr.contains("tinybasic.toml:1") && !stderr.contains(r"\\?\"), "{stderr}");
}

#[test]
fn the_debugger_knows_its_file_by_a_uri_in_another_case() {
    let sandbox = Sandbox::with(&[("a.bas", "10 END\n")]);
    let path = sandbox.path("a.bas");
    let uri = format!(
        "file:///{}",
        with_slashes(&path.to_string_lossy()).to_uppercase().replace(':', "%3A")
    );
    let requests = [
        ("initialize", json!({"pathFormat": "uri"})),
        ("launch", json!({"program": path})),
        ("setBreakpoints", json!({"source": {"path": uri}, "breakpoints": [{"line": 1}]})),
    ];
    let framed = requests.map(|(command, arguments)| {
        let body = json!({"seq": 1, "type": "request", "command": command, "arguments": arguments})
            .to_string();
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    });
    let replies = sandbox.run(TINYBASIC, &["--dap"], &framed.concat()).stdout;
    assert!(replies.contains("\"verified\":true"), "{replies}");
}
