//! Lets the levels settle the clashes between going on and finishing.

use super::Prediction;
use super::clashes::Clash;
use super::conflict::Conflict;
use super::trie::ChoiceKind;
use crate::compile::empty_rules::reductions::{self, Beginnings};
use crate::compile::precedence::Caveat;
use crate::compile::resolve::levels::Verdict;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;
use crate::runtime::ids::TerminalId;
use crate::util::rows::Rows;

impl Prediction {
    /// Moves the terminals on which a level decides from the clashes to the verdicts. `is_greedy`
    /// is the module's option.
    pub(super) fn apply_levels(&mut self, stage: &Stage<'_>, is_greedy: bool) {
        let mut clashes = std::mem::take(&mut self.clashes);
        let mut verdicts: Vec<(u32, (TerminalId, Verdict))> = Vec::new();
        let empties_have_levels = reductions::first_with_level(stage).is_some();
        let mut beginnings = Beginnings::default();
        for clash in clashes
            .iter_mut()
            .filter(|clash| stage.resolved.has_levels() && clash.second.kind == ChoiceKind::Finish)
        {
            let finished = self.grammar.sources[clash.second.production.index()];
            let borrows_level = stage.provenance(finished).borrows_level;
            // The level of an operand counts only where nothing else would settle the clash.
            if borrows_level && Conflict::new(stage, self, clash).is_settled(stage, self, is_greedy)
            {
                continue;
            }
            let mut open: Vec<TerminalId> = Vec::new();
            for &terminal in &clash.terminals {
                let later = empties_have_levels
                    .then(|| self.level_after_shared(stage, clash, terminal, &mut beginnings))
                    .flatten();
                let level = later.or(self.grammar.levels[clash.second.production.index()]);
                match stage.resolved.verdict(level, terminal) {
                    Some(verdict) => verdicts.push((clash.state.0, (terminal, verdict))),
                    None => {
                        open.push(terminal);
                        continue;
                    }
                }
                self.caveats.extend(
                    borrows_level.then(|| Caveat::OperandLevel(stage.rule(finished), terminal)),
                );
                self.settled_by_levels.push(finished);
            }
            clash.terminals = open;
        }
        clashes.retain(|clash| !clash.terminals.is_empty());
        self.clashes = clashes;
        self.verdicts = Rows::grouped(self.trie.states.len(), &verdicts);
    }

    /// If going on begins with the same empty reductions as finishing does, only the next reduction
    /// competes.
    fn level_after_shared(
        &self,
        stage: &Stage<'_>,
        clash: &Clash,
        terminal: TerminalId,
        beginnings: &mut Beginnings,
    ) -> Option<LevelId> {
        let ChoiceKind::Read { symbol, .. } = clash.first.kind else {
            return None;
        };
        let dot = self.trie.states[clash.state.index()].length as usize;
        let [continued, finished] = [clash.first, clash.second]
            .map(|choice| self.grammar.sources[choice.production.index()]);
        let symbol = symbol
            .nonterminal()
            .map_or(symbol, |part| self.grammar.originals[part.index()].into());
        let mut going_on = reductions::at(stage, continued, dot);
        going_on.extend(
            &beginnings
                .of(stage, symbol)
                .iter()
                .find(|beginning| beginning.1 == terminal)?
                .0,
        );
        let finishing = reductions::at(stage, finished, dot);
        let later = finishing
            .strip_prefix(going_on.as_slice())
            .filter(|_| !going_on.is_empty())?;
        let of_empty = later
            .iter()
            .find_map(|&empty| reductions::level(stage, empty));
        of_empty.or(reductions::own_precedence(stage, finished).fixed())
    }
}
