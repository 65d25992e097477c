//! Reads the items of an alternative. This is the one recursive part of the parser, bounded by the
//! limit on nesting.

use super::actions::ChildName;
use super::cursor::closer_of;
use super::foreign_items::character_class;
use super::mistakes::{empty_literal, reserved_name};
use super::rules::{Dialect, RuleParser};
use super::token::{TokenKind, is_epsilon, is_reserved};
use super::written::{Item, ItemKind, List, WordId};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::limits;

/// What ends a sequence of items, besides `|`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Rule,
    Group,
    Argument,
}

/// Something that was read, and how many levels of nesting it holds.
struct Nested<T>(T, usize);

impl RuleParser<'_, '_> {
    /// Reads an alternative into `items`, which keeps what came before an error.
    pub(super) fn alternative_items(&mut self, items: &mut Vec<Item>) -> Result<(), Diagnostic> {
        self.sequence(Scope::Rule, 0, items).map(|_| ())
    }

    fn ends(&self, scope: Scope) -> bool {
        match self.cursor.kind() {
            None | Some(TokenKind::Punct('|', _)) => true,
            Some(TokenKind::Literal(_) | TokenKind::Open(_)) => false,
            Some(TokenKind::Close(_)) => scope != Scope::Rule,
            Some(TokenKind::Punct(',' | '>', _)) => scope == Scope::Argument,
            _ => scope != Scope::Group && self.ends_alternative(),
        }
    }

    /// Reads a sequence that is inside `depth` brackets, and gives the levels of nesting in it.
    fn sequence(
        &mut self,
        scope: Scope,
        depth: usize,
        items: &mut Vec<Item>,
    ) -> Result<usize, Diagnostic> {
        let start = self.cursor.position();
        let mut levels = 0;
        while !self.ends(scope) {
            let at = self.cursor.position();
            if self.eat_epsilon() {
                if at == start && self.ends(scope) {
                    return Ok(0);
                }
                let message = "`eps` must be a whole alternative";
                let help = "remove it, which changes nothing; or to allow the empty sentence too, put \
                     `|` between it and the other symbols";
                return Err(DiagnosticKind::MisplacedEpsilon.at(
                    self.cursor.span_from(at),
                    message,
                    help,
                ));
            }
            if scope == Scope::Rule && at > start {
                self.check_missing_semicolon();
            }
            let Nested(item, inside) = self.item(depth)?;
            levels = levels.max(inside);
            items.push(item);
        }
        if items.is_empty() {
            let at = if self.cursor.has_sign("|") {
                start
            } else {
                start - 1
            };
            let help = "write `eps` if it is meant to be empty, or remove the extra `|`";
            return Err(DiagnosticKind::BlankAlternative.at(
                self.cursor.span_at(at),
                "an alternative is blank",
                help,
            ));
        }
        Ok(levels)
    }

    fn eat_epsilon(&mut self) -> bool {
        let cursor = &mut self.cursor;
        let length = match cursor.kind() {
            Some(TokenKind::Name(name)) if is_epsilon(name) => 1,
            Some(TokenKind::Punct('%', _))
                if cursor.name_at(cursor.position() + 1) == Some("empty") =>
            {
                2
            }
            _ => 0,
        };
        cursor.advance(length);
        length > 0
    }

    fn check_nesting(&self, levels: usize, span: Span) -> Result<(), Diagnostic> {
        let advice = "move the inner part into a rule of its own";
        limits::NESTING
            .check(levels)
            .map_err(|exceeded| exceeded.blame(&format!("`{}`", self.rule_name), span, advice))
    }

