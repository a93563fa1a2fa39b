//! The typed tree of one line to its steps.

use std::sync::Arc;

use super::*;
use crate::{
    Language,
    lines::split_ending,
    rules::Overflow,
    syntax::{
        Origin, ParsedLine, SyntaxNode, SyntaxToken, TreeBuilder,
        ast::{self, AstNode},
        parse_leading_expression,
    },
    word::Implied,
};

pub(crate) fn lower_text(text: &str, language: &Language, origin: Origin) -> Arc<Line> {
    lower_line(
        &ParsedLine::new(text, language, origin, &mut TreeBuilder::default()),
        text,
        language,
    )
}

pub(crate) fn lower_line(parsed: &ParsedLine, text: &str, language: &Language) -> Arc<Line> {
    let mut lowering = Lowering::new(language, parsed.error);
    let (mut label, mut is_directive) = (None, false);
    for node in parsed.tree().syntax().children() {
        match node.kind() {
            SyntaxKind::Label => {
                label = Some(Label { digits: ast::digits(&node), range: node.text_range() });
            }
            SyntaxKind::Directive => is_directive = true,
            _ => ast::Stmt::cast(node).iter().for_each(|it| lowering.statement(it)),
        }
    }
    let Lowering { mut steps, read, wrapped, touches_memory, .. } = lowering;
    if let Some(error) = parsed.error {
        steps.push(Step { action: Action::Fault(read), span: Span(error.range) });
    }
    steps.shrink_to_fit();
    let (text, error) = (split_ending(text).0.into(), parsed.error);
    Arc::new(Line { text, label, is_directive, steps, error, wrapped, touches_memory })
}

/// The expression that starts typed `text`, and its length. A faulty one gives what was read
/// before its error.
pub(crate) fn lower_input(
    text: &str,
    language: &Language,
) -> (Result<Expr, (Vec<Expr>, SyntaxError)>, usize) {
    let parsed = parse_leading_expression(text, language);
    let mut lowering = Lowering::new(language, parsed.error);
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
    faulty: bool,
    steps: Vec<Step>,
    /// The whole expressions of the statement that holds the error.
    read: Vec<Expr>,
    wrapped: Vec<(TextRange, i16)>,
    touches_memory: bool,
}

