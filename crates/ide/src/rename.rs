//! Renames by binding, across files.
//!
//! The edits are tried on a copy of the project first. They are refused unless every name there still stands for what
//! it did, and no statement gains an error.

use std::mem::discriminant;

use catalog::{Name, TableName};
use semantics::tree::{Reference, Span, Target};
use semantics::{Analysis, Database, Db, Project, Severity, SourceFile};
use syntax::{SyntaxKind, TextEdit, TextRange, TextSize};

use crate::bindings::{Occurrence, Symbol, key_at, occurrence_at, occurrences_named, search_files, sites_mentioning};
use crate::site::{Site, mentions, project_files, source_map};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEdits {
    pub file: SourceFile,
    /// In text order.
    pub edits: Vec<TextEdit>,
}

/// A `place` is a path and a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    #[error("there is no alias, column, table, window or declared function here")]
    NoName,
    #[error("the new name is empty, or has a line break or an unclosed quote")]
    InvalidName,
    #[error("`{0}` is built into Trino")]
    BuiltIn(String),
    #[error("`{0}` already exists")]
    Taken(String),
    #[error("{place} joins it by USING to a column of another table; write that join with ON first")]
    Joined { place: String },
    #[error("a template generates the name at {place}")]
    Generated { place: String },
    #[error("a table property at {place} names the column, and cannot hold a name that needs quotes")]
    InProperty { place: String },
    #[error("{place} has a syntax error that may hide a use of the name")]
    Unreadable { place: String },
    #[error("it would break {place}: {message}")]
    Breaks { place: String, message: String },
    #[error("a name at {place} would come to mean something else")]
    Captures { place: String },
}

/// The name at an offset, if it can be renamed.
pub fn prepare_rename(db: &Db, file: SourceFile, offset: TextSize) -> Result<TextRange, RenameError> {
    let (site, origin) = renamable(db, file, offset)?;
    Ok(site.source_range(origin.span))
}

/// `new_name` may be in double quotes, and is put in them if it needs them.
pub fn rename(db: &Db, file: SourceFile, offset: TextSize, new_name: &str) -> Result<Vec<FileEdits>, RenameError> {
    let (site, origin) = renamable(db, file, offset)?;
    let new = NewName::parse(new_name).ok_or(RenameError::InvalidName)?;
    let old = key_at(&site, origin.span);
    if new.key != old {
        refuse_taken(&site, &origin.symbol, &new.key)?;
    }
    let files = search_files(db, file, &origin.symbol);
    let mut changes = Vec::new();
    for &file in &files {
        let mut edits = Vec::new();
        for site in sites_mentioning(db, file, &old) {
            edits.extend(statement_edits(&site, &origin.symbol, &old, &new)?);
        }
        // A template's loop may show one name several times.
        edits.sort_by_key(|edit| edit.range.start());
        edits.dedup();
        changes.extend((!edits.is_empty()).then_some(FileEdits { file, edits }));
    }
    verify(db, file.project(db), &files, &changes, [&old, &new.key])?;
    Ok(changes)
}

struct NewName {
    sql: String,
    key: Name,
}

impl NewName {
    fn parse(text: &str) -> Option<NewName> {
        let text = text.trim();
        let (name, sql) = match text.strip_prefix('"') {
            Some(rest) => {
                let inner = rest.strip_suffix('"').filter(|inner| !inner.replace("\"\"", "").contains('"'))?;
                (inner.replace("\"\"", "\""), text.to_owned())
            }
            None => (text.to_owned(), syntax::quote_identifier(text).into_owned()),
        };
        (!name.is_empty() && !name.contains(['\n', '\r'])).then(|| NewName { sql, key: name.to_lowercase().into() })
    }
}

