//! Expressions that have a simpler form.

pub(super) const RULES: &[crate::Rule] = &[];
