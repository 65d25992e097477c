//! Turns Rust tokens into the core's, and the core's spans back into Rust's.

use grammar_core::__private::{self as core, Flaw, Token, TokenKind};
use proc_macro2::{Delimiter, Literal, Spacing, Span, TokenStream, TokenTree};
use syn::Lit;

/// The tokens of one macro call. A span of the core is a range of indices into them.
pub(crate) struct Source {
    /// Each token's tree, and the index after that tree. Both brackets of a group have the group.
    trees: Vec<(TokenTree, usize)>,
    spans: Vec<Span>,
    /// Where to report what has no place of its own.
    fallback: Span,
}

/// The trees of `stream`, with the invisible groups that `macro_rules!` puts around fragments opened.
pub(crate) fn visible(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees: Vec<TokenTree> = Vec::new();
    let mut open = vec![stream.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open.push(group.stream().into_iter())
            }
            Some(tree) => trees.push(tree),
            None => drop(open.pop()),
        }
    }
    trees
}

fn literal(literal: &Literal) -> TokenKind {
    match Lit::new(literal.clone()) {
        Lit::Str(text) if text.suffix().is_empty() => TokenKind::Literal(text.value()),
        Lit::Char(character) if character.suffix().is_empty() => TokenKind::Literal(character.value().to_string()),
        Lit::Str(_) | Lit::Char(_) => TokenKind::Flawed(Flaw::Suffix),
        Lit::Int(_) | Lit::Float(_) => TokenKind::Flawed(Flaw::Number(literal.to_string())),
        Lit::Byte(_) | Lit::ByteStr(_) | Lit::CStr(_) => TokenKind::Flawed(Flaw::Bytes),
        // The compiler has reported a malformed literal such as `'while'`, so it needs no second message.
        _ if literal.to_string().starts_with(['\'', '"']) => {
            TokenKind::Literal(literal.to_string().trim_matches(['\'', '"']).to_owned())
        }
        _ => TokenKind::Flawed(Flaw::Escape),
    }
}

impl Source {
    pub(crate) fn new(fallback: Span) -> Self {
        Source { trees: Vec::new(), spans: Vec::new(), fallback }
    }

    /// Flattens `trees`, which must be [`visible`], without recursion.
    pub(crate) fn read(&mut self, trees: Vec<TokenTree>) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::with_capacity(trees.len());
        // The rest of each enclosing list of trees, with the index and the closing bracket of the group inside it.
        let mut enclosing: Vec<(std::vec::IntoIter<TokenTree>, usize, char, Span)> = Vec::new();
        let mut rest = trees.into_iter();
        loop {
            let index = self.trees.len();
            let (kind, span, tree) = if let Some(tree) = rest.next() {
                let (kind, span) = match &tree {
                    TokenTree::Ident(ident) => {
                        let name = ident.to_string();
                        (TokenKind::Name(name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)), ident.span())
                    }
                    TokenTree::Punct(punct) => {
                        (TokenKind::Punct(punct.as_char(), punct.spacing() == Spacing::Joint), punct.span())
                    }
                    TokenTree::Literal(text) => (literal(text), text.span()),
                    TokenTree::Group(group) => {
                        let (opener, closer) = match group.delimiter() {
                            Delimiter::Bracket => ('[', ']'),
                            Delimiter::Brace => ('{', '}'),
                            Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
                        };
                        let outer = std::mem::replace(&mut rest, visible(group.stream()).into_iter());
                        enclosing.push((outer, index, closer, group.span_close()));
                        (TokenKind::Open(opener), group.span_open())
                    }
                };
                (kind, span, tree)
            } else if let Some((outer, opener, closer, span)) = enclosing.pop() {
                rest = outer;
                self.trees[opener].1 = index + 1;
                (TokenKind::Close(closer), span, self.trees[opener].0.clone())
            } else {
                return tokens;
            };
            tokens.push(Token { kind, span: core::Span { start: index as u32, end: index as u32 + 1 } });
            self.trees.push((tree, index + 1));
            self.spans.push(span);
        }
    }

    /// The span of the first token of `span`.
    pub(crate) fn start(&self, span: core::Span) -> Span {
        self.spans.get(span.range().start).copied().unwrap_or(self.fallback)
    }

    /// The span of the last token of `span`.
    pub(crate) fn end(&self, span: core::Span) -> Span {
        self.spans.get(span.range().end - 1).copied().unwrap_or(self.fallback)
    }

    /// The line and the column at which `span` starts. Only the compiler knows them.
    pub(crate) fn position(&self, span: core::Span) -> Option<(usize, usize)> {
        let span = proc_macro::is_available().then(|| self.start(span).unwrap())?;
        Some((span.line(), span.column()))
    }

    /// The Rust code in `span`, as the user wrote it.
    pub(crate) fn rust(&self, span: core::Span) -> Vec<TokenTree> {
        let mut trees: Vec<TokenTree> = Vec::new();
        let mut index = span.range().start;
        while index < span.range().end {
            trees.push(self.trees[index].0.clone());
            index = self.trees[index].1;
        }
        trees
    }
}
