//! Literals that would be markup, links or doc tests if they did not stay text.

grammar_macro::grammar! {
    /// A language of hostile literals.
    pub mod hostile {
        terminals { Fence = "```" }

        /// A page.
        page:: "<script>alert(1)</script>" item ** ("[x]" "then") | "\n```\npanic!()\n```\n" | "</svg></div><b>" '`' "&amp;"
        item:: Fence | "http://example.com" ("*a*" | "[y](z)")? | '\u{202e}'
    }
}

grammar_macro::grammar! {
    pub mod prose {
        //! See [`NonTerminal`].
        //!
        //!    Three spaces in, on the module.
        terminals {
            /**
             * A terminal.
             *
             * Stars down the side.
             */
            name,
        }

        /**
            A rule.

            Indented, with no stars.
        */
        s:: name
            /// An alternative.
            ///
            ///    Three spaces in.
            | 'x'
    }
}

grammar_macro::grammar! {
    /// A grammar with a pattern.
    pub mod lexing {
        terminals { #[regex("[0-9]+")] number }
        list:: number*
    }
}
