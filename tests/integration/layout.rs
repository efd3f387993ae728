//! The rules of docs/architecture.md that the source text can show.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each file of the crate with its code, but for tests and comments.
fn sources() -> BTreeMap<PathBuf, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut sources, mut pending) = (BTreeMap::new(), vec![root.clone()]);
    while let Some(path) = pending.pop() {
        if path
            .file_stem()
            .is_some_and(|name| name == "tests" || name == "testing")
        {
            continue;
        }
        if path.is_dir() {
            pending.extend(std::fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code: Vec<_> = text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect();
            sources.insert(path.strip_prefix(&root).unwrap().to_owned(), code.join("\n"));
        }
    }
    sources
}

fn files_with(words: &[&str]) -> Vec<PathBuf> {
    let mut sources = sources();
    sources.retain(|_, code| words.iter().any(|word| code.contains(word)));
    sources.into_keys().collect()
}

/// The paths that the `use` lines of `file` name, as if each were a file.
fn imports(file: &Path, code: &str) -> Vec<PathBuf> {
    let mut imports = Vec::new();
    for statement in code.split("\nuse ").skip(1).chain(code.strip_prefix("use ")) {
        let statement = statement.split(';').next().unwrap();
        let (path, listed) = statement.split_once('{').unwrap_or((statement, ""));
        let mut module = file.with_extension("");
        for part in path.split("::").filter(|part| !part.is_empty()) {
            match part {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                name => module.push(name),
            }
            imports.push(module.with_extension("rs"));
        }
        imports.extend(
            listed
                .split([',', '}'])
                .map(|name| module.join(name.trim()).with_extension("rs")),
        );
    }
    imports
}

#[test]
fn no_file_imports_one_that_imports_it() {
    let sources = sources();
    let graph: BTreeMap<_, _> = sources.iter().map(|(file, code)| (file, imports(file, code))).collect();
    let known = |file: &PathBuf| {
        graph[file]
            .iter()
            .filter(|it| sources.contains_key(*it) && *it != file)
            .collect::<Vec<_>>()
    };
    assert!(
        sources.keys().map(|file| known(file).len()).sum::<usize>() > 300,
        "too few imports were found"
    );
    for file in sources.keys() {
        let (mut reached, mut pending) = (BTreeSet::new(), known(file));
        while let Some(other) = pending.pop() {
            if reached.insert(other) {
                pending.extend(known(other));
            }
        }
        assert!(!reached.contains(file), "{} is in a cycle of imports", file.display());
    }
}

#[test]
fn only_its_own_folder_names_a_language() {
    for (folder, words) in [
        ("robo", ["Language::Robo", "robo::"]),
        ("godonnie", ["Language::GoDonnie", "godonnie::"]),
        ("bdi", ["Language::Bdi", "bdi::"]),
        ("forth", ["Language::Forth", "forth::"]),
        ("rs", ["Language::Rs", "::rs::"]),
    ] {
        let mut files = files_with(&words);
        files.retain(|file| !file.starts_with(Path::new("language").join(folder)));
        assert_eq!(files, Vec::<PathBuf>::new());
    }
}

#[test]
fn the_core_leaves_the_system_to_three_files() {
    let mut files = files_with(&[
        "fs::",
        "thread::",
        "Instant",
        "SystemTime",
        "std::process",
        "std::env",
        ".exists()",
    ]);
    files.retain(|file| !file.starts_with("cli") && !file.starts_with("serve") && file != Path::new("main.rs"));
    assert_eq!(
        files,
        ["csp/check/stack.rs", "engine/fdr/process.rs", "files/disk.rs"].map(PathBuf::from)
    );
}
