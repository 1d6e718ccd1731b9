//! Gives each rule's page an address that an editor can open, with no network: a file in the user's cache folder.

use std::fs;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::Url;

/// `None` for a code that has no page, or if the page cannot be written.
pub(crate) fn address(code: &'static str) -> Option<Url> {
    static WRITTEN: LazyLock<Mutex<FxHashMap<&str, Option<Url>>>> = LazyLock::new(Mutex::default);
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    written.entry(code).or_insert_with(|| write(code)).clone()
}

fn write(code: &str) -> Option<Url> {
    let page = analysis::rule_page(code)?;
    let folder = dirs::cache_dir()?.join("sql-lsp").join("rules");
    let path = folder.join(format!("{code}.md"));
    if fs::read_to_string(&path).ok().as_ref() != Some(&page) {
        fs::create_dir_all(&folder).ok()?;
        fs::write(&path, page).ok()?;
    }
    Url::from_file_path(path).ok()
}
