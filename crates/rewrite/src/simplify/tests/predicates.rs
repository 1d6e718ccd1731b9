//! Random conditions over the columns `x`, `y`, `p`, `q`, `s`, `c`, `f`, `m`, `d` and `ts`.
//!
//! One condition keeps to few values and repeats its own parts, or there would be little in it to simplify.

/// A value, and what it is compared with.
const SUBJECTS: &[(&str, &[&str])] = &[
    ("x", &["-1", "0", "1", "2", "5", "1.5", "1 + 1", "y"]),
    ("x", &["0", "1", "2", "5"]),
    ("y", &["0", "1", "5", "x", "NULL"]),
    ("x + y", &["0", "1", "2"]),
    ("f", &["0", "0e0", "-0e0", "2", "2e0", "1.5", "x"]),
    ("f * 1", &["0", "2"]),
    ("m", &["0", "1", "1.00", "-1.25", "0.50 + 0.50", "2.5"]),
    ("s", &["''", "'a'", "'a '", "'ab'", "'B'", "'a' || 'b'"]),
    ("c", &["'a'", "'a '", "'ab'"]),
    (
        "d",
        &[
            "DATE '2025-01-01'",
            "DATE '2025-01-02'",
            "TIMESTAMP '2025-01-01 12:00:00'",
        ],
    ),
    (
        "ts",
        &[
            "DATE '2025-01-01'",
            "DATE '2025-01-02'",
            "TIMESTAMP '2025-01-01 12:00:00'",
        ],
    ),
    ("coalesce(x, y, x)", &["0", "1", "5"]),
    ("coalesce(x, 0)", &["0", "1", "2"]),
    ("CAST(x AS bigint)", &["1", "2", "y"]),
    ("CAST(x AS integer)", &["0", "1", "5"]),
    ("CASE WHEN x IS NULL THEN y ELSE x END", &["0", "1"]),
    ("CASE WHEN f = 0 THEN NULL ELSE f END", &["0", "2"]),
    ("CASE WHEN x <> y THEN x END", &["0", "1"]),
    ("CASE y WHEN 0 THEN NULL ELSE x / y END", &["0", "1"]),
];
const COMPARISONS: &[&str] = &[
    "=",
    "=",
    "<>",
    "<",
    "<=",
    ">",
    ">=",
    "IS DISTINCT FROM",
    "IS NOT DISTINCT FROM",
];

