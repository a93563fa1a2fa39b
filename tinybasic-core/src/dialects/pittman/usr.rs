//! The built-in routines of Pittman's USR, and the addresses that map the interpreter's state.

use super::{
    line_buffer::LineBuffer,
    memory::{END_OF_LINE, MAP},
};
use crate::{
    base::{fault::FaultKind, halt::Halt},
    devices::memory::{byte_of, with_byte},
    spec::{
        dialect::Dialect,
        runtime::{BuiltinResult, Callback, Runtime},
    },
};

const ROUTINES: &str = "the routines are at S+6, S+9, S+12, S+20 and S+24, where the base \
    address S is 256 or 512; set the program's base to one of those";

/// Runs `USR(routine,x,a)`. There are always three arguments, because an omitted argument repeats
/// the previous.
pub(super) fn call(runtime: &mut dyn Runtime, arguments: &[i32]) -> Result<BuiltinResult, Halt> {
    let (routine, x, a) = (arguments[0], arguments[1], arguments[2]);
    let (peeks, pokes) = (MAP.peek.contains(&routine), MAP.poke.contains(&routine));
    if peeks || pokes {
        return Ok(BuiltinResult::Value(match runtime.peek_or_poke(routine, x, a) {
            Some(value) => value,
            None if peeks => peek(runtime, x as u16).into(),
            None => {
                poke(runtime, x as u16, a as u8);
                a
            }
        }));
    }
    if let Some(value) = runtime.call_back(Callback::Usr(routine as u16), &[x, a]) {
        return value.map(BuiltinResult::Value);
    }
    let (console, io) = runtime.terminal();
    match (routine, a as u8 & 0x7f) {
        (262 | 518, _) => {
            let code =
                console.character(io)?.map_or(END_OF_LINE, |it| u8::try_from(it).unwrap_or(b'?'));
            return Ok(BuiltinResult::Value(code.into()));
        }
        (265 | 521, END_OF_LINE) => console.newline(io)?,
        (265 | 521, code @ b' '..=b'~') => {
            console.unmargined(io, char::from(code).encode_utf8(&mut [0; 4]))?
        }
        (265 | 521 | 268 | 524, _) => {}
        _ => {
            let why = format!("USR has no routine at address {}: {ROUTINES}", routine as u16);
            return Err(Dialect::Pittman.fault(FaultKind::UnknownRoutine).explained(why).into());
        }
    }
    Ok(BuiltinResult::Value(0))
}

fn peek(runtime: &mut dyn Runtime, address: u16) -> u8 {
    match address {
        38 | 39 => runtime.memory().map_or(0, |it| byte_of(it.stack_pointer, address)),
        40 | 41 => byte_of(runtime.label(), address),
        46..=127 => LineBuffer::of(runtime).peek(address as u8),
        128 | 129 => byte_of(runtime.generator().0 as u16, address),
        191 => runtime.terminal().0.column as u8,
        _ => runtime.memory().map_or(0, |it| it.bytes[usize::from(address)]),
    }
}

fn poke(runtime: &mut dyn Runtime, address: u16, byte: u8) {
    match address {
        46..=127 => LineBuffer::of(runtime).poke(address as u8, byte),
        128 | 129 => {
            let seed = &mut runtime.generator().0;
            *seed = with_byte(*seed as u16, address, byte).into();
        }
        191 => runtime.terminal().0.column = byte.into(),
        _ => {
            let Some(memory) = runtime.memory() else { return };
            let old = std::mem::replace(&mut memory.bytes[usize::from(address)], byte);
            if old != byte && memory.text.contains(&address) {
                runtime.reread_program();
            }
        }
    }
}
