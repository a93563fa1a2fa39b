//! Catches Ctrl-C, so that it breaks a run and does not end the process.

use std::{
    io,
    sync::{Arc, atomic::AtomicBool},
};

/// What Ctrl-C does if the flag is still set from an earlier press.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SecondPress {
    IsIgnored,
    Exits,
}

/// A flag that Ctrl-C sets. A process may call this only once.
#[cfg(unix)]
pub(crate) fn flag(second: SecondPress) -> io::Result<Arc<AtomicBool>> {
    use signal_hook::{consts::SIGINT, flag};

    let pressed = Arc::default();
    if second == SecondPress::Exits {
        flag::register_conditional_default(SIGINT, Arc::clone(&pressed))?;
    }
    flag::register(SIGINT, Arc::clone(&pressed))?;
    Ok(pressed)
}

/// A flag that Ctrl-C sets. A process may call this only once.
#[cfg(not(unix))]
pub(crate) fn flag(second: SecondPress) -> io::Result<Arc<AtomicBool>> {
    /// The status with which Windows itself ends a process at Ctrl-C.
    const STATUS_CONTROL_C_EXIT: u32 = 0xc000_013a;

    let pressed = Arc::<AtomicBool>::default();
    let shared = Arc::clone(&pressed);
    let on_press = move || {
        if shared.swap(true, std::sync::atomic::Ordering::Relaxed) && second == SecondPress::Exits {
            std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
        }
    };
    ctrlc::set_handler(on_press).map(|()| pressed).map_err(io::Error::other)
}
