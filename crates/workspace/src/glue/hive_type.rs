//! Hive's spelling of a type, as Trino's.

/// A deeper type is taken to be unknown.
const MAX_DEPTH: usize = 100;

/// `None` if it cannot be read. `timestamp` is what the table's format makes of Hive's one kind.
pub(super) fn translate(hive: &str, timestamp: &str) -> Option<String> {
    translate_at(hive, timestamp, 0)
}

fn translate_at(hive: &str, timestamp: &str, depth: usize) -> Option<String> {
    let Some((name, rest)) = hive.trim().split_once('<') else {
        return plain(&hive.trim().to_lowercase(), timestamp);
    };
    let parts = split_at_commas(rest.strip_suffix('>').filter(|_| depth < MAX_DEPTH)?);
    let inner = |text: &str| translate_at(text, timestamp, depth + 1);
    let field = |text: &&str| {
        let (name, ty) = text.split_once(':')?;
        let name = name.trim().trim_matches('`').to_lowercase();
        Some(format!(
            "{} {}",
            syntax::quote_identifier(&name),
            inner(ty)?
        ))
    };
    Some(match (&*name.trim().to_lowercase(), &parts[..]) {
        ("array", [element]) => format!("array({})", inner(element)?),
        ("map", [key, value]) => format!("map({}, {})", inner(key)?, inner(value)?),
        ("struct", fields) => format!(
            "row({})",
            fields
                .iter()
                .map(field)
                .collect::<Option<Vec<_>>>()?
                .join(", ")
        ),
        _ => return None,
    })
}

fn plain(name: &str, timestamp: &str) -> Option<String> {
    let translated = match name {
        "string" => "varchar",
        "int" => "integer",
        "float" => "real",
        "binary" => "varbinary",
        "decimal" => "decimal(10,0)",
        "timestamp" => timestamp,
        same => same,
    };
    translated
        .parse::<catalog::Type>()
        .is_ok()
        .then(|| translated.to_owned())
}

/// At those commas that stand in no brackets.
fn split_at_commas(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |character: char| {
        depth += i32::from("<(".contains(character)) - i32::from(">)".contains(character));
        character == ',' && depth == 0
    };
    text.split(is_separator).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn translates_nested_types() {
        let hive = "STRUCT<`from`:array<string>, Sums:map<int,decimal(10,2)>,at:timestamp>";
        let trino =
            r#"row("from" array(varchar), sums map(integer, decimal(10,2)), at timestamp(3))"#;
        assert_eq!(translate(hive, "timestamp(3)").as_deref(), Some(trino));
    }

    #[test]
    fn gives_nothing_for_what_trino_has_no_name_for() {
        for hive in [
            "",
            "uniontype<int,string>",
            "array<int",
            "struct<>",
            "map<int>",
        ] {
            assert_eq!(translate(hive, "timestamp(3)"), None, "{hive}");
        }
    }
}