    /// An atom with its operators. Each operator after the first is a level of nesting.
    fn item(&mut self, depth: usize) -> Result<Nested<Item>, Diagnostic> {
        let start = self.cursor.position();
        let Nested(mut item, mut levels) = self.atom(depth)?;
        let atom_end = self.cursor.position();
        while let Some(&TokenKind::Punct(operator @ ('?' | '*' | '+'), _)) = self.cursor.kind() {
            levels += usize::from(self.cursor.position() > atom_end);
            self.check_nesting(depth + levels, self.cursor.span())?;
            let mut separator: Option<Item> = None;
            if self.cursor.eat("**") || self.cursor.eat("++") {
                if self.ends(Scope::Argument) {
                    let message = "this list has no separator";
                    let help = format!("write one, as in `item {operator}{operator} ','`");
                    return Err(DiagnosticKind::Syntax.at(
                        self.cursor.span_from(self.cursor.position() - 2),
                        message,
                        help,
                    ));
                }
                let Nested(atom, inside) = self.atom(depth)?;
                separator = Some(atom);
                levels = levels.max(inside);
            } else {
                self.cursor.advance(1);
                if operator != '?' {
                    self.check_repetition_sign(operator);
                }
            }
            let kind = match operator {
                '?' => ItemKind::Optional(Box::new(item)),
                _ => ItemKind::List(Box::new(List {
                    body: item,
                    separator,
                    may_be_empty: operator == '*',
                })),
            };
            item = Item {
                kind,
                span: self.cursor.span_from(start),
            };
        }
        Ok(Nested(item, levels))
    }

    fn atom(&mut self, depth: usize) -> Result<Nested<Item>, Diagnostic> {
        if let (Some(name), Some(length)) = (self.cursor.name(), self.naming_sign()) {
            self.cursor
                .errors
                .push(self.cursor.named_with_sign(name, length));
            self.cursor.advance(1 + length);
        }
        let start = self.cursor.position();
        let Some(ChildName { name, pair }) = self.child_name()? else {
            return self.unnamed_atom(depth);
        };
        if self.ends(Scope::Argument) || self.cursor.has_sign_at(self.cursor.position() + 1, "@") {
            return Err(self.cursor.unexpected(
                "one symbol after `@`",
                &format!("write the symbol that it names, as in `{name}@expr`"),
            ));
        }
        let Nested(mut item, levels) = self.unnamed_atom(depth)?;
        if self.dialect == Dialect::Ungrammar && !item.can_be_named() {
            self.builder.name_parts(name, &mut item);
            return Ok(Nested(item, levels));
        }
        let span = self.cursor.span_from(start);
        if !item.can_be_named() {
            let message = format!(
                "`{name}` cannot name this group: groups as tuples are not supported, so a name is \
                 for one symbol, or for a choice of single symbols"
            );
            return Err(DiagnosticKind::Syntax.at(
                span,
                message,
                "name the symbols inside the group, or move the group into a rule of its own",
            ));
        }
        Ok(Nested(
            Item {
                kind: self.builder.named_with(name, pair, span, item),
                span,
            },
            levels,
        ))
    }

    fn unnamed_atom(&mut self, depth: usize) -> Result<Nested<Item>, Diagnostic> {
        let start = self.cursor.position();
        let Nested(kind, levels) = match self.cursor.kind() {
            Some(TokenKind::Literal(text)) if text.is_empty() => {
                return Err(empty_literal(self.cursor.span()));
            }
            Some(TokenKind::Literal(text)) => {
                self.cursor.advance(1);
                Nested(
                    ItemKind::Word(self.builder.literal(text, self.cursor.span_at(start)).word),
                    0,
                )
            }
            Some(TokenKind::Name(name)) if is_reserved(name) => {
                if self.reported_names.contains(&name.as_str()) {
                    self.cursor.advance(1);
                    Nested(ItemKind::Broken, 0)
                } else {
                    self.reported_names.push(name);
                    return Err(reserved_name(name, self.cursor.span()));
                }
            }
            Some(TokenKind::Name(name)) => {
                let word = self.builder.name(name, self.cursor.span()).word;
                self.cursor.advance(1);
                self.name(word, depth)?
            }
            Some(&TokenKind::Open(bracket)) => self.bracket(bracket, depth)?,
            _ => Nested(
                ItemKind::Word(self.bracketed_name().ok_or_else(|| self.cursor.stray())?),
                0,
            ),
        };
        Ok(Nested(
            Item {
                kind,
                span: self.cursor.span_from(start),
            },
            levels,
        ))
    }

