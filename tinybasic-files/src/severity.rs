//! How much a diagnostic weighs where the dialect is only a guess.

use tinybasic_core::analysis::{Code, Severity};

/// Nobody has said that the program is meant for that dialect's machine, so its limits are hints.
pub fn severity_in_guess(code: Code, severity: Severity) -> Severity {
    match severity {
        Severity::Warning if code.concerns_original_machine() => Severity::Hint,
        other => other,
    }
}
