//! Lists of properties: their names, their values and the columns that they name.

use catalog::connectors::{EntryFault, Evidence, Offer, Property, PropertyKind};
use catalog::{Name, Properties, PropertyValue, Table, Type};
use syntax::ast;

use crate::resolve::{Cx, Resolver, span};
use crate::session::property_value;
use crate::tree::{ExprId, Span};
use crate::{ErrorCode, Fix, Safety, nearest};

/// A property or an argument, as a statement sets it.
pub(in crate::resolve) struct Given {
    pub name: Name,
    /// `None` for `DEFAULT`.
    pub value: Option<ast::Expr>,
    pub span: Span,
    pub declared: Option<&'static Property>,
}

/// The properties that have a value.
pub(in crate::resolve) fn values(given: &[Given]) -> Properties {
    let mut properties = Properties::default();
    for given in given.iter().filter(|given| given.value.is_some()) {
        properties.set(given.name.clone(), property_value(given.value.clone()));
    }
    properties
}

fn error_code(kind: PropertyKind) -> ErrorCode {
    match kind {
        PropertyKind::Table => ErrorCode::InvalidTableProperty,
        PropertyKind::Column => ErrorCode::InvalidColumnProperty,
        PropertyKind::Schema => ErrorCode::InvalidSchemaProperty,
        PropertyKind::View => ErrorCode::InvalidViewProperty,
        PropertyKind::MaterializedView => ErrorCode::InvalidMaterializedViewProperty,
        PropertyKind::Analyze => ErrorCode::InvalidAnalyzeProperty,
        PropertyKind::Session => ErrorCode::InvalidSessionProperty,
    }
}

pub(super) fn own_code(property: &Property, usual: ErrorCode) -> ErrorCode {
    property
        .code
        .as_deref()
        .map_or(usual, |code| ErrorCode::named(code, usual))
}

/// The properties that one catalog, or the engine, has of a kind.
pub(super) struct Known {
    pub kind: PropertyKind,
    /// What a message calls their owner.
    pub owner: String,
    /// Those of every release.
    pub properties: Vec<&'static Property>,
    pub release: u32,
    /// What they take is certain.
    pub is_checked: bool,
    pub is_complete: bool,
}

