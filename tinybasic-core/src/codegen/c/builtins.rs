//! Translates calls of builtins to C, following their descriptors.

use super::{Translator, expressions::CValue, support::names_in};
use crate::{
    base::fault::{Cause, FaultKind},
    lowered::{Action, Call, Span, Step},
    spec::builtin::{Control, Run},
};

impl Translator<'_> {
    pub(super) fn builtin_value(&mut self, call: &Call, span: Span) -> CValue {
        let mut value = self.builtin(call, Some(span));
        value.has_effects |= call.builtin.fault.is_some();
        match call.builtin.effects.is_pure {
            true => self.fitted(vec![value], false, |it| it[0].clone()),
            false => CValue::with_effects(value.c),
        }
    }

    pub(super) fn builtin_statement(&mut self, call: &Call, step: &Step) {
        let control = call.builtin.effects.control;
        let span = call.fault_span.unwrap_or(step.span);
        call.builtin.fault.into_iter().for_each(|kind| self.mark_error_column(kind, span));
        if !matches!(control, Control::OpensDo | Control::ClosesDo) {
            self.perform(call);
        }
        match control {
            Control::GoesOn => {}
            Control::OpensDo => {
                let mark = self.builtin(call, None).c;
                self.emit(&format!("{mark} = {};", self.resume_points + 1));
                self.add_resume_point();
                self.open_dos.push(self.resume_points);
            }
            Control::ClosesDo => {
                let (call, likely) = (self.builtin(call, None).c, self.open_dos.pop());
                self.emit(&format!("place = {call};"));
                likely
                    .into_iter()
                    .for_each(|it| self.emit(&format!("if (place == {it}) goto place_{it};")));
                self.emit("if (place != 0) goto resume;");
            }
            Control::Pauses => self.stop_here(FaultKind::Break, step, 0),
            Control::Ends | Control::Erases => self.finish(),
            Control::Restarts => self.restart(),
        }
    }

    /// Emits a call of a builtin that has no result.
    pub(super) fn perform(&mut self, call: &Call) {
        let span = call.fault_span.filter(|_| !call.arguments.is_empty());
        let c = self.builtin(call, span).c;
        if !c.is_empty() {
            self.emit(&format!("{c};"));
        }
    }

    /// Fills in a C template from a dialect's rules, and marks the runtime functions in it as
    /// needed.
    pub(super) fn template(&mut self, text: &'static str, arguments: &str) -> String {
        self.helpers.extend(names_in(text));
        filled(text, arguments)
    }

    /// The C expression for a call. A builtin with no C translation has already been refused.
    fn builtin(&mut self, call: &Call, span: Option<Span>) -> CValue {
        let (text, support) = call.builtin.c.map_or(("", ""), |it| (it.text, it.support));
        self.extra_fragments.insert(support);
        self.may_fault |= call.builtin.domain.is_some() || call.builtin.fault.is_some();
        self.helpers.extend(names_in(text));
        let argument = if matches!(call.builtin.run, Run::Real(_)) {
            Self::value
        } else {
            Self::integer_value
        };
        let mut arguments: Vec<_> = call.arguments.iter().map(|it| argument(self, it)).collect();
        let cause = Cause { kind: FaultKind::BadArgument, within: call.builtin.kind };
        span.into_iter().for_each(|span| self.mark_error_column_after(&mut arguments, cause, span));
        let may_fail_alone = arguments.is_empty() && call.builtin.fault.is_some();
        if let Some(bytes) = span.filter(|_| may_fail_alone).and_then(|span| self.tail(cause, span))
        {
            return CValue::with_effects(format!("({} = {bytes}, {text})", self.helper("tail")));
        }
        self.in_order(arguments, |it| filled(text, &it.join(", ")))
    }

    pub(super) fn restart(&mut self) {
        let actions = self.listing.entries.iter().flat_map(|entry| entry.line.actions());
        let arrays = actions
            .filter_map(|it| if let Action::Dim(array) = it { Some(array.slot) } else { None });
        for slot in arrays.collect::<std::collections::BTreeSet<_>>() {
            let name = &self.listing.names[slot];
            self.emit(&format!("array_{name}.length = array_{name}.rows = 0;"));
        }
        let start = self.goto(0);
        self.emit(&start);
    }
}

/// Puts the arguments in place of a template's `{}`. Only the template is searched.
fn filled(template: &'static str, arguments: &str) -> String {
    template.replace("{}", arguments)
}
