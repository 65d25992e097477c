//! Actions against a naive recursive evaluation, on the random grammars that `value_grammars.rs`
//! writes during the build.

use std::fmt::Write;

use grammar_core::{InputErrors, Node, Tables, Vocabulary};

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
}

impl Model<'_> {
    /// What a variable shows for `node`, or `None` after a failure.
    fn evaluate<V: Vocabulary>(&mut self, node: Node<'_, V>) -> Option<String> {
        let children: Vec<(Node<'_, V>, Option<String>)> = node
            .children()
            .map(|child| (child, self.evaluate(child)))
            .collect();
        if children.iter().any(|(_, value)| value.is_none()) {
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
            let values: String = named.filter_map(|(_, (_, value))| value.clone()).collect();
            shown.push(if count == '1' {
                values
            } else {
                format!("{count}[{values}]")
            });
        }
        let outcome = act(&label, node.span(), &shown, &mut self.log);
        outcome
            .map_err(|message| self.failures.push((node.span(), message)))
            .ok()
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
        let mut text = String::new();
        for terminal in sentences.random(tables.start(), seed, 60).unwrap() {
            let _ = match tables.spelling(terminal) {
                "valued" => write!(text, "{} ", text.len()),
                "plain" => write!(text, "P{} ", text.len()),
                literal => write!(text, "{} ", &literal[1..literal.len() - 1]),
            };
        }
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
    let mut counts: [usize; 2] = [0; 2];
    include!(concat!(env!("OUT_DIR"), "/value_grammars.rs"));
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}
