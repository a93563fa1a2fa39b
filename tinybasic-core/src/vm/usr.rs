//! USR's routines, the addresses that show the interpreter's state, and pokes into the program.

use std::sync::Arc;

use super::{
    Vm,
    execute::Flow,
    memory::{Memory, byte_of, with_byte},
};
use crate::{
    FaultKind, Interpreter, Io,
    bytecode::{Cold, Op, Register},
    console::Halt,
    dialect::memory_map::{END_OF_LINE, PEEK, POKE},
    fault::Cause,
    lowered::{Entry, Listing, lower_text},
    syntax::Origin,
};

/// A program that pokes have changed, while the line that changed it still runs as it was.
pub(super) struct PokedText {
    listing: Listing,
    /// The index that this line had.
    line: u32,
    label: u16,
}

impl Vm {
    pub(super) fn usr(
        &mut self,
        io: &mut dyn Io,
        to: Register,
        arguments: [Register; 3],
    ) -> Result<Flow, Halt> {
        let [routine, x, a] = arguments.map(|register| self.machine.get(register));
        let mut flow = Flow::Next;
        let hosted = self.host.routines.iter_mut().find(|it| it.0 == routine as u16);
        let value = match (routine, hosted) {
            _ if PEEK.contains(&routine.into()) || POKE.contains(&routine.into()) => {
                self.park_calls();
                let machine = &mut self.machine;
                machine
                    .memory
                    .get_or_insert_with(|| Memory::new(&self.code.listing, &machine.parked));
                match machine.peek_or_poke(routine.into(), x.into(), a.into()) {
                    Some(value) => value as i16,
                    None if PEEK.contains(&routine.into()) => self.peek(x as u16).into(),
                    None => {
                        flow = self.poke(x as u16, a as u8);
                        a
                    }
                }
            }
            (_, Some((_, hosted))) => hosted(x, a),
            (262 | 518, _) => {
                let character = self.console.character(io)?;
                character.map_or(END_OF_LINE, |it| u8::try_from(it).unwrap_or(b'?')).into()
            }
            (265 | 521, _) => {
                match a as u8 & 0x7f {
                    END_OF_LINE => self.console.newline(io)?,
                    code @ b' '..=b'~' => {
                        self.console.unmargined(io, char::from(code).encode_utf8(&mut [0; 4]))?
                    }
                    _ => {}
                }
                0
            }
            (268 | 524, _) => 0,
            _ => {
                let fault = self.dialect().fault(FaultKind::UnknownRoutine);
                return Err(fault
                    .explained(format!("USR has no routine at address {}", routine as u16))
                    .into());
            }
        };
        self.machine.set(to, value);
        Ok(flow)
    }

    fn peek(&self, address: u16) -> u8 {
        let Some(memory) = &self.machine.memory else { return 0 };
        match address {
            38 | 39 => byte_of(memory.stack_pointer, address),
            40 | 41 => byte_of(self.code.label(self.address), address),
            46..=127 => self.typed.peek(address as u8),
            128 | 129 => byte_of(self.machine.random.0 as u16, address),
            191 => self.console.column as u8,
            _ => memory.bytes[usize::from(address)],
        }
    }

    fn poke(&mut self, address: u16, byte: u8) -> Flow {
        let Some(memory) = &mut self.machine.memory else { return Flow::Next };
        match address {
            46..=127 => self.typed.poke(address as u8, byte),
            128 | 129 => {
                self.machine.random.0 =
                    with_byte(self.machine.random.0 as u16, address, byte).into()
            }
            191 => self.console.column = byte.into(),
            _ => {
                let old = std::mem::replace(&mut memory.bytes[usize::from(address)], byte);
                if old != byte && memory.is_text(address) {
                    self.read_poked_text();
                    return Flow::Laboured;
                }
            }
        }
        Flow::Next
    }

    fn read_poked_text(&mut self) {
        let (options, rules) = (self.options(), self.rules());
        let Some(memory) = &mut self.machine.memory else { return };
        let known = &self.poked.as_ref().map_or(&*self.code.listing, |it| &it.listing).entries;
        let (shown, unshown) = known.split_at(memory.lines_shown);
        let read = memory.read_text().into_iter().enumerate().map(|(index, (label, bytes))| {
            let old = shown.get(index);
            let line = match old.filter(|it| it.stored_text(rules).as_bytes() == bytes) {
                Some(unchanged) => unchanged.line.clone(),
                None => lower_text(&String::from_utf8_lossy(bytes), options, Origin::Memory),
            };
            Entry { label, source: old.and_then(|it| it.source), line }
        });
        let mut entries: Vec<_> = read.collect();
        memory.lines_shown = entries.len();
        entries.extend_from_slice(unshown);

        // Programs keep data in comments, and changing that changes no code.
        let is_same_code = |(old, new): (&Entry, &Entry)| {
            let comments = || old.line.is_comment() && new.line.is_comment();
            old.label == new.label && (Arc::ptr_eq(&old.line, &new.line) || comments())
        };
        let keeps_code =
            known.len() == entries.len() && known.iter().zip(&entries).all(is_same_code);
        let listing = Listing::new(entries, options);
        if keeps_code && self.poked.is_none() {
            Arc::make_mut(&mut self.code).listing = Arc::new(listing);
        } else {
            let (line, label) =
                (self.code.origins[self.address].line, self.code.label(self.address));
            self.poked = Some(Box::new(PokedText { listing, line, label }));
        }
    }

    /// Runs one instruction of the line that poked, or moves to the new text if that line is
    /// over. Returns false at an instruction that is not for the hot loop.
    pub(super) fn step_poked_line(&mut self, fuel: &mut u32) -> bool {
        let Some(poked) = &self.poked else { return false };
        let arrival = self.code.line_starts.binary_search(&(self.address as u32)).ok();
        let ran_off = matches!(
            self.code.ops[self.address],
            Op::Cold(Cold::Fault(Cause { kind: FaultKind::RanOffEnd, .. }))
        );
        if arrival.is_none() && !ran_off {
            let (before, mut one) = (self.address, 1);
            self.address = self.run_hot(before + 1, &mut one);
            *fuel -= 1 - one;
            return one == 0 || self.address != before;
        }
        // A jump keeps to its label. Otherwise the run goes on with whatever follows now.
        let has_jumped =
            |&index: &usize| !ran_off && (poked.label == 0 || index as u32 != poked.line + 1);
        let label = arrival.filter(has_jumped).map(|index| self.code.label_of_entry(index).into());
        let next = poked.listing.at_or_above(label.unwrap_or(i32::from(poked.label) + 1));
        if next.is_none() && ran_off {
            return false;
        }
        self.park_calls();
        self.adopt_poked_text();
        let start = self.code.line_starts[next.unwrap_or(self.code.listing.entries.len())];
        self.address = start as usize;
        true
    }

    pub(super) fn adopt_poked_text(&mut self) {
        if let Some(poked) = self.poked.take() {
            self.install(poked.listing);
        }
    }
}
