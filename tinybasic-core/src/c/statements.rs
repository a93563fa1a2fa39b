//! Statements in C.

use super::{Translator, dispatcher, expressions::Value, text::string_literal};
use crate::{
    Fault, FaultKind,
    fault::Cause,
    lowered::{Action, Expr, ExprKind, Jump, Loop, Place, PrintItem, Relation, Step},
};

impl Translator<'_> {
    pub(super) fn step(&mut self, step: &Step) {
        self.temporaries_in_use = 0;
        let rules = self.listing.rules();
        let textual = rules.grammar.loops.is_some_and(|it| it.paired_in_text);
        match &step.action {
            Action::Assign(place, value) => {
                let value = self.value(value);
                self.assign(place, value);
            }
            Action::Print(items) => items.iter().for_each(|item| self.print(item)),
            Action::Input(places) => self.input(places),
            Action::Read(places) => {
                let value = format!("{}()", self.fallible("read_data"));
                places
                    .iter()
                    .for_each(|place| self.assign(place, Value::with_effects(value.clone())));
            }
            Action::Guard(left, relation, right) => {
                let condition = self.condition(left, *relation, right);
                self.open_block(&condition);
            }
            Action::Jump(jump, target) => self.jump(*jump, target),
            Action::On(jump, selector, targets) => {
                let selector = self.variable(selector.name);
                for (choice, target) in (1..).zip(targets) {
                    self.open_block(&format!("{selector} == {choice}"));
                    self.jump(*jump, target);
                    if *jump == Jump::Gosub {
                        let onward = self.goto(self.entry + 1);
                        self.emit(&onward);
                    }
                    self.close_block();
                }
            }
            Action::Return => {
                let pop = self.fallible("pop_call");
                self.emit(&format!("place = {pop}();"));
                self.emit("goto resume;");
            }
            Action::For(bounds) if textual => self.textual_for(bounds, step),
            Action::Next(_) if textual => self.textual_next(step),
            Action::For(bounds) => {
                let start = self.value(&bounds.start);
                self.assign(&bounds.counter, start);
                let (open, limit) = (self.fallible("open_loop"), self.value(&bounds.limit).c);
                self.emit(&format!("{open}({limit}, {});", self.places + 1));
                self.place();
            }
            Action::Next(counter) => {
                let (close, counter) = (self.fallible("close_loop"), self.variable(counter.name));
                self.emit(&format!("if ((place = {close}(&{counter})) != 0) goto resume;"));
            }
            Action::Dim(array) => {
                let helper = rules.grammar.arrays.map_or("dim", |it| it.c_dim);
                let call = self.on_array(helper, array, None, "").c;
                self.emit(&format!("{call};"));
            }
            Action::Word(call) => self.word_statement(call, step),
            Action::Fault(read) => {
                for value in self.values(read).iter().filter(|it| it.has_effects) {
                    self.emit(&format!("(void){};", value.c));
                }
                let error = self.listing.entries[self.entry].line.error;
                error.into_iter().for_each(|error| self.stop_here(error, step, 1));
            }
            Action::Data(_) | Action::Comment => {}
        }
    }

    pub(super) fn finish(&mut self) {
        let flush = self.helper("flush");
        self.emit(&format!("return {flush}();"));
    }

    pub(super) fn stop(&mut self, fault: Fault, status: u8) {
        let [message, cause] = [fault.message(), fault.to_string()].map(|it| string_literal(&it));
        self.invoke("stop", &format!("{message}, {cause}, {status}"));
    }

    pub(super) fn stop_here(&mut self, cause: impl Into<Cause>, step: &Step, status: u8) {
        let (options, entry) = (self.listing.options(), &self.listing.entries[self.entry]);
        self.stop(entry.blame(options.dialect().fault(cause), step.span.0, self.listing), status);
    }

    fn assign(&mut self, place: &Place, value: Value) {
        let statement = match place.is_element() {
            true => self.on_array("store", place, Some(value), "").c,
            false => format!("{} = {}", self.variable(place.name), value.c),
        };
        self.emit(&format!("{statement};"));
    }

    fn print(&mut self, item: &PrintItem) {
        self.temporaries_in_use = 0;
        let printing = &self.listing.rules().terminal;
        let (helper, argument) = match item {
            PrintItem::Text(text) => ("print_text", string_literal(text)),
            PrintItem::Number(value) => ("print_number", self.value(value).c),
            PrintItem::Word(call) => return self.perform(call),
            PrintItem::Comma if printing.zone == 0 => return,
            PrintItem::Comma => ("print_comma", String::new()),
            PrintItem::Semicolon if printing.semicolon_blanks == 0 => return,
            PrintItem::Semicolon => ("print_blanks", printing.semicolon_blanks.to_string()),
            PrintItem::Newline => ("print_newline", String::new()),
        };
        self.invoke(helper, &argument);
    }

    fn input(&mut self, places: &[Place]) {
        if places.is_empty() {
            return;
        }
        let reading = &self.listing.rules().reading;
        if !reading.c_begin.is_empty() {
            let begin = self.template(reading.c_begin, &places.len().to_string());
            self.emit(&format!("{begin};"));
        }
        let value = self.template(reading.c_value, "");
        self.may_fault = true;
        places.iter().for_each(|place| self.assign(place, Value::with_effects(value.clone())));
    }

    fn condition(&mut self, left: &Expr, relation: Relation, right: &Expr) -> String {
        // C compilers warn of a variable that is compared with itself.
        if left == right && matches!(&left.kind, ExprKind::Load(place) if !place.is_element()) {
            return u8::from(relation.holds(0, 0)).to_string();
        }
        let sign = match relation {
            Relation::Equal => "==",
            Relation::NotEqual => "!=",
            Relation::Less => "<",
            Relation::LessEqual => "<=",
            Relation::Greater => ">",
            Relation::GreaterEqual => ">=",
        };
        let operands = self.values([left, right]);
        self.in_order(operands, |it| format!("{} {sign} {}", it[0], it[1])).c
    }

    fn jump(&mut self, jump: Jump, target: &Expr) {
        let goto = match target.constant().and_then(|label| self.listing.find(label)) {
            Some(entry) => self.goto(entry),
            None => {
                let label = self.value(target).c;
                self.emit(&format!("target = {label};"));
                self.may_fault = true;
                if !self.computed_jumps.contains(&jump) {
                    self.computed_jumps.push(jump);
                }
                format!("goto {};", dispatcher(jump))
            }
        };
        if jump == Jump::Goto {
            return self.emit(&goto);
        }
        let push = self.fallible("push_call");
        self.emit(&format!("{push}({});", self.places + 1));
        self.emit(&goto);
        self.place();
    }

    /// Marks the place that was just noted for coming back to.
    fn place(&mut self) {
        self.places += 1;
        if self.resumes {
            self.text += &format!("place_{}:;\n", self.places);
        }
    }

    fn textual_for(&mut self, bounds: &Loop, step: &Step) {
        if self.pairs.is_too_deep(self.entry) {
            return self.stop_here(FaultKind::ForTooDeep, step, 1);
        }
        let start = self.value(&bounds.start);
        self.assign(&bounds.counter, start);
        let (within, counter) = (self.helper("within"), self.variable(bounds.counter.name));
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
        let (counter, limit) = (self.variable(bounds.counter.name), self.value(&bounds.limit).c);
        self.open_block(&format!(
            "{advance}(&{counter}, {by}) && {within}({counter}, {limit}, {by})"
        ));
        let again = self.goto(head + 1);
        self.emit(&again);
    }

    fn invoke(&mut self, helper: &'static str, arguments: &str) {
        let helper = self.helper(helper);
        self.emit(&format!("{helper}({arguments});"));
    }

    /// A block that is still open at the end of its line is closed there.
    fn open_block(&mut self, condition: &str) {
        self.emit(&format!("if ({condition}) {{"));
        self.indent += 1;
    }

    pub(super) fn close_block(&mut self) {
        self.indent -= 1;
        self.emit("}");
    }
}
