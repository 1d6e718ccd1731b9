//! What a rename means for dbt, beyond the SQL of its models.

use catalog::Name;
use semantics::dbt::{DbtNode, NodeKey, NodeKind};
use semantics::{Database, Db, SourceFile};
use syntax::{TextEdit, TextRange};

use super::{FileEdits, Job, NewName, RenameError, Renaming, doubts, properties};
use crate::bindings::Symbol;
use crate::named::dbt_nodes;
use crate::trial::{NodeFacts, Trial};
use crate::words::{is_word, words};

/// The name in `ref` of a model that can be renamed by moving its file.
pub(super) fn model_name(db: &Db, node: DbtNode, new: &NewName) -> Result<Name, RenameError> {
    let spec = node.spec(db);
    if spec.kind != NodeKind::Model
        || spec.version.is_some()
        || spec.package != node.dbt(db).settings(db).name
    {
        return Err(RenameError::NotAPlainModel(spec.name.to_string()));
    }
    if !new
        .key
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    {
        return Err(RenameError::InvalidModelName);
    }
    if node
        .dbt(db)
        .nodes(db)
        .contains_key(&NodeKey::Model(new.key.clone()))
    {
        return Err(RenameError::Taken(new.key.to_string()));
    }
    Ok(spec.name.clone())
}

/// Edits what a file's template says of the renamed thing: each `ref` of a model, or a column in a model's `config`.
/// It goes by the text, so it also reaches macros and branches that are not taken.
pub(super) fn ref_edits(db: &Db, job: &Job, file: SourceFile) -> Vec<TextEdit> {
    let text = file.text(db);
    let is_affected = |node| has_renamed_column(db, job, node) && job.new.sql.chars().all(is_word);
    let ranges = match (job.model, file.role(db)) {
        (Some(model), Some(role)) if role.dbt == model.dbt(db) => {
            refs(text, &job.old, &model.spec(db).package)
        }
        _ if DbtNode::of_file(db, file).is_some_and(is_affected) => {
            configured_columns(text, &job.old)
        }
        _ => Vec::new(),
    };
    let edit = |range| TextEdit {
        range,
        text: job.new.key.to_string(),
    };
    ranges.into_iter().map(edit).collect()
}

const QUOTES: [char; 2] = ['\'', '"'];

/// Where a text names a model of a package in `ref`.
pub(super) fn refs(text: &str, model: &str, own_package: &str) -> Vec<TextRange> {
    let is_ref = |range: &TextRange| -> Option<bool> {
        let after = text[range.end().into()..]
            .strip_prefix(QUOTES)?
            .trim_start();
        let (callee, earlier) = text[..range.start().into()]
            .strip_suffix(QUOTES)?
            .rsplit_once('(')?;
        let package = earlier
            .trim()
            .trim_end_matches(',')
            .trim_end()
            .trim_matches(QUOTES);
        let is_call = !callee.trim_end().strip_suffix("ref")?.ends_with(is_word);
        Some(is_call && after.starts_with(')') && (package.is_empty() || package == own_package))
    };
    words(text, model)
        .filter(|it| is_ref(it) == Some(true))
        .collect()
}

/// Where a model's `config(…)` gives a column as a whole string, as in `unique_key = ['id', 'day']`.
fn configured_columns(text: &str, column: &str) -> Vec<TextRange> {
    let is_setting = |range: &TextRange| -> Option<bool> {
        text[range.end().into()..].strip_prefix(QUOTES)?;
        let before = text[..range.start().into()].strip_suffix(QUOTES)?;
        let (_, tag) = before
            .rsplit_once("{{")
            .filter(|(_, tag)| !tag.contains("}}"))?;
        let arguments = tag
            .trim_start_matches('-')
            .trim_start()
            .strip_prefix("config")?;
        let (earlier, _) = arguments.rsplit_once(['=', ':'])?;
        let key = earlier
            .trim_end()
            .trim_end_matches(QUOTES)
            .rsplit(|it| !is_word(it))
            .next()?;
        Some(
            properties::COLUMN_KEYS
                .split_whitespace()
                .any(|it| it == key),
        )
    };
    words(text, column)
        .filter(|it| is_setting(it) == Some(true))
        .collect()
}

