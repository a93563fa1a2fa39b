//! The debug adapter: the Debug Adapter Protocol over [`tinybasic_core::debug`].

mod breakpoint_requests;
mod breakpoints;
mod client;
mod console;
mod evaluate;
mod launch;
mod memory;
mod requests;
mod source;
mod stack;
mod target;
mod variables;

use std::{
    io::{self, BufReader},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;
use tinybasic_files::{Flags, framing};

use self::{breakpoints::Breakpoints, client::Client, target::Target};
use crate::{Failure, arguments::Cli};

/// The body of a response, or why there is none.
type Answer = Result<Value, String>;

struct Adapter {
    client: Client,
    /// The command line's dialect and options, used if the launch request has none.
    flags: Flags,
    seed: Option<u64>,
    breakpoints: Breakpoints,
    target: Option<Target>,
    is_configured: bool,
    is_done: bool,
}

/// Serves one session.
pub(crate) fn serve(cli: &Cli) -> Result<(), Failure> {
    let mut adapter = Adapter {
        client: Client::default(),
        flags: cli.flags()?,
        seed: cli.seed,
        breakpoints: Breakpoints::default(),
        target: None,
        is_configured: false,
        is_done: false,
    };
    let (sender, messages) = mpsc::sync_channel(16);
    thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        std::iter::from_fn(|| framing::read(&mut input)).try_for_each(|it| sender.send(it))
    });
    while !adapter.is_done {
        let due = adapter.target.as_ref().filter(|_| adapter.is_configured).and_then(Target::due);
        let wait = due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now()));
        match messages.recv_timeout(wait) {
            Ok(message) => adapter.take(message),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        // Run a slice between any two requests, so that a short step finishes before the next
        // request.
        if let Some(target) = adapter.target.as_mut().filter(|_| adapter.is_configured) {
            target.run_slice(&mut adapter.client, |hit| adapter.breakpoints.reason_and_ids(hit));
        }
        adapter.client.flush()?;
    }
    Ok(())
}
