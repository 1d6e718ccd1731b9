//! The style: where lines may break, what breaks together, and what is indented.

use std::ops::Range;

use syntax::SyntaxKind::{self, *};
use syntax::ast::{self, AstNode};
use syntax::{NodeOrToken, SyntaxElement, SyntaxNode, SyntaxToken, T, TextRange};

use crate::document::{Document, Gap, Item};
use crate::pins::Line;
use crate::{CommaPlace, connectives, spacing};

/// A condition with more terms than this has each on a line of its own.
const MAX_TERMS_ON_A_LINE: usize = 2;

pub(crate) fn statement(document: &mut Document<'_>, node: &SyntaxNode) {
    Layout::new(document, node, false).run();
}

/// Lays out the children of one node.
struct Layout<'a, 'd> {
    document: &'a mut Document<'d>,
    node: &'a SyntaxNode,
    kind: SyntaxKind,
    /// Its children, each after the trivia in front of it.
    children: Vec<SyntaxElement>,
    /// How many of those are nodes.
    node_count: usize,
    /// Types are written in either case, so their keywords keep theirs.
    is_in_type: bool,
    /// How many of its own brackets are open.
    brackets: usize,
    /// It has opened an indented group that runs to its end, or to its next clause.
    has_open_list: bool,
    /// The last comma started a line, so the item after it stays there.
    has_leading_comma: bool,
    /// Where its commas go, once that is decided.
    commas: Option<CommaPlace>,
    /// It is a chain of `OR`s, or of `AND`s in one, whose lines must end where they did.
    keeps_lines: bool,
}

impl<'a, 'd> Layout<'a, 'd> {
    fn new(
        document: &'a mut Document<'d>,
        node: &'a SyntaxNode,
        is_in_type: bool,
    ) -> Layout<'a, 'd> {
        let kind = if is_union_type(node) {
            ARRAY_TYPE
        } else {
            node.kind()
        };
        let children: Vec<_> = node.children_with_tokens().collect();
        let node_count = children
            .iter()
            .filter(|child| child.as_node().is_some())
            .count();
        let is_in_type = is_in_type || ast::Type::can_cast(kind);
        Layout {
            document,
            node,
            kind,
            children,
            node_count,
            is_in_type,
            brackets: 0,
            has_open_list: false,
            has_leading_comma: false,
            commas: None,
            keeps_lines: false,
        }
    }

    fn run(mut self) {
        self.keeps_lines |= self.kind == OR_EXPR && self.could_mislead();
        let has_group = self.has_group();
        if has_group {
            self.push(Item::Open);
        }
        let mut previous: Option<SyntaxElement> = None;
        for child in std::mem::take(&mut self.children) {
            if child.kind().is_trivia() {
                self.document.trivia(child.text_range());
                continue;
            }
            let ends = previous
                .as_ref()
                .map_or(&[][..], |previous| self.between(previous, &child));
            self.child(&child);
            self.document.items.extend_from_slice(ends);
            if matches!(self.kind_of(&child), T!['('] | T!['[']) {
                self.brackets += 1;
                self.document.open_indented();
            }
            previous = Some(child);
        }
        self.end_list();
        if has_group {
            self.push(Item::Close);
        }
    }

    fn push(&mut self, item: Item) {
        self.document.items.push(item);
    }

    fn child(&mut self, child: &SyntaxElement) {
        match child {
            NodeOrToken::Token(token) => self.document.token(
                token.text_range(),
                // Another dialect's own words are identifiers outside any name.
                (token.kind().is_keyword() || token.kind() == IDENT && self.kind != LITERAL)
                    && !self.is_in_type,
            ),
            NodeOrToken::Node(name) if name.kind() == NAME => self
                .document
                .token(name.text_range(), self.is_literal_keyword(name)),
            NodeOrToken::Node(node) => {
                stacker::maybe_grow(64 * 1024, 1024 * 1024, || {
                    let mut inner = Layout::new(self.document, node, self.is_in_type);
                    inner.keeps_lines =
                        self.keeps_lines && self.kind == OR_EXPR && node.kind() == AND_EXPR;
                    inner.run()
                });
            }
        }
    }

