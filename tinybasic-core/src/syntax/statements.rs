//! The grammar of lines and statements.

use super::{
    expressions::{self, counter, expression, place, string, variable},
    items::{input_items, places, print_items},
    lexer::{self, Digits},
    parser::{Found, Parsed, Parser, Rule, at_end_of_statement, at_separator, comma_list},
};
use crate::{
    base::{
        kind::SyntaxKind::{
            self, Condition, DataKw, DataStmt, DimKw, DimStmt, Directive, ElementRef, Equal, ForKw,
            ForStmt, GosubKw, GotoKw, IfKw, IfStmt, InputKw, InputStmt, JumpStmt, KeywordStmt,
            Label, LeftParen, LetKw, LetStmt, Letter, Line, LineRef, ListStmt, Literal, Newline,
            NextKw, NextStmt, Number, OnKw, OnStmt, PrintKw, PrintStmt, Quoted, ReadKw, ReadStmt,
            RemKw, RemStmt, RightParen, StepKw, ThenKw, ToKw, WordKw, WordStmt,
        },
        limits,
        syntax_error::SyntaxErrorKind::{
            BadArraySize, ExpectedClosingParenthesis, ExpectedEquals, ExpectedJump,
            ExpectedLineNumber, ExpectedNumber, ExpectedOpeningParenthesis, ExpectedRelation,
            ExpectedStatement, ExpectedThen, ExpectedTo, ExpectedVariable, LabelOutOfRange,
            LineTooLong, MisspeltJump, TooComplex, TrailingText, UnknownStatement,
        },
    },
    spec::{
        builtin::{Arguments, Trailing},
        rules::{AfterThen, LabelZero},
    },
};

/// Where a line comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineSource {
    File,
    Repl,
    /// The text after a label, read back from memory after a poke.
    Memory,
}

pub(super) fn line(p: &mut Parser, origin: LineSource) -> Parsed {
    if p.rest().len() > limits::LINE_BYTES {
        return p.fail(LineTooLong);
    }
    if origin == LineSource::Memory {
        return statements(p);
    }
    if origin == LineSource::File && is_directive(p.rest()) {
        return p.node(Directive, |p| {
            p.bump_rest();
            Ok(())
        });
    }
    let mut labelled = p.at(Number);
    if labelled {
        let zero = p.options.dialect().rules().labels.zero;
        labelled = zero != LabelZero::Unlabelled || Digits::of(p.text()).saturated > 0;
        p.leaf(Label);
    }
    p.is_direct = origin == LineSource::Repl && !labelled;
    if p.at(Newline) {
        let refused = match labelled {
            true => {
                p.grammar.lines.blanks_are_text && p.follows_blank() && !p.grammar.lines.empty_end
            }
            false => !p.options.dialect().sorts_lines() && !p.options.comments,
        };
        return if refused { p.fail(ExpectedStatement) } else { Ok(()) };
    }

    match p.find_word(if labelled { &[] } else { p.grammar.commands }) {
        Some(command) => keyword_statement(p, command, 0).map(|()| p.bump_rest()),
        None => statements(p),
    }
}

fn statements(p: &mut Parser) -> Parsed {
    loop {
        // After an error, the parser is at a separator only if it has recovered.
        let parsed = statement(p, 0);
        p.recovers = false;
        if !at_separator(p) {
            // Any text left must be a Walker comment, as in `END REM DONE`.
            return if p.at(Newline) { parsed } else { statement(p, 0) };
        }
        p.bump();
        if p.is_direct && p.grammar.lines.direct_line_runs_one_statement {
            p.bump_rest();
            return Ok(());
        }
    }
}

fn is_directive(text: &str) -> bool {
    text.starts_with("#!") || text.trim_end_matches(lexer::is_blank).eq_ignore_ascii_case("RUN")
}

/// Parses a statement that is nested under `guards` IFs.
fn statement(p: &mut Parser, guards: usize) -> Parsed {
    let mut found = statement_word(p);
    if let Some(idle) = found.filter(|it| it.kind == LetKw)
        && (p.grammar.ignores_let_before)(
            p.rest()[idle.length..].trim_start_matches(lexer::is_blank),
        )
    {
        p.bump_as(LetKw, idle.length);
        found = statement_word(p).filter(|it| it.kind != LetKw);
    }
    match found {
        Some(word) => keyword_statement(p, word, guards),
        None if p.at(Newline) && p.grammar.lines.empty_end => Ok(()),
        None => statement_without_keyword(p),
    }
}

fn statement_word(p: &Parser) -> Option<Found> {
    let typed = p.is_direct.then(|| p.find_word(p.grammar.direct_statements)).flatten();
    typed.or_else(|| p.find_word(p.grammar.statements)).or_else(|| p.find_host_word(WordKw))
}

fn keyword_statement(p: &mut Parser, word: Found, guards: usize) -> Parsed {
    if word.kind == IfKw && guards == limits::NESTING {
        return p.fail(TooComplex);
    }
    let (kind, rule) = match word.arguments {
        Arguments::Shared => shared_statement(word.kind),
        Arguments::None | Arguments::RestOfLine => (KeywordStmt, NOTHING),
        Arguments::Lines(_) => (ListStmt, NOTHING),
        Arguments::UpTo(_) | Arguments::Exactly(_) | Arguments::Pattern(_) => (WordStmt, NOTHING),
    };
    (p.within, p.operators) = (word.kind, 0);
    p.node(kind, |p| {
        p.bump_as(word.kind, word.length);
        rule(p)?;
        word_arguments(p, word)?;
        if word.kind == IfKw {
            guarded(p, guards + 1)?;
        }
        rest(p, if word.arguments == Arguments::RestOfLine { Trailing::Ignored } else { word.rest })
    })?;
    end_of_statement(p)
}

