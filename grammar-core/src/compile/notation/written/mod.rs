//! The grammar as the user wrote it. Its depth is within the limit on nesting, so walks over an
//! item may recurse.

mod attributes;
mod words;

pub use self::attributes::Attributes;
pub(crate) use self::attributes::{LineRole, ModeChange, RegexAttribute, ValueType};
pub use self::words::{Mention, Word, WordId, Words};
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::IndexMap;
use crate::tables::layout::modes::LexerError;

/// The name of the mode of a plain `terminals` block.
pub(crate) const DEFAULT_MODE: &str = "default";

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Written {
    /// Its names and literals.
    pub words: Words,
    /// Its rules. A repeated head is a definition of its own.
    pub definitions: Vec<Definition>,
    /// The annotations that have not been merged into a definition. Once the grammar is read, they
    /// name no rule.
    pub(crate) annotations: Vec<Annotation>,
    /// The places of `#[preferred]` in included files.
    pub(super) included_preferences: Vec<Span>,
    /// Whether the macro's own tokens have an action or a `#[value]`.
    pub(crate) has_values: bool,
    /// The actions and the types of `#[value]` that were passed over, since they are in text.
    pub(crate) ignored_rust: Vec<Span>,
    /// The entries of its `terminals` blocks.
    pub declarations: Vec<Declaration>,
    /// The heads of those blocks that name modes, or that have `#[start]`.
    pub(crate) mode_blocks: Vec<ModeBlock>,
    /// The errors that the lexer can find by itself, each with the name of its terminal.
    pub(crate) lexer_errors: Vec<(LexerError, WordId)>,
    /// The levels of its `precedence` blocks, the loosest first.
    pub(crate) levels: Vec<Level>,
    /// For each of `levels`: where it came from.
    pub(crate) level_sources: Vec<SourceKind>,
    /// What a reader has found that does not keep the text from opening. It is reported when the
    /// grammar is compiled.
    pub(crate) warnings: Vec<Diagnostic>,
    /// The number of texts that have been read into it, besides the outermost.
    pub(super) texts: u32,
    /// The names of children, each once.
    pub child_names: Vec<WordId>,
    /// By the place of an item `(name, at)@x`: the names that it has.
    pub(crate) item_names: IndexMap<Span, ItemNames>,
    /// The Rust type after `terminals for`.
    pub token_type: Option<Span>,
    /// Whether a name must have a rule or a declaration. If not, any other name is a terminal.
    pub(crate) declares_terminals: bool,
    pub(crate) directives: BisonDirectives,
    /// The rule that `set_start` chose.
    pub(crate) chosen_start: Option<WordId>,
}

impl Written {
    /// Whether it has an action or a `#[value]`, even if that was passed over.
    pub(crate) fn has_actions(&self) -> bool {
        self.has_values || !self.ignored_rust.is_empty()
    }

    /// Whether an attribute at `span` stands in an included file.
    pub(crate) fn is_included(&self, span: Span) -> bool {
        self.included_preferences.contains(&span)
    }
}

/// What stands before an `@`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemNames {
    /// The place of the name.
    pub(crate) name: Span,
    /// The variable for the span.
    pub(crate) at: Option<Mention>,
}

/// `#[attributes] name;`, which adds attributes to a rule that is defined elsewhere.
#[derive(Clone, Debug)]
pub(crate) struct Annotation {
    pub(crate) rule: Mention,
    pub(crate) attributes: Attributes,
}

/// What a Bison file asks of its table.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BisonDirectives {
    /// `%glr-parser`.
    pub(crate) glr_parser: Option<Span>,
    /// `%expect 0`.
    pub(crate) no_conflicts: Option<Span>,
    /// `%define lr.type ielr`: a precedence level must not decide where the two actions meet only
    /// in LALR(1).
    pub(crate) exact_lookaheads: bool,
}

/// An entry of `terminals { … }`: a name, a literal, or a name for a literal.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The name.
    pub name: Option<Mention>,
    /// The literal.
    pub literal: Option<Mention>,
    /// The Rust pattern after `=>`.
    pub pattern: Option<Span>,
    /// The modes of its block. There are none if that is only `default`.
    pub(crate) modes: Vec<Mention>,
    /// Its attributes, with the `allow`s of its block.
    pub attributes: Attributes,
    /// Whether an error has been reported for it.
    pub(crate) is_broken: bool,
    /// Its literal is only an alias of Bison's with a letter in it, which may describe the token,
    /// as `"number"` does, or may be its text.
    pub(crate) has_wordy_alias: bool,
    /// The last text that declared it, as `GrammarBuilder` numbers them.
    pub(super) text: u32,
    pub(crate) source_kind: SourceKind,
}

/// `terminals in a, b`.
#[derive(Clone, Debug)]
pub(crate) struct ModeBlock {
    /// There are none if it names only `default`.
    pub(crate) modes: Vec<Mention>,
    /// The place of `#[start]`.
    pub(crate) start: Option<Span>,
    pub(crate) allowed: Allowed,
    pub(crate) source_kind: SourceKind,
}

/// One line of `precedence { … }`.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub(crate) associativity: Associativity,
    pub(crate) members: Vec<Mention>,
    pub(crate) allowed: Allowed,
    pub(crate) span: Span,
}

