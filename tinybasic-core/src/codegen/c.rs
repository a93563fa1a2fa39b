//! Translates a lowered program to C99.

mod builtins;
mod expressions;
mod loops;
mod places;
mod reals;
mod statements;
mod support;
mod text;

use std::{collections::BTreeSet, fmt::Write};

use self::{expressions::integer_literal, loops::LoopHead, text::comment};
use crate::{
    base::{
        fault::{Fault, FaultKind, LoadError},
        kind::SyntaxKind,
        numbers::{NumberKind, Representation},
        slot::{Slot, SlotMap},
    },
    codegen::{bytecode::Bytecode, program::Program},
    lowered::{Action, Call, Jump, Listing, LoopPairs},
    spec::{
        builtin::{Control, Device},
        options::LabelMode,
    },
};

/// Further locals of `main` are made static, because cc65 can address only 256 bytes of a stack
/// frame.
const MOST_LOCALS: usize = 32;

impl Program {
    /// The program as one file of portable C99, which behaves as the [`Vm`](crate::Vm) does.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Program};
    ///
    /// let c = Program::compile("LET A=B*2", Dialect::Walker)?.to_c()?;
    /// assert!(c.contains("A = checked(B * 2);"));
    /// # Ok::<(), tinybasic_core::LoadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the program uses LIST, USR, LINK, CALL, the screen, the tape or a host's word. These need
    /// the interpreter.
    pub fn to_c(&self) -> Result<String, LoadError> {
        self.translate(None)
    }

    /// As [`Program::to_c`], with RND as it is after [`Vm::seed_rnd`](crate::Vm::seed_rnd).
    ///
    /// # Errors
    ///
    /// As [`Program::to_c`].
    pub fn to_seeded_c(&self, seed: u64) -> Result<String, LoadError> {
        self.translate(Some(seed))
    }

    fn translate(&self, seed: Option<u64>) -> Result<String, LoadError> {
        match needs_interpreter(&self.code.listing) {
            Some(fault) => Err(LoadError(vec![fault])),
            None => Ok(Translator::new(&self.code, seed).program()),
        }
    }
}

fn needs_interpreter(listing: &Listing) -> Option<Fault> {
    listing.entries.iter().find_map(|entry| {
        let mut found = None;
        entry.line.visit_calls(|call, span| {
            found = found.or(call.builtin.c.is_none().then_some((call, span)));
        });
        let (call, span) = found?;
        let keyword = listing.name_of(call);
        let needed = match (call.host, call.builtin.effects.device) {
            (Some(_), _) => "its host",
            (_, Some(Device::Screen)) => "the screen, which only the interpreter has",
            (_, Some(Device::Tape)) => "the tape, which only the interpreter has",
            (_, None) => "the interpreter",
        };
        let fault = listing
            .options()
            .dialect()
            .fault(FaultKind::NeedsInterpreter)
            .explained(format!("{keyword} needs {needed}, so this program cannot be compiled"));
        Some(entry.blame(fault, span.0, listing))
    })
}

struct Translator<'a> {
    code: &'a Bytecode,
    listing: &'a Listing,
    pairs: LoopPairs,
    seed: Option<u64>,
    /// Whether the program has a RETURN, NEXT or UNTIL, and so needs the `resume` dispatcher.
    resumes: bool,

    /// The index of the line being translated.
    entry: usize,
    text: String,
    indent: usize,
    /// The offsets in `text` at which a RETURN or a NEXT comes back into the line.
    resume_offsets: Vec<usize>,
    /// Whether the current line's C can fault, and so must first record its label for the message.
    may_fault: bool,
    temporaries_in_use: usize,

    temporaries: usize,
    /// For each line, whether a `goto` targets it. The last element is for the end of the program.
    targeted: Vec<bool>,
    resume_points: usize,
    /// The last FOR on each variable. NEXT most likely returns there, and a direct `goto` lets the
    /// C compiler see the loop.
    heads: SlotMap<Option<LoopHead>>,
    /// The resume points of the DO loops that are open in the text, for the same use by UNTIL.
    open_dos: Vec<usize>,
    /// Whether `main` caches the innermost loop's resume point and limit in locals, so that NEXT
    /// rarely needs the loop stack. The cached point is 0 when unknown.
    notes_innermost: bool,
    /// Whether `main` caches the innermost loop's step in a local, because some FOR computes its
    /// step, as Palo Alto's `FOR J=I TO N STEP I` does.
    notes_step: bool,
    computed_jumps: Vec<Jump>,
    variables: BTreeSet<Slot>,
    arrays: BTreeSet<Slot>,
    helpers: BTreeSet<&'static str>,
    /// The C runtime fragments that come with the builtins in use.
    extra_fragments: BTreeSet<&'static str>,
}

