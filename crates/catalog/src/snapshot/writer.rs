//! Writes JSON that diffs well: a line for each key, and one for each column or function.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

use super::Snapshot;

impl Snapshot {
    pub fn to_json(&self) -> Vec<u8> {
        let mut json = Vec::new();
        let mut serializer = serde_json::Serializer::with_formatter(&mut json, Lines::default());
        self.serialize(&mut serializer)
            .expect("all keys are strings, and memory takes any write");
        json.push(b'\n');
        json
    }
}

#[derive(Default)]
struct Lines {
    /// For each open bracket, whether it has an item yet.
    open: Vec<bool>,
    /// How many brackets were open inside the outermost array. What nests deeper stays on one line.
    array_depth: Option<usize>,
}

impl Lines {
    fn breaks(&self) -> bool {
        self.array_depth
            .is_none_or(|depth| self.open.len() <= depth)
    }

    fn begin(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.open.push(false);
        out.write_all(bracket)
    }

    fn item(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.open
            .last_mut()
            .into_iter()
            .for_each(|has_item| *has_item = true);
        let comma = if is_first { "" } else { "," };
        match self.breaks() {
            true => write!(out, "{comma}\n{:1$}", "", 2 * self.open.len()),
            false => write!(out, "{comma}{}", if is_first { "" } else { " " }),
        }
    }

    fn end(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        let breaks = self.breaks();
        self.array_depth.take_if(|depth| *depth == self.open.len());
        if self.open.pop() == Some(true) && breaks {
            write!(out, "\n{:1$}", "", 2 * self.open.len())?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.array_depth.get_or_insert(self.open.len() + 1);
        self.begin(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"}")
    }
}
