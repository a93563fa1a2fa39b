//! Compiles lines to baseline and temporary code, and resolves their jumps.

use std::sync::Arc;

use super::{
    Bytecode, Cold, FIRST_TEMPORARY, NO_TARGET, Op, Register, SourceInfo, StatementCost, Watermark,
};
use crate::{
    base::{
        fault::{Cause, FaultKind},
        kind::SyntaxKind,
        number::Number,
        syntax_error::SyntaxError,
    },
    lowered::{Action, Entry, Expr, Line, Listing, LoopPairs},
    spec::{options::LabelMode, rules::Rules},
    syntax::TextRange,
};

/// Larger programs are not optimised, because the optimiser needs several times the memory of the
/// code. No real program comes close.
const MOST_OPS_OPTIMISED: usize = 1 << 20;

/// Appends instructions to a [`Bytecode`]. Until they are patched, jump targets are line indices,
/// except for the jumps listed in `jumps_within_lines`.
pub(super) struct Compiler<'a> {
    pub(super) code: &'a mut Bytecode,
    pub(super) rules: &'static Rules,
    /// Whether this is temporary code, which cannot add constants because the constant registers
    /// are already loaded.
    pub(super) is_temporary_code: bool,

    pub(super) line: u32,
    pub(super) span: TextRange,
    /// Set if the next instruction emitted is the first of a statement.
    pub(super) starts: Option<StatementCost>,
    pub(super) next_temporary: Register,
    /// The address and the target address of each jump that stays within its line.
    pub(super) jumps_within_lines: Vec<(usize, u32)>,
}

impl<'a> Compiler<'a> {
    fn new(code: &'a mut Bytecode, is_temporary_code: bool, line: u32) -> Compiler<'a> {
        let (rules, span) = (code.listing.rules(), TextRange::default());
        Compiler {
            code,
            rules,
            is_temporary_code,
            line,
            span,
            starts: None,
            next_temporary: FIRST_TEMPORARY,
            jumps_within_lines: Vec::new(),
        }
    }

    pub(super) fn emit(&mut self, op: impl Into<Op>) {
        let baseline = self.code.ops.len() as u32;
        let (line, span, starts) = (self.line, self.span, self.starts.take());
        self.code.source_info.push(SourceInfo { baseline, line, span, starts });
        self.code.ops.push(op.into());
    }
}

impl Bytecode {
    pub(crate) fn new(listing: Listing, optimised: bool) -> Bytecode {
        let listing = Arc::new(listing);
        let mut code = Bytecode {
            listing: listing.clone(),
            ops: Vec::new(),
            source_info: Vec::new(),
            line_starts: Vec::with_capacity(listing.entries.len() + 1),
            rejoins: Vec::new(),
            entry_points: Vec::new(),
            jump_table: Vec::new(),
            constants: [0, 1, -1i32].map(Number::from).into(),
            texts: Vec::new(),
            calls: Vec::new(),
            choices: Vec::new(),
            data: Vec::new(),
            data_lines: Vec::new(),
            draws: listing.entries.iter().any(|it| it.line.draws),
            stored_bytes: listing.stored_bytes(),
            has_elements: false,
            direct_line: None,
            temporary_code: Default::default(),
        };
        let jumps_within_lines = code.add_lines(&listing);
        for target in code.ops.iter_mut().filter_map(Op::target_mut) {
            *target = code.line_starts[*target as usize];
        }
        code.patch_jumps(&jumps_within_lines);
        code.rejoins = jumps_within_lines.iter().map(|it| it.1).collect();
        let computes =
            code.ops.iter().any(|op| matches!(op, Op::JumpToLabel { .. } | Op::CallLabel { .. }));
        if optimised && code.ops.len() <= MOST_OPS_OPTIMISED {
            code.optimise(computes);
        }
        if computes {
            code.jump_table = code.addresses_by_label();
        }
        code.temporary_code = [code.watermark(); 2];
        code
    }

    /// Compiles a direct-mode line, replacing the previous temporary code. Returns the line's
    /// address.
    pub(crate) fn add_direct_line(&mut self, line: Arc<Line>) -> usize {
        let start = self.drop_back_to(self.temporary_code[0]);
        let mut compiler = Compiler::new(self, true, SourceInfo::DIRECT);
        compiler.steps(&line, None);
        compiler.emit(Cold::Finish);
        // A direct-mode line's only static jumps come from a false IF, which skips part or all of
        // the line.
        let jumps_within_lines = compiler.jumps_within_lines;
        let end = self.ops.len() as u32 - 1;
        self.ops[start..].iter_mut().filter_map(Op::target_mut).for_each(|target| *target = end);
        self.patch_jumps(&jumps_within_lines);
        self.direct_line = Some(Entry { label: 0, source: None, line });
        self.temporary_code[1] = self.watermark();
        start
    }

