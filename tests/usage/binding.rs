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
fn characters_bind_in_const_context() {
    grammar! { mod case { terminals for char { digit => '0'..='9', '-' => '-' | '−', other => _ } s:: '-'? digit other } }
    const TERMINALS: [Option<case::Terminal>; 3] = [
        case::Terminal::of(&'7'),
        case::Terminal::of(&'−'),
        case::Terminal::of(&'x'),
    ];
    assert_eq!(
        TERMINALS,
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
