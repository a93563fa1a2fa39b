//! The editors' own lists of keywords and dialects agree with the dialects' tables.

use std::collections::BTreeSet;

use serde_json::Value;
use tinybasic_core::{Dialect, analysis::keywords};

const GRAMMARS: [(&str, &str); 2] = [
    ("VS Code", include_str!("../../editors/vscode/syntaxes/tinybasic.json")),
    ("Neovim", include_str!("../../editors/nvim/syntax/tinybasic.vim")),
];

/// The runs of two or more capitals in a text.
fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|it: char| !it.is_ascii_uppercase()).filter(|it| it.len() > 1).map(String::from)
}

/// The words in the patterns that colour keywords, functions and REM.
fn coloured(grammar: &str) -> BTreeSet<String> {
    let patterns =
        grammar.lines().filter(|it| it.starts_with("syntax match") || it.contains("\"match\":"));
    let joined = patterns.map(|it| it.replace("\\\\", "\\").replace("\\s*", ""));
    // The first letters that may stand before a period are listed in brackets.
    let without_classes =
        |pattern: String| pattern.split(['[', ']']).step_by(2).collect::<Vec<_>>().join(" ");
    joined.map(without_classes).flat_map(|it| words(&it).collect::<Vec<_>>()).collect()
}

#[test]
fn the_grammars_have_every_keyword_of_a_program_and_no_other() {
    let all: Vec<_> = Dialect::ALL.iter().flat_map(|&it| keywords(it)).collect();
    let usages = |commands: bool| -> BTreeSet<_> {
        all.iter().filter(|it| commands || !it.is_command).flat_map(|it| words(&it.usage)).collect()
    };
    let (wanted, known) = (usages(false), usages(true));
    for (editor, grammar) in GRAMMARS {
        let coloured = coloured(grammar);
        let missing: Vec<_> = wanted.difference(&coloured).collect();
        // A pattern for an abbreviation has only part of a keyword, such as the `PRI` of `PRI.`.
        let strays: Vec<_> =
            coloured.iter().filter(|word| !known.iter().any(|it| it.contains(*word))).collect();
        assert!(
            missing.is_empty() && strays.is_empty(),
            "{editor} lacks {missing:?}, and has {strays:?}"
        );
    }
}

#[test]
fn vs_code_offers_every_dialect_wherever_it_offers_any() {
    fn lists<'a>(value: &'a Value, found: &mut Vec<&'a Vec<Value>>) {
        match value {
            Value::Array(items) if items.contains(&"pittman".into()) => found.push(items),
            Value::Array(items) => items.iter().for_each(|it| lists(it, found)),
            Value::Object(fields) => fields.values().for_each(|it| lists(it, found)),
            _ => {}
        }
    }
    let manifest = serde_json::from_str(include_str!("../../editors/vscode/package.json")).unwrap();
    let mut found = Vec::new();
    lists(&manifest, &mut found);
    assert!(!found.is_empty());
    for list in found {
        let offered = list.iter().filter_map(Value::as_str).filter(|it| *it != "auto");
        assert!(offered.eq(Dialect::ALL.iter().map(|it| it.name())), "{list:?}");
    }
}
