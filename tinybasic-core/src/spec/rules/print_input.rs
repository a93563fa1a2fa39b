//! The syntax of PRINT and INPUT, and the functions through which INPUT gets its values.

use crate::{
    base::halt::Halt,
    spec::{
        builtin::{Builtins, Descriptor},
        runtime::{BuiltinResult, Runtime},
    },
};

/// What may follow PRINT.
#[derive(Clone, Copy)]
pub(crate) struct PrintSyntax {
    pub(crate) separators: PrintSeparators,
    /// Builtins that are a whole item and have no value: TBX's `PR TB(5)`, Level I's `PRINT AT 64`.
    pub(crate) items: Builtins,
    /// Builtins that can only come first, and need no separator: the `#` of Level I's `PRINT#A`.
    pub(crate) modifiers: Builtins,
    /// Whether a PRINT with no items takes `;` in place of the statement separator. Tasty allows
    /// `PRINT;A=1`, and not `PRINT:A=1`.
    pub(crate) bare_takes_semicolon: bool,
}

impl PrintSyntax {
    pub(crate) const STRICT: PrintSyntax = PrintSyntax {
        separators: PrintSeparators::Commas,
        items: &[],
        modifiers: &[],
        bare_takes_semicolon: false,
    };
    pub(crate) const LOOSE: PrintSyntax =
        PrintSyntax { separators: PrintSeparators::Loose, ..PrintSyntax::STRICT };
}

/// What stands between and after the items of a PRINT.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PrintSeparators {
    /// One item or more, with commas between: Allison's `PRINT A,B`.
    Commas,
    /// As `Commas`, and a final `;` keeps the line open: `PRINT A,B;` (NIBL).
    CommasAndFinalSemicolon,
    /// Any number of items, with commas between and after them: Tasty's `PRINT A,B,`.
    LooseCommas,
    /// Any number of items, with `,` or `;` between and after them: Toy's `PRINT A;B,`. Palo Alto
    /// has this too, but its `;` ends the statement.
    Loose,
    /// As `Loose`, and a final `:` is ignored: `PRINT A:` (Pittman).
    LooseAndFinalColon,
}

impl PrintSeparators {
    pub(crate) fn are_loose(self) -> bool {
        self == PrintSeparators::LooseCommas || self.allow_semicolons()
    }

    pub(crate) fn allow_semicolons(self) -> bool {
        matches!(self, PrintSeparators::Loose | PrintSeparators::LooseAndFinalColon)
    }
}

/// What may follow INPUT, besides variables and elements.
#[derive(Clone, Copy)]
pub(crate) struct InputSyntax {
    pub(crate) form: InputForm,
    /// Builtins that are a whole item, and read their own answer: MINOL's `IN $(1,0)`, Level I's
    /// `INPUT A$`.
    pub(crate) items: Builtins,
    /// Whether such an item must be the only one. NIBL takes `INPUT $A`, but not `INPUT $A,B`.
    pub(crate) items_stand_alone: bool,
}

/// Where INPUT's prompts are written, and where its values come from.
#[derive(Clone, Copy)]
pub(crate) enum InputForm {
    /// Only targets: Toy's `INPUT A,B`.
    Targets(InputHooks),
    /// Each target is asked for by a string before it, or else by its own text: `INPUT "AGE"A,B`
    /// (Palo Alto).
    PromptedTargets(InputHooks),
    /// One optional prompt, `INPUT "AGE";A,B` (Level I). INPUT and READ then work alike: each runs
    /// its own descriptor to find a line of text, and takes expressions from that line. DATA stays
    /// text.
    SharedWithRead {
        /// The function that takes the next number from the line.
        reader: Descriptor,
        /// Builtins that may come first, and then find the line instead: the `#` of `INPUT#A`.
        modifiers: Builtins,
    },
}

impl InputSyntax {
    pub(crate) const fn plain(hooks: InputHooks) -> InputSyntax {
        InputSyntax { form: InputForm::Targets(hooks), items: &[], items_stand_alone: false }
    }

    pub(crate) fn hooks(&self) -> Option<&InputHooks> {
        match &self.form {
            InputForm::Targets(hooks) | InputForm::PromptedTargets(hooks) => Some(hooks),
            InputForm::SharedWithRead { .. } => None,
        }
    }

    pub(crate) fn reader(&self) -> Option<Descriptor> {
        if let InputForm::SharedWithRead { reader, .. } = self.form { Some(reader) } else { None }
    }

    pub(crate) fn modifiers(&self) -> Builtins {
        if let InputForm::SharedWithRead { modifiers, .. } = self.form { modifiers } else { &[] }
    }

    pub(crate) fn prompts_each_target(&self) -> bool {
        matches!(self.form, InputForm::PromptedTargets(_))
    }

    pub(crate) fn takes_prompt(&self) -> bool {
        !matches!(self.form, InputForm::Targets(_))
    }
}

/// How a dialect's INPUT reads. Either function may return [`Halt::Again`] to be called again.
#[derive(Clone, Copy)]
pub(crate) struct InputHooks {
    /// Starts an INPUT of this many values. Toy's `INPUT A,B` reads its whole line here.
    pub(crate) begin: fn(&mut dyn Runtime, usize) -> Result<(), Halt>,
    /// Gives the next value.
    pub(crate) value: fn(&mut dyn Runtime) -> Result<BuiltinResult, Halt>,
    /// `begin` as a C expression, in which `{}` is the count. It may be empty. With
    /// [`InputForm::PromptedTargets`], the expression reads one answer and says whether it is
    /// valid.
    pub(crate) c_begin: &'static str,
    /// `value` as a C expression.
    pub(crate) c_value: &'static str,
    /// Whether a faulty answer only prints its error, and the question is asked again. Palo Alto
    /// does so when `INPUT A` is answered with `1/0`.
    pub(crate) asks_again: bool,
}
