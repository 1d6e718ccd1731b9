//! The `[surface]` part of each profile, and the page made of them.

use std::fmt::Write;

use expect_test::expect_file;
use sql_lsp_catalog::connectors::{Condition, Evidence, Property, Refusal, Surface};
use sql_lsp_catalog::{Function, LATEST_TRINO_VERSION, Type};

const FAMILIES: [&str; 3] = ["engine", "jdbc_surface", "read_only"];

/// Each part with its name and the last release that it holds for.
fn parts() -> Vec<(&'static str, &'static Surface, u32)> {
    let last = |removed: Option<u32>| removed.map_or(LATEST_TRINO_VERSION, |removed| removed - 1);
    let mut parts: Vec<_> = Surface::profiles()
        .map(|it| (it.name.as_str(), &it.surface, last(it.removed_in)))
        .collect();
    parts.sort_by_key(|(name, ..)| *name);
    parts.extend(FAMILIES.map(|name| (name, Surface::family(name).unwrap(), LATEST_TRINO_VERSION)));
    parts
}

#[test]
fn every_fact_is_well_formed() {
    for (name, surface, _) in parts() {
        assert!(surface.evidence.is_some(), "{name}");
        assert!(
            surface
                .family
                .iter()
                .all(|family| FAMILIES.contains(&family.as_str())),
            "{name}"
        );
        let arguments = surface
            .routines
            .values()
            .flatten()
            .flat_map(|routine| &routine.arguments);
        for property in surface.properties.values().flatten().chain(arguments) {
            assert!(property.ty().is_known(), "{name}: {property:?}");
            let bounds = [&property.least, &property.most, &property.default]
                .into_iter()
                .flatten();
            for bound in bounds.map(|it| sql_lsp_catalog::PropertyValue::Text(it.clone())) {
                assert!(property.takes(&bound), "{name}: {property:?}");
            }
        }
        let columns = surface
            .metadata_tables
            .iter()
            .flat_map(|table| &table.columns)
            .filter(|it| !it.contains('{'));
        let types = columns.map(|column| column.split_once(' ').unwrap().1);
        let types = types.chain(surface.stores.iter().map(|it| &*it.stored));
        for ty in types.chain(surface.hidden_columns.iter().map(|it| &*it.ty)) {
            assert!(ty.parse::<Type>().is_ok(), "{name}: {ty}");
        }
        for signature in surface.functions.values().flatten() {
            assert!(signature.parse::<Function>().is_ok(), "{name}: {signature}");
        }
    }
}

#[test]
fn conditions_name_only_properties_that_exist() {
    for (name, surface, _) in parts()
        .into_iter()
        .filter(|(_, surface, _)| !surface.is_open)
    {
        let routines = || surface.routines.values().flatten();
        let declared = || {
            surface
                .properties
                .values()
                .flatten()
                .chain(routines().flat_map(|it| &it.arguments))
        };
        let refusals = surface
            .refusals
            .iter()
            .chain(routines().flat_map(|routine| &routine.refusals));
        for property in refusals
            .flat_map(|refusal| &refusal.when)
            .filter_map(Condition::property)
        {
            assert!(
                declared().any(|it| it.name == property),
                "{name}: no property `{property}`"
            );
        }
    }
}

fn code(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let quoted = items
        .into_iter()
        .map(|item| format!("`{}`", item.to_string().replace('|', "\\|")));
    quoted.collect::<Vec<_>>().join(separator)
}

fn when(conditions: &[Condition]) -> String {
    if conditions.is_empty() {
        String::new()
    } else {
        format!(" if {}", code(conditions, " and "))
    }
}

struct Section {
    rows: String,
    evidence: Evidence,
    last: u32,
}

impl Section {
    fn row(&mut self, topic: &str, fact: &str, since: Option<u32>, evidence: Option<Evidence>) {
        self.row_until(topic, fact, since, self.last, evidence);
    }

    fn row_until(
        &mut self,
        topic: &str,
        fact: &str,
        since: Option<u32>,
        last: u32,
        evidence: Option<Evidence>,
    ) {
        let releases = since
            .filter(|since| *since < last)
            .map_or(last.to_string(), |since| format!("{since} to {last}"));
        let evidence = evidence.unwrap_or(self.evidence).name();
        writeln!(self.rows, "| {topic} | {fact} | {releases} | {evidence} |").unwrap();
    }

    fn list(&mut self, topic: &str, fact: &str) {
        if !fact.is_empty() {
            self.row(topic, fact, None, None);
        }
    }

