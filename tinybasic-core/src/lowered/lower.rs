//! Lowers the syntax tree of one line to a list of steps.

mod expressions;
mod items;

use std::sync::Arc;

use self::expressions::{implied_argument, number};
use super::{
    Action, Call, Expr, ExprKind, InexactConstant, Jump, Label, Line, Loop, Relation, Span, Step,
};
use crate::{
    base::{kind::SyntaxKind, lines::split_ending, syntax_error::SyntaxError},
    spec::{
        builtin::Trailing,
        language::Language,
        rules::{LabelZero, Rules},
    },
    syntax::{
        LineSource, ParsedLine, SyntaxNode, TextRange, TreeBuilder,
        ast::{self, AstNode},
        lexer, parse_leading_expression, text_range,
    },
};

pub(crate) fn lower_text(text: &str, language: &Language, origin: LineSource) -> Arc<Line> {
    lower_line(
        &ParsedLine::new(text, language, origin, &mut TreeBuilder::default()),
        text,
        language,
    )
}

pub(crate) fn lower_line(parsed: &ParsedLine, text: &str, language: &Language) -> Arc<Line> {
    let (error, is_direct) = (parsed.error, parsed.is_direct);
    let mut lowering = Lowering { is_direct, ..Lowering::new(text, language, error) };
    let (mut label, mut is_directive, mut errors) = (None, false, parsed.errors());
    for node in parsed.tree().syntax().children() {
        let kind = node.kind();
        let is_faulty = kind == SyntaxKind::Error || lowering.is_broken(&node);
        match kind {
            SyntaxKind::Label => {
                let (digits, zero) = (ast::digits(&node), lowering.rules.labels.zero);
                let counts = digits.saturated > 0 || zero != LabelZero::Unlabelled;
                label = counts.then(|| Label { digits, range: node.text_range() });
            }
            SyntaxKind::Directive => is_directive = true,
            _ => {
                lowering.may_be_command = label.is_none() && lowering.steps.is_empty();
                ast::Stmt::cast(node).iter().for_each(|it| lowering.statement(it))
            }
        }
        if is_faulty && let Some(error) = errors.next() {
            let read = std::mem::take(&mut lowering.read);
            lowering.push(Action::Fault(read, error.into()), Span(error.range));
        }
        if kind == SyntaxKind::IfStmt && lowering.rules.grammar.lines.if_guards_one_statement {
            lowering.push(Action::Rejoin, Span::default());
        }
    }
    let text: Box<str> = split_ending(text).0.into();
    if lowering.steps.is_empty()
        && lowering.rules.grammar.lines.blanks_are_text
        && label.is_some_and(|it| usize::from(it.range.end()) < text.len())
    {
        lowering.push(Action::Comment, Span(text_range(text.len(), text.len())));
    }
    let Lowering { mut steps, inexact, touches_memory, draws, .. } = lowering;
    steps.pop_if(|step| step.action == Action::Rejoin);
    steps.shrink_to_fit();
    let mut has_calls = false;
    steps.iter().for_each(|it| it.action.visit_calls(it.span, &mut |_, _| has_calls = true));
    Arc::new(Line {
        text,
        label,
        is_directive,
        is_direct,
        is_typed: parsed.origin == LineSource::Repl,
        steps,
        error,
        inexact,
        has_calls,
        touches_memory,
        draws,
    })
}

/// Lowers the expression at the start of an INPUT answer, and returns its length too. On an error,
/// the result has the subexpressions that were complete before the error.
pub(crate) fn lower_input(
    text: &str,
    language: &Language,
) -> (Result<Expr, (Vec<Expr>, SyntaxError)>, usize) {
    let parsed = parse_leading_expression(text, language);
    let mut lowering = Lowering::new(text, language, parsed.error);
    let value = match parsed.error {
        None => Ok(lowering.expr(parsed.expression)),
        Some(error) => {
            parsed.expression.into_iter().for_each(|it| lowering.salvage_expr(it));
            Err((lowering.read, error))
        }
    };
    (value, parsed.length)
}

