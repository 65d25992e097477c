//! Reads the modes of a `terminals` block, and the attributes for modes and lines.

use super::attributes::unknown;
use super::builder::GrammarBuilder;
use super::cursor::TokenCursor;
use super::token::TokenKind;
use super::written::{Attributes, DEFAULT_MODE, LineRole, Mention, ModeChange};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};

const BRACKETS_HELP: &str = "list each opening bracket and then its closing one, as in \
                             `#[newline(brackets('(', ')', '[', ']'))]`";

impl TokenCursor<'_> {
    /// The modes in the `in a, b` at the cursor, each once. There are none for `default` alone.
    pub(super) fn block_modes(&mut self, builder: &mut GrammarBuilder<'_>) -> Vec<Mention> {
        const HELP: &str = "name the modes, as in `terminals in string, template { … }`";
        self.advance(1);
        let mut modes: Vec<Mention> = Vec::new();
        while let Some(name) = self.name() {
            modes.push(builder.name(name, self.span()));
            self.advance(1);
            if !self.eat(",") && self.name().is_none_or(|next| next == "for") {
                break;
            }
        }
        if modes.is_empty() {
            self.errors
                .push(self.unexpected("the name of a mode", HELP));
        }
        modes.sort_by(|left, right| builder.text(left.word).cmp(builder.text(right.word)));
        modes.dedup_by_key(|mode| mode.word);
        if matches!(modes[..], [only] if builder.text(only.word) == DEFAULT_MODE) {
            modes.clear();
        }
        modes
    }

    /// Reads what follows `push`, `pop` or `switch`. That word is `keyword`, and stands at `span`.
    pub(super) fn mode_change(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        attributes: &mut Attributes,
        keyword: &str,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let change = match keyword {
            "pop" => ModeChange::Pop,
            "push" => ModeChange::Push(self.mode_argument(builder, keyword, span)?),
            _ => ModeChange::Switch(self.mode_argument(builder, keyword, span)?),
        };
        match attributes.mode_change.replace((change, span)) {
            None => Ok(()),
            Some(_) => Err(DiagnosticKind::InvalidOption.at(
                span,
                "a token can change the mode only once",
                "keep one of `push`, `pop` and `switch`; a `switch` is a `pop` and then a `push`",
            )),
        }
    }

    fn mode_argument(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        keyword: &str,
        span: Span,
    ) -> Result<Mention, Diagnostic> {
        let at = self.position();
        let (Some(name), true) = (self.name_at(at + 1), self.closer() == Some(at + 2)) else {
            return Err(DiagnosticKind::InvalidOption.at(
                span,
                format!("`{keyword}` takes the name of one mode"),
                format!("write `#[{keyword}(string)]` for the mode of `terminals in string`"),
            ));
        };
        self.advance(3);
        Ok(builder.name(name, self.span_at(at + 1)))
    }

    /// Reads what follows `newline`, `indent` or `dedent`. That word stands at `span`.
    pub(super) fn line_role(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        attributes: &mut Attributes,
        role: LineRole,
        span: Span,
    ) -> Result<(), Diagnostic> {
        if attributes.line_role.is_some() {
            return Err(DiagnosticKind::InvalidOption.at(
                span,
                "a terminal can have only one of `newline`, `indent` and `dedent`",
                "declare a terminal for each",
            ));
        }
        attributes.line_role = Some((role, span));
        if let (LineRole::Newline, Some(end)) = (role, self.closer()) {
            self.advance(1);
            self.entries(end, |cursor| cursor.brackets(builder, attributes));
            self.advance(1);
        }
        Ok(())
    }

    /// Reads `brackets(…)`.
    fn brackets(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        attributes: &mut Attributes,
    ) -> Result<(), Diagnostic> {
        match self.kind() {
            Some(TokenKind::Name(name)) if name == "brackets" => self.advance(1),
            Some(TokenKind::Name(name)) => {
                return Err(unknown("argument", name, self.span(), &["brackets"]));
            }
            _ => return Err(self.unexpected("`brackets`", BRACKETS_HELP)),
        }
        let end = self
            .closer()
            .ok_or_else(|| self.unexpected("`(`", BRACKETS_HELP))?;
        let reported = self.errors.len();
        let mut brackets = self.terminal_list(builder, end, BRACKETS_HELP);
        if brackets.len() % 2 == 1
            && let Some(last) = brackets.pop()
            && self.errors.len() == reported
        {
            let message = "this bracket has no closing one: `brackets` takes pairs";
            return Err(DiagnosticKind::InvalidOption.at(last.span, message, BRACKETS_HELP));
        }
        attributes.brackets.append(&mut brackets);
        Ok(())
    }
}
