//! What a debugger shows of a paused run.

use std::ops::RangeInclusive;

use crate::{
    base::{
        fault::Location,
        slot::{Slot, SlotMap},
        variable::Variable,
    },
    codegen::bytecode::{Op, SourceInfo},
    lowered::{Action, Entry, ExprKind, LoopPairs, Step},
    spec::builtin::Control,
    vm::{Engine, Value, running::loops::FIRST_ELEMENT, state::arrays},
};

/// A statement in the program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The label of the statement's line, if the line has one.
    pub label: Option<u16>,
    /// The statement's line and byte range. For an IF, the range excludes the guarded statement.
    pub location: Location,
}

/// One of a line's statements, as a place for a breakpoint.
pub(crate) struct LineStatement {
    pub(crate) position: Position,
    /// Whether each pass of a loop begins here, as at `S=S+I` in Level I's
    /// `10 FOR I=1 TO 9:S=S+I:NEXT I`.
    pub(crate) starts_loop_body: bool,
}

/// A loop that is open.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loop {
    /// The FOR or DO that opened the loop, unless that statement has been deleted.
    pub position: Option<Position>,
    /// The counter as the program writes it, such as `I` or `@(1)`. `None` for a DO loop.
    pub counter: Option<String>,
    /// The value after TO. `None` for a DO loop.
    pub limit: Option<f64>,
    /// The value after STEP. `None` for a DO loop.
    pub step: Option<f64>,
}

/// An array that exists.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Array {
    /// The variable to pass to [`Vm::element`](crate::Vm::element) for this array.
    pub variable: Variable,
    /// What the program writes before its parentheses: a letter, `@` or nothing.
    pub name: String,
    /// The subscripts that each dimension allows.
    pub bounds: Vec<RangeInclusive<i16>>,
}

impl Array {
    /// An element as the program writes it, such as `B(2,3)`.
    pub fn element_name(&self, subscripts: &[i16]) -> String {
        let subscripts: Vec<_> = subscripts.iter().map(i16::to_string).collect();
        format!("{}({})", self.name, subscripts.join(","))
    }
}

impl Engine {
    pub(crate) fn open_calls(&self) -> usize {
        self.state.machine.calls_by_label.len() + self.state.machine.depth
    }

    /// The statement that is about to run, is running, or has faulted.
    pub(crate) fn position(&self) -> Option<Position> {
        self.position_at(self.state.control.code.baseline(self.state.control.address))
    }

    /// The statements of the line with index `entry` that a run can pause before.
    pub(crate) fn statements_of(&self, entry: usize) -> impl Iterator<Item = LineStatement> {
        let code = &self.state.control.code;
        let addresses = code.line_starts[entry] as usize..code.line_starts[entry + 1] as usize;
        let starts = addresses
            .filter(|&it| code.source_info[it].starts.is_some() && code.ops[it] != Op::Nop);
        let mut follows_opener = false;
        starts.filter_map(move |address| {
            let (entry, step) = self.statement_at(address)?;
            let opens_loop = step.is_some_and(|it| {
                matches!(it.action, Action::For(_)) || it.action.control() == Control::OpensDo
            });
            let starts_loop_body = std::mem::replace(&mut follows_opener, opens_loop);
            Some(LineStatement { position: self.position_of(entry, step), starts_loop_body })
        })
    }

    /// Each open GOSUB, outermost first.
    pub(crate) fn callers(&self) -> impl Iterator<Item = Option<Position>> {
        let detached = self.state.machine.calls_by_label.iter().map(|&label| {
            let listing = &self.state.control.code.listing;
            let entry = listing.entries.get(listing.find(label.into())?)?;
            let call = entry.line.steps.iter().rfind(|it| it.action.jump_targets().is_some());
            Some(self.position_of(entry, call))
        });
        let calls = &self.state.machine.calls[..self.state.machine.depth];
        detached.chain(calls.iter().map(|&back| self.position_at(self.opener(back)?)))
    }

    /// The open loops, outermost first, with FOR loops before DO loops.
    pub(crate) fn open_loops(&self) -> Vec<Loop> {
        let counted = self.state.machine.loops.iter().map(|open| {
            let opener = self.opener(open.body);
            let counter = match open.counter.place.checked_sub(FIRST_ELEMENT) {
                Some(cell) => Some(self.array(Variable::A).element_name(&[cell as i16])),
                None => match opener.and_then(|it| self.statement_at(it)?.1).map(|it| &it.action) {
                    Some(Action::For(bounds)) => {
                        Some(self.listing().names[bounds.counter.slot].to_owned())
                    }
                    _ => None,
                },
            };
            let position = opener.and_then(|it| self.position_at(it));
            Loop { position, counter, limit: Some(open.limit.into()), step: Some(open.step.into()) }
        });
        let marked = self.state.machine.do_stack.iter().map(|&body| {
            let position = self.opener(body).and_then(|it| self.position_at(it));
            Loop { position, counter: None, limit: None, step: None }
        });
        self.loops_in_text().into_iter().chain(counted).chain(marked).collect()
    }

