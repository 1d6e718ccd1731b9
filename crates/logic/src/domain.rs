//! The values of one column that a filter lets through.

use semantics::tree::Comparison;

use crate::value::Value;

/// A place between values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cut {
    Start,
    At(Value, Side),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Before,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No value, though perhaps NULL.
    Nothing,
    Values,
    Ranges,
    /// All but some single values.
    Excluded,
    Everything,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Set {
    /// In order, and apart.
    Known(Vec<(Cut, Cut)>),
    /// A bound is opaque, so there is only the shape and about how many ranges it has.
    Vague(Shape, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    values: Set,
    pub has_null: bool,
}

impl Domain {
    pub fn only_null() -> Domain {
        Domain {
            values: Set::Known(Vec::new()),
            has_null: true,
        }
    }

    /// Some ranges whose bounds are not known.
    pub fn vague() -> Domain {
        Domain {
            values: Set::Vague(Shape::Ranges, 1),
            has_null: false,
        }
    }

    pub fn compared(comparison: Comparison, value: &Value) -> Domain {
        let cut = |side| Cut::At(value.comparable(), side);
        let range = match comparison {
            Comparison::NotEqual | Comparison::Distinct => {
                return Domain::compared(Comparison::Equal, value).other_values();
            }
            Comparison::Equal | Comparison::NotDistinct => (cut(Side::Before), cut(Side::After)),
            Comparison::Less => (Cut::Start, cut(Side::Before)),
            Comparison::LessOrEqual => (Cut::Start, cut(Side::After)),
            Comparison::Greater => (cut(Side::After), Cut::End),
            Comparison::GreaterOrEqual => (cut(Side::Before), Cut::End),
        };
        let values = match value {
            Value::Opaque(_) => Set::Vague(
                if comparison.is_ordering() {
                    Shape::Ranges
                } else {
                    Shape::Values
                },
                1,
            ),
            _ => Set::Known(vec![range]),
        };
        Domain {
            values,
            has_null: false,
        }
    }

    /// The values that it lacks, without NULL.
    pub fn other_values(&self) -> Domain {
        Domain {
            has_null: false,
            ..self.complement()
        }
    }

    pub fn complement(&self) -> Domain {
        let values = match &self.values {
            Set::Vague(Shape::Values, count) => Set::Vague(Shape::Excluded, count + 1),
            Set::Vague(Shape::Excluded, count) => Set::Vague(Shape::Values, (count - 1).max(1)),
            Set::Vague(..) => self.values.clone(),
            Set::Known(ranges) => {
                let starts = [&Cut::Start]
                    .into_iter()
                    .chain(ranges.iter().map(|range| &range.1));
                let gaps = starts.zip(ranges.iter().map(|range| &range.0).chain([&Cut::End]));
                Set::Known(
                    gaps.filter(|(start, end)| start < end)
                        .map(|(a, b)| (a.clone(), b.clone()))
                        .collect(),
                )
            }
        };
        Domain {
            values,
            has_null: !self.has_null,
        }
    }

    pub fn union(domains: Vec<Domain>) -> Domain {
        let has_null = domains.iter().any(|domain| domain.has_null);
        if domains.iter().any(|domain| domain.ranges().is_none()) {
            let shapes: Vec<Shape> = domains.iter().map(Domain::shape).collect();
            let widest = [Shape::Everything, Shape::Excluded, Shape::Ranges]
                .into_iter()
                .find(|it| shapes.contains(it));
            let values = match widest.unwrap_or(Shape::Values) {
                Shape::Everything => Set::Known(vec![(Cut::Start, Cut::End)]),
                Shape::Excluded => {
                    let excluding = domains
                        .iter()
                        .filter(|domain| domain.shape() == Shape::Excluded);
                    Set::Vague(
                        Shape::Excluded,
                        excluding.map(Domain::count).min().unwrap_or(2),
                    )
                }
                shape => Set::Vague(shape, domains.iter().map(Domain::count).sum()),
            };
            return Domain { values, has_null };
        }
        let mut ranges: Vec<(Cut, Cut)> = domains
            .iter()
            .filter_map(Domain::ranges)
            .flatten()
            .cloned()
            .collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches && next.1 > kept.1 {
                kept.1 = next.1.clone();
            }
            touches
        });
        Domain {
            values: Set::Known(ranges),
            has_null,
        }
    }

    pub fn intersection(mut domains: Vec<Domain>) -> Domain {
        match domains.len() {
            1 => domains.remove(0),
            _ => Domain::union(domains.iter().map(Domain::complement).collect()).complement(),
        }
    }

    /// `None` if its bounds are not known.
    pub fn ranges(&self) -> Option<&[(Cut, Cut)]> {
        if let Set::Known(ranges) = &self.values {
            Some(ranges)
        } else {
            None
        }
    }

    /// How many ranges it has. A single value is one.
    pub fn count(&self) -> usize {
        match &self.values {
            Set::Known(ranges) => ranges.len(),
            Set::Vague(_, count) => *count,
        }
    }

    pub fn shape(&self) -> Shape {
        let around_one_value =
            |a: &Cut, b: &Cut| matches!((a, b), (Cut::At(a, _), Cut::At(b, _)) if a == b);
        match &self.values {
            Set::Vague(shape, _) => *shape,
            Set::Known(ranges) => match &ranges[..] {
                [] => Shape::Nothing,
                [(Cut::Start, Cut::End)] => Shape::Everything,
                _ if ranges.iter().all(|(low, high)| around_one_value(low, high)) => Shape::Values,
                [(Cut::Start, _), .., (_, Cut::End)]
                    if ranges
                        .windows(2)
                        .all(|it| around_one_value(&it[0].1, &it[1].0)) =>
                {
                    Shape::Excluded
                }
                _ => Shape::Ranges,
            },
        }
    }

    pub fn is_empty(&self) -> bool {
        !self.has_null && self.shape() == Shape::Nothing
    }

    pub fn is_all(&self) -> bool {
        self.has_null && self.shape() == Shape::Everything
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(domain: &Domain, number: i128) -> bool {
        let cut = Cut::At(Value::Exact(number), Side::Before);
        domain
            .ranges()
            .unwrap()
            .iter()
            .any(|(low, high)| *low <= cut && cut < *high)
    }

    fn random(rng: &mut fastrand::Rng, depth: u32) -> (Domain, u16) {
        use Comparison::*;
        if depth == 0 {
            let pivot = rng.u16(0..16);
            let at = 1 << pivot;
            let below = (1 << pivot) - 1;
            let choices = [
                (Equal, at),
                (NotEqual, !at),
                (Less, below),
                (LessOrEqual, below | at),
                (Greater, !(below | at)),
            ];
            let (comparison, members) = choices[rng.usize(..choices.len())];
            return (
                Domain::compared(comparison, &Value::Exact(pivot.into())),
                members,
            );
        }
        let ((a, in_a), (b, in_b)) = (random(rng, depth - 1), random(rng, depth - 1));
        match rng.u8(..3) {
            0 => (Domain::union(vec![a, b]), in_a | in_b),
            1 => (Domain::intersection(vec![a, b]), in_a & in_b),
            _ => (a.complement(), !in_a),
        }
    }

    #[test]
    fn set_operations_agree_with_bit_sets() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..500 {
            let (domain, members) = random(&mut rng, 3);
            (0..16).for_each(|number| {
                assert_eq!(
                    holds(&domain, number),
                    members >> number & 1 == 1,
                    "{domain:?}"
                )
            });
        }
    }

    #[test]
    fn opaque_bounds_keep_the_shape() {
        let with = |comparison, id| Domain::compared(comparison, &Value::Opaque(id));
        let values = Domain::union(vec![with(Comparison::Equal, 1), with(Comparison::Equal, 2)]);
        assert_eq!((values.shape(), values.count()), (Shape::Values, 2));
        assert_eq!(values.other_values().shape(), Shape::Excluded);
        assert_eq!(
            Domain::intersection(vec![values, with(Comparison::Less, 3)]).shape(),
            Shape::Values
        );
        let range = Domain::intersection(vec![
            with(Comparison::Greater, 9),
            with(Comparison::Less, 3),
        ]);
        assert_eq!(range.shape(), Shape::Ranges);
    }
}
