//! Removes from messages what tower-lsp's types would refuse, although the protocol says to ignore
//! it.

use serde_json::{Value, json};

/// Cuts a message's parameters down to what the server reads.
///
/// The types fail on any enumeration value that is newer than they are. So the capabilities travel
/// untyped, as `experimental`, where [`Abilities`](crate::capabilities::Abilities) reads them.
pub(crate) fn trim(message: &mut Value) {
    let Some(fields) = message.as_object_mut() else { return };
    match fields.get("method").and_then(Value::as_str) {
        Some("initialize") => {
            let params = fields.remove("params").unwrap_or_default();
            let trimmed = json!({
                "capabilities": {"experimental": params["capabilities"]},
                "initializationOptions": params["initializationOptions"],
            });
            fields.insert("params".into(), trimmed);
        }
        Some("shutdown") => _ = fields.remove("params"),
        // These may be other servers' diagnostics, and ours are worked out afresh.
        Some("textDocument/codeAction") => {
            if let Some(diagnostics) = message.pointer_mut("/params/context/diagnostics") {
                *diagnostics = json!([]);
            }
        }
        _ => {}
    }
}
