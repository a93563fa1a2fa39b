//! The grammar of expressions.

use super::{
    SyntaxErrorKind::*,
    SyntaxKind::{self, *},
    lexer::{self, Digits},
    parser::{Found, Marker, Parsed, Parser},
};
use crate::{
    limits,
    rules::{Literals, Signs},
    word::Arguments,
};

pub(super) type Rule = fn(&mut Parser) -> Parsed;

/// A whole expression, with its own allowance of operators.
pub(super) fn expression(p: &mut Parser) -> Parsed {
    p.operators = 0;
    sum(p)
}

pub(super) fn at_expression(p: &Parser) -> bool {
    let comment = p.grammar.free_comments && p.keyword_length(RemKw).is_some();
    matches!(p.kind(), Letter | Number | LeftParen | Plus | Minus) && !comment
}

/// A variable or an array element, as something to store into.
pub(super) fn place(p: &mut Parser) -> Parsed {
    p.operators = 0;
    if at_element(p) { element(p) } else { variable(p) }
}

pub(super) fn variable(p: &mut Parser) -> Parsed {
    if !p.at(Letter) || (p.grammar.spacing.whole_words && lexer::word(p.rest()) > 1) {
        return p.fail(ExpectedVariable);
    }
    p.leaf(VariableRef);
    Ok(())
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
                in_parentheses(p, function.kind, |p| exactly(p, count, sum, |p| p.at(RightParen)))
            }
            _ => Ok(()),
        }
    })
}

/// So many items, with commas between.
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

/// A value of DATA.
pub(super) fn signed_literal(p: &mut Parser) -> Parsed {
    let number: Rule = |p| if p.at(Number) { literal(p) } else { p.fail(ExpectedNumber) };
    signed(p, number, number)
}

fn sum(p: &mut Parser) -> Parsed {
    let marker = p.mark();
    if p.grammar.signs == Signs::Leading { signed(p, term, term) } else { term(p) }?;
    operations(p, marker, &[Plus, Minus], term)
}

fn term(p: &mut Parser) -> Parsed {
    let marker = p.mark();
    factor(p)?;
    operations(p, marker, &[Star, Slash], factor)
}

fn factor(p: &mut Parser) -> Parsed {
    match p.grammar.signs {
        Signs::Leading => power(p),
        Signs::OnePerOperand => signed(p, power, power),
        Signs::Anywhere => signed(p, |p| p.nested(factor), power),
    }
}

fn power(p: &mut Parser) -> Parsed {
    let marker = p.mark();
    operand(p)?;
    if p.grammar.power { operations(p, marker, &[Caret], exponent) } else { Ok(()) }
}

fn exponent(p: &mut Parser) -> Parsed {
    signed(p, |p| p.nested(exponent), operand)
}

/// Operators of one rank, grouped to the left.
fn operations(p: &mut Parser, marker: Marker, operators: &[SyntaxKind], right: Rule) -> Parsed {
    while operators.contains(&p.kind()) {
        p.operators += 1;
        let parsed = if p.operators > limits::OPERATORS {
            p.fail(TooComplex)
        } else {
            p.bump();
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
            && p.grammar.literals == Literals::Signed
            && p.at(Number)
            && Digits::of(p.text()).saturated == 32768
            && !(p.grammar.power && p.after().starts_with('^'));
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
        Number => literal(p),
        LeftParen => p.node(ParenExpr, |p| parenthesised(p, ParenExpr, 1)),
        Letter if let Some(function) = p.find_word(p.grammar.functions) => call(p, function),
        Letter if let Some(function) = p.find_host_word(FunctionKw) => call(p, function),
        Letter if p.find_word(p.grammar.print_items).is_some() => p.fail(ExpectedValue),
        Letter if spacing.whole_words && lexer::word(p.rest()) > 1 => p.fail(ExpectedValue),
        Letter if spacing.whole_operands && lexer::word(p.rest()) > 1 => p.fail(UnknownFunction),
        Letter if at_element(p) => element(p),
        Letter => variable(p),
        _ => p.fail(ExpectedValue),
    }
}

fn literal(p: &mut Parser) -> Parsed {
    let largest = match p.grammar.literals {
        Literals::Signed => 32767,
        Literals::Unsigned => 65535,
        Literals::Wrapping => u32::MAX,
    };
    if Digits::of(p.text()).saturated > largest {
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

/// Up to `most` expressions in the parentheses of `owner`.
fn parenthesised(p: &mut Parser, owner: SyntaxKind, most: usize) -> Parsed {
    in_parentheses(p, owner, |p| {
        sum(p)?;
        for _ in 1..most {
            if p.eat(Comma) {
                sum(p)?;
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
