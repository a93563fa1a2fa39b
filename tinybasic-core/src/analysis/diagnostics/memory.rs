//! Finds uses of memory that the machine does not have.
//!
//! NIBL's `@(3)=7` looks like Palo Alto's array, but stores into ROM, and so does nothing.

use std::ops::RangeInclusive;

use super::{Code, Context, Report};
use crate::{
    base::slot::SlotMap,
    lowered::{Action, Call, Expr, ExprKind},
    spec::rules::PLAIN_BYTES,
};

/// A constant below this value is a count or an index, rather than part of an address.
const SMALL: i32 = 256;

pub(super) fn check(context: Context, report: &mut Report) {
    let rules = context.listing.rules();
    if !rules.grammar.builtins().any(|it| it.effects.needs_ram) {
        return;
    }
    let ram: RangeInclusive<i32> = match (&rules.memory, rules.execution.plain_memory) {
        (Some(map), _) => (*map.ram.start()).into()..=(*map.ram.end()).into(),
        (_, Some(_)) => 0..=PLAIN_BYTES as i32 - 1,
        _ => return,
    };
    let mut small_variables = None;
    let mut misses_ram = |address: &Expr| match address.constant() {
        Some(address) => !ram.contains(&address),
        None => {
            *ram.start() > SMALL
                && is_small(address, small_variables.get_or_insert_with(|| small_ones(context)))
        }
    };
    for (entry, line) in context.sound_lines() {
        line.visit_calls(|call, span| {
            if ram_address(call).is_some_and(&mut misses_ram) {
                report.add_at(context, entry, Code::MisreadSyntax, span.0, || {
                    format!(
                        "`{}` takes a memory address in {}, and this address is outside the RAM, which runs from {} to {}",
                        call.builtin.name(),
                        context.analysis.dialect(),
                        ram.start(),
                        ram.end()
                    )
                });
            }
        });
    }
}

fn ram_address(call: &Call) -> Option<&Expr> {
    call.written_arguments().first().filter(|_| call.builtin.effects.needs_ram)
}

/// For each variable, whether the program sets the variable, and only to small values. Such a
/// variable may grow in a loop, but starts small.
fn small_ones(context: Context) -> SlotMap<bool> {
    let mut small = SlotMap::default();
    for place in context.actions().flat_map(|it| it.1.stores()) {
        small[place.slot] = !context.listing.is_set_by_host(place.slot);
    }
    loop {
        let before = small.clone();
        for (_, action) in context.actions() {
            let stays_small = match action {
                Action::Assign(_, value) => is_small(value, &small),
                Action::For(bounds) => is_small(&bounds.start, &small),
                Action::Next(_) => true,
                _ => false,
            };
            action.stores().iter().for_each(|place| small[place.slot] &= stays_small);
        }
        if small == before {
            return small;
        }
    }
}

/// Whether an expression is made only of small constants and small variables.
fn is_small(expr: &Expr, variables: &SlotMap<bool>) -> bool {
    match &expr.kind {
        ExprKind::Number(value) => (0..SMALL).contains(value),
        ExprKind::Load(place) => variables[place.slot],
        ExprKind::Binary(_, operands) => operands.iter().all(|it| is_small(it, variables)),
        _ => false,
    }
}
