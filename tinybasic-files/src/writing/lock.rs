//! Keeps two processes from changing one file at the same time.
//!
//! A write replaces the file, so a lock on the file itself would be lost. The lock for `chip.bin`
//! is on `.chip.bin.lock`, which exists only while the lock is held.

use std::{
    ffi::OsString,
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use same_file::Handle;

use super::{
    signals::DeferredSignals,
    system::{is_unsupported, patiently, real_path},
};

const LONGEST_WAIT: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_millis(2);

/// Runs `change`, which reads and rewrites the file at `path`, while no other process does the
/// same. On a file system with no locks, `change` just runs.
pub fn with_lock<T>(path: &Path, change: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let (lock_path, start) = (lock_path(&real_path(path)?), Instant::now());
    while start.elapsed() < LONGEST_WAIT {
        let deferred = DeferredSignals::new();
        if let Some(_held) = try_lock(&lock_path)? {
            let result = change();
            _ = fs::remove_file(&lock_path);
            return result;
        }
        drop(deferred);
        thread::sleep(PAUSE);
    }
    let why = format!("another program is changing it, and holds {}", lock_path.display());
    Err(io::Error::new(io::ErrorKind::ResourceBusy, why))
}

fn lock_path(file: &Path) -> PathBuf {
    let mut name = OsString::from(".");
    name.push(file.file_name().unwrap_or_default());
    name.push(".lock");
    file.with_file_name(name)
}

/// The open lock file, or `None` if another process holds the lock.
fn try_lock(path: &Path) -> io::Result<Option<File>> {
    let create = || File::options().write(true).create(true).truncate(false).open(path);
    // Another user's lock file may be readable only, which is enough for a lock.
    let file = patiently(|| create().or_else(|error| File::open(path).map_err(|_| error)))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Ok(None),
        Err(TryLockError::Error(error)) if is_unsupported(&error) => return Ok(Some(file)),
        Err(TryLockError::Error(error)) => return Err(error),
    }
    // The last holder may have removed the file after this process opened it.
    let locked = Handle::from_file(file.try_clone()?)?;
    Ok(Handle::from_path(path).is_ok_and(|present| present == locked).then_some(file))
}
