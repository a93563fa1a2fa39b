//! The list of dialects.

use std::{error::Error, fmt, str::FromStr, time::Duration};

use crate::{
    base::{
        control::{Budget, Unit},
        fault::{Cause, Fault, FaultKind},
        kind::SyntaxKind,
        real,
    },
    spec::rules::Rules,
};

macro_rules! dialects {
    ($(#[$attribute:meta])* enum Dialect { $($(#[$own:meta])* $variant:ident = $folder:ident,)* }) => {
        $(#[$attribute])*
        pub enum Dialect {
            $($(#[$own])* $variant,)*
        }

        impl Dialect {
            /// Every dialect, in the order in which detection breaks ties.
            pub const ALL: &[Dialect] = &[$(Dialect::$variant,)*];

            /// The table of rules that describes the dialect.
            pub(crate) fn rules(self) -> &'static Rules {
                match self {
                    $(Dialect::$variant => &crate::dialects::$folder::RULES,)*
                }
            }

            /// The dialect's C runtime fragments, in the format of `codegen/c/runtime.c`. They are
            /// not among the rules, so that a host that writes no C does not link them.
            pub(crate) fn c_runtime(self) -> &'static str {
                match self {
                    $(Dialect::$variant => crate::dialects::$folder::C_RUNTIME,)*
                }
            }
        }
    };
}

dialects! {
    /// A member of the Tiny BASIC family.
    ///
    /// ```
    /// use tinybasic_core::Dialect;
    ///
    /// assert_eq!("pittman".parse(), Ok(Dialect::Pittman));
    /// assert_eq!(Dialect::Tbx.to_string(), "tbx");
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    enum Dialect {
        /// Steve Toner's Toy BASIC (2017).
        #[default]
        Toy = toy,
        /// Damian Gareth Walker's tinybasic 1.0.4.
        Walker = walker,
        /// Tom Pittman's Tiny BASIC (1976).
        Pittman = pittman,
        /// Dick Whipple and John Arnold's Tiny BASIC Extended (1976).
        Tbx = tbx,
        /// The language of Dennis Allison's design note (1975).
        Allison = allison,
        /// Li-Chen Wang's Palo Alto Tiny BASIC (1976).
        PaloAlto = paloalto,
        /// Steve Leininger's Level I BASIC for the TRS-80 (1977).
        Level1 = level1,
        /// Mark Alexander's NIBL (1976).
        Nibl = nibl,
        /// Erik Mueller's MINOL (1976).
        Minol = minol,
        /// Dimitri Theulings's Tasty BASIC for the Z80 (2018).
        Tasty = tasty,
        /// Gordon Brandly's Tiny BASIC for the 68000 (1985), whose numbers have 32 bits.
        M68k = m68k,
    }
}

impl Dialect {
    /// The name used in flags and settings.
    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// A few sentences of plain text on the dialect's origin, and on what sets the dialect apart.
    pub fn description(self) -> &'static str {
        self.rules().description
    }

    /// Whether the dialect has an interactive prompt.
    pub fn has_prompt(self) -> bool {
        self.rules().repl.is_some()
    }

    /// Whether a line's syntax is checked only when a run reaches it.
    pub fn checks_lines_as_they_run(self) -> bool {
        self.rules().grammar.checked_when_run
    }

    /// Whether lines run in the order of their labels, and not as they stand in the file.
    pub fn sorts_lines(self) -> bool {
        self.rules().labels.sorted
    }

    /// Whether overflow wraps without an error, as Pittman's `32767+1` does.
    pub fn wraps_on_overflow(self) -> bool {
        !self.rules().execution.numbers.faults()
    }

    /// The bytes that the original machine had for a program, if that is known.
    pub fn program_bytes(self) -> Option<usize> {
        self.rules().original.bytes
    }

    /// A budget for the work that the original machine did in `time`, if its speed is known. A
    /// statement that overruns this budget is charged to the next.
    pub fn budget_for(self, time: Duration) -> Option<Budget> {
        let amount = time.as_micros().try_into().unwrap_or(u64::MAX);
        self.rules().original.pace.map(|_| Budget { amount, unit: Unit::Microseconds })
    }

    pub(crate) fn fault(self, cause: impl Into<Cause>) -> Fault {
        let fault = Fault::new(&self.rules().messages, cause);
        let numbers = self.rules().execution.numbers;
        // A float overflows in two ways, so whoever raises that fault explains it.
        match fault.kind() == FaultKind::Overflow && numbers.faults() && !numbers.has_fractions() {
            true => fault.explained(numbers.too_large()),
            false => fault,
        }
    }

    /// The fault for a floating-point value too large to convert to an integer: Level I's
    /// `INT(40000)`.
    pub(crate) fn not_integer(self) -> Fault {
        self.fault(FaultKind::Overflow).explained(real::NOT_INTEGER)
    }

    /// The fault for a jump to a line that does not exist.
    pub(crate) fn missing_line(self, within: SyntaxKind, target: i32) -> Fault {
        let labels = &self.rules().labels;
        let number = labels.value_of(target);
        let in_range = (1..=i32::from(labels.highest)).contains(&number);
        let kind = match labels.range_checked_jumps && !in_range {
            true => FaultKind::TargetOutOfRange,
            false => FaultKind::MissingLine,
        };
        self.fault(Cause { kind, within })
            .aimed_at(target)
            .explained(format!("there is no line {number}"))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Dialect, UnknownName> {
        UnknownName::look_up("dialect", name, Dialect::ALL, Dialect::name)
    }
}

/// The error from parsing an unknown name, such as a [`Dialect`]'s. The message lists the valid
/// names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(String);

impl UnknownName {
    pub(crate) fn look_up<T: Copy>(
        what: &str,
        name: &str,
        all: &[T],
        name_of: fn(T) -> &'static str,
    ) -> Result<T, UnknownName> {
        all.iter().copied().find(|&it| name_of(it).eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = in_words(all.iter().map(|&it| name_of(it)), "or");
            UnknownName(format!("unknown {what} {name:?}: use {names}"))
        })
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for UnknownName {}

/// Joins names as a sentence would: `a, b and c`.
pub(crate) fn in_words<'a>(names: impl Iterator<Item = &'a str>, conjunction: &str) -> String {
    let names: Vec<_> = names.collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => names.concat(),
    }
}
