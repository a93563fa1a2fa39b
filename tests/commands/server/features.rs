use expect_test::expect;
use serde_json::{Value, json};

use super::{at, brief, client::range, editing};
use crate::sandbox::SERVER;

const PROGRAM: &str = "1 PRINT \"\u{1f600}\";A\n2 GOSUB 7\n3 GOTO 1\n6 REM ** R\u{c9}SUM\u{c9} ``` **\n7 FOR A=1 TO 2\n8 NEXT A\n9 RETURN\n";

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

fn changes(edit: &Value) -> String {
    brief(&edit["changes"]["untitled:one"])
}

#[test]
fn navigation() {
    let mut client = editing("toy", PROGRAM);
    assert_eq!(brief(&client.ask("definition", at(1, 8))), "4:0-4:1");
    assert_eq!(brief(&client.ask("definition", at(5, 3))), "4:6-4:7");
    assert_eq!(brief(&client.ask("documentHighlight", at(0, 13))), "0:13-0:14 4:6-4:7 5:7-5:8");
    for (declaration, expected) in [(true, "1:8-1:9 4:0-4:1"), (false, "1:8-1:9")] {
        let params = with(at(4, 0), "context", json!({"includeDeclaration": declaration}));
        assert_eq!(brief(&client.ask("references", params)), expected);
    }
}

#[test]
fn rename() {
    let mut client = editing("toy", PROGRAM);
    assert_eq!(client.ask("prepareRename", at(0, 13)), range((0, 13), (0, 14)));
    assert_eq!(
        changes(&client.ask("rename", with(at(0, 13), "newName", "K".into()))),
        "0:13-0:14=K 4:6-4:7=K 5:7-5:8=K"
    );
    assert_eq!(changes(&client.ask("rename", with(at(2, 0), "newName", "5".into()))), "2:0-2:1=5");
    expect!["Cannot rename: line 8: the new numbers reach 70, and collide with this line"]
        .assert_eq(client.ask("rename", with(at(1, 8), "newName", "70".into())).as_str().unwrap());
}