    /// Toy's open loops. Toy has no loop stack, so a loop counts as open if the current line or an
    /// open GOSUB is inside it.
    fn loops_in_text(&self) -> Vec<Loop> {
        let (listing, pairs) =
            (&self.state.control.code.listing, LoopPairs::new(&self.state.control.code.listing));
        let places = self.callers().chain([self.position()]).flatten();
        let inside: Vec<_> = places.filter_map(|it| listing.find(it.label?.into())).collect();
        let open = |(head, entry): (usize, &Entry)| {
            let (bounds, next) = (listing.loop_at(head)?, pairs.partner(head)?);
            let now = |expr| self.evaluate_in_copy(expr).ok().map(f64::from);
            inside.iter().any(|it| (head + 1..=next).contains(it)).then(|| Loop {
                position: Some(self.position_of(entry, entry.line.steps.first())),
                counter: Some(self.listing().names[bounds.counter.slot].to_owned()),
                limit: now(&bounds.limit),
                step: now(&bounds.step),
            })
        };
        listing.entries.iter().enumerate().filter_map(open).collect()
    }

    /// The variables that the program mentions or that are not zero, and then any string variables.
    pub(crate) fn variables(&self) -> Vec<(String, Value)> {
        let mut is_used = SlotMap::default();
        for action in
            self.state.control.code.listing.entries.iter().flat_map(|it| it.line.actions())
        {
            let mut places: Vec<_> = action.stores().iter().collect();
            action.walk(&mut |expr| {
                if let ExprKind::Load(place) = &expr.kind {
                    places.push(place);
                }
            });
            places.iter().filter(|it| !it.is_element()).for_each(|it| is_used[it.slot] = true);
        }
        let names = &self.listing().names;
        let is_shown = |(index, (_, value)): &(usize, (String, Value))| {
            *index >= names.len() || is_used[Slot::new(*index)] || *value != Value::Number(0.0)
        };
        self.state.machine.named_values(names).enumerate().filter(is_shown).map(|it| it.1).collect()
    }

    pub(crate) fn arrays(&self) -> Vec<Array> {
        Variable::all().map(|it| self.array(it)).filter(|it| !it.bounds.is_empty()).collect()
    }

    fn array(&self, variable: Variable) -> Array {
        let (dialect, arrays) = (self.dialect(), &self.state.machine.arrays);
        let name = arrays::name(variable.into(), dialect);
        Array { variable, name, bounds: arrays.bounds(variable.into(), dialect) }
    }

    /// The baseline address of the GOSUB, FOR or DO that pushed the return address `noted`.
    fn opener(&self, noted: u32) -> Option<usize> {
        let (code, before) =
            (&self.state.control.code, self.place_to_resume(noted)?.checked_sub(1)?);
        let SourceInfo { baseline, line, .. } = code.source_info[before];
        if baseline as usize == before {
            return Some(before);
        }
        // A superinstruction may start with an earlier statement, even in another line.
        let line = code.line_starts[line as usize]..code.line_starts[line as usize + 1];
        let rest = if line.contains(&baseline) { baseline..line.end } else { line };
        rest.map(|it| it as usize).find(|&it| {
            code.ops[it].is_resumed_after() || matches!(code.ops[it], Op::OpenLoop { .. })
        })
    }

    fn position_at(&self, baseline: usize) -> Option<Position> {
        self.statement_at(baseline).map(|(entry, step)| self.position_of(entry, step))
    }

    fn statement_at(&self, baseline: usize) -> Option<(&Entry, Option<&Step>)> {
        let (code, info) =
            (&self.state.control.code, self.state.control.code.source_info[baseline]);
        let around = code.entry_around(baseline);
        let entry = around.map(|it| &code.listing.entries[it]).or_else(|| code.entry(baseline))?;
        // Toy's NEXT evaluates expressions from its FOR line, so the span may belong to that line.
        let is_own = around.is_none_or(|it| it == info.line as usize);
        let steps = &entry.line.steps;
        let step = steps.iter().find(|it| is_own && it.span.0.contains_range(info.span));
        Some((entry, step.or(steps.first())))
    }

    fn position_of(&self, entry: &Entry, step: Option<&Step>) -> Position {
        let span = step.map_or(entry.line.written_range(), |it| it.span.0).into();
        let line = entry.source.map(|index| index as usize + 1);
        let location = Location { line, text: entry.line.text.to_string(), span };
        Position { label: entry.number(self.rules()), location }
    }
}
