//! Gordon Brandly's Tiny BASIC 1.2 for the 68000, a descendant of Palo Alto with 32-bit numbers.

mod builtins;
mod messages;

use super::paloalto::{self, loops};
use crate::{
    base::{kind::SyntaxKind, numbers::NumberKind},
    devices::console::TerminalRules,
    spec::rules::{
        Capitals, Execution, Generation, Grammar, ImplicitArray, InputForm, InputHooks,
        InputSyntax, Labels, LineResult, Lineage, Lines, ListFormat, Literals, LoopKind, Loops,
        NamedLoops, Operators, PrintSeparators, PrintSyntax, ReplRules, Rules, Spacing,
    },
};

/// The bytes that an element of `@` takes.
const CELL_BYTES: usize = 4;

pub(crate) static RULES: Rules = Rules {
    name: "m68k",
    description: "Gordon Brandly's Tiny BASIC for the 68000 (1985). It is Palo Alto with whole numbers \
        of 32 bits, PEEK and POKE. IF takes no THEN, and : separates statements.",
    lineage: Lineage { generation: Generation::Third, is_extension: true },
    grammar: Grammar {
        statements: builtins::STATEMENTS,
        commands: builtins::COMMANDS,
        functions: builtins::FUNCTIONS,
        spacing: Spacing { abbreviations: true, ..Spacing::PLAIN },
        lines: Lines { separator: Some((SyntaxKind::Colon, ":")), ..paloalto::GRAMMAR.lines },
        operators: Operators { relations: builtins::RELATIONS, ..paloalto::GRAMMAR.operators },
        literals: Literals { largest: messages::FULL_LITERAL * 10 - 1, ..Literals::POSITIVE },
        print: PrintSyntax {
            separators: PrintSeparators::LooseCommas,
            items: builtins::PRINT_ITEMS,
            ..paloalto::GRAMMAR.print
        },
        input: InputSyntax {
            form: InputForm::PromptedTargets(InputHooks {
                value: |runtime| paloalto::answer(runtime, ": "),
                c_begin: "read_answer(\": \")",
                ..paloalto::INPUT_HOOKS
            }),
            ..paloalto::GRAMMAR.input
        },
        implicit_array: Some(ImplicitArray {
            rows: |free| free / CELL_BYTES + 1,
            highest: (1 << 30) - 1,
            help: "The one array. It needs no DIM, and its subscripts run from 0 to (SIZE-1)/4.",
            ..paloalto::ARRAY
        }),
        loops: Some(Loops {
            kind: LoopKind::Named(NamedLoops { overflow_faults: true, ..loops::NAMED }),
            ..loops::LOOPS
        }),
        ..paloalto::GRAMMAR
    },
    labels: Labels { highest: 65534, ..paloalto::LABELS },
    execution: Execution {
        numbers: NumberKind::Long,
        plain_memory: Some(&[]),
        ..paloalto::EXECUTION
    },
    terminal: TerminalRules { number_width: 11, width_mask: u16::MAX, ..paloalto::TERMINAL },
    lists: ListFormat { capitals: Capitals::OutsideStrings, label_width: 5, ..paloalto::LISTS },
    original: paloalto::machine_with(25218, 78),
    memory: None,
    messages: messages::MESSAGES,
    repl: Some(ReplRules {
        text: "> ",
        report_result: |runtime, result| match result {
            LineResult::Deleted { .. } => Ok(()),
            _ => paloalto::report_result(runtime, result),
        },
        ..paloalto::REPL
    }),
};

pub(crate) const C_RUNTIME: &str = concat!(
    include_str!("paloalto/runtime.c"),
    include_str!("m68k/runtime.c"),
    include_str!("paloalto/answer.c"),
);
