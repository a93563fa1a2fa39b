//! What a debugger, a tracer or a host can see of a run, and do while the run is paused.

mod memory;
pub(super) mod paused_run;
pub(super) mod stepping;
pub(super) mod trace;
pub(super) mod watch;
mod while_paused;
