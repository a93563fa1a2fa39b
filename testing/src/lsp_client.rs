//! A small LSP client for the real server, over stdio.

use std::{
    collections::VecDeque,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Command, Stdio},
};

use serde_json::{Value, json};

pub struct Client {
    pub server: Child,
    pub uri: String,
    output: BufReader<ChildStdout>,
    /// Messages from the server that nothing has asked for yet.
    pub unclaimed: VecDeque<Value>,
    last_id: u64,
    version: u64,
}

impl Client {
    /// Starts the command `server`. Returns the client, and the server's capabilities.
    pub fn start(server: &str, capabilities: Value, options: Value) -> (Client, Value) {
        Client::start_with(
            server,
            &[],
            json!({"capabilities": capabilities, "initializationOptions": options}),
        )
    }

    pub fn start_with(server: &str, flags: &[&str], initialize: Value) -> (Client, Value) {
        let mut command = Command::new(server);
        let mut server = command
            .arg("--stdio")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Client {
            server,
            uri: "untitled:one".into(),
            output,
            unclaimed: VecDeque::new(),
            last_id: 0,
            version: 0,
        };
        let mut reply = client.request("initialize", initialize);
        client.notify("initialized", json!({}));
        (client, reply["result"]["capabilities"].take())
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(
            &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
        );
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Returns the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({"id": id, "method": method, "params": params}));
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    /// A `textDocument/` request about the open document.
    pub fn ask(&mut self, feature: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        let mut reply = self.request(&format!("textDocument/{feature}"), params);
        if reply.get("error").is_some() {
            reply["error"]["message"].take()
        } else {
            reply["result"].take()
        }
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unclaimed.iter().position(&is_wanted) {
                return self.unclaimed.remove(index).unwrap();
            }
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has gone");
            }
            let mut body =
                vec![0; header.trim().trim_start_matches("Content-Length: ").parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            self.unclaimed.push_back(serde_json::from_slice(&body).unwrap());
        }
    }

    /// Returns the diagnostics.
    pub fn open(&mut self, text: &str) -> Vec<Value> {
        self.version += 1;
        let document = json!({"uri": self.uri, "languageId": "tinybasic", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics()
    }

    pub fn edit(&mut self, range: Value, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"range": range, "text": text}]}),
        );
    }

    /// The next diagnostics for the latest version.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        let mut message = self.wait_for(|it| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["version"] == version
        });
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}
