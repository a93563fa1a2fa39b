//! Compiles the steps of a line.

use super::{
    Cold, FIRST_TEMPORARY, Op, Operands, Print, Register, Test, compile::Compiler,
    expressions::variable,
};
use crate::{
    FaultKind,
    lowered::{Action, Expr, Jump, Line, Loop, LoopPairs, Place, PrintItem, Relation, Step},
    syntax::SyntaxErrorKind,
};

/// Each NEXT repeats its FOR's limit and step, and this bounds what that can add up to.
const MOST_OPS_BEFORE_NEXT: usize = 2 << 20;

impl Compiler<'_> {
    /// A typed line has no `pairs`.
    pub(super) fn steps(&mut self, line: &Line, pairs: Option<&LoopPairs>) {
        let mut steps = line.steps.iter().peekable();
        while let Some(step) = steps.next() {
            (self.span, self.next_temporary) = (step.span.0, FIRST_TEMPORARY);
            match &step.action {
                Action::Guard(left, relation, right) => {
                    let [value, other, ..] = self.operands([left, right]);
                    let test = Test::new(*relation, other);
                    let is_last = steps.len() == 1;
                    match steps.peek().filter(|_| is_last).and_then(|it| self.goto_entry(it)) {
                        Some(target) => return self.emit(Op::Branch { value, test, target }),
                        None => self.emit(Op::Branch {
                            value,
                            test: test.negated(),
                            target: self.next_line(),
                        }),
                    }
                }
                Action::Fault(read) => {
                    self.discard(read);
                    line.error.into_iter().for_each(|error| self.emit(Cold::Fault(error.into())));
                }
                action => self.action(action, pairs),
            }
        }
    }

    fn action(&mut self, action: &Action, pairs: Option<&LoopPairs>) {
        let textual =
            pairs.filter(|_| self.rules.grammar.loops.is_some_and(|it| it.paired_in_text));
        match (action, textual) {
            (Action::Assign(place, value), _) => self.assign(place, value),
            (Action::Print(items), _) => items.iter().for_each(|item| self.print(item)),
            (Action::Input(places), _) if places.is_empty() => {}
            (Action::Input(places), _) => {
                self.emit(Cold::BeginInput { count: places.len() as u32 });
                places.iter().for_each(|place| self.fill(place, |to| Cold::Input { to }));
            }
            (Action::Read(places), _) => {
                places.iter().for_each(|place| self.fill(place, |to| Cold::ReadData { to }));
            }
            (Action::Data(values), _) => {
                let label =
                    self.code.listing.entries.get(self.line as usize).map_or(0, |it| it.label);
                self.code.data.extend(values.iter().map(|&value| (label, value)));
            }
            (Action::Jump(jump, target), _) => self.jump(*jump, target),
            (Action::On(jump, selector, targets), _) => {
                let (to, selector) = (self.temporary(), variable(selector));
                let (first, count) = (self.code.choices.len() as u32, targets.len() as u32);
                self.code.choices.extend(targets.iter().filter_map(Expr::constant));
                self.emit(Op::Choose { to, selector, first, count, target: self.next_line() });
                self.emit(Op::to_label(*jump, to));
            }
            (Action::For(bounds), Some(pairs)) => self.textual_for(bounds, pairs),
            (Action::Next(_), Some(pairs)) => self.textual_next(pairs),
            (Action::For(bounds), None) => {
                self.assign(&bounds.counter, &bounds.start);
                let limit = self.value(&bounds.limit);
                self.emit(Cold::OpenLoop { limit });
            }
            (Action::Next(counter), None) => {
                self.emit(Op::CloseLoop { counter: variable(counter) })
            }
            (Action::Dim(array), _) => {
                let [rows, columns, ..] = self.operands(&array.subscripts);
                let columns = (array.subscripts.len() > 1).then_some(columns);
                self.emit(Cold::Dim { array: variable(array), rows, columns });
            }
            (Action::Return, _) => self.emit(Op::Return),
            (Action::Word(call), _) => self.perform(call),
            (Action::Comment | Action::Guard(..) | Action::Fault(_), _) => {}
        }
    }

    fn assign(&mut self, place: &Place, value: &Expr) {
        if !place.is_element() {
            return self.value_into(value, variable(place));
        }
        let [row, column, from, ..] = self.operands(place.subscripts.iter().chain([value]));
        self.span = place.span.0;
        self.emit(self.store(place, [row, column], from));
    }

    /// Stores what the instruction from `source` yields.
    fn fill(&mut self, place: &Place, source: fn(Register) -> Cold) {
        (self.span, self.next_temporary) = (place.span.0, FIRST_TEMPORARY);
        if !place.is_element() {
            return self.emit(source(variable(place)));
        }
        let ([row, column, ..], from) = (self.operands(&place.subscripts), self.temporary());
        self.emit(source(from));
        self.emit(self.store(place, [row, column], from));
    }

    fn print(&mut self, item: &PrintItem) {
        self.next_temporary = FIRST_TEMPORARY;
        let printing = &self.rules.terminal;
        let item = match item {
            PrintItem::Text(text) => {
                self.code.texts.push(text.clone());
                Print::Text { text: self.code.texts.len() as u32 - 1 }
            }
            PrintItem::Number(value) => Print::Number { from: self.value(value) },
            PrintItem::Word(call) => return self.perform(call),
            PrintItem::Comma if printing.zone == 0 => return,
            PrintItem::Comma => Print::Comma,
            PrintItem::Semicolon if printing.semicolon_blanks == 0 => return,
            PrintItem::Semicolon => Print::Semicolon,
            PrintItem::Newline => Print::Newline,
        };
        self.emit(Cold::Print(item));
    }

    fn jump(&mut self, jump: Jump, target: &Expr) {
        match (jump, self.entry_named(target)) {
            (Jump::Goto, Some(target)) => return self.emit(Op::Jump { target }),
            (Jump::Gosub, Some(target)) => return self.emit(Op::Call { target }),
            _ => self.span = target.span.0,
        }
        let running = &self.rules.running;
        if jump == Jump::Gosub && running.gosub_depth_first && !target.is_simple() {
            self.emit(Op::CheckCallRoom);
        }
        let label = self.value(target);
        let outlasts_line = jump == Jump::Gosub && self.is_scratch && running.lasting_gosubs;
        self.emit(if outlasts_line {
            Cold::CallFromPrompt { label }.into()
        } else {
            Op::to_label(jump, label)
        });
    }

    fn textual_for(&mut self, bounds: &Loop, pairs: &LoopPairs) {
        if pairs.is_too_deep(self.line as usize) {
            return self.emit(Cold::Fault(FaultKind::ForTooDeep.into()));
        }
        self.assign(&bounds.counter, &bounds.start);
        let [limit, step, ..] = self.operands([&bounds.limit, &bounds.step]);
        let (value, test) = self.loop_test(bounds, limit, step);
        match pairs.partner(self.line as usize) {
            Some(next) => {
                self.emit(Op::Branch { value, test: test.negated(), target: next as u32 + 1 })
            }
            None => {
                self.emit(Op::Branch { value, test, target: self.next_line() });
                self.emit(Cold::Fault(FaultKind::ForWithoutNext.into()));
            }
        }
    }

    /// There is no loop stack: NEXT evaluates its FOR's step and limit again, on that line's behalf.
    fn textual_next(&mut self, pairs: &LoopPairs) {
        let listing = self.code.listing.clone();
        let head =
            pairs.partner(self.line as usize).and_then(|it| Some((it, listing.loop_at(it)?)));
        let Some((head, bounds)) = head else {
            return self.emit(Cold::Fault(FaultKind::NextWithoutFor.into()));
        };
        if self.code.ops.len() > MOST_OPS_BEFORE_NEXT {
            return self.emit(Cold::Fault(SyntaxErrorKind::TooComplex.into()));
        }
        let step = self.value_of_line(head, &bounds.step);
        self.emit(Op::Advance {
            counter: variable(&bounds.counter),
            step,
            target: self.next_line(),
        });
        let limit = self.value_of_line(head, &bounds.limit);
        let (value, test) = self.loop_test(bounds, limit, step);
        self.emit(Op::Branch { value, test, target: head as u32 + 1 });
    }

    fn value_of_line(&mut self, line: usize, expr: &Expr) -> Register {
        if expr.is_simple() {
            return self.value(expr);
        }
        let own_line = std::mem::replace(&mut self.line, line as u32);
        let register = self.value(expr);
        self.line = own_line;
        register
    }

    /// A value and a test of it that holds while the counter has not passed its limit.
    fn loop_test(&mut self, bounds: &Loop, limit: Register, step: Register) -> (Register, Test) {
        let counter = variable(&bounds.counter);
        match bounds.step.constant() {
            Some(0..) => (counter, Test::new(Relation::LessEqual, limit)),
            Some(_) => (counter, Test::new(Relation::GreaterEqual, limit)),
            None => {
                let to = self.temporary();
                self.emit(Op::Remaining {
                    operands: Operands { to, left: limit, right: counter },
                    step,
                });
                (to, Test::new(Relation::GreaterEqual, self.constant(0)))
            }
        }
    }

    fn goto_entry(&self, step: &Step) -> Option<u32> {
        match &step.action {
            Action::Jump(Jump::Goto, target) => self.entry_named(target),
            _ => None,
        }
    }

    fn entry_named(&self, target: &Expr) -> Option<u32> {
        let label = target.constant().filter(|_| !self.is_scratch)?;
        self.code.listing.find(label).map(|index| index as u32)
    }

    fn next_line(&self) -> u32 {
        self.line.saturating_add(1)
    }
}
