//! Variables, elements and strings as a host reads and sets them, between slices or in a word.

use super::machine::Machine;
use crate::{Dialect, Fault, FaultKind, Variable, bytecode::Register, real::Real};

impl Machine {
    pub(crate) fn exact_variable(&self, name: Variable) -> f64 {
        self.exact(name.index() as Register).into()
    }

    pub(crate) fn set_exact_variable(
        &mut self,
        name: Variable,
        value: f64,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        held(value, dialect).map(|value| self.set_exact(name.index() as Register, value))
    }

    pub(crate) fn set_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: i16,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        self.arrays.set(array, subscripts, self.numbers.narrow(value).into(), dialect)
    }

    pub(crate) fn set_exact_element(
        &mut self,
        array: Variable,
        subscripts: &[i16],
        value: f64,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        self.arrays.set(array, subscripts, held(value, dialect)?, dialect)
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

pub(super) fn held(value: f64, dialect: Dialect) -> Result<Real, Fault> {
    dialect.rules().running.numbers.holding(value).ok_or_else(|| {
        dialect
            .fault(FaultKind::Overflow)
            .explained(format!("{dialect} has no number such as {value:?}"))
    })
}
