//! Session properties and the session's time zone.

use catalog::connectors::{PropertyKind, Surface};
use catalog::{Dialect, LATEST_TRINO_VERSION, PropertyValue, Type};
use syntax::ast;

use super::properties::Known;
use crate::ErrorCode;
use crate::resolve::{Cx, Resolver, span};
use crate::session::property_value;

impl Resolver<'_> {
    /// `SET SESSION` or, with no value, `RESET SESSION`.
    pub(in crate::resolve) fn session_property(
        &mut self,
        name: Option<ast::QualifiedName>,
        value: Option<ast::Expr>,
    ) {
        let reported = self.diagnostics.len();
        let owner = name.as_ref().and_then(|name| self.owner(name));
        let declared = owner.as_ref().and_then(|(known, name, is_open)| {
            Some((self.declaration(known, name, *is_open)?, known))
        });
        if let Some(name) = name.filter(|it| it.parts().count() == 1)
            && self.diagnostics.len() > reported
        {
            self.suggest_catalog(&name.keys()[0], reported);
        }
        if let Some(value) = value {
            self.property_value(&value, PropertyKind::Session, declared, false);
        }
    }

    /// Manuals often print a connector's property without the catalog that it needs.
    fn suggest_catalog(&mut self, property: &str, finding: usize) {
        let catalogs = self.schemas.settings().catalogs.keys();
        let has_it = |catalog: &&catalog::Name| {
            self.judge(catalog)
                .is_some_and(|offer| offer.property(PropertyKind::Session, property).is_some())
        };
        let names: Vec<String> = catalogs
            .filter(has_it)
            .map(|it| format!("`{it}.{property}`"))
            .collect();
        if !names.is_empty() {
            let finding = &mut self.diagnostics[finding];
            finding.fixes.clear();
            finding.help(format!(
                "it belongs to a catalog: write {}",
                names.join(" or ")
            ));
        }
    }

    /// The properties that a dotted name is to be among, its last part, and whether no public list has them all.
    fn owner(&mut self, node: &ast::QualifiedName) -> Option<(Known, ast::Name, bool)> {
        let settings = self.schemas.settings();
        match &node.parts().collect::<Vec<_>>()[..] {
            _ if settings.dialect != Dialect::Trino => {}
            [name] => {
                let is_checked = settings.trino_version == LATEST_TRINO_VERSION;
                let known = Known {
                    kind: PropertyKind::Session,
                    owner: "Trino".into(),
                    properties: Surface::engine_properties().iter().collect(),
                    release: settings.trino_version,
                    is_checked,
                    is_complete: is_checked && self.knows_all_functions(),
                };
                return Some((known, name.clone(), false));
            }
            [catalog, _] if self.schemas.lacks_catalog(&catalog.key()) => {
                self.catalog_not_found(&catalog.key(), Some(catalog), span(node));
            }
            [catalog, name] => {
                let offer = self.judge(&catalog.key())?;
                let known = self.known_properties(offer, PropertyKind::Session);
                return Some((known, name.clone(), offer.is(|surface| surface.is_open)));
            }
            [] => {}
            _ => {
                let message =
                    "a session property's name has at most two parts: catalog and property";
                self.error(ErrorCode::InvalidSessionProperty, span(node), message);
            }
        }
        None
    }

    /// Trino applies these before it analyses the query, and `EXPLAIN` passes over them, so faults are warnings.
    pub(in crate::resolve) fn with_session(&mut self, node: &ast::WithSession) {
        let errors = self.diagnostics.len();
        let names = node
            .properties()
            .filter_map(|it| it.name())
            .map(|name| (name.keys().join(".").into(), span(&name)));
        self.refuse_duplicates(
            ErrorCode::InvalidSessionProperty,
            "the session property",
            names,
        );
        for property in node.properties() {
            std::sync::Arc::make_mut(&mut self.session).set(&property);
            self.session_property(property.name(), property.value());
        }
        self.excuse(errors);
    }

    pub(in crate::resolve) fn time_zone(&mut self, node: &ast::Expr) {
        let zone = self.expr(node, Cx::constant("a time zone"));
        self.tree.statement.other_exprs.push(zone);
        let ty = self.ty(zone).clone();
        if !matches!(
            ty,
            Type::Varchar(_) | Type::IntervalDayToSecond | Type::Unknown
        ) {
            let message = format!(
                "a time zone is text or an interval of hours and minutes, not of type {ty}"
            );
            self.error(ErrorCode::TypeMismatch, span(node), message);
        } else if matches!(property_value(Some(node.clone())), PropertyValue::Text(text) if !catalog::literal::may_be_zone(&text))
        {
            self.error(
                ErrorCode::NotSupported,
                span(node),
                "there is no such time zone",
            )
            .help("name a region, as in 'Europe/Berlin', or give an offset, as in '+02:00'");
        }
    }
}
