//! Reads from the tokens of an action which variables it uses, and whether it only extends one.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::tokens::{is_sign, leaves, visible};

/// Each word of `code` that may be a variable, with the span of its first use. Words in strings
/// count too, as in `format!("{name}")`, but fields and methods do not.
pub(super) fn mentions(code: &TokenStream) -> HashMap<String, Span> {
    let mut words: HashMap<String, Span> = HashMap::new();
    let mut open = vec![code.clone().into_iter()];
    // The number of dots just before the token. Two are a range.
    let mut dots: usize = 0;
    while let Some(innermost) = open.last_mut() {
        let tree = innermost.next();
        match &tree {
            None => drop(open.pop()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(TokenTree::Ident(name)) if dots != 1 => {
                words
                    .entry(name.to_string().trim_start_matches("r#").to_owned())
                    .or_insert(name.span());
            }
            Some(TokenTree::Literal(literal)) => {
                let text = literal.to_string();
                let placeholders = text
                    .split('{')
                    .skip(1)
                    .filter_map(|part| part.split('}').next());
                let is_outside_word =
                    |letter: char| letter.is_ascii() && !letter.is_alphanumeric() && letter != '_';
                for word in placeholders.flat_map(|part| part.split(is_outside_word)) {
                    words.entry(word.to_owned()).or_insert(literal.span());
                }
            }
            Some(_) => {}
        }
        dots = if tree.is_some_and(|tree| is_sign(&tree, '.')) {
            dots + 1
        } else {
            0
        };
    }
    words
}

fn is_word(tree: &TokenTree, word: &str) -> bool {
    matches!(tree, TokenTree::Ident(name) if name.to_string().trim_start_matches("r#") == word)
}

/// Whether `trees` begin with `=` or with a sign such as `+=`.
fn is_assignment(trees: &[TokenTree]) -> bool {
    let mut sign = String::new();
    for tree in trees {
        let TokenTree::Punct(punct) = tree else { break };
        sign.push(punct.as_char());
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    let Some((operator, rest)) = sign.split_once('=') else {
        return false;
    };
    let is_comparison = matches!(operator, "<" | ">" | "!" | "..")
        || operator.is_empty() && rest.starts_with(['=', '>']);
    !is_comparison
}

/// The variable that `block` ends in, if the block neither assigns to it nor binds it again, and
/// returns no other value early. `{ list.push(x); list }` gives `list`.
pub(super) fn extended_variable(block: &TokenStream) -> Option<String> {
    let [TokenTree::Group(braces)] = &visible(block.clone())[..] else {
        return None;
    };
    let body: Vec<TokenTree> = visible(braces.stream());
    let (TokenTree::Ident(last), before) = body.split_last()? else {
        return None;
    };
    let ends_statement = |tree: &TokenTree| {
        is_sign(tree, ';')
            || matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
    };
    let name = last.to_string().trim_start_matches("r#").to_owned();
    let holds_name = |tree: &TokenTree| {
        leaves(&tree.clone().into())
            .iter()
            .any(|leaf| is_word(leaf, &name))
    };
    let binds_again = |at: usize| {
        let mut pattern = body[at..]
            .iter()
            .take_while(|tree| !is_sign(tree, '=') && !is_sign(tree, ';'));
        is_word(&body[at], "let") && pattern.any(holds_name)
    };
    if !before.last().is_none_or(ends_statement) || (0..body.len()).any(binds_again) {
        return None;
    }

    let mut pending: Vec<Vec<TokenTree>> = vec![body.clone()];
    while let Some(trees) = pending.pop() {
        for (at, tree) in trees.iter().enumerate() {
            let is_field = at > 0 && is_sign(&trees[at - 1], '.');
            let returns_value = is_word(tree, "return")
                && trees.get(at + 1).is_some_and(|next| is_word(next, "Ok"));
            if returns_value || !is_field && is_assignment(&trees[at + 1..]) && holds_name(tree) {
                return None;
            }
            if let TokenTree::Group(group) = tree {
                pending.push(visible(group.stream()));
            }
        }
    }
    Some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_untouched_variable_is_extended() {
        let extends = |block: &str| extended_variable(&block.parse().unwrap()).is_some();
        for block in [
            "{ a }",
            "{ a.push(x); a }",
            "{ if a == b { a.n = 1 } a }",
            "{ let b = &a; x.a += 1; a }",
        ] {
            assert!(extends(block), "{block}");
        }
        for block in [
            "{ a = wrap(a); a }",
            "{ a += b; a }",
            "{ a =-a; a }",
            "{ let a = wrap(a); a }",
            "{ let (mut a, _) = f(a); a }",
            "{ if c { (a, b) = (wrap(a), b) } a }",
            "{ if c { return Ok(wrap(a)); } a }",
            "{ -a }",
            "{ b.a }",
        ] {
            assert!(!extends(block), "{block}");
        }
    }
}
