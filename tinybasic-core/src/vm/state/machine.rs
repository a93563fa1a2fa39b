//! The state that the hot loop works on.

use std::ops::{Index, IndexMut};

use super::arrays::{Arrays, grow};
use crate::{
    base::{
        number::Number,
        numbers::{NumberKind, Representation},
        random::Generator,
        real::Real,
        slot::Slot,
    },
    codegen::bytecode::{
        Argument, FIRST_CONSTANT, FIRST_TEMPORARY, Home, MOST_OPERANDS, REGISTERS, Register,
    },
    devices::memory::Memory,
    spec::rules::{Counter, OpenLoop, Rules},
};

/// The cached innermost loop when no loop is open. No counter matches it.
pub(in crate::vm) const NO_LOOP: OpenLoop =
    OpenLoop { limit: i32::MIN, step: 0, body: 0, counter: Counter { place: u16::MAX, calls: 0 } };

/// The registers, stacks, arrays and memory of a run. The machine does no I/O.
///
/// `repr(C)` keeps `registers` at offset 0, so the hot loop needs no second pointer to reach them.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Machine {
    /// The registers. Each holds a value in the dialect's range.
    pub(crate) registers: [i32; REGISTERS],
    /// The floating-point registers, which replace `registers` in Level I.
    pub(crate) reals: Option<Box<Reals>>,
    /// The variables that have no register. One that is beyond the end is 0.
    variables: Box<[Number]>,
    pub(crate) strings: Box<[String]>,
    /// The stack of return addresses, of which the first `depth` are in use. Its length never
    /// exceeds the GOSUB limit, so the bounds check also enforces that limit.
    pub(crate) calls: Vec<u32>,
    pub(crate) depth: usize,
    /// Older GOSUB frames, below those in `calls`, stored as labels so that they survive a change
    /// to the program.
    pub(crate) calls_by_label: Vec<u16>,
    pub(crate) loops: Vec<OpenLoop>,
    /// A cached copy of the last entry in `loops`, for the hot loop.
    pub(in crate::vm) innermost: OpenLoop,
    /// The start address of each open DO loop (NIBL).
    pub(crate) do_stack: Vec<u32>,
    pub(crate) numbers: NumberKind,
    pub(crate) arrays: Arrays,
    pub(crate) random: Generator,
    pub(crate) spilled: Vec<Number>,
    /// The 64 KB address space, allocated on the first peek or poke.
    pub(crate) memory: Option<Memory>,
    /// The bytes for PEEK and POKE, as in Tasty. Empty until first used.
    pub(in crate::vm) plain_memory: Box<[u8]>,
}

#[derive(Clone)]
pub(crate) struct Reals {
    pub(crate) registers: [Real; REGISTERS],
    /// The floating-point arguments of the host call in progress.
    pub(crate) arguments: [Real; MOST_OPERANDS],
}

impl Machine {
    pub(crate) fn new(constants: &[Number], random: Generator, rules: &Rules) -> Machine {
        let (numbers, strings) = (rules.execution.numbers, rules.grammar.strings.variables);
        let reals = || {
            Box::new(Reals { registers: [Real::ZERO; REGISTERS], arguments: Default::default() })
        };
        let mut machine = Machine {
            registers: [0; REGISTERS],
            reals: match numbers.representation() {
                Representation::Short | Representation::Long => None,
                Representation::Real => Some(reals()),
            },
            strings: vec![String::new(); strings.map_or(0, |it| it.count)].into(),
            variables: Box::default(),
            calls: Vec::new(),
            depth: 0,
            calls_by_label: Vec::new(),
            loops: Vec::new(),
            innermost: NO_LOOP,
            do_stack: Vec::new(),
            numbers,
            arrays: Arrays::default(),
            random,
            spilled: Vec::new(),
            memory: None,
            plain_memory: Box::default(),
        };
        machine.load_constants(constants);
        machine
    }

    pub(crate) fn load_constants(&mut self, constants: &[Number]) {
        for (register, &value) in (FIRST_CONSTANT..=Register::MAX).zip(constants) {
            self.set_number(register, value);
        }
    }

    /// A register's value as an integer. A floating-point value is rounded down, and saturates.
    #[inline]
    pub(crate) fn get(&self, register: Register) -> i32 {
        self.reals.as_ref().map_or(self[register], |it| it[register].clamped())
    }

