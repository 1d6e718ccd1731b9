//! Puts one text together from the layouts of several readings, since a reading has only one branch of each block.

use std::ops::Range;

use crate::pins::Pin;
use crate::reading::{Reading, only_separates};
use crate::text::{Kind, Text};

/// Each takes one more branch of every block.
const MAX_READINGS: usize = 12;

/// A whole file as one reading lays it out.
pub(crate) struct Printed {
    pub text: String,
    /// Where the tags of the blocks end in it, in order.
    pub boundary_ends: Vec<usize>,
    /// For each lexeme, whether it was read, and in a statement that parses.
    pub is_laid_out: Vec<bool>,
}

impl Printed {
    /// The text after a boundary up to the end of the next. The first starts the file, and the last ends it.
    fn segment(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |it| self.boundary_ends[it]);
        &self.text[start
            ..self
                .boundary_ends
                .get(index)
                .copied()
                .unwrap_or(self.text.len())]
    }
}

/// The readings that are to follow the first, so that each branch is in one. Also says whether they were too few.
pub(crate) fn later_readings(text: &Text<'_>, first: &Reading) -> (Vec<Reading>, bool) {
    // A branch is known by its first lexeme.
    let mut is_wanted = vec![false; text.lexemes.len()];
    for branch in text.blocks.iter().flat_map(|block| block.branches()) {
        let start = branch.start;
        is_wanted[start] = !only_separates(text, branch);
    }
    let mut readings = Vec::new();
    let mut reading = first.clone();
    loop {
        for (is_wanted, is_read) in is_wanted.iter_mut().zip(reading.read_lexemes(text)) {
            *is_wanted &= !is_read;
        }
        let has_more = is_wanted.contains(&true);
        if !has_more || readings.len() == MAX_READINGS {
            return (readings, has_more);
        }
        let mut turned = Vec::new();
        for (index, block) in text.blocks.iter().enumerate() {
            if let Some(branch) = block
                .branches()
                .position(|branch| is_wanted[branch].contains(&true))
            {
                reading.branches[index] = Some(branch);
                turned.push(index);
            }
        }
        reading.follow(text, &turned, &turned);
        readings.push(reading.clone());
    }
}

/// Takes each segment from the first layout that has all of it. Also gives the lexemes of those that none has.
pub(crate) fn join(
    text: &Text<'_>,
    pins: &[Pin],
    layouts: &[Printed],
) -> (String, Vec<Range<usize>>) {
    let is_boundary = |index: &usize| matches!(text.lexemes[*index].kind, Kind::Boundary { .. });
    let ends = (0..text.lexemes.len())
        .filter(is_boundary)
        .chain([text.lexemes.len()]);
    let mut joined = String::with_capacity(layouts[0].text.len());
    let mut unparsed = Vec::new();
    let mut indents = vec![None; text.blocks.len()];
    let mut start = 0;
    for (segment, end) in ends.enumerate() {
        let is_whole = |layout: &&Printed| layout.is_laid_out[start..end].iter().all(|it| *it);
        let layout = layouts.iter().find(is_whole);
        if layout.is_none() && !only_separates(text, start..end) {
            unparsed.push(start..end);
        }
        let printed = layout.unwrap_or(&layouts[0]).segment(segment);
        let line_start = printed.rfind('\n').map(|at| at + 1);
        let last_line = &printed[line_start.unwrap_or(0)..];
        let tag = last_line.trim_start_matches(' ');
        let starts_line =
            line_start.is_some() && tag.starts_with("{%") && tag.matches("{%").count() == 1;
        match text.lexemes.get(end).map(|lexeme| lexeme.kind) {
            Some(Kind::Boundary { block, index: 0 }) => {
                indents[block] = starts_line.then_some(last_line.len() - tag.len());
                joined.push_str(printed);
            }
            // Readings may differ on how deep a block stands, but its tags must line up.
            Some(Kind::Boundary { block, .. })
                if starts_line
                    && !pins[end].keeps_space
                    && let Some(indent) = indents[block] =>
            {
                joined.extend([
                    &printed[..printed.len() - last_line.len()],
                    &" ".repeat(indent),
                    tag,
                ]);
            }
            _ => joined.push_str(printed),
        }
        start = end + 1;
    }
    (joined, unparsed)
}
