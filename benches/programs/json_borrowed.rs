// The user's own type for JSON, which borrows its strings from the text.

#[allow(dead_code)]
pub enum Json<'t> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'t str),
    Array(Vec<Json<'t>>),
    Object(Vec<(&'t str, Json<'t>)>),
}

pub fn unquote(quoted: &str) -> &str {
    &quoted[1..quoted.len() - 1]
}
