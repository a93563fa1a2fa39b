//! The grammar of expressions.

use super::{
    lexer::{self, Digits},
    parser::{Found, Marker, Parsed, Parser, Rule},
};
use crate::{
    base::{
        kind::SyntaxKind::{
            self, BinaryExpr, CallExpr, Caret, Coded, CodedLiteral, Comma, Decimal, DecimalLiteral,
            ElementRef, FunctionKw, LeftParen, Letter, Literal, Minus, Newline, Number, ParenExpr,
            Plus, PrefixExpr, Quoted, RemKw, RightParen, Slash, Star, StringLiteral, TabKw,
            VariableRef,
        },
        limits, real,
        syntax_error::SyntaxErrorKind::{
            ExpectedClosingParenthesis, ExpectedComma, ExpectedEquals, ExpectedNumber,
            ExpectedOpeningParenthesis, ExpectedString, ExpectedValue, ExpectedVariable,
            NumberTooLarge, TooComplex, TooManySubscripts, UnclosedString, UnknownFunction,
            WrongArgumentCount,
        },
    },
    spec::{
        builtin::{Arguments, Builtins, Part},
        rules::Signs,
    },
};

/// Parses a top-level expression, restarting the count of operators for [`limits::OPERATORS`].
pub(super) fn expression(p: &mut Parser) -> Parsed {
    p.operators = 0;
    value(p)
}

/// Parses one side of an IF's comparison, restarting the count of operators.
pub(super) fn side(p: &mut Parser) -> Parsed {
    p.operators = 0;
    sum(p)
}

pub(super) fn eat_relation(p: &mut Parser) -> bool {
    p.find_word(p.grammar.operators.relations).map(|it| p.bump_as(it.kind, it.length)).is_some()
}

pub(super) fn at_expression(p: &Parser) -> bool {
    let comment = p.grammar.lines.free_comments && p.keyword_length(RemKw).is_some();
    (matches!(p.kind(), Letter | Number | LeftParen | Plus | Minus) && !comment)
        || at_cell(p)
        || coded_length(p).is_some()
        || real_length(p).is_some()
        || p.find_word(p.grammar.functions).is_some()
}

/// Parses an assignment target: a variable or an array element.
pub(super) fn place(p: &mut Parser) -> Parsed {
    p.operators = 0;
    if at_element(p) { element(p) } else { counter(p) }
}

/// Parses a FOR loop's counter: a variable, or an element of the implicit array.
pub(super) fn counter(p: &mut Parser) -> Parsed {
    if at_cell(p) { cell(p) } else { variable(p) }
}

pub(super) fn variable(p: &mut Parser) -> Parsed {
    if !at_variable(p) {
        return p.fail(ExpectedVariable);
    }
    p.leaf(VariableRef);
    Ok(())
}

fn at_variable(p: &Parser) -> bool {
    p.at(Letter) && !(p.grammar.spacing.lone_variables && lexer::word(p.rest()) > 1)
}

pub(super) fn at_cell(p: &Parser) -> bool {
    p.grammar.implicit_array.is_some_and(|cells| match cells.mark {
        Some((Letter, name)) => p.text().eq_ignore_ascii_case(name) && p.after().starts_with('('),
        mark => p.at(mark.map_or(LeftParen, |it| it.0)),
    })
}

fn cell(p: &mut Parser) -> Parsed {
    p.node(ElementRef, |p| {
        if !p.at(LeftParen) {
            p.bump();
        }
        in_parentheses(p, ElementRef, |p| {
            value(p)?;
            if p.grammar.implicit_array.is_some_and(|it| it.columns.is_some()) {
                p.expect(Comma, ExpectedComma)?;
                value(p)?;
            }
            Ok(())
        })
    })
}

pub(super) fn element(p: &mut Parser) -> Parsed {
    let dimensions = p.grammar.arrays.map_or(1, |arrays| arrays.dimensions);
    let touching = at_element(p);
    p.node(ElementRef, |p| {
        p.bump();
        if !touching {
            return p.fail(ExpectedOpeningParenthesis);
        }
        parenthesised(p, ElementRef, dimensions)
    })
}

pub(super) fn call(p: &mut Parser, function: Found) -> Parsed {
    p.node(CallExpr, |p| {
        p.bump_as(function.kind, function.length);
        match function.arguments {
            Arguments::UpTo(most) => parenthesised(p, function.kind, most),
            Arguments::Exactly(count) => {
                in_parentheses(p, function.kind, |p| exactly(p, count, value, |p| p.at(RightParen)))
            }
            Arguments::Pattern(parts) => p.nested(|p| pattern(p, parts)),
            _ => Ok(()),
        }
    })
}

