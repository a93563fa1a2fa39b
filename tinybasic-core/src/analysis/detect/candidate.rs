//! A text as each dialect sees it. Parsing and analysis are lazy and cached.

use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
};

use crate::{
    analysis::{Analysis, Evidence},
    base::{
        kind::{KindSet, SyntaxKind},
        lines::{is_too_large, split_ending, split_lines, split_marks},
    },
    lowered::least_line_sizes,
    spec::{dialect::Dialect, language::Language, rules::Capitals},
    syntax::{
        Digits, TextRange,
        constructs::is_slip,
        lexer::{self, label_digits},
        scan_line,
    },
};

/// Above this size of text, only the latest analysis is kept. An analysis takes about a hundred
/// times the memory of its text.
const MOST_BYTES_FOR_SEVERAL_ANALYSES: usize = 512 << 10;

/// One [`Candidate`] for each dialect, in the order of [`Dialect::ALL`].
pub(super) struct Candidates<'a>(Vec<Candidate<'a>>);

/// What all the candidates share.
struct Shared<'a> {
    text: &'a str,
    /// The lines that are not blank, trimmed.
    lines: Vec<&'a str>,
    /// The language with the host's words, from which each dialect's is derived.
    host_language: &'a Language,
    least_bytes: OnceCell<usize>,
    analyses: RefCell<Vec<Rc<Analysis>>>,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(text: &'a str, host_language: &'a Language) -> Candidates<'a> {
        let body = split_marks(text).body;
        let lines = split_lines(if is_too_large(body) { "" } else { body });
        let lines = lines.map(|line| split_ending(line).0.trim_matches(lexer::is_blank));
        let lines = lines.filter(|line| !line.is_empty()).collect();
        let (least_bytes, analyses) = Default::default();
        let shared = Rc::new(Shared { text, lines, host_language, least_bytes, analyses });
        let candidate = |&dialect: &Dialect| Candidate {
            dialect,
            shared: shared.clone(),
            language: OnceCell::new(),
            scan: Cell::default(),
            evidence: OnceCell::new(),
        };
        Candidates(Dialect::ALL.iter().map(candidate).collect())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Candidate<'a>> + Clone {
        self.0.iter()
    }

    pub(super) fn take_analysis(&self, dialect: Dialect) -> Option<Analysis> {
        let analyses = self.0.first()?.shared.analyses.take();
        analyses.into_iter().find(|it| it.dialect() == dialect).and_then(Rc::into_inner)
    }
}

pub(super) struct Candidate<'a> {
    pub(super) dialect: Dialect,
    shared: Rc<Shared<'a>>,
    language: OnceCell<Language>,
    scan: Cell<Scan>,
    evidence: OnceCell<Evidence>,
}

/// The results of parsing the first `lines_read` lines, without building trees.
#[derive(Clone, Copy, Default)]
struct Scan {
    lines_read: usize,
    faulty_lines: usize,
    kinds: KindSet,
    /// The kinds of syntax seen in lines that contain a PRINT.
    printed: KindSet,
}

