//! A rule as a railroad diagram, in inline SVG.

use grammar_core::__private::{Definition, Item, ItemKind, Resolved, WrittenNonTerminal};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Terminal,
};

/// The colours come from rustdoc's theme, so the diagram suits light and dark pages.
const STYLE: &str = "\
    svg.railroad path { fill: none; stroke: currentColor; stroke-width: 1.5px } \
    svg.railroad rect { fill: var(--code-block-background-color, transparent) } \
    svg.railroad rect { stroke: currentColor; stroke-width: 1.5px } \
    svg.railroad rect.railroad_canvas { fill: none; stroke: none } \
    svg.railroad text { fill: currentColor; font: 13px monospace } \
    svg.railroad text { text-anchor: middle; white-space: pre } \
    svg.railroad g.labeledbox > rect { fill: none; stroke-width: 1px; stroke-dasharray: 4px } \
    svg.railroad text.comment { font-style: italic } \
    svg.railroad .nonterminal text { font-weight: bold }";

/// One line of HTML between blank lines, which Markdown passes through untouched. `railroad`
/// escapes the labels.
pub(super) fn html(resolved: &Resolved<'_>, rule: &WrittenNonTerminal<'_>) -> String {
    let alternatives = resolved.alternatives[rule.alternatives.clone()].iter();
    let tracks = alternatives.map(|at| {
        Painter {
            resolved,
            definition: at.definition,
            is_leftward: false,
        }
        .sequence(&at.alternative.items)
    });
    let parts: Vec<Box<dyn Node>> = vec![
        Box::new(SimpleStart),
        Box::new(Choice::new(tracks.collect())),
        Box::new(SimpleEnd),
    ];
    let mut diagram = Diagram::new(Sequence::new(parts));
    diagram.add_css(STYLE);
    let width = diagram.width();
    let svg = diagram.to_string().replace('\n', "");
    format!("\n<div style=\"overflow-x: auto\"><div style=\"width: {width}px\">{svg}</div></div>\n")
}

struct Painter<'a> {
    resolved: &'a Resolved<'a>,
    definition: &'a Definition,
    /// The track runs from right to left, as the way back of a list does.
    is_leftward: bool,
}

impl Painter<'_> {
    fn sequence(&self, items: &[Item]) -> Box<dyn Node> {
        let mut nodes: Vec<Box<dyn Node>> = items.iter().map(|item| self.item(item)).collect();
        if self.is_leftward {
            nodes.reverse();
        }
        Box::new(Sequence::new(nodes))
    }

    fn item(&self, item: &Item) -> Box<dyn Node> {
        let label = || {
            let mut text = String::new();
            self.resolved
                .written
                .write_item(&mut text, self.definition, item);
            text
        };
        match &item.kind {
            ItemKind::Word(word) if self.resolved.nonterminal(*word).is_none() => {
                Box::new(Terminal::new(label()))
            }
            ItemKind::Word(_) | ItemKind::Parameter(_) | ItemKind::Call(..) | ItemKind::Broken => {
                Box::new(NonTerminal::new(label()))
            }
            ItemKind::Group(choices) => Box::new(Choice::new(
                choices.iter().map(|choice| self.sequence(choice)).collect(),
            )),
            ItemKind::Named(name, inner) => Box::new(LabeledBox::new(
                self.item(inner),
                Comment::new(self.resolved.written.words[*name].text.clone()),
            )),
            ItemKind::Optional(body) => Box::new(Optional::new(self.item(body))),
            ItemKind::List(list) => {
                let back = Painter {
                    is_leftward: !self.is_leftward,
                    ..*self
                };
                let way_back: Box<dyn Node> = list
                    .separator
                    .as_ref()
                    .map_or(Box::new(Empty), |separator| back.item(separator));
                let repeat = Repeat::new(self.item(&list.body), way_back);
                if list.may_be_empty {
                    Box::new(Optional::new(repeat))
                } else {
                    Box::new(repeat)
                }
            }
        }
    }
}
