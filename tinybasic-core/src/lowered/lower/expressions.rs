//! Lowers assignment targets, expressions and calls, and folds constants.

use super::Lowering;
use crate::{
    base::{kind::SyntaxKind, number::Number, numbers::NumberKind, slot::Slot},
    lowered::{
        AssignTarget, Call, Expr, ExprKind, InexactConstant, Loss, Operator, Relation, Span,
    },
    spec::{
        builtin::{Arguments, Builtins, Descriptor, Device, Implied, Run},
        rules::Capitals,
    },
    syntax::{
        Digits, SyntaxNode, SyntaxToken,
        ast::{self, AstNode},
        lexer,
    },
};

impl Lowering<'_> {
    /// Runs `lower` on line numbers or addresses, where a constant above 32767 is deliberate and
    /// gets no warning.
    pub(super) fn addresses<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.inexact.len();
        let lowered = lower(self);
        self.inexact.truncate(known);
        lowered
    }

    pub(super) fn places(&mut self, places: impl Iterator<Item = ast::Expr>) -> Vec<AssignTarget> {
        places
            .filter_map(|it| (!self.is_broken(it.syntax())).then(|| self.place(Some(it))))
            .collect()
    }

    pub(super) fn place(&mut self, place: Option<ast::Expr>) -> AssignTarget {
        let span = Span(place.as_ref().map(|it| it.syntax().text_range()).unwrap_or_default());
        let (name, subscripts) = match place {
            Some(ast::Expr::Element(it)) => (it.name(), self.exprs(it.subscripts()).into()),
            Some(ast::Expr::Variable(it)) => (it.name(), Box::default()),
            _ => Default::default(),
        };
        AssignTarget { slot: name.map_or(Slot::IMPLICIT_ARRAY, Slot::from), subscripts, span }
    }

    /// Lowers both operands of a node, in one pass over its children. A missing operand is 0.
    pub(super) fn pair(&mut self, node: &SyntaxNode) -> [Expr; 2] {
        let mut operands = node.children().filter_map(ast::Expr::cast);
        [self.expr(operands.next()), self.expr(operands.next())]
    }

    pub(super) fn exprs(&mut self, exprs: impl Iterator<Item = ast::Expr>) -> Vec<Expr> {
        exprs.map(|it| self.expr(Some(it))).collect()
    }

    /// Lowers an expression. `None` occurs only in a faulty node, and is lowered as 0.
    pub(super) fn expr(&mut self, expr: Option<ast::Expr>) -> Expr {
        let Some(expr) = expr else { return number(0, Span::default()) };
        let span = Span(expr.syntax().text_range());
        let kind = match &expr {
            ast::Expr::Literal(_) | ast::Expr::Decimal(_) if self.numbers().has_fractions() => {
                let value = self.numbers().read_float(&self.text[span.0]).unwrap_or_default();
                self.note_lost_digits(expr.syntax(), self.text[span.0].parse().ok(), value);
                ExprKind::of_float(value, self.numbers())
            }
            ast::Expr::Literal(_) | ast::Expr::Decimal(_) | ast::Expr::LineRef(_) => {
                self.literal(expr.syntax())
            }
            ast::Expr::Variable(_) | ast::Expr::Element(_) => {
                ExprKind::Load(self.place(Some(expr)))
            }
            ast::Expr::Paren(it) => return self.expr(it.inner()),
            ast::Expr::Prefix(it) if ast::first_token_kind(it.syntax()) == SyntaxKind::Plus => {
                let operand = self.expr(it.operand());
                return if operand.is_simple() { Expr { span, ..operand } } else { operand };
            }
            ast::Expr::Prefix(it) => self.negation(it),
            ast::Expr::Binary(it) => self.binary(it),
            ast::Expr::Call(it) => {
                self.call(it.syntax(), &[]).map_or(ExprKind::Number(0), ExprKind::Call)
            }
            ast::Expr::Coded(it) => {
                ExprKind::Number(it.value(self.language.options.dialect()).map_or(0, i32::from))
            }
        };
        Expr { kind, span }
    }

    pub(super) fn integer_expr(&mut self, expr: Option<ast::Expr>) -> Expr {
        let value = self.expr(expr);
        self.to_integer(value)
    }

    /// Rounds `value` down, if the dialect has floating point. Subscripts need no such conversion,
    /// because array access rounds them.
    pub(super) fn to_integer(&self, value: Expr) -> Expr {
        let span = value.span;
        match value.number().and_then(|it| self.numbers().to_integer(it)) {
            _ if !self.numbers().has_fractions() => value,
            Some(whole) => number(whole, span),
            None => Expr { kind: ExprKind::ToInteger(Box::new(value)), span },
        }
    }

    fn literal(&mut self, node: &SyntaxNode) -> ExprKind {
        let digits = ast::digits(node);
        if let Some(count) = self.rules.grammar.literals.digits_read {
            let written = lexer::squeezed(&self.text[node.text_range()]);
            let last = Digits::of(&written[written.len().saturating_sub(count)..]);
            let value = self.numbers().narrow(last.wrapped.into());
            if digits.saturated != value as u32 {
                self.note_inexact(node, value, Loss::HighBits);
            }
            return ExprKind::Number(value);
        }
        if self.numbers().bits() > u16::BITS {
            return ExprKind::Number(digits.saturated as i32);
        }
        let wrapped = self.numbers().narrow(digits.wrapped.into());
        let past_highest = self.numbers().range().end().unsigned_abs() + 1;
        // `-32768` and `A-32768` give the intended value, although the constant wraps.
        let after_minus = || {
            let mut before =
                std::iter::successors(node.first_token(), SyntaxToken::prev_token).skip(1);
            before
                .find(|it| it.kind() != SyntaxKind::Whitespace)
                .is_some_and(|it| it.kind() == SyntaxKind::Minus)
        };
        if digits.saturated > past_highest || (digits.saturated == past_highest && !after_minus()) {
            self.note_inexact(node, wrapped, Loss::HighBits);
        }
        ExprKind::Number(wrapped)
    }

    fn negation(&mut self, prefix: &ast::PrefixExpr) -> ExprKind {
        let written = prefix.operand();
        let is_literal = matches!(written, Some(ast::Expr::Literal(_)));
        let operand = self.expr(written);

        match operand.constant() {
            _ if let Some(value) = operand.number().filter(|_| self.numbers().has_fractions()) => {
                ExprKind::of_float(value.negated(), self.numbers())
            }
            // The literal of `-32768` has already wrapped to that value.
            Some(value) if is_literal => ExprKind::Number(self.numbers().narrow(-value)),
            Some(value) if let Some(negated) = self.numbers().subtract(0, value) => {
                ExprKind::Number(negated)
            }
            _ => ExprKind::Negate(Box::new(operand)),
        }
    }

    fn binary(&mut self, binary: &ast::BinaryExpr) -> ExprKind {
        let operator = match ast::first_token_kind(binary.syntax()) {
            SyntaxKind::Minus => Operator::Subtract,
            SyntaxKind::Star => Operator::Multiply,
            SyntaxKind::Slash => Operator::Divide,
            SyntaxKind::Caret => Operator::Power,
            SyntaxKind::WordKw => return self.builtin_operation(binary),
            kind => Relation::of(kind).map_or(Operator::Add, Operator::Compare),
        };
        let operands = self.pair(binary.syntax());
        if self.numbers().has_fractions() {
            return self.float_operation(binary, operator, operands);
        }
        if let (Some(left), Some(right)) = (operands[0].constant(), operands[1].constant())
            && let Ok(value) = operator.apply(left, right, self.numbers())
        {
            // Unsigned numbers wrap on purpose, as in MINOL's `0-1`, so only a far miss is noted.
            let is_surprise = |exact: i64| match self.numbers().range().contains(&-1) {
                true => exact != i64::from(value),
                false => i16::try_from(exact).is_err(),
            };
            if operator.exact(left, right).is_some_and(is_surprise) {
                self.note_inexact(binary.syntax(), value, Loss::HighBits);
            }
            match operator {
                Operator::Divide if left % right != 0 => {
                    self.note_inexact(binary.syntax(), value, Loss::Fraction(right))
                }
                Operator::Power if right < 0 && value == 0 => {
                    self.note_inexact(binary.syntax(), value, Loss::Fraction(right))
                }
                // The remainder `17-17/5*5` drops the fraction on purpose.
                Operator::Multiply => self.inexact.retain(|it| {
                    let is_undone = |quotient: &Expr, factor| {
                        it.range == quotient.span.0 && it.loss == Loss::Fraction(factor)
                    };
                    !is_undone(&operands[0], right) && !is_undone(&operands[1], left)
                }),
                _ => {}
            }
            return ExprKind::Number(value);
        }
        ExprKind::Binary(operator, Box::new(operands))
    }

    fn float_operation(
        &mut self,
        binary: &ast::BinaryExpr,
        operator: Operator,
        operands: [Expr; 2],
    ) -> ExprKind {
        let (numbers, constants) = (self.numbers(), operands[0].number().zip(operands[1].number()));
        let value = constants.and_then(|it| operator.apply_to_numbers(it.0, it.1, numbers).ok());
        let Some(((left, right), value)) = constants.zip(value) else {
            return ExprKind::Binary(operator, Box::new(operands));
        };
        let integers =
            left.as_integer().zip(right.as_integer()).filter(|_| operator != Operator::Divide);
        let exact = integers.and_then(|it| operator.exact(it.0, it.1)?.try_into().ok());
        self.note_lost_digits(binary.syntax(), exact, value);
        ExprKind::of_float(value, numbers)
    }

    fn note_inexact(&mut self, node: &SyntaxNode, value: i32, loss: Loss) {
        self.inexact.push(InexactConstant { range: node.text_range(), value, loss });
    }

    /// Notes a float that differs from the `exact` whole number for which it stands.
    fn note_lost_digits(&mut self, node: &SyntaxNode, exact: Option<i32>, value: Number) {
        let is_noted =
            self.inexact.last().is_some_and(|it| node.text_range().contains_range(it.range));
        if !is_noted && exact.is_some_and(|it| f64::from(it) != f64::from(value)) {
            self.note_inexact(node, value.saturated(), Loss::LowDigits);
        }
    }

    fn builtin_operation(&mut self, binary: &ast::BinaryExpr) -> ExprKind {
        let mut words = self.rules.grammar.builtins();
        let builtin =
            binary.operator().and_then(|it| words.find(|builtin| builtin.is(it.kind(), it.text())));
        let arguments = self.pair(binary.syntax());
        builtin.map_or(ExprKind::Number(0), |builtin| ExprKind::Call(Call::of(builtin, arguments)))
    }

    /// Lowers `expr` as a call, if it is one of the special PRINT or INPUT `items`, such as
    /// `TAB(5)`.
    pub(super) fn item(&mut self, expr: &ast::Expr, items: Builtins) -> Option<Call> {
        let is_item = |kind, text: &str| {
            !text.starts_with('.') && items.iter().any(|builtin| builtin.is(kind, text))
        };
        ast::with_first_word(expr.syntax(), is_item).then(|| self.call(expr.syntax(), items))?
    }

    /// Lowers a call of a builtin, searching `likely` first. The parser has matched the builtin, so
    /// the search succeeds.
    pub(super) fn call(&mut self, node: &SyntaxNode, likely: Builtins) -> Option<Call> {
        let (builtin, host) = self.builtin(node, likely)?;
        self.touches_memory |= builtin.effects.touches_memory;
        self.draws |= builtin.effects.device == Some(Device::Screen);
        let written = |this: &mut Self| {
            let all = ast::Argument::all_of(node).enumerate();
            all.map(|(index, it)| this.argument(it, builtin, index)).collect()
        };
        let written = match builtin.arguments {
            Arguments::RestOfLine => vec![number(column_after_word(node), Span::default())],
            Arguments::Lines(_) => self.addresses(written),
            _ if builtin.effects.touches_memory => self.addresses(written),
            _ => written(self),
        };
        Some(Call {
            builtin,
            host,
            arguments: implied_argument(builtin, node).into_iter().chain(written).collect(),
            fault_span: None,
        })
    }

    pub(super) fn argument(
        &mut self,
        argument: ast::Argument,
        builtin: Descriptor,
        index: usize,
    ) -> Expr {
        let string = match argument {
            ast::Argument::Expr(it) if let Some(check) = builtin.checks.get(index) => {
                return self.checked(it, check);
            }
            ast::Argument::Expr(it) if matches!(builtin.run, Run::Real(_) | Run::Host) => {
                return self.expr(Some(it));
            }
            ast::Argument::Expr(it) => return self.integer_expr(Some(it)),
            ast::Argument::String(it) => it,
        };
        let range = string.syntax().text_range();
        let text = match builtin.arguments {
            Arguments::Pattern(_) => lexer::plain_blanks(&self.text[range]).into(),
            _ => self.string(&string),
        };
        Expr { kind: ExprKind::Text(text), span: Span(range) }
    }

    /// Lowers an argument inside a call of its `check`. A function reports a fault at its whole
    /// call, and a statement at the argument.
    fn checked(&mut self, argument: ast::Expr, check: Descriptor) -> Expr {
        let call = argument.syntax().parent().filter(|it| it.kind() == SyntaxKind::CallExpr);
        let span = Span(call.as_ref().unwrap_or(argument.syntax()).text_range());
        let value = self.expr(Some(argument));
        match value.constant().zip(check.domain) {
            Some((constant, domain)) if (domain.allows)(constant) => value,
            _ => Expr { kind: ExprKind::Call(Call::of(check, [value])), span },
        }
    }

    /// The value of a string literal. A line's strings must be lowered from left to right, so that
    /// quotes are counted.
    pub(super) fn string(&mut self, string: &ast::StringLiteral) -> Box<str> {
        let value = string.value(self.language.options.dialect());
        if self.rules.lists.capitals == Capitals::Everywhere {
            return value.to_ascii_uppercase().into();
        }
        if !self.rules.grammar.spacing.dropped {
            return value.into();
        }
        // After an unmatched quote, MINOL takes a string's inside for its outside, and drops the
        // blanks there.
        let ((counted, is_odd), start) = (self.quotes, string.syntax().text_range().start().into());
        self.quotes = (start, is_odd ^ lexer::has_odd_quotes(&self.text[counted..start]));
        if self.quotes.1 { lexer::squeezed(&value).into() } else { value.into() }
    }

    /// The descriptor of the builtin that starts `node`, and the builtin's index if it is a host's
    /// word.
    pub(super) fn builtin(
        &self,
        node: &SyntaxNode,
        likely: Builtins,
    ) -> Option<(Descriptor, Option<u16>)> {
        let grammar = &self.rules.grammar;
        let typed = if self.is_direct { grammar.direct_statements } else { &[] };
        let commands = if self.may_be_command { grammar.commands } else { &[] };
        let mut words = likely.iter().chain(commands).chain(typed).chain(grammar.builtins());
        ast::with_first_word(node, |kind, text| {
            let own = words.find(|builtin| builtin.is(kind, text)).map(|builtin| (builtin, None));
            own.or_else(|| {
                let (builtin, index) = self
                    .language
                    .host_words()
                    .iter()
                    .zip(0..)
                    .find(|it| it.0.descriptor().is(kind, text))?;
                Some((builtin.common(), Some(index)))
            })
        })
    }

    fn numbers(&self) -> NumberKind {
        self.rules.execution.numbers
    }
}

pub(super) fn implied_argument(builtin: Descriptor, node: &SyntaxNode) -> Option<Expr> {
    let kind = match builtin.implied? {
        Implied::Number(value) => ExprKind::Number(value),
        Implied::Call(builtin) => ExprKind::Call(Call::bare(builtin)),
    };
    Some(Expr { kind, span: Span(node.text_range()) })
}

/// The column just after the node's keyword, in characters from 0.
fn column_after_word(node: &SyntaxNode) -> i32 {
    let so_far = std::iter::successors(node.first_token(), SyntaxToken::prev_token);
    so_far.map(|it| it.text().chars().count()).sum::<usize>().try_into().unwrap_or(i32::MAX)
}

pub(super) fn number(value: i32, span: Span) -> Expr {
    Expr { kind: ExprKind::Number(value), span }
}
