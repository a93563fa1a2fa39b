//! Works around the ways in which file systems differ.

use std::{
    fs::{self, File},
    io,
    path::{self, Path, PathBuf},
    thread,
    time::Duration,
};

/// The longest chain of symbolic links that is followed, as on Linux.
const MOST_LINKS: usize = 40;

/// The absolute path of the file that `path` names, with symbolic links followed. The file need not
/// exist.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        // This fails for a missing file, and on Windows for every file on some RAM disks.
        if let Ok(real) = fs::canonicalize(&path) {
            return Ok(real);
        }
        let absolute = path::absolute(&path)?;
        let (Some(folder), Some(name)) = (absolute.parent(), absolute.file_name()) else {
            return Ok(absolute);
        };
        let folder = fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
        match fs::read_link(&absolute) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Flushes a file to the disk, if the file system can. Most SMB shares on a Mac cannot.
pub(super) fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Whether an error says only that the file system lacks the operation.
pub(super) fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = {
        use nix::libc::{EINVAL, ENOLCK, ENOTSUP, ENOTTY, EOPNOTSUPP};
        [ENOTSUP, EOPNOTSUPP, ENOTTY, EINVAL, ENOLCK]
    };
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    error.kind() == io::ErrorKind::Unsupported
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Runs a file operation, and on Windows retries for half a second while another program has the
/// file open. A virus scanner opens each new file for a moment.
pub(super) fn patiently<T>(operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    // A rename over an open file is denied, where other operations report a sharing violation.
    let is_busy = |error: &io::Error| {
        cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
    };
    retry(operation, is_busy).map_err(|error| match error.raw_os_error() {
        Some(SHARING_VIOLATION) if cfg!(windows) => {
            io::Error::new(io::ErrorKind::ResourceBusy, "another program has it open")
        }
        _ => error,
    })
}

fn retry<T>(
    mut operation: impl FnMut() -> io::Result<T>,
    is_busy: impl Fn(&io::Error) -> bool,
) -> io::Result<T> {
    for _ in 0..10 {
        match operation() {
            Err(error) if is_busy(&error) => thread::sleep(Duration::from_millis(50)),
            result => return result,
        }
    }
    operation()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_busy_file_is_tried_again() {
        let is_busy = |error: &io::Error| error.kind() == io::ErrorKind::ResourceBusy;
        for (first, succeeds) in
            [(io::ErrorKind::ResourceBusy, true), (io::ErrorKind::NotFound, false)]
        {
            let mut failure = Some(first);
            let result = retry(|| failure.take().map_or(Ok(()), |it| Err(it.into())), is_busy);
            assert_eq!(result.is_ok(), succeeds);
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_missing_operation_is_told_from_a_failed_write() {
        use nix::libc::{EIO, ENOSPC, ENOTSUP};
        let verdicts =
            [ENOTSUP, EIO, ENOSPC].map(|code| is_unsupported(&io::Error::from_raw_os_error(code)));
        assert_eq!(verdicts, [true, false, false]);
        // No system can sync a pipe.
        let pipe = std::os::fd::OwnedFd::from(io::pipe().unwrap().1);
        assert!(sync(&pipe.into()).is_ok());
    }
}
