//! What a dialect can say about itself: its rules, its builtins, and the traits through which those
//! reach the VM. The dialects themselves are in `dialects`.

pub(crate) mod builtin;
pub(crate) mod dialect;
pub(crate) mod language;
pub(crate) mod options;
pub(crate) mod own_state;
pub(crate) mod rules;
pub(crate) mod runtime;
