//! Pittman's line buffer, from which INPUT takes expressions.

use std::sync::Arc;

use super::{Vm, execute::Flow};
use crate::{
    FaultKind, Io, Variable,
    bytecode::Register,
    console::Halt,
    dialect::memory_map::END_OF_LINE,
    fault::Cause,
    lowered::{Expr, lower_input},
    syntax::{SyntaxErrorKind, SyntaxKind, lexer::is_blank},
};

const POINTER: u8 = 47;
const START: u8 = 48;
const LENGTH: usize = 80;

pub(super) struct LineBuffer {
    bytes: [u8; LENGTH],
    /// The address of the first character that is neither used nor blank.
    pointer: u8,
    /// The variable that a typed INPUT has named, and has no value for yet.
    pub(super) awaited: Option<Variable>,
}

impl LineBuffer {
    /// As a file's run finds it.
    pub(super) fn after_run() -> LineBuffer {
        let mut buffer = LineBuffer { bytes: [0; LENGTH], pointer: START, awaited: None };
        buffer.fill("RUN");
        buffer.seek("RUN".len());
        buffer
    }

    /// Takes a typed line, and points past its end.
    pub(super) fn fill(&mut self, line: &str) {
        let byte = |it: char| if is_blank(it) { b' ' } else { u8::try_from(it).unwrap_or(b'?') };
        let bytes = line.chars().map(byte).take(LENGTH - 1).chain([END_OF_LINE]);
        let length = self.bytes.iter_mut().zip(bytes).map(|(slot, byte)| *slot = byte).count();
        self.seek(length - 1);
    }

    pub(super) fn seek(&mut self, offset: usize) {
        self.pointer = START + offset.min(LENGTH) as u8;
        self.advance(0);
    }

    pub(super) fn peek(&self, address: u8) -> u8 {
        match address {
            POINTER => self.pointer,
            _ => self.bytes.get(usize::from(address.wrapping_sub(START))).copied().unwrap_or(0),
        }
    }

    pub(super) fn poke(&mut self, address: u8, byte: u8) {
        match self.bytes.get_mut(usize::from(address.wrapping_sub(START))) {
            Some(slot) => *slot = byte,
            None if address == POINTER => self.pointer = byte,
            None => {}
        }
    }

    /// The data that waits. A pointer that was poked out of the buffer leaves none.
    fn rest(&self) -> &[u8] {
        let rest =
            self.bytes.get(usize::from(self.pointer.wrapping_sub(START))..).unwrap_or_default();
        rest.split(|&byte| byte == END_OF_LINE).next().unwrap_or_default()
    }

    fn advance(&mut self, used: usize) {
        self.pointer +=
            (used + self.rest()[used..].iter().take_while(|&&it| it == b' ').count()) as u8;
    }

    fn eat_comma(&mut self) -> bool {
        let found = self.rest().starts_with(b",");
        self.advance(found.into());
        found
    }
}

impl Vm {
    pub(super) fn input_expression(&mut self, io: &mut dyn Io, to: Register) -> Result<Flow, Halt> {
        self.typed.advance(0);
        if self.typed.rest().is_empty() {
            self.typed.fill(&self.console.ask(io, "? ")?);
            self.typed.seek(0);
            if self.typed.rest().is_empty() {
                return Err(Halt::Again);
            }
        }
        self.typed.eat_comma();
        let ascii = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
        let text: String = self.typed.rest().iter().map(ascii).collect();
        let (value, length) = lower_input(&text, self.options());
        self.typed.advance(length);
        if let Ok(Some(number)) = value.as_ref().map(Expr::constant) {
            self.machine.set(to, number);
            return Ok(Flow::Next);
        }
        Ok(Flow::Jump(Arc::make_mut(&mut self.code).add_typed_value(&value, to, self.address)))
    }

    pub(super) fn shared_input(&mut self, io: &mut dyn Io) -> Result<Flow, Halt> {
        let name = match self.typed.awaited {
            Some(name) => name,
            None => {
                let name = self.typed.rest().first().and_then(|&byte| Variable::new(byte.into()));
                let name = name.ok_or(input_error(SyntaxErrorKind::ExpectedVariable))?;
                self.typed.advance(1);
                *self.typed.awaited.insert(name)
            }
        };
        let flow = self.input_expression(io, name.index() as Register)?;
        self.typed.awaited = None;
        Ok(flow)
    }

    pub(super) fn shared_input_next(&mut self) -> Result<Flow, Halt> {
        match self.typed.eat_comma() {
            true => Ok(Flow::Jump(self.address - 1)),
            false if self.typed.rest().is_empty() => Ok(Flow::Next),
            false => Err(input_error(SyntaxErrorKind::TrailingText)),
        }
    }
}

fn input_error(kind: SyntaxErrorKind) -> Halt {
    Halt::Cause(Cause { kind: FaultKind::Syntax(kind), within: SyntaxKind::InputKw })
}
