//! Where a column's new name starts and stops.
//!
//! Where a name has to stay, the select item that hands it on gets an alias. If there is no such item, a refactoring
//! first makes the place explicit: it writes out a `*`, turns `USING` into `ON`, or puts a table in a subquery.

use rewrite::{KeywordCase, expr_at, with_brackets};
use semantics::tree::{
    ColumnId, Origin, ScanId, ScanKind, Span, StatementKind, SubqueryKind, Target, Tree,
};
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, TextEdit, TextRange};

use super::Planner;
use crate::bindings::{Border, Symbol, key_at};
use crate::rename::{Reason, RenameError};

impl Planner<'_, '_> {
    /// Decides where the new name starts and stops. It gives up with the edits of a refactoring that must come first.
    pub(super) fn place_aliases(&mut self) -> Result<Option<Vec<TextEdit>>, RenameError> {
        let job = self.job;
        let tree = self.site.tree();
        let is_named = |id: &ColumnId| has_name(tree, *id, &job.old);
        let named = |query: ScanId| {
            tree[query]
                .columns
                .iter()
                .copied()
                .filter(is_named)
                .collect::<Vec<_>>()
        };
        let mut kept = Vec::new();
        match (self.site.created(), &tree.statement.kind) {
            (Some((name, Some(query))), _)
                if job.symbol == Symbol::Column(name.clone(), job.old.clone()) =>
            {
                for output in named(query) {
                    if !self.start_at(output) {
                        let refusal = || RenameError::Starred {
                            place: self.site.place(tree[query].span),
                        };
                        return self.expand_star(output).map(Some).ok_or_else(refusal);
                    }
                }
            }
            (Some((_, Some(query))), _) | (_, &StatementKind::Query(query))
                if job.border == Border::Everywhere =>
            {
                kept = named(query);
                let is_unlisted = kept.is_empty() && tree[query].is_open;
                if is_unlisted
                    && tree
                        .table_scans()
                        .any(|(id, scan)| tree[id].is_open && job.carriers.contains(&scan.name))
                {
                    self.doubts.push((tree[query].span, Reason::Star));
                }
            }
            _ => {}
        }
        let pinned: Vec<ColumnId> = self
            .scans_read_by_name()
            .into_iter()
            .flat_map(named)
            .collect();
        let joins = self.using_pairs();
        // An alias for one purpose can part the two sides of a join that were one symbol.
        loop {
            let count = self.aliases.len();
            for &(span, sides) in &joins {
                let is_renamed = sides.map(|side| self.is_renamed(side));
                let side = sides[usize::from(is_renamed[1])];
                if is_renamed[0] != is_renamed[1] && !self.stop_at(side) {
                    let refusal = || RenameError::Joined {
                        place: self.site.place(span),
                    };
                    let edits = self
                        .refactor("using-to-on", span)
                        .or_else(|| self.expand_star(side));
                    return edits
                        .or_else(|| self.wrap_table(side))
                        .map(Some)
                        .ok_or_else(refusal);
                }
            }
            for &column in &pinned {
                if self.is_renamed(column) && !self.stop_at(column) {
                    let refusal = || RenameError::Captures {
                        place: self.site.place(Span::default()),
                    };
                    return self
                        .expand_star(column)
                        .or_else(|| self.wrap_table(column))
                        .map(Some)
                        .ok_or_else(refusal);
                }
            }
            for &output in &kept {
                if self.is_renamed(output) && !self.stop_at(output) {
                    if let Some(edits) = self.expand_star(output) {
                        return Ok(Some(edits));
                    }
                    let whole = tree
                        .statement
                        .kind
                        .root()
                        .map_or(Span::default(), |query| tree[query].span);
                    let place = self.site.place(self.star_of(output).unwrap_or(whole));
                    return Err(RenameError::Starred { place });
                }
            }
            if self.aliases.len() == count {
                return Ok(None);
            }
        }
    }

    /// Those whose column names have an effect beyond being written: `CORRESPONDING` pairs columns by them, a `PIVOT`
    /// names its keys after them, and a subquery that gives a row names its fields.
    fn scans_read_by_name(&self) -> Vec<ScanId> {
        let tree = self.site.tree();
        let mut scans = Vec::new();
        for (_, scan) in tree.scans() {
            match &scan.kind {
                ScanKind::SetOperation { inputs, .. } => scans.extend(
                    inputs
                        .iter()
                        .filter_map(|it| corresponding_branch(tree, *it)),
                ),
                ScanKind::Pivot { input, .. }
                    if scan
                        .columns
                        .iter()
                        .any(|it| has_name(tree, *it, &self.job.old)) =>
                {
                    scans.push(*input)
                }
                _ => {}
            }
        }
        let values = tree
            .exprs()
            .filter_map(|(_, expr)| expr.as_subquery())
            .filter(|it| it.kind == SubqueryKind::Scalar);
        scans.extend(
            values
                .map(|it| it.scan)
                .filter(|it| tree[*it].columns.len() > 1),
        );
        scans
    }

    fn is_renamed(&mut self, column: ColumnId) -> bool {
        self.binder.column(column).as_ref() == Some(&self.job.symbol)
    }

