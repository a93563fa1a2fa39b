//! FOR and NEXT in C.

use super::Translator;
use crate::{
    base::fault::FaultKind,
    lowered::{AssignTarget, Loop, Step},
    spec::rules::{LoopKind, Loops, NamedLoops},
};

/// A translated FOR, in a dialect with a loop stack.
#[derive(Clone, Copy)]
pub(super) struct LoopHead {
    place: usize,
    /// The loop's step, if that is a constant.
    step: Option<i32>,
}

impl Translator<'_> {
    pub(super) fn open_loop(&mut self, bounds: &Loop, step: &Step) {
        match self.listing.rules().grammar.loops {
            Some(Loops { kind: LoopKind::PairedInText, .. }) => {
                return self.textual_for(bounds, step);
            }
            Some(Loops { kind: LoopKind::Named(named), .. }) => self.named_for(bounds, named, step),
            _ => {
                let start = self.value(&bounds.start);
                self.assign(&bounds.counter, start);
                let (open, limit) = (self.fallible("open_loop"), self.value(&bounds.limit).c);
                self.emit(&format!("{open}({limit}, {});", self.resume_points + 1));
            }
        }
        let head = LoopHead { place: self.resume_points + 1, step: bounds.step.constant() };
        self.note_innermost(head);
        self.add_resume_point();
        if !bounds.counter.is_element() {
            self.heads[bounds.counter.slot] = Some(head);
        }
    }

    pub(super) fn close_loop(&mut self, counter: &AssignTarget, step: &Step) {
        let head = self.heads[counter.slot].filter(|_| !counter.is_element());
        if let Some(head) = head.filter(|_| self.notes_innermost) {
            self.repeat_innermost(head, counter, step);
        }
        let call = match self.listing.rules().grammar.loops {
            Some(Loops { kind: LoopKind::PairedInText, .. }) => return self.textual_next(step),
            Some(Loops { kind: LoopKind::Named(named), .. }) => {
                let counter = self.counter(counter).1;
                self.mark_error_column(FaultKind::NextWithoutFor, step.span);
                format!("{}({counter})", self.fallible(named.c_step))
            }
            _ => format!("{}(&{})", self.fallible("close_loop"), self.variable(counter.slot)),
        };
        self.emit(&format!("place = {call};"));
        if let Some(head @ LoopHead { place, .. }) = head {
            self.open_block(&format!("place == {place}"));
            self.note_innermost(head);
            self.emit(&format!("goto place_{place};"));
            self.close_block();
        }
        self.forget_innermost();
        self.emit("if (place != 0) goto resume;");
    }

    /// Emits the fast path of `NEXT I`. If `head` is the innermost loop and has another pass to run,
    /// the C steps the counter and jumps back without reading the loop stack.
    fn repeat_innermost(&mut self, head: LoopHead, counter: &AssignTarget, step: &Step) {
        // In m68k, the counter plus the step could overflow a `long`. A step of 1 or -1 needs no
        // such sum, since `I < limit` or `I > limit` is the whole test.
        if self.has_longs() && !matches!(head.step, Some(1 | -1)) {
            return;
        }
        // A computed step, as in Palo Alto's `FOR J=I TO N STEP I`, is most often positive, so
        // only that case gets the fast path.
        let (by, guard) =
            head.step.map_or(("step".into(), "step > 0 && "), |it| (format!("{it}L"), ""));
        let sign = if head.step.is_some_and(i32::is_negative) { '>' } else { '<' };
        let (counter, place) = (self.variable(counter.slot), head.place);
        let mut whole = counter.clone();
        if self.is_real() {
            self.mark_error_column(FaultKind::NextWithoutFor, step.span);
            whole = format!("{}({counter})", self.fallible("whole"));
        }
        let repeats = match self.has_longs() {
            true => format!("{counter} {sign} limit"),
            false => format!("{whole} + {by} {sign}= limit"),
        };
        self.open_block(&format!("innermost == {place} && {guard}{repeats}"));
        let advance = match self.is_real() {
            true => format!("{counter} = {}({whole} + {by});", self.helper("real_of")),
            false => format!("{counter} += {by};"),
        };
        self.emit(&advance);
        self.emit(&format!("goto place_{place};"));
        self.close_block();
    }

    /// Invalidates the cached innermost loop, since a loop is visible only in the subroutine that
    /// opened it.
    pub(super) fn forget_innermost(&mut self) {
        if self.notes_innermost {
            self.emit("innermost = 0;");
        }
    }

    /// Emits C that caches the innermost loop's resume point, limit and any computed step in locals
    /// of `main`, for NEXT's fast path.
    fn note_innermost(&mut self, LoopHead { place, step }: LoopHead) {
        if self.notes_innermost {
            let is_named = self.listing.rules().grammar.named_loops().is_some();
            let loops = self.helper(if is_named { "named_loops" } else { "loops" });
            self.emit(&format!("innermost = {place}, limit = {loops}[open_loops - 1].limit;"));
            if step.is_none() {
                self.notes_step = true;
                self.emit(&format!("step = {loops}[open_loops - 1].step;"));
            }
        }
    }

    fn named_for(&mut self, bounds: &Loop, named: NamedLoops, step: &Step) {
        let (place, counter) = self.counter(&bounds.counter);
        let start = self.evaluate_now(&bounds.start);
        if named.stores_first {
            self.emit(&format!("{place} = {start};"));
        }
        let (limit, by) =
            (self.evaluate_integer_now(&bounds.limit), self.evaluate_integer_now(&bounds.step));
        self.mark_error_column(FaultKind::ForTooDeep, step.span);
        let open = self.fallible(named.c_open);
        self.emit(&format!("{open}({counter}, {limit}, {by}, {});", self.resume_points + 1));
        if !named.stores_first {
            self.emit(&format!("{place} = {start};"));
        }
    }

    /// A loop counter as a C lvalue, and as the runtime's two arguments: a variable's address, or
    /// `NULL` and a subscript.
    fn counter(&mut self, counter: &AssignTarget) -> (String, String) {
        let (place, subscripts) = self.evaluate_target_now(counter);
        let arguments = if counter.is_element() {
            format!("NULL, {subscripts}")
        } else {
            format!("&{place}, 0")
        };
        (place, arguments)
    }

    fn textual_for(&mut self, bounds: &Loop, step: &Step) {
        if self.pairs.is_too_deep(self.entry) {
            return self.stop_here(FaultKind::ForTooDeep, step, 1);
        }
        let start = self.value(&bounds.start);
        self.assign(&bounds.counter, start);
        let (within, counter) = (self.helper("within"), self.variable(bounds.counter.slot));
        let operands = self.values([&bounds.limit, &bounds.step]);
        let passed =
            self.in_order(operands, |it| format!("!{within}({counter}, {})", it.join(", "))).c;
        self.open_block(&passed);
        match self.pairs.partner(self.entry) {
            Some(next) => {
                let onward = self.goto(next + 1);
                self.emit(&onward);
            }
            None => self.stop_here(FaultKind::ForWithoutNext, step, 1),
        }
    }

    fn textual_next(&mut self, step: &Step) {
        let head =
            self.pairs.partner(self.entry).and_then(|it| Some((it, self.listing.loop_at(it)?)));
        let Some((head, bounds)) = head else {
            return self.stop_here(FaultKind::NextWithoutFor, step, 1);
        };
        let mut by = self.value(&bounds.step).c;
        if bounds.step.constant().is_none() {
            let temporary = self.temporary();
            self.emit(&format!("{temporary} = {by};"));
            by = temporary;
        }
        let (advance, within) = (self.helper("advance"), self.helper("within"));
        let (counter, limit) = (self.variable(bounds.counter.slot), self.value(&bounds.limit).c);
        self.open_block(&format!(
            "{advance}(&{counter}, {by}) && {within}({counter}, {limit}, {by})"
        ));
        let again = self.goto(head + 1);
        self.emit(&again);
    }
}
