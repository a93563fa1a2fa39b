//! The state that the hot loop works on.

use std::ops::{Index, IndexMut};

use super::arrays::Arrays;
use crate::{
    Variable,
    bytecode::{Argument, FIRST_CONSTANT, REGISTERS, Register},
    memory::Memory,
    random::Generator,
    rules::{Counter, NumberKind, OpenLoop},
};

pub(crate) struct Machine {
    /// Each holds a 16-bit value. Whole words are quicker to store and load again.
    pub(crate) registers: [i32; REGISTERS],
    /// Room for return addresses, of which the first `depth` are in use. It never has more room
    /// than the GOSUB limit leaves, so one bounds check does for both.
    pub(crate) calls: Vec<u32>,
    pub(crate) depth: usize,
    /// The labels of GOSUBs below those in `calls`. These survive a change to the program.
    pub(crate) parked: Vec<u16>,
    pub(crate) loops: Vec<OpenLoop>,
    /// The places that words have noted for coming back to.
    pub(crate) marks: Vec<u32>,
    pub(crate) numbers: NumberKind,
    pub(crate) arrays: Arrays,
    pub(crate) random: Generator,
    pub(crate) spilled: Vec<i32>,
    /// Absent until the first peek or poke.
    pub(crate) memory: Option<Memory>,
}

impl Machine {
    pub(crate) fn new(constants: &[i16], random: Generator, numbers: NumberKind) -> Machine {
        let mut machine = Machine {
            registers: [0; REGISTERS],
            calls: Vec::new(),
            depth: 0,
            parked: Vec::new(),
            loops: Vec::new(),
            marks: Vec::new(),
            numbers,
            arrays: Arrays::default(),
            random,
            spilled: Vec::new(),
            memory: None,
        };
        machine.load_constants(constants);
        machine
    }

    pub(crate) fn load_constants(&mut self, constants: &[i16]) {
        for (register, &value) in self.registers[FIRST_CONSTANT.into()..].iter_mut().zip(constants)
        {
            *register = value.into();
        }
    }

    pub(crate) fn get(&self, register: Register) -> i16 {
        self[register] as i16
    }

    #[inline]
    pub(crate) fn set(&mut self, register: Register, value: i16) {
        self[register] = self.numbers.narrow(value).into();
    }

    /// A loop's counter, as the present subroutine names it.
    #[inline(always)]
    pub(crate) fn counter(&self, place: u16) -> Counter {
        Counter { place, calls: self.depth as u16 }
    }

    /// Puts each argument that is a number in its place among `numbers`.
    #[inline]
    pub(crate) fn read_numbers(&self, arguments: &[Argument], numbers: &mut [i16]) {
        for (number, argument) in numbers.iter_mut().zip(arguments) {
            if let &Argument::Number(register) = argument {
                *number = self.get(register);
            }
        }
    }

    pub(crate) fn zero_variables(&mut self) {
        self.registers[..Variable::COUNT].fill(0);
    }

    /// Forgets every open GOSUB and loop.
    pub(crate) fn forget_calls(&mut self) {
        self.depth = 0;
        self.loops.clear();
        self.marks.clear();
        self.parked.clear();
        self.memory.iter_mut().for_each(|memory| memory.map.layout.empty_stack(memory));
    }

    /// Takes a routine, an address and a value.
    #[inline(always)]
    pub(crate) fn peek_or_poke(&mut self, arguments: [i32; 3]) -> Option<i32> {
        self.memory.as_mut()?.peek_or_poke(&mut self.registers, self.depth, arguments)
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
