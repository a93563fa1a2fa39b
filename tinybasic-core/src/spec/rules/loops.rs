//! How a dialect's FOR and NEXT find each other.

use crate::base::fault::FaultKind;

#[derive(Clone, Copy)]
pub(crate) struct Loops {
    /// How many FOR loops may be open or nested: 4 in NIBL, 15 in Toy, and otherwise 255.
    pub(crate) deepest: usize,
    pub(crate) kind: LoopKind,
}

/// Which FOR a NEXT goes back to.
#[derive(Clone, Copy)]
pub(crate) enum LoopKind {
    /// `NEXT I` belongs to the nearest `FOR I` above it in the text, and evaluates that FOR's limit
    /// and step again. There is no loop stack (Toy).
    PairedInText,
    /// `NXT I` adds 1 to I, and repeats the innermost open loop, whatever its counter (TBX).
    Innermost,
    /// `NEXT I` looks on the loop stack for the loop whose counter is I, as in Palo Alto.
    Named(NamedLoops),
}

impl Loops {
    pub(crate) fn are_paired_in_text(&self) -> bool {
        matches!(self.kind, LoopKind::PairedInText)
    }

    #[inline(always)]
    pub(crate) fn named(&self) -> Option<&NamedLoops> {
        if let LoopKind::Named(named) = &self.kind { Some(named) } else { None }
    }
}

/// Rules for FOR loops that have a STEP, and that NEXT finds by their counter, as in Palo Alto.
#[derive(Clone, Copy)]
pub(crate) struct NamedLoops {
    /// Whether FOR sets its counter before evaluating the limit and the step. If so,
    /// `FOR I=1 TO I+1` counts to 2, as in Palo Alto.
    pub(crate) stores_first: bool,
    /// Whether RETURN closes the loops that its subroutine opened, as in Palo Alto.
    pub(crate) end_with_call: bool,
    /// Whether it is an error if the sum of `NEXT I` overflows (68000). Otherwise the loop ends.
    pub(crate) overflow_faults: bool,
    /// Removes the open loops that a new `FOR I` replaces. Palo Alto drops an earlier loop on I,
    /// and NIBL drops none.
    pub(crate) make_way: fn(&mut Vec<OpenLoop>, Counter),
    /// Pops loops until the loop for `NEXT I` is innermost. NIBL never pops, and faults if the
    /// innermost counter is not I.
    pub(crate) find: fn(&mut Vec<OpenLoop>, Counter) -> Result<(), FaultKind>,
    /// The C runtime function for FOR.
    pub(crate) c_open: &'static str,
    /// The C runtime function for NEXT.
    pub(crate) c_step: &'static str,
}

/// An entry on the VM's loop stack.
#[derive(Clone, Copy)]
pub(crate) struct OpenLoop {
    pub(crate) limit: i32,
    pub(crate) step: i32,
    /// The address of the loop's first statement.
    pub(crate) body: u32,
    pub(crate) counter: Counter,
}

impl OpenLoop {
    /// Whether the loop repeats when NEXT has stepped its counter to `value`.
    #[inline(always)]
    pub(crate) fn goes_on_at(&self, value: i32) -> bool {
        if self.step < 0 { value >= self.limit } else { value <= self.limit }
    }
}

/// Identifies an open loop by its counter, and by the subroutine that opened it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(4))]
pub(crate) struct Counter {
    /// The counter's register, or a higher number for an element, as in Palo Alto's `NEXT @(1)`.
    pub(crate) place: u16,
    /// The GOSUB depth at which the loop was opened.
    pub(crate) calls: u16,
}

impl Counter {
    /// Both fields as one word, so that two counters compare in one machine instruction.
    #[inline(always)]
    pub(crate) fn key(self) -> u32 {
        u32::from(self.calls) << 16 | u32::from(self.place)
    }
}
