//! Jupyter notebooks: the Python of their code cells, `%%sql` cells and `%sql` lines.

use serde::Deserialize;
use serde_json::value::RawValue;
use syntax::{TextRange, TextSize};
use template::Origin;

use crate::mapped::{Mapped, Spelling, YAML_ESCAPES, backslash_escapes, text_range};
use crate::{MAX_CODE_BYTES, Settings, Target, Unit, dialect_named_in, python};

#[derive(Deserialize)]
struct Notebook<'a> {
    #[serde(borrow)]
    cells: Vec<Cell<'a>>,
}

#[derive(Deserialize)]
struct Cell<'a> {
    cell_type: String,
    /// One string, or a list of lines.
    #[serde(borrow)]
    source: &'a RawValue,
}

/// The text of each cell. `None` for one that is not code.
fn cells(source: &str) -> Option<Vec<Option<Mapped>>> {
    if source.lines().any(is_cell_mark) {
        return Some(marked_cells(source));
    }
    let notebook: Notebook<'_> = serde_json::from_str(source).ok()?;
    let code = |cell: &Cell<'_>| {
        (cell.cell_type == "code")
            .then(|| text_of(source, cell.source))
            .flatten()
    };
    Some(notebook.cells.iter().map(code).collect())
}

/// Editors show a notebook as its cells, each after such a line. No line of JSON can be one.
fn is_cell_mark(line: &str) -> bool {
    line.strip_prefix("# %%")
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
}

fn marked_cells(source: &str) -> Vec<Option<Mapped>> {
    let mut cells = Vec::new();
    let mut start = 0;
    for line in source.split_inclusive('\n') {
        let range = text_range(start..start + line.len());
        start += line.len();
        if is_cell_mark(line) {
            let is_code = !line.contains("[markdown]") && !line.contains("[raw]");
            cells.push(is_code.then(Mapped::default));
        } else if let Some(Some(cell)) = cells.last_mut() {
            cell.push(line, range, Origin::Copied);
        }
    }
    for cell in cells.iter_mut().flatten() {
        let whole = TextRange::at(cell.start(), TextSize::of(&cell.text));
        cell.map.add_literal(whole, template::Escapes::default());
    }
    cells
}

fn text_of(source: &str, written: &RawValue) -> Option<Mapped> {
    let lines: Vec<&RawValue> =
        serde_json::from_str(written.get()).unwrap_or_else(|_| vec![written]);
    let mut mapped = Mapped::default();
    for line in lines {
        let value: String = serde_json::from_str(line.get()).ok()?;
        let start = line.get().as_ptr().addr() - source.as_ptr().addr();
        let inside = text_range(start + 1..start + line.get().len() - 1);
        mapped.push_decoded(
            source,
            inside,
            &value,
            Spelling {
                escaped: YAML_ESCAPES,
                doubled: "",
            },
        )?;
    }
    // An edit may join lines of the list, which leaves it valid.
    let whole = mapped
        .map
        .to_source(TextRange::up_to(TextSize::of(&mapped.text)));
    mapped.map.add_literal(whole, backslash_escapes('"'));
    Some(mapped)
}

/// For each offset in a notebook, the cell and the line in it. Both start at 1.
pub fn cell_at(source: &str) -> impl Fn(TextSize) -> Option<(usize, usize)> + use<> {
    let cells = cells(source).unwrap_or_default();
    move |offset| {
        cells.iter().enumerate().find_map(|(index, cell)| {
            let cell = cell.as_ref()?;
            let piece = cell
                .map
                .pieces()
                .iter()
                .rfind(|piece| piece.source.contains_inclusive(offset))?;
            let place = cell.map.to_sql(offset).unwrap_or(piece.sql.start());
            Some((
                index + 1,
                1 + cell.text.get(..place.into())?.matches('\n').count(),
            ))
        })
    }
}

pub(crate) fn units(source: &str, settings: &Settings) -> Option<Vec<Unit>> {
    let mut code = Mapped::default();
    let mut magics = Vec::new();
    for cell in cells(source)?.into_iter().flatten() {
        if cell.text.trim_start().starts_with("%%sql") {
            let first_line = cell
                .text
                .find("%%sql")
                .and_then(|at| Some(at + cell.text[at..].find('\n')?));
            let end = first_line.unwrap_or(cell.text.len());
            magics.extend([cell.slice(0..end), cell.slice(end..cell.text.len())]);
            continue;
        }
        let python = without_magics(&cell, &mut magics);
        // One cell in another language, or half written, must not hide the rest.
        if code.text.len() + python.len() <= MAX_CODE_BYTES && python::is_valid(&python) {
            let end = cell
                .map
                .pieces()
                .last()
                .map_or(0.into(), |piece| piece.source.end());
            code.append(&Mapped {
                text: python,
                map: cell.map,
            });
            code.push("\n", TextRange::empty(end), Origin::Copied);
        }
    }
    let module = python::read(&code.text, settings).unwrap_or_default();
    let mut units: Vec<Unit> = module
        .units
        .into_iter()
        .map(|unit| code.lift(unit))
        .collect();
    units.extend(magic_units(magics, module.sole_target));
    Some(units)
}

/// A cell's text with a statement of the same length in place of each line for IPython. It notes those of `%sql`.
fn without_magics(cell: &Mapped, magics: &mut Vec<Mapped>) -> String {
    let mut python = String::with_capacity(cell.text.len());
    for line in cell.text.split_inclusive('\n') {
        let start = python.len();
        let command = line.trim();
        let assigned = command.split_once('=').filter(|(name, _)| {
            name.trim()
                .chars()
                .all(|it| it.is_alphanumeric() || it == '_')
        });
        let magic = assigned.map_or(command, |(_, value)| value.trim_start());
        let is_magic = magic.strip_prefix(['%', '!']).is_some_and(|rest| {
            rest.starts_with(|it: char| !it.is_whitespace() && !"(=".contains(it))
        });
        if !is_magic {
            python.push_str(line);
            continue;
        }
        let end = line.trim_end().len();
        if let Some(sql) = magic.strip_prefix("%sql ") {
            magics.push(cell.slice(start + end - sql.len()..start + end));
        }
        python.extend([
            &line[..end - command.len()],
            "0",
            &" ".repeat(command.len() - 1),
            &line[end..],
        ]);
    }
    python
}

/// Each magic runs on the connection that one before it opened, or else on the only engine of the notebook's Python.
fn magic_units(magics: Vec<Mapped>, mut target: Option<Target>) -> Vec<Unit> {
    let mut units = Vec::new();
    for sql in magics {
        let address = sql
            .text
            .split_whitespace()
            .take(2)
            .find_map(|word| word.split_once("://"));
        if let Some((scheme, _)) = address.filter(|(scheme, _)| !scheme.contains('\'')) {
            target = dialect_named_in(scheme).map(Target::of);
        } else if let Some(target) = target
            .clone()
            .filter(|_| python::starts_like_sql(&sql.text))
        {
            // Older magics fill in `{name}` and `$name`.
            let is_guessed = sql.text.replace("{{", "").contains(['{', '$']);
            units.push(Unit {
                sql,
                target,
                is_guessed,
            });
        }
    }
    units
}
