//! No order of messages ends the server, and every request gets one answer.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use serde_json::{Value, json};

use super::{client::Client, editing};
use crate::sandbox::SERVER;

fn renumber() -> Value {
    json!({"command": "tinybasic.renumber", "arguments": [{"uri": "untitled:one"}]})
}

#[test]
fn an_answer_may_follow_a_cancellation() {
    let mut client = editing("toy", "1 END\n");
    client.send(json!({"id": "mine", "method": "workspace/executeCommand", "params": renumber()}));
    let edit = client.wait_for(|it| it["method"] == "workspace/applyEdit");
    client.notify("$/cancelRequest", json!({"id": "mine"}));
    assert_eq!(client.wait_for(|it| it["id"] == "mine")["error"]["code"], -32800);
    client.send(json!({"id": edit["id"], "result": {"applied": true}}));
    assert_eq!(client.request("$/foo", json!({}))["error"]["code"], -32601);
}

/// Ids are few, so that messages often meet. The server numbers its own requests from 0.
fn message() -> impl Strategy<Value = Value> {
    (0..14, 0..6usize).prop_map(|(kind, id)| {
        let (own, document) = (format!("request {id}"), json!({"uri": "untitled:one"}));
        let request = |method, params| json!({"id": own, "method": method, "params": params});
        let notification = |method, params| json!({"method": method, "params": params});
        match kind {
            0..=2 => request("workspace/executeCommand", renumber()),
            3 | 4 => notification("$/cancelRequest", json!({"id": own})),
            5 | 6 => json!({"id": id, "result": {"applied": id > 1}}),
            7 => json!({"id": id, "result": [{"dialect": "pittman"}]}),
            8 if id < 3 => json!({"id": id, "error": {"code": -32800, "message": "no"}}),
            8 => json!({"id": id - 3, "error": "no"}),
            9 => notification("workspace/didChangeConfiguration", json!({"settings": null})),
            10 => request("textDocument/foldingRange", json!({"textDocument": document})),
            11 => request(
                ["$/foo", "$/cancelRequest", "initialize", "initialized", "foo", "shutdown"][id],
                json!({}),
            ),
            _ if id == 0 => {
                notification("textDocument/didClose", json!({"textDocument": document}))
            }
            _ => notification(
                ["initialized", "$/cancelRequest", "$/foo", "initialize", "textDocument/hover"]
                    [id - 1],
                json!({}),
            ),
        }
    })
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1975), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_order_is_survived(messages in prop::collection::vec(message(), 1..40)) {
        let workspace = json!({"applyEdit": true, "configuration": true, "semanticTokens": {"refreshSupport": true}});
        let (mut client, _) = Client::start(SERVER, json!({"workspace": workspace}), Value::Null);
        client.open("1 END\n");
        let requests = messages.iter().filter(|it| it.get("method").is_some());
        let mut asked: Vec<_> = requests.filter_map(|it| it["id"].as_str()).collect();
        messages.iter().for_each(|it| client.send(it.clone()));
        // What still waits for us is answered by cancelling it.
        asked.iter().for_each(|id| client.notify("$/cancelRequest", json!({"id": id})));
        client.request("$/last", json!({}));

        let responses = client.unclaimed.iter().filter(|it| it.get("method").is_none());
        let mut answered: Vec<_> = responses.map(|it| it["id"].as_str().unwrap()).collect();
        asked.sort();
        answered.sort();
        prop_assert_eq!(asked, answered);
    }
}
