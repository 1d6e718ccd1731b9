//! Verdicts that a Trino 483 with every plugin gave. The file has tables, then lines of `verdicts  filter or query`.

use super::*;

#[test]
fn verdicts_are_those_recorded() {
    for section in include_str!("recorded.txt").split("\n\n") {
        let mut lines = section.lines();
        let (connector, ddl) = lines.next().unwrap().split_once("  ").unwrap();
        let cases: Vec<_> = lines
            .map(|line| {
                line.split_once("  ")
                    .map(|(verdicts, sql)| (sql, verdicts))
                    .unwrap()
            })
            .collect();
        check(&project(settings_for(connector, &[]), ddl), &cases);
    }
}
