//! Files as people save them.

use crate::sandbox::*;

const UNTIDY: &str = "10 print \"caf\u{e9}\"\n20 END\n";
const TIDY: &str = "0010 PRINT \"caf\u{e9}\"\n0020 END\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

type Form = (&'static str, fn(&str) -> Vec<u8>);

/// Forms that `tbfmt` writes back as it found them.
const KEPT: &[Form] = &[
    ("byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16 with no mark", |text| utf16(text, u16::to_le_bytes)),
    ("Windows-1252", |text| text.chars().map(|it| it as u8).collect()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("mixed line ends", |text| text.replacen('\n', "\r\n", 1).into()),
    ("no final line end", |text| text.trim_end().into()),
    ("Ctrl-Z", |text| format!("{text}\u{1a}").into()),
    ("Ctrl-Z on the last line", |text| format!("{}\u{1a}", text.trim_end()).into()),
    ("blank lines", |text| text.replace('\n', "\n\n").into()),
    ("#!", |text| format!("#!/usr/bin/env tinybasic\n{text}").into()),
    ("closing RUN", |text| format!("{text}RUN\n").into()),
];

const TIDIED: &[Form] = &[
    ("final NUL", |text| format!("{text}\0").into()),
    ("NULs after each line end", |text| text.replace('\n', "\n\0\0\0").into()),
    ("a leader of NULs", |text| format!("\0\0\0{text}").into()),
    ("tabs", |text| text.replace(' ', "\t").into()),
    ("no-break spaces", |text| text.replace(' ', "\u{a0}").into()),
    ("trailing blanks", |text| text.replace('\n', "  \n").into()),
];

#[test]
fn every_form_runs_checks_and_loads_as_the_clean_file() {
    let sandbox = Sandbox::with(&[]);
    for (name, form) in KEPT.iter().chain(TIDIED) {
        for dialect in ["toy", "walker", "pittman", "tbx", "allison"] {
            let text = UNTIDY.replace("print", if dialect == "tbx" { "pr" } else { "print" });
            sandbox.write("A.bas", form(&text));
            let finished = sandbox.run(TINYBASIC, &["--dialect", dialect, "A.bas"], "");
            assert_eq!(
                finished.shown(),
                "status 0\n--- stdout\ncaf\u{e9}\n--- stderr\n",
                "{name}, {dialect}"
            );
        }
        assert_eq!(
            sandbox.run(TINYBASIC, &["check", "--dialect=allison", "A.bas"], "").status,
            0,
            "{name}"
        );
        assert_eq!(
            sandbox.run(TINYBASIC, &["--store", "."], "LOAD A\nLIST\n").stdout,
            format!("*READY\n*{TIDY}*"),
            "{name}"
        );
    }
}

#[test]
fn tbfmt_writes_back_the_form_that_came_in() {
    let sandbox = Sandbox::with(&[]);
    let kept = KEPT.iter().map(|(name, form)| (name, form(UNTIDY), form(TIDY)));
    for (name, before, after) in
        kept.chain(TIDIED.iter().map(|(name, form)| (name, form(UNTIDY), TIDY.into())))
    {
        sandbox.write("a.bas", before);
        assert_eq!(sandbox.run(TBFMT, &["a.bas"], "").status, 0, "{name}");
        assert_eq!(std::fs::read(sandbox.path("a.bas")).unwrap(), after, "{name}");
    }
}

#[test]
fn what_cannot_be_read_is_named_with_its_place() {
    let huge = vec![b' '; (4 << 20) + 1];
    let cases: [(&[u8], &str); 6] = [
        (
            b"\xff\x0b\x12\x0a\x00\x91",
            "binary or tokenised file, not text (code 0xff at line 1, column 1)",
        ),
        (b"10 END\n20 \x00", "(code 0x00 at line 2, column 4)"),
        (b"\xef\xbb\xbf10 END\r\n\xe9", "marked as UTF-8, but is not at line 2, column 1"),
        (b"\xff\xfe1\x00\x00\xd8", "UTF-16 but is damaged"),
        (b"0010 PRINT \x93HI\x94", "\u{201c} is a curly quote"),
        (&huge, "the limit is 4 MiB"),
    ];
    let sandbox = Sandbox::with(&[]);
    for (bytes, message) in cases {
        sandbox.write("a.bas", bytes);
        for (program, arguments) in
            [(TINYBASIC, &["a.bas"][..]), (TINYBASIC, &["check", "a.bas"]), (TBFMT, &["a.bas"])]
        {
            let finished = sandbox.run(program, arguments, "");
            assert!(
                finished.status != 0 && finished.shown().contains(message),
                "{message}: {finished:?}"
            );
        }
        assert_eq!(std::fs::read(sandbox.path("a.bas")).unwrap(), bytes);
    }
}
