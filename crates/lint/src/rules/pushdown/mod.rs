//! Work that a connector could have taken over.

pub(super) const RULES: &[crate::Rule] = &[];
