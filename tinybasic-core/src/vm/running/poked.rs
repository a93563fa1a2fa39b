//! Self-modifying programs, as in Pittman: writes the program text to memory, and reloads it after
//! a poke.

use std::sync::Arc;

use crate::{
    base::fault::{Cause, FaultKind},
    codegen::bytecode::{Cold, Op},
    devices::memory::Memory,
    lowered::{Entry, Listing, lower_text},
    syntax::LineSource,
    vm::{
        Engine,
        state::{ControlState, PokedText},
    },
};

impl Engine {
    /// Allocates the memory on first use, and writes every open GOSUB to its stack.
    pub(in crate::vm) fn open_memory(&mut self) {
        self.detach_calls();
        if let (None, Some(map)) = (&self.state.machine.memory, &self.rules().memory) {
            self.state.machine.memory = Some(Memory::new(map));
            self.write_text_to_memory();
            self.write_stack_to_memory();
        }
    }

    /// Writes the detached GOSUBs to an empty stack in memory.
    pub(in crate::vm) fn write_stack_to_memory(&mut self) {
        if let Some(memory) = &mut self.state.machine.memory {
            let layout = memory.map.layout;
            self.state
                .machine
                .calls_by_label
                .iter()
                .for_each(|&label| layout.push_frame(memory, label));
        }
    }

    /// The program, including any change that waits for the running line to finish.
    pub(crate) fn listing(&self) -> &Listing {
        self.state.control.poked.as_ref().map_or(&self.state.control.code.listing, |it| &it.listing)
    }

    /// Makes `listing` the program, as soon as the running line has finished.
    pub(in crate::vm) fn replace_after_line(&mut self, listing: Listing) {
        let ControlState { code, address, poked, .. } = &mut self.state.control;
        *address = code.baseline(*address);
        let (line, label) = (code.source_info[*address].line, code.label(*address));
        *poked = Some(Box::new(PokedText { listing, line, label }));
    }

    pub(in crate::vm) fn write_text_to_memory(&mut self) {
        if let Some(mut memory) = self.state.machine.memory.take() {
            let entries = self.listing().entries.iter();
            let mut lines = entries.map(|it| (it.label, it.stored_text(self.rules())));
            memory.map.layout.write_text(&mut memory, &mut lines);
            drop(lines);
            self.state.machine.memory = Some(memory);
        }
    }

    pub(in crate::vm) fn page(&self) -> u8 {
        self.state.machine.memory.as_ref().map_or(0, |memory| memory.page)
    }

    /// Switches to the program in another page of NIBL's memory. The caller must then set a new
    /// address.
    pub(in crate::vm) fn turn_to_page(&mut self, page: u8) {
        if page == self.page() {
            return;
        }
        self.open_memory();
        let Some(memory) = &mut self.state.machine.memory else { return };
        memory.page = page;
        let lines = memory.map.layout.read_text(memory).into_iter().map(|(label, bytes)| {
            let line =
                lower_text(&String::from_utf8_lossy(bytes), &self.language, LineSource::Memory);
            Entry { label, source: None, line }
        });
        let listing = Listing::new(lines.collect(), self.language.clone());
        (memory.lines_shown, self.state.control.poked) = (listing.entries.len(), None);
        self.recompile(listing);
    }

    pub(in crate::vm) fn read_poked_text(&mut self) {
        let (language, rules) = (self.language.clone(), self.rules());
        let Some(memory) = &mut self.state.machine.memory else { return };
        let known = &self
            .state
            .control
            .poked
            .as_ref()
            .map_or(&*self.state.control.code.listing, |it| &it.listing)
            .entries;
        let (shown, unshown) = known.split_at(memory.lines_shown);
        let read = memory.map.layout.read_text(memory).into_iter().enumerate().map(
            |(index, (label, bytes))| {
                let old = shown.get(index);
                let line = match old.filter(|it| it.stored_text(rules).as_bytes() == bytes) {
                    Some(unchanged) => unchanged.line.clone(),
                    None => {
                        lower_text(&String::from_utf8_lossy(bytes), &language, LineSource::Memory)
                    }
                };
                Entry { label, source: old.and_then(|it| it.source), line }
            },
        );
        let mut entries: Vec<_> = read.collect();
        memory.lines_shown = entries.len();
        entries.extend_from_slice(unshown);

        // Programs keep data in REM lines, and a poke there needs no recompilation.
        let is_same_code = |(old, new): (&Entry, &Entry)| {
            let comments = || old.line.is_comment() && new.line.is_comment();
            old.label == new.label && (Arc::ptr_eq(&old.line, &new.line) || comments())
        };
        let keeps_code =
            known.len() == entries.len() && known.iter().zip(&entries).all(is_same_code);
        let listing = Listing::new(entries, language);
        if keeps_code && self.state.control.poked.is_none() {
            Arc::make_mut(&mut self.state.control.code).listing = Arc::new(listing);
        } else {
            self.replace_after_line(listing);
        }
    }

    /// Runs one instruction of the line that poked, or switches to the new program if that line has
    /// finished. Returns false if the instruction needs the slow path.
    pub(in crate::vm) fn step_poked_line(&mut self, fuel: &mut u32) -> bool {
        if self.leave_poked_line() {
            return true;
        }
        let (before, mut one) = (self.state.control.address, 1);
        self.state.control.address = self.run_hot(before + 1, &mut one);
        *fuel -= 1 - one;
        one == 0 || self.state.control.address != before
    }

    /// Switches to the new program if the line that poked has finished. Returns whether it
    /// switched.
    pub(in crate::vm) fn leave_poked_line(&mut self) -> bool {
        let Some(poked) = &self.state.control.poked else { return false };
        let arrival = self
            .state
            .control
            .code
            .line_starts
            .binary_search(&(self.state.control.address as u32))
            .ok();
        let ran_off = matches!(
            self.state.control.code.ops[self.state.control.address],
            Op::Cold(Cold::Fault(Cause { kind: FaultKind::RanOffEnd, .. }))
        );
        if arrival.is_none() && !ran_off {
            return false;
        }
        // A jump goes to the same label in the new program. Otherwise the run falls through to
        // whichever line now follows.
        let has_jumped =
            |&index: &usize| !ran_off && (poked.label == 0 || index as u32 != poked.line + 1);
        let label = arrival
            .filter(has_jumped)
            .map(|index| self.state.control.code.label_of_entry(index).into());
        let next = poked.listing.at_or_above(label.unwrap_or(i32::from(poked.label) + 1));
        if next.is_none() && ran_off {
            return false;
        }
        self.detach_calls();
        self.adopt_poked_text();
        let start = self.state.control.code.line_starts
            [next.unwrap_or(self.state.control.code.listing.entries.len())];
        self.state.control.address = start as usize;
        true
    }

    pub(in crate::vm) fn adopt_poked_text(&mut self) {
        if let Some(poked) = self.state.control.poked.take() {
            self.recompile(poked.listing);
        }
    }
}
