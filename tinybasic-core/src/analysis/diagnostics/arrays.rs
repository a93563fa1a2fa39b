//! Finds arrays that are used without a DIM, and constant subscripts that are out of bounds.

use super::{Code, Context, Report};
use crate::{
    base::slot::SlotMap,
    lowered::{Action, AssignTarget, ExprKind},
};

/// The largest bounds that any DIM gives an array.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// The highest subscripts as a one-dimensional array, and as a two-dimensional array.
    bounds: [Option<[i32; 2]>; 2],
}

pub(super) fn check(context: Context, report: &mut Report) {
    let Some(arrays) = context.listing.rules().grammar.arrays else {
        return cells(context, report);
    };
    if context.faulty_line_has("DIM") {
        return;
    }
    let mut shapes = SlotMap::<Shape>::default();
    let mut uses: Vec<(usize, &AssignTarget)> = Vec::new();
    for (entry, line) in context.sound_lines() {
        for action in line.actions() {
            if let Action::Dim(array) = action {
                let bounds =
                    shapes[array.slot].bounds[array.subscripts.len() - 1].get_or_insert([0; 2]);
                for (bound, size) in bounds.iter_mut().zip(&array.subscripts) {
                    *bound = size.constant().unwrap_or(i32::MAX).max(*bound);
                }
            }
            visit_elements(action, |place| uses.push((entry, place)));
        }
    }

    let mut told = SlotMap::default();
    for (entry, place) in uses {
        let (name, shape) = (&context.listing.names[place.slot], shapes[place.slot]);
        if shape.bounds == [None; 2] {
            if !std::mem::replace(&mut told[place.slot], true) {
                report.add_at(context, entry, Code::ArrayWithoutDim, place.span.0, || {
                    format!("the array {name} has no DIM: add DIM {name}(size) before it is used")
                });
            }
            continue;
        }
        let Some(bounds) = shape.bounds[place.subscripts.len() - 1] else {
            report.add_at(context, entry, Code::BadSubscript, place.span.0, || {
                format!("give {name} as many subscripts as its DIM has")
            });
            continue;
        };
        for (subscript, bound) in place.subscripts.iter().zip(bounds) {
            let first = i32::from(arrays.first_subscript);
            if let Some(value) = subscript.constant().filter(|it| !(first..=bound).contains(it)) {
                report.add_at(context, entry, Code::BadSubscript, subscript.span.0, || {
                    match value < first {
                        true => format!("{value} is outside {name}: subscripts start at {first}"),
                        false => format!(
                            "{value} is outside {name}: use {first} to {bound}, or enlarge its DIM"
                        ),
                    }
                });
            }
        }
    }
}

fn cells(context: Context, report: &mut Report) {
    let rules = context.listing.rules();
    let Some(cells) = rules.grammar.implicit_array else { return };
    let free = rules.original.bytes.unwrap_or(0).saturating_sub(context.listing.stored_bytes());
    let last = (cells.rows)(free) as i32 - 1;
    for (entry, line) in context.sound_lines() {
        let mut check = |place: &AssignTarget| {
            let subscript = &place.subscripts[0];
            if let Some(value) = subscript.constant().filter(|it| !(0..=last).contains(it)) {
                report.add_at(context, entry, Code::BadSubscript, subscript.span.0, || {
                    format!(
                        "{value} is outside the array: this program leaves room for 0 to {last}"
                    )
                });
            }
        };
        line.actions().for_each(|action| visit_elements(action, &mut check));
    }
}

fn visit_elements<'a>(action: &'a Action, mut visit: impl FnMut(&'a AssignTarget)) {
    action.stores().iter().filter(|it| it.is_element()).for_each(&mut visit);
    action.walk(&mut |expr| match &expr.kind {
        ExprKind::Load(place) if place.is_element() => visit(place),
        _ => {}
    });
}
