//! Splits a filter into a domain for each column that it bounds, and what those leave unsaid.

use catalog::{Type, can_coerce};
use rustc_hash::FxHashMap;
use semantics::tree::Comparison;

use crate::calendar;
use crate::domain::{Domain, Shape};
use crate::term::{Op, Term, opposite};
use crate::unwrap::narrowed;
use crate::value::{Value, is_float};

/// The first Trino release that gives `starts_with` a range.
const STARTS_WITH_SINCE: u32 = 482;

#[derive(Default)]
pub struct Extraction {
    /// No row passes.
    pub is_empty: bool,
    pub domains: Vec<(Term, Domain)>,
    pub rest: Vec<Term>,
}

impl Extraction {
    fn empty() -> Extraction {
        Extraction {
            is_empty: true,
            ..Extraction::default()
        }
    }

    fn of(column: &Term, domain: Domain) -> Extraction {
        Extraction {
            is_empty: domain.is_empty(),
            domains: vec![(column.clone(), domain)],
            rest: Vec::new(),
        }
    }

    pub fn all_of(parts: impl IntoIterator<Item = Extraction>) -> Extraction {
        let mut whole = Extraction::default();
        let mut domains = Vec::new();
        for part in parts {
            whole.is_empty |= part.is_empty;
            whole.rest.extend(part.rest);
            domains.extend(part.domains);
        }
        whole.domains = by_column(domains)
            .map(|(column, each)| (column, Domain::intersection(each)))
            .collect();
        whole.is_empty |= whole.domains.iter().any(|(_, domain)| domain.is_empty());
        whole
    }

    /// `term` is the whole `OR`, which stays to be checked unless the domains say all of it.
    fn any_of(mut parts: Vec<Extraction>, term: Term) -> Extraction {
        parts.retain(|part| !part.is_empty);
        if parts.len() <= 1 {
            return parts.pop().unwrap_or_else(Extraction::empty);
        }
        let shared = by_column(parts.iter().flat_map(|part| part.domains.clone()))
            .filter(|it| it.1.len() == parts.len());
        let mut domains: Vec<(Term, Domain)> = shared
            .map(|(column, each)| (column, Domain::union(each)))
            .collect();
        // Ranges that add up to everything would let NaN in.
        let gains_nan = domains
            .iter()
            .any(|(column, it)| is_float(&column.ty) && it.shape() == Shape::Everything);
        let is_one_column =
            domains.len() == 1 && parts.iter().all(|part| part.domains.len() == 1) && !gains_nan;
        let is_exact = parts.iter().all(|part| part.rest == parts[0].rest)
            && (is_one_column || parts.iter().any(|part| part.domains == domains));
        domains.retain(|(_, domain)| !domain.is_all());
        Extraction {
            is_empty: false,
            domains,
            rest: if is_exact {
                parts.swap_remove(0).rest
            } else {
                vec![term]
            },
        }
    }
}

/// In the order that the columns first appear.
fn by_column(
    domains: impl IntoIterator<Item = (Term, Domain)>,
) -> impl Iterator<Item = (Term, Vec<Domain>)> {
    let mut places = FxHashMap::default();
    let mut groups = Vec::new();
    for (column, domain) in domains {
        let place = *places.entry(column.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((column, Vec::new()));
        }
        groups[place].1.push(domain);
    }
    groups.into_iter()
}

pub fn extract(term: &Term, version: u32) -> Extraction {
    Extractor { version }.visit(term, false)
}

#[derive(Clone, Copy)]
struct Extractor {
    version: u32,
}

