//! Writes random SQL from a grammar, with a slip now and then.

use std::collections::BTreeMap;

const MAX_DEPTH: usize = 4;

pub struct Grammar {
    rules: BTreeMap<String, Vec<String>>,
    /// The rules that stand in for each other as slips.
    values: Vec<String>,
}

/// What a slip puts in the place of a value, beside a value of another type.
const STRAYS: [&str; 10] = [
    "nope",
    "t.nope",
    "x.i",
    "r.nope",
    "id",
    "NULL",
    "count(*)",
    "rank() OVER ()",
    "nope(i)",
    "DATE '2025-02-30'",
];

impl Grammar {
    pub fn parse(text: &str) -> Grammar {
        let mut grammar = Grammar {
            rules: BTreeMap::new(),
            values: Vec::new(),
        };
        let mut rule = "";
        for line in text
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
        {
            if line.starts_with(' ') {
                grammar.add(rule, line.trim());
            } else if let Some(name) = line.strip_suffix(" value") {
                rule = name;
                grammar.values.push(name.to_owned());
            } else {
                rule = line;
            }
        }
        grammar
    }

    pub fn add(&mut self, rule: &str, choice: &str) {
        self.rules
            .entry(rule.to_owned())
            .or_default()
            .push(choice.to_owned());
    }

    /// Each value is a slip with the chance `slips`.
    pub fn generate(&self, rule: &str, slips: f64, random: &mut fastrand::Rng) -> String {
        self.expand(rule, 0, slips, random)
    }

    fn expand(&self, rule: &str, depth: usize, slips: f64, random: &mut fastrand::Rng) -> String {
        let mut choices = &self.rules[rule];
        if self.values.iter().any(|value| value == rule) && random.f64() < slips {
            if random.bool() {
                return STRAYS[random.usize(..STRAYS.len())].to_owned();
            }
            choices = &self.rules[&self.values[random.usize(..self.values.len())]];
        }
        let mut rest = choices[if depth > MAX_DEPTH {
            0
        } else {
            random.usize(..choices.len())
        }]
        .as_str();
        let mut sql = String::new();
        let mut remembered = BTreeMap::new();
        while let Some((before, after)) = rest.split_once('{') {
            let (hole, after) = after.split_once('}').unwrap();
            let (inner, variable) = hole.split_once('=').unwrap_or((hole, ""));
            if !inner.is_empty() {
                remembered.insert(variable, self.expand(inner, depth + 1, slips, random));
            }
            sql.extend([before, &remembered[variable]]);
            rest = after;
        }
        sql + rest
    }
}
