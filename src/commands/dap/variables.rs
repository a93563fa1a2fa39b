//! The Variables view.

use serde::Deserialize;
use serde_json::{Value as Json, json};
use tinybasic_core::{
    Interpreter, Screen, Variable,
    debug::{Array, Loop, Value},
};

use super::{Answer, memory, target::Target};

/// An expandable node in the Variables view. Its `variablesReference` encodes all that is needed to
/// list the children.
#[derive(Clone, Copy)]
enum Parent {
    Variables,
    Loops,
    Screen,
    Memory,
    /// The 256 bytes whose addresses have this high byte.
    Page(u8),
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
            Parent::Memory => 4,
            Parent::Page(page) => 0x100 | usize::from(page),
            Parent::Array(name) => array(name) | 0xffff,
            Parent::Row(name, row) => array(name) | usize::from(row as u16),
        }
    }

    fn of(reference: usize) -> Option<Parent> {
        let Some(index) = (reference >> 16).checked_sub(1) else {
            return [
                Parent::Variables,
                Parent::Loops,
                Parent::Screen,
                Parent::Memory,
                Parent::Page(reference as u8),
            ]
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
#[serde(rename_all = "camelCase")]
pub(super) struct WatchRequest {
    variables_reference: Option<usize>,
    #[serde(default)]
    name: String,
}

impl Target {
    pub(super) fn scopes(&self) -> Json {
        let scope = |name, parent: Parent| json!({"name": name, "variablesReference": parent.reference(), "expensive": false});
        let mut scopes = vec![scope("Variables", Parent::Variables)];
        scopes.extend((!self.debugger.loops().is_empty()).then(|| scope("Loops", Parent::Loops)));
        scopes.extend(self.debugger.vm().screen().map(|_| scope("Screen", Parent::Screen)));
        // An editor fetches an expensive scope only when the user opens it.
        let memory = json!({"name": "Memory", "variablesReference": Parent::Memory.reference(), "expensive": true});
        scopes.extend(self.debugger.ram().map(|_| memory));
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
                    .chain(
                        debugger
                            .strings_in_memory()
                            .iter()
                            .map(|(name, value)| fixed(name, &value.to_string())),
                    )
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
            Parent::Memory => {
                let pages = memory::pages(debugger).ok_or_else(unknown)?;
                let node = |(page, addresses): (u8, String)| {
                    let mut told = fixed(&addresses, "");
                    told["variablesReference"] = Parent::Page(page).reference().into();
                    told
                };
                pages.map(node).collect()
            }
            Parent::Page(page) => {
                let rows = memory::dump(debugger, page).ok_or_else(unknown)?;
                rows.iter().map(|(address, bytes)| fixed(address, bytes)).collect()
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

    pub(super) fn data_breakpoint_info(&self, request: WatchRequest) -> Json {
        let (name, parent) = (request.name, request.variables_reference.and_then(Parent::of));
        // A row of the screen has a name such as `07`, which would evaluate as a constant.
        let is_data =
            matches!(parent, None | Some(Parent::Variables | Parent::Array(_) | Parent::Row(..)))
                && !name.bytes().all(|it| it.is_ascii_digit());
        match is_data && self.debugger.vm().evaluate(&name).is_ok() {
            true => {
                json!({"dataId": name, "description": name, "accessTypes": ["write"], "canPersist": true})
            }
            false => {
                json!({"dataId": null, "description": "only a variable or an element can be watched"})
            }
        }
    }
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
