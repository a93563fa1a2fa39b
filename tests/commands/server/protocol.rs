use serde_json::{Value, json};

use super::{
    at, brief,
    client::{Client, range},
    codes, editing,
};
use crate::sandbox::{SERVER, Sandbox};

#[test]
fn positions_count_in_the_agreed_unit() {
    for (offered, agreed, expected) in [
        (json!(null), "utf-16", "1:15-1:16"),
        (json!(["utf-8", "utf-16"]), "utf-8", "1:18-1:19"),
        (json!(["other", "utf-32"]), "utf-32", "1:14-1:15"),
    ] {
        let (mut client, offer) =
            Client::start(SERVER, json!({"general": {"positionEncodings": offered}}), Value::Null);
        assert_eq!(offer["positionEncoding"], agreed);
        assert_eq!(brief(&client.open("5 REM\r10 PRINT \"\u{e9}\u{1f600}\";Q\r\n")[0]), expected);
    }
}

#[test]
fn positions_out_of_range_are_clamped() {
    let mut client = editing("toy", "10 GOTO 2\r\n");
    client.edit(range((0, 99), (0, 999)), "0");
    client.edit(range((70, 5), (60, 0)), "20 END");
    assert_eq!(client.diagnostics(), [Value::Null; 0]);
    assert_eq!(brief(&client.ask("definition", at(0, 500))), "1:0-1:2");
    assert_eq!(client.ask("definition", at(u32::MAX, u32::MAX)), Value::Null);
}

#[test]
fn a_burst_of_edits_keeps_its_order() {
    let mut client = editing("toy", "1 PRINT \"\";Q\n");
    for count in 0..300 {
        let end = (0, 9 + 2 * count);
        client.edit(range(end, end), "\u{1f600}");
    }
    let diagnostics = client.diagnostics();
    assert_eq!(
        brief(diagnostics.iter().find(|it| it["code"] == "unset-variable").unwrap()),
        "0:611-0:612"
    );
}

#[test]
fn a_malformed_message_costs_only_itself() {
    let mut client = editing("toy", "10 GOTO 10\n");
    let bodies: [(&[u8], i32); 4] =
        [(b"{oops", -32700), (b"\xff\xfe", -32700), (b"[1]", -32600), (b"{\"id\":7}", -32600)];
    for (body, code) in bodies {
        client.send_body(body);
        assert_eq!(client.wait_for(|it| it.get("error").is_some())["error"]["code"], code);
    }
    for frame in [
        "Content-Length: many\r\n\r\n{}",
        "Content-Type: x\r\n\r\n{}",
        "Content-Length: 99999999999\r\n\r\n",
    ] {
        client.send_bytes(frame.as_bytes());
        assert_eq!(client.wait_for(|it| it.get("error").is_some())["error"]["code"], -32700);
        assert_eq!(brief(&client.ask("definition", at(0, 8))), "0:0-0:2");
    }
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);

    let change = r#"{"textDocument":{"uri":"untitled:one","version":1},"contentChanges":[{"text":"10 PRINT \"\ud800\";Q"}]}"#;
    client.send_body(
        format!(r#"{{"jsonrpc":"2.0","method":"textDocument/didChange","params":{change}}}"#)
            .as_bytes(),
    );
    assert_eq!(brief(client.diagnostics().last().unwrap()), "0:13-0:14");
}

#[test]
fn exit_ends_the_process_with_stdin_still_open() {
    for (shutdown, status) in [(Some(Value::Null), 0), (Some(json!({})), 0), (None, 1)] {
        let mut client = editing("toy", "");
        shutdown.iter().for_each(|params| {
            client.send(json!({"id": "last", "method": "shutdown", "params": params}))
        });
        client.send(json!({"method": "exit"}));
        if shutdown.is_some() {
            assert_eq!(client.wait_for(|it| it["id"] == "last").get("result"), Some(&Value::Null));
        }
        let _open = client.server.stdin.take();
        assert_eq!(client.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn settings_apply_without_a_restart() {
    let sandbox = Sandbox::with(&[]);
    let workspace =
        json!({"configuration": true, "didChangeWatchedFiles": {"dynamicRegistration": true}});
    let (mut client, _) = Client::start(SERVER, json!({"workspace": workspace}), Value::Null);
    let answer_configuration = |client: &mut Client, section: Value| {
        let request = client.wait_for(|it| it["method"] == "workspace/configuration");
        client.send(json!({"id": request["id"], "result": [section]}));
    };
    client.wait_for(|it| it["method"] == "client/registerCapability");
    answer_configuration(&mut client, Value::Null);
    client.uri = format!("file://{}", sandbox.path("a.bas").display());
    assert_eq!(codes(&client.open("10 PRINT 1\n")), [""; 0]);

    sandbox.write("tinybasic.toml", "dialect = 'pittman'");
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(codes(&client.diagnostics()), ["missing-end"]);

    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"tinybasic": {"dialect": "tbx"}}}),
    );
    assert_eq!(codes(&client.diagnostics()), ["syntax-error"]);

    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    answer_configuration(&mut client, json!({"dialect": "auto"}));
    assert_eq!(codes(&client.diagnostics()), ["missing-end"]);
    let dialect = client.request("tinybasic/dialect", json!({"uri": client.uri}));
    assert_eq!(dialect["result"], json!({"dialect": "pittman", "source": "file", "rivals": []}));

    sandbox.write("tinybasic.toml", "dialekt = 1");
    client.edit(range((0, 0), (0, 0)), " ");
    let warning = client.wait_for(|it| it["method"] == "window/showMessage");
    assert!(warning["params"]["message"].as_str().unwrap().contains("unknown field `dialekt`"));
}

