crate::rule! {
    /// A statement is too large to be checked in full.
    ///
    /// ## Why
    /// The time and the memory for one statement are bounded. The message names the [limit](limits.md), and says whether
    /// the whole statement went unchecked or only what its connectors take over. Splitting the statement has it checked.
    ///
    /// It is an info where only fixes or further advice were left out. Those come once the listed findings are mended.
    name: "limit-reached", severity: Warning, default: true,
}
