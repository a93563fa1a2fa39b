//! Writes the JavaScript for a wasm file: `bind WASM FOLDER`.
//!
//! The `wasm-bindgen` command must match the crate's version exactly. One lock file sees to that
//! here.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, wasm, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bind WASM FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(wasm).web(true)?.typescript(true).remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
