//! Thompson's construction, over sets of characters.
//!
//! A pattern is built from its end, so each part is given the node that follows it. Choices keep
//! the order in which the regex crate prefers them, which matters for lazy repetitions.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use super::syntax::{FOLLOWED_BY, NOT_FOLLOWED_BY, PatternError};
use crate::compile::limits::{self, LimitExceeded};
use crate::compile::maps::IndexMap;

pub(super) type NodeId = u32;

/// An index into [`Nfa::sets`].
pub(super) type SetId = u32;

/// Ranges of code points, each with its first and its last, in ascending order.
pub(super) type CharSet = Vec<(u32, u32)>;

#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub(super) set: SetId,
    pub(super) is_negated: bool,
    /// The user has written it. One that only keeps a keyword from cutting a word gives no
    /// priority.
    pub(super) is_written: bool,
}

#[derive(Clone, Copy)]
pub(super) enum NfaNode {
    Char {
        set: SetId,
        next: NodeId,
    },
    /// `\z`.
    End {
        next: NodeId,
    },
    Choice {
        first: NodeId,
        second: NodeId,
    },
    Match(Option<Lookahead>),
}

/// Why a pattern could not be added.
pub(super) enum NfaError {
    Pattern(PatternError),
    TooLarge(LimitExceeded),
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<NfaNode>,
    pub(super) sets: Vec<CharSet>,
    set_ids: IndexMap<CharSet, SetId>,
    /// The parts of patterns that have been built. Repeating an empty part adds no node, but takes
    /// time.
    parts: usize,
    /// Whether the last pattern has a lazy repetition.
    pub(super) has_lazy: bool,
    /// Whether it has a `\z`.
    pub(super) has_end: bool,
}

fn refuse<T>(message: &str, help: &'static str) -> Result<T, NfaError> {
    Err(NfaError::Pattern(PatternError::new(message, help)))
}

/// The characters that `hir` matches, if it always matches exactly one.
pub(super) fn one_character(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let only: char = str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        HirKind::Capture(group) => one_character(&group.sub),
        HirKind::Alternation(choices) => {
            choices
                .iter()
                .try_fold(ClassUnicode::empty(), |mut all, choice| {
                    all.union(&one_character(choice)?);
                    Some(all)
                })
        }
        _ => None,
    }
}

pub(super) fn in_any_case(character: char) -> ClassUnicode {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    class
}

impl Nfa {
    /// Adds a literal, and returns its first node.
    pub(super) fn literal(&mut self, text: &str, ignores_case: bool) -> Result<NodeId, NfaError> {
        let matched = self.begin_pattern()?;
        self.text(text, ignores_case, matched)
    }

    /// Adds a pattern, and returns its first node.
    pub(super) fn regex(&mut self, hir: &Hir) -> Result<NodeId, NfaError> {
        let matched = self.begin_pattern()?;
        self.part(hir, matched)
    }

    fn begin_pattern(&mut self) -> Result<NodeId, NfaError> {
        self.has_lazy = false;
        self.has_end = false;
        self.add(NfaNode::Match(None))
    }

    fn add(&mut self, node: NfaNode) -> Result<NodeId, NfaError> {
        self.nodes.push(node);
        limits::lexer::NFA_STATES
            .check(self.nodes.len())
            .map_err(NfaError::TooLarge)?;
        Ok(self.nodes.len() as NodeId - 1)
    }

    fn set(&mut self, set: CharSet) -> SetId {
        self.parts += set.len();
        *self.set_ids.get_or_insert_with(set, |set| {
            self.sets.push(set.clone());
            self.sets.len() as SetId - 1
        })
    }

    pub(super) fn set_of(&mut self, class: &ClassUnicode) -> SetId {
        self.set(
            class
                .ranges()
                .iter()
                .map(|range| (range.start().into(), range.end().into()))
                .collect(),
        )
    }

    fn text(
        &mut self,
        text: &str,
        ignores_case: bool,
        mut next: NodeId,
    ) -> Result<NodeId, NfaError> {
        for character in text.chars().rev() {
            let only = |character: char| (u32::from(character), u32::from(character));
            let set = match ignores_case && character.is_alphabetic() {
                false => self.set(vec![only(character)]),
                // Unicode would also fold `k` to the Kelvin sign.
                true if character.is_ascii() => self.set(vec![
                    only(character.to_ascii_uppercase()),
                    only(character.to_ascii_lowercase()),
                ]),
                true => self.set_of(&in_any_case(character)),
            };
            next = self.add(NfaNode::Char { set, next })?;
        }
        Ok(next)
    }

