//! The language server.

mod features;
mod ordering;
mod protocol;

use serde_json::{Value, json};
use tinybasic_testing::lsp_client::{self as client, Client};

use crate::sandbox::SERVER;

/// A client that can take everything, with a document open.
fn editing(dialect: &str, text: &str) -> Client {
    let capabilities = json!({
        "workspace": {"applyEdit": true},
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "disabledSupport": true},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
        },
    });
    let (mut client, _) = Client::start(SERVER, capabilities, json!({"dialect": dialect}));
    client.open(text);
    client
}

fn at(line: u32, character: u32) -> Value {
    json!({"position": {"line": line, "character": character}})
}

/// Ranges and edits in short: `0:3-0:5` and `0:3-0:5=text`.
fn brief(items: &Value) -> String {
    let item = |it: &Value| {
        let [start, end] = ["start", "end"]
            .map(|end| &it["range"][end])
            .map(|it| format!("{}:{}", it["line"], it["character"]));
        format!(
            "{start}-{end}{}",
            it["newText"].as_str().map(|text| format!("={text}")).unwrap_or_default()
        )
    };
    items
        .as_array()
        .map_or_else(|| item(items), |all| all.iter().map(item).collect::<Vec<_>>().join(" "))
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|it| it["code"].as_str().unwrap()).collect()
}
