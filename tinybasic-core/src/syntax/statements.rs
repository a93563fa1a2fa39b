//! The grammar of lines and statements.

use super::{
    SyntaxErrorKind::*,
    SyntaxKind::{self, *},
    expressions::{self, at_expression, expression, place, variable},
    lexer::{self, Digits},
    parser::{Parsed, Parser},
};
use crate::{
    limits,
    rules::{LineOrder, Loops, Then},
};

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
        let as_written = p.options.dialect().rules().labels.order == LineOrder::AsWritten;
        let refused = as_written && !labelled && !p.options.comments;
        return if refused { p.fail(ExpectedStatement) } else { Ok(()) };
    }
    statement(p, 0)?;
    while p.grammar.chained_statements && p.eat(Dollar) {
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
    let Some((keyword, length)) = p.find_keyword(p.grammar.statements) else {
        return statement_without_keyword(p);
    };
    if keyword == IfKw && guards == limits::NESTING {
        return p.fail(TooComplex);
    }
    let (kind, rule): (SyntaxKind, fn(&mut Parser) -> Parsed) = match keyword {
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
        ListKw => (ListStmt, list_arguments),
        RemKw => (RemStmt, |_| Ok(())),
        _ => (KeywordStmt, |_| Ok(())),
    };
    p.within = keyword;
    p.node(kind, |p| {
        p.bump_as(keyword, length);
        rule(p)?;
        if keyword == IfKw {
            guarded(p, guards + 1)?;
        } else if keyword == RemKw || p.grammar.ignores_text_after.contains(&keyword) {
            p.bump_rest();
        }
        end_of_statement(p)
    })
}

fn statement_without_keyword(p: &mut Parser) -> Parsed {
    let grammar = p.grammar;
    p.within = Line;
    let mut stems = grammar.jump_stems.iter();
    if let Some(stem) = stems.find(|it| lexer::keyword(p.rest(), it, grammar.words).is_some()) {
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

fn at_end_of_statement(p: &Parser) -> bool {
    p.at(Newline)
        || (p.grammar.chained_statements && p.at(Dollar))
        || (p.grammar.free_comments && p.keyword_length(RemKw).is_some())
}

fn end_of_statement(p: &mut Parser) -> Parsed {
    if at_end_of_statement(p) { Ok(()) } else { p.fail(TrailingText) }
}

fn comma_list(p: &mut Parser, most: usize, item: fn(&mut Parser) -> Parsed) -> Parsed {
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

fn print_item(p: &mut Parser) -> Parsed {
    if p.at(Quoted) {
        if lexer::closed_string(p.text(), p.grammar).is_none() {
            return p.fail_after(StringLiteral, UnclosedString);
        }
        p.leaf(StringLiteral);
        return Ok(());
    }
    if let Some((TabKw, length)) = p.find_keyword(p.grammar.functions) {
        p.operators = 0;
        expressions::call(p, TabKw, length)?;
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
        let required = matches!(p.grammar.then, Then::Line | Then::Required);
        if required && p.keyword_length(ThenKw).is_none() { p.fail(ExpectedThen) } else { Ok(()) }
    })
}

fn guarded(p: &mut Parser, guards: usize) -> Parsed {
    if p.grammar.then != Then::Absent {
        p.eat_keyword(ThenKw);
    }
    match p.grammar.then {
        Then::Line => line_reference(p),
        _ if p.grammar.free_comments && at_end_of_statement(p) => Ok(()),
        _ => statement(p, guards),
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
    let has_step = matches!(p.grammar.loops, Some(Loops::Textual { .. }));
    if has_step && p.eat_keyword(StepKw) { expression(p) } else { Ok(()) }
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

fn list_arguments(p: &mut Parser) -> Parsed {
    let most = p.grammar.list_arguments;
    if most == 0 || at_end_of_statement(p) { Ok(()) } else { comma_list(p, most, expression) }
}
