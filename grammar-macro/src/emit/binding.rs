//! `Terminal::of`. It goes beside the module, not in it, so that the user's paths resolve where the
//! macro is called.

use grammar_core::__private::Resolved;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::visit::{self, Visit};
use syn::{BoundLifetimes, GenericParam, Lifetime, Lit, Macro, Pat, Type};

use crate::header::{Module, TOO_DEEP};
use crate::names::{Names, ident};
use crate::report;
use crate::syntax::{self, Arm};
use crate::tokens::{RustTokens, is_sign};

/// What syn cannot read is passed on as it is, for the compiler to judge.
pub(super) fn of(
    module: &Module,
    conditions: &TokenStream,
    resolved: &Resolved<'_>,
    names: &Names,
    source: &RustTokens,
) -> Option<TokenStream> {
    let read = |span| match source.rust(span) {
        tokens if syntax::is_too_deep(&tokens) => {
            report::error(source.start(span), source.end(span), TOO_DEEP)
        }
        tokens => tokens,
    };
    let token_type = read(resolved.written.token_type?);
    let parsed: Option<Type> = syntax::parse(&token_type);
    let mut borrows = Borrows::default();
    parsed.iter().for_each(|parsed| borrows.visit_type(parsed));
    let lifetimes = borrows
        .free
        .iter()
        .filter(|name| !borrows.bound.contains(name));
    // A pattern such as `"while"` is a reference itself, and matches no reference to a reference.
    let is_reference = matches!(parsed, Some(Type::Reference(_)));
    let is_str = matches!(&parsed, Some(Type::Path(name)) if name.path.is_ident("str"));
    let is_slice = matches!(parsed, Some(Type::Slice(_)));
    let may_borrow = is_str || borrows.has_any;
    let token_type = match parsed {
        Some(Type::TraitObject(object)) if object.bounds.len() > 1 => quote!((#token_type)),
        Some(Type::ImplTrait(opaque)) if opaque.bounds.len() > 1 => quote!((#token_type)),
        _ => token_type,
    };

    let mut arms = TokenStream::new();
    let mut is_const = true;
    // The first pattern wins, and an included file may have given the terminals another order.
    let mut patterns: Vec<_> = resolved
        .terminals
        .iter()
        .zip(&names.terminals)
        .filter_map(|(terminal, name)| Some((terminal.declaration?.pattern?, name)))
        .collect();
    patterns.sort_unstable_by_key(|(pattern, _)| pattern.start);
    for (pattern, name) in patterns {
        let pattern = read(pattern);
        let variant = ident(name, Span::call_site());
        let arm: Option<Arm> = syntax::parse(&pattern);
        is_const &= arm
            .as_ref()
            .is_some_and(|arm| is_const_arm(arm, may_borrow));
        let pattern = match arm {
            Some(arm) if !is_reference && !is_str && !is_slice => for_reference(arm, pattern),
            _ => pattern,
        };
        arms.extend(quote!(#pattern => ::core::option::Option::Some(Self::#variant),));
    }
    let constness = is_const.then(|| quote!(const));
    let subject = if is_reference {
        quote!(*__token)
    } else {
        quote!(__token)
    };
    let name = &module.name;
    let lints = &module.attributes.lints;
    Some(quote! {
        #conditions
        #lints
        impl #name::Terminal {
            /// The terminal of the first pattern that matches the token.
            #[inline]
            pub #constness fn of<#(#lifetimes),*>(__token: &#token_type) -> ::core::option::Option<Self> {
                match #subject {
                    #arms
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}

/// The pattern in a form that matches a reference to the token. It also works if the token type is
/// an alias for `&str`, which the macro cannot see.
fn for_reference(mut arm: Arm, written: TokenStream) -> TokenStream {
    let mut inside = &arm.pattern;
    if let Pat::Ident(binding) = inside
        && let Some((_, bound)) = &binding.subpat
    {
        inside = bound;
    }
    if let Pat::Paren(parentheses) = inside {
        inside = &parentheses.pat;
    }
    let is_string = |case: &&Pat| matches!(case, Pat::Lit(case) if matches!(case.lit, Lit::Str(_)));
    if cases(inside).iter().any(is_string) {
        return quote!(_ if match ::core::convert::identity::<&str>(__token) { #written => true, _ => false });
    }
    if !refer_to_constants(&mut arm.pattern, arm.guard.is_some()) {
        return written;
    }
    let Arm { pattern, guard } = arm;
    let guard = guard.iter();
    quote!(#pattern #(if #guard)*)
}

/// Puts `&` before each part of `pattern` that stands for the whole token and may be a constant.
/// Unlike any other pattern, a constant does not match through a reference. Returns whether there
/// was one.
fn refer_to_constants(pattern: &mut Pat, has_guard: bool) -> bool {
    let may_be_constant = match pattern {
        Pat::Or(choice) => {
            let mut has_any = false;
            for case in &mut choice.cases {
                has_any |= refer_to_constants(case, has_guard);
            }
            return has_any;
        }
        Pat::Paren(parentheses) => return refer_to_constants(&mut parentheses.pat, has_guard),
        Pat::Ident(binding) => match &mut binding.subpat {
            Some((_, bound)) => return refer_to_constants(bound, has_guard),
            None => binding
                .ident
                .to_string()
                .trim_start_matches('_')
                .starts_with(char::is_uppercase),
        },
        // A guard may use what a macro binds, and expects references.
        Pat::Macro(_) => !has_guard,
        Pat::Path(_) => true,
        _ => false,
    };
    if may_be_constant {
        *pattern = Pat::Verbatim(quote!(&#pattern));
    }
    may_be_constant
}

fn cases(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Or(choice) => choice.cases.iter().collect(),
        only => vec![only],
    }
}

fn is_upper_case(name: &Ident) -> bool {
    !name.to_string().contains(char::is_lowercase)
}

/// Whether `pattern` is a path such as `kw::If`. What a module holds is more often a constant than
/// a variant.
fn is_module_constant(pattern: &Pat) -> bool {
    let Pat::Path(case) = pattern else {
        return false;
    };
    let holder = case.path.segments.iter().nth_back(1);
    holder.is_some_and(|holder| holder.ident.to_string().starts_with(char::is_lowercase))
}

/// The lifetimes and references of a type. `of` must declare the lifetimes that no `for<…>` binds.
#[derive(Default)]
struct Borrows {
    has_any: bool,
    free: Vec<Lifetime>,
    bound: Vec<Lifetime>,
}

impl Visit<'_> for Borrows {
    fn visit_type(&mut self, inner: &Type) {
        self.has_any |= matches!(inner, Type::Reference(_));
        visit::visit_type(self, inner);
    }

    fn visit_lifetime(&mut self, name: &Lifetime) {
        self.has_any = true;
        if name.ident != "_" && name.ident != "static" && !self.free.contains(name) {
            self.free.push(name.clone());
        }
    }

    fn visit_bound_lifetimes(&mut self, binder: &BoundLifetimes) {
        for parameter in &binder.lifetimes {
            if let GenericParam::Lifetime(parameter) = parameter {
                self.bound.push(parameter.lifetime.clone());
            }
        }
    }

    /// The input of a macro has no syntax that could be read.
    fn visit_macro(&mut self, call: &Macro) {
        let mut pending: Vec<TokenStream> = vec![call.tokens.clone()];
        while let Some(list) = pending.pop() {
            let trees: Vec<TokenTree> = list.into_iter().collect();
            for (at, tree) in trees.iter().enumerate() {
                self.has_any |= is_sign(tree, '&');
                if let TokenTree::Group(group) = tree {
                    pending.push(group.stream());
                } else if let Ok(name) = syn::parse2(trees[at..].iter().take(2).cloned().collect())
                {
                    self.visit_lifetime(&name);
                }
            }
        }
    }
}

/// A `const fn` can run neither a guard nor a comparison of strings, and a macro or a constant may
/// hide the latter.
fn is_const_arm(arm: &Arm, may_borrow: bool) -> bool {
    let mut check = ConstCheck {
        may_borrow,
        is_const: arm.guard.is_none(),
    };
    check.visit_pat(&arm.pattern);
    check.is_const
}

struct ConstCheck {
    may_borrow: bool,
    is_const: bool,
}

impl Visit<'_> for ConstCheck {
    fn visit_pat(&mut self, pattern: &Pat) {
        self.is_const &= !matches!(pattern, Pat::Macro(_));
        self.is_const &= !(self.may_borrow && is_module_constant(pattern));
        visit::visit_pat(self, pattern);
    }

    fn visit_ident(&mut self, name: &Ident) {
        self.is_const &= !is_upper_case(name);
    }

    fn visit_lit(&mut self, literal: &Lit) {
        self.is_const &= !matches!(literal, Lit::Str(_) | Lit::ByteStr(_) | Lit::CStr(_));
    }
}
