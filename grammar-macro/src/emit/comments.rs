//! Keeps the user's doc comments prose.
//!
//! rustdoc takes away the indentation that all the comments of an item share, and the stars down
//! the side of a `/** … */`. A macro gets the comments as plain attributes and adds text of its
//! own, which would stop both, and an indented paragraph would become a doc test. So both are done
//! here.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::{Expr, ExprLit, Lit, MetaNameValue};

use crate::syntax;

/// The text of a `doc = "…"`.
struct Comment {
    lines: Vec<String>,
    span: Span,
}

fn comment(attribute: &TokenStream) -> Option<Comment> {
    let MetaNameValue {
        path, mut value, ..
    } = syntax::parse(attribute)?;
    while let Expr::Group(fragment) = value {
        value = *fragment.expr;
    }
    let Expr::Lit(ExprLit {
        lit: Lit::Str(text),
        ..
    }) = value
    else {
        return None;
    };
    let span = text.span();
    let mut lines: Vec<String> = text.value().split('\n').map(str::to_owned).collect();
    if lines.len() > 1 && span.source_text().is_none_or(|text| text.starts_with("/*")) {
        remove_stars(&mut lines);
    }
    path.is_ident("doc").then_some(Comment { lines, span })
}

/// Removes the frame of a block comment: a first and a last line of stars, and a star that begins
/// every other line.
fn remove_stars(lines: &mut Vec<String>) {
    let is_frame = |line: &String| line.trim().chars().all(|character| character == '*');
    if lines.last().is_some_and(is_frame) {
        lines.pop();
    }
    if lines[1..]
        .iter()
        .all(|line| line.trim_start().starts_with('*'))
    {
        for line in &mut lines[1..] {
            *line = line.trim_start()[1..].to_owned();
        }
    }
    if is_frame(&lines[0]) {
        lines.remove(0);
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// The insides of an item's `attributes`, with the indentation that its doc comments share taken
/// away.
pub(super) fn unindented(attributes: Vec<TokenStream>) -> Vec<TokenStream> {
    let comments: Vec<Option<Comment>> = attributes.iter().map(comment).collect();
    let lines = comments.iter().flatten().flat_map(|comment| &comment.lines);
    let shared = lines
        .filter(|line| !line.trim().is_empty())
        .map(|line| indentation(line))
        .min()
        .unwrap_or(0);
    let rewrite = |Comment { lines, span }: Comment| {
        let lines: Vec<&str> = lines
            .iter()
            .map(|line| &line[shared.min(indentation(line))..])
            .collect();
        let mut text = Literal::string(&lines.join("\n"));
        text.set_span(span);
        quote!(doc = #text)
    };
    attributes
        .into_iter()
        .zip(comments)
        .map(|(attribute, comment)| comment.map_or(attribute, rewrite))
        .collect()
}
