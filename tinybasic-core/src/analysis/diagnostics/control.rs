//! Control-flow checks: unreachable lines, stray RETURNs, a missing END, and unmatched loops.

use std::collections::BTreeSet;

use super::{Code, Context, Report};
use crate::{
    base::kind::SyntaxKind,
    lowered::{Action, AssignTarget, Jump},
    spec::builtin::Control,
};

pub(super) fn check(context: Context, report: &mut Report) {
    let through_computed_jumps = Context { flow: context.analysis.traced_flow(), ..context };
    unreachable_lines(through_computed_jumps, report);
    stray_returns(through_computed_jumps, report);
    missing_end(through_computed_jumps, report);
    missing_returns(through_computed_jumps, report);
}

pub(super) fn check_loops(context: Context, report: &mut Report) {
    unmatched_loops(context, report);
    unmatched_dos(context, report);
}

fn unreachable_lines(Context { analysis, listing, flow, .. }: Context, report: &mut Report) {
    if flow.is_open
        || !analysis.arranged.refusals.is_empty()
        || !flow.reached[..listing.entries.len()].contains(&false)
    {
        return;
    }
    // A line that the program prints with LIST is data, and not dead code.
    let listed = analysis.self_reading();
    let mut run: Option<(usize, usize)> = None;
    let mut close = |run: Option<(usize, usize)>| {
        if let Some((first, last)) = run {
            let range = analysis.written_range(first).cover(analysis.written_range(last));
            let (what, them) =
                if first == last { ("this line", "it") } else { ("these lines", "them") };
            report.add(Code::UnreachableLine, range, || {
                format!("no run reaches {what}: jump to {them}, or remove {them}")
            });
        }
    };
    for line in analysis.lines() {
        let Some(entry) = analysis.index.entry(line.index) else { continue };
        let is_inert = |it: &Action| {
            matches!(
                it,
                Action::Comment
                    | Action::Data(_)
                    | Action::DataText(_)
                    | Action::Next(_)
                    | Action::Rejoin
            ) || it.control() == Control::Ends
        };
        let is_text = line.is_faulty() || listed.as_ref().is_some_and(|it| it.reads(line));
        if flow.reached[entry] {
            close(run.take());
        } else if !is_text && !listing.entries[entry].line.actions().all(is_inert) {
            run = Some((run.map_or(line.index, |it| it.0), line.index));
        }
    }
    close(run);
}

fn stray_returns(context: Context, report: &mut Report) {
    let calls = context.analysis.index.references.iter().any(|it| it.jump == Some(Jump::Gosub));
    for (entry, line) in context.sound_lines().filter(|it| context.flow.in_main_program[it.0]) {
        // In a program with GOSUBs, a conditional RETURN may be guarded on purpose.
        let is_doubtful = |it: &Action| match it {
            Action::Guard(..) => calls,
            // A called subroutine may never return.
            Action::Jump(..) => true,
            other => !other.control().goes_on(),
        };
        let mut certain = line.steps.iter().take_while(|it| !is_doubtful(&it.action));
        if let Some(step) = certain.find(|it| matches!(it.action, Action::Return)) {
            report.add_at(context, entry, Code::ReturnWithoutGosub, step.span.0, || {
                let keyword = context.keyword(SyntaxKind::ReturnKw);
                let grammar = &context.listing.rules().grammar;
                let end = grammar.canonical(SyntaxKind::EndKw).unwrap_or(context.keyword(SyntaxKind::StopKw));
                format!("a run can reach this {keyword} with no GOSUB open: put {end} or GOTO before the subroutine")
            });
        }
    }
}

fn missing_end(context: Context, report: &mut Report) {
    let Context { analysis, listing, flow, .. } = context;
    let end = listing.entries.len();
    if listing.rules().execution.needs_end && end > 0 && flow.must_reach[end] {
        let range = analysis.written_range(analysis.source(end - 1));
        report.add(Code::MissingEnd, range, || {
            format!(
                "a run can go on past this last line, which is an error in {}: add END",
                analysis.dialect()
            )
        });
    }
}

