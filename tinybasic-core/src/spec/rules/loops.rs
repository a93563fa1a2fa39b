//! How a dialect's FOR and NEXT find each other.

use crate::base::fault::FaultKind;

#[derive(Clone, Copy)]
pub(crate) struct Loops {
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
    /// `NEXT I` looks on the loop stack for the loop whose counter is I (Palo Alto, Level I, NIBL).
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

/// Loops that have a step, and that NEXT knows by their counter.
#[derive(Clone, Copy)]
pub(crate) struct NamedLoops {
    /// Whether FOR sets its counter before it evaluates the limit and the step.
    pub(crate) stores_first: bool,
    /// Whether RETURN closes the loops that its subroutine has opened.
    pub(crate) end_with_call: bool,
    /// Drops any loop that a new one on this counter takes the place of.
    pub(crate) make_way: fn(&mut Vec<OpenLoop>, Counter),
    /// Makes the loop that NEXT names the innermost.
    pub(crate) find: fn(&mut Vec<OpenLoop>, Counter) -> Result<(), FaultKind>,
    /// The pieces of C for FOR and NEXT.
    pub(crate) c_open: &'static str,
    pub(crate) c_step: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct OpenLoop {
    pub(crate) limit: i32,
    pub(crate) step: i32,
    /// The address to go back to.
    pub(crate) body: u32,
    pub(crate) counter: Counter,
}

impl OpenLoop {
    /// Whether a named loop repeats, once its counter has this value.
    #[inline(always)]
    pub(crate) fn goes_on_at(&self, value: i32) -> bool {
        if self.step < 0 { value >= self.limit } else { value <= self.limit }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Counter {
    /// A variable's index, or after those a cell's.
    pub(crate) place: u16,
    /// How many GOSUBs are open.
    pub(crate) calls: u16,
}
