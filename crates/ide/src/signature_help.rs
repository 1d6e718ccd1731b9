//! The overloads of the call that the cursor is in.

use std::ops::Range;

use catalog::{Function, Name};
use semantics::tree::Signature;
use semantics::{Db, SourceFile};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxToken, TextSize};

use crate::functions::{SPECIAL_FORMS, description, overloads, parameter_texts, plain_type};
use crate::site::Site;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub overloads: Vec<Overload>,
    /// The one that the call chose, or else the first with room for the argument.
    pub active: usize,
    pub description: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overload {
    pub label: String,
    /// Byte ranges in the label.
    pub parameters: Vec<Range<usize>>,
    /// The parameter that takes the argument at the cursor.
    pub active: Option<usize>,
}

pub fn signature_help(db: &Db, file: SourceFile, offset: TextSize) -> Option<SignatureHelp> {
    if let Some(help) = crate::dbt::signature_help(db, file, offset) {
        return Some(help);
    }
    let (site, offset) = Site::at(db, file, offset)?;
    let before = site
        .statement
        .variant(db)
        .parse()
        .syntax()
        .token_at_offset(site.start + offset)
        .left_biased()?;
    let (callee, argument) = open_call(before, site.start)?;
    let name: Name = callee.text().trim_matches('"').to_lowercase().into();
    let description = description(&name);
    if let Some((_, parameters, result, _)) = SPECIAL_FORMS.iter().find(|form| form.0 == name) {
        let parameters = parameters.iter().map(|it| it.to_string()).collect();
        return Some(SignatureHelp {
            overloads: vec![overload(&name, parameters, result, argument)],
            active: 0,
            description,
        });
    }
    let functions = overloads(site.schemas(), &name);
    let mut overloads: Vec<Overload> = functions
        .iter()
        .map(|it| of_function(&name, it, argument))
        .collect();
    // Overloads that differ only in lengths now read the same.
    overloads.dedup();
    overloads.splice(0..0, inline_overloads(&site, &name, argument));

    let name_span = callee.text_range() - site.start;
    let calls = site
        .tree()
        .exprs()
        .filter(|(_, it)| it.span.contains_range(name_span) && it.as_call().is_some());
    let call = calls
        .min_by_key(|(_, it)| it.span.len())
        .and_then(|(_, it)| it.as_call());
    let chosen = call.and_then(|call| match call.signature {
        Signature::BuiltIn(index) => catalog::builtin_functions(&call.name).get(index),
        _ => None,
    });
    let chosen = chosen
        .map(|it| of_function(&name, it, argument))
        .filter(|it| it.active.is_some());
    let active = overloads.iter().position(|it| Some(it) == chosen.as_ref());
    let active = active
        .or_else(|| overloads.iter().position(|it| it.active.is_some()))
        .unwrap_or(0);
    (!overloads.is_empty()).then_some(SignatureHelp {
        overloads,
        active,
        description,
    })
}

/// The name before the nearest open bracket of a call, and the commas since. Tokens, as the call may be unfinished.
fn open_call(last: SyntaxToken, statement_start: TextSize) -> Option<(SyntaxToken, usize)> {
    let backwards = |from| {
        std::iter::successors(from, SyntaxToken::prev_token).filter(|it| !it.kind().is_trivia())
    };
    let mut depth = 0;
    let mut commas = 0;
    for token in backwards(Some(last)).take_while(|it| it.text_range().start() > statement_start) {
        match token.kind() {
            R_PAREN | R_BRACKET => depth += 1,
            L_PAREN | L_BRACKET if depth > 0 => depth -= 1,
            COMMA if depth == 0 => commas += 1,
            L_PAREN
                if matches!(
                    token.parent()?.kind(),
                    CALL_EXPR | SUBSTRING_EXPR | TRIM_EXPR | ERROR
                ) =>
            {
                return Some((backwards(token.prev_token()).next()?, commas));
            }
            L_PAREN | L_BRACKET => commas = 0,
            SELECT_KW | SEMICOLON if depth == 0 => return None,
            _ => {}
        }
    }
    None
}

fn inline_overloads(site: &Site, name: &Name, argument: usize) -> Vec<Overload> {
    let declared = site
        .root
        .children()
        .filter_map(ast::WithFunctions::cast)
        .flat_map(|it| it.functions());
    let describe = |function: ast::FunctionDef| {
        function
            .name()
            .filter(|it| it.keys().last() == Some(name))?;
        let parameters = function
            .param_list()?
            .params()
            .map(|it| it.syntax().to_string())
            .collect();
        Some(overload(
            name,
            parameters,
            &function.return_type()?.syntax().to_string(),
            argument,
        ))
    };
    declared.filter_map(describe).collect()
}

fn of_function(name: &str, function: &Function, argument: usize) -> Overload {
    let result = plain_type(function.signature.result());
    overload(name, parameter_texts(function), &result, argument)
}

fn overload(name: &str, texts: Vec<String>, result: &str, argument: usize) -> Overload {
    let mut start = name.len() + 1;
    let mut parameters = Vec::new();
    for text in &texts {
        parameters.push(start..start + text.len());
        start += text.len() + 2;
    }
    let rest = texts
        .last()
        .filter(|last| last.ends_with("..."))
        .map(|_| texts.len() - 1);
    let active = (argument < texts.len()).then_some(argument).or(rest);
    Overload {
        label: format!("{name}({}) -> {result}", texts.join(", ")),
        parameters,
        active,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        let shown = signature_help(fixture.db(), fixture.file, fixture.offset).map(|help| {
            let Overload {
                mut label,
                parameters,
                active,
            } = help.overloads[help.active].clone();
            let range = parameters[active.expect("an active parameter")].clone();
            label.insert(range.end, '»');
            label.insert(range.start, '«');
            label
        });
        assert_eq!(shown.unwrap_or_default(), expected);
    }

    #[test]
    fn shows_the_chosen_overload() {
        check(
            "SELECT date_trunc('day', $0orderdate) FROM orders",
            "date_trunc(unit varchar, «moment date») -> date",
        );
        check(
            "SELECT concat('a', 'b', 'c'$0)",
            "concat(«varchar...») -> varchar",
        );
        check(
            "SELECT if(true, (1 + $0abs(2)), 3)",
            "if(condition boolean, «if_true T», otherwise T) -> T",
        );
        check(
            "WITH FUNCTION f(a int, b date) RETURNS int RETURN a SELECT f(1, $0)",
            "f(a int, «b date») -> int",
        );
    }

    #[test]
    fn hides_the_engine_s_own_types() {
        check(
            "SELECT regexp_like('a', $0'b')",
            "regexp_like(string varchar, «pattern varchar») -> boolean",
        );
    }

    #[test]
    fn works_in_an_unfinished_call() {
        check(
            "SELECT split_part(lower('a'), ',', $0",
            "split_part(string varchar, delimiter varchar, «index bigint») -> varchar",
        );
        check(
            "SELECT nullif(ARRAY[1, $0 FROM orders",
            "nullif(«value T», other T) -> T",
        );
    }

    #[test]
    fn is_silent_outside_calls() {
        check("SELECT abs(1)$0", "");
        check("SELECT abs((SELECT $0 1))", "");
        check("SELECT abs(1; $0", "");
    }
}
