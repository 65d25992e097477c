//! Turns Rust tokens into the core's, and the core's spans back into Rust's.
//!
//! A `macro_rules!` changes how tokens arrive: it forgets which signs touched, and wraps each
//! fragment in an invisible group. This file undoes both, so that a grammar reads the same however
//! it reaches the macro.

use std::collections::HashMap;

use grammar_core::__private::{self as core, Place, Token, TokenKind};
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree, token_stream};

/// The tokens of one macro call. A span of the core is a range of indices into them.
pub(crate) struct RustTokens {
    tokens: Vec<Original>,
    /// The invisible groups, by the index of their first token. The innermost comes first.
    fragments: HashMap<usize, Vec<Original>>,
    /// Where to report what has no place of its own.
    fallback: Span,
}

/// What Rust gave for one token or fragment. Both brackets of a group have the whole group.
struct Original {
    tree: TokenTree,
    span: Span,
    /// The index after the tree's last token.
    end: usize,
}

/// A group that is being read.
struct Enclosing {
    group: Group,
    start: usize,
    rest: token_stream::IntoIter,
}

/// The trees of `stream`, with the invisible groups that `macro_rules!` puts around fragments
/// opened.
pub(crate) fn visible(stream: TokenStream) -> Vec<TokenTree> {
    flattened(stream, |group| group.delimiter() == Delimiter::None)
}

/// The tokens of `stream` and of all the groups in it, in order, without the brackets.
pub(crate) fn leaves(stream: &TokenStream) -> Vec<TokenTree> {
    flattened(stream.clone(), |_| true)
}

fn flattened(stream: TokenStream, opens: fn(&Group) -> bool) -> Vec<TokenTree> {
    let mut trees: Vec<TokenTree> = Vec::new();
    let mut open = vec![stream.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if opens(&group) => open.push(group.stream().into_iter()),
            Some(tree) => trees.push(tree),
            None => drop(open.pop()),
        }
    }
    trees
}

