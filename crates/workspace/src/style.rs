//! The style of `fmt`, and how it is read from the settings of sqlfluff and sqlfmt.

use files::Files;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use format::{CommaPlace, KeywordCase};
use rustc_hash::FxHashMap;

use crate::discover::is_repository;

pub(crate) const WIDTHS: RangeInclusive<usize> = 20..=1000;
pub(crate) const INDENTS: RangeInclusive<usize> = 1..=16;

/// In the order in which sqlfluff reads them, so a later one wins. `pyproject.toml` comes after them.
const INI_FILES: [&str; 4] = ["setup.cfg", "tox.ini", "pep8.ini", ".sqlfluff"];

/// sqlfluff only asks that the case of keywords is consistent.
const SQLFLUFF_DEFAULTS: Style = Style {
    width: Some(80),
    indent: None,
    keyword_case: Some(KeywordCase::Preserve),
    commas: None,
};

/// What some settings say. The rest is left to others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Style {
    pub width: Option<usize>,
    pub indent: Option<usize>,
    pub keyword_case: Option<KeywordCase>,
    pub commas: Option<CommaPlace>,
}

impl Style {
    pub fn or(self, other: Style) -> Style {
        Style {
            width: self.width.or(other.width),
            indent: self.indent.or(other.indent),
            keyword_case: self.keyword_case.or(other.keyword_case),
            commas: self.commas.or(other.commas),
        }
    }

    pub fn options(self, dialect: syntax::Dialect) -> format::Options {
        let defaults = format::Options::default();
        format::Options {
            width: self.width.unwrap_or(defaults.width),
            indent: self.indent.unwrap_or(defaults.indent),
            keyword_case: self.keyword_case.unwrap_or(defaults.keyword_case),
            commas: self.commas.unwrap_or(defaults.commas),
            dialect,
            ..defaults
        }
    }
}

/// What each tool's settings say in a folder. `None` if it has none.
#[derive(Clone, Copy, Default)]
struct Settings {
    sqlfluff: Option<Style>,
    sqlfmt: Option<Style>,
}

/// Reads each folder once. A file that does not parse is passed over, since it is another tool's to report.
#[derive(Default)]
pub(crate) struct OtherTools {
    by_folder: FxHashMap<PathBuf, Settings>,
}

impl OtherTools {
    /// A team that has both tools formats with sqlfmt, and only lints with sqlfluff.
    pub fn style(&mut self, files: &dyn Files, folder: &Path) -> Style {
        let settings = self.settings(files, folder);
        let sqlfluff = settings.sqlfluff.map(|style| style.or(SQLFLUFF_DEFAULTS));
        settings.sqlfmt.or(sqlfluff).unwrap_or_default()
    }

    /// With those of the folders above it, up to the root of the repository.
    fn settings(&mut self, files: &dyn Files, folder: &Path) -> Settings {
        if let Some(known) = self.by_folder.get(folder) {
            return *known;
        }
        let parent = folder.parent().filter(|_| !is_repository(files, folder));
        let mut settings = parent
            .map(|parent| self.settings(files, parent))
            .unwrap_or_default();
        let read = |name: &str| files.read_data(&folder.join(name)).ok();
        let pyproject: Option<toml::Table> =
            read("pyproject.toml").and_then(|text| text.parse().ok());
        let tool = |name: &str| pyproject.as_ref()?.get("tool")?.get(name);
        let from_ini = INI_FILES
            .iter()
            .filter_map(|name| sqlfluff_ini(read(name)?));
        for style in from_ini.chain(tool("sqlfluff").map(sqlfluff_toml)) {
            settings.sqlfluff = Some(style.or(settings.sqlfluff.unwrap_or_default()));
        }
        settings.sqlfmt = tool("sqlfmt").map(sqlfmt).or(settings.sqlfmt);
        self.by_folder.insert(folder.to_owned(), settings);
        settings
    }
}

/// Its style is fixed but for the width.
fn sqlfmt(section: &toml::Value) -> Style {
    let width = section.get("line_length").map(toml::Value::to_string);
    Style {
        width: number(width, WIDTHS).or(Some(88)),
        indent: Some(4),
        keyword_case: Some(KeywordCase::Lower),
        commas: Some(CommaPlace::Trailing),
    }
}

fn sqlfluff_ini(text: String) -> Option<Style> {
    let mut ini = configparser::ini::Ini::new();
    ini.set_multiline(true);
    ini.read(text).ok()?;
    let has_section = ini
        .sections()
        .iter()
        .any(|name| name.starts_with("sqlfluff"));
    has_section.then(|| {
        sqlfluff(|section, key| match section {
            "core" => ini.get("sqlfluff", key),
            _ => ini.get(&format!("sqlfluff:{section}"), key),
        })
    })
}

fn sqlfluff_toml(root: &toml::Value) -> Style {
    sqlfluff(|section, key| {
        let value = section
            .split([':', '.'])
            .chain([key])
            .try_fold(root, |table, name| table.get(name))?;
        Some(
            value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned),
        )
    })
}

/// `get` takes a section and a key. The second place of each setting is where sqlfluff 1 had it.
fn sqlfluff(get: impl Fn(&str, &str) -> Option<String>) -> Style {
    let width = get("core", "max_line_length").or_else(|| get("rules", "max_line_length"));
    let indent = get("indentation", "tab_space_size").or_else(|| get("rules", "tab_space_size"));
    let case = get("rules:capitalisation.keywords", "capitalisation_policy")
        .or_else(|| get("rules:L010", "capitalisation_policy"));
    let commas = get("layout:type:comma", "line_position").or_else(|| get("rules", "comma_style"));
    // A width of 0 or less turns sqlfluff's limit off.
    let is_unlimited = width
        .as_ref()
        .is_some_and(|it| it.parse::<i64>().is_ok_and(|it| it <= 0));
    Style {
        width: if is_unlimited {
            Some(format::Options::default().width)
        } else {
            number(width, WIDTHS)
        },
        indent: number(indent, INDENTS),
        keyword_case: case.map(|case| match case.to_lowercase().as_str() {
            "upper" => KeywordCase::Upper,
            "lower" => KeywordCase::Lower,
            _ => KeywordCase::Preserve,
        }),
        commas: commas.map(|place| match place.to_lowercase().starts_with("leading") {
            true => CommaPlace::Leading,
            false => CommaPlace::Trailing,
        }),
    }
}

fn number(written: Option<String>, allowed: RangeInclusive<usize>) -> Option<usize> {
    Some(
        written?
            .parse::<usize>()
            .ok()?
            .clamp(*allowed.start(), *allowed.end()),
    )
}
