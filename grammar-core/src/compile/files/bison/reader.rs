//! Lists what a Bison file says about its language: its symbols, levels, starts and rules.

use super::scanner::{BisonToken, BisonTokenKind};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Associativity, BisonDirectives};

/// The three ways in which Bison spells a symbol. `"("` and `'('` are two symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    Name(String),
    Character(String),
    Text(String),
}

pub(super) struct BisonSymbol {
    pub(super) spelling: Spelling,
    /// Where it first appears.
    pub(super) span: Span,
    pub(super) alias: Option<String>,
    /// It is in a `%token`.
    pub(super) is_declared: bool,
    /// It is in a `%nterm`, so it is a rule even if it has no alternative.
    pub(super) is_nonterminal: bool,
    /// It is the token with the number 0.
    pub(super) is_end: bool,
}

/// A symbol at a place, as an index into `BisonFile::symbols`.
#[derive(Clone, Copy)]
pub(super) struct SymbolUse {
    pub(super) symbol: usize,
    pub(super) span: Span,
}

pub(super) struct BisonLevel {
    pub(super) associativity: Associativity,
    pub(super) members: Vec<SymbolUse>,
    pub(super) span: Span,
}

/// One alternative.
pub(super) struct BisonAlternative {
    pub(super) head: SymbolUse,
    pub(super) symbols: Vec<SymbolUse>,
    pub(super) prec: Option<SymbolUse>,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct BisonFile {
    pub(super) symbols: Vec<BisonSymbol>,
    pub(super) levels: Vec<BisonLevel>,
    pub(super) starts: Vec<SymbolUse>,
    pub(super) productions: Vec<BisonAlternative>,
    /// With `%no-default-prec`, only `%prec` gives an alternative a precedence level.
    pub(super) needs_prec: bool,
    pub(super) directives: BisonDirectives,
}

/// The directives that concern only the code that Bison generates, or how it reports and resolves
/// conflicts.
const SKIPPED: &str = "code debug define defines destructor error-verbose expect expect-rr \
                       file-prefix fixed-output-files glr-parser header initial-action language \
                       lex-param locations name-prefix no-lines nondeterministic-parser nterm \
                       output param parse-param printer pure-parser require skeleton token-table \
                       type union verbose yacc";

struct BisonReader<'t, 'e> {
    tokens: &'t [BisonToken<'t>],
    file: BisonFile,
    known: IndexMap<Spelling, usize>,
    /// For each symbol, the token that it has turned out to be the alias of.
    aliased: IndexMap<usize, usize>,
    errors: &'e mut Vec<Diagnostic>,
}

