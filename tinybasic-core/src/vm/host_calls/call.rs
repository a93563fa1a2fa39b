//! What the closure of a host's word is given, and the errors that it can return.

use std::{
    any::{Any, type_name},
    error::Error,
    fmt, io,
    ops::RangeInclusive,
};

use crate::{
    base::{fault::Fault, number::Number, variable::Variable},
    codegen::bytecode::Argument,
    devices::{console::Console, io::Io},
    spec::{dialect::Dialect, language::Language},
    vm::state::{
        PendingCall,
        machine::Machine,
        values::{saturated, to_dialect_integer, to_dialect_number},
    },
};

/// One call of a host's word or routine. Gives access to the arguments, and to the running
/// program's variables and output.
///
/// ```
/// use tinybasic_core::{Dialect, Interpreter, MemoryIo, Variable, Vm};
///
/// let (mut vm, mut io) = (Vm::new(Dialect::Toy), MemoryIo::new());
/// vm.define_statement("GREET", 2, "Greets someone by name and age.", |call| {
///     let (name, age) = (call.text(0)?, call.number(1)?);
///     call.set_integer_variable(Variable::N, name.len() as i32)?;
///     Ok(call.print(&format!("{name} IS {age}\n"))?)
/// })?;
/// vm.load("10 GREET \"ADA\",6*6\n20 PRINT N")?;
/// vm.run_to_end(&mut io)?;
/// assert_eq!(io.output(), "ADA IS 36\n3\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Call<'a> {
    pub(in crate::vm) language: &'a Language,
    /// The index of the host's word, or `None` for a routine.
    pub(in crate::vm) word: Option<usize>,
    pub(in crate::vm) arguments: &'a [Argument],
    pub(in crate::vm) pending_call: &'a PendingCall,
    pub(in crate::vm) machine: &'a mut Machine,
    pub(in crate::vm) console: &'a mut Console,
    pub(in crate::vm) io: &'a mut dyn Io,
    /// A floating-point or 32-bit result, which overrides the `i16` that the closure returns.
    pub(in crate::vm) exact: Option<Number>,
}

/// Why a host's word has no result. A string, a [`Fault`] and an I/O error each convert to a
/// `WordError`.
#[derive(Debug)]
#[non_exhaustive]
pub enum WordError {
    /// The result is not ready. The run returns [`Waiting`](crate::Outcome::Waiting), and running
    /// again calls the word with the same arguments.
    NotYet,
    /// The program faults at this line, with this message.
    Failed(String),
    /// The program stops at this line with this fault.
    Fault(Fault),
    /// The run returns this error, and running again calls the word again.
    Io(io::Error),
}

impl<'a> Call<'a> {
    /// The argument at `index`, from 0. Any fraction is rounded down, as INT does.
    ///
    /// # Errors
    ///
    /// If the argument is a string, is too large, or does not exist.
    #[inline]
    pub fn number(&self, index: usize) -> Result<i16, WordError> {
        let number = match (self.arguments.get(index), &self.machine.reals) {
            (Some(Argument::Number(_)), None) => Some(self.pending_call.numbers[index]),
            (Some(Argument::Number(_)), Some(reals)) => reals.arguments[index].to_integer(),
            _ => return Err(self.needs("a number", index)),
        };
        let number = number.and_then(|it| it.try_into().ok());
        number.ok_or_else(|| self.needs("a number below 32768 in size", index))
    }

    /// As [`Call::number`], with 32 bits, which is all that an argument can have on the 68000.
    ///
    /// # Errors
    ///
    /// If the argument is a string, is too large, or does not exist.
    pub fn integer(&self, index: usize) -> Result<i32, WordError> {
        let whole = self.exact_number(index)?.floor();
        let fits = f64::from(whole as i32) == whole;
        if fits { Ok(whole as i32) } else { Err(self.needs("a number that fits 32 bits", index)) }
    }

    /// The argument at `index`, from 0, with any fraction.
    ///
    /// # Errors
    ///
    /// If the argument is a string, or does not exist.
    pub fn exact_number(&self, index: usize) -> Result<f64, WordError> {
        match (self.arguments.get(index), &self.machine.reals) {
            (Some(Argument::Number(_)), Some(reals)) => Ok(reals.arguments[index].into()),
            (Some(Argument::Number(_)), None) => Ok(self.pending_call.numbers[index].into()),
            _ => Err(self.needs("a number", index)),
        }
    }