pub(crate) fn is_sign(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn brackets(group: &Group) -> Option<(char, char)> {
    match group.delimiter() {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::None => None,
    }
}

/// The compiler's own span, which knows its line and column. The unit tests run without a compiler.
fn located(span: Span) -> Option<proc_macro::Span> {
    proc_macro::is_available().then(|| span.unwrap())
}

/// Whether two signs in a row were written with no space between them.
fn touch(first: &Punct, second: &Punct) -> bool {
    let is_joint = first.spacing() == Spacing::Joint;
    match (first.as_char(), second.as_char()) {
        // These are single tokens of Rust, which nothing joins by accident.
        (':', ':') | ('-' | '=', '>') if is_joint => return true,
        (':', ':' | '=') | ('-' | '=', '>') | ('+', '+') | ('*', '*') => {}
        _ => return is_joint,
    }
    let (Some(first), Some(second)) = (located(first.span()), located(second.span())) else {
        return is_joint;
    };
    let start = |span: proc_macro::Span| (span.line(), span.column());
    let is_one_character =
        |span: proc_macro::Span| start(span.end()) == (span.line(), span.column() + 1);
    // Tokens that another procedural macro made have no places of their own, but their spacing is
    // reliable.
    let are_written =
        is_one_character(first) && is_one_character(second) && start(first) != start(second);
    if are_written {
        start(first.end()) == start(second)
    } else {
        is_joint
    }
}

impl RustTokens {
    pub(crate) fn new(fallback: Span) -> Self {
        RustTokens {
            tokens: Vec::new(),
            fragments: HashMap::new(),
            fallback,
        }
    }

    /// Flattens `stream`, without recursion.
    pub(crate) fn read(&mut self, stream: TokenStream) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut enclosing: Vec<Enclosing> = Vec::new();
        let mut rest = stream.into_iter();
        loop {
            let index = self.tokens.len();
            let (kind, span, tree) = if let Some(tree) = rest.next() {
                let (kind, span) = match &tree {
                    TokenTree::Ident(ident) => {
                        let name = ident.to_string();
                        (
                            TokenKind::Name(
                                name.strip_prefix("r#").map(str::to_owned).unwrap_or(name),
                            ),
                            ident.span(),
                        )
                    }
                    TokenTree::Punct(punct) => {
                        if let Some(Token {
                            kind: TokenKind::Punct(_, joint),
                            ..
                        }) = tokens.last_mut()
                            && let TokenTree::Punct(before) = &self.tokens[index - 1].tree
                        {
                            *joint = touch(before, punct);
                        }
                        (TokenKind::Punct(punct.as_char(), false), punct.span())
                    }
                    TokenTree::Literal(literal) => {
                        (core::literal(&literal.to_string()), literal.span())
                    }
                    TokenTree::Group(group) => {
                        let outer = std::mem::replace(&mut rest, group.stream().into_iter());
                        enclosing.push(Enclosing {
                            group: group.clone(),
                            start: index,
                            rest: outer,
                        });
                        let Some((opener, _)) = brackets(group) else {
                            continue;
                        };
                        (TokenKind::Open(opener), group.span_open())
                    }
                };
                (kind, span, tree)
            } else if let Some(Enclosing {
                group,
                start,
                rest: outer,
            }) = enclosing.pop()
            {
                rest = outer;
                let Some((_, closer)) = brackets(&group) else {
                    self.fragments.entry(start).or_default().push(Original {
                        span: group.span(),
                        tree: group.into(),
                        end: index,
                    });
                    continue;
                };
                self.tokens[start].end = index + 1;
                (TokenKind::Close(closer), group.span_close(), group.into())
            } else {
                return tokens;
            };
            tokens.push(Token {
                kind,
                span: core::Span {
                    start: index as u32,
                    end: index as u32 + 1,
                },
            });
            self.tokens.push(Original {
                tree,
                span,
                end: index + 1,
            });
        }
    }

    fn span_at(&self, index: usize) -> Span {
        self.tokens
            .get(index)
            .map_or(self.fallback, |token| token.span)
    }

    /// The span of the first token of `span`.
    pub(crate) fn start(&self, span: core::Span) -> Span {
        self.span_at(span.range().start)
    }

    /// The span of the first token of `span`, or of the whole group if that token is a bracket.
    pub(crate) fn tree(&self, span: core::Span) -> Span {
        self.tokens
            .get(span.range().start)
            .map_or(self.fallback, |token| token.tree.span())
    }

    /// The span of the last token of `span`.
    pub(crate) fn end(&self, span: core::Span) -> Span {
        self.span_at(span.range().end - 1)
    }

    /// The line and the column at which `span` starts.
    pub(crate) fn place(&self, span: core::Span) -> Option<Place> {
        let span = located(self.start(span))?;
        Some(Place {
            line: span.line(),
            column: span.column(),
            length: span.end().column().saturating_sub(span.column()),
        })
    }

    /// The Rust code in `span`, as the user wrote it. The compiler forgets invisible groups on the
    /// way back, so a fragment that is only a part of the code, and has an operator, gets
    /// parentheses to keep it together.
    pub(crate) fn rust(&self, span: core::Span) -> TokenStream {
        let whole = span.range();
        let mut trees: Vec<TokenTree> = Vec::new();
        let mut index = whole.start;
        while index < whole.end {
            let is_part = |fragment: &&Original| {
                index < fragment.end && fragment.end <= whole.end && (index..fragment.end) != whole
            };
            let fragments = self
                .fragments
                .get(&index)
                .into_iter()
                .flatten()
                .rev()
                .filter(is_part);
            let grouped = fragments
                .filter_map(|fragment| Some((parenthesised(&fragment.tree)?, fragment.end)))
                .next();
            let (tree, end) = grouped
                .unwrap_or_else(|| (self.tokens[index].tree.clone(), self.tokens[index].end));
            trees.push(tree);
            index = end;
        }
        // The last sign may have touched the comma after it, and must not join what comes next now.
        if let Some(TokenTree::Punct(last)) = trees.last_mut() {
            let mut alone = Punct::new(last.as_char(), Spacing::Alone);
            alone.set_span(last.span());
            *last = alone;
        }
        trees.into_iter().collect()
    }
}

/// A fragment in parentheses, if it has an operator. With `A | B` for `$p`, the pattern `x @ $p`
/// must become `x @ (A | B)`.
fn parenthesised(fragment: &TokenTree) -> Option<TokenTree> {
    let inside = visible(fragment.clone().into());
    let is_path = inside.iter().any(|tree| is_sign(tree, '<'))
        && inside.last().is_some_and(|tree| is_sign(tree, '>'));
    let is_operator = |tree: &TokenTree| "|+-*/%^&=<>.@".chars().any(|sign| is_sign(tree, sign));
    let is_negative_number =
        matches!(inside.as_slice(), [minus, TokenTree::Literal(_)] if is_sign(minus, '-'));
    (!is_path && !is_negative_number && inside.iter().any(is_operator))
        .then(|| Group::new(Delimiter::Parenthesis, fragment.clone().into()).into())
}
