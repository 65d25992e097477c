//! Tables as a macro of another version would stamp them.

#[derive(Clone, Copy)]
pub enum Language {}

impl grammar_core::Vocabulary for Language {
    type Terminal = grammar_core::TerminalId;
    type NonTerminal = grammar_core::NonTerminalId;
    type Rule = grammar_core::RuleId;
    const IS_CONSTANT: bool = true;
    const VERSION: &'static str = "0.0.1";
}

pub const GRAMMAR: &grammar_core::Tables<Language> = &grammar_core::Tables::__constant();
