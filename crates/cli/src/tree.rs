//! `sql-lsp tree`.

use semantics::{Db, SourceFile};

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
        arguments::Tree { resolved: true, .. } => resolved_tree,
        arguments::Tree { rendered: true, .. } => rendered_sql,
        _ => syntax_tree,
    };
    let trees = inputs.map(|db, input| terminal::harmless_lines(&tree(db, input.file)));
    terminal::print(trees).max(inputs.status)
}

fn syntax_tree(db: &Db, file: SourceFile) -> String {
    syntax::dump_tree(&semantics::parse(db, file).syntax())
}

fn rendered_sql(db: &Db, file: SourceFile) -> String {
    let variants = semantics::rendering(db, file).variants.iter().zip(1..);
    let show = |(rendered, number): (&semantics::Rendered, u32)| {
        let side = if rendered.is_incremental {
            ", incremental"
        } else {
            ""
        };
        format!("-- variant {number}{side}\n{}\n", rendered.sql.trim())
    };
    variants.map(show).collect()
}

fn resolved_tree(db: &Db, file: SourceFile) -> String {
    let statements = semantics::statements(db, file).iter();
    statements
        .map(|it| semantics::analyze(db, it.statement).tree.to_string())
        .collect::<Vec<_>>()
        .join("\n")
}
