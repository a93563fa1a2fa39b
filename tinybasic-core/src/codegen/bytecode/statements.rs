//! Compiles the statements of a line.

use super::{
    Cold, FIRST_TEMPORARY, Op, Print, Register, StatementCost, Test, compile::Compiler,
    expressions::register_of,
};
use crate::{
    lowered::{Action, AssignTarget, Expr, Jump, Line, LoopPairs, PrintItem, PromptedInput, Step},
    syntax::TextRange,
};

impl Compiler<'_> {
    /// Compiles a line. `pairs` is `None` for a direct-mode line.
    pub(super) fn steps(&mut self, line: &Line, pairs: Option<&LoopPairs>) {
        let mut rest = &line.steps[..];
        // The addresses of the branches that skip an IF's statement, to be patched.
        let mut guards = Vec::new();
        let mut statement = None;
        while let Some(step) = rest.split_off_first() {
            // A statement may lower to several steps. The later steps lie within the first step's
            // span.
            if !statement.is_some_and(|it: TextRange| it.contains_range(step.span.0)) {
                statement = Some(step.span.0);
                let is_light = matches!(step.action, Action::Next(_));
                self.starts =
                    Some(if is_light { StatementCost::Light } else { StatementCost::Full });
            }
            (self.span, self.next_temporary) = (step.span.0, FIRST_TEMPORARY);
            match &step.action {
                Action::Guard(left, relation, right) => {
                    let [value, other, ..] = self.operands([left, right]);
                    let test = Test::new(*relation, other);
                    let guards_one_step = rest.get(1).is_none_or(|it| it.action == Action::Rejoin);
                    match rest
                        .first()
                        .filter(|_| guards_one_step)
                        .and_then(|it| self.goto_entry(it))
                    {
                        Some(target) => {
                            self.emit(Op::Branch { value, test, target });
                            rest = &rest[1..];
                        }
                        None => {
                            guards.push(self.code.ops.len());
                            let (test, target) = (test.negated(), self.next_line());
                            self.emit(Op::Branch { value, test, target });
                        }
                    }
                }
                Action::Rejoin => {
                    let here = self.code.ops.len() as u32;
                    self.jumps_within_lines.extend(guards.drain(..).map(|guard| (guard, here)));
                }
                action => self.action(action, pairs),
            }
        }
        self.starts = None;
    }

    fn action(&mut self, action: &Action, pairs: Option<&LoopPairs>) {
        match action {
            Action::Assign(place, value) => self.assign(place, value),
            Action::Print(items) => items.iter().for_each(|item| self.print(item)),
            Action::Input(places) => {
                self.emit(Cold::BeginInput { count: places.len() as u32 });
                places.iter().for_each(|place| self.fill(place, "", |to| Cold::Input { to }));
            }
            Action::PromptedInput(input) => {
                let PromptedInput { text, name, place } = &**input;
                self.emit(Cold::BeginInput { count: 1 });
                self.print_text(text);
                self.fill(place, name, |to| Cold::Input { to });
            }
            Action::Read(places) => {
                places.iter().for_each(|place| self.fill(place, "", |to| Cold::ReadData { to }));
            }
            Action::Data(values) if !self.is_temporary_code => {
                let label =
                    self.code.listing.entries.get(self.line as usize).map_or(0, |it| it.label);
                self.code.data.extend(values.iter().map(|&value| (label, value)));
            }
            Action::DataText(_) if !self.is_temporary_code => self.code.data_lines.push(self.line),
            Action::Jump(jump, target) => self.jump(*jump, target),
            Action::On(jump, selector, targets) => {
                let (selector, to) = (self.value(selector), self.temporary());
                let (first, count) = (self.code.choices.len() as u32, targets.len() as u32);
                self.code.choices.extend(targets.iter().filter_map(Expr::constant));
                self.emit(Op::Choose { to, selector, first, count, target: self.next_line() });
                self.emit(Op::to_label(*jump, to));
                if self.rules.grammar.lines.separator.is_some() {
                    let next = self.code.ops.len();
                    self.jumps_within_lines.push((next - 2, next as u32));
                }
            }
            Action::For(bounds) => self.open_loop(bounds, pairs),
            Action::Next(counter) => self.close_loop(counter, pairs),
            Action::Dim(array) => {
                let [rows, columns, ..] = self.operands(&array.subscripts);
                let columns = (array.subscripts.len() > 1).then_some(columns);
                let array = self.short_slot(array);
                self.emit(Cold::Dim { array, rows, columns });
            }
            Action::Return => {
                let named = self.rules.grammar.named_loops();
                if named.is_some_and(|it| it.end_with_call) {
                    self.emit(Op::LeaveLoops);
                }
                self.emit(Op::Return)
            }
            Action::Builtin(call) => self.perform(call),
            Action::Fault(read, cause) => {
                self.discard(read);
                self.emit(Cold::Fault(*cause));
            }
            Action::Comment
            | Action::Data(_)
            | Action::DataText(_)
            | Action::Guard(..)
            | Action::Rejoin => {}
        }
    }

    pub(super) fn assign(&mut self, place: &AssignTarget, value: &Expr) {
        if let Some(register) = register_of(place) {
            return self.value_into(value, register);
        }
        // In `@(I)=A/B`, a bad subscript must be reported before a fault in the value.
        let checks_first = self.rules.grammar.implicit_array.is_some() && !value.is_simple();
        let (subscripts, from) = match &place.subscripts[..] {
            [] => (Default::default(), self.value(value)),
            // The subscript's variable needs no copy, since nothing in the value can change it or
            // return to the host.
            [only] if checks_first && only.is_simple() && !value.has_slow_call() => {
                let subscript = self.value(only);
                self.check_element(place, subscript);
                ([subscript; 2], self.value(value))
            }
            _ if checks_first => (self.checked_subscripts(place), self.value(value)),
            subscripts => {
                let registers = self.operands(subscripts.iter().chain([value]));
                ([registers[0], registers[1]], registers[2])
            }
        };
        let store = self.store(place, subscripts, from);
        self.span = place.span.0;
        self.emit(store);
    }

    /// Compiles one target of INPUT or READ: prints `name`, runs the instruction from `source`, and
    /// stores the value.
    fn fill(&mut self, place: &AssignTarget, name: &str, source: fn(Register) -> Cold) {
        (self.span, self.next_temporary) = (place.span.0, FIRST_TEMPORARY);
        let subscripts = self.checked_subscripts(place);
        self.print_text(name);
        if let Some(register) = register_of(place) {
            return self.emit(source(register));
        }
        let from = self.temporary();
        self.emit(source(from));
        let store = self.store(place, subscripts, from);
        self.emit(store);
    }

    fn print_text(&mut self, text: &str) {
        if !text.is_empty() {
            self.code.texts.push(text.into());
            self.emit(Cold::Print(Print::Text { text: self.code.texts.len() as u32 - 1 }));
        }
    }

    fn print(&mut self, item: &PrintItem) {
        self.next_temporary = FIRST_TEMPORARY;
        let printing = &self.rules.terminal;
        let item = match item {
            PrintItem::Text(text) => return self.print_text(text),
            PrintItem::Number(value) => Print::Number { from: self.value(value) },
            PrintItem::Builtin(call) => return self.perform(call),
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
        let execution = &self.rules.execution;
        if jump == Jump::Gosub && execution.checks_gosub_depth_first && !target.is_simple() {
            self.emit(Op::CheckCallRoom);
        }
        let label = self.value(target);
        let outlasts_line =
            jump == Jump::Gosub && self.is_temporary_code && execution.gosubs_outlast_lines;
        self.emit(if outlasts_line {
            Cold::CallFromDirectLine { label }.into()
        } else {
            Op::to_label(jump, label)
        });
    }

    fn goto_entry(&self, step: &Step) -> Option<u32> {
        match &step.action {
            Action::Jump(Jump::Goto, target) => self.entry_named(target),
            _ => None,
        }
    }

    fn entry_named(&self, target: &Expr) -> Option<u32> {
        let label = target.constant().filter(|_| !self.is_temporary_code)?;
        self.code.listing.find(label).map(|index| index as u32)
    }

    pub(super) fn next_line(&self) -> u32 {
        self.line.saturating_add(1)
    }
}
