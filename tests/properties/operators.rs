//! On random tables of operators, a Pratt loop, the decision table and the shift-reduce table build
//! the same trees.

use grammar_core::{Grammar, Loaded, Node, Options, Tables, TerminalId};
use proptest::collection::vec;

use crate::by_table;
use crate::generate::run;

/// The alternatives that the operator `@` can have.
const FORMS: [&str; 7] = [
    "e @ e",
    "e @ e",
    "@ e",
    "e @",
    "e @ e ':' e",
    "e @ e ']'",
    "e @ e | @ e %prec #",
];
const ASSOCIATIVITIES: [&str; 3] = ["left", "right", "nonassoc"];

/// Each operator is a form, a level, and the level of its `%prec`. Plain infix ones may come from a
/// rule or a group.
fn text(levels: &[usize], operators: &[(usize, usize, usize)], supplier: usize) -> String {
    let mut text = String::from("precedence {");
    for (level, &associativity) in levels.iter().enumerate() {
        let members = operators
            .iter()
            .enumerate()
            .filter(|(_, operator)| operator.1 % levels.len() == level)
            .map(|(index, _)| format!(" '{index}'"));
        text += &format!(
            " {} p{level}{};",
            ASSOCIATIVITIES[associativity],
            members.collect::<String>()
        );
    }
    text += " } e:: 'n' | '(' e ')'";
    let mut supplied: Vec<String> = Vec::new();
    for (index, &(form, _, prec)) in operators.iter().enumerate() {
        if form == 0 && supplier > 0 {
            supplied.push(format!("'{index}'"));
            continue;
        }
        let own = if form == 4 {
            format!(" %prec p{}", prec % levels.len())
        } else {
            String::new()
        };
        text += &format!(
            " | {}{own}",
            FORMS[form]
                .replace('@', &format!("'{index}'"))
                .replace('#', &format!("p{}", prec % levels.len()))
        );
    }
    match (supplied.is_empty(), supplier) {
        (true, _) => text,
        (_, 1) => format!("{text} | e ({}) e", supplied.join(" | ")),
        _ => format!("{text} | e op e ; op:: {}", supplied.join(" | ")),
    }
}

fn bracketed(tables: &Tables<Loaded>, node: Node<'_, Loaded>) -> String {
    let inside = || {
        node.children()
            .map(|child| bracketed(tables, child))
            .collect::<String>()
    };
    match (node.terminal(), node.nonterminal() == Some(tables.start())) {
        (Some(terminal), _) => tables.spelling(terminal).to_owned(),
        (None, true) => format!("{{{:?}{}}}", node.rule().unwrap().index(), inside()),
        (None, false) => inside(),
    }
}

struct Pratt<'a> {
    tables: &'a Tables<Loaded>,
    input: &'a [TerminalId],
    position: usize,
}

impl Pratt<'_> {
    fn next(&self) -> TerminalId {
        self.input
            .get(self.position)
            .copied()
            .unwrap_or(self.tables.end_of_input())
    }

    fn take(&mut self, spelling: &str) -> Result<String, usize> {
        if self.tables.spelling(self.next()) != spelling {
            return Err(self.position);
        }
        self.position += 1;
        Ok(spelling.to_owned())
    }

    fn expr(&mut self, least: u32) -> Result<String, usize> {
        let (tables, e) = (self.tables, self.tables.start());
        let mut left = match (
            tables.prefix_operator(e, self.next()),
            tables.spelling(self.next()),
        ) {
            (Some(operator), sign) => format!(
                "{{{}{}{}}}",
                operator.rule().index(),
                self.take(sign)?,
                self.expr(operator.right_power().unwrap())?
            ),
            (None, "'('") => format!(
                "{{1{}{}{}}}",
                self.take("'('")?,
                self.expr(0)?,
                self.take("')'")?
            ),
            (None, _) => format!("{{0{}}}", self.take("'n'")?),
        };
        while let Some(operator) = tables
            .operator_after(e, self.next())
            .filter(|operator| operator.left_power() >= least)
        {
            if operator.left_power() == least {
                assert!(!operator.chains());
                return Err(self.position);
            }
            left += &self.take(tables.spelling(self.next()))?;
            let written = tables.display_rule(operator.rule()).to_string();
            for closer in ["':'", "']'"]
                .into_iter()
                .filter(|closer| written.contains(closer))
            {
                left += &(self.expr(0)? + &self.take(closer)?);
            }
            if let Some(power) = operator.right_power() {
                left += &self.expr(power)?;
            }
            left = format!("{{{}{left}}}", operator.rule().index());
        }
        Ok(left)
    }
}

