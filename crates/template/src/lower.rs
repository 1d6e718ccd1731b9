//! Decides whether a file is a template, and parses it.

use std::sync::Arc;

use minijinja::machinery::{self, ast as jinja};
use minijinja::syntax::SyntaxConfig;
use minijinja::value::ValueKind;
use text_size::{TextRange, TextSize};

use crate::ast::{Argument, Definition, Expr, Loop, Node, NodeKind, Operator, Template};
use crate::mask::mask;
use crate::scan::{Kind, Quote, Tag, scan};
use crate::{Error, Origin, Piece, SourceMap, range, with_stack};

/// Of operators in one expression, and of `elif`s in one file. Each may make the tree a level deeper.
const MAX_LINKS: usize = 1000;
const STACK_BYTES_PER_LINK: usize = 16 << 10;

/// What is known of a file before it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    /// It may be plain SQL, in which `{{` in quotes is only text.
    Unknown,
    /// Its project uses templates.
    Templated,
    Dbt,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Source {
    Plain,
    /// It has tags only in quotes, so it may be plain SQL. It is its own SQL, and the map has them as holes.
    Doubtful(SourceMap),
    Template(Template),
    Invalid(Error),
}

pub fn read(source: &Arc<str>, flavor: Flavor) -> Source {
    let tags = scan(source, flavor == Flavor::Dbt);
    let real = || tags.iter().filter(|tag| tag.kind != Kind::Stray);
    let is_evident = |tag: &Tag| match tag.quote {
        Quote::None => true,
        Quote::Until(quote) => {
            flavor == Flavor::Templated
                || tag.kind == Kind::Output && source[tag.range].contains(char::from(quote))
        }
        _ => false,
    };
    if real().any(is_evident) {
        return parse(source, &tags).map_or_else(Source::Invalid, Source::Template);
    }
    let mut pieces = Vec::new();
    let mut at = TextSize::new(0);
    let mut push = |sql: TextRange, origin| {
        pieces.push(Piece {
            sql,
            source: sql,
            origin,
        })
    };
    for tag in
        real().filter(|tag| matches!(tag.quote, Quote::Until(_)) && tag.kind != Kind::Comment)
    {
        push(TextRange::new(at, tag.range.start()), Origin::Copied);
        push(tag.range, Origin::QuotedHole);
        at = tag.range.end();
    }
    push(TextRange::new(at, TextSize::of(&**source)), Origin::Copied);
    if pieces.len() == 1 {
        Source::Plain
    } else {
        Source::Doubtful(SourceMap::new(pieces))
    }
}

pub(crate) fn is_expression(text: &str) -> bool {
    with_stack_for(links(text), || machinery::parse_expr(text).is_ok())
}

fn with_stack_for<T>(links: usize, job: impl FnOnce() -> T) -> T {
    let bytes = (links + 8) * STACK_BYTES_PER_LINK;
    stacker::maybe_grow(bytes, bytes, job)
}

/// At least as many as the levels of the deepest expression in a tag.
fn links(text: &str) -> usize {
    // For each open bracket, the links of its present item and the most that an earlier or inner one had.
    let mut outer = Vec::new();
    let mut chain = 0;
    let mut deepest = 0;
    let mut quote = None;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        let starts_word = || {
            [&b"not"[..], b"and", b"or", b"if", b"is"]
                .iter()
                .any(|it| text.as_bytes()[at..].starts_with(it))
        };
        match (quote, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(_), _) => quote = quote.filter(|quote| *quote != byte),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => {
                outer.push((std::mem::take(&mut chain) + 1, std::mem::take(&mut deepest)))
            }
            (None, b')' | b']' | b'}') => {
                let (around, earlier) = outer.pop().unwrap_or_default();
                (chain, deepest) = (around + chain.max(deepest), earlier);
            }
            (None, b',') => deepest = deepest.max(std::mem::take(&mut chain)),
            (None, _) => {
                chain += usize::from(
                    b"~+-*/%|.".contains(&byte) || b"naoi".contains(&byte) && starts_word(),
                )
            }
        }
    }
    outer
        .iter()
        .map(|(around, earlier)| around + earlier)
        .sum::<usize>()
        + chain.max(deepest)
}

