//! The state of a run, as one plain value.

pub(super) mod arrays;
pub(super) mod machine;
pub(super) mod suspended;
pub(super) mod values;

use std::sync::Arc;

use self::{machine::Machine, suspended::SuspendedRuns};
use crate::{
    base::{fault::Fault, random::Generator},
    codegen::bytecode::{Bytecode, MOST_OPERANDS},
    devices::console::Console,
    lowered::Listing,
    spec::own_state::OwnState,
};

/// Everything that a run reads or changes, except what the host supplies. It holds no closure and
/// no trait object, so a clone is a whole snapshot.
#[derive(Clone)]
pub(crate) struct RunState {
    pub(crate) control: ControlState,
    pub(crate) status: Status,
    /// Microseconds that the last statement took beyond its budget, which the next budget pays.
    pub(super) time_owed: u32,
    pub(crate) machine: Machine,
    pub(crate) console: Console,
    /// How many DATA values have been read.
    pub(crate) data_read: usize,
    /// The dialect's private state, such as Pittman's line buffer. Allocated on first use.
    pub(super) own_state: Option<Box<OwnState>>,
    pub(crate) seeds: Seeds,
    pub(crate) is_in_repl: bool,
    /// Whether a builtin, such as MINOL's `OS`, has asked to exit the REPL.
    pub(crate) is_exiting: bool,
    /// The runs under the host's unfinished calls. Allocated by the first call.
    pub(super) suspended: Option<Box<SuspendedRuns>>,
}

impl RunState {
    pub(super) fn new(code: Arc<Bytecode>, seeds: Seeds) -> RunState {
        let rules = code.listing.rules();
        let random = Generator::starting_at(rules.execution.first_seed, seeds.fixed);
        RunState {
            status: Status::Running,
            time_owed: 0,
            machine: Machine::new(&code.constants, random, rules),
            console: Console::new(&rules.terminal),
            data_read: 0,
            own_state: None,
            seeds,
            is_in_repl: false,
            is_exiting: false,
            suspended: None,
            control: ControlState::new(code, 0),
        }
    }

    /// The approximate size of a clone in bytes, excluding the shared bytecode.
    pub(crate) fn copy_bytes(&self) -> usize {
        size_of::<RunState>() + self.machine.heap_bytes() + self.console.heap_bytes()
    }
}

/// What the host has said about random numbers. Loading a new program keeps this.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seeds {
    /// The state from which RANDOMIZE draws.
    pub(crate) entropy: u64,
    /// The seed for RND, if the host has fixed a seed.
    pub(crate) fixed: Option<u64>,
}

/// Where a run is, and all that it needs to resume there. A statement that is run during a pause
/// gets a fresh value, and the paused run's is then put back whole.
#[derive(Clone)]
pub(crate) struct ControlState {
    pub(crate) code: Arc<Bytecode>,
    /// The program counter: the address of the next instruction.
    pub(super) address: usize,
    pub(super) pending_call: PendingCall,
    /// The program as pokes have changed it. It replaces `code` when the running line ends.
    pub(super) poked: Option<Box<PokedText>>,
    /// The start of the running INPUT, if a faulty answer makes it ask again.
    pub(super) retry_address: Option<u32>,
}

impl ControlState {
    pub(super) fn new(code: Arc<Bytecode>, address: usize) -> ControlState {
        ControlState {
            code,
            address,
            pending_call: PendingCall::default(),
            poked: None,
            retry_address: None,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Status {
    Idle,
    Running,
    Faulted(Fault),
}

/// The state of a host call across retries. The arguments are saved, because their variables may
/// change while the call waits.
#[derive(Clone, Default)]
pub(super) struct PendingCall {
    pub(super) numbers: [i32; MOST_OPERANDS],
    pub(super) times: u32,
}

/// The program as a poke has left it. It replaces the running code when the current line finishes.
#[derive(Clone)]
pub(super) struct PokedText {
    pub(super) listing: Listing,
    /// The index of the running line in the old program.
    pub(super) line: u32,
    pub(super) label: u16,
}