fn renamable(db: &Db, file: SourceFile, offset: TextSize) -> Result<(Site<'_>, Occurrence<'_>), RenameError> {
    let (site, offset) = Site::at(db, file, offset).ok_or(RenameError::NoName)?;
    let origin = occurrence_at(&site, offset).ok_or(RenameError::NoName)?;
    if let Symbol::Table(name) | Symbol::Column(name, _) = &origin.symbol {
        let connector = site.schemas().settings().connector(&name.catalog).unwrap_or("");
        if catalog::builtin_table_names(connector, &name.schema).contains(&&*name.table) {
            return Err(RenameError::BuiltIn(name.to_string()));
        }
    }
    Ok((site, origin))
}

fn refuse_taken(site: &Site, symbol: &Symbol, new: &Name) -> Result<(), RenameError> {
    let schemas = site.schemas();
    let taken = match symbol {
        Symbol::Table(old) => {
            let name = TableName { table: new.clone(), ..old.clone() };
            (schemas.declared_tables().contains(&name) || schemas.table(&name).found().is_some())
                .then(|| name.to_string())
        }
        Symbol::Column(table, _) => {
            schemas.table(table).found().filter(|it| it.column(new).is_some()).map(|_| format!("{table}.{new}"))
        }
        Symbol::Function(_) => {
            let is_taken =
                !catalog::builtin_functions(new).is_empty() || schemas.declared_function_names().contains(new);
            is_taken.then(|| new.to_string())
        }
        Symbol::Local(..) => None,
    };
    taken.map_or(Ok(()), |name| Err(RenameError::Taken(name)))
}

fn statement_edits<'db>(
    site: &Site<'db>,
    symbol: &Symbol<'db>,
    old: &str,
    new: &NewName,
) -> Result<Vec<TextEdit>, RenameError> {
    let at = |span: Span| place(site.db, site.file(), site.source_range(span).start());
    let occurrences = occurrences_named(site, old);
    let is_elsewhere = matches!(symbol, Symbol::Local(home, _) if *home != site.statement);
    if site.statement.is_broken(site.db) && !is_elsewhere {
        let skipped = site.root.descendants().filter(|node| node.kind() == SyntaxKind::ERROR);
        let mut tokens = skipped.flat_map(|node| node.descendants_with_tokens()).map(|it| it.text_range());
        if let Some(span) = tokens.find(|span| key_at(site, *span) == old) {
            return Err(RenameError::Unreadable { place: at(span) });
        }
    }
    let mut edits = Vec::new();
    for namesakes in occurrences.chunk_by(|a, b| a.span == b.span) {
        let span = namesakes[0].span;
        if namesakes.iter().all(|it| it.symbol != *symbol) {
            continue;
        }
        let element = site.root.covering_element(span);
        if namesakes.len() > 1 && element.ancestors().any(|node| node.kind() == SyntaxKind::USING_CLAUSE) {
            return Err(RenameError::Joined { place: at(span) });
        }
        if element.kind() == SyntaxKind::STRING && new.sql.starts_with('"') {
            return Err(RenameError::InProperty { place: at(span) });
        }
        let range = site.written_range(span).ok_or_else(|| RenameError::Generated { place: at(span) })?;
        edits.push(TextEdit { range, text: new.sql.clone() });
    }
    Ok(edits)
}

fn place(db: &Db, file: SourceFile, offset: TextSize) -> String {
    format!("{}:{}", file.path(db), file.text(db)[..offset.into()].matches('\n').count() + 1)
}