pub(crate) fn parse(source: &Arc<str>, tags: &[Tag]) -> Result<Template, Error> {
    let mut most_links = 0;
    let mut blocks = 0;
    let mut elifs = 0;
    for tag in tags
        .iter()
        .filter(|tag| matches!(tag.kind, Kind::Output | Kind::Statement))
    {
        most_links = links(&source[tag.range]).max(most_links);
        blocks += usize::from(tag.kind == Kind::Statement);
        elifs += usize::from(tag.words(source).0 == "elif");
        if most_links.max(elifs) > MAX_LINKS {
            return Err(Error::new(
                tag.range,
                format!("the template chains more than {MAX_LINKS} operators or branches"),
            ));
        }
    }
    let masked = mask(source, tags);
    let syntax = SyntaxConfig::builder()
        .keep_trailing_newline(true)
        .build()
        .unwrap_or_default();
    with_stack_for(most_links + blocks.min(150) + elifs, || {
        let tree = machinery::parse(&masked, "", syntax)
            .map_err(|error| syntax_error(source, tags, &error))?;
        let mut lowering = Lowering {
            source,
            masked: &masked,
            tags,
            outputs: Vec::new(),
        };
        let body = lowering.nodes(std::slice::from_ref(&tree));
        Ok(Template {
            source: source.clone(),
            body,
            outputs: lowering.outputs,
        })
    })
}

fn syntax_error(source: &str, tags: &[Tag], error: &minijinja::Error) -> Error {
    let at = error.range().map_or(source.len(), |range| range.start);
    let tag = tags
        .iter()
        .rfind(|tag| tag.kind != Kind::Stray && usize::from(tag.range.start()) <= at);
    if let Some(tag) = tag.filter(|tag| tag.kind == Kind::Unclosed) {
        let closer = match &source[tag.range] {
            "{{" => "}}",
            "{%" => "%}",
            _ => "#}",
        };
        return Error::new(
            tag.range,
            format!("this tag is never closed with `{closer}`"),
        );
    }
    let detail = error.detail().unwrap_or("a string has an invalid escape");
    if let Some(open) = unclosed_block(source, tags).filter(|_| detail.contains("end of input")) {
        let word = open.words(source).0;
        return Error::new(
            open.range,
            format!("this `{word}` is never closed with `{{% end{word} %}}`"),
        );
    }
    Error::new(
        tag.map_or(range(0, 0), |tag| tag.range),
        format!("this tag is not valid Jinja: {detail}"),
    )
}

