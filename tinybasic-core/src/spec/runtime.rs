//! The traits through which a dialect's code reaches the VM and the REPL, without importing either.

use super::own_state::OwnState;
use crate::{
    base::{
        fault::{Fault, FaultKind},
        halt::Halt,
        random::Generator,
        real::Real,
        variable::Variable,
    },
    devices::{console::Console, io::Io, memory::Memory, storage::Storage, tape::TapeDrive},
};

/// What a builtin returns to the VM.
pub(crate) enum BuiltinResult {
    Next,
    Value(i32),
    Real(Real),
    /// Jump to an address obtained from [`ControlFlow`].
    Jump(usize),
}

/// The VM, as a builtin sees it. Each supertrait is one capability.
pub(crate) trait Runtime:
    CallSite + Terminal + Variables + Random + ControlFlow + StoredProgram + AddressSpace + HostServices
{
}

/// Where the running builtin was called from.
pub(crate) trait CallSite {
    /// The label of the running line, or 0 if it has none.
    fn label(&self) -> u16;

    /// Whether the running line was typed at the REPL with no label.
    fn is_direct(&self) -> bool;

    /// Whether the run was started from the REPL, and not as a file.
    fn is_in_repl(&self) -> bool;

    /// The builtin's argument at `index`, if that is a string: the `"AGE"` of Level I's
    /// `INPUT "AGE";A`.
    fn text(&self, index: usize) -> Option<&str>;
}

/// Printing, and reading answers.
pub(crate) trait Terminal {
    fn terminal(&mut self) -> (&mut Console, &mut dyn Io);

    /// Compiles the expression that starts `text`, as when Pittman's `INPUT A` is answered with
    /// `B+1`. Returns the expression's length, and a result that the builtin must return.
    ///
    /// The value becomes the builtin's own. With `into`, it is stored in that variable instead, and
    /// the builtin then runs again.
    fn evaluate(&mut self, text: &str, into: Option<Variable>) -> (usize, BuiltinResult);

    /// Sets whether a fault in the answers that follow runs this builtin again, or stops the run.
    fn ask_again_on_fault(&mut self, asks_again: bool);
}

/// The program's values, and the dialect's own.
pub(crate) trait Variables {
    /// Sets every numeric variable to 0.
    fn zero_variables(&mut self);

    /// Sets every element of the array that needs no DIM to 0.
    fn zero_implicit_array(&mut self);

    /// The array that needs no DIM, row after row: MINOL's `(H,L)`.
    fn implicit_array(&mut self) -> &mut [i32];

    /// The string variables, from `A$` on.
    fn strings(&mut self) -> &mut [String];

    /// The dialect's private state. It is `None` at the start of a file's run.
    fn own_state(&mut self) -> &mut Option<Box<OwnState>>;
}

/// The state behind RND.
pub(crate) trait Random {
    fn generator(&mut self) -> &mut Generator;

    /// Puts the generator back to the start of its sequence, as Toy's RUN does.
    fn restart_generator(&mut self);

    /// A new number from the host for RANDOMIZE, or `None` if the host has fixed the seed.
    fn entropy(&mut self) -> Option<u64>;
}

/// Addresses to jump to, and ways to leave a run. An address holds until the program changes.
pub(crate) trait ControlFlow {
    /// The address of the first line whose label is `label` or above, or else of the program's end.
    fn line_address(&self, label: i32) -> usize;

    /// The address of the last line that was typed with no label, if any.
    fn direct_line_address(&self) -> Option<usize>;

    /// The address at which a run has just stopped, unless that is outside the stored program.
    fn paused_address(&self) -> Option<usize>;

    /// The start address of each open DO loop, and the address just after the running builtin.
    fn do_stack(&mut self) -> (&mut Vec<u32>, u32);

    /// Forgets every open GOSUB and loop.
    fn forget_calls(&mut self);

    /// Forgets DIM's arrays and READ's position, and returns a jump to the first line.
    fn rewind(&mut self) -> BuiltinResult;

    /// Returns the halt for STOP. The run can later go on after this builtin.
    fn pause(&mut self) -> Halt;

    /// Exits the REPL after this run, as at the end of input.
    fn exit_repl(&mut self);
}

/// The program's text.
pub(crate) trait StoredProgram {
    /// The label and the stored text of each line.
    fn stored_lines(&self) -> Vec<(u16, String)>;

