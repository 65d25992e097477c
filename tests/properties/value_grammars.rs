//! Writes seeded random grammars with actions, for `values.rs`. Actions are Rust, so `build.rs`
//! runs this.
//!
//! Each alternative and each choice begins with a keyword of its own. For a deterministic table
//! each item also ends in `;`, so there is no conflict.

use std::collections::BTreeMap;

const OPTIONS: [&str; 6] = [
    "shift_reduce",
    "predictive, remove_left_recursion",
    "generalized",
    "shift_reduce, epsilon = \"split\", lists = \"right\"",
    "generalized, descent",
    "generalized, epsilon = \"split\"",
];
const GRAMMARS: usize = 24;
const RULES: usize = 4;

const FIXED_RULES: &str = r#"
    terminals { #[regex("[0-9]+")] #[value(String)] valued, #[regex("P[0-9]+")] plain }
    #[value(String)] list<X>:: '[' items@X ** ',' ']' => List { act("List", span, &[items.show()], state)? }
    #[value(String)] pair<a, b>:: a ':' b ';' => Pair { act("Pair", span, &[a.show(), b.show()], state)? }
    #[value(X)] wrap<X>:: '(' X ')'
    #[value(String)] sum:: sum '+' valued => Sum { act("Sum", span, &[sum.show(), valued.show()], state)? }
        | "sum" => Zero { act("Zero", span, &[], state)? }
    textual:: '<' r1 '>' | "text"
"#;
const FIXED_ACTIONS: &str = r#"("List", &[("items", '*')]), ("Pair", &[("a", '1'), ("b", '1')]),
    ("Sum", &[("sum", '1'), ("valued", '1')]), ("Zero", &[]),"#;

/// By variable: the fewest and the most children that it can have. Two stands for any more.
type Counts = BTreeMap<String, (u32, u32)>;

struct Generator {
    state: u64,
    keywords: usize,
    /// What follows each item.
    terminator: &'static str,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn keyword(&mut self) -> String {
        self.keywords += 1;
        format!("\"k{}\"", self.keywords)
    }

    /// A symbol with a value that is never empty. Only the rules with odd numbers can be empty.
    fn argument(&mut self) -> String {
        ["valued", "r0", "r2", "wrap<r1>"][self.below(4)].to_owned()
    }

    fn symbol(&mut self) -> (String, Counts) {
        let symbol = match self.below(10) {
            0 => String::from(["plain", "textual"][self.below(2)]),
            1 => String::from("sum"),
            2 => format!(
                "list<{}>",
                ["plain".to_owned(), self.argument()][self.below(2)]
            ),
            3 => format!("pair<{}, {}>", self.argument(), self.argument()),
            4 | 5 => self.argument(),
            _ => format!("r{}", self.below(RULES)),
        };
        // The children under one name must have one type.
        let names = match symbol.as_str() {
            "plain" | "textual" => ["t", "u"],
            _ => ["x", "y"],
        };
        let (prefix, variable) = match names.get(self.below(4)) {
            Some(&name) => (format!("{name}@"), name),
            None => (String::new(), symbol.split('<').next().unwrap_or_default()),
        };
        (
            format!("{prefix}{symbol}"),
            Counts::from([(variable.to_owned(), (1, 1))]),
        )
    }

    /// A keyword, and then up to three items.
    fn sequence(&mut self, depth: usize) -> (String, Counts) {
        let mut text = self.keyword();
        let mut counts = Counts::new();
        for _ in 0..self.below(4) {
            let (item, inner) = self.item(depth);
            text += &format!(" {item} {}", self.terminator);
            for (variable, (fewest, most)) in inner {
                let sum = counts.entry(variable).or_default();
                *sum = (sum.0 + fewest, sum.1 + most);
            }
        }
        (text, counts)
    }

    fn item(&mut self, depth: usize) -> (String, Counts) {
        if depth == 0 || self.below(2) == 0 {
            return self.symbol();
        }
        let (body, mut counts) = self.sequence(depth - 1);
        let (text, fewest, most) = match self.below(5) {
            0 => (format!("({body})?"), 0, 1),
            1 => (format!("({body})*"), 0, 2),
            2 => (format!("({body}) ++ ','"), 1, 2),
            _ => {
                let (other, others) = self.sequence(depth - 1);
                for variable in others.keys() {
                    counts.entry(variable.clone()).or_default();
                }
                for (variable, (fewest, most)) in &mut counts {
                    let of_other = others.get(variable).copied().unwrap_or_default();
                    (*fewest, *most) = (of_other.0.min(*fewest), of_other.1.max(*most));
                }
                (format!("({body} | {other})"), 1, 1)
            }
        };
        counts
            .values_mut()
            .for_each(|count| *count = (count.0 * fewest, count.1 * most));
        (text, counts)
    }

    /// The rules, and the list of their actions for the model.
    fn rules(&mut self) -> (String, String) {
        let mut rules = String::new();
        let mut actions = String::from(FIXED_ACTIONS);
        for rule in 0..RULES {
            let shortest = if rule % 2 == 1 {
                String::from("eps")
            } else {
                self.keyword()
            };
            let mut bodies = vec![
                (shortest, Counts::new()),
                self.sequence(2),
                self.sequence(1),
            ];
            if rule == RULES - 1 && self.terminator.is_empty() {
                // An empty node that has children.
                bodies[0] = (
                    String::from("x@r1 y@r1"),
                    Counts::from(["x", "y"].map(|name| (name.to_owned(), (1, 1)))),
                );
            }
            let mut alternatives: Vec<String> = Vec::new();
            for (number, (body, counts)) in bodies.into_iter().enumerate() {
                let label = format!("R{rule}A{number}");
                let shown: String = counts
                    .keys()
                    .map(|variable| format!("{variable}.show(),"))
                    .collect();
                alternatives.push(format!(
                    "{body} => {label} {{ act({label:?}, span, &[{shown}], state)? }}"
                ));
                let sign = |count: (u32, u32)| match count {
                    (_, 2..) => '*',
                    (0, _) => '?',
                    _ => '1',
                };
                let variables: Vec<(String, char)> = counts
                    .into_iter()
                    .map(|(name, count)| (name, sign(count)))
                    .collect();
                actions += &format!("({label:?}, &{variables:?}),");
            }
            if rule < 2 {
                rules += "#[recover(format!(\"lost@{span:?}\"))] ";
            }
            rules += &format!("#[value(String)] r{rule}:: {}\n", alternatives.join("\n| "));
        }
        (rules, actions)
    }
}

/// A block of Rust that defines each grammar, and passes it to `compare`.
pub fn source() -> String {
    let mut source = String::new();
    for seed in 0..GRAMMARS {
        let options = OPTIONS[seed % OPTIONS.len()];
        let mut generator = Generator {
            state: seed as u64,
            keywords: 0,
            terminator: if options.starts_with("generalized") {
                ""
            } else {
                "';'"
            },
        };
        let (rules, actions) = generator.rules();
        source += &format!(
            "grammar_macro::grammar! {{
                #[grammar({options}, state = Log, allow(unreachable, unused_terminals, ambiguity, dropped_values))]
                mod g{seed} {{ {rules} {FIXED_RULES} }}
            }}
            compare(g{seed}::GRAMMAR, &[{actions}], g{seed}::Values::parse_r0, &mut counts);
            compare_damaged(g{seed}::GRAMMAR, &[{actions}], g{seed}::Values::recover_r0, &mut recovered);\n"
        );
    }
    format!("{{ {source} }}")
}