fn unclosed_block<'a>(source: &str, tags: &'a [Tag]) -> Option<&'a Tag> {
    let mut open = Vec::new();
    for tag in tags {
        match tag.words(source).0 {
            "if" | "for" | "macro" | "call" | "filter" | "with" | "block" | "raw" => open.push(tag),
            "set" if !source[tag.range].contains('=') => open.push(tag),
            word if word.starts_with("end") && word != "endsnapshot" => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

struct Lowering<'a> {
    source: &'a Arc<str>,
    masked: &'a str,
    tags: &'a [Tag],
    outputs: Vec<TextSize>,
}

impl Lowering<'_> {
    fn nodes(&mut self, statements: &[jinja::Stmt]) -> Vec<Node> {
        let mut nodes = Vec::with_capacity(statements.len());
        statements
            .iter()
            .for_each(|statement| with_stack(|| self.statement(statement, &mut nodes)));
        nodes
    }

    fn statement(&mut self, statement: &jinja::Stmt, nodes: &mut Vec<Node>) {
        use jinja::Stmt::*;
        let unknown = |name: &jinja::Expr| NodeKind::Set(expr(name), Expr::Unknown);
        let (span, kind) = match statement {
            Template(it) => return nodes.extend(self.nodes(&it.children)),
            AutoEscape(it) => return nodes.extend(self.nodes(&it.body)),
            EmitRaw(it) => return self.text(it.raw, nodes),
            EmitExpr(it) if self.tag(it.span()).words(self.source).0 == "do" => {
                (it.span(), NodeKind::Do(expr(&it.expr)))
            }
            EmitExpr(it) => (it.span(), NodeKind::Output(expr(&it.expr))),
            Do(it) => (it.span(), NodeKind::Do(call(&it.call, None))),
            IfCond(it) => (
                it.span(),
                NodeKind::If(
                    expr(&it.expr),
                    self.nodes(&it.true_body),
                    self.nodes(&it.false_body),
                ),
            ),
            ForLoop(it) => {
                let target = expr(&it.target);
                let items = expr(&it.iter);
                let filter = it.filter_expr.as_ref().map(expr);
                let body = self.nodes(&it.body);
                let otherwise = self.nodes(&it.else_body);
                (
                    it.span(),
                    NodeKind::For(Box::new(Loop {
                        target,
                        items,
                        filter,
                        body,
                        otherwise,
                    })),
                )
            }
            WithBlock(it) => {
                let range = self.tag(it.span()).range;
                let set = |(target, value): &(_, _)| Node {
                    range,
                    kind: NodeKind::Set(expr(target), expr(value)),
                };
                (
                    it.span(),
                    NodeKind::Scope(
                        it.assignments
                            .iter()
                            .map(set)
                            .chain(self.nodes(&it.body))
                            .collect(),
                    ),
                )
            }
            Block(it) => (it.span(), NodeKind::Scope(self.nodes(&it.body))),
            Set(it) => (it.span(), NodeKind::Set(expr(&it.target), expr(&it.expr))),
            SetBlock(it) => (
                it.span(),
                NodeKind::Set(expr(&it.target), self.block(&it.body, it.filter.as_ref())),
            ),
            FilterBlock(it) => (
                it.span(),
                NodeKind::Output(self.block(&it.body, Some(&it.filter))),
            ),
            Macro(it) => (it.span(), NodeKind::Macro(self.definition(it))),
            CallBlock(it) => (
                it.span(),
                NodeKind::Output(call(&it.call, Some(self.definition(&it.macro_decl)))),
            ),
            Continue(it) => (it.span(), NodeKind::Continue),
            Break(it) => (it.span(), NodeKind::Break),
            // No other file is read.
            Include(it) => (it.span(), NodeKind::Output(Expr::Unknown)),
            Extends(it) => (it.span(), NodeKind::Output(Expr::Unknown)),
            Import(it) => (it.span(), unknown(&it.name)),
            FromImport(it) => {
                let range = self.tag(it.span()).range;
                let names = it
                    .names
                    .iter()
                    .map(|(name, alias)| alias.as_ref().unwrap_or(name));
                return nodes.extend(names.map(|name| Node {
                    range,
                    kind: unknown(name),
                }));
            }
        };
        let range = self.tag(span).range;
        self.outputs
            .extend(matches!(kind, NodeKind::Output(_)).then_some(range.start()));
        nodes.push(Node { range, kind });
    }

    fn tag(&self, span: machinery::Span) -> Tag {
        let begun = self
            .tags
            .partition_point(|tag| u32::from(tag.range.start()) <= span.start_offset);
        let nowhere = Tag {
            range: range(0, 0),
            kind: Kind::Stray,
            quote: Quote::None,
        };
        self.tags[..begun].last().copied().unwrap_or(nowhere)
    }

    /// Text between Jinja's tags, with the placeholders in it.
    fn text(&mut self, text: &str, nodes: &mut Vec<Node>) {
        let Some(start) = text
            .as_ptr()
            .addr()
            .checked_sub(self.masked.as_ptr().addr())
            .filter(|_| !text.is_empty())
        else {
            return;
        };
        let mut rest = range(start, start + text.len());
        self.outputs
            .extend((!text.trim().is_empty()).then_some(rest.start()));
        let first = self
            .tags
            .partition_point(|tag| tag.range.start() < rest.start());
        let end = rest.end();
        for tag in self.tags[first..]
            .iter()
            .take_while(|tag| tag.range.end() <= end)
        {
            if matches!(tag.kind, Kind::Named | Kind::Substitution | Kind::Binding) {
                let written = &self.source[tag.range];
                let name = match written.strip_prefix("%(") {
                    Some(name) => &name[..name.len() - 2],
                    None => written
                        .trim_start_matches(['$', '{', ':'])
                        .trim_end_matches('}')
                        .trim(),
                };
                let is_binding = tag.kind == Kind::Binding && tag.quote == Quote::None;
                nodes.push(Node {
                    range: TextRange::new(rest.start(), tag.range.start()),
                    kind: NodeKind::Text,
                });
                nodes.push(Node {
                    range: tag.range,
                    kind: NodeKind::Placeholder {
                        name: name.into(),
                        is_binding,
                    },
                });
                rest = TextRange::new(tag.range.end(), end);
            }
        }
        nodes.push(Node {
            range: rest,
            kind: NodeKind::Text,
        });
    }

    fn block(&mut self, body: &[jinja::Stmt], filters: Option<&jinja::Expr>) -> Expr {
        let name = "".into();
        let parameters = Vec::new();
        let body = self.nodes(body);
        let block = Expr::Block(Arc::new(Definition {
            name,
            parameters,
            body,
            source: self.source.clone(),
        }));
        let chain = std::iter::successors(filters, |it| {
            if let jinja::Expr::Filter(it) = it {
                it.expr.as_ref()
            } else {
                None
            }
        });
        chain
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .fold(block, |value, filter| match filter {
                jinja::Expr::Filter(it) => {
                    Expr::Filter(Box::new(value), it.name.into(), arguments(&it.args))
                }
                _ => value,
            })
    }

    fn definition(&mut self, node: &jinja::Macro) -> Arc<Definition> {
        let required = node.args.len().saturating_sub(node.defaults.len());
        let parameter = |(index, name): (usize, &jinja::Expr)| {
            let name = if let jinja::Expr::Var(it) = name {
                it.id
            } else {
                ""
            };
            (
                name.into(),
                index
                    .checked_sub(required)
                    .map(|index| expr(&node.defaults[index])),
            )
        };
        let parameters = node.args.iter().enumerate().map(parameter).collect();
        Arc::new(Definition {
            name: node.name.into(),
            parameters,
            body: self.nodes(&node.body),
            source: self.source.clone(),
        })
    }
}

