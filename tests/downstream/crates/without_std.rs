pub use grammar_core::Grammar;
