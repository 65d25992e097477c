//! Fuses runs of cells into the strides that `tables::layout::stride` describes.

use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::compile::analysis::sets::members;
use crate::tables::Column;
use crate::tables::layout::cell::Cell;
use crate::tables::layout::stride::{KnownReturn, Stride};

use super::returns::Returns;
use super::table::DecisionTable;

/// A larger table does not fit in a processor's cache, so strides would only double its size.
const MOST_CELLS: usize = 1 << 16;
const LONGEST_RUN: usize = 32;

/// Fills in the strides of `table`, and the returns that they rely on. A large table gets neither,
/// and `check` then reads the cells.
pub(super) fn fuse(table: &mut DecisionTable, starts: &[NonTerminalId], terminals: usize) {
    if table.cells.len() > MOST_CELLS * Cell::WORDS || terminals > Stride::MOST_TERMINALS {
        return;
    }
    let cells = Column::Loaded(&table.cells);
    let returns = Returns::find(table, starts);
    let mut strides: Vec<u32> = Stride::Reject
        .pack(0)
        .repeat(table.cells.len() / Cell::WORDS);
    for placed in &table.states {
        // A state may accept the end of input without expecting it.
        let end = TerminalId::new(terminals - 1);
        let accepts = Cell::read(cells, placed.state, end.index()) == Cell::Accept;
        for terminal in members(table.sets.get(placed.expected)).chain(accepts.then_some(end)) {
            let at = Cell::position(placed.state, terminal.index());
            strides[at..at + Cell::WORDS]
                .copy_from_slice(&stride(cells, &returns, placed.state, terminal).pack(terminal.0));
        }
    }
    table.returns = (0..table.entries.len())
        .map(|index| KnownReturn(returns.of(NonTerminalId::new(index))).pack())
        .collect();
    table.strides = strides;
}

