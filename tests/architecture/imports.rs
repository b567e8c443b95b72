//! Which source file uses which, found by parsing them. A re-export is followed to the file that
//! defines the name, and is itself no use of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

/// A path from the crate's root, such as `["search", "field"]`.
pub type Module = Vec<String>;

/// One file of `src`, without its tests.
#[derive(Default)]
pub struct SourceFile {
    /// Each name that a `use` brings in, with the path that it stands for.
    names: BTreeMap<String, Vec<String>>,
    /// The paths that its code names, and those that it imports privately.
    pub paths: BTreeSet<Vec<String>>,
}

pub static CRATE: LazyLock<BTreeMap<Module, SourceFile>> = LazyLock::new(|| {
    let mut files = BTreeMap::new();
    read_folder(Path::new("src"), &[], &mut files);
    files
});

fn read_folder(folder: &Path, parent: &[String], files: &mut BTreeMap<Module, SourceFile>) {
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        match name {
            "tests" | "main" => continue,
            "mod" | "lib" => {}
            _ => module.push(name.to_owned()),
        }
        if path.is_dir() {
            read_folder(&path, &module, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.insert(
                module,
                SourceFile::parse(&std::fs::read_to_string(&path).unwrap()),
            );
        }
    }
}

impl SourceFile {
    pub fn parse(code: &str) -> Self {
        let mut file = Self::default();
        file.visit_file(&syn::parse_file(code).unwrap());
        file
    }

    fn add_use(&mut self, tree: &syn::UseTree, mut path: Vec<String>, is_public: bool) {
        let (last, name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_public);
            }
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_use(item, path.clone(), is_public);
                }
                return;
            }
            syn::UseTree::Glob(_) => return self.paths.extend([path]),
            syn::UseTree::Name(name) => (name.ident.to_string(), None),
            syn::UseTree::Rename(rename) => {
                (rename.ident.to_string(), Some(rename.rename.to_string()))
            }
        };
        if last != "self" {
            path.push(last);
        }
        self.names.insert(
            name.unwrap_or_else(|| path.last().unwrap().clone()),
            path.clone(),
        );
        // A folder's `mod.rs` may name a child's item only so that the other children find it there.
        let is_from_child = !["crate", "super"].contains(&path[0].as_str()) && path.len() == 2;
        if !is_public && !is_from_child {
            self.paths.insert(path);
        }
    }

    /// A macro's arguments are not parsed, so its paths are read off the tokens.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let mut path = Vec::new();
        let mut before = ' ';
        for token in tokens {
            match &token {
                TokenTree::Ident(name) if before != '.' => path.push(name.to_string()),
                TokenTree::Punct(punct) if punct.as_char() == ':' => {}
                _ => self
                    .paths
                    .extend(Some(std::mem::take(&mut path)).filter(|path| path.len() > 1)),
            }
            before = if let TokenTree::Punct(punct) = &token {
                punct.as_char()
            } else {
                ' '
            };
            if let TokenTree::Group(group) = token {
                self.add_tokens(group.stream());
            }
        }
    }
}

impl Visit<'_> for SourceFile {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if module.ident != "tests" {
            visit::visit_item_mod(self, module);
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(
            &item.tree,
            Vec::new(),
            !matches!(item.vis, syn::Visibility::Inherited),
        );
    }

    /// `pub(super)` names a module, and uses nothing of it.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    /// A lone lower-case name is a variable, unless it is called.
    fn visit_expr_path(&mut self, expression: &syn::ExprPath) {
        if !expression
            .path
            .get_ident()
            .is_some_and(|name| name.to_string().starts_with(char::is_lowercase))
        {
            visit::visit_expr_path(self, expression);
        }
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let syn::Expr::Path(function) = &*call.func {
            self.visit_path(&function.path);
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.insert(
            path.segments
                .iter()
                .map(|segment| segment.ident.to_string())
                .collect(),
        );
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.add_tokens(call.tokens.clone());
    }
}

/// For each file, the others that it uses.
pub fn uses(files: &BTreeMap<Module, SourceFile>) -> BTreeMap<Module, BTreeSet<Module>> {
    let used_by = |(module, file): (&Module, &SourceFile)| {
        let used = file
            .paths
            .iter()
            .filter_map(|path| defining_file(files, module, path));
        (module.clone(), used.filter(|used| used != module).collect())
    };
    files.iter().map(used_by).collect()
}

/// Where `path` leads from inside `module`; `None` if only to a module, or out of the crate.
fn defining_file(
    files: &BTreeMap<Module, SourceFile>,
    module: &[String],
    path: &[String],
) -> Option<Module> {
    let (first, rest) = path.split_first()?;
    let child = [module, std::slice::from_ref(first)].concat();
    let imported = files[module].names.get(first);
    match first.as_str() {
        "crate" => defining_file(files, &[], rest),
        "super" => defining_file(files, module.split_last()?.1, rest),
        "self" => defining_file(files, module, rest),
        // A function may have the name of the module that it is re-exported from.
        _ if files.contains_key(&child) && (!rest.is_empty() || imported.is_none()) => {
            defining_file(files, &child, rest)
        }
        _ => match imported {
            // An outside crate's item that has the crate's own name.
            Some(target) if target[0] == *first && !files.contains_key(&child) => None,
            Some(target) => defining_file(files, module, &[target, rest].concat()),
            None => Some(module.to_vec()),
        },
    }
}

/// One circle of uses, if there is any.
pub fn find_circle(uses: &BTreeMap<Module, BTreeSet<Module>>) -> Option<Vec<Module>> {
    // Taking away the files that use nothing leaves only those on a circle, or on the way to one.
    let mut left: BTreeSet<&Module> = uses.keys().collect();
    while let Some(&free) = left
        .iter()
        .find(|module| !uses[**module].iter().any(|used| left.contains(used)))
    {
        left.remove(free);
    }
    let mut walk = vec![(*left.first()?).clone()];
    loop {
        let next = uses[walk.last()?].iter().find(|used| left.contains(used))?;
        if let Some(start) = walk.iter().position(|seen| seen == next) {
            return Some(walk.split_off(start));
        }
        walk.push(next.clone());
    }
}
