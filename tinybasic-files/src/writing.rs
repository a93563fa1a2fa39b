//! Replaces a file atomically, keeping its owner and permissions.

mod lock;
mod signals;
mod system;

use std::{
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom, Write},
    path::Path,
};

use tempfile::NamedTempFile;

pub use self::{lock::with_lock, signals::wait_for_writes, system::real_path};
use self::{
    signals::DeferredSignals,
    system::{patiently, sync},
};

/// How much of a file [`is_replaceable`] reads.
const HEAD_BYTES: u64 = 1 << 16;

/// Whether writing to `path` would lose nothing but an earlier output: the file is missing or
/// empty, or `is_own_form` accepts its first 64 KiB.
pub fn is_replaceable(path: &Path, is_own_form: impl FnOnce(&[u8]) -> bool) -> io::Result<bool> {
    // Reading a pipe or a device could block, and neither has contents to lose.
    if !path.is_file() {
        return Ok(true);
    }
    let mut head = Vec::new();
    patiently(|| File::open(path))?.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head.is_empty() || is_own_form(&head))
}

/// Removes a file or a symbolic link, unless the file is read-only.
pub fn remove_file(path: &Path) -> io::Result<()> {
    fs::metadata(path).iter().try_for_each(check_writable)?;
    patiently(|| fs::remove_file(path))
}

/// Refuses a read-only file. On Unix, a rename or a removal would ignore that protection.
fn check_writable(file: &fs::Metadata) -> io::Result<()> {
    match file.permissions().readonly() {
        true => Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only")),
        false => Ok(()),
    }
}

/// Replaces or makes a file, whole or not at all. A symbolic link, the owner, the group and the
/// permissions are kept.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = real_path(path)?;
    let open = || patiently(|| File::options().write(true).open(&path));
    let old = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Ok(old) => Some(check_writable(&old).and_then(|()| open())?),
        Err(_) => None,
    };
    let _until_the_temporary_is_gone = DeferredSignals::new();
    let mut builder = tempfile::Builder::new();
    if let Some(permissions) = usual_permissions().filter(|_| old.is_none()) {
        builder.permissions(permissions);
    }
    // The error would name the temporary file, of which the user knows nothing.
    let temporary = builder.tempfile_in(path.parent().unwrap_or(&path));
    let mut temporary = temporary.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "its folder does not exist"),
        _ => error,
    })?;
    temporary.write_all(bytes)?;
    let unmatched = old.filter(|old| copy_access(old, temporary.as_file()).is_err());
    sync(temporary.as_file())?;
    if let Some(old) = unmatched {
        return overwrite(old, bytes, temporary);
    }
    match rename(temporary, &path) {
        // Windows cannot replace a file that an editor has open, but may allow writing to the file.
        Err((_, Some(copy))) if cfg!(windows) && path.is_file() => overwrite(open()?, bytes, copy),
        renamed => renamed.map_err(|(error, _)| error),
    }
}

/// Renames a temporary file to `path`. On failure, the file is returned with the error.
fn rename(file: NamedTempFile, path: &Path) -> Result<(), (io::Error, Option<NamedTempFile>)> {
    let mut unmoved = Some(file);
    let attempt = || match unmoved.take().map(|file| file.persist(path)) {
        Some(Err(refused)) => {
            unmoved = Some(refused.file);
            Err(refused.error)
        }
        _ => Ok(()),
    };
    patiently(attempt).map_err(|error| (error, unmoved))
}

/// The permissions for a new file, where a temporary file's are narrower.
fn usual_permissions() -> Option<fs::Permissions> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    #[cfg(not(unix))]
    None
}

/// Copies the owner, access list and permissions to `new`. This usually fails if another user owns
/// `old`.
fn copy_access(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};

        use xattr::FileExt;

        fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
        const ACCESS_LIST: &str = "system.posix_acl_access";
        if let Ok(Some(list)) = old.get_xattr(ACCESS_LIST) {
            new.set_xattr(ACCESS_LIST, &list)?;
        }
    }
    new.set_permissions(metadata.permissions())
}

/// Overwrites a file in place, when a replacement is refused or could not have the same owner.
/// `copy` keeps the new text safe until that succeeds.
fn overwrite(mut file: File, bytes: &[u8], copy: NamedTempFile) -> io::Result<()> {
    // Growing comes first, since that is what a full disk stops, and it can be undone.
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    if let Err(error) = file.write_all(tail).and_then(|()| sync(&file)) {
        return file.set_len(old_length).and(Err(error));
    }
    let mut finish = || {
        file.rewind()?;
        file.write_all(head)?;
        file.set_len(bytes.len() as u64)?;
        sync(&file)
    };
    finish().or_else(|error| {
        let kept = copy.keep()?.1;
        Err(io::Error::other(format!("{error}; the whole text is in {}", kept.display())))
    })
}
