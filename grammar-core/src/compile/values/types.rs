//! Numbers the types in `#[value(…)]`. Types that are written alike get one number.

use crate::bnf::SymbolId;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Attributes, ValueType};
use crate::compile::resolve::resolved::{Resolved, WrittenNonTerminal};

/// An index into the types of a grammar.
pub type TypeId = usize;

/// Each parameter that a type mentions, with the type of its argument. That is `None` for an
/// argument without a value, which gives its text.
type Arguments = Vec<(String, Option<TypeId>)>;

/// One of the types of a grammar.
pub struct RustType {
    /// Where it is first written.
    pub span: Span,
    /// Where else it is written.
    pub repeats: Vec<Span>,
    /// What its parameters stand for.
    pub arguments: Arguments,
    /// Whether it is a primitive type or `String`, which cannot hold another value.
    pub is_flat: bool,
    pub(super) is_unit: bool,
}

#[derive(Default)]
pub(super) struct Types {
    pub(super) list: Vec<RustType>,
    known: IndexMap<(Vec<String>, Arguments), TypeId>,
    pub(super) of_terminals: Vec<Option<(TypeId, Span)>>,
    /// By nonterminal of the lowered grammar, as far as they have been added.
    of_nonterminals: Vec<Option<TypeId>>,
}

/// The first of the types in `attributes`, with an error for any other that differs.
fn only_type<'w>(
    attributes: impl Iterator<Item = &'w Attributes>,
    errors: &mut Vec<Diagnostic>,
) -> Option<&'w ValueType> {
    let mut written = attributes.flat_map(|attributes| &attributes.values);
    let first = written.next()?;
    if let Some(other) = written.find(|other| other.tokens != first.tokens) {
        let error = DiagnosticKind::InvalidOption.at(
            other.span,
            "this symbol already has another `#[value]`",
            "keep one of them",
        );
        errors.push(error.with_related(first.span, "the first type is given here"));
    }
    Some(first)
}

pub(super) fn attributes_of<'w>(
    rule: &WrittenNonTerminal<'w>,
) -> impl Iterator<Item = &'w Attributes> {
    rule.definitions().map(|definition| &definition.attributes)
}

/// Whether `name` stands alone in a type, and not as in `'name` or `module::name`.
fn mentions(written: &ValueType, name: &str) -> bool {
    let tokens = &written.tokens;
    (0..tokens.len())
        .any(|at| tokens[at] == name && (at == 0 || !matches!(tokens[at - 1].as_str(), "'" | ":")))
}

fn is_flat(tokens: &[String]) -> bool {
    const FLAT: &str =
        "bool char str String f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
    let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
    match tokens[..] {
        ["(", ")"] => true,
        [name] | ["&", "'", _, name] | ["std" | "alloc" | "core", .., ":", name] => {
            FLAT.split(' ').any(|flat| flat == name)
        }
        _ => false,
    }
}

impl Types {
    /// The types of the terminals, and of the rules without parameters.
    pub(super) fn of_written(resolved: &Resolved<'_>, errors: &mut Vec<Diagnostic>) -> Self {
        let mut types = Types::default();
        for terminal in &resolved.terminals {
            let written = only_type(terminal.attributes(), errors);
            let value = written.map(|written| (types.add(written, Vec::new()), written.span));
            types.of_terminals.push(value);
        }
        for rule in &resolved.nonterminals {
            let written = only_type(attributes_of(rule), errors).filter(|_| rule.arity == 0);
            let id = written.map(|written| types.add(written, Vec::new()));
            types.of_nonterminals.push(id);
        }
        types
    }

    /// Adds the type of each instance. An instance comes after those among its arguments.
    pub(super) fn add_instances(
        &mut self,
        resolved: &Resolved<'_>,
        lowered: &Plain,
    ) -> Result<(), Diagnostic> {
        self.of_nonterminals
            .resize(lowered.bnf.nonterminal_count(), None);
        for (instance, symbols) in lowered.instances.iter().zip(&lowered.arguments) {
            let rule = &resolved.nonterminals[instance.template.index()];
            let mut definitions = rule.definitions();
            let Some((definition, written)) = definitions
                .find_map(|definition| Some((definition, definition.attributes.values.first()?)))
            else {
                continue;
            };
            let mut arguments: Arguments = Vec::new();
            for (parameter, &symbol) in definition.parameters.iter().zip(symbols) {
                let name = &resolved.written.words[parameter.word].text;
                if !mentions(written, name) {
                    continue;
                }
                let is_compound = symbol
                    .nonterminal()
                    .is_some_and(|rule| !lowered.synthetics.has_node(rule));
                if is_compound || symbol.is_optional() {
                    let call = lowered.call_of(instance.synthetic.into());
                    return Err(compound_argument(name, call.unwrap_or(written.span)));
                }
                arguments.push((name.clone(), self.of(symbol)));
            }
            self.of_nonterminals[instance.synthetic.index()] = match arguments[..] {
                // The whole type is a parameter, as in `#[value(X)]`.
                [(_, Some(id))] if written.tokens.len() == 1 => Some(id),
                _ => Some(self.add(written, arguments)),
            };
        }
        Ok(())
    }

    fn add(&mut self, written: &ValueType, arguments: Arguments) -> TypeId {
        let key = (written.tokens.clone(), arguments.clone());
        let id = *self.known.get_or_insert_with(key, |_| {
            self.list.push(RustType {
                span: written.span,
                repeats: Vec::new(),
                arguments,
                is_flat: is_flat(&written.tokens),
                is_unit: written.tokens == ["(", ")"],
            });
            self.list.len() - 1
        });
        let known = &mut self.list[id];
        known
            .repeats
            .extend(Some(written.span).filter(|&span| span != known.span));
        id
    }

    /// The type of the value of `symbol`, if it has one.
    pub(super) fn of(&self, symbol: SymbolId) -> Option<TypeId> {
        match symbol.is_terminal() {
            // An item with a syntax error stands for a terminal that was never declared.
            true => self.of_terminals.get(symbol.index())?.map(|(id, _)| id),
            false => self.of_nonterminals[symbol.index()],
        }
    }
}

fn compound_argument(parameter: &str, call: Span) -> Diagnostic {
    let parameter = quoted(parameter);
    DiagnosticKind::MissingValue.at(
        call,
        format!(
            "the argument for {parameter} must be one symbol, since a `#[value]` uses its type"
        ),
        "move the argument into a rule of its own, with a `#[value]`",
    )
}
