//! What may be typed next. Each candidate is put at the end of the statement, to see what the grammar makes of it.

use crate::SyntaxKind::{self, *};
use crate::input::{self, Token};
use crate::lexer::{self, Lexed};
use crate::parser::{self, Run};
use crate::recovery::Recovery;
use crate::{Dialect, T, grammar, guesses};

/// Keywords are not worked out for a statement of more tokens than this.
const MAX_TOKENS_FOR_KEYWORDS: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expected {
    /// Those that would be read as keywords, and not as names.
    pub keywords: Vec<SyntaxKind>,
    pub expression: bool,
    /// A table in a FROM clause, or the one that a statement acts on.
    pub relation: bool,
    pub ty: bool,
    /// Any other name: an alias, a column in a list, the part after a dot.
    pub name: bool,
}

/// What may follow `text`, which ends where the word being typed starts. Nothing may inside a comment or a quote.
///
/// Each keyword costs a pass over the statement, so only those whose spelling `is_wanted` are tried.
pub fn expected_at(text: &str, is_wanted: impl Fn(&str) -> bool) -> Expected {
    let lexed = lexer::lex(text, Dialect::Trino);
    let is_on_last_line =
        |&raw: &usize| !text[usize::from(lexed.range(raw).end())..].contains(['\n', '\r']);
    if lexed.kinds.ends_with(&[LINE_COMMENT, EOF])
        || lexed.unclosed.last().is_some_and(is_on_last_line)
    {
        return Expected::default();
    }
    let mut probe = Probe::new(&lexed);
    let mut expected = Expected::default();
    for run in probe.runs(IDENT) {
        match probe.owner_of_name(&run) {
            COLUMN_REF => expected.expression = true,
            NAMED_TYPE => expected.ty = true,
            TABLE_REF | TABLE_QUERY | INSERT | UPDATE | DELETE | MERGE | TRUNCATE | ANALYZE
            | ALTER_TABLE | DROP_TABLE | LIKE_TABLE | SHOW_COLUMNS | SHOW_STATS => {
                expected.relation = true
            }
            _ => expected.name = true,
        }
    }
    if probe.at <= MAX_TOKENS_FOR_KEYWORDS {
        let keywords = SyntaxKind::keywords()
            .filter(|(_, spelling)| is_wanted(spelling))
            .map(|(keyword, _)| keyword);
        expected.keywords = keywords
            .filter(|&keyword| probe.takes_as_keyword(keyword))
            .collect();
    }
    expected
}

/// The last statement, with room for one more token.
struct Probe<'a> {
    lexed: &'a Lexed<'a>,
    tokens: Vec<Token>,
    at: usize,
}

impl<'a> Probe<'a> {
    fn new(lexed: &'a Lexed<'a>) -> Self {
        let mut tokens = last_statement(lexed);
        let at = tokens.len();
        let end = lexed.kinds.len() as u32 - 1;
        tokens.extend([Token::supplied(IDENT, end), Token::untyped(end)]);
        Self { lexed, tokens, at }
    }

    /// The passes that consume a token of `kind`, one for each way that the last guesses can go.
    fn runs(&mut self, kind: SyntaxKind) -> Vec<Run> {
        self.tokens[self.at].kind = kind;
        let first = parser::run(self.lexed, &self.tokens, grammar::statement);
        let open_guesses = first
            .guesses
            .iter()
            .filter(|guess| guess.at == self.at || guess.at + 1 == self.at);
        let mut runs = Vec::new();
        for guess in open_guesses {
            self.tokens[guess.at].flips ^= guess.bit;
            runs.push(parser::run(self.lexed, &self.tokens, grammar::statement));
            self.tokens[guess.at].flips ^= guess.bit;
        }
        runs.push(first);
        runs.retain(|run| run.reach > self.at);
        runs
    }

    fn takes_as_keyword(&mut self, keyword: SyntaxKind) -> bool {
        let at = self.at as u32;
        self.runs(keyword).iter().any(|run| {
            !run.nodes
                .iter()
                .rev()
                .any(|node| node.kind == NAME && node.start == at)
        })
    }

    /// The node that the added name is part of.
    fn owner_of_name(&self, run: &Run) -> SyntaxKind {
        let at = self.at as u32;
        let mut around = run
            .nodes
            .iter()
            .filter(|node| node.start <= at && at < node.end)
            .map(|node| node.kind);
        around
            .find(|kind| !matches!(kind, NAME | QUALIFIED_NAME))
            .unwrap_or(NAME)
    }
}

/// The tokens of the statement that the text ends in, with earlier slips mended.
fn last_statement(lexed: &Lexed) -> Vec<Token> {
    let mut all = input::tokens(lexed);
    if let Some(end) = all.last_mut() {
        *end = Token::untyped(end.raw);
    }
    let mut recovery = Recovery::new(lexed);
    let mut rest = all.as_mut_slice();
    loop {
        let end = rest.len() - 1;
        if end == 0 {
            return Vec::new();
        }
        if rest[0].kind == T![;] {
            rest = &mut rest[1..];
            continue;
        }
        let run = guesses::best_run(lexed, rest, grammar::statement);
        let length = match run.failure {
            _ if run.reach == end => return rest[..end].to_vec(),
            None => run.reach,
            Some(_) => {
                let mut mended = recovery.statement(rest, run);
                if mended.length == end {
                    mended.tokens.retain(|token| token.kind != EOF);
                    return mended.tokens;
                }
                mended.length
            }
        };
        rest = &mut rest[length..];
    }
}
