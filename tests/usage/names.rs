use grammar_macro::grammar;

#[test]
fn keywords_are_names() {
    grammar! { mod case { type:: 'k' match | Self => crate | r#gen ; match:: 'm' ; Self:: '0' self ; self:: 's' _ ; _:: '_' ; gen:: "Self" } }
    use case::{GRAMMAR, NonTerminal, Rule, Terminal};
    assert_eq!(
        GRAMMAR.to_string(),
        "type:: 'k' match | Self | gen\nmatch:: 'm'\nSelf:: '0' self\nself:: 's' _\n_:: '_'\ngen:: \"Self\"\n"
    );
    let names = [
        NonTerminal::r#type,
        NonTerminal::Self_,
        NonTerminal::self_,
        NonTerminal::__,
    ]
    .map(|name| name.to_string());
    assert_eq!(names, ["type", "Self", "self", "_"]);
    assert_eq!(
        format!("{} {:?} {}", Rule::crate_, Rule::type_1, Terminal::Self_),
        "type:: Self type_1 \"Self\""
    );
}

#[test]
fn names_may_differ_by_case_or_be_any_unicode() {
    grammar! { mod case { größe:: opt_with OptWith 'e' 'E' 'λ' ; opt_with:: "begin" ; OptWith:: "BEGIN" } }
    use case::{NonTerminal, Terminal};
    assert_eq!(
        NonTerminal::ALL,
        [
            NonTerminal::größe,
            NonTerminal::opt_with,
            NonTerminal::OptWith
        ]
    );
    let spellings = [
        Terminal::E,
        Terminal::E_,
        Terminal::U03BB,
        Terminal::Begin,
        Terminal::BEGIN,
    ]
    .map(|terminal| terminal.to_string());
    assert_eq!(spellings, ["'e'", "'E'", "'λ'", "\"begin\"", "\"BEGIN\""]);
}

#[test]
fn names_may_clash_with_ours() {
    grammar! {
        mod case {
            terminals { EOI, LParen, index, from_literal, Option, Terminal, GRAMMAR }
            ALL:: EOI LParen '(' index from_literal Option Terminal GRAMMAR first+ ALL__1 => first_1
            first:: 'f'
            ALL__1:: 'h'
        }
    }
    use case::{GRAMMAR, NonTerminal, Rule, Terminal};
    assert_eq!(
        [
            Terminal::EOI,
            Terminal::EOI_,
            Terminal::LParen,
            Terminal::LParen_
        ]
        .map(|name| name.to_string()),
        ["$", "EOI", "LParen", "'('"]
    );
    assert_eq!(
        NonTerminal::ALL,
        [NonTerminal::ALL_, NonTerminal::first, NonTerminal::ALL__1]
    );
    assert_eq!(
        (
            NonTerminal::first.first().to_string().as_str(),
            Terminal::index.index()
        ),
        ("'f'", 2)
    );
    assert_eq!(
        (Rule::first_1.nonterminal(), Rule::first_1_.nonterminal()),
        (NonTerminal::ALL_, NonTerminal::first)
    );
    assert_eq!(GRAMMAR.nonterminals().next_back().unwrap().name(), "ALL__2");
}

#[test]
fn a_terminal_may_be_called_all() {
    grammar! { mod case { terminals { ALL } select:: ALL } }
    assert_eq!(case::Terminal::ALL.to_string(), "ALL");
}
