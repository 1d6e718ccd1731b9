//! Progress bars, on standard error if that is a terminal.

use std::io::{self, IsTerminal};
use std::sync::Once;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// A bar that came and went sooner would only flicker.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// A bar that counts `unit`s. It is not drawn until it is [shown](show), and is cleared when it is dropped.
pub fn bar(length: usize, unit: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!(
        "{{spinner}} {{bar:30}} {{pos}}/{{len}} {unit}  {{wide_msg}}"
    ));
    ProgressBar::with_draw_target(Some(length as u64), ProgressDrawTarget::hidden())
        .with_style(style.expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
}

pub fn show(bar: &ProgressBar) {
    bar.set_draw_target(ProgressDrawTarget::stderr());
    if !bar.is_hidden() {
        bar.enable_steady_tick(TICK);
    }
}

/// Counts files, and appears once they turn out to take long.
pub struct Files {
    bar: Option<ProgressBar>,
    shown: Once,
}

impl Files {
    pub fn new(count: usize) -> Files {
        Files {
            bar: (count > 1 && io::stderr().is_terminal()).then(|| bar(count, "files")),
            shown: Once::new(),
        }
    }

    pub fn finish_one(&self) {
        let Some(bar) = &self.bar else { return };
        bar.inc(1);
        if bar.elapsed() > PATIENCE {
            self.shown.call_once(|| show(bar));
        }
    }
}
