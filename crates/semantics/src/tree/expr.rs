//! Typed expressions.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;

use catalog::{FunctionKind, Name, Type};
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::{ColumnId, ExprId, ScanId, Span, Tree, with_stack};

pub type Operands = SmallVec<[ExprId; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    /// In the order that [`ExprKind`] gives for each kind.
    pub operands: Operands,
    pub ty: Type,
    /// `false` only if it is never NULL.
    pub is_nullable: bool,
    /// Without the brackets around it. A node that the text only implies has the span of what implies it.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Literal(Literal),
    Column(ColumnId),
    /// Stands where the text has an aggregate, a window function or a grouping key: a scan below
    /// computes it as `column`. `written` is the expression as the text has it here.
    Computed {
        column: ColumnId,
        written: ExprId,
    },
    /// `?`
    Parameter,
    /// `[value]`
    Cast(CastKind),
    /// Two or more terms.
    And,
    /// Two or more terms.
    Or,
    /// `[value]`
    Not,
    /// `[left, right]`
    Compare(Comparison),
    /// `[value, low, high]`
    Between {
        negated: bool,
        symmetric: bool,
    },
    /// `[value, items…]`
    InList {
        negated: bool,
    },
    /// `[value, pattern, escape?]`
    Like {
        negated: bool,
    },
    /// `[value]`
    IsNull {
        negated: bool,
    },
    /// `[value]`: `IS TRUE`, `IS FALSE` or, for `None`, `IS UNKNOWN`.
    IsTruth {
        truth: Option<bool>,
        negated: bool,
    },
    /// `[left, right]`
    Arithmetic(Arithmetic),
    /// `[value]`
    Negate,
    /// The arguments, in the signature's order. `||`, `TRIM`, `EXTRACT` and the like are calls too.
    Call(Box<Call>),
    /// `[condition, result]…`, then the `ELSE` result if there is one.
    Case,
    /// `[value]`, `[candidate, result]…`, then the `ELSE` result if there is one.
    SimpleCase,
    /// `[condition, then, else?]`
    If,
    Coalesce,
    /// `[value, other]`
    NullIf,
    /// `[value]`
    Try,
    /// `[row]`, and the field's index from 0.
    Field(usize),
    /// `[value]`: a field of a value whose type is not known.
    UnknownField(Name),
    /// `[array or map, index]`
    Subscript,
    Row,
    Array,
    /// `[body]`
    Lambda(Vec<ColumnId>),
    /// The value compared with the subquery's rows, if there is one.
    Subquery(Box<Subquery>),
    /// A form with rules of its own.
    Special(Special),
    /// Could not be resolved. Its operands are the parts that could.
    Unknown,
}

