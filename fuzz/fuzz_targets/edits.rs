//! An incremental update equals a full analysis, and every answer lies within the text.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{
    analysis::{Analysis, apply_edits},
    syntax::{TextRange, TextSize},
};
use tinybasic_fuzz::{all_options, split};

fuzz_target!(|input: &str| {
    // The input is `head~old~new~tail`.
    let (head, rest) = split(input);
    let (old, rest) = split(rest);
    let (new, tail) = split(rest);
    let text = format!("{head}{new}{tail}");
    for options in all_options() {
        let mut analysis = Analysis::new(&format!("{head}{old}{tail}"), options);
        analysis.update(&text);
        let fresh = Analysis::new(&text, options);
        assert_eq!(analysis.parse(), fresh.parse());
        assert_eq!(analysis.diagnostics(), fresh.diagnostics());
        ask_everything(&analysis, &text, TextSize::of(head));
    }
});

fn ask_everything(analysis: &Analysis, text: &str, cursor: TextSize) {
    let mut ranges = Vec::new();
    for diagnostic in analysis.diagnostics().iter().take(5) {
        assert!(analysis.locate(diagnostic.range).is_some());
        ranges.push(diagnostic.range);
        analysis
            .fixes(diagnostic)
            .iter()
            .for_each(|fix| assert_ne!(apply_edits(text, &fix.edits), text));
    }
    for name in ["Q", "15"] {
        analysis.rename(cursor, name).iter().for_each(|edits| _ = apply_edits(text, edits));
    }
    _ = analysis.next_label(cursor);
    ranges.extend(analysis.definitions(cursor));
    ranges.extend(analysis.hover(cursor).map(|it| it.range));
    ranges.extend(analysis.occurrences(cursor).iter().map(|it| it.range));
    ranges.extend(analysis.completions(cursor).iter().map(|it| it.range));
    ranges.extend(analysis.folds().iter().map(|it| it.range));
    ranges.extend(analysis.subroutines().iter().map(|it| it.range));
    ranges.extend(analysis.highlights(TextRange::up_to(TextSize::of(text))).iter().map(|it| it.0));
    assert!(
        ranges.into_iter().all(|range| text.get(std::ops::Range::<usize>::from(range)).is_some())
    );
}
