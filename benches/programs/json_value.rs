// The user's own type for JSON, and the functions that the actions of every side call.

#[derive(Debug)]
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

pub fn unquote(quoted: &str) -> String {
    quoted[1..quoted.len() - 1].to_owned()
}

/// Prints a hash of the value of the first text, to check that all sides build the same.
fn print_digest(parse: impl Fn(&str) -> Json) {
    let printed = format!("{:?}", parse(&texts()[0]));
    print!("{}", printed.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into())));
}
