//! Formatting is idempotent and keeps what a program does and which dialect it is guessed to be.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{Vm, analysis::Analysis, detect};
use tinybasic_fmt::{Request, format, format_with};
use tinybasic_fuzz::{all_options, run, touches_memory};

fuzz_target!(|text: &str| {
    let (guess, mut request) = (detect(text).dialect, Request::default());
    request.is_guess = true;
    if let Ok(formatted) = format_with(text, guess, &request).map(|it| it.text) {
        assert_eq!(detect(&formatted).dialect, guess);
        assert_eq!(format_with(&formatted, guess, &request).unwrap().text, formatted);
    }

    for options in all_options() {
        let formatted = match format(text, options) {
            Ok(formatted) => formatted.text,
            // A refusal with no location means that the formatter's self-check failed.
            Err(refusal) => {
                assert!(refusal.reasons()[0].location.is_some(), "{options:?}: {refusal}");
                continue;
            }
        };
        assert_eq!(format(&formatted, options).unwrap().text, formatted, "{options:?}");
        // The user is warned of a program that peeks, since what it finds may have moved.
        if touches_memory(&Analysis::new(text, options)) {
            continue;
        }
        if let Some((before, _)) = run(&mut Vm::new(options), text, 1, 200) {
            assert_eq!(
                run(&mut Vm::new(options), &formatted, 1, 2000).unwrap().0,
                before,
                "{options:?}"
            );
        }
    }
});