    /// The text after the keyword in the DATA line with this index, where DATA is kept as text.
    fn data_line(&self, index: usize) -> Option<&str>;

    /// The value that the next READ takes, where DATA is kept as numbers. With `takes`, READ moves
    /// on to the value after.
    fn next_datum(&mut self, takes: bool) -> Option<i32>;

    /// Prints the whole program, or the lines from one label to another.
    fn list(&mut self, bounds: Option<(i32, i32)>) -> Result<(), Halt>;

    /// Loads `text` as the program, or on an error changes nothing. The builtin must then end the
    /// run.
    fn replace_program(&mut self, text: &str) -> Result<(), Fault>;

    /// Leaves an empty program. The builtin must then end the run.
    fn erase_program(&mut self);

    /// The bytes used and the bytes free, as TBX's `SZE` prints them.
    fn memory_use(&self) -> (usize, usize);
}

/// The 64 KB that Pittman's `USR(276,A)` and NIBL's `@A` see.
pub(crate) trait AddressSpace {
    /// The memory, brought up to date with the open GOSUBs. It is allocated on the first call.
    fn memory(&mut self) -> Option<&mut Memory>;

    /// The bytes for PEEK and POKE, in a dialect whose memory shows nothing of the program.
    fn plain_memory(&mut self) -> &mut [u8];

    /// Peeks or pokes, if the address is plain memory or a variable's. Any other is the dialect's
    /// job.
    fn peek_or_poke(&mut self, routine: i32, address: i32, value: i32) -> Option<i32>;

    /// Reloads the program from memory, after a poke into its text. The running line finishes
    /// unchanged.
    fn reread_program(&mut self);

    /// Switches to the program in a page of memory, from 0, as NIBL's `PAGE=2` does. The builtin
    /// must then jump or end the run.
    fn turn_to_page(&mut self, page: u8);
}

/// What the host has supplied in place of hardware and machine code.
pub(crate) trait HostServices {
    fn tape_drive(&mut self) -> &mut TapeDrive;

    /// The store for SAVE and LOAD.
    fn storage(&mut self) -> &mut dyn Storage;

    /// Calls the host's closure for `callback`, if the host has defined one.
    fn call_back(&mut self, callback: Callback, arguments: &[i32]) -> Option<Result<i32, Halt>>;

    /// Calls the host's routine for NIBL's `LINK address`, or else its USR callback at that
    /// address.
    fn call_routine(&mut self, address: i32) -> Result<(), Halt>;
}

/// What a closure of the host's stands in for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Callback {
    /// The machine code that Pittman's `USR(address,x,a)` calls. The arguments are x and a.
    Usr(u16),
    /// The machine code that NIBL's `LINK address` calls, with no arguments.
    Routine(u16),
    /// Tasty's `IN(port)`.
    PortIn,
    /// Tasty's `OUT port,byte`.
    PortOut,
}

/// The part of the REPL that a confirmed command needs. A run can wait for a confirmation, so every
/// host links this, whereas only a host with a prompt links [`ReplContext`], and with it the analysis.
pub(crate) trait ReplProgram {
    fn runtime(&mut self) -> &mut dyn Runtime;

    /// The text that LIST prints, for the whole program or for the line with the label `only`.
    fn listing(&mut self, only: Option<u32>) -> String;
}

/// The REPL, as a dialect's commands see it.
pub(crate) trait ReplContext: ReplProgram {
    /// The text that LIST would print for another program, or why `text` does not load.
    fn listing_of(&self, text: &str) -> Result<String, Fault>;

    /// Loads `text` as the program, or on an error changes nothing.
    fn replace_program(&mut self, text: &str) -> Result<(), Fault>;

    /// Renumbers the lines 10, 20, 30 and so on. A stopped run can still be continued.
    fn renumber(&mut self) -> Result<(), Fault>;

    fn run(&mut self);

    /// Continues a stopped run, for Toy's CONTINUE.
    fn resume(&mut self) -> Result<(), FaultKind>;

    /// Asks `question` after the command has returned, so that the REPL can wait for the answer
    /// without blocking.
    fn ask(&mut self, question: Confirmation);
}

/// A command that waits for the user to agree, such as Toy's `DELETE GAME`.
#[derive(Clone)]
pub(crate) struct Confirmation {
    pub(crate) prompt: &'static str,
    /// The command's keyword.
    pub(crate) command: &'static str,
    pub(crate) argument: String,
}
