//! Reads rules. After a mistake it continues at the next alternative or rule, and keeps every name
//! that it understood.

use std::cell::OnceCell;
use std::ops::Range;

use super::attributes::RULE;
use super::builder::GrammarBuilder;
use super::cursor::TokenCursor;
use super::foreign;
use super::keywords::NamesInUse;
use super::mistakes::reserved_name;
use super::token::{RustReader, Token, is_reserved};
use super::written::{Alternative, Attributes, Item, ItemKind, Mention, WordId};
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Placer, Span};
use std::path::Path;

use crate::compile::maps::IndexMap;

/// The notation that tokens are in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Ours,
    /// A name may stand on a sequence, and there is no `include`.
    Ungrammar,
}

/// Opens the files that `include` names.
pub(crate) trait Includer {
    /// Adds the grammar at `path` to `builder`, unless it has been added before. `site` is the
    /// `include` that names it.
    fn include(
        &mut self,
        path: &Path,
        site: Span,
        builder: GrammarBuilder<'_>,
        errors: &mut Vec<Diagnostic>,
    );
}

/// What the parser needs to know of where its tokens came from.
pub(crate) struct Surroundings<'a, 'f> {
    pub(crate) place: Placer<'a>,
    pub(crate) is_rust: Option<RustReader<'a>>,
    /// It is `None` for a string, which opens no file.
    pub(crate) files: Option<&'a mut (dyn Includer + 'f)>,
    pub(crate) dialect: Dialect,
}

pub(super) struct RuleParser<'a, 'f> {
    pub(super) files: Option<&'a mut (dyn Includer + 'f)>,
    pub(super) dialect: Dialect,
    /// The definitions that came from included files, and the errors in those files.
    pub(super) included: Vec<Range<usize>>,
    pub(super) included_errors: Vec<Diagnostic>,
    pub(super) cursor: TokenCursor<'a>,
    pub(super) builder: GrammarBuilder<'a>,
    pub(super) place: Placer<'a>,
    pub(super) names: OnceCell<NamesInUse<'a>>,
    /// The position of the definition sign of the rule that is being read.
    pub(super) sign: Option<usize>,
    /// The name and the parameters of the rule that is being read.
    pub(super) rule_name: String,
    /// The warnings that its attributes silence.
    pub(super) allowed: Allowed,
    pub(super) parameters: IndexMap<WordId, usize>,
    /// The grammar writes `<name>`. That is reported once, and from then on `<` begins no
    /// arguments.
    pub(super) uses_bracketed_names: bool,
    /// The reserved names whose misuse has been reported.
    pub(super) reported_names: Vec<&'a str>,
}

/// Adds the grammar in `tokens` to `builder`, as far as it can be read.
pub(crate) fn parse<'a>(
    tokens: &'a [Token],
    builder: GrammarBuilder<'a>,
    surroundings: Surroundings<'a, '_>,
    errors: &mut Vec<Diagnostic>,
) {
    let dialect = surroundings.dialect;
    let first = builder.written().definitions.len();
    let mut parser = RuleParser {
        cursor: TokenCursor::new(tokens),
        builder,
        place: surroundings.place,
        sign: None,
        files: surroundings.files,
        dialect,
        included: Vec::new(),
        included_errors: Vec::new(),
        names: OnceCell::new(),
        rule_name: String::new(),
        allowed: Allowed::default(),
        parameters: IndexMap::default(),
        uses_bracketed_names: false,
        reported_names: Vec::new(),
    };
    parser.cursor.is_rust = surroundings.is_rust;
    while parser.cursor.kind().is_some() {
        if parser.cursor.eat(";") {
            continue;
        }
        let keyword = parser.cursor.after_attributes(parser.cursor.position());
        let outcome = if parser.cursor.has_terminals_at(keyword) {
            parser.cursor.terminals(&mut parser.builder)
        } else if parser.has_precedence_at(keyword) {
            parser.precedence()
        } else if let Some(path) = parser.include_at(keyword) {
            parser.include(path)
        } else if parser.has_annotation_at(parser.cursor.position()) {
            parser.annotation();
            Ok(())
        } else {
            parser.definition()
        };
        if let Err(error) = outcome {
            parser.cursor.errors.push(error);
            while parser.cursor.kind().is_some() && !parser.begins_rule(parser.cursor.position()) {
                parser.skip();
            }
        }
    }
    if !parser.included.is_empty() {
        parser.builder.start_around(first, &parser.included);
    }
    parser.builder.end_text();
    errors.append(&mut parser.included_errors);
    if dialect == Dialect::Ours {
        errors.extend(foreign::recognise(
            &parser.cursor,
            parser.cursor.errors.len(),
        ));
    }
    errors.append(&mut parser.cursor.errors);
}

pub(crate) fn missing_sign(name: &str, span: Span) -> Diagnostic {
    let message = format!("the rule `{name}` has no definition sign");
    DiagnosticKind::MissingDefinitionSign.at(
        span,
        message,
        format!("write `{name}::` and then its alternatives"),
    )
}

impl RuleParser<'_, '_> {
    /// Takes a `<name>` for the name that it should have been.
    pub(super) fn bracketed_name(&mut self) -> Option<WordId> {
        let start = self.cursor.position();
        self.cursor.seek(self.cursor.bracketed_name_at(start)?);
        let name = (start..self.cursor.position())
            .filter_map(|at| self.cursor.name_at(at))
            .collect::<Vec<_>>()
            .join("_");
        if !std::mem::replace(&mut self.uses_bracketed_names, true) {
            let message = "names take no `<…>` brackets";
            let help = format!("write `{name}`, and likewise for every other name");
            self.cursor.errors.push(DiagnosticKind::Syntax.at(
                self.cursor.span_from(start),
                message,
                help,
            ));
        }
        Some(self.builder.name(&name, self.cursor.span_from(start)).word)
    }