fn expr(node: &jinja::Expr) -> Expr {
    use jinja::Expr::*;
    let optional = |node: &Option<jinja::Expr>| node.as_ref().map_or(Expr::None, expr);
    with_stack(|| match node {
        Var(it) => Expr::Name(it.id.into()),
        Const(it) => constant(&it.value).unwrap_or(Expr::Unknown),
        Slice(it) => Expr::Slice(Box::new([
            expr(&it.expr),
            optional(&it.start),
            optional(&it.stop),
            optional(&it.step),
        ])),
        UnaryOp(it) => match it.op {
            jinja::UnaryOpKind::Not => Expr::Not(Box::new(expr(&it.expr))),
            jinja::UnaryOpKind::Neg => {
                Expr::Binary(Operator::Subtract, Box::new([Expr::Int(0), expr(&it.expr)]))
            }
        },
        BinOp(it) => binary(it.op, Box::new([expr(&it.left), expr(&it.right)])),
        Compare(_) => Expr::Unknown,
        IfExpr(it) => {
            let otherwise = it.false_expr.as_ref().map_or(Expr::Str("".into()), expr);
            Expr::If(Box::new([
                expr(&it.test_expr),
                expr(&it.true_expr),
                otherwise,
            ]))
        }
        Filter(it) => Expr::Filter(
            Box::new(optional(&it.expr)),
            it.name.into(),
            arguments(&it.args),
        ),
        Test(it) => Expr::Test(
            Box::new(expr(&it.expr)),
            it.name.into(),
            arguments(&it.args),
        ),
        GetAttr(it) => Expr::Attribute(Box::new(expr(&it.expr)), it.name.into()),
        GetItem(it) => Expr::Item(Box::new([expr(&it.expr), expr(&it.subscript_expr)])),
        Call(it) => call(it, None),
        List(it) => Expr::List(it.items.iter().map(expr).collect()),
        Tuple(it) => Expr::Tuple(it.items.iter().map(expr).collect()),
        Map(it) => Expr::Dict(
            it.keys
                .iter()
                .map(expr)
                .zip(it.values.iter().map(expr))
                .collect(),
        ),
    })
}

fn constant(value: &minijinja::Value) -> Option<Expr> {
    Some(match value.kind() {
        ValueKind::None => Expr::None,
        ValueKind::Bool => Expr::Bool(value.is_true()),
        ValueKind::Number if value.is_integer() => Expr::Int(value.as_i64()?),
        ValueKind::Number => Expr::Float(f64::try_from(value.clone()).ok()?.to_bits()),
        _ => Expr::Str(value.as_str()?.into()),
    })
}

fn binary(kind: jinja::BinOpKind, operands: Box<[Expr; 2]>) -> Expr {
    use jinja::BinOpKind::*;
    let operator = match kind {
        ScAnd => return Expr::And(operands),
        ScOr => return Expr::Or(operands),
        Ne => return Expr::Not(Box::new(Expr::Binary(Operator::Eq, operands))),
        Eq => Operator::Eq,
        Lt => Operator::Lt,
        Lte => Operator::Le,
        Gt => Operator::Gt,
        Gte => Operator::Ge,
        In => Operator::In,
        Add => Operator::Add,
        Sub => Operator::Subtract,
        Mul => Operator::Multiply,
        Div => Operator::Divide,
        FloorDiv => Operator::FloorDivide,
        Rem => Operator::Remainder,
        Pow => Operator::Power,
        Concat => Operator::Concat,
    };
    Expr::Binary(operator, operands)
}

fn call(node: &jinja::Call, caller: Option<Arc<Definition>>) -> Expr {
    let mut arguments = arguments(&node.args);
    arguments.extend(caller.map(|body| Argument::Named("caller".into(), Expr::Caller(body))));
    Expr::Call(Box::new(expr(&node.expr)), arguments)
}

fn arguments(nodes: &[jinja::CallArg]) -> Vec<Argument> {
    let argument = |node: &jinja::CallArg| match node {
        jinja::CallArg::Pos(value) => Argument::Positional(expr(value)),
        jinja::CallArg::Kwarg(name, value) => Argument::Named((*name).into(), expr(value)),
        jinja::CallArg::PosSplat(value) | jinja::CallArg::KwargSplat(value) => {
            Argument::Spread(expr(value))
        }
    };
    nodes.iter().map(argument).collect()
}
