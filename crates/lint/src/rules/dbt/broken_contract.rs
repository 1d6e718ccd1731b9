use catalog::Type;

use super::place_of;
use crate::Context;

crate::rule! {
    /// A model's query does not give the columns that its enforced contract lists.
    ///
    /// ## Why
    /// dbt compares the names and the types, and refuses to build the model if they differ. Their order does not
    /// matter, and nor does the length or the precision of a type.
    ///
    /// ## Example
    /// If the contract has `{name: placed, data_type: integer}`, this breaks it, because `count` gives a bigint:
    /// ```jinja
    /// SELECT count(*) AS placed FROM {{ ref('orders') }}
    /// ```
    name: "broken-contract", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let Some(model) = cx.model().filter(|model| model.has_contract(cx.db)) else {
        return;
    };
    let contract = model.documented(cx.db);
    let selected = model.selected(cx.db);
    for promised in &contract.columns {
        let name = &promised.name;
        let message = match selected.column(name) {
            None if !selected.is_open => {
                format!("the model's contract has a column `{name}`, and the query does not")
            }
            Some(given) if differ(&given.ty, &promised.ty) => {
                format!(
                    "the model's contract says that `{name}` is {}, and the query gives {}",
                    promised.ty, given.ty
                )
            }
            _ => continue,
        };
        cx.report(place_of(cx, name), message);
    }
    for extra in selected
        .columns
        .iter()
        .filter(|it| contract.column(&it.name).is_none())
    {
        cx.report(
            place_of(cx, &extra.name),
            format!("the model's contract has no column `{}`", extra.name),
        );
    }
}

fn differ(given: &Type, promised: &Type) -> bool {
    *given != Type::Unknown
        && *promised != Type::Unknown
        && given.base_name() != promised.base_name()
}
