//! Evaluates watches and what is typed in the Debug Console, and sets variables.

use serde::Deserialize;
use serde_json::json;
use tinybasic_core::{Fault, FaultKind, Variable, Vm, debug::Value};

use super::{Answer, client::Client, target::Target};

#[derive(Deserialize)]
pub(super) struct Evaluation {
    expression: String,
    context: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Assignment {
    #[serde(alias = "expression")]
    name: String,
    value: String,
}

impl Target {
    pub(super) fn evaluate(&mut self, request: Evaluation, client: &mut Client) -> Answer {
        let text = &request.expression;
        let result = match request.context.as_deref() {
            Some("repl") if self.awaits_input() => {
                // Editors do not send an empty line.
                self.answer(if text == "\"\"" { "" } else { text });
                Ok(String::new())
            }
            Some("repl") => match new_answer(text).filter(|_| self.can_answer_again()) {
                Some(answer) => {
                    self.answer_again(answer, client);
                    Ok(String::new())
                }
                None => self.enter(text, client),
            },
            _ => self.debugger.vm().evaluate(text).map(|it| it.to_string()),
        };
        Ok(json!({"result": result.map_err(|it| it.to_string())?, "variablesReference": 0}))
    }

    /// Runs console input as a statement, or as an assignment without LET, or else as an
    /// expression.
    fn enter(&mut self, text: &str, client: &mut Client) -> Result<String, Fault> {
        let is_unread = |it: &Result<_, Fault>| {
            it.as_ref().is_err_and(|it| matches!(it.kind(), FaultKind::Syntax(_)))
        };
        let as_written = self.debugger.execute(text);
        let result = match is_unread(&as_written) {
            true => self.debugger.execute(&format!("LET {text}")),
            false => as_written.clone(),
        };
        if is_unread(&result) {
            let value = self.debugger.vm().evaluate(text).map(|it| it.to_string());
            return if is_unread(&value) { as_written } else { value };
        }
        let printed = result?;
        self.note_edit(client);
        Ok(printed.trim_end().into())
    }

    pub(super) fn assign(&mut self, request: Assignment, client: &mut Client) -> Answer {
        let (name, value) = (request.name.trim(), request.value.trim());
        self.debugger.edit(|vm| assign(vm, name, value))?;
        self.note_edit(client);
        let now = self.debugger.vm().evaluate(name).map_err(|it| it.to_string())?;
        Ok(json!({"value": now.to_string()}))
    }
}

/// The answer that console input gives to an INPUT while the run is paused: numbers such as
/// `3,4`, or a text in quotes. Anything else is a statement or an expression.
fn new_answer(text: &str) -> Option<&str> {
    let text = text.trim();
    let is_number = |it: &str| it.trim().parse::<f64>().is_ok_and(f64::is_finite);
    let quoted = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    quoted.or_else(|| text.split(',').all(is_number).then_some(text))
}

fn assign(vm: &mut Vm, name: &str, value: &str) -> Result<(), String> {
    let refusal = || format!("{name} is no variable or element");
    let letter = |text: &str| {
        let mut letters = text.trim().chars();
        letters.next().and_then(Variable::new).filter(|_| letters.next().is_none())
    };
    let number = |text: &str| match text.trim().parse::<i64>() {
        // Parse an integer directly, because as an expression an oversized number could wrap.
        Ok(whole) => Ok(whole as f64),
        Err(_) => match vm.evaluate(text).map_err(|it| it.to_string())? {
            Value::Number(number) => Ok(number),
            _ => Err(format!("{name} holds only numbers")),
        },
    };
    let set = if let Some(string) = name.strip_suffix('$').and_then(letter) {
        let unquoted = value.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        vm.set_string(string, unquoted.unwrap_or(value))
    } else if let Some((array, subscripts)) =
        name.strip_suffix(')').and_then(|it| it.split_once('('))
    {
        // Evaluating the name first rejects text that is not really an element.
        vm.evaluate(name).map_err(|it| it.to_string())?;
        let array = if matches!(array, "" | "@") { Some(Variable::A) } else { letter(array) };
        let subscripts = subscripts.split(',').map(|it| number(it).map(|it| it.floor() as i16));
        let (subscripts, value) = (subscripts.collect::<Result<Vec<_>, _>>()?, number(value)?);
        vm.set_exact_element(array.ok_or_else(refusal)?, &subscripts, value)
    } else {
        let (variable, value) = (letter(name).ok_or_else(refusal)?, number(value)?);
        vm.set_exact_variable(variable, value)
    };
    set.map_err(|it| it.to_string())
}
