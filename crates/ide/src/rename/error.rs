//! Why a rename is refused.

/// A `place` is a path and a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    #[error("there is no alias, column, table, window or declared function here")]
    NoName,
    #[error("the new name is empty, or has a line break or an unclosed quote")]
    InvalidName,
    #[error("the new name has one part; put it in double quotes if the dot belongs to it")]
    DottedName,
    #[error("`{name}` is not of the form {form}")]
    NotAFullName { name: String, form: &'static str },
    #[error("no file defines or uses `{name}`{}", near.as_ref().map(|it| format!("; did you mean `{it}`?")).unwrap_or_default())]
    NotFound { name: String, near: Option<String> },
    #[error("`{0}` is built into Trino")]
    BuiltIn(String),
    #[error(
        "`{0}` is a seed, a snapshot, a versioned model or part of a package, so dbt's own files give its name"
    )]
    NotAPlainModel(String),
    #[error("a dbt model's name has only letters, digits and `_`")]
    InvalidModelName,
    #[error("`{0}` already exists")]
    Taken(String),
    #[error("it is copied from `{0}` with LIKE; rename that column")]
    Copied(String),
    #[error(
        "{place} joins it by USING to a column of another table; write that join with ON first"
    )]
    Joined { place: String },
    #[error("{place} takes it from a `*` that cannot be written out")]
    Starred { place: String },
    #[error("a template generates the name at {place}")]
    Generated { place: String },
    #[error("{place} is in a branch of a template that is not rendered, and may use the name too")]
    Branches { place: String },
    #[error(
        "a table property at {place} names the column, and cannot hold a name that needs quotes"
    )]
    InProperty { place: String },
    #[error("{place} has a syntax error that may hide a use of the name")]
    Unreadable { place: String },
    #[error("it would break {place}: {message}")]
    Breaks { place: String, message: String },
    #[error("a name at {place} would come to mean something else")]
    Captures { place: String },
    #[error("{0}")]
    LosesValues(String),
    #[error(
        "{place} is a migration, which must stay as it ran; `sql-lsp rename` writes the next one"
    )]
    InHistory { place: String },
    #[error(
        "the table of `{0}` keeps its rows, so it needs an ALTER; `sql-lsp rename column` gives it"
    )]
    NeedsAlter(String),
    #[error("`{0}` keeps its rows, and an alias would not keep its table; rename the table first")]
    AbandonsTable(String),
    #[error("dbt builds `{0}` where its `database` and `schema` say; change those")]
    PlacedByDbt(String),
    #[error(
        "`{0}` is defined only on the cluster, so it needs an ALTER; `sql-lsp rename` gives it"
    )]
    OnlyOnCluster(String),
}
