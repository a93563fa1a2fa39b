//! What a debugger shows of a dialect's memory, and of the strings kept there.

use std::ops::RangeInclusive;

use crate::{
    lowered::{Action, Call, Line, PrintItem},
    spec::rules::PLAIN_BYTES,
    vm::{Engine, Value, WatchExpression},
};

impl Engine {
    pub(crate) fn ram(&self) -> Option<RangeInclusive<u16>> {
        let plain = self.rules().execution.plain_memory.map(|_| 0..=(PLAIN_BYTES - 1) as u16);
        self.rules().memory.as_ref().map(|it| it.ram.clone()).or(plain)
    }

    /// The byte that the program would read at `address`.
    pub(crate) fn peek_while_paused(&self, address: u16) -> Option<u8> {
        match self.evaluate_text(&(self.rules().memory.as_ref()?.peek_expression)(address))? {
            Value::Number(byte) => Some(byte as u8),
            Value::Text(_) => None,
        }
    }

    /// Each string in memory that the program mentions, in order of first mention.
    pub(crate) fn strings_in_memory(&self) -> Vec<(String, Value)> {
        let mut names = Vec::new();
        for line in self.state.control.code.listing.entries.iter().map(|it| &it.line) {
            for name in line.actions().flat_map(calls).filter_map(|it| string_name(it, line)) {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
        }
        names
            .into_iter()
            .filter_map(|name| self.evaluate_text(&name).map(|it| (name, it)))
            .collect()
    }

    fn evaluate_text(&self, text: &str) -> Option<Value> {
        self.evaluate(&WatchExpression::read(text, &self.language).ok()?).ok()
    }
}

/// The builtins that an action runs as a statement or as a PRINT item.
fn calls(action: &Action) -> impl Iterator<Item = &Call> {
    let items = if let Action::Print(items) = action { &items[..] } else { &[] };
    let printed = items.iter().filter_map(|item| match item {
        PrintItem::Builtin(call) => Some(call),
        _ => None,
    });
    action.builtin().into_iter().chain(printed)
}

/// The string that `call` reads or writes, as a watch expression: NIBL's `$A` or `$(A+8)`.
fn string_name(call: &Call, line: &Line) -> Option<String> {
    let address = call.arguments.get(..call.builtin.string_address).filter(|it| !it.is_empty())?;
    let parts: Vec<_> = address.iter().map(|it| line.text[it.span.0].trim()).collect();
    let (name, address) = (call.builtin.name(), parts.join(","));
    let is_one_operand = address.chars().all(|it| it.is_ascii_alphanumeric() || it == '#');
    Some(if is_one_operand { name + &address } else { format!("{name}({address})") })
}
