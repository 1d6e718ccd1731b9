//! The command line, as a user drives it.

mod baseline;
mod check;
mod compile;
mod config;
mod cost;
mod dbt;
mod dbt_reading;
mod dialects;
mod embedded;
mod encodings;
mod engines;
mod explain;
mod files;
mod fix;
mod fmt;
mod formats;
mod hooks;
mod house_rules;
mod impact;
mod import;
mod init;
mod limits;
mod lineage;
mod pull;
mod releases;
mod rename;
mod rename_moves;
mod rewrite;
mod safe_fixes;
mod scripts;
mod slips;
mod snapshot;
mod status;
mod templates;
mod text;
mod untrusted;
mod usage;
mod writes;

use crate::support::{Output, Project};

const BAD_COLUMN: &str = "SELECT nme FROM tpch.tiny.nation\n";

/// What `check` finds, each as `path:line:column code`.
fn findings(project: &Project, arguments: &[&str]) -> Vec<String> {
    project
        .json(&[&["check"], arguments].concat())
        .iter()
        .map(finding)
        .collect()
}

fn finding(entry: &serde_json::Value) -> String {
    let path = entry["path"].as_str().unwrap();
    let code = entry["code"].as_str().unwrap();
    format!(
        "{}:{}:{} {code}",
        path.replace('\\', "/"),
        entry["start"]["line"],
        entry["start"]["column"]
    )
}

#[track_caller]
fn assert_fails(output: &Output, message: &str) {
    assert!(
        output.code == 2 && output.stderr.contains(message),
        "expected exit 2 and `{message}`: {output:?}"
    );
}