impl Candidate<'_> {
    /// Whether at most `most` lines are faulty. Parsing stops as soon as the answer is known.
    pub(super) fn has_faulty_lines_up_to(&self, most: usize) -> bool {
        self.scan(most).faulty_lines <= most
    }

    /// How many lines do not parse, or have a label that the dialect does not take.
    pub(super) fn faulty_lines(&self) -> usize {
        self.scan(usize::MAX).faulty_lines
    }

    /// Whether each line parses, or would but for a slip such as `PRNT`.
    pub(super) fn has_only_slips(&self) -> bool {
        self.shared.lines.iter().all(|line| {
            let verdict = scan_line(line, self.language());
            verdict.label_fits(line, self.dialect)
                && verdict.error.is_none_or(|it| is_slip(it, line, self.language()))
        })
    }

    /// False if the text is surely too large for the dialect's memory. This parses nothing.
    pub(super) fn may_load(&self) -> bool {
        let Shared { text, lines, least_bytes, .. } = &*self.shared;
        let least = || least_line_sizes(lines.iter().copied()).values().sum();
        let room = self.dialect.rules().original.enforced_bytes();
        room.is_none_or(|room| text.len() <= room || *least_bytes.get_or_init(least) <= room)
    }

    /// Whether the text loads, and some run might never reach a faulty line.
    pub(super) fn may_run_without_error(&self) -> bool {
        (self.dialect.checks_lines_as_they_run() || self.faulty_lines() == 0)
            && self.analysis().may_run_without_error()
    }

    pub(super) fn has_fractions(&self) -> bool {
        self.dialect.rules().execution.numbers.has_fractions()
    }

    pub(super) fn analysis(&self) -> Rc<Analysis> {
        let (text, mut analyses) = (self.shared.text, self.shared.analyses.borrow_mut());
        if let Some(known) = analyses.iter().find(|it| it.dialect() == self.dialect) {
            return known.clone();
        }
        if text.len() > MOST_BYTES_FOR_SEVERAL_ANALYSES {
            analyses.clear();
        }
        let analysis = Rc::new(Analysis::new(text, self.language()));
        analyses.push(analysis.clone());
        analysis
    }

    pub(super) fn evidence(&self) -> Evidence {
        *self.evidence.get_or_init(|| self.analysis().evidence())
    }

    /// Whether most labels are padded with zeros as the dialect's LIST pads them: `0010` in Toy.
    pub(super) fn has_listed_labels(&self) -> bool {
        let digits = self.dialect.rules().labels.digits;
        let labels =
            || self.shared.lines.iter().map(|line| label_digits(line)).filter(|it| !it.is_empty());
        let listed = || labels().filter(|it| it.len() == digits);
        digits > 1
            && self.shared.lines.iter().any(|line| line.starts_with('0'))
            && listed().any(|it| it.starts_with('0'))
            && listed().count() * 2 > labels().count()
    }

    /// Whether the dialect would put a string's small letters into capitals, as Tasty does with
    /// `PRINT "Hi"`. Its users seldom write small letters.
    pub(super) fn changes_strings(&self) -> bool {
        let strings =
            || self.shared.lines.iter().flat_map(|line| line.split('"').skip(1).step_by(2));
        self.dialect.rules().lists.capitals == Capitals::Everywhere
            && strings().any(|it| it.contains(|it: char| it.is_ascii_lowercase()))
    }

    /// Whether the text uses a feature that behaves visibly differently in the two dialects.
    pub(super) fn differs_from(&self, other: &Candidate) -> bool {
        self.differs_in(self.scan(usize::MAX), &self.shared.lines, other)
    }

    /// The first line that one of `rivals` would run visibly differently.
    pub(super) fn first_difference(&self, rivals: &[&Candidate]) -> Option<TextRange> {
        rivals.first()?;
        let (analysis, mut previous) = (self.analysis(), "");
        for line in analysis.lines().filter(|it| !it.is_blank() && !it.text().starts_with("#!")) {
            let text = line.text().trim_matches(lexer::is_blank);
            let scan = self.scan_more(Scan::default(), text);
            if rivals.iter().any(|it| self.differs_in(scan, &[previous, text], it)) {
                return Some(line.range());
            }
            previous = if line.label().is_some() { text } else { previous };
        }
        None
    }

    /// As [`Self::differs_from`], for some `lines` and their `scan`.
    fn differs_in(&self, scan: Scan, lines: &[&str], other: &Candidate) -> bool {
        let Scan { faulty_lines, kinds, printed, .. } = scan;
        let (ours, theirs) = (self.dialect.rules(), other.dialect.rules());
        let labels =
            lines.iter().map(|line| Digits::of(label_digits(line)).saturated).filter(|&it| it > 0);
        let has_backslash = || lines.iter().any(|line| line.contains('"') && line.contains('\\'));
        let mut differing = ours.grammar.builtins().filter(|it| it.effects.differs_by_dialect);
        (printed.contains(SyntaxKind::Comma) && ours.terminal.zone != theirs.terminal.zone)
            || (printed.contains(SyntaxKind::Semicolon)
                && ours.terminal.semicolon_blanks != theirs.terminal.semicolon_blanks)
            || (kinds.contains(SyntaxKind::PrintKw)
                && ours.terminal.number_width != theirs.terminal.number_width)
            || (kinds.contains(SyntaxKind::BinaryExpr)
                && ours.execution.numbers.has_fractions()
                    != theirs.execution.numbers.has_fractions())
            || (kinds.contains(SyntaxKind::BinaryExpr)
                && ours.grammar.operators.precedence != theirs.grammar.operators.precedence)
            || differing.any(|word| kinds.contains(word.kind))
            || (ours.labels.sorted != theirs.labels.sorted && !labels.is_sorted_by(|a, b| a < b))
            || (ours.grammar.strings.escapes != theirs.grammar.strings.escapes && has_backslash())
            || (faulty_lines > 0
                && ours.grammar.checked_when_run
                && !theirs.grammar.checked_when_run)
    }

    fn language(&self) -> &Language {
        self.language.get_or_init(|| self.shared.host_language.carried_to(self.dialect.into()).0)
    }

    /// Continues parsing, to the end of the text or until more than `most_faulty` lines are faulty.
    fn scan(&self, most_faulty: usize) -> Scan {
        let mut scan = self.scan.get();
        while let Some(line) =
            self.shared.lines.get(scan.lines_read).filter(|_| scan.faulty_lines <= most_faulty)
        {
            scan = self.scan_more(scan, line);
        }
        self.scan.set(scan);
        scan
    }

    fn scan_more(&self, mut scan: Scan, line: &str) -> Scan {
        let verdict = scan_line(line, self.language());
        let is_faulty = verdict.error.is_some() || !verdict.label_fits(line, self.dialect);
        scan.lines_read += 1;
        scan.faulty_lines += usize::from(is_faulty);
        scan.kinds.extend(verdict.kinds);
        if verdict.kinds.contains(SyntaxKind::PrintKw) {
            scan.printed.extend(verdict.kinds);
        }
        scan
    }
}