    /// The argument at `index`, from 0, without its quotes.
    ///
    /// # Errors
    ///
    /// If the argument is a number, or does not exist.
    pub fn text(&self, index: usize) -> Result<&'a str, WordError> {
        match self.arguments.get(index) {
            Some(Argument::Text(text)) => Ok(text),
            _ => Err(self.needs("a string", index)),
        }
    }

    /// The state that the host has lent to this run, through a [`Lending`](crate::Lending).
    ///
    /// # Errors
    ///
    /// If the run was lent no state, or state of another type. The message names `T`.
    #[inline]
    pub fn state<T: Any>(&mut self) -> Result<&mut T, WordError> {
        let (language, word) = (self.language, self.word);
        let refusal = |lent| lacks_state(name_of(word, language), type_name::<T>(), lent);
        let state = self.io.lent_state().ok_or_else(|| refusal("none"))?;
        state.downcast_mut().ok_or_else(|| refusal("state of another type"))
    }

    /// How many times this call has returned [`WordError::NotYet`] so far.
    pub fn waited(&self) -> u32 {
        self.pending_call.times
    }

    /// As [`Interpreter::variable`](crate::Interpreter::variable).
    pub fn variable(&self, name: Variable) -> i16 {
        saturated(self.integer_variable(name))
    }

    /// As [`Interpreter::integer_variable`](crate::Interpreter::integer_variable).
    pub fn integer_variable(&self, name: Variable) -> i32 {
        self.machine.variable(name).saturated()
    }

    /// Sets a variable. MINOL keeps only the low byte.
    #[deprecated = "use `set_integer_variable`, which reports a value that does not fit"]
    pub fn set_variable(&mut self, name: Variable, value: i16) {
        self.machine.set_narrowed(name, value);
    }

    /// As [`Interpreter::set_integer_variable`](crate::Interpreter::set_integer_variable).
    pub fn set_integer_variable(&mut self, name: Variable, value: i32) -> Result<(), Fault> {
        self.machine.set_integer_variable(name, value, self.dialect())
    }

    /// As [`Vm::exact_variable`](crate::Vm::exact_variable).
    pub fn exact_variable(&self, name: Variable) -> f64 {
        self.machine.exact_variable(name)
    }

    /// As [`Vm::set_exact_variable`](crate::Vm::set_exact_variable).
    pub fn set_exact_variable(&mut self, name: Variable, value: f64) -> Result<(), Fault> {
        self.machine.set_exact_variable(name, value, self.dialect())
    }

    /// As [`Vm::string`](crate::Vm::string).
    pub fn string(&self, name: Variable) -> Option<&str> {
        self.machine.string(name)
    }

    /// As [`Vm::set_string`](crate::Vm::set_string).
    pub fn set_string(&mut self, name: Variable, text: &str) -> Result<(), Fault> {
        self.machine.set_string(name, text, self.dialect())
    }

    /// As [`Vm::bounds`](crate::Vm::bounds).
    pub fn bounds(&self, array: Variable) -> Vec<RangeInclusive<i16>> {
        self.machine.arrays.bounds(array.into(), self.dialect())
    }

    /// As [`Vm::element`](crate::Vm::element).
    pub fn element(&self, array: Variable, subscripts: &[i16]) -> Result<i16, Fault> {
        self.integer_element(array, subscripts).map(saturated)
    }

    /// As [`Vm::integer_element`](crate::Vm::integer_element).
    pub fn integer_element(&self, array: Variable, subscripts: &[i16]) -> Result<i32, Fault> {
        self.machine.arrays.get(array.into(), subscripts, self.dialect()).map(Number::saturated)
    }

    /// As [`Vm::exact_element`](crate::Vm::exact_element).
    pub fn exact_element(&self, array: Variable, subscripts: &[i16]) -> Result<f64, Fault> {
        self.machine.arrays.get(array.into(), subscripts, self.dialect()).map(f64::from)
    }

    /// As [`Vm::set_element`](crate::Vm::set_element).
    #[deprecated = "use `set_integer_element`, which reports a value that does not fit"]
    pub fn set_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i16,
    ) -> Result<(), Fault> {
        self.machine.set_element(array, subscripts, value.into(), self.dialect())
    }

    /// As [`Vm::set_integer_element`](crate::Vm::set_integer_element).
    pub fn set_integer_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i32,
    ) -> Result<(), Fault> {
        self.machine.set_integer_element(array, subscripts, value, self.dialect())
    }

    /// As [`Vm::set_exact_element`](crate::Vm::set_exact_element).
    pub fn set_exact_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: f64,
    ) -> Result<(), Fault> {
        self.machine.set_exact_element(array, subscripts, value, self.dialect())
    }

    /// Prints as PRINT does a string, within the dialect's margin. Only `\n` ends the line.
    pub fn print(&mut self, text: &str) -> io::Result<()> {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.console.newline(self.io)?;
            }
            if !line.is_empty() {
                self.console.field(self.io, line)?;
            }
        }
        Ok(())
    }

    /// Sets a floating-point result for the word.
    pub(crate) fn answer_exactly(&mut self, value: f64) -> Result<(), Fault> {
        to_dialect_number(value, self.dialect()).map(|value| self.exact = Some(value))
    }

    /// Sets a 32-bit result for the word.
    pub(crate) fn answer_with_integer(&mut self, value: i32) -> Result<(), Fault> {
        to_dialect_integer(value, self.dialect()).map(|value| self.exact = Some(value))
    }

    fn dialect(&self) -> Dialect {
        self.language.options.dialect()
    }

    #[cold]
    fn needs(&self, what: &str, index: usize) -> WordError {
        let name = self.name();
        WordError::Failed(format!("{name} needs {what} as argument {}", index.saturating_add(1)))
    }

    fn name(&self) -> &str {
        name_of(self.word, self.language)
    }
}

fn name_of(word: Option<usize>, language: &Language) -> &str {
    word.map_or("the routine", |word| &language.host_words()[word].name)
}

#[cold]
fn lacks_state(word: &str, wanted: &str, lent: &str) -> WordError {
    WordError::Failed(format!("{word} needs the host's `{wanted}`, but this run was lent {lent}"))
}

impl fmt::Debug for Call<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").field("word", &self.name()).finish_non_exhaustive()
    }
}

impl From<&str> for WordError {
    fn from(message: &str) -> WordError {
        WordError::Failed(message.into())
    }
}

impl From<String> for WordError {
    fn from(message: String) -> WordError {
        WordError::Failed(message)
    }
}

impl From<Fault> for WordError {
    fn from(fault: Fault) -> WordError {
        WordError::Fault(fault)
    }
}

impl From<io::Error> for WordError {
    fn from(error: io::Error) -> WordError {
        WordError::Io(error)
    }
}

impl fmt::Display for WordError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            WordError::NotYet => f.write_str("the word has no answer yet"),
            WordError::Failed(message) => f.write_str(message),
            WordError::Fault(fault) => fault.fmt(f),
            WordError::Io(error) => error.fmt(f),
        }
    }
}

impl Error for WordError {}
