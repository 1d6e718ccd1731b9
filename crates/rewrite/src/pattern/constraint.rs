//! What a placeholder may ask of the expression that it stands for.

use catalog::{Name, Type};
use semantics::tree::{ColumnId, ExprId, Origin, Tree};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Constraint {
    /// One of these.
    Type(Vec<WantedType>),
    /// The last parts of a column's full name.
    Column(Vec<Name>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum WantedType {
    Exactly(Type),
    /// With any parameters.
    Named(&'static str),
}

impl Constraint {
    /// The constraint at the start of a text, and its length. An error has the length of what it is about.
    pub fn read(text: &str) -> Result<(Constraint, usize), (usize, String)> {
        let word = &text[..text
            .find(|c: char| !c.is_ascii_alphabetic())
            .unwrap_or(text.len())];
        if !matches!(word, "type" | "column") || !text[word.len()..].starts_with('(') {
            return Err((word.len(), "expected `type(…)` or `column(…)`".into()));
        }
        let mut depth = 0;
        let close = text.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ')' && depth == 0
        });
        let close = close.ok_or((word.len() + 1, "this bracket is not closed".to_owned()))?;
        let argument = &text[word.len() + 1..close];
        let constraint = match word {
            "type" => argument
                .split('|')
                .map(WantedType::read)
                .collect::<Result<_, _>>()
                .map(Constraint::Type),
            _ => (syntax::split_name(argument).filter(|parts| (2..=4).contains(&parts.len())))
                .map(Constraint::Column)
                .ok_or_else(|| {
                    "expected `table.column`, with or without the catalog and the schema".into()
                }),
        };
        constraint
            .map(|it| (it, close + 1))
            .map_err(|message| (close + 1, message))
    }

    /// What is not known does not meet it.
    pub fn holds(&self, tree: &Tree, expr: ExprId) -> bool {
        match self {
            Constraint::Type(wanted) => wanted.iter().any(|wanted| match wanted {
                WantedType::Exactly(ty) => *ty == tree[expr].ty,
                WantedType::Named(name) => *name == tree[expr].ty.base_name(),
            }),
            Constraint::Column(wanted) => {
                let origin =
                    std::iter::successors(tree[expr].as_column(), |id| copied(tree, *id)).last();
                origin
                    .and_then(|id| tree.scanned_column(id))
                    .is_some_and(|it| {
                        [it.table.catalog, it.table.schema, it.table.table, it.column]
                            .ends_with(wanted)
                    })
            }
        }
    }
}

/// The one column whose values this one holds unchanged.
fn copied(tree: &Tree, column: ColumnId) -> Option<ColumnId> {
    match &tree[column].origin {
        Origin::Columns(columns) if columns.len() == 1 => Some(columns[0]),
        Origin::Expr(value) => tree[tree.written(*value)].as_column(),
        _ => None,
    }
}

impl WantedType {
    fn read(text: &str) -> Result<WantedType, String> {
        if let Some(name) = ["array", "map", "row"]
            .into_iter()
            .find(|name| text.trim().eq_ignore_ascii_case(name))
        {
            return Ok(WantedType::Named(name));
        }
        let ty: Type = text
            .parse()
            .map_err(|error: catalog::TypeError| error.message)?;
        Ok(if text.contains('(') {
            WantedType::Exactly(ty)
        } else {
            WantedType::Named(ty.base_name())
        })
    }
}
