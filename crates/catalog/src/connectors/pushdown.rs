//! The pushdown part of a profile: for each topic a list of rules, of which the first that fits a question answers it.

use serde::Deserialize;

use super::{Evidence, Setting};
use crate::Type;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct PushdownFacts {
    /// Its rules and settings come after the connector's own.
    pub family: Option<String>,
    /// The table property that lists partition columns or transforms.
    pub partition_property: Option<String>,
    /// The table property that lists bucket columns.
    pub bucket_property: Option<String>,
    pub settings: Vec<Setting>,
    domain: Vec<Rule>,
    expression: Vec<Rule>,
    aggregate: Vec<Rule>,
    limit: Vec<Rule>,
    topn: Vec<Rule>,
    join: Vec<Rule>,
    write: Vec<Rule>,
    index: Vec<Rule>,
    scan: Vec<Rule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// One column against constants.
    Domain,
    /// Any other filter, operator by operator.
    Expression,
    Aggregate,
    Limit,
    TopN,
    Join,
    /// Whether a statement runs although Trino has to pick its rows.
    Write,
    /// Whether a cache in front of the source can index a function.
    Index,
    /// Whether the source lets itself be read, given what it takes over.
    Scan,
}

impl Topic {
    pub const ALL: [Topic; 9] = {
        use Topic::*;
        [
            Domain, Expression, Aggregate, Limit, TopN, Join, Write, Index, Scan,
        ]
    };

    /// Its key in a profile. A setting with the same key switches the whole topic off.
    pub fn key(self) -> &'static str {
        match self {
            Topic::Domain => "domain",
            Topic::Expression => "expression",
            Topic::Aggregate => "aggregate",
            Topic::Limit => "limit",
            Topic::TopN => "topn",
            Topic::Join => "join",
            Topic::Write => "write",
            Topic::Index => "index",
            Topic::Scan => "scan",
        }
    }

    /// Whether a rule's `on` or `with` may say this. docs/connectors.md explains each subject.
    pub fn has_subject(self, subject: &str) -> bool {
        let own = match self {
            Topic::Domain => {
                "null not-null values excluded range with-null oversized before-1583 partition transformed aligned hidden"
            }
            Topic::Expression => {
                "column constant and or not = <> < identical between in is-null like arithmetic nullif coalesce \
                 columns oversized partition path utc selected-integer-cast selected-text-cast"
            }
            Topic::Aggregate => "key count(*) distinct after-distinct aggregated",
            Topic::Limit => "aggregated",
            Topic::TopN => "",
            Topic::Join => "inner left right full key",
            Topic::Write => "delete update optimize transactional primary-key",
            Topic::Index => "like cast cast-to-text nested over-128-columns",
            Topic::Scan => "aggregated short-limit",
        };
        own.split(' ').any(|it| it == subject)
            || matches!(self, Topic::Aggregate | Topic::Index)
                && !crate::builtin_functions(subject).is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    /// The source does it, and Trino drops its own step.
    Enforced,
    /// The source receives it, and Trino keeps its step.
    Pruning,
    /// Table statistics decide.
    Eligible,
    None,
    Unknown,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Rule {
    /// It fits a question with any of these subjects; if empty, every question. So too for `types`.
    #[serde(default)]
    pub on: Vec<String>,
    /// Subjects that the question must have as well.
    #[serde(default)]
    pub with: Vec<String>,
    #[serde(default)]
    pub types: Vec<TypeClass>,
    pub collation: Option<Collation>,
    /// Settings that must hold: `key` for a switch that is on, or `key=value`.
    #[serde(default)]
    pub when: Vec<String>,
    /// The first and last Trino releases that it holds for.
    pub since: Option<u32>,
    pub until: Option<u32>,
    pub verdict: Outcome,
    pub evidence: Evidence,
    /// A clause that gives the cause.
    pub why: Option<String>,
}

impl Rule {
    pub fn conditions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.when
            .iter()
            .map(|condition| condition.split_once('=').unwrap_or((condition, "true")))
    }

    pub(super) fn holds_in(&self, version: u32) -> bool {
        (self.since.unwrap_or(0)..=self.until.unwrap_or(u32::MAX)).contains(&version)
    }

    /// Leaves out settings and versions.
    pub(super) fn fits(&self, question: &Question<'_>) -> bool {
        let is_asked = |subject: &String| question.subjects.contains(&subject.as_str());
        (self.on.is_empty() || self.on.iter().any(is_asked))
            && self.with.iter().all(is_asked)
            && (self.types.is_empty()
                || question
                    .ty
                    .is_some_and(|ty| self.types.iter().any(|it| it.contains(ty))))
            && self
                .collation
                .is_none_or(|collation| collation == question.collation)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    pub topic: Topic,
    pub subjects: &'a [&'a str],
    pub ty: Option<&'a Type>,
    pub collation: Collation,
}