pub(super) fn pattern(p: &mut Parser, parts: &[Part]) -> Parsed {
    parts.iter().try_for_each(|&part| match part {
        Part::Token(LeftParen) => p.expect(LeftParen, ExpectedOpeningParenthesis),
        Part::Token(RightParen) => p.expect(RightParen, ExpectedClosingParenthesis),
        Part::Token(Comma) => p.expect(Comma, ExpectedComma),
        Part::Token(sign) => p.expect(sign, ExpectedEquals),
        Part::Expression => value(p),
        Part::Operand => operand(p),
        Part::MaybeNumber if p.at(Number) => literal(p),
        Part::MaybeNumber => Ok(()),
        Part::Unquoted => p.node(StringLiteral, |p| {
            let length = p.grammar.strings.variables.map_or(0, |it| (it.unquoted)(p.rest()).0);
            p.bump_as(Quoted, length);
            Ok(())
        }),
        Part::Name if p.at(Quoted) && p.text().starts_with('"') => string(p),
        Part::Name => p.fail(ExpectedString),
        Part::OperandOrString(_) if p.at(Quoted) => string(p),
        Part::OperandOrString(sign) => p.expect(sign, ExpectedString).and_then(|()| operand(p)),
    })
}

pub(super) fn string(p: &mut Parser) -> Parsed {
    if !p.grammar.strings.may_stay_open && lexer::closed_string(p.text(), p.grammar).is_none() {
        return p.fail_after(StringLiteral, UnclosedString);
    }
    p.leaf(StringLiteral);
    Ok(())
}

/// Parses exactly `count` items, with commas between.
pub(super) fn exactly(
    p: &mut Parser,
    count: usize,
    item: Rule,
    at_end: fn(&Parser) -> bool,
) -> Parsed {
    let miscounted = WrongArgumentCount(count as u8);
    for index in 0..count {
        if at_end(p) {
            return p.fail(miscounted);
        }
        if index > 0 {
            p.expect(Comma, ExpectedComma)?;
        }
        item(p)?;
    }
    let has_more = if count == 0 { !at_end(p) && !p.at(Newline) } else { p.at(Comma) };
    if has_more { p.fail(miscounted) } else { Ok(()) }
}

/// Parses a number with an optional sign, as in Toy's `DATA -5`.
pub(super) fn signed_literal(p: &mut Parser) -> Parsed {
    let number: Rule = |p| if p.at(Number) { literal(p) } else { p.fail(ExpectedNumber) };
    signed(p, number, number)
}

fn value(p: &mut Parser) -> Parsed {
    let marker = p.mark();
    sum(p)?;
    if !(p.grammar.operators.relations_are_values && eat_relation(p)) {
        return Ok(());
    }
    let parsed = sum(p);
    p.wrap(marker, BinaryExpr);
    parsed
}

fn sum(p: &mut Parser) -> Parsed {
    let (marker, operators) = (p.mark(), &p.grammar.operators);
    if !operators.precedence {
        factor(p)?;
        return operations(p, marker, (&[Plus, Minus, Star, Slash], &[]), factor);
    }
    if operators.signs == Signs::Leading { signed(p, term, term) } else { term(p) }?;
    operations(p, marker, (&[Plus, Minus], operators.adding), term)
}

fn term(p: &mut Parser) -> Parsed {
    let marker = p.mark();
    factor(p)?;
    operations(p, marker, (&[Star, Slash], p.grammar.operators.multiplying), factor)
}

fn factor(p: &mut Parser) -> Parsed {
    match p.grammar.operators.signs {
        Signs::Nowhere | Signs::Leading => power(p),
        Signs::OnePerOperand => signed(p, power, power),
        Signs::Anywhere => signed(p, |p| p.nested(factor), power),
    }
}

fn power(p: &mut Parser) -> Parsed {
    let marker = p.mark();
    operand(p)?;
    if p.grammar.operators.power {
        operations(p, marker, (&[Caret], &[]), exponent)
    } else {
        Ok(())
    }
}

fn exponent(p: &mut Parser) -> Parsed {
    signed(p, |p| p.nested(exponent), operand)
}

