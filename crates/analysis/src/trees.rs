//! The stages between a file's text and its meaning, as text for a person.

use semantics::{Db, Rendered, SourceFile};
use syntax::TextSize;

/// The syntax tree of a whole file.
pub fn syntax(db: &Db, file: SourceFile) -> String {
    syntax::dump_tree(&semantics::parse(db, file).syntax())
}

/// The syntax tree of the statement at an offset.
pub fn syntax_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<String> {
    let statement = ide::statement_at(db, file, offset)?;
    Some(syntax::dump_tree(&statement.syntax(db)))
}

/// The resolved tree of each statement of a file.
pub fn resolved(db: &Db, file: SourceFile) -> String {
    let trees: Vec<String> = semantics::statements(db, file)
        .iter()
        .map(|it| semantics::analyze(db, it.statement).tree.to_string())
        .collect();
    trees.join("\n")
}

/// The resolved tree of the statement at an offset.
pub fn resolved_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<String> {
    let statement = ide::statement_at(db, file, offset)?;
    Some(semantics::analyze(db, statement).tree.to_string())
}

/// The SQL that is analysed for each variant of a template, each under a heading.
pub fn rendered(db: &Db, file: SourceFile) -> String {
    let show = |(rendered, number): (&Rendered, u32)| {
        let side = if rendered.is_incremental {
            ", incremental"
        } else {
            ""
        };
        format!("-- variant {number}{side}\n{}\n", rendered.sql.trim())
    };
    let variants = &semantics::rendering(db, file).variants;
    variants.iter().zip(1..).map(show).collect()
}
