//! What a scan or a statement reads.

use std::fmt;

use catalog::Price;

use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Reads {
    pub rows: u64,
    pub bytes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// It may well read far less.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub at_most: bool,
    #[serde(skip)]
    text: String,
}

impl Reads {
    pub fn new(reads: plan::Reads, price: Option<Price>) -> Reads {
        Reads {
            rows: reads.rows,
            bytes: reads.bytes,
            cost: price.zip(reads.bytes).map(|(price, bytes)| price.of(bytes)),
            at_most: reads.is_ceiling,
            text: lint::reads_text(reads, price),
        }
    }
}

/// Such as "about 2 billion rows, 8 GB, costing 0.04".
impl fmt::Display for Reads {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