fn verify(
    db: &Db,
    project: Project,
    files: &[SourceFile],
    changes: &[FileEdits],
    names: [&Name; 2],
) -> Result<(), RenameError> {
    use salsa::Setter;
    let mut trial = Database::default();
    let copy = Project::new(&trial, project.settings(db).clone(), Vec::new(), Vec::new());
    let edits: rustc_hash::FxHashMap<SourceFile, &[TextEdit]> =
        changes.iter().map(|it| (it.file, &*it.edits)).collect();
    let mut copies = rustc_hash::FxHashMap::default();
    for file in project_files(db, project).chain(files.iter().copied()) {
        copies.entry(file).or_insert_with(|| {
            let text = file.text(db);
            let text = edits.get(&file).map_or_else(|| text.clone(), |edits| rewrite::apply(text, edits).into());
            SourceFile::new(&trial, copy, file.path(db).to_owned(), text)
        });
    }
    copy.set_ddl_files(&mut trial).to(project.ddl_files(db).iter().map(|file| copies[file]).collect());
    copy.set_other_files(&mut trial).to(project.other_files(db).iter().map(|file| copies[file]).collect());

    for &file in files.iter().filter(|file| names.iter().any(|name| mentions(file.text(db), name))) {
        let (before, after) = (semantics::statements(db, file), semantics::statements(&trial, copies[&file]));
        for (index, old) in before.iter().enumerate() {
            let at = || place(db, file, source_map(db, file).to_source(old.range).start());
            let new = after.get(index).filter(|new| new.statement.is_broken(&trial) == old.statement.is_broken(db));
            let new = new.ok_or_else(|| RenameError::Captures { place: at() })?;
            let (old, new) = (semantics::analyze(db, old.statement), semantics::analyze(&trial, new.statement));
            if let Some(message) = new_error(old, new) {
                return Err(RenameError::Breaks { place: at(), message });
            }
            if !binds_alike(&old.tree.references, &new.tree.references) {
                return Err(RenameError::Captures { place: at() });
            }
        }
    }
    Ok(())
}

fn new_error(old: &Analysis, new: &Analysis) -> Option<String> {
    let count = |analysis: &Analysis, code| analysis.diagnostics.iter().filter(|it| it.code == code).count();
    let mut errors = new.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    errors.find(|it| count(new, it.code) > count(old, it.code)).map(|it| it.message.clone())
}

