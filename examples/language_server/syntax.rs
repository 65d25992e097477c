//! A small language of functions, and the declarations that a text of it has.

use std::ops::Range;

/// A name that is defined, with those that are defined inside it.
pub struct Declaration<'text> {
    pub name: &'text str,
    pub name_span: Range<usize>,
    pub span: Range<usize>,
    pub is_function: bool,
    pub inner: Vec<Declaration<'text>>,
}

impl<'text> Declaration<'text> {
    fn variable(name: &'text str, name_span: Range<usize>, span: Range<usize>) -> Self {
        Declaration {
            name,
            name_span,
            span,
            is_function: false,
            inner: Vec::new(),
        }
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    pub mod lang {
        terminals {
            #[describe("a name")] #[regex(r"[a-zA-Z_]\w*")] name,
            #[describe("a number")] #[regex("[0-9]+")] #[value(u32)] number,
            #[describe("a string")] #[regex(r#""[^"\r\n]*""#)] string,
            #[trivia] #[regex(r"//[^\r\n]*")] comment,
        }
        precedence { left '+' '-'; left '*'; }

        #[value(Vec<Declaration<'text>>)]
        file:: statement* => { statement.into_iter().flatten().collect() }

        // A statement whose name is missing declares nothing, and costs no other statement.
        #[value(Option<Declaration<'text>>)] #[recover(None)] #[describe("a statement")]
        statement:: "let" (name, at)@name '=' expr ';' => { Some(Declaration::variable(name, at, span)) }
            | "fn" (name, at)@name '(' parameter ** ',' ')' '{' statement* '}' => {
                let inner = parameter.into_iter().chain(statement).flatten().collect();
                Some(Declaration { name, name_span: at, span, is_function: true, inner })
            }
            | ("print" | "return") expr ';' => { None }

        #[value(Option<Declaration<'text>>)] #[recover(None)]
        parameter:: name => { Some(Declaration::variable(name, span.clone(), span)) }

        #[describe("an expression")] #[allow(dropped_values)]
        expr:: expr ('+' | '-' | '*') expr | '(' expr ')' | reference ('(' expr ** ',' ')')? | number | string

        // Completion offers the names that are defined wherever this rule can begin.
        reference:: name
    }
}
