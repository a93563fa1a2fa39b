//! A program's meaning, free of its spelling: what the VM, the C compiler and analysis all read.

mod alternatives;
mod arithmetic;
mod arrange;
mod listing;
mod lower;

pub(crate) use alternatives::other_dialects;
pub(crate) use arithmetic::{Operator, Relation};
pub(crate) use arrange::{Arranged, arrange, label_of};
pub(crate) use listing::{Entry, Listing, LoopPairs};
pub(crate) use lower::{lower_input, lower_line, lower_text};

use crate::{
    Variable,
    syntax::{Digits, SyntaxError, SyntaxKind, TextRange, lexer, text_range},
};

/// One line of text and what it does. Every range in it counts from the start of the line.
#[derive(Debug)]
pub(crate) struct Line {
    /// Without its line end.
    pub(crate) text: Box<str>,
    pub(crate) label: Option<Label>,
    pub(crate) is_directive: bool,
    /// In a faulty line, the effects of its valid beginning and then [`Action::Fault`].
    pub(crate) steps: Vec<Step>,
    pub(crate) error: Option<SyntaxError>,
    /// Constants that lost their high bits, and what is left of each.
    pub(crate) wrapped: Vec<(TextRange, i16)>,
    pub(crate) calls_usr: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) digits: Digits,
    pub(crate) range: TextRange,
}

impl Line {
    /// The text after the label.
    pub(crate) fn body(&self) -> &str {
        &self.text[self.label.map_or(0, |label| label.range.end().into())..]
    }

    /// The line less the blanks around it.
    pub(crate) fn written_range(&self) -> TextRange {
        let end = self.text.trim_end_matches(lexer::is_blank).len();
        text_range(lexer::blanks(&self.text).min(end), end)
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.label.is_none() && self.steps.is_empty() && !self.is_directive
    }

    pub(crate) fn is_comment(&self) -> bool {
        matches!(self.steps[..], [Step { action: Action::Comment, .. }])
    }

    pub(crate) fn actions(&self) -> impl DoubleEndedIterator<Item = &Action> {
        self.steps.iter().map(|step| &step.action)
    }
}

/// A range that takes no part in comparisons, so that `==` on steps means "does the same".
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span(pub(crate) TextRange);

impl PartialEq for Span {
    fn eq(&self, _: &Span) -> bool {
        true
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) action: Action,
    pub(crate) span: Span,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Action {
    Assign(Place, Expr),
    Print(Vec<PrintItem>),
    Input(Vec<Place>),
    Read(Vec<Place>),
    Data(Vec<i16>),
    /// Skips the rest of the line unless the relation holds.
    Guard(Expr, Relation, Expr),
    Jump(Jump, Expr),
    On(Jump, Place, Vec<Expr>),
    Return,
    For(Box<Loop>),
    Next(Place),
    /// The subscripts are the bounds.
    Dim(Place),
    List(Vec<Expr>),
    End,
    Stop,
    Run,
    Clear,
    Size,
    Randomize,
    Comment,
    /// Evaluates what was read before the line's syntax error, then raises that error.
    Fault(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Jump {
    Goto,
    Gosub,
}

impl Jump {
    pub(crate) fn keyword(self) -> SyntaxKind {
        match self {
            Jump::Goto => SyntaxKind::GotoKw,
            Jump::Gosub => SyntaxKind::GosubKw,
        }
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Loop {
    pub(crate) counter: Place,
    pub(crate) start: Expr,
    pub(crate) limit: Expr,
    pub(crate) step: Expr,
}

#[derive(Debug, PartialEq)]
pub(crate) enum PrintItem {
    Text(Box<str>),
    Number(Expr),
    Blanks(Expr),
    Comma,
    Semicolon,
    Newline,
}

/// A variable, or with subscripts an array element.
#[derive(Debug, PartialEq)]
pub(crate) struct Place {
    pub(crate) name: Variable,
    pub(crate) subscripts: Box<[Expr]>,
    pub(crate) span: Span,
}

impl Place {
    pub(crate) fn is_element(&self) -> bool {
        !self.subscripts.is_empty()
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

/// Constants are folded, so an operation on numbers that remains is one that faults.
#[derive(Debug, PartialEq)]
pub(crate) enum ExprKind {
    Number(i16),
    Load(Place),
    Binary(Operator, Box<[Expr; 2]>),
    Call(Function, Box<[Expr]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Negate,
    Abs,
    Sign,
    /// From 0 to just below its argument.
    Random,
    Usr,
}

impl Expr {
    pub(crate) fn constant(&self) -> Option<i16> {
        match self.kind {
            ExprKind::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn operands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Number(_) => &[],
            ExprKind::Load(place) => &place.subscripts,
            ExprKind::Binary(_, operands) => &operands[..],
            ExprKind::Call(_, arguments) => arguments,
        }
    }

    /// Visits every part, in the order of evaluation.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.operands().iter().for_each(|operand| operand.walk(visit));
        visit(self);
    }
}

impl Action {
    /// What the action stores into.
    pub(crate) fn stores(&self) -> &[Place] {
        match self {
            Action::Assign(place, _) | Action::Next(place) => std::slice::from_ref(place),
            Action::For(bounds) => std::slice::from_ref(&bounds.counter),
            Action::Input(places) | Action::Read(places) => places,
            _ => &[],
        }
    }

    /// The expressions that name lines to jump to.
    pub(crate) fn jump_targets(&self) -> Option<(Jump, &[Expr])> {
        match self {
            Action::Jump(jump, target) => Some((*jump, std::slice::from_ref(target))),
            Action::On(jump, _, targets) => Some((*jump, targets)),
            _ => None,
        }
    }

    pub(crate) fn names_lines(&self) -> bool {
        self.jump_targets().is_some() || matches!(self, Action::List(_))
    }

    /// Visits every part of every expression.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        let mut walk = |expr: &'a Expr| expr.walk(visit);
        self.stores().iter().flat_map(|place| &place.subscripts).for_each(&mut walk);
        match self {
            Action::Assign(_, value) | Action::Jump(_, value) => walk(value),
            Action::Guard(left, _, right) => [left, right].into_iter().for_each(walk),
            Action::For(it) => [&it.start, &it.limit, &it.step].into_iter().for_each(walk),
            Action::Dim(array) => array.subscripts.iter().for_each(walk),
            Action::On(_, _, all) | Action::List(all) | Action::Fault(all) => {
                all.iter().for_each(walk);
            }
            Action::Print(items) => {
                for item in items {
                    if let PrintItem::Number(value) | PrintItem::Blanks(value) = item {
                        walk(value);
                    }
                }
            }
            _ => {}
        }
    }

    /// The keyword that running off the end after this action is blamed on.
    pub(crate) fn ending(&self) -> SyntaxKind {
        match self {
            Action::Assign(..) => SyntaxKind::LetKw,
            Action::Print(items) if items.last() == Some(&PrintItem::Newline) => {
                SyntaxKind::PrintKw
            }
            Action::Print(_) => SyntaxKind::Comma,
            Action::Input(_) => SyntaxKind::InputKw,
            Action::Jump(Jump::Gosub, _) => SyntaxKind::GosubKw,
            Action::List(_) => SyntaxKind::ListKw,
            Action::Comment => SyntaxKind::RemKw,
            _ => SyntaxKind::IfKw,
        }
    }
}
