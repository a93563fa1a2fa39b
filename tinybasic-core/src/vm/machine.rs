//! The state that the hot loop works on.

use std::ops::{Index, IndexMut};

use super::{arrays::Arrays, memory::Memory};
use crate::random::Generator;
use crate::{
    Variable,
    bytecode::{FIRST_CONSTANT, REGISTERS, Register},
};

pub(super) struct Machine {
    /// Each holds a 16-bit value. Whole words are quicker to store and load again.
    pub(super) registers: [i32; REGISTERS],
    /// Room for return addresses, of which the first `depth` are in use. It never has more room
    /// than the GOSUB limit leaves, so one bounds check does for both.
    pub(super) calls: Vec<u32>,
    pub(super) depth: usize,
    /// The labels of GOSUBs below those in `calls`. These survive a change to the program.
    pub(super) parked: Vec<u16>,
    pub(super) loops: Vec<OpenLoop>,
    pub(super) arrays: Arrays,
    pub(super) random: Generator,
    pub(super) spilled: Vec<i32>,
    /// Absent until the first peek or poke.
    pub(super) memory: Option<Memory>,
}

#[derive(Clone, Copy)]
pub(super) struct OpenLoop {
    pub(super) limit: i32,
    pub(super) body: u32,
}

impl Machine {
    pub(super) fn new(constants: &[i16]) -> Machine {
        let mut machine = Machine {
            registers: [0; REGISTERS],
            calls: Vec::new(),
            depth: 0,
            parked: Vec::new(),
            loops: Vec::new(),
            arrays: Arrays::default(),
            random: Generator::default(),
            spilled: Vec::new(),
            memory: None,
        };
        machine.load_constants(constants);
        machine
    }

    pub(super) fn load_constants(&mut self, constants: &[i16]) {
        for (register, &value) in self.registers[FIRST_CONSTANT.into()..].iter_mut().zip(constants)
        {
            *register = value.into();
        }
    }

    pub(super) fn get(&self, register: Register) -> i16 {
        self[register] as i16
    }

    pub(super) fn set(&mut self, register: Register, value: i16) {
        self[register] = value.into();
    }

    pub(super) fn zero_variables(&mut self) {
        self.registers[..Variable::COUNT].fill(0);
    }

    pub(super) fn forget_calls(&mut self) {
        self.depth = 0;
        self.parked.clear();
        self.memory.iter_mut().for_each(Memory::empty_stack);
    }
}

impl Index<Register> for Machine {
    type Output = i32;

    #[inline(always)]
    fn index(&self, register: Register) -> &i32 {
        &self.registers[usize::from(register)]
    }
}

impl IndexMut<Register> for Machine {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut i32 {
        &mut self.registers[usize::from(register)]
    }
}
