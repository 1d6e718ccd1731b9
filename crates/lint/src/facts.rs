//! Questions about the resolved tree that several rules ask.

pub(crate) mod constant;
pub(crate) mod nulls;
pub(crate) mod rows;
pub(crate) mod value_set;
