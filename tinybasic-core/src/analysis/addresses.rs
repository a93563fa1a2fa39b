//! Finds where a program's output depends on the size of its own text, through NIBL's `TOP`.
//!
//! NIBL's `PR TOP` shows the size, and formatting would change what it prints. `A=TOP:@A=1` does
//! not, and neither does the distance between two such addresses. This is a forward data-flow
//! analysis, so `E=TOP:E=5:PR E` shows nothing.

use crate::{
    base::slot::SlotMap,
    lowered::{Action, Expr, ExprKind, Jump, Listing, Operator, PrintItem, Step},
    spec::builtin::Control,
    syntax::TextRange,
};

/// How much a value grows for each extra byte of program text, or `None` if that is not constant.
/// `TOP` has slope 1, and `5` has slope 0.
type Slope = Option<i32>;

/// Each variable's slope at one step, or `None` for a variable that has not been assigned.
#[derive(Clone, Default, PartialEq)]
struct Slopes(SlotMap<Option<Slope>>);

/// The line index and range of the first statement whose behaviour depends on the text's size.
pub(super) fn shown_size(listing: &Listing) -> Option<(usize, TextRange)> {
    listing.rules().grammar.functions.iter().find(|it| it.effects.follows_text)?;
    let mut uses_size = false;
    for entry in &listing.entries {
        entry.line.visit_calls(|call, _| uses_size |= call.builtin.effects.follows_text);
    }
    let graph = uses_size.then(|| Graph::new(listing))?;
    let mut steps = graph.steps.iter().zip(graph.solve());
    let (&(entry, step), _) = steps.find(|((_, step), slopes)| slopes.shows(&step.action))?;
    Some((entry, step.span.0))
}

/// The control-flow graph. Its nodes are the steps, the program's end, and two dispatch nodes
/// that stand for jumps whose targets depend on the run.
struct Graph<'a> {
    listing: &'a Listing,
    /// Every step, with the index of its line.
    steps: Vec<(usize, &'a Step)>,
    /// The node of each line's first step, followed by the node of the program's end.
    starts: Vec<usize>,
}

impl<'a> Graph<'a> {
    fn new(listing: &'a Listing) -> Graph<'a> {
        let (mut steps, mut starts) = (Vec::new(), vec![0]);
        for (index, entry) in listing.entries.iter().enumerate() {
            steps.extend(entry.line.steps.iter().map(|step| (index, step)));
            starts.push(steps.len());
        }
        Graph { listing, steps, starts }
    }

    /// The dispatch node for RETURN, NEXT and UNTIL. It leads to the step after every GOSUB, FOR
    /// and DO.
    fn any_resumption(&self) -> usize {
        self.steps.len() + 1
    }

    /// The dispatch node for computed jumps. It leads to the start of every line.
    fn any_line(&self) -> usize {
        self.steps.len() + 2
    }

    fn successors(&self, node: usize) -> Vec<usize> {
        let Some(&(entry, step)) = self.steps.get(node) else {
            let opens = |action: &Action| {
                matches!(
                    action,
                    Action::Jump(Jump::Gosub, _) | Action::On(Jump::Gosub, ..) | Action::For(_)
                ) || action.control() == Control::OpensDo
            };
            return match node {
                _ if node == self.any_line() => self.starts.clone(),
                _ if node == self.any_resumption() => (1..)
                    .zip(&self.steps)
                    .filter(|it| opens(&it.1.1.action))
                    .map(|it| it.0)
                    .collect(),
                _ => Vec::new(),
            };
        };
        let action = &step.action;
        let targets = action.jump_targets().map_or(&[][..], |it| it.1).iter().map(|target| {
            let found = target.constant().and_then(|label| self.listing.find(label));
            found.map_or(self.any_line(), |entry| self.starts[entry])
        });
        let other = match (action, action.control()) {
            (Action::Guard(..), _) => Some(self.starts[entry + 1]),
            (Action::Return | Action::Next(_), _) | (_, Control::ClosesDo) => {
                Some(self.any_resumption())
            }
            (_, Control::Restarts) => Some(0),
            _ => None,
        };
        let goes_on = !action.leaves() && !matches!(action, Action::Jump(..));
        targets.chain(other).chain(goes_on.then_some(node + 1)).collect()
    }

    /// The slopes before each node, by a worklist algorithm. A slope changes at most twice at a
    /// node, which bounds the work.
    fn solve(&self) -> Vec<Slopes> {
        let mut before = vec![Slopes::default(); self.any_line() + 1];
        let mut waiting: Vec<_> = (0..before.len()).rev().collect();
        let mut is_waiting = vec![true; before.len()];
        while let Some(node) = waiting.pop() {
            is_waiting[node] = false;
            let steps = self.steps.get(node).into_iter();
            let after = steps.fold(before[node].clone(), |slopes, it| slopes.after(&it.1.action));
            for next in self.successors(node) {
                if before[next].join(&after) && !std::mem::replace(&mut is_waiting[next], true) {
                    waiting.push(next);
                }
            }
        }
        before
    }
}

impl Slopes {
    fn after(mut self, action: &Action) -> Slopes {
        let slope = match action {
            Action::Assign(_, value) => self.slope(value),
            Action::For(bounds) => self.slope(&bounds.start),
            Action::Next(_) => return self,
            _ => Some(0),
        };
        action.stores().iter().for_each(|place| self.0[place.slot] = Some(slope));
        self
    }

    /// Merges in the slopes on another path, and says whether any slope changed.
    fn join(&mut self, other: &Slopes) -> bool {
        let mut has_changed = false;
        for (slot, theirs) in other.0.iter().filter_map(|(slot, it)| Some((slot, (*it)?))) {
            let joined = self.0[slot].map_or(theirs, |ours| ours.filter(|_| ours == theirs));
            has_changed |= self.0[slot].replace(joined) != Some(joined);
        }
        has_changed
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
            // In `@A=V`, the arguments are a routine, an address and a value. Only the value can
            // expose the size.
            Action::Builtin(call) if call.builtin.effects.touches_memory => {
                call.arguments.iter().skip(2).any(moves)
            }
            Action::Builtin(call) => call.arguments.iter().any(moves),
            _ => false,
        }
    }

    fn slope(&self, expr: &Expr) -> Slope {
        let operands: Vec<_> = expr.operands().iter().map(|it| self.slope(it)).collect();
        match (&expr.kind, &operands[..]) {
            (ExprKind::Load(place), _) => self.0[place.slot].unwrap_or(Some(0)),
            (ExprKind::Call(call), _) if call.builtin.effects.follows_text => Some(1),
            (ExprKind::Call(call), _) if call.builtin.effects.touches_memory => Some(0),
            (ExprKind::Binary(Operator::Add, _), &[left, right]) => left?.checked_add(right?),
            (ExprKind::Binary(Operator::Subtract, _), &[left, right]) => left?.checked_sub(right?),
            (ExprKind::Binary(Operator::Compare(_), _), &[left, right]) => {
                (left? == right?).then_some(0)
            }
            _ => operands.iter().all(|&it| it == Some(0)).then_some(0),
        }
    }
}
