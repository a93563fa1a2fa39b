//! The intermediate representation: what a program does, independent of its spelling. Both back
//! ends and the analysis read it.

mod alternatives;
mod arithmetic;
mod arrange;
mod listing;
mod load;
mod lower;

pub(crate) use alternatives::other_dialects;
pub(crate) use arithmetic::{Operator, Relation};
pub(crate) use arrange::{Arranged, arrange, label_of};
pub(crate) use listing::{Entry, Listing, LoopPairs};
pub(crate) use load::{least_line_sizes, load, load_unfiled, past_memory, read_lines};
pub(crate) use lower::{lower_input, lower_line, lower_text};

use crate::{
    base::{
        fault::{Cause, FaultKind},
        kind::SyntaxKind,
        number::Number,
        numbers::NumberKind,
        slot::Slot,
        syntax_error::SyntaxError,
    },
    spec::builtin::{Arguments, Control, Descriptor, Run},
    syntax::{Digits, TextRange, TextSize, lexer, text_range},
};

/// A lowered line: its text, and the steps that it runs. Every range counts from the start of the
/// line.
#[derive(Debug)]
pub(crate) struct Line {
    /// The line's text, without its line end.
    pub(crate) text: Box<str>,
    pub(crate) label: Option<Label>,
    /// Whether this is a `#!` line, or the RUN that closes a paper tape.
    pub(crate) is_directive: bool,
    /// Whether this is a direct-mode line: entered at the REPL with no label.
    pub(crate) is_direct: bool,
    /// Whether the line was entered at the REPL, and not loaded.
    pub(crate) is_typed: bool,
    /// What the line does. A faulty line has the steps before the error, and then
    /// [`Action::Fault`].
    pub(crate) steps: Vec<Step>,
    /// The line's first syntax error.
    pub(crate) error: Option<SyntaxError>,
    pub(crate) inexact: Vec<InexactConstant>,
    /// Whether the line calls any builtin. Most lines do not, so searches for a call skip them.
    pub(crate) has_calls: bool,
    pub(crate) touches_memory: bool,
    pub(crate) draws: bool,
}

/// A literal or a folded expression whose value is not the one that arithmetic would give.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InexactConstant {
    pub(crate) range: TextRange,
    /// The value in the dialect.
    pub(crate) value: i32,
    pub(crate) loss: Loss,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    /// Pittman's `40000` is -25536.
    HighBits,
    /// Toy's `5/9` is 0, and so is `2^-1`. This holds the right operand.
    Fraction(i32),
    /// Level I's `16777217` is 16777210.
    LowDigits,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) digits: Digits,
    pub(crate) range: TextRange,
}

impl Line {
    /// Visits every call of a builtin, with its span.
    pub(crate) fn visit_calls<'a>(&'a self, mut visit: impl FnMut(&'a Call, Span)) {
        if self.has_calls {
            self.steps.iter().for_each(|step| step.action.visit_calls(step.span, &mut visit));
        }
    }

    /// The text after the label.
    pub(crate) fn body(&self) -> &str {
        &self.text[self.label.map_or(0, |label| label.range.end().into())..]
    }

    /// The range of the line without surrounding blanks.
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

/// A source range that always compares equal, so that `==` on steps compares only their behaviour.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span(pub(crate) TextRange);

impl Span {
    pub(crate) const NONE: Span = Span(TextRange::empty(TextSize::new(0)));
}

impl PartialEq for Span {
    fn eq(&self, _: &Span) -> bool {
        true
    }
}

/// An action and its source range. A statement lowers to one step or more: `IF A=1 GOTO 90` is two.
#[derive(Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) action: Action,
    pub(crate) span: Span,
}

