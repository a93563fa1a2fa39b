//! Evaluates an expression or runs a statement beside a paused run, which can then go on.

use std::sync::Arc;

use super::{Engine, Value, hosted::Wait};
use crate::{
    base::{
        control::Outcome,
        fault::{Fault, FaultKind},
        halt::Halt,
        real::Real,
        syntax_error::{SyntaxError, SyntaxErrorKind},
        variable::Variable,
    },
    codegen::bytecode::{Cold, FIRST_CONSTANT, FIRST_TEMPORARY, Op},
    devices::io::MemoryIo,
    lowered::{
        Action, Expr, ExprKind, Line, Operator, Relation, Span, Step, lower_input, lower_text,
    },
    spec::{
        builtin::{Control, Word},
        language::Language,
    },
    syntax::{Origin, explain::explain},
};

/// An expression that is read once, and may be evaluated often.
#[derive(Debug)]
pub(crate) enum Inquiry {
    Number(Expr),
    Text(Variable),
}

/// Longer signs come first.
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

impl Inquiry {
    /// It may be a relation, even in a dialect where only IF has those.
    pub(crate) fn read(text: &str, language: &Language) -> Result<Inquiry, Fault> {
        let (text, dialect) = (text.trim(), language.options.dialect());
        let strings = dialect.rules().grammar.strings.variables.map_or(0, |it| it.count);
        let is_named =
            |it: &Variable| text.starts_with([it.letter(), it.letter().to_ascii_lowercase()]);
        if Word::is_string_variable(text)
            && let Some(name) = Variable::all().take(strings).find(is_named)
        {
            return Ok(Inquiry::Text(name));
        }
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
        expr.walk(&mut |it| {
            calls_host |= matches!(&it.kind, ExprKind::Call(it) if it.host.is_some())
        });
        match calls_host {
            true => Err(dialect.fault(FaultKind::NeedsHost).explained(
                "a word of the host's may have effects, so only a statement can call it",
            )),
            false => Ok(Inquiry::Number(expr)),
        }
    }
}

fn refusal(error: SyntaxError, text: &str, language: &Language) -> Fault {
    language.options.dialect().fault(error).explained(explain(error, text, language, &[]).message)
}

impl Engine {
    pub(crate) fn evaluate(&self, inquiry: &Inquiry) -> Result<Value, Fault> {
        let expr = match inquiry {
            &Inquiry::Text(name) => {
                return Ok(Value::Text(self.machine.string(name).unwrap_or_default().into()));
            }
            Inquiry::Number(expr) => expr,
        };
        let value = self.glance(expr).map_or_else(|| self.evaluate_in_copy(expr), Ok)?;
        Ok(Value::Number(value.into()))
    }

    /// Most conditions and watches need no copy of the run, and they are tried at every statement.
    fn glance(&self, expr: &Expr) -> Option<Real> {
        match &expr.kind {
            ExprKind::Load(place) if place.is_element() => {
                let subscripts = place.subscripts.iter().map(|it| self.glance(it)?.as_whole());
                let subscripts: Vec<_> = subscripts.collect::<Option<_>>()?;
                self.machine.arrays.get(place.name, &subscripts, self.dialect()).ok()
            }
            ExprKind::Load(place) => Some(self.machine.exact(place.name.index() as u8)),
            ExprKind::Binary(Operator::Compare(relation), sides) => {
                let holds = relation.holds(self.glance(&sides[0])?, self.glance(&sides[1])?);
                Some(i16::from(holds).into())
            }
            _ => expr.exact(),
        }
    }

    pub(super) fn evaluate_in_copy(&self, expr: &Expr) -> Result<Real, Fault> {
        let mut copy = self.copy();
        let end = copy.start_aside(lower_text("", &self.language, Origin::Prompt));
        let code = Arc::make_mut(&mut copy.code);
        copy.address = code.add_typed_value(Ok(expr), FIRST_TEMPORARY, end, end);
        copy.fit_cells();
        copy.finish_aside(end).map(|_| copy.machine.exact(FIRST_TEMPORARY))
    }

    /// Reads statements that could run aside.
    pub(crate) fn read_aside(&self, text: &str) -> Result<Arc<Line>, Fault> {
        if text.contains(['\r', '\n']) {
            return Err(self.cannot("be more than one line"));
        }
        let line = lower_text(text, &self.language, Origin::Memory);
        if let Some(error) = line.steps.iter().find_map(Step::error) {
            return Err(refusal(error, text, &self.language));
        }
        let steers = |it: &Action| {
            matches!(it, Action::Return | Action::For(_) | Action::Next(_))
                || it.jump_targets().is_some()
                || it.control() != Control::GoesOn
        };
        if line.actions().any(steers) {
            return Err(self.cannot("jump, loop or end it"));
        }
        Ok(line)
    }

    /// Gives what the line prints. After a fault, the run is as it was.
    pub(crate) fn run_aside(&mut self, line: Arc<Line>) -> Result<String, Fault> {
        let (paused, draws) = (self.copy(), line.draws);
        let start = self.start_aside(line);
        if !draws {
            self.console.column = 0;
        }
        self.fit_cells();
        let printed = self.finish_aside(start);
        if printed.is_err() {
            self.become_copy(paused);
            return printed;
        }
        // A run that waits in mid-statement still needs these.
        for register in FIRST_TEMPORARY..FIRST_CONSTANT {
            self.machine.set_exact(register, paused.machine.exact(register));
        }
        if let (Some(reals), Some(old)) = (&mut self.machine.reals, &paused.machine.reals) {
            reals.arguments = old.arguments;
        }
        let Engine { code, wait, poked, address, question, console, .. } = paused;
        (self.code, self.wait, self.poked) = (code, wait, poked);
        (self.address, self.question) = (address, question);
        if !draws {
            self.console = console;
        }
        printed
    }

    /// Compiles a line after all the code that the run may need, and goes there.
    fn start_aside(&mut self, line: Arc<Line>) -> usize {
        (self.wait, self.poked, self.question) = (Wait::default(), None, None);
        self.address = Arc::make_mut(&mut self.code).add_aside(line);
        self.address
    }

    fn finish_aside(&mut self, start: usize) -> Result<String, Fault> {
        let (mut io, listing) = (MemoryIo::new(), self.code.listing.clone());
        while self.code.ops[self.address] != Op::Cold(Cold::Finish) {
            self.run_plain(&mut io).map_err(|halt| match halt {
                Halt::Cause(cause) => self.dialect().fault(cause),
                Halt::Fault(fault) => fault,
                Halt::Io(error) => {
                    self.dialect().fault(FaultKind::WordFailed).explained(error.to_string())
                }
                Halt::Return(Outcome::Finished) => self.cannot("end it"),
                Halt::Return(_) | Halt::Again => self.cannot("wait for an answer"),
            })?;
            if self.poked.is_some() || !Arc::ptr_eq(&listing, &self.code.listing) {
                return Err(self.cannot("change the program"));
            }
            if self.address < start {
                return Err(self.cannot("jump"));
            }
        }
        Ok(io.take_output())
    }

    fn cannot(&self, what: &str) -> Fault {
        let why = format!("what runs beside a paused run cannot {what}");
        self.dialect().fault(FaultKind::NotBesideRun).explained(why)
    }
}
