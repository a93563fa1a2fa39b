//! The grammar of lines and statements.

use super::{
    SyntaxErrorKind::*,
    SyntaxKind::{self, *},
    expressions::{self, Rule, at_expression, expression, place, variable},
    lexer::{self, Digits},
    parser::{Found, Parsed, Parser},
};
use crate::{limits, word::Arguments};

/// Where a line comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    File,
    Prompt,
    /// The text after a label, as pokes have left it.
    Memory,
}

pub(super) fn line(p: &mut Parser, origin: Origin) -> Parsed {
    if p.rest().len() > limits::LINE_BYTES {
        return p.fail(LineTooLong);
    }
    if origin == Origin::Memory {
        return statement(p, 0);
    }
    if origin == Origin::File && is_directive(p.rest()) {
        return p.node(Directive, |p| {
            p.bump_rest();
            Ok(())
        });
    }
    let labelled = p.at(Number);
    if labelled {
        p.leaf(Label);
    }
    if p.at(Newline) {
        let refused = !p.options.dialect().sorts_lines() && !labelled && !p.options.comments;
        return if refused { p.fail(ExpectedStatement) } else { Ok(()) };
    }
    p.is_direct = origin == Origin::Prompt && !labelled;
    statement(p, 0)?;
    while at_separator(p) {
        p.bump();
        statement(p, 0)?;
    }
    // Nothing but a comment can be left.
    if p.at(Newline) { Ok(()) } else { statement(p, 0) }
}

fn is_directive(text: &str) -> bool {
    text.starts_with("#!") || text.trim_end_matches(lexer::is_blank).eq_ignore_ascii_case("RUN")
}

/// A statement under `guards` IFs.
fn statement(p: &mut Parser, guards: usize) -> Parsed {
    let typed = p.is_direct.then(|| p.find_word(p.grammar.typed_statements)).flatten();
    let own = typed.or_else(|| p.find_word(p.grammar.statements));
    let Some(word) = own.or_else(|| p.find_host_word(WordKw)) else {
        return statement_without_keyword(p);
    };
    if word.kind == IfKw && guards == limits::NESTING {
        return p.fail(TooComplex);
    }
    let (kind, rule) = match word.arguments {
        Arguments::Shared => shared_statement(word.kind),
        Arguments::None | Arguments::RestOfLine => (KeywordStmt, NOTHING),
        Arguments::Lines(_) => (ListStmt, NOTHING),
        Arguments::UpTo(_) | Arguments::Exactly(_) => (WordStmt, NOTHING),
    };
    p.within = word.kind;
    p.node(kind, |p| {
        p.bump_as(word.kind, word.length);
        rule(p)?;
        word_arguments(p, word)?;
        if word.kind == IfKw {
            guarded(p, guards + 1)?;
        } else if word.ignores_rest || word.arguments == Arguments::RestOfLine {
            p.bump_rest();
        }
        end_of_statement(p)
    })
}

const NOTHING: Rule = |_| Ok(());

/// The node of a statement that the family shares, and the rule for what follows its keyword.
fn shared_statement(keyword: SyntaxKind) -> (SyntaxKind, Rule) {
    match keyword {
        LetKw => (LetStmt, assignment),
        PrintKw => (PrintStmt, print_items),
        InputKw => (InputStmt, |p| comma_list(p, usize::MAX, place)),
        ReadKw => (ReadStmt, |p| comma_list(p, usize::MAX, place)),
        DataKw => (DataStmt, |p| comma_list(p, usize::MAX, expressions::signed_literal)),
        IfKw => (IfStmt, condition),
        GotoKw | GosubKw => (JumpStmt, target),
        OnKw => (OnStmt, on_targets),
        ForKw => (ForStmt, for_bounds),
        NextKw => (NextStmt, variable),
        DimKw => (DimStmt, declarations),
        RemKw => (RemStmt, NOTHING),
        _ => (KeywordStmt, NOTHING),
    }
}

fn word_arguments(p: &mut Parser, word: Found) -> Parsed {
    match word.arguments {
        Arguments::Lines(most @ 1..) if !at_end_of_statement(p) => comma_list(p, most, expression),
        Arguments::UpTo(most) => comma_list(p, most, expression),
        Arguments::Exactly(count) => {
            let argument: Rule = |p| if p.at(Quoted) { string(p) } else { expression(p) };
            expressions::exactly(p, count, argument, at_end_of_statement)
        }
        _ => Ok(()),
    }
}

fn statement_without_keyword(p: &mut Parser) -> Parsed {
    let grammar = p.grammar;
    p.within = Line;
    let mut stems = grammar.jump_stems.iter();
    if let Some(stem) = stems.find(|it| lexer::keyword(p.rest(), it, grammar.spacing).is_some()) {
        return p.fail(MisspeltJump(stem.len() as u8));
    }
    if !p.at(Letter) {
        return p.fail(ExpectedStatement);
    }
    let element = grammar.arrays.is_some() && p.after().starts_with('(');
    if !(grammar.optional_let && (element || p.after().starts_with('='))) {
        return p.fail(UnknownStatement);
    }
    p.within = LetKw;
    p.node(LetStmt, |p| {
        assignment(p)?;
        end_of_statement(p)
    })
}

