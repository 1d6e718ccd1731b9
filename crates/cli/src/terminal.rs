//! Writes to standard output and standard error.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

use crate::Status;

/// Text that cannot move the cursor, change colours or reorder a line. Each character stays one character.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |it: char| {
        it.is_control() || matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let is_printable_ascii = text
        .bytes()
        .fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_printable_ascii || !text.contains(is_harmful) {
        return text.into();
    }
    let shown = |character| match character {
        '\t' => '\t',
        '\0'..='\x1f' => {
            char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ if is_harmful(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    Cow::Owned(text.chars().map(shown).collect())
}

/// Like [`harmless`], but it keeps the lines apart.
pub fn harmless_lines(text: &str) -> String {
    text.lines()
        .flat_map(|line| [harmless(line), "\n".into()])
        .collect()
}

/// Whether standard output takes colour, given the terminal, `NO_COLOR` and `CLICOLOR_FORCE`.
pub fn has_color() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

/// Prints results to standard output.
pub fn print<T: AsRef<[u8]>>(pieces: impl IntoIterator<Item = T>) -> Status {
    print_to(io::stdout().lock(), pieces)
}

/// A reader that has gone away, as `head` does, is no failure.
pub fn print_to<T: AsRef<[u8]>>(stream: impl Write, pieces: impl IntoIterator<Item = T>) -> Status {
    let mut out = BufWriter::with_capacity(1 << 16, stream);
    match pieces
        .into_iter()
        .try_for_each(|piece| out.write_all(piece.as_ref()))
        .and_then(|()| out.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            fail(format!("cannot write the output: {error}"))
        }
        _ => Status::Clean,
    }
}

/// The pieces of one JSON array, with an entry a line.
pub fn json_array<'a>(
    entries: impl IntoIterator<Item = &'a String>,
) -> impl Iterator<Item = &'a str> {
    let separators = std::iter::once("").chain(std::iter::repeat(",\n"));
    let body = separators
        .zip(entries)
        .flat_map(|(separator, entry)| [separator, entry]);
    std::iter::once("[").chain(body).chain(["]\n"])
}

pub fn json(entry: &impl serde::Serialize) -> String {
    serde_json::to_string(entry).expect("entries have only string keys")
}

/// Tells of progress, on standard error.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", harmless(&message.to_string()));
}

/// Reports that part of the job could not be done.
pub fn fail(message: impl Display) -> Status {
    report("error", AnsiColor::Red, message);
    Status::Failed
}

/// Like [`fail`], with lines below that show the place.
pub fn fail_at(message: impl Display, lines: &[String]) -> Status {
    let status = fail(message);
    print_to(
        io::stderr(),
        lines.iter().map(|line| format!("    {}\n", harmless(line))),
    );
    status
}

/// Reports something that the user has to look into.
pub fn warn(message: impl Display) -> Status {
    report("warning", AnsiColor::Yellow, message);
    Status::Findings
}

fn report(level: &str, color: AnsiColor, message: impl Display) {
    let style = Style::new().bold().fg_color(Some(color.into()));
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(
        anstream::stderr(),
        "{style}{level}{style:#}: {}",
        harmless(&message.to_string())
    );
}

pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
