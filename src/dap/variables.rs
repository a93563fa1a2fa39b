//! Shows and sets variables, and evaluates what is typed in the Debug Console.

use serde::Deserialize;
use serde_json::{Value as Json, json};
use tinybasic_core::{
    Fault, FaultKind, Interpreter, Screen, Variable, Vm,
    debug::{Array, Loop, Value},
};

use super::{Answer, client::Client, target::Target};

/// An expandable node in the Variables view. Its `variablesReference` encodes all that is needed to
/// list the children.
#[derive(Clone, Copy)]
enum Parent {
    Variables,
    Loops,
    Screen,
    Array(Variable),
    Row(Variable, i16),
}

impl Parent {
    fn reference(self) -> usize {
        let array = |name| (Variable::all().take_while(|&it| it != name).count() + 1) << 16;
        match self {
            Parent::Variables => 1,
            Parent::Loops => 2,
            Parent::Screen => 3,
            Parent::Array(name) => array(name) | 0xffff,
            Parent::Row(name, row) => array(name) | usize::from(row as u16),
        }
    }

    fn of(reference: usize) -> Option<Parent> {
        let Some(index) = (reference >> 16).checked_sub(1) else {
            return [Parent::Variables, Parent::Loops, Parent::Screen]
                .into_iter()
                .find(|it| it.reference() == reference);
        };
        let name = Variable::all().nth(index)?;
        Some(
            i16::try_from(reference & 0xffff)
                .map_or(Parent::Array(name), |row| Parent::Row(name, row)),
        )
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct VariablesRequest {
    variables_reference: usize,
    filter: Option<String>,
    start: Option<usize>,
    count: Option<usize>,
}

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
    pub(super) fn scopes(&self) -> Json {
        let scope = |name, parent: Parent| json!({"name": name, "variablesReference": parent.reference(), "expensive": false});
        let mut scopes = vec![scope("Variables", Parent::Variables)];
        scopes.extend((!self.debugger.loops().is_empty()).then(|| scope("Loops", Parent::Loops)));
        scopes.extend(self.debugger.vm().screen().map(|_| scope("Screen", Parent::Screen)));
        json!({"scopes": scopes})
    }

    pub(super) fn variables(&self, request: VariablesRequest) -> Answer {
        let unknown = || format!("nothing has the reference {}", request.variables_reference);
        let (debugger, parent) =
            (&self.debugger, Parent::of(request.variables_reference).ok_or_else(unknown)?);
        let array =
            |name| debugger.arrays().into_iter().find(|it| it.variable == name).ok_or_else(unknown);
        let all: Vec<_> = match parent {
            Parent::Variables => {
                let arrays = debugger.arrays().into_iter().map(|it| branch(&it, None));
                debugger
                    .variables()
                    .iter()
                    .map(|(name, value)| leaf(name, value))
                    .chain(arrays)
                    .collect()
            }
            Parent::Loops => debugger.loops().iter().map(|it| self.open_loop(it)).collect(),
            Parent::Screen => {
                let screen = debugger.vm().screen().ok_or_else(unknown)?;
                (0..Screen::ROWS)
                    .map(|row| fixed(&format!("{row:02}"), &screen.row_text(row)))
                    .collect()
            }
            _ if request.filter.as_deref() == Some("named") => Vec::new(),
            Parent::Array(name) => self.children(&array(name)?, None),
            Parent::Row(name, row) => self.children(&array(name)?, Some(row)),
        };
        let count = request.count.filter(|&it| it > 0).unwrap_or(usize::MAX);
        let page = all.into_iter().skip(request.start.unwrap_or(0)).take(count);
        Ok(json!({"variables": page.collect::<Vec<_>>()}))
    }

    fn children(&self, array: &Array, row: Option<i16>) -> Vec<Json> {
        let element = |subscripts: &[i16]| {
            let value = self.debugger.vm().exact_element(array.variable, subscripts).ok()?;
            Some(leaf(&array.element_name(subscripts), &Value::Number(value)))
        };
        match (&array.bounds[..], row) {
            ([only], None) => only.clone().filter_map(|it| element(&[it])).collect(),
            ([rows, _], None) => rows.clone().map(|row| branch(array, Some(row))).collect(),
            ([_, columns], Some(row)) => {
                columns.clone().filter_map(|it| element(&[row, it])).collect()
            }
            _ => Vec::new(),
        }
    }

    fn open_loop(&self, open: &Loop) -> Json {
        let now = open.counter.as_ref().and_then(|it| self.debugger.vm().evaluate(it).ok());
        let label = open.position.as_ref().and_then(|it| it.label);
        let facts = [
            now.map(|it| it.to_string()),
            open.limit.map(|it| format!("to {it}")),
            open.step.map(|it| format!("step {it}")),
            label.map(|it| format!("in line {it}")),
        ];
        let name = match (&open.counter, open.limit) {
            (None, None) => "DO".into(),
            (counter, _) => format!("FOR {}", counter.as_deref().unwrap_or("?")),
        };
        fixed(&name, &facts.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    pub(super) fn evaluate(&mut self, request: Evaluation, client: &mut Client) -> Answer {
        let text = &request.expression;
        let result = match request.context.as_deref() {
            Some("repl") if self.awaits_input() => {
                self.answer(text);
                Ok(String::new())
            }
            Some("repl") => self.enter(text, client),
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

    pub(super) fn data_breakpoint_info(&self, name: &str) -> Json {
        match self.debugger.vm().evaluate(name) {
            Ok(_) => {
                json!({"dataId": name, "description": name, "accessTypes": ["write"], "canPersist": true})
            }
            Err(_) => {
                json!({"dataId": null, "description": "only a variable or an element can be watched"})
            }
        }
    }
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

fn leaf(name: &str, value: &Value) -> Json {
    json!({"name": name, "value": value.to_string(), "evaluateName": name, "variablesReference": 0})
}

fn fixed(name: &str, value: &str) -> Json {
    json!({"name": name, "value": value, "variablesReference": 0, "presentationHint": {"attributes": ["readOnly"]}})
}

/// The expandable node for an array, or for one row of an array.
fn branch(array: &Array, row: Option<i16>) -> Json {
    let bounds = &array.bounds[usize::from(row.is_some())..];
    let shown: Vec<_> = bounds.iter().map(|it| format!("{} to {}", it.start(), it.end())).collect();
    let (name, parent) = match row {
        Some(row) => (format!("{}({row},)", array.name), Parent::Row(array.variable, row)),
        None => (format!("{}()", array.name), Parent::Array(array.variable)),
    };
    let mut told = fixed(&name, &shown.join(", "));
    (told["variablesReference"], told["indexedVariables"]) =
        (parent.reference().into(), bounds[0].len().into());
    told
}