impl Step {
    pub(crate) fn error(&self) -> Option<SyntaxError> {
        let Action::Fault(_, Cause { kind: FaultKind::Syntax(kind), within }) = self.action else {
            return None;
        };
        Some(SyntaxError { kind, range: self.span.0, within })
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Action {
    Assign(AssignTarget, Expr),
    Print(Vec<PrintItem>),
    Input(Vec<AssignTarget>),
    PromptedInput(Box<PromptedInput>),
    Read(Vec<AssignTarget>),
    Data(Vec<i32>),
    /// Level I's DATA, kept as text because its expressions are evaluated by READ.
    DataText(Box<str>),
    /// The test of an IF. Unless the relation holds, skips to the next `Rejoin` or to the end of
    /// the line.
    Guard(Expr, Relation, Expr),
    /// Where a false IF resumes in mid-line. Only MINOL's `IF A=1;PR 1:PR 2` needs this.
    Rejoin,
    Jump(Jump, Expr),
    On(Jump, Box<Expr>, Vec<Expr>),
    Return,
    For(Box<Loop>),
    Next(AssignTarget),
    /// `DIM A(10)`. The subscripts are the upper bounds.
    Dim(AssignTarget),
    Builtin(Call),
    Comment,
    /// Evaluates the expressions that precede a syntax error, and then raises the error.
    Fault(Vec<Expr>, Cause),
}

/// One target of Palo Alto's INPUT, with its prompt: `INPUT "AGE"A`.
#[derive(Debug, PartialEq)]
pub(crate) struct PromptedInput {
    /// The written prompt, printed before the target's subscripts are evaluated.
    pub(crate) text: Box<str>,
    /// The target's own text, printed after its subscripts are evaluated if there is no written
    /// prompt.
    pub(crate) name: Box<str>,
    pub(crate) place: AssignTarget,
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
    pub(crate) counter: AssignTarget,
    pub(crate) start: Expr,
    pub(crate) limit: Expr,
    pub(crate) step: Expr,
}

#[derive(Debug, PartialEq)]
pub(crate) enum PrintItem {
    Text(Box<str>),
    Number(Expr),
    Builtin(Call),
    Comma,
    Semicolon,
    Newline,
}

/// A variable, or with subscripts an array element.
#[derive(Debug, PartialEq)]
pub(crate) struct AssignTarget {
    pub(crate) slot: Slot,
    pub(crate) subscripts: Box<[Expr]>,
    pub(crate) span: Span,
}

impl AssignTarget {
    pub(crate) fn is_element(&self) -> bool {
        !self.subscripts.is_empty()
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

/// The kinds of expression. Constants are folded, so an operation on two constants remains only if
/// it faults.
#[derive(Debug, PartialEq)]
pub(crate) enum ExprKind {
    Number(i32),
    /// A constant with a fraction, or too large to be used as an integer: Level I's `1E6`.
    Float(Number),
    /// Rounds down, where Level I needs an integer.
    ToInteger(Box<Expr>),
    Load(AssignTarget),
    Binary(Operator, Box<[Expr; 2]>),
    Negate(Box<Expr>),
    Call(Call),
    /// A string, which occurs only as an argument of a statement.
    Text(Box<str>),
}

/// A call of a builtin.
#[derive(Debug, PartialEq)]
pub(crate) struct Call {
    pub(crate) builtin: Descriptor,
    /// The index into the host's words, if this calls one. `builtin` is then only a generic
    /// descriptor.
    pub(crate) host: Option<u16>,
    /// The arguments, starting with any implied argument.
    pub(crate) arguments: Box<[Expr]>,
    /// Where to report a fault, if not at the whole statement: Tasty's `$4,9` in `PRINT A,$4,9`.
    pub(crate) fault_span: Option<Span>,
}

impl Call {
    pub(crate) fn bare(builtin: Descriptor) -> Call {
        Call::of(builtin, [])
    }

    pub(crate) fn of(builtin: Descriptor, arguments: impl Into<Box<[Expr]>>) -> Call {
        Call { builtin, host: None, arguments: arguments.into(), fault_span: None }
    }

    /// The arguments, if they are line numbers, as in `LIST 10,50`.
    pub(crate) fn lines(&self) -> Option<&[Expr]> {
        matches!(self.builtin.arguments, Arguments::Lines(_)).then_some(&self.arguments)
    }

    pub(crate) fn written_arguments(&self) -> &[Expr] {
        &self.arguments[usize::from(self.builtin.implied.is_some())..]
    }
}

impl ExprKind {
    /// A constant of a kind that has fractions. A value that can be used as an integer is lowered
    /// as an integer.
    pub(crate) fn of_float(value: Number, numbers: NumberKind) -> ExprKind {
        let whole = value.as_integer().filter(|_| numbers.to_integer(value).is_some());
        whole.map_or(ExprKind::Float(value), ExprKind::Number)
    }
}

impl Expr {
    /// As [`Self::constant`], but also for a floating-point constant.
    pub(crate) fn number(&self) -> Option<Number> {
        if let ExprKind::Float(value) = self.kind {
            Some(value)
        } else {
            self.constant().map(Number::from)
        }
    }

    pub(crate) fn constant(&self) -> Option<i32> {
        match self.kind {
            ExprKind::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn operands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Float(_) | ExprKind::Text(_) => &[],
            ExprKind::Load(place) => &place.subscripts,
            ExprKind::Binary(_, operands) => &operands[..],
            ExprKind::Negate(operand) | ExprKind::ToInteger(operand) => {
                std::slice::from_ref(operand)
            }
            ExprKind::Call(call) => &call.arguments,
        }
    }

    /// Whether this is a constant or a variable, whose evaluation has no effect and cannot fault.
    pub(crate) fn is_simple(&self) -> bool {
        self.operands().is_empty() && !matches!(self.kind, ExprKind::Call(_))
    }

    pub(crate) fn may_set_variables(&self) -> bool {
        matches!(&self.kind, ExprKind::Call(call) if call.builtin.effects.sets_variables)
            || self.operands().iter().any(Expr::may_set_variables)
    }

    pub(crate) fn has_slow_call(&self) -> bool {
        matches!(&self.kind, ExprKind::Call(call) if matches!(call.builtin.run, Run::Slow(_) | Run::Host))
            || self.operands().iter().any(Expr::has_slow_call)
    }

    /// Visits every subexpression, in evaluation order.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.operands().iter().for_each(|operand| operand.walk(visit));
        visit(self);
    }
}

impl Action {
    /// What the action stores into.
    pub(crate) fn stores(&self) -> &[AssignTarget] {
        match self {
            Action::Assign(place, _) | Action::Next(place) => std::slice::from_ref(place),
            Action::For(bounds) => std::slice::from_ref(&bounds.counter),
            Action::PromptedInput(input) => std::slice::from_ref(&input.place),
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
        self.jump_targets().is_some() || self.builtin().is_some_and(|call| call.lines().is_some())
    }

    pub(crate) fn builtin(&self) -> Option<&Call> {
        if let Action::Builtin(call) = self { Some(call) } else { None }
    }

    /// Where a builtin statement sends control. Any other action gives [`Control::GoesOn`].
    pub(crate) fn control(&self) -> Control {
        self.builtin().map_or(Control::GoesOn, |call| call.builtin.effects.control)
    }

    /// Whether control never falls through to the next step.
    pub(crate) fn leaves(&self) -> bool {
        matches!(self, Action::Jump(Jump::Goto, _) | Action::Return) || !self.control().goes_on()
    }

    /// Visits every call of a builtin, with its span.
    pub(crate) fn visit_calls<'a>(&'a self, span: Span, visit: &mut impl FnMut(&'a Call, Span)) {
        self.walk(&mut |expr| {
            if let ExprKind::Call(call) = &expr.kind {
                visit(call, expr.span);
            }
        });
        self.printed_calls().chain(self.builtin()).for_each(|call| visit(call, span));
    }

    /// The builtins among a PRINT's items, such as Tasty's `$8,A`.
    pub(crate) fn printed_calls(&self) -> impl Iterator<Item = &Call> {
        let items = if let Action::Print(items) = self { &items[..] } else { &[] };
        items
            .iter()
            .filter_map(|it| if let PrintItem::Builtin(call) = it { Some(call) } else { None })
    }

    /// Visits every subexpression of the action.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        let mut walk = |expr: &'a Expr| expr.walk(visit);
        self.stores().iter().flat_map(|place| &place.subscripts).for_each(&mut walk);
        match self {
            Action::Assign(_, value) | Action::Jump(_, value) => walk(value),
            Action::Guard(left, _, right) => [left, right].into_iter().for_each(walk),
            Action::For(it) => [&it.start, &it.limit, &it.step].into_iter().for_each(walk),
            Action::Dim(array) => array.subscripts.iter().for_each(walk),
            Action::On(_, selector, all) => [&**selector].into_iter().chain(all).for_each(walk),
            Action::Fault(all, _) => all.iter().for_each(walk),
            Action::Builtin(call) => call.arguments.iter().for_each(walk),
            Action::Print(items) => items.iter().for_each(|item| match item {
                PrintItem::Number(value) => walk(value),
                PrintItem::Builtin(call) => call.arguments.iter().for_each(&mut walk),
                _ => {}
            }),
            _ => {}
        }
    }

    /// The keyword that selects Pittman's error number, if the run falls off the last line after
    /// this action.
    pub(crate) fn ending(&self) -> SyntaxKind {
        match self {
            Action::Assign(..) => SyntaxKind::LetKw,
            Action::Print(items) if items.last() == Some(&PrintItem::Newline) => {
                SyntaxKind::PrintKw
            }
            Action::Print(_) => SyntaxKind::Comma,
            Action::Input(_) => SyntaxKind::InputKw,
            Action::Jump(Jump::Gosub, _) => SyntaxKind::GosubKw,
            Action::Builtin(call) if call.builtin.effects.control.goes_on() => call.builtin.kind,
            Action::Comment => SyntaxKind::RemKw,
            _ => SyntaxKind::IfKw,
        }
    }
}