impl<'a> Lowering<'a> {
    fn new(language: &'a Language, error: Option<SyntaxError>) -> Lowering<'a> {
        let (steps, read, wrapped) = (Vec::with_capacity(1), Vec::new(), Vec::new());
        Lowering { language, faulty: error.is_some(), steps, read, wrapped, touches_memory: false }
    }

    /// An error ends its line, so it is the last descendant of each node around it.
    fn is_broken(&self, node: &SyntaxNode) -> bool {
        self.faulty
            && std::iter::successors(node.last_child(), SyntaxNode::last_child)
                .any(|it| it.kind() == SyntaxKind::Error)
    }

    fn statement(&mut self, statement: &ast::Stmt) {
        let span = Span(statement.syntax().text_range());
        let broken = self.is_broken(statement.syntax());
        let action = match statement {
            ast::Stmt::If(it) => return self.guarded(it),
            ast::Stmt::Print(it) => Action::Print(self.print_items(it, broken)),
            ast::Stmt::Input(it) => Action::Input(self.places(it.places())),
            _ if broken => return self.salvage(statement.syntax()),
            ast::Stmt::Let(it) => Action::Assign(self.place(it.place()), self.expr(it.value())),
            ast::Stmt::Read(it) => Action::Read(self.places(it.places())),
            ast::Stmt::Data(it) => {
                Action::Data(self.exprs(it.values()).iter().filter_map(Expr::constant).collect())
            }
            ast::Stmt::Jump(it) => {
                let target = self.addresses(|this| this.expr(it.target()));
                Action::Jump(jump(ast::first_mark(it.syntax())), target)
            }
            ast::Stmt::On(it) => Action::On(
                jump(it.jump().map_or(SyntaxKind::GotoKw, |it| it.kind())),
                self.place(it.selector().map(ast::Expr::Variable)),
                self.exprs(it.targets().map(ast::Expr::LineRef)),
            ),
            ast::Stmt::For(it) => Action::For(Box::new(Loop {
                counter: self.place(it.counter().map(ast::Expr::Variable)),
                start: self.expr(it.start()),
                limit: self.expr(it.limit()),
                step: it.step().map_or(number(1, span), |step| self.expr(Some(step))),
            })),
            ast::Stmt::Next(it) => Action::Next(self.place(it.counter().map(ast::Expr::Variable))),
            ast::Stmt::Dim(it) => {
                let arrays = self.places(it.arrays().map(ast::Expr::Element));
                let steps =
                    arrays.into_iter().map(|it| Step { span: it.span, action: Action::Dim(it) });
                return self.steps.extend(steps);
            }
            ast::Stmt::Rem(_) => Action::Comment,
            ast::Stmt::Keyword(it) if ast::first_mark(it.syntax()) == SyntaxKind::ReturnKw => {
                Action::Return
            }
            ast::Stmt::List(_) | ast::Stmt::Keyword(_) | ast::Stmt::Word(_) => {
                let Some(call) = self.call(statement.syntax()) else { return };
                Action::Word(call)
            }
        };
        self.steps.push(Step { action, span });
    }

    fn guarded(&mut self, statement: &ast::IfStmt) {
        let Some(condition) = statement.condition() else { return };
        if self.is_broken(condition.syntax()) {
            return self.salvage(condition.syntax());
        }
        let relation = match ast::first_mark(condition.syntax()) {
            SyntaxKind::NotEqual => Relation::NotEqual,
            SyntaxKind::Less => Relation::Less,
            SyntaxKind::LessEqual => Relation::LessEqual,
            SyntaxKind::Greater => Relation::Greater,
            SyntaxKind::GreaterEqual => Relation::GreaterEqual,
            _ => Relation::Equal,
        };
        let [left, right] = self.pair(condition.syntax());
        let action = Action::Guard(left, relation, right);
        self.steps.push(Step { action, span: Span(condition.syntax().text_range()) });
        if let Some(target) = statement.target() {
            let target = self.expr(Some(target));
            self.steps.push(Step { span: target.span, action: Action::Jump(Jump::Goto, target) });
        } else if let Some(guarded) = statement.statement() {
            self.statement(&guarded);
        }
    }

    fn print_items(&mut self, statement: &ast::PrintStmt, broken: bool) -> Vec<PrintItem> {
        let mut items = Vec::new();
        for item in statement.items() {
            items.push(match item {
                ast::PrintItem::String(it) => {
                    PrintItem::Text(it.value(self.language.options.dialect()).into())
                }
                ast::PrintItem::Separator(it) if it.kind() == SyntaxKind::Comma => PrintItem::Comma,
                ast::PrintItem::Separator(_) => PrintItem::Semicolon,
                ast::PrintItem::Expr(it) if self.is_broken(it.syntax()) => {
                    self.salvage_expr(it);
                    break;
                }
                ast::PrintItem::Expr(ast::Expr::Call(it))
                    if self.is_print_item(it.syntax())
                        && let Some(call) = self.call(it.syntax()) =>
                {
                    PrintItem::Word(call)
                }
                ast::PrintItem::Expr(it) => PrintItem::Number(self.expr(Some(it))),
            });
        }
        if !broken && !matches!(items.last(), Some(PrintItem::Comma | PrintItem::Semicolon)) {
            items.push(PrintItem::Newline);
        }
        items
    }

    /// Keeps the expressions under a broken node that a one-pass interpreter would evaluate.
    fn salvage(&mut self, node: &SyntaxNode) {
        // What LET and DIM name first is not read.
        let skipped = usize::from(node.kind() == SyntaxKind::LetStmt);
        if node.kind() != SyntaxKind::DimStmt {
            node.children()
                .filter_map(ast::Expr::cast)
                .skip(skipped)
                .for_each(|it| self.salvage_expr(it));
        }
    }

    fn salvage_expr(&mut self, expr: ast::Expr) {
        let node = expr.syntax().clone();
        if !self.is_broken(&node) {
            let whole = self.expr(Some(expr));
            return self.read.push(whole);
        }
        // What is implied comes before the mistake.
        let word = self.word(&node).filter(|_| node.kind() == SyntaxKind::CallExpr);
        self.read.extend(word.and_then(|(word, _)| implied_argument(word, &node)));
        self.salvage(&node);
    }

    /// Lowers line numbers or addresses, for which passing 32767 is no mistake.
    fn addresses<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.wrapped.len();
        let lowered = lower(self);
        self.wrapped.truncate(known);
        lowered
    }

