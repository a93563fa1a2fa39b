//! The debugger's expressions: a dialect's own, extended with comparisons, AND, OR and strings.

use std::sync::Arc;

use super::while_paused::refusal;
use crate::{
    base::{
        fault::{Fault, FaultKind},
        number::Number,
        syntax_error::SyntaxErrorKind,
        variable::Variable,
    },
    lowered::{
        Action, Expr, ExprKind, Line, Operator, PrintItem, Relation, Span, Step, lower_input,
        lower_text,
    },
    spec::{builtin::Builtin, language::Language},
    syntax::LineSource,
    vm::{Engine, Value},
};

/// A debugger expression, parsed once and evaluated many times.
#[derive(Debug)]
pub(crate) enum WatchExpression {
    Number(Expr),
    /// A string variable: Level I's `A$`.
    Text(Variable),
    /// A string in memory, such as NIBL's `$A`, held as the PRINT statement that shows it.
    TextInMemory(Arc<Line>),
    /// Two tests, of which the second is evaluated only if it decides the result.
    Joined(Connective, Box<[WatchExpression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    Or,
    And,
}

/// The connectives, with the loosest binding first.
const CONNECTIVES: [(&str, Connective); 2] = [("OR", Connective::Or), ("AND", Connective::And)];

/// The most connectives and parentheses that may be nested, which bounds the parser's recursion.
const DEEPEST: usize = 64;

/// The comparison operators allowed in a watch expression, longest first.
const RELATIONS: [(&str, Relation); 8] = [
    ("<>", Relation::NotEqual),
    ("><", Relation::NotEqual),
    ("<=", Relation::LessEqual),
    (">=", Relation::GreaterEqual),
    ("#", Relation::NotEqual),
    ("=", Relation::Equal),
    ("<", Relation::Less),
    (">", Relation::Greater),
];

impl WatchExpression {
    /// Parses a watch expression. `A>5 AND B=0` is allowed even if the dialect has comparisons only
    /// in IF, and has no AND.
    pub(crate) fn read(text: &str, language: &Language) -> Result<WatchExpression, Fault> {
        match string(text.trim(), language) {
            Some(string) => Ok(string),
            None => number(text, language, DEEPEST),
        }
    }
}

fn string(text: &str, language: &Language) -> Option<WatchExpression> {
    if Builtin::is_string_variable(text) {
        let variables = language.options.dialect().rules().grammar.strings.variables?;
        let name = Variable::new(text.chars().next()?)?;
        return (name.index() < variables.count).then_some(WatchExpression::Text(name));
    }
    let line = lower_text(&format!("PR {text};"), language, LineSource::Memory);
    let [Step { action: Action::Print(items), .. }] = &line.steps[..] else { return None };
    let is_string = matches!(&items[..], [PrintItem::Builtin(call)] | [PrintItem::Builtin(call), PrintItem::Semicolon] if call.builtin.string_address > 0);
    is_string.then(|| WatchExpression::TextInMemory(line.clone()))
}

fn number(text: &str, language: &Language, depth: usize) -> Result<WatchExpression, Fault> {
    let text = text.trim();
    // What the dialect itself can read keeps its meaning: NIBL's `A AND 3` is bitwise.
    let is_native = matches!(lower_input(text, language), (Ok(_), length) if length == text.len());
    if let Some(depth) = depth.checked_sub(1).filter(|_| !is_native) {
        for (word, connective) in CONNECTIVES {
            if let Some((left, right)) = split_at_word(text, word) {
                let sides = [number(left, language, depth)?, number(right, language, depth)?];
                return Ok(WatchExpression::Joined(connective, Box::new(sides)));
            }
        }
        if let Some(inner) = text.strip_prefix('(').and_then(|it| it.strip_suffix(')'))
            && outside_parentheses(text).all(|offset| offset == 0)
        {
            return number(inner, language, depth);
        }
    }
    comparison(text, language).map(WatchExpression::Number)
}

/// Splits `text` at a connective outside parentheses. A connective that follows a comparison is
/// preferred, so that NIBL's `A AND 3=1 AND B=2` keeps its first AND bitwise.
fn split_at_word<'a>(text: &'a str, word: &str) -> Option<(&'a str, &'a str)> {
    let splits = outside_parentheses(text).filter_map(|offset| {
        let (left, rest) = text.split_at(offset);
        let (found, right) = rest.split_at_checked(word.len())?;
        let is_in_name =
            left.ends_with(char::is_alphabetic) || right.starts_with(char::is_alphabetic);
        (found.eq_ignore_ascii_case(word) && !is_in_name).then_some((left, right))
    });
    splits.min_by_key(|(left, _)| !left.contains(['<', '=', '>']))
}

/// The offset of each character that no parentheses enclose. A closing parenthesis counts as
/// enclosed.
fn outside_parentheses(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    text.char_indices().filter_map(move |(offset, character)| {
        let is_outside = depth == 0;
        depth = (depth + usize::from(character == '(')).saturating_sub((character == ')').into());
        is_outside.then_some(offset)
    })
}

/// Parses one of the dialect's expressions, or two with a comparison operator between them.
fn comparison(text: &str, language: &Language) -> Result<Expr, Fault> {
    let dialect = language.options.dialect();
    let leading = |text| match lower_input(text, language) {
        (Ok(expr), length) => Ok((expr, str::trim_start(&text[length..]))),
        (Err((_, error)), _) => Err(refusal(error, text, language)),
    };
    let (mut expr, mut rest) = leading(text)?;
    if let Some(&(sign, relation)) = RELATIONS.iter().find(|it| rest.starts_with(it.0)) {
        let right;
        (right, rest) = leading(&rest[sign.len()..])?;
        let kind = ExprKind::Binary(Operator::Compare(relation), Box::new([expr, right]));
        expr = Expr { kind, span: Span::NONE };
    }
    if !rest.is_empty() {
        let why = format!("{rest:?} is no part of an expression in {dialect}");
        return Err(dialect.fault(SyntaxErrorKind::TrailingText).explained(why));
    }
    let mut calls_host = false;
    expr.walk(&mut |it| calls_host |= matches!(&it.kind, ExprKind::Call(it) if it.host.is_some()));
    match calls_host {
        true => Err(dialect
            .fault(FaultKind::NeedsHost)
            .explained("a word of the host's may have effects, so only a statement can call it")),
        false => Ok(expr),
    }
}

impl Engine {
    pub(crate) fn evaluate(&self, expression: &WatchExpression) -> Result<Value, Fault> {
        Ok(match expression {
            WatchExpression::Number(expr) => {
                let value =
                    self.evaluate_directly(expr).map_or_else(|| self.evaluate_in_copy(expr), Ok)?;
                Value::Number(value.into())
            }
            &WatchExpression::Text(name) => {
                Value::Text(self.state.machine.string(name).unwrap_or_default().into())
            }
            WatchExpression::TextInMemory(print) => {
                Value::Text(self.scratch_copy().run_while_paused(print.clone())?)
            }
            WatchExpression::Joined(connective, sides) => {
                let holds = |side| self.evaluate(side).map(|it| it != Value::Number(0.0));
                let result = match connective {
                    Connective::Or => holds(&sides[0])? || holds(&sides[1])?,
                    Connective::And => holds(&sides[0])? && holds(&sides[1])?,
                };
                Value::Number(u8::from(result).into())
            }
        })
    }

    /// Evaluates simple expressions without copying the run, since a watch is evaluated after every
    /// statement. `None` for other expressions.
    fn evaluate_directly(&self, expr: &Expr) -> Option<Number> {
        match &expr.kind {
            ExprKind::Load(place) if place.is_element() => {
                let subscripts =
                    place.subscripts.iter().map(|it| self.evaluate_directly(it)?.as_integer());
                let subscripts: Vec<_> = subscripts.collect::<Option<_>>()?;
                self.state.machine.arrays.get(place.slot, &subscripts, self.dialect()).ok()
            }
            ExprKind::Load(place) => Some(self.state.machine.variable(place.slot)),
            ExprKind::Binary(Operator::Compare(relation), sides) => {
                let holds = relation
                    .holds(self.evaluate_directly(&sides[0])?, self.evaluate_directly(&sides[1])?);
                Some(i32::from(holds).into())
            }
            _ => expr.number(),
        }
    }
}
