//! Adds a host's words to a language, unless the dialect could misread them.

use std::{error::Error, fmt};

use crate::{
    base::{kind::SyntaxKind, limits},
    spec::{
        builtin::{Builtin, Run},
        language::{HostWord, Language},
        options::Options,
    },
    syntax::scan_line,
};

/// Templates for the contexts where a function's name could parse as a variable and a keyword:
/// `ATO` in `FOR I=ATO(1)`.
const OPERAND_PLACES: &[(&str, &str)] =
    &[("FOR I=", "(1)"), ("FOR I=1 TO ", "(1)"), ("IF 1=", "(1)"), ("IF 1=", "(1)=1")];

/// Why a word cannot be declared. `Display` gives plain English.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadWord(String);

impl fmt::Display for BadWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for BadWord {}

impl Language {
    /// Adds a function, which programs write as `NAME(a,b)`, or `NAME()` if it has no arguments.
    ///
    /// A name is two or more letters, in either case. Declaring a word again in the same way does
    /// nothing.
    ///
    /// # Errors
    ///
    /// If the dialect could read the name as something else, the name is already declared
    /// differently, or a [limit](crate::limits) is exceeded.
    pub fn declare_function(
        &mut self,
        name: &str,
        arguments: usize,
        help: &str,
    ) -> Result<(), BadWord> {
        self.declare(name, true, arguments, help).map(drop)
    }

    /// Adds a statement, which programs write as `NAME a,b`. An argument may be a string.
    ///
    /// # Errors
    ///
    /// As [`Language::declare_function`].
    pub fn declare_statement(
        &mut self,
        name: &str,
        arguments: usize,
        help: &str,
    ) -> Result<(), BadWord> {
        self.declare(name, false, arguments, help).map(drop)
    }

    /// The same words and variables, in another dialect or with other settings.
    ///
    /// # Errors
    ///
    /// If that dialect could misread one of the words.
    pub fn with_options(&self, options: impl Into<Options>) -> Result<Language, BadWord> {
        let (language, refused) = self.carried_to(options.into());
        refused.map_or(Ok(language), Err)
    }

    /// As [`Self::with_options`], but drops the words that the new dialect refuses, and returns the
    /// first refusal too.
    pub(crate) fn carried_to(&self, options: Options) -> (Language, Option<BadWord>) {
        if options.dialect() == self.options.dialect() {
            return (Language { options, ..self.clone() }, None);
        }
        let (mut language, mut refused) = (Language::new(options), None);
        for HostWord { name, is_function, arguments, help, .. } in self.host_words() {
            refused = refused.or(language.declare(name, *is_function, *arguments, help).err());
        }
        if let Some(added) = &self.added {
            added.variables.iter().for_each(|&it| language.declare_variable(it));
            added.subroutines.iter().for_each(|&it| language.declare_subroutine(it));
            language.added_mut().suggests_dialects = added.suggests_dialects;
        }
        (language, refused)
    }

    /// Declares a host's function or statement, and returns its index.
    pub(crate) fn declare(
        &mut self,
        name: &str,
        is_function: bool,
        arguments: usize,
        help: &str,
    ) -> Result<usize, BadWord> {
        let refuse = |why: String| BadWord(format!("cannot declare {name:?}: {why}"));
        let words = self.host_words();
        if let Some(index) = words.iter().position(|it| it.name.eq_ignore_ascii_case(name)) {
            let is_same =
                (words[index].is_function, words[index].arguments) == (is_function, arguments);
            let taken =
                || format!("it is already declared as {}{}", words[index].name, words[index].usage);
            return is_same.then_some(index).ok_or_else(|| refuse(taken()));
        }
        let (index, name) = (words.len(), name.to_ascii_uppercase());
        let why = if name.len() < 2 || !name.bytes().all(|it| it.is_ascii_alphabetic()) {
            Some("a word's name is two or more letters from A to Z".into())
        } else if arguments > limits::WORD_ARGUMENTS {
            Some(format!("a word has at most {} arguments", limits::WORD_ARGUMENTS))
        } else if index == limits::HOST_WORDS {
            Some(format!("a host has at most {} words", limits::HOST_WORDS))
        } else {
            let dialect = self.options.dialect();
            self.misreading(&name, is_function).map(|it| format!("{dialect} could read {it}"))
        };
        why.map_or(Ok(()), |why| Err(refuse(why)))?;

        let letters: Vec<_> = ('a'..).take(arguments).map(String::from).collect();
        let usage = match is_function {
            true => format!("({})", letters.join(",")),
            false => format!(" {}", letters.join(",")).trim_end().to_owned(),
        };
        self.added_mut().words.push(HostWord {
            name,
            is_function,
            arguments,
            usage,
            help: help.into(),
        });
        Ok(index)
    }

    /// How the dialect could misread `name`, as a phrase that follows "could read". `None` if the
    /// name is safe.
    fn misreading(&self, name: &str, is_function: bool) -> Option<String> {
        let grammar = &self.options.dialect().rules().grammar;
        let touch = !grammar.spacing.whole_words;
        let collides = |word: &Builtin| {
            let other = word.name();
            let shares_place = match word.kind {
                // A comment may start wherever a statement may end.
                SyntaxKind::RemKw => {
                    return name.starts_with(&other)
                        && (!is_function || grammar.lines.free_comments);
                }
                SyntaxKind::ThenKw => !is_function,
                SyntaxKind::ToKw | SyntaxKind::StepKw => false,
                _ if grammar.operators.has(word) => return name.starts_with(&other),
                kind => kind.is_function() == is_function,
            };
            // A host's function must be followed by `(`, so only a built-in function can match a
            // prefix of the name.
            let is_hosts_function = is_function && matches!(word.run, Run::Host);
            let overlaps = name.starts_with(&other) || (!is_function && other.starts_with(name));
            touch && shares_place && overlaps && !is_hosts_function
        };
        if let Some(word) = self.builtins().find(|word| word.name() == name || collides(word)) {
            return Some(match word.name() {
                other if other == name => format!("it as its own {other}"),
                other => format!("it as {other}, since keywords need no blank after them"),
            });
        }
        if !is_function {
            return None;
        }
        let keywords = || grammar.statements.iter().map(Builtin::name);
        let runs_on = keywords().filter(|_| grammar.spacing.inside_keywords).find_map(|before| {
            let longer = keywords()
                .find(|it| it.len() > before.len() && format!("{before}{name}").starts_with(it))?;
            Some(format!("`{before} {name}(` as {longer}"))
        });
        runs_on.or_else(|| {
            let mut lines =
                OPERAND_PLACES.iter().map(|(before, after)| format!("{before}{name}{after}"));
            let line = lines.find(|line| scan_line(line, self).error.is_none())?;
            Some(format!("it as a variable and a keyword, in `{line}`"))
        })
    }
}
