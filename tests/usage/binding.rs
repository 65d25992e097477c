use grammar_macro::grammar;

#[test]
fn a_token_type_inside_a_function() {
    #[allow(dead_code)]
    enum Token<'a, A, B> {
        Word(&'a str),
        Pair { left: A, right: B },
        Open,
        Other,
    }
    use Token::Open;
    grammar! {
        mod case {
            terminals for Token<'a, u8, (u8, u8)> {
                "if" => Token::Word("if"),
                of => Token::Word(word) if word.len() > 1,
                Pair = "::" => Token::Pair::<'_, u8, (u8, u8)> { left: 1 | 2, .. },
                '(' => Open,
            }
            s:: "if" of Pair '('
        }
    }
    use case::Terminal;
    let tokens = [
        Token::Word("if"),
        Token::Word("xy"),
        Token::Word("x"),
        Token::Pair {
            left: 2,
            right: (0, 0),
        },
        Open,
        Token::Other,
    ];
    let expected = [
        Some(Terminal::If),
        Some(Terminal::of_),
        None,
        Some(Terminal::Pair),
        Some(Terminal::LParen),
        None,
    ];
    assert_eq!(tokens.each_ref().map(Terminal::of), expected);
}

#[test]
fn characters_bind() {
    grammar! { mod case { terminals for char { digit => '0'..='9', '-' => '-' | '−', other => _ } s:: '-'? digit other } }
    let terminals: [Option<case::Terminal>; 3] = [
        case::Terminal::of(&'7'),
        case::Terminal::of(&'−'),
        case::Terminal::of(&'x'),
    ];
    assert_eq!(
        terminals,
        [
            case::Terminal::digit,
            case::Terminal::Minus,
            case::Terminal::other
        ]
        .map(Some)
    );
}

#[test]
fn strings_bind() {
    const STOP: &str = "stop";
    grammar! { mod case { terminals for &str { go => "go", stop => STOP } s:: go stop } }
    assert_eq!(
        ["go", "stop", "wait"].each_ref().map(case::Terminal::of),
        [Some(case::Terminal::go), Some(case::Terminal::stop), None]
    );
}

trait Holds<A, B> {
    const VALUE: u8;
}

impl Holds<u8, u16> for () {
    const VALUE: u8 = 1;
}

fn is_two<A, B>(_: Option<(A, B)>, token: &u8) -> bool {
    *token == 2
}

#[test]
fn a_comma_between_generic_arguments_ends_no_pattern() {
    grammar!(mod case {
        terminals for u8 {
            one => <() as Holds<u8, u16>>::VALUE,
            two => token if is_two::<fn() -> u8, u16>(None, token),
        }
        s:: one two
    });
    use case::Terminal;
    assert_eq!(
        [1, 2, 3].each_ref().map(Terminal::of),
        [Some(Terminal::one), Some(Terminal::two), None]
    );
}

#[test]
fn any_type_can_be_a_token_type() {
    use std::fmt::Debug;
    macro_rules! byte {
        () => {
            u8
        };
    }
    grammar!(mod object { terminals for dyn Debug + Send { any => _ } s:: any });
    grammar!(mod function { terminals for for<'a> fn(&'a str) { any => _ } s:: any });
    grammar!(mod called { terminals for byte! {} { zero => 0 } s:: zero });
    assert!(object::Terminal::of(&1).is_some());
    assert!(function::Terminal::of(&((|_| ()) as fn(&str))).is_some());
    assert!(called::Terminal::of(&0).is_some() && called::Terminal::of(&1).is_none());
}

#[test]
fn every_pattern_of_a_match_is_taken() {
    #[derive(PartialEq, Eq)]
    struct Kind(u8);
    impl Kind {
        const PLUS: Kind = Kind(1);
    }
    mod kw {
        pub const IF: u32 = 7;
    }
    #[derive(PartialEq, Eq)]
    enum Token<'a> {
        Word(&'a str),
        Other,
    }
    const IF: Token<'static> = Token::Word("if");
    grammar! { mod bytes { terminals for u8 { high => 128.., low => ..=9, } s:: high low } }
    grammar! { mod options { terminals for Option<u8> { none => None::<u8>, } s:: none } }
    grammar! { mod kinds { terminals for Kind { '+' => Kind::PLUS, } s:: '+' } }
    grammar! { mod chars { terminals for char { last => char::MAX, } s:: last } }
    grammar! { mod codes { terminals for u32 { "if" => kw::IF, } s:: "if" } }
    grammar! { mod words { terminals for Token<'a> { "if" => IF | Token::Other, } s:: "if" } }
    assert_eq!(
        [200, 9, 10].map(|byte| bytes::Terminal::of(&byte)),
        [
            Some(bytes::Terminal::high),
            Some(bytes::Terminal::low),
            None
        ]
    );
    assert_eq!(
        [None, Some(1)].map(|token| options::Terminal::of(&token).is_some()),
        [true, false]
    );
    assert_eq!(
        [Kind(1), Kind(2)].map(|token| kinds::Terminal::of(&token).is_some()),
        [true, false]
    );
    assert_eq!(
        [char::MAX, 'a'].map(|token| chars::Terminal::of(&token).is_some()),
        [true, false]
    );
    assert_eq!(
        [7, 8].map(|token| codes::Terminal::of(&token).is_some()),
        [true, false]
    );
    assert_eq!(
        [Token::Word("if"), Token::Other, Token::Word("x")]
            .map(|token| words::Terminal::of(&token).is_some()),
        [true, true, false]
    );
}

#[test]
#[deny(deprecated)]
fn a_deprecated_module_does_not_warn_about_itself() {
    grammar! { #[deprecated] #[grammar(shift_reduce)] mod old { terminals for u8 { a => 1, } s:: first@a } }
    #[expect(deprecated)]
    let terminal = old::Terminal::of(&1);
    assert!(terminal.is_some());
}

#[test]
fn a_constant_may_be_a_token_or_a_reference_to_one() {
    #[derive(PartialEq, Eq)]
    struct Kind(u8);
    const PLUS: Kind = Kind(1);
    const MINUS: &Kind = &Kind(2);
    const STAR: &Kind = &Kind(3);
    const PAIR: &[u8; 2] = b"ab";
    mod kw {
        #[allow(non_upper_case_globals)]
        pub const If: &u32 = &7;
    }
    grammar! {
        mod kinds {
            terminals for Kind { sign => PLUS | MINUS | Kind(9), '*' => all @ STAR if all.0 > 0, }
            s:: sign '*'
        }
    }
    grammar! { mod pairs { terminals for [u8; 2] { pair => PAIR, } s:: pair } }
    grammar! { mod codes { terminals for u32 { "if" => kw::If, } s:: "if" } }
    let [sign, star] = [kinds::Terminal::sign, kinds::Terminal::Star].map(Some);
    assert_eq!(
        [1, 2, 9, 3, 4].map(|code| kinds::Terminal::of(&Kind(code))),
        [sign, sign, sign, star, None]
    );
    assert_eq!(
        [b"ab", b"ba"].map(|token| pairs::Terminal::of(token).is_some()),
        [true, false]
    );
    assert_eq!(codes::Terminal::of(&7), Some(codes::Terminal::If));
}
