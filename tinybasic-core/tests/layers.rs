//! Imports run one way: down the list of folders, and with no circle among the modules of a folder.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// Each folder may import only those before it. The exceptions are the macros in `spec` that
/// look up each dialect's table and private state.
const LAYERS: [&str; 13] = [
    "base", "devices", "spec", "syntax", "lowered", "codegen", "analysis", "vm", "repl", "host",
    "debug", "dialects", "il",
];

/// A module's path within its crate, as in `["vm", "hot"]`.
type Module = Vec<String>;

/// Every module under a source folder, with the paths that its code names. Each path starts at the
/// crate's root.
fn imports(folder: &Path, parent: &[String]) -> BTreeMap<Module, Vec<Module>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [parent, &[name.into()]].concat();
        if path.is_dir() {
            found.extend(imports(&path, &module));
        } else if path.extension().is_some_and(|it| it == "rs")
            && !["lib", "main", "tests"].contains(&name)
        {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code: String = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            let code = code.replace("crate::dialects::$folder", "");
            let from = |root: &str, base: &[String]| -> Vec<Module> {
                code.split(root).skip(1).flat_map(|rest| paths(&mut { rest }, base)).collect()
            };
            found.insert(module, [from("crate::", &[]), from("super::", parent)].concat());
        }
    }
    found
}

/// Reads `a::b` or `a::{b, c::d}` from the start of `text`, and gives each path after `base`.
fn paths(text: &mut &str, base: &[String]) -> Vec<Module> {
    let eat = |text: &mut &str, mark| {
        text.trim_start().strip_prefix(mark).map(|rest| *text = rest).is_some()
    };
    if eat(text, "{") {
        let mut all = paths(text, base);
        while eat(text, ",") {
            all.extend(paths(text, base));
        }
        eat(text, "}");
        return all;
    }
    *text = text.trim_start();
    let length =
        text.find(|it: char| !it.is_alphanumeric() && !"_*".contains(it)).unwrap_or(text.len());
    let (name, rest) = text.split_at(length);
    let path = [base, &[name.into()]].concat();
    *text = rest;
    match name {
        "" => Vec::new(),
        _ if eat(text, "::") => paths(text, &path),
        _ => vec![path],
    }
}

fn source_of(krate: &str) -> BTreeMap<Module, Vec<Module>> {
    imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(krate).join("src"), &[])
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let mut strays = BTreeSet::new();
    for (module, paths) in source_of("tinybasic-core") {
        let layer =
            LAYERS.iter().position(|it| *it == module[0]).expect("a folder has no place in LAYERS");
        // A name that the root re-exports, such as `crate::Dialect`, is in no layer.
        let is_stray =
            |path: &&Module| !LAYERS[..=layer].contains(&&*path[0]) || path.contains(&"*".into());
        strays.extend(
            paths
                .iter()
                .filter(is_stray)
                .map(|it| format!("{} -> {}", module.join("::"), it.join("::"))),
        );
    }
    assert_eq!(strays, BTreeSet::new());
}

/// A module and its children may import each other, since they share the module's types.
#[test]
fn sibling_modules_import_in_no_circle() {
    for krate in ["tinybasic-core", "tinybasic-files", "tinybasic-fmt", "tinybasic-lsp", "."] {
        let modules = source_of(krate);
        let mut edges = BTreeSet::new();
        for (module, path) in
            modules.iter().flat_map(|it| it.1.iter().map(move |path| (it.0, path)))
        {
            let shared = module.iter().zip(path).take_while(|(a, b)| a == b).count();
            let (from, to) = (module.get(..=shared), path.get(..=shared));
            edges.extend(
                from.zip(to)
                    .filter(|it| modules.contains_key(it.1))
                    .map(|it| (it.0.join("::"), it.1.join("::"))),
            );
        }
        // Only edges on or between circles are left once no end of a path can be taken away.
        loop {
            let before = edges.clone();
            edges.retain(|(from, to)| {
                before.iter().any(|it| it.0 == *to) && before.iter().any(|it| it.1 == *from)
            });
            if edges == before {
                break;
            }
        }
        assert_eq!(edges, BTreeSet::new(), "in {krate}");
    }
}

/// Shared code asks a kind of number, so that a new kind is not silently taken for another.
#[test]
fn only_the_dialects_name_a_kind_of_number() {
    fn naming(folder: &Path) -> Vec<String> {
        let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
        let names_kind = |text: String| {
            text.split("NumberKind::").skip(1).any(|it| it.starts_with(char::is_uppercase))
        };
        let search = |path: std::path::PathBuf| match path.file_stem().unwrap().to_str().unwrap() {
            "dialects" | "il" | "numbers" => Vec::new(),
            _ if path.is_dir() => naming(&path),
            _ if names_kind(fs::read_to_string(&path).unwrap()) => vec![path.display().to_string()],
            _ => Vec::new(),
        };
        paths.flat_map(search).collect()
    }
    assert_eq!(naming(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")), [""; 0]);
}
