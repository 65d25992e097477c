//! Facts about productions. Nothing here changes a grammar or reports on it.

pub(crate) mod derives;
pub(crate) mod examples;
pub(crate) mod leading;
pub(crate) mod sets;
