//! The file being debugged, which the user may edit while the program is paused.

use std::path::{Path, PathBuf};

use tinybasic_files::{is_same_file, read_file};

pub(super) const RESTART_NEEDED: &str =
    "the file has changed since the launch: restart to debug the new text";

pub(super) struct Source {
    pub(super) path: PathBuf,
    /// The text that was loaded.
    pub(super) text: String,
    /// Whether the editor has reported unsaved changes.
    pub(super) has_unsaved_edits: bool,
    /// Whether the editor's line numbers may no longer match the loaded text.
    pub(super) is_outdated: bool,
}

impl Source {
    pub(super) fn new(path: PathBuf, text: String) -> Source {
        let path = std::path::absolute(&path).unwrap_or(path);
        Source { path, text, has_unsaved_edits: false, is_outdated: false }
    }

    pub(super) fn is_at(&self, path: &Path) -> bool {
        path == self.path || is_same_file(path, &self.path)
    }

    /// Compares the file with the loaded text. Returns whether `is_outdated` has changed.
    pub(super) fn refresh(&mut self) -> bool {
        // A pipe cannot be read twice.
        let differs_on_disk =
            self.path.is_file() && read_file(&self.path).is_ok_and(|it| it.text != self.text);
        let is_outdated = self.has_unsaved_edits || differs_on_disk;
        std::mem::replace(&mut self.is_outdated, is_outdated) != is_outdated
    }
}
