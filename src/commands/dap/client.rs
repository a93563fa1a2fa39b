//! The connection to the editor: its way of naming files, lines and columns, and the outgoing messages.

use std::{
    io,
    ops::Range,
    path::{Path, PathBuf},
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::Deserialize;
use serde_json::{Value, json};
use tinybasic_core::Location;
use tinybasic_files::framing;

use super::Answer;

pub(super) const THREAD: u32 = 1;

/// The characters that are percent-encoded in a `file:` URI.
const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[derive(Default)]
pub(super) struct Client {
    pub(super) abilities: Abilities,
    responses: Vec<Value>,
    /// Queued events, which are sent after the response to the request that caused them.
    events: Vec<Value>,
    sent: u64,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Abilities {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
    path_format: Option<String>,
    supports_invalidated_event: Option<bool>,
}

impl Abilities {
    /// Converts a line number from 1 to the editor's numbering.
    pub(super) fn their_line(&self, line: usize) -> usize {
        line - usize::from(self.lines_start_at1 == Some(false))
    }

    pub(super) fn our_line(&self, line: usize) -> usize {
        line.saturating_add(usize::from(self.lines_start_at1 == Some(false)))
    }

    pub(super) fn column_after(&self, text: &str) -> usize {
        text.encode_utf16().count() + usize::from(self.columns_start_at1 != Some(false))
    }

    /// The columns that a statement covers.
    pub(super) fn columns_of(&self, statement: &Location) -> Range<usize> {
        let column = |offset| {
            self.column_after(&statement.text[..statement.text.floor_char_boundary(offset)])
        };
        column(statement.span.start)..column(statement.span.end)
    }

    /// An absolute path as the editor names files.
    pub(super) fn their_path(&self, path: &Path) -> String {
        let path = path.to_string_lossy();
        if self.path_format.as_deref() != Some("uri") {
            return path.into();
        }
        let path = match path.strip_prefix(r"\\") {
            _ if !cfg!(windows) => path.to_string(),
            Some(host_and_share) => host_and_share.replace('\\', "/"),
            None => format!("/{}", path.replace('\\', "/")),
        };
        format!("file://{}", utf8_percent_encode(&path, ESCAPED_IN_URI))
    }
}

/// The path that an editor means by a path or a `file:` URI.
pub(super) fn our_path(path: PathBuf) -> PathBuf {
    let Some(rest) = path.to_str().and_then(|it| it.strip_prefix("file://")) else { return path };
    let path =
        percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    match path.strip_prefix('/') {
        _ if !cfg!(windows) => path.into_owned().into(),
        // `file:///c%3A/a.bas` has a slash before the drive, and `file://host/share/a.bas` has none.
        Some(local) => local.replace('/', r"\").into(),
        None => format!(r"\\{}", path.replace('/', r"\")).into(),
    }
}

impl Client {
    pub(super) fn respond(&mut self, request: &Value, answer: Answer) {
        let mut response = json!({
            "type": "response",
            "request_seq": request["seq"].as_i64().unwrap_or_default(),
            "command": request["command"].as_str().unwrap_or_default(),
            "success": answer.is_ok(),
        });
        match answer {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(why) => {
                response["body"] = json!({"error": {"id": 1, "format": why}});
                response["message"] = why.into();
            }
        }
        self.responses.push(response);
    }

    pub(super) fn event(&mut self, name: &str, body: Value) {
        self.events.push(json!({"type": "event", "event": name, "body": body}));
    }

    pub(super) fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({"category": category, "output": text}));
    }

    /// Tells the editor to fetch every variable again.
    pub(super) fn invalidate_values(&mut self) {
        if self.abilities.supports_invalidated_event == Some(true) {
            self.event("invalidated", json!({"areas": ["variables"]}));
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        for mut message in self.responses.drain(..).chain(self.events.drain(..)) {
            self.sent += 1;
            message["seq"] = self.sent.into();
            framing::write(&mut io::stdout(), &message)?;
        }
        Ok(())
    }
}
