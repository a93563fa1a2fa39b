//! A dialect, extended with a host's words and variables.

use std::sync::Arc;

use crate::{
    base::{kind::SyntaxKind, variable::Variable},
    spec::{
        builtin::{Arguments, Builtin, Descriptor, Effects, Run},
        options::Options,
    },
};

/// A dialect and its settings, with the words and variables that a host adds. Any function that
/// takes a `Language` also takes a plain [`Dialect`](crate::Dialect) or [`Options`]. Clones are
/// cheap.
///
/// A [`Vm`](crate::Vm) builds its own `Language` as words are defined. Declare words here for tools
/// that run nothing:
///
/// ```
/// use tinybasic_core::{Dialect, Language, Variable, analysis::Analysis};
///
/// let mut language = Language::new(Dialect::Toy);
/// language.declare_function("KEY", 0, "The key that is down.")?;
/// language.declare_statement("BEEP", 2, "Sounds a pitch for a time.")?;
/// language.declare_variable(Variable::T);
/// assert_eq!(Analysis::new("10 BEEP KEY()*10,T", &language).diagnostics(), []);
/// # Ok::<(), tinybasic_core::BadWord>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Language {
    pub(crate) options: Options,
    pub(crate) added: Option<Arc<Added>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Added {
    /// The host's words. Bytecode refers to them by index, so entries are never moved or removed.
    pub(crate) words: Vec<HostWord>,
    pub(crate) variables: Vec<Variable>,
    /// The labels of the subroutines that the host calls.
    pub(crate) subroutines: Vec<u16>,
    pub(crate) suggests_dialects: bool,
}

/// The parts of a builtin descriptor that the host supplies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HostWord {
    pub(crate) name: String,
    pub(crate) is_function: bool,
    pub(crate) arguments: usize,
    pub(crate) usage: String,
    pub(crate) help: String,
}

const HOST_EFFECTS: Effects = Effects { sets_variables: true, ..Effects::NONE };
static HOST_FUNCTION: Builtin =
    Builtin { effects: HOST_EFFECTS, run: Run::Host, ..Builtin::FUNCTION };
static HOST_STATEMENT: Builtin =
    Builtin { effects: HOST_EFFECTS, run: Run::Host, ..Builtin::STATEMENT };

impl HostWord {
    pub(crate) fn descriptor(&self) -> Builtin<'_> {
        let (spelling, usage, help) = (&*self.name, &*self.usage, &*self.help);
        Builtin {
            spelling,
            usage,
            help,
            arguments: Arguments::Exactly(self.arguments),
            // An abbreviation could change its meaning when the host adds another word.
            has_short_forms: false,
            ..*self.common()
        }
    }

    /// The descriptor fields shared by all host functions, or by all host statements.
    pub(crate) fn common(&self) -> Descriptor {
        if self.is_function { &HOST_FUNCTION } else { &HOST_STATEMENT }
    }
}

impl Language {
    /// A language with no host words or variables yet.
    pub fn new(options: impl Into<Options>) -> Language {
        Language { options: options.into(), added: None }
    }

    /// The dialect and its settings.
    pub fn options(&self) -> Options {
        self.options
    }

    /// Says that the host sets a variable, so that tools do not report it as never set.
    pub fn declare_variable(&mut self, name: Variable) {
        if !self.sets(name) {
            self.added_mut().variables.push(name);
        }
    }

    /// Says that the host [calls](crate::Vm::call) the line `label`. Tools then count that line as a
    /// reachable subroutine, and renumbering keeps the label. A program need not have the line.
    pub fn declare_subroutine(&mut self, label: u16) {
        if !self.subroutines().contains(&label) {
            self.added_mut().subroutines.push(label);
        }
    }

    /// Makes a syntax error also name the other dialects in which the program is valid. This is for
    /// a tool whose user can choose the dialect.
    ///
    /// An [`Analysis`](crate::analysis::Analysis) does so unasked, unless the host has declared
    /// something.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Language, Program};
    ///
    /// let mut toy = Language::new(Dialect::Toy);
    /// let error = |toy: &Language| Program::compile("10 PRINT 1.5", toy).unwrap_err().to_string();
    /// assert!(!error(&toy).contains("valid in"));
    /// toy.suggest_dialects();
    /// assert!(error(&toy).contains("valid in level1"));
    /// ```
    pub fn suggest_dialects(&mut self) {
        self.added_mut().suggests_dialects = true;
    }

    pub(crate) fn suggests_dialects(&self) -> bool {
        self.added.as_ref().is_some_and(|it| it.suggests_dialects)
    }

    pub(crate) fn subroutines(&self) -> &[u16] {
        self.added.as_ref().map_or(&[], |it| &it.subroutines)
    }

    fn sets(&self, name: Variable) -> bool {
        self.added.as_ref().is_some_and(|it| it.variables.contains(&name))
    }

    pub(crate) fn added_mut(&mut self) -> &mut Added {
        Arc::make_mut(self.added.get_or_insert_default())
    }

    pub(crate) fn host_words(&self) -> &[HostWord] {
        self.added.as_ref().map_or(&[], |it| &it.words)
    }

    /// The descriptors of the host's functions (`FunctionKw`) or statements (`WordKw`).
    pub(crate) fn host_builtins(&self, kind: SyntaxKind) -> impl Iterator<Item = Builtin<'_>> {
        self.host_words()
            .iter()
            .filter(move |it| it.common().kind == kind)
            .map(HostWord::descriptor)
    }

    /// Every builtin that a program may use, including the host's.
    pub(crate) fn builtins(&self) -> impl Iterator<Item = Builtin<'_>> {
        self.options
            .dialect()
            .rules()
            .grammar
            .builtins()
            .copied()
            .chain(self.host_words().iter().map(HostWord::descriptor))
    }
}

impl<T: Into<Options>> From<T> for Language {
    fn from(options: T) -> Language {
        Language::new(options)
    }
}

impl From<&Language> for Language {
    fn from(language: &Language) -> Language {
        language.clone()
    }
}
