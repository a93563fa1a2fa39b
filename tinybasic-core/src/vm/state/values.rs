//! A host's access to variables, elements and strings, between runs or from inside a word.

use std::fmt;

use super::machine::Machine;
use crate::{
    base::{
        fault::{Fault, FaultKind},
        number::Number,
        slot::Names,
        variable::Variable,
    },
    spec::dialect::Dialect,
};

/// The value of a variable or an expression. `Display` shows every significant digit, whereas Level
/// I prints six.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Any dialect's number, exactly.
    Number(f64),
    /// A string variable's text.
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Value::Text(ref text) => write!(f, "\"{text}\""),
            Value::Number(it) if f64::from(it as i32) == it => write!(f, "{}", it as i32),
            Value::Number(it) if (1e-5..1e9).contains(&it.abs()) => {
                write!(f, "{}", it as f32)
            }
            Value::Number(it) => write!(f, "{:E}", it as f32),
        }
    }
}

impl From<Number> for Value {
    fn from(value: Number) -> Value {
        Value::Number(value.into())
    }
}

impl Machine {
    /// Every numeric variable in the order of its slot, and then any strings.
    pub(in crate::vm) fn named_values(
        &self,
        names: &Names,
    ) -> impl Iterator<Item = (String, Value)> {
        let numbers = names.slots().map(|it| (names[it].to_owned(), self.variable(it).into()));
        let strings = names.slots().zip(&self.strings);
        numbers.chain(
            strings.map(|(it, text)| (format!("{}$", &names[it]), Value::Text(text.clone()))),
        )
    }

    pub(crate) fn exact_variable(&self, name: Variable) -> f64 {
        self.variable(name).into()
    }

    pub(crate) fn set_exact_variable(
        &mut self,
        name: Variable,
        value: f64,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        to_dialect_number(value, dialect).map(|value| self.set_variable(name, value))
    }

    pub(crate) fn set_integer_variable(
        &mut self,
        name: Variable,
        value: i32,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        to_dialect_integer(value, dialect).map(|it| self.set_variable(name, it))
    }

    pub(crate) fn set_integer_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i32,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        self.arrays.set(array.into(), subscripts, to_dialect_integer(value, dialect)?, dialect)
    }

    pub(crate) fn set_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i32,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        self.arrays.set(array.into(), subscripts, self.numbers.narrow(value).into(), dialect)
    }

    pub(crate) fn set_exact_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: f64,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        self.arrays.set(array.into(), subscripts, to_dialect_number(value, dialect)?, dialect)
    }

    pub(crate) fn string(&self, name: Variable) -> Option<&str> {
        self.strings.get(name.index()).map(String::as_str)
    }

    pub(crate) fn set_string(
        &mut self,
        name: Variable,
        text: &str,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        let refuse = |why: String| dialect.fault(FaultKind::BadArgument).explained(why);
        let width = dialect.rules().grammar.strings.variables.map_or(0, |it| it.width);
        match self.strings.get_mut(name.index()) {
            None => Err(refuse(format!("{dialect} has no {name}$"))),
            Some(_) if text.chars().nth(width).is_some() => {
                Err(refuse(format!("{name}$ holds only {width} characters")))
            }
            Some(string) => {
                text.clone_into(string);
                Ok(())
            }
        }
    }
}

pub(in crate::vm) fn to_dialect_number(value: f64, dialect: Dialect) -> Result<Number, Fault> {
    dialect.rules().execution.numbers.holding(value).ok_or_else(|| {
        dialect
            .fault(FaultKind::Overflow)
            .explained(format!("{dialect} has no number such as {value:?}"))
    })
}

/// Converts an integer that the dialect must hold exactly. Level I holds 24 significant bits.
pub(crate) fn to_dialect_integer(value: i32, dialect: Dialect) -> Result<Number, Fault> {
    let number = dialect.rules().execution.numbers.holding(value.into());
    number.filter(|&it| f64::from(it) == f64::from(value)).ok_or_else(|| {
        dialect
            .fault(FaultKind::Overflow)
            .explained(format!("{dialect} has no number such as {value}"))
    })
}

/// The nearest `i16`, for the methods that give a host 16 bits.
pub(crate) fn saturated(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}