    /// Reads `#[attributes] name;`.
    fn annotation(&mut self) {
        let attributes = self.cursor.attributes_of(&mut self.builder, RULE);
        let rule = self
            .builder
            .name(self.cursor.name().unwrap_or_default(), self.cursor.span());
        self.cursor.advance(2);
        self.builder.annotate(rule, attributes);
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        let attributes: Attributes = self.cursor.attributes_of(&mut self.builder, RULE);
        self.allowed = attributes.allowed;
        let start = self.cursor.position();
        let word = match self.cursor.name_at(start) {
            Some(name) => {
                self.cursor.advance(1);
                if is_reserved(name) && !self.reported_names.contains(&name) {
                    self.reported_names.push(name);
                    self.cursor
                        .errors
                        .push(reserved_name(name, self.cursor.span_at(start)));
                }
                self.builder.name(name, self.cursor.span_at(start)).word
            }
            None => {
                let help = "a rule is written `name:: a b | c`, and `;` ends it";
                self.bracketed_name()
                    .ok_or_else(|| self.cursor.unexpected("the name of a rule", help))?
            }
        };
        let head = Mention {
            word,
            span: self.cursor.span_from(start),
        };
        self.builder.text(word).clone_into(&mut self.rule_name);
        let parameters = self.parameter_list();
        let mut alternatives: Vec<Alternative> = Vec::new();
        self.sign = None;
        if let Some(length) = self.cursor.definition_sign_at(self.cursor.position()) {
            self.sign = Some(self.cursor.position());
            self.cursor.advance(length);
            alternatives.push(self.alternative(Vec::new()));
        } else {
            self.cursor
                .errors
                .push(missing_sign(&self.rule_name, head.span));
            // Whatever stands in for the sign is part of the same mistake.
            self.cursor.eat("=>");
            let reported = self.cursor.errors.len();
            alternatives.push(self.alternative(Vec::new()));
            self.cursor.errors.truncate(reported);
        }
        while self
            .cursor
            .has_sign_at(self.cursor.after_attributes(self.cursor.position()), "|")
        {
            let docs = self.alternative_docs();
            self.cursor.advance(1);
            alternatives.push(self.alternative(docs));
        }
        if !is_reserved(&self.rule_name) {
            self.builder
                .rule(head, parameters, attributes, alternatives);
        }
        Ok(())
    }

    fn parameter_list(&mut self) -> Vec<Mention> {
        self.parameters = IndexMap::default();
        let mut parameters: Vec<Mention> = Vec::new();
        let end = self
            .after_parameters(self.cursor.position())
            .unwrap_or(self.cursor.position());
        for at in self.cursor.position()..end {
            let Some(name) = self.cursor.name_at(at) else {
                continue;
            };
            let parameter = self.builder.name(name, self.cursor.span_at(at));
            if is_reserved(name) {
                self.cursor.errors.push(reserved_name(name, parameter.span));
            } else if let Some(first) = self.parameters.insert(parameter.word, parameters.len()) {
                let message = format!("the parameter `{name}` is given twice");
                let help = "rename one of them";
                let error = DiagnosticKind::DuplicateName.at(parameter.span, message, help);
                self.cursor.errors.push(error.with_related(
                    parameters[first].span,
                    format!("`{name}` is first given here"),
                ));
            }
            parameters.push(parameter);
        }
        self.cursor.seek(end);
        parameters
    }

    fn alternative_docs(&mut self) -> Vec<Span> {
        let start = self.cursor.span();
        let attributes = self
            .cursor
            .attributes_of(&mut self.builder, "an alternative");
        if attributes.allowed != Default::default() {
            let message = "`allow` does not apply to an alternative";
            self.cursor.errors.push(DiagnosticKind::InvalidOption.at(
                start,
                message,
                "move it before the rule",
            ));
        }
        attributes.docs
    }

    fn alternative(&mut self, mut docs: Vec<Span>) -> Alternative {
        if self.cursor.has_sign("#") && !self.ends_alternative() {
            docs.extend(self.alternative_docs());
        }
        let start = self.cursor.position();
        let mut items: Vec<Item> = Vec::new();
        if let Err(error) = self.alternative_items(&mut items) {
            // A mistake such as a missing `|` makes the items beside it meaningless, so only their
            // names are checked.
            let span = error.__span();
            let read = Item {
                kind: ItemKind::Group(vec![items, Vec::new()]),
                span,
            };
            items = vec![
                read,
                Item {
                    kind: ItemKind::Broken,
                    span,
                },
            ];
            self.recover(error);
        }
        let span = self.cursor.span_from(start);
        let prec = self.prec();
        let (label, action) = match self.cursor.eat("=>") {
            true => self.label_and_action(),
            false => (None, None),
        };
        let prec = prec.or_else(|| self.prec());
        Alternative {
            items,
            label,
            action,
            prec,
            docs,
            span,
        }
    }

    /// Reports `error`, and skips the rest of the alternative.
    pub(super) fn recover(&mut self, error: Diagnostic) {
        self.cursor.errors.push(error);
        while !self.ends_alternative() || self.cursor.has_prec() {
            self.skip();
        }
    }
}
