//! The options that only Walker's dialect has.

use tinybasic_core::{Dialect, LabelMode, Options};

/// Walker's `-n`, `-N`, `-o` and `-g`, from the settings or the command line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WalkerOptions {
    pub line_numbers: Option<LabelMode>,
    pub line_number_limit: Option<u16>,
    pub comments: Option<bool>,
    pub gosub_limit: Option<usize>,
}

impl WalkerOptions {
    /// These options, with `defaults` filling in any that is unset.
    pub fn or(self, defaults: WalkerOptions) -> WalkerOptions {
        WalkerOptions {
            line_numbers: self.line_numbers.or(defaults.line_numbers),
            line_number_limit: self.line_number_limit.or(defaults.line_number_limit),
            comments: self.comments.or(defaults.comments),
            gosub_limit: self.gosub_limit.or(defaults.gosub_limit),
        }
    }

    /// Applies these options to `options`, if its dialect is Walker.
    pub fn adjust(self, mut options: Options) -> Options {
        if options.dialect() == Dialect::Walker {
            options = self.line_numbers.map_or(options, |it| options.with_label_mode(it));
            options = self.line_number_limit.map_or(options, |it| options.with_highest_label(it));
            options = self.comments.map_or(options, |it| options.with_comments(it));
            options = self.gosub_limit.map_or(options, |it| options.with_gosub_limit(it));
        }
        options
    }
}