impl Extractor {
    fn visit(self, term: &Term, is_negated: bool) -> Extraction {
        let whole = || {
            if is_negated {
                term.negated()
            } else {
                term.clone()
            }
        };
        let rechecked = |column: &Term, domain| Extraction {
            rest: vec![whole()],
            ..Extraction::of(column, domain)
        };
        let bounding = |terms: Term| {
            Some(self.visit(&terms, is_negated)).filter(|it| it.is_empty || !it.domains.is_empty())
        };
        let found = match (&term.op, &term.args[..]) {
            (Op::Constant(Value::Null), _) => Some(Extraction::empty()),
            (Op::Constant(_), _) => term.as_boolean().map(|truth| Extraction {
                is_empty: truth == is_negated,
                ..Extraction::default()
            }),
            (Op::Not, [inner]) => Some(self.visit(inner, !is_negated)),
            (Op::And | Op::Or, args) => {
                let parts = args.iter().map(|arg| self.visit(arg, is_negated));
                let is_and = (term.op == Op::And) != is_negated;
                Some(if is_and {
                    Extraction::all_of(parts)
                } else {
                    Extraction::any_of(parts.collect(), whole())
                })
            }
            _ if term.is_column_like() => {
                self.comparison(Comparison::Equal, term, &Term::boolean(true), is_negated)
            }
            (Op::IsNull, [column]) if column.is_column_like() => Some(Extraction::of(
                column,
                if is_negated {
                    Domain::only_null().complement()
                } else {
                    Domain::only_null()
                },
            )),
            (Op::Compare(comparison), [value, day]) if is_text_as_date(value) => {
                let is_early = |days| calendar::date(days).is_some_and(|date| date.day() < 10);
                let is_bounded = day.as_constant().is_some_and(|day| {
                    *comparison != Comparison::NotEqual || !day.as_exact().is_some_and(is_early)
                });
                (is_bounded && !is_negated).then(|| rechecked(&value.args[0], Domain::vague()))
            }
            (Op::Compare(comparison), [value, constant]) => {
                self.comparison(*comparison, value, constant, is_negated)
            }
            (Op::Between, [value, low, high]) => {
                let bounds = [
                    value.compare(Comparison::GreaterOrEqual, low),
                    value.compare(Comparison::LessOrEqual, high),
                ];
                bounding(Term::test(Op::And, bounds))
            }
            (Op::In, [value, items @ ..]) if value.is_column_like() || value.op == Op::Cast => {
                let equalities: Vec<Term> = items
                    .iter()
                    .map(|item| value.compare(Comparison::Equal, item))
                    .collect();
                // `NOT IN` on a floating column says only that it is not NULL, as NaN passes.
                let not_null = || rechecked(value, Domain::only_null().complement());
                bounding(Term::test(Op::Or, equalities))
                    .or_else(|| (is_negated && value.is_column_like()).then(not_null))
            }
            (Op::Like, [column, ..]) if is_varchar_column(column) => match fixed_start(term) {
                Some((text, true)) => {
                    let text = Term::constant(Value::Text(text.into()), Type::VARCHAR);
                    narrowed(Comparison::Equal, column, &text)
                        .map(|equality| self.visit(&equality, is_negated))
                }
                Some((prefix, false)) if !is_negated => {
                    starting_with(&prefix).map(|it| rechecked(column, it))
                }
                _ => None,
            },
            (Op::Call(name), [column, prefix])
                if name == "starts_with" && is_varchar_column(column) =>
            {
                let domain = prefix
                    .as_constant()
                    .and_then(|it| it.as_text().map_or(Some(Domain::vague()), starting_with));
                domain
                    .filter(|_| !is_negated && self.version >= STARTS_WITH_SINCE)
                    .map(|it| rechecked(column, it))
            }
            _ => None,
        };
        found.unwrap_or_else(|| Extraction {
            rest: vec![whole()],
            ..Extraction::default()
        })
    }

    fn comparison(
        self,
        comparison: Comparison,
        value: &Term,
        constant: &Term,
        is_negated: bool,
    ) -> Option<Extraction> {
        let bound = constant.as_constant()?;
        if *bound == Value::Null {
            return Some(Extraction::empty());
        }
        if value.op == Op::Cast && rounds_down(&value.ty, &value.args[0].ty) {
            return Some(self.visit(&narrowed(comparison, &value.args[0], constant)?, is_negated));
        }
        let effective = if is_negated {
            opposite(comparison)
        } else {
            comparison
        };
        let lets_nan_in = matches!(effective, Comparison::NotEqual | Comparison::Distinct)
            || is_negated && effective.is_ordering();
        if !value.is_column_like() || is_float(&value.ty) && lets_nan_in {
            return None;
        }
        let mut domain = Domain::compared(effective, bound);
        domain.has_null = effective == Comparison::Distinct;
        Some(Extraction::of(value, domain))
    }
}

/// Whether the engine can round a constant of a wide type down to a narrow one.
fn rounds_down(wide: &Type, narrow: &Type) -> bool {
    let has_operator = match (wide, narrow) {
        (Type::Varchar(_), Type::Varchar(_)) => true,
        (Type::Real | Type::Double, Type::Bigint | Type::Decimal { .. })
        | (Type::Real, Type::Integer) => false,
        _ => wide.is_numeric() && *wide != Type::Number,
    };
    has_operator && can_coerce(narrow, wide)
}

fn is_varchar_column(term: &Term) -> bool {
    term.is_column_like() && matches!(term.ty, Type::Varchar(_))
}

fn is_text_as_date(term: &Term) -> bool {
    const DATE_LENGTH: u32 = 10;
    let is_long = |text: &Term| matches!(text.ty, Type::Varchar(None | Some(DATE_LENGTH..)));
    term.op == Op::Cast
        && term.ty == Type::Date
        && term.args[0].is_column_like()
        && is_long(&term.args[0])
}

/// The text before the first wildcard of a `LIKE`, and whether that is all of its pattern.
fn fixed_start(like: &Term) -> Option<(String, bool)> {
    let mut pattern = like.args[1].as_constant()?.as_text()?.chars();
    let escape = match like.args.get(2) {
        Some(escape) => escape.as_constant()?.as_text()?.chars().next(),
        None => None,
    };
    let mut start = String::new();
    while let Some(character) = pattern.next() {
        match character {
            _ if Some(character) == escape => start.push(pattern.next()?),
            '%' | '_' => return Some((start, false)),
            _ => start.push(character),
        }
    }
    Some((start, true))
}

fn starting_with(prefix: &str) -> Option<Domain> {
    let (place, last) = prefix
        .char_indices()
        .rfind(|(_, character)| *character < '\x7f')?;
    let beyond = format!("{}{}", &prefix[..place], char::from(last as u8 + 1));
    Some(Domain::intersection(vec![
        Domain::compared(Comparison::GreaterOrEqual, &Value::Text(prefix.into())),
        Domain::compared(Comparison::Less, &Value::Text(beyond.into())),
    ]))
}