/// Parses a chain of left-associative operators of equal precedence.
fn operations(
    p: &mut Parser,
    marker: Marker,
    (signs, words): (&[SyntaxKind], Builtins),
    right: Rule,
) -> Parsed {
    let operator = |p: &Parser| match p.kind() {
        sign if signs.contains(&sign) => Some((sign, 1)),
        Letter => p.find_word(words).map(|it| (it.kind, it.length)),
        _ => None,
    };
    while let Some((kind, length)) = operator(p) {
        p.operators += 1;
        let parsed = if p.operators > limits::OPERATORS {
            p.fail(TooComplex)
        } else {
            p.bump_as(kind, length);
            right(p)
        };
        p.wrap(marker, BinaryExpr);
        parsed?;
    }
    Ok(())
}

fn signed(p: &mut Parser, after_sign: Rule, without_sign: Rule) -> Parsed {
    if !matches!(p.kind(), Plus | Minus) {
        return without_sign(p);
    }
    p.node(PrefixExpr, |p| {
        let negative = p.at(Minus);
        p.bump();
        let smallest = negative
            && p.grammar.literals.has_lowest
            && p.at(Number)
            && Digits::of(p.text()).saturated == p.numbers().range().start().unsigned_abs()
            && !(p.grammar.operators.power && p.after().starts_with('^'));
        if !smallest {
            return after_sign(p);
        }
        p.leaf(Literal);
        Ok(())
    })
}

fn operand(p: &mut Parser) -> Parsed {
    let spacing = p.grammar.spacing;
    match p.kind() {
        _ if let Some(length) = real_length(p) => real_literal(p, length),
        Number => literal(p),
        _ if at_cell(p) => cell(p),
        LeftParen => p.node(ParenExpr, |p| parenthesised(p, ParenExpr, 1)),
        _ if let Some(function) = p.find_word(p.grammar.functions) => call(p, function),
        Letter if let Some(function) = p.find_host_word(FunctionKw) => call(p, function),
        Letter if p.find_word(p.grammar.print.items).is_some_and(|it| it.kind == TabKw) => {
            p.fail(ExpectedValue)
        }
        Letter if !at_variable(p) => p.fail(ExpectedValue),
        Letter if spacing.whole_operands && lexer::word(p.rest()) > 1 => p.fail(UnknownFunction),
        Letter if at_element(p) => element(p),
        Letter => variable(p),
        _ if let Some(length) = coded_length(p) => p.node(CodedLiteral, |p| {
            p.bump_as(Coded, length);
            Ok(())
        }),
        _ => p.fail(ExpectedValue),
    }
}

fn coded_length(p: &Parser) -> Option<usize> {
    p.grammar.literals.coded?(p.rest()).map(|it| it.0)
}

fn real_length(p: &Parser) -> Option<usize> {
    p.numbers().has_fractions().then(|| real::literal_length(p.rest()))?
}

fn real_literal(p: &mut Parser, length: usize) -> Parsed {
    if p.numbers().read_float(&p.rest()[..length]).is_none() {
        return p.fail_over(NumberTooLarge, length);
    }
    let is_plain = p.at(Number) && p.text().len() == length;
    let (node, token) = if is_plain { (Literal, Number) } else { (DecimalLiteral, Decimal) };
    p.node(node, |p| {
        p.bump_as(token, length);
        Ok(())
    })
}

fn literal(p: &mut Parser) -> Parsed {
    if Digits::of(p.text()).saturated > p.grammar.literals.largest {
        return p.fail(NumberTooLarge);
    }
    p.leaf(Literal);
    Ok(())
}

fn at_element(p: &Parser) -> bool {
    p.at(Letter)
        && p.grammar.arrays.is_some_and(|arrays| {
            let next = if arrays.touching_parenthesis { &p.rest()[1..] } else { p.after() };
            next.starts_with('(')
        })
}

/// Parses from 1 to `most` expressions in parentheses. Errors are attributed to `owner`.
fn parenthesised(p: &mut Parser, owner: SyntaxKind, most: usize) -> Parsed {
    in_parentheses(p, owner, |p| {
        value(p)?;
        for _ in 1..most {
            if p.eat(Comma) {
                value(p)?;
            }
        }
        if owner == ElementRef && p.at(Comma) { p.fail(TooManySubscripts) } else { Ok(()) }
    })
}

fn in_parentheses(
    p: &mut Parser,
    owner: SyntaxKind,
    inside: impl FnOnce(&mut Parser) -> Parsed,
) -> Parsed {
    let statement = std::mem::replace(&mut p.within, owner);
    if !p.at(LeftParen) {
        return p.fail(ExpectedOpeningParenthesis);
    }
    p.nested(|p| {
        p.bump();
        inside(p)?;
        p.expect(RightParen, ExpectedClosingParenthesis)
    })?;
    p.within = statement;
    Ok(())
}
