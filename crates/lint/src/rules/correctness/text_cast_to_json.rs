use catalog::Type;
use logic::constant::{string, written};
use semantics::tree::ExprKind;
use semantics::{Fix, Safety};

use crate::Context;

crate::rule! {
    /// Text is cast to `json`, and then read as if it had been parsed.
    ///
    /// ## Why
    /// A cast makes one JSON string of the text, whatever it holds. A path finds nothing in that, and a cast to a map,
    /// an array or a row fails. `json_parse` reads the text as JSON.
    ///
    /// ## Example
    /// ```sql
    /// SELECT json_extract_scalar(CAST(comment AS json), '$.plan') FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT json_extract_scalar(json_parse(comment), '$.plan') FROM orders
    /// ```
    name: "text-cast-to-json", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, reader) in tree.exprs() {
        let looks_inside = match &reader.kind {
            ExprKind::Cast(_) => matches!(reader.ty, Type::Array(_) | Type::Map(..) | Type::Row(_)),
            ExprKind::Call(call) if call.name.starts_with("json_array_") => true,
            ExprKind::Call(call)
                if call.name.starts_with("json_extract") || call.name == "json_size" =>
            {
                reader
                    .operands
                    .get(1)
                    .is_some_and(|path| string(tree, *path) != Some("$"))
            }
            _ => false,
        };
        let Some(cast) = reader
            .operands
            .first()
            .filter(|_| looks_inside)
            .map(|it| written(tree, *it))
        else {
            continue;
        };
        if !matches!(cast.kind, ExprKind::Cast(_)) || cast.ty != Type::Json {
            continue;
        }
        let text = written(tree, cast.operands[0]);
        if matches!(text.ty, Type::Varchar(_)) {
            let parsed = format!("json_parse({})", &cx.text[text.span]);
            cx.report(
                cast.span,
                "this cast makes a JSON string of the text, and does not parse it",
            )
            .fix(Fix::replace(
                "Parse it with `json_parse`",
                Safety::Unsafe,
                cast.span,
                parsed,
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_a_path_or_a_cast_into_it() {
        check_reported(
            &RULE,
            &[
                "SELECT CAST(CAST(comment AS json) AS array(varchar)) FROM orders",
                "SELECT json_array_length(CAST(comment AS json)) FROM orders",
            ],
        );
    }

    #[test]
    fn leaves_quoting_and_other_types() {
        check_silent(
            &RULE,
            &[
                "SELECT json_format(CAST(clerk AS json)), json_extract(CAST(ARRAY[1] AS json), '$[0]') FROM orders",
            ],
        );
    }
}
