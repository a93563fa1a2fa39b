//! Drives a tower-lsp service in place of tower-lsp's own loop, which outlives `exit`, lets
//! handlers overtake one another, and ends at the first panic or malformed message.
//!
//! Each message is handled as far as possible before the next is read, so messages take effect in
//! order. Only a handler that awaits the client stays pending. Cancelling such a request answers it
//! at once but lets the handler finish, because tower-lsp panics on a response for a dropped
//! handler.

use std::{
    cell::RefCell,
    io::{BufReader, Read, Write},
    panic::AssertUnwindSafe,
    rc::Rc,
    sync::mpsc,
};

use futures::{
    FutureExt, SinkExt, StreamExt,
    executor::LocalPool,
    future::{LocalBoxFuture, OptionFuture},
    task::LocalSpawnExt,
};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, Id, Request, Response},
};
use tower_service::Service;

use tinybasic_files::framing;

use crate::leniency;

/// Serves until `exit` or the end of the input, and returns whether `shutdown` came first.
///
/// `catch_up` does the work that a burst of notifications can share. It runs when no message
/// waits, and before each request.
pub(crate) fn serve<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    catch_up: impl Fn() -> LocalBoxFuture<'static, ()>,
) -> bool {
    let messages = read_in_background(input);
    let output = Rc::new(Output { stream: RefCell::new(output), unanswered: RefCell::default() });
    let mut pool = LocalPool::new();
    let (requests, mut responses) = socket.split();
    let writer = output.clone();
    run(&mut pool, requests.map(move |request| writer.send(&request)).collect());

    let mut was_shut_down = false;
    loop {
        let waiting = messages.try_recv().ok();
        if waiting.as_ref().is_none_or(|it| it.as_ref().is_ok_and(|it| it.get("id").is_some())) {
            run(&mut pool, catch_up());
        }
        let Some(message) = waiting.or_else(|| messages.recv().ok()) else {
            run(&mut pool, catch_up());
            return was_shut_down;
        };
        match classify(message) {
            Ok(Incoming::Request(request)) if request.method() == "exit" => return was_shut_down,
            Ok(Incoming::Request(request)) => {
                was_shut_down |= request.method() == "shutdown";
                run(&mut pool, handle(&mut service, request, output.clone()));
            }
            Ok(Incoming::Response(response)) => {
                // The response's handler may have panicked while it waited.
                _ = pool.run_until(AssertUnwindSafe(responses.send(response)).catch_unwind());
                pool.run_until_stalled();
            }
            Err(response) => output.send(&response),
        }
    }
}

/// Starts handling a request or a notification. The returned future finishes the work, and answers
/// a request exactly once.
fn handle<S: LanguageServer, W: Write + 'static>(
    service: &mut LspService<S>,
    request: Request,
    output: Rc<Output<W>>,
) -> impl Future<Output = ()> + use<S, W> {
    let id = request.id().cloned();
    output.unanswered.borrow_mut().extend(id.clone());
    let is_cancellation = request.method() == "$/cancelRequest";
    if is_cancellation
        && let Some(cancelled) = request.params().and_then(|it| Id::deserialize(&it["id"]).ok())
    {
        output.answer(Response::from_error(cancelled, Error::request_cancelled()));
    }
    let handling =
        (!is_cancellation).then(|| AssertUnwindSafe(service.call(request)).catch_unwind());
    async move {
        let error = match OptionFuture::from(handling).await {
            Some(Ok(Ok(Some(response)))) => return output.answer(response),
            Some(Err(_panic)) => Error::internal_error(),
            // tower-lsp leaves a request whose method starts with `$/` unanswered.
            _ => Error::method_not_found(),
        };
        id.into_iter().for_each(|id| output.answer(Response::from_error(id, error.clone())));
    }
}

/// Spawns a task, and runs all tasks until each is done or awaiting the client.
fn run(pool: &mut LocalPool, task: impl Future<Output = ()> + 'static) {
    // The panic hook has reported a panic, and the server goes on.
    _ = pool.spawner().spawn_local(AssertUnwindSafe(task).catch_unwind().map(drop));
    pool.run_until_stalled();
}

fn read_in_background(input: impl Read + Send + 'static) -> mpsc::Receiver<Result<Value, String>> {
    let (sender, receiver) = mpsc::sync_channel(256);
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| framing::read(&mut input))
            .try_for_each(|message| sender.send(message))
    });
    receiver
}

enum Incoming {
    Request(Request),
    Response(Response),
}

fn classify(message: Result<Value, String>) -> Result<Incoming, Response> {
    let refusal = |id, error: Error, why: String| {
        Response::from_error(id, Error { message: why.into(), ..error })
    };
    let mut message = message.map_err(|why| refusal(Id::Null, Error::parse_error(), why))?;
    let id = message
        .get("id")
        .and_then(|id| serde_json::from_value(id.clone()).ok())
        .unwrap_or(Id::Null);
    let is_response = message.get("method").is_none()
        && (message.get("result").is_some() || message.get("error").is_some());
    let invalid = |error| {
        refusal(id, Error::invalid_request(), format!("the message is not JSON-RPC: {error}"))
    };
    if is_response {
        // A response cannot be answered, so a malformed response reaches its handler as an error.
        return Ok(Incoming::Response(serde_json::from_value(message).unwrap_or_else(invalid)));
    }
    leniency::trim(&mut message);
    serde_json::from_value(message).map(Incoming::Request).map_err(invalid)
}

struct Output<W> {
    stream: RefCell<W>,
    unanswered: RefCell<Vec<Id>>,
}

impl<W: Write> Output<W> {
    /// Sends a response, unless its request has already been answered.
    fn answer(&self, response: Response) {
        let mut unanswered = self.unanswered.borrow_mut();
        if let Some(index) = unanswered.iter().position(|id| id == response.id()) {
            unanswered.swap_remove(index);
            self.send(&response);
        }
    }

    /// Sends a message, ignoring errors. A client that has gone also closes the input, which ends
    /// the server.
    fn send(&self, message: &impl serde::Serialize) {
        _ = framing::write(&mut *self.stream.borrow_mut(), message);
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, pipe};

    use serde_json::json;
    use tower_lsp::{jsonrpc::Result, lsp_types::*};

    use super::*;

    struct Panicky;

    #[tower_lsp::async_trait]
    impl LanguageServer for Panicky {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification");
        }

        async fn symbol(&self, _: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
            panic!("in a request");
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_panic_costs_one_message() {
        let mut input = Vec::new();
        for message in [
            json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}),
            json!({"jsonrpc": "2.0", "method": "initialized", "params": {}}),
            json!({"jsonrpc": "2.0", "id": 2, "method": "workspace/symbol", "params": {"query": ""}}),
            json!({"jsonrpc": "2.0", "id": 3, "method": "shutdown"}),
        ] {
            framing::write(&mut input, &message).unwrap();
        }
        let (reader, writer) = pipe().unwrap();
        let (service, socket) = LspService::new(|_| Panicky);
        assert!(serve(service, socket, Cursor::new(input), writer, || Box::pin(async {
            panic!("in between")
        })));

        let mut reader = BufReader::new(reader);
        let replies: Vec<_> =
            std::iter::from_fn(|| framing::read(&mut reader)).map(|it| it.unwrap()).collect();
        assert_eq!(replies[1]["error"]["code"], -32603);
        assert_eq!(replies[2], json!({"jsonrpc": "2.0", "id": 3, "result": null}));
    }
}