impl<'a> Translator<'a> {
    fn new(code: &'a Bytecode, seed: Option<u64>) -> Translator<'a> {
        let listing = &*code.listing;
        let stacked = listing.rules().grammar.loops.is_some_and(|it| !it.are_paired_in_text());
        let actions = || listing.entries.iter().flat_map(|entry| entry.line.actions());
        let has_next = actions().any(|it| matches!(it, Action::Next(_)));
        Translator {
            code,
            listing,
            pairs: LoopPairs::new(listing),
            seed,
            resumes: (stacked && has_next)
                || actions()
                    .any(|it| matches!(it, Action::Return) || it.control() == Control::ClosesDo),
            entry: 0,
            text: String::new(),
            indent: 1,
            resume_offsets: Vec::new(),
            may_fault: false,
            temporaries_in_use: 0,
            temporaries: 0,
            targeted: vec![false; listing.entries.len() + 1],
            resume_points: 0,
            heads: Default::default(),
            notes_innermost: stacked && has_next,
            notes_step: false,
            open_dos: Vec::new(),
            computed_jumps: Vec::new(),
            variables: BTreeSet::new(),
            arrays: BTreeSet::new(),
            helpers: BTreeSet::new(),
            extra_fragments: BTreeSet::new(),
        }
    }

    fn program(mut self) -> String {
        let entries = &self.listing.entries;
        let mut bodies: Vec<_> = (0..entries.len()).map(|index| self.line(index)).collect();
        self.leave(SyntaxKind::IfKw);
        self.dispatchers();
        bodies.push(std::mem::take(&mut self.text));

        let mut main = String::from("int main(void)\n{\n");
        let temporaries = (1..=self.temporaries).map(|it| format!("{} t{it}", self.value_type()));
        let jumps = [
            (!self.computed_jumps.is_empty(), "target"),
            (self.resumes, "place"),
            (self.notes_innermost, "innermost"),
            (self.notes_innermost, "limit"),
            (self.notes_step, "step"),
        ];
        let locals =
            jumps.iter().filter(|it| it.0).map(|it| format!("long {}", it.1)).chain(temporaries);
        for (index, local) in locals.enumerate() {
            // A `longjmp` may clobber automatic variables.
            let class = if index < MOST_LOCALS && !self.helpers.contains("setjmp") {
                ""
            } else {
                "static "
            };
            _ = writeln!(main, "    {class}{local} = 0;");
        }
        if self.notes_innermost {
            // Avoids an unused-variable warning if no NEXT reads these locals.
            main += "    (void)innermost, (void)limit;\n";
        }
        if self.notes_step {
            main += "    (void)step;\n";
        }
        for (index, body) in bodies.iter().enumerate() {
            main.push('\n');
            if self.targeted[index] {
                _ = writeln!(main, "{}:", self.label(index));
            }
            if let Some(entry) = entries.get(index).filter(|it| !it.line.is_blank()) {
                _ = writeln!(main, "    {}", comment(&entry.line.text));
            }
            main += body;
        }
        format!("{}{main}}}\n", self.preamble())
    }

    fn line(&mut self, index: usize) -> String {
        let entry = &self.listing.entries[index];
        (self.entry, self.may_fault) = (index, false);
        entry.line.steps.iter().for_each(|step| self.step(step));
        if let Some(last) =
            entry.line.steps.last().filter(|_| index + 1 == self.listing.entries.len())
            && last.action.ending() != SyntaxKind::IfKw
            && self.listing.rules().execution.needs_end
        {
            self.leave(last.action.ending());
        }
        self.close_blocks();
        let (body, resume_offsets) =
            (std::mem::take(&mut self.text), std::mem::take(&mut self.resume_offsets));
        if !self.may_fault {
            return body;
        }
        // Toy's NEXT evaluates its FOR's limit and step, so a fault is reported at the FOR's line.
        let is_next = matches!(entry.line.actions().next(), Some(Action::Next(_)));
        let blamed = self.pairs.partner(index).filter(|_| is_next).unwrap_or(index);
        let (label, rules) = (self.listing.entries[blamed].label, self.listing.rules());
        let note = match rules.messages.echo {
            Some(_) => format!("    {} = {index};\n", self.helper("entry")),
            None => format!("    {} = {label};\n", self.helper("line")),
        };
        // After `GOSUB 100:PRINT 1/0` returns, the label must be recorded again.
        let resumes =
            resume_offsets.into_iter().filter(|_| rules.grammar.lines.separator.is_some());
        let bounds: Vec<_> = [0].into_iter().chain(resumes).chain([body.len()]).collect();
        bounds.windows(2).flat_map(|part| [&note, &body[part[0]..part[1]]]).collect()
    }

    /// Emits the code for running past the last line.
    fn leave(&mut self, ending: SyntaxKind) {
        if let Some(cause) = self.listing.off_the_end(ending) {
            self.stop(self.listing.options().dialect().fault(cause), 1);
        }
        if self.indent == 1 && ending == SyntaxKind::IfKw {
            self.finish();
        }
    }

    /// Emits the `switch` statements that computed jumps and returns go through.
    fn dispatchers(&mut self) {
        for jump in self.computed_jumps.clone() {
            _ = writeln!(self.text, "\n{}:", dispatcher(jump));
            let exact = self.listing.options().label_mode == LabelMode::Optional;
            let mut cases = Vec::new();
            for (index, entry) in self.listing.entries.iter().enumerate() {
                let label = self.listing.rules().labels.target_for(entry.label);
                if self.listing.find(label) == Some(index) {
                    let goto = self.goto(index);
                    cases.push(if exact {
                        format!("case {}: {goto}", integer_literal(label))
                    } else {
                        format!("if (target <= {label}) {goto}")
                    });
                }
            }
            if exact {
                cases = switch("target", cases);
            }
            cases.iter().for_each(|case| self.emit(case));
            if let Some(builtin) = self.listing.rules().execution.jump_to_zero {
                self.open_block("target == 0");
                self.perform(&Call::bare(builtin));
                self.restart();
                self.close_block();
            }
            self.missing_target(jump);
        }
        if self.resumes {
            self.text += "\nresume:\n";
            let cases =
                (1..=self.resume_points).map(|place| format!("case {place}: goto place_{place};"));
            switch("place", cases.collect()).iter().for_each(|case| self.emit(case));
            self.finish();
        }
    }

    fn missing_target(&mut self, jump: Jump) {
        let (rules, fail) = (self.listing.rules(), self.helper("fail"));
        if rules.messages.blames_target {
            self.emit("line = target != 0 ? target : line;");
        }
        if rules.labels.range_checked_jumps {
            let arguments = self.fail_arguments(FaultKind::TargetOutOfRange, jump.keyword());
            self.emit(&format!(
                "if (target < 1 || target > {}) {fail}({arguments});",
                rules.labels.highest
            ));
        }
        self.emit(&format!(
            "{fail}({});",
            self.fail_arguments(FaultKind::MissingLine, jump.keyword())
        ));
        self.emit("return 1;");
    }

    fn goto(&mut self, entry: usize) -> String {
        self.targeted[entry] = true;
        format!("goto {};", self.label(entry))
    }

    fn label(&self, index: usize) -> String {
        match self.listing.entries.get(index) {
            None => "past_last_line".into(),
            Some(entry) if self.listing.find(entry.label.into()) == Some(index) => {
                format!("line_{}", entry.label)
            }
            Some(entry) => format!("line_{}_{index}", entry.label),
        }
    }

    fn numbers(&self) -> NumberKind {
        self.listing.rules().execution.numbers
    }

    /// Whether numbers are the runtime's `real`, and not `long`.
    fn is_real(&self) -> bool {
        match self.numbers().representation() {
            Representation::Short | Representation::Long => false,
            Representation::Real => true,
        }
    }

    /// Whether a C `long` may have no room to detect an overflow.
    fn has_longs(&self) -> bool {
        !self.numbers().has_headroom()
    }

    fn emit(&mut self, statement: &str) {
        _ = writeln!(self.text, "{:1$}{statement}", "", 4 * self.indent);
    }

    /// Marks a C runtime function as needed, and returns its name.
    fn helper(&mut self, name: &'static str) -> &'static str {
        self.helpers.insert(name);
        name
    }

    /// As [`Self::helper`], for a function that can fault.
    fn fallible(&mut self, name: &'static str) -> &'static str {
        self.may_fault = true;
        self.helper(name)
    }
}

fn dispatcher(jump: Jump) -> &'static str {
    match jump {
        Jump::Goto => "goto_target",
        Jump::Gosub => "gosub_target",
    }
}

fn switch(value: &str, cases: Vec<String>) -> Vec<String> {
    [format!("switch ({value}) {{")].into_iter().chain(cases).chain(["}".into()]).collect()
}