/// The literal's type is that of its expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Null,
    Boolean(bool),
    Integer(i64),
    /// A decimal or a double, as written.
    Number(Name),
    String(Name),
    /// Hexadecimal digits.
    Binary(Name),
    /// `DATE '…'` and the like: the text in the quotes.
    Typed(Name),
    /// Months or milliseconds, as the type says.
    Interval(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CastKind {
    Implicit,
    Explicit,
    Try,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Distinct,
    NotDistinct,
}

impl Comparison {
    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Equal => "=",
            Comparison::NotEqual => "<>",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
            Comparison::Distinct => "IS DISTINCT FROM",
            Comparison::NotDistinct => "IS NOT DISTINCT FROM",
        }
    }

    /// The comparison that says the same with its operands swapped.
    pub fn flipped(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            symmetric => symmetric,
        }
    }

    pub fn is_ordering(self) -> bool {
        matches!(
            self,
            Comparison::Less
                | Comparison::LessOrEqual
                | Comparison::Greater
                | Comparison::GreaterOrEqual
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulus,
}

impl Arithmetic {
    pub fn symbol(self) -> &'static str {
        match self {
            Arithmetic::Add => "+",
            Arithmetic::Subtract => "-",
            Arithmetic::Multiply => "*",
            Arithmetic::Divide => "/",
            Arithmetic::Modulus => "%",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    /// `[value]`: `+value`.
    Plus,
    /// `[value, zone?]`: `AT TIME ZONE`, or `AT LOCAL` without a zone.
    AtTimeZone,
    CurrentDate,
    CurrentTime,
    CurrentTimestamp,
    LocalTime,
    LocalTimestamp,
    CurrentUser,
    CurrentCatalog,
    CurrentSchema,
    CurrentPath,
    Format,
    Grouping,
    Overlaps,
    /// Like [`ExprKind::Case`] after the first operand, which each condition sees as `CaseValue`.
    PredicateCase,
    CaseValue,
    /// `[json]`: `doc.member[0]`.
    JsonAccessor(Spelling),
    JsonExists(Spelling),
    JsonValue(Spelling),
    JsonQuery(Spelling),
    JsonObject(Spelling),
    JsonArray(Spelling),
    /// `FIRST`, `LAST`, `PREV`, `NEXT`, `CLASSIFIER` or `MATCH_NUMBER` in a row pattern.
    Navigation(Spelling),
}

/// Tells apart forms that differ only in paths, options or clauses that the tree does not record.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spelling(pub(crate) u64);

impl Spelling {
    pub(crate) fn of(details: impl Hash) -> Spelling {
        Spelling(rustc_hash::FxBuildHasher.hash_one(details))
    }
}

impl std::fmt::Debug for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("…")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// In lower case, unqualified. An alias such as `ceil` becomes the function's own name.
    pub name: Name,
    /// `None` for a function that is not known.
    pub kind: Option<FunctionKind>,
    pub signature: Signature,
    pub is_deterministic: bool,
    pub is_distinct: bool,
    pub ignores_nulls: bool,
    /// It stands in a row pattern, where an aggregate runs over the rows of a match.
    pub is_in_pattern: bool,
    pub filter: Option<ExprId>,
    pub order_by: Vec<SortKey>,
    pub window: Option<Window>,
}

impl Call {
    /// Whether it calls a built-in function that has a trait.
    pub fn has(&self, wanted: catalog::Trait) -> bool {
        self.signature != Signature::Declared && wanted.holds_for(&self.name)
    }
}

/// The overload that a call chose. Its bound types are those of the call and its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Signature {
    /// An index into `catalog::builtin_functions(name)`.
    BuiltIn(usize),
    /// Declared by the statement, the project or its configuration.
    Declared,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortKey {
    pub expr: ExprId,
    pub is_descending: bool,
    pub nulls_first: bool,
}

/// A window with whatever it inherits from a named one filled in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Window {
    pub partition_by: Vec<ExprId>,
    pub order_by: Vec<SortKey>,
    pub frame: Option<Frame>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub unit: FrameUnit,
    pub start: FrameBound,
    pub end: FrameBound,
    /// The measures and definitions of its row pattern.
    pub pattern: Vec<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FrameUnit {
    Rows,
    Range,
    Groups,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FrameBound {
    UnboundedPreceding,
    Preceding(ExprId),
    CurrentRow,
    Following(ExprId),
    UnboundedFollowing,
}

impl FrameBound {
    pub fn offset(self) -> Option<ExprId> {
        match self {
            FrameBound::Preceding(offset) | FrameBound::Following(offset) => Some(offset),
            _ => None,
        }
    }
}

impl Window {
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> {
        let frame = self.frame.iter().flat_map(|frame| {
            frame
                .start
                .offset()
                .into_iter()
                .chain(frame.end.offset())
                .chain(frame.pattern.iter().copied())
        });
        self.partition_by
            .iter()
            .copied()
            .chain(self.order_by.iter().map(|key| key.expr))
            .chain(frame)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subquery {
    pub kind: SubqueryKind,
    pub scan: ScanId,
    /// The columns of enclosing queries that it uses, including any that may only be one of theirs.
    pub outer_columns: Vec<ColumnId>,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubqueryKind {
    Scalar,
    Exists,
    Unique,
    In { negated: bool },
    Quantified { comparison: Comparison, all: bool },
    Match,
}

impl Expr {
    pub fn as_call(&self) -> Option<&Call> {
        match &self.kind {
            ExprKind::Call(call) => Some(call),
            _ => None,
        }
    }

    pub fn as_subquery(&self) -> Option<&Subquery> {
        match &self.kind {
            ExprKind::Subquery(subquery) => Some(subquery),
            _ => None,
        }
    }

    /// The column that it reads, if it does nothing else.
    pub fn as_column(&self) -> Option<ColumnId> {
        match self.kind {
            ExprKind::Column(column) | ExprKind::Computed { column, .. } => Some(column),
            _ => None,
        }
    }

    /// An aggregate of a group, as opposed to one over a window or a match.
    pub fn is_aggregate(&self) -> bool {
        self.as_call().is_some_and(|call| {
            call.kind == Some(FunctionKind::Aggregate)
                && call.window.is_none()
                && !call.is_in_pattern
        })
    }

    pub fn is_window_call(&self) -> bool {
        self.as_call().is_some_and(|call| call.window.is_some())
    }

    /// Its operands, then what its `FILTER`, `ORDER BY` and `OVER` hold.
    pub fn children(&self) -> Operands {
        let mut children = Operands::from_slice(&self.operands);
        if let Some(call) = self.as_call() {
            children.extend(call.filter);
            children.extend(call.order_by.iter().map(|key| key.expr));
            children.extend(call.window.iter().flat_map(Window::exprs));
        }
        children
    }
}

impl Tree {
    /// `root` and all below it, parents first. It enters neither subqueries nor computed columns.
    pub fn descendants(&self, root: ExprId) -> impl Iterator<Item = (ExprId, &Expr)> {
        let mut pending: SmallVec<[ExprId; 16]> = smallvec::smallvec![root];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            let expr = &self[id];
            match expr.kind {
                ExprKind::Call(_) => expr
                    .children()
                    .iter()
                    .rev()
                    .for_each(|child| pending.push(*child)),
                _ => expr
                    .operands
                    .iter()
                    .rev()
                    .for_each(|child| pending.push(*child)),
            }
            Some((id, expr))
        })
    }

    /// The expression as the text has it: without implicit casts, and not as a computed column.
    pub fn written(&self, mut id: ExprId) -> ExprId {
        loop {
            id = match self[id].kind {
                ExprKind::Cast(CastKind::Implicit) => self[id].operands[0],
                ExprKind::Computed { written, .. } => written,
                _ => return id,
            };
        }
    }

    /// Whether two expressions are written alike, up to layout and the way they name their columns.
    #[inline]
    pub fn is_same(&self, left: ExprId, right: ExprId) -> bool {
        match (&self[left].kind, &self[right].kind) {
            (ExprKind::Column(left), ExprKind::Column(right)) => left == right,
            _ => self.is_same_given(left, right, &mut Vec::new()),
        }
    }

    /// `pairs` holds the lambda parameters that stand for each other.
    fn is_same_given(
        &self,
        left: ExprId,
        right: ExprId,
        pairs: &mut Vec<(ColumnId, ColumnId)>,
    ) -> bool {
        let left = &self[self.written(left)];
        let right = &self[self.written(right)];
        let is_same_kind = match (&left.kind, &right.kind) {
            (ExprKind::Column(a), ExprKind::Column(b)) => {
                return a == b || pairs.contains(&(*a, *b));
            }
            (ExprKind::Lambda(a), ExprKind::Lambda(b)) => {
                pairs.extend(a.iter().copied().zip(b.iter().copied()));
                a.len() == b.len()
            }
            (ExprKind::Call(a), ExprKind::Call(b)) => is_same_call(a, b),
            (ExprKind::Subquery(a), ExprKind::Subquery(b)) => {
                (a.kind, a.spelling, &a.outer_columns) == (b.kind, b.spelling, &b.outer_columns)
            }
            (ExprKind::Parameter | ExprKind::Unknown, _) => left.span == right.span,
            (a, b) => a == b,
        };
        if !is_same_kind {
            return false;
        }
        let left_children = left.children();
        let right_children = right.children();
        left.ty.is_spelled_like(&right.ty)
            && left_children.len() == right_children.len()
            && with_stack(|| {
                left_children
                    .iter()
                    .zip(right_children)
                    .all(|(a, b)| self.is_same_given(*a, b, pairs))
            })
    }

    /// A hash that is equal for expressions that are [the same](Tree::is_same).
    pub fn fingerprint(&self, root: ExprId) -> u64 {
        let mut hasher = FxHasher::default();
        let mut pending: SmallVec<[ExprId; 16]> = smallvec::smallvec![root];
        while let Some(id) = pending.pop() {
            let expr = &self[self.written(id)];
            match &expr.kind {
                ExprKind::Call(call) => call.name.hash(&mut hasher),
                ExprKind::Lambda(_) | ExprKind::Subquery(_) => continue,
                kind => kind.hash(&mut hasher),
            }
            pending.extend_from_slice(&expr.operands);
        }
        hasher.finish()
    }

    /// Whether it surely gives the same value each time it is evaluated on the same row.
    pub fn is_deterministic(&self, root: ExprId) -> bool {
        self.descendants(root).all(|(_, expr)| match &expr.kind {
            ExprKind::Call(call) => call.is_deterministic,
            ExprKind::Subquery(_) | ExprKind::Unknown => false,
            _ => true,
        })
    }
}

/// Compares all but the expressions in them.
fn is_same_call(a: &Call, b: &Call) -> bool {
    let directions = |keys: &[SortKey]| {
        keys.iter()
            .map(|key| (key.is_descending, key.nulls_first))
            .collect::<Vec<_>>()
    };
    let frame = |frame: &Frame| {
        (
            frame.unit,
            discriminant(&frame.start),
            discriminant(&frame.end),
            frame.pattern.clone(),
        )
    };
    let window = |window: &Window| {
        (
            window.partition_by.len(),
            directions(&window.order_by),
            window.frame.as_ref().map(frame),
        )
    };
    let shape = |call: &Call| {
        (
            call.is_distinct,
            call.ignores_nulls,
            call.filter.is_some(),
            directions(&call.order_by),
            call.window.as_ref().map(window),
        )
    };
    a.name == b.name && shape(a) == shape(b)
}
