//! Reads `include "path";`.

use std::path::Path;

use super::rules::{Dialect, RuleParser};
use super::token::TokenKind;
use super::written::SourceKind;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};

impl<'a> RuleParser<'a, '_> {
    /// The path of the `include "path"` at `position`. Between two rules, that is always an
    /// `include`.
    pub(super) fn include_at(&self, position: usize) -> Option<&'a str> {
        match (
            self.cursor.name_at(position),
            self.cursor.kind_at(position + 1),
        ) {
            (Some("include"), Some(TokenKind::Literal(path))) => Some(path),
            _ => None,
        }
    }

    /// Whether an `include` begins at `position`, where a rule could also continue with a symbol
    /// `include` and a literal. Where undeclared names are terminals, only a file has one there,
    /// and only if the literal looks like a path.
    pub(super) fn include_interrupts_at(&self, position: usize) -> bool {
        let is_likely = |path: &str| {
            self.builder.written().declares_terminals
                || self.files.is_some() && path.len() > 2 && path.contains(['.', '/'])
        };
        self.dialect == Dialect::Ours
            && self.include_at(position).is_some_and(is_likely)
            && !self.may_define("include")
    }

    pub(super) fn include(&mut self, path: &str) -> Result<(), Diagnostic> {
        let start = self.cursor.position();
        self.cursor.attributes_of(&mut self.builder, "`include`");
        self.cursor.advance(2);
        let site = self.cursor.span_from(start);
        let Some(files) = &mut self.files else {
            let help =
                "read the grammar with `Grammar::from_file`, or put the rules of the file here";
            return Err(DiagnosticKind::UnreadableFile.at(
                site,
                "a grammar that is parsed from a string opens no file",
                help,
            ));
        };
        let first = self.builder.written().definitions.len();
        files.include(
            Path::new(path),
            site,
            self.builder.nested(SourceKind::Included),
            &mut self.included_errors,
        );
        self.included
            .push(first..self.builder.written().definitions.len());
        if self.cursor.eat(";") {
            Ok(())
        } else if self.cursor.name() == Some("as") {
            Err(DiagnosticKind::Syntax.at(
                self.cursor.span(),
                "namespaces are not supported: an included rule keeps its name",
                "write `include \"path\";`, and rename the rules that clash in one of the files",
            ))
        } else {
            Err(DiagnosticKind::Syntax.at(
                site,
                "this `include` has no `;`",
                "write `include \"path\";`",
            ))
        }
    }
}
