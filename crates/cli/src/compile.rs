//! `sql-lsp compile`.

use std::io::{self, IsTerminal};

use crate::arguments::{Compile, Reading};
use crate::inputs::Inputs;
use crate::{Status, terminal};

pub fn run(options: &Compile, reading: &Reading) -> Status {
    if options.path.is_dir() {
        let path = options.path.display();
        return terminal::fail(format!(
            "{path}: it is a folder, and `compile` takes one file"
        ));
    }
    let mut inputs = Inputs::load_text(std::slice::from_ref(&options.path), reading);
    let results = inputs.map(|db, input| analysis::compile(db, input.file, options.incremental));
    let (Some(result), Some(input)) = (results.first(), inputs.files.first()) else {
        return inputs.status;
    };
    let compiled = match result {
        Ok(compiled) => compiled,
        Err(reason) => return terminal::fail(format!("{}: {reason}", input.name)),
    };
    // Text that goes to a file or to a client must stay as it is.
    let printed = if io::stdout().is_terminal() {
        terminal::print([terminal::harmless_lines(&compiled.sql)])
    } else {
        terminal::print([&compiled.sql])
    };
    let note = |caveat: &String| {
        format!(
            "note: {}: {}\n",
            terminal::harmless(&input.name),
            terminal::harmless(caveat)
        )
    };
    terminal::print_to(io::stderr(), compiled.caveats.iter().map(note));
    printed.max(inputs.status)
}
