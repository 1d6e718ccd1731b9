//! Runs a template once for each way through its conditions that is worth checking.

use rustc_hash::FxHashSet;

use crate::eval::{Plan, Run};
use crate::{Context, Error, Expansion, Template};

/// For each side of `is_incremental()`.
const MAX_RUNS: usize = 8;
/// A general rendering has more conditions that are not known, and is made only for a file that is to be edited.
const MAX_GENERAL_RUNS: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variants {
    /// The first is the full build, with each unknown condition true. It is empty if every run was refused.
    pub expansions: Vec<Expansion>,
    /// Some text is in none of them.
    pub has_unseen_text: bool,
    /// There were more ways than were tried.
    pub is_cut_short: bool,
    /// It read something that a [general](Context::is_general) rendering would not know.
    pub reads_sample: bool,
}

/// Unknown conditions are taken as all true, then all false, then true one at a time.
pub fn expand(template: &Template, context: Context<'_>) -> Result<Variants, Error> {
    let mut variants = Variants::default();
    let mut seen = FxHashSet::default();
    let mut asks_incremental = false;
    let max_runs = if context.is_general {
        MAX_GENERAL_RUNS
    } else {
        MAX_RUNS
    };
    for is_incremental in [false, true] {
        if is_incremental && !asks_incremental {
            break;
        }
        let mut plans = vec![Plan::AllTrue];
        let mut next = 0;
        while let Some(plan) = plans.get(next) {
            next += 1;
            let run = Run::of(template, context, plan, is_incremental)?;
            asks_incremental |= run.asks_incremental;
            variants.reads_sample |= run.reads_sample;
            seen.extend(run.seen);
            let none = (!run.guesses.is_empty()).then(Vec::new);
            let has_rivals = run.guesses.len() > 1;
            for plan in none
                .into_iter()
                .chain(run.guesses.into_iter().filter(|_| has_rivals))
                .map(Plan::Only)
            {
                if !plans.contains(&plan) {
                    variants.is_cut_short |= plans.len() == max_runs;
                    plans.extend((plans.len() < max_runs).then_some(plan));
                }
            }
            let is_new = |new: &Expansion| {
                !variants
                    .expansions
                    .iter()
                    .any(|old| (&old.text, &old.pieces) == (&new.text, &new.pieces))
            };
            let new = run.expansion.filter(is_new);
            variants.expansions.extend(new);
        }
    }
    variants.has_unseen_text = template.outputs.iter().any(|start| !seen.contains(start));
    Ok(variants)
}
