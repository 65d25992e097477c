grammar_macro::grammar! {
    #[grammar(predictive)]
    mod g {
        terminals for char { digit => '0'..='9', '+' => '+' }
        sum:: atom '+' 1 => Add | atom => Atom
        atom:: digt | digit spin
        spin:: spin
    }
}

use g::{GRAMMAR, NonTerminal, Rule, Terminal, TerminalSet};

const RECOVER: TerminalSet = NonTerminal::atom.first().union(NonTerminal::sum.follow());
const DECISIONS: grammar_core::Decisions<'static, g::Language> = GRAMMAR.decisions().unwrap();

fn main() {
    let _ = (RECOVER.contains(Terminal::Plus), Terminal::of(&'1'), DECISIONS.start(GRAMMAR.start()));
    match GRAMMAR.rules()[0] {
        Rule::Add | Rule::Atom | Rule::atom_1 | Rule::atom_2 | Rule::spin_1 => {}
    }
}
