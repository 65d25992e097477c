//! The grammar of Script: Lox, the language of *Crafting Interpreters*, with arrow functions and
//! `for … of` in place of classes.

grammar_macro::grammar! {
    /// The hand-written parser needs only `descent`. The tests compare it with the ready parser.
    #[grammar(descent, views, generalized, greedy)]
    pub mod script {
        terminals {
            #[describe("a name")]
            #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
            name,
            #[describe("a number")]
            #[regex(r"[0-9]+(\.[0-9]+)?")]
            number,
            #[describe("a string")]
            #[regex(r#""[^"]*""#)]
            string,
            #[trivia]
            #[regex(r"//[^\n]*")]
            comment,
            /// A soft keyword. The lexer gives a `name`, and the parser decides.
            #[external]
            "of",
        }
        precedence {
            right '=' "=>";
            left "or";
            left "and";
            left "==" "!=";
            nonassoc '<' '>' "<=" ">=";
            left '+' '-';
            left '*' '/';
            level unary;
            left '(' '.';
        }

        program:: statements@statement*

        #[describe("a statement")]
        statement:: "var" name ('=' expr)? ';'                => Var
            | "fun" name parameters block                     => Fun
            | "if" '(' expr ')' statement ("else" statement)? => If
            | "while" '(' expr ')' statement                  => While
            | "for" '(' name "of" expr ')' statement          => For
            | "return" expr? ';'                              => Return
            | "print" expr ';'                                => Print
            | block                                           => Block
            | expr ';'                                        => Evaluate

        block::      '{' statement* '}'
        parameters:: '(' name ** ',' ')'

        #[describe("an expression")]
        expr:: parameters "=>" expr                           => Arrow
            | target@expr '=' expr                            => Assign
            | expr ("or" | "and" | "==" | "!=" | '<' | '>' | "<=" | ">=" | '+' | '-' | '*' | '/') expr
                                                              => Binary
            | ('!' | '-') expr %prec unary                    => Unary
            | expr '(' expr ** ',' ')'                        => Call
            | expr '.' name                                   => Field
            | '(' expr ')'                                    => Brackets
            | name                                            => Variable
            | (number | string | "true" | "false" | "nil")    => Literal
    }
}
