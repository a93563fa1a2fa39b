//! Emits everything before `main`: the dialect's settings, the runtime fragments in use, and the
//! variables.

use std::{collections::BTreeSet, fmt::Write};

use super::{Translator, expressions::integer_literal, reals::real_literal, text::string_literal};
use crate::{
    base::{
        fault::{Cause, FaultKind},
        kind::SyntaxKind,
        limits,
        random::Generator,
        real,
        slot::Slot,
        syntax_error::SyntaxErrorKind,
    },
    devices::{console::Margin, memory::Memory, screen::Screen},
    lowered::Action,
};

const RUNTIME: &str = include_str!("runtime.c");

const REAL_RUNTIME: &str = include_str!("real.c");
const REAL_TYPE: &str = include_str!("real_type.c");
/// The macro that lists the address of every variable. Using it forces all to be declared.
const ALL_VARIABLES: &str = "ALL_VARIABLES";

const HEADERS: [&str; 6] = ["ctype", "limits", "stdio", "stdlib", "string", "time"];

type TableWriter = fn(&Translator) -> String;
/// Macros whose size grows with the program, which are generated only if a fragment uses them.
const TABLES: &[(&str, TableWriter)] = &[
    ("ECHOED_LINES", |it| it.echoed_lines()),
    ("TEXT_IMAGE", |it| it.text_image()),
    ("DATA_LINES", |it| it.data_lines()),
];
const FAULTS: &[(&str, FaultKind)] = &[
    ("OVERFLOWED", FaultKind::Overflow),
    ("DIVIDED_BY_ZERO", FaultKind::DivisionByZero),
    ("BAD_RANGE", FaultKind::BadArgument),
    ("TOO_MANY_GOSUBS", FaultKind::GosubTooDeep),
    ("NO_GOSUB", FaultKind::ReturnWithoutGosub),
    ("TOO_MANY_LOOPS", FaultKind::ForTooDeep),
    ("NO_LOOP", FaultKind::NextWithoutFor),
    ("NO_ARRAY", FaultKind::ArrayNotDimensioned),
    ("BAD_SUBSCRIPT", FaultKind::BadSubscript),
    ("NO_MEMORY", FaultKind::OutOfMemory),
    ("NO_DATA", FaultKind::OutOfData),
    ("NO_INPUT", FaultKind::EndOfInput),
    ("NO_USR", FaultKind::UnknownRoutine),
    ("NO_ROOM_FOR_DO", FaultKind::DoTooDeep),
    ("NO_DO", FaultKind::UntilWithoutDo),
    ("WRONG_COUNTER", FaultKind::WrongCounter),
    ("NO_COMMA", FaultKind::BadInput(SyntaxErrorKind::ExpectedComma)),
    ("HUGE_NUMBER", FaultKind::BadInput(SyntaxErrorKind::NumberTooLarge)),
    ("LONG_LINE", FaultKind::BadInput(SyntaxErrorKind::LineTooLong)),
    ("NO_VALUE", FaultKind::BadInput(SyntaxErrorKind::ExpectedValue)),
    ("NO_OPENING_PARENTHESIS", FaultKind::BadInput(SyntaxErrorKind::ExpectedOpeningParenthesis)),
    ("NO_CLOSING_PARENTHESIS", FaultKind::BadInput(SyntaxErrorKind::ExpectedClosingParenthesis)),
];

