//! What a rename means for dbt, beyond the SQL of its models.

use catalog::Name;
use semantics::dbt::{DbtNode, NodeKey, NodeKind};
use semantics::{Db, SourceFile};
use syntax::TextEdit;

use super::{Job, NewName, RenameError, Renaming};
use crate::bindings::Symbol;
use crate::named::dbt_nodes;
use crate::trial::NodeFacts;
use crate::words::{is_word, words};

/// The name in `ref` of a model that can be renamed by moving its file.
pub(super) fn model_name(
    db: &Db,
    node: DbtNode,
    new: &NewName,
) -> Result<Option<Name>, RenameError> {
    let spec = node.spec(db);
    if spec.kind == NodeKind::Source {
        return Ok(None);
    }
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
    Ok(Some(spec.name.clone()))
}

/// Edits each `ref` of a renamed model. It goes by the text, so it also reaches macros and branches that are not taken.
pub(super) fn ref_edits(db: &Db, job: &Job, file: SourceFile) -> Vec<TextEdit> {
    let (Some(model), Some(role)) = (job.model, file.role(db)) else {
        return Vec::new();
    };
    let (text, spec, quotes) = (file.text(db), model.spec(db), ['\'', '"']);
    let is_ref = |range: &syntax::TextRange| -> Option<bool> {
        let after = text[range.end().into()..]
            .strip_prefix(quotes)?
            .trim_start();
        let (callee, earlier) = text[..range.start().into()]
            .strip_suffix(quotes)?
            .rsplit_once('(')?;
        let package = earlier
            .trim()
            .trim_end_matches(',')
            .trim_end()
            .trim_matches(quotes);
        let is_call = !callee.trim_end().strip_suffix("ref")?.ends_with(is_word);
        Some(is_call && after.starts_with(')') && (package.is_empty() || spec.package == package))
    };
    let found =
        words(text, &job.old).filter(|it| role.dbt == model.dbt(db) && is_ref(it) == Some(true));
    found
        .map(|range| TextEdit {
            range,
            text: job.new.key.to_string(),
        })
        .collect()
}

/// Makes a node's copy say what it will once the user has seen to the files that are not SQL.
pub(super) fn adjust(db: &Db, job: &Job, node: DbtNode, facts: &mut NodeFacts) {
    if job.model == Some(node) {
        facts.key = NodeKey::Model(job.new.key.clone());
        facts.spec.name = job.new.key.clone();
        if let Some([.., identifier]) = facts.spec.built_as.as_mut().filter(|it| it[2] == *job.old)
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
            || matches!(&job.symbol, Symbol::Column(own, _) if *own == name)
    };
    matches!(job.symbol, Symbol::Column(..)) && is_own(node.table_name(db))
}

/// Warns of the YAML and the seeds that have the old name too.
pub(super) fn warn(db: &Db, job: &Job, files: &[SourceFile], renaming: &mut Renaming) {
    for (_, node) in dbt_nodes(db, files) {
        let (name, documented) = (&node.spec(db).name, node.documented(db));
        let is_seed = node.spec(db).kind == NodeKind::Opaque;
        let config = &node.spec(db).config;
        let is_configured = || {
            config
                .values()
                .any(|value| words(&value.to_string(), &job.old).next().is_some())
        };
        if job.model == Some(node) {
            let warning = format!("if dbt's YAML names the model `{name}`, rename it there too");
            renaming.warnings.extend(
                (*documented != Default::default() || !config.is_empty()).then_some(warning),
            );
        } else if has_renamed_column(db, job, node)
            && (is_seed || documented.column(&job.old).is_some() || is_configured())
        {
            let home = if is_seed {
                "the seed or model's own file, and any YAML"
            } else {
                "dbt's YAML"
            };
            renaming.warnings.push(format!(
                "rename the column `{}` of `{name}` in {home} too",
                job.old
            ));
        }
    }
}
