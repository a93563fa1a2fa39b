//! The kinds of number. Each is defined here, and other layers ask the definition.
//!
//! A new [`Representation`] needs an arm in each `match` on that enum, and the compiler finds those.
//! `docs/architecture.md` lists what else a new kind takes.

use std::ops::RangeInclusive;

use crate::base::{number::Number, real::Real};

/// All that sets one kind of number apart.
struct Definition {
    representation: Representation,
    /// The bits in an integer. For floating point, these bound a value that is used as an integer.
    bits: u32,
    is_signed: bool,
    overflow: Overflow,
    /// The C runtime functions that wrap or check a sum, and a product. Empty if the
    /// representation's own functions check their results. Each function has its own range.
    c_fit: [&'static str; 2],
}

/// How the VM and generated C hold a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Representation {
    /// An integer of at most 16 bits, so that any sum or product fits an `i32` before it is checked.
    Short,
    /// An integer that needs the whole `i32`.
    Long,
    /// Level I's float, [`Real`].
    Real,
}

/// What becomes of a result that is outside the range.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Overflow {
    /// Pittman's `32767+1` is -32768.
    Wraps,
    /// Toy's `32767+1` is an error.
    Faults,
    /// As `Faults`, but `*` and `/` work on absolute values, so Palo Alto's `-16384*2` overflows.
    FaultsByMagnitude,
}

/// A [`NumberKind`] as a type, for code that is compiled once for each kind.
pub(crate) trait Numbers {
    const KIND: NumberKind;
}

/// A generic function to call with [`NumberKind::instantiate`].
pub(crate) trait ForEachKind {
    type Output;

    fn call<N: Numbers>(self) -> Self::Output;
}