    /// The `DATE` of `DATE '…'`, but not where its spelling names a column.
    fn is_literal_keyword(&self, name: &SyntaxNode) -> bool {
        self.kind == TYPED_LITERAL
            && self
                .node
                .parent()
                .is_none_or(|parent| parent.kind() != PIVOT_VALUE_GROUP)
            && self
                .written(name.text_range())
                .iter()
                .all(u8::is_ascii_alphabetic)
    }

    /// Bytes, since a token of a stand-in may end inside a character of its tag.
    fn written(&self, range: TextRange) -> &'d [u8] {
        &self.document.text.source.as_bytes()[Range::<usize>::from(range)]
    }

    fn has_line_end(&self, range: TextRange) -> bool {
        self.written(range)
            .iter()
            .any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The angle brackets of Hive's `struct<…>` are laid out as round ones.
    fn kind_of(&self, child: &SyntaxElement) -> SyntaxKind {
        match (self.kind, child.kind()) {
            (ROW_TYPE, T![<]) => T!['('],
            (ROW_TYPE, T![>]) => T![')'],
            (_, kind) => kind,
        }
    }

    fn parent_kind(&self) -> Option<SyntaxKind> {
        self.node.parent().map(|parent| parent.kind())
    }

    /// Whether its own gaps break apart from those of its parent.
    fn has_group(&self) -> bool {
        matches!(
            self.kind,
            CASE_EXPR | WHEN_CLAUSE | MERGE_CASE | MERGE_INSERT
        )
    }

    fn is_whole_condition(&self) -> bool {
        matches!(
            self.parent_kind(),
            Some(WHERE_CLAUSE | HAVING_CLAUSE | ON_CLAUSE | PAREN_EXPR)
        )
    }

    fn start_list(&mut self) {
        if !std::mem::replace(&mut self.has_open_list, true) {
            self.document.open_indented();
        }
    }

    fn end_list(&mut self) {
        if std::mem::take(&mut self.has_open_list) {
            self.document.close_indented();
        }
    }

    /// Fills the gap between two children, and gives what must be closed after the second.
    fn between(&mut self, left: &SyntaxElement, right: &SyntaxElement) -> &'static [Item] {
        const GROUP: &[Item] = &[Item::Close];
        const INDENT: &[Item] = &[Item::Dedent];
        const INDENTED_GROUP: &[Item] = &[Item::Dedent, Item::Close];
        let before = self.kind_of(left);
        let after = self.kind_of(right);
        let (gap, ends) = match (self.kind, before, after) {
            (_, _, T![')'] | T![']']) => {
                self.brackets = self.brackets.saturating_sub(1);
                self.push(Item::Dedent);
                (
                    if self.is_tight(before) {
                        Gap::None
                    } else {
                        Gap::Closing
                    },
                    GROUP,
                )
            }
            (_, T!['('] | T!['['], _) if self.is_tight(after) => (Gap::None, &[][..]),
            (_, T!['('] | T!['['], _) => (
                if self.is_block(right) {
                    Gap::Hard
                } else if self.is_closed_on_same_line(left) {
                    Gap::None
                } else {
                    Gap::Soft
                },
                &[][..],
            ),
            (_, _, T![,]) | (_, T![,], _) if self.breaks_at_commas() => return self.comma(right),

            (JOIN, _, ON_CLAUSE | USING_CLAUSE) | (MERGE, _, T![on]) => {
                self.start_list();
                (Gap::Line, &[][..])
            }
            (BINARY_EXPR, _, _) if left.as_node().is_some() && !self.ends_in_block() => {
                self.start_list();
                (Gap::Line, &[][..])
            }
            (AND_EXPR | OR_EXPR, _, T![and] | T![or])
                if self.keeps_lines
                    && let Some(operator) = right.as_token() =>
            {
                return self.keep_line(operator);
            }
            (DIALECT_CLAUSE, LITERAL | QUOTED_IDENT, _) if self.brackets == 0 && after != T![,] => {
                self.start_list();
                (Gap::Line, &[][..])
            }
            (AND_EXPR | OR_EXPR, _, T![and] | T![or]) => (self.before_connective(left), &[][..]),
            (CASE_EXPR, _, WHEN_CLAUSE | T![else]) => {
                self.push(Item::Indent);
                self.document.gap(
                    if self
                        .node
                        .children()
                        .filter(|it| it.kind() == WHEN_CLAUSE)
                        .nth(1)
                        .is_some()
                    {
                        Gap::Hard
                    } else {
                        Gap::Line
                    },
                );
                return if after == WHEN_CLAUSE { INDENT } else { &[] };
            }
            (CASE_EXPR, T![else], _) => (Gap::Space, INDENT),
            (CASE_EXPR, _, T![end]) => (Gap::Line, &[][..]),
            (WHEN_CLAUSE, _, T![then]) | (MERGE_CASE, T![then], _) => {
                self.push(Item::Indent);
                self.document.gap(Gap::Line);
                return if self.kind == MERGE_CASE { INDENT } else { &[] };
            }
            (WHEN_CLAUSE, T![then], _) => (Gap::Space, INDENT),
            (_, _, _) if self.is_routine_step(after) => {
                self.document.open_indented();
                (Gap::Hard, INDENTED_GROUP)
            }
            (_, _, _) if self.starts_list(before, after) => {
                self.start_list();
                (Gap::Line, &[][..])
            }
            _ => (self.plain_gap(left, right), &[][..]),
        };
        self.document.gap(gap);
        ends
    }

    fn plain_gap(&mut self, left: &SyntaxElement, right: &SyntaxElement) -> Gap {
        let before = left.kind();
        let after = right.kind();
        let is_statement = ast::Statement::can_cast(self.kind);
        let gap = match (self.kind, before, after) {
            (QUERY, WITH_CLAUSE | WITH_FUNCTIONS, _) => Gap::Blank,
            (JOIN, _, _) if left.as_node().is_some() && before != ON_CLAUSE => Gap::Hard,
            (SET_OPERATION, _, _)
                if left.as_node().is_some() && before != CORRESPONDING
                    || ast::QueryBody::can_cast(after) =>
            {
                Gap::Hard
            }
            (_, T![;], _)
            | (IF_STATEMENT | CASE_STATEMENT, _, CONDITIONAL_BRANCH | ELSE_BRANCH | T![end]) => {
                Gap::Hard
            }
            (FUNCTION_DEF, _, T![returns] | T![as]) => Gap::Hard,
            (FUNCTION_DEF, _, _)
                if ast::RoutineCharacteristic::can_cast(after)
                    || ast::RoutineStatement::can_cast(after) =>
            {
                Gap::Hard
            }
            (UPDATE, _, T![set])
            | (MERGE, _, T![using])
            | (MERGE_INSERT, _, T![values])
            | (PIVOT, _, T![for]) => Gap::Line,
            (CREATE_TABLE_AS, QUERY | T![')'], T![with]) | (_, WITH_SESSION, _) => Gap::Line,
            (
                CREATE_TABLE | CREATE_SCHEMA,
                _,
                PARTITIONED_BY | CLUSTERED_BY | DIALECT_CLAUSE | HIVE_PROPERTIES | T![with],
            ) if self.brackets == 0 && before != T![with] => Gap::Line,
            (DIALECT_STATEMENT, DIALECT_CLAUSE | T![,], _) if starts_with(right, T![partition]) => {
                Gap::Line
            }
            (DIALECT_STATEMENT, T![')'], T![to]) | (QUERY, DIALECT_CLAUSE, _) => Gap::Line,
            (_, _, COMMENT_CLAUSE | PROPERTIES) if is_statement => Gap::Line,
            (_, _, _) if is_clause(after) || ast::Statement::can_cast(after) => Gap::Line,
            // An alias on a line of its own may be a column that lacks its comma, which must stay in sight.
            (SELECT_EXPR, _, ALIAS)
                if self.document.follows_line_break() && !starts_with(right, T![as]) =>
            {
                Gap::Hard
            }
            _ if spacing::has_space(self.kind, left, right) => return Gap::Space,
            _ => return Gap::None,
        };
        if self.brackets == 0 {
            self.end_list();
        }
        gap
    }

    /// Whether what follows a clause's keywords moves to indented lines of its own when it does not fit.
    fn starts_list(&self, before: SyntaxKind, after: SyntaxKind) -> bool {
        let is_first_item =
            self.brackets == 0 && before.is_keyword() && !after.is_keyword() && after != T!['('];
        match self.kind {
            _ if self.has_open_list || !is_first_item => false,
            SELECT_CLAUSE | WHERE_CLAUSE | HAVING_CLAUSE | FROM_CLAUSE | GROUP_BY_CLAUSE
            | ORDER_BY_CLAUSE | VALUES
                if self.document.must_break() =>
            {
                true
            }
            SELECT_CLAUSE => self.node_count > 1 || after != SELECT_ALL,
            WHERE_CLAUSE | HAVING_CLAUSE => matches!(after, AND_EXPR | OR_EXPR),
            UPDATE | MERGE_UPDATE => after == ASSIGNMENT,
            FROM_CLAUSE | GROUP_BY_CLAUSE | ORDER_BY_CLAUSE | PARTITION_BY_CLAUSE
            | WINDOW_CLAUSE | VALUES => self.node_count > 1,
            MEASURES_CLAUSE | DEFINE_CLAUSE | SUBSET_CLAUSE | WITH_SESSION => self.node_count > 1,
            _ => false,
        }
    }

    fn breaks_at_commas(&self) -> bool {
        self.brackets > 0 || self.has_open_list || matches!(self.kind, WITH_CLAUSE | WITH_FUNCTIONS)
    }

    fn comma(&mut self, right: &SyntaxElement) -> &'static [Item] {
        let is_definition = matches!(self.kind, WITH_CLAUSE | WITH_FUNCTIONS);
        // A long list of constants fills its lines.
        let fills = matches!(self.kind, IN_LIST_EXPR | ARRAY_EXPR) && right.kind() == LITERAL;
        let gap = if right.kind() == T![,] {
            let is_held = self.document.line_before(right.text_range().start()) == Line::NoBreak;
            let leads = self.comma_place() == CommaPlace::Leading
                && !is_held
                && !ends_line(self.document, right);
            let is_pushed_down = self.document.has_pending_piece() || self.document.must_break();
            self.has_leading_comma = leads || is_pushed_down && self.document.follows_line_break();
            match leads {
                true if is_definition => Gap::Blank,
                true => Gap::Soft,
                false if self.has_leading_comma => Gap::Hard,
                false => Gap::None,
            }
        } else if self.has_leading_comma || self.is_tight(right.kind()) {
            Gap::Space
        } else if is_definition {
            Gap::Blank
        } else if fills {
            self.push(Item::Open);
            self.document.gap(Gap::Line);
            return &[Item::Close];
        } else {
            Gap::Line
        };
        self.document.gap(gap);
        &[]
    }

    /// Where a tag fixes the place of some commas of a list, the others follow them.
    fn comma_place(&mut self) -> CommaPlace {
        let document = &*self.document;
        *self.commas.get_or_insert_with(|| {
            let commas = self
                .node
                .children_with_tokens()
                .filter(|it| it.kind() == T![,])
                .map(|it| it.text_range().start());
            let has_tags = !document.text.tags.is_empty();
            let some_lead = has_tags
                && commas
                    .clone()
                    .any(|at| document.line_before(at) == Line::Break);
            let some_trail = has_tags
                && commas
                    .clone()
                    .any(|at| document.line_after(at) == Line::Break);
            match (some_lead, some_trail) {
                _ if matches!(self.kind, IN_LIST_EXPR | ARRAY_EXPR) => CommaPlace::Trailing,
                (true, false) => CommaPlace::Leading,
                (false, true) => CommaPlace::Trailing,
                _ => document.options.commas,
            }
        })
    }

    /// Whether a tag keeps the line from ending before the bracket that closes this one.
    fn is_closed_on_same_line(&self, opening: &SyntaxElement) -> bool {
        let is_closing = |it: &SyntaxElement| matches!(self.kind_of(it), T![')'] | T![']']);
        let mut later = opening.clone().siblings(syntax::Direction::Next);
        !self.document.text.tags.is_empty()
            && later.find(is_closing).is_some_and(|closing| {
                self.document.line_before(closing.text_range().start()) == Line::NoBreak
            })
    }

    /// Whether the usual layout of a chain of `OR`s could hide that it misleads, or make it mislead.
    fn could_mislead(&self) -> bool {
        let stays_in_line =
            |or: &SyntaxToken| self.document.line_before(or.text_range().start()) == Line::NoBreak;
        let has_and = self.node.children().any(|side| side.kind() == AND_EXPR);
        let starts_neutral = || {
            self.node
                .first_child()
                .and_then(|it| self.is_neutral_start_spread(&it.into()))
                == Some(false)
        };
        has_and
            && (starts_neutral()
                || connectives::operators(self.node)
                    .any(|or| connectives::looks_tighter_than_and(&or) || stays_in_line(&or)))
    }

    /// Fills the gap before an `AND` or an `OR` so that the condition looks as it did.
    fn keep_line(&mut self, operator: &SyntaxToken) -> &'static [Item] {
        let mut levels = usize::from(!self.is_in_whole_condition());
        let misleads = self.kind == OR_EXPR && connectives::looks_tighter_than_and(operator);
        if misleads {
            levels += connectives::levels_further_in(self.document.options);
        }
        // Compact text has no indents, so there an `OR` can mislead only in the middle of a line.
        let is_joined = misleads && self.document.options.is_compact;
        let gap = if connectives::breaks_line(operator) && !is_joined {
            Gap::Telling
        } else {
            Gap::Space
        };
        let levels = if gap == Gap::Telling { levels } else { 0 };
        self.document
            .items
            .extend(std::iter::repeat_n(Item::Indent, levels));
        self.document.gap(gap);
        self.document
            .items
            .extend(std::iter::repeat_n(Item::Dedent, levels));
        &[]
    }

    /// Like [`Layout::is_whole_condition`], for the chain of `OR`s that it is or is in.
    fn is_in_whole_condition(&self) -> bool {
        let outer = self
            .node
            .ancestors()
            .find(|it| !matches!(it.kind(), AND_EXPR | OR_EXPR));
        outer.is_some_and(|it| {
            matches!(
                it.kind(),
                WHERE_CLAUSE | HAVING_CLAUSE | ON_CLAUSE | PAREN_EXPR
            )
        })
    }

    fn before_connective(&mut self, term: &SyntaxElement) -> Gap {
        if !self.is_whole_condition() {
            self.start_list();
        }
        let is_clause = matches!(
            self.parent_kind(),
            Some(WHERE_CLAUSE | HAVING_CLAUSE | ON_CLAUSE)
        );
        match self.is_neutral_start_spread(term) {
            Some(true) => Gap::Hard,
            Some(false) => Gap::Space,
            None if is_clause && self.node_count > MAX_TERMS_ON_A_LINE => Gap::Hard,
            None => Gap::Line,
        }
    }

    /// For a first term such as `1 = 1`, whether the next is on another line. There it is an idiom that lets each real
    /// term be taken out, and elsewhere it gets a hint, so it stays as it is.
    fn is_neutral_start_spread(&self, term: &SyntaxElement) -> Option<bool> {
        let range = term.text_range();
        let next = term
            .as_node()
            .filter(|_| range.start() == self.node.text_range().start())?
            .next_sibling()?;
        let spellings: &[&str] = if self.kind == AND_EXPR {
            &["1=1", "0=0", "true"]
        } else {
            &["1=0", "0=1", "false"]
        };
        let written = || {
            self.written(range)
                .iter()
                .filter(|it| !it.is_ascii_whitespace())
                .map(|it| it.to_ascii_lowercase())
        };
        let gap = TextRange::new(range.end(), next.text_range().start());
        spellings
            .iter()
            .any(|it| written().eq(it.bytes()))
            .then(|| self.has_line_end(gap))
    }

    /// Whether brackets hold so little that they never break. `inner` is the kind of the child next to them.
    fn is_tight(&self, inner: SyntaxKind) -> bool {
        let is_empty = matches!(inner, T!['('] | T!['['] | T![')'] | T![']'] | T![*]);
        match self.kind {
            NAMED_TYPE | DATE_TIME_TYPE | INTERVAL_FIELD => true,
            SUBSCRIPT | CURRENT_EXPR | SAMPLED_RELATION => true,
            IN_LIST_EXPR => self.is_lone_constant_spread() == Some(false),
            _ => is_empty,
        }
    }

    /// Whether brackets always take lines of their own, given their first child.
    fn is_block(&self, inner: &SyntaxElement) -> bool {
        let has_from = || {
            inner.as_node().is_some_and(|query| {
                query
                    .children()
                    .any(|body| body.children().any(|it| it.kind() == FROM_CLAUSE))
            })
        };
        match self.kind {
            CREATE_TABLE | MATCH_RECOGNIZE | CTE => true,
            IN_LIST_EXPR => self.is_lone_constant_spread() == Some(true),
            SUBQUERY_RELATION | LATERAL | PAREN_QUERY | CREATE_TABLE_AS | DIALECT_STATEMENT => {
                has_from()
            }
            _ => false,
        }
    }

    /// For an `IN` list of one constant, whether it is written over lines. That says it is meant to grow, so it stays.
    fn is_lone_constant_spread(&self) -> Option<bool> {
        let list = ast::InListExpr::cast(self.node.clone()).filter(|_| self.node_count <= 2)?;
        let item = list.items().next()?.syntax().kind();
        let brackets = list
            .l_paren_token()?
            .text_range()
            .cover(list.r_paren_token()?.text_range());
        let is_constant = matches!(item, LITERAL | TYPED_LITERAL | INTERVAL_LITERAL);
        is_constant.then(|| self.has_line_end(brackets))
    }

    /// `a + (SELECT …)` breaks inside its brackets, not at its operator.
    fn ends_in_block(&self) -> bool {
        self.node
            .last_child()
            .is_some_and(|last| matches!(last.kind(), SUBQUERY_EXPR | CASE_EXPR))
    }

    fn is_routine_step(&self, kind: SyntaxKind) -> bool {
        self.kind != FUNCTION_DEF && (kind == DECLARATION || ast::RoutineStatement::can_cast(kind))
    }
}