#[test]
fn three_kinds_of_parser_agree() {
    run(
        600,
        600,
        (
            vec(0..3usize, 1..5),
            vec((0..FORMS.len(), 0..4usize, 0..4usize), 1..7),
            0..3usize,
        ),
        |(levels, mut operators, supplier)| {
            operators.push((1, 0, 0));
            let text = text(&levels, &operators, supplier);
            let grammar: Grammar = text.parse().unwrap();
            let options = [
                Options::new(),
                Options::new().shift_reduce(true),
                Options::new().predictive(true),
                Options::new().predictive(true).remove_left_recursion(true),
            ];
            let [plain, with_tables @ ..] = options.map(|options| {
                grammar
                    .compile(options)
                    .unwrap_or_else(|error| panic!("{text}\n{error}"))
            });
            let sentences = plain.sentences();
            for seed in 0..30 {
                let mut input = sentences.random(plain.start(), seed, 15).unwrap();
                if seed % 3 == 0 {
                    input.remove(seed as usize % input.len());
                }
                let mut pratt = Pratt {
                    tables: &plain,
                    input: &input,
                    position: 0,
                };
                let by_hand = pratt.expr(0).and_then(|tree| pratt.take("$").map(|_| tree));
                let outcomes = with_tables.each_ref().map(|tables| {
                    by_table::outcome(tables, &input).map(|tree| bracketed(tables, tree.root()))
                });
                let shown = plain.display_terminals(input.iter().copied());
                assert_eq!(
                    outcomes[0].clone().map_err(|(position, _)| position),
                    by_hand,
                    "{text}\n{shown}"
                );
                assert!(
                    outcomes.iter().all(|outcome| *outcome == outcomes[0]),
                    "{text}\n{shown}\n{outcomes:#?}"
                );
            }
            true
        },
    );
}

#[test]
fn both_tables_agree_on_operators_with_options_and_lists() {
    const FORMS: [&str; 9] = [
        "e @ e",
        "e @ 'k'? e",
        "@ 'k'* e",
        "e @ e ** ',' ','? ']'",
        "e (@ e | '~' @ e)",
        "e @ o e",
        "e @ ('k' | 'k' 'j')",
        "@ e ('j' e)? ']'",
        "e @ 'a'? 'b'? 'c'? 'k'? e",
    ];
    run(
        500,
        150,
        (vec(0..3usize, 3), vec((0..FORMS.len(), 0..3usize), 1..5)),
        |(levels, operators)| {
            let members = |level: usize| {
                operators
                    .iter()
                    .enumerate()
                    .filter(|(_, operator)| operator.1 == level)
                    .map(|(index, _)| format!(" '{index}'"))
                    .collect::<String>()
            };
            let levels: String = (0..3)
                .map(|level| {
                    format!(
                        "{} p{level}{};",
                        ASSOCIATIVITIES[levels[level]],
                        members(level)
                    )
                })
                .collect();
            let alternatives: String = operators
                .iter()
                .enumerate()
                .map(|(index, &(form, _))| {
                    format!(" | {}", FORMS[form].replace('@', &format!("'{index}'")))
                })
                .collect();
            let text = format!(
                "precedence {{ {levels} }} s:: e ++ ';' ; e:: 'n' | '(' e ')'{alternatives} ; o:: 'k' | eps"
            );
            let grammar: Grammar = text.parse().unwrap();
            let (Ok(top_down), Ok(bottom_up)) = (
                grammar.compile(Options::new().predictive(true)),
                grammar.compile(Options::new().shift_reduce(true)),
            ) else {
                return false;
            };
            let sentences = top_down.sentences();
            for input in (0..30).map(|seed| sentences.random(top_down.start(), seed, 20).unwrap()) {
                let [first, second] = [&top_down, &bottom_up]
                    .map(|tables| by_table::outcome(tables, &input).map(|tree| tree.to_string()));
                assert_eq!(
                    first,
                    second,
                    "{text}\n{}",
                    top_down.display_terminals(input)
                );
            }
            true
        },
    );
}
