//! The SQL that a template becomes, as it could be sent to Trino.

use std::collections::BTreeSet;

use catalog::TableName;
use semantics::dbt::{self, DbtNode};
use semantics::tree::with_stack;
use semantics::{Db, Rendered, Skipped, SourceFile};
use syntax::{SyntaxKind, TextRange};
use template::{Origin, Piece};

use crate::markdown::one_line;
use crate::words::line_ends;

pub struct Compiled {
    pub sql: String,
    /// Each way in which the SQL is not ready to run, or is one of several that the template can give.
    pub caveats: Vec<String>,
}

/// With `is_incremental`, it takes that side of dbt's `is_incremental()`. The error says why there is no SQL.
pub fn compile(db: &Db, file: SourceFile, is_incremental: bool) -> Result<Compiled, String> {
    let mut compiler = Compiler {
        db,
        ctes: Vec::new(),
        begun: Vec::new(),
        caveats: BTreeSet::new(),
    };
    let sql = compiler.sql(file, is_incremental, None)?;
    Ok(Compiled {
        sql: with_ctes(sql, &compiler.ctes) + "\n",
        caveats: compiler.caveats.into_iter().map(|(_, text)| text).collect(),
    })
}

/// Like [`compile`], for a live view. A half-typed tag is left out, and an open block ends with the file.
pub fn compile_while_typing(db: &Db, file: SourceFile) -> Result<Compiled, String> {
    let fault = match compile(db, file, false) {
        Err(fault) => fault,
        compiled => return compiled,
    };
    let whole = crate::site::made_whole(db, file).and_then(|draft| compile(db, draft, false).ok());
    let Some(mut compiled) = whole else {
        return Err(fault);
    };
    compiled.caveats.insert(
        0,
        format!("the template is unfinished, so this is a guess: {fault}"),
    );
    Ok(compiled)
}

/// `None` for a piece that stands for something that is not known.
pub(crate) fn piece_text<'a>(rendered: &'a Rendered, piece: &Piece) -> Option<&'a str> {
    let is_hole = matches!(piece.origin, Origin::Hole | Origin::QuotedHole);
    (!is_hole).then(|| &rendered.sql[piece.sql])
}

struct Compiler<'db> {
    db: &'db Db,
    /// The ephemeral models that are read, each after those that it reads.
    ctes: Vec<String>,
    begun: Vec<DbtNode>,
    /// With the line of each, or 0.
    caveats: BTreeSet<(usize, String)>,
}

impl Compiler<'_> {
    /// `model` names the file in a caveat, unless it is the one that was asked for.
    fn sql(
        &mut self,
        file: SourceFile,
        is_incremental: bool,
        model: Option<&str>,
    ) -> Result<String, String> {
        let source = file.text(self.db);
        let line = |range: TextRange| line_ends(&source[..range.start().into()]).count() + 1;
        let of_model = model
            .map(|name| format!(" of `{name}`"))
            .unwrap_or_default();
        let rendering = semantics::rendering(self.db, file);
        if let Some(skipped) = rendering.skipped {
            return Err(match (skipped, rendering.errors.first()) {
                (Skipped::Macros, _) => {
                    "it holds macros, which give SQL only where they are called".into()
                }
                (_, Some(error)) => {
                    format!("line {}{of_model}: {}", line(error.range), error.message)
                }
                (Skipped::Disabled, _) => "dbt does not build it, as it is not enabled".into(),
                _ => format!("too much{of_model} depends on values that are not known"),
            });
        }
        let wanted = rendering
            .variants
            .iter()
            .find(|it| it.is_incremental == is_incremental);
        let rendered = wanted.unwrap_or(&rendering.variants[0]);
        if rendered.is_guessed {
            let text = format!(
                "a condition{of_model} is not known, so this is one of several possible results"
            );
            self.caveats.insert((0, text));
        }
        let pieces = rendered.map.pieces();
        let mut sql = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            match piece_text(rendered, piece) {
                Some(name) if piece.origin == Origin::Relation => {
                    sql += &self.relation(file, name)?
                }
                Some(text) => sql += text,
                None => {
                    let tag = &source[piece.source];
                    let neighbours = [index.wrapping_sub(1), index + 1].map(|it| pieces.get(it));
                    let is_whole_tag = neighbours
                        .iter()
                        .flatten()
                        .all(|it| it.source != piece.source);
                    sql += if is_whole_tag { tag } else { "{{ … }}" };
                    let line = line(piece.source);
                    let part = if is_whole_tag {
                        "the value"
                    } else {
                        "part of the value"
                    };
                    let text = format!(
                        "line {line}{of_model}: {part} of `{}` is not known",
                        one_line(tag)
                    );
                    self.caveats.insert((line, text));
                }
            }
        }
        Ok(sql.trim().to_owned())
    }

    /// What to write for the name that a `ref`, a `source` or `this` gave.
    fn relation(&mut self, file: SourceFile, written: &str) -> Result<String, String> {
        let db = self.db;
        let node = match syntax::split_name(written).as_deref() {
            Some([catalog, schema, table]) => dbt::node_named(
                db,
                file,
                &TableName::new(catalog.clone(), schema.clone(), table.clone()),
            ),
            _ => None,
        };
        let Some(node) = node else {
            return Ok(written.into());
        };
        let Some(model) = node.sql_file(db).filter(|_| node.is_ephemeral(db)) else {
            if !node.has_known_name(db) {
                let text = "`target` in a table's name stands for a catalog or a schema that only dbt's profile has";
                self.caveats.insert((0, text.into()));
            }
            return Ok(written.into());
        };
        // The name is the one that dbt gives it.
        let name = &node.spec(db).name;
        let cte = syntax::quote_identifier(&format!("__dbt__cte__{name}")).into_owned();
        if !self.begun.contains(&node) {
            self.begun.push(node);
            let body = with_stack(|| self.sql(model, false, Some(name)))?;
            self.ctes.push(format!("{cte} as (\n{body}\n)"));
        }
        Ok(cte)
    }
}

/// Puts CTEs at the start of the query's own `WITH`, or else in a new one.
fn with_ctes(mut sql: String, ctes: &[String]) -> String {
    if ctes.is_empty() {
        return sql;
    }
    let list = ctes.join(",\n");
    let first = syntax::parse(&sql).syntax().first_token();
    let tokens = std::iter::successors(first, syntax::SyntaxToken::next_token)
        .filter(|it| !it.kind().is_trivia());
    let keywords =
        tokens.take_while(|it| matches!(it.kind(), SyntaxKind::WITH_KW | SyntaxKind::RECURSIVE_KW));
    match keywords.last().map(|it| it.text_range().end()) {
        Some(end) => sql.insert_str(end.into(), &format!(" {list},\n")),
        None => sql.insert_str(0, &format!("with {list}\n")),
    }
    sql
}
