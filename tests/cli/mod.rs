//! The command line, as a user drives it.

mod explain;