impl Translator<'_> {
    pub(super) fn preamble(&self) -> String {
        let settings = self.settings();
        let reals = if self.is_real() { REAL_RUNTIME } else { "" };
        let sources = [RUNTIME, reals, self.listing.options().dialect().c_runtime()]
            .into_iter()
            .chain(self.extra_fragments.iter().copied());
        // The included files have CR LF in some checkouts.
        let runtime = sources.collect::<Vec<_>>().join("\n").replace('\r', "");
        let runtime = without_unused_branches(&runtime, &settings);
        let mut needed: BTreeSet<&str> = self.helpers.clone();
        let mut fragments = Vec::new();
        // A fragment uses only earlier fragments, so one backward pass finds every dependency.
        for fragment in runtime.rsplit("/*= ") {
            if let Some((_, code)) = fragment.split_once(" */").filter(|it| needed.contains(it.0)) {
                needed.extend(names_in(code));
                fragments.push(code.trim());
            }
        }

        let mut c = format!(
            "/* Compiled by tinybasic from the {} dialect. */\n\n",
            self.listing.options().dialect()
        );
        HEADERS.iter().for_each(|header| _ = writeln!(c, "#include <{header}.h>"));
        c.push('\n');
        if self.is_real() {
            c += &(REAL_TYPE.replace('\r', "") + "\n");
        }
        let faults =
            FAULTS.iter().map(|&(name, kind)| (name, self.fail_arguments(kind, SyntaxKind::Line)));
        for (name, value) in settings.into_iter().chain(faults).filter(|it| needed.contains(it.0)) {
            _ = writeln!(c, "#define {name} {value}");
        }
        for (name, table) in TABLES.iter().filter(|it| needed.contains(it.0)) {
            _ = writeln!(c, "#define {name} {}", table(self));
        }
        let names = &self.listing.names;
        let is_used = |it: &Slot| self.variables.contains(it) || needed.contains(ALL_VARIABLES);
        let declared = joined(names.slots().filter(is_used).map(|it| &names[it]));
        if !declared.is_empty() {
            _ = writeln!(c, "\nstatic {} {declared};", self.value_type());
        }
        fragments.iter().rev().for_each(|fragment| _ = writeln!(c, "\n{fragment}"));
        if !self.arrays.is_empty() {
            let arrays = self.arrays.iter().map(|&it| format!("array_{}", &names[it]));
            _ = writeln!(c, "\nstatic struct array {};", joined(arrays));
        }
        c + "\n"
    }

    /// The arguments of the runtime's `fail`: the dialect's message, and the plain English cause.
    pub(super) fn fail_arguments(&self, kind: FaultKind, within: SyntaxKind) -> String {
        let headline = (self.listing.rules().messages.headline)(Cause { kind, within });
        let cause = self.listing.options().dialect().fault(kind).to_string();
        format!("{}, {}", string_literal(&headline), string_literal(&cause))
    }

    /// A C array initialiser of the program's lines, as error messages list them.
    fn echoed_lines(&self) -> String {
        let Some(echo) = self.listing.rules().messages.echo else { return String::new() };
        let lines =
            self.listing.entries.iter().map(|it| (echo.listed)(it.label.into(), &it.line.text));
        lines.map(|it| format!("\\\n    {},", string_literal(&it))).collect::<String>() + " \"\""
    }

    fn data_lines(&self) -> String {
        let lines = (0..).map_while(|index| self.code.data_line(index));
        lines.map(|it| format!("\\\n    {},", string_literal(it))).collect::<String>() + " NULL"
    }

    /// A C array initialiser of the program text, as a peek sees it in memory.
    fn text_image(&self) -> String {
        let rules = self.listing.rules();
        let Some(mut memory) = rules.memory.as_ref().map(Memory::new) else { return String::new() };
        let mut lines = self.listing.entries.iter().map(|it| (it.label, it.stored_text(rules)));
        memory.map.layout.write_text(&mut memory, &mut lines);
        let text = &memory.bytes[memory.text.start.into()..memory.text.end.into()];
        text.chunks(24).map(|row| format!("\\\n    {},", joined(row.iter()))).collect()
    }

    fn settings(&self) -> Vec<(&'static str, String)> {
        let rules = self.listing.rules();
        let margin = rules.terminal.margin;
        let gosub_limit = if rules.execution.compiled_gosubs_are_unlimited {
            limits::GOSUB_DEPTH
        } else {
            self.code.gosub_limit()
        };
        let loop_limit = rules.grammar.loops.map_or(0, |it| it.deepest);
        let memory = rules.original.enforced_bytes().unwrap_or(0);
        let actions = self.listing.entries.iter().flat_map(|entry| entry.line.actions());
        let most_inputs =
            actions.filter(|it| matches!(it, Action::Input(_))).map(|it| it.stores().len()).max();
        // C has no empty arrays, so DATA ends in a value that is never read.
        let data = self.code.data.iter().map(|it| integer_literal(it.1)).chain(["0".into()]);
        let overflow = |why| {
            let headline = (rules.messages.headline)(FaultKind::Overflow.into());
            format!("{}, {}", string_literal(&headline), string_literal(why))
        };
        let (grammar, numbers) = (&rules.grammar, rules.execution.numbers);
        let free = memory.saturating_sub(self.code.stored_bytes);
        let (cells, highest) =
            grammar.implicit_array.map_or((0, 0), |it| ((it.rows)(free), it.highest));
        let not_equal = grammar.canonical(SyntaxKind::NotEqual).unwrap_or_default();
        let next_faults = grammar.named_loops().is_some_and(|it| it.overflow_faults);
        vec![
            ("VALUE", self.value_type().into()),
            ("HAS_LONGS", u8::from(self.has_longs()).to_string()),
            ("LARGEST", format!("{}L", numbers.range().end())),
            ("LARGEST_LITERAL", format!("{}L", grammar.literals.largest)),
            ("CELL", if self.has_longs() { "long" } else { "short" }.into()),
            ("CELL_COUNT", format!("{cells}L")),
            ("HIGHEST_SUBSCRIPT", format!("{highest}L")),
            ("NEXT_FAULTS", u8::from(next_faults).to_string()),
            ("NOT_EQUAL", string_literal(&not_equal)),
            ("LOOSE_ABBREVIATIONS", u8::from(grammar.spacing.loose_abbreviations).to_string()),
            ("WIDTH_MASK", format!("{}UL", rules.terminal.width_mask)),
            ("TOO_LARGE", overflow(&self.numbers().too_large())),
            ("NOT_WHOLE", overflow(real::NOT_INTEGER)),
            ("REAL_ONE", real_literal(1.into())),
            ("REAL_TEN", real_literal(10.into())),
            (
                "SCREEN_COLUMNS",
                (usize::from(rules.terminal.has_screen) * Screen::COLUMNS).to_string(),
            ),
            ("RESTS_AT_ZONE", u8::from(rules.terminal.comma_stays_at_zone_start).to_string()),
            ("PLACE", string_literal(rules.messages.c_place)),
            ("NO_LINE", (i32::from(rules.labels.lowest()) - 1).to_string()),
            ("ECHOES", u8::from(rules.messages.echo.is_some()).to_string()),
            (
                "FIRST_SEED",
                format!("{}UL", Generator::starting_at(rules.execution.first_seed, self.seed).0),
            ),
            ("NUMBER_WIDTH", rules.terminal.number_width.to_string()),
            ("PADS_NUMBERS", u8::from(rules.terminal.pads_numbers).to_string()),
            ("NESTING", limits::NESTING.to_string()),
            ("ZONE", rules.terminal.zone.to_string()),
            ("MARGIN", margin.map_or(0, Margin::columns).to_string()),
            ("WRAPS_FIELDS", u8::from(matches!(margin, Some(Margin::Wrap(_)))).to_string()),
            ("CUTS_FIELDS", u8::from(matches!(margin, Some(Margin::Cut(_)))).to_string()),
            ("DIALECT_GOSUB_LIMIT", format!("{}L", gosub_limit.max(1))),
            ("LOOP_LIMIT", loop_limit.to_string()),
            (
                "FIRST_SUBSCRIPT",
                rules.grammar.arrays.map_or(0, |it| it.first_subscript).to_string(),
            ),
            ("MEMORY_BYTES", format!("{memory}L")),
            ("TEXT_BYTES", format!("{}L", self.code.stored_bytes)),
            ("DATA_VALUES", joined(data)),
            ("DATA_COUNT", self.code.data.len().to_string()),
            ("MOST_INPUTS", most_inputs.unwrap_or(1).to_string()),
            ("LINE_WIDTH", rules.original.line_width.unwrap_or(0).to_string()),
            ("IS_UNSEEDED", u8::from(self.seed.is_none()).to_string()),
            (
                ALL_VARIABLES,
                joined(
                    self.listing.names.slots().map(|it| format!("&{}", &self.listing.names[it])),
                ),
            ),
        ]
    }
}