macro_rules! number_kinds {
    ($($(#[$doc:meta])* $name:ident = $definition:expr;)*) => {
        /// A dialect's type of number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum NumberKind {
            $($(#[$doc])* $name,)*
        }

        impl NumberKind {
            #[inline(always)]
            fn definition(self) -> &'static Definition {
                match self {
                    $(NumberKind::$name => const { &$definition },)*
                }
            }

            /// Calls the instance of `function` for this kind.
            #[inline(always)]
            pub(crate) fn instantiate<F: ForEachKind>(self, function: F) -> F::Output {
                $(
                    struct $name;

                    impl Numbers for $name {
                        const KIND: NumberKind = NumberKind::$name;
                    }
                )*
                match self {
                    $(NumberKind::$name => function.call::<$name>(),)*
                }
            }
        }
    };
}

const SIXTEEN_BITS: Definition = Definition {
    representation: Representation::Short,
    bits: 16,
    is_signed: true,
    overflow: Overflow::Faults,
    c_fit: ["checked"; 2],
};

number_kinds! {
    /// Toy's 16 bits.
    Checked = SIXTEEN_BITS;
    /// Palo Alto's 16 bits.
    CheckedMagnitude = Definition {
        overflow: Overflow::FaultsByMagnitude,
        c_fit: ["checked", "checked_by_size"],
        ..SIXTEEN_BITS
    };
    /// Pittman's 16 bits.
    Wrapping = Definition { overflow: Overflow::Wraps, c_fit: ["wrapped"; 2], ..SIXTEEN_BITS };
    /// MINOL's 8 bits, where `255+1` is 0.
    Bytes = Definition {
        bits: 8,
        is_signed: false,
        overflow: Overflow::Wraps,
        c_fit: ["low_byte"; 2],
        ..SIXTEEN_BITS
    };
    /// The 68000's 32 bits.
    Long = Definition {
        representation: Representation::Long,
        bits: 32,
        is_signed: true,
        overflow: Overflow::FaultsByMagnitude,
        c_fit: [""; 2],
    };
    /// Level I's floating point. Where an integer is needed, a value is rounded down to 16 bits.
    Real = Definition {
        representation: Representation::Real,
        c_fit: [""; 2],
        ..SIXTEEN_BITS
    };
}

/// Facts about a kind.
impl NumberKind {
    #[inline(always)]
    pub(crate) fn representation(self) -> Representation {
        self.definition().representation
    }

    /// Whether overflow is an error.
    #[inline(always)]
    pub(crate) fn faults(self) -> bool {
        self.definition().overflow != Overflow::Wraps
    }

    #[inline(always)]
    pub(crate) fn has_fractions(self) -> bool {
        match self.representation() {
            Representation::Short | Representation::Long => false,
            Representation::Real => true,
        }
    }

    /// Whether the sum, difference or product of any two of the kind's integers fits an `i32`.
    #[inline(always)]
    pub(crate) fn has_headroom(self) -> bool {
        self.bits() <= 16
    }

    /// The lowest and the highest integer. For floating point, these bound a value that is used as
    /// an integer.
    #[inline(always)]
    pub(crate) fn range(self) -> RangeInclusive<i32> {
        let spare = 32 - self.bits();
        match self.definition().is_signed {
            true => i32::MIN >> spare..=i32::MAX >> spare,
            false => 0..=(u32::MAX >> spare) as i32,
        }
    }

    /// The bits in an integer.
    #[inline(always)]
    pub(crate) fn bits(self) -> u32 {
        self.definition().bits
    }

    /// What to say of a result that is too large.
    pub(crate) fn too_large(self) -> String {
        let (bits, (lowest, highest)) = (self.bits(), self.range().into_inner());
        match self.representation() {
            Representation::Short | Representation::Long => {
                format!("the value does not fit in {bits} bits ({lowest} to {highest})")
            }
            Representation::Real => "the value is too large: the limit is about 1.7E38".into(),
        }
    }

    /// As [`Self::too_large`], for the result of `*` or `/`.
    pub(crate) fn product_too_large(self) -> Option<String> {
        let highest = *self.range().end();
        (self.definition().overflow == Overflow::FaultsByMagnitude)
            .then(|| format!("a product or a quotient must lie within -{highest} to {highest}"))
    }

    /// The C runtime function that wraps or checks a result, if the kind needs such a function.
    pub(crate) fn c_fit(self, is_product: bool) -> Option<&'static str> {
        Some(self.definition().c_fit[usize::from(is_product)]).filter(|it| !it.is_empty())
    }
}

/// Integer arithmetic. Each method returns `None` on overflow.
impl NumberKind {
    /// Wraps or checks an exact result.
    #[inline(always)]
    pub(crate) fn fit(self, exact: i32) -> Option<i32> {
        let narrowed = self.narrow(exact);
        if self.faults() { (narrowed == exact).then_some(exact) } else { Some(narrowed) }
    }

    /// As [`Self::fit`], for the result of `*` or `/`.
    #[inline(always)]
    pub(crate) fn fit_product(self, exact: i32) -> Option<i32> {
        self.fit(exact).filter(|&it| self.can_be_product(it))
    }

    /// Whether `*` or `/` can give a value that is within the range.
    #[inline(always)]
    pub(crate) fn can_be_product(self, value: i32) -> bool {
        self.definition().overflow != Overflow::FaultsByMagnitude || value != *self.range().start()
    }

    #[inline(always)]
    pub(crate) fn add(self, left: i32, right: i32) -> Option<i32> {
        self.fit(if self.has_headroom() { left + right } else { left.checked_add(right)? })
    }

    #[inline(always)]
    pub(crate) fn subtract(self, left: i32, right: i32) -> Option<i32> {
        self.fit(if self.has_headroom() { left - right } else { left.checked_sub(right)? })
    }

    #[inline(always)]
    pub(crate) fn multiply(self, left: i32, right: i32) -> Option<i32> {
        self.fit_product(if self.has_headroom() { left * right } else { left.checked_mul(right)? })
    }

    #[inline(always)]
    pub(crate) fn absolute(self, value: i32) -> Option<i32> {
        self.fit(if self.has_headroom() { value.abs() } else { value.checked_abs()? })
    }

    /// Divides, or also returns `None` on division by zero.
    #[inline(always)]
    pub(crate) fn divide(self, left: i32, right: i32) -> Option<i32> {
        // Narrowed first, so that the compiler knows that a short division cannot overflow.
        self.fit_product(self.narrow(left).checked_div(right)?)
    }

    /// Keeps only the bits that an integer has, of a value that arithmetic did not produce.
    #[inline(always)]
    pub(crate) fn narrow(self, value: i32) -> i32 {
        let spare = 32 - self.bits();
        match self.definition().is_signed {
            true => value << spare >> spare,
            false => ((value << spare) as u32 >> spare) as i32,
        }
    }
}

/// Conversions.
impl NumberKind {
    /// Converts a host's value to this kind, truncating toward zero. `None` if out of range.
    #[inline]
    pub(crate) fn holding(self, value: f64) -> Option<Number> {
        match self.representation() {
            Representation::Short | Representation::Long => {
                let whole = value as i32;
                (f64::from(self.narrow(whole)) == value.trunc()).then(|| whole.into())
            }
            Representation::Real => Real::chop(value).map(Number::from),
        }
    }

    /// The value of a literal such as `1.5E3`, in a kind that has fractions. `None` if too large.
    pub(crate) fn read_float(self, literal: &str) -> Option<Number> {
        match self.representation() {
            Representation::Short | Representation::Long => None,
            Representation::Real => Real::read(literal).map(Number::from),
        }
    }

    /// Rounds down, for use as an integer. `None` if the value is too large for that.
    pub(crate) fn to_integer(self, value: Number) -> Option<i32> {
        match self.representation() {
            Representation::Short | Representation::Long => value.as_integer(),
            Representation::Real => Real::exactly(value).to_integer(),
        }
    }
}
