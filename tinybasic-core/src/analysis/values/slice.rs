//! Program slicing: reduces a program to the statements that can affect a computed target.

use super::{
    ComputedTarget,
    state::{ALL_VARIABLES, COLUMNS, VariableSet, bit, each},
};
use crate::{
    base::slot::Slot,
    lowered::{
        Action, AssignTarget, Call, Expr, ExprKind, Jump, Listing, Loop, Relation, Span, Step,
    },
    spec::builtin::Control,
};

/// The index of the FOR stack among the two loop stacks.
pub(super) const FOR: usize = 0;
/// The index of the DO stack among the two loop stacks.
pub(super) const DO: usize = 1;

/// A node of the sliced program's control-flow graph.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Assign(Slot, &'a Expr),
    /// The variables get unknown values. If `are_typed`, they come from INPUT, so every value can
    /// really occur.
    Forget {
        names: VariableSet,
        are_typed: bool,
    },
    /// A call that may write to memory, with its line index and span.
    Poke(&'a Call, usize, Span),
    /// Continues if `test` holds, and otherwise jumps to `otherwise`. `test` is `None` if it
    /// involves no tracked variable.
    Guard {
        test: Option<Comparison<'a>>,
        otherwise: usize,
    },
    /// A jump to the line with this index.
    Jump(Jump, usize),
    Computed(usize, &'a Expr),
    Return,
    For(&'a Loop),
    Next(&'a AssignTarget),
    Do,
    Until(Option<&'a Expr>),
    End,
}

pub(super) type Comparison<'a> = (&'a Expr, Relation, &'a Expr);

pub(super) struct Slice<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    /// The first node of each line, followed by the node of the program's end.
    pub(super) starts: Vec<usize>,
    /// The computed targets, with their labels not yet filled in.
    pub(super) sites: Vec<ComputedTarget>,
    /// The variables that the analysis tracks. The others are assumed to hold any value.
    pub(super) tracked: VariableSet,
    /// Widening thresholds: for each variable, the constants that it is assigned or compared with,
    /// ascending.
    pub(super) thresholds: [Vec<i64>; COLUMNS],
}

impl<'a> Slice<'a> {
    pub(super) fn new(listing: &'a Listing, in_host_call: &[bool]) -> Slice<'a> {
        let (nodes, starts, sites, thresholds) = Default::default();
        let tracked = tracked(listing) & !set_in_host_calls(listing, in_host_call);
        let mut slice = Slice { nodes, starts, sites, tracked, thresholds };
        for (index, entry) in listing.entries.iter().enumerate() {
            let mut start = slice.nodes.len();
            slice.starts.push(start);
            for step in &entry.line.steps {
                slice.add(step, index, listing);
                if step.action == Action::Rejoin {
                    slice.close_guards(std::mem::replace(&mut start, slice.nodes.len()));
                }
            }
            slice.close_guards(start);
        }
        slice.starts.push(slice.nodes.len());
        slice.nodes.push(Node::End);
        for thresholds in &mut slice.thresholds {
            thresholds.sort_unstable();
            thresholds.dedup();
        }
        slice
    }

    fn add(&mut self, step: &'a Step, entry: usize, listing: &Listing) {
        let start = self.nodes.len();
        if listing.entries[entry].line.has_calls {
            step.action.visit_calls(step.span, &mut |call, span| match call.builtin.effects {
                effects if !effects.sets_variables => {}
                effects if effects.touches_memory => self.nodes.push(Node::Poke(call, entry, span)),
                _ => self.forget(ALL_VARIABLES, false),
            });
        }
        let is_plain = self.nodes.len() == start;
        match &step.action {
            Action::Assign(place, value) if names_of(place) & self.tracked != 0 => {
                self.note_threshold(names_of(place), value);
                self.nodes.push(Node::Assign(place.slot, value));
            }
            Action::Guard(left, relation, right) => {
                let tells = is_plain && (names_in(left) | names_in(right)) & self.tracked != 0;
                let test = (tells || left.constant().and(right.constant()).is_some())
                    .then_some((left, *relation, right));
                if tells {
                    self.note_test(left, right);
                }
                self.nodes.push(Node::Guard { test, otherwise: 0 });
            }
            Action::Jump(jump, target) => self.add_jump(*jump, target, entry, listing),
            Action::On(jump, _, targets) => {
                for target in targets {
                    self.nodes.push(Node::Guard { test: None, otherwise: self.nodes.len() + 2 });
                    self.add_jump(*jump, target, entry, listing);
                }
            }
            Action::Return => self.nodes.push(Node::Return),
            Action::For(bounds) => {
                self.note_threshold(names_of(&bounds.counter), &bounds.limit);
                self.nodes.push(Node::For(bounds));
            }
            Action::Next(counter) => self.nodes.push(Node::Next(counter)),
            Action::Builtin(call) => self.add_builtin(call, entry, is_plain),
            Action::Fault(..) => self.nodes.push(Node::End),
            Action::Input(_) | Action::PromptedInput(_) | Action::Read(_) => {
                let names = names_set_by(&step.action);
                self.forget(names, !matches!(step.action, Action::Read(_)));
            }
            _ => {}
        }
    }

    fn add_builtin(&mut self, call: &'a Call, entry: usize, is_plain: bool) {
        for line in call.lines().unwrap_or_default().iter().filter(|it| it.constant().is_none()) {
            self.add_site(None, line, entry);
        }
        self.nodes.push(match call.builtin.effects.control {
            Control::GoesOn | Control::Pauses => return,
            Control::Ends | Control::Erases => Node::End,
            Control::Restarts => Node::Jump(Jump::Goto, 0),
            Control::OpensDo => Node::Do,
            Control::ClosesDo => Node::Until(call.arguments.first().filter(|_| is_plain)),
        });
        if let Some(&Node::Until(Some(test))) = self.nodes.last() {
            self.note_test(test, test);
        }
    }

    fn add_jump(&mut self, jump: Jump, target: &'a Expr, entry: usize, listing: &Listing) {
        match target.constant() {
            Some(label) => {
                self.nodes.push(listing.find(label).map_or(Node::End, |it| Node::Jump(jump, it)))
            }
            None => self.add_site(Some(jump), target, entry),
        }
    }

    fn add_site(&mut self, jump: Option<Jump>, target: &'a Expr, entry: usize) {
        self.nodes.push(Node::Computed(self.sites.len(), target));
        let range = target.span.0;
        self.sites.push(ComputedTarget {
            entry,
            range,
            jump,
            labels: None,
            must: None,
            is_reached: false,
            may_wrap: false,
        });
    }

    fn forget(&mut self, names: VariableSet, are_typed: bool) {
        let names = names & self.tracked;
        self.nodes.push(Node::Forget { names, are_typed });
    }

    /// Points the unresolved guards since `from` at the next node, where a false test resumes.
    fn close_guards(&mut self, from: usize) {
        let here = self.nodes.len();
        for node in &mut self.nodes[from..] {
            if let Node::Guard { otherwise: otherwise @ 0, .. } = node {
                *otherwise = here;
            }
        }
    }

    fn note_test(&mut self, left: &Expr, right: &Expr) {
        let names = names_in(left) | names_in(right);
        [left, right]
            .iter()
            .for_each(|side| side.walk(&mut |part| self.note_threshold(names, part)));
    }

    fn note_threshold(&mut self, names: VariableSet, value: &Expr) {
        let Some(value) = value.constant().map(i64::from) else { return };
        each(names & self.tracked)
            .for_each(|index| self.thresholds[index].extend([value - 1, value, value + 1]));
    }
}

/// The variables that a computed target can depend on, except those that the host may set.
fn tracked(listing: &Listing) -> VariableSet {
    let (mut wanted, mut assigned, mut sources) = (0, 0, [0; COLUMNS]);
    let mut feed = |names: VariableSet, from: VariableSet| {
        each(names).for_each(|index| sources[index] |= from)
    };
    for step in listing.entries.iter().flat_map(|entry| &entry.line.steps) {
        assigned |= names_set_by(&step.action);
        match &step.action {
            Action::Assign(place, value) => feed(names_of(place), names_in(value)),
            Action::For(it) => feed(
                names_of(&it.counter),
                names_in(&it.start) | names_in(&it.limit) | names_in(&it.step),
            ),
            Action::Guard(left, _, right) => {
                feed(names_in(left) | names_in(right), names_in(left) | names_in(right))
            }
            action if action.names_lines() => {
                action.walk(&mut |part| wanted |= variable(part).map_or(0, bit))
            }
            _ => {}
        }
    }
    for entry in &listing.entries {
        entry.line.visit_calls(|call, _| {
            if call.builtin.effects.touches_memory {
                wanted |= call.arguments.iter().take(2).fold(0, |names, it| names | names_in(it));
            }
        });
    }
    for _ in 0..COLUMNS {
        wanted = each(wanted).fold(wanted, |names, index| names | sources[index]);
    }
    // A variable that the program never assigns is presumably set by a host, so it is not tracked.
    let hosts = listing
        .names
        .slots()
        .filter(|&it| listing.is_set_by_host(it))
        .fold(0, |names, it| names | bit(it));
    wanted & assigned & !hosts & ALL_VARIABLES
}

/// The variables that the host's calls may assign. A call can come between any two statements.
fn set_in_host_calls(listing: &Listing, in_host_call: &[bool]) -> VariableSet {
    let called = listing.entries.iter().zip(in_host_call).filter(|it| *it.1);
    called.flat_map(|it| it.0.line.actions()).fold(0, |names, it| names | names_set_by(it))
}

/// The variable that an assignment target names, or the empty set for an array element.
pub(super) fn names_of(place: &AssignTarget) -> VariableSet {
    if place.is_element() { 0 } else { bit(place.slot) }
}

pub(super) fn names_in(expr: &Expr) -> VariableSet {
    match &expr.kind {
        ExprKind::Load(place) => names_of(place),
        _ => expr.operands().iter().fold(0, |names, it| names | names_in(it)),
    }
}

pub(super) fn variable(expr: &Expr) -> Option<Slot> {
    match &expr.kind {
        ExprKind::Load(place) if !place.is_element() => Some(place.slot),
        _ => None,
    }
}

fn names_set_by(action: &Action) -> VariableSet {
    action.stores().iter().fold(0, |names, it| names | names_of(it))
}