fn at_separator(p: &Parser) -> bool {
    p.grammar.separator.is_some_and(|(kind, _)| p.at(kind))
}

fn at_end_of_statement(p: &Parser) -> bool {
    p.at(Newline)
        || at_separator(p)
        || (p.grammar.free_comments && p.keyword_length(RemKw).is_some())
}

fn end_of_statement(p: &mut Parser) -> Parsed {
    if at_end_of_statement(p) { Ok(()) } else { p.fail(TrailingText) }
}

fn comma_list(p: &mut Parser, most: usize, item: Rule) -> Parsed {
    item(p)?;
    for _ in 1..most {
        if !p.eat(Comma) {
            break;
        }
        item(p)?;
    }
    Ok(())
}

fn assignment(p: &mut Parser) -> Parsed {
    place(p)?;
    p.expect(Equal, ExpectedEquals)?;
    expression(p)
}

fn print_items(p: &mut Parser) -> Parsed {
    let loose = p.grammar.loose_print;
    while !(loose && at_end_of_statement(p)) {
        print_item(p)?;
        if !(p.eat(Comma) || (loose && p.eat(Semicolon))) {
            if p.grammar.print_colon && p.at(Colon) && p.after().is_empty() {
                p.bump();
            }
            break;
        }
    }
    Ok(())
}

fn string(p: &mut Parser) -> Parsed {
    if lexer::closed_string(p.text(), p.grammar).is_none() {
        return p.fail_after(StringLiteral, UnclosedString);
    }
    p.leaf(StringLiteral);
    Ok(())
}

fn print_item(p: &mut Parser) -> Parsed {
    if p.at(Quoted) {
        return string(p);
    }
    if let Some(item) = p.find_word(p.grammar.print_items) {
        p.operators = 0;
        expressions::call(p, item)?;
        let is_operand = matches!(p.kind(), Plus | Minus | Star | Slash);
        return if is_operand { p.fail(ExpectedValue) } else { Ok(()) };
    }
    if at_expression(p) { expression(p) } else { p.fail(ExpectedPrintItem) }
}

fn condition(p: &mut Parser) -> Parsed {
    p.node(Condition, |p| {
        expression(p)?;
        if !p.kind().is_relation() {
            return p.fail(ExpectedRelation);
        }
        p.bump();
        expression(p)?;
        // A missing THEN is an error even when the condition is false, so it belongs here.
        let required =
            !p.grammar.optional_then && p.grammar.clauses.iter().any(|it| it.kind == ThenKw);
        if required && p.keyword_length(ThenKw).is_none() { p.fail(ExpectedThen) } else { Ok(()) }
    })
}

fn guarded(p: &mut Parser, guards: usize) -> Parsed {
    p.eat_keyword(ThenKw);
    if p.grammar.then_takes_line {
        line_reference(p)
    } else if p.grammar.free_comments && at_end_of_statement(p) {
        Ok(())
    } else {
        statement(p, guards)
    }
}

fn target(p: &mut Parser) -> Parsed {
    if p.grammar.computed_jumps { expression(p) } else { line_reference(p) }
}

fn line_reference(p: &mut Parser) -> Parsed {
    if !p.at(Number) {
        return p.fail(ExpectedLineNumber);
    }
    if !(1..=u32::from(p.options.highest_label)).contains(&Digits::of(p.text()).saturated) {
        return p.fail(LabelOutOfRange);
    }
    p.leaf(LineRef);
    Ok(())
}

fn on_targets(p: &mut Parser) -> Parsed {
    variable(p)?;
    if !(p.follows_blank() && (p.eat_keyword(GotoKw) || p.eat_keyword(GosubKw))) {
        return p.fail(ExpectedJump);
    }
    comma_list(p, usize::MAX, line_reference)
}

fn for_bounds(p: &mut Parser) -> Parsed {
    variable(p)?;
    p.expect(Equal, ExpectedEquals)?;
    expression(p)?;
    if !p.eat_keyword(ToKw) {
        return p.fail(ExpectedTo);
    }
    expression(p)?;
    if p.eat_keyword(StepKw) { expression(p) } else { Ok(()) }
}

fn declarations(p: &mut Parser) -> Parsed {
    let Some(largest) = p.grammar.arrays.and_then(|arrays| arrays.constant_size) else {
        return comma_list(p, usize::MAX, |p| {
            p.operators = 0;
            if p.at(Letter) { expressions::element(p) } else { p.fail(ExpectedVariable) }
        });
    };
    p.node(ElementRef, |p| {
        p.expect(Letter, ExpectedVariable)?;
        p.expect(LeftParen, ExpectedOpeningParenthesis)?;
        if !p.at(Number) {
            return p.fail(ExpectedNumber);
        }
        if !(1..=largest).contains(&Digits::of(p.text()).saturated) {
            return p.fail(BadArraySize);
        }
        p.leaf(Literal);
        p.expect(RightParen, ExpectedClosingParenthesis)
    })
}