/// Resolves each `#if` on a setting, so that a branch which is left out pulls in no fragments.
fn without_unused_branches(runtime: &str, settings: &[(&str, String)]) -> String {
    let mut branch = None;
    let kept = runtime.split_inclusive('\n').filter(|line| {
        let name = line.strip_prefix("#if ").map(str::trim);
        match settings.iter().find(|it| Some(it.0) == name) {
            Some((_, value)) => branch = Some(value.trim_end_matches('L') != "0"),
            None if line.starts_with("#else") && branch.is_some() => branch = branch.map(|it| !it),
            None if line.starts_with("#endif") && branch.is_some() => branch = None,
            None => return branch != Some(false),
        }
        false
    });
    kept.collect()
}

/// The identifiers in C code, skipping strings and comments. A comment must fill its line.
pub(super) fn names_in(code: &str) -> impl Iterator<Item = &str> {
    let statements = code.lines().filter(|line| !line.starts_with("/*"));
    let outside_strings = statements.flat_map(|line| line.split('"').step_by(2));
    outside_strings.flat_map(|code| code.split(|it: char| !it.is_ascii_alphanumeric() && it != '_'))
}

fn joined(items: impl Iterator<Item = impl ToString>) -> String {
    items.map(|it| it.to_string()).collect::<Vec<_>>().join(", ")
}
