//! Finding, reading and writing programs.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use tinybasic_core::limits;

use super::Source;

pub fn read_file(path: &Path) -> io::Result<Source> {
    read(File::open(path)?)
}

pub fn read_stdin() -> io::Result<Source> {
    read(io::stdin().lock())
}

fn read(reader: impl Read) -> io::Result<Source> {
    // Enough for the largest program as UTF-16, and one byte more.
    let most = 2 * limits::PROGRAM_BYTES + 3;
    let mut bytes = Vec::new();
    let source = match reader.take(most as u64).read_to_end(&mut bytes)? {
        length if length < most => Some(Source::decode(bytes)?),
        _ => None,
    };
    source
        .filter(|it| it.text.trim_start_matches('\u{feff}').len() <= limits::PROGRAM_BYTES)
        .ok_or_else(|| {
            let message =
                format!("it is too large: the limit is {} MiB", limits::PROGRAM_BYTES >> 20);
            io::Error::new(io::ErrorKind::FileTooLarge, message)
        })
}

/// The path itself, or for a folder the programs in it that no ignore file excludes.
pub fn find_programs(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let walk =
        ignore::WalkBuilder::new(path).require_git(false).sort_by_file_path(Path::cmp).build();
    let paths =
        walk.map(|entry| entry.map(ignore::DirEntry::into_path).map_err(|error| error.to_string()));
    paths.filter(|found| found.as_deref().map_or(true, is_program)).collect()
}

fn is_program(path: &Path) -> bool {
    let has = |wanted| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
    (has("bas") || has("tb")) && path.is_file()
}

/// Replaces or makes a file, whole or not at all. A symbolic link, the permissions and where
/// possible the owner are kept.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        // Renaming over it would succeed, and defeat the protection.
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        Some(_) => _ = File::options().write(true).open(&path)?,
        None => {}
    }
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if old.is_none() {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut temporary = builder.tempfile_in(path.parent().unwrap_or(&path))?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only some users may give a file away, and the text matters more.
            _ = fchown(temporary.as_file(), Some(old.uid()), Some(old.gid()));
        }
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}