    fn refusal(&mut self, what: &str, refusal: &Refusal) {
        self.row(
            "refuses",
            &format!("{what}{}: `{}`", when(&refusal.when), refusal.code),
            None,
            refusal.evidence,
        );
    }

    fn property(&mut self, topic: &str, property: &Property) {
        let fact = format!("`{}`: {}", property.name, property.expectation());
        self.row_until(
            topic,
            &fact,
            property.since,
            property.until.unwrap_or(self.last),
            property.evidence,
        );
    }

    fn statements_and_types(&mut self, surface: &Surface) {
        self.list(
            "refuses",
            &surface
                .refuses
                .iter()
                .map(|it| it.text())
                .collect::<Vec<_>>()
                .join("; "),
        );
        for refusal in &surface.refusals {
            self.refusal(
                &refusal
                    .on
                    .iter()
                    .map(|it| it.text())
                    .collect::<Vec<_>>()
                    .join(", "),
                refusal,
            );
        }
        self.list("writes", &code(&surface.writable, ", "));
        for store in &surface.stores {
            let fact = format!(
                "{} as `{}`{}",
                code(&store.of, ", "),
                store.stored,
                when(&store.when)
            );
            self.row("stores", &fact, None, store.evidence);
        }
        self.list(
            "widens",
            &code(
                surface
                    .widens
                    .iter()
                    .map(|(from, to)| format!("{from} to {to}")),
                ", ",
            ),
        );
        for transform in &surface.transforms {
            let takes = if transform.takes.is_empty() {
                "any type".into()
            } else {
                code(&transform.takes, ", ")
            };
            self.list("transform", &format!("`{}` of {takes}", transform.name));
        }
    }

    fn names(&mut self, surface: &Surface) {
        self.list("schemas", &code(&surface.schemas, ", "));
        self.list(
            "schemas",
            if surface.ignores_schemas {
                "A table is found under any schema name"
            } else {
                ""
            },
        );
        self.list(
            "a table name is a query if it has",
            &code(&surface.query_marker, ""),
        );
        for (kind, properties) in &surface.properties {
            properties
                .iter()
                .for_each(|property| self.property(&format!("{} property", kind.text()), property));
        }
        self.list("SET PROPERTIES takes", &code(&surface.changeable, ", "));
        for (kind, routine) in surface
            .routines
            .iter()
            .flat_map(|(kind, all)| all.iter().map(move |it| (kind, it)))
        {
            let argument = |it: &Property| {
                if it.is_required {
                    it.name.clone()
                } else {
                    format!("[{}]", it.name)
                }
            };
            let arguments: Vec<String> = routine.arguments.iter().map(argument).collect();
            let fact = format!("`{}({})`", routine.name, arguments.join(", "));
            self.row(kind.text(), &fact, routine.since, routine.evidence);
            routine
                .refusals
                .iter()
                .for_each(|refusal| self.refusal(&format!("`{}`", routine.name), refusal));
        }
        for (schema, signatures) in &surface.functions {
            let names = signatures
                .iter()
                .map(|it| format!("{schema}.{}", it.split(';').next().unwrap()));
            self.list("function", &code(names, ", "));
        }
        for column in &surface.hidden_columns {
            self.row(
                "hidden column",
                &format!("`{} {}`{}", column.name, column.ty, when(&column.when)),
                column.since,
                None,
            );
        }
        for table in &surface.metadata_tables {
            self.row(
                "metadata table",
                &format!("`${}`{}", table.suffix, when(&table.when)),
                table.since,
                None,
            );
        }
    }
}

#[test]
fn the_reference_is_current() {
    let mut page = include_str!("surface_introduction.md").to_owned();
    for (name, surface, last) in parts() {
        let mut section = Section {
            rows: String::new(),
            evidence: surface.evidence.unwrap(),
            last,
        };
        section.statements_and_types(surface);
        section.names(surface);
        writeln!(page, "\n## {name}").unwrap();
        if let Some(family) = &surface.family {
            writeln!(page, "\nThe facts of [{family}](#{family}) hold too.").unwrap();
        }
        if surface.is_open {
            page.push_str("\nNo public source lists all that it offers, so a name that is not here is not an error.\n");
        }
        if !section.rows.is_empty() {
            write!(
                page,
                "\n| Topic | Fact | Releases | Evidence |\n|---|---|---|---|\n{}",
                section.rows
            )
            .unwrap();
        }
    }
    expect_file!["../../../../docs/connector-surface.md"].assert_eq(&page);
}
