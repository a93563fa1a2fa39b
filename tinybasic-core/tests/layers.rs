//! Imports run one way.

use std::{collections::HashMap, fs, path::Path};

/// Each module may import only those before it.
const LAYERS: &str = "limits variable kind lines random real storage tape screen memory syntax_error fault control io \
    halt console runtime word rules dialect options language syntax declare lowered bytecode program \
    c analysis shebang detect vm prompt interpreter embedding trial debug dialects il";

fn code_of(module: &Path) -> String {
    let mut text = fs::read_to_string(module.with_extension("rs")).unwrap_or_default();
    for entry in fs::read_dir(module).into_iter().flatten() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("tests.rs") {
            text += &code_of(&path.with_extension(""));
        }
    }
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The names that start the paths in `a::b` or `{a::{b, c}, D}`.
fn heads(paths: &str) -> Vec<&str> {
    let name = |text| {
        str::split(str::trim_start(text), |it: char| !it.is_alphanumeric() && it != '_')
            .next()
            .unwrap()
    };
    let Some(list) = paths.strip_prefix('{') else { return vec![name(paths)] };
    let (mut found, mut depth) = (vec![name(list)], 0);
    for (at, character) in list.char_indices() {
        match character {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 => found.push(name(&list[at + 1..])),
            _ => {}
        }
    }
    found.retain(|it| !it.is_empty());
    found
}

#[test]
fn no_module_imports_one_above_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (root, layers) = (code_of(&source.join("lib")), LAYERS.split(' ').collect::<Vec<_>>());
    assert_eq!(root.matches("mod ").count(), layers.len(), "a module has no place in LAYERS");
    let exports = root.split("pub use ").skip(1).filter_map(|it| it.split_once("::"));
    let homes: HashMap<_, _> = exports
        .flat_map(|(home, names)| heads(names).into_iter().map(move |it| (it, home)))
        .collect();

    let mut upward = Vec::new();
    for (index, layer) in layers.iter().enumerate() {
        let code = code_of(&source.join(layer));
        let imported = code
            .split("crate::")
            .skip(1)
            .flat_map(heads)
            .map(|it| homes.get(it).map_or(it, |home| home));
        upward.extend(
            imported
                .filter(|it| !layers[..=index].contains(it))
                .map(|it| format!("{layer} -> {it}")),
        );
    }
    // The list of dialects looks up their tables.
    assert_eq!(upward, ["dialect -> dialects"]);
}