    fn places(&mut self, places: impl Iterator<Item = ast::Expr>) -> Vec<Place> {
        places
            .filter_map(|it| (!self.is_broken(it.syntax())).then(|| self.place(Some(it))))
            .collect()
    }

    fn place(&mut self, place: Option<ast::Expr>) -> Place {
        let span = Span(place.as_ref().map(|it| it.syntax().text_range()).unwrap_or_default());
        let (name, subscripts) = match place {
            Some(ast::Expr::Element(it)) => (it.name(), self.exprs(it.subscripts()).into()),
            Some(ast::Expr::Variable(it)) => (it.name(), Box::default()),
            _ => Default::default(),
        };
        Place { name: name.unwrap_or(Variable::A), subscripts, span }
    }

    /// Both operands of a node, in one walk over its children.
    fn pair(&mut self, node: &SyntaxNode) -> [Expr; 2] {
        let mut operands = node.children().filter_map(ast::Expr::cast);
        [self.expr(operands.next()), self.expr(operands.next())]
    }

    fn exprs(&mut self, exprs: impl Iterator<Item = ast::Expr>) -> Vec<Expr> {
        exprs.map(|it| self.expr(Some(it))).collect()
    }

    /// Only a broken node lacks a part, and those are salvaged instead.
    fn expr(&mut self, expr: Option<ast::Expr>) -> Expr {
        let Some(expr) = expr else { return number(0, Span::default()) };
        let span = Span(expr.syntax().text_range());
        let kind = match &expr {
            ast::Expr::Literal(_) | ast::Expr::LineRef(_) => self.literal(expr.syntax()),
            ast::Expr::Variable(_) | ast::Expr::Element(_) => {
                ExprKind::Load(self.place(Some(expr)))
            }
            ast::Expr::Paren(it) => return self.expr(it.inner()),
            ast::Expr::Prefix(it) => self.prefix(it),
            ast::Expr::Binary(it) => self.binary(it),
            ast::Expr::Call(it) => {
                self.call(it.syntax()).map_or(ExprKind::Number(0), ExprKind::Call)
            }
        };
        Expr { kind, span }
    }

    fn literal(&mut self, node: &SyntaxNode) -> ExprKind {
        let digits = ast::digits(node);
        // Subtracting or negating 32768 gives what was meant, though the constant wraps.
        let after_minus = || {
            let mut before =
                std::iter::successors(node.first_token(), SyntaxToken::prev_token).skip(1);
            before
                .find(|it| it.kind() != SyntaxKind::Whitespace)
                .is_some_and(|it| it.kind() == SyntaxKind::Minus)
        };
        if digits.saturated > 32768 || (digits.saturated == 32768 && !after_minus()) {
            self.wrapped.push((node.text_range(), digits.wrapped as i16));
        }
        ExprKind::Number(digits.wrapped as i16)
    }

    fn prefix(&mut self, prefix: &ast::PrefixExpr) -> ExprKind {
        let written = prefix.operand();
        let is_literal = matches!(written, Some(ast::Expr::Literal(_)));
        let operand = self.expr(written);
        if ast::first_mark(prefix.syntax()) == SyntaxKind::Plus {
            return operand.kind;
        }
        match operand.constant() {
            Some(value) if is_literal || value != i16::MIN || self.overflow() == Overflow::Wrap => {
                ExprKind::Number(value.wrapping_neg())
            }
            _ => ExprKind::Negate(Box::new(operand)),
        }
    }

