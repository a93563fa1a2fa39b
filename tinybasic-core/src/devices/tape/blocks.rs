//! The block format of a Level I tape: a leader of zeros, a sync byte, start and end addresses, the
//! data, and a checksum.

use super::TapeError;

const LEADER_BYTES: usize = 128;
pub(super) const MARK: u8 = 0xa5;
/// The bytes that follow the sync byte on a Level II tape of BASIC.
const LEVEL_TWO_BASIC: u16 = 0xd3d3;
/// The byte that follows the sync byte on a Level II tape of machine code.
const LEVEL_TWO_SYSTEM: u8 = 0x55;
/// The leaders of Level II's high-speed tapes, which are not zeros.
const FAST_LEADERS: [[u8; 16]; 2] = [[0x55; 16], [0xaa; 16]];

/// What a block holds. The value is the block's start address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Program = 0x4200,
    Data = 0x40ac,
}

/// Encodes a block. `None` if the data would run past address 65535.
pub(super) fn block(kind: Kind, data: &[u8]) -> Option<Vec<u8>> {
    let start = kind as u16;
    let end = start.checked_add(data.len().try_into().ok()?)?;
    let (start, end, check) = (start.to_be_bytes(), end.to_be_bytes(), sum(data).wrapping_neg());
    Some([&[0; LEADER_BYTES][..], &[MARK], &start, &end, data, &[check]].concat())
}

fn sum(data: &[u8]) -> u8 {
    data.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// Reads blocks at any bit offset, because a recording need not be aligned to the bytes of its
/// file.
pub(super) struct Reader<'a> {
    tape: &'a [u8],
    pub(super) position: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(tape: &'a [u8], position: usize) -> Reader<'a> {
        Reader { tape, position }
    }

    pub(super) fn block_of(&mut self, kind: Kind) -> Result<Vec<u8>, TapeError> {
        match self.block()? {
            (start, data) if start == kind as u16 => Ok(data),
            (start, _) if start == Kind::Data as u16 => Err(TapeError::NoProgram),
            (start, _) if start == Kind::Program as u16 => Err(TapeError::NoData),
            _ => Err(TapeError::MachineCode),
        }
    }

    /// The data of the next block that has a program's start address, if there is such a block.
    pub(super) fn next_program(&mut self) -> Option<Result<Vec<u8>, TapeError>> {
        loop {
            self.pass_mark().ok()?;
            let start = self.address().ok()?;
            if start == Kind::Program as u16 {
                return Some(self.data(start));
            }
            // Noise can look like a sync byte, and a length read from noise would skip real blocks.
            if start == Kind::Data as u16 {
                _ = self.data(start);
            }
        }
    }

    /// Moves to the end of the last block, if the rest of the tape is made of blocks.
    pub(super) fn pass_whole_blocks(&mut self) -> Result<(), TapeError> {
        loop {
            match self.block() {
                Ok(_) | Err(TapeError::BadSum) => {}
                Err(TapeError::NoBlock) => return Ok(()),
                Err(error) => return Err(error),
            }
        }
    }

    /// Reads the next block, and returns its start address and its data.
    fn block(&mut self) -> Result<(u16, Vec<u8>), TapeError> {
        self.pass_mark()?;
        let start = self.address()?;
        let is_known = start == Kind::Program as u16 || start == Kind::Data as u16;
        match self.data(start) {
            Ok(data) => Ok((start, data)),
            Err(error) if is_known => Err(error),
            Err(_) if start == LEVEL_TWO_BASIC => Err(TapeError::LevelTwo),
            Err(_) if start.to_be_bytes()[0] == LEVEL_TWO_SYSTEM => Err(TapeError::MachineCode),
            Err(_) => Err(TapeError::Unreadable),
        }
    }

    fn data(&mut self, start: u16) -> Result<Vec<u8>, TapeError> {
        let length = self.address()?.checked_sub(start).ok_or(TapeError::Unreadable)?;
        let data = (0..length).map(|_| self.byte()).collect::<Result<Vec<_>, _>>()?;
        let check = self.byte()?;
        if sum(&data).wrapping_add(check) == 0 { Ok(data) } else { Err(TapeError::BadSum) }
    }

    /// Moves past the next sync byte. If there is none, the position stays, because more may be
    /// recorded later.
    fn pass_mark(&mut self) -> Result<(), TapeError> {
        if FAST_LEADERS.iter().any(|leader| self.tape.starts_with(leader)) {
            return Err(TapeError::LevelTwo);
        }
        let mut bytes = (self.position..).map_while(|at| Some((at, self.byte_at(at)?)));
        match bytes.find(|it| it.1 == MARK) {
            Some((at, _)) => {
                self.position = at + 8;
                Ok(())
            }
            // Real recordings have some noise after their last block.
            None if self.position == 0 && self.tape.iter().any(|&byte| byte != 0) => {
                Err(TapeError::Unreadable)
            }
            None => Err(TapeError::NoBlock),
        }
    }

    fn address(&mut self) -> Result<u16, TapeError> {
        Ok(u16::from_be_bytes([self.byte()?, self.byte()?]))
    }

    fn byte(&mut self) -> Result<u8, TapeError> {
        let byte = self.byte_at(self.position).ok_or(TapeError::CutShort)?;
        self.position += 8;
        Ok(byte)
    }

    fn byte_at(&self, position: usize) -> Option<u8> {
        let (index, shift) = (position / 8, position % 8);
        let pair = [*self.tape.get(index)?, *self.tape.get(index + usize::from(shift > 0))?];
        Some((u16::from_be_bytes(pair) >> (8 - shift)) as u8)
    }
}
