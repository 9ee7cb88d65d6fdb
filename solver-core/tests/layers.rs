//! The modules of this crate stand in layers, and the engine reaches the theories only through their list.

use std::fs;
use std::path::Path;

/// A module may import only those before it. The last ones all extend `Solver`, and so import each other.
const LAYERS: [&[&str]; 10] = [
    &["report"],
    &["splr"],
    &["theories"],
    &["encode"],
    &["inspect"],
    &["combination"],
    &["engine"],
    &["options"],
    &["context"],
    &["script", "api", "profile", "solver", "lib"],
];
const THEORY_CRATES: [&str; 5] = [
    "entente_theory_arith",
    "entente_theory_arrays",
    "entente_theory_bitvectors",
    "entente_theory_datatypes",
    "entente_theory_sets",
];

/// The path and text of each source file below `path`, without comments and tests.
fn sources(path: &Path) -> Vec<(String, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    let (name, text) = (path.display().to_string(), fs::read_to_string(path).unwrap());
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    let code: String = code.filter(|line| !line.trim_start().starts_with("//")).collect();
    if name.ends_with("tests.rs") { Vec::new() } else { vec![(name, code)] }
}

/// Each source file with the layer of its module.
fn files() -> Vec<(usize, String, String)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let layer =
            || layer_of(path.file_stem().unwrap().to_str().unwrap()).expect("every module has a layer");
        files.extend(sources(&path).into_iter().map(|(name, code)| (layer(), name, code)));
    }
    files
}

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

#[test]
fn no_module_imports_one_above_it() {
    for (layer, name, code) in files().into_iter().filter(|file| file.0 < LAYERS.len() - 1) {
        for path in code.split("crate::").skip(1) {
            let first = path.split(|letter: char| !letter.is_alphanumeric()).next().unwrap();
            // An item of the crate's root would hide which module it comes from.
            let modules = if first.is_empty() { path[1..].split('}').next().unwrap() } else { first };
            for module in modules.split(',').map(str::trim) {
                assert!(layer_of(module).is_some_and(|other| other <= layer), "{name} imports {module}");
            }
        }
    }
}

#[test]
fn encoding_combination_and_search_name_no_theory() {
    let generic = layer_of("encode").unwrap()..=layer_of("engine").unwrap();
    for (_, name, code) in files().into_iter().filter(|file| generic.contains(&file.0)) {
        let variants = ["Arithmetic", "Arrays", "BitVectors", "Datatypes"];
        for word in THEORY_CRATES.iter().chain(&variants).chain(&[".arithmetic", ".arrays", ".datatypes"]) {
            assert!(!code.contains(word), "{name} has {word}");
        }
    }
}
