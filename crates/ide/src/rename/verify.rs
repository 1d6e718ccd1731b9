//! Tries a rename on a copy of the project.

use std::mem::discriminant;

use semantics::dbt::DbtNode;
use semantics::tree::{ColumnId, Reference, ScanKind, Span, Target, Tree};
use semantics::{Database, Db, Project, SourceFile};

use super::edits::FilePlan;
use super::{Job, RenameError};
use crate::site::{Site, place, statements_of_every_branch};
use crate::spread::spread_files_with;
use crate::trial::{Trial, new_error};
use crate::words::mentions;

pub(super) fn verify(
    db: &Database,
    project: Project,
    job: &Job,
    plans: &[FilePlan],
) -> Result<(), RenameError> {
    let texts = plans
        .iter()
        .map(|plan| (plan.file, plan.text.clone()))
        .collect();
    let settings = super::snapshot::after_rename(project.settings(db), job);
    let Trial {
        db: trial, copies, ..
    } = Trial::with_settings(db, project, settings, &texts, |node, facts| {
        super::dbt::adjust(db, job, node, facts)
    });
    let bases: Vec<SourceFile> = plans.iter().map(|plan| plan.base).collect();
    spread_files_with(db, trial, &bases, |db, trial, index| {
        let plan = &plans[index];
        let result = check(db, trial, job, plan, copies[&plan.file]);
        semantics::memory::finish(trial, copies[&plan.file]);
        result
    })
    .into_iter()
    .collect()
}

fn check(
    db: &Db,
    trial: &Db,
    job: &Job,
    plan: &FilePlan,
    copy: SourceFile,
) -> Result<(), RenameError> {
    let is_concerned = |text: &str| {
        [&job.old, &job.new.key, "corresponding"]
            .iter()
            .any(|word| mentions(text, word))
    };
    let renderings = [
        semantics::rendering(db, plan.base),
        semantics::general_rendering(db, plan.base),
    ];
    if !renderings
        .iter()
        .flat_map(|it| &it.variants)
        .any(|rendered| is_concerned(&rendered.sql))
    {
        return Ok(());
    }
    let mut after = statements_of_every_branch(trial, copy);
    for (index, old) in statements_of_every_branch(db, plan.base).enumerate() {
        let new = after.next();
        if !is_concerned(old.statement.text(db)) || plan.unfinished.binary_search(&index).is_ok() {
            continue;
        }
        let site = Site::new(db, old);
        let at = || site.place(Span::default());
        let new = new.filter(|new| new.statement.is_broken(trial) == old.statement.is_broken(db));
        let new = new.ok_or_else(|| RenameError::Captures { place: at() })?;
        let old = semantics::analyze(db, old.statement);
        let new = semantics::analyze(trial, new.statement);
        if let Some(message) = new_error(&old, &new) {
            return Err(RenameError::Breaks {
                place: at(),
                message,
            });
        }
        // It had the new name ahead of time, or one that was ambiguous.
        let is_mended = new.diagnostics.len() < old.diagnostics.len() && old.has_errors();
        if !is_alike(&old.tree, &new.tree) && !is_mended {
            return Err(RenameError::Captures { place: at() });
        }
    }
    // An incremental run inserts by name into the table that the full build made.
    if DbtNode::of_file(db, plan.file).is_some()
        && !has_one_output(trial, copy)
        && has_one_output(db, plan.base)
    {
        let message = "the branches of its template would name their columns differently".into();
        return Err(RenameError::Breaks {
            place: place(db, plan.base, 0.into()),
            message,
        });
    }
    Ok(())
}

/// Whether every name stands for what it did, as far as two trees show.
fn is_alike(old: &Tree, new: &Tree) -> bool {
    let width = |tree: &Tree| tree.output().map(|query| tree[query].columns.len());
    binds_alike(&old.references, &new.references)
        && width(old) == width(new)
        && set_widths(old).eq(set_widths(new))
}

/// Whether all variants of a model give their columns the same names.
fn has_one_output(db: &Db, file: SourceFile) -> bool {
    let mut outputs = semantics::variants(db, file).filter_map(|variant| {
        let tree = &semantics::analyze(db, variant.statements.last()?.statement).tree;
        let name = |id: &ColumnId| tree[*id].name.as_ref().map(|it| it.to_lowercase());
        Some(
            tree[tree.output()?]
                .columns
                .iter()
                .map(name)
                .collect::<Vec<_>>(),
        )
    });
    let first = outputs.next();
    outputs.all(|it| Some(it) == first)
}

/// `CORRESPONDING` keeps the columns that both sides name.
fn set_widths(tree: &Tree) -> impl Iterator<Item = usize> {
    let sets = tree
        .scans()
        .filter(|(_, scan)| matches!(scan.kind, ScanKind::SetOperation { .. }));
    sets.map(|(_, scan)| scan.columns.len())
}

/// Ids are handed out in the order of analysis, so they are equal if nothing but spelling changed.
fn binds_alike(old: &[Reference], new: &[Reference]) -> bool {
    old.len() == new.len()
        && old.iter().zip(new).all(|(old, new)| match old.target {
            Target::Column(_) | Target::Source(_) | Target::Cte(_) => old.target == new.target,
            _ => discriminant(&old.target) == discriminant(&new.target),
        })
}
