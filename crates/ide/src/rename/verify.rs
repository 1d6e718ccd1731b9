//! Tries a rename on a copy of the project.

use std::mem::discriminant;

use semantics::tree::{Reference, Target, Tree};
use semantics::{Database, Db, Project, SourceFile};

use super::edits::FilePlan;
use super::{Job, RenameError};
use crate::site::{mentions, place, source_map};
use crate::spread::spread;
use crate::trial::{Trial, new_error};

pub(super) fn verify(db: &Database, project: Project, job: &Job, plans: &[FilePlan]) -> Result<(), RenameError> {
    let texts = plans.iter().map(|plan| (plan.file, plan.text.clone())).collect();
    let Trial { db: trial, copies } = Trial::new(db, project, &texts);
    let check = |(db, trial): &(Database, Database), plan: &FilePlan| check(db, trial, job, plan, copies[&plan.file]);
    spread((db.clone(), trial), plans, check).into_iter().collect()
}

fn check(db: &Db, trial: &Db, job: &Job, plan: &FilePlan, copy: SourceFile) -> Result<(), RenameError> {
    let is_concerned = |text: &str| mentions(text, &job.old) || mentions(text, &job.new.key);
    let sql = &semantics::render(db, plan.base).sql;
    if !is_concerned(sql) {
        return Ok(());
    }
    // The copy has no dbt project.
    let (trial, copy) =
        if plan.file.role(db).is_some() { (db, plan.file.draft(db, plan.text.clone())) } else { (trial, copy) };
    let (before, after) = (semantics::statements(db, plan.base), semantics::statements(trial, copy));
    for (index, old) in before.iter().enumerate() {
        if !is_concerned(&sql[old.range]) || plan.unfinished.binary_search(&index).is_ok() {
            continue;
        }
        let at = || place(db, plan.base, source_map(db, plan.base).to_source(old.range).start());
        let new = after.get(index).filter(|new| new.statement.is_broken(trial) == old.statement.is_broken(db));
        let new = new.ok_or_else(|| RenameError::Captures { place: at() })?;
        let (old, new) = (semantics::analyze(db, old.statement), semantics::analyze(trial, new.statement));
        if let Some(message) = new_error(old, new) {
            return Err(RenameError::Breaks { place: at(), message });
        }
        // It had the new name ahead of time, or one that was ambiguous.
        let is_mended = new.diagnostics.len() < old.diagnostics.len() && old.has_errors();
        let width = |tree: &Tree| tree.output().map(|query| tree[query].columns.len());
        let is_alike = binds_alike(&old.tree.references, &new.tree.references) && width(&old.tree) == width(&new.tree);
        if !is_alike && !is_mended {
            return Err(RenameError::Captures { place: at() });
        }
    }
    Ok(())
}

/// Ids are handed out in the order of analysis, so they are equal if nothing but spelling changed.
fn binds_alike(old: &[Reference], new: &[Reference]) -> bool {
    old.len() == new.len()
        && old.iter().zip(new).all(|(old, new)| match old.target {
            Target::Column(_) | Target::Source(_) | Target::Cte(_) => old.target == new.target,
            _ => discriminant(&old.target) == discriminant(&new.target),
        })
}
