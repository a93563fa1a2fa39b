//! Finds loops whose counter another loop changes, as when `FOR I=1 TO 5` calls a subroutine that
//! has `FOR I=1 TO 2`.

use std::collections::{BTreeMap, BTreeSet};

use super::{Code, Context, Report};
use crate::{
    analysis::flow::Paths,
    base::slot::Slot,
    lowered::{Action, AssignTarget, Expr, ExprKind, Jump, Step},
    syntax::TextRange,
};

pub(super) fn check(context: Context, report: &mut Report) {
    let counters: BTreeSet<_> = context.actions().filter_map(|it| opened_counter(it.1)).collect();
    if counters.is_empty() {
        return;
    }
    nested_in_text(context, report);
    if !context.actions().any(|it| matches!(it.1, Action::Return)) {
        return;
    }
    for counter in counters {
        if context.actions().filter(|it| restarts(it.1, counter)).nth(1).is_some() {
            reused_by_subroutines(context, counter, report);
        }
    }
}

/// Whether an action gives `counter` a value that owes nothing to an earlier value.
fn restarts(action: &Action, counter: Slot) -> bool {
    sets(action, counter)
        && match action {
            Action::Assign(_, value) => value.constant().is_some(),
            other => !matches!(other, Action::Next(_)),
        }
}

/// Whether an action is `I=I+1` or the like, for the counter I.
fn steps(action: &Action, counter: Slot) -> bool {
    let is_counter = |expr: &Expr| match &expr.kind {
        ExprKind::Load(place) => !place.is_element() && place.slot == counter,
        _ => false,
    };
    let Action::Assign(_, value) = action else { return false };
    sets(action, counter) && value.operands().iter().any(is_counter)
}

fn opened_counter(action: &Action) -> Option<Slot> {
    let Action::For(bounds) = action else { return None };
    (!bounds.counter.is_element()).then_some(bounds.counter.slot)
}

fn sets(action: &Action, counter: Slot) -> bool {
    action.stores().iter().any(|it| !it.is_element() && it.slot == counter)
}

/// How much of FOR, FOR, NEXT, NEXT has been seen for one counter. The inner FOR is kept as its
/// line's index and its range.
enum Nesting {
    Outer,
    Inner(usize, TextRange),
    AfterInner(usize, TextRange),
}

/// Reports FOR, FOR, NEXT, NEXT on one counter, where no IF guards any of the four. Old programs
/// often give one loop several FORs or NEXTs, each under an IF or after a GOTO.
fn nested_in_text(context: Context, report: &mut Report) {
    let mut open = BTreeMap::new();
    for (entry, line) in context.sound_lines() {
        for step in line.steps.iter().take_while(|it| !matches!(it.action, Action::Guard(..))) {
            if let Some(counter) = opened_counter(&step.action) {
                let is_inner = matches!(open.get(&counter), Some(Nesting::Outer));
                let nesting =
                    if is_inner { Nesting::Inner(entry, step.span.0) } else { Nesting::Outer };
                open.insert(counter, nesting);
            } else if let Action::Next(AssignTarget { slot, .. }) = step.action {
                match open.remove(&slot) {
                    Some(Nesting::Inner(entry, range)) => {
                        open.insert(slot, Nesting::AfterInner(entry, range));
                    }
                    Some(Nesting::AfterInner(entry, range)) => {
                        let name = &context.listing.names[slot];
                        report.add_at(context, entry, Code::SharedCounter, range, || {
                            format!("the loop around this one also counts with {name}, and loses its place: use another variable")
                        });
                    }
                    _ => {}
                }
            } else if step.action.leaves() {
                open.clear();
            }
        }
    }
}

/// Reports each GOSUB that spoils `counter` for a later NEXT.
fn reused_by_subroutines(context: Context, counter: Slot, report: &mut Report) {
    let listing = context.listing;
    let spoils = spoiling_lines(context, counter);
    if !spoils.contains(&true) {
        return;
    }
    let awaits_next = lines_before_next(context, counter);
    let line_of = |target: &Expr| listing.find(target.constant()?);
    let leads_to_next = |entry: usize, rest: &[Step]| {
        let exit = rest.iter().position(|it| it.action.leaves());
        let next_line = match exit.map(|it| &rest[it].action) {
            None => Some(entry + 1),
            Some(Action::Jump(_, target)) => line_of(target),
            Some(_) => None,
        };
        first_store_is_next(&rest[..exit.unwrap_or(rest.len())], counter)
            .unwrap_or(next_line.is_some_and(|it| awaits_next[it]))
    };
    let name = &listing.names[counter];
    for (entry, line) in context.sound_lines() {
        for (index, step) in line.steps.iter().enumerate() {
            let Some((Jump::Gosub, targets)) = step.action.jump_targets() else { continue };
            let spoiling = targets.iter().filter(|it| line_of(it).is_some_and(|it| spoils[it]));
            for target in spoiling.filter(|_| leads_to_next(entry, &line.steps[index + 1..])) {
                report.add_at(context, entry, Code::SharedCounter, target.span.0, || {
                    format!("this subroutine has its own use for {name}, so the loop that calls it loses its place, and may never end: use another variable in one of them")
                });
            }
        }
    }
}

/// For each line, whether a subroutine that starts there may return with the value that its own
/// loop or INPUT left in `counter`. A subroutine may also assign the old value back.
fn spoiling_lines(Context { listing, flow, .. }: Context, counter: Slot) -> Vec<bool> {
    let has = |entry: usize, test: &dyn Fn(&Action) -> bool| {
        listing.entries.get(entry).is_some_and(|it| it.line.actions().any(test))
    };
    let lines = || 0..listing.entries.len();
    let is_assignment = |it: &Action| matches!(it, Action::Assign(..));
    let restores = |it: &Action| {
        is_assignment(it) && sets(it, counter) && !restarts(it, counter) && !steps(it, counter)
    };
    let returns = lines().filter(|&it| has(it, &|it| *it == Action::Return));
    let keeps_value = flow.leading_to(returns, Paths::OverCalls, |it| !has(it, &restores));
    // A constant alone may be meant to end the caller's loop, but not if counting follows.
    let stepping = lines().filter(|&it| has(it, &|it| steps(it, counter)));
    let counts_on = flow.leading_to(stepping, Paths::OverCalls, |it| keeps_value[it]);
    let starts_anew = |&entry: &usize| {
        has(entry, &|it| restarts(it, counter) && (counts_on[entry] || !is_assignment(it)))
    };
    flow.leading_to(lines().filter(starts_anew), Paths::IntoCalls, |it| keeps_value[it])
}

/// For each line, whether a NEXT may read the value that `counter` has at the start of the line.
fn lines_before_next(Context { listing, flow, .. }: Context, counter: Slot) -> Vec<bool> {
    let starts_with_next = |entry: usize| match &listing.entries.get(entry)?.line {
        // A faulty line may hold the FOR to which a later NEXT belongs.
        line if line.error.is_some() => Some(false),
        line => first_store_is_next(&line.steps, counter),
    };
    let nexts = (0..listing.entries.len()).filter(|&it| starts_with_next(it) == Some(true));
    flow.leading_to(nexts, Paths::OverCalls, |it| starts_with_next(it) != Some(false))
}

/// Whether the first of `steps` to set `counter` is a NEXT, or `None` if no step sets the counter.
fn first_store_is_next(steps: &[Step], counter: Slot) -> Option<bool> {
    let store = steps.iter().find(|it| sets(&it.action, counter))?;
    Some(matches!(store.action, Action::Next(_)))
}
