//! Generated JSON.

use crate::random::Random;

/// An array of 2 MB, filled with what `item` gives.
pub fn document(mut item: impl FnMut(&mut Random) -> String) -> String {
    let mut random = Random::new();
    let mut text = String::from("[");
    while text.len() < 2_000_000 {
        text += &(item(&mut random) + ",\n");
    }
    text + "null]"
}

/// A polygon, as in a map.
pub fn numbers(random: &mut Random) -> String {
    let mut coordinate = || {
        format!(
            "{}.{}",
            random.below(360) as i32 - 180,
            random.below(1_000_000_000)
        )
    };
    let points: Vec<String> = (0..20)
        .map(|_| format!("[{},{}]", coordinate(), coordinate()))
        .collect();
    format!(
        "{{\"type\": \"Polygon\", \"coordinates\": [{}]}}",
        points.join(",")
    )
}

/// A message, as from a web service.
pub fn strings(random: &mut Random) -> String {
    const WORDS: [&str; 8] = [
        "a",
        "line",
        "of",
        "plain",
        "text,",
        "größer",
        "\\\"quoted\\\"",
        "https://example.com/path",
    ];
    let mut words = |most: usize| {
        (0..=random.below(most))
            .map(|_| WORDS[random.below(WORDS.len())])
            .collect::<Vec<&str>>()
            .join(" ")
    };
    format!(
        "{{\"author\": \"{}\", \"title\": \"{}\", \"body\": \"{}\", \"tags\": [\"{}\", \"{}\"], \"draft\": false}}",
        words(2),
        words(6),
        words(30),
        words(1),
        words(1)
    )
}

/// A border, as in the well-known canada.json: a long array of pairs of 17-digit numbers.
pub fn pairs(random: &mut Random) -> String {
    let mut coordinate = || {
        let digits = [90, 100_000_000, 10_000_000].map(|bound| random.below(bound));
        format!("{}.{:08}{:07}", 10 + digits[0], digits[1], digits[2])
    };
    let points: Vec<String> = (0..2000)
        .map(|_| format!("[-{},{}]", coordinate(), coordinate()))
        .collect();
    format!("[{}]", points.join(","))
}

/// A row of a table, with short values of every kind.
pub fn records(random: &mut Random) -> String {
    let [id, name, score, tag] = [1_000_000, 10_000, 1000, 50].map(|bound| random.below(bound));
    format!(
        r#"{{"id": {id}, "name": "user {name}", "active": {}, "score": {score}.5, "tags": ["t{tag}", "new"], "parent": null}}"#,
        id % 2 == 0
    )
}

/// The text of the file that `GRAMMAR_JSON` names, such as the well-known canada.json.
pub fn real_file() -> Option<String> {
    Some(std::fs::read_to_string(std::env::var_os("GRAMMAR_JSON")?).unwrap())
}
