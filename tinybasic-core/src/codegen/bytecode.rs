//! Register bytecode: its instructions, its compiler and its optimiser.
//!
//! A [`Bytecode`] holds up to three sections of instructions, in this order:
//!
//! - **baseline** code, a direct translation of each line;
//! - **optimised** code, the optimiser's version of the baseline code;
//! - **temporary** code, for a direct-mode line or an expression entered as an INPUT answer.
//!
//! Each optimised instruction records the baseline instruction that it starts with. On a fault or
//! any other unusual case, the VM deoptimises to that instruction, so only baseline code has to
//! report where and why a run failed.

mod builtins;
mod checks;
mod compile;
#[cfg(test)]
mod disassemble;
mod expressions;
mod fuse;
mod idioms;
mod inline;
mod known_jumps;
mod loops;
mod multiply_add;
mod op;
mod operands;
mod optimise;
mod ranges;
mod registers;
mod sequences;
mod statements;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use op::{Cold, Op, Print};
pub(crate) use operands::{
    Argument, BuiltinCall, ByConstant, Comparison, Element, Element2d, MOST_OPERANDS, MultiplyAdd,
    Operands, Scaled, Test,
};
pub(crate) use registers::{FIRST_CONSTANT, FIRST_TEMPORARY, Home, REGISTERS, Register};
use registers::{MINUS_ONE, ONE, ZERO};

use crate::{
    base::{number::Number, numbers::NumberKind},
    lowered::{Action, Entry, Listing},
    syntax::TextRange,
};

