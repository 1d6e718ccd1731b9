//! The few steps that would have most more column references checked.

use catalog::Dialect;
use semantics::{Census, UnknownRelation};

use super::Files;
use crate::inputs::Inputs;
use crate::terminal::count;

const MAX_NAMED: usize = 5;

/// `ranked` has the relations that hide most first.
pub(super) fn of(
    inputs: &Inputs,
    census: &Census,
    ranked: &[(&UnknownRelation, usize)],
    files: &Files,
) -> Vec<String> {
    let share = |references: usize| match 100 * references / census.count.total {
        0 => "under 1%".to_owned(),
        percent => format!("{percent}%"),
    };
    // Each step, with the references that it would have checked.
    let mut steps: Vec<(usize, String)> = Vec::new();
    for kind in [None, Some(true), Some(false)] {
        let of_kind: Vec<&UnknownRelation> = ranked
            .iter()
            .map(|(it, _)| *it)
            .filter(|it| it.is_dbt_source == kind)
            .collect();
        let top = &of_kind[..of_kind.len().min(MAX_NAMED)];
        let hidden_by = |is_named: &dyn Fn(&UnknownRelation) -> bool| -> usize {
            let groups = census
                .hidden
                .iter()
                .filter(|(relations, _)| relations.iter().any(is_named));
            groups.map(|(_, references)| references).sum()
        };
        let by_all = hidden_by(&|it| it.is_dbt_source == kind);
        if by_all == 0 {
            continue;
        }
        let (subject, remedy) = match kind {
            None => (
                count(of_kind.len(), "table hides", "tables hide"),
                remedy_for_tables(inputs),
            ),
            Some(true) => (
                count(of_kind.len(), "dbt source hides", "dbt sources hide"),
                "Run `dbt docs generate`, which writes their columns to target/catalog.json, or list their columns in the YAML.",
            ),
            Some(false) => (
                count(of_kind.len(), "dbt model hides", "dbt models hide"),
                "Their select lists are not known in full: list their columns in the YAML.",
            ),
        };
        let names: Vec<&str> = top.iter().map(|it| &*it.name).collect();
        let most = match top.len() < of_kind.len() {
            true => format!(
                ", and these {} alone {}",
                top.len(),
                share(hidden_by(&|it| top.contains(&it)))
            ),
            false => String::new(),
        };
        steps.push((
            by_all,
            format!(
                "{subject} {} of the column references{most}: {}. {remedy}",
                share(by_all),
                names.join(", ")
            ),
        ));
    }
    if let Some((_, references)) = census
        .hidden
        .iter()
        .find(|(relations, _)| relations.is_empty())
    {
        let remedy =
            "Give a template's variables their values under `[templates.values]` in sql-lsp.toml.";
        steps.push((
            *references,
            format!(
                "Templates and table functions hide {} of the column references. {remedy}",
                share(*references)
            ),
        ));
    }
    steps.sort_by_key(|(references, _)| std::cmp::Reverse(*references));

    let mut advice: Vec<String> = steps.into_iter().map(|(_, step)| step).collect();
    for (root, packages) in inputs.workspace().absent_packages() {
        let project = root.join("dbt_project.yml");
        let project = inputs.shown(&project.to_string_lossy()).to_owned();
        advice.push(format!(
            "Run `dbt deps` for {project}: what comes from {} is unknown until then.",
            packages.join(", ")
        ));
    }
    if files.checked == 0 && files.foreign > 0 {
        advice.push("Every file is taken for another engine's. If that is wrong, set `dialect` in sql-lsp.toml.".into());
    } else if files.checked == 0 {
        advice.push("No file is checked. If the SQL has another extension, name it with `include` in sql-lsp.toml.".into());
    }
    advice
}

fn remedy_for_tables(inputs: &Inputs) -> &'static str {
    let db = inputs.db();
    let mut checked = inputs
        .files
        .iter()
        .filter(|input| !input.file.is_foreign(db));
    // A host file may say for each of its strings which engine runs it.
    let dialect = checked.next().map(|input| {
        let of_strings = semantics::render(db, input.file).dialect;
        of_strings.unwrap_or(input.file.dialect(db))
    });
    match dialect {
        Some(Dialect::Trino) => {
            "Run `sql-lsp catalog pull` and name its file as `snapshot` in sql-lsp.toml, or add their `CREATE TABLE` statements to the repository."
        }
        Some(Dialect::Athena) => {
            "Run `sql-lsp catalog import` on what `aws glue get-tables` prints and name its file as `snapshot` in sql-lsp.toml, or add their `CREATE TABLE` statements to the repository."
        }
        _ => "Add their `CREATE TABLE` statements to the repository.",
    }
}
