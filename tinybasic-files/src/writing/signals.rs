//! Keeps a signal such as SIGTERM from ending the process while a temporary file exists.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow};

/// How many [`DeferredSignals`] exist in the process.
static WRITES: Mutex<usize> = Mutex::new(0);
static WRITE_ENDED: Condvar = Condvar::new();

/// Blocks signals on this thread until dropped, which delivers any that arrived.
pub(super) struct DeferredSignals {
    #[cfg(unix)]
    old_mask: Option<SigSet>,
}

impl DeferredSignals {
    pub(super) fn new() -> DeferredSignals {
        *writes() += 1;
        DeferredSignals {
            #[cfg(unix)]
            old_mask: SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK).ok(),
        }
    }
}

impl Drop for DeferredSignals {
    fn drop(&mut self) {
        *writes() -= 1;
        WRITE_ENDED.notify_all();
        #[cfg(unix)]
        if let Some(mask) = self.old_mask {
            _ = mask.thread_set_mask();
        }
    }
}

/// Waits until no file is being written, and keeps new writes from starting until the result is
/// dropped. A thread that handles a fatal signal calls this before it ends the process.
pub fn wait_for_writes() -> impl Sized {
    WRITE_ENDED.wait_while(writes(), |count| *count > 0).unwrap_or_else(PoisonError::into_inner)
}

fn writes() -> MutexGuard<'static, usize> {
    WRITES.lock().unwrap_or_else(PoisonError::into_inner)
}
