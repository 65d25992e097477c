//! The grammar of JSON, as RFC 8259 defines it.

grammar_macro::grammar! {
    /// JSON.
    #[grammar(predictive, descent)]
    pub mod json {
        terminals {
            #[describe("a string")]
            #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
            string,
            #[describe("a number")]
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
            number,
            /// JSON allows only these four of Unicode's whitespace characters.
            #[skip]
            #[regex(r"[ \t\r\n]+")]
            space,
        }

        #[describe("a value")]
        value:: '{' (string ':' value) ** ',' '}' => Object
            | '[' value ** ',' ']'                => Array
            | string                              => String
            | number                              => Number
            | "true"                              => True
            | "false"                             => False
            | "null"                              => Null
    }
}
