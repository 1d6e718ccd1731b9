use catalog::Dialect;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;

crate::rule! {
    /// A name has double quotes in a `CREATE TABLE` that Athena hands to Hive.
    ///
    /// ## Why
    /// Athena reads a `CREATE TABLE` with a list of columns as Hive does. There double quotes make a string, and a name
    /// takes backticks. Queries, views and `CREATE TABLE … AS` do take double quotes.
    ///
    /// ## Example
    /// ```sql
    /// -- On Athena
    /// CREATE EXTERNAL TABLE "visits" (url string) LOCATION 's3://lake/visits/'
    /// ```
    /// Use instead:
    /// ```sql
    /// -- On Athena
    /// CREATE EXTERNAL TABLE `visits` (url string) LOCATION 's3://lake/visits/'
    /// ```
    name: "double-quotes-in-ddl", severity: Warning, default: true, reads: Nothing, check: check,
}

fn check(cx: &mut Context<'_>) {
    let Some(create) = ast::CreateTable::cast(cx.root.clone()) else {
        return;
    };
    // Without either word it may be a statement for Trino.
    let is_hive_word = |token: syntax::SyntaxToken| {
        ["external", "tblproperties"]
            .iter()
            .any(|word| token.text().eq_ignore_ascii_case(word))
    };
    let mut tokens = create
        .syntax()
        .descendants_with_tokens()
        .filter_map(|it| it.into_token());
    if cx.settings().dialect != Dialect::Athena || !tokens.any(is_hive_word) {
        return;
    }
    for name in create.syntax().descendants().filter_map(ast::Name::cast) {
        let span = name.syntax().text_range();
        if cx.text[span].starts_with('"') {
            let quoted = format!("`{}`", name.text().replace('`', "``"));
            cx.report(
                span,
                "in this statement Athena takes backticks around a name, and not double quotes",
            )
            .fix(Fix::replace("Use backticks", Safety::Unsafe, span, quoted));
        }
    }
}
