//! Actions against a naive recursive evaluation, on the random grammars that `value_grammars.rs`
//! writes during the build.

use std::fmt::Write;

use grammar_core::{InputError, InputErrors, Node, Tables, Vocabulary};

/// The variables of an action, each with `'1'`, `'?'` or `'*'` for its count.
type Variables = &'static [(&'static str, char)];

/// The texts that the actions have given, in the order in which they ran.
type Log = Vec<String>;

/// Shows a variable, so that its type can be told from the text.
trait Show {
    fn show(&self) -> String;
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl Show for &str {
    fn show(&self) -> String {
        format!("<{self}>")
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        format!("?[{}]", self.iter().map(T::show).collect::<String>())
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        format!("*[{}]", self.iter().map(T::show).collect::<String>())
    }
}

/// The body of every action. About one in forty fails.
fn act(
    label: &str,
    span: std::ops::Range<usize>,
    shown: &[String],
    log: &mut Log,
) -> Result<String, String> {
    let value = format!("{label}@{span:?}({})", shown.join(" "));
    log.push(value.clone());
    if value.len() % 40 == 0 {
        Err(value)
    } else {
        Ok(value)
    }
}

struct Model<'a> {
    text: &'a str,
    /// The label and the variables of each alternative that has an action.
    actions: &'a [(&'a str, Variables)],
    log: Log,
    failures: Vec<(std::ops::Range<usize>, String)>,
    /// A failure costs only the nodes that use its value, and `r0` and `r1` have fallbacks.
    recovers: bool,
}

impl Model<'_> {
    /// What a variable shows for `node`, or `None` after a failure.
    fn evaluate<V: Vocabulary>(&mut self, node: Node<'_, V>) -> Option<String> {
        let mut leaves = node
            .bottom_up()
            .filter(|leaf| leaf.terminal().is_some())
            .peekable();
        let is_made_up = leaves.peek().is_some() && leaves.all(Node::is_missing);
        let has_fallback = self.recovers && ["r0", "r1"].contains(&node.name());
        let own = if is_made_up {
            None
        } else {
            self.own_value(node)
        };
        own.or_else(|| has_fallback.then(|| format!("lost@{:?}", node.span())))
    }

    fn own_value<V: Vocabulary>(&mut self, node: Node<'_, V>) -> Option<String> {
        let children: Vec<(Node<'_, V>, Option<String>)> = node
            .children()
            .map(|child| (child, self.evaluate(child)))
            .collect();
        if !self.recovers && children.iter().any(|(_, value)| value.is_none()) {
            return None;
        }
        let text: &str = node.text(self.text);
        let label: String = node
            .rule()
            .map(|rule| format!("{rule:?}"))
            .unwrap_or_default();
        let Some((_, variables)) = self.actions.iter().find(|(known, _)| *known == label) else {
            return match node.name() {
                "valued" => Some(text.to_owned()),
                "wrap" => children[1].1.clone(),
                _ => Some(text.show()),
            };
        };
        let mut shown: Vec<String> = Vec::new();
        for &(variable, count) in *variables {
            let is_named = |position: usize, child: Node<'_, V>| match (node.name(), variable) {
                ("pair", "a") => position == 0,
                ("pair", "b") => position == 2,
                _ => child.field_name().unwrap_or(child.name()) == variable,
            };
            let named = children
                .iter()
                .enumerate()
                .filter(|(position, (child, _))| is_named(*position, *child));
            let values: String = named
                .map(|(_, (_, value))| value.clone())
                .collect::<Option<String>>()?;
            shown.push(if count == '1' {
                values
            } else {
                format!("{count}[{values}]")
            });
        }
        let outcome = act(&label, node.span(), &shown, &mut self.log);
        if let Err(message) = &outcome
            && !node.has_error()
        {
            self.failures.push((node.span(), message.clone()));
        }
        outcome.ok()
    }
}

fn spelled<V: Vocabulary>(tables: &Tables<V>, sentence: Vec<V::Terminal>) -> String {
    let mut text = String::new();
    for terminal in sentence {
        let _ = match tables.spelling(terminal) {
            "valued" => write!(text, "{} ", text.len()),
            "plain" => write!(text, "P{} ", text.len()),
            literal => write!(text, "{} ", &literal[1..literal.len() - 1]),
        };
    }
    text
}

/// The value of a text, if it has one, and its errors.
type Recovered = (Option<String>, Vec<InputError>);

/// Compares the two on sentences that have lost and gained a token, and counts those whose value
/// has no fallback in it, and those whose value has one.
fn compare_damaged<V: Vocabulary>(
    tables: &Tables<V>,
    actions: &[(&str, Variables)],
    recover: fn(&str, &mut Log) -> Recovered,
    counts: &mut [usize; 2],
) {
    let sentences = tables.sentences();
    for seed in 0..60 {
        let mut sentence = sentences.random(tables.start(), seed as u64, 60).unwrap();
        let removed = sentence.remove(seed * 7 % sentence.len());
        sentence.splice(
            sentence.len() / 2..sentence.len() / 2,
            (seed % 2 == 0).then_some(removed),
        );
        let text = spelled(tables, sentence);
        let parse = tables.parser().unwrap().parse_text(tables.start(), &text);
        let mut model = Model {
            text: &text,
            actions,
            log: Log::new(),
            failures: Vec::new(),
            recovers: true,
        };
        let expected = model.evaluate(parse.tree().root());
        let mut spans = Vec::from_iter(parse.errors().iter().map(|error| error.span()));
        spans.extend(model.failures.into_iter().map(|(span, _)| span));
        spans.sort_by_key(|span| span.start);

        let mut log = Log::new();
        let (value, errors) = recover(&text, &mut log);
        let found = Vec::from_iter(errors.iter().map(InputError::span));
        assert_eq!(
            (&value, log, found),
            (&expected, model.log, spans),
            "{text}\n{}",
            parse.tree()
        );
        counts[usize::from(value.unwrap().contains("lost"))] +=
            usize::from(!parse.errors().is_empty());
    }
}

/// Compares the two on random sentences, and counts those that gave a value and an error.
fn compare<V: Vocabulary>(
    tables: &Tables<V>,
    actions: &[(&str, Variables)],
    parse: fn(&str, &mut Log) -> Result<String, InputErrors>,
    counts: &mut [usize; 2],
) {
    let sentences = tables.sentences();
    for seed in 0..100 {
        let text = spelled(tables, sentences.random(tables.start(), seed, 60).unwrap());
        let tree = tables
            .parser()
            .unwrap()
            .parse_text(tables.start(), &text)
            .into_tree(&text)
            .unwrap();
        let mut model = Model {
            text: &text,
            actions,
            log: Log::new(),
            failures: Vec::new(),
            recovers: false,
        };
        let expected = model.evaluate(tree.root()).ok_or(model.failures);

        let mut log = Log::new();
        let found = parse(&text, &mut log).map_err(|errors| {
            errors
                .iter()
                .map(|error| (error.span(), error.message().to_owned()))
                .collect::<Vec<_>>()
        });
        assert_eq!((&found, log), (&expected, model.log), "{text}\n{tree}");
        counts[usize::from(found.is_err())] += 1;
    }
}

#[test]
fn actions_give_what_a_recursive_evaluation_does() {
    let [mut counts, mut recovered]: [[usize; 2]; 2] = [[0; 2]; 2];
    include!(concat!(env!("OUT_DIR"), "/value_grammars.rs"));
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
    assert!(recovered.iter().all(|&count| count > 100), "{recovered:?}");
}
