//! A program as a list of the steps that can bear on a computed target.

use super::{
    Site,
    state::{ALL_NAMES, Names, bit, each},
};
use crate::{
    base::variable::Variable,
    lowered::{Action, Call, Expr, ExprKind, Jump, Listing, Loop, Place, Relation, Span, Step},
    spec::builtin::Control,
};

/// The two stacks of open loops.
pub(super) const FOR: usize = 0;
pub(super) const DO: usize = 1;

#[derive(Clone, Copy)]
pub(super) enum Op<'a> {
    Assign(Variable, &'a Expr),
    /// They may hold anything. If the user types them, they surely can.
    Forget {
        names: Names,
        are_typed: bool,
    },
    /// A word that may store into memory, and its entry.
    Poke(&'a Call, usize, Span),
    /// It goes on if the test holds. One that tells nothing is left out.
    Guard {
        test: Option<Test<'a>>,
        otherwise: usize,
    },
    /// To an entry.
    Jump(Jump, usize),
    Computed(usize, &'a Expr),
    Return,
    For(&'a Loop),
    Next(&'a Place),
    Do,
    Until(Option<&'a Expr>),
    End,
}

pub(super) type Test<'a> = (&'a Expr, Relation, &'a Expr);

pub(super) struct Plan<'a> {
    pub(super) ops: Vec<Op<'a>>,
    /// The first op of each entry, and last the end.
    pub(super) starts: Vec<usize>,
    /// With nothing known of their labels yet.
    pub(super) sites: Vec<Site>,
    /// The variables that are followed. The others hold anything.
    pub(super) followed: Names,
    /// For each variable, the constants that it is given or compared with, ascending.
    pub(super) landmarks: [Vec<i64>; Variable::COUNT],
}

impl<'a> Plan<'a> {
    pub(super) fn new(listing: &'a Listing) -> Plan<'a> {
        let (ops, starts, sites, landmarks) = Default::default();
        let mut plan = Plan { ops, starts, sites, followed: followed(listing), landmarks };
        for (index, entry) in listing.entries.iter().enumerate() {
            let mut start = plan.ops.len();
            plan.starts.push(start);
            for step in &entry.line.steps {
                plan.add(step, index, listing);
                if step.action == Action::Rejoin {
                    plan.close_guards(std::mem::replace(&mut start, plan.ops.len()));
                }
            }
            plan.close_guards(start);
        }
        plan.starts.push(plan.ops.len());
        plan.ops.push(Op::End);
        for landmarks in &mut plan.landmarks {
            landmarks.sort_unstable();
            landmarks.dedup();
        }
        plan
    }

    fn add(&mut self, step: &'a Step, entry: usize, listing: &Listing) {
        let start = self.ops.len();
        step.action.visit_calls(step.span, &mut |call, span| match call.word.effects {
            effects if !effects.sets_variables => {}
            effects if effects.touches_memory => self.ops.push(Op::Poke(call, entry, span)),
            _ => self.forget(ALL_NAMES, false),
        });
        let is_plain = self.ops.len() == start;
        match &step.action {
            Action::Assign(place, value) if names_of(place) & self.followed != 0 => {
                self.note_landmark(names_of(place), value);
                self.ops.push(Op::Assign(place.name, value));
            }
            Action::Guard(left, relation, right) => {
                let tells = is_plain && (names_in(left) | names_in(right)) & self.followed != 0;
                let test = (tells || left.constant().and(right.constant()).is_some())
                    .then_some((left, *relation, right));
                if tells {
                    self.note_test(left, right);
                }
                self.ops.push(Op::Guard { test, otherwise: 0 });
            }
            Action::Jump(jump, target) => self.add_jump(*jump, target, entry, listing),
            Action::On(jump, _, targets) => {
                for target in targets {
                    self.ops.push(Op::Guard { test: None, otherwise: self.ops.len() + 2 });
                    self.add_jump(*jump, target, entry, listing);
                }
            }
            Action::Return => self.ops.push(Op::Return),
            Action::For(bounds) => {
                self.note_landmark(names_of(&bounds.counter), &bounds.limit);
                self.ops.push(Op::For(bounds));
            }
            Action::Next(counter) => self.ops.push(Op::Next(counter)),
            Action::Word(call) => self.add_word(call, entry, is_plain),
            Action::Fault(..) => self.ops.push(Op::End),
            Action::Input(_) | Action::Ask(_) | Action::Read(_) => {
                let names = names_set_by(&step.action);
                self.forget(names, !matches!(step.action, Action::Read(_)));
            }
            _ => {}
        }
    }

    fn add_word(&mut self, call: &'a Call, entry: usize, is_plain: bool) {
        for line in call.lines().unwrap_or_default().iter().filter(|it| it.constant().is_none()) {
            self.add_site(None, line, entry);
        }
        self.ops.push(match call.word.effects.control {
            Control::GoesOn | Control::Pauses => return,
            Control::Ends | Control::Erases => Op::End,
            Control::Restarts => Op::Jump(Jump::Goto, 0),
            Control::Marks => Op::Do,
            Control::MayGoBack => Op::Until(call.arguments.first().filter(|_| is_plain)),
        });
        if let Some(&Op::Until(Some(test))) = self.ops.last() {
            self.note_test(test, test);
        }
    }

    fn add_jump(&mut self, jump: Jump, target: &'a Expr, entry: usize, listing: &Listing) {
        match target.constant() {
            Some(label) => {
                self.ops.push(listing.find(label).map_or(Op::End, |it| Op::Jump(jump, it)))
            }
            None => self.add_site(Some(jump), target, entry),
        }
    }

    fn add_site(&mut self, jump: Option<Jump>, target: &'a Expr, entry: usize) {
        self.ops.push(Op::Computed(self.sites.len(), target));
        let range = target.span.0;
        self.sites.push(Site {
            entry,
            range,
            jump,
            labels: None,
            sure: None,
            is_reached: false,
            may_wrap: false,
        });
    }

    fn forget(&mut self, names: Names, are_typed: bool) {
        let names = names & self.followed;
        self.ops.push(Op::Forget { names, are_typed });
    }

    /// A false test skips to here.
    fn close_guards(&mut self, from: usize) {
        let here = self.ops.len();
        for op in &mut self.ops[from..] {
            if let Op::Guard { otherwise: otherwise @ 0, .. } = op {
                *otherwise = here;
            }
        }
    }

    fn note_test(&mut self, left: &Expr, right: &Expr) {
        let names = names_in(left) | names_in(right);
        [left, right]
            .iter()
            .for_each(|side| side.walk(&mut |part| self.note_landmark(names, part)));
    }

    fn note_landmark(&mut self, names: Names, value: &Expr) {
        let Some(value) = value.constant().map(i64::from) else { return };
        each(names & self.followed)
            .for_each(|index| self.landmarks[index].extend([value - 1, value, value + 1]));
    }
}

/// The variables that a target can depend on, unless the host may set them.
fn followed(listing: &Listing) -> Names {
    let (mut wanted, mut assigned, mut sources) = (0, 0, [0; Variable::COUNT]);
    let mut feed = |names: Names, from: Names| each(names).for_each(|index| sources[index] |= from);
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
    for step in
        listing.entries.iter().filter(|it| it.line.touches_memory).flat_map(|it| &it.line.steps)
    {
        step.action.visit_calls(step.span, &mut |call, _| {
            if call.word.effects.touches_memory {
                wanted |= call.arguments.iter().take(2).fold(0, |names, it| names | names_in(it));
            }
        });
    }
    for _ in Variable::all() {
        wanted = each(wanted).fold(wanted, |names, index| names | sources[index]);
    }
    // One that the program never sets is of use only if a host does.
    let hosts = Variable::all()
        .filter(|&it| listing.language.sets(it))
        .fold(0, |names, it| names | bit(it));
    wanted & assigned & !hosts
}

/// None for an element.
pub(super) fn names_of(place: &Place) -> Names {
    if place.is_element() { 0 } else { bit(place.name) }
}

pub(super) fn names_in(expr: &Expr) -> Names {
    match &expr.kind {
        ExprKind::Load(place) => names_of(place),
        _ => expr.operands().iter().fold(0, |names, it| names | names_in(it)),
    }
}

pub(super) fn variable(expr: &Expr) -> Option<Variable> {
    match &expr.kind {
        ExprKind::Load(place) if !place.is_element() => Some(place.name),
        _ => None,
    }
}

fn names_set_by(action: &Action) -> Names {
    action.stores().iter().fold(0, |names, it| names | names_of(it))
}
