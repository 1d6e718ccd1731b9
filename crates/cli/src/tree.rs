//! `sql-lsp tree`.

use analysis::trees;

use crate::arguments::Reading;
use crate::inputs::Inputs;
use crate::{Status, arguments, terminal};

pub fn run(options: &arguments::Tree, reading: &Reading) -> Status {
    if options.path.is_dir() {
        return terminal::fail(format!(
            "{}: it is a folder, and `tree` takes one file",
            options.path.display()
        ));
    }
    let mut inputs = Inputs::load(std::slice::from_ref(&options.path), reading);
    let tree = match options {
        arguments::Tree { resolved: true, .. } => trees::resolved,
        arguments::Tree { rendered: true, .. } => trees::rendered,
        _ => trees::syntax,
    };
    let texts = inputs.map(|db, input| terminal::harmless_lines(&tree(db, input.file)));
    terminal::print(texts).max(inputs.status)
}