    /// regex-syntax limits the nesting of a pattern, so this may recurse.
    fn part(&mut self, hir: &Hir, next: NodeId) -> Result<NodeId, NfaError> {
        self.parts += 1;
        limits::lexer::STEPS
            .check(self.parts)
            .map_err(NfaError::TooLarge)?;
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => {
                self.text(&String::from_utf8_lossy(&literal.0), false, next)
            }
            HirKind::Class(_) => {
                let set = self.set_of(&one_character(hir).unwrap_or_else(ClassUnicode::empty));
                self.add(NfaNode::Char { set, next })
            }
            HirKind::Look(Look::End) => {
                self.has_end = true;
                self.add(NfaNode::End { next })
            }
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) => refuse(
                "the lexer does not support `^` or `\\A`",
                "remove it, since a pattern always starts where the last token ended; to test \
                 that token, add `after(…)`",
            ),
            HirKind::Look(Look::EndLF | Look::EndCRLF) => refuse(
                "the lexer does not support `$` for the end of a line",
                "end the pattern with `(?![^\\r\\n])`",
            ),
            HirKind::Look(
                Look::WordStartUnicode
                | Look::WordEndUnicode
                | Look::WordStartAscii
                | Look::WordEndAscii,
            ) => refuse(
                "`\\<` and `\\>` mean the start and the end of a word, which the lexer does not support",
                "to match `<` or `>`, drop the backslash",
            ),
            HirKind::Look(_) => refuse(
                "the lexer does not support word boundaries such as `\\b`",
                "remove it: the longest match wins, so no keyword is found inside a longer name",
            ),
            HirKind::Capture(group) => match group.name.as_deref() {
                Some(name) if name.starts_with(FOLLOWED_BY) => {
                    self.lookahead(&group.sub, false, next)
                }
                Some(name) if name.starts_with(NOT_FOLLOWED_BY) => {
                    self.lookahead(&group.sub, true, next)
                }
                _ => self.part(&group.sub, next),
            },
            HirKind::Concat(parts) => parts
                .iter()
                .rev()
                .try_fold(next, |next, part| self.part(part, next)),
            HirKind::Alternation(choices) => {
                let mut later: Option<NodeId> = None;
                for choice in choices.iter().rev() {
                    let first = self.part(choice, next)?;
                    later = Some(match later {
                        Some(second) => self.add(NfaNode::Choice { first, second })?,
                        None => first,
                    });
                }
                Ok(later.unwrap_or(next))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
        }
    }

    fn lookahead(&mut self, hir: &Hir, is_negated: bool, next: NodeId) -> Result<NodeId, NfaError> {
        if !matches!(self.nodes[next as usize], NfaNode::Match(None)) {
            return refuse(
                "a lookahead can only stand at the end of a pattern",
                "move it to the end, or leave the characters out with a class such as `[^*]`",
            );
        }
        let Some(class) = one_character(hir) else {
            return refuse(
                "a lookahead must match exactly one character",
                "write one character or a class, as in `(?![a-z])`",
            );
        };
        let set = self.set_of(&class);
        self.add(NfaNode::Match(Some(Lookahead {
            set,
            is_negated,
            is_written: true,
        })))
    }

    fn repetition(&mut self, repetition: &Repetition, next: NodeId) -> Result<NodeId, NfaError> {
        let Repetition {
            min,
            max,
            greedy,
            ref sub,
        } = *repetition;
        self.has_lazy |= !greedy;
        let choice = |again: NodeId| match greedy {
            true => NfaNode::Choice {
                first: again,
                second: next,
            },
            false => NfaNode::Choice {
                first: next,
                second: again,
            },
        };
        let mut first = next;
        let mut required = min;
        match max {
            Some(max) => {
                for _ in min..max {
                    let body = self.part(sub, first)?;
                    first = self.add(choice(body))?;
                }
            }
            None => {
                let repeat = self.add(choice(next))?;
                let body = self.part(sub, repeat)?;
                self.nodes[repeat as usize] = choice(body);
                first = match (min, sub.properties().minimum_len()) {
                    (1.., _) => body,
                    (0, Some(1..)) => repeat,
                    // As in the regex crate, `x*` is `(x+)?` if `x` can be empty.
                    (0, _) => self.add(choice(body))?,
                };
                required = min.saturating_sub(1);
            }
        }
        (0..required).try_fold(first, |next, _| self.part(sub, next))
    }

    /// Appends the nodes that read a character or match, and that `node` leads to without reading.
    /// They come in the order of preference.
    pub(super) fn close(&self, node: NodeId, is_at_end: bool, closure: &mut Closure) {
        let mut current = Some(node);
        while let Some(node) = current.take().or_else(|| closure.pending.pop()) {
            closure.steps += 1;
            if std::mem::replace(&mut closure.seen[node as usize], closure.stamp) == closure.stamp {
                continue;
            }
            match self.nodes[node as usize] {
                NfaNode::Choice { first, second } => {
                    closure.pending.push(second);
                    current = Some(first);
                }
                NfaNode::End { next } if is_at_end => current = Some(next),
                _ => closure.nodes.push(node),
            }
        }
    }
}

/// An ε-closure that is being collected.
#[derive(Default)]
pub(super) struct Closure {
    pub(super) nodes: Vec<NodeId>,
    pub(super) steps: usize,
    /// By node: the `stamp` of the last closure that reached it.
    seen: Vec<u32>,
    stamp: u32,
    pending: Vec<NodeId>,
}

impl Closure {
    pub(super) fn begin(&mut self, nfa: &Nfa) {
        self.seen.resize(nfa.nodes.len(), 0);
        self.stamp += 1;
        self.nodes.clear();
    }
}
