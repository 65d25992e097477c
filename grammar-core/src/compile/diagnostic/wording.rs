//! Pieces that many messages share.

/// `1234567` as `1,234,567`.
pub(crate) fn with_commas(number: u64) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// The first few of `items` joined by `separator`, and how many more there are.
pub(crate) fn abridged(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    const SHOWN: usize = 8;
    let count = items.len();
    let mut shown: Vec<String> = items.take(SHOWN).collect();
    if count > SHOWN {
        shown.push(format!("… {} more", with_commas((count - SHOWN) as u64)));
    }
    shown.join(separator)
}

/// A cycle of names as `a → b → a`.
pub(crate) fn cycle(names: &[&str]) -> String {
    format!(
        "{} → {}",
        abridged(names.iter().map(|&name| name.to_owned()), " → "),
        names.first().unwrap_or(&"")
    )
}

/// `text` in backticks, clipped if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((end, _)) => format!("`{} …`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// Finds the nearest name to a misspelt one. Its work is rationed, so that many mistakes still take
/// linear time.
pub(crate) struct SpellChecker {
    steps_left: usize,
}

impl SpellChecker {
    pub(crate) fn new() -> Self {
        SpellChecker {
            steps_left: 4_000_000,
        }
    }

    /// The first of the closest `candidates`, if it is close: about one slip in three letters, case
    /// aside.
    pub(crate) fn nearest<'a>(
        &mut self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        let wanted: Vec<char> = name.to_lowercase().chars().collect();
        let mut too_far = wanted.len() / 3 + 1;
        let mut best: Option<&str> = None;
        for candidate in candidates {
            self.steps_left = self.steps_left.checked_sub(1)?;
            if candidate.chars().count().abs_diff(wanted.len()) >= too_far {
                continue;
            }
            let letters: Vec<char> = candidate.to_lowercase().chars().collect();
            let Some(steps_left) = self.steps_left.checked_sub(letters.len() * wanted.len()) else {
                self.steps_left = 0;
                break;
            };
            self.steps_left = steps_left;
            let distance = edit_distance(&wanted, &letters);
            if distance < too_far {
                too_far = distance;
                best = Some(candidate);
            }
        }
        best
    }
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into
/// the other.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut current: Vec<usize> = (0..=right.len()).collect();
    let mut previous = current.clone();
    let mut older = current.clone();
    for i in 1..=left.len() {
        (older, previous, current) = (previous, current, older);
        current[0] = i;
        for j in 1..=right.len() {
            let replace = previous[j - 1] + usize::from(left[i - 1] != right[j - 1]);
            current[j] = replace.min(previous[j] + 1).min(current[j - 1] + 1);
            if i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1] {
                current[j] = current[j].min(older[j - 2] + 1);
            }
        }
    }
    current[right.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_group_thousands() {
        assert_eq!(
            [0, 999, 1000, 65_535, 1_048_576].map(with_commas),
            ["0", "999", "1,000", "65,535", "1,048,576"]
        );
    }

    #[test]
    fn only_close_names_are_suggested() {
        let nearest =
            |name: &str| SpellChecker::new().nearest(name, ["expr", "term", "statement", "a"]);
        assert_eq!(
            ["exrp", "Term", "statment", "b", "factor"].map(nearest),
            [Some("expr"), Some("term"), Some("statement"), None, None]
        );
    }
}
