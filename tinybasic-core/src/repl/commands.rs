//! Implements [`ReplContext`], through which a dialect's commands list, replace and run the
//! program.

use super::{Repl, Session};
use crate::{
    analysis::{Analysis, ObstacleKind, Renumbering, apply_edits},
    base::fault::{Fault, FaultKind},
    devices::io::Io,
    lowered::{Listing, load_unfiled},
    spec::runtime::{Confirmation, ReplContext, ReplProgram, Runtime},
    vm::{Engine, EngineRuntime},
};

pub(super) struct CommandContext<'a> {
    session: &'a mut Session,
    runtime: EngineRuntime<'a>,
}

impl<'a> CommandContext<'a> {
    pub(super) fn new(repl: &'a mut Repl, io: &'a mut dyn Io) -> CommandContext<'a> {
        let Repl { session, engine } = repl;
        CommandContext { session, runtime: EngineRuntime::new(engine, io) }
    }

    /// The engine, after compiling any pending edits.
    fn engine(&mut self) -> &mut Engine {
        self.session.compile_edits(self.runtime.engine);
        self.runtime.engine
    }

    fn load(&self, text: &str) -> Result<Listing, Fault> {
        load_unfiled(text, &self.runtime.engine.language)
    }

    fn start_at(&mut self, entry: usize) {
        self.session.runs_program = true;
        self.engine().start_at(entry);
    }
}

impl ReplProgram for CommandContext<'_> {
    fn runtime(&mut self) -> &mut dyn Runtime {
        &mut self.runtime
    }

    fn listing(&mut self, only: Option<u32>) -> String {
        let listing = &self.engine().state.control.code.listing;
        listing.printed(
            listing.entries.iter().filter(|it| only.is_none_or(|only| only == u32::from(it.label))),
        )
    }
}

impl ReplContext for CommandContext<'_> {
    fn listing_of(&self, text: &str) -> Result<String, Fault> {
        self.load(text).map(|listing| listing.printed(&listing.entries))
    }

    fn replace_program(&mut self, text: &str) -> Result<(), Fault> {
        let listing = self.load(text)?;
        (self.session.edit_buffer, self.session.resume) = (None, None);
        self.engine().install(listing);
        Ok(())
    }

    fn renumber(&mut self) -> Result<(), Fault> {
        let (text, old) = (self.listing(None), self.engine().state.control.code.listing.clone());
        let dialect = old.options().dialect();
        let renumbered = Analysis::new(&text, &old.language).renumber(&Renumbering::default());
        let edits = renumbered.map(|it| it.edits).map_err(|refusal| {
            let first = &refusal.obstacles()[0];
            match first.kind {
                ObstacleKind::MissingTarget => dialect
                    .fault(FaultKind::MissingLine)
                    .labelled(first.label)
                    .explained(&first.message),
                _ => dialect.fault(FaultKind::TooManyLines),
            }
        })?;
        let new = self.load(&apply_edits(&text, &edits))?;

        let at_or_before = |label: u16| {
            let count = old.entries.partition_point(|it| it.label <= label);
            count.checked_sub(1).map_or(0, |index| new.entries[index].label)
        };
        if let Some(resume) = &mut self.session.resume {
            resume.after_line |= old.find(resume.label as i32).is_none();
            resume.label = at_or_before(resume.label);
        }
        let engine = self.engine();
        engine
            .state
            .machine
            .calls_by_label
            .iter_mut()
            .for_each(|label| *label = at_or_before(*label));
        let data_read = engine.state.data_read;
        engine.install(new);
        engine.state.data_read = data_read;
        Ok(())
    }

    fn run(&mut self) {
        self.start_at(0);
    }

    fn resume(&mut self) -> Result<(), FaultKind> {
        let resume = self.session.resume.ok_or(FaultKind::CannotContinue)?;
        let listing = &self.engine().state.control.code.listing;
        let next = listing.at_or_above(i32::from(resume.label) + i32::from(resume.after_line));
        let entry = next.unwrap_or(listing.entries.len());
        self.start_at(entry);
        Ok(())
    }

    fn ask(&mut self, confirmation: Confirmation) {
        self.session.confirmation = Some(confirmation);
    }
}