/// Hive's `uniontype<…>`
fn is_union_type(node: &SyntaxNode) -> bool {
    node.kind() == DIALECT_CLAUSE
        && node
            .first_token()
            .is_some_and(|it| it.text().eq_ignore_ascii_case("uniontype"))
}

/// Whether a line has to end after a comma, which then cannot start the next item's.
fn ends_line(document: &Document<'_>, comma: &SyntaxElement) -> bool {
    let at = comma.text_range().start();
    let next = document.text.lexemes.get(document.text.lexeme_at(at) + 1);
    document.line_after(at) == Line::Break
        || next.is_some_and(|it| it.kind == crate::text::Kind::LineComment)
}

fn starts_with(element: &SyntaxElement, kind: SyntaxKind) -> bool {
    element
        .as_node()
        .and_then(SyntaxNode::first_token)
        .is_some_and(|token| token.kind() == kind)
}

/// The nodes that start a line when their query, statement or brackets do not fit on one.
fn is_clause(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        FROM_CLAUSE
            | WHERE_CLAUSE
            | GROUP_BY_CLAUSE
            | HAVING_CLAUSE
            | WINDOW_CLAUSE
            | ORDER_BY_CLAUSE
    ) || matches!(
        kind,
        OFFSET_CLAUSE
            | LIMIT_CLAUSE
            | FETCH_CLAUSE
            | PARTITION_BY_CLAUSE
            | WINDOW_FRAME
            | MERGE_CASE
    ) || matches!(
        kind,
        MEASURES_CLAUSE
            | ROWS_PER_MATCH
            | AFTER_MATCH
            | PATTERN_CLAUSE
            | SUBSET_CLAUSE
            | DEFINE_CLAUSE
    ) || matches!(kind, JSON_COLUMNS | JSON_PLAN_CLAUSE)
}
