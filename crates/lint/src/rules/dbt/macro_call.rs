use semantics::dbt::{BadCall, CallFault, DbtNode, bad_calls};
use semantics::{Db, Diagnostic, Fix, Safety, SourceFile};

crate::rule! {
    /// A template calls a macro that does not exist, or gives a macro arguments that it does not take.
    ///
    /// ## Why
    /// dbt stops when it reaches the call. The macros of the project, its packages, dbt, dbt-trino and dbt-athena are
    /// known. While packages are not installed, only a near miss of a known name is reported.
    ///
    /// ## Example
    /// ```jinja
    /// SELECT {{ to_cent('price') }} AS cents FROM {{ ref('orders') }}
    /// ```
    name: "bad-macro-call", severity: Warning, default: true,
}

pub(super) fn check(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    if DbtNode::of_file(db, file).is_some_and(|model| !model.is_enabled(db)) {
        return Vec::new();
    }
    let report = |BadCall { call, fault }| {
        let mut finding = Diagnostic::new(RULE.name, RULE.severity, call.range, "");
        match fault {
            CallFault::Arguments(reason, signature) => {
                finding.message = reason;
                finding.help(format!(
                    "it is defined as `{}`",
                    crate::context::excerpt(&signature)
                ));
            }
            CallFault::Unknown(near) => {
                finding.message = match &call.owner {
                    Some(package) => format!("`{package}` has no macro `{}`", call.name),
                    None => format!("neither the project nor dbt has a macro `{}`", call.name),
                };
                if let Some(near) = near {
                    finding.help(format!("did you mean `{near}`?"));
                    finding.fix(Fix::replace(
                        format!("Write `{near}`"),
                        Safety::Unsafe,
                        call.range,
                        near,
                    ));
                }
            }
        }
        finding
    };
    bad_calls(db, file).into_iter().map(report).collect()
}