#[test]
fn hover_keeps_program_text_inside_its_fence() {
    let mut client = editing("toy", PROGRAM);
    expect![[r#"
        ````tinybasic
        6 REM ** RÉSUMÉ ``` **
        7 FOR A=1 TO 2
        ````

        1 reference. Line 7 takes 11 bytes of the 3328."#]]
    .assert_eq(client.ask("hover", at(1, 8))["contents"]["value"].as_str().unwrap());
    expect![[r#"
        ```tinybasic
        PRINT item,...
        ```

        Prints strings and numbers. A comma moves to the next multiple of 8 columns. A semicolon prints one blank. Either at the end keeps the line open."#]].assert_eq(client.ask("hover", at(0, 3))["contents"]["value"].as_str().unwrap());
}

#[test]
fn completion_outline_folds_and_colours() {
    let mut client = editing("toy", PROGRAM);
    let targets = client.ask("completion", at(2, 7))["items"].take();
    assert_eq!(
        (&targets[4]["label"], &targets[4]["detail"]),
        (&json!("7"), &json!("FOR A=1 TO 2"))
    );

    let outline = client.ask("documentSymbol", json!({}));
    assert_eq!(
        (&outline[0]["name"], brief(&outline)),
        (&json!("R\u{c9}SUM\u{c9} ```"), "3:0-6:8".into())
    );
    assert_eq!(
        client.ask("foldingRange", json!({})),
        json!([{"startLine": 3, "endLine": 6}, {"startLine": 4, "endLine": 5}])
    );

    let first_line = json!([0, 0, 1, 4, 0, 0, 2, 5, 0, 0, 0, 6, 4, 5, 0, 0, 5, 1, 2, 0]);
    assert_eq!(
        client.ask("semanticTokens/range", json!({"range": range((0, 0), (1, 0))}))["data"],
        first_line
    );
    assert_eq!(client.ask("semanticTokens/full", json!({}))["data"][20], 1);
}

#[test]
fn formatting() {
    let mut client = editing("toy", "10;1\r\n0020 END\r\n30;2\r\n");
    let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
    assert_eq!(
        brief(&client.ask("formatting", options.clone())),
        "0:0-1:0=0010 PRINT 1\r\n 2:0-3:0=0030 PRINT 2\r\n"
    );
    assert_eq!(
        brief(
            &client.ask("rangeFormatting", with(options.clone(), "range", range((0, 1), (2, 0))))
        ),
        "0:0-1:0=0010 PRINT 1\r\n"
    );
    let enter = with(with(at(3, 0), "ch", "\n".into()), "options", options["options"].clone());
    assert_eq!(brief(&client.ask("onTypeFormatting", enter)), "3:0-3:0=40 ");

    client.edit(range((1, 0), (1, 0)), "\r\n\r\n");
    assert_eq!(
        brief(&client.ask("formatting", options.clone())),
        "0:0-5:0=0010 PRINT 1\r\n\r\n0020 END\r\n0030 PRINT 2\r\n"
    );
    client.edit(range((0, 3), (0, 3)), "(");
    assert_eq!(client.ask("formatting", options), Value::Null);
}

fn actions(client: &mut super::Client, range: Value, only: &str) -> Value {
    client
        .ask("codeAction", json!({"range": range, "context": {"diagnostics": [], "only": [only]}}))
}

#[test]
fn quick_fixes() {
    let offered = actions(&mut editing("toy", "10 PRNT 1\n"), range((0, 4), (0, 4)), "quickfix");
    assert_eq!(
        (&offered[0]["title"], changes(&offered[0]["edit"])),
        (&json!("Change to PRINT"), "0:3-0:7=PRINT".into())
    );
}

#[test]
fn renumbering_as_an_action() {
    let offered = actions(
        &mut editing("toy", "10 GOTO 12\n11 END\n12 END\n20 END\n"),
        range((1, 0), (3, 0)),
        "refactor",
    );
    let all = offered
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {} {}\n", it["kind"], it["title"], changes(&it["edit"])));
    expect![[r#"
        "refactor.rewrite" "Renumber the selected lines" 0:8-0:10=16 2:0-2:2=16
        "refactor.rewrite" "Renumber all lines: 10, 20, 30..." 0:8-0:10=30 1:0-1:2=20 2:0-2:2=30 3:0-3:2=40
    "#]].assert_eq(&all.collect::<String>());

    let refused =
        actions(&mut editing("pittman", "1 GOTO A\n"), range((0, 0), (0, 0)), "refactor.rewrite");
    expect!["Cannot renumber: line 1: the target A is computed, so it cannot follow its lines: it could go anywhere; if you know the lines that it reaches, name them, as in --keep 400-430,1000"]
        .assert_eq(refused[0]["disabled"]["reason"].as_str().unwrap());
}

#[test]
fn renumbering_as_a_command() {
    let mut client = editing("toy", "1 GOTO 2\n2 END\n");
    let command = |step| json!({"command": "tinybasic.renumber", "arguments": [{"uri": "untitled:one", "start": 100, "step": step}]});
    client.send(json!({"id": "mine", "method": "workspace/executeCommand", "params": command(5)}));
    let request = client.wait_for(|it| it["method"] == "workspace/applyEdit");
    assert_eq!(changes(&request["params"]["edit"]), "0:0-0:1=100 0:7-0:8=105 1:0-1:1=105");
    // The server goes on serving while it waits for the editor.
    assert_eq!(brief(&client.ask("definition", at(0, 7))), "1:0-1:1");
    client.send(json!({"id": request["id"], "result": {"applied": true}}));
    assert_eq!(client.wait_for(|it| it["id"] == "mine").get("result"), Some(&Value::Null));

    let refused = client.request("workspace/executeCommand", command(0));
    assert_eq!(
        refused["error"]["message"],
        "Cannot renumber: a step of 0 would give every line the same number"
    );
}

#[test]
fn answers_about_a_long_program_stay_short() {
    let program = |first: u32| {
        (first..first + 3000).map(|it| format!("{it} GOTO {it}\n")).collect::<String>()
    };
    let (mut client, _) = super::Client::start(SERVER, json!({}), json!({"dialect": "walker"}));
    client.open(&program(1));
    let targets = client.ask("completion", at(28, 10));
    assert_eq!(
        (&targets["isIncomplete"], targets["items"].as_array().unwrap().len()),
        (&json!(true), 111)
    );

    let command = json!({"command": "tinybasic.renumber", "arguments": [{"uri": client.uri, "start": 5, "step": 1}]});
    let edits =
        client.request("workspace/executeCommand", command)["result"]["changes"]["untitled:one"]
            .take();
    assert_eq!(brief(&edits[0]), "0:0-2:8=5 GOTO 5\n6 GOTO 6\n7 GOTO 7");
    assert_eq!(edits.as_array().unwrap().len(), 1000);
}

#[test]
fn a_doubtful_guess_has_a_fix_that_settles_it() {
    let mut client = editing("auto", "10 PRINT 1;2\r\n20 END\r\n");
    let offered = actions(&mut client, range((1, 0), (1, 0)), "quickfix");
    assert_eq!(offered[1]["diagnostics"][0]["code"], "doubtful-dialect");
    let line = "#!/usr/bin/env -S tinybasic --dialect pittman\r\n";
    assert_eq!(changes(&offered[1]["edit"]), format!("0:0-0:0={line}"));

    client.edit(range((0, 0), (0, 0)), line);
    assert_eq!(client.diagnostics(), [Value::Null; 0]);
    let dialect = client.request("tinybasic/dialect", json!({"uri": client.uri}));
    assert_eq!(dialect["result"], json!({"dialect": "pittman", "source": "file", "rivals": []}));
    client.edit(range((0, 38), (0, 39)), "");
    assert_eq!(client.diagnostics()[0]["code"], "unknown-dialect");
}

#[test]
fn no_edit_changes_the_guess_or_leaves_a_jump_behind() {
    let mut client = editing("auto", "10 PR 1;2\n20 end\n");
    let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
    assert_eq!(brief(&client.ask("formatting", options)), "1:0-2:0=20 END\n");
    let command = json!({"command": "tinybasic.renumber", "arguments": [{"uri": client.uri}]});
    for (text, reason) in [
        ("20000 PRINT 1;2\n20001 END\n", "would be read as toy"),
        ("1 IF A=0 GOTO 3\n2 IF A#1 GOTO 1\n3 END\n", "may name a line"),
    ] {
        client.open(text);
        let refused = client.request("workspace/executeCommand", command.clone());
        assert!(refused["error"]["message"].as_str().unwrap().contains(reason), "{refused}");
    }
}

#[test]
fn a_hosts_words_come_from_the_settings_and_their_help_stays_text() {
    let sandbox = crate::sandbox::Sandbox::with(&[("tinybasic.toml", crate::settings::HOST)]);
    let mut client = editing("auto", "");
    client.uri = format!("file://{}", sandbox.path("a.bas").display());
    assert_eq!(client.open("0010 BEEP KEY(),T\n"), [Value::Null; 0]);
    let hover = client.ask("hover", at(0, 11))["contents"]["value"].take();
    assert_eq!(hover, "```tinybasic\nKEY()\n```\n\n\\<b\\>\\*Down\\*");
    let offered = client.ask("completion", at(0, 7))["items"].take();
    assert_eq!(offered.as_array().unwrap().last().unwrap()["detail"], "BEEP a,b");
    let colours = client.ask("semanticTokens/full", json!({}))["data"].take();
    assert_eq!((&colours[8], &colours[13]), (&json!(0), &json!(1)));
}

#[test]
fn computed_jumps_are_followed_and_their_lines_kept() {
    let text = "1 GOSUB RND(2)*10+100\n2 END\n100 RETURN\n110 RETURN\n";
    let mut client = editing("pittman", text);
    assert_eq!(brief(&client.ask("definition", at(0, 15))), "2:0-2:3 3:0-3:3");

    let command =
        json!({"command": "tinybasic.renumber", "arguments": [{"uri": client.uri, "keep": "2"}]});
    client.send(json!({"id": "mine", "method": "workspace/executeCommand", "params": command}));
    let told = client.wait_for(|it| it["method"] == "window/showMessage");
    expect!["Renumbering: lines 100 and 110 keep their numbers, since the target RND(2)*10+100 in line 1 can be 100 or 110; line 2 keeps its number, as you asked; that leaves nothing to change"].assert_eq(told["params"]["message"].as_str().unwrap());
}

#[test]
fn a_debugger_is_told_where_the_values_are() {
    let mut client = editing("level1", "5 B=E\n10 IFA=BT.A(I+1)=2:A$=C\n20 D=1\n");
    let context = json!({"frameId": 1, "stoppedLocation": range((1, 3), (1, 8))});
    let params = json!({"range": range((0, 0), (3, 0)), "context": context});
    let values = client.ask("inlineValue", params);
    let expressions: Vec<_> =
        values.as_array().unwrap().iter().map(|it| &it["expression"]).collect();
    assert_eq!(expressions, ["E", "A", "B", "A(I+1)", "I", "A$"]);
}
