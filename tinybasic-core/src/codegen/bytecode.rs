//! Register bytecode: its instructions, its compiler and its optimiser.
//!
//! A [`Bytecode`] holds up to three runs of instructions, one after another:
//!
//! - **plain** code, a direct translation of each line;
//! - **fast** code, the optimiser's version of the plain code;
//! - **scratch** code, for a typed statement or a typed expression.
//!
//! Each fast instruction names the plain one that it starts with. The VM turns to that whenever
//! something unusual happens, so only plain code has to say where and why a run faults.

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
mod sequences;
mod statements;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use op::{Cold, Op, Print};
pub(crate) use operands::{
    Argument, BuiltinCall, ByConstant, Element, Element2d, MOST_OPERANDS, MultiplyAdd, Operands,
    Register, Scaled, Test,
};

use crate::{
    base::real::Real,
    lowered::{Action, Entry, Listing},
    syntax::TextRange,
};

pub(crate) const REGISTERS: usize = 256;
/// Registers below this hold A to Z.
pub(crate) const FIRST_TEMPORARY: Register = 26;
/// Registers from this on hold the program's constants.
pub(crate) const FIRST_CONSTANT: Register = 64;
/// The first three constants of every program.
const ZERO: Register = FIRST_CONSTANT;
const ONE: Register = ZERO + 1;
const MINUS_ONE: Register = ZERO + 2;

/// In the jump table, a label that the VM must look up the long way.
pub(crate) const NO_TARGET: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Bytecode {
    pub(crate) listing: Arc<Listing>,
    pub(crate) ops: Vec<Op>,
    /// Where each instruction comes from.
    pub(crate) source_info: Vec<SourceInfo>,
    /// Where each entry's plain code starts, and last where the program ends.
    pub(crate) line_starts: Vec<u32>,
    /// The places within lines where a false IF goes on.
    rejoins: Vec<u32>,
    /// For each plain instruction, the best place to run it from.
    entry_points: Vec<u32>,
    /// The address for each label, if the program has a computed jump.
    pub(crate) jump_table: Vec<u32>,
    pub(crate) constants: Vec<Real>,
    pub(crate) texts: Vec<Box<str>>,
    pub(crate) calls: Vec<BuiltinCall>,
    /// The labels of every ON, one list after another.
    pub(crate) choices: Vec<i16>,
    /// Every DATA value, with the label of its line.
    pub(crate) data: Vec<(u16, i16)>,
    /// The entries that keep their DATA as text.
    data_lines: Vec<u32>,
    pub(crate) stored_bytes: usize,
    draws: bool,
    pub(crate) has_elements: bool,
    /// The typed statement in the scratch code.
    direct_line: Option<Entry>,
    /// Where the scratch code starts, and where a typed expression's does.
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
    /// The plain instruction that this one starts with.
    pub(crate) baseline: u32,
    /// The entry that this instruction ends in, or [`SourceInfo::DIRECT`].
    pub(crate) line: u32,
    pub(crate) span: TextRange,
    /// Present if this is the first instruction of a statement.
    pub(crate) starts: Option<StatementCost>,
}

/// How much work a statement was for the original, as in [`Pace`](crate::spec::rules::Pace).
#[derive(Clone, Copy, Debug)]
pub(crate) enum StatementCost {
    Light,
    Full,
}

impl SourceInfo {
    const DIRECT: u32 = u32::MAX;
}

impl Bytecode {
    /// The plain or scratch instruction that the one at `address` starts with.
    pub(crate) fn baseline(&self, address: usize) -> usize {
        self.source_info[address].baseline as usize
    }

    /// The fast twin of a plain instruction, if it has one, or else `address` itself.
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

    /// Where the typed line starts, if there is one.
    pub(crate) fn direct_line_start(&self) -> Option<usize> {
        self.direct_line.as_ref().map(|_| self.temporary_code[0].ops)
    }

    /// Whether an instruction belongs to an expression that was typed for INPUT.
    pub(crate) fn is_answer(&self, address: usize) -> bool {
        address >= self.temporary_code[1].ops
    }

    /// The entry that a plain instruction lies in.
    pub(crate) fn entry_around(&self, baseline: usize) -> Option<usize> {
        let after = self.line_starts.partition_point(|&start| start as usize <= baseline);
        after.checked_sub(1).filter(|_| after < self.line_starts.len())
    }

    /// The value of a register that holds a whole constant.
    fn constant(&self, register: Register) -> Option<i16> {
        let value = *self.constants.get(usize::from(register.checked_sub(FIRST_CONSTANT)?))?;
        Some(value.clamped()).filter(|&whole| value == whole.into())
    }

    pub(crate) fn data_line(&self, index: usize) -> Option<&str> {
        match self.listing.entries[*self.data_lines.get(index)? as usize].line.actions().next()? {
            Action::DataText(text) => Some(text),
            _ => None,
        }
    }

    /// Whether the program or the typed line has a word that uses the screen.
    pub(crate) fn draws(&self) -> bool {
        self.draws || self.direct_line.as_ref().is_some_and(|it| it.line.draws)
    }

    /// How many GOSUBs may be open.
    pub(crate) fn gosub_limit(&self) -> usize {
        let limit = self.listing.options().gosub_limit;
        let memory = self.listing.rules().memory.as_ref();
        memory.map_or(limit, |map| limit.min(map.layout.stack_room(self.stored_bytes)))
    }

    /// The label of the line that a run which is paused at `address` goes on in. That is not
    /// always the line that a fault there is blamed on, since NEXT does work for its FOR.
    pub(crate) fn paused_label(&self, address: usize) -> Option<u16> {
        let baseline = self.baseline(address);
        let entry = self.entry_around(baseline).map(|index| &self.listing.entries[index]);
        entry.or_else(|| self.entry(baseline))?.number(self.listing.rules())
    }

    /// Whether an entry is more than a comment, DATA or a bare label.
    pub(crate) fn does_anything(&self, entry: usize) -> bool {
        self.ops[self.line_starts[entry] as usize] != Op::Nop
    }

    /// About how much memory a copy takes.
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

    /// That line's label, which is 0 for a typed or unlabelled line.
    pub(crate) fn label(&self, address: usize) -> u16 {
        self.entry(address).map_or(0, |entry| entry.label)
    }
}
