//! The syntax tree of each variant of a file, and the count of the memory that those trees take.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, Weak};

use syntax::{Grammar, NodeId, Parse, SyntaxNode};

use crate::file::{FIRST, VariantId, nth};
use crate::memory::{Held, locked};
use crate::{Db, Rendered, SourceFile, render, rendering};

/// A template and its rendering take about this many times less memory than their syntax tree and its analysis.
const TREE_TO_TEXT: usize = 8;

/// The SQL of a variant, and its tree.
#[derive(Debug)]
pub struct Parsed {
    sql: Arc<str>,
    grammar: Grammar,
    tree: Held<Tree>,
    /// For the text, which stays when the tree is released.
    text_weight: Weight,
}

#[derive(Debug)]
struct Tree {
    parse: Parse,
    _weight: Weight,
}

impl Parsed {
    /// `before` is that of the variant's last text, if it had one.
    fn new(db: &Db, file: SourceFile, rendered: &Rendered, before: Option<&Parsed>) -> Arc<Parsed> {
        let sql = &rendered.sql;
        let grammar = file.grammar(db, rendered.dialect);
        let spare = rendered.spare_parse.take();
        let reparsed = || {
            let before = before.filter(|it| it.grammar == grammar)?;
            Some(before.tree.get()?.parse.reparse(&before.sql, sql))
        };
        let parse = spare
            .filter(|it| it.grammar() == grammar)
            .or_else(reparsed)
            .unwrap_or_else(|| syntax::parse_as(sql, grammar));
        let totals = [
            file.project(db).kept_bytes(db).clone(),
            file.kept_bytes(db).clone(),
        ];
        Arc::new(Parsed {
            sql: sql.clone(),
            grammar,
            tree: Held::new(db, file, Tree::new(parse, sql, &totals)),
            text_weight: Weight::new(&totals, sql.len() / TREE_TO_TEXT),
        })
    }

    /// It parses the SQL again if the tree was released.
    pub(crate) fn parse(&self) -> Parse {
        let restore = || {
            let parse = syntax::parse_as(&self.sql, self.grammar);
            Tree::new(parse, &self.sql, &self.text_weight.totals)
        };
        self.tree.get_or_restore(restore).parse.clone()
    }

    pub(crate) fn has_tree(&self) -> bool {
        self.tree.get().is_some()
    }

    /// A node as a root of its own, unless the tree was released.
    pub(crate) fn subtree(&self, node: NodeId) -> Option<SyntaxNode> {
        Some(self.tree.get()?.parse.subtree(node))
    }
}

impl Tree {
    fn new(parse: Parse, sql: &str, totals: &Totals) -> Tree {
        let _weight = Weight::new(totals, sql.len() - sql.len() / TREE_TO_TEXT);
        Tree { parse, _weight }
    }
}

/// The counts of a project and of one of its files.
type Totals = [Arc<AtomicUsize>; 2];

/// A share of some counts, for as long as it lives.
#[derive(Debug)]
struct Weight {
    totals: Totals,
    bytes: usize,
}

impl Weight {
    fn new(totals: &Totals, bytes: usize) -> Weight {
        for total in totals {
            total.fetch_add(bytes, Ordering::Relaxed);
        }
        Weight {
            totals: totals.clone(),
            bytes,
        }
    }
}

impl Drop for Weight {
    fn drop(&mut self) {
        for total in &self.totals {
            total.fetch_sub(self.bytes, Ordering::Relaxed);
        }
    }
}

/// The tree that filling a template's holes has made, until a query takes it. It saves time and changes no answer.
#[derive(Clone, Debug, Default)]
pub(crate) struct SpareParse(Weak<Mutex<Option<Parse>>>);

impl SpareParse {
    pub fn new(parse: Parse) -> SpareParse {
        // Many files may be rendered only to see what they read, so each thread keeps no more trees than this.
        const KEPT: usize = 8;
        thread_local! {
            static LATEST: RefCell<VecDeque<Arc<Mutex<Option<Parse>>>>> = RefCell::default();
        }
        let slot = Arc::new(Mutex::new(Some(parse)));
        let spare = SpareParse(Arc::downgrade(&slot));
        LATEST.with_borrow_mut(|latest| {
            latest.truncate(KEPT - 1);
            latest.push_front(slot);
        });
        spare
    }

    fn take(&self) -> Option<Parse> {
        locked(&*self.0.upgrade()?).take()
    }
}

impl PartialEq for SpareParse {
    fn eq(&self, _: &SpareParse) -> bool {
        true
    }
}

impl Eq for SpareParse {}

/// The tree of a file's first variant.
pub fn parse(db: &Db, file: SourceFile) -> Parse {
    first_parse(db, file).parse()
}

pub(crate) fn nth_parse(db: &Db, file: SourceFile, id: VariantId) -> &Arc<Parsed> {
    // Where both renderings have the same text, they share its tree.
    let is_general = id.is_general && rendering(db, file).reads_sample;
    match (VariantId { is_general, ..id }) {
        FIRST => first_parse(db, file),
        id => later_parse(db, file, id),
    }
}

#[salsa::tracked(no_eq, lru = 1_000_000_000)]
pub(crate) fn first_parse(db: &dyn salsa::Database, file: SourceFile) -> Arc<Parsed> {
    let before = locked(file.last_parse(db)).upgrade();
    let parsed = Parsed::new(db, file, render(db, file), before.as_deref());
    *locked(file.last_parse(db)) = Arc::downgrade(&parsed);
    parsed
}

#[salsa::tracked(no_eq, lru = 1_000_000_000)]
pub(crate) fn later_parse(
    db: &dyn salsa::Database,
    file: SourceFile,
    id: VariantId,
) -> Arc<Parsed> {
    Parsed::new(db, file, nth(db, file, id), None)
}

/// For [`crate::memory`].
pub(crate) fn keep_at_most(db: &mut crate::Database, count: usize) {
    first_parse::set_lru_capacity(db, count);
    later_parse::set_lru_capacity(db, count);
}