/// Whether a model's table holds rows that building it again would not give.
pub(super) fn keeps_rows(db: &Db, node: DbtNode) -> bool {
    let materialized = node
        .config(db)
        .get("materialized")
        .and_then(|it| it.as_str());
    let is_rebuilt = matches!(
        materialized,
        None | Some("view" | "table" | "ephemeral" | "materialized_view")
    );
    node.spec(db).kind == NodeKind::Snapshot || node.spec(db).kind == NodeKind::Model && !is_rebuilt
}

/// Renames a model and not its table, so only its `ref`s change and it gets an alias.
pub(super) fn rename_keeping_table(
    db: &Database,
    job: &Job,
    model: DbtNode,
    files: &[SourceFile],
) -> Result<Renaming, RenameError> {
    let mut renaming = Renaming::default();
    let name = &model.spec(db).name;
    for &file in files {
        let mut edits = ref_edits(db, job, file);
        let mut doubts = doubts::in_templates(db, job, file);
        doubts.retain(|doubt| edits.iter().all(|edit| edit.range != doubt.range));
        let is_own = model.sql_file(db) == Some(file);
        if is_own && model.config(db).get("alias").is_none_or(|it| it.is_null()) {
            let line_end = if file.text(db).contains("\r\n") {
                "\r\n"
            } else {
                "\n"
            };
            let text = format!("{{{{ config(alias='{name}') }}}}{line_end}");
            edits.insert(
                0,
                TextEdit {
                    range: TextRange::default(),
                    text,
                },
            );
        }
        renaming
            .doubts
            .extend(doubts.into_iter().filter(|_| !is_own));
        renaming
            .changes
            .extend((!edits.is_empty()).then_some(FileEdits { file, edits }));
    }

    // A project's own `generate_alias_name` may make something else of the alias.
    let edited = |it: &FileEdits| (it.file, rewrite::apply(it.file.text(db), &it.edits).into());
    let texts = renaming.changes.iter().map(edited).collect();
    let trial = Trial::new(db, model.dbt(db).project(db), &texts, |node, facts| {
        adjust(db, job, node, facts)
    });
    let copy = model
        .sql_file(db)
        .and_then(|file| DbtNode::of_file(&trial.db, *trial.copies.get(&file)?));
    if copy.is_none_or(|copy| copy.table_name(&trial.db) != model.table_name(db)) {
        return Err(RenameError::AbandonsTable(name.to_string()));
    }
    properties::rename_model(db, job, model, &mut renaming);
    Ok(renaming)
}

/// Makes a node's copy say what it will once the user has seen to the files that are not SQL.
pub(super) fn adjust(db: &Db, job: &Job, node: DbtNode, facts: &mut NodeFacts) {
    if job.model == Some(node) {
        facts.key = NodeKey::Model(job.new.key.clone());
        facts.spec.name = job.new.key.clone();
        if let Some([.., identifier]) = facts
            .spec
            .built_as
            .as_deref_mut()
            .filter(|it| it[2] == *job.old)
        {
            *identifier = job.new.key.to_string();
        }
    } else if has_renamed_column(db, job, node) {
        let columns = facts
            .measured
            .iter_mut()
            .chain([&mut facts.documented])
            .flat_map(|table| &mut table.columns);
        columns
            .filter(|column| column.name == job.old)
            .for_each(|column| column.name = job.new.key.clone());
    }
}

fn has_renamed_column(db: &Db, job: &Job, node: DbtNode) -> bool {
    let is_own = |name| {
        job.carriers.contains(&name)
            || job.heirs.iter().any(|(heir, _)| *heir == name)
            || matches!(&job.symbol, Symbol::Column(own, _) if *own == name)
    };
    matches!(job.symbol, Symbol::Column(..) | Symbol::Local(..)) && is_own(node.table_name(db))
}

/// Edits the YAML that names the renamed thing, and warns of the seeds that do.
pub(super) fn follow(db: &Db, job: &Job, files: &[SourceFile], renaming: &mut Renaming) {
    if let Some(model) = job.model {
        return properties::rename_model(db, job, model, renaming);
    }
    let nodes = dbt_nodes(db, files).into_iter().map(|(_, node)| node);
    let affected: Vec<DbtNode> = nodes
        .filter(|node| has_renamed_column(db, job, *node))
        .collect();
    properties::rename_column(db, job, &affected, renaming);
    for node in affected
        .iter()
        .filter(|it| it.spec(db).kind == NodeKind::Opaque)
    {
        let name = &node.spec(db).name;
        renaming.warnings.push(format!(
            "rename the column `{}` in the seed or model file of `{name}` too",
            job.old
        ));
    }
}