    fn binary(&mut self, binary: &ast::BinaryExpr) -> ExprKind {
        let operator = match ast::first_mark(binary.syntax()) {
            SyntaxKind::Minus => Operator::Subtract,
            SyntaxKind::Star => Operator::Multiply,
            SyntaxKind::Slash => Operator::Divide,
            SyntaxKind::Caret => Operator::Power,
            _ => Operator::Add,
        };
        let operands = self.pair(binary.syntax());
        if let (Some(left), Some(right)) = (operands[0].constant(), operands[1].constant())
            && let Ok(value) = operator.apply(left, right, self.overflow())
        {
            if operator.apply(left, right, Overflow::Fault).is_err() {
                self.wrapped.push((binary.syntax().text_range(), value));
            }
            return ExprKind::Number(value);
        }
        ExprKind::Binary(operator, Box::new(operands))
    }

    /// The parser has found the word, so it is always there.
    fn call(&mut self, node: &SyntaxNode) -> Option<Call> {
        let (word, host) = self.word(node)?;
        self.touches_memory |= word.effects.touches_memory;
        let written =
            |this: &mut Self| ast::Argument::all_of(node).map(|it| this.argument(it)).collect();
        let written = match word.arguments {
            Arguments::RestOfLine => vec![number(column_after_word(node), Span::default())],
            Arguments::Lines(_) => self.addresses(written),
            _ if word.effects.touches_memory => self.addresses(written),
            _ => written(self),
        };
        Some(Call {
            word,
            host,
            arguments: implied_argument(word, node).into_iter().chain(written).collect(),
        })
    }

    fn argument(&mut self, argument: ast::Argument) -> Expr {
        match argument {
            ast::Argument::Expr(it) => self.expr(Some(it)),
            ast::Argument::String(it) => Expr {
                kind: ExprKind::Text(it.value(self.language.options.dialect()).into()),
                span: Span(it.syntax().text_range()),
            },
        }
    }

    /// The row of the word that a node starts with, and its index if it is the host's.
    fn word(&self, node: &SyntaxNode) -> Option<(Row, Option<u16>)> {
        let grammar = &self.language.options.dialect().rules().grammar;
        let mut words = grammar.words().chain(grammar.typed_statements);
        ast::with_first_word(node, |kind, text| {
            let own = words.find(|word| word.is(kind, text)).map(|word| (word, None));
            own.or_else(|| {
                let (word, index) = self
                    .language
                    .host_words()
                    .iter()
                    .zip(0..)
                    .find(|it| it.0.row().is(kind, text))?;
                Some((word.common(), Some(index)))
            })
        })
    }

    fn is_print_item(&self, node: &SyntaxNode) -> bool {
        let items = self.language.options.dialect().rules().grammar.print_items;
        ast::with_first_word(node, |kind, text| items.iter().any(|word| word.is(kind, text)))
    }

    fn overflow(&self) -> Overflow {
        self.language.options.dialect().rules().running.overflow
    }
}

fn implied_argument(word: Row, node: &SyntaxNode) -> Option<Expr> {
    let kind = match word.implied? {
        Implied::Number(value) => ExprKind::Number(value),
        Implied::Call(word) => ExprKind::Call(Call { word, host: None, arguments: Box::default() }),
    };
    Some(Expr { kind, span: Span(node.text_range()) })
}

/// In characters, from 0.
fn column_after_word(node: &SyntaxNode) -> i16 {
    let so_far = std::iter::successors(node.first_token(), SyntaxToken::prev_token);
    so_far.map(|it| it.text().chars().count()).sum::<usize>().try_into().unwrap_or(i16::MAX)
}

fn number(value: i16, span: Span) -> Expr {
    Expr { kind: ExprKind::Number(value), span }
}

fn jump(keyword: SyntaxKind) -> Jump {
    if keyword == SyntaxKind::GosubKw { Jump::Gosub } else { Jump::Goto }
}
