//! All that a dialect's own code can ask of the VM and the prompt, which it never imports.

use std::{any::Any, sync::Arc};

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

/// How a word has ended.
pub(crate) enum BuiltinResult {
    Next,
    Value(i16),
    Real(Real),
    /// An address that the [`Runtime`] has given.
    Jump(usize),
}

/// What a dialect keeps for itself. A snapshot copies it.
pub(crate) trait OwnState: Any + Send {
    fn copied(&self) -> Box<dyn OwnState>;
}

impl<T: Any + Clone + Send> OwnState for T {
    fn copied(&self) -> Box<dyn OwnState> {
        Box::new(self.clone())
    }
}

/// The VM, as a word sees it.
pub(crate) trait Runtime {
    fn terminal(&mut self) -> (&mut Console, &mut dyn Io);

    fn is_in_repl(&self) -> bool;

    /// That of the running line, or 0.
    fn label(&self) -> u16;

    /// Whether the running line is a typed one.
    fn is_direct(&self) -> bool;

    /// The running word's argument at `index`, if that is a string.
    fn text(&self, index: usize) -> Option<&str>;

    /// The places that words have noted for [`BuiltinResult::Jump`], and the place just after this word.
    fn do_stack(&mut self) -> (&mut Vec<u32>, u32);

    /// The dialect's cells, row after row.
    fn cells(&mut self) -> &mut [i16];

    /// The string variables, from `A$` on.
    fn strings(&mut self) -> &mut [String];

    /// What follows DATA in one of the lines that keep that as text, from 0.
    fn data_line(&self, index: usize) -> Option<&str>;

    /// Says whether the values that follow are typed, so that a fault in one runs this word again.
    fn ask_again_on_fault(&mut self, asks_again: bool);

    fn tape_drive(&mut self) -> &mut TapeDrive;

    /// The label and the stored text of each line.
    fn stored_lines(&self) -> Vec<(u16, String)>;

    /// Changes nothing if the text does not load. The word must then end the run.
    fn replace_program(&mut self, text: &str) -> Result<(), Fault>;

    /// The way to the first line from this label up.
    fn line_from(&self, label: i16) -> BuiltinResult;

    /// The way back into a run that a break has stopped, unless its calls are forgotten.
    fn stopped_run(&mut self) -> Option<BuiltinResult>;

    /// The way back to the typed line that began the run, or in a file to the first line.
    fn repeat_typed_line(&mut self) -> BuiltinResult;

    /// Has the prompt end as if its input had, once this run is over.
    fn exit_repl(&mut self);

    /// Takes up the program in a page of memory, from 0. The word must then jump or end the run.
    fn turn_to_page(&mut self, page: u8);

    /// Whatever the dialect keeps for itself. It is empty at the start of a file's run.
    fn own_state(&mut self) -> &mut Option<Box<dyn OwnState>>;

    fn generator(&mut self) -> &mut Generator;

    /// Puts the generator back to where its sequence starts.
    fn restart_generator(&mut self);

    /// A new number from the host, unless it wants runs to repeat.
    fn entropy(&mut self) -> Option<u64>;

    fn zero_variables(&mut self);

    /// Forgets every open GOSUB and loop.
    fn forget_calls(&mut self);

    /// Forgets what DIM has made and what was read, and gives the way to the first line.
    fn rewind(&mut self) -> BuiltinResult;

    /// Gives the way out of a run that can go on after this word.
    fn pause(&mut self) -> Halt;

    fn erase_program(&mut self);

    /// Prints the whole program, or the lines from one label to another.
    fn list(&mut self, bounds: Option<(i16, i16)>) -> Result<(), Halt>;

    /// The bytes used and free, in a dialect where text and arrays share them.
    fn memory_use(&self) -> (usize, usize);

    /// Takes the expression that starts `text` as this word's value. With a variable, it is stored
    /// there instead, and the word runs again. Also returns the expression's length.
    fn evaluate(&mut self, text: &str, into: Option<Variable>) -> (usize, BuiltinResult);

    /// The dialect's memory, with every open GOSUB in it. It is made on the first call.
    fn memory(&mut self) -> Option<&mut Memory>;

    /// Peeks or pokes, if the address is plain memory or a variable's.
    fn peek_or_poke(&mut self, routine: i16, address: i16, value: i16) -> Option<i16>;

    /// Takes the program from memory again. It runs as it was to the end of this line.
    fn reread_program(&mut self);

    /// Calls the function that the host has at this address, if there is one.
    fn call_usr(&mut self, address: u16, x: i16, a: i16) -> Option<i16>;

    /// Calls the host's routine at this address, or else its function.
    fn call_routine(&mut self, address: u16) -> Result<(), Halt>;
}

/// The prompt, as a dialect's commands see it.
pub(crate) trait ReplContext {
    fn runtime(&mut self) -> &mut dyn Runtime;

    /// The program's lines as LIST prints them, or only the one with this label.
    fn listing(&mut self, only: Option<u32>) -> String;

    /// The same for another text, if it loads.
    fn listing_of(&self, text: &str) -> Option<String>;

    /// Changes nothing if the text does not load.
    fn replace_program(&mut self, text: &str) -> Result<(), Fault>;

    /// Gives the lines 10, 20, 30... A stopped run can still go on.
    fn renumber(&mut self) -> Result<(), Fault>;

    fn run(&mut self);

    /// Goes on with a run that has stopped.
    fn resume(&mut self) -> Result<(), FaultKind>;

    fn storage(&mut self) -> &mut dyn Storage;

    /// Asks once the command has returned, since the answer may be long in coming.
    fn ask(&mut self, question: Confirmation);
}

#[derive(Clone)]
pub(crate) struct Confirmation {
    pub(crate) prompt: &'static str,
    pub(crate) on_answer: Arc<OnAnswer>,
}

type OnAnswer = dyn Fn(&mut dyn ReplContext, &str) -> Result<(), Fault> + Send + Sync;