    #[inline]
    pub(crate) fn set(&mut self, register: Register, value: i32) {
        match &mut self.reals {
            Some(reals) => reals[register] = value.into(),
            None => self[register] = self.numbers.narrow(value),
        }
    }

    pub(crate) fn get_number(&self, register: Register) -> Number {
        self.reals.as_ref().map_or_else(|| self[register].into(), |it| it[register].into())
    }

    /// Sets a register. `value` must already be in the dialect's range.
    pub(crate) fn set_number(&mut self, register: Register, value: Number) {
        match &mut self.reals {
            Some(reals) => reals[register] = Real::exactly(value),
            None => self[register] = value.saturated(),
        }
    }

    #[inline]
    pub(crate) fn variable(&self, slot: impl Into<Slot>) -> Number {
        match Home::of(slot.into()) {
            Home::Register(register) => self.get_number(register),
            Home::Memory(index) => self.variables.get(index).copied().unwrap_or_default(),
        }
    }

    /// Sets a variable. `value` must already be in the dialect's range.
    #[inline]
    pub(crate) fn set_variable(&mut self, slot: impl Into<Slot>, value: Number) {
        match Home::of(slot.into()) {
            Home::Register(register) => self.set_number(register, value),
            Home::Memory(index) => {
                grow(&mut self.variables, (index + 1).next_power_of_two());
                self.variables[index] = value;
            }
        }
    }

    /// Sets a variable to the low bits of `value`.
    pub(crate) fn set_narrowed(&mut self, slot: impl Into<Slot>, value: i16) {
        self.set_variable(slot, self.numbers.narrow(value.into()).into());
    }

    /// Identifies the counter `place` at the current GOSUB depth.
    #[inline(always)]
    pub(crate) fn counter(&self, place: u16) -> Counter {
        Counter { place, calls: self.depth as u16 }
    }

    /// Copies the value of each numeric argument to the same index of `numbers`.
    #[inline]
    pub(crate) fn read_numbers(&self, arguments: &[Argument], numbers: &mut [i32]) {
        for (number, argument) in numbers.iter_mut().zip(arguments) {
            if let &Argument::Number(register) = argument {
                *number = self.get(register);
            }
        }
    }

    /// Saves the floating-point value of each numeric argument, for a host's word.
    #[inline]
    pub(crate) fn keep_fractions(&mut self, arguments: &[Argument]) {
        let Some(reals) = &mut self.reals else { return };
        for (index, argument) in arguments.iter().enumerate() {
            if let &Argument::Number(register) = argument {
                reals.arguments[index] = reals[register];
            }
        }
    }

    pub(in crate::vm) fn heap_bytes(&self) -> usize {
        let stacks = size_of_val(&self.calls[..])
            + size_of_val(&self.calls_by_label[..])
            + size_of_val(&self.variables[..])
            + size_of_val(&self.loops[..])
            + size_of_val(&self.do_stack[..]);
        let memory = self.memory.as_ref().map_or(0, |it| it.bytes.len()) + self.plain_memory.len();
        stacks + memory + self.reals.as_deref().map_or(0, size_of_val) + self.arrays.heap_bytes()
    }

    pub(crate) fn zero_variables(&mut self) {
        (0..FIRST_TEMPORARY).for_each(|register| self.set(register, 0));
        self.variables = Box::default();
    }

    /// Forgets every open GOSUB and loop.
    pub(crate) fn forget_calls(&mut self) {
        self.depth = 0;
        self.loops.clear();
        self.do_stack.clear();
        self.calls_by_label.clear();
        self.memory.iter_mut().for_each(|memory| memory.map.layout.empty_stack(memory));
    }

    /// The fast path for a peek or a poke. `arguments` are the routine, the address and the value.
    #[inline(always)]
    pub(crate) fn peek_or_poke(&mut self, arguments: [i32; 3]) -> Option<i32> {
        self.memory.as_mut()?.peek_or_poke(&mut self.registers, self.depth, arguments)
    }
}

macro_rules! indexed_by_register {
    ($($owner:ty: $value:ty,)*) => {$(
        impl Index<Register> for $owner {
            type Output = $value;

            #[inline(always)]
            fn index(&self, register: Register) -> &$value {
                &self.registers[usize::from(register)]
            }
        }

        impl IndexMut<Register> for $owner {
            #[inline(always)]
            fn index_mut(&mut self, register: Register) -> &mut $value {
                &mut self.registers[usize::from(register)]
            }
        }
    )*};
}

indexed_by_register! {
    Machine: i32,
    Reals: Real,
}
