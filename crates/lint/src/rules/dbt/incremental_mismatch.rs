use catalog::{Type, common_supertype};

use semantics::dbt::DbtNode;
use semantics::{Db, Diagnostic, Hole, SourceFile};

use super::output_column;

crate::rule! {
    /// A later run of an incremental model gives columns that do not fit the table of its first run.
    ///
    /// ## Why
    /// The first run makes the table, with `is_incremental()` false. Each later run inserts into it, and fails if a
    /// column is missing or has another kind of type. With `on_schema_change` set, dbt alters the table instead, and
    /// nothing is reported.
    ///
    /// ## Example
    /// ```jinja
    /// SELECT id, {% if is_incremental() %} 'later' {% else %} 0 {% endif %} AS batch FROM {{ ref('orders') }}
    /// ```
    name: "incremental-mismatch", severity: Warning, default: true,
}

/// The finding is in one variant alone, so it cannot wait for all variants to agree as those of other rules do.
pub(super) fn check(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let Some(model) =
        DbtNode::of_file(db, file).filter(|it| it.materialization(db) == Some("incremental"))
    else {
        return found;
    };
    let is_altered = model
        .config(db)
        .get("on_schema_change")
        .is_some_and(|it| it != "ignore" && it != "fail");
    let later = semantics::variants(db, file)
        .find(|it| it.rendered.is_incremental && !it.rendered.is_guessed);
    let Some((variant, [only])) = later.map(|it| (it, it.statements)).filter(|_| !is_altered)
    else {
        return found;
    };
    let tree = &semantics::analyze(db, only.statement).tree;
    let Some(query) = tree.output().filter(|_| !only.statement.is_broken(db)) else {
        return found;
    };
    let first_run = model.selected(db);
    let is_whole = !tree[query].is_open
        && !first_run.is_open
        && only.statement.holes(db).iter().all(Hole::is_quoted);
    for stored in &first_run.columns {
        let name = &stored.name;
        let given = output_column(tree, name).map(|id| &tree[id]);
        let message = match given {
            None if is_whole => {
                format!("the first run makes a column `{name}`, which later runs do not give")
            }
            Some(given) if clash(&given.ty, &stored.ty) => {
                format!(
                    "the first run makes `{name}` {}, and later runs give it {}",
                    stored.ty, given.ty
                )
            }
            _ => continue,
        };
        let span = given.and_then(|it| it.declaration).unwrap_or_default();
        let finding = Diagnostic::new(RULE.name, RULE.severity, span, message);
        found.push(
            finding
                .shifted(only.range.start())
                .in_source(&variant.rendered.map),
        );
    }
    found
}

fn clash(given: &Type, stored: &Type) -> bool {
    *given != Type::Unknown && *stored != Type::Unknown && common_supertype(given, stored).is_none()
}
