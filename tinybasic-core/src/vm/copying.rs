//! Copies all of a run's state, and puts such a copy back.

use super::{Engine, Host};

impl Engine {
    /// The same run, with none of the host's closures and no tape.
    pub(crate) fn copy(&self) -> Engine {
        let Host { entropy, fixed_seed, .. } = self.host;
        Engine {
            control: self.control.clone(),
            language: self.language.clone(),
            state: self.state.clone(),
            machine: self.machine.clone(),
            console: self.console.clone(),
            own_state: self.own_state.as_deref().map(|it| it.copied()),
            host: Host { entropy, fixed_seed, ..Host::default() },
            ..*self
        }
    }

    /// Takes up the run that `copy` holds, and keeps its own host and words.
    pub(crate) fn become_copy(&mut self, copy: Engine) {
        let old = std::mem::replace(self, copy);
        if let (Some(screen), Some(shown)) = (self.console.screen_mut(), old.console.screen()) {
            screen.follow(shown);
        }
        let Host { entropy, fixed_seed, .. } = self.host;
        (self.host, self.language) = (Host { entropy, fixed_seed, ..old.host }, old.language);
    }

    /// About how much memory a copy takes, less its code.
    pub(crate) fn copy_bytes(&self) -> usize {
        size_of::<Engine>() + self.machine.heap_bytes() + self.console.heap_bytes()
    }
}
