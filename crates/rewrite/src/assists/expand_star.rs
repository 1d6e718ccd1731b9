//! Writes out the columns that `*`, `table.*` or `table.row.*` stands for, if all of them are known and have names.
//!
//! ```sql
//! SELECT $0* FROM region
//! ```
//!
//! ```sql
//! SELECT regionkey, name, comment FROM region
//! ```

use syntax::ast::{self, AstNode};

use super::Context;
use super::scope::SelectScope;
use crate::Editor;

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let star = cx.around::<ast::SelectAll>().next()?;
    SelectScope::new(cx, star.syntax().ancestors().find_map(ast::Select::cast)?)?.expand(
        &star,
        |_| None,
        editor,
    )?;
    Some("Expand `*`".into())
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn qualifies_and_quotes_where_needed() {
        check(
            "expand-star",
            r#"SELECT *$0 FROM (SELECT 1 AS k, 2 AS "a b") l JOIN (SELECT 1 AS k, 3 AS "Order") r USING (k)"#,
            r#"SELECT k, l."a b", r."Order" FROM (SELECT 1 AS k, 2 AS "a b") l JOIN (SELECT 1 AS k, 3 AS "Order") r USING (k)"#,
        );
        check(
            "expand-star",
            "SELECT t.r.$0* FROM (SELECT CAST(ROW(1, 2) AS row(a int, b int)) AS r) t",
            "SELECT t.r.a, t.r.b FROM (SELECT CAST(ROW(1, 2) AS row(a int, b int)) AS r) t",
        );
    }

    #[test]
    fn follows_the_layout() {
        check(
            "expand-star",
            "SELECT\n  1,\n  R.$0*\nFROM region R",
            "SELECT\n  1,\n  R.regionkey,\n  R.name,\n  R.comment\nFROM region R",
        );
    }

    #[test]
    fn needs_a_name_for_every_column() {
        check_not_offered(
            "expand-star",
            &[
                "SELECT $0* FROM other.s.t",
                "SELECT $0* FROM (SELECT 1, 2 AS a)",
                "SELECT $0* FROM (SELECT 1 AS a, 2 AS a)",
            ],
        );
    }
}
