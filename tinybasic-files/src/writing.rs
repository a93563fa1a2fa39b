//! Replaces a file atomically, keeping its owner and permissions.

use std::{
    fs::{self, File},
    io::{self, Seek, SeekFrom, Write},
    path::Path,
};

use tempfile::NamedTempFile;

/// Replaces or makes a file, whole or not at all. A symbolic link, the owner, the group and the
/// permissions are kept.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        // A rename would replace a read-only file, and defeat the protection.
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        Ok(_) => Some(File::options().write(true).open(&path)?),
        Err(_) => None,
    };
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if old.is_none() {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut temporary = builder.tempfile_in(path.parent().unwrap_or(&path))?;
    temporary.write_all(bytes)?;
    let unmatched = old.filter(|old| copy_access(old, temporary.as_file()).is_err());
    temporary.as_file().sync_all()?;
    match unmatched {
        Some(old) => overwrite(old, bytes, temporary),
        None => Ok(temporary.persist(&path).map(drop)?),
    }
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

/// Overwrites a file in place, when a replacement could not have the same owner. `copy` keeps the
/// new text safe until that succeeds.
fn overwrite(mut file: File, bytes: &[u8], copy: NamedTempFile) -> io::Result<()> {
    // Growing comes first, since that is what a full disk stops, and it can be undone.
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_data()) {
        return file.set_len(old_length).and(Err(error));
    }
    let mut finish = || {
        file.rewind()?;
        file.write_all(head)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    finish().or_else(|error| {
        let kept = copy.keep()?.1;
        Err(io::Error::other(format!("{error}; the whole text is in {}", kept.display())))
    })
}
