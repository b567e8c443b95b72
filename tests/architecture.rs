//! Imports point down only, and the lower layers know neither the window nor the disk.

use std::path::{Path, PathBuf};

/// From the bottom up. A module may use only those in earlier rows.
const LAYERS: [&[&str]; 13] = [
    &["progress", "texts", "wording"],
    &["network"],
    &["gtree"],
    &["search", "customers"],
    &["study"],
    &["import"],
    &["download"],
    &["demo"],
    &["scene"],
    &["export"],
    &["app"],
    &["cli", "api", "bench"],
    &["lib", "main"],
];

fn layer(module: &str) -> usize {
    LAYERS
        .iter()
        .position(|modules| modules.contains(&module))
        .unwrap_or_else(|| panic!("`{module}` has no layer"))
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.file_stem().unwrap() != "tests")
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// Each source file's path, its top module, and its code without the tests.
fn sources() -> impl Iterator<Item = (PathBuf, String, String)> {
    files(Path::new("src")).into_iter().map(|path| {
        let module = Path::new(path.iter().nth(1).unwrap())
            .file_stem()
            .unwrap()
            .to_str()
            .unwrap()
            .to_owned();
        let code = std::fs::read_to_string(&path)
            .unwrap()
            .replace('\r', "")
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .to_owned();
        (path, module, code)
    })
}

#[test]
fn imports_point_down() {
    for (path, module, code) in sources() {
        for rest in code.split("crate::").skip(1) {
            let named = rest
                .strip_prefix('{')
                .and_then(|list| list.split_once('}'))
                .map_or(vec![rest], |(list, _)| {
                    list.split(',').map(str::trim).collect()
                });
            for used in named.iter().filter_map(|name| {
                name.split(|c: char| !c.is_alphanumeric() && c != '_')
                    .next()
            }) {
                assert!(
                    used == module || layer(used) < layer(&module),
                    "{} uses `{used}`",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn only_the_window_knows_egui_and_nothing_below_a_study_touches_a_file() {
    for (path, module, code) in sources() {
        assert!(
            module == "app"
                || !["egui::", "eframe::", "walkers::"]
                    .iter()
                    .any(|name| code.contains(name)),
            "{} knows the window",
            path.display()
        );
        assert!(
            layer(&module) >= layer("study")
                || !["std::fs", "std::path", "std::net"]
                    .iter()
                    .any(|name| code.contains(name)),
            "{} touches files",
            path.display()
        );
    }
}