impl<'a> Question<'a> {
    pub fn new(topic: Topic, subjects: &'a [&'a str]) -> Question<'a> {
        Question {
            topic,
            subjects,
            ty: None,
            collation: Collation::default(),
        }
    }

    pub fn of(self, ty: &'a Type, collation: Collation) -> Question<'a> {
        Question {
            ty: Some(ty),
            collation,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Collation {
    #[default]
    CaseInsensitive,
    CaseSensitive,
}

impl Collation {
    /// From a collation's name in its database, such as `Latin1_General_CS_AS` or `utf8mb4_bin`.
    pub fn from_name(name: &str) -> Collation {
        let name = name.to_ascii_lowercase();
        let is_sensitive = name == "case-sensitive"
            || name
                .split('_')
                .any(|it| matches!(it, "cs" | "bin" | "bin2"));
        if is_sensitive {
            Collation::CaseSensitive
        } else {
            Collation::CaseInsensitive
        }
    }
}

/// A type's name without parameters, a group of types, or `varchar>N` and `char>N` for those longer than N.
#[derive(Debug, Deserialize)]
#[serde(transparent)]
pub struct TypeClass(pub String);

impl TypeClass {
    pub fn contains(&self, ty: &Type) -> bool {
        match self.0.as_str() {
            "text" => ty.is_text(),
            "numeric" => ty.is_numeric(),
            "integral" => ty.is_integral(),
            "structural" => ty.is_structural(),
            name => match (name.split_once('>'), ty) {
                (Some(("varchar", _)), Type::Varchar(None)) => true,
                (Some(("varchar", most)), Type::Varchar(Some(length)))
                | (Some(("char", most)), Type::Char(length)) => {
                    most.parse().is_ok_and(|most: u32| *length > most)
                }
                _ => ty.base_name() == name,
            },
        }
    }
}

impl PushdownFacts {
    pub fn rules(&self, topic: Topic) -> &[Rule] {
        match topic {
            Topic::Domain => &self.domain,
            Topic::Expression => &self.expression,
            Topic::Aggregate => &self.aggregate,
            Topic::Limit => &self.limit,
            Topic::TopN => &self.topn,
            Topic::Join => &self.join,
            Topic::Write => &self.write,
            Topic::Index => &self.index,
            Topic::Scan => &self.scan,
        }
    }

    pub fn all_rules(&self) -> impl Iterator<Item = (Topic, &Rule)> {
        Topic::ALL
            .into_iter()
            .flat_map(|topic| self.rules(topic).iter().map(move |rule| (topic, rule)))
    }

    pub fn setting(&self, key: &str) -> Option<&Setting> {
        self.settings.iter().find(|setting| setting.key == key)
    }

    pub(super) fn inherit(&mut self, mut family: PushdownFacts) {
        family
            .settings
            .retain(|setting| self.setting(&setting.key).is_none());
        self.settings.extend(family.settings);
        self.domain.extend(family.domain);
        self.expression.extend(family.expression);
        self.aggregate.extend(family.aggregate);
        self.limit.extend(family.limit);
        self.topn.extend(family.topn);
        self.join.extend(family.join);
        self.write.extend(family.write);
        self.index.extend(family.index);
        self.scan.extend(family.scan);
    }
}
