//! The names of BASIC's variables.

use std::fmt;

/// One of the 26 names A to Z.
///
/// ```
/// use tinybasic_core::Variable;
///
/// assert_eq!(Variable::new('x'), Some(Variable::X));
/// assert_eq!(Variable::new('7'), None);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u8);

macro_rules! named {
    ($($name:ident)*) => {$(
        #[doc = concat!("The variable ", stringify!($name), ".")]
        pub const $name: Variable = Variable(stringify!($name).as_bytes()[0] - b'A');
    )*};
}

impl Variable {
    named!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z);

    pub(crate) const COUNT: usize = 26;

    /// The variable with this letter, in either case.
    pub fn new(letter: char) -> Option<Variable> {
        letter.is_ascii_alphabetic().then(|| Variable(letter.to_ascii_uppercase() as u8 - b'A'))
    }

    /// A to Z, in order.
    pub fn all() -> impl Iterator<Item = Variable> {
        (0..Self::COUNT as u8).map(Variable)
    }

    /// The variable's name, in upper case.
    pub fn letter(self) -> char {
        char::from(b'A' + self.0)
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.letter().fmt(f)
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
