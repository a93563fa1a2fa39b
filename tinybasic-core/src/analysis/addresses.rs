//! Finds where a program shows the size of its text, through an address that moves with that.
//!
//! To keep data at such an address shows nothing, and neither does the distance between two.

use crate::{
    Variable,
    lowered::{Action, Expr, ExprKind, Listing, Operator, PrintItem},
    syntax::TextRange,
};

/// How much a value grows with each byte of text, if that is fixed.
type Slope = Option<i32>;

/// A variable that is given nothing has no entry.
struct Slopes([Option<Slope>; Variable::COUNT]);

/// The first entry that lets the size show, and the place in it.
pub(super) fn shown_size(listing: &Listing) -> Option<(usize, TextRange)> {
    listing.rules().grammar.functions.iter().find(|it| it.effects.follows_text)?;
    let slopes = Slopes::of(listing);
    listing.entries.iter().enumerate().find_map(|(index, entry)| {
        let step = entry.line.steps.iter().find(|step| slopes.shows(&step.action))?;
        Some((index, step.span.0))
    })
}

impl Slopes {
    fn of(listing: &Listing) -> Slopes {
        let mut slopes = Slopes([None; Variable::COUNT]);
        // A variable's entry changes at most twice, so this ends soon.
        loop {
            let before = slopes.0;
            for action in listing.entries.iter().flat_map(|entry| entry.line.actions()) {
                let slope = match action {
                    Action::Assign(_, value) => slopes.slope(value),
                    Action::For(bounds) => slopes.slope(&bounds.start),
                    Action::Next(_) => continue,
                    _ => Some(0),
                };
                for place in action.stores() {
                    let known = &mut slopes.0[place.name.index()];
                    *known = Some(slope.filter(|_| known.is_none_or(|known| known == slope)));
                }
            }
            if slopes.0 == before {
                return slopes;
            }
        }
    }

    fn shows(&self, action: &Action) -> bool {
        let moves = |expr| self.slope(expr) != Some(0);
        let differ = |a, b| self.slope(a).is_none() || self.slope(a) != self.slope(b);
        match action {
            Action::Guard(left, _, right) => differ(left, right),
            Action::For(it) => differ(&it.start, &it.limit) || moves(&it.step),
            Action::Jump(_, target) => moves(target),
            Action::Print(items) => {
                items.iter().any(|it| matches!(it, PrintItem::Number(value) if moves(value)))
            }
            // Of a word that has a routine, an address and a value, only the last is kept.
            Action::Word(call) if call.word.effects.touches_memory => {
                call.arguments.iter().skip(2).any(moves)
            }
            Action::Word(call) => call.arguments.iter().any(moves),
            _ => false,
        }
    }

    fn slope(&self, expr: &Expr) -> Slope {
        let operands: Vec<_> = expr.operands().iter().map(|it| self.slope(it)).collect();
        match (&expr.kind, &operands[..]) {
            (ExprKind::Load(place), _) => self.0[place.name.index()].unwrap_or(Some(0)),
            (ExprKind::Call(call), _) if call.word.effects.follows_text => Some(1),
            (ExprKind::Call(call), _) if call.word.effects.touches_memory => Some(0),
            (ExprKind::Binary(Operator::Add, _), &[left, right]) => left?.checked_add(right?),
            (ExprKind::Binary(Operator::Subtract, _), &[left, right]) => left?.checked_sub(right?),
            (ExprKind::Binary(Operator::Compare(_), _), &[left, right]) => {
                (left? == right?).then_some(0)
            }
            _ => operands.iter().all(|&it| it == Some(0)).then_some(0),
        }
    }
}
