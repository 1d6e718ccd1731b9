//! The functions that a dialect or a plugin adds to Trino's own.

use rustc_hash::FxHashMap;

use super::Function;
use crate::Name;

/// By name, as each call looks its function up here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AddedFunctions(FxHashMap<Name, Vec<Function>>);

impl AddedFunctions {
    /// The signatures of a name in lower case, in the order that they were added.
    pub fn named(&self, name: &str) -> &[Function] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    /// In no order.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.0.keys()
    }
}

impl Extend<Function> for AddedFunctions {
    fn extend<I: IntoIterator<Item = Function>>(&mut self, functions: I) {
        for function in functions {
            let signatures = self.0.entry(function.name.clone()).or_default();
            signatures.push(function);
        }
    }
}

impl FromIterator<Function> for AddedFunctions {
    fn from_iter<I: IntoIterator<Item = Function>>(functions: I) -> AddedFunctions {
        let mut added = AddedFunctions::default();
        added.extend(functions);
        added
    }
}
