//! What a statement may read, and what reading costs.

/// Past either limit, a statement is over budget.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Budget {
    pub max_rows: Option<u64>,
    pub max_bytes: Option<u64>,
}

impl Budget {
    /// Its own limits, and those of another where it has none.
    pub fn or(self, other: Budget) -> Budget {
        Budget {
            max_rows: self.max_rows.or(other.max_rows),
            max_bytes: self.max_bytes.or(other.max_bytes),
        }
    }
}

/// What a terabyte costs, in any currency. It is never NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Price(f64);

impl Eq for Price {}

impl Price {
    /// `None` unless the amount is finite and not negative.
    pub fn per_terabyte(amount: f64) -> Option<Price> {
        (amount.is_finite() && amount >= 0.0).then_some(Price(amount))
    }

    pub fn of(self, bytes: u64) -> f64 {
        self.0 * bytes as f64 / 1e12
    }
}
