//! The formatter and the language server, as whole commands.

use serde_json::{Value, json};
use tinybasic_testing::lsp_client::{Client, range};

use crate::measure::{memory, output, seconds, switching_program, untidy_program};

const SERVER: &str = env!("CARGO_BIN_EXE_tinybasic-lsp");

fn median(runs: usize, mut time: impl FnMut() -> f64) -> f64 {
    let mut times: Vec<_> = (0..runs).map(|_| time() * 1e3).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

pub(crate) fn formatter() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("program.bas");
    for (lines, is_pittman) in
        [(9999, false), (1000, true), (3000, true), (9999, true), (30_000, true)]
    {
        let text = untidy_program(lines, is_pittman);
        let dialect = if is_pittman { "pittman" } else { "toy" };
        let time = |flags: &[&str]| {
            std::fs::write(&file, &text).unwrap();
            let command = [&[env!("CARGO_BIN_EXE_tbfmt"), file.to_str().unwrap()], flags].concat();
            seconds(|| output(&command, "")) * 1e3
        };
        // The two kinds of run alternate, so that a change in the machine's load affects both.
        let least = |best: [f64; 2], _| {
            [best[0].min(time(&[])), best[1].min(time(&["--dialect", dialect]))]
        };
        let [guessed, named] = (0..21).fold([f64::MAX; 2], least);
        println!(
            "  {dialect:7} {lines:5} lines {guessed:6.1} ms, {named:6.1} ms if named, ratio {:.2}",
            guessed / named
        );
    }
}

/// Types a character and takes it out again, and waits for the diagnostics each time.
fn keystroke(client: &mut Client, (line, column): (u32, u32), key: &str) -> f64 {
    let mut is_typed = false;
    median(201, || {
        is_typed = !is_typed;
        let (end, text) = if is_typed { (column, key) } else { (column + 1, "") };
        seconds(|| {
            client.edit(range((line, column), (line, end)), text);
            client.diagnostics()
        })
    })
}

pub(crate) fn computed_jumps() {
    for lines in [1000, 3000, 9999, 30_000] {
        let (mut client, _) = Client::start(SERVER, json!({}), json!({"dialect": "pittman"}));
        client.open(&switching_program(lines));
        // Each key leaves the program whole. Line 504 is a PRINT, and line 501 `LET K=H+1`.
        let in_string = keystroke(&mut client, (503, 12), "X");
        let in_value = keystroke(&mut client, (500, 12), "1");
        println!(
            "  {lines:5} lines: keystroke {in_string:.1} ms in a string, {in_value:.1} ms in a value"
        );
    }
}

pub(crate) fn server() {
    for is_pittman in [false, true] {
        let (mut client, _) = Client::start(SERVER, json!({}), Value::Null);
        let text = untidy_program(9999, is_pittman);
        let open = median(9, || seconds(|| client.open(&text)));
        let keystroke = keystroke(&mut client, (5000, 6), "?");

        // Toy's 9,999 lines fill every number, so there is nothing to renumber them to.
        let text = untidy_program(9998, is_pittman);
        client.open(&text);
        let command = json!({"command": "tinybasic.renumber", "arguments": [{"uri": client.uri, "start": 2, "step": 1}]});
        let renumber = median(9, || {
            seconds(|| {
                assert!(
                    client.request("workspace/executeCommand", command.clone())["result"]
                        .is_object()
                )
            })
        });
        assert!(client.ask("semanticTokens/full", json!({})).is_object());
        let peak = memory(&client.server.id().to_string(), "VmHWM").unwrap_or(f64::NAN) / 1e6;
        let dialect = if is_pittman { "pittman" } else { "toy" };
        println!(
            "  {dialect:7} open {open:.1} ms, keystroke {keystroke:.1} ms, renumber {renumber:.1} ms, peak memory {peak:.0} MB"
        );
    }
}
