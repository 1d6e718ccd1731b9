//! Work that does not add to the result.

pub(super) const RULES: &[crate::Rule] = &[];
