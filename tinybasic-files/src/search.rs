//! Finds the programs in a folder.

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use crate::note;

/// The path itself, or for a folder the programs in it that git does not ignore. On Windows, the
/// path may have wildcards.
pub fn find_programs(path: &Path) -> Vec<Result<PathBuf, String>> {
    #[cfg(windows)]
    if let Some(matches) = crate::wildcards::expanded(path) {
        let programs = |found: Result<PathBuf, _>| match found {
            Ok(path) => programs_at(&path),
            error => vec![error],
        };
        return matches.into_iter().flat_map(programs).collect();
    }
    programs_at(path)
}

fn programs_at(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let in_repository = crate::real_path(path)
        .is_ok_and(|folder| folder.ancestors().any(|it| it.join(".git").exists()));
    // Outside a repository, as in an unpacked archive, only the folder's own ignore files count.
    let walk = ignore::WalkBuilder::new(path)
        .standard_filters(false)
        .git_ignore(true)
        .git_exclude(true)
        .require_git(in_repository)
        .parents(in_repository)
        .git_global(in_repository)
        .filter_entry(|entry| entry.file_name() != ".git")
        .build();
    let paths =
        walk.map(|entry| entry.map(ignore::DirEntry::into_path).map_err(|error| error.to_string()));
    let tracked = in_repository.then(|| tracked_files(path)).flatten().unwrap_or_default();
    let mut found: Vec<_> = paths
        .chain(tracked.into_iter().map(Ok))
        .filter(|found| found.as_deref().map_or(true, |it| has_program_name(it) && it.is_file()))
        .collect();
    found.sort();
    found.dedup();
    if found.is_empty() {
        note(format_args!(
            "no programs in {}: it has no .bas or .tb file that git does not ignore",
            path.display()
        ));
    }
    found
}

pub fn has_program_name(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| ["bas", "tb"].iter().any(|name| it.eq_ignore_ascii_case(name)))
}

/// The files that git tracks, which are never ignored. `None` if git cannot be run.
fn tracked_files(folder: &Path) -> Option<Vec<PathBuf>> {
    let mut git = Command::new("git");
    // A repository's `core.fsmonitor` is a command, and listing files should not run it.
    git.args(["-c", "core.fsmonitor=false", "ls-files", "-z"]).current_dir(folder);
    // Git sets these for a hook's own repository, which may not be this folder's.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    let names = git.stderr(Stdio::null()).output().ok()?.stdout;
    let names = names.split(|&byte| byte == 0).filter_map(|name| str::from_utf8(name).ok());
    // Git writes `/` on every system.
    Some(names.map(|name| folder.join(name.split('/').collect::<PathBuf>())).collect())
}

/// Whether two paths lead to one regular file, through any link and in any letter case.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    // The comparison opens both files, which for a pipe would block.
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}
