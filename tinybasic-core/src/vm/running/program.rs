//! Replaces the program under a run, and shares the memory between the text and the arrays.

use std::sync::Arc;

use crate::{codegen::bytecode::Bytecode, lowered::Listing, vm::Engine};

impl Engine {
    /// Replaces the program. Open GOSUBs must already be detached, and the caller must then set a
    /// new address.
    pub(crate) fn install(&mut self, listing: Listing) {
        self.recompile(listing);
        self.write_text_to_memory();
    }

    /// As [`Self::install`], but a paused run first finishes its line.
    pub(crate) fn install_beside_run(&mut self, listing: Listing) {
        self.replace_after_line(listing);
        self.write_text_to_memory();
    }

    /// As [`Self::install`], but without writing the text to memory, which already has it.
    pub(in crate::vm) fn recompile(&mut self, listing: Listing) {
        let old =
            std::mem::replace(&mut self.state.control.code, Arc::new(Bytecode::new(listing, true)));
        self.state.machine.load_constants(&self.state.control.code.constants);
        self.state.machine.calls.truncate(self.state.machine.depth);
        self.state.control.address = 0;
        self.fit_implicit_array();
        if self.rules().execution.edits_restore_data {
            self.state.data_read = 0;
        }
        // READ goes on from the same place in the same line.
        if let Some(&(label, _)) = old.data[..self.state.data_read].last() {
            let start = |code: &Bytecode| code.data.partition_point(|it| it.0 < label);
            let end = self.state.control.code.data.partition_point(|it| it.0 <= label);
            self.state.data_read =
                end.min(start(&self.state.control.code) + self.state.data_read - start(&old));
        }
    }

    /// Resizes the implicit array to fit the free memory, if the program uses that array.
    pub(in crate::vm) fn fit_implicit_array(&mut self) {
        if self.state.control.code.has_elements || !self.state.machine.arrays.is_empty() {
            self.make_implicit_array();
        }
    }

    pub(crate) fn make_implicit_array(&mut self) {
        if let Some(cells) = self.rules().grammar.implicit_array {
            let (rows, are_real) =
                ((cells.rows)(self.memory_use().1), self.state.machine.numbers.has_fractions());
            self.state.machine.arrays.fit_implicit_array(rows, cells.columns, are_real);
        }
    }

    /// The most bytes that the program's text may take, if the dialect enforces a limit.
    pub(crate) fn room_for_text(&self) -> Option<usize> {
        let memory = self.state.machine.memory.as_ref();
        let in_page = memory.and_then(|it| it.map.layout.room_in_page(it.page));
        let bytes = in_page.or(self.rules().original.enforced_bytes())?;
        Some(bytes.saturating_sub(self.state.machine.arrays.reserved_bytes))
    }

    /// The bytes used and the bytes free, in a dialect that enforces a memory limit.
    pub(in crate::vm) fn memory_use(&self) -> (usize, usize) {
        let used = self.state.control.code.stored_bytes + self.state.machine.arrays.reserved_bytes;
        (used, self.rules().original.enforced_bytes().map_or(0, |it| it.saturating_sub(used)))
    }
}
