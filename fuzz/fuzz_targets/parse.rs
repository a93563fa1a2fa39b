//! The tree keeps every byte, and each faulty line has one error node.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tinybasic_core::{
    detect,
    syntax::{SyntaxKind, parse},
};

fuzz_target!(|text: &str| {
    for options in tinybasic_fuzz::all_options() {
        let parse = parse(text, options);
        assert_eq!(parse.syntax().text(), text);
        let error_nodes =
            parse.syntax().descendants().filter(|node| node.kind() == SyntaxKind::Error);
        assert_eq!(error_nodes.count(), parse.errors().count());
        assert!(parse.errors().all(|error| !text[error.range()].contains(['\r', '\n'])));
    }
    let detection = detect(text);
    assert!(detection.rivals.iter().all(|rival| detection.ties.contains(rival)));
});
