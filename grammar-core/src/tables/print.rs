//! Prints the tables in the notation.

use core::fmt::{self, Write};

use super::{AnyNonTerminal, Column, Indexed, Tables, Vocabulary};

impl<V: Vocabulary> fmt::Display for Tables<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.declarations())?;
        let starts = self.start_list();
        for start in starts.iter().map(|index| self.__nonterminal_at(index)) {
            if starts.len() > 1 {
                f.write_str("#[start] ")?;
            }
            write_rule(f, start, start.is_nullable())?;
        }
        // The starts are listed by index, so one pass skips them.
        let mut starts = starts.iter().peekable();
        for nonterminal in self.nonterminals() {
            if starts.next_if_eq(&nonterminal.index()).is_none()
                && !nonterminal.productions().is_empty()
            {
                write_rule(f, nonterminal, false)?;
            }
        }
        Ok(())
    }
}

impl<V: Vocabulary> fmt::Debug for Tables<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn write_rule<V: Vocabulary>(
    f: &mut fmt::Formatter<'_>,
    lhs: AnyNonTerminal<'_, V>,
    with_empty: bool,
) -> fmt::Result {
    write!(f, "{lhs}:: ")?;
    let bar = if f.alternate() { "\n    | " } else { " | " };
    write_separated(f, lhs.productions().map(|production| production.rhs()), bar)?;
    if with_empty {
        write!(
            f,
            "{}eps",
            if lhs.productions().is_empty() {
                ""
            } else {
                bar
            }
        )?;
    }
    writeln!(f)
}

impl<V: Vocabulary> Tables<V> {
    /// Prints an alternative as the grammar writes it, such as `sum:: sum '+' term`.
    ///
    /// # Panics
    ///
    /// It may panic on an alternative of another loaded grammar.
    pub fn display_rule(&self, rule: V::Rule) -> impl fmt::Display {
        Padded(WrittenRule {
            tables: self,
            pieces: self.rule_pieces().row(rule.index()),
        })
    }

    /// Prints any terminals as a set prints: their spellings with commas between, ready for
    /// "expected one of …".
    pub fn display_terminals<I>(&self, terminals: I) -> impl fmt::Display
    where
        I: IntoIterator<Item = V::Terminal, IntoIter: Clone>,
    {
        Padded(Separated(
            terminals
                .into_iter()
                .map(|terminal| self.spelling(terminal)),
            ", ",
        ))
    }
}

struct WrittenRule<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    pieces: Column<'a>,
}

impl<V: Vocabulary> fmt::Display for WrittenRule<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = self
            .pieces
            .iter()
            .map(|piece| self.tables.symbol_spelling(piece));
        write!(f, "{}:: ", pieces.next().unwrap_or_default())?;
        if pieces.len() == 0 {
            f.write_str("eps")
        } else {
            write_separated(f, pieces, " ")
        }
    }
}

/// Items with a separator between them.
pub(super) struct Separated<I>(pub(super) I, pub(super) &'static str);

impl<I: Iterator<Item: fmt::Display> + Clone> fmt::Display for Separated<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_separated(f, self.0.clone(), self.1)
    }
}

/// Text that is printed in pieces, but honours a width as one string does.
struct Padded<T>(T);

impl<T: fmt::Display> fmt::Display for Padded<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        padded(f, format_args!("{}", self.0))
    }
}

/// `Formatter::pad` without an allocator: the text is written once to count it, and once more to
/// print it.
pub(super) fn padded(f: &mut fmt::Formatter<'_>, text: fmt::Arguments<'_>) -> fmt::Result {
    struct CharCounter(usize);
    impl fmt::Write for CharCounter {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0 += piece.chars().count();
            Ok(())
        }
    }

    let Some(width) = f.width() else {
        return f.write_fmt(text);
    };
    let mut length = CharCounter(0);
    length.write_fmt(text)?;
    let spare = width.saturating_sub(length.0);
    let before = match f.align() {
        Some(fmt::Alignment::Right) => spare,
        Some(fmt::Alignment::Center) => spare / 2,
        _ => 0,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_fmt(text)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}

pub(super) fn write_separated(
    f: &mut fmt::Formatter<'_>,
    items: impl Iterator<Item: fmt::Display>,
    separator: &str,
) -> fmt::Result {
    for (position, item) in items.enumerate() {
        if position > 0 {
            f.write_str(separator)?;
        }
        write!(f, "{item}")?;
    }
    Ok(())
}

/// Writes one of the space-separated `words`. This is `Debug` for the generated enums: deriving it
/// is slow to compile.
pub fn write_word(f: &mut fmt::Formatter<'_>, words: &str, index: usize) -> fmt::Result {
    f.pad(words.split(' ').nth(index).unwrap_or_default())
}
