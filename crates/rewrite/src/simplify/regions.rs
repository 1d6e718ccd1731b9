//! Sets of the values of an ordered type, as far as some constants can tell them apart.
//!
//! `n` sorted constants cut the type into `2n + 1` regions: `2i + 1` is the constant `i`, and the even ones lie between
//! and beyond. A gap counts as inhabited, so what holds here holds for integers, decimals and text alike.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Regions {
    /// First and last region of each run. They are sorted, and none touches the next.
    pub runs: Vec<(usize, usize)>,
    pub has_nan: bool,
}

impl Regions {
    pub fn new(mut runs: Vec<(usize, usize)>, has_nan: bool) -> Regions {
        runs.retain(|(first, last)| first <= last);
        runs.sort_unstable();
        runs.dedup_by(|next, run| {
            let touches = next.0 <= run.1 + 1;
            if touches {
                run.1 = run.1.max(next.1);
            }
            touches
        });
        Regions { runs, has_nan }
    }

    pub fn union(sets: impl Iterator<Item = Regions>) -> Regions {
        let mut has_nan = false;
        let runs = sets
            .inspect(|set| has_nan |= set.has_nan)
            .flat_map(|set| set.runs)
            .collect();
        Regions::new(runs, has_nan)
    }

    /// `top` is the last region.
    pub fn intersection(sets: impl Iterator<Item = Regions>, top: usize) -> Regions {
        Regions::union(sets.map(|set| set.complement(top))).complement(top)
    }

    pub fn complement(&self, top: usize) -> Regions {
        let starts = [0].into_iter().chain(self.runs.iter().map(|run| run.1 + 1));
        let ends = self.runs.iter().map(|run| run.0).chain([top + 1]);
        let runs = starts
            .zip(ends)
            .filter(|(start, end)| start < end)
            .map(|(start, end)| (start, end - 1));
        Regions {
            runs: runs.collect(),
            has_nan: !self.has_nan,
        }
    }

    /// With the gaps that hold no value closed, where they part two runs. A list of single values stays a list.
    pub fn bridged(mut self, is_void: impl Fn(usize) -> bool) -> Regions {
        self.runs.dedup_by(|next, run| {
            let joins = next.0 == run.1 + 2
                && run.1 % 2 == 1
                && run.0 < run.1
                && next.0 < next.1
                && is_void(run.1 + 1);
            if joins {
                run.1 = next.1;
            }
            joins
        });
        self
    }

    /// The fewest tests whose `OR` is this set, NaN aside.
    pub fn shapes(&self, top: usize) -> Vec<Shape> {
        let (points, spans): (Vec<_>, Vec<_>) = self
            .runs
            .iter()
            .partition(|run| run.0 == run.1 && run.0 % 2 == 1);
        let points = (!points.is_empty()).then(|| {
            Shape::Points(
                points
                    .iter()
                    .map(|run: &(usize, usize)| run.0 / 2)
                    .collect(),
            )
        });
        let interval = |(first, last): (usize, usize)| Shape::Interval {
            low: (first > 0).then(|| Bound {
                constant: (first - 1) / 2,
                is_included: first % 2 == 1,
            }),
            high: (last < top).then_some(Bound {
                constant: last / 2,
                is_included: last % 2 == 1,
            }),
        };
        points
            .into_iter()
            .chain(spans.into_iter().map(interval))
            .collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub constant: usize,
    pub is_included: bool,
}

pub(super) enum Shape {
    /// Constants, by number.
    Points(Vec<usize>),
    Interval {
        low: Option<Bound>,
        high: Option<Bound>,
    },
}

impl Shape {
    /// How many constants it takes to write it.
    pub fn constants(&self) -> usize {
        match self {
            Shape::Points(points) => points.len(),
            Shape::Interval { low, high } => low.iter().chain(high).count(),
        }
    }

    /// It is written with `IN` or `BETWEEN`, whose negations are true of NaN.
    pub fn is_closed(&self) -> bool {
        match self {
            Shape::Points(_) => true,
            Shape::Interval { low, high } => [low, high]
                .iter()
                .all(|bound| bound.is_some_and(|it| it.is_included)),
        }
    }

    /// How many predicates it takes to write it.
    pub fn predicates(&self) -> usize {
        if self.is_closed() {
            1
        } else {
            self.constants()
        }
    }

    pub fn regions(&self, top: usize) -> Regions {
        let runs = match self {
            Shape::Points(points) => points
                .iter()
                .map(|point| (2 * point + 1, 2 * point + 1))
                .collect(),
            Shape::Interval { low, high } => vec![(
                low.map_or(0, |it| 2 * it.constant + 2 - usize::from(it.is_included)),
                high.map_or(top, |it| 2 * it.constant + usize::from(it.is_included)),
            )],
        };
        Regions::new(runs, false)
    }
}
