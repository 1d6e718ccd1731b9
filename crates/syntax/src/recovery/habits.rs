use super::draft::{Draft, Repair};
use crate::parser::Failure;
pub(super) fn repair(_: &Draft, _: Failure) -> Option<Repair> {
    None
}
