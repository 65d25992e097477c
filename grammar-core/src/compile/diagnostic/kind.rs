//! The sorts of diagnostic, and the names by which `allow` lifts some of them.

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
    /// Two equal alternatives. It is an error in a grammar with actions, and otherwise a warning.
    DuplicateAlternative,
    /// Warning: a rule that is continued after other rules.
    ScatteredRule,
    /// Warning: a rule that derives itself.
    Cycle,
    /// An input with two derivations. It is an error in a grammar with actions, and otherwise a
    /// warning.
    Ambiguity,
    /// Warning: a repetition of something that can be empty.
    NullableRepetition,
    /// A whole grammar in the notation of another tool.
    ForeignNotation,
    /// An undeclared terminal, such as `epsilon` or `λ`, that was probably meant as the empty
    /// alternative.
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
    /// The table may take other input than yacc's or Bison's, or give another tree.
    DiffersFromYacc,
    /// Warning: `#[preferred]` on a rule where it cannot change any parse.
    UnusedPreference,
    /// A `+`, a `*` or a pair of brackets that is notation, but was probably meant as terminals.
    UnquotedSign,
    /// A `#[regex]` that is malformed, uses what the lexer lacks, or matches no text.
    InvalidPattern,
    /// A named terminal without a `#[regex]`, in a grammar that has a lexer.
    MissingPattern,
    /// A grammar that needs a Cargo feature which is off.
    MissingFeature,
    /// A terminal or a pattern that loses to another terminal in the lexer. It is only a warning if
    /// no rule uses the terminal.
    ShadowedTerminal,
    /// Warning: an operator without precedence, in a grammar that has `descent` and no table.
    MissingPrecedence,
    /// A mode of the lexer that no token leads to.
    UnusedMode,
    /// A pattern or a literal that probably matches other text than was meant. It is only a warning
    /// that every space is an error.
    MisleadingPattern,
    /// An alternative or an argument whose value is not known, in a rule with `#[value]`.
    MissingValue,
    /// A rule without `#[value]` drops the value of a child.
    DroppedValue,
    /// An alternative that can never be parsed, because of a resolved conflict, the lexer's modes
    /// or the brackets of `#[newline]`. In an included file it is only a warning.
    UnusedAlternative,
}

/// The kinds that `allow(…)` lifts, with their names there.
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
    ("differs_from_yacc", DiagnosticKind::DiffersFromYacc),
    ("unused_preferences", DiagnosticKind::UnusedPreference),
    ("unquoted_signs", DiagnosticKind::UnquotedSign),
    ("shadowed_terminals", DiagnosticKind::ShadowedTerminal),
    ("missing_precedence", DiagnosticKind::MissingPrecedence),
    ("unused_modes", DiagnosticKind::UnusedMode),
    ("misleading_patterns", DiagnosticKind::MisleadingPattern),
    ("dropped_values", DiagnosticKind::DroppedValue),
    ("unused_alternatives", DiagnosticKind::UnusedAlternative),
];

impl DiagnosticKind {
    /// Whether a diagnostic of this kind can be a mere warning. For some kinds that depends on the
    /// grammar, so ask [`Diagnostic::is_warning`](super::Diagnostic::is_warning).
    pub fn is_warning(self) -> bool {
        let leaves_a_wrong_parser = matches!(
            self,
            Self::UnquotedSign
                | Self::EpsilonLookalike
                | Self::DroppedValue
                | Self::UnusedMode
                | Self::DiffersFromYacc
        );
        self.lint_name().is_some() && !leaves_a_wrong_parser
    }

    pub(crate) fn lint_name(self) -> Option<&'static str> {
        LINTS
            .iter()
            .find(|&&(_, kind)| kind == self)
            .map(|&(name, _)| name)
    }
}

/// The kinds that an `allow(…)` has lifted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Allowed(u64);

impl Allowed {
    pub(crate) fn with(self, kind: DiagnosticKind) -> Self {
        Allowed(self.0 | u64::from(kind.lint_name().is_some()) << kind as u32)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Allowed(self.0 | other.0)
    }

    pub(crate) fn contains(self, kind: DiagnosticKind) -> bool {
        self.0 >> kind as u32 & 1 == 1
    }
}