pub struct Predicates<'a> {
    random: &'a mut fastrand::Rng,
    subjects: [(&'static str, &'static [&'static str]); 2],
    made: Vec<String>,
    may_fail: bool,
}

impl Predicates<'_> {
    /// With `may_fail` it may divide by zero, unless the terms before that guard it.
    pub fn generate(random: &mut fastrand::Rng, may_fail: bool) -> String {
        let subjects = [(); 2].map(|()| SUBJECTS[random.usize(..SUBJECTS.len())]);
        let depth = random.u32(1..=3);
        Predicates {
            random,
            subjects,
            made: Vec::new(),
            may_fail,
        }
        .condition(depth)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn condition(&mut self, depth: u32) -> String {
        if !self.made.is_empty() && self.random.u8(..5) == 0 {
            return self.made[self.random.usize(..self.made.len())].clone();
        }
        let made = if depth == 0 {
            self.atom()
        } else {
            self.compound(depth - 1)
        };
        self.made.push(made.clone());
        made
    }

    fn bracketed(&mut self, depth: u32) -> String {
        let depth = self.random.u32(..=depth).max(depth.saturating_sub(1));
        format!("({})", self.condition(depth))
    }

    fn branch(&mut self, depth: u32) -> String {
        if self.random.bool() {
            self.condition(depth)
        } else {
            self.pick(&["TRUE", "FALSE", "TRUE", "FALSE", "NULL"])
                .into()
        }
    }

    fn compound(&mut self, depth: u32) -> String {
        match self.random.u8(..22) {
            0..12 => {
                let operator = self.pick(&[
                    " AND ",
                    " OR ",
                    " AND ",
                    " OR ",
                    " /* c */ OR ",
                    " -- c\n AND ",
                ]);
                let term = |this: &mut Self| {
                    if depth == 0 || this.random.u8(..4) == 0 {
                        this.condition(0)
                    } else {
                        this.bracketed(depth)
                    }
                };
                let terms: Vec<String> = (0..self.random.u8(2..=4)).map(|_| term(self)).collect();
                terms.join(operator)
            }
            12..15 => format!("NOT {}", self.bracketed(depth)),
            15 => {
                let tests = [
                    "= TRUE",
                    "= FALSE",
                    "<> TRUE",
                    "IS TRUE",
                    "IS NOT TRUE",
                    "IS FALSE",
                    "IS NOT FALSE",
                    "IS NULL",
                    "IS DISTINCT FROM TRUE",
                ];
                format!("{} {}", self.bracketed(depth), self.pick(&tests))
            }
            16 => format!(
                "IF({}, {}, {})",
                self.condition(depth),
                self.branch(0),
                self.branch(0)
            ),
            17 => {
                let branches: Vec<String> = (0..self.random.u8(1..=3))
                    .map(|_| format!("WHEN {} THEN {}", self.branch(depth), self.branch(0)))
                    .collect();
                format!(
                    "CASE {} ELSE {} END",
                    branches.join(" "),
                    self.branch(depth)
                )
            }
            20 | 21 => {
                let shared = self.bracketed(0);
                let not = self.pick(&["", "", "NOT "]);
                let (inner, outer) = if self.random.bool() {
                    ("AND", "OR")
                } else {
                    ("OR", "AND")
                };
                let first = if self.random.bool() {
                    format!("({} {inner} {shared})", self.bracketed(0))
                } else {
                    shared.clone()
                };
                format!(
                    "{first} {outer} ({not}{shared} {inner} {})",
                    self.bracketed(depth)
                )
            }
            18 => format!("coalesce({}, {})", self.condition(depth), self.branch(0)),
            _ => format!(
                "CASE WHEN {} THEN 1 ELSE {} END {} 1",
                self.condition(depth),
                self.pick(&["0", "2", "NULL"]),
                self.pick(COMPARISONS)
            ),
        }
    }

    fn atom(&mut self) -> String {
        let (value, others) = self.subjects[usize::from(self.random.u8(..4) == 0)];
        let not = self.pick(&["", "", "NOT "]);
        match self.random.u8(..24) {
            0..9 => format!("{value} {} {}", self.pick(COMPARISONS), self.pick(others)),
            9 | 10 => format!("{} {} {value}", self.pick(others), self.pick(COMPARISONS)),
            11 | 12 => format!(
                "{value} {not}BETWEEN {} AND {}",
                self.pick(others),
                self.pick(others)
            ),
            13..16 => {
                // Trino 483 gets some lists with a NULL wrong.
                let items: Vec<_> = (0..self.random.u8(1..=3))
                    .map(|_| self.pick(others).replace("NULL", "7"))
                    .collect();
                format!("{value} {not}IN ({})", items.join(", "))
            }
            16..18 => format!("{value} IS {not}NULL"),
            18..21 => format!("{not}{}", self.pick(&["p", "q"])),
            21 => format!(
                "{} {not}LIKE {}",
                self.pick(&["s", "c"]),
                self.pick(&["'a'", "'a%'"])
            ),
            22 if self.may_fail => self
                .pick(&["y <> 0", "y = 0", "x / y > 0", "y > 0", "y IS NOT NULL"])
                .into(),
            _ => self
                .pick(&[
                    "TRUE",
                    "FALSE",
                    "1 = 1",
                    "1 > 2",
                    "2 IN (1, NULL)",
                    "IF(y <> 0, x / y > 0, FALSE)",
                ])
                .into(),
        }
    }
}