fn missing_returns(context: Context, report: &mut Report) {
    let Context { analysis, listing, flow, .. } = context;
    let end = listing.entries.len();
    // Where the dialect needs END, `missing_end` reports the last line.
    let ends = (!listing.rules().execution.needs_end).then_some(end);
    for entry in listing.host_subroutines().chain(ends).filter(|&it| flow.is_overrun[it]) {
        let range = analysis.written_range(analysis.source(entry - 1));
        report.add(Code::MissingReturn, range, || {
            let keyword = context.keyword(SyntaxKind::ReturnKw);
            let place = listing.entries.get(entry).map_or("past the last line".into(), |it| {
                format!("into the one at line {}", it.label)
            });
            format!("a subroutine that the host calls runs on from here {place}: add {keyword}")
        });
    }
}

fn unmatched_loops(context: Context, report: &mut Report) {
    let Some(loops) = context.listing.rules().grammar.loops else { return };
    let steps = || {
        context
            .sound_lines()
            .flat_map(|(entry, line)| line.steps.iter().map(move |step| (entry, step)))
    };
    // The subscript of a counter such as `@(I)` is seldom known, so all elements count as one.
    let key = |it: &AssignTarget| (!it.is_element()).then_some(it.slot);
    let (mut opened, mut closed) = (BTreeSet::new(), BTreeSet::new());
    let mut loop_steps = Vec::new();
    for (entry, step) in steps() {
        match &step.action {
            Action::For(bounds) => _ = opened.insert(key(&bounds.counter)),
            Action::Next(counter) => _ = closed.insert(key(counter)),
            _ => continue,
        }
        loop_steps.push((entry, step));
    }
    let next = context.keyword(SyntaxKind::NextKw);
    let (hidden_for, hidden_next) =
        (context.faulty_line_has("FOR"), context.faulty_line_has(&next));
    for (entry, step) in loop_steps {
        let Some(counter) = step.action.stores().first() else { continue };
        let name = context.listing.entries[entry].line.text[counter.span.0].to_ascii_uppercase();
        let is_matched = |anywhere: &BTreeSet<_>| match loops.are_paired_in_text() {
            true => context.pairs.partner(entry).is_some(),
            false => anywhere.contains(&key(counter)),
        };
        let (code, message) = match step.action {
            Action::For(_) if context.pairs.is_too_deep(entry) => {
                (Code::ForTooDeep, "too many loops are nested here: close one first".to_owned())
            }
            Action::For(_) if !is_matched(&closed) && !hidden_next => (
                Code::ForWithoutNext,
                format!("this loop never repeats: add {next} {name} below it"),
            ),
            Action::Next(_) if !is_matched(&opened) && !hidden_for => (
                Code::NextWithoutFor,
                format!("there is no FOR {name} above this: add one, or name the loop's variable"),
            ),
            _ => continue,
        };
        report.add_at(context, entry, code, step.span.0, || message);
    }
}

/// Reports a DO in a program with no UNTIL, and the reverse (NIBL).
fn unmatched_dos(context: Context, report: &mut Report) {
    let name = |control| {
        let mut words = context.listing.rules().grammar.statements.iter();
        words.find(|it| it.effects.control == control).map(|it| it.name())
    };
    let Some((open, close)) = name(Control::OpensDo).zip(name(Control::ClosesDo)) else { return };
    let uses = |control| {
        let steps = context
            .sound_lines()
            .flat_map(|(entry, it)| it.steps.iter().map(move |it| (entry, it)));
        steps.filter(move |it| it.1.action.control() == control)
    };
    for (control, partner, missing, code, cause) in [
        (
            Control::OpensDo,
            Control::ClosesDo,
            &close,
            Code::ForWithoutNext,
            "this loop never repeats",
        ),
        (Control::ClosesDo, Control::OpensDo, &open, Code::NextWithoutFor, "no loop is open here"),
    ] {
        if uses(partner).next().is_none() && !context.faulty_line_has(missing) {
            for (entry, step) in uses(control) {
                report.add_at(context, entry, code, step.span.0, || {
                    format!("{cause}: add {missing}")
                });
            }
        }
    }
}
