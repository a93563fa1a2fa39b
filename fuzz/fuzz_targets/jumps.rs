//! Every computed jump that a run takes is in its set, and renumbering keeps the output. The input
//! is taken as a text, and as the choices of a generator.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{
    Dialect, FaultKind, Vm,
    analysis::{Analysis, Renumbering, apply_edits},
};
use tinybasic_fuzz::{INPUT, all_options, run, touches_memory};
use tinybasic_testing::{generate, jumps_taken};

fuzz_target!(|bytes: &[u8]| {
    for options in all_options() {
        let analysis = Analysis::new(str::from_utf8(bytes).unwrap_or_default(), options);
        // A poke may change the program itself.
        if is_certain(&analysis) && !touches_memory(&analysis) {
            jumps_taken::check_jumps_taken(&analysis, INPUT, 300);
        }
    }

    let (dialect, text) =
        generate::switching_program_of(bytes.iter().map(|&it| it.into()).collect());
    let dialect: Dialect = dialect.parse().unwrap();
    let analysis = Analysis::new(&text, dialect);
    if !is_certain(&analysis) {
        return;
    }
    jumps_taken::check_jumps_taken(&analysis, INPUT, 300);
    if let Ok(done) = analysis.renumber(&Renumbering::default())
        && let Some((before, _)) = run(&mut Vm::new(dialect), &text, 1, 200)
        && before.fault != Some(FaultKind::GosubTooDeep)
    {
        let renumbered = apply_edits(&text, &done.edits);
        assert_eq!(run(&mut Vm::new(dialect), &renumbered, 1, 2000).unwrap().0, before, "{text}");
    }
});

fn is_certain(analysis: &Analysis) -> bool {
    analysis.computed_jumps().next().is_some_and(|it| it.is_certain())
}
