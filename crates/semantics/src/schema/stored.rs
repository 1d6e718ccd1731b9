//! Keeps the many states of a wide table, as a `COMMENT ON` or an `ALTER` for each column makes them, in little room.

use std::sync::Arc;

use catalog::{Column, Table};

const COLUMNS_PER_RUN: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Stored {
    Whole(Arc<Table>),
    /// A run of columns that a change leaves alone is shared with the state before.
    InRuns {
        without_columns: Table,
        runs: Vec<Arc<[Column]>>,
    },
}

impl Stored {
    pub fn is_wide(table: &Table) -> bool {
        table.columns.len() > 2 * COLUMNS_PER_RUN
    }

    pub fn sharing(table: Arc<Table>, before: Option<&Stored>) -> Stored {
        let mut table = Arc::unwrap_or_clone(table);
        let columns = std::mem::take(&mut table.columns);
        let earlier = match before {
            Some(Stored::InRuns { runs, .. }) => &runs[..],
            _ => &[],
        };
        let run = |(index, run): (usize, &[Column])| match earlier.get(index) {
            Some(same) if **same == *run => same.clone(),
            _ => run.into(),
        };
        Stored::InRuns {
            without_columns: table,
            runs: columns
                .chunks(COLUMNS_PER_RUN)
                .enumerate()
                .map(run)
                .collect(),
        }
    }

    pub fn table(&self) -> Arc<Table> {
        match self {
            Stored::Whole(table) => table.clone(),
            Stored::InRuns {
                without_columns,
                runs,
            } => Arc::new(Table {
                columns: runs.concat(),
                ..without_columns.clone()
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_to_one_column_copies_one_run() {
        let column = |index| Column::new(format!("c{index}"), catalog::Type::Bigint);
        let mut table = Table::new((0..1000).map(column).collect());
        let before = Stored::sharing(Arc::new(table.clone()), None);
        table.columns[500].comment = Some("changed".into());
        let after = Stored::sharing(Arc::new(table.clone()), Some(&before));
        assert_eq!(*after.table(), table);
        let Stored::InRuns { runs, .. } = &after else {
            panic!("it is stored whole");
        };
        assert_eq!(
            runs.iter()
                .filter(|run| Arc::strong_count(run) == 1)
                .count(),
            1
        );
    }
}
