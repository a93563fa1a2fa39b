//! Finds loops whose counter another loop changes, as when `FOR I=1 TO 5` calls a subroutine that
//! has `FOR I=1 TO 2`.

use std::collections::{BTreeMap, BTreeSet};

use super::{Code, Context, Report};
use crate::{
    analysis::flow::Paths,
    base::slot::Slot,
    lowered::{Action, Expr, ExprKind, Jump, Line, Step},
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
    let is_counter = |it: &Expr| matches!(&it.kind, ExprKind::Load(place) if !place.is_element() && place.slot == counter);
    matches!(action, Action::Assign(_, value) if sets(action, counter) && value.operands().iter().any(is_counter))
}

fn opened_counter(action: &Action) -> Option<Slot> {
    let Action::For(bounds) = action else { return None };
    (!bounds.counter.is_element()).then_some(bounds.counter.slot)
}

fn sets(action: &Action, counter: Slot) -> bool {
    action.stores().iter().any(|it| !it.is_element() && it.slot == counter)
}

/// Reports FOR, FOR, NEXT, NEXT on one counter, where no IF guards any of the four. Old programs
/// often give one loop several FORs or NEXTs, each under an IF or after a GOTO.
fn nested_in_text(context: Context, report: &mut Report) {
    // For each counter: the inner FOR, once there is such a FOR, and whether that loop has closed.
    let mut open: BTreeMap<Slot, Option<(usize, &Step, bool)>> = BTreeMap::new();
    for (entry, line) in context.sound_lines() {
        for step in line.steps.iter().take_while(|it| !matches!(it.action, Action::Guard(..))) {
            if let Some(counter) = opened_counter(&step.action) {
                let is_inner = open.get(&counter).is_some_and(Option::is_none);
                open.insert(counter, is_inner.then_some((entry, step, false)));
            } else if let Action::Next(counter) = &step.action {
                match open.remove(&counter.slot).flatten() {
                    Some((entry, inner, false)) => _ = open.insert(counter.slot, Some((entry, inner, true))),
                    Some((entry, inner, true)) => report.add_at(context, entry, Code::SharedCounter, inner.span.0, || {
                        format!("the loop around this one also counts with {}, and loses its place: use another variable", &context.listing.names[counter.slot])
                    }),
                    None => {}
                }
            } else if step.action.leaves() {
                open.clear();
            }
        }
    }
}

/// Reports each GOSUB after which a NEXT reads `counter`, if the subroutine may return with the
/// value that its own loop or INPUT left there. A subroutine may assign the old value back.
fn reused_by_subroutines(context: Context, counter: Slot, report: &mut Report) {
    let Context { listing, flow, .. } = context;
    let name = &listing.names[counter];
    let entries = || listing.entries.iter().map(|it| &it.line).enumerate();
    let has = |entry: usize, test: &dyn Fn(&Action) -> bool| {
        listing.entries.get(entry).is_some_and(|it| it.line.actions().any(test))
    };
    let assigns = |entry| {
        has(entry, &|it| {
            sets(it, counter)
                && matches!(it, Action::Assign(..))
                && !restarts(it, counter)
                && !steps(it, counter)
        })
    };
    let returns = entries().map(|it| it.0).filter(|&it| has(it, &|it| *it == Action::Return));
    let keeps_value = flow.leading_to(returns, Paths::OverCalls, |it| !assigns(it));
    // A constant alone may be meant to end the caller's loop, but not if counting follows.
    let stepping = entries().map(|it| it.0).filter(|&it| has(it, &|it| steps(it, counter)));
    let counts_on = flow.leading_to(stepping, Paths::OverCalls, |it| keeps_value[it]);
    let opens = |entry| {
        has(entry, &|it| {
            restarts(it, counter) && (counts_on[entry] || !matches!(it, Action::Assign(..)))
        })
    };
    let inner: Vec<_> =
        entries().map(|it| it.0).filter(|&it| keeps_value[it] && opens(it)).collect();
    if inner.is_empty() {
        return;
    }
    let changes_counter = flow.leading_to(inner, Paths::IntoCalls, |it| keeps_value[it]);

    let first_store = |steps: &[Step]| {
        let store = steps.iter().find(|it| sets(&it.action, counter));
        store.map(|it| matches!(it.action, Action::Next(_)))
    };
    let nexts = entries().filter(|it| first_store(&it.1.steps) == Some(true)).map(|it| it.0);
    // A faulty line may hold the FOR to which a later NEXT belongs.
    let overwrites = |line: &Line| line.error.is_some() || first_store(&line.steps) == Some(false);
    let is_overwritten = |it: usize| listing.entries.get(it).is_some_and(|it| overwrites(&it.line));
    let awaits_next = flow.leading_to(nexts, Paths::OverCalls, |it| !is_overwritten(it));
    let line_of = |target: &Expr| listing.find(target.constant()?);

    for (entry, line) in context.sound_lines() {
        for (index, step) in line.steps.iter().enumerate() {
            let Some((Jump::Gosub, targets)) = step.action.jump_targets() else { continue };
            let rest = &line.steps[index + 1..];
            let exit = rest.iter().position(|it| it.action.leaves());
            let is_in_loop =
                first_store(&rest[..exit.unwrap_or(rest.len())]).unwrap_or_else(|| {
                    let next_line = match exit.map(|it| &rest[it].action) {
                        None => Some(entry + 1),
                        Some(Action::Jump(_, target)) => line_of(target),
                        Some(_) => None,
                    };
                    next_line.is_some_and(|it| awaits_next[it])
                });
            for target in targets.iter().filter(|_| is_in_loop) {
                if line_of(target).is_some_and(|it| changes_counter[it]) {
                    report.add_at(context, entry, Code::SharedCounter, target.span.0, || {
                        format!("this subroutine has its own use for {name}, so the loop that calls it loses its place, and may never end: use another variable in one of them")
                    });
                }
            }
        }
    }
}
