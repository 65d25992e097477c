//! The sorts of diagnostic, and the names that silence the warnings.

/// What sort of mistake a [`Diagnostic`](super::Diagnostic) reports.
///
/// *Needs the Cargo feature `std`.*
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// A token or a character that cannot stand where it does, or one that is missing.
    Syntax,
    /// A literal that is empty or malformed, or a number or byte string as a symbol.
    InvalidLiteral,
    /// An alternative with nothing in it.
    BlankAlternative,
    /// `eps` among other symbols.
    MisplacedEpsilon,
    /// A rule without `::` after its name.
    MissingDefinitionSign,
    /// An unknown, malformed or conflicting option or attribute.
    InvalidOption,
    /// A grammar without a rule.
    NoRules,
    /// A name with no rule and no declaration.
    UndefinedName,
    /// A terminal, label or parameter that is given twice, or a name that is both terminal and
    /// rule.
    DuplicateName,
    /// A name that the notation keeps for itself, or that is no identifier.
    InvalidName,
    /// A rule that is used with the wrong number of arguments.
    WrongArity,
    /// Parameters that grow without end.
    EndlessParameters,
    /// A terminal without a pattern, in a grammar that binds a token type.
    UnboundTerminal,
    /// A rule that derives no sentence.
    Unproductive,
    /// Left recursion in a predictive grammar.
    LeftRecursion,
    /// A choice that one token of lookahead cannot resolve.
    Conflict,
    /// A grammar that is past one of the limits.
    TooLarge,
    /// Warning: a rule that no start leads to.
    Unreachable,
    /// Warning: a declared terminal that no rule uses.
    UnusedTerminal,
    /// Warning: two equal alternatives.
    DuplicateAlternative,
    /// Warning: a rule that is continued after other rules.
    ScatteredRule,
    /// Warning: a rule that derives itself.
    Cycle,
    /// Warning: two derivations that ε-removal merges into one.
    Ambiguity,
    /// Warning: a repetition of something that can be empty.
    NullableRepetition,
    /// A whole grammar in the notation of another tool.
    ForeignNotation,
    /// Warning: an undeclared terminal, such as `epsilon` or `λ`, that was probably meant as the
    /// empty alternative.
    EpsilonLookalike,
    /// A rule as the member of a precedence level, or a `%prec` that names no precedence level.
    InvalidPrecedence,
    /// Warning: a precedence level, or a member of one, that no rule uses.
    UnusedLevel,
    /// A file that is missing, is a folder, includes itself, or is in an unknown encoding.
    UnreadableFile,
    /// A part of a Bison file that would change the language, and that these tables lack.
    Unsupported,
    /// Warning: a Bison file uses the end of input where more could follow.
    EndOfInput,
    /// A rule that uses a terminal with `#[trivia]`, `#[skip]` or `#[error]`.
    UsedTrivia,
    /// Warning: a conflict is resolved by the precedence of a terminal that is an operand there,
    /// and no operator.
    OperandLevel,
    /// Warning: the table may take other input than yacc's or Bison's, or give another tree.
    DiffersFromYacc,
    /// Warning: `#[preferred]` on a rule where it cannot change any parse.
    UnusedPreference,
    /// Warning: a `+`, a `*` or a pair of brackets that is notation, but was probably meant as
    /// terminals.
    UnquotedSign,
    /// A `#[regex]` that is malformed, uses what the lexer lacks, or matches no text.
    InvalidPattern,
    /// A named terminal without a `#[regex]`, in a grammar that has a lexer.
    MissingPattern,
    /// A grammar that needs a Cargo feature which is off.
    MissingFeature,
    /// Warning: a terminal or a pattern that always loses to another terminal in the lexer.
    ShadowedTerminal,
    /// Warning: an operator without precedence, in a grammar that has `descent` and no table.
    MissingPrecedence,
    /// Warning: a mode of the lexer that no token leads to.
    UnusedMode,
    /// Warning: a pattern or a literal that probably matches other text than was meant.
    MisleadingPattern,
    /// An alternative or an argument whose value is not known, in a rule with `#[value]`.
    MissingValue,
    /// Warning: a rule without `#[value]` drops the value of a child.
    DroppedValue,
}

/// The warnings, with their names in `allow(…)`.
pub(crate) const LINTS: [(&str, DiagnosticKind); 19] = [
    ("unreachable", DiagnosticKind::Unreachable),
    ("unused_terminals", DiagnosticKind::UnusedTerminal),
    (
        "duplicate_alternatives",
        DiagnosticKind::DuplicateAlternative,
    ),
    ("scattered_rules", DiagnosticKind::ScatteredRule),
    ("cycles", DiagnosticKind::Cycle),
    ("ambiguity", DiagnosticKind::Ambiguity),
    ("nullable_repetition", DiagnosticKind::NullableRepetition),
    ("epsilon_lookalikes", DiagnosticKind::EpsilonLookalike),
    ("unused_levels", DiagnosticKind::UnusedLevel),
    ("end_of_input", DiagnosticKind::EndOfInput),
    ("operand_levels", DiagnosticKind::OperandLevel),
    ("differs_from_yacc", DiagnosticKind::DiffersFromYacc),
    ("unused_preferences", DiagnosticKind::UnusedPreference),
    ("unquoted_signs", DiagnosticKind::UnquotedSign),
    ("shadowed_terminals", DiagnosticKind::ShadowedTerminal),
    ("missing_precedence", DiagnosticKind::MissingPrecedence),
    ("unused_modes", DiagnosticKind::UnusedMode),
    ("misleading_patterns", DiagnosticKind::MisleadingPattern),
    ("dropped_values", DiagnosticKind::DroppedValue),
];

impl DiagnosticKind {
    /// Whether the grammar still compiles with it.
    pub fn is_warning(self) -> bool {
        self.lint_name().is_some()
    }

    pub(crate) fn lint_name(self) -> Option<&'static str> {
        LINTS
            .iter()
            .find(|&&(_, kind)| kind == self)
            .map(|&(name, _)| name)
    }
}

/// The warnings that an `allow(…)` has silenced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Allowed(u64);

impl Allowed {
    pub(crate) fn with(self, kind: DiagnosticKind) -> Self {
        Allowed(self.0 | 1 << kind as u32)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Allowed(self.0 | other.0)
    }

    pub(crate) fn contains(self, kind: DiagnosticKind) -> bool {
        self.with(kind) == self
    }
}
