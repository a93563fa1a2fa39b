//! A dialect with what a host has added to it.

use std::sync::Arc;

use crate::{
    base::{kind::SyntaxKind, variable::Variable},
    spec::{
        builtin::{Arguments, Builtin, Descriptor, Effects, Run},
        options::Options,
    },
};

/// A dialect and its settings, with the words and variables that a host adds. Whatever takes one
/// also takes a plain [`Dialect`](crate::Dialect) or [`Options`]. Clones are cheap.
///
/// A [`Vm`](crate::Vm) builds its own as words are defined. Declare them here for tools that run
/// nothing:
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
    /// Compiled code knows a word by its index, so none is ever moved or removed.
    pub(crate) words: Vec<HostWord>,
    pub(crate) variables: Vec<Variable>,
}

/// The parts of a row that are the host's to fill in.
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
            // One could mean something else once the host adds another word.
            has_short_forms: false,
            ..*self.common()
        }
    }

    /// The parts that all of a host's functions have in common, or all of its statements.
    pub(crate) fn common(&self) -> Descriptor {
        if self.is_function { &HOST_FUNCTION } else { &HOST_STATEMENT }
    }
}

impl Language {
    /// With nothing added yet.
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

    pub(crate) fn sets(&self, name: Variable) -> bool {
        self.added.as_ref().is_some_and(|it| it.variables.contains(&name))
    }

    pub(crate) fn added_mut(&mut self) -> &mut Added {
        Arc::make_mut(self.added.get_or_insert_default())
    }

    pub(crate) fn host_words(&self) -> &[HostWord] {
        self.added.as_ref().map_or(&[], |it| &it.words)
    }

    /// The rows of the host's functions, or of its statements.
    pub(crate) fn host_builtins(&self, kind: SyntaxKind) -> impl Iterator<Item = Builtin<'_>> {
        self.host_words()
            .iter()
            .filter(move |it| it.common().kind == kind)
            .map(HostWord::descriptor)
    }

    /// Every word that may stand in a program.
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
