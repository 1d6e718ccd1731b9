//! Migrations that have run stay as they are, and the rename becomes the next one.

use std::path::PathBuf;

use semantics::migrations::{Migration, is_undo};
use semantics::{Db, SourceFile};
use syntax::ast::{self, AstNode};

use super::Renaming;

/// A file to create.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NextMigration {
    /// The latest migration so far, which it will stand beside.
    pub after: SourceFile,
    pub path: PathBuf,
    pub text: String,
}

pub(super) fn is_history(db: &Db, file: SourceFile) -> bool {
    let path = file.path(db);
    file.role(db).is_none()
        && (is_undo(path) || Migration::of(path).is_some_and(|it| it.is_history()))
}

/// Takes the edits of migrations out of a rename whose statements are complete. `title` goes into the new file's name.
pub(super) fn leave_alone(db: &Db, files: &[SourceFile], title: &str, renaming: &mut Renaming) {
    let changes = std::mem::take(&mut renaming.changes).into_iter();
    let (past, present): (Vec<_>, Vec<_>) = changes.partition(|it| is_history(db, it.file));
    renaming.changes = present;
    renaming.doubts.retain(|doubt| !is_history(db, doubt.file));

    let texts: Vec<&str> = past.iter().map(|it| &**it.file.text(db)).collect();
    let mut statements: Vec<String> = renaming
        .statements
        .iter()
        .map(|it| as_qualified_in(&texts, it))
        .collect();

    // A view that a migration made is made again, as that migration would now have it.
    let mut stale = renaming.stale_views.clone();
    stale.retain(|(_, file)| is_history(db, *file));
    stale.sort_by_key(|(_, file)| Migration::of(file.path(db)));
    for (view, file) in &stale {
        let latest = stale.iter().rfind(|(other, _)| other == view);
        let edits = past
            .iter()
            .find(|it| it.file == *file)
            .map_or(&[][..], |it| &it.edits);
        if latest.is_some_and(|(_, latest)| latest == file)
            && let Some(statement) = replacement(&rewrite::apply(file.text(db), edits), &view.table)
        {
            statements.push(statement.clone());
            renaming.statements.push(statement);
            renaming.stale_views.retain(|(other, _)| other != view);
        }
    }

    let folder = past
        .iter()
        .find_map(|it| Some(Migration::of(it.file.path(db))?.folder));
    let migrations = files.iter().filter(|file| !is_undo(file.path(db)));
    let migrations = migrations.filter_map(|file| Some((Migration::of(file.path(db))?, *file)));
    let latest = migrations
        .filter(|(it, _)| Some(it.folder) == folder)
        .max_by(|a, b| a.0.cmp(&b.0));
    if let Some((migration, after)) = latest.filter(|_| !renaming.statements.is_empty()) {
        let name = after
            .path(db)
            .rsplit(['/', '\\'])
            .next()
            .unwrap_or_default();
        renaming.migration = Some(NextMigration {
            after,
            path: migration
                .folder
                .join(next_name(name, migration.is_flyway, title)),
            text: text(after.text(db), &statements),
        });
    }
}

/// An `ALTER` that names its table with no more parts than the migrations do, since the tool that runs them may pick
/// another catalog or schema in each environment.
fn as_qualified_in(migrations: &[&str], statement: &str) -> String {
    let names = |sql: &str| -> Vec<ast::QualifiedName> {
        let root = syntax::parse(sql).syntax();
        let has_use = root.children().any(|it| ast::Use::can_cast(it.kind()));
        root.descendants()
            .filter(|_| !has_use)
            .filter_map(ast::QualifiedName::cast)
            .collect()
    };
    let own = names(statement);
    let table = own.first().and_then(|name| name.keys().last().cloned());
    let mut written = migrations.iter().flat_map(|sql| names(sql));
    let Some(model) = written.find(|name| name.keys().last() == table.as_ref()) else {
        return statement.to_owned();
    };
    let shorten = |name: &ast::QualifiedName| {
        let surplus = name.parts().count().saturating_sub(model.parts().count());
        let start = name.parts().nth(surplus)?.syntax().text_range().start();
        let range = syntax::TextRange::new(name.syntax().text_range().start(), start);
        Some(syntax::TextEdit {
            range,
            text: String::new(),
        })
    };
    rewrite::apply(
        statement,
        &own.iter().filter_map(shorten).collect::<Vec<_>>(),
    )
}

/// The last statement of a text that creates a view, made to replace it.
fn replacement(text: &str, view: &str) -> Option<String> {
    let root = syntax::parse(text).syntax();
    let creates_it = |node: &syntax::SyntaxNode| {
        let plain = ast::CreateView::cast(node.clone()).and_then(|it| it.name());
        let name = plain.or_else(|| ast::CreateMaterializedView::cast(node.clone())?.name());
        name.is_some_and(|name| name.keys().last().is_some_and(|last| last == view))
    };
    let node = root.children().filter(creates_it).last()?;
    let has = |kind| node.children().any(|it| it.kind() == kind);
    if has(syntax::SyntaxKind::IF_NOT_EXISTS) {
        return None;
    }
    let mut statement = node.to_string();
    if !has(syntax::SyntaxKind::OR_REPLACE) {
        statement.insert_str(
            "CREATE".len(),
            &rewrite::KeywordCase::of(&node).apply(" OR REPLACE"),
        );
    }
    Some(statement)
}

/// Counts the last number of the version up, and keeps its width.
fn next_name(latest: &str, is_flyway: bool, title: &str) -> String {
    let stem = latest.rsplit_once('.').map_or(latest, |(stem, _)| stem);
    let version = match stem.split_once("__") {
        Some((version, _)) if is_flyway => version,
        _ => stem
            .split(|it: char| !it.is_ascii_digit() && !"._-".contains(it))
            .next()
            .unwrap_or(stem),
    };
    let version = version.trim_end_matches(['.', '_', '-']);
    let start = version.trim_end_matches(|it: char| it.is_ascii_digit());
    let digits = &version[start.len()..];
    let next = digits.parse::<u128>().unwrap_or(0).saturating_add(1);
    let separator = if is_flyway { "__" } else { "_" };
    let direction = if stem.ends_with(".up") { ".up" } else { "" };
    let title = title.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    format!(
        "{start}{next:0width$}{separator}{title}{direction}.sql",
        width = digits.len()
    )
}

/// The statements, under the headings that the tool needs if the latest migration has them.
fn text(latest: &str, statements: &[String]) -> String {
    let heading = |marks: [&str; 3]| {
        let line = latest
            .lines()
            .find(|line| line.starts_with("--") && marks.iter().any(|it| line.contains(it)));
        line.map(|line| format!("{line}\n")).unwrap_or_default()
    };
    let up = heading(["migrate:up", "+goose Up", "+migrate Up"]);
    let down = heading(["migrate:down", "+goose Down", "+migrate Down"]);
    let body: String = statements.iter().map(|it| format!("{it};\n")).collect();
    up + &body + &down
}

#[cfg(test)]
mod tests {
    use super::next_name;

    #[test]
    fn the_next_migration_is_named_like_the_latest() {
        assert_eq!(next_name("V9__rows.sql", true, "x y"), "V10__x_y.sql");
        assert_eq!(next_name("V2_1__rows.sql", true, "x"), "V2_2__x.sql");
        assert_eq!(next_name("007-rows.up.sql", false, "x"), "008_x.up.sql");
        assert_eq!(next_name("002.sql", false, "x"), "003_x.sql");
    }
}
