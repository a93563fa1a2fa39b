//! The loops that are kept on a stack.

use std::hint::cold_path;

use super::{Cursor, HotCode, Numbers};
use crate::{
    codegen::bytecode::Register,
    spec::rules::OpenLoop,
    vm::machine::{Machine, NO_LOOP},
};

impl Machine {
    /// Must follow any change to the loops, before the hot loop next comes to a NEXT.
    #[inline(always)]
    pub(super) fn note_innermost(&mut self) {
        self.innermost = *self.loops.last().unwrap_or(&NO_LOOP);
    }

    /// NEXT, where it repeats the innermost loop with any counter.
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
        if self.innermost.counter != self.counter(counter.into()) {
            cold_path();
            self.innermost = self.named_loop(code, counter)?;
        }
        let OpenLoop { limit, step, body, .. } = self.innermost;
        let value = self[counter] + step;
        // Short of the limit, it cannot have overflowed.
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

    /// The loop that gives way to a new one is gone even if there is then no room, which faults.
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

    /// Growing the stack is left to the plain code, which keeps calls out of the hot loop.
    #[inline(always)]
    pub(super) fn push_loop(&mut self, code: &HotCode, open: OpenLoop) -> Option<()> {
        let has_room = self.loops.len() < self.loops.capacity().min(code.loops.as_ref()?.deepest);
        has_room.then(|| {
            self.loops.push(open);
            self.innermost = open;
        })
    }

    /// The loop that NEXT names. Closing those inside it is harmless to do twice.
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