/// Handles the text after a statement's arguments. An error here stops the statement from running.
fn rest(p: &mut Parser, rest: Trailing) -> Parsed {
    match rest {
        Trailing::CheckedFirst => return end_of_statement(p),
        Trailing::EndsLine if !p.at(Newline) => return p.fail(TrailingText),
        Trailing::EndsLine | Trailing::CheckedAfter => {}
        Trailing::IgnoredInStatement => p.bump_statement(false),
        Trailing::Ignored => p.bump_rest(),
    }
    Ok(())
}

const NOTHING: Rule = |_| Ok(());

/// The node kind of a core statement such as GOTO, and the rule that parses what follows its
/// keyword.
fn shared_statement(keyword: SyntaxKind) -> (SyntaxKind, Rule) {
    match keyword {
        LetKw => (LetStmt, assignment),
        PrintKw => (PrintStmt, print_items),
        InputKw => (InputStmt, input_items),
        ReadKw => (ReadStmt, read_targets),
        DataKw => (DataStmt, data),
        IfKw => (IfStmt, condition),
        GotoKw | GosubKw => (JumpStmt, target),
        OnKw => (OnStmt, on_targets),
        ForKw => (ForStmt, for_bounds),
        NextKw => (NextStmt, counter),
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
        Arguments::Pattern(parts) => expressions::pattern(p, parts),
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
    if !expressions::at_cell(p) {
        if !p.at(Letter) {
            return p.fail(ExpectedStatement);
        }
        let element = grammar.arrays.is_some() && p.after().starts_with('(');
        if !(grammar.optional_let && (element || p.after().starts_with('='))) {
            return p.fail(UnknownStatement);
        }
    }
    p.within = LetKw;
    p.node(LetStmt, |p| {
        assignment(p)?;
        rest(p, grammar.builtin(LetKw).map_or(Trailing::CheckedFirst, |it| it.rest))
    })?;
    end_of_statement(p)
}

fn end_of_statement(p: &mut Parser) -> Parsed {
    if at_end_of_statement(p) { Ok(()) } else { p.fail(TrailingText) }
}

fn assignment(p: &mut Parser) -> Parsed {
    comma_list(p, if p.grammar.let_lists { usize::MAX } else { 1 }, |p| {
        place(p)?;
        p.expect(Equal, ExpectedEquals)?;
        expression(p)
    })
}

fn data(p: &mut Parser) -> Parsed {
    match p.grammar.keeps_data_as_text() {
        true => Ok(()),
        false => comma_list(p, usize::MAX, expressions::signed_literal),
    }
}

fn read_targets(p: &mut Parser) -> Parsed {
    // Where INPUT prompts for each target, its list also takes strings, which READ's does not.
    if p.grammar.input.prompts_each_target() { comma_list(p, usize::MAX, place) } else { places(p) }
}

fn condition(p: &mut Parser) -> Parsed {
    p.node(Condition, |p| {
        expressions::side(p)?;
        if expressions::eat_relation(p) {
            expressions::side(p)?;
        } else if !p.grammar.operators.relations_are_values {
            return p.fail(ExpectedRelation);
        }
        // A missing THEN is an error even when the condition is false, so it is checked inside the
        // condition.
        let required =
            !p.grammar.optional_then && p.grammar.clauses.iter().any(|it| it.kind == ThenKw);
        if required && p.keyword_length(ThenKw).is_none() { p.fail(ExpectedThen) } else { Ok(()) }
    })
}

fn guarded(p: &mut Parser, guards: usize) -> Parsed {
    let has_then = p.eat_keyword(ThenKw);
    p.recovers = p.grammar.lines.if_guards_one_statement;
    if p.grammar.after_then == AfterThen::LineNumber {
        line_reference(p)
    } else if has_then && p.grammar.after_then == AfterThen::Either && p.at(Number) {
        line_reference(p).map(|()| p.bump_rest())
    } else if p.grammar.lines.free_comments && at_end_of_statement(p) {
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
    let lowest = u32::from(!(p.within == OnKw && p.grammar.choices_may_be_zero));
    if !(lowest..=u32::from(p.options.highest_label)).contains(&Digits::of(p.text()).saturated) {
        return p.fail(LabelOutOfRange);
    }
    p.leaf(LineRef);
    Ok(())
}

fn on_targets(p: &mut Parser) -> Parsed {
    let takes_any = p.grammar.selector.is_some();
    if takes_any { expression(p) } else { variable(p) }?;
    if !((takes_any || p.follows_blank()) && (p.eat_keyword(GotoKw) || p.eat_keyword(GosubKw))) {
        return p.fail(ExpectedJump);
    }
    comma_list(p, usize::MAX, line_reference)
}

fn for_bounds(p: &mut Parser) -> Parsed {
    counter(p)?;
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