    /// Each place where `USING` has the old name, with the column of each side.
    fn using_pairs(&self) -> Vec<(Span, [ColumnId; 2])> {
        let pair = |pair: &[semantics::tree::Reference]| match (&pair[0].target, &pair[1].target) {
            (Target::Column(left), Target::Column(right)) if pair[0].span == pair[1].span => {
                let mut around = self.site.root.covering_element(pair[0].span).ancestors();
                let is_using = around
                    .nth(2)
                    .is_some_and(|node| node.kind() == SyntaxKind::USING_CLAUSE);
                (is_using && key_at(self.site, pair[0].span) == self.job.old)
                    .then_some((pair[0].span, [*left, *right]))
            }
            _ => None,
        };
        self.site
            .tree()
            .references
            .windows(2)
            .filter_map(pair)
            .collect()
    }

    /// The outermost select item that hands a column on under its own name: the span of its value, and its node.
    fn item_of(&self, column: ColumnId) -> Option<(Span, SyntaxNode)> {
        let tree = self.site.tree();
        self.binder
            .name_path(column)
            .filter(|id| tree[*id].declaration.is_none())
            .find_map(|id| {
                let span = tree[tree.value(id)?].span;
                let item = with_brackets(&expr_at(&self.site.root, span)?).parent()?;
                (item.kind() == SyntaxKind::SELECT_EXPR).then_some((span, item))
            })
    }

    /// Has a column keep the old name.
    fn stop_at(&mut self, column: ColumnId) -> bool {
        let free = self
            .item_of(column)
            .filter(|(span, _)| !self.binder.overrides.contains_key(span));
        let Some((span, item)) = free else {
            return false;
        };
        let name = item.descendants().filter_map(ast::Name::cast).last();
        self.binder
            .overrides
            .insert(span, Symbol::Local(self.site.statement, span));
        self.aliases.push((
            item,
            name.map(|it| it.syntax().to_string()).unwrap_or_default(),
        ));
        true
    }

    /// Has an output of the renamed column's own view take the new name.
    fn start_at(&mut self, output: ColumnId) -> bool {
        let declaration = self
            .binder
            .name_path(output)
            .find_map(|id| self.site.tree()[id].declaration);
        let span = match (self.item_of(output), declaration) {
            (_, Some(declaration)) => declaration,
            (Some((span, item)), None) => {
                self.aliases.push((item, self.job.new.sql.clone()));
                span
            }
            (None, None) => return false,
        };
        self.binder.overrides.insert(span, self.job.symbol.clone());
        true
    }

    fn star_of(&self, column: ColumnId) -> Option<Span> {
        let tree = self.site.tree();
        let mut spans = self
            .binder
            .name_path(column)
            .filter_map(|id| Some(tree[tree.value(id)?].span));
        spans.find(|span| self.site.text(*span).ends_with('*'))
    }

    fn expand_star(&self, column: ColumnId) -> Option<Vec<TextEdit>> {
        self.refactor("expand-star", self.star_of(column)?)
    }

    /// Puts the table that a column is read from in a subquery, whose `*` a later round writes out.
    fn wrap_table(&self, column: ColumnId) -> Option<Vec<TextEdit>> {
        let site = (self.may_refactor && self.star_of(column).is_none()).then_some(self.site)?;
        let Origin::Table { scan, .. } = site.tree()[self.binder.name_path(column).last()?].origin
        else {
            return None;
        };
        let table = site
            .root
            .covering_element(site.tree()[scan].span)
            .ancestors()
            .find_map(ast::TableRef::cast)?;
        let name = table.name()?;
        let case = KeywordCase::of(table.syntax());
        let alias = if table.alias().is_none() {
            format!(" {}", name.parts().last()?.syntax())
        } else {
            String::new()
        };
        let end = table
            .query_period()
            .map_or(name.syntax().text_range(), |it| it.syntax().text_range())
            .end();
        let insert = |offset, text| TextEdit {
            range: TextRange::empty(offset),
            text,
        };
        let edits = vec![
            insert(
                name.syntax().text_range().start(),
                case.apply("(SELECT * FROM "),
            ),
            insert(end, format!("){alias}")),
        ];
        let fix = Fix {
            title: String::new(),
            safety: Safety::Unsafe,
            edits,
        };
        rewrite::verify(site.db, site.statement, &fix).then(|| site.written_edits(fix.edits))?
    }

    fn refactor(&self, name: &str, span: Span) -> Option<Vec<TextEdit>> {
        let site = self.may_refactor.then_some(self.site)?;
        Some(
            rewrite::refactorings(site.db, site.located(), span, Some(name))
                .pop()?
                .edits,
        )
    }
}

fn has_name(tree: &Tree, column: ColumnId, key: &str) -> bool {
    tree[column]
        .name
        .as_ref()
        .is_some_and(|name| name.to_lowercase() == key)
}

/// The whole of a set operation's input, if `CORRESPONDING` narrows it.
fn corresponding_branch(tree: &Tree, input: ScanId) -> Option<ScanId> {
    let mut projections = std::iter::successors(Some(input), |id| match tree[*id].kind {
        ScanKind::Project { input: below, .. } if tree[below].span == tree[*id].span => Some(below),
        _ => None,
    });
    projections.find_map(|id| match &tree[id].kind {
        ScanKind::Project { input, computed } if computed.is_empty() => Some(*input),
        _ => None,
    })
}