impl Resolver<'_> {
    pub(super) fn known_properties(&self, offer: Offer<'_>, kind: PropertyKind) -> Known {
        Known {
            kind,
            owner: offer.to_string(),
            properties: offer.properties_ever(kind).collect(),
            release: offer.release(),
            is_checked: offer.is_checked(),
            is_complete: self.knows_all_names(offer),
        }
    }

    /// Checks a list against the catalog's profile. With `is_analysed`, Trino first analyses it as it does a query.
    pub(in crate::resolve) fn properties(
        &mut self,
        node: Option<ast::Properties>,
        kind: PropertyKind,
        catalog: &str,
        is_analysed: bool,
    ) -> Vec<Given> {
        let Some(node) = node else { return Vec::new() };
        if is_analysed {
            let names = node
                .properties()
                .filter_map(|property| property.name())
                .map(|name| (name.text(), span(&name)));
            self.refuse_duplicates(ErrorCode::DuplicateProperty, "the property", names);
        }
        let offer = self.judge(catalog);
        let known = offer.map(|offer| self.known_properties(offer, kind));
        // Names that no public list has are not worth a warning.
        let is_open = offer.is_some_and(|offer| offer.has_unlisted(kind));
        let given = node.properties().filter_map(|property| {
            let name = property.name()?;
            let declared = known
                .as_ref()
                .and_then(|known| self.declaration(known, &name, is_open));
            let value = property.value();
            if let Some(value) = &value {
                self.property_value(value, kind, declared.zip(known.as_ref()), is_analysed);
            }
            Some(Given {
                name: name.key(),
                value,
                span: span(&property),
                declared,
            })
        });
        given.collect()
    }

    /// The property of a name. One that does not exist is reported.
    pub(super) fn declaration(
        &mut self,
        known: &Known,
        name: &ast::Name,
        is_open: bool,
    ) -> Option<&'static Property> {
        let (
            key,
            Known {
                owner,
                kind,
                release,
                ..
            },
        ) = (name.key(), known);
        let present = || {
            known
                .properties
                .iter()
                .copied()
                .filter(|property| property.exists_in(*release))
        };
        if let Some(property) = present().find(|property| property.name == key) {
            return Some(property);
        }
        let near = nearest(&key, present().map(|property| &property.name));
        if is_open && near.is_none() {
            return None;
        }
        let message = format!("{owner} has no {} property `{key}`", kind.text());
        let error = self.object(error_code(*kind), known.is_complete, span(name), message);
        match known
            .properties
            .iter()
            .find(|property| property.name == key)
            .map(|it| (it.since, it.until))
        {
            Some((Some(since), _)) if since > *release => {
                error.help(format!("Trino added it in release {since}"))
            }
            Some((_, Some(until))) => {
                error.help(format!("Trino removed it in release {}", until + 1))
            }
            _ if near.is_none() && (1..=20).contains(&present().count()) => error.help(format!(
                "it has {}",
                present()
                    .map(|it| it.name.as_str())
                    .collect::<Vec<_>>()
                    .join(", ")
            )),
            _ => error.suggest(near),
        };
        None
    }

    pub(super) fn property_value(
        &mut self,
        node: &ast::Expr,
        kind: PropertyKind,
        declared: Option<(&'static Property, &Known)>,
        is_analysed: bool,
    ) {
        let errors = self.diagnostics.len();
        let value = self.expr(node, Cx::constant("a property"));
        self.tree.statement.other_exprs.push(value);
        for error in self.diagnostics[errors..]
            .iter_mut()
            .filter(|it| it.severity == crate::Severity::Error)
        {
            if !is_analysed {
                error.code = error_code(kind).name();
            }
            if let Some([word]) = node.dotted_name().as_deref() {
                let text = syntax::quote_string(&word.text());
                error.fixes = vec![Fix::replace(
                    format!("Make it the text {text}"),
                    Safety::Unsafe,
                    span(node),
                    text,
                )];
                error.help("text takes single quotes");
            }
        }
        if let Some((property, known)) = declared {
            self.check_value(
                property,
                node,
                value,
                [error_code(kind); 2],
                known.is_checked,
            );
        }
    }

    /// The codes are for a value of the wrong type, and for one of the right type that is refused.
    pub(super) fn check_value(
        &mut self,
        property: &Property,
        node: &ast::Expr,
        value: ExprId,
        codes: [ErrorCode; 2],
        is_certain: bool,
    ) {
        let ty = self.ty(value).clone();
        let wanted = property.ty();
        let name = &property.name;
        let expectation = property.expectation();
        let written = property_value(Some(node.clone()));
        if ty == Type::Null {
            self.object(
                codes[1],
                is_certain,
                span(node),
                format!("`{name}` takes {expectation}, not NULL"),
            );
        } else if !(catalog::can_coerce(&ty, &wanted) || ty.is_text() && wanted.is_text()) {
            let message = format!("`{name}` takes {expectation}, and this is of type {ty}");
            let mended = mended(&written, &wanted);
            let error = self.object(codes[0], is_certain, span(node), message);
            error.fixes.extend(mended.map(|text| {
                Fix::replace(
                    format!("Change to {text}"),
                    Safety::Unsafe,
                    span(node),
                    text,
                )
            }));
        } else if !property.takes(&written) {
            self.object(
                own_code(property, codes[1]),
                is_certain,
                span(node),
                format!("`{name}` takes {expectation}"),
            );
        }
    }

    /// Checks the columns that properties name.
    pub(in crate::resolve) fn check_listed_columns(
        &mut self,
        catalog: &str,
        given: &[Given],
        table: &Table,
        usual: ErrorCode,
    ) {
        let Some(offer) = self.judge(catalog) else {
            return;
        };
        for given in given {
            let (Some(property), Some(node)) = (given.declared, &given.value) else {
                continue;
            };
            let value = property_value(Some(node.clone()));
            let is_shaped =
                matches!(value, PropertyValue::Array(_)) == matches!(property.ty(), Type::Array(_));
            let Some(listing) = property.lists.filter(|_| is_shaped) else {
                continue;
            };
            let elements: Vec<Span> = match node.without_parens() {
                ast::Expr::ArrayExpr(array) => {
                    array.elements().map(|element| span(&element)).collect()
                }
                _ => Vec::new(),
            };
            let is_certain = offer.is_checked() && property.evidence != Some(Evidence::Unsettled);
            for (index, fault) in offer.entry_faults(listing, &value, table) {
                let range = elements.get(index).copied().unwrap_or(span(node));
                match fault {
                    EntryFault::Invalid(why) => _ = self.object(usual, is_certain, range, why),
                    EntryFault::NoSuchColumn(name) => {
                        let near =
                            nearest(&name, table.visible_columns().map(|column| &column.name));
                        let message = format!(
                            "`{}` names `{name}`, and the table has no such column",
                            property.name
                        );
                        let error =
                            self.object(own_code(property, usual), is_certain, range, message);
                        error.help = near.map(|near| format!("did you mean `{near}`?"));
                    }
                }
            }
        }
    }
}

/// A value of the wrong type, as it was most likely meant.
fn mended(value: &PropertyValue, wanted: &Type) -> Option<String> {
    match (value, wanted) {
        (PropertyValue::Text(text), Type::Array(element)) if element.is_text() => {
            Some(format!("ARRAY[{}]", syntax::quote_string(text)))
        }
        (PropertyValue::Text(text), Type::Boolean) => text
            .to_lowercase()
            .parse::<bool>()
            .ok()
            .map(|it| it.to_string()),
        (PropertyValue::Text(text), _) if wanted.is_numeric() => {
            text.parse::<i64>().ok().map(|it| it.to_string())
        }
        (PropertyValue::Number(text), Type::Varchar(_)) => Some(syntax::quote_string(text)),
        _ => None,
    }
}