    /// As [`Self::add_direct_line`], but keeps the existing temporary code, which a paused run may
    /// be in.
    pub(crate) fn add_line_while_paused(&mut self, line: Arc<Line>) -> usize {
        self.temporary_code[0] = self.watermark();
        self.add_direct_line(line)
    }

    /// Compiles an INPUT answer such as `B+1` for the instruction at `asker`. The code stores the
    /// value in `to` and jumps to `back`. Returns the code's address.
    pub(crate) fn add_input_expression(
        &mut self,
        value: Result<&Expr, &(Vec<Expr>, SyntaxError)>,
        to: Register,
        asker: usize,
        back: usize,
    ) -> usize {
        let start = self.drop_back_to(self.temporary_code[1]);
        let (info, target) = (self.source_info[asker], back as u32);
        let mut compiler = Compiler::new(self, true, info.line);
        // The temporaries below `to` hold the subscripts of INPUT's target, so they must not be
        // reused.
        compiler.next_temporary = FIRST_TEMPORARY.max(to + 1);
        match value {
            Ok(value) => {
                compiler.value_into(value, to);
                compiler.emit(Op::Jump { target });
            }
            Err((read, error)) => {
                compiler.discard(read);
                compiler.emit(Cold::Fault(Cause {
                    kind: FaultKind::BadInput(error.kind),
                    within: error.within,
                }));
            }
        }
        self.source_info[start..].iter_mut().for_each(|it| it.span = info.span);
        start
    }

    fn patch_jumps(&mut self, jumps_within_lines: &[(usize, u32)]) {
        for &(address, target) in jumps_within_lines {
            self.ops[address].target_mut().into_iter().for_each(|it| *it = target);
        }
    }

    /// Compiles every line. Returns the jumps within lines, for patching.
    fn add_lines(&mut self, listing: &Listing) -> Vec<(usize, u32)> {
        let pairs = LoopPairs::new(listing);
        let mut compiler = Compiler::new(self, false, 0);
        for (index, entry) in (0..).zip(&listing.entries) {
            let start = compiler.code.ops.len();
            compiler.code.line_starts.push(start as u32);
            (compiler.line, compiler.span) = (index, TextRange::default());
            compiler.steps(&entry.line, Some(&pairs));
            if compiler.code.ops.len() == start {
                compiler.starts = Some(StatementCost::Light);
                compiler.emit(Op::Nop);
            }
        }
        // A run can leave the last line in two ways, which Pittman reports differently: after the
        // last statement, or by a false IF.
        let last = listing.entries.last().and_then(|entry| entry.line.steps.last());
        compiler.span = last.map(|step| step.span.0).unwrap_or_default();
        let leave = |ending| listing.off_the_end(ending).map_or(Cold::Finish, Cold::Fault);
        compiler.emit(leave(last.map_or(SyntaxKind::IfKw, |step| Action::ending(&step.action))));
        compiler.code.line_starts.push(compiler.code.ops.len() as u32);
        compiler.emit(leave(SyntaxKind::IfKw));
        compiler.emit(Cold::ReturnToHost);
        compiler.jumps_within_lines
    }

    fn addresses_by_label(&self) -> Vec<u32> {
        let mut table = vec![NO_TARGET; usize::from(self.listing.highest_label()) + 1];
        let fills_gaps = self.listing.options().label_mode != LabelMode::Optional;
        // Backwards, so that the first of two lines with one label wins.
        for (index, entry) in self.listing.entries.iter().enumerate().rev() {
            let address = self.entry_point(self.line_starts[index] as usize) as u32;
            let label = usize::from(entry.label);
            let below = index
                .checked_sub(1)
                .map_or(0, |it| usize::from(self.listing.entries[it].label) + 1);
            table[if fills_gaps { below.min(label) } else { label }..=label].fill(address);
        }
        table
    }

    fn watermark(&self) -> Watermark {
        Watermark {
            ops: self.ops.len(),
            texts: self.texts.len(),
            calls: self.calls.len(),
            choices: self.choices.len(),
        }
    }

    fn drop_back_to(&mut self, watermark: Watermark) -> usize {
        self.ops.truncate(watermark.ops);
        self.source_info.truncate(watermark.ops);
        self.texts.truncate(watermark.texts);
        self.calls.truncate(watermark.calls);
        self.choices.truncate(watermark.choices);
        watermark.ops
    }
}
