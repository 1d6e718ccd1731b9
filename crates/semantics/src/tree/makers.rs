//! Which scan makes each column.

use super::{ColumnId, Origin, ScanId, ScanKind, Tree};

/// For each column, the first scan that has it.
#[derive(Debug, Default)]
pub struct Makers(Vec<Option<ScanId>>);

impl Makers {
    pub fn new(tree: &Tree) -> Makers {
        let mut makers = vec![None; tree.columns().len()];
        for (id, scan) in tree.scans().rev() {
            // The first three are the widest scans by far.
            let own = match &scan.kind {
                ScanKind::Table(_) | ScanKind::Filter { .. } => &[][..],
                ScanKind::Join(join) => &join.using,
                _ => &scan.columns,
            };
            for column in own {
                makers[column.index()] = Some(id);
            }
        }
        Makers(makers)
    }

    /// For a column that was taken on trust, the scan that must have it, if that can be only one.
    pub fn of(&self, tree: &Tree, column: ColumnId) -> Option<ScanId> {
        match tree[column].origin {
            Origin::Table { scan, .. } | Origin::Unknown(Some(scan)) => Some(scan),
            _ => *self.0.get(column.index())?,
        }
    }
}
