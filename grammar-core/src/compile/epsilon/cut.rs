//! Cuts productions with many nullable symbols into pieces, so that ε-removal stays linear.
//!
//! A piece has at most two nullable symbols, counting the synthetic nonterminal for its tail, and
//! so gives at most four productions. Tails are keyed from the right, each by its own symbols and
//! the next tail, so equal ones share a synthetic nonterminal.

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::compile::epsilon::nullable::{Derives, Nullability};
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Precedence;
use crate::compile::lower::plain::{Plain, Provenance, Tail};
use crate::compile::maps::IndexMap;
use crate::compile::options::Epsilon;

/// The symbols `start..end` of a production, and the synthetic nonterminal for those after them.
#[derive(Clone, Copy)]
struct Piece {
    production: ProductionId,
    start: usize,
    end: usize,
    tail: Option<NonTerminalId>,
}

/// Whether productions that end alike use one synthetic nonterminal for that end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tails {
    Shared,
    /// Each alternative gets its own. The shift-reduce table needs that, since it resolves a
    /// conflict by the alternative that a production came from.
    Separate,
}

/// Two tails with equal keys share a synthetic nonterminal.
#[derive(PartialEq, Eq, Hash)]
struct TailKey<'a> {
    symbols: &'a [SymbolId],
    next: Option<NonTerminalId>,
    precedence: Precedence,
    owner: Option<ProductionId>,
}

const MOST_BESIDE_AN_OPERATOR: usize = 8;

/// The grammar with its long productions cut, or `None` if it has none.
pub(crate) fn cut(
    plain: &Plain,
    derives: &Derives,
    strategy: Epsilon,
    tails: Tails,
) -> Result<Option<Plain>, Overflow> {
    let shares_tails = tails == Tails::Shared;
    let most_uncut = match strategy {
        Epsilon::Balanced => 3,
        Epsilon::Split => 2,
        Epsilon::Expand => return Ok(None),
    };
    let bnf = &plain.bnf;
    let is_long = |production: ProductionId| {
        let rhs = bnf.rhs(production);
        let nullable = || {
            rhs.iter()
                .filter(|&&symbol| derives.nullability(symbol) == Nullability::Sometimes)
                .count()
        };
        // A cut could separate an operator from the end of its alternative, where its precedence
        // level is needed.
        let keeps_operator = || {
            matches!(
                plain.provenance[production.index()].precedence,
                Precedence::Operator(_)
            ) && rhs.contains(&bnf.lhs(production).into())
                && nullable() <= MOST_BESIDE_AN_OPERATOR
        };
        rhs.len() > most_uncut
            && derives.reachable[bnf.lhs(production).index()]
            && nullable() > most_uncut
            && !keeps_operator()
    };
    let mut long = bnf
        .productions()
        .filter(|&production| is_long(production))
        .peekable();
    if long.peek().is_none() {
        return Ok(None);
    }

    let mut output = plain.blank();
    let mut known: IndexMap<TailKey<'_>, NonTerminalId> = IndexMap::default();
    let mut tails: Vec<Piece> = Vec::new();
    for lhs in bnf.nonterminals() {
        let mut run = bnf.run(lhs);
        while let Some(production) = long.next_if(|production| production.index() < run.end) {
            output.copy_productions(plain, run.start..production.index());
            run.start = production.index() + 1;
            let rhs = bnf.rhs(production);
            let mut piece = Piece {
                production,
                start: 0,
                end: rhs.len(),
                tail: None,
            };
            for start in cut_points(rhs, derives).into_iter().rev() {
                let key = TailKey {
                    symbols: &rhs[start..piece.end],
                    next: piece.tail,
                    precedence: plain.provenance[production.index()].precedence,
                    owner: (!shares_tails).then_some(production),
                };
                let synthetic = match known.get(&key) {
                    Some(&synthetic) => synthetic,
                    None => {
                        tails.push(Piece { start, ..piece });
                        *known.get_or_insert(key, output.synthetics.add(plain.rule(production))?)
                    }
                };
                piece.end = start;
                piece.tail = Some(synthetic);
            }
            write(&mut output, plain, piece);
        }
        output.copy_productions(plain, run);
        output.bnf.close_nonterminal();
    }
    for piece in tails {
        write(&mut output, plain, piece);
        output.bnf.close_nonterminal();
    }
    Ok(Some(output))
}

/// Where each piece but the first begins.
fn cut_points(rhs: &[SymbolId], derives: &Derives) -> Vec<usize> {
    let nullable: Vec<usize> = (0..rhs.len())
        .filter(|&at| derives.nullability(rhs[at]) == Nullability::Sometimes)
        .collect();
    let last_kept = rhs
        .iter()
        .rposition(|&symbol| derives.nullability(symbol) == Nullability::Never);
    let mut points: Vec<usize> = Vec::new();
    let mut left = nullable.as_slice();
    while left.len() > 2 {
        // If the tail would be nullable too, it is the piece's second nullable symbol.
        let taken = if last_kept > Some(left[1]) { 2 } else { 1 };
        points.push(left[taken - 1] + 1);
        left = &left[taken..];
    }
    points
}

fn write(
    output: &mut Plain,
    plain: &Plain,
    Piece {
        production,
        start,
        end,
        tail,
    }: Piece,
) {
    let positions = plain.positions(production);
    let whole = plain.provenance[production.index()];
    output.extend(
        &plain.bnf.rhs(production)[start..end],
        &positions[start..end],
    );
    let mut source = Provenance {
        start: if start == 0 {
            whole.start
        } else {
            positions[start]
        },
        ..whole
    };
    if let Some(synthetic) = tail {
        output.push(synthetic.into(), positions[end]);
        if source.tail == Tail::None {
            source.tail = Tail::Rest;
        }
    }
    output.close_production(source);
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn four_options_are_cut_into_pieces_with_two_nullable_symbols() {
        let cut = worked::staged("s:: a? b? c? d? e", |stage| {
            worked::show(stage.resolved, &stage.plain.bnf)
        });
        assert_eq!(cut, "s:: a? b? h1 ; h1:: c? d? e");
    }
}