/// Ids are handed out in the order of analysis, so they are equal if nothing but spelling changed.
fn binds_alike(old: &[Reference], new: &[Reference]) -> bool {
    old.len() == new.len()
        && old.iter().zip(new).all(|(old, new)| match old.target {
            Target::Column(_) | Target::Source(_) | Target::Cte(_) => old.target == new.target,
            _ => discriminant(&old.target) == discriminant(&new.target),
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    fn renamed(text: &str, new_name: &str) -> String {
        let fixture = Fixture::new(text);
        match rename(fixture.db(), fixture.file, fixture.offset, new_name) {
            Ok(changes) => fixture
                .edited(changes.iter().flat_map(|it| it.edits.iter().map(|edit| (it.file, edit.range, &*edit.text)))),
            Err(error) => error.to_string(),
        }
    }

    /// Each `@` is the name `old`, and must become `new`. Any other `old` must stay.
    #[track_caller]
    fn check(text: &str) {
        assert_eq!(renamed(&text.replace('@', "old"), "new"), text.replace("$0", "").replace('@', "new"));
    }

    #[test]
    fn renames_local_names() {
        check("SELECT @.name, @.* FROM nation $0@ WHERE EXISTS (SELECT old.name FROM region old)");
        check("WITH $0@ AS (SELECT 1 AS x) SELECT @.x FROM @, @ AS b");
        check("WITH RECURSIVE c($0@) AS (SELECT 1 UNION ALL SELECT @ + 1 FROM c WHERE @ < 3) SELECT @ FROM c");
        check("SELECT @ FROM (SELECT 1 AS $0@ UNION SELECT 2 AS old) GROUP BY @ ORDER BY @");
        check("SELECT @ FROM (SELECT 1 AS $0@ UNION SELECT * FROM unknown_schema.t)");
        check("SELECT sum(1) OVER $0@, sum(2) OVER (@ ROWS 1 PRECEDING) WINDOW @ AS ()");
        check("SELECT transform(ARRAY[1], @ -> $0@ + 1), transform(ARRAY[1], old -> old)");
        check("WITH FUNCTION @(old int) RETURNS int RETURN old SELECT $0@(1)");
    }

    #[test]
    fn renames_a_column_through_ddl_stars_and_views() {
        check(
            "CREATE TABLE iceberg.s.t (a int, $0@ date) WITH (partitioning = ARRAY['day(@)']);
             COMMENT ON COLUMN iceberg.s.t.@ IS 'old';
             CREATE TABLE iceberg.s.u (old date); CREATE TABLE iceberg.s.copy (LIKE iceberg.s.t);
             CREATE VIEW iceberg.s.v AS SELECT * FROM iceberg.s.t;
             CREATE VIEW iceberg.s.w AS SELECT @ AS old FROM iceberg.s.v\n---
             WITH c AS (SELECT v.* FROM iceberg.s.v) SELECT c.@, w.old, u.old FROM c, iceberg.s.w, iceberg.s.u\n---
             INSERT INTO iceberg.s.t (@) SELECT @ FROM iceberg.s.copy; UPDATE iceberg.s.t SET @ = @;
             SELECT @ FROM iceberg.s.t a FULL JOIN iceberg.s.v b USING (@)",
        );
        check("CREATE VIEW memory.s.v AS SELECT 1 AS @\n---\nSELECT $0@ FROM memory.s.v");
        check("CREATE TABLE memory.s.a (@ int); ALTER TABLE memory.s.a RENAME TO b\n---\nSELECT $0@ FROM memory.s.b");
    }

    #[test]
    fn renames_tables_and_functions() {
        check("CREATE TABLE memory.s.@ (old int)\n---\nUSE memory.s; SELECT @.old, s.@.old FROM s.$0@; DROP TABLE @");
        check("CREATE FUNCTION memory.s.@() RETURNS int RETURN 1\n---\nSELECT $0@(), memory.s.@()");
    }

    #[test]
    fn quotes_names_that_need_it() {
        assert_eq!(renamed("SELECT 1 AS $0a ORDER BY \"A\"", "from"), r#"SELECT 1 AS "from" ORDER BY "from""#);
        assert_eq!(renamed("SELECT 1 AS $0a", "x\"; --"), r#"SELECT 1 AS "x""; --""#);
        assert_eq!(renamed("SELECT 1 AS $0a", "\"x y\""), r#"SELECT 1 AS "x y""#);
        assert_eq!(renamed("SELECT 1 AS $0a", "\"x"), RenameError::InvalidName.to_string());
    }

    #[test]
    fn refuses_what_would_change_a_meaning() {
        let tables = "CREATE TABLE memory.s.t ($0a int, b int); CREATE TABLE memory.s.u (a int, c int)\n---\n";
        let refusals = [
            renamed(tables, "b"),
            renamed(&format!("{tables}SELECT c FROM memory.s.t, memory.s.u"), "c"),
            renamed(&format!("{tables}SELECT (SELECT c FROM memory.s.t) FROM memory.s.u"), "c"),
            renamed(&format!("{tables}SELECT 1 FROM memory.s.t\nJOIN memory.s.u USING (a)"), "d"),
            renamed("WITH $0c AS (SELECT 1) SELECT 1 FROM c, nation", "nation"),
            renamed("CREATE TABLE memory.s.$0t (a int); CREATE TABLE memory.s.u (a int)", "U"),
            renamed("SELECT $0name FROM nation", "title"),
            renamed("SEL$0ECT 1", "x"),
        ];
        expect_test::expect![[r#"
            `memory.s.t.b` already exists
            it would break 1.sql:2: more than one column is called `c`
            a name at 1.sql:2 would come to mean something else
            1.sql:3 joins it by USING to a column of another table; write that join with ON first
            a name at 0.sql:1 would come to mean something else
            `memory.s.u` already exists
            `tpch.tiny.nation` is built into Trino
            there is no alias, column, table, window or declared function here"#]]
        .assert_eq(&refusals.join("\n"));
    }
}
