//! Statements in C.

use super::{Translator, dispatcher, expressions::CValue, text::string_literal};
use crate::{
    base::fault::{Cause, Fault, FaultKind},
    lowered::{
        Action, AssignTarget, Expr, ExprKind, Jump, PrintItem, PromptedInput, Relation, Step,
    },
};

impl Translator<'_> {
    pub(super) fn step(&mut self, step: &Step) {
        self.temporaries_in_use = 0;
        let rules = self.listing.rules();
        match &step.action {
            Action::Assign(place, value)
                if place.is_element() && rules.grammar.implicit_array.is_some() =>
            {
                let (cell, value) = (self.evaluate_target_now(place).0, self.evaluate_now(value));
                self.emit(&format!("{cell} = {value};"));
            }
            Action::Assign(place, value) => {
                let value = self.value(value);
                self.assign(place, value);
            }
            Action::Print(items) => items.iter().for_each(|item| self.print(item)),
            Action::Input(targets) => self.input(targets),
            Action::PromptedInput(input) => self.ask(input),
            Action::Read(targets) => {
                let value = format!("{}()", self.fallible("read_data"));
                targets
                    .iter()
                    .for_each(|place| self.assign(place, CValue::with_effects(value.clone())));
            }
            Action::Guard(left, relation, right) => {
                let condition = self.condition(left, *relation, right);
                self.open_block(&condition);
            }
            Action::Rejoin => self.close_blocks(),
            Action::Jump(jump, target) => self.jump(*jump, target),
            Action::On(jump, selector, targets) => {
                let mut selector = self.value(selector).c;
                if self.is_real() {
                    selector = format!("{}({selector})", self.fallible("whole"));
                }
                self.emit(&format!("switch ({selector}) {{"));
                for (choice, target) in (1..=32767).zip(targets) {
                    self.emit(&format!("case {choice}:"));
                    self.indent += 1;
                    self.jump(*jump, target);
                    if *jump == Jump::Gosub {
                        self.emit("break;");
                    }
                    self.indent -= 1;
                }
                self.emit("}");
            }
            Action::Return => {
                if rules.grammar.named_loops().is_some_and(|it| it.end_with_call) {
                    self.invoke("leave_loops", "");
                }
                self.forget_innermost();
                self.mark_error_column(FaultKind::ReturnWithoutGosub, step.span);
                let pop = self.fallible("pop_call");
                self.emit(&format!("place = {pop}();"));
                self.emit("goto resume;");
            }
            Action::For(bounds) => self.open_loop(bounds, step),
            Action::Next(counter) => self.close_loop(counter, step),
            Action::Dim(array) => {
                let helper = rules.grammar.arrays.map_or("dim", |it| it.c_dim);
                let call = self.on_array(helper, array, None, "").c;
                self.emit(&format!("{call};"));
            }
            Action::Builtin(call) => self.builtin_statement(call, step),
            Action::Fault(read, cause) => {
                for value in self.values(read) {
                    self.emit(&format!("(void){};", value.c));
                }
                self.stop_here(*cause, step, 1);
            }
            Action::Data(_) | Action::DataText(_) | Action::Comment => {}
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

    pub(super) fn assign(&mut self, place: &AssignTarget, value: CValue) {
        let statement = match place.is_element() {
            true => self.on_array("store", place, Some(value), "").c,
            false => format!("{} = {}", self.variable(place.slot), value.c),
        };
        self.emit(&format!("{statement};"));
    }

    fn print(&mut self, item: &PrintItem) {
        self.temporaries_in_use = 0;
        let printing = &self.listing.rules().terminal;
        let (helper, argument) = match item {
            PrintItem::Text(text) => ("print_text", string_literal(text)),
            PrintItem::Number(value) if self.is_real() => ("print_real", self.value(value).c),
            PrintItem::Number(value) => ("print_number", self.value(value).c),
            PrintItem::Builtin(call) => return self.perform(call),
            PrintItem::Comma if printing.zone == 0 => return,
            PrintItem::Comma => ("print_comma", String::new()),
            PrintItem::Semicolon if printing.semicolon_blanks == 0 => return,
            PrintItem::Semicolon => ("print_blanks", printing.semicolon_blanks.to_string()),
            PrintItem::Newline => ("print_newline", String::new()),
        };
        self.invoke(helper, &argument);
    }

    fn input(&mut self, targets: &[AssignTarget]) {
        let Some(hooks) = self.listing.rules().grammar.input.hooks() else { return };
        if !hooks.c_begin.is_empty() {
            let begin = self.template(hooks.c_begin, &targets.len().to_string());
            self.emit(&format!("{begin};"));
        }
        let value = self.template(hooks.c_value, "");
        self.may_fault = true;
        for place in targets {
            if self.listing.rules().grammar.implicit_array.is_none() {
                self.assign(place, CValue::with_effects(value.clone()));
                continue;
            }
            let place = self.evaluate_target_now(place).0;
            self.emit(&format!("{place} = {value};"));
        }
    }

    fn ask(&mut self, PromptedInput { text, name, place }: &PromptedInput) {
        let Some(hooks) = self.listing.rules().grammar.input.hooks() else { return };
        let print = |this: &mut Self, text: &str| {
            if !text.is_empty() {
                this.invoke("print_text", &string_literal(text));
            }
        };
        self.emit("do {");
        self.indent += 1;
        print(self, text);
        let target = self.evaluate_target_now(place).0;
        print(self, name);
        self.mark_error_column(FaultKind::EndOfInput, place.span);
        self.indent -= 1;
        let [is_good, value] = [hooks.c_begin, hooks.c_value].map(|it| self.template(it, ""));
        self.emit(&format!("}} while (!{is_good});"));
        self.emit(&format!("{target} = {value};"));
        self.may_fault = true;
    }

    pub(super) fn condition(&mut self, left: &Expr, relation: Relation, right: &Expr) -> String {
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
        let entry = target.constant().and_then(|label| self.listing.find(label));
        let goto = match entry {
            Some(entry) => self.goto(entry),
            None => {
                let label = self.integer_value(target).c;
                self.emit(&format!("target = {label};"));
                self.may_fault = true;
                if !self.computed_jumps.contains(&jump) {
                    self.computed_jumps.push(jump);
                }
                format!("goto {};", dispatcher(jump))
            }
        };
        if jump == Jump::Gosub {
            self.forget_innermost();
            self.mark_error_column(FaultKind::GosubTooDeep, target.span);
            let push = self.fallible("push_call");
            self.emit(&format!("{push}({});", self.resume_points + 1));
        }
        if entry.is_none() {
            self.mark_error_column(FaultKind::MissingLine, target.span);
        }
        self.emit(&goto);
        if jump == Jump::Gosub {
            self.add_resume_point();
        }
    }

    /// Emits the C label that a RETURN, NEXT or UNTIL comes back to.
    pub(super) fn add_resume_point(&mut self) {
        self.resume_points += 1;
        if self.resumes {
            self.text += &format!("place_{}:;\n", self.resume_points);
            self.resume_offsets.push(self.text.len());
        }
    }

    pub(super) fn invoke(&mut self, helper: &'static str, arguments: &str) {
        let helper = self.helper(helper);
        self.emit(&format!("{helper}({arguments});"));
    }

    /// Starts an `if` block. A block still open at the end of the BASIC line is closed there.
    pub(super) fn open_block(&mut self, condition: &str) {
        self.emit(&format!("if ({condition}) {{"));
        self.indent += 1;
    }

    pub(super) fn close_blocks(&mut self) {
        while self.indent > 1 {
            self.close_block();
        }
    }

    pub(super) fn close_block(&mut self) {
        self.indent -= 1;
        self.emit("}");
    }
}
