//! Definition, references and highlights.

use semantics::tree::{Target, with_stack};
use semantics::{Db, SourceFile};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};

use crate::bindings::{
    Symbol, key_at, occurrence_at, occurrences_named, search_files, sites_mentioning,
};
use crate::site::{Site, token_at};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub file: SourceFile,
    pub range: TextRange,
    pub is_declaration: bool,
}

/// Where the name at an offset is declared. For a column of a table without DDL, that is where the table is named.
pub fn definition(db: &Db, file: SourceFile, offset: TextSize) -> Vec<Mention> {
    if let Some(found) = crate::dbt::definition(db, file, offset) {
        return found;
    }
    let Some((site, offset)) = Site::at(db, file, offset) else {
        return Vec::new();
    };
    let Some(origin) = occurrence_at(&site, offset) else {
        return field_definition(&site, offset).into_iter().collect();
    };
    if file.role(db).is_some()
        && let Some((table, column)) = crate::bindings::column_read_at(&site, offset)
        && let Some(found) = crate::dbt::column_definition(db, file, &table, &column)
    {
        return vec![found];
    }
    let key = key_at(&site, origin.span);
    let declared_in = |sites: &[Site]| -> Vec<Mention> {
        sites
            .iter()
            .flat_map(|it| mentions_in(it, &origin.symbol, &key))
            .filter(|it| it.is_declaration)
            .collect()
    };
    let likely = match &origin.symbol {
        Symbol::Local(statement, _) => vec![*statement],
        Symbol::Table(table) | Symbol::Column(table, _) => {
            site.schemas().definer(table).into_iter().collect()
        }
        Symbol::Function(name) => site
            .schemas()
            .declared_functions(name)
            .iter()
            .map(|it| it.statement)
            .collect(),
    };
    let mut found = declared_in(
        &likely
            .into_iter()
            .filter_map(|it| Site::of(db, it))
            .collect::<Vec<_>>(),
    );
    if found.is_empty() {
        for file in search_files(db, file, &origin.symbol) {
            found.extend(declared_in(&sites_mentioning(db, file, &key)));
        }
    }
    if let (Symbol::Column(table, _), true) = (&origin.symbol, found.is_empty()) {
        let named = site
            .tree()
            .references
            .iter()
            .find(|it| matches!(&it.target, Target::Table(name) if **name == *table));
        found.extend(named.map(|it| Mention {
            file,
            range: site.source_range(it.span),
            is_declaration: false,
        }));
    }
    found
}

/// A field of a row is declared inside the type of the column, or of the field, that stands before its dot.
fn field_definition(site: &Site, offset: TextSize) -> Option<Mention> {
    let field = token_at(&site.root, offset)?
        .parent()
        .and_then(ast::Name::cast)?;
    let mut base = ast::Dereference::cast(field.syntax().parent()?)?
        .base()?
        .syntax()
        .clone();
    while matches!(base.kind(), SyntaxKind::SUBSCRIPT | SyntaxKind::PAREN_EXPR) {
        base = base.first_child()?;
    }
    let owner = site.written_range(base.last_token()?.text_range())?;
    let declared = *with_stack(|| definition(site.db, site.file(), owner.start())).first()?;
    let (home, start) = Site::at(site.db, declared.file, declared.range.start())?;
    let is_declaration = |node: &SyntaxNode| {
        matches!(
            node.kind(),
            SyntaxKind::COLUMN_DEF | SyntaxKind::ROW_FIELD | SyntaxKind::SELECT_EXPR
        )
    };
    let declaration = token_at(&home.root, start)?
        .parent_ancestors()
        .find(is_declaration)?;
    let fields = declaration
        .descendants()
        .skip(1)
        .filter(|it| it.kind() == SyntaxKind::ROW_FIELD);
    let names = fields.filter_map(|it| it.children().find_map(ast::Name::cast));
    // A row further in may have a field of the same name.
    let name = names
        .filter(|it| it.key() == field.key())
        .min_by_key(|it| it.syntax().ancestors().count())?;
    Some(Mention {
        file: declared.file,
        range: home.source_range(name.syntax().text_range()),
        is_declaration: true,
    })
}

/// Every mention in the project of what the name at an offset stands for.
pub fn references(db: &Db, file: SourceFile, offset: TextSize) -> Vec<Mention> {
    crate::dbt::references(db, file, offset, false)
        .or_else(|| search(db, file, offset, |symbol| search_files(db, file, symbol)))
        .unwrap_or_default()
}

/// Like [`references`], within the file.
pub fn highlights(db: &Db, file: SourceFile, offset: TextSize) -> Vec<Mention> {
    crate::dbt::references(db, file, offset, true)
        .or_else(|| search(db, file, offset, |_| vec![file]))
        .unwrap_or_default()
}

