//! Windows and their frames.

use catalog::{Name, Operator, Trait, Type};
use syntax::ast;

use super::predicate::is_datetime;
use super::{Cx, Resolver, canonical, span};
use crate::ErrorCode;
use crate::tree::{
    Call, ExprId, ExprKind, Frame, FrameBound, FrameUnit, Signature, SortKey, Span, Target, Window,
};

#[derive(Clone, Default)]
pub(super) struct NamedWindow {
    name: Name,
    declaration: Span,
    pub window: Window,
    /// The measures of its row pattern.
    measures: Vec<(Name, ExprId)>,
    /// It builds on a window that does not exist, so what it lacks proves nothing.
    is_unsure: bool,
}

impl Resolver<'_> {
    pub(super) fn named_windows(
        &mut self,
        clause: Option<ast::WindowClause>,
        cx: Cx<'_>,
    ) -> Vec<NamedWindow> {
        let mut windows: Vec<NamedWindow> = Vec::new();
        for definition in clause.iter().flat_map(ast::WindowClause::windows) {
            let (Some(name), Some(spec)) = (definition.name(), definition.spec()) else {
                continue;
            };
            let window = self.window_spec(
                &spec,
                Cx {
                    named_windows: &windows,
                    ..cx
                },
            );
            windows.push(NamedWindow {
                name: canonical(&name),
                declaration: span(&name),
                ..window
            });
        }
        self.refuse_duplicates(
            ErrorCode::DuplicateWindowName,
            "the window",
            windows.iter().map(|it| (it.name.clone(), it.declaration)),
        );
        windows
    }

    pub(super) fn over(&mut self, over: &ast::OverClause, cx: Cx<'_>) -> NamedWindow {
        match (over.spec(), over.name()) {
            (Some(spec), _) => self.window_spec(&spec, cx),
            (None, Some(name)) => self.window_by_name(&name, cx),
            (None, None) => NamedWindow {
                is_unsure: true,
                ..NamedWindow::default()
            },
        }
    }

    fn window_by_name(&mut self, name: &ast::Name, cx: Cx<'_>) -> NamedWindow {
        let key = canonical(name);
        if let Some(window) = cx.named_windows.iter().find(|window| window.name == key) {
            self.refer(span(name), Target::Window(window.declaration));
            return window.clone();
        }
        if cx.windows.is_none_or(|(_, place)| place == "a window") {
            let known = cx
                .named_windows
                .iter()
                .map(|window| window.name.to_lowercase());
            self.error(
                ErrorCode::InvalidWindowReference,
                span(name),
                format!("there is no window `{}`", name.text()),
            )
            .suggest(crate::nearest(&name.key(), known));
        }
        // An order that no check can fault stands in for the one that is not known.
        let order_by = vec![SortKey {
            expr: self.unknown_expr([], span(name)),
            is_descending: false,
            nulls_first: false,
        }];
        NamedWindow {
            window: Window {
                order_by,
                ..Window::default()
            },
            is_unsure: true,
            ..NamedWindow::default()
        }
    }

    fn window_spec(&mut self, spec: &ast::WindowSpec, cx: Cx<'_>) -> NamedWindow {
        let mut named = spec
            .base()
            .map(|base| self.window_by_name(&base, cx))
            .unwrap_or_default();
        if let Some(base) = spec.base().filter(|_| !named.is_unsure) {
            if let Some(partitioning) = spec.partition_by_clause() {
                self.error(
                    ErrorCode::InvalidPartitionBy,
                    span(&partitioning),
                    "a window that builds on another cannot add PARTITION BY",
                );
            }
            if let Some(order) = spec
                .order_by_clause()
                .filter(|_| !named.window.order_by.is_empty())
            {
                self.error(
                    ErrorCode::InvalidOrderBy,
                    span(&order),
                    format!("the window `{}` already has an ORDER BY", base.text()),
                );
            }
            if named.window.frame.is_some() {
                self.error(
                    ErrorCode::InvalidWindowReference,
                    span(&base),
                    "a window with a frame cannot be built on",
                )
                .help("to use it as it is, leave out the brackets");
            }
        }
        let cx = Cx {
            windows: Some((ErrorCode::NestedWindow, "a window")),
            in_window: true,
            ..cx
        };
        if let Some(partitioning) = spec.partition_by_clause() {
            named.window.partition_by = self.exprs(partitioning.exprs(), cx);
            named.window.partition_by.iter().for_each(|key| {
                self.require_comparable_expr(*key, true, "a window's PARTITION BY")
            });
        }
        if let Some(order) = spec.order_by_clause() {
            named.window.order_by = self.sort_keys(Some(order), cx);
        }
        if let Some(node) = spec.frame() {
            let mut frame = self.frame(&node, &named.window.order_by, span(spec), cx);
            (named.measures, frame.pattern) = self.frame_pattern(&node, &frame, cx);
            named.window.frame = Some(frame);
        }
        named
    }

    fn frame(
        &mut self,
        node: &ast::WindowFrame,
        order: &[SortKey],
        window: Span,
        cx: Cx<'_>,
    ) -> Frame {
        use ast::FrameBoundKind::*;
        let unit = match node.unit() {
            Some(ast::FrameUnit::Range) => FrameUnit::Range,
            Some(ast::FrameUnit::Groups) => FrameUnit::Groups,
            _ => FrameUnit::Rows,
        };
        let kind = |bound: &Option<ast::FrameBound>| {
            bound
                .as_ref()
                .and_then(ast::FrameBound::kind)
                .unwrap_or(CurrentRow)
        };
        let bounds = [node.start(), node.end()];
        let first = kind(&bounds[0]);
        let last = kind(&bounds[1]);
        if first == UnboundedFollowing || last == UnboundedPreceding || first > last {
            self.error(
                ErrorCode::InvalidWindowFrame,
                span(node),
                "this frame ends before it starts",
            );
        }
        let [start, end] = bounds.map(|bound| match (kind(&bound), bound) {
            (UnboundedPreceding, _) => FrameBound::UnboundedPreceding,
            (UnboundedFollowing, _) => FrameBound::UnboundedFollowing,
            (direction @ (Preceding | Following), Some(bound)) => {
                let offset = self.operand(bound.offset(), &bound, cx);
                self.check_frame_offset(unit, offset, direction == Preceding, order, window);
                if direction == Preceding {
                    FrameBound::Preceding(offset)
                } else {
                    FrameBound::Following(offset)
                }
            }
            _ => FrameBound::CurrentRow,
        });
        Frame {
            unit,
            start,
            end,
            pattern: Vec::new(),
        }
    }

    fn check_frame_offset(
        &mut self,
        unit: FrameUnit,
        offset: ExprId,
        is_preceding: bool,
        order: &[SortKey],
        window: Span,
    ) {
        let ty = self.ty(offset).clone();
        let range = self.tree[offset].span;
        match (unit, order) {
            (FrameUnit::Range | FrameUnit::Groups, []) => {
                self.error_once(
                    ErrorCode::MissingOrderBy,
                    window,
                    "a RANGE or GROUPS frame with an offset needs ORDER BY",
                );
            }
            (FrameUnit::Range, [_, _, ..]) => {
                self.error_once(
                    ErrorCode::InvalidOrderBy,
                    window,
                    "a RANGE frame with an offset needs exactly one sort key",
                );
            }
            (FrameUnit::Range, [key]) => {
                let key_type = self.ty(key.expr).clone();
                let is_number = |ty: &Type| ty.is_numeric() && *ty != Type::Number;
                let operator = if is_preceding != key.is_descending {
                    Operator::Subtract
                } else {
                    Operator::Add
                };
                let fits = match (&key_type, &ty) {
                    (Type::Unknown, _) | (_, Type::Unknown) => true,
                    (key, offset) if is_number(key) => is_number(offset),
                    (key, offset) => {
                        (is_datetime(key) || key.is_interval())
                            && offset.is_interval()
                            && catalog::resolve_operator(operator, &[key.clone(), offset.clone()])
                                .is_ok()
                    }
                };
                if !fits {
                    let key_span = self.tree[key.expr].span;
                    self.error(
                        ErrorCode::TypeMismatch,
                        range,
                        format!("an offset of type {ty} cannot move a sort key of type {key_type}"),
                    )
                    .related(key_span, key_type.to_string());
                }
            }
            _ if ty.is_integral()
                || matches!(ty, Type::Decimal { scale: 0, .. } | Type::Unknown) => {}
            _ => {
                _ = self.error(
                    ErrorCode::TypeMismatch,
                    range,
                    format!("this offset must be a whole number, not of type {ty}"),
                )
            }
        }
    }

    /// Both bounds of a frame can find the same fault.
    fn error_once(&mut self, code: ErrorCode, range: Span, message: &str) {
        if self
            .diagnostics
            .last()
            .is_none_or(|last| (last.code, last.range) != (code.name(), range))
        {
            self.error(code, range, message);
        }
    }

    pub(super) fn check_window_use(&mut self, function: &str, window: &Window, over: Span) {
        if Trait::NeedsOrder.holds_for(function) && window.order_by.is_empty() {
            self.error(
                ErrorCode::MissingOrderBy,
                over,
                format!("`{function}` needs a window with ORDER BY"),
            );
        }
        if Trait::TakesNoFrame.holds_for(function)
            && window.frame.is_some()
            && !self.release().still_has("a frame for a ranking function")
        {
            self.error(
                ErrorCode::InvalidWindowFrame,
                over,
                format!("`{function}` works on the whole partition, so it takes no frame"),
            );
        }
    }

    /// `name OVER w`: a measure of the window's row pattern.
    pub(super) fn measure(&mut self, node: &ast::MeasureExpr, cx: Cx<'_>) -> ExprId {
        let (Some(name), Some(over)) = (node.name(), node.over_clause()) else {
            return self.unknown_expr([], span(node));
        };
        let is_refused = self.refuse(cx.windows, span(node), "a row pattern measure");
        let named = self.over(&over, cx);
        let key = canonical(&name);
        let values: Vec<ExprId> = named
            .measures
            .iter()
            .filter(|(name, _)| *name == key)
            .map(|(_, value)| *value)
            .collect();
        match values[..] {
            [] if !named.is_unsure && !is_refused => {
                self.error(
                    ErrorCode::InvalidWindowMeasure,
                    span(&name),
                    format!("the window has no measure `{}`", name.text()),
                );
            }
            [_, _, ..] => {
                _ = self.error(
                    ErrorCode::AmbiguousName,
                    span(&name),
                    format!("the window has two measures `{}`", name.text()),
                )
            }
            _ => {}
        }
        let ty = values
            .first()
            .map(|value| self.ty(*value).clone())
            .unwrap_or_default();
        let call = Call {
            window: Some(named.window),
            ..Call::new(
                name.key(),
                Some(catalog::FunctionKind::Window),
                Signature::Unknown,
                true,
            )
        };
        self.add_expr(ExprKind::Call(Box::new(call)), [], ty, span(node))
    }
}