pub(super) fn read(tokens: &[BisonToken<'_>], errors: &mut Vec<Diagnostic>) -> BisonFile {
    let mut reader = BisonReader {
        tokens,
        file: BisonFile::default(),
        known: IndexMap::default(),
        aliased: IndexMap::default(),
        errors,
    };
    let mut is_in_rules: bool = false;
    let mut head: Option<SymbolUse> = None;
    while let [token, rest @ ..] = reader.tokens {
        if is_in_rules && let Some(length) = reader.head_length() {
            head = reader.symbol();
            reader.tokens = &rest[length - 1..];
            reader.alternative(head, token.span);
            continue;
        }
        reader.tokens = rest;
        match token.kind {
            BisonTokenKind::Section => is_in_rules = true,
            BisonTokenKind::Sign(';') => {}
            BisonTokenKind::Sign('|') if head.is_some() => reader.alternative(head, token.span),
            BisonTokenKind::Directive(name) => {
                reader.directive(&name.replace('_', "-"), token.span)
            }
            _ => {
                let expected = if is_in_rules {
                    "a rule, as in `name: symbols ;`"
                } else {
                    "a directive such as `%token`, or the `%%` that the rules come after"
                };
                reader.syntax(
                    token.span,
                    "this does not belong here in a Bison file",
                    &format!("write {expected}"),
                );
                reader.skip_arguments(is_in_rules);
            }
        }
    }
    let BisonReader {
        mut file, aliased, ..
    } = reader;
    let in_rules = file
        .productions
        .iter_mut()
        .flat_map(|production| production.symbols.iter_mut().chain(&mut production.prec));
    for used in in_rules.chain(file.levels.iter_mut().flat_map(|level| &mut level.members)) {
        used.symbol = aliased.get(&used.symbol).copied().unwrap_or(used.symbol);
    }
    file
}

impl BisonReader<'_, '_> {
    fn syntax(&mut self, span: Span, message: &str, help: &str) {
        self.errors
            .push(DiagnosticKind::Syntax.at(span, message, help));
    }

    /// The number of tokens in the `name:` or `name[reference]:` that comes next, if one does.
    fn head_length(&self) -> Option<usize> {
        let colon = 1 + usize::from(self.tokens.get(1)?.kind == BisonTokenKind::Reference);
        (matches!(self.tokens[0].kind, BisonTokenKind::Name(_))
            && self.tokens.get(colon)?.kind == BisonTokenKind::Sign(':'))
        .then_some(colon + 1)
    }

    fn eat(&mut self, accepts: impl Fn(&BisonTokenKind<'_>) -> bool) -> bool {
        let found = self
            .tokens
            .first()
            .is_some_and(|token| accepts(&token.kind));
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    fn skip_arguments(&mut self, stops_at_heads: bool) {
        while !(stops_at_heads && self.head_length().is_some())
            && self.eat(|kind| {
                !matches!(
                    kind,
                    BisonTokenKind::Directive(_)
                        | BisonTokenKind::Section
                        | BisonTokenKind::Sign(';')
                )
            })
        {}
    }

    /// Takes the next token, if it is a symbol.
    fn symbol(&mut self) -> Option<SymbolUse> {
        let [BisonToken { kind, span }, rest @ ..] = self.tokens else {
            return None;
        };
        let spelling = match kind {
            BisonTokenKind::Name(name) => Spelling::Name((*name).to_owned()),
            BisonTokenKind::Character(text) => Spelling::Character(text.clone()),
            BisonTokenKind::Text(text) => Spelling::Text(text.clone()),
            _ => return None,
        };
        self.tokens = rest;
        let symbols = &mut self.file.symbols;
        let symbol = *self.known.get_or_insert_with(spelling, |spelling| {
            symbols.push(BisonSymbol {
                spelling: spelling.clone(),
                span: *span,
                alias: None,
                is_declared: false,
                is_nonterminal: false,
                is_end: *kind == BisonTokenKind::Name("YYEOF"),
            });
            symbols.len() - 1
        });
        Some(SymbolUse {
            symbol,
            span: *span,
        })
    }

    /// Takes the next symbol of a declaration, with the type before it and the number after it.
    fn declared(&mut self) -> Option<SymbolUse> {
        while self.eat(|kind| *kind == BisonTokenKind::Ignored) {}
        let used = if self.head_length().is_some() {
            None
        } else {
            self.symbol()
        }?;
        let is_zero = |digits: &str| digits.trim_matches(['0', 'x', 'X']).is_empty();
        if self.eat(|kind| matches!(kind, BisonTokenKind::Number(digits) if is_zero(digits))) {
            self.file.symbols[used.symbol].is_end = true;
        }
        self.eat(|kind| matches!(kind, BisonTokenKind::Number(_)));
        Some(used)
    }

    fn directive(&mut self, name: &str, span: Span) {
        let associativity = match name {
            "precedence" => Some(Associativity::Unspecified),
            "binary" => Some(Associativity::Nonassoc),
            "level" => None,
            _ => Associativity::named(name),
        };
        match (name, associativity) {
            (_, Some(associativity)) => {
                let members = std::iter::from_fn(|| self.declared()).collect();
                self.file.levels.push(BisonLevel {
                    associativity,
                    members,
                    span,
                });
            }
            ("token" | "term", _) => {
                while let Some(token) = self.declared() {
                    self.file.symbols[token.symbol].is_declared = true;
                    if let Some(BisonToken {
                        kind: BisonTokenKind::Text(text),
                        ..
                    }) = self.tokens.first()
                        && !matches!(self.file.symbols[token.symbol].spelling, Spelling::Text(_))
                        && let Some(alias) = self.symbol()
                        && *self.aliased.get_or_insert(alias.symbol, token.symbol) == token.symbol
                    {
                        self.file.symbols[token.symbol]
                            .alias
                            .get_or_insert_with(|| text.clone());
                    }
                }
            }
            ("nterm", _) => {
                while let Some(rule) = self.declared() {
                    self.file.symbols[rule.symbol].is_nonterminal = true;
                }
            }
            ("start", _) => {
                while let Some(start) = self.declared() {
                    self.file.starts.push(start);
                }
            }
            ("default-prec" | "no-default-prec", _) => {
                self.file.needs_prec = name == "no-default-prec"
            }
            _ => {
                if !SKIPPED.split_whitespace().any(|known| known == name) {
                    self.syntax(
                        span,
                        &format!("`%{name}` is not a directive of Bison that can stand here"),
                        "check its spelling; if it only concerns generated code, remove it",
                    );
                }
                self.note_directive(name, span);
                self.skip_arguments(true);
            }
        }
    }

    /// Notes what a directive, whose arguments come next, asks of the table.
    fn note_directive(&mut self, directive: &str, span: Span) {
        let directives = &mut self.file.directives;
        let argument = |position: usize| match self.tokens.get(position).map(|token| &token.kind) {
            Some(BisonTokenKind::Name(text) | BisonTokenKind::Number(text)) => text,
            Some(BisonTokenKind::Text(text)) => text.as_str(),
            _ => "",
        };
        match (directive, argument(0), argument(1)) {
            ("glr-parser" | "nondeterministic-parser", ..) => directives.glr_parser = Some(span),
            ("expect", "0", _) => directives.no_conflicts = Some(span),
            ("define", "lr.type", "ielr" | "canonical-lr") => directives.exact_lookaheads = true,
            _ => {}
        }
    }

    /// Reads the alternative after the `:` or `|` of a rule. A blank one is reported at `opener`.
    fn alternative(&mut self, head: Option<SymbolUse>, opener: Span) {
        let mut symbols: Vec<SymbolUse> = Vec::new();
        let mut prec: Option<SymbolUse> = None;
        let mut empty: Option<Span> = None;
        while let [token, rest @ ..] = self.tokens
            && self.head_length().is_none()
        {
            if let Some(used) = self.symbol() {
                symbols.push(used);
                continue;
            }
            let refusal: Option<(&str, &str)> = match token.kind {
                BisonTokenKind::Directive("dprec") => Some((
                    "`%dprec` ranks the parses of a GLR parser, and these tables have no such \
                     ranks",
                    "remove it, use `generalized`, and write `#[preferred] name;` after the \
                     `include`, for a rule that only the winning parse uses",
                )),
                BisonTokenKind::Directive("?") => Some((
                    "a predicate runs code to choose between parses, and these tables run none",
                    "remove it, and resolve the conflict in your lexer or with precedence; the \
                     language may then change",
                )),
                BisonTokenKind::Ignored
                | BisonTokenKind::Reference
                | BisonTokenKind::Directive("empty" | "prec" | "merge" | "expect" | "expect-rr") => {
                    None
                }
                _ => break,
            };
            self.tokens = rest;
            self.errors.extend(
                refusal.map(|(message, help)| {
                    DiagnosticKind::Unsupported.at(token.span, message, help)
                }),
            );
            if token.kind == BisonTokenKind::Directive("empty") {
                empty = Some(token.span);
            } else if token.kind == BisonTokenKind::Directive("prec") {
                if prec.is_some() {
                    self.syntax(
                        token.span,
                        "this alternative has a `%prec` already",
                        "keep only one",
                    );
                }
                prec = self.symbol();
                if prec.is_none() {
                    self.syntax(token.span, "`%prec` has no token", "write one after it");
                }
            }
            self.eat(|kind| {
                matches!(kind, BisonTokenKind::Number(_))
                    && matches!(token.kind, BisonTokenKind::Directive(_))
            });
        }
        if let Some(span) = empty.filter(|_| !symbols.is_empty()) {
            self.syntax(
                span,
                "`%empty` stands in an alternative that has symbols",
                "remove it, or put `|` before and after it",
            );
        }
        let span = symbols
            .first()
            .zip(symbols.last())
            .map_or(opener, |(first, last)| first.span.to(last.span));
        self.file
            .productions
            .extend(head.map(|head| BisonAlternative {
                head,
                symbols,
                prec,
                span,
            }));
    }
}
