//! A host's access to variables, strings, arrays and memory while a run is paused.

use std::ops::RangeInclusive;

use super::Vm;
use crate::{
    base::{fault::Fault, number::Number, variable::Variable},
    host::interpreter::Interpreter,
    vm::saturated,
};

impl Vm {
    /// The value of a variable in any dialect, with nothing lost.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Variable, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Level1);
    /// vm.load("10 Y=X/4:B$=DONE")?;
    /// vm.set_exact_variable(Variable::X, 100_001.0)?;
    /// vm.run_to_end(&mut MemoryIo::new())?;
    /// assert_eq!(vm.exact_variable(Variable::Y), 25_000.25);
    /// assert_eq!(vm.variable(Variable::Y), 25_000);
    /// assert_eq!(vm.string(Variable::B), Some("DONE"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn exact_variable(&self, name: Variable) -> f64 {
        self.engine.state.machine.exact_variable(name)
    }

    /// Sets a variable, truncating toward zero: to an integer, or in Level I to 24 bits. A value
    /// from [`Vm::exact_variable`] is always stored exactly.
    ///
    /// # Errors
    ///
    /// If the value is outside the dialect's range, or is NaN.
    pub fn set_exact_variable(&mut self, name: Variable, value: f64) -> Result<(), Fault> {
        self.engine.state.machine.set_exact_variable(name, value, self.dialect())
    }

    /// The text of a string variable, such as Level I's `A$`. `None` if the dialect has no such
    /// variable.
    pub fn string(&self, name: Variable) -> Option<&str> {
        self.engine.state.machine.string(name)
    }

    /// Sets a string variable.
    ///
    /// # Errors
    ///
    /// If the dialect has no such variable, or the text is too long for it.
    pub fn set_string(&mut self, name: Variable, text: &str) -> Result<(), Fault> {
        self.engine.state.machine.set_string(name, text, self.dialect())
    }

    /// The valid subscripts for each dimension of an array. Empty until the array's DIM has run.
    ///
    /// Palo Alto's `@(I)`, Level I's `A(I)` and MINOL's `(H,L)` appear as the array A, once a
    /// program mentions them.
    pub fn bounds(&self, array: Variable) -> Vec<RangeInclusive<i16>> {
        self.engine.state.machine.arrays.bounds(array.into(), self.dialect())
    }

    /// An element of an array, with subscripts as the program writes them. A fraction or a large value
    /// is lost as in [`Interpreter::variable`].
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Variable, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Tbx);
    /// vm.load("10 DIM B(2,3)$LET B(2,1)=7")?;
    /// vm.run_to_end(&mut MemoryIo::new())?;
    /// assert_eq!(vm.bounds(Variable::B), [0..=2, 0..=3]);
    /// assert_eq!(vm.element(Variable::B, &[2, 1])?, 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With the fault that the program would get, if there is no such element.
    pub fn element(&self, array: Variable, subscripts: &[i16]) -> Result<i16, Fault> {
        self.integer_element(array, subscripts).map(saturated)
    }

    /// An element of an array, as [`Interpreter::integer_variable`] gives a variable.
    ///
    /// # Errors
    ///
    /// As [`Vm::element`].
    pub fn integer_element(&self, array: Variable, subscripts: &[i16]) -> Result<i32, Fault> {
        self.engine
            .state
            .machine
            .arrays
            .get(array.into(), subscripts, self.dialect())
            .map(Number::saturated)
    }

    /// An element of an array, with nothing lost.
    ///
    /// # Errors
    ///
    /// As [`Vm::element`].
    pub fn exact_element(&self, array: Variable, subscripts: &[i16]) -> Result<f64, Fault> {
        self.engine
            .state
            .machine
            .arrays
            .get(array.into(), subscripts, self.dialect())
            .map(f64::from)
    }

    /// Sets an element of an array.
    ///
    /// # Errors
    ///
    /// As [`Interpreter::set_integer_variable`] and [`Vm::element`].
    pub fn set_integer_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i32,
    ) -> Result<(), Fault> {
        self.engine.state.machine.set_integer_element(array, subscripts, value, self.dialect())
    }

    /// Sets an element of an array. MINOL keeps only the low byte.
    ///
    /// # Errors
    ///
    /// As [`Vm::element`].
    #[deprecated = "use `set_integer_element`, which reports a value that does not fit"]
    pub fn set_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i16,
    ) -> Result<(), Fault> {
        self.engine.state.machine.set_element(array, subscripts, value.into(), self.dialect())
    }

    /// Sets an element of an array, as [`Vm::set_exact_variable`] does a variable.
    ///
    /// # Errors
    ///
    /// As [`Vm::set_exact_variable`] and [`Vm::element`].
    pub fn set_exact_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: f64,
    ) -> Result<(), Fault> {
        self.engine.state.machine.set_exact_element(array, subscripts, value, self.dialect())
    }

    /// The byte at an address, as Pittman's `USR(276,A)`, NIBL's `@A` or MINOL's `(H,L)` reads it.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Vm};
    ///
    /// let mut vm = Vm::new(Dialect::Nibl);
    /// vm.load("10 @#3001=@#3000*2")?;
    /// vm.poke(0x3000, 21)?;
    /// vm.run_to_end(&mut MemoryIo::new())?;
    /// assert_eq!(vm.peek(0x3001)?, 42);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the dialect has no memory.
    pub fn peek(&self, address: u16) -> Result<u8, Fault> {
        match self.session.as_ref().filter(|it| it.edited_entries().is_some()) {
            None => self.engine.peek(address),
            // Edits at the prompt reach the memory only when they are compiled.
            Some(session) => {
                let mut engine = self.engine.scratch_copy();
                session.clone().compile_edits(&mut engine);
                engine.peek(address)
            }
        }
    }

    /// Stores a byte as the program would. So in Pittman, a poke can set a variable or edit the
    /// program. [`load`](Interpreter::load) clears the memory.
    ///
    /// # Errors
    ///
    /// If the dialect has no memory, or no RAM at this address.
    pub fn poke(&mut self, address: u16, byte: u8) -> Result<(), Fault> {
        self.compile_edits();
        self.engine.poke(address, byte)
    }
}
