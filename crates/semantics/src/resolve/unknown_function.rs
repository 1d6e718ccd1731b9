//! Calls of functions that do not exist, or that we do not know.

use catalog::{Dialect, Name, Release};
use syntax::SyntaxKind;
use syntax::ast::{self, AstNode};

use super::{Resolver, span};
use crate::tree::Span;
use crate::{Diagnostic, ErrorCode, Fix, Safety, Severity, nearest};

pub(super) const UNKNOWN_FUNCTION: &str = "unknown-function";

impl Resolver<'_> {
    /// Whether the configuration says that no function or type is missing from what we know.
    pub(super) fn knows_all_functions(&self) -> bool {
        self.schemas
            .settings()
            .complete
            .contains(&self.session.catalog)
    }

    pub(super) fn function_not_found(
        &mut self,
        keys: &[Name],
        node: &ast::QualifiedName,
        call: &ast::CallExpr,
    ) {
        let settings = self.schemas.settings();
        let (Some(name), Some(last)) = (keys.last(), node.parts().last()) else {
            return;
        };
        let release = self.release();
        let needed = release
            .first_with(name, |it| !it.is_empty())
            .filter(|_| keys.len() == 1);
        let is_certain = match keys {
            // A plugin of an older Trino is unlikely to have taken a name that a later one builds in.
            _ if needed.is_some() && release != Release::Presto => true,
            [_] if release == Release::Presto => self.knows_all_functions(),
            // We cannot ask the other engines, and their manuals may not list everything.
            _ if settings.dialect != Dialect::Trino => false,
            [catalog, _, _] if self.schemas.lacks_catalog(catalog) => true,
            // Connectors keep functions of their own in a schema `system`.
            [.., schema, _] if schema == "system" => false,
            [catalog, _, _] => settings.complete.contains(catalog),
            _ => self.knows_all_functions(),
        };
        // Names with a `$` are the engine's own, and not all are listed.
        if name.starts_with('$') || self.declares_external_function(name) {
            return;
        }
        let message = format!("there is no function `{}`", keys.join("."));
        let mut found = Diagnostic::error(ErrorCode::FunctionNotFound, span(&last), message);
        match catalog::foreign_function(name).filter(|_| keys.len() == 1) {
            _ if let Some(needed) = needed => {
                found.message = release.refusal(&format!("`{name}`"), needed);
                if let Some(older) = older_name(name) {
                    found.suggest(Some(older));
                }
            }
            Some(foreign) => {
                found.translate(&foreign, call.args().count());
                found.fixes.extend(self.translate_call(name, call));
            }
            None if keys.len() == 1 => {
                let declared = self
                    .inline_functions
                    .iter()
                    .map(|function| &function.name)
                    .chain(settings.functions.names())
                    .map(Name::as_str);
                let in_project = self
                    .schemas
                    .declared_function_names()
                    .into_iter()
                    .map(Name::as_str);
                let in_project = in_project.chain(
                    settings
                        .snapshot
                        .stored_functions()
                        .map(|it| it.name.as_str()),
                );
                let built_in = catalog::builtin_function_names()
                    .filter(|name| !release.functions(name).is_empty())
                    .chain(["coalesce", "nullif", "format"])
                    .map(|name| name as &str);
                let near =
                    nearest(name, declared.chain(in_project).chain(built_in)).map(Name::from);
                found.suggest(near);
            }
            None => {}
        }
        if !is_certain {
            found.code = UNKNOWN_FUNCTION;
            found.severity = Severity::Warning;
        }
        if !is_certain && needed.is_none() {
            found.message = match settings.dialect {
                Dialect::Trino => format!("Trino has no built-in function `{name}`"),
                other => format!("`{name}` is not a known function of {other:?}"),
            };
        }
        if is_certain || needed.is_some() || found.help.is_some() {
            self.report(found);
        }
    }

    /// Athena's `USING EXTERNAL FUNCTION`.
    fn declares_external_function(&self, name: &str) -> bool {
        let clauses = self
            .root
            .children()
            .filter(|it| it.kind() == SyntaxKind::DIALECT_CLAUSE);
        let mut names = clauses
            .flat_map(|it| it.descendants())
            .filter_map(ast::Name::cast);
        names.any(|it| it.key() == name)
    }

    fn translate_call(&mut self, name: &str, call: &ast::CallExpr) -> Option<Fix> {
        let args: Vec<ast::Arg> = call.args().collect();
        let template = catalog::foreign_call(name, args.len())?;
        let mut arguments: Vec<String> = args
            .iter()
            .map(|arg| self.text[span(arg)].to_owned())
            .collect();
        if template.contains("'$1'") {
            // The unit is no column, whatever it was taken for.
            self.diagnostics.retain(|it| it.range != span(&args[0]));
            arguments[0] = arguments[0].trim_matches('\'').to_lowercase();
            UNITS.contains(&&*arguments[0]).then_some(())?;
        }
        let mut pieces = template.split('$');
        let mut text = pieces.next()?.to_owned();
        for piece in pieces {
            let (position, rest) = piece.split_at(1);
            text.extend([arguments.get(position.parse::<usize>().ok()? - 1)?, rest]);
        }
        // Clauses after the arguments stay as they are.
        let range = Span::new(span(call).start(), call.r_paren_token()?.text_range().end());
        let is_bare = call.distinct_token().is_none() && call.order_by_clause().is_none();
        is_bare.then(|| Fix::replace("Write it as Trino does", Safety::Unsafe, range, text))
    }
}

/// A function that every release has, and that does the same.
fn older_name(name: &str) -> Option<&'static str> {
    match name {
        "any_value" => Some("arbitrary"),
        "substring" => Some("substr"),
        _ => None,
    }
}

const UNITS: [&str; 9] = [
    "millisecond",
    "second",
    "minute",
    "hour",
    "day",
    "week",
    "month",
    "quarter",
    "year",
];
