//! Generated templates render the same tokens before and after, under every set of values.

use fastrand::Rng;
use minijinja::{Environment, context};

use super::*;

const VALUES: [&str; 6] = ["v", "", "--", "v -- note", "1", " or v "];

/// With `@` where a tag may go.
const QUERIES: [&str; 4] = [
    "select @ a , @ null @ , f ( @ , b ) @ from @ t @ where @ x < @ 1 @ and y @ or z @ group by 1",
    "with c as ( @ select @ 1 @ ) @ select @ case @ when a then @ 1e-3 @ end @ from c @ ; @ select - @ 2",
    "select a @ from t @ join u @ on a = b @ union all @ select ' @ ' , @ b -- c @ \n from u",
    "insert into t @ values ( 1 , @ ) @ , ( @ 2 , 3 ) @",
];

fn space(random: &mut Rng) -> &'static str {
    random
        .choice([" ", " ", " ", "\n", "\n  ", "", "\n\n"])
        .unwrap()
}

fn tag(random: &mut Rng, delimiters: [&str; 2], code: &str) -> String {
    let mut sign = || if random.u8(..6) == 0 { "-" } else { "" };
    format!(
        "{}{} {code} {}{}",
        delimiters[0],
        sign(),
        sign(),
        delimiters[1]
    )
}

fn template(random: &mut Rng) -> String {
    let mut source = String::new();
    let mut open = Vec::new();
    for word in random.choice(QUERIES).unwrap().split(' ') {
        if word != "@" {
            source.extend([word, if random.u8(..4) == 0 { "\n" } else { " " }]);
            continue;
        }
        let statement = |random: &mut Rng, code| tag(random, ["{%", "%}"], code);
        let text = match random.u8(..14) {
            0 | 1 => tag(random, ["{{", "}}"], "value"),
            2 => tag(random, ["{#", "#}"], "note"),
            3 => statement(random, "set x=1"),
            4 | 5 => {
                open.push("endif");
                let condition = random.choice(["if a", "if b", "if not a"]).unwrap();
                statement(random, condition)
            }
            6 => {
                open.push("endfor");
                statement(random, "for i in items")
            }
            7 if open.pop_if(|end| *end == "endif").is_some() => {
                open.push("endif ");
                statement(random, "else")
            }
            7..=10 => open
                .pop()
                .map(|end| statement(random, end))
                .unwrap_or_default(),
            _ => continue,
        };
        if random.u8(..4) == 0 && source.ends_with(' ') {
            source.pop();
        }
        source.extend([&text, space(random)]);
    }
    source
        + &open
            .iter()
            .rev()
            .map(|end| format!("{{% {end} %}}"))
            .collect::<String>()
}

/// Without comments, and with the case of names but not of keywords.
fn tokens(sql: &str) -> Vec<String> {
    let spelling = |(kind, range): (syntax::SyntaxKind, TextRange)| match kind.is_keyword() {
        true => sql[range].to_lowercase(),
        false => sql[range].to_owned(),
    };
    let tokens = syntax::tokens(sql, Dialect::Trino).tokens.into_iter();
    tokens
        .filter(|(kind, _)| !kind.is_trivia())
        .map(spelling)
        .collect()
}

#[test]
fn formatting_keeps_the_rendered_tokens() {
    let rounds = std::env::var("SQL_LSP_CASES").map_or(300, |it| it.parse().unwrap());
    let mut random = Rng::with_seed(11);
    let jinja = Environment::new();
    for round in 0..rounds {
        let source = template(&mut random);
        let options = Options {
            width: random.usize(20..100),
            commas: random
                .choice([CommaPlace::Leading, CommaPlace::Trailing])
                .unwrap(),
            is_compact: round % 9 == 0,
            ..Options::default()
        };
        let text = format(&source, &options).text;
        assert_eq!(
            format(&text, &options).text,
            text,
            "{options:?} from\n{source}"
        );
        let templates = [&source, &text].map(|it| jinja.template_from_str(it).unwrap());
        // A tag that a name goes on from is taken to give part of that name.
        let starts_name = source
            .split("}}")
            .skip(1)
            .any(|after| after.starts_with(char::is_alphanumeric));
        for value in VALUES
            .into_iter()
            .filter(|value| !(starts_name && value.contains("--")))
        {
            for bits in 0..8 {
                let items = vec![0; if bits & 4 == 0 { 0 } else { 2 }];
                let values = context! { value, items, a => bits & 1 != 0, b => bits & 2 != 0 };
                let [before, after] = templates.each_ref().map(|it| it.render(&values).unwrap());
                // A comment can swallow a quote, and what is no SQL has no tokens to keep.
                if !syntax::tokens(&before, Dialect::Trino).has_unclosed {
                    assert_eq!(
                        tokens(&before),
                        tokens(&after),
                        "with {values}:\n{source}\n\n{text}"
                    );
                }
            }
        }
    }
}
