use std::cell::OnceCell;

use catalog::Name;
use rustc_hash::FxHashSet;
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize};

use crate::Context;

crate::rule! {
    /// A select item's alias looks like the next column.
    ///
    /// ## Why
    /// Without the comma, the second name is an alias of the first item: one column is gone, and its name is on the
    /// wrong values. The rule reports an alias without `AS` that is another column of the same table, or that starts
    /// a line no further in than its item and may be a column.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name phone FROM customer
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name, phone FROM customer
    /// ```
    name: "missing-comma", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let siblings = OnceCell::new();
    let readable = OnceCell::new();
    for (id, column) in tree.columns() {
        let (Some(value), Some(alias), Some(name)) =
            (tree.value(id), column.declaration, &column.name)
        else {
            continue;
        };
        let value = &tree[tree.written(value)];
        let Some(gap) = cx
            .text
            .get(usize::from(value.span.end())..alias.start().into())
        else {
            continue;
        };
        if gap.trim().eq_ignore_ascii_case("as") {
            continue;
        }
        let is_sibling =
            |read: ColumnId| siblings.get_or_init(|| Siblings::new(tree)).has(read, name);
        let is_own_name = value
            .as_column()
            .and_then(|it| tree[it].name.as_ref())
            .is_some_and(|it| it.eq_ignore_ascii_case(name));
        if is_own_name || !gap.contains(['\n', '\r']) && !value.as_column().is_some_and(is_sibling)
        {
            continue;
        }
        let Some(item) = cx
            .node::<ast::SelectExpr>(alias)
            .filter(|it| it.alias().is_some_and(|it| it.as_token().is_none()))
        else {
            continue;
        };
        let Some(written) = item.expr().map(|expr| expr.syntax().text_range()) else {
            continue;
        };
        let is_lined_up = gap.contains(['\n', '\r'])
            && indent(cx.text, alias.start()) <= indent(cx.text, written.start())
            && readable
                .get_or_init(|| readable_names(tree))
                .as_ref()
                .is_none_or(|it| it.contains(&syntax::lowercase(name)));
        if is_lined_up || value.as_column().is_some_and(is_sibling) {
            let keyword = cx.keywords("AS ");
            cx.report(
                alias,
                format!("`{name}` is an alias of the item before it, not a column of its own"),
            )
            .help("add the comma, or write `AS`")
            .fix(Fix::replace(
                "Add a comma",
                Safety::Unsafe,
                TextRange::empty(written.end()),
                ",",
            ))
            .fix(Fix::replace(
                "Add `AS`",
                Safety::Unsafe,
                TextRange::empty(alias.start()),
                keyword,
            ));
        }
    }
}

/// The names beside each column, in the first source that lists it.
struct Siblings<'a> {
    tree: &'a Tree,
    /// By column.
    sources: Vec<Option<SourceId>>,
    /// By source, for those that are too wide to search.
    names: Vec<OnceCell<FxHashSet<&'a Name>>>,
}

impl<'a> Siblings<'a> {
    fn new(tree: &'a Tree) -> Siblings<'a> {
        let mut sources = vec![None; tree.columns().len()];
        for (id, source) in tree.sources().rev() {
            source
                .fields
                .iter()
                .for_each(|field| sources[field.column.index()] = Some(id));
        }
        Siblings {
            tree,
            sources,
            names: vec![OnceCell::new(); tree.sources().len()],
        }
    }

    fn has(&self, column: ColumnId, name: &str) -> bool {
        const MAX_SEARCHED_FIELDS: usize = 64;
        let Some(source) = self.sources[column.index()] else {
            return false;
        };
        let key = syntax::lowercase(name);
        let mut keys = self.tree[source].fields.iter().map(|field| &field.key);
        match keys.len() {
            ..=MAX_SEARCHED_FIELDS => keys.any(|it| *it == key),
            _ => self.names[source.index()]
                .get_or_init(|| keys.collect())
                .contains(&key),
        }
    }
}

/// The names that a select item could read. `None` if some table may have any.
fn readable_names(tree: &Tree) -> Option<FxHashSet<&Name>> {
    let keys = tree
        .sources()
        .flat_map(|(_, source)| &source.fields)
        .map(|field| &field.key);
    tree.sources()
        .all(|(_, source)| !source.is_open)
        .then(|| keys.collect())
}

fn indent(text: &str, offset: TextSize) -> usize {
    text[..offset.into()]
        .bytes()
        .rev()
        .take_while(|byte| !matches!(byte, b'\n' | b'\r'))
        .count()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "SELECT\n  a,\n  b -- note\n  c\nFROM t",
            expect![[r#"
            c: `c` is an alias of the item before it, not a column of its own
              help: add the comma, or write `AS`
              Unsafe: SELECT
              a,
              b, -- note
              c
            FROM t
              Unsafe: SELECT
              a,
              b -- note
              AS c
            FROM t
        "#]],
        );
        check(
            &RULE,
            "WITH c AS (SELECT 1 AS a, 2 AS b) SELECT a b FROM c",
            expect![[r#"
            b: `b` is an alias of the item before it, not a column of its own
              help: add the comma, or write `AS`
              Unsafe: WITH c AS (SELECT 1 AS a, 2 AS b) SELECT a, b FROM c
              Unsafe: WITH c AS (SELECT 1 AS a, 2 AS b) SELECT a AS b FROM c
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT a b, c\n  AS d FROM t",
                "SELECT name AS phone, name name, phone mobile, lower(name) address FROM customer",
                "SELECT\n  a + b\n    total\nFROM t",
                "SELECT\n  sum(acctbal)\n  total\nFROM customer",
            ],
        );
    }
}
