//! The hot loop's FOR, NEXT, DO and UNTIL, in dialects with a loop stack.

use std::hint::cold_path;

use super::{Cursor, HotCode, Numbers};
use crate::{
    codegen::bytecode::Register,
    spec::rules::OpenLoop,
    vm::state::machine::{Machine, NO_LOOP},
};

impl Machine {
    /// Refreshes the cached innermost loop. Must be called after any change to the loop stack,
    /// before the next NEXT.
    #[inline(always)]
    pub(super) fn note_innermost(&mut self) {
        self.innermost = *self.loops.last().unwrap_or(&NO_LOOP);
    }

    /// TBX's `NXT I`, which repeats the innermost loop whatever its counter.
    #[inline(always)]
    pub(super) fn close_loop<N: Numbers>(
        &mut self,
        counter: Register,
        at: &mut Cursor,
    ) -> Option<()> {
        if self[counter] < self.innermost.limit {
            self[counter] += 1;
            return at.jump(self.innermost.body);
        }
        self.loops.last()?;
        self[counter] = N::KIND.fit(self[counter] + 1)?;
        self.pop_loop()
    }

    #[inline(always)]
    pub(super) fn step_loop<N: Numbers>(
        &mut self,
        code: &HotCode,
        counter: Register,
        at: &mut Cursor,
    ) -> Option<()> {
        if self.innermost.counter.key() != self.counter(counter.into()).key() {
            cold_path();
            self.innermost = self.named_loop(code, counter)?;
        }
        let OpenLoop { limit, step, body, .. } = self.innermost;
        let value = match N::KIND.has_headroom() {
            true => self[counter] + step,
            false => self[counter].checked_add(step)?,
        };
        // A value within the limit cannot have overflowed.
        if step >= 0 && value <= limit {
            self[counter] = value;
            return at.jump(body);
        }
        self[counter] = N::KIND.fit(value)?;
        if self.innermost.goes_on_at(self[counter]) { at.jump(body) } else { self.pop_loop() }
    }

    #[inline(always)]
    fn pop_loop(&mut self) -> Option<()> {
        self.loops.pop();
        self.note_innermost();
        Some(())
    }

    /// `FOR I=1 TO N`. An earlier loop on I is dropped even if the stack then turns out to be full.
    #[inline(always)]
    pub(super) fn open_named_loop(
        &mut self,
        code: &HotCode,
        counter: Register,
        [limit, step]: [i32; 2],
        body: usize,
    ) -> Option<()> {
        let counter = self.counter(counter.into());
        if self.loops.iter().any(|it| it.counter == counter) {
            cold_path();
            (code.loops.as_ref()?.named()?.make_way)(&mut self.loops, counter);
        }
        self.push_loop(code, OpenLoop { limit, step, body: body as u32, counter })
    }

    /// Pushes a loop if the stack has capacity. Growing is left to the slow path, so the hot loop
    /// never allocates.
    #[inline(always)]
    pub(super) fn push_loop(&mut self, code: &HotCode, open: OpenLoop) -> Option<()> {
        let has_room = self.loops.len() < self.loops.capacity().min(code.loops.as_ref()?.deepest);
        has_room.then(|| {
            self.loops.push(open);
            self.innermost = open;
        })
    }

    /// Finds the loop for `NEXT I`, closing any loops inside it. Repeating this on the slow path is
    /// harmless.
    #[inline(always)]
    pub(super) fn named_loop(&mut self, code: &HotCode, counter: Register) -> Option<OpenLoop> {
        let counter = self.counter(counter.into());
        if let Some(&open) = self.loops.last().filter(|it| it.counter == counter) {
            return Some(open);
        }
        cold_path();
        (code.loops.as_ref()?.named()?.find)(&mut self.loops, counter).ok()?;
        self.loops.last().copied()
    }

    #[inline(always)]
    pub(super) fn open_do(&mut self, deepest: u8, body: usize) -> Option<()> {
        let has_room = self.do_stack.len() < self.do_stack.capacity().min(deepest.into());
        has_room.then(|| self.do_stack.push(body as u32))
    }

    #[inline(always)]
    pub(super) fn until(&mut self, holds: bool, at: &mut Cursor) -> Option<()> {
        if holds { self.do_stack.pop().map(drop) } else { at.jump(*self.do_stack.last()?) }
    }

    #[inline(always)]
    pub(super) fn leave_loops(&mut self) {
        let depth = self.depth;
        while self.loops.pop_if(|it| usize::from(it.counter.calls) >= depth).is_some() {
            self.note_innermost();
        }
    }
}
