//! Decodes a grammar file.

/// What to do with bytes that are not UTF-8.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Foreign {
    Refuse,
    /// They become replacement characters, which do no harm in the comments and the code that a
    /// reader skips.
    Replace,
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark. Any other encoding is named,
/// never guessed at.
pub(super) fn decode(bytes: &[u8], foreign: Foreign) -> Result<String, String> {
    let refuse = |encoding: &str| format!("its encoding is {encoding}");
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks::<2>();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
        text.ok()
            .filter(|_| odd.is_empty())
            .ok_or_else(|| refuse("UTF-16, but it is damaged"))
    };
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(refuse("UTF-32")),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if bytes.contains(&0) => Err(refuse(
            "UTF-16 or UTF-32 without a byte-order mark, or it is not text",
        )),
        _ if foreign == Foreign::Replace => Ok(String::from_utf8_lossy(bytes).into_owned()),
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let at = error.utf8_error().valid_up_to();
            let line = bytes[..at].iter().filter(|&&byte| byte == b'\n').count() + 1;
            refuse(&format!(
                "not UTF-8 but a code page such as Windows-1252 (byte {:#04x} on line {line})",
                bytes[at]
            ))
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_utf16_with_a_mark() {
        let units = || "\u{feff}a → 'é'".encode_utf16();
        assert_eq!(
            decode(
                &units().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
                Foreign::Refuse
            )
            .unwrap(),
            "a → 'é'"
        );
        assert_eq!(
            decode(
                &units().flat_map(u16::to_be_bytes).collect::<Vec<u8>>(),
                Foreign::Refuse
            )
            .unwrap(),
            "a → 'é'"
        );
    }

    #[test]
    fn names_any_other_encoding() {
        let cases: [(&[u8], &str); 4] = [
            (b"a::\n'\xe9'", "Windows-1252 (byte 0xe9 on line 2)"),
            (b"a\0:\0", "without a byte-order mark"),
            (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
            (b"\xff\xfea\0:", "damaged"),
        ];
        for (bytes, cause) in cases {
            assert!(
                decode(bytes, Foreign::Refuse).unwrap_err().contains(cause),
                "{cause}"
            );
        }
    }
}
