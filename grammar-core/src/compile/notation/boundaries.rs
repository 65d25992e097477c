//! Finds where an alternative ends and where the next rule begins. A rule needs no `;`, so that
//! takes a look ahead.

use super::keywords::NamesInUse;
use super::rules::RuleParser;
use super::token::{TokenKind, is_epsilon};

impl RuleParser<'_, '_> {
    /// Whether the text may give `name` a meaning of its own.
    pub(super) fn may_define(&self, name: &str) -> bool {
        self.names
            .get_or_init(|| NamesInUse::find(&self.cursor))
            .defined
            .contains(name)
    }

    pub(super) fn is_used_as_symbol(&self, name: &str) -> bool {
        self.names
            .get_or_init(|| NamesInUse::find(&self.cursor))
            .symbols
            .contains(name)
    }

    /// Steps over a token, a bracket or a run of attributes.
    pub(super) fn skip(&mut self) {
        match self.cursor.after_attributes(self.cursor.position()) {
            after if after > self.cursor.position() => self.cursor.seek(after),
            _ => self.cursor.skip(),
        }
    }

    /// Whether a rule or a block, with any attributes, begins at `position`.
    pub(super) fn begins_rule(&self, position: usize) -> bool {
        let cursor = &self.cursor;
        let after_head = match cursor.kind_at(position) {
            Some(TokenKind::Name(_)) if cursor.has_terminals_at(position) => return true,
            Some(TokenKind::Name(name))
                if name == "precedence" && self.precedence_interrupts_at(position) =>
            {
                return true;
            }
            Some(TokenKind::Name(name))
                if name == "include" && self.include_interrupts_at(position) =>
            {
                return true;
            }
            Some(TokenKind::Name(_)) => self.after_parameters(position + 1),
            Some(TokenKind::Punct('<', _)) => cursor.bracketed_name_at(position),
            Some(TokenKind::Punct('#', _)) => {
                let after = cursor.after_attributes(position);
                return after > position
                    && (self.begins_rule(after) || self.has_annotation_at(position));
            }
            _ => None,
        };
        after_head.is_some_and(|end| cursor.definition_sign_at(end).is_some())
    }

    /// Whether attributes, a name and `;` are at `position`. Doc comments alone do not count, since
    /// they may also begin an alternative.
    pub(super) fn has_annotation_at(&self, position: usize) -> bool {
        let cursor = &self.cursor;
        let name = cursor.after_attributes(position);
        let is_real_attribute = |at: usize| {
            cursor.has_sign_at(at, "#") && cursor.name_at(at + 2).is_some_and(|word| word != "doc")
        };
        cursor.name_at(name).is_some()
            && cursor.has_sign_at(name + 1, ";")
            && (position..name).any(is_real_attribute)
    }

    /// The position after the `<A, B>` at `position`, or `position` itself if no `<` is there.
    pub(super) fn after_parameters(&self, mut position: usize) -> Option<usize> {
        if self.uses_bracketed_names || !self.cursor.has_sign_at(position, "<") {
            return Some(position);
        }
        position += 1;
        while self.cursor.name_at(position).is_some() {
            position += 1;
            if !self.cursor.has_sign_at(position, ",") {
                break;
            }
            position += 1;
        }
        self.cursor
            .has_sign_at(position, ">")
            .then_some(position + 1)
    }

    /// Whether the items of a top-level alternative end here.
    pub(super) fn ends_alternative(&self) -> bool {
        let cursor = &self.cursor;
        match cursor.kind() {
            None | Some(TokenKind::Punct('|' | ';', _)) => true,
            Some(TokenKind::Punct('=', _)) => cursor.has_sign("=>"),
            Some(TokenKind::Punct('%', _)) => cursor.has_prec(),
            Some(TokenKind::Punct('#', _))
                if cursor.has_sign_at(cursor.after_attributes(cursor.position()), "|") =>
            {
                true
            }
            _ => self.begins_rule(cursor.position()) && self.naming_sign().is_none(),
        }
    }

    /// The length of the sign in a `name=symbol`, `name:symbol` or `name+=symbol` at the cursor,
    /// which is how other tools name a child. In `call:: f=name`, the `f=` looks like the head of a
    /// new rule. It is taken for a name because it stands in the middle of a line, and the current
    /// rule is not defined with `=`.
    pub(super) fn naming_sign(&self) -> Option<usize> {
        let cursor = &self.cursor;
        let at = self.cursor.position();
        let own = self.sign?;
        cursor.name()?;
        if (cursor.has_sign_at(at + 1, "+") || cursor.has_sign_at(at + 1, "?"))
            && cursor.definition_sign_at(at + 2) == Some(1)
        {
            return Some(2);
        }
        let sign = [":", "="].into_iter().find(|sign| {
            cursor.has_sign_at(at + 1, sign) && cursor.definition_sign_at(at + 1) == Some(1)
        })?;
        if cursor.definition_sign_at(own) == Some(1) && cursor.has_sign_at(own, sign) {
            return None;
        }
        // Nothing can follow `eps`, a label or an action in its alternative, so a head there
        // interrupts nothing.
        let follows_epsilon =
            cursor.name_at(at - 1).is_some_and(is_epsilon) || cursor.has_sign_at(at - 2, "%");
        let follows_action = cursor.kind_at(at - 1) == Some(&TokenKind::Rust);
        if follows_epsilon || follows_action || at >= 3 && cursor.has_sign_at(at - 3, "=>") {
            return None;
        }
        let before = (self.place)(cursor.span_at(at - 1))?;
        let here = (self.place)(cursor.span())?;
        (before.line == here.line && before.column < here.column).then_some(1)
    }
}
