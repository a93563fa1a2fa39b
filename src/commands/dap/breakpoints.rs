//! The editor's breakpoints, which may be set before the program is launched.

use std::{num::NonZeroU64, path::PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};
use tinybasic_core::debug::{Breakpoint, BreakpointId, Debugger};
use tinybasic_files::is_same_file;

use super::{client::Abilities, source::RESTART_NEEDED, target::Target};

/// A source breakpoint or a data breakpoint, as the editor sends it.
#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) struct Wanted {
    line: Option<usize>,
    column: Option<usize>,
    data_id: Option<String>,
    condition: Option<String>,
    hit_condition: Option<String>,
    log_message: Option<String>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    all: Vec<Known>,
    made: u64,
}

struct Known {
    id: u64,
    /// The source file, or `None` for a data breakpoint.
    file: Option<PathBuf>,
    wanted: Wanted,
    set: Option<BreakpointId>,
}

impl Breakpoints {
    /// Replaces a file's breakpoints, or with no file the data breakpoints. An unchanged breakpoint
    /// keeps its hit count.
    pub(super) fn replace(
        &mut self,
        file: Option<PathBuf>,
        all: Vec<Wanted>,
        mut target: Option<&mut Target>,
        client: &Abilities,
    ) -> Vec<Value> {
        // One editor may spell a path both as `c:\a.bas` and as `C:\A.bas`.
        let is_replaced = |it: &mut Known| {
            it.file == file
                || it.file.as_ref().zip(file.as_ref()).is_some_and(|it| is_same_file(it.0, it.1))
        };
        let mut old: Vec<_> = self.all.extract_if(.., is_replaced).collect();
        let mut told = Vec::new();
        for wanted in all {
            let mut known = match old.iter().position(|it| it.wanted == wanted) {
                Some(index) => old.swap_remove(index),
                None => {
                    self.made += 1;
                    Known { id: self.made, file: file.clone(), wanted, set: None }
                }
            };
            told.push(known.set_in(target.as_deref_mut(), client));
            self.all.push(known);
        }
        if let Some(target) = target {
            old.iter().filter_map(|it| it.set).for_each(|it| target.debugger.remove_breakpoint(it));
        }
        told
    }

    /// Sets every breakpoint that can be set, and returns their descriptions for the editor.
    pub(super) fn set_all(&mut self, target: &mut Target, client: &Abilities) -> Vec<Value> {
        self.all.iter_mut().map(|it| it.set_in(Some(target), client)).collect()
    }

    pub(super) fn unset_all(&mut self) {
        self.all.iter_mut().for_each(|it| it.set = None);
    }

    pub(super) fn reason_and_ids(&self, hit: &[BreakpointId]) -> (&'static str, Vec<u64>) {
        let known = || self.all.iter().filter(|it| it.set.is_some_and(|it| hit.contains(&it)));
        let reason =
            if known().any(|it| it.file.is_none()) { "data breakpoint" } else { "breakpoint" };
        (reason, known().map(|it| it.id).collect())
    }
}

impl Known {
    fn set_in(&mut self, target: Option<&mut Target>, client: &Abilities) -> Value {
        let mut told = json!({"id": self.id, "verified": true});
        // nvim-dap applies a reply with no line to every breakpoint in the file.
        if let Some(line) = self.wanted.line {
            told["line"] = line.into();
        }
        if let Err(why) = self.try_to_set(target, client, &mut told) {
            (told["verified"], told["message"]) = (false.into(), why.into());
        }
        told
    }

    /// Sets the breakpoint in the debugger, and writes the place that it resolved to into `told`.
    fn try_to_set(
        &mut self,
        target: Option<&mut Target>,
        client: &Abilities,
        told: &mut Value,
    ) -> Result<(), String> {
        let target = target.ok_or("no program is loaded")?;
        if !target.is_debugged || self.file.as_ref().is_some_and(|it| !target.source.is_at(it)) {
            return Err("this file is not being debugged".into());
        }
        if self.file.is_some() && target.source.is_outdated {
            self.set.take().into_iter().for_each(|it| target.debugger.remove_breakpoint(it));
            return Err(RESTART_NEEDED.into());
        }
        let statement = self.wanted.statement(&target.debugger, client);
        let set = match self.set {
            Some(set) => set,
            None => target
                .debugger
                .add_breakpoint(self.wanted.read(statement.map(|it| it.index), client)?)
                .map_err(|it| it.to_string())?,
        };
        if let Some(line) = target.debugger.line_of(*self.set.insert(set)) {
            told["line"] = client.their_line(line).into();
        }
        if let Some(statement) = statement {
            told["column"] = statement.column.into();
        }
        Ok(())
    }
}

/// The statement that a breakpoint's column selects.
#[derive(Clone, Copy)]
struct Statement {
    /// The index among the line's statements.
    index: usize,
    column: usize,
}

impl Wanted {
    /// The first statement that ends at or after the breakpoint's column, or else the line's last.
    /// `None` if the breakpoint is on the whole line, as it is if the column is in the label.
    fn statement(&self, debugger: &Debugger, client: &Abilities) -> Option<Statement> {
        let (statements, wanted) =
            (debugger.statements_in(client.our_line(self.line?)), self.column?);
        let last = statements.len().checked_sub(1)?;
        let index = statements
            .iter()
            .position(|it| client.columns_of(&it.location).end >= wanted)
            .unwrap_or(last);
        let column = client.columns_of(&statements[index].location).start;
        (index > 0 || column <= wanted).then_some(Statement { index, column })
    }

    fn read(&self, statement: Option<usize>, client: &Abilities) -> Result<Breakpoint, String> {
        let mut breakpoint = match (self.line, &self.data_id) {
            (Some(line), _) => match statement {
                Some(index) => Breakpoint::at_statement(client.our_line(line), index),
                None => Breakpoint::at_line(client.our_line(line)),
            },
            (None, Some(watched)) => Breakpoint::on_change(watched),
            (None, None) => return Err("a breakpoint needs a line or a dataId".into()),
        };
        if let Some(condition) = filled(&self.condition) {
            breakpoint = breakpoint.when(condition).on_each_pass();
        }
        if let Some(message) = filled(&self.log_message) {
            breakpoint = breakpoint.logging(message).on_each_pass();
        }
        let Some(hits) = filled(&self.hit_condition) else { return Ok(breakpoint) };
        counted(breakpoint, hits)
            .ok_or_else(|| format!("{hits:?} is no hit count: write it as 5, >=5, <5 or %5"))
    }
}

fn filled(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|it| !it.trim().is_empty())
}

fn counted(breakpoint: Breakpoint, rule: &str) -> Option<Breakpoint> {
    let (sign, number) = rule.split_at(rule.find(|it: char| it.is_ascii_digit())?);
    let number: u64 = number.trim().parse().ok()?;
    Some(match sign.trim() {
        "" | "=" | "==" => breakpoint.on_hits(number..=number),
        ">=" => breakpoint.on_hits(number..=u64::MAX),
        ">" => breakpoint.on_hits(number.checked_add(1)?..=u64::MAX),
        "<=" => breakpoint.on_hits(1..=number),
        "<" => breakpoint.on_hits(1..=number.checked_sub(1)?),
        "%" => breakpoint.every(NonZeroU64::new(number)?),
        _ => return None,
    })
}