#[test]
fn a_plain_client_gets_plain_answers() {
    let (mut client, offer) = Client::start(SERVER, json!({}), Value::Null);
    assert_eq!(
        (&offer["renameProvider"], offer.get("semanticTokensProvider")),
        (&json!(true), None)
    );
    client.open("1 GOSUB 2\n2 RETURN\n");
    assert_eq!(client.ask("hover", at(0, 3))["contents"]["kind"], "plaintext");
    assert_eq!(client.ask("documentSymbol", json!({}))[0]["location"]["uri"], "untitled:one");

    let command = client
        .ask("codeAction", json!({"range": range((0, 0), (0, 0)), "context": {"diagnostics": []}}))
        [0]
    .take();
    let edit = client.request("workspace/executeCommand", command);
    assert_eq!(
        brief(&edit["result"]["changes"]["untitled:one"]),
        "0:0-0:1=10 0:8-0:9=20 1:0-1:1=20"
    );
}

#[test]
fn a_text_past_the_limits_gets_one_diagnostic_and_closing_clears_it() {
    let mut client = editing("toy", "");
    assert_eq!(codes(&client.open(&"10 END\n".repeat(700_000))), ["program-too-large"]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri}}));
    client.wait_for(|it| it["params"]["diagnostics"] == json!([]));
}

#[test]
fn edits_name_their_version_where_the_client_can_check_it() {
    let (mut client, _) = Client::start(
        SERVER,
        json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}),
        Value::Null,
    );
    client.open("1 END\n");
    let edit =
        client.ask("rename", json!({"position": {"line": 0, "character": 0}, "newName": "2"}));
    let change = &edit["documentChanges"][0];
    assert_eq!(
        (&change["textDocument"]["version"], brief(&change["edits"])),
        (&json!(1), "0:0-0:1=2".into())
    );
}

#[test]
fn unknown_values_are_ignored_and_listed_kinds_are_kept_to() {
    let capabilities = json!({
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "new"}},
        "textDocument": {
            "hover": {"contentFormat": ["asciidoc", "plaintext", "markdown"]},
            "foldingRange": {"foldingRangeKind": {"valueSet": ["custom"]}},
            "completion": {"completionItemKind": {"valueSet": [3, 99]}},
            "documentSymbol": {"symbolKind": {"valueSet": [6]}},
        },
    });
    let initialize = json!({"trace": "compact", "rootUri": "", "capabilities": capabilities});
    let (mut client, _) = Client::start_with(SERVER, &["--clientProcessId=123"], initialize);
    client.open("1 IF A=1 THEN 2\n2 GOSUB 3\n3 REM A\n4 REM B\n");
    assert_eq!(client.ask("hover", at(0, 3))["contents"]["kind"], "plaintext");
    let items = client.ask("completion", at(0, 9))["items"].take();
    let kinds: Vec<_> = items.as_array().unwrap().iter().map(|it| it["kind"].as_u64()).collect();
    assert_eq!(kinds, [Some(3), Some(3), Some(3), None]);
    assert_eq!(client.ask("foldingRange", json!({}))[1], json!({"startLine": 2, "endLine": 3}));
    assert_eq!(client.ask("documentSymbol", json!({}))[0]["kind"], 6);
}

#[test]
fn the_latest_configuration_holds_even_if_it_has_no_dialect() {
    for (options, fallback) in [(Value::Null, "toy"), (json!({"dialect": "walker"}), "walker")] {
        let (mut client, _) =
            Client::start(SERVER, json!({"workspace": {"configuration": true}}), options);
        client.open("10 END\n");
        let mut pulls = Vec::new();
        for _ in 0..3 {
            pulls.push(client.wait_for(|it| it["method"] == "workspace/configuration"));
            client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
        }
        let tbx = json!({"dialect": "tbx"});
        for (pull, section, expected) in
            [(0, &tbx, "tbx"), (2, &json!({}), fallback), (1, &tbx, fallback)]
        {
            client.send(json!({"id": pulls[pull]["id"], "result": [section]}));
            let in_use = client.request("tinybasic/dialect", json!({"uri": client.uri}));
            assert_eq!(in_use["result"]["dialect"], expected);
        }
    }
}

#[test]
fn broken_settings_are_told_once_each_time_that_they_break() {
    let sandbox = Sandbox::with(&[]);
    let (mut client, _) = Client::start(SERVER, json!({}), Value::Null);
    for name in ["a.bas", "b.bas"] {
        client.uri = format!("file://{}", sandbox.path(name).display());
        client.open("10 END\n");
    }
    for (settings, warnings) in [("x", 1), ("x", 1), ("", 1), ("x", 2)] {
        sandbox.write("tinybasic.toml", settings);
        client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
        client.ask("hover", at(0, 0));
        let shown = client.unclaimed.iter().filter(|it| it["method"] == "window/showMessage");
        assert_eq!(shown.count(), warnings);
    }
}

#[test]
fn a_file_is_known_however_its_uri_is_spelt() {
    let folder = crate::sandbox::Sandbox::with(&[("tinybasic.toml", "dialect = 'tbx'")]);
    let path = crate::sandbox::with_slashes(&folder.path("a.bas").to_string_lossy());
    let (mut client, _) = Client::start(SERVER, json!({}), json!({}));
    // VS Code encodes a drive's colon, and writes the drive in lower case.
    let path = path.trim_start_matches('/');
    client.uri = format!("file:///{}{}", path[..1].to_lowercase(), path[1..].replace(':', "%3A"));
    assert!(client.open("10 PRINT 1")[0]["message"].as_str().unwrap().contains("tbx"));
    client.uri = format!(
        "file:///{}",
        path.replace("a.bas", if cfg!(windows) { "A.BAS" } else { "%61.bas" })
    );
    assert!(client.ask("foldingRange", json!({})).is_array());
}
