//! Parses with a hand-written loop on whichever table there is, and holds the ready parser to the
//! same result.

use grammar_core::{Action, Production, Step, Tables, Tree, Vocabulary};

/// The position of the first token that cannot come, and the terminals that could have.
pub type Rejection<V> = (usize, Vec<<V as Vocabulary>::Terminal>);

/// The restored tree of `sentence`, or `None` if the table rejects it.
pub fn tree<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    sentence: &[V::Terminal],
) -> Option<Tree<'a, V>> {
    outcome(tables, sentence).ok()
}

pub fn outcome<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    sentence: &[V::Terminal],
) -> Result<Tree<'a, V>, Rejection<V>> {
    let input = sentence.iter().copied().chain([tables.end_of_input()]);
    let parse = if tables.actions().is_some() {
        bottom_up(tables, input)
    } else {
        top_down(tables, input)
    };
    let parser = tables.parser().unwrap();
    let checked = parser.check(tables.start(), sentence.iter().copied());
    assert_eq!(
        checked
            .err()
            .map(|error| (error.position(), error.expected().iter().collect())),
        parse.clone().err()
    );

    let tree = tables.restore_bottom_up(tables.start(), parse?).unwrap();
    assert_eq!(tree.root().tokens(), 0..sentence.len());
    let ready = parser
        .parse(tables.start(), sentence.iter().copied())
        .into_result()
        .unwrap();
    // A tree of empty nodes can be exponentially large.
    let nodes = |tree: &Tree<'a, V>| {
        tree.bottom_up()
            .take(10_000)
            .map(|node| (node.rule(), node.tokens(), node.children().len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(nodes(&ready), nodes(&tree));
    Ok(tree)
}

fn top_down<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    input: impl Iterator<Item = V::Terminal>,
) -> Result<Vec<Production<'a, V>>, Rejection<V>> {
    let decisions = tables.decisions().unwrap();
    let (mut stack, mut parse) = (vec![decisions.start(tables.start())], Vec::new());
    for (position, terminal) in input.enumerate() {
        let (is_end, mut height) = (terminal == tables.end_of_input(), stack.len());
        loop {
            match height
                .checked_sub(1)
                .map(|top| decisions.step(stack[top], terminal))
            {
                Some(Step::Match(next)) => {
                    stack.splice(height - 1.., [next]);
                    break;
                }
                Some(Step::Enter { first, resume }) => {
                    stack.splice(height - 1.., [resume, first]);
                    height += 1;
                }
                Some(Step::Finish(production)) => {
                    parse.push(production);
                    height -= 1;
                }
                None if is_end => return Ok(parse),
                Some(Step::Accept) => return Ok(parse),
                _ => return Err((position, decisions.expected_on(&stack).collect())),
            }
        }
    }
    unreachable!("the end of input is never matched")
}

fn bottom_up<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    input: impl Iterator<Item = V::Terminal>,
) -> Result<Vec<Production<'a, V>>, Rejection<V>> {
    let actions = tables.actions().unwrap();
    let (mut stack, mut parse) = (vec![actions.start(tables.start())], Vec::new());
    for (position, terminal) in input.enumerate() {
        let (mut top, mut state) = (stack.len() - 1, stack[stack.len() - 1]);
        loop {
            match actions.action(state, terminal) {
                Action::Shift(next) => {
                    stack.splice(top.., [state, next]);
                    break;
                }
                Action::Reduce(reduction) => {
                    top -= reduction.production().rhs().len() - 1;
                    state = actions.goto(stack[top - 1], reduction);
                    parse.push(reduction.production());
                }
                Action::Accept => return Ok(parse),
                Action::Reject => return Err((position, actions.expected_on(&stack).collect())),
            }
        }
    }
    unreachable!("the end of input is never shifted")
}
