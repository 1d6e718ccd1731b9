//! A run of inner joins or one outer join, as inputs and the conditions between them. A set of inputs is a bit mask.

mod build;

use semantics::tree::*;

use super::estimate::{Known, Size};

/// What a hash table takes for each row, beyond its values.
const BYTES_PER_ENTRY: f64 = 24.0;
const BYTES_PER_KEY: f64 = 8.0;

#[derive(Debug)]
pub struct Graph {
    /// As Trino runs it. Any kind but `Inner` has two inputs.
    pub kind: JoinKind,
    /// One of its inner joins is written as an outer one.
    pub has_cancelled_outer_join: bool,
    /// In written order.
    pub inputs: Vec<Input>,
    /// Each after those below it, with the inputs on its left and on its right.
    pub joins: Vec<(ScanId, u64, u64)>,
    /// All terms of the `ON`s, and those of the `WHERE` that read only these inputs.
    pub terms: Vec<Term>,
    /// Sets of values that the terms make equal.
    pub classes: Vec<Vec<Key>>,
    /// For each class, the inputs that have a key in it.
    class_inputs: Vec<u64>,
    /// The shares of rows that terms other than keys keep, once these inputs are joined.
    filters: Vec<(u64, f64)>,
}

/// A relation, or an outer or lateral join, which is moved only as a whole.
#[derive(Debug)]
pub struct Input {
    pub scan: ScanId,
    /// Its alias or its table's name. An outer join has that of each relation, joined by `+`.
    pub name: String,
    /// After its own filters.
    pub rows: f64,
    pub is_analyzed: bool,
    /// Its rows rest on a filter of which statistics say nothing.
    pub is_guessed: bool,
    pub(super) known: Known,
    /// The columns by which its rows are spread over the workers.
    pub(super) spread_by: Vec<ColumnId>,
    /// The bytes that Trino counts for the columns of a row that are needed after the joins.
    planned_width: f64,
    all_rows: f64,
    /// The bytes of a row that are needed after the joins.
    width: f64,
    /// Makes up for the keys of a composite key not being independent. It applies with any of these earlier inputs.
    composite_keys: Vec<(u64, f64)>,
}

#[derive(Debug)]
pub struct Term {
    pub expr: ExprId,
    pub inputs: u64,
    pub is_in_where: bool,
    /// It reads a column of an enclosing query.
    pub is_correlated: bool,
    /// The class whose values it equates.
    pub class: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub input: usize,
    pub expr: ExprId,
    /// The column that it is, if it is a plain one.
    pub(super) column: Option<ColumnId>,
    distinct: Option<f64>,
    /// What filters on it, or on a key that equals it, leave of its values.
    share: f64,
    /// It is needed after the joins too.
    is_output: bool,
}

pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

impl Graph {
    /// The last join.
    pub fn root(&self) -> ScanId {
        self.joins[self.joins.len() - 1].0
    }

    pub(super) fn all(&self) -> u64 {
        u64::MAX >> (u64::BITS as usize - self.inputs.len())
    }

    /// `believed_rows` is what Trino estimates.
    pub(super) fn size(&self, believed_rows: Option<f64>) -> Size {
        let all_rows = self
            .inputs
            .iter()
            .map(|input| input.all_rows)
            .fold(1.0, f64::max);
        Size {
            rows: self.rows(self.all()),
            all_rows,
            is_analyzed: self.inputs.iter().all(|input| input.is_analyzed),
            is_guessed: self.inputs.iter().any(|input| input.is_guessed),
            known: Known {
                rows: believed_rows,
                source_bytes: None,
                is_one_row: false,
            },
        }
    }

    /// Whether an outer join keeps the rows of these inputs that have no match.
    pub(super) fn keeps_rows_of(&self, set: u64) -> bool {
        matches!(
            (self.kind, set),
            (JoinKind::Left, 1) | (JoinKind::Right, 2) | (JoinKind::Full, 1 | 2)
        )
    }

    /// The counts of distinct values of a class's keys among some inputs.
    pub(super) fn keys_in(&self, class: &[Key], set: u64) -> impl Iterator<Item = f64> {
        let keys = class.iter().filter(move |key| set >> key.input & 1 == 1);
        keys.map(move |key| self.distinct(class, key))
    }

    pub(super) fn classes_between(&self, left: u64, right: u64) -> impl Iterator<Item = usize> {
        (0..self.classes.len()).filter(move |index| {
            let inputs = self.class_inputs[*index];
            inputs & left != 0 && inputs & right != 0
        })
    }

    /// The share of rows that the terms other than keys keep of some joined inputs.
    pub(super) fn share_of_filters(&self, set: u64) -> f64 {
        let within = self.filters.iter().filter(|(inputs, _)| inputs & !set == 0);
        within
            .map(|(_, share)| share.max(f64::MIN_POSITIVE))
            .product()
    }

    /// The bytes that Trino counts for a row of some joined inputs.
    pub(super) fn planned_width(&self, set: u64) -> f64 {
        let is_output = |index: &usize| {
            self.classes[*index]
                .iter()
                .any(|key| key.is_output && set >> key.input & 1 == 1)
        };
        let keys = self
            .classes_between(set, !set)
            .filter(|index| !is_output(index))
            .count();
        keys as f64 * (BYTES_PER_KEY + 1.0)
            + members(set)
                .map(|it| self.inputs[it].planned_width)
                .sum::<f64>()
    }

    /// The rows of some inputs joined. The key with fewer values is taken to be among those of the other.
    pub(super) fn rows(&self, set: u64) -> f64 {
        let mut rows = 1.0;
        for input in members(set).map(|index| &self.inputs[index]) {
            let corrections = input
                .composite_keys
                .iter()
                .filter(|(other, _)| other & set != 0);
            rows *= input.rows * corrections.map(|(_, factor)| *factor).fold(1.0, f64::max);
        }
        for index in self.classes_between(set, set) {
            let counts = self.keys_in(&self.classes[index], set);
            let (product, least) = counts.fold((1.0, f64::INFINITY), |(product, least), it| {
                (product * it, it.min(least))
            });
            rows /= (product / least).max(1.0);
        }
        let kept = members(set).filter(|it| self.keeps_rows_of(1 << it));
        let least = kept.map(|it| self.inputs[it].rows).fold(1.0, f64::max);
        (rows * self.share_of_filters(set))
            .max(least)
            .min(f64::MAX.sqrt())
    }

    /// Without statistics, a key is taken to name the rows of the smallest table of its class.
    fn distinct(&self, class: &[Key], key: &Key) -> f64 {
        let smallest = || {
            class
                .iter()
                .map(|key| self.inputs[key.input].all_rows)
                .fold(f64::INFINITY, f64::min)
        };
        let unfiltered = key
            .distinct
            .unwrap_or_else(smallest)
            .min(self.inputs[key.input].all_rows);
        (unfiltered * key.share).max(1.0)
    }

    /// The memory that a hash table of some joined inputs takes.
    pub(super) fn bytes(&self, set: u64, rows: f64) -> f64 {
        let keys = self.classes_between(set, !set).count() as f64;
        rows * (BYTES_PER_ENTRY
            + keys * BYTES_PER_KEY
            + members(set).map(|it| self.inputs[it].width).sum::<f64>())
    }

    /// The inputs outside a set that a key ties to it.
    pub(super) fn neighbours(&self, set: u64) -> u64 {
        let tied = self.class_inputs.iter().filter(|inputs| *inputs & set != 0);
        tied.fold(0, |all, inputs| all | inputs) & !set
    }
}
