//! The places in dbt's YAML that name a renamed model or column. What is sure to is edited, and the rest is listed.

use rustc_hash::FxHashSet;
use semantics::dbt::{DbtNode, DbtProject, Document, NodeKey};
use semantics::{Db, SourceFile};
use syntax::ast::{self, AstNode};
use syntax::{TextEdit, TextRange, TextSize};
use yaml::Node;

use super::{Doubt, FileEdits, Job, Reason, Renaming};
use crate::words::{is_word, words};

/// Keys whose values are columns, or expressions over them.
pub(super) const COLUMN_KEYS: &str = "column_name column_names column_list column_A column_B column_a column_b columns \
    combination_of_columns group_by group_by_columns partition_by partitioned_by partitioning bucketed_by sorted_by \
    unique_key updated_at check_cols event_time loaded_at_field merge_update_columns merge_exclude_columns \
    lower_bound_column upper_bound_column where expression expr filter row_condition from_condition";

/// Keys that are about the relation which their mapping names under `to`, `input` or `compare_model`.
const FOREIGN_KEYS: [&str; 4] = ["field", "to_columns", "to_condition", "rows"];

/// Keys whose values are prose or data.
const OTHER_KEYS: [&str; 8] = [
    "description",
    "meta",
    "tags",
    "data_type",
    "type",
    "values",
    "value_set",
    "label",
];

/// What a scalar is, by the keys above it.
#[derive(Clone, Copy)]
struct Place {
    /// The columns here are those of a relation whose column is renamed.
    is_affected: bool,
    holds_columns: bool,
}

struct Search<'a> {
    db: &'a Db,
    job: &'a Job<'a>,
    dbt: DbtProject,
    affected: &'a [DbtNode],
    text: &'a str,
    sure: Vec<TextRange>,
    unsure: Vec<TextRange>,
    /// Through an anchor, one piece of text may serve several models.
    of_others: FxHashSet<TextRange>,
}

/// Renames a column of some nodes.
pub(super) fn rename_column(db: &Db, job: &Job, affected: &[DbtNode], renaming: &mut Renaming) {
    let mut projects: Vec<DbtProject> = affected.iter().map(|node| node.dbt(db)).collect();
    projects.dedup();
    for dbt in projects {
        let entries: Vec<&Node> = affected
            .iter()
            .filter_map(|node| Some(node.entry(db)?.1))
            .collect();
        for Document { file, root } in dbt.documents(db) {
            let mut search = Search {
                db,
                job,
                dbt,
                affected,
                text: file.text(db),
                sure: Vec::new(),
                unsure: Vec::new(),
                of_others: FxHashSet::default(),
            };
            search.walk(
                root,
                &entries,
                Place {
                    is_affected: false,
                    holds_columns: false,
                },
            );
            for node in affected {
                let settings = folder_settings(db, root, *node).map(|(_, value)| value);
                search.walk(
                    settings.unwrap_or(Node::null()),
                    &[],
                    Place {
                        is_affected: true,
                        holds_columns: false,
                    },
                );
            }
            // Any other name would need quotes, which differ between YAML and the SQL inside it.
            let is_plain = job.new.sql.chars().all(is_word);
            let is_editable = |range: &TextRange| is_plain && !search.of_others.contains(range);
            let (sure, shared): (Vec<_>, Vec<_>) =
                search.sure.iter().copied().partition(is_editable);
            record(
                *file,
                sure,
                [shared, search.unsure].concat(),
                &job.new.sql,
                renaming,
            );
        }
    }
}

/// Renames a model, in its entry, each `ref`, its unit tests and `dbt_project.yml`.
pub(super) fn rename_model(db: &Db, job: &Job, model: DbtNode, renaming: &mut Renaming) {
    let spec = model.spec(db);
    for Document { file, root } in model.dbt(db).documents(db) {
        let text = file.text(db);
        let entries = root["models"].items().iter().map(|entry| &entry["name"]);
        let unit_tests = root["unit_tests"].items().iter().map(|test| &test["model"]);
        let setting = folder_settings(db, root, model).map(|(key, _)| key);
        let names = entries.chain(unit_tests).chain(setting);
        let mut sure: Vec<TextRange> = names
            .filter(|it| it.text() == Some(&spec.name))
            .map(|it| it.range)
            .collect();
        sure.extend(super::dbt::refs(text, &job.old, &spec.package));
        let selectors = root["selectors"].range;
        let unsure = words(text, &job.old).filter(|it| selectors.contains_range(*it));
        record(*file, sure, unsure.collect(), &job.new.key, renaming);
    }
}

/// The key and the value under which `dbt_project.yml` configures one model.
fn folder_settings<'a>(db: &Db, root: &'a Node, node: DbtNode) -> Option<&'a (Node, Node)> {
    let (name, folders) = node.spec(db).fqn.split_last()?;
    let folder = folders
        .iter()
        .fold(&root["models"], |parent, it| &parent[it.as_str()]);
    folder.entry(name)
}

fn record(
    file: SourceFile,
    mut sure: Vec<TextRange>,
    mut unsure: Vec<TextRange>,
    new: &str,
    renaming: &mut Renaming,
) {
    for ranges in [&mut sure, &mut unsure] {
        ranges.sort_by_key(|range| range.start());
        ranges.dedup();
    }
    unsure.retain(|range| !sure.contains(range));
    let doubt = |range| Doubt {
        file,
        range,
        reason: Reason::InYaml,
    };
    renaming.doubts.extend(unsure.into_iter().map(doubt));
    let edit = |range| TextEdit {
        range,
        text: new.to_owned(),
    };
    if !sure.is_empty() {
        renaming.changes.push(FileEdits {
            file,
            edits: sure.into_iter().map(edit).collect(),
        });
    }
}