    /// What follows a name: nothing, or its arguments.
    fn name(&mut self, word: WordId, depth: usize) -> Result<Nested<ItemKind>, Diagnostic> {
        let opener = self.cursor.span();
        let has_arguments = !self.uses_bracketed_names && self.cursor.eat("<");
        match self.parameters.get(&word) {
            Some(_) if has_arguments => {
                let message = format!(
                    "the parameter `{}` takes no arguments",
                    self.builder.text(word)
                );
                return Err(DiagnosticKind::WrongArity.at(
                    opener,
                    message,
                    "give them where the rule is used",
                ));
            }
            Some(&position) => return Ok(Nested(ItemKind::Parameter(position), 0)),
            None if !has_arguments => return Ok(Nested(ItemKind::Word(word), 0)),
            None => self.check_nesting(depth + 1, opener)?,
        }
        let mut arguments: Vec<Item> = Vec::new();
        let mut levels = 0;
        let unclosed = || {
            let help = "close the arguments with `>`, or to match the character, write `'<'`";
            DiagnosticKind::Syntax.at(
                opener,
                "this `<` is not followed by arguments and `>`",
                help,
            )
        };
        loop {
            if self.ends(Scope::Argument) {
                return Err(unclosed());
            }
            let start = self.cursor.position();
            let Nested(kind, inside) = self.choices(Scope::Argument, depth + 1)?;
            levels = levels.max(inside + 1);
            arguments.push(Item {
                kind,
                span: self.cursor.span_from(start),
            });
            let mut named: Option<Span> = None;
            arguments[arguments.len() - 1].walk(&mut |item| {
                named = named.or(matches!(item.kind, ItemKind::Named(..)).then_some(item.span))
            });
            if let Some(span) = named {
                let help = "put the name on the parameter in that rule, or on the whole call, as \
                            in `items@list<expr>`";
                return Err(DiagnosticKind::Syntax.at(
                    span,
                    "an argument cannot have a name, since it is a child of the rule that it is \
                     given to",
                    help,
                ));
            }
            let has_comma = self.cursor.eat(",");
            if self.cursor.eat(">") {
                return Ok(Nested(ItemKind::Call(word, arguments), levels));
            }
            if !has_comma {
                return Err(unclosed());
            }
        }
    }

    fn bracket(&mut self, bracket: char, depth: usize) -> Result<Nested<ItemKind>, Diagnostic> {
        let start = self.cursor.position();
        let opener = self.cursor.span();
        let Some(end) = self.cursor.closer() else {
            let help = format!(
                "add `{}`, or to match the character, write `'{bracket}'`",
                closer_of(bracket)
            );
            return Err(DiagnosticKind::Syntax.at(
                opener,
                format!("this `{bracket}` is never closed"),
                help,
            ));
        };
        if self.cursor.is_class_at(start) {
            return Err(character_class(opener.to(self.cursor.span_at(end))));
        }
        if bracket == '{'
            && let Some(error) = self.cursor.counted_repetition(end)
        {
            return Err(error);
        }
        self.check_nesting(depth + 1, opener)?;
        if end == start + 1 {
            let help = format!(
                "to match the brackets, write `'{bracket}' '{}'`; for nothing, write `eps`",
                closer_of(bracket)
            );
            return Err(DiagnosticKind::BlankAlternative.at(opener, "this group is blank", help));
        }
        self.cursor.advance(1);
        let outcome = self.choices(Scope::Group, depth + 1).and_then(|inside| {
            match self.cursor.position() == end {
                true => Ok(inside),
                false => Err(self.cursor.stray()),
            }
        });
        self.cursor.seek(end + 1);
        let Nested(kind, levels) = outcome?;
        if bracket == '(' {
            self.check_group(start);
        }
        let body = Item {
            kind,
            span: self.cursor.span_from(start),
        };
        let kind = match bracket {
            '(' => body.kind,
            '[' => ItemKind::Optional(Box::new(body)),
            _ => ItemKind::List(Box::new(List {
                body,
                separator: None,
                may_be_empty: true,
            })),
        };
        Ok(Nested(kind, levels + 1))
    }

    /// Reads sequences with `|` between them. If there is only one item in all, it is given back
    /// without a group.
    fn choices(&mut self, scope: Scope, depth: usize) -> Result<Nested<ItemKind>, Diagnostic> {
        let mut choices: Vec<Vec<Item>> = Vec::new();
        let mut levels = 0;
        while choices.is_empty() || self.cursor.eat("|") {
            let mut items: Vec<Item> = Vec::new();
            levels = levels.max(self.sequence(scope, depth, &mut items)?);
            choices.push(items);
        }
        let only = match choices.as_mut_slice() {
            [items] if items.len() == 1 => items.pop(),
            _ => None,
        };
        Ok(Nested(
            only.map_or(ItemKind::Group(choices), |item| item.kind),
            levels,
        ))
    }
}
