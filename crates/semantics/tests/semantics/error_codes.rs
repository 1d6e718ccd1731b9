//! Each error code's example, and the page made of them.

use std::fmt::Write;

use expect_test::expect_file;
use sql_lsp_semantics::testing::TestProject;
use sql_lsp_semantics::{ErrorCode, errors};

fn project() -> TestProject {
    let mut project = crate::with_catalogs(&[("delta", "delta_lake"), ("mysql", "mysql")]);
    project.add_ddl("CREATE SCHEMA delta.web; CREATE SCHEMA mysql.web");
    project.add_ddl("CREATE SCHEMA memory.default; CREATE SCHEMA hive.web; CREATE TABLE iceberg.web.users (id bigint)");
    project
}

#[test]
fn each_example_has_its_error_and_no_other() {
    let project = project();
    // That one takes a plan, so `lint` finds it and tests it.
    for code in ErrorCode::ALL
        .iter()
        .filter(|code| **code != ErrorCode::QueryRejected)
    {
        assert_eq!(
            crate::codes(&project, project.unlisted_file(code.example())),
            [code.name()],
            "{}",
            code.example()
        );
    }
}

#[test]
fn the_reference_is_current() {
    let project = project();
    let mut page = String::from(
        "# Errors\n\n<!-- Generated: run `UPDATE_EXPECT=1 cargo test` after changing `error_code.rs`. -->\n\n\
         An error means that Trino would refuse the statement. Its code is Trino's own error name. In the examples the \
         default schema is `tpch.tiny`, and every catalog is [complete](configuration.md).\n",
    );
    for code in ErrorCode::ALL {
        let found = errors(&project.db, project.unlisted_file(code.example()));
        let example = code.example().replace("; ", ";\n");
        let message = found.first().map_or(String::new(), |diagnostic| {
            format!("-- {}\n", diagnostic.message)
        });
        write!(
            page,
            "\n## {}\n\n{}\n\n```sql\n{example}\n{message}```\n",
            code.name(),
            code.summary()
        )
        .unwrap();
    }
    expect_file!["../../../../docs/errors.md"].assert_eq(&page);
}
