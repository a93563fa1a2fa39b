//! A folder for each dialect, and what several of them share.

pub(crate) mod allison;
mod answers;
mod family;
pub(crate) mod level1;
pub(crate) mod m68k;
pub(crate) mod minol;
pub(crate) mod nibl;
pub(crate) mod paloalto;
pub(crate) mod pittman;
pub(crate) mod tasty;
pub(crate) mod tbx;
pub(crate) mod toy;
pub(crate) mod walker;
