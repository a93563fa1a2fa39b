//! The `#!` line, by which a file can name its own dialect.

use crate::{
    analysis::Edit,
    base::lines::{split_ending, split_lines, split_marks},
    spec::dialect::{Dialect, UnknownName},
    syntax::text_range,
};

const FLAG: &str = "--dialect";

impl Dialect {
    /// The dialect after `--dialect` in a text's `#!` line, if it has one.
    ///
    /// ```
    /// use tinybasic_core::Dialect;
    ///
    /// let script = "#!/usr/bin/env -S tinybasic --dialect tbx\n10 PR 1";
    /// assert_eq!(Dialect::named_in(script), Ok(Some(Dialect::Tbx)));
    /// assert_eq!(Dialect::named_in("10 PR 1"), Ok(None));
    /// ```
    ///
    /// # Errors
    ///
    /// If the word after `--dialect` is not the name of a dialect.
    pub fn named_in(text: &str) -> Result<Option<Dialect>, UnknownName> {
        let line = shebang(text).map_or("", |it| it.1);
        let is_separator = |it: char| it.is_whitespace() || "='\"".contains(it);
        let words: Vec<_> = line.split(is_separator).filter(|it| !it.is_empty()).collect();
        let flag = words.iter().rposition(|&word| word == FLAG);
        flag.map(|at| words.get(at + 1).unwrap_or(&"").parse()).transpose()
    }

    /// The edit after which [`Dialect::named_in`] gives this dialect for `text`.
    ///
    /// ```
    /// use tinybasic_core::{Dialect, analysis::apply_edits};
    ///
    /// let named = apply_edits("10 PR 1\n", &[Dialect::Tbx.naming_edit("10 PR 1\n")]);
    /// assert_eq!(named, "#!/usr/bin/env -S tinybasic --dialect tbx\n10 PR 1\n");
    /// ```
    pub fn naming_edit(self, text: &str) -> Edit {
        let Some((start, line)) = shebang(text) else {
            let marked = split_marks(text);
            let ending = split_lines(marked.body).next().map(|it| split_ending(it).1);
            let ending = ending.filter(|it| !it.is_empty()).unwrap_or("\n");
            let start = text_range(marked.start.len(), marked.start.len());
            return Edit::new(start, format!("#!/usr/bin/env -S tinybasic {FLAG} {self}{ending}"));
        };
        // The system gives `env` the rest of the line as one word, unless -S splits it.
        let command = match line.split_once("/env ") {
            Some((path, rest)) if !rest.trim_start().starts_with('-') => {
                format!("{path}/env -S {rest}")
            }
            _ => line.to_owned(),
        };
        let range = text_range(start, start + line.len());
        Edit::new(range, format!("{} {FLAG} {self}", command.trim_end()))
    }
}

/// The offset and the text of the `#!` line, if there is one.
fn shebang(text: &str) -> Option<(usize, &str)> {
    let marked = split_marks(text);
    let line = split_ending(split_lines(marked.body).next()?).0;
    line.starts_with("#!").then_some((marked.start.len(), line))
}