impl Search<'_> {
    fn walk(&mut self, node: &Node, entries: &[&Node], mut place: Place) {
        if node.text().is_some() {
            return self.scalar(node, place);
        }
        for item in node.items() {
            self.walk(item, entries, place);
        }
        let is_entry = entries.iter().any(|entry| std::ptr::eq(*entry, node));
        // A semantic model and a unit test say which model they are about.
        place.is_affected |= is_entry || self.names_affected(&node["model"]);
        let foreign = ["to", "input", "compare_model"]
            .into_iter()
            .find_map(|key| node.get(key));
        for (key_node, value) in node.entries() {
            let key = key_node.text().unwrap_or_default().trim_start_matches('+');
            let mut inner = Place {
                holds_columns: COLUMN_KEYS.split_whitespace().any(|it| it == key),
                ..place
            };
            match (key, foreign) {
                _ if OTHER_KEYS.contains(&key) => continue,
                ("to" | "input" | "compare_model" | "model", _) => continue,
                ("name", _) if is_entry || node.get("model").is_some() => continue,
                ("name" | "field", None) => inner.holds_columns = place.holds_columns,
                (_, Some(other)) if FOREIGN_KEYS.contains(&key) => {
                    let is_own = other.text() == Some("this") && place.is_affected;
                    inner = Place {
                        is_affected: is_own || self.names_affected(other),
                        holds_columns: true,
                    };
                }
                // Both relations must have these columns, so renaming them for one would break the test.
                ("compare_columns" | "compare_expression", Some(other)) => {
                    inner.is_affected |= self.names_affected(other)
                }
                _ => {}
            }
            match key {
                "rows" => self.rows(value, inner),
                _ => self.walk(value, entries, inner),
            }
        }
    }

    /// The rows of a unit test have columns for keys, or are the text of a CSV file.
    fn rows(&mut self, rows: &Node, place: Place) {
        for (column, _) in rows.items().iter().flat_map(Node::entries) {
            self.scalar(
                column,
                Place {
                    holds_columns: true,
                    ..place
                },
            );
        }
        if rows.text().is_some() {
            self.scalar(
                rows,
                Place {
                    holds_columns: false,
                    ..place
                },
            );
        }
    }

    /// Whether a scalar is a model's name, or the `ref` or `source` of a node, whose column is renamed.
    fn names_affected(&self, node: &Node) -> bool {
        let Some(text) = node.text() else {
            return false;
        };
        let strings: Vec<&str> = text.split(['\'', '"']).skip(1).step_by(2).collect();
        let key = match strings[..] {
            [] => NodeKey::Model(text.into()),
            [source, table] if text.contains("source(") => {
                NodeKey::Source(source.into(), table.into())
            }
            [name] | [_, name, ..] => NodeKey::Model(name.into()),
        };
        let named = self.dbt.nodes(self.db).get(&key);
        named.is_some_and(|nodes| nodes.iter().any(|node| self.affected.contains(node)))
    }

    fn scalar(&mut self, node: &Node, place: Place) {
        let Some(source) = self.text.get(std::ops::Range::from(node.range)) else {
            return;
        };
        let mentions = words(source, &self.job.old).map(|range| range + node.range.start());
        if !place.is_affected {
            return self.of_others.extend(mentions);
        }
        let mentions: Vec<TextRange> = mentions.collect();
        if mentions.is_empty() {
            return;
        }
        match columns_in(source, &self.job.old).filter(|_| place.holds_columns) {
            Some(columns) => self
                .sure
                .extend(columns.into_iter().map(|range| range + node.range.start())),
            None => self.unsure.extend(mentions),
        }
    }
}

/// Where an expression over one table reads a column. `None` if the text is not such an expression.
pub(super) fn columns_in(expression: &str, column: &str) -> Option<Vec<TextRange>> {
    const START: &str = "SELECT ";
    if expression.eq_ignore_ascii_case(column) {
        return Some(vec![TextRange::up_to(TextSize::of(expression))]);
    }
    let sql = format!("{START}{expression}");
    let parse = syntax::parse(&sql);
    let root = parse.syntax();
    let has_subquery = root.descendants().filter_map(ast::Query::cast).count() > 1;
    if !parse.errors().is_empty() || has_subquery {
        return None;
    }
    let holder = |range: &TextRange| {
        let mut around = root.covering_element(*range).ancestors();
        around.nth(1).map(|it| it.kind())
    };
    let mut columns = Vec::new();
    for range in words(&sql, column).filter(|it| it.start() >= TextSize::of(START)) {
        match holder(&range)? {
            syntax::SyntaxKind::COLUMN_REF => columns.push(range - TextSize::of(START)),
            // In a string of its own it is a value, unless the string is one of a list of columns.
            _ if root.covering_element(range).kind() != syntax::SyntaxKind::STRING => return None,
            _ if expression.to_lowercase().starts_with("array[") => {
                columns.push(range - TextSize::of(START))
            }
            _ => {}
        }
    }
    Some(columns)
}