fn stride(cells: Column<'_>, returns: &Returns<'_>, from: u32, terminal: TerminalId) -> Stride {
    // The state that takes over from `state` and has work to do, or `None` if it is on the stack.
    let successor = |state: u32| {
        if returns.only_finishes(state) {
            returns.after(state)
        } else {
            Some(state)
        }
    };
    // What the run has pushed, and the stride that stops after the first of those pushes.
    let mut pushed: Vec<u32> = Vec::new();
    let mut state: u32 = from;
    let mut shorter: Option<Stride> = None;
    for _ in 0..LONGEST_RUN {
        match Cell::read(cells, state, terminal.index()) {
            Cell::Enter { first, resume } => {
                if let (None, Some(resume)) = (returns.after(first), successor(resume)) {
                    pushed.push(resume);
                    shorter.get_or_insert(Stride::Push {
                        next: first,
                        resume,
                    });
                }
                state = first;
            }
            Cell::Match { next } => {
                return match (pushed.as_slice(), successor(next)) {
                    ([], None) => Stride::TakeAndPop { next },
                    (&[], Some(next)) | (&[next], None) => Stride::Take { next },
                    (&[resume], Some(next)) | (&[resume, next], None) => {
                        Stride::TakeAndPush { next, resume }
                    }
                    _ => break,
                };
            }
            Cell::Finish { .. } => match returns.after(state) {
                Some(next) => state = next,
                None => return shorter.unwrap_or(Stride::Pop),
            },
            Cell::Accept => return Stride::Pop,
            Cell::Reject => return Stride::Reject,
        }
    }
    shorter.unwrap_or(Stride::Move { next: state })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::grammar::Grammar;
    use crate::compile::loaded::Loaded;
    use crate::compile::options::Options;
    use crate::tables::Tables;

    fn compiled(text: &str) -> Tables<Loaded> {
        let grammar: Grammar = text.parse().unwrap();
        grammar.compile(Options::new().predictive(true)).unwrap()
    }

    /// The first stride from `state` on the terminal called `name`.
    fn stride_on(tables: &Tables<Loaded>, state: u32, name: &str) -> Stride {
        let terminal: TerminalId = tables.terminal_named(name).unwrap();
        let last: usize = tables.end_of_input().index();
        let window = Stride::window(tables.strides(), terminal.index(), last);
        Stride::read(window, state, terminal.0)
    }

    /// Where `check` rejects the terminals called `names`, and what it expects there.
    fn rejection(tables: &Tables<Loaded>, names: &str) -> Option<(usize, Vec<TerminalId>)> {
        let parser = tables.parser().unwrap();
        let error = parser.check(tables.start(), named(tables, names)).err()?;
        Some((error.position(), error.expected().iter().collect()))
    }

    fn named(tables: &Tables<Loaded>, names: &str) -> Vec<TerminalId> {
        let terminal = |name: &str| tables.terminal_named(name).unwrap();
        names.split(' ').map(terminal).collect()
    }

    #[test]
    fn a_list_with_one_caller_takes_no_stack_and_its_errors_still_know_the_caller() {
        let tables = compiled("s:: open x ++ comma close");
        let mut state: u32 = tables.entries().word(0);
        for name in ["open", "x", "comma", "x"] {
            let Stride::Take { next } = stride_on(&tables, state, name) else {
                panic!("`{name}` uses the stack")
            };
            state = next;
        }
        assert!(matches!(
            stride_on(&tables, state, "close"),
            Stride::TakeAndPop { .. }
        ));
        assert_eq!(
            rejection(&tables, "open x comma x"),
            Some((4, named(&tables, "comma close")))
        );
    }

    #[test]
    fn a_start_with_one_caller_can_still_end_the_input() {
        let tables = compiled("#[start] s:: open inner close ; #[start] inner:: x y?");
        let parser = tables.parser().unwrap();
        let inner = tables.starts().nth(1).unwrap();
        assert!(parser.check(inner, named(&tables, "x y")).is_ok());
        let error = parser.check(inner, named(&tables, "x close")).unwrap_err();
        assert_eq!(error.position(), 1);
    }

    #[test]
    fn a_run_too_long_for_one_stride_is_taken_in_several() {
        let depth: usize = 2 * LONGEST_RUN;
        let chain: String = (0..depth)
            .map(|level| format!("r{level}:: r{} | t{level} ; ", level + 1))
            .collect();
        let tables = compiled(&format!("s:: r0 z ; {chain} r{depth}:: x y?"));
        let first: u32 = tables.entries().word(0);
        assert!(matches!(
            stride_on(&tables, first, "x"),
            Stride::Move { .. }
        ));
        assert_eq!(rejection(&tables, "x y z"), None);
        assert_eq!(rejection(&tables, "x x"), Some((1, named(&tables, "z y"))));
    }

    #[test]
    fn a_token_that_is_a_whole_rule_takes_one_stride_and_no_stack() {
        let tables = compiled("s:: atom y ; atom:: leaf ; leaf:: x");
        let first = tables.entries().word(0);
        let x = tables.terminal_named("x").unwrap().index();
        let Cell::Enter { resume, .. } = Cell::read(tables.cells(), first, x) else {
            panic!("`s` begins with a rule")
        };
        assert_eq!(
            stride_on(&tables, first, "x"),
            Stride::Take { next: resume }
        );
    }

    #[test]
    fn terminals_that_do_not_fit_in_a_stride_are_still_checked() {
        // The end of input is one more terminal.
        for (count, has_strides) in [
            (Stride::MOST_TERMINALS - 1, true),
            (Stride::MOST_TERMINALS, false),
        ] {
            let names: Vec<String> = (0..count).map(|index| format!("t{index}")).collect();
            let tables = compiled(&format!("s:: {}", names.join(" | ")));
            assert_eq!(!tables.strides().is_empty(), has_strides);

            let parser = tables.parser().unwrap();
            let start = tables.start();
            let first = tables.terminals()[0];
            let last = tables.terminals()[count - 1];
            assert!(parser.check(start, [last]).is_ok());
            assert_eq!(
                parser.check(start, [last, first]).unwrap_err().position(),
                1
            );
        }
    }
}
