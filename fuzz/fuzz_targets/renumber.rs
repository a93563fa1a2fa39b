//! Renumbering keeps what a program does, or refuses.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{
    Vm,
    analysis::{Analysis, Renumbering, apply_edits},
};
use tinybasic_fuzz::{all_options, run, split, touches_memory};

fuzz_target!(|input: &str| {
    let (text, settings) = split(input);
    let mut numbers = settings.split(',').map(|it| it.parse().ok());
    let mut next = || numbers.next().flatten();
    let mut request = Renumbering::default();
    (request.start, request.step) = (next().unwrap_or(10), next().unwrap_or(10));
    request.lines = next().zip(next()).map(|(first, last)| first..=last);

    for options in all_options() {
        let analysis = Analysis::new(text, options);
        let Ok(renumbered) = analysis.renumber(&request) else { continue };
        let new_text = apply_edits(text, &renumbered.edits);
        // A program that lists or peeks sees its labels.
        if analysis.self_reading().is_none()
            && !touches_memory(&analysis)
            && analysis.computed_jumps().all(|it| it.is_certain())
            && let Some((before, _)) = run(&mut Vm::new(options), text, 1, 200)
        {
            assert_eq!(
                run(&mut Vm::new(options), &new_text, 1, 2000).unwrap().0,
                before,
                "{options:?}"
            );
        }
    }
});
