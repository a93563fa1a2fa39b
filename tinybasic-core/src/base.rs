//! The types that every layer uses: limits, variables, numbers, token kinds, errors, budgets and
//! outcomes. Nothing here knows of a dialect.

pub(crate) mod control;
pub(crate) mod fault;
pub(crate) mod halt;
pub(crate) mod included;
pub(crate) mod kind;
pub mod limits;
pub(crate) mod lines;
pub(crate) mod number;
pub(crate) mod numbers;
pub(crate) mod random;
pub(crate) mod real;
pub(crate) mod slot;
pub(crate) mod syntax_error;
pub(crate) mod variable;
