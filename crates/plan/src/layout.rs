//! How a lake table's rows are split into partitions and buckets.

use catalog::connectors::PushdownFacts;
use catalog::{Name, PropertyValue, Table, Type};

use logic::calendar::{self, Unit};
use logic::domain::{Cut, Domain, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Transform {
    Identity,
    Period(Unit),
    Truncate(i128),
    Bucket,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    /// By dotted name.
    fields: Vec<(Name, Transform)>,
    buckets: Vec<Name>,
}

impl Layout {
    /// `None` if a property is not a plain list that we can read.
    pub fn of(table: &Table, facts: &PushdownFacts) -> Option<Layout> {
        let entries = |property: &Option<String>| match property
            .as_ref()
            .and_then(|name| table.properties.get(name))
        {
            Some(value) => texts(value),
            None => Some(Vec::new()),
        };
        let mut layout = Layout {
            fields: Vec::new(),
            buckets: entries(&facts.bucket_property)?
                .into_iter()
                .map(name)
                .collect(),
        };
        for entry in entries(&facts.partition_property)? {
            let Some((function, arguments)) = entry
                .trim()
                .strip_suffix(')')
                .and_then(|call| call.split_once('('))
            else {
                layout.fields.push((name(entry), Transform::Identity));
                continue;
            };
            let (column, width) = arguments.rsplit_once(',').unwrap_or((arguments, ""));
            let transform = match &*function.trim().to_ascii_lowercase() {
                "void" => continue,
                "bucket" => Transform::Bucket,
                "truncate" => {
                    Transform::Truncate(width.trim().parse().ok().filter(|width| *width > 0)?)
                }
                unit => Transform::Period(Unit::from_name(unit)?),
            };
            layout.fields.push((name(column), transform));
        }
        Some(layout)
    }

    fn transforms(&self, column: &str) -> impl Iterator<Item = Transform> {
        self.fields
            .iter()
            .filter(move |(name, _)| name == column)
            .map(|(_, transform)| *transform)
    }

    /// Hashed columns too, unless they only pick files within a partition.
    pub fn partition_columns(&self) -> impl Iterator<Item = &Name> {
        self.fields.iter().map(|(name, _)| name)
    }

    /// Whether a range of its values maps to a range of partitions.
    pub fn orders_by(&self, column: &str) -> bool {
        self.transforms(column)
            .any(|transform| transform != Transform::Bucket)
    }

    pub fn hashes_by(&self, column: &str) -> bool {
        self.buckets.iter().any(|name| name == column)
            || self.transforms(column).any(|it| it == Transform::Bucket)
    }

    pub fn is_identity(&self, column: &str) -> bool {
        self.transforms(column)
            .any(|transform| transform == Transform::Identity)
    }

    /// The shortest period by which it is partitioned.
    pub fn period(&self, column: &str) -> Option<Unit> {
        let unit = |transform| match transform {
            Transform::Period(unit) => Some(unit),
            _ => None,
        };
        self.transforms(column).filter_map(unit).min()
    }

    /// Whether each partition lies wholly inside a domain or wholly outside. `None` if its bounds are not known.
    pub fn is_aligned(&self, column: &str, ty: &Type, domain: &Domain) -> Option<bool> {
        let mut transforms = self.transforms(column).peekable();
        if transforms.peek().is_none() || !self.orders_by(column) && domain.ranges().is_none() {
            return Some(false);
        }
        let ranges = domain.ranges()?;
        Some(transforms.any(|transform| {
            let mut cuts = ranges.iter().flat_map(|(low, high)| [low, high]);
            cuts.all(|cut| transform != Transform::Bucket && is_boundary(cut, transform, ty))
        }))
    }
}

/// Whether any connector could take a table's properties to say that it is partitioned by a column.
pub(crate) fn may_partition_by(table: &Table, column: &str) -> bool {
    let mentions = |value| {
        texts(value)
            .is_none_or(|entries| entries.iter().any(|it| it.to_lowercase().contains(column)))
    };
    table
        .properties
        .iter()
        .any(|(key, value)| key.starts_with("partition") && mentions(value))
}

fn texts(value: &PropertyValue) -> Option<Vec<&str>> {
    let PropertyValue::Array(items) = value else {
        return None;
    };
    items
        .iter()
        .map(|item| {
            if let PropertyValue::Text(text) = item {
                Some(&**text)
            } else {
                None
            }
        })
        .collect()
}

fn name(written: &str) -> Name {
    written.trim().replace('"', "").to_lowercase().into()
}

fn is_boundary(cut: &Cut, transform: Transform, ty: &Type) -> bool {
    let Cut::At(value, side) = cut else {
        return true;
    };
    let first_after = |step| {
        value.as_exact().map(|value| {
            if *side == Side::After {
                value + step
            } else {
                value
            }
        })
    };
    match (transform, calendar::step(ty).zip(calendar::scale(ty))) {
        (Transform::Identity, _) => true,
        (Transform::Period(unit), Some((step, scale))) => first_after(step / scale)
            .is_some_and(|first| unit.floor(first * scale) == Some(first * scale)),
        (Transform::Truncate(width), _) if ty.is_integral() => {
            first_after(1).is_some_and(|first| first % width == 0)
        }
        _ => false,
    }
}
