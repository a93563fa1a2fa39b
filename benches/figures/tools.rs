//! The formatter and the language server, as whole commands.

use serde_json::{Value, json};

use crate::{
    client::{Client, range},
    measure::{memory, output, seconds, untidy_program},
};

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
        let time = median(11, || {
            std::fs::write(&file, &text).unwrap();
            seconds(|| output(&[env!("CARGO_BIN_EXE_tbfmt"), file.to_str().unwrap()], ""))
        });
        let dialect = if is_pittman { "pittman" } else { "toy" };
        println!(
            "  {dialect:7} {lines:5} lines {time:6.1} ms, {:.2} us a line",
            time * 1e3 / lines as f64
        );
    }
}

pub(crate) fn server() {
    for is_pittman in [false, true] {
        let (mut client, _) = Client::start(json!({}), Value::Null);
        let text = untidy_program(9999, is_pittman);
        let open = median(9, || seconds(|| client.open(&text)));
        let mut is_typed = false;
        let keystroke = median(201, || {
            is_typed = !is_typed;
            let (end, text) = if is_typed { (6, "?") } else { (7, "") };
            seconds(|| {
                client.edit(range((5000, 6), (5000, end)), text);
                client.diagnostics()
            })
        });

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
