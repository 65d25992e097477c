//! Fuses runs of cells into the strides that `tables::layout::stride` describes.

use crate::compile::analysis::sets::members;
use crate::compile::maps::HashSet;
use crate::runtime::ids::TerminalId;
use crate::tables::Column;
use crate::tables::layout::cell::Cell;
use crate::tables::layout::stride::Stride;

use super::table::DecisionTable;

/// A larger table does not fit in a processor's cache, so strides would only double its size.
const MOST_CELLS: usize = 1 << 16;
const LONGEST_RUN: usize = 32;

/// The `strides` column. It is empty for a large table, and `check` then reads the cells.
pub(super) fn fuse(table: &DecisionTable, terminals: usize) -> Vec<u32> {
    if table.cells.len() > MOST_CELLS * Cell::WORDS || terminals > Stride::MOST_TERMINALS {
        return Vec::new();
    }
    let cells = Column::Loaded(&table.cells);

    let can_only_finish = table.states.iter().filter(|placed| placed.only_finishes);
    let only_finishes: HashSet<u32> = can_only_finish.map(|placed| placed.state).collect();
    let mut strides: Vec<u32> = Stride::Reject
        .pack(0)
        .repeat(table.cells.len() / Cell::WORDS);
    for placed in &table.states {
        for terminal in members(table.sets.get(placed.expected)) {
            let at = Cell::position(placed.state, terminal.index());
            strides[at..at + Cell::WORDS].copy_from_slice(
                &stride(cells, &only_finishes, placed.state, terminal).pack(terminal.0),
            );
        }
    }
    strides
}

fn stride(
    cells: Column<'_>,
    only_finishes: &HashSet<u32>,
    from: u32,
    terminal: TerminalId,
) -> Stride {
    // What the run has pushed, and the stride that stops after the first of those pushes.
    let (mut pushed, mut state, mut shorter): (Vec<u32>, u32, Option<Stride>) =
        (Vec::new(), from, None);
    for _ in 0..LONGEST_RUN {
        match Cell::read(cells, state, terminal.index()) {
            Cell::Enter { first, resume } => {
                if !only_finishes.contains(&resume) {
                    pushed.push(resume);
                    shorter.get_or_insert(Stride::Push {
                        next: first,
                        resume,
                    });
                }
                state = first;
            }
            Cell::Match { next } => {
                return match (pushed.as_slice(), only_finishes.contains(&next)) {
                    ([], true) => Stride::TakeAndPop { next },
                    (&[], false) => Stride::Take { next },
                    (&[next], true) => Stride::Take { next },
                    (&[resume], false) => Stride::TakeAndPush { next, resume },
                    (&[resume, next], true) => Stride::TakeAndPush { next, resume },
                    _ => break,
                };
            }
            Cell::Finish { .. } | Cell::Reject => break,
        }
    }
    shorter.unwrap_or(match Cell::read(cells, from, terminal.index()) {
        Cell::Enter { first, resume } => Stride::Push {
            next: first,
            resume,
        },
        Cell::Finish { .. } => Stride::Pop,
        Cell::Match { next } => Stride::Take { next },
        Cell::Reject => Stride::Reject,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::grammar::Grammar;
    use crate::compile::options::Options;

    #[test]
    fn a_token_that_is_a_whole_rule_takes_one_stride_and_no_stack() {
        let tables = "s:: atom y ; atom:: leaf ; leaf:: x"
            .parse::<Grammar>()
            .unwrap()
            .compile(Options::new().predictive(true))
            .unwrap();
        let (first, x) = (
            tables.entries().word(0),
            tables.terminal_named("x").unwrap().index(),
        );
        let Cell::Enter { resume, .. } = Cell::read(tables.cells(), first, x) else {
            panic!("`s` begins with a rule")
        };
        let window = Stride::window(tables.strides(), x, tables.end_of_input().index());
        assert_eq!(
            Stride::read(window, first, x as u32),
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
            let grammar: Grammar = format!("s:: {}", names.join(" | ")).parse().unwrap();
            let tables = grammar.compile(Options::new().predictive(true)).unwrap();
            assert_eq!(!tables.strides().is_empty(), has_strides);

            let (parser, start) = (tables.parser().unwrap(), tables.start());
            let (first, last) = (tables.terminals()[0], tables.terminals()[count - 1]);
            assert!(parser.check(start, [last]).is_ok());
            assert_eq!(
                parser.check(start, [last, first]).unwrap_err().position(),
                1
            );
        }
    }
}