struct Lowering<'a> {
    language: &'a Language,
    rules: &'static Rules,
    text: &'a str,
    /// For MINOL: the offset up to which quotes have been counted, and whether the count is odd.
    quotes: (usize, bool),
    is_direct: bool,
    /// Whether the current statement starts an unlabelled line, where commands are allowed.
    may_be_command: bool,
    faulty: bool,
    steps: Vec<Step>,
    /// The complete expressions before the error in a faulty statement. The original evaluates
    /// these before it notices the error.
    read: Vec<Expr>,
    inexact: Vec<InexactConstant>,
    touches_memory: bool,
    draws: bool,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a str, language: &'a Language, error: Option<SyntaxError>) -> Lowering<'a> {
        Lowering {
            language,
            rules: language.options.dialect().rules(),
            text,
            quotes: (0, false),
            is_direct: false,
            faulty: error.is_some(),
            steps: Vec::with_capacity(1),
            read: Vec::new(),
            inexact: Vec::new(),
            touches_memory: false,
            draws: false,
            may_be_command: false,
        }
    }

    fn push(&mut self, action: Action, span: Span) {
        self.steps.push(Step { action, span });
    }

    /// Whether `node` contains a syntax error. An error ends its statement, so it is always a last
    /// descendant.
    fn is_broken(&self, node: &SyntaxNode) -> bool {
        self.faulty
            && std::iter::successors(node.last_child(), SyntaxNode::last_child)
                .any(|it| it.kind() == SyntaxKind::Error)
    }

    fn statement(&mut self, statement: &ast::Stmt) {
        let span = Span(statement.syntax().text_range());
        let broken = self.is_broken(statement.syntax());
        let reader = self.rules.grammar.input.reader();
        let action = match statement {
            ast::Stmt::If(it) => return self.guarded(it),
            ast::Stmt::Print(it) => Action::Print(self.print_items(it, broken)),
            ast::Stmt::Input(_) | ast::Stmt::Read(_) if let Some(reader) = reader => {
                return self.values_from_text(statement.syntax(), reader, span);
            }
            ast::Stmt::Read(it) if let Some(data) = self.rules.grammar.digit_data => {
                return self.read_digits(it, data.reader, span);
            }
            ast::Stmt::Data(_) if let Some(data) = self.rules.grammar.digit_data => {
                Action::Data(self.digit_values(span, data))
            }
            ast::Stmt::Input(it) => return self.input_items(it, span),
            // In a faulty ON, the labels before the error can still be chosen.
            ast::Stmt::On(it) if it.targets().next().is_some() => self.choice(it),
            ast::Stmt::Let(it) => return self.assignments(it, broken, span),
            _ if broken => return self.broken_statement(statement, span),
            ast::Stmt::Read(it) => Action::Read(self.places(it.places())),
            // Level I's READ sees only a DATA that starts its line.
            ast::Stmt::Data(it) if reader.is_some() && self.steps.is_empty() => {
                let start = statement.keyword().map_or(span.0.end(), |it| it.text_range().end());
                let values = &self.text[TextRange::new(start, it.syntax().text_range().end())];
                Action::DataText(
                    lexer::plain_blanks(values.trim_start_matches(lexer::is_blank)).into(),
                )
            }
            ast::Stmt::Data(it) => {
                Action::Data(self.exprs(it.values()).iter().filter_map(Expr::constant).collect())
            }
            ast::Stmt::Jump(it) => {
                let target = self.addresses(|this| this.expr(it.target()));
                match self.rules.execution.jump_to_zero.filter(|_| target.constant() == Some(0)) {
                    Some(builtin) => Action::Builtin(Call::bare(builtin)),
                    None => Action::Jump(jump(ast::first_token_kind(it.syntax())), target),
                }
            }
            ast::Stmt::On(it) => self.choice(it),
            ast::Stmt::For(it) => Action::For(Box::new(Loop {
                counter: self.place(it.place()),
                start: self.expr(it.start()),
                limit: self.integer_expr(it.limit()),
                step: it.step().map_or(number(1, span), |step| self.integer_expr(Some(step))),
            })),
            ast::Stmt::Next(it) => Action::Next(self.place(it.place())),
            ast::Stmt::Dim(it) => {
                let arrays = self.places(it.arrays().map(ast::Expr::Element));
                let steps =
                    arrays.into_iter().map(|it| Step { span: it.span, action: Action::Dim(it) });
                return self.steps.extend(steps);
            }
            ast::Stmt::Rem(_) => Action::Comment,
            ast::Stmt::Keyword(it)
                if ast::first_token_kind(it.syntax()) == SyntaxKind::ReturnKw =>
            {
                Action::Return
            }
            ast::Stmt::List(_) | ast::Stmt::Keyword(_) | ast::Stmt::Word(_) => {
                let Some(call) = self.call(statement.syntax(), &[]) else { return };
                Action::Builtin(call)
            }
        };
        self.push(action, span);
    }

    fn choice(&mut self, statement: &ast::OnStmt) -> Action {
        let mut selector = self.integer_expr(statement.value());
        if let Some(builtin) = self.rules.grammar.selector {
            let span = selector.span;
            selector = Expr { kind: ExprKind::Call(Call::of(builtin, [selector])), span };
        }
        let jump = jump(statement.jump().map_or(SyntaxKind::GotoKw, |it| it.kind()));
        Action::On(
            jump,
            Box::new(selector),
            self.exprs(statement.targets().map(ast::Expr::LineRef)),
        )
    }

    fn assignments(&mut self, statement: &ast::LetStmt, broken: bool, span: Span) {
        let grammar = &self.rules.grammar;
        let acts = || {
            grammar.builtin(SyntaxKind::LetKw).is_some_and(|it| it.rest == Trailing::CheckedAfter)
        };
        let mut parts = statement.parts();
        while let Some(place) = parts.next() {
            match parts.next() {
                Some(value) if !broken || (acts() && !self.is_broken(value.syntax())) => {
                    let action = Action::Assign(self.place(Some(place)), self.expr(Some(value)));
                    self.push(action, span);
                }
                // The originals check an implicit array's subscript as they parse it, but evaluate
                // no other target.
                value => {
                    let place = grammar.implicit_array.map(|_| place);
                    place.into_iter().chain(value).for_each(|it| self.salvage_expr(it));
                }
            }
        }
    }

    /// Lowers the effects that a faulty statement has before the original notices the error. Palo
    /// Alto's `FOR I=1 TO` sets I.
    fn broken_statement(&mut self, statement: &ast::Stmt, span: Span) {
        let (node, named) = (statement.syntax(), self.rules.grammar.named_loops());
        let last = || std::iter::successors(node.last_child(), SyntaxNode::prev_sibling).nth(1);
        match statement {
            ast::Stmt::For(it)
                if named.is_some_and(|it| it.stores_first)
                    && it.start().is_some_and(|it| !self.is_broken(it.syntax())) =>
            {
                let action = Action::Assign(self.place(it.place()), self.expr(it.start()));
                self.push(action, span);
                it.limit().into_iter().chain(it.step()).for_each(|it| self.salvage_expr(it));
            }
            // NIBL's `$A="HI` stores the unclosed string before it reports the error.
            ast::Stmt::Word(_)
                if last().is_some_and(|it| it.kind() == SyntaxKind::StringLiteral)
                    && self
                        .builtin(node, &[])
                        .is_some_and(|it| it.0.rest == Trailing::CheckedAfter) =>
            {
                let call = self.call(node, &[]);
                call.into_iter().for_each(|call| self.push(Action::Builtin(call), span));
            }
            ast::Stmt::Word(_)
                if let Some((builtin, _)) =
                    self.builtin(node, &[]).filter(|it| !it.0.checks.is_empty()) =>
            {
                for (index, argument) in node.children().filter_map(ast::Expr::cast).enumerate() {
                    if self.is_broken(argument.syntax()) {
                        return self.salvage_expr(argument);
                    }
                    let value = self.argument(ast::Argument::Expr(argument), builtin, index);
                    self.read.push(value);
                }
            }
            _ => self.salvage(node),
        }
    }

    fn guarded(&mut self, statement: &ast::IfStmt) {
        let Some(condition) = statement.condition() else { return };
        if self.is_broken(condition.syntax()) {
            return self.salvage(condition.syntax());
        }
        // `IF A` has no relation, and is lowered as `IF A<>0`.
        let relation = Relation::of(ast::first_token_kind(condition.syntax()));
        let [left, right] = self.pair(condition.syntax());
        let left = if relation.is_none() { self.to_integer(left) } else { left };
        self.may_be_command = false;
        let action = Action::Guard(left, relation.unwrap_or(Relation::NotEqual), right);
        self.steps.push(Step { action, span: Span(condition.syntax().text_range()) });
        if let Some(target) = statement.target() {
            let target = self.expr(Some(target));
            self.steps.push(Step { span: target.span, action: Action::Jump(Jump::Goto, target) });
        } else if let Some(guarded) = statement.statement() {
            self.statement(&guarded);
        }
    }

    /// Collects the complete expressions under a faulty node, which a one-pass interpreter would
    /// evaluate.
    fn salvage(&mut self, node: &SyntaxNode) {
        // DIM's arrays are declared, not evaluated.
        if node.kind() != SyntaxKind::DimStmt {
            node.children().filter_map(ast::Expr::cast).for_each(|it| self.salvage_expr(it));
        }
    }

    fn salvage_expr(&mut self, expr: ast::Expr) {
        let node = expr.syntax().clone();
        if !self.is_broken(&node) {
            let whole = self.expr(Some(expr));
            return self.read.push(whole);
        }
        // An implied argument is evaluated before the error is reached, as with Pittman's seed in
        // `RND(`.
        let builtin = self.builtin(&node, &[]).filter(|_| node.kind() == SyntaxKind::CallExpr);
        self.read.extend(builtin.and_then(|(builtin, _)| implied_argument(builtin, &node)));
        self.salvage(&node);
    }
}

fn jump(keyword: SyntaxKind) -> Jump {
    if keyword == SyntaxKind::GosubKw { Jump::Gosub } else { Jump::Goto }
}
