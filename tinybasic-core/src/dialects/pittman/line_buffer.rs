//! Pittman's line buffer, from which INPUT takes expressions.

use super::memory::END_OF_LINE;
use crate::{
    base::variable::Variable, dialects::family::own_state, spec::runtime::Runtime,
    syntax::lexer::is_blank,
};

const POINTER: u8 = 47;
const START: u8 = 48;
const LENGTH: usize = 80;

#[derive(Clone)]
pub(crate) struct LineBuffer {
    bytes: [u8; LENGTH],
    /// The address of the next unread character that is not a blank.
    pointer: u8,
    pub(super) progress: Progress,
}

/// The state of a direct-mode INPUT, such as `INPUT A,5`, between steps.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    Unstarted,
    /// This variable has been parsed, and its value comes next.
    Awaits(Variable),
    Stored,
}

impl Default for LineBuffer {
    /// The buffer at the start of a file's run, as if RUN had just been typed.
    fn default() -> LineBuffer {
        let mut buffer =
            LineBuffer { bytes: [0; LENGTH], pointer: START, progress: Progress::Unstarted };
        buffer.fill("RUN");
        buffer.seek("RUN".len());
        buffer
    }
}

impl LineBuffer {
    pub(super) fn of(runtime: &mut dyn Runtime) -> &mut LineBuffer {
        own_state(runtime)
    }

    /// Stores an input line, and leaves the pointer at the line's end.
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

    /// The unread text. Empty if a program has poked the pointer outside the buffer.
    pub(super) fn rest(&self) -> &[u8] {
        let rest =
            self.bytes.get(usize::from(self.pointer.wrapping_sub(START))..).unwrap_or_default();
        rest.split(|&byte| byte == END_OF_LINE).next().unwrap_or_default()
    }

    pub(super) fn advance(&mut self, used: usize) {
        self.pointer +=
            (used + self.rest()[used..].iter().take_while(|&&it| it == b' ').count()) as u8;
    }

    pub(super) fn skip_comma(&mut self) {
        self.advance(self.rest().starts_with(b",").into());
    }
}