/// How two operators of one precedence level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// They cannot follow one another without brackets.
    Nonassoc,
    /// The keyword `level`. Two operators of such a level stay in conflict.
    Unspecified,
}

impl Associativity {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Unspecified];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "level",
        }
    }

    pub(crate) fn named(keyword: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|known| known.keyword() == keyword)
    }
}

/// `name<parameters>:: alternatives`.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name.
    pub head: Mention,
    /// The parameters.
    pub parameters: Vec<Mention>,
    /// Its attributes.
    pub attributes: Attributes,
    /// The alternatives. There is at least one.
    pub alternatives: Vec<Alternative>,
    pub(crate) source_kind: SourceKind,
}

/// How a part of a grammar came to be in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SourceKind {
    /// It stands in the module, or in the text that was given.
    Written,
    /// It was passed to `add_prod`, which checks nothing.
    Added,
    /// It is in a file that the grammar includes.
    Included,
    /// It is in a file for another tool.
    Imported,
}

impl SourceKind {
    /// Whether a warning would be out of place. A shared file holds more than one grammar needs,
    /// and a file for another tool has no way to silence a warning.
    pub(crate) fn silences(self, kind: DiagnosticKind) -> bool {
        let is_about_use = matches!(
            kind,
            DiagnosticKind::Unreachable
                | DiagnosticKind::UnusedTerminal
                | DiagnosticKind::UnusedLevel
                | DiagnosticKind::UnusedMode
        );
        self == SourceKind::Imported
            && !matches!(
                kind,
                DiagnosticKind::DiffersFromYacc | DiagnosticKind::UnusedAlternative
            )
            || self == SourceKind::Included && is_about_use
    }
}

/// One alternative of a rule.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its items: none for ε.
    pub items: Vec<Item>,
    /// The name after `=>`.
    pub label: Option<Mention>,
    /// The block of its action. Only the macro's own tokens have any.
    pub action: Option<Span>,
    /// The word after `%prec`.
    pub(crate) prec: Option<Mention>,
    /// The inside of each `#[doc …]`.
    pub docs: Vec<Span>,
    /// The place of its items.
    pub span: Span,
}

/// One position of an alternative.
#[derive(Clone, Debug)]
pub struct Item {
    /// What it is.
    pub kind: ItemKind,
    /// Where it is.
    pub span: Span,
}

/// The sorts of item. `[x]` is read as `x?`, `{x}` as `x*`, and `(x)` as `x`.
#[derive(Clone, Debug)]
pub enum ItemKind {
    /// A name or a literal.
    Word(WordId),
    /// A parameter of the definition, by position.
    Parameter(usize),
    /// `rule<arguments>`.
    Call(WordId, Vec<Item>),
    /// `(a b | c)`.
    Group(Vec<Vec<Item>>),
    /// `x?`.
    Optional(Box<Item>),
    /// `x*`, `x+`, `x ** separator` or `x ++ separator`.
    List(Box<List>),
    /// `name@x`. The name changes nothing but what a node of the tree calls the children that `x`
    /// matches.
    Named(WordId, Box<Item>),
    /// What the parser reported and skipped. The checks take it for some terminal.
    Broken,
}

/// A repetition.
#[derive(Clone, Debug)]
pub struct List {
    /// What is repeated.
    pub body: Item,
    /// What stands between two of them.
    pub separator: Option<Item>,
    /// Whether zero of them will do.
    pub may_be_empty: bool,
}

impl Item {
    /// The item without its name, if it has one.
    #[inline]
    pub(crate) fn unnamed(&self) -> &Item {
        if let ItemKind::Named(_, inner) = &self.kind {
            inner
        } else {
            self
        }
    }

    /// Whether each child that the item matches is a whole symbol or element of it, so that one
    /// name suits them all.
    pub(crate) fn can_be_named(&self) -> bool {
        match &self.kind {
            ItemKind::Word(_) | ItemKind::Parameter(_) | ItemKind::Call(..) | ItemKind::Broken => {
                true
            }
            ItemKind::Group(choices) => choices
                .iter()
                .all(|choice| choice.len() <= 1 && choice.iter().all(Item::can_be_named)),
            ItemKind::Optional(body) => body.can_be_named(),
            ItemKind::List(list) => list.body.can_be_named(),
            ItemKind::Named(..) => false,
        }
    }

    /// Calls `visit` on the item and then on everything in it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Word(_) | ItemKind::Parameter(_) | ItemKind::Broken => {}
            ItemKind::Call(_, arguments) => {
                arguments.iter().for_each(|argument| argument.walk(visit))
            }
            ItemKind::Group(choices) => choices.iter().flatten().for_each(|item| item.walk(visit)),
            ItemKind::Optional(body) | ItemKind::Named(_, body) => body.walk(visit),
            ItemKind::List(list) => [&list.body]
                .into_iter()
                .chain(&list.separator)
                .for_each(|item| item.walk(visit)),
        }
    }
}

impl Definition {
    /// Calls `visit` on every item of every alternative, at any depth.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        for alternative in &self.alternatives {
            for item in &alternative.items {
                match item.kind {
                    ItemKind::Word(_) => visit(item),
                    _ => item.walk(visit),
                }
            }
        }
    }
}
