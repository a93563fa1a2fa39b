//! Formats Pittman's and NIBL's memory as a hex dump.

use tinybasic_core::debug::Debugger;

const BYTES_IN_ROW: u8 = 16;

/// Each 256-byte page of RAM, as its high byte and its title. `None` if the dialect has no RAM.
pub(super) fn pages(debugger: &Debugger) -> Option<impl Iterator<Item = (u8, String)>> {
    let (first, last) = debugger.ram()?.into_inner();
    let pages = first.to_be_bytes()[0]..=last.to_be_bytes()[0];
    Some(pages.map(|page| (page, title(u16::from_be_bytes([page, 0])))))
}

/// A page's rows, each as its first address and then its bytes in hexadecimal and as text.
pub(super) fn dump(debugger: &Debugger, page: u8) -> Option<Vec<(String, String)>> {
    let row = |low: u8| {
        let first = u16::from_be_bytes([page, low]);
        let bytes = (0..BYTES_IN_ROW).map(|offset| debugger.peek(first + u16::from(offset)));
        let bytes: Vec<_> = bytes.collect::<Option<_>>()?;
        let digits: String = bytes.iter().map(|it| format!("{it:02X} ")).collect();
        let shown = |&byte: &u8| if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '.' };
        Some((title(first), format!("{digits} {}", bytes.iter().map(shown).collect::<String>())))
    };
    (0..=u8::MAX).step_by(BYTES_IN_ROW.into()).map(row).collect()
}

/// An address in hexadecimal as NIBL writes it, and in decimal as Pittman does: `#1120 (4384)`.
fn title(address: u16) -> String {
    format!("#{address:04X} ({address})")
}
