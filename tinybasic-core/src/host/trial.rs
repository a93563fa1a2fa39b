//! Tries a failed run again in the other dialects.

use std::io;

use crate::{
    analysis::Analysis,
    base::control::{Budget, Outcome},
    devices::io::{Input, Io},
    host::{embedding::Vm, interpreter::Interpreter},
    spec::{dialect::Dialect, language::Language},
};

/// The budget for a trial run: some hundredths of a second. A longer run counts as a failure.
const TRIAL_BUDGET: Budget = Budget::steps(2_000_000);

impl Language {
    /// The other dialects that run `text` without a fault, given these answers to its INPUTs. Use
    /// this for advice after a run in a [guessed](crate::detect) dialect has failed.
    ///
    /// A trial run has no effect outside itself. It succeeds if it ends, or asks for more answers.
    /// A dialect that misreads the text does not count.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, Language};
    ///
    /// let (toy, square) = (Language::new(Dialect::Toy), "10 INPUT N\n20 PRINT N*N");
    /// assert!(toy.dialects_that_run(square, &["300".into()]).contains(&Dialect::Level1));
    /// ```
    pub fn dialects_that_run(&self, text: &str, answers: &[String]) -> Vec<Dialect> {
        let runs = |&dialect: &Dialect| {
            let language = self.carried_to(dialect.into()).0;
            let ends_well = || {
                let (mut vm, mut io) = (Vm::new(&language), Replay(answers.iter()));
                vm.load(text).is_ok()
                    && matches!(
                        vm.run(&mut io, TRIAL_BUDGET),
                        Ok(Outcome::Finished | Outcome::Stopped(_) | Outcome::NeedsInput)
                    )
            };
            // The run comes first, since most dialects refuse a large text at once.
            let evidence = ends_well().then(|| Analysis::new(text, &language).evidence());
            evidence.is_some_and(|it| !it.fails && it.wrong_lines == 0)
        };
        Dialect::ALL
            .iter()
            .copied()
            .filter(|&it| it != self.options.dialect())
            .filter(runs)
            .collect()
    }
}

/// Gives recorded answers, and drops all output.
struct Replay<'a>(std::slice::Iter<'a, String>);

impl Io for Replay<'_> {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Input> {
        Ok(self.0.next().cloned().map_or(Input::Pending, Input::Line))
    }
}
