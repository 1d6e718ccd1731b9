//! Estimates in words, to two significant digits.

pub fn rows_text(rows: f64) -> String {
    if (0.5..1.5).contains(&rows) {
        "1 row".into()
    } else {
        scaled(
            rows,
            &["", " thousand", " million", " billion", " trillion"],
        ) + " rows"
    }
}

pub fn bytes_text(bytes: f64) -> String {
    scaled(bytes, &[" B", " kB", " MB", " GB", " TB", " PB"])
}

/// Such as "about 2 billion rows, 8 GB, costing 0.04".
pub fn reads_text(reads: plan::Reads, price: Option<catalog::Price>) -> String {
    let bound = if reads.is_ceiling { "at most" } else { "about" };
    let mut text = format!("{bound} {}", rows_text(reads.rows as f64));
    if let Some(bytes) = reads.bytes {
        text += &format!(", {}", bytes_text(bytes as f64));
        text.extend(price.map(|price| format!(", costing {:.2}", price.of(bytes))));
    }
    text
}

fn scaled(value: f64, units: &[&str]) -> String {
    let rounded: f64 = format!("{:.1e}", value.round()).parse().unwrap_or(value);
    let power = (rounded.max(1.0).log10() / 3.0) as usize;
    match units.get(power) {
        Some(unit) => format!("{}{unit}", rounded / 1000_f64.powi(power as i32)),
        None => format!("{rounded:e}{}", units[0]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_before_it_picks_a_unit() {
        assert_eq!(
            [1.0, 25.0, 999_999.0, 1_530_000.0].map(rows_text),
            ["1 row", "25 rows", "1 million rows", "1.5 million rows"]
        );
        assert_eq!(
            [0.0, 4.44e10, 3e20].map(bytes_text),
            ["0 B", "44 GB", "3e20 B"]
        );
    }
}
