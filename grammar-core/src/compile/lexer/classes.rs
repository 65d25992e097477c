//! Divides the characters into classes that no pattern tells apart.
//!
//! A DFA over these classes is far smaller than one over bytes, and far quicker to build.

use super::nfa::CharSet;
use crate::compile::limits::{self, LimitExceeded};
use crate::tables::layout::lexer::END;

/// The first code point past ASCII.
pub(super) const PAST_ASCII: u32 = 0x80;

const SURROGATES: [u32; 2] = [0xd800, 0xe000];
const PAST_UNICODE: u32 = char::MAX as u32 + 1;

pub(super) struct Classes {
    /// The first code point of each interval in which no set begins or ends.
    pub(super) starts: Vec<u32>,
    /// By interval: its class.
    pub(super) of_interval: Vec<u32>,
    /// By set: its classes, in ascending order.
    pub(super) of_set: Vec<Vec<u32>>,
    /// By class: a character to show in a message. The first class is the end of the text.
    pub(super) examples: Vec<char>,
}

impl Classes {
    pub(super) fn new(sets: &[CharSet]) -> Result<Self, LimitExceeded> {
        let mut starts: Vec<u32> = (0..=PAST_ASCII).chain(SURROGATES).collect();
        for &(first, last) in sets.iter().flatten() {
            starts.push(first);
            starts.push(last + 1);
        }
        starts.sort();
        starts.dedup();
        starts.pop_if(|start| *start == PAST_UNICODE);

        // Each set splits the parts that it touches.
        let mut steps = 0;
        let mut parts: Vec<u32> = vec![0; starts.len()];
        let mut splits: Vec<Option<(usize, u32)>> = vec![None];
        let mut intervals: Vec<Vec<usize>> = Vec::new();
        for (index, set) in sets.iter().enumerate() {
            intervals.push(intervals_of(&starts, set));
            steps += intervals[index].len();
            limits::lexer::STEPS.check(steps)?;
            for &interval in &intervals[index] {
                let old = parts[interval] as usize;
                parts[interval] = match splits[old] {
                    Some((by, new)) if by == index => new,
                    _ => {
                        let new = splits.len() as u32;
                        splits[old] = Some((index, new));
                        splits.push(None);
                        new
                    }
                };
            }
        }

        let mut numbers: Vec<u32> = vec![END; splits.len()];
        let mut examples: Vec<char> = vec!['\0'];
        let mut of_interval: Vec<u32> = Vec::new();
        for (&start, &part) in starts.iter().zip(&parts) {
            // No text has a surrogate, so that interval needs no class.
            let Some(character) = char::from_u32(start) else {
                of_interval.push(END);
                continue;
            };
            let number = &mut numbers[part as usize];
            if *number == END {
                *number = examples.len() as u32;
                examples.push(character);
            }
            let example = &mut examples[*number as usize];
            if legibility(character) > legibility(*example) {
                *example = character;
            }
            of_interval.push(*number);
        }
        let classes_of = |intervals: &Vec<usize>| {
            let mut is_member: Vec<bool> = vec![false; examples.len()];
            for &interval in intervals {
                is_member[of_interval[interval] as usize] = true;
            }
            (END + 1..examples.len() as u32)
                .filter(|&class| is_member[class as usize])
                .collect()
        };
        limits::lexer::STEPS.check(steps + sets.len() * examples.len())?;
        Ok(Classes {
            of_set: intervals.iter().map(classes_of).collect(),
            starts,
            of_interval,
            examples,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.examples.len()
    }
}

fn intervals_of(starts: &[u32], set: &CharSet) -> Vec<usize> {
    let mut intervals: Vec<usize> = Vec::new();
    for &(first, last) in set {
        let mut interval = starts.partition_point(|&start| start < first);
        while interval < starts.len() && starts[interval] <= last {
            intervals.push(interval);
            interval += 1;
        }
    }
    intervals
}

/// How well a character does in an example.
fn legibility(character: char) -> u8 {
    match character {
        'a'..='z' => 3,
        '0'..='9' | 'A'..='Z' => 2,
        ' '..='~' => 1,
        _ => 0,
    }
}