/// A jump table entry for a label that the hot loop cannot resolve, and leaves to the slow path.
pub(crate) const NO_TARGET: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Bytecode {
    pub(crate) listing: Arc<Listing>,
    pub(crate) ops: Vec<Op>,
    /// The source position of each instruction in `ops`.
    pub(crate) source_info: Vec<SourceInfo>,
    /// The address of each line's baseline code, followed by the address of the program's end.
    pub(crate) line_starts: Vec<u32>,
    /// Addresses in mid-line that a false IF skips to, as in MINOL's `IF A=1;PR 1:PR 2`.
    rejoins: Vec<u32>,
    /// For each baseline address, the equivalent optimised address, or the same address if there is
    /// none.
    entry_points: Vec<u32>,
    /// Addresses indexed by label, for `GOTO A`. Empty if the program has no computed jump.
    pub(crate) jump_table: Vec<u32>,
    pub(crate) constants: Vec<Number>,
    pub(crate) texts: Vec<Box<str>>,
    pub(crate) calls: Vec<BuiltinCall>,
    /// The label lists of every `ON A GOTO 10,20`, concatenated.
    pub(crate) choices: Vec<i32>,
    /// Every DATA value, with the label of its line.
    pub(crate) data: Vec<(u16, i32)>,
    /// The indices of the lines whose DATA is kept as text (Level I).
    data_lines: Vec<u32>,
    pub(crate) stored_bytes: usize,
    draws: bool,
    pub(crate) has_elements: bool,
    /// The direct-mode line that the temporary code was compiled from.
    direct_line: Option<Entry>,
    /// Where the temporary code starts: first for a direct-mode line, then for an INPUT answer.
    temporary_code: [Watermark; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Watermark {
    ops: usize,
    texts: usize,
    calls: usize,
    choices: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SourceInfo {
    /// The address of the baseline instruction that this instruction starts with.
    pub(crate) baseline: u32,
    /// The index of the line that this instruction ends in, or [`SourceInfo::DIRECT`].
    pub(crate) line: u32,
    pub(crate) span: TextRange,
    /// Set if this is the first instruction of a statement.
    pub(crate) starts: Option<StatementCost>,
}

/// Which of the times in [`Pace`](crate::spec::rules::Pace) a statement took on the original
/// machine.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StatementCost {
    Light,
    Full,
}

impl SourceInfo {
    const DIRECT: u32 = u32::MAX;
}

impl Bytecode {
    /// Maps an optimised address to its baseline address. Any other address maps to itself.
    pub(crate) fn baseline(&self, address: usize) -> usize {
        self.source_info[address].baseline as usize
    }

    /// Maps a baseline address to its optimised address, or to itself if it has none.
    pub(crate) fn entry_point(&self, address: usize) -> usize {
        self.entry_points.get(address).map_or(address, |&it| it as usize)
    }

    /// The line that the instruction at `address` ends in.
    pub(crate) fn entry(&self, address: usize) -> Option<&Entry> {
        match self.source_info[address].line {
            SourceInfo::DIRECT => self.direct_line.as_ref(),
            index => self.listing.entries.get(index as usize),
        }
    }

    /// The address of the direct-mode line, if one has been compiled.
    pub(crate) fn direct_line_start(&self) -> Option<usize> {
        self.direct_line.as_ref().map(|_| self.temporary_code[0].ops)
    }

    /// The address of [`Cold::ReturnToHost`], which follows the program's end.
    pub(crate) fn return_to_host(&self) -> usize {
        self.line_starts[self.listing.entries.len()] as usize + 1
    }

    /// Whether `address` is in the code for an INPUT answer, such as `B+1` in Pittman.
    pub(crate) fn is_answer(&self, address: usize) -> bool {
        address >= self.temporary_code[1].ops
    }

    /// The index of the line that contains a baseline address.
    pub(crate) fn entry_around(&self, baseline: usize) -> Option<usize> {
        let after = self.line_starts.partition_point(|&start| start as usize <= baseline);
        after.checked_sub(1).filter(|_| after < self.line_starts.len())
    }

    /// The value of `register`, if that is a constant register holding an integer.
    fn constant(&self, register: Register) -> Option<i32> {
        let value = *self.constants.get(usize::from(register.checked_sub(FIRST_CONSTANT)?))?;
        value.as_integer().filter(|it| self.numbers().range().contains(it))
    }

    fn numbers(&self) -> NumberKind {
        self.listing.rules().execution.numbers
    }

    pub(crate) fn data_line(&self, index: usize) -> Option<&str> {
        match self.listing.entries[*self.data_lines.get(index)? as usize].line.actions().next()? {
            Action::DataText(text) => Some(text),
            _ => None,
        }
    }

    /// Whether the program or the direct-mode line uses the screen.
    pub(crate) fn draws(&self) -> bool {
        self.draws || self.direct_line.as_ref().is_some_and(|it| it.line.draws)
    }

    /// How many GOSUBs may be open.
    pub(crate) fn gosub_limit(&self) -> usize {
        let limit = self.listing.options().gosub_limit;
        let memory = self.listing.rules().memory.as_ref();
        memory.map_or(limit, |map| limit.min(map.layout.stack_room(self.stored_bytes)))
    }

    /// The label of the line in which a run paused at `address` will continue. This can differ from
    /// [`Self::label`], because Toy's NEXT evaluates expressions from its FOR line.
    pub(crate) fn paused_label(&self, address: usize) -> Option<u16> {
        let baseline = self.baseline(address);
        let entry = self.entry_around(baseline).map(|index| &self.listing.entries[index]);
        entry.or_else(|| self.entry(baseline))?.number(self.listing.rules())
    }

    /// Whether the line with index `entry` is more than a comment, DATA or a bare label.
    pub(crate) fn does_anything(&self, entry: usize) -> bool {
        self.ops[self.line_starts[entry] as usize] != Op::Nop
    }

    /// The approximate size of a clone, in bytes.
    pub(crate) fn copy_bytes(&self) -> usize {
        let addresses = self.line_starts.len() + self.entry_points.len() + self.jump_table.len();
        let texts: usize = self.texts.iter().map(|it| size_of_val(it) + it.len()).sum();
        self.ops.len() * (size_of::<Op>() + size_of::<SourceInfo>())
            + addresses * size_of::<u32>()
            + size_of_val(&self.calls[..])
            + size_of_val(&self.listing.entries[..])
            + texts
    }

    pub(crate) fn label_of_entry(&self, index: usize) -> u16 {
        self.listing.entries.get(index).map_or(u16::MAX, |entry| entry.label)
    }

    /// The label of the line at `address`, or 0 for a direct-mode or unlabelled line.
    pub(crate) fn label(&self, address: usize) -> u16 {
        self.entry(address).map_or(0, |entry| entry.label)
    }
}
