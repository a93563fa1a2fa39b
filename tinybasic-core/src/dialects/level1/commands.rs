//! Level I's REPL: the commands, and the messages that follow a line.

use std::{collections::VecDeque, io};

use super::{LINE_WIDTH, State, devices};
use crate::{
    base::fault::FaultKind,
    devices::io::Io,
    dialects::family::{LIST_FROM, NEW, RUN, end, warn_of_cut},
    spec::{
        builtin::{Arguments, Builtin, Builtins, Part, Run, Trailing},
        rules::LineResult,
        runtime::{BuiltinResult, Runtime},
    },
};

pub(super) const COMMANDS: Builtins = &[
    Builtin {
        rest: Trailing::EndsLine,
        run: Run::Slow(|runtime, first| {
            runtime.list(first.first().map(|&first| (first, i32::MAX)))?;
            State::of(runtime).has_listed = true;
            Ok(BuiltinResult::Next)
        }),
        ..LIST_FROM
    },
    Builtin {
        arguments: Arguments::Pattern(&[Part::MaybeNumber]),
        rest: Trailing::EndsLine,
        run: Run::Slow(|runtime, first| {
            forget_run(runtime);
            Ok(BuiltinResult::Jump(runtime.line_address(first.first().copied().unwrap_or(0))))
        }),
        ..RUN
    },
    Builtin {
        rest: Trailing::EndsLine,
        run: Run::Slow(|runtime, _| {
            let (console, io) = runtime.terminal();
            console.clear_screen(io)?;
            runtime.erase_program();
            end(runtime)
        }),
        ..NEW
    },
    Builtin {
        spelling: "CONT",
        rest: Trailing::EndsLine,
        help: "Goes on after a STOP or a break.",
        example: "CONT",
        run: Run::Slow(|runtime, _| {
            Ok(State::of(runtime)
                .stopped_at
                .take()
                .map_or(BuiltinResult::Next, BuiltinResult::Jump))
        }),
        ..Builtin::STATEMENT
    },
    devices::CLOAD,
    devices::CSAVE,
];

pub(super) fn report_result(runtime: &mut dyn Runtime, result: LineResult) -> io::Result<()> {
    let has_listed = std::mem::take(&mut State::of(runtime).has_listed);
    let (text, may_continue) = match result {
        LineResult::Ran { .. } if has_listed => (String::new(), true),
        LineResult::Stored | LineResult::Deleted { .. } => (String::new(), false),
        LineResult::Faulted(fault) if fault.kind() != FaultKind::Break => {
            (fault.message() + "\n\nREADY\n", false)
        }
        LineResult::Faulted(stop) if stop.label().is_some() => {
            State::of(runtime).stopped_at = runtime.paused_address();
            (format!("\n{}\n", stop.message()), true)
        }
        _ => ("\nREADY\n".into(), false),
    };
    if !may_continue {
        forget_run(runtime);
    }
    let (console, io) = runtime.terminal();
    console.lines(io, &text)
}

/// Resets what CONT would need: the stop address, open GOSUBs and loops, and READ's position.
fn forget_run(runtime: &mut dyn Runtime) {
    runtime.forget_calls();
    let state = State::of(runtime);
    state.stopped_at = None;
    state.data = Default::default();
}

pub(super) fn typed_line(keys: &mut VecDeque<char>, io: &mut dyn Io) -> (String, bool) {
    let kept: Vec<_> = keys.iter().copied().take(LINE_WIDTH).collect();
    if keys.len() > LINE_WIDTH {
        warn_of_cut(&kept, io);
    }
    (String::from_iter(kept), false)
}
