//! Whether a source takes an expression. It takes it whole or not at all.

use catalog::connectors::{Outcome, Question, Topic};
use semantics::tree::Comparison;

use super::source::{Judge, Source};
use super::{Indexing, Remedy};
use logic::term::{Op, Term};

/// The first part of an expression that is not surely taken.
pub(super) struct Obstacle {
    pub part: Term,
    pub is_unknown: bool,
    pub why: Option<&'static str>,
    pub remedy: Option<Remedy>,
}

impl Judge<'_> {
    pub(super) fn obstacle(&self, source: &Source<'_>, term: &Term) -> Option<Obstacle> {
        // A wide filter asks the same few questions over and over.
        let mut passed = Vec::new();
        term.parts().find_map(|part| {
            let subjects = self.subjects(source, part);
            let ty = part.args.first().map_or(&part.ty, |first| &first.ty);
            let collation = if ty.is_text() {
                self.collation(source, part)
            } else {
                Default::default()
            };
            if passed.contains(&(subjects, ty, collation)) {
                return None;
            }
            let question = Question::new(Topic::Expression, &subjects).of(ty, collation);
            let (outcome, rule) = if self.offers_expressions {
                source.connector.ask(question)
            } else {
                (Outcome::None, None)
            };
            if outcome == Outcome::Enforced {
                passed.push((subjects, ty, collation));
                return None;
            }
            let why = rule.and_then(|rule| rule.why.as_deref());
            Some(Obstacle {
                part: part.clone(),
                is_unknown: outcome == Outcome::Unknown,
                why,
                remedy: source.remedy(question),
            })
        })
    }

    fn subjects(&self, source: &Source<'_>, part: &Term) -> [&'static str; 2] {
        let operator = match part.op {
            Op::Column(_) => "column",
            Op::Constant(_) if !part.is_null() => "constant",
            Op::And => "and",
            Op::Or => "or",
            Op::Not => "not",
            Op::Compare(Comparison::Equal) => "=",
            Op::Compare(Comparison::NotEqual) => "<>",
            Op::Compare(Comparison::NotDistinct) => "identical",
            Op::Compare(_) => "<",
            Op::Between => "between",
            Op::In => "in",
            Op::IsNull => "is-null",
            Op::Like => "like",
            Op::Arithmetic(_) | Op::Negate => "arithmetic",
            Op::NullIf => "nullif",
            Op::Coalesce => "coalesce",
            _ => "",
        };
        let trait_of_operands = match part.op {
            Op::Compare(_) if part.args.iter().all(|arg| arg.as_var().is_some()) => "columns",
            Op::In
                if source
                    .threshold()
                    .is_some_and(|threshold| part.args.len() - 1 > threshold) =>
            {
                "oversized"
            }
            _ => "",
        };
        [operator, trait_of_operands]
    }

    /// Whether a source can give a term as a column of its own.
    pub(super) fn is_selectable(&self, source: &Source<'_>, term: &Term) -> bool {
        let is_remote = |term: &Term| term.as_var().is_some_and(|var| self.remote.contains(&var));
        let subject = match &term.ty {
            _ if term.op != Op::Cast => return is_remote(term),
            catalog::Type::Varchar(None) | catalog::Type::Tinyint => return false,
            ty if ty.is_integral() => ["selected-integer-cast"],
            ty if ty.is_text() => ["selected-text-cast"],
            _ => return false,
        };
        let question =
            Question::new(Topic::Expression, &subject).of(&term.args[0].ty, Default::default());
        self.offers_expressions
            && is_remote(&term.args[0])
            && source.connector.ask(question).0 == Outcome::Enforced
    }

    /// Whether the values of the partition columns alone can make a term false.
    pub(super) fn can_rule_out_partitions(&self, source: &Source<'_>, term: &Term) -> bool {
        self.is_ruled_out_by(term, &|column| source.layout.is_identity(column))
    }

    /// Whether the values of some columns alone can make a term false.
    pub(super) fn is_ruled_out_by(
        &self,
        term: &Term,
        is_given: &dyn Fn(&catalog::Name) -> bool,
    ) -> bool {
        let is_known = |var| {
            self.table_column(var)
                .is_some_and(|(_, column)| is_given(&column.name))
        };
        match term.op {
            Op::And => term
                .args
                .iter()
                .any(|arg| self.is_ruled_out_by(arg, is_given)),
            Op::Or => term
                .args
                .iter()
                .all(|arg| self.is_ruled_out_by(arg, is_given)),
            // The engine's partial evaluation knows neither of these.
            _ if term
                .parts()
                .any(|part| matches!(part.op, Op::Coalesce | Op::Try)) =>
            {
                false
            }
            _ => term.has_columns() && term.columns().all(is_known),
        }
    }

    /// Whether the partition columns pick a branch of a `CASE` in a term, which may then be false for a whole partition.
    pub(super) fn branches_on_partition(&self, source: &Source<'_>, term: &Term) -> bool {
        let mut choices = term
            .parts()
            .filter(|part| part.op == Op::Case || part.as_call() == Some("$case"));
        choices.any(|choice| self.can_rule_out_partitions(source, &choice.args[0]))
    }

    /// What the indexes of a cache in front of a source do for a term.
    pub(super) fn indexing(&self, source: &Source<'_>, term: &Term, columns: usize) -> Indexing {
        const MAX_COLUMNS: usize = 128;
        if source.connector.proxied.is_none() {
            return Indexing::Unknown;
        }
        let of_part = |part: &Term| {
            let name = match part.op {
                Op::Like => "like",
                Op::Cast if part.ty.is_text() => "cast-to-text",
                Op::Cast => "cast",
                _ => part.as_call().unwrap_or_default(),
            };
            let is_nested = !name.is_empty() && part.args.iter().any(|arg| arg.as_call().is_some());
            let subjects = [
                name,
                if is_nested { "nested" } else { "" },
                if columns > MAX_COLUMNS {
                    "over-128-columns"
                } else {
                    ""
                },
            ];
            let ty = part.args.first().map_or(&part.ty, |first| &first.ty);
            let question = Question::new(Topic::Index, &subjects).of(ty, Default::default());
            let only_compares = matches!(
                part.op,
                Op::Column(_)
                    | Op::Field(_)
                    | Op::Constant(_)
                    | Op::And
                    | Op::Or
                    | Op::Not
                    | Op::Compare(_)
                    | Op::Between
                    | Op::In
                    | Op::IsNull
            );
            match source.connector.ask(question) {
                (Outcome::None, Some(rule)) => rule
                    .why
                    .as_deref()
                    .map_or(Indexing::Unknown, Indexing::Unserved),
                (Outcome::Enforced, _) => Indexing::Served,
                _ if only_compares => Indexing::Served,
                _ => Indexing::Unknown,
            }
        };
        let whole = term
            .parts()
            .map(of_part)
            .fold(Indexing::Served, Indexing::and);
        // An index finds the rows in which one column has given values.
        let compares_columns = term.columns().any(|it| Some(it) != term.columns().next());
        if compares_columns {
            whole.and(Indexing::Unknown)
        } else {
            whole
        }
    }
}
