//! Changes to the program under the VM.

use std::{collections::BTreeMap, sync::Arc};

use super::Vm;
use crate::{
    FaultKind,
    bytecode::Code,
    limits,
    lowered::{Entry, Listing},
    rules::Capacity,
    syntax::SyntaxErrorKind,
};

/// The program while lines are typed. It is compiled only when it is next needed, so that
/// typing a line costs the same in a long program as in a short one.
#[derive(Default)]
pub(super) struct Draft {
    lines: BTreeMap<u16, Entry>,
    stored_bytes: usize,
}

impl Vm {
    /// Stores a typed line, or for a bare number deletes one.
    pub(super) fn store(&mut self, entry: Entry) -> Result<(), FaultKind> {
        let (rules, code) = (self.rules(), &self.code);
        let draft = self.draft.get_or_insert_with(|| {
            let lines =
                code.listing.entries.iter().map(|entry| (entry.label, entry.clone())).collect();
            Box::new(Draft { lines, stored_bytes: code.listing.stored_bytes() })
        });
        let others = draft.stored_bytes
            - draft.lines.get(&entry.label).map_or(0, |old| old.stored_bytes(rules));
        if entry.line.steps.is_empty() {
            draft.lines.remove(&entry.label);
            draft.stored_bytes = others;
            return Ok(());
        }
        let bytes = others + entry.stored_bytes(rules);
        match rules.running.capacity {
            Capacity::TextAndArrays { bytes: most }
                if bytes + self.machine.arrays.reserved_bytes > most =>
            {
                return Err(FaultKind::OutOfMemory);
            }
            // Half, since a listing spells out more than was typed, and must load again.
            _ if bytes > limits::PROGRAM_BYTES / 2 => {
                return Err(FaultKind::Syntax(SyntaxErrorKind::ProgramTooLarge));
            }
            _ => {}
        }
        draft.lines.insert(entry.label, entry);
        draft.stored_bytes = bytes;
        Ok(())
    }

    pub(super) fn erase_program(&mut self) {
        self.poked = None;
        self.draft = Some(Box::default());
        self.machine.forget_calls();
        self.rewind();
    }

    /// No run may be under way.
    pub(super) fn compile_draft(&mut self) {
        if let Some(draft) = self.draft.take() {
            self.install(Listing::new(draft.lines.into_values().collect(), self.options()));
            self.machine.memory.iter_mut().for_each(|memory| memory.write_text(&self.code.listing));
        }
    }

    /// Every GOSUB must be parked, and the caller must set the address afresh.
    pub(super) fn install(&mut self, listing: Listing) {
        let old = std::mem::replace(&mut self.code, Arc::new(Code::new(listing, true)));
        self.machine.load_constants(&self.code.constants);
        self.machine.calls.clear();
        self.address = 0;
        // READ goes on from the same place in the same line.
        if let Some(&(label, _)) = old.data[..self.data_read].last() {
            let start = |code: &Code| code.data.partition_point(|it| it.0 < label);
            let end = self.code.data.partition_point(|it| it.0 <= label);
            self.data_read = end.min(start(&self.code) + self.data_read - start(&old));
        }
    }

    /// The bytes used and free, in a dialect where text and arrays share them.
    pub(super) fn memory_use(&self) -> (usize, usize) {
        let used = self.code.stored_bytes + self.machine.arrays.reserved_bytes;
        match self.rules().running.capacity {
            Capacity::TextAndArrays { bytes } => (used, bytes.saturating_sub(used)),
            _ => (used, 0),
        }
    }
}