fn search(
    db: &Db,
    file: SourceFile,
    offset: TextSize,
    files: impl FnOnce(&Symbol) -> Vec<SourceFile>,
) -> Option<Vec<Mention>> {
    let (site, offset) = Site::at(db, file, offset)?;
    let origin = occurrence_at(&site, offset)?;
    let key = key_at(&site, origin.span);
    let sites = files(&origin.symbol)
        .into_iter()
        .flat_map(|file| sites_mentioning(db, file, &key));
    // The variants of a template share most of their text.
    let mut seen = rustc_hash::FxHashSet::default();
    let found = sites.flat_map(|site| mentions_in(&site, &origin.symbol, &key));
    Some(
        found
            .filter(|it| seen.insert((it.file, it.range)))
            .collect(),
    )
}

fn mentions_in<'db>(site: &Site<'db>, symbol: &Symbol<'db>, key: &str) -> Vec<Mention> {
    let own = occurrences_named(site, key)
        .into_iter()
        .filter(|it| it.symbol == *symbol);
    own.map(|it| Mention {
        file: site.file(),
        range: site.source_range(it.span),
        is_declaration: it.is_declaration,
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    /// `«` and `»` stand around each mention that the feature must find.
    #[track_caller]
    fn check(feature: fn(&Db, SourceFile, TextSize) -> Vec<Mention>, marked: &str) {
        let fixture = Fixture::new(&marked.replace(['«', '»'], ""));
        let found = feature(fixture.db(), fixture.file, fixture.offset);
        let marks = found.iter().flat_map(|it| {
            [
                (it.file, TextRange::empty(it.range.start()), "«"),
                (it.file, TextRange::empty(it.range.end()), "»"),
            ]
        });
        assert_eq!(fixture.edited(marks), marked.replace("$0", ""));
    }

    #[test]
    fn finds_the_definitions_of_local_names() {
        check(definition, "SELECT $0o.orderkey FROM orders «o»");
        check(
            definition,
            "WITH «c» AS (SELECT 1 AS x) SELECT $0c.x FROM c",
        );
        check(
            definition,
            "WITH c AS (SELECT 1 AS «x»), d AS (SELECT * FROM c) SELECT x$0 FROM d",
        );
        check(
            definition,
            "SELECT rank() OVER $0w FROM nation WINDOW «w» AS (ORDER BY name)",
        );
        check(definition, "SELECT transform(ARRAY[1], «x» -> $0x + 1)");
        check(
            definition,
            "WITH FUNCTION «f»() RETURNS int RETURN 1 SELECT $0f()",
        );
        check(definition, "SELECT $0name FROM «tiny.nation»");
    }

    #[test]
    fn finds_definitions_in_other_files() {
        check(
            definition,
            "CREATE TABLE memory.s.«t» (a int)\n---\nSELECT a FROM memory.s.$0t",
        );
        check(
            definition,
            "CREATE TABLE memory.s.t («a» int)\n---\nSELECT $0a FROM memory.s.t",
        );
        check(
            definition,
            "CREATE VIEW memory.s.v AS SELECT 1 AS «a»\n---\nSELECT $0a FROM memory.s.v",
        );
        check(
            definition,
            "CREATE FUNCTION memory.s.«f»() RETURNS int RETURN 1\n---\nSELECT $0f()",
        );
        check(
            definition,
            "CREATE TABLE memory.s.t (a int); ALTER TABLE memory.s.t ADD COLUMN «b» int\n---\nSELECT $0b FROM memory.s.t",
        );
    }

    #[test]
    fn finds_a_field_in_the_type_of_its_column() {
        check(
            definition,
            "CREATE TABLE memory.s.t (r row(a row(b int), «b» int))\n---\nSELECT t.r.$0b FROM memory.s.t",
        );
        check(
            definition,
            "CREATE TABLE memory.s.t (r array(row(b int, a row(«b» int))))\n---\nSELECT r[1].a.$0b FROM memory.s.t",
        );
    }

    #[test]
    fn tells_namesakes_apart() {
        check(
            references,
            "SELECT n.«$0name», r.name FROM nation n, region r\n---\nSELECT «name» FROM nation",
        );
        check(
            references,
            "SELECT 1 AS «$0x» ORDER BY «x»; SELECT 1 AS x ORDER BY x",
        );
        check(
            references,
            "SELECT «nation».name FROM tiny.«$0nation»; WITH nation AS (SELECT 1) TABLE nation",
        );
    }

    #[test]
    fn highlights_stay_in_the_file() {
        check(
            highlights,
            "SELECT «$0name» FROM nation GROUP BY «NAME»\n---\nSELECT name FROM nation",
        );
    }

    #[test]
    fn ends_on_views_that_read_each_other() {
        let views = "CREATE VIEW memory.s.a AS SELECT «x» FROM memory.s.b; CREATE VIEW memory.s.b AS SELECT x FROM memory.s.a";
        let fixture = Fixture::new(&views.replace('«', "$0").replace('»', ""));
        assert!(!references(fixture.db(), fixture.file, fixture.offset).is_empty());
    }
}
