//! Reads the terminal without waiting long, so that a break is noticed.

use std::{
    io::{self, Read, stdin},
    time::Duration,
};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Standard input, which gives `WouldBlock` when nothing is typed for a while.
pub(super) struct Keys;

impl Read for Keys {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_within(Duration::from_millis(100), buffer)
    }
}

/// Reads standard input, or gives `WouldBlock` if nothing arrives within `wait`.
pub(crate) fn read_within(wait: Duration, buffer: &mut [u8]) -> io::Result<usize> {
    let (stdin, wait) = (stdin(), Timespec::try_from(wait).map_err(io::Error::other)?);
    match poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&wait))? {
        0 => Err(io::ErrorKind::WouldBlock.into()),
        _ => Ok(rustix::io::read(&stdin, buffer)?),
    }
}
