//! Lets precedence resolve the conflicts between continuing a production and returning from it.

use super::Prediction;
use super::overlaps::Overlap;
use super::trie::LlActionKind;
use crate::bnf::ids::TerminalId;
use crate::compile::empty_rules::beginnings::Beginnings;
use crate::compile::empty_rules::reductions;
use crate::compile::resolve::levels::Resolution;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;
use crate::util::rows::Rows;

impl Prediction {
    /// Takes the terminals on which precedence decides out of the overlaps, and records their
    /// resolutions.
    pub(super) fn apply_levels(&mut self, stage: &Stage<'_>) {
        let mut overlaps = std::mem::take(&mut self.overlaps);
        let mut resolutions: Vec<(u32, (TerminalId, Resolution))> = Vec::new();
        let empties_have_levels = reductions::first_with_level(stage).is_some();
        let mut beginnings = Beginnings::default();
        for overlap in overlaps.iter_mut().filter(|overlap| {
            stage.resolved.has_levels() && overlap.second.kind == LlActionKind::Finish
        }) {
            let finished = self.grammar.sources[overlap.second.production.index()];
            // The level of an operand resolves no conflict, since that could reject valid input.
            if stage.provenance(finished).has_operand_precedence {
                continue;
            }
            let mut open: Vec<TerminalId> = Vec::new();
            for &terminal in &overlap.terminals {
                let later = empties_have_levels
                    .then(|| self.level_after_shared(stage, overlap, terminal, &mut beginnings))
                    .flatten();
                let level = later.or(self.grammar.levels[overlap.second.production.index()]);
                match stage.resolved.resolution(level, terminal) {
                    Some(resolution) => resolutions.push((overlap.state.0, (terminal, resolution))),
                    None => {
                        open.push(terminal);
                        continue;
                    }
                }
                self.resolved_by_precedence.push(finished);
            }
            overlap.terminals = open;
        }
        overlaps.retain(|overlap| !overlap.terminals.is_empty());
        self.overlaps = overlaps;
        self.resolutions = Rows::grouped(self.trie.states.len(), &resolutions);
    }

    /// If continuing begins with the same empty reductions as returning does, only the next
    /// reduction competes.
    fn level_after_shared(
        &self,
        stage: &Stage<'_>,
        overlap: &Overlap,
        terminal: TerminalId,
        beginnings: &mut Beginnings,
    ) -> Option<LevelId> {
        let LlActionKind::Read { symbol, .. } = overlap.first.kind else {
            return None;
        };
        let dot = self.trie.states[overlap.state.index()].length as usize;
        let [continued, finished] = [overlap.first, overlap.second]
            .map(|action| self.grammar.sources[action.production.index()]);
        let symbol = symbol
            .nonterminal()
            .map_or(symbol, |part| self.grammar.originals[part.index()].into());
        let mut continuing = reductions::at(stage, continued, dot);
        continuing.extend(
            &beginnings
                .of(stage, symbol)
                .iter()
                .find(|beginning| beginning.1 == terminal)?
                .0,
        );
        let finishing = reductions::at(stage, finished, dot);
        let later = finishing
            .strip_prefix(continuing.as_slice())
            .filter(|_| !continuing.is_empty())?;
        let of_empty = later
            .iter()
            .find_map(|&empty| reductions::level(stage, empty));
        of_empty.or(reductions::own_precedence(stage, finished).fixed())
    }
}
